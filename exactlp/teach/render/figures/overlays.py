"""What the pictures in the plane and in space share: the proof, the levels and the keys."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

from exactlp.explanation.derivation import Sum, argument
from exactlp.model.numbers import Rational, exact
from exactlp.model.problem import Problem
from exactlp.result import Infeasible, Unbounded
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import number, plain, shortened, subscripted, variables
from exactlp.teach.content.notation import unused_symbol
from exactlp.teach.render.figures.axes import ticks
from exactlp.teach.render.figures.geometry import Box, HalfSpace, Point, dot

LONGEST_NAME = 22

_KEYS = {
    "region": "feasible",
    "open": "goes on beyond this",
    "partial": "allowed by the constraints met so far",
    "lattice": "integer and feasible",
    "subproblem": "this node's relaxation",
    "branch": "branch",
    "optimum": "integer optimum",
    "broken": "violated",
    "level": "objective's level",
    "crowded": "degenerate vertex",
    "conflict": "in conflict",
    "ray": "ray",
}


def keys(problem: Problem, is_drawn: Callable[[str], bool]) -> str:
    words = _KEYS | {"region": "feasible in the relaxation"} if problem.integers else _KEYS
    spans = [f'<span><b class="key {k}"></b>{words[k]}</span>' for k in words if is_drawn(k)]
    return f'<figcaption class="keys">{"".join(spans)}</figcaption>'


def axis_names(problem: Problem) -> list[str]:
    return [shortened(subscripted(x), LONGEST_NAME) for x in variables(problem.column_names)]


def conflict(document: Document, spaces: Sequence[HalfSpace]) -> list[HalfSpace]:
    """The half-spaces that a proof of infeasibility adds up."""
    problem, result = document.problem, document.result
    if problem.integers or not isinstance(result, Infeasible):
        return []
    reason = argument(result)
    assert isinstance(reason, Sum)
    used = {(step.kind == "row", step.name, step.side) for step in reason.steps}
    n, name = problem.column_count, problem.variable_name
    return [s for s in spaces if (s.variable >= n, name(s.variable), s.side) in used]


def ray(document: Document) -> list[Point]:
    """The point and the direction of a proof of unboundedness, or nothing."""
    result, names = document.result, document.problem.column_names
    if not isinstance(result, Unbounded):
        return []
    return [tuple([exact(vector[x]) for x in names]) for vector in (result.primal, result.ray)]


class Levels:
    """The values that the slider offers: round ones, and those of the vertices and the path.

    They are worked out here so that each is exact, and the page only chooses among them.
    """

    def __init__(self, document: Document, box: Box, vertices: Sequence[Point]) -> None:
        self._problem = problem = document.problem
        points = [scene.point for scene in document.scenes]
        values: list[Rational] = []
        if any(problem.costs):
            reach = [self._at(corner) for corner in product(*zip(*box))]
            marked = map(self._at, filter(None, (*points, *vertices)))
            values = sorted({*ticks(min(reach), max(reach), 60), *marked})
        self._values = values
        self.spaces = [HalfSpace(problem.costs, value - problem.offset) for value in values]
        places = {value: k for k, value in enumerate(values)}
        self._by_scene = [places.get(self._at(point), -1) if point else -1 for point in points]
        self.last = self._by_scene[-1] if points else -1

    def _at(self, point: Point) -> Rational:
        return dot(self._problem.costs, point) + self._problem.offset

    def slider(self) -> str:
        if not self._values:
            return ""
        letter = plain(unused_symbol(self._problem.column_names, "z", "Z"))
        labels = "|".join(f"{letter} = {plain(number(value))}" for value in self._values)
        return (
            f'<label class="leveller" hidden>Level <input id="level" type="range" min="0" '
            f'max="{len(self._values) - 1}" data-labels="{labels}" '
            f'data-scenes="{" ".join(map(str, self._by_scene))}"><output></output></label>'
        )
