"""A method's decision at one tableau, in sentences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactlp.model.basis import AT_LOWER, AT_UPPER
from exactlp.tableau.decisions import Candidate, Decision
from exactlp.tableau.events import Snapshot, Started, Step
from exactlp.teach.content.blocks import Fact
from exactlp.teach.content.layouts import score_text
from exactlp.teach.content.markup import listed, number
from exactlp.teach.content.notation import Amount, Notation, is_fixed, unmet
from exactlp.teach.content.outcomes import P, outcome, partition

Choice: TypeAlias = Literal["rule", "held", "hand"]
"""How p came to be p."""

_RULES = {
    "dantzig": "Dantzig's rule takes the steepest slope",
    "bland": "Bland's rule takes the first in order",
    "largest-improvement": "The largest-improvement rule takes the greatest gain over a whole step",
    "steepest-edge": "The steepest-edge rule takes the greatest squared gain per unit of edge",
}
_ROW_RULES = {
    "dantzig": "Dantzig's rule takes the one that is farthest from its bound",
    "largest-improvement": "The largest-improvement rule takes the greatest change of objective",
    "steepest-edge": "The steepest-edge rule takes the greatest squared violation per unit of row",
}
_TARGETS = {
    "most-violated": "It is the most violated in C⁻.",
    "least-violated": "It is the least violated in C⁻.",
    "first": "It is the first in C⁻.",
    "held": f"It stays {P} until it leaves C⁻.",
    "hand": "It is chosen by hand.",
}
_TIES = {
    "target": f"The tie goes to {P}.",
    "fixed": "The tie goes to {}, which is fixed and so will never come back.",
    "lexicographic": "The tie goes to {}, whose row is lexicographically least.",
    "lowest": "The tie goes to {}, the first in order.",
}
_ON_THE_DUAL = {
    "optimal": "The dual's reduced costs give an optimal point of the problem itself.",
    "unbounded": "The dual is unbounded, so the problem itself is infeasible.",
    "infeasible": "The dual is infeasible, so the problem itself is infeasible or unbounded. "
    "A second run settles which.",
}


@dataclass
class Commentary:
    """The sentences for one decision. `step` is its outcome, if the move was made."""

    run: Started
    notation: Notation
    snapshot: Snapshot
    decision: Decision
    step: Step | None = None
    chosen: Choice = "rule"
    frozen: bool = False
    """The self-dual method has found a ray, and so keeps its costs as they were then."""
    by_hand: bool = False

    def facts(self) -> Iterator[Fact]:
        decision = self.decision
        yield from partition(self.notation, self.snapshot)
        yield Fact("Goal", self._goal())
        if decision.phase == "dual":
            yield Fact("Row", self._row())
        if decision.entering is not None:
            yield Fact("Column", self._column(decision.entering))
            if decision.policy != "dual":
                yield Fact("Ratio test", self._ratio_test(decision.entering))
        label = "Exit" if self.notation.has_partition and self.snapshot.violated else "Outcome"
        if decision.is_final:
            yield Fact(label, self._ending())
            return
        yield Fact("Pivot", self._pivot())
        if way_out := self._exit():
            yield Fact(label, way_out)

    @property
    def aim(self) -> str:
        """What a candidate does, such as "raise p"."""
        notation, target = self.notation, self.decision.target
        if target is not None:
            subject = P if self.decision.phase == "feasibility" else notation.labels[target]
            rises = self._violated_side(target) == AT_LOWER
            return f"{'raise' if rises == (notation.signs[target] > 0) else 'lower'} {subject}"
        if self.decision.phase == "feasibility":
            return f"lower {notation.auxiliary}"
        verb = "raise" if self.snapshot.problem.sense == "max" else "lower"
        return f"{verb} {notation.objective}"

    def _violated_side(self, variable: int) -> int:
        lower = self.snapshot.lower[variable]
        return (
            AT_LOWER if lower is not None and self.snapshot.values[variable] < lower else AT_UPPER
        )

    def _gap(self, target: int) -> tuple[str, str]:
        """The value of a variable of C⁻, and the bound that it has to reach."""
        bound = self.notation.bound(self.snapshot, target, self._violated_side(target))
        return number(self.notation.value(self.snapshot, target)), number(bound)

    def _artificial_sum(self) -> str:
        return number(sum([self.snapshot.values[v] for v in self.snapshot.artificials]))

    def _goal(self) -> str:
        decision, target, notation = self.decision, self.decision.target, self.notation
        worth, pending = notation.worth(self.snapshot), unmet(self.snapshot)
        if decision.phase == "parametric":
            return self._parametric_goal()
        if not pending:
            return f"The point is feasible, so {self.aim}, now {worth}."
        if decision.phase == "penalty":
            text = f"{self.aim[0].upper()}{self.aim[1:]}, now {worth}. "
            if decision.ray is None:
                return f"{text}Multiples of {notation.penalty} count first, and numbers only then."
            return (
                f"{text}An improving column that nothing blocks has been met. That ray is kept, "
                f"and until the point is feasible only multiples of {notation.penalty} count."
            )
        if decision.phase == "dual":
            values = [f"{notation.labels[v]} = {self._gap(v)[0]}" for v in pending]
            return f"Reach a feasible point. Out of bounds: {listed(values)}."
        if target is None:
            total = self._artificial_sum()
            return f"Phase 1: {self.aim}, the sum of the artificial variables, from {total} to 0."
        value, bound = self._gap(target)
        text = f"{P} is {notation.labels[target]}: {self.aim} from {value} to {bound}."
        if len(pending) == 1:
            return text
        why = self.run.options.target if self.chosen == "rule" else self.chosen
        return f"{text} {_TARGETS[why]}"

    def _row(self) -> str:
        """Why this variable leaves, in the dual simplex method."""
        decision, labels = self.decision, self.notation.labels
        (row,) = [row for row in decision.rows if row.variable == decision.target]
        label = labels[row.variable]
        if len(decision.rows) == 1:
            return f"Only {label} can leave."
        if self.by_hand or self.chosen == "hand":
            return f"{label} is chosen by hand."
        if decision.rule == "bland":
            return f"{_RULES['bland']}: {label}."
        text = f"{_ROW_RULES[decision.rule]}: {label}, with {score_text(self.notation, row)}."
        return text + self._rivals(row, decision.rows)

    def _parametric_goal(self) -> str:
        decision, t = self.decision, self.notation.parameter
        if decision.shifts is None:
            return "The point is feasible."
        if decision.policy is None:
            return f"This basis stays optimal all the way down to {t} = 0."
        text = f"This basis is optimal down to {t} = {number(decision.shifts.parameter)}. "
        if decision.target is None:
            return f"{text}Below that a reduced cost has the wrong sign: a primal pivot is due."
        if decision.ray is not None:
            text += (
                "There an improving column meets no bound. That ray is kept and the costs are "
                "frozen, since only feasibility is left to settle. "
            )
        label = self.notation.labels[decision.target]
        return f"{text}Below that {label} passes its bound: a dual pivot is due."

    def _verb(self, candidate: Candidate) -> str:
        return (
            "rises" if candidate.direction == self.notation.signs[candidate.variable] else "falls"
        )

    def _column(self, entering: Candidate) -> str:
        decision, label = self.decision, self.notation.labels[entering.variable]
        penalty = self.notation.penalty
        slopes = [
            f"{self.notation.labels[c.variable]} (slope {Amount(c.slope, c.m_slope, penalty)}"
            f"{', as it falls' if self._verb(c) == 'falls' else ''})"
            for c in decision.candidates
        ]
        if len(slopes) == 1:
            policy = f", so policy {decision.policy} has no choice" * (
                decision.policy in ("P1", "P2")
            )
            return f"Only {slopes[0]} can {self.aim}{policy}."
        text = f"{listed(slopes)} can {self.aim}. "
        if self.by_hand and decision.phase != "dual":
            return f"{text}{label} is chosen by hand."
        if decision.rule == "bland" and decision.policy is None:
            return f"{text}{_RULES['bland']}: {label}."
        text += f"{self._criterion()}: {label}, with {score_text(self.notation, entering)}."
        return text + self._rivals(entering, decision.candidates)

    def _rivals(self, winner: Candidate, among: tuple[Candidate, ...]) -> str:
        """How a tie for the best score was broken."""
        decision, score = self.decision, (winner.m_score, winner.score)
        rivals = [c for c in among if (c.m_score, c.score) == score and c != winner]
        if not rivals:
            return ""
        flatter = [(c.m_slope, c.slope) < (winner.m_slope, winner.slope) for c in rivals]
        how = "is steeper" if all(flatter) else "is the first of the steepest"
        if not any(flatter) or decision.rule == "bland" or decision.policy == "primal":
            how = "comes first"
        if decision.phase == "dual" and winner == decision.entering:
            how = "is lexicographically least"
            how = how if decision.column_tie == "lexicographic" else "comes first"
        others = listed(self.notation.of([rival.variable for rival in rivals]))
        how = "and is chosen by hand" if self.by_hand else f"but {how}"
        return f" It ties with {others}, {how}."

    def _criterion(self) -> str:
        policy, options, notation = self.decision.policy, self.run.options, self.notation
        count, rows = len(self.snapshot.violated), len(self.snapshot.basic)
        share, alpha = f"C⁻ holds {count} of {rows} rows", f"α = {number(options.alpha)}"
        if policy == "P2":
            counted = f", counting {notation.objective} as one" * options.count_objective
            return (
                f"{share}, a share of at least {alpha}, so policy P2 takes the column that helps "
                f"the most rows of C⁻{counted}"
            )
        if policy == "P1":
            why = f"{share}, a share below {alpha}"
            if self.decision.impatient:
                why = f"P2 has passed over a steeper column {options.patience} times in vain"
            return f"{why}, so policy P1 applies. {_RULES[self.decision.rule]}"
        if policy == "composite":
            return (
                f"The price is the slope plus {number(options.epsilon)} of the gain in "
                f"{notation.objective}, and the highest wins"
            )
        if policy == "primal":
            return f"The one whose cost turns at the highest {notation.parameter} enters"
        if policy == "dual":
            cost = "frozen cost" if self.frozen else "reduced cost"
            if self.snapshot.auxiliary is not None:
                cost = f"reduced cost in {notation.auxiliary}"
            return f"The dual ratio test takes the least ratio of {cost} to slope"
        return _RULES[self.decision.rule]

    def _ratio_test(self, entering: Candidate) -> str:
        test, labels = self.decision.ratio_test, self.notation.labels
        moving = f"{labels[entering.variable]} {self._verb(entering)}"
        if self.decision.shifts is not None:
            moving += f" with {self.notation.parameter} = {number(self.decision.shifts.parameter)}"
        if test.chosen is None:
            return f"As {moving}, nothing blocks it."
        limits = sorted(test.limits, key=lambda limit: limit.ratio, reverse=test.largest)
        ratios = listed(
            [
                f"{labels[limit.variable]}{' itself' * (limit.variable == entering.variable)} "
                f"after {number(limit.ratio)}"
                for limit in limits
            ]
        )
        text = f"As {moving}, it is blocked by {ratios}."
        if test.largest:
            text = f"As {moving}, no row of C⁺ blocks it. It mends {ratios}."
        elif self.decision.target is not None:
            own = f" and {P}" * any(limit.variable == self.decision.target for limit in limits)
            text = f"Only C⁺{own} may block. {text}"
        which, chosen = "largest" if test.largest else "least", labels[test.chosen.variable]
        if len(test.ties) > 1:
            how = "The tie goes to {}, by hand." if self.by_hand else _TIES[test.reason]
            tied = listed(self.notation.of(test.ties))
            return f"{text} The {which} ratio is shared by {tied}. {how.format(chosen)}"
        return f"{text} The {which} ratio is that of {chosen}." if len(limits) > 1 else text

    def _pivot(self) -> str:
        notation, snapshot, (candidate, limit) = self.notation, self.snapshot, self.decision.move
        entering, leaving = candidate.variable, limit.variable
        enters, leaves = notation.of((entering, leaving))
        if entering == leaving:
            bound = number(notation.bound(snapshot, entering, limit.side))
            text = f"A bound flip: {enters} goes to {bound}, and the basis stays as it is."
        else:
            place = (snapshot.basic.index(leaving), snapshot.nonbasic.index(entering))
            entry = number(notation.entry(snapshot, *place))
            text = f"{enters} enters and {leaves} leaves, on the pivot element {entry}."
        return text if self.step is None else f"{text} {outcome(notation, self.step)}"

    def _exit(self) -> str:
        step, decision, notation = self.step, self.decision, self.notation
        if decision.exit == "S2":
            text = (
                "S2: nothing in C⁺ blocks, so the pivot on the largest ratio brings every row of "
                "C⁻ that this column helps to its bound at once."
            )
            if decision.ray is not None:
                text += (
                    " The column is also an improving ray, at which the rule as printed stops and "
                    "says unbounded. That takes a feasible point too, so the ray is kept for later."
                )
            return text
        if step is None:
            return ""
        if step.exit == "S1":
            return f"S1: {P} is within its bounds, and so it leaves C⁻."
        if notation.first_phase(step.before) and not notation.first_phase(step.after):
            return "Every artificial variable is 0, so phase 1 is over."
        if step.before.auxiliary is None or step.after.auxiliary is not None:
            return ""
        if notation.method == "big-m":
            return f"No artificial variable can leave 0 now, so {notation.penalty} is dropped."
        return f"The point is feasible, so {notation.auxiliary} gives way to {notation.objective}."

    def _ending(self) -> str:
        decision = self.decision
        if decision.exit == "optimal":
            text = f"Optimal: no column can {self.aim}.{self._fixed()}{self._other_optima()}"
        elif decision.exit == "unbounded" and decision.entering is None:
            text = "Unbounded: there is a feasible point now, to go with the ray found earlier."
        elif decision.exit == "unbounded":
            text = f"Unbounded: this column can {self.aim} without end."
        elif decision.phase == "penalty":
            total = self._artificial_sum()
            text = f"Infeasible: the artificial variables add up to {total}, and no column can "
            text += "lower that."
        elif decision.target is None:
            text = (
                f"Infeasible: no column can {self.aim}, and it is still {self._artificial_sum()}."
            )
        else:
            value, bound = self._gap(decision.target)
            text = (
                f"{'S3, infeasible' if decision.exit == 'S3' else 'Infeasible'}: no column can "
                f"{self.aim}, so it can come no nearer to {bound} than {value}."
            )
        if self.run.role == "dual":
            text += " " + _ON_THE_DUAL.get(str(decision.exit), _ON_THE_DUAL["infeasible"])
        return text

    def _fixed(self) -> str:
        """The columns that seem able to help, or that rest at the bound that stops them."""
        snapshot, notation = self.snapshot, self.notation
        sense = 1 if snapshot.problem.sense == "max" else -1
        fixed: list[int] = []
        capped: list[int] = []
        for column, variable in enumerate(snapshot.nonbasic):
            cost = notation.reduced_cost(snapshot, column).times(sense)
            if notation.is_shown(snapshot, variable) and (cost.multiple, cost.constant) > (0, 0):
                (fixed if is_fixed(snapshot, variable) else capped).append(variable)
        text = ""
        for variables, why in ((fixed, "fixed"), (capped, "at the upper bound")):
            if variables:
                verb = "it is" if len(variables) == 1 else "they are"
                text += (
                    f" Raising {listed(notation.of(variables), ' or ')} would, but {verb} {why}."
                )
        if any(variable >= snapshot.problem.column_count for variable in fixed):
            text += " The slack of an equation must stay 0."
        return text

    def _other_optima(self) -> str:
        snapshot, notation = self.snapshot, self.notation
        idle = [
            variable
            for column, variable in enumerate(snapshot.nonbasic)
            if not any(notation.reduced_cost(snapshot, column)[:2])
            and not is_fixed(snapshot, variable)
        ]
        if not idle:
            return ""
        labels = listed(notation.of(idle))
        return f" The reduced cost is 0 for {labels}, so there may be other optimal points."
