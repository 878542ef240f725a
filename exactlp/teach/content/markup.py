"""Text and tables that are written once and then set as terminal text, LaTeX or HTML.

Marked text is a plain string in which control characters fence off names, numbers and symbols.
Every name passes through `printable` first, so no name can hold a fence.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.model.numbers import Rational, short_text
from exactlp.model.text import printable
from exactlp.model.wording import MINUS, cut

Kind: TypeAlias = Literal["plain", "name", "number", "symbol"]

_KINDS: dict[str, Kind] = {"\x01": "name", "\x02": "number", "\x03": "symbol"}
_PIECE = re.compile("([\x01-\x03])([^\x04]*)\x04|[^\x01-\x03]+")
_MOST_LISTED = 10


def shortened(text: str, longest: int) -> str:
    """A name made printable, and without its middle if it is longer than this."""
    text = printable(text)
    return text if len(text) <= longest else f"{text[: longest * 3 // 5]}...{text[-longest // 4 :]}"


def name(text: str) -> str:
    return f"\x01{shortened(text, 255)}\x04"


def number(value: Rational | Fraction) -> str:
    return f"\x02{short_text(value).replace('-', MINUS)}\x04"


def symbol(letter: str) -> str:
    return f"\x03{letter}\x04"


def render(text: str, style: Callable[[Kind, str], str]) -> str:
    """Marked text, with each piece set by `style`."""
    return _PIECE.sub(lambda m: style(_KINDS[m[1]], m[2]) if m[1] else style("plain", m[0]), text)


def plain(text: str) -> str:
    """Marked text without its fences."""
    return re.sub("[\x01-\x04]", "", text)


def listed(items: Sequence[str], last: str = " and ") -> str:
    """`a, b and c`. A long list is cut."""
    if not 1 < len(items) <= _MOST_LISTED:
        return ", ".join(cut(items[:_MOST_LISTED], len(items)))
    return f"{', '.join(items[:-1])}{last}{items[-1]}"


def braced(items: Sequence[str]) -> str:
    return f"{{{listed(items, ', ')}}}"


def linear(terms: Sequence[tuple[str, Rational | Fraction]], constant: Rational = 0) -> str:
    """A sum of coefficient times marked text, after any constant. A long sum is cut."""
    parts = [number(constant)] if constant else []
    terms = [term for term in terms if term[1]]
    for label, coefficient in terms[: 2 * _MOST_LISTED]:
        size = "" if abs(coefficient) == 1 else f"{number(abs(coefficient))} "
        sign = MINUS if coefficient < 0 else "+"
        parts.append(f"{f'{sign} ' if parts else sign.strip('+')}{size}{label}")
    return " ".join(cut(parts, len(terms) + bool(constant), "+ ")) or number(0)


class Cell(NamedTuple):
    """Marked text in a table."""

    text: str = ""
    roles: tuple[str, ...] = ()
    """Any of pivot, entering, leaving, tie, violated and target."""


Row: TypeAlias = tuple[Cell, ...]


@dataclass(frozen=True)
class Grid:
    """A tableau: `lead` columns of labels, the entries, and then `tail` columns of ratios."""

    head: tuple[Row, ...]
    body: tuple[Row, ...]
    foot: tuple[Row, ...]
    lead: int
    tail: int
    note: str = ""

    @property
    def rows(self) -> tuple[Row, ...]:
        return self.head + self.body + self.foot

    def panels(self, widths: Sequence[float], room: float) -> list[list[int]]:
        """The columns in groups that each fit the room, if they can. Each repeats the labels."""
        labels = list(range(self.lead))
        panels = [labels.copy()]
        entries = len(widths) - self.tail
        for column in range(self.lead, entries):
            used = sum([widths[k] for k in panels[-1]]) + sum(widths[entries:])
            if len(panels[-1]) > self.lead and used + widths[column] > room:
                panels.append(labels.copy())
            panels[-1].append(column)
        panels[-1] += range(entries, len(widths))
        return panels

    def rules(self, panel: Sequence[int]) -> set[int]:
        """The columns of a panel that have a rule to their left."""
        return {*panel[self.lead : self.lead + 1], len(self.head[0]) - self.tail}


class Listing(NamedTuple):
    """Lines of marked text in columns, of which the last may be long."""

    rows: tuple[tuple[str, ...], ...]
    total: tuple[str, ...] = ()
    """A last line, below a rule."""


class Fact(NamedTuple):
    """A few sentences under a label."""

    label: str
    text: str


Block: TypeAlias = str | Grid | Listing | tuple[Fact, ...]
"""A string is a paragraph."""


class Section(NamedTuple):
    title: str
    blocks: tuple[Block, ...]
