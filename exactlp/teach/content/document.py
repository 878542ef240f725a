"""All that a trace shows, in the order in which it is read."""

from __future__ import annotations

from dataclasses import dataclass

from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.result import Result
from exactlp.tableau.options import Options
from exactlp.teach.content.blocks import ByLayout, Layout, Section, Tree
from exactlp.teach.content.markup import listed, name
from exactlp.teach.content.notation import Notation
from exactlp.teach.content.scenes import Scene, Storyteller
from exactlp.teach.content.statements import proof_section, statement

METHOD_TITLES = {
    "chretienne": "Chrétienne's method",
    "two-phase": "The two-phase method",
    "composite": "The composite method",
    "self-dual": "The parametric self-dual method",
    "dual-simplex": "The dual simplex method",
    "big-m": "The Big-M method",
}
_RULES = {
    "dantzig": "Dantzig's rule",
    "bland": "Bland's rule",
    "largest-improvement": "the largest-improvement rule",
    "steepest-edge": "the steepest-edge rule",
}
_LAYOUTS = {
    "condensed": "Each row is an equation: its basic variable, plus each entry times that "
    "column's variable, equals the value. Below them stand the objective's value and its reduced "
    "costs, the change per unit of each column. A column that is not at 0 counts by its change "
    "from where it is.",
    "full": "Each row is an equation: the entries times their columns' variables add up to the "
    "value. The objective's row comes first, with all its terms moved to the left, so its entries "
    "are the reduced costs with their signs changed.",
    "dictionary": "Each line gives a basic variable in terms of the nonbasic ones, and its "
    "constant is the present value. The objective's coefficients are the reduced costs. To pivot, "
    "solve the leaving variable's line for the entering one, and substitute. The pivot element is "
    "that coefficient with its sign changed.",
}


@dataclass(frozen=True)
class Presentation:
    """How a problem is put before the reader."""

    title: str
    notes: tuple[str, ...]
    layout: Layout
    labels: tuple[str, ...]
    """The problem's own columns and slacks."""


@dataclass(frozen=True)
class Document:
    """Every string is marked text."""

    problem: Problem
    """In the order in which it is shown, which may not be the result's."""
    result: Result | None
    presentation: Presentation
    subtitle: str
    statements: tuple[Section, ...]
    guide: Section
    scenes: tuple[Scene, ...]
    conclusion: Section
    plotted: tuple[str, ...] = ()
    """What to call the scenes' `objective` and `violations`."""
    tree: Tree | None = None

    @property
    def sections(self) -> list[Section]:
        scenes = [scene.section for scene in self.scenes]
        tree = [Section("The tree", (self.tree,))] if self.tree else []
        return [*self.statements, *[self.guide] * bool(scenes), *scenes, *tree, self.conclusion]


def compose(
    teller: Storyteller,
    method: str,
    options: Options,
    presentation: Presentation,
    result: Result | None,
    cycled: bool = False,
) -> Document:
    """The document for a story that ended in a proof, in a cycle, or not at all."""
    problem, scenes = teller.problem, list(teller.scenes)
    steps = [scene.step for scene in scenes if scene.step]
    made = counted(len(steps), "step")
    if result is not None:
        conclusion, ending = proof_section(result, problem), f"{result.status} after {made}"
    elif cycled:
        scenes.append(teller.pause("End: a cycle"))
        conclusion, ending = _cycle_section(teller), f"a cycle after {made}"
    else:
        scenes.append(teller.pause(f"After {made}"))
        conclusion, ending = unfinished(made), f"the first {made}"
    if stalled := sum([step.degenerate for step in steps]):
        ending += f", {stalled:,} of them degenerate"
    statements = [Section("The problem", (statement(problem),))]
    on_dual = bool(teller.runs) and teller.runs[0].role == "dual"
    if on_dual:
        first = teller.runs[0].snapshot
        columns = range(first.problem.column_count - len(first.artificials))
        dual = first.problem.restricted(range(first.problem.row_count), columns)
        statements.append(Section("Its dual", (statement(dual),)))
    objective = "Objective of the run's own problem" if on_dual else "Objective"
    violations = "Size of C⁻" if scenes and teller.notation.has_partition else "Out of bounds"
    if any(run.snapshot.artificials for run in teller.runs):
        objective += ", leaving out M" * (method == "big-m")
        violations = "Artificial variables above 0"
    return Document(
        problem=problem,
        result=result,
        presentation=presentation,
        subtitle=f"{settings(method, options, on_dual)}: {ending}.",
        statements=tuple(statements),
        guide=guide(teller),
        scenes=tuple(scenes),
        conclusion=conclusion,
        plotted=(objective, violations),
    )


def settings(method: str, options: Options, on_dual: bool = False) -> str:
    """The method and its rules, in words."""
    words = [f"{METHOD_TITLES[method]}{' on the dual' * on_dual}"]
    if method != "self-dual" or options.rule == "bland":
        words.append(_RULES[options.rule])
    words += ["lexicographic ties"] * (options.lexicographic and method != "self-dual")
    return ", ".join(words + ["no anti-cycling"] * (not options.anti_cycling))


def unfinished(made: str) -> Section:
    return Section("Not finished", (f"The trace stops after {made}, with nothing proven.",))


def _cycle_section(teller: Storyteller) -> Section:
    return Section(
        "The loop of bases",
        (
            teller.loop_listing,
            "No step makes progress and the bases come round again, so the method would go on for "
            "ever. To see it end, use Bland's rule or switch anti-cycling on.",
        ),
    )


class _LayoutGuide(ByLayout):
    def in_layout(self, layout: Layout) -> str:
        return _LAYOUTS[layout]


def guide(teller: Storyteller) -> Section:
    """How to read the layout, and then the terms that this story uses."""
    words, artificial = [], ""
    if teller.runs:
        words.append(_slacks(teller.notation, teller.snapshot.problem))
    if any(run.snapshot.violated for run in teller.runs) and teller.notation.has_partition:
        words.append("C⁺ is the basic variables within their bounds, and C⁻ is the rest.")
    if any(run.snapshot.artificials for run in teller.runs):
        artificial = ", then the artificial variables"
        words.append(
            "The artificial variable of r is a(r). Once it has left the basis it never returns."
        )
    words.append(f"First in order means the model's columns{artificial}, then the slacks.")
    return Section("How to read a tableau", (_LayoutGuide(), " ".join(words)))


def _slacks(notation: Notation, problem: Problem) -> str:
    rows = zip(problem.row_names, range(problem.column_count, len(notation.names)))
    renamed = [
        f"{notation.labels[variable]} for {name(row)}"
        for row, variable in rows
        if not notation.names[variable].startswith("s(")
    ]
    return (
        f"The slacks are {listed(renamed)}." if renamed else "The slack of a constraint r is s(r)."
    )
