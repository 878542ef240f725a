"""What the readers of equations share: constraints as they are met, and the problem they make."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from exactlp.formats.models.notes import UniqueNames
from exactlp.formats.models.readers.lp_syntax import rest_of_line
from exactlp.formats.models.reading import Reader, Switches, quoted, without_zeros
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem, Sense

Linear: TypeAlias = tuple[dict[int, Rational], Rational]
"""Coefficients by column number, and a constant."""
Relation: TypeAlias = tuple[str, Rational]
"""`<`, `>` or `=`, and a result of `Reader.side`."""


class AlgebraicReader(Reader):
    """`text` has a line end put before it, and `place` is an offset in it."""

    row_prefix = "c"
    """A row with no name gets this and its position."""

    def __init__(self, text: str, switches: Switches) -> None:
        super().__init__("\n" + text, switches)
        self.name = ""
        self.sense: Sense | None = None
        self.costs: dict[int, Rational] = {}
        self.offset = ZERO
        self.objective_read = False
        self.labels: list[tuple[str | None, int]] = []
        self.terms: list[dict[int, Rational]] = []
        self.row_lower: list[Side] = []
        self.row_upper: list[Side] = []
        self.binaries: dict[int, int] = {}
        self._counted = (0, 0)

    def line(self) -> int:
        start, lines = self._counted if self._counted[0] <= self.place else (0, 0)
        self._counted = (self.place + 1, lines + self.text.count("\n", start, self.place + 1))
        return max(1, self._counted[1])

    def rewrite(self, text: str) -> None:
        """Go on with another text that has the same lines."""
        self.text, self._counted = text, (0, 0)

    def rest(self) -> str:
        """The rest of the line at `place`, for a message."""
        return rest_of_line(self.text, self.place)

    def interval(self, relations: Sequence[Relation]) -> tuple[Side, Side]:
        """The lower and upper side that one or two relations give."""
        if len(relations) == 2 and {relations[0][0], relations[1][0]} != {"<", ">"}:
            raise InputError(f"the two relations in {self.rest()} must both be <= or both be >=")
        lower = upper = None
        for direction, value in relations:
            if direction != "<":
                lower = self.lower_side(value)
            if direction != ">":
                upper = self.upper_side(value)
        return lower, upper

    def add_row(self, label: str | None, body: Linear, relations: Sequence[Relation]) -> None:
        """Add the constraint at `place`, with its constant moved to the right-hand side."""
        terms, constant = body
        lower, upper = self.interval(relations)
        self.row_lower.append(lower - constant if constant and lower is not None else lower)
        self.row_upper.append(upper - constant if constant and upper is not None else upper)
        self.labels.append((label, self.place))
        self.terms.append(terms)

    def difference(self, left: Linear, right: Linear) -> Linear:
        """The body of a constraint that has columns on both sides."""
        terms = left[0] | {j: left[0].get(j, ZERO) - value for j, value in right[0].items()}
        self.numbers.saw_zero = True
        return terms, left[1] - right[1]

    def tighten(self, j: int, relation: Relation) -> None:
        """Add a bound to those that are stated for this column."""
        lower, upper = self.interval([relation])
        self.bound_places[j] = self.place
        if relation[0] != "<":
            stated = [side for side in (lower, self.lower.get(j)) if side is not None]
            self.lower[j] = max(stated, default=None)
        if relation[0] != ">":
            stated = [side for side in (upper, self.upper.get(j)) if side is not None]
            self.upper[j] = min(stated, default=None)

    def _row_names(self) -> tuple[str, ...]:
        unique = UniqueNames(label for label, _ in self.labels if label)
        names: dict[str, None] = {}
        for number, (label, place) in enumerate(self.labels, 1):
            name = label or unique.make(f"{self.row_prefix}{number}")
            if name in names:
                self.place, name = place, unique.make(name)
                self.warn("repeated names", f"this row's name is taken, so it is {quoted(name)}")
            names[name] = None
        return tuple(names)

    def problem(self) -> Problem:
        """All that has been read."""
        names = tuple(self.columns)
        for j, place in self.binaries.items():
            self.place = place
            if (self.lower.get(j, ZERO), self.upper.get(j, ONE)) != (ZERO, ONE):
                self.warn_of_binary(names[j])
            self.make_binary(j)
        column_lower, column_upper = self.column_sides()
        return Problem(
            name=self.name,
            sense=self.switches.sense or self.sense or "min",
            offset=self.offset,
            column_names=names,
            costs=tuple([self.costs.get(j, ZERO) for j in range(len(names))]),
            column_lower=column_lower,
            column_upper=column_upper,
            row_names=self._row_names(),
            row_terms=without_zeros(self.terms) if self.numbers.saw_zero else tuple(self.terms),
            row_lower=tuple(self.row_lower),
            row_upper=tuple(self.row_upper),
            integers=self.kept_integers(),
        )
