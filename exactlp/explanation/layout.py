"""Lists and constraints as an explanation sets them out. A list that is cut says how to see it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice

from exactlp.model.text import printable
from exactlp.model.wording import AT_LEAST, AT_MOST, MINUS, number, table

RELATIONS = {"lower": AT_LEAST, "upper": AT_MOST, "both": "="}
"""How a constraint or bound reads, by the side that is meant."""


def cut(shown: Sequence[str], count: int, lead: str = "") -> list[str]:
    """The items shown of a list of `count`, then a note of any that were left out."""
    left_out = count - len(shown)
    return [*shown, *[f"{lead}... ({left_out:,} more; use --all)"] * bool(left_out)]


def listing(
    heading: Sequence[str], rows: Iterable[Sequence[str]], count: int, most: int | None
) -> list[str]:
    """A table of `count` rows, cut after `most`. Only the rows that are shown are drawn."""
    return cut(table([heading, *islice(rows, most)]), count + 1, "  ")


def names(items: Sequence[str], most: int | None) -> str:
    """Names with commas between them, cut after `most`."""
    return ", ".join(cut([printable(name) for name in items[:most]], len(items)))


def expression(terms: Mapping[str, Fraction], most: int | None) -> str:
    """A linear expression, cut after `most` terms."""
    parts: list[str] = []
    for name, coefficient in islice(terms.items(), most):
        size = "" if abs(coefficient) == 1 else f"{number(abs(coefficient))} "
        sign = MINUS if coefficient < 0 else "+"
        lead = f"{sign} " if parts else sign.strip("+")
        parts.append(f"{lead}{size}{printable(name)}")
    return " ".join(cut(parts, len(terms), "+ ")) or "0"


def constraint(
    lower: Fraction | None, terms: Mapping[str, Fraction], upper: Fraction | None, most: int | None
) -> str:
    """A constraint or bound as a model writes it: an inequality, an equality or a range."""
    middle = expression(terms, most)
    if upper is None:
        return f"{middle} is free" if lower is None else f"{middle} {AT_LEAST} {number(lower)}"
    if lower == upper:
        return f"{middle} = {number(upper)}"
    start = "" if lower is None else f"{number(lower)} {AT_MOST} "
    return f"{start}{middle} {AT_MOST} {number(upper)}"
