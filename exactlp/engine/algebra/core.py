"""Exact solves with the part of a basis that is not triangular, by one of four methods."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from gmpy2 import gcd, lcm

from exactlp.engine.algebra.integer_system import IntegerSystem
from exactlp.engine.algebra.lu import OverBudget, SparseLU
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Integer, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

if TYPE_CHECKING:
    from exactlp.engine.algebra.lifting import NumericLifting
    from exactlp.engine.algebra.padic import PadicLifting, SmallSystem

LARGEST_DENSE = 1300
"""FLINT inverts a matrix of this size modulo a prime in about a second, which bounds the delay."""
_SMALL_SIZES = range(6, 65)
_SMALL_BITS = 6000
"""Within these sizes, and this length of determinant, FLINT solves a full matrix fastest."""


class Core:
    """Some `tight` rows by some `columns`, less those that would make the matrix singular.

    A small and full one goes to FLINT. Otherwise sparse LU over the rationals is tried under a
    budget, then numeric lifting, then p-adic lifting.
    """

    def __init__(
        self, problem: Problem, tight: list[int], columns: list[int], control: Control
    ) -> None:
        self._problem = problem
        self._control = control
        self._lu: SparseLU | None = None
        self._lifters: dict[bool, NumericLifting | PadicLifting] = {}
        self._hint: Integer = 1
        self._nonzeros = 0
        self.is_beyond_doubles = False
        self.tight, self.columns = tight, columns
        self._small = self._small_system()
        if self._small or not (tight or columns):
            return
        try:
            self._eliminate(_budget(len(columns)))
        except OverBudget:
            if len(tight) != len(columns) or not self._lifts(transposed=False):
                self._mend()

    @property
    def is_costly(self) -> bool:
        """Whether a solve to a few hundred bits costs much less than an exact one."""
        is_large = len(self.tight) > 1000 or self._nonzeros > 10_000
        return is_large and self._lu is None and bool(self._lifters) and not self.is_beyond_doubles

    def _small_system(self) -> SmallSystem | None:
        size, terms = len(self.tight), self._problem.row_terms
        if size != len(self.columns) or size not in _SMALL_SIZES:
            return None
        if 4 * sum(len(terms[i].keys() & self.columns) for i in self.tight) < 3 * size**2:
            return None
        system = self._system(False)
        if not 16 * size < system.determinant_bits() <= _SMALL_BITS:
            return None
        from exactlp.engine.algebra.padic import SmallSystem

        small = SmallSystem(system)
        return small if small.is_regular else None

    def _eliminate(self, budget: float) -> None:
        n, tight = self._problem.column_count, set(self.tight)
        loose = [n + i for i in range(self._problem.row_count) if i not in tight]
        self._lu = SparseLU(self._problem, self.columns + loose, self._control, budget)
        basic = set(self._lu.basic)
        self.columns = [j for j in self.columns if j in basic]
        self.tight = [i for i in self.tight if n + i not in basic]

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
        """Set up numeric lifting if it gains bits on a trial, which shows the matrix regular."""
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
        """Make the matrix square and regular."""
        if max(len(self.tight), len(self.columns)) > LARGEST_DENSE:
            self._eliminate(float("inf"))
            return
        from exactlp.engine.algebra.padic import independent_part

        rows, columns = independent_part(self._system(False), len(self.columns))
        self.tight = [self.tight[i] for i in rows]
        self.columns = [self.columns[j] for j in columns]

    def solve(self, sides: Sequence[Rational], transposed: bool, bits: int | None) -> Vector:
        """As `Factors.kernel_solve`."""
        if self._small:
            return self._small.solve(sides, transposed=transposed)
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
                found = solution.denominator
                given = lcm(1, *{side.denominator for side in sides})
                self._hint = max(self._hint, found // gcd(found, given))
                return solution
        if len(self.tight) > LARGEST_DENSE:
            return None
        from exactlp.engine.algebra.padic import PadicLifting

        self.is_beyond_doubles = True
        self._lifters[transposed] = PadicLifting(self._system(transposed))
        return self._lifted(sides, transposed, bits)


def _budget(size: int) -> float:
    """The elimination work that costs about as much as setting up numeric lifting."""
    return 2000 + 10 * size
