"""The words of the CPLEX LP format: names, numbers, relations and section headers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

from exactlp.formats.models.reading import comma_in_number, not_linear, quoted
from exactlp.model.errors import InputError

_NUMBER = r"(?:[0-9]+/[0-9]+|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
_PLAIN = r"[^\s:<>=+\-*^\[\]]"
_NAME = rf"(?![0-9,/;]|\.[0-9]){_PLAIN}+(?:\[[^\s:<>=\]]*\]+{_PLAIN}*)*"
_RELATION = r"<=|=<|>=|=>|==|[<>=]"
_SIDE = rf"(?:[-+]\s*)?(?:{_NUMBER}|(?ai:inf(?:inity)?)(?![^\s<>=]))"
_LABEL = r"([^\s:<>=]+)[^\S\n]*:"

TERM = re.compile(rf"([-+][-+\s]*(?:{_NUMBER}\s*(?:\*\s*(?=[^\s+-]))?)?)({_NAME})?\s*|(\S)")
"""Signs with a coefficient, and a column; or a character that cannot start a term."""
RELATION = re.compile(_RELATION)
LABEL = re.compile(rf"\s*(?:{_LABEL}\s*)?")
SIDE_FIRST = re.compile(rf"({_SIDE})\s*({_RELATION})\s*")
SIDE_LAST = re.compile(rf"\s*({_SIDE})(?:([^\S\n]*(?:\n|\Z))|(?=\s+{_LABEL})()|)")
"""A side; `lastindex` is past 1 if the row can end after it."""
BOUND = re.compile(
    rf"(?:({_SIDE})\s*({_RELATION})\s*)?({_NAME})"
    rf"(?:\s*({_RELATION})\s*({_SIDE})|[^\S\n]+((?i:free))|(?![^\S\n]*\S))(?!\S)\s*"
)
NAME = re.compile(_NAME)

_WORDS = {
    "min": r"min(?:imi[sz]e|imum)?",
    "max": r"max(?:imi[sz]e|imum)?",
    "rows": r"subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?",
    "bounds": r"bounds?",
    "other": r"semi-continuous|semis?|sos[12]?|lazy[ \t]+constraints|user[ \t]+cuts|pwl(?:obj)?"
    r"|gen(?:eral)?[ \t]+cons(?:tr(?:aint)?s?)?|gencons|scenario",
    "integer": r"gen(?:erals?)?|int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "end": r"end",
    "problem": r"prob(?:lem)?",
}
KEYWORD = re.compile("|".join(f"(?P<{kind}>{words})" for kind, words in _WORDS.items()), re.I)
_HEADER = re.compile(rf"\n[ \t]*(?=[bgeilmpsu])(?:{KEYWORD.pattern})(?![^\s:])([ \t]*:)?", re.I)
_USED_AS_COLUMN = re.compile(r"\s*[<>=]|[ \t]*(?:[-+]|free[ \t]*\n)", re.I)
_USED_AS_BOUNDED = re.compile(r"\s*[<>=]|[ \t]+free[ \t]*\n", re.I)


def headers(text: str) -> Iterator[re.Match[str]]:
    """The keywords that open sections, without those that are names of rows or columns.

    A colon makes a keyword a row's name, unless the file writes `Maximize:` or `Subject To:`.
    """
    seen: set[str] = set()
    colons = False
    for found in _HEADER.finditer(text):
        kind = header_kind(found)
        if kind == "problem":
            wanted = not seen
        elif kind in ("min", "max"):
            wanted = "sense" not in seen
        elif kind == "rows":
            wanted = "rows" not in seen
        else:
            column = _USED_AS_BOUNDED if kind == "bounds" else _USED_AS_COLUMN
            wanted = not column.match(text, found.end())
        if wanted and found[0].endswith(":"):
            colons = colons or kind in ("min", "max") or len(found[kind].split()) > 1
            wanted = colons or kind == "problem"
        if wanted:
            seen.add("sense" if kind in ("min", "max") else kind)
            yield found


def header_kind(header: re.Match[str]) -> str:
    """Which section a result of `headers` opens."""
    return next(kind for kind in _WORDS if header[kind])


def direction(relation: str) -> str:
    """`<`, `>` or `=`, however the relation is spelled."""
    return relation.strip("=") or "="


def mirrored(relation: str) -> str:
    """The direction as seen from the other side."""
    return {"<": ">", ">": "<", "=": "="}[direction(relation)]


class Sum:
    """The terms in a span that starts with no blank, and on request where each of them is."""

    def __init__(self, text: str, start: int, end: int) -> None:
        sign = "" if text[start] in "+-" else "+"
        self._part = sign + text[start:end]
        self._start, self._origin = start, start - len(sign)
        self._matches = TERM.finditer(self._part)
        self._next = 0

    def terms(self) -> list[tuple[str, str, str]]:
        """The groups of `TERM`."""
        return TERM.findall(self._part)

    def span(self, index: int) -> tuple[int, int]:
        """Where a term is in the text. Ask only in rising order."""
        found = next(islice(self._matches, index - self._next, None))
        self._next = index + 1
        return max(self._start, self._origin + found.start()), self._origin + found.end()

    def end(self) -> int:
        """Where the terms stop and something else begins."""
        strays = (term.start() for term in TERM.finditer(self._part) if term[3])
        return self._origin + next(strays, len(self._part))


def rest_of_line(text: str, place: int) -> str:
    """For a message."""
    return quoted(text[place : place + 80].partition("\n")[0].strip())


def misplaced(text: str, place: int) -> InputError:
    """The likeliest reason why what is at `place` cannot stand there."""
    rest = rest_of_line(text, place)
    if re.match(r"[0-9],[0-9]", text[place - 1 : place + 2]):
        before, after = text[max(0, place - 30) : place], text[place : place + 30]
        number = re.split(r"[^0-9.,]", before)[-1] + re.split(r"[^0-9.,]", after)[0]
        return InputError(comma_in_number(number))
    if text.startswith(("[", "^", "*"), place):
        return not_linear(f"{rest} is a product or a quadratic term")
    if text.startswith("->", place):
        return not_linear("'->' makes an indicator constraint")
    if text.startswith(";", place):
        return InputError("the CPLEX LP format has no ';'; for lp_solve's, use lp_solve -wfmps")
    if text.startswith(("<", ">", "="), place):
        return InputError(
            f"the objective cannot hold {rest}: its name ends with a colon, and rows come after "
            "Subject To"
        )
    return InputError(f"expected +, - or a relation such as <= before {rest}")


def name_fault(name: str) -> str | None:
    """Why this cannot be a column's name: it is likelier a formula that the format lacks."""
    if name.lower() in ("inf", "infinity", "nan"):
        return f"{quoted(name)} cannot be a coefficient or a column's name"
    if name.isascii() and name.isidentifier():
        return None
    if name[0] in "()" or name.rstrip("(").count("(") > name.count(")"):
        return f"{quoted(name)} is not a name, and brackets cannot group terms: multiply them out"
    if name[-1] in ";,":
        return f"{quoted(name[-1])} follows {quoted(name[:-1])}, but the format has no separators"
    for k, character in enumerate(name):
        category = unicodedata.category(character)
        is_sign = category in ("Sm", "Pd") or (k == 0 and (category[0] == "N" or character == "·"))
        if is_sign and not character.isascii():
            return (
                f"{quoted(character)} in {quoted(name)} may be arithmetic or part of a name; "
                "write arithmetic in ASCII, or leave it out of the name"
            )
    return None
