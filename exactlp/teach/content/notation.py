"""The textbook's view of a tableau: slacks in place of row activities, and the paper's signs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from exactlp.model.basis import AT_UPPER
from exactlp.model.numbers import ZERO, Rational, Side
from exactlp.tableau.decisions import Decision
from exactlp.tableau.dictionary import distinct_names
from exactlp.tableau.events import Snapshot
from exactlp.teach.content import markup
from exactlp.teach.content.markup import Cell, Grid, Row, number

_LONGEST_LABEL = 48
_WINDOW = (20, 12)
"""The rows and columns that are shown of a tableau that is cut."""
_SCORES = {
    "P2": "rows helped",
    "composite": "price",
    "primal": "turns at",
    "dual": "dual ratio",
    "largest-improvement": "gain",
    "steepest-edge": "steepness",
}


class Notation:
    """The names and signs under which one run's variables are shown.

    A row is shown by its slack: the distance to its upper side, or failing that from its lower.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        problem = snapshot.problem
        self.names = distinct_names(
            [*problem.column_names, *[f"s({name})" for name in problem.row_names]]
        )
        labels = distinct_names([markup.shortened(name, _LONGEST_LABEL) for name in self.names])
        self.labels = list(map(markup.name, labels))
        self.signs = [1] * problem.column_count
        self._origins = [ZERO] * problem.column_count
        for lower, upper in zip(problem.row_lower, problem.row_upper):
            self.signs.append(1 if upper is None else -1)
            self._origins.append((lower or ZERO) if upper is None else upper)
        self.objective = unused_symbol(self.names, "z", "Z")
        self.infeasibility = unused_symbol(self.names, "w", "W")
        self.parameter = unused_symbol(self.names, "t", "T")

    def of(self, variables: Iterable[int]) -> list[str]:
        return [self.labels[variable] for variable in variables]

    def shown(self, variable: int, value: Rational) -> Rational:
        """A variable's value or side as the tableau shows it."""
        return self.signs[variable] * (value - self._origins[variable])

    def value(self, snapshot: Snapshot, variable: int) -> Rational:
        return self.shown(variable, snapshot.values[variable])

    def side(self, snapshot: Snapshot, variable: int, status: int) -> Side:
        side = (snapshot.upper if status == AT_UPPER else snapshot.lower)[variable]
        return None if side is None else self.shown(variable, side)

    def sides(self, snapshot: Snapshot, variable: int) -> tuple[Side, Side]:
        pair = (snapshot.lower[variable], snapshot.upper[variable])[:: self.signs[variable]]
        lower, upper = (None if side is None else self.shown(variable, side) for side in pair)
        return lower, upper

    def entry(self, snapshot: Snapshot, row: int, column: int) -> Rational:
        """The coefficient in `basic + sum of entry * nonbasic = value`, by its place."""
        signs = self.signs[snapshot.basic[row]] * self.signs[snapshot.nonbasic[column]]
        return -signs * snapshot.rates[row][column]


def unused_symbol(names: Collection[str], *letters: str) -> str:
    """The first letter that names no variable; failing that, the last with primes."""
    free = [letter for letter in letters if letter not in names]
    return markup.symbol(free[0] if free else distinct_names([*names, letters[-1]])[-1])


def unmet(snapshot: Snapshot) -> tuple[int, ...]:
    """What keeps the point infeasible: C⁻, or the artificial variables that stand in for it."""
    return snapshot.violated + tuple([v for v in snapshot.artificials if snapshot.values[v]])


def first_phase(snapshot: Snapshot) -> list[int]:
    """The artificial variables whose sum is still being minimised."""
    return [variable for variable in snapshot.artificials if snapshot.upper[variable] is None]


def sides_text(lower: Side, upper: Side) -> str:
    if lower is None:
        return "free" if upper is None else f"≤ {number(upper)}"
    if upper is None:
        return f"≥ {number(lower)}"
    return f"= {number(lower)}" if lower == upper else f"{number(lower)} to {number(upper)}"


def tableau_grid(
    notation: Notation, snapshot: Snapshot, decision: Decision | None = None, cut: bool = False
) -> Grid:
    """A tableau with a decision marked in it. `cut` keeps only the part that matters most."""
    return _Layout(notation, snapshot, decision or Decision("optimality", "dantzig"), cut).grid()


class _Layout:
    def __init__(
        self, notation: Notation, snapshot: Snapshot, decision: Decision, cut: bool
    ) -> None:
        self.notation, self.snapshot, self.decision = notation, snapshot, decision
        test = decision.ratio_test
        self.entering = None if decision.entering is None else decision.entering.variable
        self.leaving = None if test.chosen is None else test.chosen.variable
        self.candidates = {candidate.variable: candidate for candidate in decision.candidates}
        self.ratios = {limit.variable: limit.ratio for limit in test.limits}
        if decision.policy == "dual" or self.ratios.keys() == {self.entering}:
            self.ratios = {}
        self.unmet = set(unmet(snapshot))
        self.rows = list(range(len(snapshot.basic)))
        # An artificial variable that has left the basis never comes back.
        self.columns = [j for j, v in enumerate(snapshot.nonbasic) if v not in snapshot.artificials]
        # In order, so that a basis that comes back looks as it did before.
        self.columns.sort(key=snapshot.nonbasic.__getitem__)
        self.size = (len(self.rows), len(self.columns))
        if cut:
            wanted = [self.leaving, decision.target, *test.ties, *self.ratios, *sorted(self.unmet)]
            self.rows = _window(self.rows, snapshot.basic, wanted, _WINDOW[0])
            wanted = [self.entering, *self.candidates]
            self.columns = _window(self.columns, snapshot.nonbasic, wanted, _WINDOW[1])
        self.nonbasic = [snapshot.nonbasic[j] for j in self.columns]
        self.has_sides = any(self._is_unusual(snapshot.basic[i]) for i in self.rows)
        self.value_shifts = dict(decision.shifts.values) if decision.shifts else {}

    def _is_unusual(self, variable: int) -> bool:
        return self.notation.sides(self.snapshot, variable) != (0, None)

    def grid(self) -> Grid:
        shown = (len(self.rows), len(self.columns))
        note = "Showing {:,} of {:,} rows and {:,} of {:,} columns."
        return Grid(
            head=tuple(self._head()),
            body=tuple(map(self._body_row, self.rows)),
            foot=tuple(self._foot()),
            lead=3 + self.has_sides,
            tail=int(bool(self.ratios)),
            note="" if shown == self.size else note.format(*sum(zip(shown, self.size), ())),
        )

    def _line(
        self, labels: Sequence[str], entries: Iterable[str], ratio: str = "", *roles: str
    ) -> Row:
        """A row from its set, name, sides and value, its entries and its ratio."""
        lead = [Cell(text, roles) for k, text in enumerate(labels) if k != 2 or self.has_sides]
        cells = []
        for variable, text in zip(self.nonbasic, entries):
            own = ("entering",) if variable == self.entering else ()
            cells.append(
                Cell(text, roles + own + (("pivot",) if own and "leaving" in roles else ()))
            )
        return (*lead, *cells, *([Cell(ratio, roles)] if self.ratios else []))

    def _head(self) -> Iterable[Row]:
        notation, snapshot = self.notation, self.snapshot
        yield self._line(("", "basis", "sides", "value"), notation.of(self.nonbasic), "ratio")
        if any(map(self._is_unusual, self.nonbasic)):
            sides = [sides_text(*notation.sides(snapshot, v)) for v in self.nonbasic]
            yield self._line(("", "", "", "sides"), sides)
            values = [notation.value(snapshot, variable) for variable in self.nonbasic]
            if any(values):
                yield self._line(("", "", "", "at"), map(number, values))

    def _body_row(self, row: int) -> Row:
        notation, snapshot = self.notation, self.snapshot
        variable, ties = snapshot.basic[row], self.decision.ratio_test.ties
        flags = {
            "leaving": variable == self.leaving,
            "tie": len(ties) > 1 and variable in ties,
            "violated": variable in self.unmet,
            "target": variable == self.decision.target,
        }
        mark = "" if snapshot.artificials else "C⁻" if flags["violated"] else "C⁺"
        if flags["target"] and self.decision.phase == "feasibility":
            mark += f" {markup.symbol('p')}"
        shift = notation.signs[variable] * self.value_shifts.get(variable, 0)
        labels = (
            mark,
            notation.labels[variable],
            sides_text(*notation.sides(snapshot, variable)),
            self._shifted(notation.value(snapshot, variable), shift),
        )
        entries = [number(notation.entry(snapshot, row, column)) for column in self.columns]
        ratio = number(self.ratios[variable]) if variable in self.ratios else ""
        ratio += " tie" if flags["tie"] else ""
        return self._line(labels, entries, ratio, *[role for role in flags if flags[role]])

    def _shifted(self, value: Rational, shift: Rational) -> str:
        return markup.linear([(self.notation.parameter, shift)], value)

    def _foot(self) -> Iterable[Row]:
        notation, snapshot, decision = self.notation, self.snapshot, self.decision
        if artificials := set(first_phase(snapshot)):
            rows = [i for i, variable in enumerate(snapshot.basic) if variable in artificials]
            total = sum([snapshot.values[variable] for variable in artificials])
            costs = [-sum([notation.entry(snapshot, i, j) for i in rows]) for j in self.columns]
            yield self._line(("", notation.infeasibility, "", number(total)), map(number, costs))
        shifts = dict(decision.shifts.gains) if decision.shifts else {}
        sense = 1 if snapshot.problem.sense == "max" else -1
        entries = [
            self._shifted(
                notation.signs[variable] * snapshot.reduced_costs[column],
                notation.signs[variable] * sense * shifts.get(variable, 0),
            )
            for column, variable in zip(self.columns, self.nonbasic)
        ]
        yield self._line(("", notation.objective, "", number(snapshot.objective)), entries)
        label = _SCORES.get(decision.policy or "") or _SCORES.get(decision.rule)
        if label and self.candidates:
            scores = {v: score_text(candidate.score) for v, candidate in self.candidates.items()}
            yield self._line(("", label, "", ""), [scores.get(v, "") for v in self.nonbasic])


def score_text(score: Rational | None) -> str:
    return "∞" if score is None else number(score)


def _window(
    places: list[int], variables: Sequence[int], wanted: Sequence[int | None], most: int
) -> list[int]:
    """At most so many places, in order, with those of the wanted variables taken first."""
    rank = {variable: k for k, variable in reversed(list(enumerate(wanted)))}
    kept = set(sorted(places, key=lambda place: rank.get(variables[place], len(wanted)))[:most])
    return [place for place in places if place in kept]
