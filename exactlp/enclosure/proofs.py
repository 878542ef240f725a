"""Short proofs of bounds, of infeasibility and of unboundedness. None is checked yet."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
from gmpy2 import mpq
from scipy.sparse import hstack, identity

from exactlp.certificate.proofs import BoundsProof, FarkasProof, Proof, UnboundedProof, is_within
from exactlp.enclosure.crash import crash
from exactlp.enclosure.estimate import Estimate, NoOptimum, complementary, reduced_costs
from exactlp.enclosure.points import compact, short_point
from exactlp.enclosure.polyhedron import (
    Exacts,
    Mask,
    NotFound,
    Polyhedron,
    exacts,
    magnified,
    moved,
    shifted,
    zeros,
)
from exactlp.enclosure.simplex import Ending, Simplex, nearest_sides
from exactlp.engine import highs
from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.engine.floats import FloatModel, joined, split
from exactlp.engine.guessing import likely_fastest
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational, magnitude
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

_ATTEMPTS = ((12, 16), (36, 0), (96, 0))
"""In bits: how far the margins stay below what the gap allows, and how far the errors may be above
the margins. The first needs no refinement on most models. The last is for regions that are only as
wide as the rounding of their data."""
_WIDEST_MARGIN = 30
_RAY_ZOOMS = (40, 72)
_DISTANT = 2.0**20
"""The duals do not lean on a side that is farther away than this multiple of its variable."""


class Enclosure:
    """Proposes short proofs for one problem, which it sees as a minimisation in scaled units.

    `keep` is given bounds that fall short of the gap, or of which one is missing.
    """

    def __init__(
        self,
        problem: Problem,
        model: FloatModel,
        control: Control,
        keep: Callable[[BoundsProof], object],
    ) -> None:
        self._problem, self._model, self._control, self._keep = problem, model, control, keep
        self._sign = 1 if problem.sense == "min" else -1
        self._n = problem.column_count
        self.simplex = Simplex(control)
        self.refinements = 0
        self.basis: Basis | None = None

    @cached_property
    def _points(self) -> Polyhedron:
        return Polyhedron.of(self._problem, self._model)

    @cached_property
    def _costs(self) -> Exacts:
        shifts = self._model.cost_shift - self._model.shifts[: self._n]
        costs = shifted(exacts(self._problem.costs), shifts)
        return costs if self._sign > 0 else -costs

    def from_basis(self, basis: Basis, gap: Rational) -> Iterator[Proof]:
        """Proofs of whatever HiGHS finds when it goes on from a basis."""
        self._control.report("looking for a short proof")
        with suppress(NotFound):
            try:
                ending = self.simplex.run(self._model, list(basis.statuses))
            except NotFound:
                ending = self._optimum(self._model)
            try:
                if ending.status == "optimal":
                    yield from self._bounds(ending, gap)
            except NoOptimum as surprise:
                ending = surprise.ending
            if ending.status == "infeasible":
                yield from self.infeasible(ending.ray, ending.is_basic)
            if ending.status == "unbounded":
                yield from self.unbounded(ending.ray, ending.is_basic)

    def basis_near(self, primal: Vector | None, dual: Vector | None) -> Basis | None:
        """Where the simplex method ends when it starts from a point or duals."""
        self._control.report("finding the basis that the values stand for")
        point = None if primal is None else self._from_point(primal)
        duals = None if dual is None else self._sign * self._from_duals(dual)
        try:
            ending = self.simplex.run(self._model, crash(self._model, point, duals))
        except NotFound:
            return None
        values = self._model.with_activities(ending.point)
        down, up = self._model.lower - values, self._model.upper - values
        return Basis.of(self._problem, nearest_sides(ending.is_basic, down, up))

    def from_rays(self, farkas: Vector | None, ray: Vector | None) -> Iterator[Proof]:
        """Proofs near claimed Farkas multipliers, or a claimed ray."""
        if farkas is not None:
            yield from self._farkas_proofs(self._from_duals(farkas), None)
        if ray is not None:
            yield from self.unbounded(self._from_point(ray), None)

    def _bounds(self, start: Ending, gap: Rational) -> Iterator[BoundsProof]:
        estimate = Estimate(self._points, self._costs, self._model, start, self.simplex)
        allowed = gap * max(1, abs(self._stated(_dot(self._costs, estimate.primal[: self._n]))))
        places = -magnitude(allowed) - self._model.cost_shift
        # A margin on a side costs the objective its multiplier, and one on a multiplier its slack.
        prices = np.abs(estimate.prices).sum()
        slacks = np.minimum(np.abs(estimate.down), np.abs(estimate.up))
        weights = prices, slacks[np.isfinite(slacks)].sum()
        coarsest = [places + math.frexp(1 + weight)[1] for weight in weights]
        for spare, errors in _ATTEMPTS:
            zooms = [max(zoom, _WIDEST_MARGIN - _ATTEMPTS[0][0]) + spare for zoom in coarsest]
            with suppress(NotFound):
                estimate.refine(zooms[0] - errors, zooms[1] - errors)
            self.refinements = estimate.refinements
            self.basis = Basis.of(self._problem, estimate.statuses)
            proof = self._enclosed(estimate, zooms, _power_of_ten(min(allowed, ONE) / 1000))
            if is_within(proof.lower, proof.upper, gap):
                yield proof
            else:
                self._keep(proof)

    def _enclosed(self, estimate: Estimate, zooms: list[int], unit: Rational) -> BoundsProof:
        """Bounds that are multiples of a unit. One side alone is kept at a limit."""
        proof = BoundsProof(None, None)

        def stated(value: Rational, direction: int) -> dict[str, Rational]:
            outward = direction * self._sign
            bound = outward * (math.ceil(outward * self._stated(value) / unit) + 1) * unit
            return {"upper" if outward > 0 else "lower": bound}

        with suppress(NotFound):
            self._control.report("finding a short feasible point")
            point, rough = short_point(
                self._points, estimate.primal, estimate.is_basic, zooms[0], self.simplex
            )
            attained = stated(_dot(self._costs, rough[: self._n]), 1)
            proof = replace(proof, primal=self._as_point(point), **attained)
        try:
            self._control.report("finding short duals")
            is_basic = complementary(estimate.is_basic, self._n)
            duals = self._without_distant_sides(estimate).duals(self._costs)
            dual, rough = short_point(duals, estimate.dual, is_basic, zooms[1], self.simplex)
        except NotFound:
            return proof
        except BaseException as error:
            if isinstance(error, Exception):
                self._keep(proof)
            raise
        reduced = reduced_costs(self._costs, rough)
        best = _dot(reduced, np.where(reduced > 0, self._points.lower, self._points.upper))
        vector = self._as_duals(dual, self._model.cost_shift)
        return replace(proof, dual=vector if self._sign > 0 else -vector, **stated(best, -1))

    def _without_distant_sides(self, estimate: Estimate) -> Polyhedron:
        """A bound such as 1e30 would multiply the rounding error of its reduced cost."""
        points = self._points
        reach = _DISTANT * (1 + np.abs(magnified(estimate.primal, 0)))
        near = replace(points, has_lower=-estimate.down < reach, has_upper=estimate.up < reach)
        vars(near)["transposed"] = points.transposed
        return near

    def infeasible(self, farkas: Doubles | None, is_basic: Mask | None) -> Iterator[Proof]:
        """Farkas proofs near these multipliers, or else near those of the least violation."""
        if farkas is not None:
            yield from self._farkas_proofs(farkas, is_basic)
        with suppress(NotFound):
            yield from self._farkas_proofs(*self._least_violation())

    def _farkas_proofs(self, farkas: Doubles, is_basic: Mask | None) -> Iterator[Proof]:
        self._control.report("finding short Farkas multipliers")
        basis = None if is_basic is None else complementary(is_basic, self._n)
        for found in self._rays(self._points.duals(zeros(self._n)), farkas, basis):
            yield FarkasProof(self._as_duals(found, 0))

    def _least_violation(self) -> tuple[Doubles, Mask]:
        """The duals and basis of the least total by which rows must move."""
        model, n, m = self._model, self._n, self._model.row_count
        matrix = hstack([self._points.matrix, identity(m), -identity(m)], "csr")
        found = self._optimum(
            FloatModel(
                matrix.indptr,
                matrix.indices,
                matrix.data,
                np.append(np.zeros(n), np.ones(2 * m)),
                np.insert(model.lower, n, np.zeros(2 * m)),
                np.insert(model.upper, n, np.full(2 * m, math.inf)),
                np.zeros(n + 3 * m, np.int32),
            )
        )
        rows = found.is_basic[n:].reshape(3, m).any(axis=0)
        return found.duals, np.append(found.is_basic[:n], rows)

    def unbounded(self, ray: Doubles | None, is_basic: Mask | None) -> Iterator[Proof]:
        """Proofs with a ray near this one, or else near the best in the unit box."""
        self._control.report("finding a short ray")
        model, cone = self._model, self._points.rays()
        with suppress(NotFound, NoOptimum):
            point = self._as_point(self._any_point(is_basic))
            if ray is not None:
                for found in self._rays(cone, ray, is_basic):
                    yield UnboundedProof(point, self._as_point(found))
            reach = np.append(np.ones(self._n), np.full(model.row_count, math.inf))
            lower, upper = np.where(cone.has_lower, 0, -reach), np.where(cone.has_upper, 0, reach)
            best = self._optimum(replace(model, lower=lower, upper=upper))
            for found in self._rays(cone, best.point, best.is_basic):
                yield UnboundedProof(point, self._as_point(found))

    def _any_point(self, is_basic: Mask | None) -> Exacts:
        model = replace(self._model, costs=np.zeros(self._n))
        if is_basic is None:
            start = self._optimum(model)
        else:
            start = self.simplex.run(model, nearest_sides(is_basic, model.lower, model.upper))
        estimate = Estimate(self._points, zeros(self._n), model, start, self.simplex)
        zoom = _RAY_ZOOMS[0]
        estimate.refine(zoom - _ATTEMPTS[0][1], 0)
        return short_point(self._points, estimate.primal, estimate.is_basic, zoom, self.simplex)[0]

    def _optimum(self, model: FloatModel) -> Ending:
        guess = highs.guess(model, likely_fastest(model, is_auxiliary=True), self._control)
        self.simplex.iterations += guess.iterations
        if guess.status != "optimal":
            raise NotFound
        return self.simplex.run(model, guess.statuses)

    def _rays(self, cone: Polyhedron, ray: Doubles, is_basic: Mask | None) -> Iterator[Exacts]:
        """Short points of a cone, ever nearer to a direction."""
        size = float(np.abs(ray).max(initial=0))
        if 0 < size < math.inf:
            values = cone.extended(moved(zeros(len(ray)), ray / size, 0), self._control)
            down, up = cone.room(values, 0)
            # A rough ray, as an interior point method gives, first needs a wide margin.
            rough = -math.frexp(np.maximum(down, -up).max(initial=2.0**-60))[1]
            for zoom in sorted({min(zoom, rough + 24) for zoom in _RAY_ZOOMS}):
                with suppress(NotFound):
                    yield short_point(cone, values, is_basic, zoom, self.simplex).exact

    def _stated(self, value: Rational) -> Rational:
        """An objective value in the problem's own terms."""
        return self._sign * value * mpq(2) ** -self._model.cost_shift + self._problem.offset

    def _from_point(self, point: Vector) -> Doubles:
        return _doubles(point, self._model.shifts[: self._n])

    def _from_duals(self, duals: Vector) -> Doubles:
        return _doubles(duals, self._model.cost_shift - self._model.shifts[self._n :])

    def _as_point(self, point: Exacts) -> Vector:
        return compact(shifted(point, -self._model.shifts[: self._n]))

    def _as_duals(self, duals: Exacts, cost_shift: int) -> Vector:
        return compact(shifted(duals, self._model.shifts[self._n :] - cost_shift))


def _doubles(vector: Vector, shifts: Indices) -> Doubles:
    mantissas, exponents = split([*vector.values, vector.denominator])
    return joined(mantissas[:-1] / mantissas[-1], exponents[:-1] - exponents[-1] + shifts)


def _dot(weights: Exacts, values: Exacts) -> Rational:
    both = weights.astype(bool) & values.astype(bool)
    return sum((weights[both] * values[both]).tolist(), ZERO)


def _power_of_ten(size: Rational) -> Rational:
    """One that is no larger than a positive number, and within a factor of 100 of it."""
    return mpq(10) ** math.floor((magnitude(size) - 1) * math.log10(2))
