"""The lines of an MPS file, checked and gathered by section."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, TypeAlias

from exactlp.formats.models.readers.mps_layout import fixed_fields, three_columns, wide_fields
from exactlp.formats.models.readers.mps_sections import MpsSections
from exactlp.formats.models.reading import DECIMAL_SIGNS, HUGE, Switches, not_linear, quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side

_Records: TypeAlias = Iterable[tuple[int, list[str]]]
"""The number and fields of each line."""
_SPLITS: dict[str, Callable[[str], list[str]]] = {
    "free": str.split,
    "fixed": fixed_fields,
    "wide": wide_fields,
}
_LOWER, _UPPER, _BOTH = (True, False), (False, True), (True, True)
_VALUED_BOUNDS = {"UP": _UPPER, "LO": _LOWER, "FX": _BOTH, "LI": _LOWER, "UI": _UPPER}
_BARE_BOUNDS = {"FR": _BOTH, "MI": _LOWER, "PL": _UPPER, "BV": _BOTH}
"""The types of bound, and which sides each sets."""


class MpsRecords(MpsSections):
    """Fields are parted by blanks if the layout is free, by position if it is fixed, and by two
    blanks or more if it is wide.
    """

    def __init__(
        self, text: str, switches: Switches, layout: Literal["free", "fixed", "wide"]
    ) -> None:
        super().__init__(text, switches, fixed=layout == "fixed")
        self.split: Callable[[str], list[str]] = _SPLITS[layout]
        self.kinds: dict[str, str] = {}
        self.terms: dict[str, dict[int, Rational]] = {}
        self.free_rows: dict[str, int] = {}
        self.column = ""
        self.in_marker = False
        self.marked: dict[int, int] = {}
        self.has_zeros = False
        self.values: dict[str, dict[str, Rational]] = {"RHS": {}, "RANGES": {}}
        self.value_lines: dict[str, int] = {}
        self.first_sets: dict[str, str] = {}
        self.last_set = ""
        self.read_set: str | None = None
        """`last_set`, if that is the one which counts."""

    def _enter(self, section: str, rest: str) -> None:
        if self.section == "COLUMNS":
            self.has_zeros = self.numbers.saw_zero
        elif section == "COLUMNS":
            self.numbers.saw_zero = any(not value for value in self.numbers.values())
        self.last_set, self.read_set = "", None
        super()._enter(section, rest)

    def _data(self, block: str, first: int) -> int:
        """Ordinary lines are taken in bulk, and each other line on its own with every check."""
        if self.split is str.split and (count := self._take_table(block, first)):
            return count
        lines = block.split("\n")
        split = str.split if self.split is str.split else self._fields_if_any
        records = enumerate(map(split, lines), first)
        handle: Callable[[list[str]], None] | None = None
        places: Iterable[int] = range(first, first + len(lines))
        if self.section == "ROWS":
            places, handle = self._ordinary_rows(records), self._row
        elif self.section == "COLUMNS":
            places, handle = self._ordinary_entries(records), self._entries
        elif self.section == "BOUNDS":
            places, handle = self._ordinary_bounds(records), self._bound
        elif self.section in self.values:
            places, handle = self._ordinary_values(records), self._values
        for self.place in places:
            line = lines[self.place - first]
            if (text := line.strip())[:2] in ("", "*", "* "):
                continue
            if handle is None:
                self._setting(text)
            elif self.fixed and self.section == "COLUMNS" and line[:14].isspace():
                handle([self.column, *self.split(line)] if self.column else self.split(line))
            else:
                handle(self.split(line))
        return len(lines)

    def _fields_if_any(self, line: str) -> list[str]:
        try:
            return self.split(line)
        except InputError:
            return []

    def _take_table(self, block: str, first: int) -> int:
        """Take a block that has one entry on each line, and return their count; or else 0."""
        if self.section not in ("COLUMNS", "RHS") or not (table := three_columns(block)):
            return 0
        take = self._take_entries if self.section == "COLUMNS" else self._take_values
        places = range(first, first + len(table[0]))
        return len(places) if take(places, *table) else 0

    def _take_entries(
        self, places: Sequence[int], names: list[str], rows: list[str], texts: list[str]
    ) -> bool:
        """Take all these entries, or none if one needs a closer look. So does the next."""
        try:
            targets, values = list(map(self.terms.__getitem__, rows)), self.numbers.many(texts)
        except (KeyError, InputError):
            return False
        if "*" in names:
            return False
        columns, column, j = self.columns, None, 0
        for place, name, terms, value in zip(places, names, targets, values):
            if name != column:
                if name in columns or self.in_marker:
                    self.place = place
                    j = self._start_column(name)
                else:
                    j = columns[name] = len(columns)
                column = self.column = name
            if j in terms:
                self.place = place
                row = next(row for row in rows if self.terms[row] is terms)
                raise _two_entries(name, row)
            terms[j] = value
        return True

    def _take_values(
        self, places: Sequence[int], sets: Sequence[str], rows: Sequence[str], texts: Sequence[str]
    ) -> bool:
        values, name, distinct = self.values[self.section], sets[0], set(rows)
        if (
            set(sets) != {self.first_sets.get(self.section, name)} - {"*"}
            or len(distinct) < len(rows)
            or not self.terms.keys() >= distinct
            or not (values.keys().isdisjoint(rows) and distinct.isdisjoint(self.free_rows))
        ):
            return False
        try:
            sides = self.numbers.many(texts)
        except InputError:
            return False
        if max(sides) >= HUGE or min(sides) <= -HUGE:
            return False
        self._in_first_set(name)
        values.update(zip(rows, sides))
        self.value_lines.update(zip(rows, places))
        return True

    def _ordinary_rows(self, records: _Records) -> Iterator[int]:
        """Take the lines that need no message, and yield the others. So do the next three."""
        kinds, terms = self.kinds, self.terms
        for place, fields in records:
            if len(fields) == 2:
                kind, name = fields
                if kind in {"L", "G", "E"} and name not in kinds:
                    kinds[name], terms[name] = kind, {}
                    continue
            yield place

    def _ordinary_entries(self, records: _Records) -> Iterator[int]:
        columns, terms, numbers = self.columns, self.terms, self.numbers
        column, j = self.column, columns.get(self.column, -1)
        for place, fields in records:
            try:
                if len(fields) == 5:
                    name, row, text, other_row, other_text = fields
                    other, other_value = terms[other_row], numbers[other_text]
                else:
                    name, row, text = fields
                    other = None
                entries, value = terms[row], numbers[text]
                if name != column:
                    if name in columns or name == "*":
                        raise KeyError(name)
                    column = self.column = name
                    j = columns[name] = len(columns)
                    if self.in_marker:
                        self.marked[j] = place
                if j not in entries:
                    if other is None:
                        entries[j] = value
                        continue
                    if j not in other and other is not entries:
                        entries[j], other[j] = value, other_value
                        continue
            except (KeyError, ValueError):
                pass
            yield place
            column, j = self.column, columns.get(self.column, -1)

    def _ordinary_values(self, records: _Records) -> Iterator[int]:
        lines = list(records)
        if all(len(fields) in (3, 5) for _, fields in lines):
            firsts = [(place, *fields[:3]) for place, fields in lines]
            seconds = [(place, fields[0], *fields[3:]) for place, fields in lines if fields[3:]]
            if self._take_values(*zip(*firsts, *seconds)):
                return
        yield from (place for place, _ in lines)

    def _ordinary_bounds(self, records: _Records) -> Iterator[int]:
        columns, places, numbers = self.columns, self.bound_places, self.numbers
        lower, upper = self.lower, self.upper
        for place, fields in records:
            try:
                if len(fields) == 4:
                    kind, group, name, text = fields
                    if text.strip(DECIMAL_SIGNS):
                        raise ValueError(text)
                    value, (has_lower, has_upper) = numbers[text], _VALUED_BOUNDS[kind]
                else:
                    kind, group, name = fields
                    value, (has_lower, has_upper) = None, _BARE_BOUNDS[kind]
                j = columns[name]
            except (KeyError, ValueError):
                yield place
                continue
            if (
                group != self.read_set
                or kind in {"LI", "UI", "BV"}
                or (has_lower and j in lower)
                or (has_upper and j in upper)
            ):
                yield place
                continue
            places[j] = place
            if has_lower:
                lower[j] = value
            if has_upper:
                upper[j] = value

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2 and (len(fields) < 2 or fields[2][0] not in "$*"):
            if len(fields) == 6 and fields[0].upper() == "N":
                raise not_linear("this row is one of several ranked objectives")
            raise InputError("a line of ROWS has a type (N, L, G or E) and then a name")
        kind, name = fields[0].upper(), fields[1]
        if kind == "N":
            self.free_rows[name] = self.place
        elif kind not in ("L", "G", "E"):
            raise InputError(f"a row's type is N, L, G or E, not {quoted(fields[0])}")
        if name in self.kinds:
            raise InputError(f"two rows are named {quoted(name)}")
        self.kinds[name] = kind
        self.terms[name] = {}

    def _entries(self, fields: list[str]) -> None:
        """Any line of COLUMNS, with every check."""
        words = [field.upper().strip("'\"‘’") for field in fields[-2:]]
        if words[:1] == ["MARKER"] and fields[-2] not in self.terms and len(fields) <= 4:
            if words[1:] in (["SOSORG"], ["SOSEND"]):
                raise not_linear(f"the marker {words[1]} makes a special ordered set")
            if words[1:] not in (["INTORG"], ["INTEND"]):
                raise not_linear(f"the marker {quoted(fields[-1])} is not INTORG or INTEND")
            self.in_marker = words[1] == "INTORG"
            return
        fields = self._uncommented(fields, 3)
        if len(fields) not in (3, 5):
            raise InputError("a line of COLUMNS has a column, then one or two rows with values")
        j = self._start_column(fields[0])
        for row, text in zip(fields[1::2], fields[2::2]):
            if j in self.terms[self._known_row(row)]:
                raise _two_entries(fields[0], row)
            self.terms[row][j] = self.numbers[text]

    def _start_column(self, name: str) -> int:
        if name != self.column and name in self.columns:
            self.warn("split columns", f"column {quoted(name)} resumes; its parts are merged")
        self.column = name
        j = self.columns.setdefault(name, len(self.columns))
        if self.in_marker:
            self.marked.setdefault(j, self.place)
        return j

    def _uncommented(self, fields: list[str], *places: int) -> list[str]:
        """Without a `$` or `*` comment that starts where a row's name might."""
        for k in (*places, *(place + 2 for place in places)):
            if len(fields) > k and fields[k][0] in "$*" and fields[k] not in self.terms:
                return fields[:k]
        return fields

    def _known_row(self, name: str) -> str:
        if name not in self.terms:
            raise InputError(f"there is no row {quoted(name)} in ROWS")
        return name

    def _in_first_set(self, name: str) -> bool:
        """Whether a line counts. One that names no set continues the line before."""
        previous, name = self.last_set, name or self.last_set
        self.last_set = name
        first = self.first_sets.setdefault(self.section, name)
        if name not in (first, previous):
            self.warn(
                "further sets",
                f"the {self.section} set {quoted(name)} is ignored: only the first set is read",
            )
        self.read_set = name if name == first else None
        return name == first

    def _values(self, fields: list[str]) -> None:
        """A line of RHS or RANGES."""
        if len(fields) > 2:
            fields = self._uncommented(fields, 2, 3)
        if not 2 <= len(fields) <= 5:
            raise InputError(f"a line of {self.section} has a set, then one or two rows and values")
        named = len(fields) % 2
        counts = self._in_first_set(fields[0] if named else "")
        values = self.values[self.section]
        for k in range(named, len(fields), 2):
            row, text = self._known_row(fields[k]), fields[k + 1]
            is_constant = row in self.free_rows and self.section == "RHS" and text[-1].isdigit()
            value = self.numbers[text] if is_constant else self.side(text)
            if not counts:
                continue
            if row in values:
                raise InputError(f"row {quoted(row)} has two entries in {self.section}")
            if row in self.free_rows and self.section == "RANGES":
                self.warn("ranges on N rows", f"the range on the N row {quoted(row)} is ignored")
                continue
            values[row] = value
            self.value_lines[row] = self.place

    def _bound(self, fields: list[str]) -> None:
        kind = fields[0].upper() if fields else ""
        if len(fields) == 4 and kind in _VALUED_BOUNDS:
            _, group, name, text = fields
        else:
            group, name, text = self._unusual_bound(kind, fields[1:])
        value = self.side(text) if text else None
        if not self._in_first_set(group):
            return
        if name not in self.columns and self.origin.name != "OR-Tools":
            self.warn("unknown columns", f"{quoted(name)} is not in COLUMNS, so it is a new column")
        j = self.columns.setdefault(name, len(self.columns))
        self.bound_places[j] = self.place
        if kind == "BV":
            if (self.lower.get(j, ZERO), self.upper.get(j, ONE)) != (ZERO, ONE):
                self.warn_of_binary(name)
            self.make_binary(j)
            return
        if kind in ("LI", "UI"):
            self.integers.add(j)
        if kind == "LI":
            self.marked.pop(j, None)
        has_lower, has_upper = _VALUED_BOUNDS.get(kind) or _BARE_BOUNDS[kind]
        if has_lower:
            self._set_bound(self.lower, name, self.lower_side(value))
        if has_upper:
            self._set_bound(self.upper, name, self.upper_side(value))

    def _set_bound(self, bounds: dict[int, Side], name: str, value: Side) -> None:
        if bounds.setdefault(j := self.columns[name], value) != value:
            self.warn("repeated bounds", f"a bound of {quoted(name)} is set again; the last counts")
        bounds[j] = value

    def _unusual_bound(self, kind: str, fields: list[str]) -> tuple[str, str, str]:
        """The set, the column and the value, where the set or the value may be absent."""
        if kind in ("SC", "SI"):
            raise not_linear(f"the bound type {kind} makes a column semi-continuous")
        if kind not in _VALUED_BOUNDS and kind not in _BARE_BOUNDS:
            raise InputError(f"{quoted(kind)} is not a type of bound")
        for k, field in enumerate(fields):
            if k and field[0] in "$*" and field not in self.columns:
                fields = fields[:k]
                break
        if kind in _VALUED_BOUNDS:
            if len(fields) == 3:
                return fields[0], fields[1], fields[2]
            if len(fields) == 2 and (fields[0] in self.columns or fields[1] not in self.columns):
                return "", fields[0], fields[1]
            raise InputError(f"a bound of type {kind} has a set, a column and a value")
        if not 1 <= len(fields) <= 3:
            raise InputError(f"a bound of type {kind} has a set and a column")
        if len(fields) == 1 or (fields[1] not in self.columns and fields[0] in self.columns):
            fields = ["", *fields]
        for ignored in fields[2:]:
            if not re.fullmatch(r"(?i)[+-]?(?:[0-9.]+(?:[ed][+-]?[0-9]+)?|inf(inity)?)", ignored):
                raise InputError(f"{quoted(ignored)} is not a number")
        return fields[0], fields[1], ""


def _two_entries(column: str, row: str) -> InputError:
    return InputError(f"column {quoted(column)} has two entries in row {quoted(row)}")
