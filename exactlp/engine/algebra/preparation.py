"""Fewer exact pivots on a large model: scale it, and start from a crash basis.

Both look at the data alone, with no floating point.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush

from gmpy2 import mpq

from exactlp.certificate.proofs import FarkasProof, OptimalProof, Proof, UnboundedProof
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, Rational, Side, magnitude
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

_TWO = mpq(2)


class Scaling:
    """Powers of two that make each row's largest entry, and then each column's length, about 1.

    Slopes are then per unit of like size, so the steepest is more often a good choice.
    """

    def __init__(self, problem: Problem, control: Control) -> None:
        self._rows = rows = [
            _TWO ** -_exponent(max(map(abs, terms.values()), default=ONE))
            for terms in problem.row_terms
        ]
        columns: list[Rational] = []
        self._columns = columns
        for terms in problem.column_terms:
            control.tick()
            square = sum([(a * rows[i]) ** 2 for i, a in terms.items()]) or ONE
            columns.append(_TWO ** -((_exponent(square) + 1) // 2))
        shrink = [1 / factor for factor in columns]
        self.problem = replace(
            problem,
            costs=_times(problem.costs, columns),
            column_lower=_times(problem.column_lower, shrink),
            column_upper=_times(problem.column_upper, shrink),
            row_terms=tuple(
                {j: a * factor * columns[j] for j, a in terms.items()}
                for terms, factor in zip(problem.row_terms, rows)
            ),
            row_lower=_times(problem.row_lower, rows),
            row_upper=_times(problem.row_upper, rows),
        )

    def undone(self, proof: Proof) -> Proof:
        """A proof for the scaled problem as one for the original."""
        rows, columns = self._rows, self._columns
        if isinstance(proof, OptimalProof):
            primal, dual = _scaled(proof.primal, columns), _scaled(proof.dual, rows)
            return OptimalProof(proof.objective, primal, dual)
        if isinstance(proof, UnboundedProof):
            return UnboundedProof(_scaled(proof.primal, columns), _scaled(proof.ray, columns))
        if isinstance(proof, FarkasProof):
            return FarkasProof(_scaled(proof.farkas, rows))
        return proof


def _exponent(size: Rational) -> int:
    """The binary logarithm, rounded down."""
    guess = magnitude(size)
    return guess - int(size < _TWO**guess)


def _times(values: Sequence[Side], factors: Sequence[Rational]) -> tuple[Side, ...]:
    return tuple([value and value * factor for value, factor in zip(values, factors)])


def _scaled(vector: Vector, factors: Sequence[Rational]) -> Vector:
    whole = Vector.of(factors)
    return Vector(_times(vector.values, whole.values), vector.denominator * whole.denominator)


def crash_basis(problem: Problem, control: Control) -> Basis:
    """Give each equality's place in the basis to a column, which spares the pivot that would.

    The equality with the fewest columns left chooses first, and takes the one with the fewest
    bounds, and then entries. The basis may be singular, as any start may.
    """
    n, lower, upper = problem.column_count, problem.lower, problem.upper
    fixed = [low is not None and low == high for low, high in zip(lower, upper)]
    choices = {
        i: {j for j in terms if not fixed[j]}
        for i, terms in enumerate(problem.row_terms)
        if fixed[n + i]
    }
    sign = 1 if problem.sense == "min" else -1

    def rank(j: int) -> tuple[int, int, Rational, int]:
        bounds = (lower[j] is not None) + (upper[j] is not None)
        return bounds, len(problem.column_terms[j]), sign * problem.costs[j], j

    statuses = list(Basis.slack(problem).statuses)
    waiting = [(len(columns), i) for i, columns in choices.items()]
    heapify(waiting)
    while waiting:
        i = heappop(waiting)[1]
        if columns := choices.pop(i, None):
            control.tick()
            j = min(columns, key=rank)
            statuses[j], statuses[n + i] = BASIC, AT_LOWER
            for other in problem.column_terms[j].keys() & choices.keys():
                choices[other].remove(j)
                heappush(waiting, (len(choices[other]), other))
    return Basis.of(problem, statuses)
