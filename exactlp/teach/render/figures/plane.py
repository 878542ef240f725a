"""The picture of a problem with two columns: constraints, region, path and proof."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import combinations, pairwise, product
from typing import TypeAlias

from gmpy2 import mpq

from exactlp.model.numbers import ONE, ZERO, exact
from exactlp.model.problem import Problem
from exactlp.result import Optimal
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import plain, shortened
from exactlp.teach.content.notation import bounds_text
from exactlp.teach.content.scenes import Scene
from exactlp.teach.render.figures.axes import (
    Axis,
    horizontal_rules,
    line,
    margin,
    tick_labels,
    ticks,
)
from exactlp.teach.render.figures.geometry import (
    Box,
    HalfSpace,
    Point,
    along,
    clipped,
    half_spaces,
    has_false_row,
)
from exactlp.teach.render.figures.overlays import (
    LONGEST_NAME,
    Levels,
    axis_names,
    conflict,
    keys,
    ray,
)

Pixel: TypeAlias = tuple[float, float]

_MOST_ROWS = 200
_MOST_LABELS = 24
_WIDTH, _HEIGHT = 440, 340
_ASPECT = mpq(4, 3)
_FAR = 12
"""A corner that lies so many times the path's extent away is left out of the picture."""
_MOST_LATTICE = 900


def plane(document: Document) -> str:
    """The figure, with a layer for each scene; nothing unless the problem has two columns."""
    problem = document.problem
    if problem.column_count != 2 or problem.row_count > _MOST_ROWS:
        return ""
    picture = _Picture(document)
    drawing = "".join(picture.parts())
    return (
        f'<figure class="plane"><svg role="img" aria-label="The problem and the path in the plane" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}">{drawing}</svg>{picture.levels.slider()}'
        f"""{keys(problem, lambda kind: f'class="{kind}' in drawing)}</figure>"""
    )


class _Picture:
    def __init__(self, document: Document) -> None:
        self.problem, self.scenes, self.result = document.problem, document.scenes, document.result
        self.planes = half_spaces(self.problem)
        self.conflict, self.ray = conflict(document, self.planes), ray(document)
        self.corners = [end for p in self.planes for end in p.ends(self.planes)]
        self.box = self._viewport()
        (left, bottom), (right, top) = self.box
        self.heights = ticks(bottom, top, 7, whole=1 in self.problem.integers)
        self.across = Axis(left, right, margin(tick_labels(self.heights)), _WIDTH - 8)
        self.up = Axis(bottom, top, _HEIGHT - 24, 18)
        self.edges = {p: edge for p in self.planes if (edge := self._edge(p))}
        self.levels = Levels(document, self.box, list(filter(self.box.holds, self.corners)))

    def _viewport(self) -> Box:
        path = [scene.point for scene in self.scenes if scene.point] or [(ZERO, ZERO)]
        wanted = [*path, *self.ray[:1]]
        wanted += [p.nearest(path[-1]) for p in self.conflict]
        corners = list(self.corners)
        if self.conflict:
            met = [p for p in self.planes if p.excess(path[-1]) <= 0]
            corners += [end for p in met for end in p.ends(met)]
        corners += [end for p, q in combinations(self.conflict, 2) for end in p.ends([q])]
        if not all(Box.around(wanted + corners).sizes):
            corners += [p.nearest(path[0]) for p in self.planes]
        core = Box.around(wanted)
        if (extent := _FAR * max(core.sizes)) and not self.problem.integers:
            corners = list(filter(core.resized(2 * extent, 2 * extent).holds, corners))
        box = Box.around(wanted + corners)
        if self.ray:
            start, direction = self.ray
            reach = (max(box.sizes) or ONE) / max(map(abs, direction))
            box = Box.around([*wanted, *corners, along(start, direction, reach * 3 / 4)])
        width = box.sizes[0] or box.sizes[1] or ONE
        height = box.sizes[1] or width
        if height / 4 <= width <= height * 4:
            width, height = max(width, height * _ASPECT), max(height, width / _ASPECT)
        least = 3 if self.problem.integers else 0
        return box.resized(max(width * 7 / 5, least * ONE), max(height * 7 / 5, least * ONE))

    def _pixel(self, point: Point) -> Pixel:
        return self.across(point[0]), self.up(point[1])

    def _edge(self, plane: HalfSpace) -> tuple[Pixel, Pixel] | None:
        """The visible boundary, in the direction from which `_outward` tells its sides."""
        ends = list(map(self._pixel, plane.ends(self.box.sides)))
        return (ends[0], ends[1]) if ends and math.dist(*ends) > 1 else None

    def _polygon(self, planes: Iterable[HalfSpace], kind: str) -> str:
        """A region. One that is next to a line or a point is marked thin, to be drawn thick."""
        if not (pixels := list(map(self._pixel, clipped(self.box.rectangle(), planes)))):
            return ""
        sides = list(pairwise(pixels + pixels[:1]))
        area = abs(sum([x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in sides])) / 2
        thin = " thin" * (area <= sum([math.dist(*side) for side in sides]))
        corners = " ".join(f"{x},{y}" for x, y in pixels)
        return f'<polygon class="{kind}{thin}" points="{corners}"/>'

    def _sides(self, planes: Iterable[HalfSpace], kind: str) -> Iterator[str]:
        """Each boundary, hatched on its forbidden side."""
        for edge in filter(None, (self.edges.get(p) or self._edge(p) for p in planes)):
            (x1, y1), (x2, y2), (dx, dy) = *edge, _outward(edge, 3.5)
            yield line(x1, y1, x2, y2, kind)
            yield line(x1 + dx, y1 + dy, x2 + dx, y2 + dy, f"{kind} hatch")

    def parts(self) -> Iterator[str]:
        across, up = self.across, self.up
        yield from horizontal_rules(self.heights, across, up)
        wide = max(map(len, tick_labels(ticks(across.low, across.high, 8)))) > 5
        marks = ticks(across.low, across.high, 3 if wide else 8, whole=0 in self.problem.integers)
        for value, label in zip(marks, tick_labels(marks)):
            yield line(across(value), up.start, across(value), up.end, "grid")
            yield f'<text class="tick" x="{across(value)}" y="{up.start + 16}">{label}</text>'
        if not has_false_row(self.problem):
            yield self._polygon(self.planes, "region")
        yield from self._sides(self.planes, "side")
        if self.problem.integers:
            yield from self._lattice()
        yield from self._level_lines()
        for index, scene in enumerate(self.scenes):
            current = " current" * (index == len(self.scenes) - 1)
            parts = self._layer(index, scene)
            if scene.subproblem is not None:
                parts = self._node(scene, scene.subproblem, is_last=bool(current))
            yield f'<g class="layer{current}">{"".join(parts)}</g>'
        if not self.scenes:
            yield from self._proof()
        yield from self._labels()
        first, second = map(escape, axis_names(self.problem))
        yield f'<text class="name axis end" x="{across.end}" y="{up.start - 5}">{first}</text>'
        yield f'<text class="name axis" x="{across.start}" y="12">{second}</text>'

    def _level_lines(self) -> Iterator[str]:
        """Each level of the objective, thick where its points are feasible."""
        spaces = [*self.planes, *self.box.sides]
        for index, level in enumerate(self.levels.spaces):
            parts = [line(*edge[0], *edge[1], "level")] if (edge := self._edge(level)) else []
            if (ends := level.ends(spaces)) and not has_false_row(self.problem):
                parts.append(line(*self._pixel(ends[0]), *self._pixel(ends[1]), "slice"))
            current = " current" * (index == self.levels.last)
            yield f'<g class="contour{current}">{"".join(parts)}</g>'

    def _lattice(self) -> Iterator[str]:
        """The integer points in view; with one integer column, the lines that they fill."""
        spans = {
            j: (-(-self.box.low[j] // 1), self.box.high[j] // 1) for j in self.problem.integers
        }
        if math.prod([high - low + 1 for low, high in spans.values()]) > _MOST_LATTICE:
            return
        values = {j: range(int(low), int(high) + 1) for j, (low, high) in spans.items()}
        spaces = [] if has_false_row(self.problem) else [*self.planes, *self.box.sides]
        if len(values) == 1:
            ((axis, wholes),) = values.items()
            for whole in wholes if spaces else ():
                if ends := HalfSpace((ONE * (1 - axis), ONE * axis), ONE * whole).ends(spaces):
                    yield line(*self._pixel(ends[0]), *self._pixel(ends[1]), "lattice")
            return
        for point in product(values[0], values[1]):
            (x, y), inside = (
                self._pixel(point),
                spaces and all(s.excess(point) <= 0 for s in spaces),
            )
            kind, radius = ("lattice", 3) if inside else ("off-lattice", 1.5)
            yield f'<circle class="{kind}" cx="{x}" cy="{y}" r="{radius}"/>'

    def _node(self, scene: Scene, subproblem: Problem, is_last: bool) -> Iterator[str]:
        """A subproblem of branch and bound: its region, its branches and its optimum."""
        planes = half_spaces(subproblem)
        if scene.point:
            yield self._polygon(planes, "subproblem")
        added = [plane for plane in planes if plane not in self.planes]
        yield from self._sides(added, "branch")
        if scene.point:
            yield '<circle class="here" cx="{}" cy="{}" r="5.5"/>'.format(*self._pixel(scene.point))
        if is_last and isinstance(self.result, Optimal):
            point = tuple([exact(self.result.primal[x]) for x in self.problem.column_names])
            yield '<circle class="optimum" cx="{}" cy="{}" r="9"/>'.format(*self._pixel(point))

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
            yield _arrow(self._pixel(self.ray[0]), self._pixel(self.box.exit(*self.ray)), "ray")

    def _labels(self) -> Iterator[str]:
        """Each name lies along its line, at the place that is farthest from all else."""
        lines = list(self.edges.values())
        taken = [self._pixel(scene.point) for scene in self.scenes if scene.point]
        named = set()
        for plane, edge in self.edges.items():
            variable, problem = plane.variable, self.problem
            words = shortened(problem.variable_name(variable), LONGEST_NAME)
            if variable < 2:
                lower, upper = problem.lower[variable], problem.upper[variable]
                bound = (lower, None) if plane.side == "lower" else (None, upper)
                words = f"{axis_names(problem)[variable]} {plain(bounds_text(*bound))}"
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
