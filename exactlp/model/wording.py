"""Numbers and tables as they are shown inside text for people."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactlp.model.numbers import (
    Rational,
    approximate_text,
    decimal_text,
    exact,
    fraction_text,
    magnitude,
    nearest_double,
)

TIMES = "\N{MULTIPLICATION SIGN}"
MINUS = "\N{MINUS SIGN}"
AT_MOST = "\N{LESS-THAN OR EQUAL TO}"
AT_LEAST = "\N{GREATER-THAN OR EQUAL TO}"
ABOUT = "\N{ALMOST EQUAL TO}"

MOST = 12
"""How many items of a list people are shown, unless they ask for more."""
_LONGEST_DECIMAL = 24
"""Enough characters for a double as models write them."""
_LONGEST_FRACTION = 9
"""A fraction with more characters than this says less than its decimal."""


def number(value: Rational | Fraction, digits: int = 9) -> str:
    """The value as a short decimal or fraction; if it has neither, rounded and marked so.

    This is for tables and sums. A result that stands alone gets `numbers.number_text`.
    """
    value = exact(value)
    size, sign = abs(value), MINUS if value < 0 else ""
    if size.numerator.bit_length() + size.denominator.bit_length() < 8 * _LONGEST_DECIMAL:
        forms = (decimal_text(size), _LONGEST_DECIMAL), (fraction_text(size), _LONGEST_FRACTION)
        for text, longest in forms:
            if text is not None and len(text) <= longest:
                return sign + text
    rounded = approximate_text(size, digits)
    mantissa, _, power = rounded.partition("e")
    is_exact = exact(mantissa) * exact(10) ** int(power or 0) == size
    return f"{'' if is_exact else ABOUT}{sign}{rounded}"


def exact_text(value: Rational | Fraction | None) -> str | None:
    """A number as JSON holds it; None stays None."""
    return None if value is None else fraction_text(value)


def objective_keys(value: Rational | None) -> dict[str, object]:
    """`objective` and `objective_approx`; the second is null where no double is near the value."""
    if value is None:
        return dict.fromkeys(("objective", "objective_approx", "objective_decimal"))
    nearest = nearest_double(value)
    return {
        "objective": fraction_text(value),
        "objective_approx": nearest if math.isfinite(nearest) else None,
        "objective_decimal": approximate_text(value, 17),
    }


def bounds_text(proven: Any) -> str:
    """`2.5 <= optimum <= 3 (gap 0.167)`. Each bound is rounded outwards, so the text is true."""

    def outwards(bound: Rational, way: int, digits: int) -> str:
        text = approximate_text(bound, digits)
        step = abs(bound) / 10**digits
        while way * (exact(text) - bound) < 0:
            text, step = approximate_text(bound + way * step, digits), 2 * step
        return text

    lower, upper = (None if end is None else exact(end) for end in (proven.lower, proven.upper))
    if lower is None:
        return f"optimum <= {outwards(upper, 1, 15)}"
    if upper is None:
        return f"optimum >= {outwards(lower, -1, 15)}"
    gap = (upper - lower) / max(1, abs(lower), abs(upper))
    digits = min(60, max(15, 3 - int(0.302 * magnitude(gap)))) if gap else 15
    ends = outwards(lower, -1, digits), outwards(upper, 1, digits)
    return f"{ends[0]} <= optimum <= {ends[1]} (gap {outwards(gap, 1, 3)})"


def exact_texts(values: Mapping[str, Fraction]) -> dict[str, str]:
    """Values by name as JSON holds them."""
    return {name: fraction_text(value) for name, value in values.items()}


def cut(shown: Sequence[str], count: int, lead: str = "") -> list[str]:
    """The items shown of a list of `count`, then a note of how many were left out, if any."""
    left_out = count - len(shown)
    return [*shown, f"{lead}... ({left_out:,} more)"] if left_out else list(shown)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines with the cells in columns."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in rows]
