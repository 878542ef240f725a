"""A problem recast in the forms that other solvers read, with notes on how to undo that.

`restoring.py` undoes it for a model, and `written.py` for what a solver says about that model.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from exactlp.formats.models.notes import Notes, UniqueNames
from exactlp.formats.models.reading import HUGE, ORDINARY_EXPONENT
from exactlp.model.numbers import ONE, ZERO, Rational, Side, decimal_text, fraction_text
from exactlp.model.problem import Problem


@dataclass
class WrittenColumn:
    name: str
    cost: Rational
    lower: Side
    upper: Side
    origin: int | None = None
    """The variable of the problem that it stands for: a column, or a free row's activity."""
    integer: bool = False


@dataclass
class WrittenRow:
    name: str
    terms: Mapping[int, Rational]
    lower: Side
    upper: Side
    origin: int | None = None
    """The row of the problem that it is, or is one side of."""


class Portable:
    """Starts with legal names and with no crossed bounds, which some readers refuse."""

    def __init__(self, problem: Problem, is_legal: Callable[[str], object], longest: int) -> None:
        self.source = problem
        self.notes = Notes()
        self._is_legal = is_legal
        self._longest = longest
        self._unique = UniqueNames(problem.column_names + problem.row_names)
        names = [self._legal("column", name) for name in problem.column_names]
        parts = zip(names, problem.costs, problem.column_lower, problem.column_upper)
        self.columns = [
            WrittenColumn(*part, j, j in problem.integers) for j, part in enumerate(parts)
        ]
        names = [self._legal("row", name) for name in problem.row_names]
        parts = zip(names, problem.row_terms, problem.row_lower, problem.row_upper)
        self.rows = [WrittenRow(*part, i) for i, part in enumerate(parts)]
        for j, column in enumerate(self.columns):
            if is_crossed(column):
                row = WrittenRow(self.fresh(f"{column.name}_up"), {j: ONE}, None, column.upper)
                self.rows.append(row)
                self.notes.add("bound", row.name)
                column.upper = None

    def fresh(self, wanted: str) -> str:
        """A name that no row or column has."""
        return self._unique.make(wanted, self._longest)

    def allows(self, name: str) -> bool:
        """Whether the name can be written as it is."""
        return len(name) <= self._longest and bool(self._is_legal(name))

    def _legal(self, kind: str, name: str) -> str:
        if self.allows(name):
            return name
        stem = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")
        substitute = self.fresh(f"{'x' if kind == 'column' else 'r'}_{stem}")
        self.notes.add(kind, substitute, name)
        return substitute

    def split_rows(self, wanted: Callable[[WrittenRow], bool]) -> None:
        """Give each side of these rows a row of its own."""
        rows = []
        for row in self.rows:
            rows.append(row)
            if wanted(row):
                rows.append(replace(row, name=self.fresh(f"{row.name}_up"), lower=None))
                self.notes.add("range", row.name, rows[-1].name)
                row.upper = None
        self.rows = rows

    def add_constant_column(self, constant: Rational) -> None:
        """Carry the objective's constant as the cost of a column that is fixed at 1."""
        self.columns.append(WrittenColumn(self.fresh("constant"), constant, ONE, ONE))
        self.notes.add("constant", self.columns[-1].name)

    def add_slacks(self) -> None:
        """Turn each free row into an equation with a free column of its own."""
        for row in self.rows:
            if is_free(row):
                assert row.origin is not None
                name, origin = (
                    self.fresh(f"{row.name}_value"),
                    self.source.column_count + row.origin,
                )
                row.terms = {**row.terms, len(self.columns): -ONE}
                row.lower = row.upper = ZERO
                self.columns.append(WrittenColumn(name, ZERO, None, None, origin))
                self.notes.add("slack", row.name, name)

    def add_filler_row(self) -> None:
        """Add the row 0 >= 0."""
        self.rows.append(WrittenRow(self.fresh("filler"), {}, ZERO, None))
        self.notes.add("filler", self.rows[-1].name)


def is_crossed(item: WrittenColumn | WrittenRow) -> bool:
    return item.lower is not None and item.upper is not None and bool(item.lower > item.upper)


def is_free(row: WrittenRow) -> bool:
    return row.lower is None and row.upper is None


def is_ranged(row: WrittenRow) -> bool:
    """Whether it has two different sides."""
    return row.lower is not None and row.upper is not None and bool(row.lower != row.upper)


class NumberTexts(dict[Rational, str]):
    """Exact texts by value: decimals where they end, or else p/q."""

    def __missing__(self, value: Rational) -> str:
        text = decimal_text(value) or fraction_text(value)
        if len(text) > 12 and "/" not in text:
            text = min(text, _scientific(text) or text, key=len)
        self[value] = text
        return text

    def side(self, value: Rational) -> str:
        """A huge side is written out, since with an exponent it would mean infinity."""
        if abs(value) < HUGE:
            return self[value]
        return decimal_text(value) or fraction_text(value)


def _scientific(text: str) -> str | None:
    whole, _, part = text.lstrip("-").partition(".")
    digits = (whole + part).lstrip("0")
    exponent = len(digits) - len(part) - 1
    if abs(exponent) > ORDINARY_EXPONENT:
        return None
    mantissa = f"{digits[0]}.{digits[1:]}".rstrip("0").rstrip(".")
    return f"{'-' if text[0] == '-' else ''}{mantissa}e{exponent}"
