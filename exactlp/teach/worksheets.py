"""A worksheet: every tableau that a student can reach, with the reply to each move there."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import Path, content_suffix, source_name, write_whole
from exactlp.tableau.decisions import Decision
from exactlp.tableau.options import Options
from exactlp.teach.content.blocks import Fact, Layout, Section
from exactlp.teach.content.document import METHOD_TITLES, guide
from exactlp.teach.content.layouts import Table, tableau_size
from exactlp.teach.content.notation import is_fixed
from exactlp.teach.content.outcomes import P, opening
from exactlp.teach.content.positions import Position
from exactlp.teach.content.statements import proof_section, statement
from exactlp.teach.lesson import Lesson, Start, Subject, size_text
from exactlp.teach.objections import Objections
from exactlp.teach.play import Play, Turn

_MOST_ENTRIES = 200
_MOST_STEPS = 100
_ROOM = 2500
"""Once the tableaux have so many entries in all, moves that lead to yet more are not followed."""
_VERDICTS = ("optimal", "infeasible", "unbounded")


class Worksheet:
    """A page on which a student picks each pivot. `worksheet` makes one."""

    def __init__(self, page: str, tableaux: int) -> None:
        self._page = page
        self.tableaux = tableaux
        """How many different tableaux the student can reach."""

    def html(self) -> str:
        """One page that needs no other file and no network."""
        return self._page

    def save(self, path: Path) -> None:
        """Write a file whose name ends in .html."""
        if content_suffix(path) not in (".html", ".htm"):
            raise InputError("the name must end in .html", source_name(path))
        write_whole(path, self._page)

    def __repr__(self) -> str:
        return f"<Worksheet of {self.tableaux} tableaux>"

    def _repr_html_(self) -> str:
        from exactlp.teach.render import jupyter

        return jupyter.framed(self._page, "Worksheet")


def worksheet(
    problem: Subject,
    method: str = "chretienne",
    options: Options | None = None,
    *,
    layout: Layout = "condensed",
    slacks: str | None = None,
    start: Start | None = None,
    control: Control | None = None,
) -> Worksheet:
    """A worksheet that allows what a `Board` does. `options` say which move its hints give."""
    from exactlp.teach.render.worksheet import page

    lesson = Lesson.of(problem, method, options, layout, slacks, start)
    if lesson.options.dual != "never":
        raise InputError("a worksheet is on the problem as given; for its dual, give that instead")
    if tableau_size(lesson.problem) > _MOST_ENTRIES:
        raise LimitReached(
            f"with {size_text(lesson.problem)}, the model is too big for a worksheet"
        )
    # The student may still go round a cycle, but the way out must be on the page.
    lesson = replace(lesson, options=replace(lesson.options, anti_cycling=True))
    teller = Play(lesson).teller
    positions = _Explorer(lesson, control or Control()).positions()
    stated = Section("The problem", (statement(lesson.problem),))
    subtitle = f"{METHOD_TITLES[method]}."
    return Worksheet(page(subtitle, stated, guide(teller), positions, layout), len(positions))


def _move(decision: Decision) -> str:
    if decision.is_final:
        return "infeasible" if decision.exit == "S3" else str(decision.exit)
    entering, limit = decision.move
    return f"{entering.variable} {limit.variable}"


def _key(play: Play) -> Hashable:
    """All that the tableau shows and that the allowed moves depend on."""
    snapshot, own = play.teller.snapshot, play.decision
    target = None if own.phase == "dual" else own.target
    state = (snapshot.basic, snapshot.statuses, snapshot.upper, snapshot.auxiliary)
    return (*state, target, own.shifts, play.method.ray is None)


class _Explorer:
    """From each new tableau the method's own moves are followed, so an end is always in reach."""

    def __init__(self, lesson: Lesson, control: Control) -> None:
        self._lesson, self._control = lesson, control
        self._positions: list[Position] = []
        self._numbers: dict[Hashable, int] = {}
        self._untried: list[tuple[Position, list[Turn]]] = []

    def positions(self) -> list[Position]:
        self._follow(Play(self._lesson))
        for position, turns in self._untried:  # It grows on the way.
            if (move := _move(turns[-1].decision)) in position.right:
                continue
            self._control.tick()
            play = Play(self._lesson, turns[:-1])
            told = self._take(play, turns[-1])
            is_full = len(self._positions) * tableau_size(self._lesson.problem) >= _ROOM
            if turns[-1].decision.is_final:
                position.right[move] = (told, self._proof(play))
            elif is_full and _key(play) not in self._numbers:
                position.wrong[move] = (
                    "That pivot is allowed, but the worksheet has no room for where it leads. "
                    "Take another, such as the hint's."
                )
            else:
                position.right[move] = (told, self._follow(play))
        return self._positions

    def _follow(self, play: Play) -> int:
        """The number of this tableau. The method goes on until it ends or is on known ground."""
        known = len(self._positions)
        first = number = self._number(play)
        for _ in range(_MOST_STEPS):
            self._control.tick()
            if number < known:
                return first
            position, own = self._positions[number], play.decision
            is_over = play.result is not None
            told = self._told(play, -1) if is_over else self._take(play, Turn(own, "method"))
            if move_is_new := _move(own) not in position.right:
                position.hint = _hint(told, is_repeat=bool(position.right))
            if own.is_final:
                position.right[_move(own)] = (told, self._proof(play))
                return first
            number = self._number(play)
            if move_is_new:
                position.right[_move(own)] = (told, number)
        raise LimitReached(f"the method takes over {_MOST_STEPS} steps, too many for a worksheet")

    def _take(self, play: Play, turn: Turn) -> Section:
        count = len(play.teller.scenes)
        play.take(turn)
        return self._told(play, count)

    def _told(self, play: Play, scene: int) -> Section:
        """A scene without what depends on the way to it, since another may lead there too."""
        title, (table, facts, *_) = play.teller.scenes[scene].section
        assert isinstance(facts, tuple)
        kept = [
            f for f in facts if isinstance(f, Fact) and f.label not in ("Start", "Cycle", "Rule")
        ]
        title = title.partition(": ")[2] if title.startswith("Step") else title
        return Section(title, (table, tuple(kept)))

    def _proof(self, play: Play) -> Section:
        assert play.result is not None
        return proof_section(play.result, self._lesson.problem)

    def _number(self, play: Play) -> int:
        number = self._numbers.setdefault(_key(play), len(self._positions))
        if number == len(self._positions):
            self._positions.append(position := _question(play))
            turns = list(play.turns)
            self._untried += [(position, [*turns, Turn(d, "hand")]) for d in play.allowed()]
        return number


def _hint(told: Section, is_repeat: bool) -> str:
    """The method's own move. Its second at one tableau is the way out of a cycle."""
    if told.title.startswith("End"):
        return "No pivot is left to make. What does this tableau prove?"
    move = told.title.removesuffix(" (degenerate)")
    return f"{'To leave the cycle' if is_repeat else 'By the rule of the method'}, {move}."


def _question(play: Play) -> Position:
    """A tableau with nothing marked that the student is to find, and what is wrong at it."""
    notation, snapshot, own = play.teller.notation, play.teller.snapshot, play.decision
    target = own.target if notation.has_partition else None
    table = Table.of(
        notation, snapshot, Decision(own.phase, own.rule, target=target, shifts=own.shifts)
    )
    facts = (
        [] if play.turns else [opening(play.teller.run, notation, play.lesson.start is not None)]
    )
    if target is not None:
        facts.append(Fact("Goal", f"{P} is {notation.labels[target]}, the variable to mend."))
    flips = [
        (variable, notation.labels[variable])
        for variable in sorted(snapshot.nonbasic)
        if None not in notation.bounds(snapshot, variable) and not is_fixed(snapshot, variable)
    ]
    position, objections = Position((table, tuple(facts)), flips), Objections(play)
    right = set(map(_move, [own, *play.allowed()]))
    pivots = [(column, row) for column in snapshot.nonbasic for row in snapshot.basic]
    for entering, leaving in pivots + [(variable, variable) for variable, _ in flips]:
        if (move := f"{entering} {leaving}") not in right:
            reason = objections.to_move(entering, leaving).reason
            position.wrong[move] = f"No: {reason}."
    for verdict in [verdict for verdict in _VERDICTS if verdict not in right]:
        position.wrong[verdict] = f"No: {objections.to_verdict(verdict)}."
    return position
