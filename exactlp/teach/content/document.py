"""All that a trace shows, in the order in which it is read."""

from __future__ import annotations

from dataclasses import dataclass

from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.result import Result
from exactlp.tableau.options import Options
from exactlp.teach.content.markup import Grid, Section, name
from exactlp.teach.content.scenes import Scene, Storyteller
from exactlp.teach.content.statements import proof_section, statement
from exactlp.teach.examples import Example

_METHODS = {
    "chretienne": "Chrétienne's method",
    "two-phase": "The two-phase method",
    "composite": "The composite method",
    "self-dual": "The parametric self-dual method",
}
_RULES = {
    "dantzig": "Dantzig's rule",
    "bland": "Bland's rule",
    "largest-improvement": "the largest-improvement rule",
    "steepest-edge": "the steepest-edge rule",
}


@dataclass(frozen=True)
class Document:
    """Every string is marked text."""

    problem: Problem
    result: Result | None
    title: str
    subtitle: str
    notes: tuple[str, ...]
    statements: tuple[Section, ...]
    guide: Section
    scenes: tuple[Scene, ...]
    conclusion: Section
    plotted: tuple[str, str]
    """What to call the scenes' `objective` and `violations`."""

    @property
    def sections(self) -> list[Section]:
        scenes = [scene.section for scene in self.scenes]
        return [*self.statements, *[self.guide] * bool(scenes), *scenes, self.conclusion]


def compose(
    teller: Storyteller,
    method: str,
    options: Options,
    example: Example | None,
    result: Result | None,
    cycled: bool = False,
) -> Document:
    """The document for a story that ended in a proof, in a cycle, or not at all."""
    problem, scenes = teller.problem, list(teller.scenes)
    steps = [scene.step for scene in scenes if scene.step]
    made = counted(len(steps), "step")
    if result is not None:
        conclusion, ending = proof_section(result), f"{result.status} after {made}"
    elif cycled:
        scenes.append(teller.pause("End: a cycle"))
        conclusion, ending = _cycle_section(teller), f"a cycle after {made}"
    else:
        scenes.append(teller.pause(f"After {made}"))
        conclusion = Section(
            "Not finished", (f"The trace stops after {made}, with nothing proven.",)
        )
        ending = f"the first {made}"
    if stalled := sum([step.degenerate for step in steps]):
        ending += f", {stalled:,} of them degenerate"
    statements = [Section("The problem", (statement(problem),))]
    on_dual = bool(teller.runs) and teller.runs[0].role == "dual"
    if on_dual:
        first = teller.runs[0].snapshot
        columns = range(first.problem.column_count - len(first.artificials))
        dual = first.problem.restricted(range(first.problem.row_count), columns)
        statements.append(Section("Its dual", (statement(dual),)))
    settings = [f"{_METHODS[method]}{' on the dual' * on_dual}"]
    if method != "self-dual" or options.rule == "bland":
        settings.append(_RULES[options.rule])
    settings += ["lexicographic ties"] * (options.lexicographic and method != "self-dual")
    settings += ["no anti-cycling"] * (not options.anti_cycling)
    return Document(
        problem=problem,
        result=result,
        title=example.title if example else name(problem.name) if problem.name else "A trace",
        subtitle=f"{', '.join(settings)}: {ending}.",
        notes=(example.notes, example.credit) if example else (),
        statements=tuple(statements),
        guide=_guide(scenes),
        scenes=tuple(scenes),
        conclusion=conclusion,
        plotted=(
            "Objective of the run's own problem" if on_dual else "Objective",
            "Artificial variables above 0" if method == "two-phase" else "Size of C⁻",
        ),
    )


def _cycle_section(teller: Storyteller) -> Section:
    return Section(
        "The loop of bases",
        (
            teller.loop_listing,
            "The point never moves and the bases come round again, so the method would go on for "
            "ever. To see it end, use Bland's rule or switch anti-cycling on.",
        ),
    )


def _guide(scenes: list[Scene]) -> Section:
    text = (
        "Each row is an equation: its basic variable, plus each entry times that column's "
        "variable, equals the value. Below them stand the objective's value and its marginal "
        "costs, the change per unit of each column. The slack of a row r is s(r). C⁺ is the basic "
        "variables within their sides, and C⁻ is the rest. First in order means the model's "
        "columns as they are listed, then the slacks."
    )
    grids = [block for scene in scenes for block in scene.section.blocks if isinstance(block, Grid)]
    if any(len(grid.head) > 2 for grid in grids):
        text += " A column that is not at 0 counts by its change from where it is."
    return Section("How to read a tableau", (text,))
