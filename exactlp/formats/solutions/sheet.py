"""A solution or basis file as it is read: its lines, and what it says in its own terms."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from exactlp.formats.models.reading import Numbers, quoted
from exactlp.model.basis import BASIC
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.limits import Limits
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.model.text import counted

_STATUS_WORDS = (
    (r"limit|stopped|interrupt|abort|undefined|unknown|intermediate|non-?optimal", "unknown"),
    (r"infeasible.or.unbounded|unbounded.or.infeasible|dual infeasible", "infeasible_or_unbounded"),
    (r"^(?:integer )?optimal|^empty", "optimal"),
    (r"infeasible|integer empty", "infeasible"),
    (r"unbounded", "unbounded"),
)
_LINES_BETWEEN_TICKS = 4096


def status_from(words: str) -> str:
    """The status that a solver's own words state."""
    words = " ".join(words.lower().split())
    return next((status for sign, status in _STATUS_WORDS if re.search(sign, words)), "unknown")


@dataclass(slots=True)
class Entry:
    """What a file says about one row or column."""

    line: int | None
    name: str | None
    number: int | None = None
    """The writer's number for it, from 0."""
    value: Rational | None = None
    dual: Rational | None = None
    status: int | None = None
    slack: Rational | None = None
    """A row's right-hand side less its activity."""
    ray: Rational | None = None
    """A column's step along a ray, or a row's Farkas multiplier."""
    cost: Rational | None = None


class Table:
    """The file's rows, or its columns."""

    def __init__(self, kind: str, known: Mapping[str, int]) -> None:
        self.kind = kind
        self.known = known
        """The model's names, which show where a name with blanks ends."""
        self.entries: list[Entry] = []
        self.lists: Literal["all", "some", "all, unless cut"] = "all"
        self.fields: set[str] = set()
        """Fields of `Entry` that are stated, as all zeros, even if no entry has them."""
        self.count: int | None = None
        """How many the solver's model had, if the file says."""
        self.count_line: int | None = None
        self.first: int | None = None
        """The number from which the writer counts when it makes up names, if that is known."""
        self._named: dict[str, Entry] = {}

    @cached_property
    def _blurred(self) -> set[str]:
        return set(map(blurred, self.known))

    def is_known(self, name: str, *, exactly: bool = False) -> bool:
        return name in self.known or (not exactly and blurred(name) in self._blurred)

    def note(self, line: int, name: str, field: str, value: Any) -> None:
        """For files that have a list for each field: add one to the entry of this name."""
        if (entry := self._named.get(name)) is None:
            self.entries.append(entry := self._named.setdefault(name, Entry(line, name)))
        if getattr(entry, field) is not None:
            raise InputError(f"{self.kind} {quoted(name)} is listed twice")
        setattr(entry, field, value)

    def fill(self, entries: list[Entry], count: int) -> None:
        """For files that number their entries and say how many there are."""
        self.count = count
        if len(entries) != count:
            raise InputError(f"the file announces {count:,} {self.kind}s, but has {len(entries):,}")
        for entry in entries:
            if entry.number is None or not 0 <= entry.number < count:
                raise InputError(f"the model has no {self.kind} with this number", line=entry.line)
        if len({entry.number for entry in entries}) < count:
            raise InputError(f"a {self.kind} is listed twice")
        self.entries = entries

    def wrong_count(self, wanted: int) -> InputError:
        count = len(self.entries) if self.count is None else self.count
        cause = f"the file has {counted(count, self.kind)}, but the model has {wanted:,}"
        return InputError(cause, line=self.count_line)

    def states(self, field: str) -> bool:
        return field in self.fields or any(getattr(e, field) is not None for e in self.entries)

    def forget(self, *fields: str) -> None:
        self.fields.difference_update(fields)
        for field in fields:
            for entry in self.entries:
                setattr(entry, field, None)


def blurred(name: str) -> str:
    """A name with an underscore for each character that some writer replaces."""
    return re.sub(r"[^A-Za-z0-9]", "_", name)


class Sheet:
    """A file being read. Iterating gives the lines that are left, trimmed and never blank."""

    def __init__(self, text: str, problem: Problem, limits: Limits, control: Control) -> None:
        self.text = text
        self.sense = problem.sense
        self.control = control
        self.columns = Table("column", problem.column_index)
        self.rows = Table("row", problem.row_index)
        self.parts: dict[str, Any] = {}
        """The keywords of the `Claim`, but for its vectors and its basis."""
        self.doubts: list[str] = []
        self.lists_departures = False
        """Whether it gives a basis by what differs from that of all rows."""
        self.names_every_side = False
        """Whether such a basis names the side that a row is at even if the row has only one."""
        self.is_vertex = True
        """False if the values are not those of the basis, which is then left aside."""
        self.lists_objective = False
        """Whether the objective may be among the rows."""
        self.slacks_are_distances = False
        """Whether a slack is from a row's lower side, or from the upper one if it has no other."""
        self.is_integer: bool | None = None
        """Whether the solver had integer columns, if the file shows it."""
        self.has_no_end = False
        """Whether it may leave out zeros, and has no count or end mark to show that it is whole."""
        self.may_negate = False
        """Whether the writer turns a maximum into a minimum with negated costs."""
        self.may_lose_constant = False
        """Whether the writer may have dropped or negated the objective's constant."""
        self.line = 1
        """The number of the line that was taken last."""
        self._numbers = Numbers(limits)
        self._lines = text.split("\n")
        self._next = 0

    def read(self, reader: Callable[[Sheet], None]) -> None:
        """Run a reader. An error that names no line gets the one that was taken last."""
        try:
            reader(self)
        except InputError as error:
            for table in (self.columns, self.rows):  # A wrong count makes nonsense of what follows.
                if table.count not in (None, len(table.known)) and "cut short" not in error.cause:
                    error = table.wrong_count(len(table.known))
            raise InputError(error.cause, line=error.line or self.line) from None

    def peek(self) -> str:
        """The next line without taking it; empty at the end."""
        while self._next < len(self._lines):
            if line := self._lines[self._next].strip():
                return line
            self._next += 1
        return ""

    def take(self, wanted: str) -> str:
        """The next line, which is to hold what `wanted` describes."""
        if not (line := self.peek()):
            raise cut_short(wanted)
        self.line = self._next = self._next + 1
        if not self.line % _LINES_BETWEEN_TICKS:
            self.control.tick()
        return line

    def __iter__(self) -> Iterator[str]:
        while self.peek():
            yield self.take("")

    def expect(self, pattern: str, wanted: str) -> re.Match[str]:
        """Take a line of this form, in any case and with any blanks between its words."""
        line = self.take(wanted)
        if not (found := re.fullmatch(pattern, " ".join(line.split()), re.IGNORECASE)):
            raise unexpected(line, wanted)
        return found

    def comes(self, pattern: str) -> bool:
        """Whether the next line starts so."""
        return bool(re.match(pattern, " ".join(self.peek().split()), re.IGNORECASE))

    def json(self) -> dict[str, Any]:
        """The whole of a file that opens as an object, with lower-case keys and numbers as text."""
        try:
            document: dict[str, Any] = json.loads(
                self.text,
                parse_float=str,
                parse_int=str,
                parse_constant=str,
                object_hook=lambda pairs: {key.lower(): value for key, value in pairs.items()},
            )
        except json.JSONDecodeError as error:
            cause = f"the JSON is damaged or cut short: {error.msg}"
            raise InputError(cause, line=error.lineno) from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply") from None
        return document

    def number(self, text: str) -> Rational:
        return self._numbers[text]

    def state(self, part: str, text: str) -> None:
        """Note the objective, the bound or the gap, unless the solver printed that it has none."""
        if not re.fullmatch(r"(?i)[+-]?(?:inf|infinity|nan|1e\+?(?:20|30|50|75|100))", text):
            self.parts[part] = self.number(text)

    def pair(self, line: str) -> tuple[str, Rational]:
        """A line of a name, which may hold blanks, and a value."""
        if len(fields := line.rsplit(None, 1)) != 2:
            raise unexpected(line, "a name and a value")
        return fields[0], self._numbers[fields[1]]

    def keep_for_status(self, *, feasible_point: bool = False) -> None:
        """Where there is no optimum, solvers print where they stopped, which claims nothing."""
        status = self.parts.get("status", "optimal")
        if status not in ("optimal", "unknown"):
            self.forget_values(keep_point=status == "unbounded" and feasible_point)

    def forget_values(self, *, keep_point: bool = False) -> None:
        for part in ("objective", "bound", "gap"):
            self.parts.pop(part, None)
        self.rows.forget("value", "slack", "dual")
        self.columns.forget("dual", *["value"] * (not keep_point))

    def keep_basis_if_whole(self) -> None:
        basics = sum(e.status == BASIC for e in (*self.rows.entries, *self.columns.entries))
        self.is_vertex = basics == len(self.rows.entries)

    def doubt_status(self) -> None:
        self.doubts.append(
            "The file states no status, so it was taken to claim an optimum. Its solver writes "
            "one also when it has stopped for another reason."
        )


def longest_digits(texts: Iterable[str]) -> int | None:
    """The significant digits to which these numbers seem to have been printed."""
    lengths = [len(re.sub(r"[eEdD].*|\D", "", text).lstrip("0")) for text in texts if "." in text]
    # Short values are as likely to be exact as rounded, unless several stop at C's default of six.
    digits = max(lengths, default=0)
    return digits if digits > 6 or lengths.count(6) > 2 else None


def cut_short(missing: str) -> InputError:
    return InputError(f"the file is cut short: {missing} is missing")


def unexpected(line: str, wanted: str) -> InputError:
    return InputError(f"expected {wanted}, not {quoted(line)}")


def whole_number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,12}", text):
        raise unexpected(text, "a whole number")
    return int(text)


def coded(codes: Mapping[str, int], text: str) -> int:
    """The status in a basis that a file's letters stand for."""
    if (status := codes.get(text.upper())) is None:
        raise unexpected(text, f"a status ({', '.join(codes)})")
    return status
