"""Sensitivity analysis: how far each cost and each right-hand side can move on its own.

A *basis range* is the interval over which the optimal basis stays optimal, and comes from ratio
tests on the exact tableau. A *true range* is the whole interval over which the point (for a cost)
or the duals (for a side) stay optimal. The two differ only under degeneracy, and there each end of
a true range takes a checked solve.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import lcm, mpq

from exactlp.checker import Rejected
from exactlp.explanation.active_set import (
    BasicPosition,
    Position,
    RowSide,
    with_goal,
    with_variable_between,
)
from exactlp.explanation.layout import RELATIONS, listing
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.numbers import ONE, Integer, Rational, Side, exact, magnitude, to_fraction
from exactlp.model.problem import Sense
from exactlp.model.text import printable
from exactlp.model.wording import MINUS, exact_text, number
from exactlp.result import Optimal


class Range(NamedTuple):
    """A number's present `value`, and the closed interval that it may cover. None is no end."""

    low: Fraction | None
    value: Fraction
    high: Fraction | None

    def to_dict(self) -> dict[str, str | None]:
        return {key: exact_text(end) for key, end in self._asdict().items()}

    def cells(self) -> tuple[str, str, str]:
        low = f"{MINUS}∞" if self.low is None else number(self.low)
        return low, number(self.value), "∞" if self.high is None else number(self.high)


@dataclass(frozen=True, repr=False)
class Ranging:
    """Ranges of `costs` by column, and of `sides` by row and then by finite side.

    Where a flag is false, those are basis ranges, and the true ones may be wider.
    """

    costs: Mapping[str, Range]
    sides: Mapping[str, Mapping[RowSide, Range]]
    costs_are_true: bool
    sides_are_true: bool

    def to_dict(self) -> dict[str, Any]:
        return {
            "ranging": {
                "costs": {name: span.to_dict() for name, span in self.costs.items()},
                "sides": {
                    name: {side: span.to_dict() for side, span in sides.items()}
                    for name, sides in self.sides.items()
                },
                "costs_are_true": self.costs_are_true,
                "sides_are_true": self.sides_are_true,
            }
        }

    def lines(self, most: int | None) -> list[str]:
        costs = ((printable(name), *span.cells()) for name, span in self.costs.items())
        sides = (
            (printable(name), RELATIONS[side], *span.cells())
            for name, spans in self.sides.items()
            for side, span in spans.items()
        )
        side_count = sum(map(len, self.sides.values()))
        caveat = "The basis is degenerate, so these may be too narrow; --true-ranges widens them."
        return [
            "Sensitivity analysis of costs (within each range, the point stays optimal):",
            *listing(("column", "low", "cost", "high"), costs, len(self.costs), most),
            *([] if self.costs_are_true else [caveat]),
            "",
            "Sensitivity analysis of right-hand sides (within each range, the shadow prices hold):",
            *listing(("constraint", "", "low", "value", "high"), sides, side_count, most),
            *([] if self.sides_are_true else [caveat]),
        ]

    def __repr__(self) -> str:
        return f"<Ranging of {len(self.costs)} costs and {len(self.sides)} constraints>"


class _Limit:
    """The least of some ratios; None until there is one. Most are ruled out by their lengths."""

    def __init__(self) -> None:
        self.value: Rational | None = None
        self.magnitude = math.inf

    def offer(self, room: Rational, scale: Integer, speed: Rational) -> None:
        """Take in `room * scale / speed`, without its sign."""
        if not room:
            self.value, self.magnitude = room, -math.inf
        elif magnitude(room) + magnitude(scale) - magnitude(speed) <= self.magnitude + 4:
            ratio = abs(mpq(room * scale) / speed)
            if self.value is None or ratio < self.value:
                self.value, self.magnitude = ratio, magnitude(ratio)


class _Leeway:
    """How far a number may fall and rise, in units of one over a common denominator."""

    def __init__(self) -> None:
        self.fall, self.rise = _Limit(), _Limit()

    def around(self, value: Rational, denominator: Integer) -> tuple[Side, Side]:
        fall, rise = self.fall.value, self.rise.value
        return (
            None if fall is None else value - mpq(fall) / denominator,
            None if rise is None else value + mpq(rise) / denominator,
        )


class _RatioTests:
    """The leeway of each cost and each nonbasic row's activity, from one tableau row at a time."""

    def __init__(self, position: BasicPosition) -> None:
        self._position = position
        problem = self._problem = position.problem
        self.costs = [_Leeway() for _ in problem.column_names]
        self.activities = [_Leeway() for _ in problem.row_names]
        self._movable = [
            status != BASIC and position.binding_side(v) != "both"
            for v, status in enumerate(position.statuses)
        ]
        # Whole coefficients spare a gcd in each product.
        self._scales = [lcm(*{a.denominator for a in t.values()}) for t in problem.column_terms]
        self._whole_rows = [
            [
                (j, (a * self._scales[j]).numerator)
                for j, a in terms.items()
                if self._movable[j] or position.statuses[j] == BASIC
            ]
            for terms in problem.row_terms
        ]

    def run(self) -> None:
        position, n = self._position, self._problem.column_count
        for j in range(n):
            if self._movable[j]:
                self._keep_price(self.costs[j], j, 1, 1)
        basic = position.vertex.factors.basic
        for done, k in enumerate(basic):
            position.control.report(f"ranging, {done:,} of {len(basic):,} rows done")
            inverse = position.vertex.multipliers_for({k: ONE})
            weights = {i: y for i, y in enumerate(inverse.values) if y}
            self._keep_within_sides(k, weights, inverse.denominator)
            for v, speed, scale in self._tableau_row(k, weights, inverse.denominator):
                if k < n:
                    self._keep_price(self.costs[k], v, speed, scale)

    def _tableau_row(
        self, k: int, weights: dict[int, Rational], denominator: Integer
    ) -> list[tuple[int, Rational, Integer]]:
        """By movable variable, how fast it moves basic variable k, as a numerator and denominator.

        On the way, this confirms that the weights are that row of the basis's inverse.
        """
        n, statuses = self._problem.column_count, self._position.statuses
        sums: dict[int, Rational] = {}
        for i, y in weights.items():
            self._position.control.tick()
            for j, a in self._whole_rows[i]:
                sums[j] = sums.get(j, 0) - y * a
        row = [(j, total, denominator * self._scales[j]) for j, total in sums.items() if total]
        row += [(n + i, y, denominator) for i, y in weights.items()]
        if [(v, -speed == scale) for v, speed, scale in row if statuses[v] == BASIC] != [(k, True)]:
            raise Rejected("a row of the basis's inverse is wrong")
        return [entry for entry in row if self._movable[entry[0]]]

    def _keep_price(self, leeway: _Leeway, v: int, speed: Rational, scale: Integer) -> None:
        """A cost moves nonbasic v's reduced cost by `speed / scale`, which must keep its sign."""
        status, price = self._position.statuses[v], self._position.reduced_costs.values[v]
        rise_helps = (speed > 0) == (self._problem.sense == "min")
        if status != AT_UPPER:
            (leeway.fall if rise_helps else leeway.rise).offer(price, scale, speed)
        if status != AT_LOWER:
            (leeway.rise if rise_helps else leeway.fall).offer(price, scale, speed)

    def _keep_within_sides(self, k: int, weights: dict[int, Rational], scale: Integer) -> None:
        """Row i's activity moves basic variable k by `weights[i] / scale`."""
        values = self._position.values
        for side, sign in ((self._problem.lower[k], -1), (self._problem.upper[k], 1)):
            if side is not None:
                room = side * values.denominator - values.values[k]
                for i, speed in weights.items():
                    leeway = self.activities[i]
                    (leeway.rise if sign * speed > 0 else leeway.fall).offer(room, scale, speed)


def basis_ranges(position: BasicPosition) -> Ranging:
    """The ranges over which the position's basis stays optimal."""
    problem, tests = position.problem, _RatioTests(position)
    tests.run()
    costs = {}
    for name, cost, leeway in zip(problem.column_names, problem.costs, tests.costs):
        position.control.tick()
        costs[name] = _range(cost, *leeway.around(cost, position.reduced_costs.denominator))
    sides = {}
    for v, (name, leeway) in enumerate(zip(problem.row_names, tests.activities), len(costs)):
        position.control.tick()
        sides[name] = dict(_side_ranges(position, v, leeway))
    return Ranging(costs, sides, not position.primal_degenerate, not position.dual_degenerate)


def _side_ranges(
    position: BasicPosition, v: int, leeway: _Leeway
) -> Iterator[tuple[RowSide, Range]]:
    """A side that the row rests on takes it along, but not past its other side."""
    lower, upper = position.problem.lower[v], position.problem.upper[v]
    status, activity = position.statuses[v], position.values[v]
    low = high = activity
    if status != BASIC:
        low, high = leeway.around(activity, position.values.denominator)
    if lower is not None and lower == upper:
        yield "both", _range(lower, low, high)
        return
    if status == AT_LOWER:
        yield "lower", _range(lower, low, min({high, upper} - {None}, default=None))
    elif lower is not None:
        yield "lower", _range(lower, None, activity)
    if status == AT_UPPER:
        yield "upper", _range(upper, max({low, lower} - {None}, default=None), high)
    elif upper is not None:
        yield "upper", _range(upper, activity, None)


def _range(value: Rational, low: Side, high: Side) -> Range:
    return Range(_fraction(low), to_fraction(value), _fraction(high))


def _fraction(end: Side) -> Fraction | None:
    return None if end is None else to_fraction(end)


def true_ranges(position: Position, ranging: Ranging) -> Ranging:
    """Basis ranges, widened to the true ones."""
    costs, sides = dict(ranging.costs), dict(ranging.sides)
    if not ranging.costs_are_true:
        for j, (name, span) in enumerate(ranging.costs.items()):
            position.control.report(f"widening ranges, {j:,} of {len(costs):,} costs done")
            low = None if span.low is None else _true_cost_end(position, j, -1)
            high = None if span.high is None else _true_cost_end(position, j, 1)
            costs[name] = Range(low, span.value, high)
    if not ranging.sides_are_true:
        for i, (name, spans) in enumerate(ranging.sides.items()):
            position.control.report(f"widening ranges, {i:,} of {len(sides):,} rows done")
            v = position.problem.column_count + i
            sides[name] = {
                side: Range(
                    None if span.low is None else _true_side_end(position, v, side, "min"),
                    span.value,
                    None if span.high is None else _true_side_end(position, v, side, "max"),
                )
                for side, span in spans.items()
            }
    return replace(ranging, costs=costs, sides=sides, costs_are_true=True, sides_are_true=True)


def _true_cost_end(position: Position, j: int, direction: int) -> Fraction | None:
    """The point stays optimal until the cost pays for the cheapest move that it rewards."""
    cone = position.cone
    move = exact(direction if cone.sense == "max" else -direction)
    if (cone.upper if move > 0 else cone.lower)[j] is not None:
        return None
    cheapest = position.solve_nearby(with_variable_between(cone, j, move, move))
    if not isinstance(cheapest, Optimal):
        return None
    return to_fraction(cone.costs[j] - cheapest.proof.objective * move)


def _true_side_end(position: Position, v: int, side: RowSide, sense: Sense) -> Fraction | None:
    """The duals stay optimal while some point meets every priced side, and breaks none."""
    problem, face = position.problem, position.face
    if side != "both" and not (
        position.reduced_costs.values[v] and position.binding_side(v) == side
    ):
        # A side without a price need not be met, so it can always move outwards.
        if (side == "lower") == (sense == "min"):
            return None
        lower, upper = face.lower[v], face.upper[v]
    else:
        lower, upper = problem.lower[v], problem.upper[v]
    freed = with_variable_between(
        face, v, lower if side == "upper" else None, upper if side == "lower" else None
    )
    furthest = position.solve_nearby(with_goal(freed, sense, {v: ONE}))
    return furthest.objective if isinstance(furthest, Optimal) else None
