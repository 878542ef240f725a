"""Chrétienne's method, and the composite method that it generalises.

P. Chrétienne, "Détermination rapide d'une solution de base initiale en programmation linéaire
continue", RAIRO Recherche opérationnelle 9 (V1), 1975, pp. 113-118.

The basic variables within their sides are C⁺ and the others are C⁻. One variable p of C⁻ is
driven towards its side by simplex steps that only C⁺ may block, so that C⁺ never shrinks.
"""

from __future__ import annotations

from exactlp.model.basis import AT_LOWER, AT_UPPER
from exactlp.model.numbers import ZERO
from exactlp.tableau import rules
from exactlp.tableau.decisions import Candidate, Decision, Limit, Policy, RatioTest
from exactlp.tableau.dictionary import Dictionary, ticking
from exactlp.tableau.simplex import Simplex


def start_case(dictionary: Dictionary) -> int:
    """The paper's three cases: 1 if C⁻ is empty, 2 if C⁺ is, and otherwise 3."""
    if not dictionary.violated:
        return 1
    return 2 if len(dictionary.violated) == dictionary.problem.row_count else 3


class Chretienne(Simplex):
    """Mend one variable at a time, then let the objective take its place."""

    held: int | None = None
    """The last p. It is kept for as long as it is in C⁻, which is what makes the method end."""

    @property
    def target(self) -> int | None:
        """The variable p; None once C⁻ is empty."""
        dictionary = self.dictionary
        if self.held not in dictionary.violated:
            self.held = self._choose_target() if dictionary.violated else None
        return self.held

    def _choose_target(self) -> int:
        dictionary = self.dictionary
        if self.options.target == "first":
            return min(dictionary.violated)
        choose = max if self.options.target == "most-violated" else min
        return choose(sorted(dictionary.violated), key=lambda v: abs(dictionary.shortfall(v)))

    @property
    def _impatient(self) -> bool:
        return 0 < self.options.patience <= self.detours

    @property
    def _by_slope(self) -> bool:
        """Whether P1 is in force."""
        few = len(self.dictionary.violated) < self.options.alpha * self.problem.row_count
        return few or self._impatient

    def advance(self, decision: Decision) -> bool:
        violations = len(self.dictionary.violated)
        progress = super().advance(decision)
        if len(self.dictionary.violated) < violations:
            self.detours = 0
        elif decision.policy == "P2" and self.options.patience:
            steepest = max([candidate.slope for candidate in decision.candidates])
            self.detours += decision.move[0].slope < steepest
        return progress

    def _seek_feasibility(self) -> Decision:
        dictionary, target = self.dictionary, self.target
        assert target is not None
        rates, sign = dictionary.row(target).numerators, dictionary.violated[target]
        if self._by_slope:
            candidates = rules.contending(dictionary, rates, self.rule, sign)
        else:
            candidates = rules.improving(dictionary, rates, sign)
        if not candidates:
            return Decision("feasibility", self.rule, target=target, exit="S3")
        policy = None
        if self.rule != "bland":
            policy, candidates = self._price(candidates, target)
        impatient = policy == "P1" and self._impatient
        decision = Decision(
            "feasibility", self.rule, policy, target, tuple(candidates), impatient=impatient
        )
        return self.with_column(decision, rules.best(candidates, self.rule))

    def with_column(self, decision: Decision, entering: Candidate) -> Decision:
        if decision.target is None:
            return super().with_column(decision, entering)
        dictionary, test = self.dictionary, self.ratio_test(entering)
        decision = decision._replace(entering=entering, ratio_test=test, exit=None, ray=None)
        if not test.largest:
            return decision
        # The paper stops here if there is a ray, but a row that the ray leaves unchanged may be
        # beyond mending. So the ray is kept until there is a feasible point to go with it.
        gain = entering.direction * dictionary.gains().numerators.get(entering.variable, ZERO)
        ray = rules.endless_direction(dictionary, entering) if gain > 0 else None
        return decision._replace(exit="S2", ray=ray)

    def _price(self, candidates: list[Candidate], target: int) -> tuple[Policy, list[Candidate]]:
        dictionary = self.dictionary
        options = self.options
        if self._by_slope:
            return "P1", rules.scored(dictionary, candidates, self.rule, self.ratio_test)
        directions = {candidate.variable: candidate.direction for candidate in candidates}
        votes = dict.fromkeys(directions, 0)
        forms = [
            (dictionary.violated[variable], dictionary.row(variable))
            for variable in ticking(dictionary.voters(), dictionary.control)
        ]
        if options.count_objective:
            forms.append((1, dictionary.gains()))
        for sign, form in ticking(forms, dictionary.control):
            rates = form.numerators
            for variable in directions.keys() & rates.keys():
                if (rates[variable] > 0) == (directions[variable] == sign):
                    votes[variable] += 1
        return "P2", [Candidate(*c[:3], votes[c.variable]) for c in candidates]

    def ratio_test(self, entering: Candidate) -> RatioTest:
        """Only C⁺, the entering variable and p can block. If none does, this is exit S2."""
        dictionary, target = self.dictionary, self.target
        if target is None:
            return super().ratio_test(entering)
        limits = rules.blocking(dictionary, entering, dictionary.violated)
        for limit in rules.mending(dictionary, entering, [target]):
            limits += self._target_limits(limit)
        largest = not limits
        if largest:
            limits = rules.mending(dictionary, entering, dictionary.violated)
        return rules.ratio_test(
            dictionary,
            limits,
            self.rule,
            target=target,
            perturbation=self._perturbation,
            largest=largest,
        )

    def _target_limits(self, near: Limit) -> list[Limit]:
        """p runs on to its far side, if any; in start case 2 it stops as soon as it is mended."""
        dictionary = self.dictionary
        if start_case(dictionary) == 2:
            return [near]
        status = AT_UPPER if near.side == AT_LOWER else AT_LOWER
        far = dictionary.side(near.variable, status)
        if far is None:
            return []
        ratio = (far - dictionary.values[near.variable]) / near.rate
        return [Limit(near.variable, status, near.rate, ratio)]


class Composite(Chretienne):
    """Fischer's method (1961): price by s_p plus a little of the objective, and stop p at its side.

    Only columns that raise s_p compete, so that a large epsilon cannot undo the mending.
    """

    _by_slope = False

    def _price(self, candidates: list[Candidate], target: int) -> tuple[Policy, list[Candidate]]:
        gains = self.dictionary.gains()
        unit = self.dictionary.row(target).denominator
        weight = self.options.epsilon * unit / gains.denominator
        return "composite", [
            c._replace(score=c.slope + weight * c.direction * gains.numerators.get(c.variable, 0))
            for c in ticking(candidates, self.dictionary.control)
        ]

    def _target_limits(self, near: Limit) -> list[Limit]:
        return [near]
