"""Reading the CPLEX LP format by blanks alone, as Gurobi does, so that a name may hold anything."""

from __future__ import annotations

import re
from collections.abc import Iterator

from exactlp.formats.models.readers import lp_syntax as syntax
from exactlp.formats.models.readers.lp import BoundParts, LpReader
from exactlp.formats.models.readers.lp_syntax import NUMBER, RELATIONS, SIDE
from exactlp.formats.models.reading import Switches, quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem

_NAME = r"(?![-+*^\[\]](?!\S)|->\s)\S+"
_LABEL = r"(\S+):(?!\S)"
_HEADER = re.compile(
    rf"\n([ \t]*)(?:{syntax.KEYWORD.pattern})(?=[ \t]*(?:\n|\Z)| multi-objectives)", re.I
)
_LINE = re.compile(r".*\s*")
_SIDE = re.compile(SIDE)
_COEFFICIENT = re.compile(rf"[-+]?\s*{NUMBER}\s")


class SpacedLpReader(LpReader):
    """Every word is a sign, a number, a relation, a row's name with its colon, or a column."""

    grammar = syntax.Grammar(
        comment=re.compile(r"\\(?<!\S.)(.*)"),
        term=re.compile(rf"([-+]\s*(?:{NUMBER}(?!\S)\s*)?)({_NAME})?\s*|(\S)"),
        relation=re.compile(r"[<>=](?<!\S.)(?:=|(?<==)[<>])?(?!\S)"),
        label=re.compile(rf"\s*(?:{_LABEL}\s*)?"),
        side_first=re.compile(rf"({SIDE})\s+({RELATIONS})\s+"),
        side_last=re.compile(rf"\s*({SIDE})(?:([^\S\n]*(?:\n|\Z))|(?=\s+{_LABEL})()|)"),
        name=re.compile(_NAME),
    )

    def __init__(self, text: str, switches: Switches, as_last_resort: bool) -> None:
        super().__init__(text, switches)
        self.as_last_resort = as_last_resort
        """No other reading is left, so even a word that looks like a formula is a name."""
        self.in_sums = True
        self.odd_names: dict[str, int] = {}
        """The names that other readers take apart, and where each is first."""
        self.objective_numbers: list[tuple[str, Rational]] = []

    def _headers(self) -> Iterator[re.Match[str]]:
        """A keyword has a line to itself, and is indented no further than the first."""
        margin = None
        for found in _HEADER.finditer(self.text):
            margin = len(found[1]) if margin is None else margin
            if len(found[1]) <= margin:
                yield found

    def _section(self, kind: str, title: str, start: int, end: int) -> None:
        self.in_sums = kind in ("min", "max", "rows")
        super()._section(kind, title, start, end)

    def _may_be_column(self, keyword: str) -> bool:
        return not self.origin.raw_names and keyword in self.columns

    def _column(self, name: str) -> int:
        if (j := self.columns.get(name)) is not None:
            return j
        is_whole = (name.isascii() and name.isidentifier()) or syntax.NAME.fullmatch(name)
        if not is_whole:
            is_index = self.origin.name and re.fullmatch(r"\([\w,.']+\)", name)
            is_formula = re.search(r"^[0-9.(]|[*^=]", name) and not is_index
            if (is_formula and not self.origin.raw_names) or self._is_not_its_writers(name):
                raise InputError(f"{quoted(name)} is not a column's name")
            self.odd_names[name] = self.place
        if self.origin.name:
            return self.columns.setdefault(name, len(self.columns))
        return super()._column(name)

    def _is_not_its_writers(self, name: str) -> bool:
        """Of the programs that leave names as they are, all but Gurobi give every coefficient."""
        if self.grammar.relation.fullmatch(name):
            return True
        gives_coefficients = self.origin.raw_names and self.origin.name != "Gurobi"
        return gives_coefficients and self.in_sums and not _COEFFICIENT.match(self.text, self.place)

    def _constant(self, terms: dict[int, Rational], factor: str, value: Rational) -> Rational:
        """Gurobi leaves out a coefficient of 1 even where the name is a number."""
        if self.origin.name != "Gurobi":
            return value
        name, sign = factor[1:].strip(), self._coefficient(factor[0])
        if self.sense and not self.objective_read:
            self.objective_numbers.append((name, sign))
            return ZERO
        self.warn("names like numbers", f"{quoted(name)} is read as a column, as Gurobi reads it")
        j = self._column(name)
        terms[j] = terms.get(j, ZERO) + sign
        self.numbers.saw_zero = True
        return ZERO

    def _bound_parts(self, start: int, end: int) -> tuple[BoundParts, int]:
        found = _LINE.match(self.text, start, end)
        words = found[0].split() if found else []
        parts: BoundParts | None = None
        if len(words) == 2 and words[1].lower() == "free":
            parts = None, None, words[0], None, None, words[1]
        elif len(words) in (3, 5) and all(map(self.grammar.relation.fullmatch, words[1::2])):
            if len(words) == 5:
                parts = words[0], words[1], words[2], words[3], words[4], None
            elif self._name_is_first(words[0], words[2]):
                parts = None, None, words[0], words[1], words[2], None
            else:
                parts = words[0], words[1], words[2], None, None, None
        if not (found and parts):
            raise self._no_bound()
        return parts, found.end()

    def _name_is_first(self, first: str, last: str) -> bool:
        """In a bound with one relation, where a name such as `inf` may look like a number."""
        if _SIDE.fullmatch(first) and _SIDE.fullmatch(last):
            if self.origin.name == "Gurobi" or last not in self.columns:
                return first in self.columns
            return False
        return not _SIDE.fullmatch(first)

    def _warn_of_joined_terms(self) -> None:
        """Here they are names, and the doubt is whether a person added a sum without blanks."""
        for name, place in self.odd_names.items():
            self.place = place
            is_sum = syntax.is_sum_of(name, self.columns)
            # A label or a relation with no blank after it, or a factor with none before a column.
            label, _, rest = name.partition(":")
            looks_typed = (
                name[0] in "+-*"
                or name[-1] in ":="
                or (label and (rest in self.columns or syntax.is_sum_of(rest or "+", self.columns)))
                or (is_sum and (name[0] in "0123456789." or not self.origin.raw_names))
            )
            if looks_typed and not self.as_last_resort:
                raise InputError(f"{quoted(name)} may be a name or a sum of columns")
            if is_sum or looks_typed or not self.origin.name or name[0] == "(":
                self.warn("names like formulas", f"{quoted(name)} is read as one name")

    def problem(self) -> Problem:
        for name, sign in self.objective_numbers:
            if (j := self.columns.get(name)) is None:
                self.offset += sign * self.numbers[name]
            else:
                self.costs[j] = self.costs.get(j, ZERO) + sign
        return super().problem()
