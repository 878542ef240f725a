"""Carrying bases and proofs between a problem and its dual."""

from __future__ import annotations

from collections.abc import Iterable

from exactlp.certificate.proofs import FarkasProof, OptimalProof, UnboundedProof
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.model.duality import Dualisation
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.vector import Vector


class Dual(Dualisation):
    """A problem's dual, with the ways there and back for bases and proofs."""

    def dual_basis(self, basis: Basis) -> Basis:
        """The complementary basis: a side's multiplier is basic where the primal rests on it."""
        statuses = Basis.of(self.primal, basis.statuses).statuses
        columns = []
        # A fixed column's dual row is free, and stays basic as it has no side to rest at.
        rows = [
            AT_LOWER if status == BASIC and self._row_sides(j) != (None, None) else BASIC
            for j, status in enumerate(basis.columns)
        ]
        for variable, status, _, _, sides in self._multipliers:
            free = sides == (None, None)
            rests = statuses[variable] != BASIC if free else statuses[variable] == status
            columns.append(BASIC if rests else AT_LOWER)
            if rests and variable < len(rows):
                rows[variable] = AT_LOWER
        return Basis.of(self.problem, columns + rows)

    def primal_basis(self, basis: Basis) -> Basis:
        """The way back from `dual_basis`."""
        statuses = [AT_LOWER if status == BASIC else BASIC for status in basis.rows]
        statuses += [BASIC] * self.primal.row_count
        for multiplier, status in zip(self._multipliers, basis.columns):
            if status == BASIC:
                statuses[multiplier.variable] = multiplier.status
        return Basis.of(self.primal, statuses)

    def point(self, duals: Iterable[Rational]) -> tuple[Rational, ...]:
        """The primal point that the dual's own duals stand for."""
        return tuple([origin + value for origin, value in zip(self._origin, duals)])

    def ray(self, proof: FarkasProof) -> tuple[Rational, ...]:
        """What makes the dual infeasible is an improving direction that meets no primal side."""
        return tuple([-self._sign * value for value in proof.farkas])

    def primal_proof(self, proof: OptimalProof | UnboundedProof) -> OptimalProof | FarkasProof:
        """An optimum with its vectors swapped, or a ray as Farkas multipliers."""
        if isinstance(proof, UnboundedProof):
            return FarkasProof(self._by_row(proof.ray if self._sign > 0 else -proof.ray))
        primal = Vector.of(self.point(proof.dual))
        return OptimalProof(proof.objective, primal, self._by_row(proof.primal))

    def _by_row(self, vector: Vector) -> Vector:
        n = self.primal.column_count
        totals = [ZERO] * self.primal.row_count
        for multiplier, value in zip(self._multipliers, vector):
            if multiplier.variable >= n:
                totals[multiplier.variable - n] += value
        return Vector.of(totals)

    def dual_proof(
        self, proof: OptimalProof | FarkasProof | UnboundedProof
    ) -> OptimalProof | FarkasProof | UnboundedProof:
        """The way back from `primal_proof` and `ray`.

        Farkas multipliers make the dual unbounded only for a minimum with no costs.
        """
        if isinstance(proof, UnboundedProof):
            return FarkasProof(-proof.ray if self._sign > 0 else proof.ray)
        if isinstance(proof, FarkasProof):
            origin = Vector.of([ZERO] * self.problem.column_count)
            return UnboundedProof(origin, self._by_side(proof.farkas))
        moved = Vector.of(value - origin for value, origin in zip(proof.primal, self._origin))
        return OptimalProof(proof.objective, self._by_side(proof.dual), moved)

    def _by_side(self, duals: Vector) -> Vector:
        prices = [*self.primal.costs, *duals]
        for dual, terms in zip(duals, self.primal.row_terms):
            for j, coefficient in terms.items():
                prices[j] -= dual * coefficient
        values = []
        for variable, status, _, _, sides in self._multipliers:
            price = prices[variable]
            suits = sides == (None, None) or (price * self._sign > 0) == (status == AT_LOWER)
            values.append(price if suits else ZERO)
        return Vector.of(values)
