"""A run's events, gathered as scenes. Of each tableau only what will be shown is kept."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.numbers import Rational, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.tableau import events
from exactlp.tableau.decisions import Decision
from exactlp.tableau.events import Snapshot, Started
from exactlp.teach.content.blocks import Block, Fact, Listing, Section
from exactlp.teach.content.commentary import Choice, Commentary
from exactlp.teach.content.layouts import Table
from exactlp.teach.content.markup import braced
from exactlp.teach.content.notation import Notation, unmet
from exactlp.teach.content.outcomes import opening, outcome, partition


class Step(NamedTuple):
    """A pivot or bound flip, by name. A row's slack is called `s(row)`."""

    number: int
    entering: str
    leaving: str
    degenerate: bool
    ties: tuple[str, ...]
    """The variables that shared the winning ratio; empty if there was only one."""
    target: str | None
    policy: str | None
    exit: str | None
    objective: Fraction
    """After the step, as is `violated`."""
    violated: tuple[str, ...]


@dataclass(frozen=True)
class Scene:
    """One tableau and what is decided at it, with the figures that the plots need."""

    section: Section
    objective: Rational
    violations: int
    point: tuple[Rational, ...]
    """In the caller's own problem, if that has two or three columns."""
    target: int | None = None
    """The variable that is being mended, in the caller's own problem."""
    nonbasic: frozenset[int] = frozenset()
    """Likewise, if there is a `point`."""
    step: Step | None = None
    subproblem: Problem | None = None
    """In branch and bound, the node's relaxation. Then `point` is empty if that is infeasible."""


class Storyteller:
    """A listener. Its `scenes` grow by one with each step, and with each end of a run."""

    run: Started
    notation: Notation
    snapshot: Snapshot

    def __init__(self, problem: Problem, slacks: str | None, has_start: bool) -> None:
        self.problem, self._slacks, self._has_start = problem, slacks, has_start
        self.runs: list[Started] = []
        self.scenes: list[Scene] = []
        self.loop: tuple[tuple[str, ...], ...] = ()
        """The bases of the last cycle, by name, as `loop_listing` sets them out."""
        self.loop_listing = Listing(())
        self.aimed: int | None = None
        """The p that was last chosen by hand."""
        self._pending: list[Fact] = []
        self._extra: list[Block] = []
        self._target: int | None = None
        self._frozen = False

    def __call__(self, event: events.Event) -> None:
        match event:
            case Started():
                self.runs.append(event)
                self.run, self.snapshot = event, event.snapshot
                self.notation = Notation(event.snapshot, event.method, self._slacks)
                self._pending = [opening(event, self.notation, self._has_start)]
                self._target, self.aimed, self._frozen = None, None, False
            case events.Step():
                self.stepped(event)
            case events.BlandSwitched(on=True):
                self._came_back(event.loop, " Bland's rule takes over until a step makes progress.")
                self._extra = [self.loop_listing]
            case events.BlandSwitched():
                self._pending.append(Fact("Rule", "That step made progress, so Bland's rule ends."))
            case events.Cycled():
                self._came_back(event.loop, "")
            case events.Ended():
                self.ended(event.decision)

    def ended(self, decision: Decision, by_hand: bool = False) -> None:
        self._add(self.scene(decision, by_hand))

    def stepped(self, step: events.Step, by_hand: bool = False, forced: bool = False) -> None:
        """Add a move. One that is `forced` has no reasons to give."""
        notation, decision = self.notation, step.decision
        names, ties = notation.names, decision.ratio_test.ties
        if decision.phase == "dual":
            least = decision.move[0].score
            ties = tuple([c.variable for c in decision.candidates if c.score == least])
        record = Step(
            number=step.number,
            entering=names[step.entering],
            leaving=names[step.leaving],
            degenerate=step.degenerate,
            ties=tuple([names[variable] for variable in ties if len(ties) > 1]),
            target=None if decision.target is None else names[decision.target],
            policy=decision.policy,
            exit=step.exit,
            objective=to_fraction(step.after.objective),
            violated=tuple([names[variable] for variable in unmet(step.after)]),
        )
        if forced:
            told = Fact("Pivot", f"Forced by hand, against the rules. {outcome(notation, step)}")
            facts = [*partition(notation, self.snapshot), told]
        else:
            facts = list(self.commentary(decision, step, by_hand).facts())
        title = f"Step {step.number}: {self._move(decision)}{' (degenerate)' * step.degenerate}"
        self._add(replace(self._scene(title, decision, facts), step=record))
        self.snapshot, self._target = step.after, decision.target
        self._frozen |= decision.ray is not None

    def commentary(
        self, decision: Decision, step: events.Step | None = None, by_hand: bool = False
    ) -> Commentary:
        chosen: Choice = "hand" if decision.target == self.aimed else "rule"
        if decision.target == self._target and decision.phase != "dual":
            chosen = "held"
        frozen = self._frozen or decision.ray is not None
        return Commentary(
            self.run, self.notation, self.snapshot, decision, step, chosen, frozen, by_hand
        )

    def scene(self, decision: Decision, by_hand: bool = False) -> Scene:
        """The present tableau, with a decision that has not been acted on."""
        if decision.is_final:
            status = "infeasible" if decision.exit == "S3" else decision.exit
            title = f"End: {'the dual is ' * (self.run.role == 'dual')}{status}"
        else:
            title = f"Next: {self._move(decision)}"
        return self._scene(title, decision, list(self.commentary(decision, None, by_hand).facts()))

    def pause(self, title: str) -> Scene:
        """The present tableau, with no decision."""
        return self._scene(title, None, partition(self.notation, self.snapshot))

    def _move(self, decision: Decision) -> str:
        entering, limit = decision.move
        enters, leaves = self.notation.of((entering.variable, limit.variable))
        if entering.variable == limit.variable:
            return f"{enters} flips to its other bound"
        return f"{enters} enters, {leaves} leaves"

    def _scene(self, title: str, decision: Decision | None, facts: list[Fact]) -> Scene:
        snapshot, n = self.snapshot, self.problem.column_count
        table = Table.of(self.notation, snapshot, decision)
        section = Section(title, (table, (*self._pending, *facts), *self._extra))
        point = snapshot.point if n in (2, 3) else ()
        scene = Scene(section, snapshot.objective, len(unmet(snapshot)), point)
        if self.run.role == "dual" or not point:
            return scene
        added = snapshot.artificials
        nonbasic = [v if v < n else v - len(added) for v in snapshot.nonbasic if v not in added]
        return replace(scene, target=decision and decision.target, nonbasic=frozenset(nonbasic))

    def _add(self, scene: Scene) -> None:
        self.scenes.append(scene)
        self._pending, self._extra = [], []

    def _came_back(self, loop: events.Loop, remedy: str) -> None:
        """Note that the present basis is the first of this loop."""
        notation = self.notation
        steps = [scene.step for scene in self.scenes[-len(loop) :] if scene.step]
        self.loop = tuple([tuple([notation.names[v] for v in basis]) for basis in loop])
        lines = []
        for step, basis, following in zip(steps, loop, loop[1:] + loop[:1]):
            (entering,), (leaving,) = set(following) - set(basis), set(basis) - set(following)
            move = "{} in, {} out".format(*notation.of((entering, leaving)))
            lines.append((f"step {step.number}", move, braced(notation.of(basis))))
        again = (f"step {steps[-1].number + 1}", f"as step {steps[0].number}", lines[0][2])
        self.loop_listing = Listing(tuple(lines), again)
        pivots = counted(len(loop), "degenerate pivot")
        text = f"After {pivots}, this is the basis of step {steps[0].number} again.{remedy}"
        self._pending.append(Fact("Cycle", text))
