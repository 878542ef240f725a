"""Half-spaces in exact arithmetic, for drawing a problem with two or three columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem

Point: TypeAlias = tuple[Rational, ...]


def dot(first: Point, second: Point) -> Rational:
    return sum([a * b for a, b in zip(first, second)], ZERO)


def along(start: Point, direction: Point, reach: Rational) -> Point:
    return tuple([x + reach * d for x, d in zip(start, direction)])


class HalfSpace(NamedTuple):
    """`normal . x <= limit`, where the normal is not zero. It is one side of a variable."""

    normal: Point
    limit: Rational
    variable: int = -1
    side: str = ""

    def excess(self, point: Point) -> Rational:
        """Positive where the point is outside."""
        return dot(self.normal, point) - self.limit

    def nearest(self, point: Point) -> Point:
        """The point of the boundary that is nearest to this one."""
        return along(point, self.normal, -self.excess(point) / dot(self.normal, self.normal))

    def ends(self, others: Iterable[HalfSpace]) -> list[Point]:
        """In the plane, the finite ends of the part of the boundary within all the others."""
        origin, direction = self.nearest((ZERO, ZERO)), (-self.normal[1], self.normal[0])
        low: Side = None
        high: Side = None
        for other in others:
            rate, room = dot(other.normal, direction), -other.excess(origin)
            if rate > 0:
                high = room / rate if high is None else min(high, room / rate)
            elif rate < 0:
                low = room / rate if low is None else max(low, room / rate)
            elif room < 0:
                return []
        if low is not None and high is not None and low > high:
            return []
        return [along(origin, direction, t) for t in (low, high) if t is not None]


def half_spaces(problem: Problem) -> list[HalfSpace]:
    """Every finite side, but for those of rows with no terms."""
    found, columns = [], range(problem.column_count)
    for variable, terms in enumerate((*[{j: ONE} for j in columns], *problem.row_terms)):
        normal = tuple([terms.get(j, ZERO) for j in columns])
        lower, upper = problem.lower[variable], problem.upper[variable]
        if terms and lower is not None:
            found.append(HalfSpace(tuple([-a for a in normal]), -lower, variable, "lower"))
        if terms and upper is not None:
            found.append(HalfSpace(normal, upper, variable, "upper"))
    return found


def has_false_row(problem: Problem) -> bool:
    """Whether a row with no terms, and so with no line to draw, rules out every point."""
    rows = zip(problem.row_terms, problem.row_lower, problem.row_upper)
    return any(not terms and ((lower or 0) > 0 or (upper or 0) < 0) for terms, lower, upper in rows)


def clipped(polygon: list[Point], spaces: Iterable[HalfSpace]) -> list[Point]:
    """The corners, in order, of what these half-spaces leave of a convex polygon."""
    for space in spaces:
        corners, polygon = polygon, []
        excesses = list(map(space.excess, corners))
        for k, (start, before) in enumerate(zip(corners, excesses)):
            end, after = corners[(k + 1) % len(corners)], excesses[(k + 1) % len(corners)]
            if before <= 0:
                polygon.append(start)
            if before * after < 0:
                share = before / (before - after)
                polygon.append(tuple([p + share * (q - p) for p, q in zip(start, end)]))
    return polygon


class Box(NamedTuple):
    low: Point
    high: Point

    @classmethod
    def around(cls, points: Sequence[Point]) -> Box:
        return cls(tuple(map(min, zip(*points))), tuple(map(max, zip(*points))))

    @property
    def sizes(self) -> Point:
        return tuple([high - low for low, high in zip(*self)])

    @property
    def sides(self) -> list[HalfSpace]:
        axes = range(len(self.low))
        return [
            HalfSpace(tuple([sign * ONE * (j == axis) for j in axes]), sign * corner[axis])
            for axis in axes
            for sign, corner in zip((-1, 1), self)
        ]

    def resized(self, *sizes: Rational) -> Box:
        """The box of this size with the same centre."""
        growth = tuple([(new - old) / 2 for new, old in zip(sizes, self.sizes)])
        return Box(along(self.low, growth, -1), along(self.high, growth, 1))

    def holds(self, point: Point) -> bool:
        return all(low <= x <= high for low, x, high in zip(self.low, point, self.high))

    def rectangle(self, first: int = 0, second: int = 1) -> list[Point]:
        """Its corners on two of its axes, in order."""
        return [(self[i][first], self[j][second]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]

    def exit(self, start: Point, direction: Point) -> Point:
        """Where a ray from inside leaves it."""
        rates = [(side, dot(side.normal, direction)) for side in self.sides]
        return along(start, direction, min(-s.excess(start) / r for s, r in rates if r > 0))
