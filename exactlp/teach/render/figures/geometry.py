"""Half-planes in exact arithmetic, for drawing a problem with two columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem

Point: TypeAlias = tuple[Rational, ...]


class HalfPlane(NamedTuple):
    """`a x + b y <= c`, where a and b are not both zero. It is one side of a variable."""

    a: Rational
    b: Rational
    c: Rational
    variable: int = -1
    side: str = ""

    def excess(self, point: Point) -> Rational:
        """Positive where the point is outside."""
        return self.a * point[0] + self.b * point[1] - self.c

    def nearest(self, point: Point) -> Point:
        """The point of the boundary that is nearest to this one."""
        scale = self.excess(point) / (self.a**2 + self.b**2)
        return point[0] - scale * self.a, point[1] - scale * self.b

    def ends(self, others: Iterable[HalfPlane]) -> list[Point]:
        """The finite ends of the part of the boundary that lies within all the others."""
        origin = self.nearest((ZERO, ZERO))
        low: Side = None
        high: Side = None
        for other in others:
            rate, room = other.b * self.a - other.a * self.b, -other.excess(origin)
            if rate > 0:
                high = room / rate if high is None else min(high, room / rate)
            elif rate < 0:
                low = room / rate if low is None else max(low, room / rate)
            elif room < 0:
                return []
        if low is not None and high is not None and low > high:
            return []
        reach = [t for t in (low, high) if t is not None]
        return [(origin[0] - t * self.b, origin[1] + t * self.a) for t in reach]


def half_planes(problem: Problem) -> list[HalfPlane]:
    """Every finite side, but for those of rows with no terms."""
    found = []
    for variable, terms in enumerate(({0: ONE}, {1: ONE}, *problem.row_terms)):
        a, b = terms.get(0, ZERO), terms.get(1, ZERO)
        lower, upper = problem.lower[variable], problem.upper[variable]
        if terms and lower is not None:
            found.append(HalfPlane(-a, -b, -lower, variable, "lower"))
        if terms and upper is not None:
            found.append(HalfPlane(a, b, upper, variable, "upper"))
    return found


def has_false_row(problem: Problem) -> bool:
    """Whether a row with no terms, and so with no line to draw, rules out every point."""
    rows = zip(problem.row_terms, problem.row_lower, problem.row_upper)
    return any(not terms and ((lower or 0) > 0 or (upper or 0) < 0) for terms, lower, upper in rows)


class Box(NamedTuple):
    left: Rational
    right: Rational
    bottom: Rational
    top: Rational

    @classmethod
    def around(cls, points: Sequence[Point]) -> Box:
        xs, ys = zip(*points)
        return cls(min(xs), max(xs), min(ys), max(ys))

    @property
    def width(self) -> Rational:
        return self.right - self.left

    @property
    def height(self) -> Rational:
        return self.top - self.bottom

    @property
    def sides(self) -> list[HalfPlane]:
        return [
            HalfPlane(-ONE, ZERO, -self.left),
            HalfPlane(ONE, ZERO, self.right),
            HalfPlane(ZERO, -ONE, -self.bottom),
            HalfPlane(ZERO, ONE, self.top),
        ]

    def resized(self, width: Rational, height: Rational) -> Box:
        """The box of this size with the same centre."""
        x, y = (width - self.width) / 2, (height - self.height) / 2
        return Box(self.left - x, self.right + x, self.bottom - y, self.top + y)

    def holds(self, point: Point) -> bool:
        return bool(self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top)

    def within(self, planes: Iterable[HalfPlane]) -> list[Point]:
        """The corners, in order, of what these half-planes leave of the box."""
        left, right, bottom, top = self
        polygon: list[Point] = [(left, bottom), (right, bottom), (right, top), (left, top)]
        for plane in planes:
            corners, polygon = polygon, []
            for start, end in zip(corners, corners[1:] + corners[:1]):
                before, after = plane.excess(start), plane.excess(end)
                if before <= 0:
                    polygon.append(start)
                if before * after < 0:
                    share = before / (before - after)
                    polygon.append(tuple([p + share * (q - p) for p, q in zip(start, end)]))
        return polygon
