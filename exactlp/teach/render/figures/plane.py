"""The picture of a problem with two columns: its sides, its region, the path and the proof."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import combinations, pairwise
from typing import TypeAlias

from gmpy2 import mpq

from exactlp.explanation.derivation import Sum, argument
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.result import Infeasible, Unbounded
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import plain, shortened
from exactlp.teach.content.notation import sides_text
from exactlp.teach.content.scenes import Scene
from exactlp.teach.render.figures.axes import (
    Axis,
    horizontal_rules,
    line,
    margin,
    tick_labels,
    ticks,
)
from exactlp.teach.render.figures.geometry import Box, HalfPlane, Point, half_planes, has_false_row

Pixel: TypeAlias = tuple[float, float]

_MOST_ROWS = 200
_MOST_LABELS = 24
_LONGEST_NAME = 22
_WIDTH, _HEIGHT = 440, 340
_ASPECT = mpq(4, 3)
_FAR = 12
"""A corner that lies so many times the path's extent away is left out of the picture."""
_KEYS = {
    "region": "feasible",
    "partial": "allowed by the rows met so far",
    "broken": "violated",
    "level": "same objective",
    "conflict": "in conflict",
    "ray": "ray",
}


def plane(document: Document) -> str:
    """The figure, with a layer for each scene; nothing unless the problem has two columns."""
    problem = document.problem
    if problem.column_count != 2 or problem.row_count > _MOST_ROWS:
        return ""
    picture = _Picture(document)
    drawing = "".join(picture.parts())
    keys = [
        f'<span><b class="key {kind}"></b>{words}</span>'
        for kind, words in _KEYS.items()
        if f'class="{kind}' in drawing
    ]
    return (
        f'<figure class="plane"><svg role="img" aria-label="The problem and the path in the plane" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}">{drawing}</svg>'
        f'<figcaption class="keys">{"".join(keys)}</figcaption></figure>'
    )


class _Picture:
    def __init__(self, document: Document) -> None:
        self.problem, self.scenes, result = document.problem, document.scenes, document.result
        self.planes = half_planes(self.problem)
        self.conflict: list[HalfPlane] = []
        if isinstance(result, Infeasible) and isinstance(reason := argument(result), Sum):
            used = {(step.kind == "row", step.name, step.side) for step in reason.steps}
            name = self.problem.variable_name
            self.conflict = [
                p for p in self.planes if (p.variable > 1, name(p.variable), p.side) in used
            ]
        self.ray: list[Point] = []
        if isinstance(result, Unbounded):
            self.ray = [tuple(result.proof.primal), tuple(result.proof.ray)]
        self.box = self._viewport()
        self.levels = ticks(self.box.bottom, self.box.top, 7)
        self.across = Axis(
            self.box.left, self.box.right, margin(tick_labels(self.levels)), _WIDTH - 8
        )
        self.up = Axis(self.box.bottom, self.box.top, _HEIGHT - 24, 18)
        self.edges = {p: edge for p in self.planes if (edge := self._edge(p))}

    def _viewport(self) -> Box:
        path = [scene.point for scene in self.scenes] or [(ZERO, ZERO)]
        wanted = [*path, *self.ray[:1]]
        wanted += [p.nearest(path[-1]) for p in self.conflict]
        corners = [end for p in self.planes for end in p.ends(self.planes)]
        if self.conflict:
            met = [p for p in self.planes if p.excess(path[-1]) <= 0]
            corners += [end for p in met for end in p.ends(met)]
        corners += [end for p, q in combinations(self.conflict, 2) for end in p.ends([q])]
        if not (box := Box.around(wanted + corners)).width or not box.height:
            corners += [p.nearest(path[0]) for p in self.planes]
        core = Box.around(wanted)
        if extent := _FAR * max(core.width, core.height):
            corners = list(filter(core.resized(2 * extent, 2 * extent).holds, corners))
        box = Box.around(wanted + corners)
        if self.ray:
            start, direction = self.ray
            reach = (max(box.width, box.height) or ONE) / max(map(abs, direction))
            box = Box.around([*wanted, *corners, _along(start, direction, reach * 3 / 4)])
        width = box.width or box.height or ONE
        height = box.height or width
        if height / 4 <= width <= height * 4:
            width, height = max(width, height * _ASPECT), max(height, width / _ASPECT)
        return box.resized(width * 7 / 5, height * 7 / 5)

    def _pixel(self, point: Point) -> Pixel:
        return self.across(point[0]), self.up(point[1])

    def _edge(self, plane: HalfPlane) -> tuple[Pixel, Pixel] | None:
        """The visible boundary, in the direction from which `_outward` tells its sides."""
        ends = list(map(self._pixel, plane.ends(self.box.sides)))
        return (ends[0], ends[1]) if ends and math.dist(*ends) > 1 else None

    def _polygon(self, planes: Iterable[HalfPlane], kind: str) -> str:
        """A region. One that is next to a line or a point is marked thin, to be drawn thick."""
        if not (pixels := list(map(self._pixel, self.box.within(planes)))):
            return ""
        sides = list(pairwise(pixels + pixels[:1]))
        area = abs(sum([x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in sides])) / 2
        thin = " thin" * (area <= sum([math.dist(*side) for side in sides]))
        corners = " ".join(f"{x},{y}" for x, y in pixels)
        return f'<polygon class="{kind}{thin}" points="{corners}"/>'

    def _sides(self, planes: Iterable[HalfPlane], kind: str) -> Iterator[str]:
        """Each boundary, hatched on its forbidden side."""
        for edge in filter(None, map(self.edges.get, planes)):
            (x1, y1), (x2, y2), (dx, dy) = *edge, _outward(edge, 3.5)
            yield line(x1, y1, x2, y2, kind)
            yield line(x1 + dx, y1 + dy, x2 + dx, y2 + dy, f"{kind} hatch")

    def parts(self) -> Iterator[str]:
        across, up = self.across, self.up
        yield from horizontal_rules(self.levels, across, up)
        wide = max(map(len, tick_labels(ticks(across.low, across.high, 8)))) > 5
        marks = ticks(across.low, across.high, 3 if wide else 8)
        for value, label in zip(marks, tick_labels(marks)):
            yield line(across(value), up.start, across(value), up.end, "grid")
            yield f'<text class="tick" x="{across(value)}" y="{up.start + 16}">{label}</text>'
        if not has_false_row(self.problem):
            yield self._polygon(self.planes, "region")
        yield from self._sides(self.planes, "side")
        for index, scene in enumerate(self.scenes):
            current = " current" * (index == len(self.scenes) - 1)
            yield f'<g class="layer{current}">{"".join(self._layer(index, scene))}</g>'
        if not self.scenes:
            yield from self._proof()
        yield from self._labels()
        first, second = (
            escape(shortened(name, _LONGEST_NAME)) for name in self.problem.column_names
        )
        yield f'<text class="name axis end" x="{across.end}" y="{up.start - 5}">{first}</text>'
        yield f'<text class="name axis" x="{across.start}" y="12">{second}</text>'

    def _layer(self, index: int, scene: Scene) -> Iterator[str]:
        is_last = index == len(self.scenes) - 1
        broken = [plane for plane in self.planes if plane.excess(scene.point) > 0]
        if broken:
            yield self._polygon([plane for plane in self.planes if plane not in broken], "partial")
        if not (is_last and self.conflict):
            yield from self._sides([p for p in broken if p.variable != scene.target], "broken")
            yield from self._sides(
                [p for p in broken if p.variable == scene.target], "broken target"
            )
        costs = self.problem.costs
        level = HalfPlane(costs[0], costs[1], costs[0] * scene.point[0] + costs[1] * scene.point[1])
        if any(costs) and not broken and (edge := self._edge(level)):
            yield line(*edge[0], *edge[1], "level")
        if is_last:
            yield from self._proof()
        here = self._pixel(scene.point)
        for before, after in pairwise(self.scenes[: index + 1]):
            start = self._pixel(before.point)
            if before.step is not None:
                yield line(*start, *self._pixel(after.point), "path")
                yield f'<circle class="path" cx="{start[0]}" cy="{start[1]}" r="3"/>'
        if scene.step is not None:
            yield _arrow(here, self._pixel(self.scenes[index + 1].point), "next")
        if scene.step is not None and scene.step.degenerate:
            yield f'<circle class="stall" cx="{here[0]}" cy="{here[1]}" r="11"/>'
        kind = "here outside" if broken else "here"
        yield f'<circle class="{kind}" cx="{here[0]}" cy="{here[1]}" r="5.5"/>'

    def _proof(self) -> Iterator[str]:
        yield from self._sides(self.conflict, "conflict")
        if self.ray:
            start, direction = self.ray
            reach = min(
                -side.excess(start) / rate
                for side in self.box.sides
                if (rate := side.a * direction[0] + side.b * direction[1]) > 0
            )
            yield _arrow(self._pixel(start), self._pixel(_along(start, direction, reach)), "ray")

    def _labels(self) -> Iterator[str]:
        """Each name lies along its line, at the place that is farthest from all else."""
        lines = list(self.edges.values())
        taken = [self._pixel(scene.point) for scene in self.scenes]
        named = set()
        for plane, edge in self.edges.items():
            variable, problem = plane.variable, self.problem
            words = shortened(problem.variable_name(variable), _LONGEST_NAME)
            if variable < 2:
                lower, upper = problem.lower[variable], problem.upper[variable]
                words += " " + plain(
                    sides_text(*((lower, None) if plane.side == "lower" else (None, upper)))
                )
            key = (variable, frozenset(edge))
            if key in named or (len(lines) > _MOST_LABELS and plane not in self.conflict):
                continue
            named.add(key)
            others = [other for other in lines if set(other) != set(edge)]
            places = [_label_line(edge, share / 20, 3.6 * len(words)) for share in range(1, 20)]
            best = max(places, key=lambda place: min(self._room(p, others, taken) for p in place))
            taken += best
            (x1, y1), (x2, y2) = sorted(edge)
            x, y = best[len(best) // 2]
            angle = math.degrees(math.atan2(y2 - y1, x2 - x1)) if x2 - x1 > 1 else -90
            place = f"translate({x:.1f} {y:.1f}) rotate({angle:.1f})"
            yield f'<text class="name" y="4" transform="{place}">{escape(words)}</text>'

    def _room(
        self, at: Pixel, lines: Sequence[tuple[Pixel, Pixel]], taken: Sequence[Pixel]
    ) -> float:
        x, y = at
        frame = min(x - self.across.start, self.across.end - x, y - self.up.end, self.up.start - y)
        gaps = [math.dist(at, other) - 4 for other in taken]
        for edge in lines:
            dx, dy = _outward(edge, 1)
            gaps.append(abs((x - edge[0][0]) * dx + (y - edge[0][1]) * dy))
        return min([2 * frame, *gaps])


def _along(start: Point, direction: Point, reach: Rational) -> Point:
    return tuple([x + reach * d for x, d in zip(start, direction)])


def _outward(edge: tuple[Pixel, Pixel], length: float) -> Pixel:
    """A step across a boundary, towards its forbidden side."""
    (x1, y1), (x2, y2) = edge
    scale = length / math.dist(*edge)
    return (y1 - y2) * scale, (x2 - x1) * scale


def _label_line(edge: tuple[Pixel, Pixel], share: float, half: float) -> list[Pixel]:
    """Five points along where a label would lie, so far along a boundary."""
    (x1, y1), (x2, y2), (dx, dy) = *edge, _outward(edge, 15)
    shares = [share + k * half / (2 * math.dist(*edge)) for k in range(-2, 3)]
    return [(x1 + s * (x2 - x1) + dx, y1 + s * (y2 - y1) + dy) for s in shares]


def _arrow(start: Pixel, end: Pixel, kind: str) -> str:
    if (length := math.dist(start, end)) < 8:
        return ""
    (x, y), dx, dy = end, (end[0] - start[0]) / length, (end[1] - start[1]) / length
    back = (x - 12 * dx, y - 12 * dy)
    head = [end, (back[0] - 5 * dy, back[1] + 5 * dx), (back[0] + 5 * dy, back[1] - 5 * dx)]
    points = " ".join(f"{a:.1f},{b:.1f}" for a, b in head)
    return f'{line(*start, *back, kind)}<polygon class="{kind} head" points="{points}"/>'
