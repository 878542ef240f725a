"""Text that is written once and then set as terminal text, LaTeX or HTML.

Marked text is a plain string in which control characters fence off names, numbers and symbols.
Every name passes through `printable` first, so no name can hold a fence.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.model.numbers import Rational, short_text
from exactlp.model.text import printable
from exactlp.model.wording import MINUS, cut

Kind: TypeAlias = Literal["plain", "name", "numbered", "number", "symbol"]

_KINDS: dict[str, Kind] = {"\x01": "name", "\x02": "number", "\x03": "symbol", "\x05": "numbered"}
_PIECE = re.compile("([\x01-\x03\x05])([^\x04]*)\x04|[^\x01-\x03\x05]+")
_NUMBERED = re.compile("[A-Za-z]_?[0-9]{1,6}")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉", "_")
_MOST_LISTED = 10


def shortened(text: str, longest: int) -> str:
    """A name made printable, and without its middle if it is longer than this."""
    text = printable(text)
    return text if len(text) <= longest else f"{text[: longest * 3 // 5]}...{text[-longest // 4 :]}"


def name(text: str) -> str:
    return f"\x01{shortened(text, 255)}\x04"


def variables(names: Sequence[str]) -> list[str]:
    """Names of variables. x1 and x_1 get a subscript, unless that would make two look alike."""
    looks = Counter([text.translate(_SUBSCRIPTS) for text in names])
    return [
        f"\x05{text}\x04"
        if _NUMBERED.fullmatch(text) and looks[text.translate(_SUBSCRIPTS)] == 1
        else name(text)
        for text in names
    ]


def number(value: Rational | Fraction) -> str:
    return f"\x02{short_text(value).replace('-', MINUS)}\x04"


def symbol(letter: str) -> str:
    return f"\x03{letter}\x04"


def render(text: str, style: Callable[[Kind, str], str]) -> str:
    """Marked text, with each piece set by `style`."""
    return _PIECE.sub(lambda m: style(_KINDS[m[1]], m[2]) if m[1] else style("plain", m[0]), text)


def plain(text: str) -> str:
    """Marked text without its fences, and so with each name as it is typed."""
    return re.sub("[\x01-\x05]", "", text)


def subscripted(text: str) -> str:
    """Marked text without its fences, and with Unicode's subscripts."""
    return render(text, lambda kind, x: x.translate(_SUBSCRIPTS) if kind == "numbered" else x)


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
