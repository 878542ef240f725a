"""How a run starts, where it stands, and what a move changed, in sentences."""

from __future__ import annotations

from exactlp.tableau.events import Snapshot, Started, Step
from exactlp.teach.content.blocks import Fact
from exactlp.teach.content.markup import braced, listed, number, symbol
from exactlp.teach.content.notation import Notation

P = symbol("p")

_ROLES = {
    "primal": "",
    "dual": "This run is on the dual. ",
    "feasibility": "This run is on the problem itself. The dual's proof is an improving ray, "
    "so one feasible point would make the problem unbounded. ",
}


def opening(run: Started, notation: Notation, is_given: bool) -> Fact:
    """How a run starts, from the slack basis or from one that is given."""
    basis = "given basis" if is_given else "slack basis"
    return Fact("Start", _ROLES[run.role] + _start(run, notation, basis))


def _start(run: Started, notation: Notation, basis: str) -> str:
    snapshot, t = run.snapshot, notation.parameter
    if run.method == "self-dual":
        return (
            f"Each value and reduced cost that offends is shifted in proportion to {t}, so that "
            f"the {basis} is optimal while {t} is large. Then {t} falls to 0."
        )
    if snapshot.artificials:
        added = listed(notation.of(snapshot.artificials))
        text = f"Artificial variables stand in where no slack can be basic: {added}."
        if basis != "slack basis":
            text = f"Artificial variables stand in for those that are out of bounds: {added}."
        if run.method == "big-m" and snapshot.auxiliary is not None:
            m = notation.penalty
            text += f" Each unit of one worsens {notation.objective} by {m}, which is larger than "
            text += "any number. The objective row is written in the nonbasic variables."
        return text
    if not snapshot.violated:
        sequel = {
            "two-phase": ", so there is no first phase",
            "big-m": ", so no artificial variable is needed",
            "dual-simplex": ", so no dual pivot is needed, and any that follow are primal",
        }
        usual = ", so this is the ordinary simplex method"
        return f"The {basis} is feasible{sequel.get(run.method, usual)}."
    if run.method != "dual-simplex":
        if run.case == 2:
            return f"Case 2: C⁺ is empty, so the first pivot stops as soon as {P} is mended."
        return f"Case 3: the {basis} meets some constraints and violates others."
    if snapshot.auxiliary is None:
        return (
            f"The {basis} is not feasible, but its reduced costs are optimal. Each dual pivot "
            "keeps them so, until the point is feasible too."
        )
    return (
        f"The {basis} is not feasible, nor are its reduced costs optimal. Until the point is "
        f"feasible, the dual pivots go by a stand-in objective {notation.auxiliary}, whose reduced "
        f"costs are optimal. Then primal pivots on {notation.objective} finish."
    )


def partition(notation: Notation, snapshot: Snapshot) -> list[Fact]:
    """C⁺ and C⁻, for the methods that use them and for as long as they do."""
    if not (notation.has_partition and snapshot.violated):
        return []
    plus = f"= {braced(notation.of(snapshot.satisfied))}" if snapshot.satisfied else "is empty"
    return [Fact("Rows", f"C⁺ {plus} and C⁻ = {braced(notation.of(snapshot.violated))}.")]


def outcome(notation: Notation, step: Step) -> str:
    """What a move changed."""
    before, after, decision = step.before, step.after, step.decision
    if step.degenerate and decision.phase != "dual":
        what = f"neither {notation.parameter} nor the shifted point"
        what = "the point does not" if decision.shifts is None else f"{what} does"
        text = f"This step is degenerate: the basis changes, but {what}."
    else:
        value = number(notation.value(after, step.entering))
        old, new = (str(notation.worth(snapshot)) for snapshot in (before, after))
        change = f"stays at {new}" if old == new else f"goes from {old} to {new}"
        then = "Then" if decision.shifts is None else f"Then, at {notation.parameter} = 0,"
        text = f"{then} {notation.labels[step.entering]} is {value}, and {notation.objective} "
        text += f"{change}."
        if step.degenerate:
            text += " This step is degenerate: its dual ratio is 0."
    demoted = sorted(set(after.violated) - set(before.violated))
    mended, spoiled = ("Now within bounds: {}.", "Now out of bounds: {}.")
    if notation.has_partition:
        mended, spoiled = "C⁻ loses {}.", "C⁻ gains {}."
    for words, variables in ((mended, step.promoted), (spoiled, demoted)):
        if variables:
            text += " " + words.format(listed(notation.of(variables)))
    return text
