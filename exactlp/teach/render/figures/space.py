"""The polytope of a problem with three columns. Its shape is exact; the page only turns it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import combinations, islice

from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import braced, listed, number, shortened, subscripted
from exactlp.teach.render import hypertext
from exactlp.teach.render.figures.axes import tick_labels, ticks
from exactlp.teach.render.figures.geometry import (
    Box,
    HalfSpace,
    Point,
    along,
    clipped,
    dot,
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

_MOST_ROWS = 30
_MOST_BASES = 12


def space(document: Document) -> str:
    """The figure and its list of vertices; nothing unless the problem has three columns."""
    problem = document.problem
    if problem.column_count != 3 or problem.row_count > _MOST_ROWS:
        return ""
    solid = _Solid(document)
    shape = escape(json.dumps(solid.data(), separators=(",", ":")))
    drawn = {
        "partial" if solid.conflict else "region": solid.faces,
        "open": solid.open,
        "level": solid.levels.spaces,
        "crowded": any(map(_is_degenerate, solid.vertices.values())),
        "conflict": solid.conflict,
        "ray": solid.ray,
    }
    return (
        f'<figure class="space" hidden data-solid="{shape}">'
        '<svg role="img" tabindex="0" viewBox="0 0 440 380" '
        'aria-label="The problem and the path in space. The arrow keys turn it."></svg>'
        f"{solid.levels.slider()}{keys(problem, lambda kind: bool(drawn.get(kind)))}"
        f'<p class="keys">Drag to turn it.{" Click a vertex for its bases." * bool(solid.vertices)}'
        f"</p>{solid.vertex_panel()}</figure>"
    )


def _cross(a: Point, b: Point) -> Point:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def _meeting(planes: Sequence[HalfSpace]) -> Point | None:
    """The point that three boundaries share, if there is just one."""
    a, b, c = (plane.normal for plane in planes)
    adjugate = (_cross(b, c), _cross(c, a), _cross(a, b))
    if not (determinant := dot(a, adjugate[0])):
        return None
    limits = tuple([plane.limit for plane in planes])
    return tuple([dot(limits, row) / determinant for row in zip(*adjugate)])


def _vertices(planes: Sequence[HalfSpace]) -> dict[Point, list[HalfSpace]]:
    """Each with the planes through it, one for each variable."""
    found = {}
    for point in sorted(filter(None, set(map(_meeting, combinations(planes, 3))))):
        if all(plane.excess(point) <= 0 for plane in planes):
            found[point] = list({p.variable: p for p in planes if not p.excess(point)}.values())
    return found


def _is_degenerate(planes: Sequence[HalfSpace]) -> bool:
    return len(planes) > 3


def _section(plane: HalfSpace, box: Box) -> list[Point]:
    """The part of a boundary that lies in the box."""
    axis = max(range(3), key=lambda j: abs(plane.normal[j]) * box.sizes[j])
    unit = tuple([ONE * (j == axis) for j in range(3)])
    corners = []
    for pair in box.rectangle(*[j for j in range(3) if j != axis]):
        flat = (*pair[:axis], ZERO, *pair[axis:])
        corners.append(along(flat, unit, -plane.excess(flat) / plane.normal[axis]))
    return clipped(corners, box.sides)


class _Solid:
    def __init__(self, document: Document) -> None:
        self.document, self.problem = document, document.problem
        self.planes = half_spaces(self.problem)
        self.is_void = has_false_row(self.problem)
        self.path = [scene.point for scene in document.scenes if scene.point] or [(ZERO,) * 3]
        self.ray, clashing = ray(document), conflict(document, self.planes)
        self.conflict = [plane for plane in clashing if plane.excess(self.path[-1]) > 0]
        self.walls = [p for p in self.planes if not self.conflict or p.excess(self.path[-1]) <= 0]
        """With nothing feasible, the solid is what the last point meets, and misses `conflict`."""
        corners = {} if self.is_void else _vertices(self.walls)
        self.vertices = {} if self.conflict else corners
        self.box = self._viewport(corners)
        self.faces = [(p, face) for p in self.walls if (face := self._within(p, self.walls))]
        self.open = [face for s in self.box.sides if len(face := self._within(s, self.walls)) > 2]
        """Where the picture cuts an endless region off."""
        shown = [point for _, face in self.faces for point in face]
        shown += [point for face in self.open for point in face]
        shown += [point for plane in self.conflict for point in _section(plane, self.box)]
        shown += self.path
        shown += [self.box.exit(*self.ray)] if self.ray else []
        tight = Box.around(shown)
        self.frame = tight.resized(*[a or b for a, b in zip(tight.sizes, self.box.sizes)])
        self.levels = Levels(document, self.frame, list(self.vertices))

    def _viewport(self, corners: Iterable[Point]) -> Box:
        """Wider than the vertices, so that a face that reaches its edge is an endless one."""
        wanted = [*self.path, *corners, *self.ray[:1]]
        if not self.vertices or not all(Box.around(wanted).sizes):
            wanted += [plane.nearest(self.path[-1]) for plane in self.conflict or self.planes]
        box = Box.around(wanted)
        usual = max(box.sizes) or ONE
        return box.resized(*[(size or usual) * 2 for size in box.sizes])

    def _within(self, plane: HalfSpace, others: Iterable[HalfSpace]) -> list[Point]:
        return [] if self.is_void else clipped(_section(plane, self.box), others)

    def _place(self, point: Point) -> list[float]:
        """In the cube from -1 to 1, to which the frame is stretched."""
        shares = zip(point, self.frame.low, self.frame.sizes)
        return [round(float(2 * (x - low) / size - 1), 3) for x, low, size in shares]

    def _places(self, points: Sequence[Point]) -> list[list[float]]:
        return list(map(self._place, points))

    def _face(self, plane: HalfSpace, corners: list[Point]) -> dict[str, object]:
        normal = [a * size for a, size in zip(plane.normal, self.frame.sizes)]
        row = shortened(self.problem.variable_name(plane.variable), LONGEST_NAME)
        rims = [side for side in self.box.sides if any(not side.excess(p) for p in corners)]
        return {
            "name": row * (plane.variable >= 3),
            "points": self._places(corners),
            "normal": [round(float(a / max(map(abs, normal))), 3) for a in normal],
            "edges": [
                not any(rim.excess(start) == rim.excess(end) == 0 for rim in rims)
                for start, end in zip(corners, corners[1:] + corners[:1])
            ],
        }

    def _axes(self) -> Iterator[dict[str, object]]:
        origin = tuple([min(max(ZERO, low), high) for low, high in zip(*self.frame)])
        for axis, name in enumerate(axis_names(self.problem)):
            low, high = self.frame.low[axis], self.frame.high[axis]
            marks = [value for value in ticks(low, high, 4) if value != origin[axis]]
            values: list[Rational] = [low, high + (high - low) / 5, *marks]
            start, end, *places = self._places(
                [(*origin[:axis], value, *origin[axis + 1 :]) for value in values]
            )
            yield {"name": name, "ends": [start, end], "ticks": [*zip(places, tick_labels(marks))]}

    def data(self) -> dict[str, object]:
        """What the page's script draws."""
        order = {point: k for k, point in enumerate(self.vertices)}
        return {
            "axes": list(self._axes()),
            "faces": [self._face(*face) for face in self.faces],
            "open": list(map(self._places, self.open)),
            "conflict": [self._face(p, _section(p, self.box)) for p in self.conflict],
            "vertices": [[self._place(v), _is_degenerate(p)] for v, p in self.vertices.items()],
            "ray": self.ray and self._places([self.ray[0], self.box.exit(*self.ray)]),
            "levels": [
                [
                    self._places(_section(level, self.frame)),
                    self._places(self._within(level, self.planes)),
                ]
                for level in self.levels.spaces
            ],
            "scenes": [
                {
                    "point": self._place(scene.point) if scene.point else None,
                    "vertex": order.get(scene.point, -1),
                    "moves": scene.step is not None,
                    "stalls": scene.step is not None and scene.step.degenerate,
                    "outside": bool(scene.point)
                    and any(plane.excess(scene.point) > 0 for plane in self.planes),
                }
                for scene in self.document.scenes
            ],
        }

    def vertex_panel(self) -> str:
        if not self.vertices:
            return ""
        names = [f"({', '.join(map(number, point))})" for point in self.vertices]
        choices = "".join(f"<option>{subscripted(name)}</option>" for name in names)
        parts = [
            f'<div class="vertex" hidden>{self._bases(point)}</div>' for point in self.vertices
        ]
        return (
            f'<div class="vertices"><label>Vertex <select id="vertex">{choices}</select></label>'
            '<p id="no-vertex" hidden>The present point is not a feasible vertex.</p>'
            f"{''.join(parts)}</div>"
        )

    def _bases(self, point: Point) -> str:
        """Any three independent planes through a vertex are the nonbasic variables of a basis."""
        planes, labels = self.vertices[point], self.document.presentation.labels
        bases = [
            frozenset([plane.variable for plane in three])
            for three in combinations(planes, 3)
            if _meeting(three) is not None
        ]
        visits: dict[frozenset[int], list[int]] = {}
        for k, scene in enumerate(self.document.scenes):
            if scene.point == point:
                visits.setdefault(scene.nonbasic, []).append(k)
        items = []
        for nonbasic in islice(sorted(bases, key=lambda b: b not in visits), _MOST_BASES):
            basic = braced([label for v, label in enumerate(labels) if v not in nonbasic])
            scenes = visits.get(nonbasic, [])
            seen = f", in tableau {listed([str(k + 1) for k in scenes])}" * bool(scenes)
            marks = " ".join(map(str, scenes))
            items.append(f'<li data-scenes="{marks}">{hypertext.text(basic + seen)}</li>')
        tight = listed([labels[plane.variable] for plane in planes])
        count = "1 basis" if len(bases) == 1 else f"{len(bases):,} bases"
        words = f"{len(planes)} planes meet here: {tight} are at a bound. It has {count}"
        words += f", of which {_MOST_BASES} are" * (len(bases) > _MOST_BASES)
        return f"<p>{hypertext.text(words)}:</p><ul>{''.join(items)}</ul>"
