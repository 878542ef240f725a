"""A method's decision at one tableau, and what came of it, in sentences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactlp.model.basis import AT_LOWER, AT_UPPER
from exactlp.tableau.decisions import Candidate, Decision
from exactlp.tableau.events import Snapshot, Started, Step
from exactlp.teach.content.markup import Fact, braced, listed, number, symbol
from exactlp.teach.content.notation import Notation, first_phase, score_text

Choice: TypeAlias = Literal["rule", "held", "hand"]
"""How p came to be p."""

P = symbol("p")

_RULES = {
    "dantzig": "Dantzig's rule takes the steepest slope",
    "bland": "Bland's rule takes the first in order",
    "largest-improvement": "The largest-improvement rule takes the greatest gain over a whole step",
    "steepest-edge": "The steepest-edge rule takes the greatest squared gain per unit of edge",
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
    "optimal": "The dual's marginal costs give an optimal point of the problem itself.",
    "unbounded": "The dual is unbounded, so the problem itself is infeasible.",
    "infeasible": "The dual is infeasible, so the problem itself is infeasible or unbounded. "
    "A second run settles which.",
}


def opening(run: Started, notation: Notation) -> Fact:
    """How a run starts."""
    role = {
        "primal": "",
        "dual": "This run is on the dual. ",
        "feasibility": "This run is on the problem itself. The dual's proof is an improving ray, "
        "so one feasible point would make the problem unbounded. ",
    }[run.role]
    if run.method == "self-dual":
        how = (
            f"Each value and marginal cost that offends is shifted in proportion to "
            f"{notation.parameter}, so that the slack basis is optimal while {notation.parameter} "
            f"is large. Then {notation.parameter} falls to 0."
        )
    elif run.method == "two-phase":
        how = "The slack basis is feasible, so there is no first phase."
        if run.case != 1:
            how = "In each violated row an artificial variable takes the slack's place."
    else:
        how = (
            "Case 1: C⁻ is empty, so the slack basis is feasible.",
            f"Case 2: C⁺ is empty, so the first pivot stops as soon as {P} is mended.",
            "Case 3: the slack basis meets some rows and violates others.",
        )[run.case - 1]
    return Fact("Start", role + how)


def partition(notation: Notation, snapshot: Snapshot) -> list[Fact]:
    """C⁺ and C⁻. With artificial variables C⁻ is always empty, and goes unsaid."""
    if snapshot.artificials:
        return []
    plus, minus = (
        f"= {braced(notation.of(part))}" if part else "is empty"
        for part in (snapshot.satisfied, snapshot.violated)
    )
    return [Fact("Rows", f"C⁺ {plus} and C⁻ {minus}.")]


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
        if decision.entering is not None:
            yield Fact("Column", self._column(decision.entering))
            if decision.policy != "dual":
                yield Fact("Ratio test", self._ratio_test(decision.entering))
        if decision.is_final:
            yield Fact("Exit", self._ending())
            return
        yield Fact("Pivot", self._pivot())
        if way_out := self._exit():
            yield Fact("Exit", way_out)

    @property
    def aim(self) -> str:
        """What a candidate does, such as "raise p"."""
        notation, target = self.notation, self.decision.target
        if target is not None:
            subject = P if self.decision.phase == "feasibility" else notation.labels[target]
            rises = self._violated_side(target) == AT_LOWER
            return f"{'raise' if rises == (notation.signs[target] > 0) else 'lower'} {subject}"
        if self.decision.phase == "feasibility":
            return f"lower {notation.infeasibility}"
        verb = "raise" if self.snapshot.problem.sense == "max" else "lower"
        return f"{verb} {notation.objective}"

    def _violated_side(self, variable: int) -> int:
        lower = self.snapshot.lower[variable]
        return (
            AT_LOWER if lower is not None and self.snapshot.values[variable] < lower else AT_UPPER
        )

    def _gap(self, target: int) -> tuple[str, str]:
        """The value of a variable of C⁻, and the side that it has to reach."""
        side = self.notation.side(self.snapshot, target, self._violated_side(target))
        return number(self.notation.value(self.snapshot, target)), number(side)

    def _artificial_sum(self, snapshot: Snapshot) -> str:
        return number(sum([snapshot.values[variable] for variable in first_phase(snapshot)]))

    def _goal(self) -> str:
        decision, target = self.decision, self.decision.target
        if decision.phase == "parametric":
            return self._parametric_goal()
        if decision.phase == "optimality":
            return f"The point is feasible, so {self.aim}, now {number(self.snapshot.objective)}."
        if target is None:
            total = self._artificial_sum(self.snapshot)
            return f"Phase 1: {self.aim}, the sum of the artificial variables, from {total} to 0."
        value, side = self._gap(target)
        text = f"{P} is {self.notation.labels[target]}: {self.aim} from {value} to {side}."
        if len(self.snapshot.violated) == 1:
            return text
        why = self.run.options.target if self.chosen == "rule" else self.chosen
        return f"{text} {_TARGETS[why]}"

    def _parametric_goal(self) -> str:
        decision, t = self.decision, self.notation.parameter
        if decision.shifts is None:
            return "The point is feasible."
        if decision.policy is None:
            return f"This basis stays optimal all the way down to {t} = 0."
        text = f"This basis is optimal down to {t} = {number(decision.shifts.parameter)}. "
        if decision.target is None:
            return f"{text}Below that a marginal cost has the wrong sign: a primal pivot is due."
        if decision.ray is not None:
            text += (
                "There an improving column meets no side. That ray is kept and the costs are "
                "frozen, since only feasibility is left to settle. "
            )
        label = self.notation.labels[decision.target]
        return f"{text}Below that {label} passes its side: a dual pivot is due."

    def _verb(self, candidate: Candidate) -> str:
        return (
            "rises" if candidate.direction == self.notation.signs[candidate.variable] else "falls"
        )

    def _column(self, entering: Candidate) -> str:
        decision, label = self.decision, self.notation.labels[entering.variable]
        slopes = [
            f"{self.notation.labels[c.variable]} (slope {number(c.slope)}"
            f"{', as it falls' if self._verb(c) == 'falls' else ''})"
            for c in decision.candidates
        ]
        if len(slopes) == 1:
            policy = f", so policy {decision.policy} has no choice" * (
                decision.policy in ("P1", "P2")
            )
            return f"Only {slopes[0]} can {self.aim}{policy}."
        text = f"{listed(slopes)} can {self.aim}. "
        if self.by_hand:
            return f"{text}{label} is chosen by hand."
        if decision.rule == "bland" and decision.policy is None:
            return f"{text}{_RULES['bland']}: {label}."
        text += f"{self._criterion()}: {label}, with {score_text(entering.score)}."
        rivals = [c for c in decision.candidates if c.score == entering.score and c != entering]
        if rivals:
            flatter = [rival.slope < entering.slope for rival in rivals]
            how = "is steeper" if all(flatter) else "is the first of the steepest"
            if not any(flatter) or decision.rule == "bland" or decision.policy == "primal":
                how = "comes first"
            others = listed(self.notation.of([rival.variable for rival in rivals]))
            text += f" It ties with {others}, but {how}."
        return text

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
            cost = "frozen cost" if self.frozen else "marginal cost"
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
            side = number(notation.side(snapshot, entering, limit.side))
            text = f"A bound flip: {enters} goes to {side}, and the basis stays as it is."
        else:
            place = (snapshot.basic.index(leaving), snapshot.nonbasic.index(entering))
            entry = number(notation.entry(snapshot, *place))
            text = f"{enters} enters and {leaves} leaves, on the entry {entry}."
        return text if self.step is None else f"{text} {outcome(notation, self.step)}"

    def _exit(self) -> str:
        step, decision = self.step, self.decision
        if decision.exit == "S2":
            text = (
                "S2: nothing in C⁺ blocks, so the pivot on the largest ratio brings every row of "
                "C⁻ that this column helps to its side at once."
            )
            if decision.ray is not None:
                text += (
                    " The column is also an improving ray, at which the rule as printed stops and "
                    "says unbounded. That takes a feasible point too, so the ray is kept for later."
                )
            return text
        if step is not None and step.exit == "S1":
            return f"S1: {P} is within its sides, and so it leaves C⁻."
        if step is not None and first_phase(step.before) and not first_phase(step.after):
            return "Every artificial variable is 0, so phase 1 is over."
        return ""

    def _ending(self) -> str:
        decision = self.decision
        if decision.exit == "optimal":
            text = f"Optimal: no column can {self.aim}.{self._other_optima()}"
        elif decision.exit == "unbounded" and decision.entering is None:
            text = "Unbounded: there is a feasible point now, to go with the ray found earlier."
        elif decision.exit == "unbounded":
            text = f"Unbounded: this column can {self.aim} without end."
        elif decision.target is None:
            total = self._artificial_sum(self.snapshot)
            text = f"Infeasible: no column can {self.aim}, and it is still {total}."
        else:
            value, side = self._gap(decision.target)
            text = (
                f"{'S3, infeasible' if decision.exit == 'S3' else 'Infeasible'}: no column can "
                f"{self.aim}, so it can come no nearer to {side} than {value}."
            )
        if self.run.role == "dual":
            text += " " + _ON_THE_DUAL.get(str(decision.exit), _ON_THE_DUAL["infeasible"])
        return text

    def _other_optima(self) -> str:
        snapshot = self.snapshot
        idle = [
            variable
            for variable, cost in zip(snapshot.nonbasic, snapshot.reduced_costs)
            if not cost and not is_fixed(snapshot, variable)
        ]
        if not idle:
            return ""
        labels = listed(self.notation.of(idle))
        return f" The marginal cost is 0 for {labels}, so there may be other optimal points."


def is_fixed(snapshot: Snapshot, variable: int) -> bool:
    lower = snapshot.lower[variable]
    return lower is not None and lower == snapshot.upper[variable]


def outcome(notation: Notation, step: Step) -> str:
    """What a move changed."""
    before, after = step.before, step.after
    if step.degenerate:
        what = f"neither {notation.parameter} nor the shifted point"
        what = "the point does not" if step.decision.shifts is None else f"{what} does"
        text = f"This step is degenerate: the basis changes, but {what}."
    else:
        value = number(notation.value(after, step.entering))
        change = f"goes from {number(before.objective)} to {number(after.objective)}"
        if before.objective == after.objective:
            change = f"stays at {number(after.objective)}"
        then = "Then" if step.decision.shifts is None else f"Then, at {notation.parameter} = 0,"
        label = notation.labels[step.entering]
        text = f"{then} {label} is {value}, and {notation.objective} {change}."
    if step.promoted:
        text += f" C⁻ loses {listed(notation.of(step.promoted))}."
    if demoted := sorted(set(after.violated) - set(before.violated)):
        text += f" C⁻ gains {listed(notation.of(demoted))}."
    return text
