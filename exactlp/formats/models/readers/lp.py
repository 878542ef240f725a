"""Reading the CPLEX LP format."""

from __future__ import annotations

import re

from exactlp.formats.models.notes import Notes, UniqueNames
from exactlp.formats.models.readers import lp_syntax as syntax
from exactlp.formats.models.reading import (
    BLOCK,
    Reader,
    Switches,
    comma_in_number,
    not_linear,
    quoted,
    without_zeros,
)
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem, Sense

_COMMENT = re.compile(r"\\(.*)")
_BETWEEN_TERMS = re.compile(r"(?<=[\w)\]])\s+(?=[-+])")
_BLANKS = re.compile(r"\s*")
_RANKS = {"problem": 0, "min": 1, "max": 1, "rows": 2}
_MINUS_ONE = -ONE


class LpReader(Reader):
    """`text` has a line end put before it and no comments; `place` is an offset in it."""

    def __init__(self, text: str, switches: Switches) -> None:
        super().__init__("\n" + text, switches)
        self.notes = Notes()
        self.name = ""
        self.sense: Sense | None = None
        self.costs: dict[int, Rational] = {}
        self.offset = ZERO
        self.coefficients: dict[str, Rational] = {}
        self.labels: list[tuple[str | None, int]] = []
        self.terms: list[dict[int, Rational]] = []
        self.row_lower: list[Side] = []
        self.row_upper: list[Side] = []
        self.binaries: dict[int, int] = {}
        self.formula_names: dict[str, tuple[str, int]] = {}
        self._counted = (0, 0)

    def line(self) -> int:
        start, lines = self._counted if self._counted[0] <= self.place else (0, 0)
        self._counted = (self.place + 1, lines + self.text.count("\n", start, self.place + 1))
        return max(1, self._counted[1])

    def read(self) -> Problem:
        """The problem as the file states it; `notes` may then restore what we wrote."""
        self.text = text = _COMMENT.sub(self._comment, self.text)
        self._counted = (0, 0)
        kind, title, start, indented = "", "", 0, False
        for header in syntax.headers(text):
            self.tick()
            following = syntax.header_kind(header)
            self._section(kind, title, start, header.start())
            self.place = header.start(following)
            if _RANKS.get(following, 3) > 1 and self.sense is None and kind not in ("min", "max"):
                raise InputError("a model in LP format starts with Minimize or Maximize")
            if _RANKS.get(following, 3) < _RANKS.get(kind, 3 if kind else 0):
                raise InputError(f"the section {quoted(header[following])} comes too late")
            if kind in ("integer", "binary") and header[following] in self.columns:
                raise InputError(f"{quoted(header[following])} may be a column or a section")
            kind, title, start = following, header[following], header.end()
            if kind == "end":
                # An indented "end" with nothing after it may be the stump of a longer name.
                if start < len(text) or indented or text[self.place - 1] == "\n":
                    self._after_end(start)
                    return self._problem()
                break
            indented = indented or text[self.place - 1] != "\n"
        if not kind:
            self._section(kind, title, start, len(text))
        self.place = len(text.rstrip()) - 1
        raise InputError("the file ends without End, so it may have been cut short")

    def _comment(self, found: re.Match[str]) -> str:
        self.place, comment = found.start(), found[1].strip()
        self.tick()
        self.notes.collect(comment, self.line())
        if named := re.match(r"(?:\*\s+)?Problem(?:\s+name)?\s*:(.*)", comment):
            self.name = named[1].removesuffix("*\\").strip()
        elif comment.startswith("* constant term ="):
            self.warn(
                "comments", "the objective's constant is only in a comment, so it is left out"
            )
        elif comment.startswith("*") and comment.rpartition("*\\")[2] not in ("", comment):
            self.warn("comments", "a comment runs to the end of its line, even past '*\\'")
        return " "

    def _section(self, kind: str, title: str, start: int, end: int) -> None:
        self.place = start = self._skip(start, end)
        if kind in ("min", "max"):
            self.sense = "min" if kind == "min" else "max"
            self._objective(start, end)
        elif start == end:
            return
        elif kind == "rows":
            while start < end:
                start = self._skip(self._row(start, end), end)
                self.tick()
        elif kind == "bounds":
            while start < end:
                start = self._bound(start, end)
                self.tick()
        elif kind in ("integer", "binary"):
            self._integers(start, end, binary=kind == "binary")
        elif kind == "other":
            raise not_linear(f"the section {quoted(title)} is not empty")
        elif kind == "problem" and "\n" not in self.text[start:end].strip():
            self.name = self.text[start:end].strip()
        else:
            raise InputError(
                f"{self._rest()} comes before Minimize or Maximize; a comment starts with '\\'"
            )

    def _skip(self, start: int, end: int) -> int:
        """The first offset from `start` that is not blank."""
        found = _BLANKS.match(self.text, start, end)
        return found.end() if found else start

    def _rest(self) -> str:
        """The rest of the line at `place`, for a message."""
        return syntax.rest_of_line(self.text, self.place)

    def _after_end(self, start: int) -> None:
        self.place = self._skip(start, len(self.text))
        if self.place == len(self.text):
            return
        if syntax.RELATION.search(self.text, start) or any(syntax.headers(self.text[start:])):
            raise InputError(f"{self._rest()} follows End, and more of a model with it")
        self.warn("text after End", f"{self._rest()} follows End and is ignored")

    def _objective(self, start: int, end: int) -> None:
        if self.text[start : start + 15].lower() == "multi-objective":
            raise not_linear("the section 'multi-objectives' ranks several objectives")
        self.costs, self.offset = self._expression(self._label(start, end)[1], end)

    def _label(self, start: int, end: int) -> tuple[str | None, int]:
        found = syntax.LABEL.match(self.text, start, end)
        return (found[1], found.end()) if found else (None, start)

    def _expression(self, start: int, end: int) -> tuple[dict[int, Rational], Rational]:
        """The terms and the constant of a sum that fills this span and starts with no blank."""
        columns, coefficients = self.columns, self.coefficients
        terms: dict[int, Rational] = {}
        constant = ZERO
        while start < end:
            stop = end
            if end - start > BLOCK and (
                gap := _BETWEEN_TERMS.search(self.text, start + BLOCK, end)
            ):
                stop = gap.end()
                self.tick()
            part = syntax.Sum(self.text, start, stop)
            for k, (factor, name, stray) in enumerate(part.terms()):
                if (value := coefficients.get(factor)) is None:
                    try:
                        value = self._coefficient(factor)
                    except InputError:
                        self.place = part.span(k)[0]
                        raise
                if (j := columns.get(name)) is not None and j not in terms:
                    terms[j] = value
                    continue
                self.place, after = part.span(k)
                if j is not None:
                    self.warn("repeated terms", f"the terms in {quoted(name)} are added up")
                    terms[j] += value
                    self.numbers.saw_zero = True
                elif name:
                    terms[self._column(name)] = value
                elif factor.rstrip()[-1:] not in "+-*":
                    constant += value
                elif after == end and not stray:
                    raise InputError("a sign has no term after it")
                else:
                    raise self._misplaced(self.place if stray else after)
            start = stop
        return terms, constant

    def _coefficient(self, factor: str) -> Rational:
        """The value of signs followed by a number or by nothing."""
        compact = "".join(factor.split()).rstrip("*")
        text = compact.lstrip("+-")
        if compact.count("-", 0, len(compact) - len(text)) % 2:
            value = self.numbers[text := "-" + text] if text else _MINUS_ONE
        else:
            value = self.numbers[text] if text else ONE
        if not text or text in self.numbers:
            self.coefficients[factor] = value
        return value

    def _column(self, name: str) -> int:
        if (j := self.columns.get(name)) is not None:
            return j
        if fault := syntax.name_fault(name):
            raise InputError(fault)
        if ("/" in name or name[-1] in "²³") and (
            formula := re.fullmatch(r"([^/]+)(?:/[0-9.]+|[²³])", name)
        ):
            self.formula_names[name] = (formula[1], self.place)
        if name.count("(") != name.count(")"):
            self.warn("names like formulas", f"{quoted(name)} is read as one name")
        j = self.columns[name] = len(self.columns)
        return j

    def _misplaced(self, place: int) -> InputError:
        self.place = place
        return syntax.misplaced(self.text, place)

    def _row(self, start: int, end: int) -> int:
        """Read one row, and return where it ends."""
        text = self.text
        self.place = first = start
        label, start = self._label(start, end)
        if label and syntax.KEYWORD.fullmatch(label) and "\n" in text[first:start]:
            self.warn("keywords", f"{quoted(label)} has a colon, so it names a row, not a section")
        sides: list[tuple[str, Rational]] = []
        left = syntax.SIDE_FIRST.match(text, start, end)
        if left and not self._is_last_side(left.end(), end):
            sides.append((syntax.mirrored(left[2]), self._side(left[1])))
            start, stop = left.end(), self._end_of_sum(left.end(), end)
            relation = syntax.RELATION.match(text, stop, end)
        elif relation := syntax.RELATION.search(text, start, end):
            stop = relation.start()
        else:
            self._expression(start, end)
            self.place = first
            raise InputError(f"{self._rest()} is not a section, nor a row with a relation")
        terms, constant = self._expression(start, stop)
        if relation:
            right = self._right_side(relation, end)
            sides.append((syntax.direction(relation[0]), self._side(right[1])))
            stop = right.end()
        elif stop < end and "\n" not in text[len(text[start:stop].rstrip()) + start : stop]:
            raise self._misplaced(stop)
        self.place = first
        lower, upper = self._interval(sides)
        if constant:
            self.warn("constants in rows", "the constant among this row's terms moves to its side")
        self.row_lower.append(lower - constant if constant and lower is not None else lower)
        self.row_upper.append(upper - constant if constant and upper is not None else upper)
        self.labels.append((label, first))
        self.terms.append(terms)
        return stop

    def _is_last_side(self, start: int, end: int) -> bool:
        found = syntax.SIDE_LAST.match(self.text, start, end)
        return found is not None and found.lastindex != 1

    def _end_of_sum(self, start: int, end: int) -> int:
        """Where the sum in `3 <= x + y` stops, as no relation need follow it."""
        relation = syntax.RELATION.search(self.text, start, end)
        if (stop := relation.start() if relation else end) == start:
            raise InputError(f"{self._rest()} has no terms after its relation")
        return syntax.Sum(self.text, start, stop).end()

    def _right_side(self, relation: re.Match[str], end: int) -> re.Match[str]:
        self.place = relation.start()
        if self.text.startswith("!=", self.place - 1) or self.text.startswith("<>", self.place):
            raise not_linear("a row cannot say 'not equal'")
        right = syntax.SIDE_LAST.match(self.text, relation.end(), end)
        if right and right.lastindex != 1:
            return right
        if right:
            self.place = self._skip(right.end(), end)
            if self.text.startswith((",", ";", "->"), self.place):
                raise self._misplaced(self.place)
        raise InputError(
            f"a row ends with a relation and one number, with its terms on the left: {self._rest()}"
        )

    def _side(self, text: str) -> Rational:
        return self.side("".join(text.split()))

    def _interval(self, sides: list[tuple[str, Rational]]) -> tuple[Side, Side]:
        if len(sides) == 2 and {sides[0][0], sides[1][0]} != {"<", ">"}:
            raise InputError(f"the two relations in {self._rest()} must both be <= or both be >=")
        lower = upper = None
        for direction, value in sides:
            if direction != "<":
                lower = self.lower_side(value)
            if direction != ">":
                upper = self.upper_side(value)
        return lower, upper

    def _bound(self, start: int, end: int) -> int:
        """Read one bound, and return where the next starts."""
        self.place = start
        found = syntax.BOUND.match(self.text, start, end)
        if not found or bool(found[2] or found[4]) == bool(found[6]):
            line = self.text[start : start + 200].partition("\n")[0]
            if number := re.search(r"(?<![^\s<>=+-])[0-9][0-9.]*,[0-9,.]*[0-9]", line):
                raise InputError(comma_in_number(number[0]))
            raise InputError(f"{self._rest()} is not a section, nor a bound such as 0 <= x <= 4")
        left, left_relation, name, relation, right, free = found.groups()
        sides = [(syntax.mirrored(left_relation), self._side(left))] if left else []
        if right:
            sides.append((syntax.direction(relation), self._side(right)))
        lower, upper = self._interval(sides)
        j = self._column(name)
        self.bound_places[j] = start
        if free or any(direction != "<" for direction, _ in sides):
            self.lower[j] = lower
        if free or any(direction != ">" for direction, _ in sides):
            self.upper[j] = upper
        return found.end()

    def _integers(self, start: int, end: int, *, binary: bool) -> None:
        for word in re.compile(r"\S+").finditer(self.text, start, end):
            self.place = word.start()
            self.tick()
            if not syntax.NAME.fullmatch(word[0]):
                raise InputError(f"{quoted(word[0])} is not a column's name")
            j = self._column(word[0])
            self.integers.add(j)
            if binary:
                self.binaries[j] = self.place

    def _clip_binaries(self) -> None:
        names = list(self.columns)
        for j, place in self.binaries.items():
            self.place = place
            lower, upper = self.lower.get(j, ZERO), self.upper.get(j, ONE)
            self.lower[j] = ZERO if lower is None else max(lower, ZERO)
            self.upper[j] = ONE if upper is None else min(upper, ONE)
            if (lower, upper) != (ZERO, ONE):
                self.warn(
                    "bounds on binary columns",
                    f"{quoted(names[j])} is binary, so its bounds are intersected with [0, 1]",
                )

    def _row_names(self) -> tuple[str, ...]:
        unique = UniqueNames(label for label, _ in self.labels if label)
        names: dict[str, None] = {}
        for number, (label, place) in enumerate(self.labels, 1):
            name = label or unique.make(f"c{number}")
            if name in names:
                self.place, name = place, unique.make(name)
                self.warn("repeated names", f"this row's name is taken, so it is {quoted(name)}")
            names[name] = None
        return tuple(names)

    def _problem(self) -> Problem:
        for name, (stem, place) in self.formula_names.items():
            self.place = place
            if stem in self.columns:
                raise InputError(
                    f"{quoted(name)} may be a name or a formula in {quoted(stem)}; "
                    "a term is a number and then a column, as in 1/2 x"
                )
            self.warn("names like formulas", f"{quoted(name)} is read as one name")
        self._clip_binaries()
        column_lower, column_upper = self.column_sides()
        return Problem(
            name=self.name,
            sense=self.switches.sense or self.sense or "min",
            offset=self.offset,
            column_names=tuple(self.columns),
            costs=tuple([self.costs.get(j, ZERO) for j in range(len(self.columns))]),
            column_lower=column_lower,
            column_upper=column_upper,
            row_names=self._row_names(),
            row_terms=without_zeros(self.terms) if self.numbers.saw_zero else tuple(self.terms),
            row_lower=tuple(self.row_lower),
            row_upper=tuple(self.row_upper),
            integers=self.kept_integers(),
        )
