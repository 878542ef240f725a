"""One tableau in three layouts: condensed, full, and as a dictionary."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactlp.model.numbers import Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.wording import MINUS
from exactlp.tableau.decisions import Candidate, Decision
from exactlp.tableau.events import Snapshot
from exactlp.teach.content.blocks import ByLayout, Cell, Grid, Layout, Row
from exactlp.teach.content.markup import listed, number, symbol
from exactlp.teach.content.notation import Amount, Notation, between, bounds_text, unmet

MOST_ENTRIES = 3000
"""A tableau with more entries than this is cut."""

_WINDOW = (20, 12)
"""The rows and columns that are shown of a tableau that is cut."""
_USUAL = (0, None)
_SCORES = {
    "P2": "rows helped",
    "composite": "price",
    "primal": "turns at",
    "dual": "dual ratio",
    "largest-improvement": "gain",
    "steepest-edge": "steepness",
}


def tableau_size(problem: Problem) -> int:
    return (problem.row_count + 1) * (problem.column_count + 1)


def score_text(notation: Notation, candidate: Candidate) -> str:
    if candidate.score is None:
        return "∞"
    return str(Amount(candidate.score, candidate.m_score, notation.penalty))


class _Column(NamedTuple):
    """A nonbasic variable."""

    variable: int
    label: str
    bounds: tuple[Side, Side]
    at: Rational
    is_spent: bool
    """An artificial variable that has left, which only the full layout goes on showing."""
    score: str

    @property
    def change(self) -> str:
        """How far it is from where it rests."""
        if not self.at:
            return self.label
        return f"({self.label} {MINUS if self.at > 0 else '+'} {number(abs(self.at))})"


class _Line(NamedTuple):
    """A basic variable or an objective: `label = value + sum of rate * change`."""

    label: str
    value: Amount
    rates: tuple[Amount, ...]
    variable: int | None = None
    bounds: tuple[Side, Side] = _USUAL
    mark: str = ""
    ratio: str = ""
    roles: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table(ByLayout):
    """The numbers that are shown of a tableau, with a decision marked in them."""

    columns: tuple[_Column, ...]
    basics: tuple[_Line, ...]
    objectives: tuple[_Line, ...]
    entering: int | None
    scored_by: str
    cut_note: str

    @classmethod
    def of(cls, notation: Notation, snapshot: Snapshot, decision: Decision | None = None) -> Table:
        """Of a big tableau, only the part that matters most is kept."""
        return _Reader(notation, snapshot, decision or Decision("optimality", "dantzig")).table()

    def in_layout(self, layout: Layout) -> Grid:
        if layout == "full":
            return self._full()
        return self._dictionary() if layout == "dictionary" else self._condensed()

    @property
    def _live(self) -> list[tuple[int, _Column]]:
        return [(k, column) for k, column in enumerate(self.columns) if not column.is_spent]

    @property
    def _has_ratios(self) -> bool:
        return any(line.ratio for line in self.basics)

    @property
    def _has_marks(self) -> bool:
        return any(line.mark for line in self.basics)

    def _cell(self, line: _Line | None, column: _Column, text: str, sign: str = "") -> Cell:
        roles = line.roles if line else ()
        if column.variable == self.entering:
            roles += ("entering", "pivot") if "leaving" in roles else ("entering",)
        move = None if line is None or line.variable is None else (column.variable, line.variable)
        return Cell(text, roles, sign, move)

    def _row(
        self, line: _Line | str, before: Sequence[str], cells: Iterable[Cell], after: Sequence[str]
    ) -> Row:
        """A row under a line's label, or under some words. The last of `after` is its ratio."""
        if isinstance(line, str):
            line = _Line(line, Amount(0), ())
        lead = [*[line.mark] * self._has_marks, line.label, *before]
        tail = after if self._has_ratios else after[:-1]
        return (
            *[Cell(text, line.roles) for text in lead],
            *cells,
            *[Cell(text, line.roles) for text in tail],
        )

    def _grid(self, parts: Sequence[Iterable[Row]], lead: int, tail: int, *notes: str) -> Grid:
        head, above, body, foot = map(tuple, parts)
        labels, ratios = 1 + self._has_marks, self._has_ratios
        note = " ".join(filter(None, (self.cut_note, *notes)))
        return Grid(head, above, body, foot, labels, labels + lead, tail + ratios, ratios, note)

    def _condensed(self) -> Grid:
        live, has_bounds = self._live, any(line.bounds != _USUAL for line in self.basics)

        def words(label: str, value: str, texts: Iterable[str], bounds: str = "") -> Row:
            cells = [self._cell(None, column, text) for (_, column), text in zip(live, texts)]
            ratio = "ratio" * (label == "basis")
            return self._row(label, [*[bounds] * has_bounds, value], cells, [ratio])

        def numbers(line: _Line) -> Row:
            sign = 1 if line.variable is None else -1
            bounds = "" if line.variable is None else _bounds_word(*line.bounds)
            cells = [self._cell(line, c, str(line.rates[k].times(sign))) for k, c in live]
            return self._row(line, [*[bounds] * has_bounds, str(line.value)], cells, [line.ratio])

        head = [words("basis", "value", [c.label for _, c in live], "bounds")]
        if any(c.bounds != _USUAL for _, c in live):
            head.append(words("", "bounds", [_bounds_word(*c.bounds) for _, c in live]))
        if any(c.at for _, c in live):
            head.append(words("", "at", [number(c.at) for _, c in live]))
        foot = list(map(numbers, self.objectives))
        if self.scored_by:
            foot.append(words(self.scored_by, "", [c.score for _, c in live]))
        return self._grid((head, (), map(numbers, self.basics), foot), 1 + has_bounds, 0)

    def _full(self) -> Grid:
        has_room = len(self.basics) * (len(self.basics) + len(self.columns)) <= 2 * MOST_ENTRIES
        places: dict[int, tuple[int, _Column] | _Line] = {
            column.variable: (k, column) for k, column in enumerate(self.columns)
        }
        places |= {x.variable: x for x in self.basics if has_room and x.variable is not None}
        order = [*self.objectives, *[places[variable] for variable in sorted(places)]]

        def numbers(line: _Line) -> Row:
            cells = [
                Cell(number(int(place is line)), line.roles)
                if isinstance(place, _Line)
                else self._cell(line, place[1], str(line.rates[place[0]].times(-1)))
                for place in order
            ]
            return self._row(line, [], cells, [str(line.value), line.ratio])

        def words(is_head: bool) -> list[Cell]:
            return [
                Cell(place.label * is_head)
                if isinstance(place, _Line)
                else self._cell(None, place[1], place[1].change if is_head else place[1].score)
                for place in order
            ]

        head = [self._row("basis", [], words(True), ["value", "ratio"])]
        foot = [self._row(self.scored_by, [], words(False), ["", ""])] if self.scored_by else []
        parts = (head, map(numbers, self.objectives), map(numbers, self.basics), foot)
        units = "" if has_room else "The unit columns of the basic variables are left out."
        return self._grid(parts, 0, 1, units, self._bounds_note())

    def _dictionary(self) -> Grid:
        live = self._live

        def term(line: _Line, rate: Amount, column: _Column) -> Cell:
            if rate.multiple and rate.constant:
                return self._cell(line, column, f"({rate}) {column.change}", "+")
            if not (factor := rate.multiple or rate.constant):
                return self._cell(line, column, "")
            size = "" if abs(rate.constant) == 1 else f"{rate.times(1 if factor > 0 else -1)} "
            return self._cell(line, column, size + column.change, "+" if factor > 0 else MINUS)

        def equation(line: _Line) -> Row:
            cells = [term(line, line.rates[k], column) for k, column in live]
            ratio = line.ratio and f"ratio {line.ratio}"
            return self._row(line, [], [Cell(str(line.value), line.roles, "="), *cells], [ratio])

        foot = list(map(equation, self.objectives))
        if self.scored_by:
            scores = [self._cell(None, column, column.score) for _, column in live]
            foot.append(self._row(self.scored_by, [], [Cell(), *scores], [""]))
        return self._grid(((), (), map(equation, self.basics), foot), 0, 0, self._bounds_note())

    def _bounds_note(self) -> str:
        items: list[_Column | _Line] = [*[column for _, column in self._live], *self.basics]
        unusual = []
        for item in items:
            lower, upper = item.bounds
            if lower == upper:
                state = "free" if lower is None else f"fixed at {number(lower)}"
                unusual.append(f"{item.label} is {state}")
            elif item.bounds != _USUAL:
                unusual.append(between(lower, item.label, upper))
        return f"Bounds: {listed(unusual)}." if unusual else ""


def _bounds_word(lower: Side, upper: Side) -> str:
    return "fixed" if lower is not None and lower == upper else bounds_text(lower, upper)


class _Reader:
    """Takes from a snapshot what is to be shown."""

    def __init__(self, notation: Notation, snapshot: Snapshot, decision: Decision) -> None:
        self.notation, self.snapshot, self.decision = notation, snapshot, decision
        test, nonbasic = decision.ratio_test, snapshot.nonbasic
        self.entering = None if decision.entering is None else decision.entering.variable
        self.leaving = None if test.chosen is None else test.chosen.variable
        self.candidates = {candidate.variable: candidate for candidate in decision.candidates}
        self.ratios = (
            {} if decision.policy == "dual" else {x.variable: x.ratio for x in test.limits}
        )
        self.unmet = set(unmet(snapshot))
        self.rows = list(range(len(snapshot.basic)))
        # In order, so that a basis that comes back looks as it did before.
        ordered = sorted(range(len(nonbasic)), key=nonbasic.__getitem__)
        self.columns = [j for j in ordered if notation.is_shown(snapshot, nonbasic[j])]
        self.note = ""
        width = snapshot.problem.column_count - len(snapshot.artificials)
        if (len(self.rows) + 1) * (width + 1) > MOST_ENTRIES:
            self._cut()
        elif notation.first_phase(snapshot) or (notation.method == "big-m" and snapshot.auxiliary):
            self.columns = [j for j in ordered if nonbasic[j] not in notation.replaced]
        self.value_shifts = dict(decision.shifts.values) if decision.shifts else {}

    def _cut(self) -> None:
        decision, snapshot, rows, columns = self.decision, self.snapshot, self.rows, self.columns
        wanted = [self.leaving, decision.target, *decision.ratio_test.ties, *self.ratios]
        self.rows = _window(rows, snapshot.basic, wanted + sorted(self.unmet), _WINDOW[0])
        wanted = [self.entering, *self.candidates]
        self.columns = _window(columns, snapshot.nonbasic, wanted, _WINDOW[1])
        self.note = (
            f"Showing {len(self.rows):,} of {len(rows):,} rows "
            f"and {len(self.columns):,} of {len(columns):,} columns."
        )

    def table(self) -> Table:
        label = _SCORES.get(self.decision.policy or "") or _SCORES.get(self.decision.rule, "")
        return Table(
            tuple(map(self._column, self.columns)),
            tuple(map(self._basic, self.rows)),
            tuple(self._objectives()),
            self.entering,
            label if self.candidates else "",
            self.note,
        )

    def _column(self, place: int) -> _Column:
        notation, snapshot, variable = self.notation, self.snapshot, self.snapshot.nonbasic[place]
        return _Column(
            variable,
            notation.labels[variable],
            notation.bounds(snapshot, variable),
            notation.value(snapshot, variable),
            variable in snapshot.artificials,
            score_text(notation, self.candidates[variable]) if variable in self.candidates else "",
        )

    def _basic(self, row: int) -> _Line:
        notation, snapshot = self.notation, self.snapshot
        variable, ties = snapshot.basic[row], self.decision.ratio_test.ties
        flags = {
            "leaving": variable == self.leaving,
            "tie": len(ties) > 1 and variable in ties,
            "violated": variable in self.unmet,
            "target": variable == self.decision.target,
        }
        mark = ""
        if notation.has_partition and snapshot.violated:
            mark = ("C⁻" if flags["violated"] else "C⁺") + f" {symbol('p')}" * flags["target"]
        shift = notation.signs[variable] * self.value_shifts.get(variable, 0)
        ratio = number(self.ratios[variable]) if variable in self.ratios else ""
        return _Line(
            notation.labels[variable],
            Amount(notation.value(snapshot, variable), shift, notation.parameter),
            tuple([Amount(-notation.entry(snapshot, row, column)) for column in self.columns]),
            variable,
            notation.bounds(snapshot, variable),
            mark,
            ratio + " tie" * flags["tie"],
            tuple([role for role in flags if flags[role]]),
        )

    def _objectives(self) -> Iterator[_Line]:
        notation, snapshot, shifts = self.notation, self.snapshot, self.decision.shifts
        shown = [(j, snapshot.nonbasic[j]) for j in self.columns]
        if notation.first_phase(snapshot):
            artificials = snapshot.artificials
            rows = [i for i, variable in enumerate(snapshot.basic) if variable in artificials]
            rates = [
                Amount((v in artificials) - sum([notation.entry(snapshot, i, j) for i in rows]))
                for j, v in shown
            ]
            total = sum([snapshot.values[variable] for variable in artificials])
            yield _Line(notation.auxiliary, Amount(total), tuple(rates))
        elif notation.method == "dual-simplex" and snapshot.auxiliary is not None:
            value, costs = snapshot.auxiliary
            rates = [Amount(notation.signs[v] * costs[j]) for j, v in shown]
            yield _Line(notation.auxiliary, Amount(value), tuple(rates))
        rates = [notation.reduced_cost(snapshot, j) for j in self.columns]
        if shifts is not None:
            gains, sense = dict(shifts.gains), 1 if snapshot.problem.sense == "max" else -1
            rates = [
                Amount(cost[0], notation.signs[v] * sense * gains.get(v, 0), notation.parameter)
                for cost, (_, v) in zip(rates, shown)
            ]
        yield _Line(notation.objective, notation.worth(snapshot), tuple(rates))


def _window(
    places: list[int], variables: Sequence[int], wanted: Sequence[int | None], most: int
) -> list[int]:
    """At most so many places, in order, with those of the wanted variables taken first."""
    rank = {variable: k for k, variable in reversed(list(enumerate(wanted)))}
    kept = set(sorted(places, key=lambda place: rank.get(variables[place], len(wanted)))[:most])
    return [place for place in places if place in kept]
