"""What the readers of solution and basis files share: lines, names, and the claim being filled."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from exactlp.formats.models.reading import Numbers, quoted
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.limits import Limits
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem

_LINE = re.compile(r"\S[^\n]*")
_MADE_UP = re.compile(r"(?i)(?:HiGHS_|NoName)?(?:r|c|row|cons)[._]?[0-9]+(?:_[0-9]+)?")
"""The names that solvers, and we, give to rows that have none."""
_STATUS_WORDS = (
    (r"limit|stopped|interrupt|abort|undefined|unknown|intermediate|non-?optimal", "unknown"),
    (r"infeasible.or.unbounded|unbounded.or.infeasible|dual infeasible", "infeasible_or_unbounded"),
    (r"^(?:integer )?optimal|^empty", "optimal"),
    (r"infeasible|integer empty", "infeasible"),
    (r"unbounded", "unbounded"),
)


def status_from(words: str) -> str:
    """The status that a solver's own words state."""
    words = " ".join(words.lower().split())
    return next((status for sign, status in _STATUS_WORDS if re.search(sign, words)), "unknown")


def cut_short(missing: str) -> InputError:
    return InputError(f"the file is cut short: {missing} is missing")


class Entry(NamedTuple):
    """A line of a table: whom it is about, and whichever of three things it says."""

    line: int
    name: str | None
    value: Rational | None = None
    dual: Rational | None = None
    status: int | None = None
    number: int | None = None
    """The writer's number for the row or column, from 0."""


class Names:
    """Finds the model's rows, or its columns, under the names that solvers print for them."""

    def __init__(self, kind: str, names: Sequence[str]) -> None:
        self.kind = kind
        self.names = names
        self._index = {name: k for k, name in enumerate(names)}

    @cached_property
    def _respelled(self) -> dict[str, int | None]:
        """Blanks in a name are dropped or become underscores. None marks a clash."""
        found: dict[str, int | None] = {}
        for k, name in enumerate(self.names):
            for spelling in {joint.join(name.split()) for joint in ("", " ")} | {
                name.replace(" ", "_")
            }:
                found[spelling] = None if spelling in found else k
        return found

    def find(self, name: str) -> int | None:
        if (k := self._index.get(name)) is None:
            k = self._respelled.get(" ".join(name.split()))
        if k is None and (counted := re.fullmatch("C([1-9][0-9]{0,9})", name)):
            place = int(counted[1]) - 1
            if place < len(self.names) and self._is_unnamed(place):
                return place
        return k

    def _is_unnamed(self, k: int) -> bool:
        return self.kind == "row" and self.names[k] == f"c{k + 1}"

    def place(self, name: str) -> int:
        if (k := self.find(name)) is None:
            raise InputError(f"the model has no {self.kind} named {quoted(name)}")
        return k

    def places(self, entries: Sequence[Entry]) -> list[int]:
        """By name where there is one, since writers reorder; else by the writer's numbering."""
        taken: dict[int, None] = {}
        # Made-up names may count from 0 or from 1, so one unknown name discredits the others.
        nameless = all(map(self._agrees, entries)) and not all(
            entry.name in self._index for entry in entries
        )
        for entry in entries:
            try:
                if entry.name is not None and not nameless:
                    k = self.place(entry.name)
                elif entry.number is not None and 0 <= entry.number < len(self.names):
                    k = entry.number
                else:
                    raise InputError(f"the model has no {self.kind} with this number")
                if k in taken:
                    raise InputError(f"{self.kind} {quoted(self.names[k])} is listed twice")
            except InputError as error:
                raise InputError(error.cause, line=entry.line) from None
            taken[k] = None
        return list(taken)

    def _agrees(self, entry: Entry) -> bool:
        k, name = entry.number, entry.name
        if k is None or name is None or not 0 <= k < len(self.names):
            return False
        return name == self.names[k] or (self._is_unnamed(k) and bool(_MADE_UP.fullmatch(name)))

    def require_count(self, count: int) -> None:
        if count != len(self.names):
            raise InputError(
                f"the file has {count:,} {self.kind}s, but the model has {len(self.names):,}"
            )


class Sheet:
    """A file being read. Iterating gives the lines that are left, trimmed and never blank."""

    def __init__(self, text: str, problem: Problem, limits: Limits, control: Control) -> None:
        self.text = text
        self.problem = problem
        self.control = control
        self.columns = Names("column", problem.column_names)
        self.rows = Names("row", problem.row_names)
        self.parts: dict[str, Any] = {}
        """The keywords of the `Claim`."""
        self.line = 1
        self.dropped_a_row = False
        """Whether one row too many was taken for the objective."""
        self._numbers = Numbers(limits)
        self._start = self._end = 0
        self._statuses: dict[str, list[int]] = {}

    def peek(self) -> str:
        """The next line without taking it; empty at the end."""
        found = _LINE.search(self.text, self._end)
        return found[0].rstrip() if found else ""

    def take(self, wanted: str) -> str:
        """The next line, which is to hold what `wanted` describes."""
        if not (found := _LINE.search(self.text, self._end)):
            raise cut_short(wanted)
        self.control.tick()
        self.line += self.text.count("\n", self._start, found.start())
        self._start, self._end = found.span()
        return found[0].rstrip()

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

    def number(self, text: str) -> Rational:
        return self._numbers[text]

    def objective(self, text: str) -> None:
        """Note the objective, unless the solver printed that it has none."""
        if text.lower().lstrip("+-") not in ("inf", "infinity", "nan"):
            self.parts["objective"] = self.number(text)

    def pair(self, line: str, index: int | None = None) -> Entry:
        """A line of a name, which may hold blanks, and a value."""
        if len(fields := line.rsplit(None, 1)) != 2:
            raise unexpected(line, "a name and a value")
        return Entry(self.line, fields[0], self.number(fields[1]), number=index)

    def by_name(self, names: Names, entries: Sequence[Entry]) -> dict[str, Rational]:
        return {names.names[k]: entry.value for k, entry in zip(names.places(entries), entries)}

    def table(self, names: Names, entries: Sequence[Entry]) -> None:
        """Enter the values, duals and statuses of the rows or of the columns."""
        placed = list(zip(names.places(entries), entries))
        parts = ("activities", "dual") if names is self.rows else ("primal", "reduced_costs")
        for part, field in zip(parts, ("value", "dual")):
            found = {names.names[k]: v for k, e in placed if (v := getattr(e, field)) is not None}
            if found:
                self.parts[part] = found
        statuses = {k: entry.status for k, entry in placed if entry.status is not None}
        if len(statuses) == len(names.names):
            self._statuses[names.kind] = [statuses[k] for k in range(len(statuses))]
        if len(self._statuses) == 2:
            both = self._statuses["column"] + self._statuses["row"]
            self.parts["basis"] = Basis.of(self.problem, both)

    def require_all_columns(self) -> None:
        """For a list with no end mark: refuse one that stops before its objective is reached."""
        primal, problem = self.parts.get("primal", {}), self.problem
        names = problem.column_names
        if len(primal) < len(names) and tuple(primal) == names[: len(primal)]:
            terms = [cost * value for cost, value in zip(problem.costs, primal.values())]
            total = sum(terms, ZERO) + problem.offset
            if abs(total - self.parts.get("objective", total)) * 10**6 > sum(map(abs, terms)):
                raise cut_short(f"column {quoted(names[len(primal)])}")

    def misfits(self) -> int:
        """How many of the rows' stated sums are far from those that the stated point gives."""
        primal, problem = self.parts.get("primal", {}), self.problem
        point = [primal.get(name, ZERO) for name in problem.column_names]
        stated = self.parts.get("activities", {})
        return sum(
            is_far(stated[name], [a * point[j] for j, a in terms.items()])
            for name, terms in zip(problem.row_names, problem.row_terms)
            if name in stated
        )

    def keep_for_status(self, *, feasible_point: bool = False) -> None:
        """Where there is no optimum, solvers print where they stopped, which claims nothing."""
        status = self.parts.get("status", "optimal")
        if status not in ("optimal", "unknown"):
            unclaimed = ["objective", "dual", "reduced_costs", "activities"]
            for part in unclaimed + ["primal"] * (status != "unbounded" or not feasible_point):
                self.parts.pop(part, None)

    def read(self, reader: Callable[[Sheet], None]) -> Claim:
        """Run a reader. An error that names no line gets the one that was taken last."""
        try:
            reader(self)
        except InputError as error:
            raise InputError(error.cause, line=error.line or self.line) from None
        return Claim(**self.parts)


def is_far(value: Rational, terms: list[Rational]) -> bool:
    """Whether a printed value is not the sum of these terms, however coarse its rounding."""
    return bool(abs(value - sum(terms)) * 10**4 > 1 + sum(map(abs, terms)))


def unexpected(line: str, wanted: str) -> InputError:
    return InputError(f"expected {wanted}, not {quoted(line)}")


def whole_number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,12}", text):
        raise unexpected(text, "a whole number")
    return int(text)


def coded(codes: dict[str, int], text: str) -> int:
    """The status in a basis that a file's letters stand for."""
    if text.upper() not in codes:
        raise unexpected(text, f"a status ({', '.join(codes)})")
    return codes[text.upper()]
