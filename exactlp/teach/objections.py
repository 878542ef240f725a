"""Why a move or a verdict is not what the method allows, in marked text."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.model.basis import BASIC
from exactlp.tableau.decisions import Decision
from exactlp.teach.content.markup import listed, number
from exactlp.teach.content.notation import Amount, is_fixed, unmet
from exactlp.teach.play import Play


class Objection(NamedTuple):
    """The reason leaves the right move to be found, and the advice gives it away."""

    reason: str
    advice: str = ""


class Objections:
    """What is wrong with each move that is not allowed, at a play's present tableau."""

    def __init__(self, play: Play) -> None:
        self._play, self._allowed = play, list(play.allowed())
        self._notation, self._snapshot = play.teller.notation, play.teller.snapshot
        self._aim = play.teller.commentary(play.decision).aim

    def to_move(self, entering: int, leaving: int | None) -> Objection:
        snapshot, own = self._snapshot, self._play.decision
        label = self._notation.labels[entering]
        if snapshot.statuses[entering] == BASIC:
            return Objection(f"{label} cannot enter: it is basic already")
        if entering in snapshot.artificials:
            return Objection(f"{label} cannot enter: an artificial variable never returns")
        if is_fixed(snapshot, entering):
            return Objection(f"{label} cannot enter: it is fixed, so it cannot move")
        if own.phase == "dual" and own.target is not None:
            return self._to_dual_pivot(entering, own.target if leaving is None else leaving)
        allowed = {d.entering.variable: d for d in self._allowed if d.entering is not None}
        if entering in allowed and leaving is not None:
            return self._to_row(allowed[entering], entering, leaving)
        choices = listed(self._notation.of(allowed), " or ")
        return Objection(self._to_column(entering), choices and f"take {choices}")

    def to_verdict(self, verdict: str) -> str:
        """Why the method does not end here with this verdict."""
        notation, snapshot, own = self._notation, self._snapshot, self._play.decision
        pending = [
            f"{notation.labels[v]} is {number(notation.value(snapshot, v))}"
            for v in unmet(snapshot)
        ]
        if verdict == "infeasible":
            if not pending:
                return "the point of this very tableau is feasible"
            return "the method still has a move to make before it can tell"
        if pending:
            return f"that takes a feasible point, and this one is not, as {listed(pending)}"
        if verdict == "optimal":
            return f"some column can still {self._aim}"
        if own.exit == "optimal":
            return f"that takes a column that can {self._aim}, and there is none"
        if own.phase == "parametric":
            return "the column that is due to enter is blocked"
        return f"each column that can {self._aim} is blocked in the ratio test"

    def _effect(self, entering: int, subject: str, rate: Amount) -> str:
        if not (rate.constant or rate.multiple):
            return f"it has no effect on {subject}"
        sign = 1 if (rate.multiple, rate.constant) > (0, 0) else -1
        verb = "raises" if sign > 0 else "lowers"
        text = f"each unit of it {verb} {subject} by {rate.times(sign)}"
        _, upper = self._notation.bounds(self._snapshot, entering)
        is_capped = upper == self._notation.value(self._snapshot, entering)
        return f"{text}, and it is at its upper bound" if is_capped else text

    def _effect_on(self, entering: int, basic: int) -> str:
        snapshot, notation = self._snapshot, self._notation
        place = snapshot.basic.index(basic), snapshot.nonbasic.index(entering)
        rate = Amount(-notation.entry(snapshot, *place))
        return self._effect(entering, notation.labels[basic], rate)

    def _to_column(self, entering: int) -> str:
        notation, snapshot, own = self._notation, self._snapshot, self._play.decision
        label, column = notation.labels[entering], snapshot.nonbasic.index(entering)
        is_candidate = any(candidate.variable == entering for candidate in own.candidates)
        if own.phase == "penalty" and is_candidate:
            return f"nothing blocks {label}, which proves nothing while the point is infeasible"
        if own.phase == "penalty" and own.ray is not None:
            return f"{label} cannot lower the artificial variables, and only that is left to do"
        if is_candidate:
            return f"{label} would leave the shifted problem not optimal"
        if own.target is not None:
            detail = self._effect_on(entering, own.target)
        elif own.phase == "feasibility":
            rows = [i for i, basic in enumerate(snapshot.basic) if basic in snapshot.artificials]
            rate = Amount(-sum([notation.entry(snapshot, i, column) for i in rows]))
            detail = self._effect(entering, notation.auxiliary, rate)
        else:
            cost = notation.reduced_cost(snapshot, column)
            detail = self._effect(entering, notation.objective, cost)
        return f"{label} cannot {self._aim}: {detail}"

    def _to_dual_pivot(self, entering: int, leaving: int) -> Objection:
        notation, own = self._notation, self._play.decision
        enters, leaves = notation.of((entering, leaving))
        if leaving not in self._snapshot.violated:
            rows = listed(notation.of([row.variable for row in own.rows]), " or ")
            why = "a dual pivot takes out a basic variable that is out of bounds"
            return Objection(f"{leaves} cannot leave: {why}", f"take {rows}")
        options = [d for d in self._allowed or [own] if d.target == leaving]
        if not options:
            return Objection(f"{leaves} need not leave: see first if any column can {self._aim}")
        winners = [d.entering for d in options if d.entering is not None]
        choices = listed(notation.of([winner.variable for winner in winners]), " or ")
        advice = choices and f"take {choices}"
        for candidate in options[0].candidates:
            if candidate.variable == entering:
                return Objection(
                    f"{enters} cannot enter: its dual ratio is {number(candidate.score)}, but the "
                    f"least is {number(winners[0].score)}, so that pivot would give the reduced "
                    "cost of another column the wrong sign",
                    advice,
                )
        aim = self._play.teller.commentary(options[0]).aim
        return Objection(f"{enters} cannot {aim}: {self._effect_on(entering, leaving)}", advice)

    def _to_row(self, decision: Decision, entering: int, leaving: int) -> Objection:
        notation, snapshot, test = self._notation, self._snapshot, decision.ratio_test
        enters, leaves = notation.of((entering, leaving))
        winners = listed(notation.of(test.ties), " or ")
        advice = f"take {winners}" if winners else f"nothing blocks {enters}"
        if decision.policy == "dual":
            return Objection(f"{leaves} cannot leave: in this dual pivot {winners} must")
        if why := self._impossible(entering, leaving):
            return Objection(f"{leaves} cannot leave: {why}", advice)
        ratios = {limit.variable: limit.ratio for limit in test.limits}
        if leaving in ratios and test.chosen is not None:
            why = (
                f"its ratio is {number(ratios[leaving])}, but the "
                f"{'largest' if test.largest else 'least'} is {number(test.chosen.ratio)}"
            )
        elif leaving in snapshot.violated and notation.has_partition and not test.largest:
            why = "it is in C⁻, and only C⁺ may block"
        else:
            why = f"{enters} moves it away from its bound"
        after = self._play.tried(entering, leaving)
        spoiled = [
            f"{notation.labels[v]} to {number(notation.shown(v, after.values[v]))}"
            for v in after.violated
            if v not in snapshot.violated
        ]
        harm = f"; that pivot would take {listed(spoiled)}, out of bounds" * bool(spoiled)
        verb = "flip" if leaving == entering else "leave"
        return Objection(f"{leaves} cannot {verb}: {why}{harm}", advice)

    def _impossible(self, entering: int, leaving: int) -> str:
        """Why the algebra itself forbids a pivot, if it does."""
        snapshot = self._snapshot
        bounds = [b for b in self._notation.bounds(snapshot, leaving) if b is not None]
        if leaving == entering:
            return "" if len(bounds) == 2 else "it has no other bound to flip to"
        if leaving not in snapshot.basic:
            return "it is not basic"
        if not snapshot.rates[snapshot.basic.index(leaving)][snapshot.nonbasic.index(entering)]:
            return f"its entry under {self._notation.labels[entering]} is zero"
        return "" if bounds else "it is free, with no bound to stop at"
