"""Exact solves with a basis, by substitution in its triangular parts and a solve with the rest."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from exactlp.engine.algebra.core import Core
from exactlp.engine.algebra.lu import with_loose_rows, without_loose_rows
from exactlp.engine.algebra.triangular import Pivots, singletons
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Integer, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

_Entries = dict[int, Rational]


class Factors:
    """A basis, mended where it was singular, and ready for solves with its kernel.

    The kernel is the `tight` rows by the basic `columns`. What follows from its core is found in
    multiples of the core's denominator, so that no gcd of two long numbers is taken.
    `basic`, `solve` and `solve_transposed` are as on `SparseLU`.
    """

    def __init__(self, problem: Problem, basic: Iterable[int], control: Control) -> None:
        self._problem = problem
        self._control = control
        n, chosen = problem.column_count, set(basic)
        self._places = {
            i: [j for j in terms if j in chosen]
            for i, terms in enumerate(problem.row_terms)
            if n + i not in chosen
        }
        control.tick()
        self._leading, self._trailing = singletons(self._places)
        pivots = dict([*self._leading, *self._trailing])
        rows, columns = set(pivots), set(pivots.values())
        self._core = Core(
            problem,
            [i for i in self._places if i not in rows],
            sorted(j for j in chosen - columns if j < n),
            control,
        )
        rows.update(self._core.tight)
        self.tight, self.columns = sorted(rows), sorted(columns.union(self._core.columns))
        self.basic = self.columns + [n + i for i in range(problem.row_count) if i not in rows]

    @property
    def is_costly(self) -> bool:
        """Whether a solve to a few hundred bits costs much less than an exact one."""
        return self._core.is_costly

    @property
    def is_beyond_doubles(self) -> bool:
        return self._core.is_beyond_doubles

    def kernel_solve(
        self, sides: Sequence[Rational], *, transposed: bool = False, bits: int | None = None
    ) -> Vector:
        """From sums by tight row to values by basic column, or transposed the other way round.

        With `bits`, the answer may be an approximation that good.
        """
        if transposed:
            keys, (found, common) = self.tight, self._weights(dict(zip(self.columns, sides)), bits)
        else:
            keys, (found, common) = self.columns, self._values(dict(zip(self.tight, sides)), bits)
        vector = Vector.of([found.get(key, ZERO) for key in keys])
        return Vector(vector.values, vector.denominator * common)

    def solve(self, sides: Mapping[int, Rational]) -> _Entries:
        """The non-zero entries, by variable, of z with B z = sides (by row)."""
        columns = self._reduced(*self._values(sides, None))
        return with_loose_rows(self._problem, set(self.tight), sides, columns, self._control)

    def solve_transposed(self, costs: Mapping[int, Rational]) -> _Entries:
        """The non-zero entries, by row, of y with y B = costs (by basic variable)."""
        loose, rest = without_loose_rows(self._problem, costs)
        return self._reduced(*self._weights(rest, None)) | loose

    def _values(self, sides: Mapping[int, Rational], bits: int | None) -> tuple[_Entries, Integer]:
        """The non-zero values by column, and what they are still to be divided by."""
        core, rows, places = self._core, self._problem.row_terms, self._places
        values: _Entries = {}

        def rest(i: int, side: Rational) -> Rational:
            terms = rows[i]
            for k in places[i]:
                if k in values:
                    side -= terms[k] * values[k]
            return side

        def substitute(pivots: Pivots, scale: Integer) -> None:
            for i, j in pivots:
                side = sides.get(i, ZERO)
                if value := rest(i, side and side * scale):
                    if len(places[i]) > 2 or not j % 32:
                        self._control.tick()
                    values[j] = value / rows[i][j]

        substitute(self._leading, 1)
        solved = core.solve([rest(i, sides.get(i, ZERO)) for i in core.tight], False, bits)
        values = _joined(values, core.columns, solved)
        substitute(self._trailing, solved.denominator)
        return values, solved.denominator

    def _weights(self, costs: Mapping[int, Rational], bits: int | None) -> tuple[_Entries, Integer]:
        """The non-zero multipliers by row, and what they are still to be divided by."""
        core, rows, places = self._core, self._problem.row_terms, self._places
        weights: _Entries = {}
        rests = dict.fromkeys(self.columns, ZERO) | dict(costs)

        def take(i: int, weight: Rational) -> None:
            if len(places[i]) > 2 or not i % 32:
                self._control.tick()
            terms = rows[i]
            for k in places[i]:
                if k in rests:
                    rests[k] -= terms[k] * weight

        def substitute(pivots: Pivots) -> None:
            for i, j in reversed(pivots):
                if value := rests.pop(j):
                    weight = weights[i] = value / rows[i][j]
                    take(i, weight)

        substitute(self._trailing)
        solved = core.solve([rests[j] for j in core.columns], True, bits)
        weights = _joined(weights, core.tight, solved)
        rests = {j: rests[j] * solved.denominator for _, j in self._leading}
        for i, weight in zip(core.tight, solved.values):
            if weight and rests:
                take(i, weight)
        substitute(self._leading)
        return weights, solved.denominator

    def _reduced(self, values: _Entries, denominator: Integer) -> _Entries:
        entries = {}
        for key, value in values.items():
            self._control.tick()
            entries[key] = (ZERO + value) / denominator
        return entries


def _joined(earlier: _Entries, keys: list[int], solved: Vector) -> _Entries:
    """Both, as multiples of one over the core's denominator."""
    if (scale := solved.denominator) != 1:
        earlier = {key: value * scale for key, value in earlier.items()}
    return earlier | {key: value for key, value in zip(keys, solved.values) if value}
