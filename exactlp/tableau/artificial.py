"""The two-phase method: minimise a sum of artificial variables, then the objective."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from exactlp.model.basis import BASIC, Basis
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.tableau.decisions import Decision
from exactlp.tableau.dictionary import Dictionary, distinct_names
from exactlp.tableau.options import DEFAULT_OPTIONS, Options
from exactlp.tableau.simplex import Simplex


class TwoPhase(Simplex):
    """Each variable of C⁻ is put at the side it violates, and an artificial one takes up the gap.

    An artificial variable is fixed at zero once it leaves the basis or the first phase ends.
    """

    def __init__(self, dictionary: Dictionary, options: Options = DEFAULT_OPTIONS) -> None:
        problem = dictionary.problem
        n = problem.column_count
        self._replaced = sorted(dictionary.violated)
        self.artificials = range(n, n + len(self._replaced))
        if self._replaced:
            statuses = list(dictionary.statuses)
            for variable in self._replaced:
                statuses[variable] = dictionary.violated_side(variable)
            statuses[n:n] = [BASIC] * len(self._replaced)
            extended = _with_artificials(problem, self._replaced, dictionary.violated)
            dictionary = dictionary.of(extended, Basis.of(extended, statuses))
        super().__init__(dictionary, options)
        self.problem = problem
        self._costs = dict.fromkeys(self.artificials, -ONE)
        """The first phase's objective, to maximise: the artificial variables not yet fixed."""

    @property
    def feasible(self) -> bool:
        return not self._costs

    @property
    def basis(self) -> Basis:
        """A basic artificial variable gives its place back to the one that it stood in for."""
        extended, n = self.dictionary.basis, self.problem.column_count
        statuses = [*extended.columns[:n], *extended.rows]
        for variable, status in zip(self._replaced, extended.columns[n:]):
            if status == BASIC:
                statuses[variable] = BASIC
        return Basis.of(self.problem, statuses)

    def _seek_feasibility(self) -> Decision:
        decision = self._climb("feasibility", self.dictionary.combination(self._costs))
        return decision._replace(exit="infeasible") if decision.is_final else decision

    def advance(self, decision: Decision) -> bool:
        progress = super().advance(decision)
        dictionary = self.dictionary
        over = not any(dictionary.values[artificial] for artificial in self._costs)
        for artificial in [a for a in self._costs if over or dictionary.statuses[a] != BASIC]:
            dictionary.upper[artificial] = ZERO
            del self._costs[artificial]
        return progress

    def _contradiction(self, decision: Decision) -> Mapping[int, Rational]:
        slopes = self.dictionary.combination(self._costs).numerators
        return {variable: -slope for variable, slope in slopes.items()}


def _with_artificials(problem: Problem, replaced: list[int], signs: Mapping[int, int]) -> Problem:
    """The problem with a copy of each replaced variable's column and cost, up to sign."""
    n, count = problem.column_count, len(replaced)
    rows = [dict(terms) for terms in problem.row_terms]
    for artificial, variable in enumerate(replaced, n):
        column = problem.column_terms[variable] if variable < n else {variable - n: -ONE}
        for i, coefficient in column.items():
            rows[i][artificial] = -signs[variable] * coefficient
    names = [f"a({problem.variable_name(variable)})" for variable in replaced]
    return replace(
        problem,
        column_names=distinct_names([*problem.column_names, *names]),
        costs=(
            *problem.costs,
            *[-signs[v] * problem.costs[v] if v < n else ZERO for v in replaced],
        ),
        column_lower=problem.column_lower + (ZERO,) * count,
        column_upper=problem.column_upper + (None,) * count,
        row_terms=tuple(rows),
    )
