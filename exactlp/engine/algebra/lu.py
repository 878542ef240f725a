"""Exact sparse LU of a basis, with singletons first and Markowitz pivots for the rest."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from heapq import heapify, heappop, heappush

from gmpy2 import mpq

from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem

_Entries = dict[int, Rational]
_Step = tuple[int, int, Rational, _Entries, _Entries]
"""A pivot's row, column and value, then the rest of its column (L) and of its row (U)."""


class OverBudget(Exception):
    """The elimination would take more work than it was allowed."""


class SparseLU:
    """Solves with the columns of [A | -I] that belong to the basic variables.

    A basic row only defines its own activity, so what is factorised is the *kernel*: the other,
    *tight* rows by the basic columns. Where that is singular or not square, columns without a
    pivot leave the basis and rows without one join it; `basic` is the outcome.

    `budget` is in units of about one update of a short rational.
    """

    def __init__(
        self, problem: Problem, basic: Iterable[int], control: Control, budget: float = math.inf
    ) -> None:
        self._problem = problem
        self._control = control
        n = problem.column_count
        chosen = set(basic)
        rows = {
            i: {j: a for j, a in terms.items() if j in chosen}
            for i, terms in enumerate(problem.row_terms)
            if n + i not in chosen
        }
        self._steps, _ = eliminate(rows, control, budget)
        self._tight = {step[0] for step in self._steps}
        self._columns = {step[1] for step in self._steps}
        self.basic = sorted(self._columns)
        self.basic += [n + i for i in range(problem.row_count) if i not in self._tight]

    def solve_kernel(self, sides: Mapping[int, Rational]) -> _Entries:
        """The non-zero values of the basic columns at which the tight rows have these sums."""
        return self._substitute(sides, self._steps)

    def solve_kernel_transposed(self, costs: Mapping[int, Rational]) -> _Entries:
        """The non-zero multipliers of the tight rows that give the basic columns these sums."""
        return self._substitute(costs, self._transposed_steps)

    @cached_property
    def _transposed_steps(self) -> list[_Step]:
        return [(j, i, pivot, beside, below) for i, j, pivot, below, beside in self._steps]

    def _substitute(self, sides: Mapping[int, Rational], steps: list[_Step]) -> _Entries:
        rest = dict(sides)
        tick = self._control.tick
        for i, _, pivot, below, _ in steps:
            if below and (value := rest.get(i)):
                if len(below) > 2:
                    tick()
                value = -value / pivot
                for r, a in below.items():
                    rest[r] = rest[r] + a * value if r in rest else a * value
        solution: _Entries = {}
        for i, j, pivot, _, beside in reversed(steps):
            value = rest.get(i, ZERO)
            if beside:
                if len(beside) > 2 or not j % 32:
                    tick()
                for k, a in beside.items():
                    if k in solution:
                        value -= a * solution[k]
            if value:
                solution[j] = value / pivot
        return solution

    def solve(self, sides: Mapping[int, Rational]) -> _Entries:
        """The non-zero entries, by variable, of z with B z = sides (by row)."""
        columns = self.solve_kernel(sides)
        return with_loose_rows(self._problem, self._tight, sides, columns, self._control)

    def solve_transposed(self, costs: Mapping[int, Rational]) -> _Entries:
        """The non-zero entries, by row, of y with y B = costs (by basic variable)."""
        loose, rest = without_loose_rows(self._problem, costs)
        return self.solve_kernel_transposed(rest) | loose


def with_loose_rows(
    problem: Problem,
    tight: set[int],
    sides: Mapping[int, Rational],
    columns: _Entries,
    control: Control,
) -> _Entries:
    """Extend a solution of the kernel by the basic rows' variables."""
    sums = {i: -value for i, value in sides.items() if i not in tight}
    column_terms = problem.column_terms
    for j, value in columns.items():
        control.tick()
        for i, a in column_terms[j].items():
            if i not in tight:
                sums[i] = sums.get(i, ZERO) + a * value
    n = problem.column_count
    return columns | {n + i: value for i, value in sums.items() if value}


def without_loose_rows(
    problem: Problem, costs: Mapping[int, Rational]
) -> tuple[_Entries, _Entries]:
    """The multipliers of the basic rows, and the column costs left for the tight rows to make."""
    n = problem.column_count
    loose = {v - n: -cost for v, cost in costs.items() if v >= n and cost}
    rest = {v: cost for v, cost in costs.items() if v < n}
    for i, weight in loose.items():
        for j, a in problem.row_terms[i].items():
            rest[j] = rest.get(j, ZERO) - weight * a
    return loose, rest


def eliminate(
    rows: dict[int, _Entries], control: Control, budget: float = math.inf
) -> tuple[list[_Step], float]:
    """Gaussian elimination, which consumes `rows`: its steps, and the work that they took.

    Entries may be whole numbers, and stay so in rows that need no arithmetic.
    """
    work = 0.0
    columns: dict[int, set[int]] = defaultdict(set)
    for i, terms in rows.items():
        for j in terms:
            columns[j].add(i)
    steps: list[_Step] = []
    _take_singletons(rows, columns, steps)
    control.tick()
    by_column = [(len(members), j) for j, members in columns.items()]
    by_row = [(len(terms), i) for i, terms in rows.items()]
    heapify(by_column)
    heapify(by_row)
    while _surface(by_column, columns) and _surface(by_row, rows):
        # The better of two candidates: in the shortest column, and in the shortest row.
        height, j = by_column[0]
        width, i = min([(len(rows[r]), r) for r in columns[j]])
        if (height - 1) * (width - 1) > 0:
            other_width, other_i = by_row[0]
            other_height, other_j = min([(len(columns[k]), k) for k in rows[other_i]])
            if (other_height - 1) * (other_width - 1) < (height - 1) * (width - 1):
                i, j = other_i, other_j
        beside = rows.pop(i)
        pivot = beside.pop(j)
        members = columns.pop(j)
        members.remove(i)
        below = {r: rows[r].pop(j) for r in members}
        for k in beside:
            columns[k].remove(i)
        for r, a in below.items():
            terms = rows[r]
            if beside:
                factor = mpq(a) / pivot
                length = factor.numerator.bit_length() + factor.denominator.bit_length()
                work += len(beside) * (1 + length / 96)
                if work > budget:
                    raise OverBudget
                control.tick()
                for k, b in beside.items():
                    if k not in terms:
                        terms[k] = -factor * b
                        columns[k].add(r)
                    elif value := terms[k] - factor * b:
                        terms[k] = value
                    else:
                        del terms[k]
                        columns[k].remove(r)
            heappush(by_row, (len(terms), r))
        for k in beside:
            heappush(by_column, (len(columns[k]), k))
        steps.append((i, j, pivot, below, beside))
    return steps, work


def _surface(heap: list[tuple[int, int]], lines: Mapping[int, set[int] | _Entries]) -> bool:
    """Drop outdated and empty entries from the top of a heap, and say whether any is left."""
    while heap:
        count, key = heap[0]
        if count and key in lines and len(lines[key]) == count:
            return True
        heappop(heap)
    return False


def _take_singletons(
    rows: dict[int, _Entries], columns: dict[int, set[int]], steps: list[_Step]
) -> None:
    """Pivot on the triangular part, which takes no arithmetic."""
    waiting = [j for j, members in columns.items() if len(members) == 1]
    for j in waiting:
        if members := columns.pop(j):
            i = members.pop()
            beside = rows.pop(i)
            pivot = beside.pop(j)
            for k in beside:
                members = columns[k]
                members.remove(i)
                if len(members) == 1:
                    waiting.append(k)
            steps.append((i, j, pivot, {}, beside))
    waiting = [i for i, terms in rows.items() if len(terms) == 1]
    for i in waiting:
        if terms := rows.pop(i):
            j, pivot = terms.popitem()
            below = {}
            for r in columns.pop(j):
                if r != i:
                    other = rows[r]
                    below[r] = other.pop(j)
                    if len(other) == 1:
                        waiting.append(r)
            steps.append((i, j, pivot, below, terms))
