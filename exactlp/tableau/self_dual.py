"""The parametric self-dual method (Dantzig, Linear Programming and Extensions, 1963).

The values and reduced costs that offend at the start are shifted in proportion to a parameter, so
that the start is optimal while the parameter is large. The parameter then falls to zero, with a
primal or dual pivot wherever the basis would stop being optimal.
"""

from __future__ import annotations

from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.tableau import rules
from exactlp.tableau.decisions import Candidate, Decision, RatioTest, Shifts
from exactlp.tableau.dictionary import Dictionary, add_multiple, ticking
from exactlp.tableau.options import DEFAULT_OPTIONS, Options
from exactlp.tableau.simplex import Simplex


class SelfDual(Simplex):
    """Under Bland's rule, the pivots at one value of the parameter are the finite criss-cross."""

    def __init__(self, dictionary: Dictionary, options: Options = DEFAULT_OPTIONS) -> None:
        super().__init__(dictionary, options)
        self._gains = dictionary.gains().reduced(dictionary.control)
        offenders = rules.improving(dictionary, self._gains)
        gaps = [abs(dictionary.shortfall(variable)) for variable in dictionary.violated]
        self._parameter = top = max(gaps + [c.slope for c in offenders], default=ZERO)
        # Each shift is 1, unless that would carry a value past its far side or leave a free
        # variable with a reduced cost.
        self._value_shifts: dict[int, Rational] = {}
        for variable, sign in dictionary.violated.items():
            far = dictionary.side(variable, AT_UPPER if sign > 0 else AT_LOWER)
            room = top if far is None else min(top, abs(far - dictionary.values[variable]))
            self._value_shifts[variable] = sign * room / top
        self._gain_shifts = {
            variable: -direction
            * (slope / top if dictionary.statuses[variable] == AT_ZERO else ONE)
            for variable, direction, slope, *_ in offenders
        }

    def decide(self) -> Decision:
        dictionary = self.dictionary
        if self.ray is not None and self.feasible:
            return Decision("parametric", self.rule, exit="unbounded", ray=self.ray)
        offenders = {c.variable: c for c in rules.improving(dictionary, self._gains)}
        thresholds = {
            variable: dictionary.shortfall(variable) / self._value_shifts[variable]
            for variable in ticking(dictionary.violated, dictionary.control)
        }
        for variable in ticking(offenders, dictionary.control):
            thresholds[variable] = -self._gains[variable] / self._gain_shifts[variable]
        if not thresholds:
            return Decision("parametric", self.rule, exit="optimal", shifts=self._shifts(ZERO))
        critical = max(sorted(thresholds), key=thresholds.__getitem__)
        parameter = thresholds[critical]
        if critical in offenders:
            candidates = [c._replace(score=thresholds[c.variable]) for c in offenders.values()]
            return self._primal_pivot(candidates, critical, parameter)
        return self._dual_pivot(critical, parameter)

    def _shifts(self, parameter: Rational) -> Shifts:
        values, gains = self._value_shifts.items(), self._gain_shifts.items()
        return Shifts(parameter, tuple(values), tuple(gains))

    def _primal_pivot(
        self, candidates: list[Candidate], critical: int, parameter: Rational
    ) -> Decision:
        dictionary = self.dictionary
        entering = next(c for c in candidates if c.variable == critical)
        values = list(dictionary.values)
        for variable, shift in ticking(self._value_shifts.items(), dictionary.control):
            values[variable] += parameter * shift
        test = rules.ratio_test(
            dictionary, rules.blocking(dictionary, entering, (), values), self.rule
        )
        decision = Decision(
            "parametric",
            self.rule,
            "primal",
            candidates=tuple(candidates),
            entering=entering,
            ratio_test=test,
            shifts=self._shifts(parameter),
        )
        if not decision.is_final:
            return decision
        self.ray = rules.endless_direction(dictionary, entering)
        if self.feasible:
            return decision._replace(exit="unbounded", ray=self.ray)
        # Only feasibility is left to settle. With the costs held here, dual pivots do that.
        add_multiple(self._gains, parameter, self._gain_shifts.items())
        self._gain_shifts = {}
        return self.decide()._replace(ray=self.ray)

    def _dual_pivot(self, target: int, parameter: Rational) -> Decision:
        dictionary = self.dictionary
        decision = Decision("parametric", self.rule, "dual", target, shifts=self._shifts(parameter))
        row = dictionary.row(target).reduced(dictionary.control)
        candidates = [
            c._replace(score=abs(self._shifted_gain(c.variable, parameter)) / c.slope)
            for c in ticking(
                rules.improving(dictionary, row, dictionary.violated[target]), dictionary.control
            )
        ]
        if not candidates:
            return decision._replace(exit="infeasible")
        entering = min(candidates, key=lambda c: (c.score, 0 if self.rule == "bland" else -c.slope))
        # At this value of the parameter the target is already on its side.
        limit = rules.mending(dictionary, entering, [target])[0]._replace(ratio=ZERO)
        test = RatioTest((limit,), (target,), limit)
        return decision._replace(candidates=tuple(candidates), entering=entering, ratio_test=test)

    def _shifted_gain(self, variable: int, parameter: Rational) -> Rational:
        return self._gains.get(variable, ZERO) + parameter * self._gain_shifts.get(variable, ZERO)

    def advance(self, decision: Decision) -> bool:
        dictionary, (candidate, limit) = self.dictionary, decision.move
        assert decision.shifts is not None
        entering = candidate.variable
        if limit.variable in self._value_shifts:
            column = dictionary.column(entering)
            change = -self._value_shifts[limit.variable] / column[limit.variable]
            add_multiple(self._value_shifts, change, ticking(column.items(), dictionary.control))
            self._value_shifts[entering] = change
        moved = super().advance(decision)
        if limit.variable != entering:
            row = dictionary.row(entering).reduced(dictionary.control)
            for form in (self._gains, self._gain_shifts):
                if entering in form:
                    add_multiple(form, form.pop(entering), ticking(row.items(), dictionary.control))
        previous, self._parameter = self._parameter, decision.shifts.parameter
        priced = decision.policy == "dual" and bool(candidate.score)
        return moved or priced or bool(self._parameter < previous)
