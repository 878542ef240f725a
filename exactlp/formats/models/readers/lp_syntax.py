"""The words of the CPLEX LP format: names, numbers, relations and section headers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterator
from itertools import islice
from typing import NamedTuple

from exactlp.formats.models.reading import comma_in_number, not_linear, quoted
from exactlp.model.errors import InputError

NUMBER = r"(?:[0-9]+/[0-9]+|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
RELATIONS = r"<=|=<|>=|=>|==|[<>=]"
SIDE = rf"(?:[-+]\s*(?:[-+]\s*)?)?(?:{NUMBER}|(?ai:inf(?:inity)?)(?![^\s<>=]))"
_PLAIN = r"[^\s:<>=+\-*^\[\](]"
_ROUND = r"\([^\s()]*(?:\([^\s()]*\)[^\s()]*)*\)"
_INDEX = rf"\[[^\s\]]*\]+|{_ROUND}|(?!{_ROUND})\("
_NAME = rf"(?![0-9,/;]|\.[0-9])(?:{_PLAIN}+|\()(?:(?:{_INDEX}){_PLAIN}*)*"
"""Between brackets, a name may hold anything but blanks."""
_LABEL = r"(\S+(?=:\s)|[^\s:<>=]+)[^\S\n]*:"
_JOINED = re.compile(r"[-+](?<=[\w)\]].)(?!(?<=[0-9.][eE].)[0-9])\w")
_LONGEST_TERM = 2000

NAME = re.compile(_NAME)
SIMPLE_NAME = re.compile(r"(?ai)(?!(?:inf|infinity|nan)\Z)[a-z]\w*")
"""No reader has a doubt about such a name."""
BOUND = re.compile(
    rf"(?:({SIDE})\s*({RELATIONS})\s*)?({_NAME})"
    rf"(?:\s*({RELATIONS})\s*({SIDE})|[^\S\n]+((?i:free))|(?![^\S\n]*\S))(?!\S)\s*"
)


class Grammar(NamedTuple):
    """The patterns that depend on where a name ends."""

    comment: re.Pattern[str]
    term: re.Pattern[str]
    """Signs with a coefficient, and a column; or a character that cannot start a term."""
    relation: re.Pattern[str]
    label: re.Pattern[str]
    side_first: re.Pattern[str]
    side_last: re.Pattern[str]
    """A right-hand side; `lastindex` is past 1 if the row can end after it."""
    name: re.Pattern[str]


GRAMMAR = Grammar(
    comment=re.compile(r"\\(.*)"),
    term=re.compile(rf"([-+][-+\s]*(?:{NUMBER}\s*(?:\*\s*(?=[^\s+-]))?)?)({_NAME})?\s*|(\S)"),
    relation=re.compile(RELATIONS),
    label=re.compile(rf"\s*(?:{_LABEL}\s*)?"),
    side_first=re.compile(rf"({SIDE})\s*({RELATIONS})\s*"),
    side_last=re.compile(rf"\s*({SIDE})(?:([^\S\n]*(?:\n|\Z))|(?=\s+{_LABEL})()|)"),
    name=NAME,
)

_WORDS = {
    "min": r"min(?:imi[sz]e|imum)?",
    "max": r"max(?:imi[sz]e|imum)?",
    "rows": r"subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?",
    "bounds": r"bounds?",
    "other": r"semi[- ](?:continuous|integers?)|semis?|s\.[ci]\.|partial integers?|sos[12]?"
    r"|lazy[ \t]+constraints|user[ \t]+cuts|delayed rows|model cuts|pwl(?:obj)?"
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

    def __init__(self, term: re.Pattern[str], text: str, start: int, end: int) -> None:
        self._term = term
        sign = "" if text[start] in "+-" else "+"
        self._part = sign + text[start:end]
        self._start, self._origin = start, start - len(sign)
        self._matches = term.finditer(self._part)
        self._next = 0

    def terms(self) -> list[tuple[str, str, str]]:
        """The groups of `Grammar.term`."""
        return self._term.findall(self._part)

    def span(self, index: int) -> tuple[int, int]:
        """Where a term is in the text. Ask only in rising order."""
        found = next(islice(self._matches, index - self._next, None))
        self._next = index + 1
        return max(self._start, self._origin + found.start()), self._origin + found.end()


def end_of_sum(term: re.Pattern[str], text: str, start: int, end: int) -> int:
    """Where the terms that begin at `start` stop, and something else begins."""
    if text[start] not in "+-":
        first = term.match("+" + text[start : min(end, start + _LONGEST_TERM)])
        start += first.end() - 1 if first else 0
    strays = (found.start() for found in term.finditer(text, start, end) if found[3])
    return next(strays, end)


def is_sum_of(word: str, columns: Container[str]) -> bool:
    """Whether a word such as `x-2y` is arithmetic on these columns."""
    terms = GRAMMAR.term.findall(word if word[0] in "+-" else "+" + word)
    names = [name for _, name, _ in terms if name]
    is_whole = not any(stray for _, _, stray in terms)
    return is_whole and names not in ([], [word]) and all(name in columns for name in names)


def joined_terms(text: str, columns: Container[str]) -> re.Match[str] | None:
    """A sum such as `North-East`, which may be meant as one name if relations stand apart."""
    if not _JOINED.search(text) or not re.search(r"\s[<>]?=\s", text):
        return None
    for word in re.finditer(r"(?<!\S)(?:[^\s:]*:)?[-+]?([^\W\d]\S*)", text):
        if word[1] not in columns and _JOINED.search(word[1]) and is_sum_of(word[1], columns):
            return word
    return None


def formula_parts(name: str) -> list[str]:
    """The names in `x/2`, `x²`, `x,y` or `a(x+y)`: if they are columns, a formula was meant."""
    if ("/" in name or name[-1] in "²³") and (
        formula := re.fullmatch(r"([^/]+)(?:/[0-9.]+|[²³])", name)
    ):
        return [formula[1]]
    if "," in name and "(" not in name and "[" not in name:
        return name.split(",")
    if name[-1] == ")" and (product := re.fullmatch(r"\w+\((.+[-+].+)\)", name)):
        return re.split(r"[-+][0-9.]*", product[1])
    return []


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
        return InputError("the CPLEX LP format has no ';', and lp_solve's starts with max: or min:")
    if text.startswith(("<", ">", "="), place):
        return InputError(f"the objective cannot hold {rest}: constraints come after Subject To")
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
        if category == "Cc":
            return f"{quoted(name)} holds a control character"
        is_sign = category in ("Sm", "Pd") or (k == 0 and (category[0] == "N" or character == "·"))
        if is_sign and not character.isascii():
            return (
                f"{quoted(character)} in {quoted(name)} may be arithmetic or part of a name; "
                "write arithmetic in ASCII, or leave it out of the name"
            )
    return None
