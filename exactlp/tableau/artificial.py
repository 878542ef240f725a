"""The methods that start from artificial variables: two-phase, and Big-M with M as a symbol."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.model.text import distinct_names
from exactlp.tableau import rules
from exactlp.tableau.decisions import Candidate, Decision
from exactlp.tableau.dictionary import Dictionary
from exactlp.tableau.options import DEFAULT_OPTIONS, Options
from exactlp.tableau.simplex import Simplex


class _Artificial(Simplex):
    """Each variable of C⁻ is put at the side it violates, and an artificial one takes up the gap.

    An artificial variable is fixed at zero once it leaves the basis.
    """

    def __init__(self, dictionary: Dictionary, options: Options = DEFAULT_OPTIONS) -> None:
        problem, signs = dictionary.problem, self._to_replace(dictionary)
        n = problem.column_count
        self._replaced = sorted(signs)
        self.artificials = range(n, n + len(signs))
        if signs:
            statuses = list(dictionary.statuses)
            for variable, sign in signs.items():
                statuses[variable] = AT_LOWER if sign > 0 else AT_UPPER
            statuses[n:n] = [BASIC] * len(signs)
            extended = _with_artificials(problem, self._replaced, signs)
            dictionary = dictionary.of(extended, Basis.of(extended, statuses))
        super().__init__(dictionary, options)
        self.problem = problem
        self._costs = dict.fromkeys(self.artificials, -ONE)
        """Minus the sum of the artificial variables that are not yet fixed."""

    def _to_replace(self, dictionary: Dictionary) -> Mapping[int, int]:
        """The basic variables that get an artificial one, with the way that each must move."""
        return dictionary.violated

    @property
    def feasible(self) -> bool:
        return not any(self.dictionary.values[artificial] for artificial in self._costs)

    @property
    def basis(self) -> Basis:
        """A basic artificial variable gives its place back to the one that it stood in for."""
        extended, n = self.dictionary.basis, self.problem.column_count
        statuses = [*extended.columns[:n], *extended.rows]
        for variable, status in zip(self._replaced, extended.columns[n:]):
            if status == BASIC:
                statuses[variable] = BASIC
        return Basis.of(self.problem, statuses)

    def _fix(self, *, basic_too: bool) -> None:
        statuses = self.dictionary.statuses
        for artificial in [a for a in self._costs if basic_too or statuses[a] != BASIC]:
            self.dictionary.fix(artificial)
            del self._costs[artificial]

    def _contradiction(self, decision: Decision) -> Mapping[int, Rational]:
        slopes = self.dictionary.combination(self._costs).numerators
        return {variable: -slope for variable, slope in slopes.items()}


class TwoPhase(_Artificial):
    """Minimise the sum of the artificial variables, fix them all at zero, and then optimise."""

    def _seek_feasibility(self) -> Decision:
        decision = self._climb("feasibility", self.dictionary.combination(self._costs))
        return decision._replace(exit="infeasible") if decision.is_final else decision

    def advance(self, decision: Decision) -> bool:
        progress = super().advance(decision)
        self._fix(basic_too=self.feasible)
        return progress


class BigM(_Artificial):
    """Each artificial variable costs M, which outweighs any number, in a single phase."""

    def __init__(self, dictionary: Dictionary, options: Options = DEFAULT_OPTIONS) -> None:
        super().__init__(dictionary, options)
        self.auxiliary = dict(self._costs) or None
        self._drop_idle_penalties()

    def _to_replace(self, dictionary: Dictionary) -> Mapping[int, int]:
        """From the slack basis every equality gets one, as it has no slack in the textbooks."""
        n = dictionary.problem.column_count
        if BASIC in dictionary.statuses[:n]:
            return dictionary.violated
        equalities = filter(dictionary.is_fixed, range(n, len(dictionary.statuses)))
        return dict.fromkeys(equalities, 1) | dictionary.violated

    def decide(self) -> Decision:
        if not self._costs or (self.ray is not None and self.feasible):
            return super().decide()
        return self._among(self._candidates(), self.ray)

    def _candidates(self) -> list[Candidate]:
        """The variables that gain a multiple of M, or else leave M alone and gain a number."""
        dictionary = self.dictionary
        penalties, gains = dictionary.combination(self._costs).numerators, dictionary.gains()
        found = []
        for variable, direction, m_slope, *_ in rules.improving(dictionary, penalties):
            slope = direction * gains.numerators.get(variable, ZERO)
            found.append(Candidate(variable, direction, slope, slope, m_slope, m_slope))
        others = {v: gain for v, gain in gains.numerators.items() if v not in penalties}
        return sorted(found + rules.improving(dictionary, others))

    def _among(self, candidates: list[Candidate], ray: tuple[Rational, ...] | None) -> Decision:
        """With a ray in hand only feasibility is left to settle, so only M counts."""
        if ray is not None:
            candidates = [candidate for candidate in candidates if candidate.m_slope]
        decision = Decision("penalty", self.rule, ray=ray)
        if not candidates:
            return decision._replace(exit="optimal" if self.feasible else "infeasible")
        candidates = rules.scored(self.dictionary, candidates, self.rule, self.ratio_test)
        decision = decision._replace(candidates=tuple(candidates))
        return self.with_column(decision, rules.best(candidates, self.rule))

    def with_column(self, decision: Decision, entering: Candidate) -> Decision:
        """A column that nothing blocks proves nothing while an artificial variable is positive."""
        changed = super().with_column(decision, entering)
        if changed.is_final and not self.feasible:
            return self._among(list(decision.candidates), changed.ray)
        return changed if changed.is_final else changed._replace(ray=decision.ray)

    def advance(self, decision: Decision) -> bool:
        self.restarts += decision.ray != self.ray
        progress = super().advance(decision)
        self._fix(basic_too=False)
        self._drop_idle_penalties()
        return progress

    def _drop_idle_penalties(self) -> None:
        """An optimum may keep an artificial variable basic at zero, and so M in its shadow prices.

        If they are not optimal without M, it is dropped, and degenerate pivots make them so.
        """
        dictionary = self.dictionary
        at_optimum = self._costs and self.feasible and not self._candidates()
        if at_optimum and rules.improving(dictionary, dictionary.gains().numerators):
            self._fix(basic_too=True)
            self.auxiliary = None
            self.restarts += 1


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
