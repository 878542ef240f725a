"""Pivoting by hand, by name, with every refusal explained."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.basis import BASIC
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, to_fraction
from exactlp.model.text import counted
from exactlp.result import Result
from exactlp.tableau.chretienne import Chretienne
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.decisions import Candidate, Decision, Limit, RatioTest
from exactlp.tableau.options import Options
from exactlp.teach.content.blocks import Layout, Section
from exactlp.teach.content.document import compose
from exactlp.teach.content.markup import listed, name, plain
from exactlp.teach.content.statements import proof_section
from exactlp.teach.lesson import Lesson, Start, Subject, variables_named
from exactlp.teach.objections import Objections
from exactlp.teach.play import Play, Turn
from exactlp.teach.render import terminal
from exactlp.teach.tracing import Trace


class Move(NamedTuple):
    """A move that the method allows."""

    entering: str
    leaving: str | None
    """The same as `entering` for a bound flip, and None if nothing blocks."""
    slope: Fraction
    """The gain per unit that `entering` moves. Under Big-M it leaves out the multiple of M."""
    ratio: Fraction | None
    """How far it moves: 0 in a degenerate primal pivot."""


class _Shown:
    """Prints as text, and displays in Jupyter."""

    _layout: Layout

    def _sections(self) -> list[Section]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return terminal.sections(self._sections(), self._layout)

    def _repr_html_(self) -> str:
        from exactlp.teach.render import jupyter

        return jupyter.fragment(self._sections(), self._layout)


@dataclass(frozen=True, repr=False)
class Hint(_Shown):
    """What the method would do. It prints as the reasons."""

    entering: str | None
    leaving: str | None
    _section: Section = field(compare=False)
    _layout: Layout = field(compare=False)

    def _sections(self) -> list[Section]:
        return [self._section]


class Board(_Shown):
    """A tableau to pivot by hand, under the rules of a method, from the slack basis or `start`."""

    def __init__(
        self,
        problem: Subject,
        method: str = "chretienne",
        options: Options | None = None,
        *,
        layout: Layout = "condensed",
        slacks: str | None = None,
        start: Start | None = None,
    ) -> None:
        lesson = Lesson.of(problem, method, options, layout, slacks, start)
        if lesson.options.dual == "auto":
            raise InputError("by hand, dual must be 'always' or 'never'")
        self._play, self._layout = Play(lesson), layout

    @property
    def result(self) -> Result | None:
        """The checked answer, once there is one."""
        return self._play.result

    @property
    def basis(self) -> dict[str, Fraction]:
        """The basic variables and their values."""
        notation, snapshot = self._play.teller.notation, self._play.teller.snapshot
        return {notation.names[v]: to_fraction(notation.value(snapshot, v)) for v in snapshot.basic}

    @property
    def objective(self) -> Fraction:
        """The objective's value here. Under Big-M it leaves out the multiple of M."""
        return to_fraction(self._play.teller.snapshot.objective)

    def candidates(self) -> list[Move]:
        """The moves that the method allows: each column that helps, with each tie for its row."""
        names, moves = self._play.teller.notation.names, []
        for decision in self._play.allowed():
            entering, limit = decision.entering, decision.ratio_test.chosen
            if entering is None:
                continue
            leaving, ratio = (
                (names[limit.variable], to_fraction(limit.ratio)) if limit else (None, None)
            )
            moves.append(
                Move(names[entering.variable], leaving, to_fraction(entering.slope), ratio)
            )
        return moves

    def hint(self) -> Hint:
        """What the method would do here, and why. Nothing changes."""
        teller, decision = self._play.teller, self._play.decision
        if self.result is not None:
            return Hint(None, None, teller.scenes[-1].section, self._layout)
        entering, leaving = (
            None if part is None else teller.notation.names[part.variable]
            for part in (decision.entering, decision.ratio_test.chosen)
        )
        return Hint(entering, leaving, teller.scene(decision).section, self._layout)

    def step(self) -> Board:
        """Make the method's own move. In a cycle, with anti-cycling off, raise `CycleFound`."""
        self._require_unfinished()
        if self._play.cycled:
            raise CycleFound(self._play.teller.loop)
        self._play.take(Turn(self._play.decision, "method"))
        return self

    def pivot(self, entering: str, leaving: str | None = None, *, force: bool = False) -> Board:
        """Make a move, or raise `InputError` with the reason why the method forbids it.

        Without `leaving`, the ratio test decides. With `force`, any non-zero entry will do.
        """
        if not force or leaving is None:
            self._require_unfinished()
        column = self._variable(entering, basic=False)
        row = None if leaving is None else self._variable(leaving, basic=True)
        for decision in self._play.allowed():
            limit = decision.ratio_test.chosen
            chosen = decision.entering is not None and decision.entering.variable == column
            if chosen and row in (None, limit and limit.variable):
                self._play.take(Turn(decision, "hand"))
                return self
        if not force or row is None:
            objection = Objections(self._play).to_move(column, row)
            raise InputError(plain("; ".join(filter(None, objection))))
        self._force(column, row)
        return self

    def aim(self, target: str) -> Board:
        """Choose p, the variable of C⁻ to mend next; in a dual simplex pivot, the one to leave."""
        self._require_unfinished()
        play, teller = self._play, self._play.teller
        if not (is_dual := play.decision.phase == "dual"):
            self._require_partition("has a p to choose")
        variable = self._variable(target, basic=True)
        if variable not in teller.snapshot.violated:
            others = listed(teller.notation.of(teller.snapshot.violated)) or "nothing"
            words = "is not out of bounds, unlike" if is_dual else "is not in C⁻, which holds"
            raise InputError(plain(f"{name(target)} {words} {others}"))
        play.aim(variable)
        if is_dual and play.decision.is_final:
            play.take(Turn(play.decision, "hand"))
        return self

    def undo(self) -> Board:
        """Take back the last move."""
        if not self._play.turns:
            raise InputError("there is no move to undo")
        self._play = Play(self._play.lesson, self._play.turns[:-1])
        return self

    def trace(self) -> Trace:
        """The moves so far, to print or to save as LaTeX or a page."""
        play, lesson = self._play, self._play.lesson
        document = compose(
            play.teller,
            lesson.method,
            lesson.options,
            lesson.presentation,
            self.result,
            play.cycled,
        )
        return Trace(lesson.given, document, play.teller.loop, play.cycled)

    def _sections(self) -> list[Section]:
        teller = self._play.teller
        if self.result is not None:
            return [teller.scenes[-1].section, proof_section(self.result, teller.problem)]
        made = sum([scene.step is not None for scene in teller.scenes])
        return [teller.pause(f"After {counted(made, 'step')}" if made else "The start").section]

    def _require_unfinished(self) -> None:
        if self.result is not None:
            raise InputError(f"no move is left: the problem is proven {self.result.status}")

    def _require_partition(self, purpose: str) -> None:
        if not isinstance(self._play.method, Chretienne):
            raise InputError(f"only Chrétienne's method or the composite one {purpose}")

    def _variable(self, given: str, basic: bool) -> int:
        """If a row and a column share the name, the one that is basic, or not, as wanted."""
        teller = self._play.teller
        found = variables_named(given, teller.snapshot.problem, teller.notation.names)
        return min(found, key=lambda v: (teller.snapshot.statuses[v] == BASIC) != basic)

    def _force(self, entering: int, leaving: int) -> None:
        self._require_partition("can go on from a forced pivot")
        tableau = self._play.tried(entering, leaving)
        change = tableau.values[entering] - self._play.teller.snapshot.values[entering]
        limit = Limit(leaving, tableau.statuses[leaving], ONE, abs(change))
        candidate = Candidate(entering, -1 if change < 0 else 1, ZERO, None)
        decision = Decision(
            "optimality", "dantzig", None, None, (), candidate, RatioTest(chosen=limit)
        )
        self._play.take(Turn(decision, "force"))
