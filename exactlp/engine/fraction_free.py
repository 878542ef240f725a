"""A factorised basis whose point, columns, rows and reduced costs each have one denominator.

A pivot then takes a few gcds in all, where rational entries would take several for each.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, TypeAlias

from gmpy2 import lcm, mpq

from exactlp.engine.algebra.forrest_tomlin import (
    SHORT_BITS,
    ForrestTomlin,
    Whole,
    in_lowest_terms,
    over_one_denominator,
    quickest,
    times,
)
from exactlp.model.basis import BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Integer, Rational, magnitude
from exactlp.model.problem import Problem
from exactlp.tableau.dictionary import Dictionary, Rates, add_multiple, ticking

_OBJECTIVE = -1
_Matrix: TypeAlias = list[dict[int, Integer]]


class _Column(Mapping[int, Rational]):
    """Rates that are reduced only when they are asked for."""

    def __init__(self, variable: int, whole: Whole) -> None:
        self.variable = variable
        self.numerators, self.denominator = whole

    def __getitem__(self, variable: int) -> Rational:
        return mpq(self.numerators[variable], self.denominator)

    def __iter__(self) -> Iterator[int]:
        return iter(self.numerators)

    def __len__(self) -> int:
        return len(self.numerators)


class _Point(Sequence[Rational]):
    """Values by variable: the nonbasic ones as they are, and the basic ones over a denominator."""

    def __init__(self, resting: list[Rational], basic: Whole) -> None:
        self.resting = resting
        """With zero in the places of the basic variables."""
        self.numerators, self.denominator = basic

    def __getitem__(self, variable: Any) -> Any:
        if isinstance(variable, slice):
            return [self[v] for v in range(len(self))[variable]]
        if variable in self.numerators:
            return mpq(self.numerators[variable], self.denominator)
        return self.resting[variable]

    def __len__(self) -> int:
        return len(self.resting)


class FractionFree(Dictionary):
    """The matrix is [A | -I] with each row made whole. Forms in use are updated at each pivot."""

    values: _Point  # type: ignore[assignment]

    def __init__(
        self, problem: Problem, start: Basis | None = None, control: Control | None = None
    ) -> None:
        super().__init__(problem, control)
        n = problem.column_count
        self._rows = [
            over_one_denominator({**terms, variable: -ONE})[0]
            for variable, terms in enumerate(ticking(problem.row_terms, self.control), n)
        ]
        self._negated_columns: list[dict[int, Integer]] = [{} for _ in self.lower]
        for i, terms in enumerate(self._rows):
            for variable, a in terms.items():
                self._negated_columns[variable][i] = -a
        self._forms: dict[int, Rates] = {}
        """Rows by their basic variables, and the reduced costs, all without fixed variables."""
        self._asked: set[int] = set()
        """The forms that were wanted since the last pivot, and so are kept through the next."""
        self._column: _Column | None = None
        start = start or Basis.slack(problem)
        self._refactorise(start.statuses)
        self._settle(start, self._factors.basic)
        self._movable: _Matrix = [{} for _ in self._rows]
        self._idle: _Matrix = [{} for _ in self._rows]
        """By row, the negated entries of the nonbasic variables: those not fixed, and the rest."""
        for variable, status in enumerate(self.statuses):
            if status != BASIC:
                self._list(variable)

    def _list(self, variable: int) -> None:
        rows = self._idle if variable in self.fixed else self._movable
        for i, a in self._negated_columns[variable].items():
            rows[i][variable] = a

    def of(self, problem: Problem, start: Basis) -> FractionFree:
        return FractionFree(problem, start, self.control)

    def _refactorise(self, statuses: Sequence[int]) -> None:
        basic = [variable for variable, status in enumerate(statuses) if status == BASIC]
        self._factors = ForrestTomlin(self._rows, self.problem.column_count, basic, self.control)

    def _point(self, resting: list[Rational]) -> Any:
        sides: dict[int, Rational] = {}
        for variable, value in enumerate(resting):
            if value:
                add_multiple(sides, value, self._negated_columns[variable].items())
        return _Point(resting, self._factors.solve(sides))

    def column(self, variable: int) -> _Column:
        if self._column is None or self._column.variable != variable:
            self._column = _Column(variable, self._factors.solve(self._negated_columns[variable]))
        return self._column

    def row(self, variable: int) -> Rates:
        return self._form(variable, {variable: ONE})

    def gains(self) -> Rates:
        return self._form(_OBJECTIVE, self.weights)

    def _form(self, key: int, weights: Mapping[int, Rational]) -> Rates:
        self._asked.add(key)
        if key not in self._forms:
            idle = {v for v in weights.keys() & self.fixed if self.statuses[v] != BASIC}
            weights = {v: weight for v, weight in weights.items() if v not in idle}
            self._forms[key] = self._combined(weights, self._movable)
        return self._forms[key]

    def combination(self, weights: Mapping[int, Rational]) -> Rates:
        return self._combined(weights, self._movable, self._idle)

    def _priced(self, costs: Mapping[int, Rational], *matrices: _Matrix) -> Whole:
        """A weighted sum of basic variables, in terms of the variables of these matrices."""
        multipliers, denominator = self._factors.solve_transposed(costs)
        totals = [0] * len(self.statuses)
        for rows in matrices:
            for i, y in ticking(multipliers.items(), self.control):
                for v, a in rows[i].items():
                    totals[v] += y * a
        return dict(compress(enumerate(totals), totals)), denominator

    def _combined(self, weights: Mapping[int, Rational], *matrices: _Matrix) -> Rates:
        costs = {v: w for v, w in weights.items() if self.statuses[v] == BASIC}
        rates, denominator = self._priced(costs, *matrices)
        if len(costs) < len(weights):
            direct, unit = over_one_denominator({v: weights[v] for v in weights.keys() - costs})
            rates, denominator = _plus((rates, denominator), mpq(1, unit), direct)
        return Rates(rates, mpq(denominator))

    def contenders(
        self, entering: int, rises: bool, ignored: Container[int]
    ) -> Iterable[tuple[int, Rational]]:
        """Only those whose ratios may be least, as told from the lengths of the numbers."""
        column, lower, upper = self.column(entering), self.lower, self.upper
        values, denominator = self.values.numerators, self.values.denominator
        sizes, there = {}, []
        for variable, rate in ticking(column.numerators.items(), self.control):
            side = upper[variable] if (rate > 0) == rises else lower[variable]
            if side is None or variable in ignored:
                continue
            if not side and variable in values:
                sizes[variable] = values[variable].bit_length() - 1 - rate.bit_length()
            elif side and (room := side * denominator - values.get(variable, 0)):
                sizes[variable] = magnitude(room) - rate.bit_length()
            else:
                there.append(variable)
        # Each size is within 3 of its ratio's logarithm, plus a constant.
        most = min(sizes.values(), default=0) + 3
        nearest = there or [variable for variable, size in sizes.items() if size <= most]
        return [(variable, column[variable]) for variable in nearest]

    def _shift(self, entering: int, leaving: int, side: Rational) -> None:
        column, point = self.column(entering), self.values
        change = side - point[leaving]
        if leaving != entering:
            change /= column[leaving]
        point.resting[entering] += change
        basic = point.numerators, point.denominator
        if change:
            basic = _plus(basic, change / column.denominator, column.numerators)
        if leaving != entering:
            point.resting[leaving] = side
            basic[0].pop(leaving, None)
            if value := point.resting[entering]:
                basic = _plus(basic, value, {entering: 1})
            point.resting[entering] = ZERO
        point.numerators, point.denominator = basic
        if change:
            self._classify([v for v in (entering, *column) if v != leaving])
            self.violated.pop(leaving, None)

    def _classify(self, variables: Iterable[int]) -> None:
        values, denominator = self.values.numerators, self.values.denominator
        lowers, uppers, violated = self.lower, self.upper, self.violated
        for variable in variables:
            value, lower, upper = values.get(variable, 0), lowers[variable], uppers[variable]
            if lower is not None and value < (lower * denominator if lower else 0):
                violated[variable] = 1
            elif upper is not None and value > (upper * denominator if upper else 0):
                violated[variable] = -1
            elif variable in violated:
                del violated[variable]

    def _exchange(self, entering: int, leaving: int) -> None:
        # A form that the entering variable has no part in is the same in the new basis.
        old = self._forms
        self._forms = {key: form for key, form in old.items() if entering not in form.numerators}
        if changing := self._asked - self._forms.keys() - {leaving}:
            row, unit = old.get(leaving) or self._priced({leaving: ONE}, self._movable)
            zero = {**row, leaving: -quickest(unit.numerator)}
            if leaving in self.fixed:
                del zero[leaving]
            for key in ticking(changing, self.control):
                rates, denominator = old[key]
                factor = -rates[entering] / (denominator * zero[entering])
                rates, denominator = _plus((dict(rates), denominator.numerator), factor, zero)
                self._forms[key] = Rates(rates, mpq(denominator))
        if not self._factors.exchange(entering, leaving, self.column(entering)[leaving]):
            self._refactorise(self.statuses)
        self._asked, self._column = set(), None
        for i in self._negated_columns[entering]:
            del self._movable[i][entering]
        self._list(leaving)


def _plus(vector: Whole, factor: Rational, terms: Mapping[int, Integer]) -> Whole:
    """A vector, which this consumes, plus a non-zero multiple of some whole numbers."""
    totals, old = vector
    denominator = lcm(old, factor.denominator)
    kind = type(quickest(denominator))
    if denominator != old:
        totals = times(totals, kind(denominator // old))
    multiple = kind(factor.numerator * (denominator // factor.denominator))
    add_multiple(totals, multiple, terms.items())
    excess = denominator.bit_length() - factor.denominator.bit_length()
    if denominator != old and excess > SHORT_BITS // 2:
        return in_lowest_terms(totals, denominator)
    return totals, denominator
