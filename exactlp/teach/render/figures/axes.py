"""Scales for SVG. Values stay exact until they are pixels, so any magnitude can be drawn."""

from __future__ import annotations

from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.model.numbers import Rational, approximate_text, magnitude
from exactlp.model.wording import MINUS


@dataclass(frozen=True)
class Axis:
    """Maps `low` to the pixel `start`, and `high`, which is greater, to `end`."""

    low: Rational
    high: Rational
    start: float
    end: float

    def __call__(self, value: Rational) -> float:
        share = float(mpq(value - self.low) / (self.high - self.low))
        return round(self.start + share * (self.end - self.start), 1)


def ticks(low: Rational, high: Rational, most: int, whole: bool = False) -> list[Rational]:
    """The multiples in a range of the least round step of which it holds at most so many."""
    least = mpq(high - low) / most
    power = mpq(10) ** (magnitude(least) * 30103 // 100000 - 1)
    while power * 10 < least:
        power *= 10
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    step = max(step, 1) if whole else step
    first = -(-low // step)
    return [(first + k) * step for k in range(int(high // step - first) + 1)]


def tick_labels(values: list[Rational]) -> list[str]:
    """As few digits as tell the ticks apart, within reason."""
    for digits in (6, 9, 12):
        labels = [approximate_text(value, digits).replace("-", MINUS) for value in values]
        if len(set(labels)) == len(labels):
            break
    return labels


def margin(labels: list[str]) -> int:
    """The pixels that a vertical axis needs for these labels."""
    return 12 + 8 * max([2, *map(len, labels)])


def line(x1: float, y1: float, x2: float, y2: float, kind: str) -> str:
    return f'<line class="{kind}" x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"/>'


def horizontal_rules(values: list[Rational], across: Axis, up: Axis) -> list[str]:
    """A grid line and a label for each tick of the vertical axis."""
    return [
        line(across.start, up(value), across.end, up(value), "grid")
        + f'<text class="tick end" x="{across.start - 6}" y="{up(value) + 4:.1f}">{label}</text>'
        for value, label in zip(values, tick_labels(values))
    ]
