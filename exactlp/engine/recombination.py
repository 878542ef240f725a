"""An equivalent problem without nearly dependent free columns or equalities.

Rounded data turn an exact dependence into a near one, and the answer then rests on a basis that
doubles cannot tell from a singular one. But a free column may be replaced by its sum with multiples
of other free columns, and an equality likewise. The sum that nearly cancels is magnified until it
is as large as the others, which leaves a problem that doubles can solve.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq

from exactlp.certificate.proofs import FarkasProof, OptimalProof, Proof, Proposal, UnboundedProof
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import BASIC, Basis
from exactlp.model.numbers import ONE, ZERO, Rational, magnitude
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.tableau.dictionary import add_multiple

_Terms: TypeAlias = dict[int, Rational]
_Sums: TypeAlias = dict[int, _Terms]
"""For each column or row that is replaced, the weights of the sum that takes its place."""

_TWO = mpq(2)
_WEIGHT_BITS = 72
_CANCELLED_BITS = range(20, 64)
"""Fewer are no trouble to doubles. With more, the dependence may be exact."""


class Recombination:
    """The near dependences that a vertex shows, if any, and the problem without them.

    They show as a free column that is nonbasic with a reduced cost, or as an equality that is
    basic and violated: the pivot that would mend either was too small for doubles.
    """

    def __init__(self, vertex: Vertex) -> None:
        self._original = problem = vertex.problem
        n, sides = problem.column_count, list(zip(problem.lower, problem.upper))
        free = {j for j in range(n) if sides[j] == (None, None)}
        equal = {i for i, (low, up) in enumerate(sides[n:]) if low is not None and low == up}
        edges = (
            (j, vertex.point_from({j: ONE})) for j in sorted(free & vertex.dual_violations.keys())
        )
        self._columns = _sums(edges, free, problem.column_terms)
        stuck = sorted(equal & {variable - n for variable in vertex.primal_violations})
        tableau_rows = ((i, vertex.multipliers_for({n + i: ONE})) for i in stuck)
        self._rows = _sums(tableau_rows, equal, problem.row_terms)

    def __bool__(self) -> bool:
        return bool(self._columns or self._rows)

    def problem(self) -> Problem:
        old, columns = self._original, self._columns
        costs, lower, upper = list(old.costs), list(old.row_lower), list(old.row_upper)
        rows = [{j: a for j, a in terms.items() if j not in columns} for terms in old.row_terms]
        for j, weights in columns.items():
            costs[j] = _dot(weights, old.costs)
            for i, a in _combined(weights, old.column_terms).items():
                rows[i][j] = a
        for i, weights in self._rows.items():
            lower[i] = upper[i] = _dot(weights, old.row_lower)
            rows[i] = _combined(weights, rows)
        return replace(
            old,
            costs=tuple(costs),
            row_terms=tuple([dict(sorted(terms.items())) for terms in rows]),
            row_lower=tuple(lower),
            row_upper=tuple(upper),
        )

    def undone(self, proof: Proof, basis: Basis | None) -> Proposal:
        """A proof for the new problem as one for the original, with its basis if that holds too.

        It does where each sum that is in use, by a basic column or a binding row, is wholly so.
        """
        columns, rows = self._columns, self._rows
        if isinstance(proof, OptimalProof):
            primal, dual = _spread(proof.primal, columns), _spread(proof.dual, rows)
            proof = OptimalProof(proof.objective, primal, dual)
        elif isinstance(proof, UnboundedProof):
            proof = UnboundedProof(_spread(proof.primal, columns), _spread(proof.ray, columns))
        elif isinstance(proof, FarkasProof):
            proof = FarkasProof(_spread(proof.farkas, rows))
        if basis is not None:
            basic = {j for j, status in enumerate(basis.columns) if status == BASIC}
            binding = {i for i, status in enumerate(basis.rows) if status != BASIC}
            for sums, used in ((columns, basic), (rows, binding)):
                if not all(sums[k].keys() <= used for k in sums.keys() & used):
                    return Proposal(proof, None)
        return Proposal(proof, basis)


def _sums(
    suspects: Iterable[tuple[int, Vector]],
    allowed: set[int],
    lines: Sequence[Mapping[int, Rational]],
) -> _Sums:
    """The magnified weights of each suspect, up to the first that does not nearly cancel."""
    sums = {}
    for replaced, vector in suspects:
        exact = {k: vector.values[k] for k in allowed if vector.values[k]}
        unit = _TWO ** (max(map(magnitude, exact.values())) - _WEIGHT_BITS)
        weights = {k: mpq(whole) for k, x in exact.items() if (whole := round(x / unit))}
        if replaced not in weights or not (rest := _combined(weights, lines)):
            break
        size = max(map(magnitude, rest.values()))
        before = max(magnitude(w * a) for k, w in weights.items() for a in lines[k].values())
        if before - size not in _CANCELLED_BITS:
            break
        sums[replaced] = {k: weight / _TWO**size for k, weight in weights.items()}
    return sums


def _combined(weights: _Terms, lines: Sequence[Mapping[int, Rational]]) -> _Terms:
    total: _Terms = {}
    for k, weight in weights.items():
        add_multiple(total, weight, lines[k].items())
    return total


def _dot(weights: _Terms, values: Sequence[Rational]) -> Rational:
    return sum([weight * values[k] for k, weight in weights.items()], ZERO)


def _spread(vector: Vector, sums: _Sums) -> Vector:
    """Share out each sum's entry among its members."""
    values = [0 if k in sums else value for k, value in enumerate(vector.values)]
    for replaced, weights in sums.items():
        for k, weight in weights.items():
            values[k] += weight * vector.values[replaced]
    whole = Vector.of(values)
    return Vector(whole.values, whole.denominator * vector.denominator)
