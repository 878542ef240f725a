"""The lines of an MPS file, checked and gathered by section."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Literal, TypeAlias

from exactlp.formats.models.readers.mps_layout import (
    OTHER_SECTIONS,
    SECTIONS,
    fixed_fields,
    pieces,
    wide_fields,
)
from exactlp.formats.models.reading import Reader, Switches, not_linear, quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Sense

_Lines: TypeAlias = Iterator[tuple[int, str]]
"""Lines with their numbers."""
_SENSES: dict[str, Sense] = {
    **dict.fromkeys(["MIN", "MINIMIZE", "MINIMISE"], "min"),
    **dict.fromkeys(["MAX", "MAXIMIZE", "MAXIMISE"], "max"),
}
_SPLITS: dict[str, Callable[[str], list[str]]] = {
    "free": str.split,
    "fixed": fixed_fields,
    "wide": wide_fields,
}
_VALUED_BOUNDS = frozenset(["UP", "LO", "FX", "LI", "UI"])
_BARE_BOUNDS = frozenset(["FR", "MI", "PL", "BV"])
_REMARK = re.compile(r"(?:\s\s|\s\().*|(?:^|\s)FREE$")
"""What may follow the model's name: a description, or Clp's mark of the free format."""
_SENSE_COMMENT = re.compile(r"\*\s*SENSE:\s*MAX", re.IGNORECASE)


class MpsRecords(Reader):
    """`place` is a line number.

    Fields are parted by blanks if the layout is free, by position if it is fixed, and by two
    blanks or more if it is wide.
    """

    def __init__(
        self, text: str, switches: Switches, layout: Literal["free", "fixed", "wide"]
    ) -> None:
        super().__init__(text, switches)
        self.fixed = layout == "fixed"
        self.split: Callable[[str], list[str]] = _SPLITS[layout]
        self.section = ""
        self.seen: set[str] = set()
        self.name = ""
        self.sense: Sense | None = None
        self.sense_comment = 0
        self.objective: str | None = None
        self.objective_line = 0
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

    def line(self) -> int:
        return self.place

    def gather(self) -> None:
        """Take in the whole text."""
        for line, head, blocks in pieces(self.text):
            self.tick()
            self.place = line
            if head.startswith("*"):
                self._comment(head)
            elif head and not self._header(head[:72] if self.fixed else head):
                blocks, line = chain([[head]], blocks), line - 1
            for lines in blocks:
                self._data(enumerate(lines, line + 1))
                line += len(lines)
                self.tick()
        self.finished = True
        if "ENDATA" not in self.seen:
            self.place = self.text.rstrip().count("\n") + 1
            raise InputError("the file ends without ENDATA, so it may have been cut short")

    def _comment(self, text: str) -> None:
        if _SENSE_COMMENT.match(text):
            self.sense_comment = self.place
        self.notes.collect(text[1:], self.place)

    def _header(self, text: str) -> bool:
        """Enter the section that this unindented line names. False if it is data after all."""
        words = text.split(None, 3)
        word = words[0].upper()
        if word in OTHER_SECTIONS:
            raise not_linear(f"the section {word} holds {OTHER_SECTIONS[word]}")
        if "ENDATA" in self.seen:
            if word in SECTIONS:
                raise InputError(f"a {word} section follows ENDATA; a file holds one model")
            return False
        if word not in SECTIONS and word != "ENDATA":
            if self.section == "OBJSENSE" and word in _SENSES:
                return False
            if self.section == "OBJNAME" and self.objective is None:
                return False
            if len(words) > 1 and "ROWS" in self.seen:
                return False
            raise InputError(f"{quoted(text.strip())} is not a section of a linear program in MPS")
        if len(words) > 2 and "COLUMNS" in self.seen:
            return False
        self._enter("OBJSENSE" if word == "OBJSENS" else word, text[len(word) :].strip())
        return True

    def _enter(self, section: str, rest: str) -> None:
        if section in self.seen and section not in ("RHS", "RANGES", "BOUNDS"):
            raise InputError(f"this is a second {section} section")
        if section in ("COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA") and "ROWS" not in self.seen:
            raise InputError(f"{section} comes before any ROWS section")
        if self.section == "OBJSENSE" and self.sense is None:
            raise InputError("OBJSENSE is not followed by MAX or MIN")
        if self.section == "COLUMNS":
            self.has_zeros = self.numbers.saw_zero
        elif section == "COLUMNS":
            self.numbers.saw_zero = any(not value for value in self.numbers.values())
        self.section, self.last_set = section, ""
        self.seen.add(section)
        if section == "NAME":
            self.name = _REMARK.sub("", rest)
        elif rest and section in ("OBJSENSE", "OBJNAME"):
            self._setting(rest)
        elif rest and rest[0] not in "$*" and not rest.isidentifier():
            raise InputError(f"{quoted(rest)} follows {section}, which should stand alone")

    def _data(self, lines: _Lines) -> None:
        """A block of indented lines. The long sections first take their ordinary lines in bulk."""
        handle: Callable[[list[str]], None] | None = None
        if self.section == "ROWS":
            lines, handle = self._ordinary_rows(lines), self._row
        elif self.section == "COLUMNS":
            lines, handle = self._ordinary_entries(lines), self._entries
        elif self.section == "BOUNDS":
            lines, handle = self._ordinary_bounds(lines), self._bound
        elif self.section in self.values:
            handle = self._values
        for self.place, line in lines:
            if (text := line.strip())[:2] in ("", "*", "* "):
                continue
            if handle is None:
                self._setting(text)
            elif self.fixed and self.section == "COLUMNS" and line[:14].isspace():
                handle([self.column, *self.split(line)] if self.column else self.split(line))
            else:
                handle(self.split(line))

    def _setting(self, text: str) -> None:
        """A line that is in none of the sections that hold the numbers."""
        if self.section == "OBJSENSE" and self.sense is None:
            if text.upper() not in _SENSES:
                raise InputError(f"the sense must be MAX or MIN, not {quoted(text)}")
            self.sense = _SENSES[text.upper()]
        elif self.section == "OBJNAME" and self.objective is None:
            self.objective, self.objective_line = text, self.place
        elif self.section == "ENDATA":
            self.warn("text after ENDATA", f"{quoted(text)} follows ENDATA and is ignored")
        else:
            raise InputError(f"{quoted(text)} is in no section; headers start in column 1")

    def _ordinary_rows(self, lines: _Lines) -> _Lines:
        """Take the lines that need no message, and yield the others. So do the next two."""
        split, kinds, terms = self.split, self.kinds, self.terms
        for place, line in lines:
            try:
                kind, name = split(line)
                if kind in {"L", "G", "E"} and name not in kinds:
                    kinds[name], terms[name] = kind, {}
                    continue
            except ValueError:
                pass
            yield place, line

    def _ordinary_entries(self, lines: _Lines) -> _Lines:
        split, columns, terms, numbers = self.split, self.columns, self.terms, self.numbers
        column, j = self.column, columns.get(self.column, -1)
        for place, line in lines:
            try:
                fields = split(line)
                if len(fields) == 5:
                    name, row, text, other_row, other_text = fields
                    other, other_value = terms[other_row], numbers[other_text]
                else:
                    name, row, text = fields
                    other = None
                entries, value = terms[row], numbers[text]
                if name != column:
                    if name in columns or self.in_marker or name == "*":
                        raise KeyError(name)
                    column = self.column = name
                    j = columns[name] = len(columns)
                if j not in entries:
                    if other is None:
                        entries[j] = value
                        continue
                    if j not in other and other is not entries:
                        entries[j], other[j] = value, other_value
                        continue
            except (KeyError, ValueError):
                pass
            yield place, line
            column, j = self.column, columns.get(self.column, -1)

    def _ordinary_bounds(self, lines: _Lines) -> _Lines:
        split, columns, places = self.split, self.columns, self.bound_places
        stated = {"UP": self.upper, "LO": self.lower}
        for place, line in lines:
            try:
                kind, group, name, text = split(line)
                sides, j = stated[kind], columns[name]
                is_plain = len(text) < 20 and text.replace(".", "").isdigit()
                if (
                    is_plain
                    and group == self.last_set == self.first_sets["BOUNDS"]
                    and j not in sides
                ):
                    sides[j], places[j] = self.numbers[text], place
                    continue
            except (KeyError, ValueError):
                pass
            yield place, line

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
        name = fields[0]
        if name != self.column and name in self.columns:
            self.warn("split columns", f"column {quoted(name)} resumes; its parts are merged")
        self.column = name
        j = self.columns.setdefault(name, len(self.columns))
        if self.in_marker:
            self.integers.add(j)
            self.marked.setdefault(j, self.place)
        for row, text in zip(fields[1::2], fields[2::2]):
            if j in self.terms[self._known_row(row)]:
                raise InputError(f"column {quoted(name)} has two entries in row {quoted(row)}")
            self.terms[row][j] = self.numbers[text]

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
        if kind not in ("UP", "UI", "PL"):
            self._set_bound(self.lower, name, self.lower_side(value))
        if kind not in ("LO", "LI", "MI"):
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
