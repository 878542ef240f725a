"""Lemke's dual simplex method: the reduced costs stay optimal while the point becomes feasible.

A start whose reduced costs are not optimal gets a stand-in objective under which they are. Once
the point is feasible the real objective comes back, and primal pivots finish.
"""

from __future__ import annotations

from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.tableau import rules
from exactlp.tableau.decisions import Candidate, Decision, RatioTest, Reason
from exactlp.tableau.dictionary import Dictionary, Rates, ticking
from exactlp.tableau.options import DEFAULT_OPTIONS, Options
from exactlp.tableau.simplex import Simplex


class DualSimplex(Simplex):
    """The entering rule picks the row that leaves, and the dual ratio test picks the column."""

    def __init__(self, dictionary: Dictionary, options: Options = DEFAULT_OPTIONS) -> None:
        super().__init__(dictionary, options)
        if dictionary.violated and rules.improving(dictionary, dictionary.gains().numerators):
            self.auxiliary = {variable: -sign * ONE for variable, sign in self._inward().items()}
            self.auxiliary_offset = -dictionary.value_of(self.auxiliary)

    def _inward(self) -> dict[int, int]:
        """For each nonbasic variable that can move one way only, that way."""
        dictionary = self.dictionary
        return {
            variable: 1 if status == AT_LOWER else -1
            for variable, status in enumerate(dictionary.statuses)
            if status in (AT_LOWER, AT_UPPER) and not dictionary.is_fixed(variable)
        }

    def _perturb(self) -> None:
        """The k-th nonbasic variable's cost is worsened by the k-th power of an infinitesimal."""
        if self.feasible:
            super()._perturb()
        elif self.options.lexicographic and self._perturbation is None:
            self._perturbation = self._inward()

    def _gains(self) -> Rates:
        dictionary = self.dictionary
        if self.auxiliary is None:
            return dictionary.gains()
        return dictionary.combination(self.auxiliary)

    def _seek_feasibility(self) -> Decision:
        dictionary, gains = self.dictionary, self._gains()
        rows = []
        for variable, sign in ticking(sorted(dictionary.violated.items()), dictionary.control):
            gap = abs(dictionary.shortfall(variable))
            rows.append(Candidate(variable, sign, gap, self._score(variable, gap, gains)))
        return self._decision(tuple(rows), rules.best(rows, self.rule).variable, gains)

    def _score(self, variable: int, gap: Rational, gains: Rates) -> Rational | None:
        if self.rule == "steepest-edge":
            rates, unit = self.dictionary.combination({variable: ONE})
            return gap**2 / (1 + sum([rate * rate for rate in rates.values()], ZERO) / unit**2)
        if self.rule == "largest-improvement":
            ratios = [candidate.score for candidate in self._columns(variable, gains)]
            return gap * min(ratios) if ratios else None  # type: ignore[type-var]
        return gap

    def _columns(self, leaving: int, gains: Rates) -> list[Candidate]:
        """The variables that can take this one towards its side, scored by their dual ratios."""
        dictionary = self.dictionary
        row, costs = dictionary.row(leaving), gains.numerators
        scale = row.denominator / gains.denominator
        helpers = rules.improving(dictionary, row.numerators, dictionary.violated[leaving])
        return [
            c._replace(score=scale * abs(costs.get(c.variable, ZERO)) / c.slope)
            for c in ticking(helpers, dictionary.control)
        ]

    def with_row(self, decision: Decision, leaving: int) -> Decision:
        """The dual pivot that would be made if this variable of `decision.rows` left."""
        return self._decision(decision.rows, leaving, self._gains())

    def _decision(self, rows: tuple[Candidate, ...], leaving: int, gains: Rates) -> Decision:
        candidates = tuple(self._columns(leaving, gains))
        decision = Decision("dual", self.rule, "dual", leaving, candidates, rows=rows)
        if not candidates:
            return decision._replace(exit="infeasible")
        least = min([candidate.score for candidate in candidates])  # type: ignore[type-var]
        tied = [candidate for candidate in candidates if candidate.score == least]
        reason: Reason = "only" if len(tied) == 1 else "lowest"
        if reason == "lowest" and self._perturbation is not None and self.rule != "bland":
            reason = "lexicographic"
            tied.sort(key=self._perturbed_ratio)
        return self.with_column(decision._replace(column_tie=reason), tied[0])

    def _perturbed_ratio(self, entering: Candidate) -> list[Rational]:
        assert self._perturbation is not None
        edge = {**self.dictionary.column(entering.variable), entering.variable: ONE}
        scale = ONE * entering.direction / entering.slope
        return [sign * scale * edge.get(v, ZERO) for v, sign in self._perturbation.items()]

    def with_column(self, decision: Decision, entering: Candidate) -> Decision:
        if decision.target is None:
            return super().with_column(decision, entering)
        (limit,) = rules.mending(self.dictionary, entering, [decision.target])
        test = RatioTest((limit,), (limit.variable,), limit)
        return decision._replace(entering=entering, ratio_test=test)

    def advance(self, decision: Decision) -> bool:
        """A dual pivot always moves the point. It makes progress if it moves the objective."""
        if decision.target is None:
            return super().advance(decision)
        dictionary, (entering, limit) = self.dictionary, decision.move
        if dictionary.statuses[entering.variable] == AT_ZERO:
            self._perturbation = None
        dictionary.move(entering.variable, limit.variable, limit.side)
        if self.feasible:
            self.auxiliary = None
        self._perturb()
        return bool(entering.score)
