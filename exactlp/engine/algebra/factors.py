"""Exact solves with a basis, by whichever of three methods suits it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from exactlp.engine.algebra.integer_system import IntegerSystem
from exactlp.engine.algebra.lu import OverBudget, SparseLU, with_loose_rows, without_loose_rows
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Integer, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

if TYPE_CHECKING:
    from exactlp.engine.algebra.lifting import NumericLifting
    from exactlp.engine.algebra.padic import PadicLifting

LARGEST_DENSE = 1300
"""FLINT inverts a matrix of this size modulo a prime in about a second, which bounds the delay."""


class Factors:
    """A basis, mended where it was singular, and ready for solves with its kernel.

    The kernel is the `tight` rows by the basic `columns`. Sparse LU over the rationals is tried
    under a budget, then numeric lifting, then p-adic lifting. `basic`, `solve` and
    `solve_transposed` are as on `SparseLU`.
    """

    def __init__(self, problem: Problem, basic: Iterable[int], control: Control) -> None:
        self._problem = problem
        self._control = control
        self._lu: SparseLU | None = None
        self._lifters: dict[bool, NumericLifting | PadicLifting] = {}
        self._hint: Integer = 1
        self._nonzeros = 0
        self.is_beyond_doubles = False
        self._choose(basic)
        try:
            self._eliminate(_budget(len(self.columns)))
        except OverBudget:
            if len(self.tight) != len(self.columns) or not self._lifts(transposed=False):
                self._mend()

    @property
    def is_costly(self) -> bool:
        """Whether a solve to a few hundred bits costs much less than an exact one."""
        is_large = len(self.tight) > 1000 or self._nonzeros > 10_000
        return is_large and self._lu is None and bool(self._lifters) and not self.is_beyond_doubles

    def _choose(self, basic: Iterable[int]) -> None:
        n = self._problem.column_count
        chosen = set(basic)
        self.basic = sorted(chosen)
        self.columns = [v for v in self.basic if v < n]
        self.tight = [i for i in range(self._problem.row_count) if n + i not in chosen]

    def _eliminate(self, budget: float) -> None:
        self._lu = SparseLU(self._problem, self.basic, self._control, budget)
        self._choose(self._lu.basic)

    def _system(self, transposed: bool) -> IntegerSystem:
        place = dict(zip(self.columns, range(len(self.columns))))
        terms = self._problem.row_terms
        rows = [{place[j]: a for j, a in terms[i].items() if j in place} for i in self.tight]
        self._nonzeros = sum(map(len, rows))
        if transposed:
            columns: list[dict[int, Rational]] = [{} for _ in self.columns]
            for i, row in enumerate(rows):
                for j, a in row.items():
                    columns[j][i] = a
            rows = columns
        return IntegerSystem(rows, self._control)

    def _lifts(self, transposed: bool) -> bool:
        """Set up numeric lifting if it gains bits on a trial, which shows the kernel regular."""
        from exactlp.engine.algebra.lifting import IllConditioned, NumericLifting

        system = self._system(transposed)
        for balance in (False, True):
            with suppress(IllConditioned):
                lifter = NumericLifting(system.balanced() if balance else system)
                lifter.probe()
                self._lifters[transposed] = lifter
                return True
        return False

    def _mend(self) -> None:
        """Make the kernel square and regular."""
        if max(len(self.tight), len(self.columns)) > LARGEST_DENSE:
            self._eliminate(float("inf"))
            return
        from exactlp.engine.algebra.padic import independent_part

        rows, columns = independent_part(self._system(False), len(self.columns))
        loose = set(range(self._problem.row_count)) - {self.tight[i] for i in rows}
        n = self._problem.column_count
        self._choose([self.columns[j] for j in columns] + [n + i for i in loose])

    def kernel_solve(
        self, sides: Sequence[Rational], *, transposed: bool = False, bits: int | None = None
    ) -> Vector:
        """From sums by tight row to values by basic column, or transposed the other way round.

        With `bits`, the answer may be an approximation that good.
        """
        if self._lu is None:
            if not any(sides):
                return Vector.of([0] * len(sides))
            solution = self._lifted(sides, transposed, bits)
            if solution is not None:
                return solution
            self._eliminate(float("inf"))
        assert self._lu is not None
        if transposed:
            found = self._lu.solve_kernel_transposed(dict(zip(self.columns, sides)))
            return Vector.of([found.get(i, ZERO) for i in self.tight])
        found = self._lu.solve_kernel(dict(zip(self.tight, sides)))
        return Vector.of([found.get(j, ZERO) for j in self.columns])

    def _lifted(
        self, sides: Sequence[Rational], transposed: bool, bits: int | None
    ) -> Vector | None:
        from exactlp.engine.algebra.lifting import IllConditioned, NumericLifting

        if transposed in self._lifters or self._lifts(transposed):
            lifter = self._lifters[transposed]
            try:
                if bits is not None and isinstance(lifter, NumericLifting):
                    return lifter.approximate(sides, bits)
                solution = lifter.solve(sides, self._hint)
            except IllConditioned:
                pass
            else:
                self._hint = max(self._hint, solution.denominator)
                return solution
        if len(self.tight) > LARGEST_DENSE:
            return None
        from exactlp.engine.algebra.padic import PadicLifting

        self.is_beyond_doubles = True
        self._lifters[transposed] = PadicLifting(self._system(transposed))
        return self._lifted(sides, transposed, bits)

    def solve(self, sides: Mapping[int, Rational]) -> dict[int, Rational]:
        """The non-zero entries, by variable, of z with B z = sides (by row)."""
        if self._lu is not None:
            return self._lu.solve(sides)
        solution = self.kernel_solve([sides.get(i, ZERO) for i in self.tight])
        columns = self._reduced(self.columns, solution)
        return with_loose_rows(self._problem, set(self.tight), sides, columns, self._control)

    def solve_transposed(self, costs: Mapping[int, Rational]) -> dict[int, Rational]:
        """The non-zero entries, by row, of y with y B = costs (by basic variable)."""
        if self._lu is not None:
            return self._lu.solve_transposed(costs)
        loose, rest = without_loose_rows(self._problem, costs)
        solution = self.kernel_solve([rest.get(j, ZERO) for j in self.columns], transposed=True)
        return self._reduced(self.tight, solution) | loose

    def _reduced(self, keys: list[int], vector: Vector) -> dict[int, Rational]:
        entries = {}
        for k, key in enumerate(keys):
            if vector.values[k]:
                self._control.tick()
                entries[key] = vector[k]
        return entries


def _budget(size: int) -> float:
    """The elimination work that costs about as much as setting up numeric lifting."""
    return 3000 + 5 * size
