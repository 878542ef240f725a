"""Numbers, sums and lists as explanations show them to people."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice

from exactlp.model.numbers import Rational, approximate_text, decimal_text, exact, fraction_text
from exactlp.model.text import printable

TIMES = "\N{MULTIPLICATION SIGN}"
MINUS = "\N{MINUS SIGN}"
AT_MOST = "\N{LESS-THAN OR EQUAL TO}"
AT_LEAST = "\N{GREATER-THAN OR EQUAL TO}"
ABOUT = "\N{ALMOST EQUAL TO}"

MOST = 12
"""How many items of a list people are shown, unless they ask for more."""
_LONGEST = 20
"""The most characters in which a number is written out exactly."""


def number(value: Rational | Fraction) -> str:
    """The value as a short decimal or fraction; if it has neither, rounded and marked so."""
    value = exact(value)
    size, sign = abs(value), MINUS if value < 0 else ""
    if size.numerator.bit_length() + size.denominator.bit_length() < 8 * _LONGEST:
        for text in (decimal_text(size), fraction_text(size)):
            if text is not None and len(text) <= _LONGEST:
                return sign + text
    rounded = approximate_text(size, 9)
    digits, _, power = rounded.partition("e")
    is_exact = exact(digits) * exact(10) ** int(power or 0) == size
    return f"{'' if is_exact else ABOUT}{sign}{rounded}"


def exact_text(value: Rational | Fraction | None) -> str | None:
    """A number as JSON holds it; None stays None."""
    return None if value is None else fraction_text(value)


def exact_texts(values: Mapping[str, Fraction]) -> dict[str, str]:
    """Values by name as JSON holds them."""
    return {name: fraction_text(value) for name, value in values.items()}


def expression(terms: Mapping[str, Fraction], most: int | None = None) -> str:
    """A linear expression, cut after `most` terms."""
    parts: list[str] = []
    for name, coefficient in islice(terms.items(), most):
        size = "" if abs(coefficient) == 1 else f"{number(abs(coefficient))} "
        sign = MINUS if coefficient < 0 else "+"
        lead = f"{sign} " if parts else sign.strip("+")
        parts.append(f"{lead}{size}{printable(name)}")
    return " ".join(cut(parts, len(terms), "+ ")) or "0"


def cut(shown: Sequence[str], count: int, lead: str = "") -> list[str]:
    """The items shown of a list of `count`, then a note of how many were left out, if any."""
    left_out = count - len(shown)
    return [*shown, f"{lead}... ({left_out:,} more)"] if left_out else list(shown)


def table(rows: Sequence[Sequence[str]], right: int = 0) -> list[str]:
    """Indented lines with the cells in columns, of which the first `right` are set flush right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = []
    for row in rows:
        cells = [
            cell.rjust(width) if k < right else cell.ljust(width)
            for k, (cell, width) in enumerate(zip(row, widths))
        ]
        lines.append(f"  {'  '.join(cells)}".rstrip())
    return lines


def listing(
    heading: Sequence[str], rows: Iterable[Sequence[str]], count: int, most: int | None
) -> list[str]:
    """A table of `count` rows, cut after `most`. Only the rows that are shown are drawn."""
    return cut(table([heading, *islice(rows, most)]), count + 1, "  ")


def names(items: Sequence[str], most: int | None) -> str:
    """Names with commas between them, cut after `most`."""
    return ", ".join(cut([printable(name) for name in items[:most]], len(items)))
