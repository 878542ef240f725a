"""A run's events, gathered as scenes. No tableau is kept but as the text that will be shown."""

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
from exactlp.teach.content.commentary import Choice, Commentary, opening, outcome, partition
from exactlp.teach.content.markup import Block, Fact, Listing, Section, braced
from exactlp.teach.content.notation import Notation, tableau_grid, unmet

MOST_ENTRIES = 3000
"""A tableau with more entries than this is cut."""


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
    """In the caller's own problem, if that has two columns."""
    target: int | None
    """p, as a variable of the caller's own problem."""
    step: Step | None


def tableau_size(problem: Problem) -> int:
    return (problem.row_count + 1) * (problem.column_count + 1)


class Storyteller:
    """A listener. Its `scenes` grow by one with each step, and with each end of a run."""

    run: Started
    notation: Notation
    snapshot: Snapshot

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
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
                self.notation = Notation(event.snapshot)
                self._pending = [opening(event, self.notation)]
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
        chosen = "held" if decision.target == self._target else chosen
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
            return f"{enters} flips to its other side"
        return f"{enters} enters, {leaves} leaves"

    def _scene(self, title: str, decision: Decision | None, facts: list[Fact]) -> Scene:
        snapshot, is_cut = self.snapshot, tableau_size(self.problem) > MOST_ENTRIES
        grid = tableau_grid(self.notation, snapshot, decision, is_cut)
        return Scene(
            Section(title, (grid, (*self._pending, *facts), *self._extra)),
            snapshot.objective,
            len(unmet(snapshot)),
            snapshot.point if self.problem.column_count == 2 else (),
            decision.target if decision and self.run.role != "dual" else None,
            None,
        )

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
