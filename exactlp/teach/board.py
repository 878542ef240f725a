"""Pivoting by hand, by name, with every refusal explained."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.basis import BASIC
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.result import Result
from exactlp.tableau.chretienne import Chretienne
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.decisions import Candidate, Decision, Limit, RatioTest
from exactlp.tableau.options import DEFAULT_OPTIONS, METHODS, Options, require_choice
from exactlp.tableau.stored import Tableau
from exactlp.teach.content.commentary import is_fixed
from exactlp.teach.content.document import compose
from exactlp.teach.content.markup import Section, listed, name, number, plain
from exactlp.teach.content.notation import unmet
from exactlp.teach.content.statements import proof_section
from exactlp.teach.examples import Example
from exactlp.teach.play import Play, Turn
from exactlp.teach.render import terminal
from exactlp.teach.tracing import Trace, require_room, subject


class Move(NamedTuple):
    """A move that the method allows."""

    entering: str
    leaving: str | None
    """The same as `entering` for a bound flip, and None if nothing blocks."""
    slope: Fraction
    """The gain per unit that `entering` moves."""
    ratio: Fraction | None
    """How far it moves: 0 in a degenerate pivot."""


class _Shown:
    """Prints as text, and displays in Jupyter."""

    def _sections(self) -> list[Section]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return terminal.sections(self._sections())

    def _repr_html_(self) -> str:
        from exactlp.teach.render import jupyter

        return jupyter.fragment(self._sections())


@dataclass(frozen=True, repr=False)
class Hint(_Shown):
    """What the method would do. It prints as the reasons."""

    entering: str | None
    leaving: str | None
    _section: Section = field(compare=False)

    def _sections(self) -> list[Section]:
        return [self._section]


class Board(_Shown):
    """A tableau to pivot by hand, under the rules of a method. It starts at the slack basis."""

    def __init__(
        self,
        problem: Problem | Example | str,
        method: str = "chretienne",
        options: Options | None = None,
    ) -> None:
        problem, self._example = subject(problem)
        require_choice("the method", method, METHODS)
        if options is not None and not isinstance(options, Options):
            raise InputError(f"options must be an Options, not {type(options).__name__}")
        if options is not None and options.dual == "auto":
            raise InputError("by hand, dual must be 'always' or 'never'")
        require_room(problem, cut=True)
        self._play = Play(problem, method, options or DEFAULT_OPTIONS)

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
        """The objective's value here."""
        return to_fraction(self._play.teller.snapshot.objective)

    def candidates(self) -> list[Move]:
        """The moves that the method allows: each column that helps, with each tie for its row."""
        names, moves = self._play.teller.notation.names, []
        for decision in self._play.allowed():
            entering, limit = decision.entering, decision.ratio_test.chosen
            assert entering is not None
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
            return Hint(None, None, teller.scenes[-1].section)
        entering, leaving = (
            None if part is None else teller.notation.names[part.variable]
            for part in (decision.entering, decision.ratio_test.chosen)
        )
        return Hint(entering, leaving, teller.scene(decision).section)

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
            raise InputError(plain(self._objection(column, row)))
        self._force(column, row)
        return self

    def aim(self, target: str) -> Board:
        """Choose p, the variable of C⁻ to mend next."""
        self._require_unfinished()
        self._require_partition("has a p to choose")
        variable, teller = self._variable(target, basic=True), self._play.teller
        if variable not in teller.snapshot.violated:
            others = listed(teller.notation.of(teller.snapshot.violated)) or "nothing"
            raise InputError(plain(f"{name(target)} is not in C⁻, which holds {others}"))
        self._play.aim(variable)
        return self

    def undo(self) -> Board:
        """Take back the last move."""
        if not self._play.turns:
            raise InputError("there is no move to undo")
        self._play = self._replayed(self._play.turns[:-1])
        return self

    def trace(self) -> Trace:
        """The moves so far, to print or to save as LaTeX or a page."""
        play = self._play
        document = compose(
            play.teller, play.name, play.options, self._example, self.result, play.cycled
        )
        return Trace(document, play.teller.loop, play.cycled)

    def _sections(self) -> list[Section]:
        teller = self._play.teller
        if self.result is not None:
            return [teller.scenes[-1].section, proof_section(self.result)]
        made = sum([scene.step is not None for scene in teller.scenes])
        return [teller.pause(f"After {counted(made, 'step')}" if made else "The start").section]

    def _replayed(self, turns: list[Turn]) -> Play:
        play = Play(self._play.problem, self._play.name, self._play.options)
        for turn in turns:
            play.take(turn)
        return play

    def _require_unfinished(self) -> None:
        if self.result is not None:
            raise InputError(f"no move is left: the problem is proven {self.result.status}")

    def _require_partition(self, purpose: str) -> None:
        if not isinstance(self._play.method, Chretienne):
            raise InputError(f"only Chrétienne's method or the composite one {purpose}")

    def _variable(self, given: str, basic: bool) -> int:
        """A variable by name. A row's name will do for its slack; if that is also a column's
        name, the one that is basic, or not, as wanted is meant."""
        teller = self._play.teller
        names, problem = teller.notation.names, teller.snapshot.problem
        found = [variable for variable, text in enumerate(names) if text == given]
        if isinstance(given, str) and given in problem.row_index:
            found.append(problem.column_count + problem.row_index[given])
        if not found:
            known = plain(listed(teller.notation.labels))
            raise InputError(f"there is no variable {given!r}; the variables are {known}")
        return min(found, key=lambda v: (teller.snapshot.statuses[v] == BASIC) != basic)

    def _tried(self, entering: int, leaving: int) -> Tableau:
        """A copy of the tableau after this pivot. Raises `InputError` if the algebra forbids it."""
        tableau = self._play.method.dictionary
        assert isinstance(tableau, Tableau)
        tableau = tableau.copy()
        tableau.pivot(entering, leaving)
        return tableau

    def _force(self, entering: int, leaving: int) -> None:
        self._require_partition("can go on from a forced pivot")
        tableau = self._tried(entering, leaving)
        change = tableau.values[entering] - self._play.teller.snapshot.values[entering]
        limit = Limit(leaving, tableau.statuses[leaving], ONE, abs(change))
        candidate = Candidate(entering, -1 if change < 0 else 1, ZERO, None)
        decision = Decision(
            "optimality", "dantzig", None, None, (), candidate, RatioTest(chosen=limit)
        )
        self._play.take(Turn(decision, "force"))

    def _objection(self, entering: int, leaving: int | None) -> str:
        """Why this is not among the allowed moves."""
        play, notation, snapshot = (
            self._play,
            self._play.teller.notation,
            self._play.teller.snapshot,
        )
        label = notation.labels[entering]
        if snapshot.statuses[entering] == BASIC:
            return f"{label} cannot enter: it is basic already"
        if is_fixed(snapshot, entering):
            return f"{label} cannot enter: its sides are equal, so it cannot move"
        allowed = {d.entering.variable: d for d in play.allowed() if d.entering is not None}
        if entering in allowed and leaving is not None:
            return self._row_objection(allowed[entering], entering, leaving)
        choices = listed(notation.of(allowed), " or ")
        if any(candidate.variable == entering for candidate in play.decision.candidates):
            return f"{label} would leave the shifted problem not optimal; take {choices}"
        aim, target = play.teller.commentary(play.decision).aim, play.decision.target
        column, detail = snapshot.nonbasic.index(entering), ""
        if target is not None:
            entry = notation.entry(snapshot, snapshot.basic.index(target), column)
            detail = f": its entry in the row of {notation.labels[target]} is {number(entry)}"
        elif play.decision.phase != "feasibility":
            cost = notation.signs[entering] * snapshot.reduced_costs[column]
            detail = f": its marginal cost is {number(cost)}"
        return f"{label} cannot {aim}{detail}" + f"; take {choices}" * bool(choices)

    def _row_objection(self, decision: Decision, entering: int, leaving: int) -> str:
        notation, snapshot = self._play.teller.notation, self._play.teller.snapshot
        enters, leaves = notation.of((entering, leaving))
        after, test = self._tried(entering, leaving), decision.ratio_test
        winners = listed(notation.of(test.ties), " or ")
        ratios = {limit.variable: limit.ratio for limit in test.limits}
        if decision.policy == "dual":
            return f"{leaves} cannot leave: in this dual pivot {winners} must"
        if leaving in ratios and test.chosen is not None:
            why = (
                f"its ratio is {number(ratios[leaving])}, but the "
                f"{'largest' if test.largest else 'least'} is {number(test.chosen.ratio)}"
            )
        elif leaving in unmet(snapshot) and decision.phase == "feasibility" and not test.largest:
            why = (
                "it is in C⁻, and only C⁺ may block" if decision.target is not None else "it rises"
            )
        else:
            why = f"{enters} moves it away from its side"
        spoiled = [
            f"{notation.labels[v]} to {number(notation.shown(v, after.values[v]))}"
            for v in after.violated
            if v not in snapshot.violated
        ]
        harm = f"; that pivot would take {listed(spoiled)}, out of bounds" * bool(spoiled)
        advice = f"take {winners}" if winners else f"nothing blocks {enters}"
        return f"{leaves} cannot leave: {why}{harm}; {advice}"
