"""The pivoting methods on a factorised basis: rows and columns are solved for when needed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Protocol, TypeAlias

from gmpy2 import mpq

from exactlp.engine.algebra.lu import SparseLU
from exactlp.model.basis import BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.tableau import methods
from exactlp.tableau.dictionary import Dictionary, Rates, add_multiple, bit_size, ticking
from exactlp.tableau.options import Options

_ETA_ALLOWANCE = 6
"""How much the updates may cost, per nonzero of the basis, before it is factorised afresh."""
_MOST_AS_GIVEN = 3000
"""A tableau of this size can be traced in full, so a solve makes the pivots that a trace shows."""
_MOST_WHOLE_BITS = 60_000
"""Of the rows' longest entries in all. One denominator for a whole vector can be about that long,
however short each entry's own is."""


class Solves(Protocol):
    """Solves with the basic columns of [A | -I], as `SparseLU` does."""

    @property
    def basic(self) -> Sequence[int]: ...

    def solve(self, sides: Mapping[int, Rational]) -> dict[int, Rational]: ...

    def solve_transposed(self, costs: Mapping[int, Rational]) -> dict[int, Rational]: ...


Factorise: TypeAlias = Callable[[Problem, list[int], Control], Solves]


def run(
    problem: Problem,
    options: Options | None = None,
    control: Control | None = None,
    *,
    start: Basis | None = None,
    factorise: Factorise | None = None,
    pivot_limit: int | None = None,
    method: str = "chretienne",
) -> methods.Outcome:
    """`methods.run` on a factorised basis. Past `pivot_limit` it raises `methods.BudgetSpent`.

    With neither `start` nor `factorise`, a large problem is scaled and begun at a crash basis.
    """
    control = control or Control()
    form: methods.Form = partial(Factored, factorise=factorise or SparseLU)
    lengths = (max(map(bit_size, terms.values()), default=0) for terms in problem.row_terms)
    if factorise is None and sum(ticking(lengths, control)) <= _MOST_WHOLE_BITS:
        from exactlp.engine.fraction_free import FractionFree

        form = FractionFree
    pivot = partial(
        methods.run, method=method, options=options, control=control, pivot_limit=pivot_limit
    )
    is_large = problem.row_count * problem.column_count > _MOST_AS_GIVEN
    if not is_large or start is not None or factorise is not None:
        return pivot(problem, start=start, form=form)
    from exactlp.engine.algebra.preparation import Scaling, crash_basis

    scaling = Scaling(problem, control)
    outcome = pivot(scaling.problem, start=crash_basis(problem, control), form=form)
    return replace(outcome, proof=scaling.undone(outcome.proof))


def is_faster(problem: Problem, options: Options | None = None) -> bool:
    """Whether a factorised basis is likely to beat the stored tableau.

    It does unless the problem is tiny, or is dense already and not much wider than it is tall, or
    the entering rule looks at every column.
    """
    m, n = problem.row_count, problem.column_count
    if options is not None and options.rule in ("largest-improvement", "steepest-edge"):
        return m * n > 1_000_000
    return m * n > 400 and (2 * problem.nonzero_count < m * n or n > 4 * m)


class _Eta(NamedTuple):
    """A pivot made since the last factorisation."""

    entering: int
    leaving: int
    pivot: Rational
    others: dict[int, Rational]


class Factored(Dictionary):
    """A basis as its factors, and the product form of the pivots made since."""

    def __init__(
        self,
        problem: Problem,
        start: Basis | None = None,
        control: Control | None = None,
        factorise: Factorise = SparseLU,
    ) -> None:
        super().__init__(problem, control)
        self._factorise = factorise
        self._whole_rows: dict[int, Vector] = {}
        self._rows: dict[int, Rates] = {}
        self._columns: dict[int, Mapping[int, Rational]] = {}
        self._gains: Rates | None = None
        start = start or Basis.slack(problem)
        self._refactorise(start.statuses)
        self._settle(start, self._factors.basic)

    def of(self, problem: Problem, start: Basis) -> Factored:
        return Factored(problem, start, self.control, self._factorise)

    def _refactorise(self, statuses: Sequence[int]) -> None:
        problem = self.problem
        basic = [variable for variable, status in enumerate(statuses) if status == BASIC]
        self._factors = self._factorise(problem, basic, self.control)
        self._etas: list[_Eta] = []
        self._eta_cost = 0
        size = sum([len(problem.column_terms[j]) for j in basic if j < problem.column_count])
        self._allowance = _ETA_ALLOWANCE * (size + problem.row_count)

    def _terms(self, variable: int) -> Mapping[int, Rational]:
        """A variable's column of [A | -I]."""
        n = self.problem.column_count
        return self.problem.column_terms[variable] if variable < n else {variable - n: -ONE}

    def _point(self, resting: list[Rational]) -> list[Rational]:
        sides: dict[int, Rational] = {}
        for variable, value in enumerate(resting):
            if value:
                add_multiple(sides, -value, self._terms(variable).items())
        basic = self._factors.solve(sides)
        return [basic.get(variable, value) for variable, value in enumerate(resting)]

    def column(self, variable: int) -> Mapping[int, Rational]:
        if variable not in self._columns:
            rates = self._factors.solve({i: -a for i, a in self._terms(variable).items()})
            for entering, leaving, pivot, others in self._etas:
                if leaving in rates:
                    rates[entering] = change = -rates.pop(leaving) / pivot
                    add_multiple(rates, change, ticking(others.items(), self.control))
            self._columns = {variable: rates}
        return self._columns[variable]

    def row(self, variable: int) -> Rates:
        if variable not in self._rows:
            self._rows[variable] = super().row(variable)
        return self._rows[variable]

    def gains(self) -> Rates:
        if self._gains is None:
            self._gains = super().gains()
        return self._gains

    def combination(self, weights: Mapping[int, Rational]) -> Rates:
        statuses, n = self.statuses, self.problem.column_count
        multipliers = self._multipliers({v: w for v, w in weights.items() if statuses[v] == BASIC})
        direct = {v: w for v, w in weights.items() if statuses[v] != BASIC}
        # Over one denominator, the product with the matrix needs no gcd.
        rows = [self._whole_row(i) for i in multipliers]
        scaled = [y / row.denominator for y, row in zip(multipliers.values(), rows)]
        common = Vector.of([*scaled, *direct.values()])
        totals = [0] * len(statuses)
        for variable, weight in zip(direct, common.values[len(rows) :]):
            totals[variable] = weight
        row_terms = self.problem.row_terms
        for i, row, y in ticking(zip(multipliers, rows, common.values), self.control):
            totals[n + i] += y * row.denominator
            for j, a in zip(row_terms[i], row.values):
                if statuses[j] != BASIC:
                    totals[j] -= y * a
        rates = {v: total for v, total in enumerate(totals) if total and statuses[v] != BASIC}
        return Rates(rates, mpq(common.denominator))

    def _multipliers(self, costs: dict[int, Rational]) -> dict[int, Rational]:
        """By row, y with y B = costs for the current basis B. This consumes `costs`."""
        for entering, leaving, pivot, others in reversed(self._etas):
            total = costs.pop(entering, ZERO)
            for variable in ticking(costs.keys() & others.keys(), self.control):
                total += costs[variable] * others[variable]
            if total:
                costs[leaving] = -total / pivot
        return self._factors.solve_transposed(costs)

    def _whole_row(self, i: int) -> Vector:
        if i not in self._whole_rows:
            self._whole_rows[i] = Vector.of(self.problem.row_terms[i].values())
        return self._whole_rows[i]

    def _exchange(self, entering: int, leaving: int) -> None:
        others = dict(self.column(entering))
        pivot = others.pop(leaving)
        # A form that the entering variable had no part in is the same in the new basis.
        self._rows = {v: row for v, row in self._rows.items() if entering not in row.numerators}
        if self._gains is not None and entering in self._gains.numerators:
            self._gains = None
        self._columns = {}
        self._etas.append(_Eta(entering, leaving, pivot, others))
        self._eta_cost += 4 + len(others) + sum(map(bit_size, others.values())) // 128
        self._allowance -= self._eta_cost
        if self._allowance < 0:
            self._refactorise(self.statuses)
