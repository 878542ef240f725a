"""The objective, and how much is still infeasible, by step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from exactlp.model.numbers import Rational
from exactlp.teach.content.document import Document
from exactlp.teach.content.scenes import Scene
from exactlp.teach.render.figures.axes import (
    Axis,
    horizontal_rules,
    line,
    margin,
    tick_labels,
    ticks,
)

_WIDTH, _HEIGHT, _TOP, _BOTTOM = 440, 112, 8, 22


def charts(document: Document) -> list[str]:
    """Figures over one horizontal scale, on which each tableau has a place."""
    scenes = document.scenes
    series = ([s.objective for s in scenes], [s.violations for s in scenes])
    ranges = [_padded(min(series[0]), max(series[0])), (0, max(1, *series[1]))]
    marks = [ticks(*ranges[0], 4), ticks(*ranges[1], 3, whole=True)]
    left = max([margin(tick_labels(values)) for values in marks])
    across = Axis(0, max(1, len(scenes) - 1), left, _WIDTH - 14)
    figures = []
    titles = document.plotted if any(series[1]) else document.plotted[:1]
    for title, values, (low, high), levels in zip(titles, series, ranges, marks):
        up = Axis(low, high, _HEIGHT - _BOTTOM, _TOP)
        parts = [
            *horizontal_rules(levels, across, up),
            *_counts(scenes, across),
            line(left, _TOP - 4, left, up.start + 4, "cursor"),
            *_curve(scenes, values, across, up),
        ]
        figures.append(
            f'<figure><figcaption>{title}</figcaption><svg class="chart" role="img" '
            f'aria-label="{title}, by step" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
            f'data-start="{across.start}" data-end="{across.end}">{"".join(parts)}</svg></figure>'
        )
    return figures


def _padded(low: Rational, high: Rational) -> tuple[Rational, Rational]:
    room = (high - low) / 12 or abs(low) or 1
    return low - room, high + room


def _counts(scenes: Sequence[Scene], across: Axis) -> list[str]:
    """The steps made before a tableau. A second run starts at the count where the first ended."""
    made = [0]
    for scene in scenes:
        made.append(made[-1] + (scene.step is not None))
    places = [int(k) for k in ticks(0, across.high, 10, whole=True) if k < len(scenes)]
    return [
        f'<text class="tick" x="{across(k)}" y="{_HEIGHT - 4}">{made[k]}</text>' for k in places
    ]


def _curve(
    scenes: Sequence[Scene], values: Sequence[Rational], across: Axis, up: Axis
) -> list[str]:
    points = [(across(k), up(value)) for k, value in enumerate(values)]
    radius = 3.5 if len(points) <= 40 else 1.5
    segments, dots, kinds = [], [], ["curve"]
    for scene, (start, end) in zip(scenes, pairwise(points)):
        kinds.append("curve degenerate" if scene.step and scene.step.degenerate else "curve")
        if scene.step:
            segments.append(line(*start, *end, kinds[-1]))
    for (x, y), kind in zip(points, kinds):
        dots.append(f'<circle class="{kind}" cx="{x}" cy="{y}" r="{radius}"/>')
    return segments + dots
