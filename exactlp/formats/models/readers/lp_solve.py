"""Reading lp_solve's own LP format, as lp_solve 5.5 does."""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.formats.models.readers import lp_syntax as syntax
from exactlp.formats.models.readers.algebraic import AlgebraicReader, Linear, Relation
from exactlp.formats.models.reading import Switches, comma_in_number, not_linear, quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem

_COMMENT = re.compile(r"/\*(?s:.*?)(\*/|\Z)|//.*")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NAME = r"[^\W\d][\w\[\]{}/.&#$%~'@^]*"
_INFINITY = r"[-+](?ai:inf(?:inity)?)"
_LARGEST = 10**30
_SENSE = re.compile(r"\s*(min|max)(?:imi[sz]e)?\s*:", re.I)
_SENSE_WORD = re.compile(r"(?:min|max)(?:imi[sz]e)?(?=\s)", re.I)
_DECLARATION = re.compile(
    r"(?:(?P<int>int(?:eger)?)|(?P<bin>bin(?:ary)?)|(?P<free>free)|(?P<sec>sec|sin)"
    r"|(?P<sos>sos[0-9]*))(?=\s*;|\s+[^\s:<>=])",
    re.I,
)


class _Words(NamedTuple):
    """Patterns for the parts of a statement."""

    end: re.Pattern[str]
    label: re.Pattern[str]
    relation: re.Pattern[str]
    term: re.Pattern[str]
    """An infinity; or signs, a number and a name, each optional; or a stray character."""


_TYPED = _Words(
    re.compile(r";\s*"),
    re.compile(rf"({_NAME})\s*:"),
    re.compile(r"[<>]=?|=[<>]?"),
    re.compile(
        rf"\s*(?:({_INFINITY})(?![\w\[{{.])|(?=[-+\w]|\.[0-9])([-+\s]*)"
        rf"(?:({_NUMBER})\s*(?:\*\s*(?=[^\W\d]))?)?({_NAME})?|(\S))"
    ),
)
_WRITTEN = _Words(
    re.compile(r";(?!\S)\s*"),
    re.compile(r"(\S+):(?!\S)"),
    re.compile(r"(?<!\S)[<>]?=(?!\S)"),
    re.compile(
        rf"\s*(?:([-+]Inf)(?!\S)|(?=\S)([-+]?)(?:({_NUMBER})(?!\S) ?)?([^\s+-]\S*)?(?!\S)|(\S))"
    ),
)


class _Member(NamedTuple):
    """What stands on one side of a relation."""

    linear: Linear
    column_count: int
    """How many times a column is named."""
    number: str | None
    """Its text, if it is a lone number or infinity."""


class LpSolveReader(AlgebraicReader):
    """With `as_written`, names reach to the next blank: lp_solve writes any name as it is."""

    row_prefix = "R"

    def __init__(self, text: str, switches: Switches, as_written: bool) -> None:
        super().__init__(text, switches)
        self.as_written = as_written
        self.words = _WRITTEN if as_written else _TYPED
        self.infinity = _LARGEST
        self.rows: dict[str, int] = {}
        self.free: dict[str, int] = {}
        self.declaring = False

    def read(self) -> Problem:
        self.rewrite(_COMMENT.sub(self._comment, self.text))
        start = len(self.text) - len(self.text.lstrip())
        for found in self.words.end.finditer(self.text):
            self.place = start
            self.tick()
            self._statement(start, found.start())
            start = found.end()
        self.place = start
        if start < len(self.text) or self.sense is None:
            raise InputError(f"{self.rest()} has no ';', so the file may have been cut short")
        # People copy lp_solve's comments, and then leave out blanks as lp_solve lets them.
        if self.as_written and any(syntax.is_sum_of(name, self.columns) for name in self.columns):
            self.place = 0
            raise InputError("a name may be a sum of columns")
        for name, place in self.free.items():
            self.place = place
            self._redefine(name, "free", None, None)
        return self.problem()

    def _comment(self, found: re.Match[str]) -> str:
        self.tick()
        if found[1] == "":
            self.place = found.start()
            raise InputError("this comment has no end, so the file may have been cut short")
        return " " + "\n" * found[0].count("\n")

    def _statement(self, start: int, end: int) -> None:
        if self.sense is None:
            self._objective(start, end)
        elif declaration := _DECLARATION.match(self.text, start, end + 1):
            self._declare(str(declaration.lastgroup), declaration.end(), end)
        elif self.declaring:
            raise InputError(f"{self.rest()} follows a declaration; those come last")
        else:
            self._constraint(start, end)

    def _objective(self, start: int, end: int) -> None:
        found = _SENSE.match(self.text, start, end)
        self.sense = "min" if found and found[1].lower() == "min" else "max"
        if not found and (word := _SENSE_WORD.match(self.text, start, end)):
            raise InputError(f"{quoted(word[0])} needs a colon, or lp_solve takes it for a column")
        if not (found or self.switches.sense):
            self.warn("the sense", "there is no max: or min:, and lp_solve then maximises")
        member = self._member(found.end() if found else start, end)
        if member.number and member.number[-1].isalpha():
            raise InputError("the objective's constant is infinite")
        self.costs, self.offset = member.linear
        self.objective_read = True

    def _member(self, start: int, end: int) -> _Member:
        """Terms with no sign between them are added, so `3 x y` is 3x + y."""
        terms: dict[int, Rational] = {}
        constant, count, texts = ZERO, 0, []
        first = self.place
        for k, found in enumerate(self.words.term.finditer(self.text, start, end)):
            infinity, signs, number, name, stray = found.groups()
            self.place = found.end() - len(found[0].lstrip())
            self.tick()
            if stray or not (infinity or number or name):
                raise self._misplaced(found.end() if signs else self.place, end)
            if self.as_written and not (signs or infinity or number == "0"):
                is_alone = not k and found.end() >= len(self.text[start:end].rstrip()) + start
                if not is_alone or (name and number) or not self.objective_read:
                    raise self._misplaced(self.place, end)
            if infinity:
                texts.append(infinity)
                continue
            if k and not signs:
                self.warn("terms with no sign", f"{self.rest()} has no sign, so it is added")
            text = "-" * (signs.count("-") % 2) + (number or "1")
            if name:
                j = self._column(name)
                terms[j] = terms[j] + self.numbers[text] if j in terms else self.numbers[text]
                self.numbers.saw_zero |= not terms[j]
                count += 1
            else:
                constant += self.numbers[text]
                texts.append(text)
        self.place = first
        is_lone = len(texts) == 1 and not count
        if not is_lone and any(text[-1].isalpha() for text in texts):
            raise InputError(f"an infinity must stand alone in {self.rest()}")
        return _Member((terms, constant), count, texts[0] if is_lone else None)

    def _column(self, name: str) -> int:
        if name not in self.columns:
            if self.as_written:
                if re.search("[-+]", name):
                    self.warn("names like formulas", f"{quoted(name)} is read as one name")
            elif name.lower() in ("inf", "infinity"):
                self.warn("names like numbers", f"{quoted(name)} is a column; infinity is 1e30")
            elif re.search(r"[/^][0-9.]+$", name):
                self.warn("names like formulas", f"{quoted(name)} is read as one name")
        return self.columns.setdefault(name, len(self.columns))

    def _misplaced(self, place: int, end: int) -> InputError:
        self.place = place
        if not self.text[place:end].strip():
            return InputError("a sign has no term after it")
        if number := re.search(r"\b[0-9.]+,[0-9]+", self.text[max(0, place - 30) : place + 30]):
            return InputError(comma_in_number(number[0]))
        if self.text[place] in "<>=:":
            return InputError(f"{self.rest()} cannot stand here; a ';' may be missing before it")
        return InputError(f"{self.rest()} is not a term of lp_solve's format, such as +3 x")

    def _constraint(self, start: int, end: int) -> None:
        label = None
        if found := self.words.label.match(self.text, start, end):
            label, start = found[1], found.end()
        signs = list(self.words.relation.finditer(self.text, start, end))
        if not 1 <= len(signs) <= 2:
            raise InputError(f"{self.rest()} needs one relation or two, and then a ';'")
        starts, ends = [start, *(s.end() for s in signs)], [*(s.start() for s in signs), end]
        blank = [not self.text[a:b].strip() for a, b in zip(starts, ends)]
        members = list(map(self._member, starts, ends))
        if label and blank == [True, False] and not members[1].column_count:
            self._range(label, self._relation(syntax.direction(signs[0][0]), members[1]))
            return
        if any(blank):
            raise InputError(f"a relation in {self.rest()} has nothing on one side")
        body, relations = self._sides(members, [sign[0] for sign in signs])
        if len(relations) == 2 and body[1] and relations[1][1] < 0:
            self.warn(
                "constants between relations",
                "the constant is taken from both ends; lp_solve 5.5.2 adds it to this last one",
            )
        if self.as_written and body[1]:
            self.warn(
                "names like numbers",
                "a number here is read as a constant, as lp_solve reads it, but lp_solve also "
                "writes a column's name so; its MPS has no such doubt",
            )
        count = sum(member.column_count for member in members)
        if count > len(body[0]) and not label:
            self.warn(
                "repeated terms",
                "the terms in one column are added up; give the constraint a name, or lp_solve "
                "5.5.2 may misread it",
            )
        if count == 1 and not label and (any(body[0].values()) or not self.as_written):
            self._bound(body, relations)
        else:
            self.rows.setdefault(label or "", len(self.terms))
            self.add_row(label, body, relations)

    def _sides(self, members: list[_Member], signs: list[str]) -> tuple[Linear, list[Relation]]:
        """The part with the columns, and what it is compared with."""
        first, second, last = members[0], members[1], members[-1]
        if len(signs) == 1 and first.column_count:
            if second.column_count:
                body = self.difference(first.linear, second.linear)
                return body, [(syntax.direction(signs[0]), ZERO)]
            return first.linear, [self._relation(syntax.direction(signs[0]), second)]
        if not second.column_count:
            raise InputError(f"{self.rest()} has no column where one is needed")
        relations = [self._relation(syntax.mirrored(signs[0]), first)]
        if len(signs) == 2:
            if first.column_count or last.column_count:
                raise InputError(
                    f"{self.rest()} has two relations, so its columns belong between them; "
                    "a ';' may be missing"
                )
            relations.append(self._relation(syntax.direction(signs[1]), last))
        return second.linear, relations

    def _relation(self, direction: str, member: _Member) -> Relation:
        if member.linear[1] < -_LARGEST:
            self.warn("huge bounds", "lp_solve 5.5.2 ignores a bound below -1e30; we read it")
        return direction, self.side(member.number) if member.number else member.linear[1]

    def _bound(self, body: Linear, relations: list[Relation]) -> None:
        """A relation on one column, with no name. Of several, the tightest holds."""
        ((j, coefficient),) = body[0].items()
        if not coefficient:
            lower, upper = self.interval(relations)
            if (lower is not None and lower > body[1]) or (upper is not None and upper < body[1]):
                raise InputError(f"the bound {self.rest()} has the coefficient 0 and cannot hold")
            return
        for direction, value in relations:
            if type(value) is float:
                bound = value if coefficient > 0 else -value
            else:
                bound = (value - body[1]) / coefficient
            self.tighten(j, (direction if coefficient > 0 else syntax.mirrored(direction), bound))

    def _range(self, label: str, relation: Relation) -> None:
        """`name: <= 6` gives an earlier constraint its other side."""
        if (i := self.rows.get(label)) is None:
            raise InputError(f"no earlier constraint is named {quoted(label)}")
        sides = self.row_upper if relation[0] == "<" else self.row_lower
        if relation[0] == "=" or sides[i] is not None:
            raise InputError(f"the constraint {quoted(label)} already has this side")
        sides[i] = self.interval([relation])[relation[0] == "<"]

    def _declare(self, kind: str, start: int, end: int) -> None:
        self.declaring = True
        names = self._names(self.text[start:end])
        if names and kind in ("sec", "sos"):
            what = "semi-continuous columns" if kind == "sec" else "special ordered sets"
            raise not_linear(f"{self.rest()} declares {what}")
        for name in names:
            if (j := self.columns.get(name)) is None:
                if not (self.as_written or re.fullmatch(_NAME, name)):
                    raise InputError(f"{quoted(name)} is not a column's name")
                self.warn("unknown columns", f"{quoted(name)} is in no constraint: it is ignored")
            elif kind == "free":
                self.free.setdefault(name, self.place)
            elif j not in self.integers:
                self.integers.add(j)
                if kind == "bin":
                    self._redefine(name, "binary", ZERO, ONE)
            elif kind == "bin":
                self.warn("declarations", f"{quoted(name)} is integer already: bin is ignored")

    def _names(self, text: str) -> list[str]:
        """Commas part the names, unless they are inside one that lp_solve wrote."""
        if not self.as_written:
            return text.replace(",", " ").split()
        names: list[str] = []
        for word in text.split():
            pieces = word.split(",")
            while any(pieces):
                counts = range(min(len(pieces), 20), 1, -1)
                count = next((k for k in counts if ",".join(pieces[:k]) in self.columns), 1)
                names.append(",".join(pieces[:count]))
                del pieces[:count]
        return list(filter(None, names))

    def _redefine(self, name: str, kind: str, lower: Side, upper: Side) -> None:
        j = self.columns[name]
        if self.lower.get(j, lower) != lower or self.upper.get(j, upper) != upper:
            self.warn("declarations", f"{quoted(name)} is {kind}, which replaces its bounds")
        self.lower[j], self.upper[j] = lower, upper
