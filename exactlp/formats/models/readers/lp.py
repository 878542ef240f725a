"""Reading the CPLEX LP format."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from exactlp.formats.models.readers import lp_syntax as syntax
from exactlp.formats.models.readers.algebraic import AlgebraicReader, Linear, Relation
from exactlp.formats.models.reading import Switches, comma_in_number, not_linear, quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem

BoundParts: TypeAlias = tuple[str | None, str | None, str, str | None, str | None, str | None]
"""The words of `1 <= x <= 2`, and then `free`; None where one is absent."""

_BETWEEN_TERMS = re.compile(r"(?<=[^\s+-])\s+(?=[-+][\s0-9.])")
_BLOCK = 1 << 19
"""How many characters of a sum are read between looks at the clock."""
_BLANKS = re.compile(r"\s*")
_DIGITS_FIRST = re.compile(r"[-+\s]*[0-9]+_")
_SET_TYPE = re.compile(r"=\s*S[12]\b")
_LINDO = re.compile(r"(?im)^[ \t]*((?:gin|inte|free)[ \t]+\S+|s[lu]b[ \t]+\S+[ \t]+\S+)[ \t]*$")
_RANKS = {"problem": 0, "min": 1, "max": 1, "rows": 2}
_OTHER_SECTIONS = {"se": "semi-continuous columns", "so": "special ordered sets"}
_MINUS_ONE = -ONE


class LpReader(AlgebraicReader):
    """Reads as CPLEX does, where an operator ends a name and needs no blanks around it."""

    grammar = syntax.GRAMMAR

    def __init__(self, text: str, switches: Switches) -> None:
        super().__init__(text, switches)
        self.coefficients: dict[str, Rational] = {}
        self.formula_names: dict[str, tuple[list[str], int]] = {}

    def read(self) -> Problem:
        self.rewrite(self.grammar.comment.sub(self._comment, self.text))
        kind, title, start, indented = "", "", 0, False
        for header in self._headers():
            self.tick()
            following = syntax.header_kind(header)
            self._section(kind, title, start, header.start())
            self.place = header.start(following)
            if _RANKS.get(following, 3) > 1 and self.sense is None and kind not in ("min", "max"):
                raise InputError("a model in LP format starts with Minimize or Maximize")
            if _RANKS.get(following, 3) < _RANKS.get(kind, 3 if kind else 0):
                raise InputError(f"the section {quoted(header[following])} comes too late")
            if kind in ("integer", "binary") and self._may_be_column(header[following]):
                raise InputError(f"{quoted(header[following])} may be a column or a section")
            kind, title, start = following, header[following], header.end()
            if kind == "end":
                # An indented "end" with nothing after it may be the stump of a longer name.
                if start < len(self.text) or indented or self.text[self.place - 1] == "\n":
                    self._after_end(start)
                    return self.problem()
                break
            indented = indented or self.text[self.place - 1] != "\n"
        return self._without_end(kind, title, start)

    def _headers(self) -> Iterator[re.Match[str]]:
        return syntax.headers(self.text)

    def _may_be_column(self, keyword: str) -> bool:
        return keyword in self.columns

    def _without_end(self, kind: str, title: str, start: int) -> Problem:
        if not kind:
            self._section(kind, title, start, len(self.text))
        self.place = len(self.text.rstrip()) - 1
        raise InputError("the file ends without End, so it may have been cut short")

    def _comment(self, found: re.Match[str]) -> str:
        self.place, comment = found.start(), found[1].strip()
        self.tick()
        self.notes.collect(comment, self.line())
        if named := re.match(r"(?:\*\s+)?Problem(?:\s+name)?\s*:(.*)", comment):
            self.name = named[1].removesuffix("*\\").strip()
        elif constant := re.fullmatch(r"\* constant term = (\S+) \*\\", comment):
            self.offset += self.numbers[constant[1]]
            self.warn(
                "comments",
                "the objective's constant is taken from GLPK's comment; other readers leave it out",
            )
        elif self.origin.name == "SCIP" and (omitted := re.match(r"\[(\w+)\] <", comment)):
            self.warn("comments", f"SCIP left a {omitted[1]} constraint out, but for this comment")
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
            self._rows(start, end)
        elif kind == "bounds":
            while start < end:
                start = self._bound(start, end)
                self.tick()
        elif kind in ("integer", "binary"):
            self._integers(start, end, binary=kind == "binary")
        elif kind == "other":
            what = _OTHER_SECTIONS.get(title[:2].lower())
            holding = f"holds {what}" if what else "is not empty"
            raise not_linear(f"the section {quoted(title)} {holding}")
        elif kind == "problem" and "\n" not in self.text[start:end].strip():
            self.name = self.text[start:end].strip()
        else:
            raise InputError(
                f"{self.rest()} comes before Minimize or Maximize; a comment starts with '\\'"
            )

    def _skip(self, start: int, end: int) -> int:
        """The first offset from `start` that is not blank."""
        return self._past(_BLANKS, start, end)

    def _past(self, pattern: re.Pattern[str], start: int, end: int) -> int:
        found = pattern.match(self.text, start, end)
        return found.end() if found else start

    def _after_end(self, start: int) -> None:
        self.place = self._skip(start, len(self.text))
        if self.place == len(self.text):
            return
        if self.grammar.relation.search(self.text, start) or any(syntax.headers(self.text[start:])):
            raise InputError(f"{self.rest()} follows End, and more of a model with it")
        if lindo := _LINDO.search(self.text, start):
            self.place = lindo.start(1)
            raise InputError(
                f"{self.rest()} after End is LINDO's; the LP format says it before End, "
                "under Bounds or Generals"
            )
        self.warn("text after End", f"{self.rest()} follows End and is ignored")

    def _objective(self, start: int, end: int) -> None:
        if self.text[start : start + 15].lower() == "multi-objective":
            raise not_linear("the section 'multi-objectives' ranks several objectives")
        self.costs, constant = self._expression(self._label(start, end)[1], end)
        self.offset += constant
        self.objective_read = True

    def _label(self, start: int, end: int) -> tuple[str | None, int]:
        found = self.grammar.label.match(self.text, start, end)
        if found and found[1] and ("[" in found[1] or "(" in found[1]):
            name = self.grammar.name.match(self.text, found.start(1), end)
            if name and name.end() > found.end(1) + 1:
                return None, found.start(1)  # The colon is inside a column's name.
        return (found[1], found.end()) if found else (None, start)

    def _expression(self, start: int, end: int) -> Linear:
        """A sum that fills this span and starts with no blank."""
        columns, coefficients = self.columns, self.coefficients
        terms: dict[int, Rational] = {}
        constant = ZERO
        while start < end:
            stop = end
            if end - start > _BLOCK and (
                gap := _BETWEEN_TERMS.search(self.text, start + _BLOCK, end)
            ):
                stop = gap.end()
                self.tick()
            part = syntax.Sum(self.grammar.term, self.text, start, stop)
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
                if j is None and syntax.SIMPLE_NAME.fullmatch(name):
                    terms[columns.setdefault(name, len(columns))] = value
                    continue
                self.place, after = part.span(k)
                if j is not None:
                    self.warn("repeated terms", f"the terms in {quoted(name)} are added up")
                    terms[j] += value
                    self.numbers.saw_zero = True
                elif name:
                    terms[self._column(name)] = value
                elif factor.rstrip()[-1:] not in "+-*":
                    constant += self._constant(terms, factor, value)
                elif after == end and not stray:
                    raise InputError("a sign has no term after it")
                else:
                    raise self._misplaced(self.place if stray else after)
            start = stop
        return terms, constant

    def _constant(self, terms: dict[int, Rational], factor: str, value: Rational) -> Rational:
        """What a number with no column after it adds to the constant."""
        return value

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
        if parts := syntax.formula_parts(name):
            self.formula_names[name] = (parts, self.place)
        if name[0] == "_" and _DIGITS_FIRST.match(self.text, self.place):
            self.warn("names like numbers", f"the digits before {quoted(name)} are its coefficient")
        if name.count("(") != name.count(")"):
            self.warn("names like formulas", f"{quoted(name)} is read as one name")
        j = self.columns[name] = len(self.columns)
        return j

    def _misplaced(self, place: int) -> InputError:
        self.place = place
        return syntax.misplaced(self.text, place)

    def _rows(self, start: int, end: int) -> None:
        while start < end:
            start = self._skip(self._row(start, end), end)
            self.tick()

    def _row(self, start: int, end: int) -> int:
        """Read one row, and return where it ends."""
        text = self.text
        self.place = first = start
        label, start = self._label(start, end)
        if label and "\n" in text[first:start] and syntax.KEYWORD.fullmatch(label):
            self.warn("keywords", f"{quoted(label)} has a colon, so it names a row, not a section")
        sides: list[Relation] = []
        left = self.grammar.side_first.match(text, start, end)
        if left and not self._is_last_side(left.end(), end):
            sides.append((syntax.mirrored(left[2]), self._side(left[1])))
            start, stop = left.end(), self._end_of_sum(left.end(), end)
            relation = self.grammar.relation.match(text, stop, end)
        elif relation := self._relation(start, end):
            stop = relation.start()
        else:
            self._expression(start, end)
            self.place = first
            raise InputError(f"{self.rest()} is not a section, nor a row with a relation")
        terms, constant = self._expression(start, stop)
        if relation:
            right = self._right_side(relation, end)
            sides.append((syntax.direction(relation[0]), self._side(right[1])))
            stop = right.end()
        elif stop < end and "\n" not in text[len(text[start:stop].rstrip()) + start : stop]:
            raise self._misplaced(stop)
        self.place = first
        if constant:
            self.warn(
                "constants in rows", "the constant among these terms moves to the right-hand side"
            )
        self.add_row(label, (terms, constant), sides)
        return stop

    def _relation(self, start: int, end: int) -> re.Match[str] | None:
        """The relation after a sum: the first that is not between the brackets of a name."""
        found = self.grammar.relation.search(self.text, start, end)
        if found and found.start() > start and not self.text[found.start() - 1].isspace():
            stop = syntax.end_of_sum(self.grammar.term, self.text, start, end)
            return self.grammar.relation.search(self.text, stop, end)
        return found

    def _is_last_side(self, start: int, end: int) -> bool:
        found = self.grammar.side_last.match(self.text, start, end)
        return found is not None and found.lastindex != 1

    def _end_of_sum(self, start: int, end: int) -> int:
        """Where the sum in `3 <= x + y` stops, as no relation need follow it."""
        relation = self._relation(start, end)
        if (stop := relation.start() if relation else end) == start:
            raise InputError(f"{self.rest()} has no terms after its relation")
        return syntax.end_of_sum(self.grammar.term, self.text, start, stop)

    def _right_side(self, relation: re.Match[str], end: int) -> re.Match[str]:
        self.place = relation.start()
        if self.text.startswith("!=", self.place - 1) or self.text.startswith("<>", self.place):
            raise not_linear("a row cannot say 'not equal'")
        right = self.grammar.side_last.match(self.text, relation.end(), end)
        if right and right.lastindex != 1:
            return right
        if _SET_TYPE.match(self.text, relation.start(), end):
            raise not_linear(f"{self.rest()} makes this row a special ordered set")
        if right:
            self.place = self._skip(right.end(), end)
            if self.text.startswith((",", ";", "->"), self.place):
                raise self._misplaced(self.place)
        raise InputError(
            f"a row ends with a relation and one number, with its terms on the left: {self.rest()}"
        )

    def _side(self, text: str) -> Rational:
        if text[1:2] in "0123456789.":
            return self.side(text.removeprefix("+"))
        compact = "".join(text.split())
        size = compact.lstrip("+-")
        return self.side("-" * (compact.count("-", 0, -len(size)) % 2) + size)

    def _bound_parts(self, start: int, end: int) -> tuple[BoundParts, int]:
        found = syntax.BOUND.match(self.text, start, end)
        if not found or bool(found[2] or found[4]) == bool(found[6]):
            raise self._no_bound()
        return (found[1], found[2], found[3], found[4], found[5], found[6]), found.end()

    def _no_bound(self) -> InputError:
        line = self.text[self.place : self.place + 200].partition("\n")[0]
        if number := re.search(r"(?<![^\s<>=+-])[0-9][0-9.]*,[0-9,.]*[0-9]", line):
            return InputError(comma_in_number(number[0]))
        return InputError(f"{self.rest()} is not a section, nor a bound such as 0 <= x <= 4")

    def _bound(self, start: int, end: int) -> int:
        """Read one bound, and return where the next starts."""
        self.place = start
        (left, before, name, after, right, free), stop = self._bound_parts(start, end)
        relations: list[Relation] = []
        if left and before:
            relations.append((syntax.mirrored(before), self._side(left)))
        if right and after:
            relations.append((syntax.direction(after), self._side(right)))
        lower, upper = self.interval(relations)
        j = self._column(name)
        if free and self.upper.get(j) is not None:
            upper = self._upper_despite_free(name)
        self.bound_places[j] = start
        if free or any(direction != "<" for direction, _ in relations):
            self.lower[j] = lower
        elif self.origin.name == "OR-Tools" and j not in self.lower:
            self.lower[j] = None
            self.warn(
                "missing lower bounds",
                f"{quoted(name)} has no lower bound, as OR-Tools means it; other readers take 0",
            )
        if free or any(direction != ">" for direction, _ in relations):
            self.upper[j] = upper
        return stop

    def _upper_despite_free(self, name: str) -> Rational:
        """COIN-OR's programs write `x <= 4` and then `x Free` to drop the lower bound alone."""
        if self.origin.name == "COIN-OR":
            return self.upper[self.columns[name]]
        self.warn(
            "free columns with bounds",
            f"{quoted(name)} is free, so its upper bound is dropped; CBC and Gurobi would keep it",
        )
        return None

    def _integers(self, start: int, end: int, *, binary: bool) -> None:
        for word in re.compile(r"\S+").finditer(self.text, start, end):
            self.place = word.start()
            self.tick()
            if not self.grammar.name.fullmatch(word[0]):
                raise InputError(f"{quoted(word[0])} is not a column's name")
            j = self._column(word[0])
            self.integers.add(j)
            if binary:
                self.binaries[j] = self.place

    def _warn_of_joined_terms(self) -> None:
        if self.origin.name == "Gurobi":
            self.place = 0
            self.warn("blanks", "Gurobi needs blanks between all words, so it reads this otherwise")
        if word := syntax.joined_terms(self.text, self.columns):
            self.place = word.start()
            self.warn(
                "terms with no blanks",
                f"{quoted(word[1])} is read as a sum, but Gurobi reads such a word as one name; "
                "blanks around the signs remove the doubt",
            )

    def problem(self) -> Problem:
        for name, (parts, place) in self.formula_names.items():
            self.place = place
            if all(part in self.columns for part in parts):
                raise InputError(
                    f"{quoted(name)} may be a name or a formula in {quoted(parts[0])}; "
                    "a term is a number and then a column, as in 1/2 x"
                )
            if len(parts) == 1:
                self.warn("names like formulas", f"{quoted(name)} is read as one name")
        self._warn_of_joined_terms()
        return super().problem()
