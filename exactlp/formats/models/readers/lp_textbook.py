"""Reading an LP as textbooks print it: `max z = 5x1 + 4x2`, down to `x1, x2 >= 0`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from exactlp.formats.models.readers import lp_syntax as syntax
from exactlp.formats.models.readers.algebraic import Relation
from exactlp.formats.models.readers.lp import LpReader
from exactlp.formats.models.readers.lp_syntax import RELATIONS, SIDE
from exactlp.formats.models.reading import INFINITY, Switches, comma_in_number, quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO
from exactlp.model.problem import Problem

_SENSE = re.compile(r"(?im)^([ \t]*(?:min|max)(?:imi[sz]e|imum)?)\b[.:]?")
_SUBJECT_TO = re.compile(
    r"(?i)(?<![^\s,])(?:(?:subject to|such that)(?: the)?(?: constraints| restrictions)?"
    r"|s\. ?t\b\.?|s/t|st\b\.?)[ \t]*[:,]?"
)
_OBJECTIVE_NAME = re.compile(r"(-\s*)?[^\W\d][\w' ]*(?:\([^()=]*\))?\s*=\s*")
_KINDS = {
    "free": r"free|urs|u\.r\.s|unrestricted(?: in sign)?|unconstrained|(?:in|∈) ?[Rℝ]",
    "integer": r"integers?|integral|int|(?:in|∈) ?(?:[Zℤ](?:[_^]?\+|[₊⁺])?|ℕ)",
    "binary": r"binary|bin|(?:in|∈) ?\{ ?0 ?, ?1 ?\}|= ?0 or 1",
    "nonnegative": r"non-?negative",
    "nonpositive": r"non-?positive",
}
_KIND = "|".join(_KINDS.values())
_NAME = rf"\b(?!(?:{_KIND}|and|for|is|are)\b)[^\W\d][\w']*(?:\[[\w,]*\]|\([\w,]*\))?"
_DOTS = r"\.\.\.?|…|⋯|\. \. \."
_AND = r"(?:[ \t]*[,;][ \t]*(?:and[ \t]+)?|[ \t]+and[ \t]+)"
_RESTRICTION = re.compile(
    rf"(?:(?P<left>{SIDE})[ \t]*(?P<before>{RELATIONS})[ \t]*)?"
    rf"(?P<names>all(?: var(?:iable)?s)?\b|(?:all )?{_NAME}(?:{_AND}(?:{_NAME}|{_DOTS}))*)"
    rf"(?P<kinds>(?:[ \t]*(?P<after>{RELATIONS})[ \t]*(?P<right>{SIDE})(?! or))??"
    rf"(?:(?:[ \t]+(?:is |are )?|{_AND}|(?=[∈=]))(?:{_KIND})(?!\w))*)"
    rf"(?:[ \t,]*\(?(?:(?:for all|∀) ?[ijk](?: ?(?:,|and) ?[ijk])*"
    rf"|(?:for )?[ijk] ?= ?(?P<indices>[0-9]+(?:[ ,]*(?:{_DOTS})[ ,]*[0-9]+| ?, ?[0-9]+)+))\)?)?"
    rf"(?={_AND}|[ \t]*(?:\.[ \t]*)?(?:\([\w. ]*\)[ \t]*)?(?:\n|\Z))",
    re.I,
)
"""A statement about the signs or kinds of some columns."""
_MORE_KINDS = re.compile(rf"(?:{_KIND})(?=\.?[ \t]*(?:\n|\Z))", re.I)
_NOTHING_MORE = re.compile(r"\s*(?:end\s*)?\Z", re.I)
_BETWEEN = re.compile(
    r"(?:[\s,;]|\.(?![0-9])|[0-9]+\)[ \t]"
    r"|(?:and|with|where)\b(?![ \t]*[-+<>=])|\([\w. ]*\)(?![ \t]*\S))*"
)
_CONSTRAINT = re.compile(
    r"[^<>=]*[<>=]+\s*(?:[-+<>=]\s*|[\[(][^\s()\[\]]*[\])](?<!\s\(.\))|.)*?"
    r"(?=[,;]|[ \t]+and\b|\.?[ \t]*(?:[ \t]\((\w[\w. ]*)\)[.,]?[ \t]*)?(?:\n|\Z))"
)
"""Up to a separator, or to the end of the line that completes it, where a remark may stand."""


class _Restriction(NamedTuple):
    place: int
    names: list[str]
    relations: list[Relation]
    kinds: list[str]


class TextbookReader(LpReader):
    """Sign restrictions stand among the constraints, and the last of them may take End's place."""

    def __init__(self, text: str, switches: Switches) -> None:
        super().__init__(text, switches)
        self.restrictions: list[_Restriction] = []
        self.is_textbook = False
        """Whether it has a notation that no solver writes."""
        self.closed = False

    def progress(self) -> tuple[bool, int]:
        return (True, self.line()) if self.is_textbook else (False, 0)

    def _headers(self) -> Iterator[re.Match[str]]:
        text = _SENSE.sub(r"\1 ", self.text, count=1)
        text = re.sub(r"(?<![\w)])\(([0-9]+/[0-9]+)\)", r" \1 ", text)
        if found := _SUBJECT_TO.search(text):
            # A header must start a line, and this mark does so without being counted as one.
            text = f"{text[: found.start()]}\rst {text[found.end() :]}"
        self.rewrite(text)
        return (
            header
            for header in syntax.headers(text.replace("\r", "\n"))
            if not (_MORE_KINDS.match(header[0].strip()) and self._ends_a_list(header))
        )

    def _ends_a_list(self, header: re.Match[str]) -> bool:
        """Whether `integer` is the last word, and so opens no section."""
        return bool(_NOTHING_MORE.match(self.text, header.end()))

    def _objective(self, start: int, end: int) -> None:
        start = self._label(start, end)[1]
        if named := _OBJECTIVE_NAME.match(self.text, start, end):
            self.is_textbook, start = True, named.end()
        super()._objective(start, start + len(self.text[start:end].rstrip(" \t\n,;.")))

    def _rows(self, start: int, end: int) -> None:
        while (start := self._past(_BETWEEN, start, end)) < end:
            self.place = start
            self.tick()
            if self.closed and (found := _MORE_KINDS.match(self.text, start, end)):
                self.restrictions[-1].kinds.extend(_kinds(found[0]))
                start = found.end()
            else:
                stop = self._restriction(start, end)
                self.closed = stop is not None
                start = stop or self._constraint(start, end)

    def _bound(self, start: int, end: int) -> int:
        found = _RESTRICTION.match(self.text, start, end)
        if found and re.search(r"[,\s]", re.sub(r"[(\[].*?[)\]]", "", found["names"])):
            return self._past(_BETWEEN, self._restriction(start, end) or end, end)
        return super()._bound(start, end)

    def _integers(self, start: int, end: int, *, binary: bool) -> None:
        for word in re.compile(r"(?:[(\[][^\s)\]]*|[^\s,;])+").finditer(self.text, start, end):
            super()._integers(*word.span(), binary=binary)

    def _restriction(self, start: int, end: int) -> int | None:
        """Read one, and return where it ends. `x <= 4` is a constraint, but `x <= 0` is not."""
        self.place = start
        if not (found := _RESTRICTION.match(self.text, start, end)):
            return None
        self._refuse_comma(found.end())
        names = re.findall(rf"{_NAME}|{_DOTS}", found["names"], re.I)
        if names[0].lower() == "all" and "all" not in self.columns:
            names = [name for name in names[1:] if not name.startswith("var")] or [""]
        if found["indices"]:
            indices = re.findall(rf"[0-9]+|{_DOTS}", found["indices"])
            names = [name[:-1] + k if k.isdigit() else k for name in names for k in indices]
        relations: list[Relation] = []
        if found["left"]:
            relations.append((syntax.mirrored(found["before"]), self._side(found["left"])))
        if found["right"]:
            relations.append((syntax.direction(found["after"]), self._side(found["right"])))
        self.interval(relations)
        kinds = _kinds(found["kinds"])
        if kinds or len(names) > 1 or not names[0]:
            self.is_textbook = True
        elif len(relations) == 1 and (relations[0][0] == "=" or relations[0][1] > 0):
            return None
        if not (relations or kinds):
            return None
        self.restrictions.append(_Restriction(start, names, relations, kinds))
        return found.end()

    def _refuse_comma(self, place: int) -> None:
        if re.match(r"[0-9],[0-9]", self.text[place - 1 : place + 2]):
            words = re.split(r"[^0-9.,]", self.text[place - 30 : place])[-1:]
            raise InputError(comma_in_number(words[0] + self.text[place : place + 4].split()[0]))

    def _constraint(self, start: int, end: int) -> int:
        """Read one, which may have columns on both sides, and return where it ends."""
        if not (found := _CONSTRAINT.match(self.text, start, end)):
            raise InputError(f"{self.rest()} is not a constraint, nor a sign restriction")
        self._refuse_comma(stop := found.end())
        first = start
        label, start = self._label(start, stop)
        label = label or (found[1] if (found[1] or "").isidentifier() else None)
        signs = list(self.grammar.relation.finditer(self.text, start, stop))
        ends = [*(sign.start() for sign in signs), stop]
        starts = [self._skip(a, b) for a, b in zip([start, *(sign.end() for sign in signs)], ends)]
        if any(a == b for a, b in zip(starts, ends)):
            raise InputError(f"a relation in {self.rest()} has nothing on one side")
        members = list(map(self._expression, starts, ends))
        self.place = first
        if len(signs) == 1 and (members[0][0] or not members[1][0]):
            body = self.difference(*members)
            relations = [(syntax.direction(signs[0][0]), ZERO)]
        elif len(signs) <= 2 and not any(terms for terms, _ in members[::2]):
            body, relations = members[1], [(syntax.mirrored(signs[0][0]), members[0][1])]
            relations += [(syntax.direction(sign[0]), members[2][1]) for sign in signs[1:]]
        else:
            raise InputError(f"{self.rest()} must have its columns between two relations")
        self.add_row(label, body, relations)
        return stop if found[1] is None else found.end(1) + 1

    def _without_end(self, kind: str, title: str, start: int) -> Problem:
        if kind:
            self._section(kind, title, start, len(self.text))
        named = {j for restriction in self.restrictions for j in self._listed(restriction)}
        self.place = len(self.text.rstrip()) - 1
        if not (kind == "rows" and self.closed and len(named) == len(self.columns)):
            if not self.is_textbook or kind in ("", "min", "max"):
                return super()._without_end(kind, title, start)
            if not self.closed:
                self.warn(
                    "the end", "there is no End or last line such as x1, x2 >= 0: is it cut short?"
                )
        return self.problem()

    def _listed(self, restriction: _Restriction) -> list[int]:
        """The columns meant by names such as `x1, ..., x4` or `xj`."""
        self.place, names = restriction.place, restriction.names
        listed: list[str] = []
        for k, name in enumerate(names):
            if re.fullmatch(_DOTS, name):
                first, last = _numbered(names[k - 1]), _numbered("".join(names[k + 1 : k + 2]))
                if not (first and last and first[0] == last[0]):
                    raise InputError(f"the dots in {self.rest()} must be between numbered names")
                listed += [n for n, parts in self._numbered_columns() if first <= parts <= last]
            elif name in self.columns:
                listed.append(name)
            elif not name:
                listed += self.columns
            else:
                stem, own = re.sub(r"(?<=.)_?[ijkᵢⱼₖ]*$", "", name, count=1), _numbered(name)
                like = [n for n, p in self._numbered_columns() if p == own or p[0] == stem]
                if not (like or own):
                    raise InputError(f"{quoted(name)} is in no constraint, nor in the objective")
                if not like:
                    self.warn("unknown columns", f"{quoted(name)} is in no constraint")
                listed += like or [name]
        return [self._column(name) for name in listed]

    def _numbered_columns(self) -> list[tuple[str, tuple[str, int]]]:
        self.tick()
        return [(name, parts) for name in self.columns if (parts := _numbered(name))]

    def _warn_of_joined_terms(self) -> None:
        """No reader that takes `x+y` for a name would read this file."""

    def problem(self) -> Problem:
        if not (self.is_textbook or self.restrictions):
            raise InputError("this is not a textbook's notation")
        signed = set(self.bound_places) | set(self.binaries)
        restricted = [(j, one) for one in self.restrictions for j in self._listed(one)]
        for j, restriction in restricted:
            self.place = restriction.place
            self._restrict(j, restriction)
            if restriction.relations or restriction.kinds != ["integer"]:
                signed.add(j)
        for j, restriction in restricted:
            if j not in self.lower and (upper := self.upper.get(j)) is not None and upper <= 0:
                self.lower[j], self.place = None, restriction.place
                if not self.is_textbook:
                    self.warn("signs", f"{self.rest()} is read as a sign, with no lower bound")
        for number in re.finditer(r"(?<![\w.])[0-9.]+([eE][0-9]+)", self.text):
            if number[1] in self.columns:
                self.place = number.start()
                raise InputError(
                    f"{quoted(number[0])} may be a number or a multiple of {quoted(number[1])}; "
                    "put a blank before the name"
                )
        for name, j in self.columns.items():
            if signed and j not in signed:
                self.warn("signs", f"{quoted(name)} has no sign restriction, so it is >= 0")
        return super().problem()

    def _restrict(self, j: int, restriction: _Restriction) -> None:
        signs = {"nonnegative": (">", ZERO), "nonpositive": ("<", ZERO), "free": (">", -INFINITY)}
        kinds = restriction.kinds
        for relation in restriction.relations + [signs[kind] for kind in kinds if kind in signs]:
            self.tighten(j, relation)
        if "integer" in kinds or "binary" in kinds:
            self.integers.add(j)
        if "binary" in kinds:
            self.make_binary(j)


def _kinds(text: str) -> list[str]:
    return [k for k, words in _KINDS.items() if re.search(rf"(?i)(?:{words})(?!\w)", text)]


def _numbered(name: str) -> tuple[str, int] | None:
    """The stem and number of `x12`, `x_12` or `x₁₂`."""
    found = re.fullmatch(r"(\D+?)_?([0-9]{1,9})", unicodedata.normalize("NFKC", name))
    return (found[1], int(found[2])) if found else None
