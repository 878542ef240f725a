"""How large an error is: a claimed vector by variable, with the size that each entry is held to.

An error in a sum is relative to the sizes of its terms, so that rounding the values to d digits
never costs more than 10**(1 - d), and scaling a row changes nothing. Sizes under 1 count as 1,
unless the row or the objective is itself that small.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from gmpy2 import mpq

from exactlp.engine.margins import floor_of
from exactlp.engine.vertex import with_activities
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side, exact
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector, sum_by_halves

VISIBLE = mpq(1, 10**10)
"""An error below this is taken for that of a double, and gets no remark."""
_DOUBLE_DIGITS = 15
SOLVERS_GAP, SOLVERS_INTEGRALITY = mpq(1, 10**4), mpq(1, 10**5)
"""The loosest defaults among the common integer solvers."""


@dataclass(frozen=True)
class Gauge:
    """What a claim's numbers are allowed, and the clock for measuring them."""

    tolerance: Rational
    rounding: Rational
    """The relative error that printing may have put into a value."""
    resolution: Rational
    """Likewise the absolute error."""
    control: Control
    objective_tolerance: Rational
    shortfall: Rational
    """The tolerance for an objective that is worse than the optimum."""
    integrality_tolerance: Rational

    @classmethod
    def of(cls, claim: Claim, tolerance: object, control: Control) -> Gauge:
        digits = min(claim.digits or _DOUBLE_DIGITS, _DOUBLE_DIGITS)
        default = mpq(1, 10**5 if digits <= 6 else 10**6)
        allowed = default if tolerance is None else checked_tolerance(tolerance)
        rounding = min(allowed, mpq(5, 10**digits))
        resolution = min(allowed, abs(exact(claim.resolution or 0)))
        return cls(allowed, rounding, resolution, control, allowed, allowed, allowed)

    def for_integers(self, gap: Rational) -> Gauge:
        """With what integer solvers allow themselves, or the wider gap at which one stopped."""
        return replace(
            self,
            objective_tolerance=SOLVERS_GAP,
            shortfall=max(SOLVERS_GAP, gap),
            integrality_tolerance=SOLVERS_INTEGRALITY,
        )

    @property
    def unrounded(self) -> Gauge:
        """For values that we computed ourselves."""
        return replace(self, rounding=ZERO, resolution=ZERO)


def checked_tolerance(tolerance: object) -> Rational:
    try:
        if (value := exact(tolerance)) >= 0:
            return value
    except InputError:
        pass
    raise InputError(f"the tolerance must be a number, 0 or more, not {tolerance!r}")


def without_costs(problem: Problem) -> Problem:
    """The problem whose duals are multipliers with the signs of a Farkas proof."""
    return replace(problem, sense="min", offset=ZERO, costs=(ZERO,) * problem.column_count)


def cone(problem: Problem) -> Problem:
    """The problem whose feasible points are the directions that leave no row or bound."""
    sides = ("column_lower", "column_upper", "row_lower", "row_upper")
    zeroed = {key: tuple([side and ZERO for side in getattr(problem, key)]) for key in sides}
    return replace(problem, offset=ZERO, **zeroed)  # type: ignore[arg-type]


def scaled_to_one(vector: Vector, weights: Sequence[Rational] | None = None) -> Vector:
    """A ray has no length of its own: make its largest entry, times any weight, 1."""
    sizes = vector.values if weights is None else [v * w for v, w in zip(vector.values, weights)]
    largest = mpq(max(map(abs, sizes), default=0) or 1)
    return Vector(tuple([v * largest.denominator for v in vector.values]), largest.numerator)


class Point:
    """Values by variable: the columns', then the rows' sums."""

    def __init__(self, problem: Problem, vector: Vector, gauge: Gauge) -> None:
        self.problem = problem
        self.vector = vector
        self.gauge = gauge

    @cached_property
    def values(self) -> Vector:
        return with_activities(self.problem, self.vector, self.gauge.control)

    @cached_property
    def objective(self) -> Rational:
        return self.vector.dot(self.problem.costs) + self.problem.offset

    @cached_property
    def objective_terms(self) -> Rational:
        """The sum of the sizes of the objective's terms."""
        return self.size_of(enumerate(self.problem.costs))

    def size_of(self, terms: Iterable[tuple[int, Rational]]) -> Rational:
        """The sum of the sizes of these terms at the point."""
        x = self.vector.values
        return sum_by_halves([abs(a * x[j]) for j, a in terms if x[j]]) / self.vector.denominator

    def relative(self, variable: int, target: Rational) -> Rational:
        """How far a variable is from a value, beyond what printing explains."""
        self.gauge.control.tick()
        if not (distance := abs(self.values[variable] - target)):
            return ZERO
        blur, n = self.gauge.resolution, self.problem.column_count
        if variable < n:
            size = max(ONE, abs(self.vector[variable]))
        else:
            terms = self.problem.row_terms[variable - n]
            size = max(floor_of(terms.values()), self.size_of(terms.items()))
            blur = blur and blur * (1 + sum(map(abs, terms.values())))
        return max(ZERO, distance - blur) / max(size, abs(target))

    def least_size(self, variable: int, target: Rational) -> Rational:
        """No more than what `relative` divides by, at no cost."""
        if (size := abs(target)) >= 1:
            return size
        row = variable - self.problem.column_count
        return ONE if row < 0 else floor_of(islice(self.problem.row_terms[row].values(), 1))

    def outside(self) -> Iterator[tuple[int, Rational]]:
        """Each variable that is beyond a side, with that side."""
        values, denominator = self.values.values, self.values.denominator
        for v, (lower, upper) in enumerate(zip(self.problem.lower, self.problem.upper)):
            if lower is not None and values[v] < lower * denominator:
                yield v, lower
            elif upper is not None and values[v] > upper * denominator:
                yield v, upper

    @cached_property
    def is_feasible(self) -> bool:
        return next(self.outside(), None) is None


class Prices:
    """Multipliers by variable: the reduced costs that some duals give, then the duals."""

    def __init__(self, problem: Problem, vector: Vector, gauge: Gauge) -> None:
        self.problem = problem
        self.vector = vector
        self.gauge = gauge
        self._floor = floor_of(problem.costs)
        self._column_terms: dict[int, Rational] = {}

    @cached_property
    def values(self) -> Vector:
        dual = self.vector
        sums = [cost * dual.denominator for cost in self.problem.costs]
        for weight, terms in zip(dual.values, self.problem.row_terms):
            if weight:
                self.gauge.control.tick()
                for j, a in terms.items():
                    sums[j] -= weight * a
        return Vector((*sums, *dual.values), dual.denominator)

    def side(self, variable: int) -> Side:
        """The side at which a multiplier that is not zero holds its variable."""
        at_lower = (self.values.values[variable] > 0) == (self.problem.sense == "min")
        return (self.problem.lower if at_lower else self.problem.upper)[variable]

    def nonzero(self) -> list[int]:
        return [v for v, value in enumerate(self.values.values) if value]

    def _terms(self, j: int) -> Rational:
        if j not in self._column_terms:
            y, terms = self.vector.values, self.problem.column_terms[j]
            total = sum_by_halves([abs(a * y[i]) for i, a in terms.items() if y[i]])
            self._column_terms[j] = abs(self.problem.costs[j]) + total / self.vector.denominator
        return self._column_terms[j]

    def relative(self, variable: int, target: Rational = ZERO, *, floored: bool = True) -> Rational:
        """How far a multiplier is from a value, beyond what printing explains."""
        self.gauge.control.tick()
        if not (distance := abs(self.values[variable] - target)):
            return ZERO
        blur, n = self.gauge.resolution, self.problem.column_count
        floor, size = self._floor * floored, ZERO
        if variable < n:
            size = max(floor, self._terms(variable))
            blur = blur and blur * (1 + sum(map(abs, self.problem.column_terms[variable].values())))
        elif floored:
            # A dual is as large as the difference that it makes to any reduced cost.
            terms = self.problem.row_terms[variable - n]
            least = min([self._terms(j) / abs(a) for j, a in terms.items()], default=ZERO)
            size = max(least, floor / floor_of(terms.values()))
        return max(ZERO, distance - blur) / max(size, distance)

    def least_size(self, variable: int, target: Rational) -> Rational:
        """No more than what `relative` divides by, at no cost."""
        return self._floor

    def wrong_signs(self) -> list[int]:
        """The variables that are held at a side which they do not have."""
        return [v for v in self.nonzero() if self.side(v) is None]

    def bound(self) -> Rational:
        """The bound on the objective that is proved, were the wrong signs zeros."""
        sides = [self.side(v) if value else ZERO for v, value in enumerate(self.values.values)]
        return self.values.dot(sides) + self.problem.offset


def farkas_prices(problem: Problem, farkas: Vector, gauge: Gauge) -> Prices:
    """Multipliers that prove infeasibility if no sign is wrong and their bound is positive."""
    weights = [max(map(abs, terms.values()), default=ONE) for terms in problem.row_terms]
    return Prices(without_costs(problem), scaled_to_one(farkas, weights), gauge)


def ray_point(problem: Problem, ray: Vector, gauge: Gauge) -> Point:
    """A direction that proves unboundedness if it is feasible and its gain is positive."""
    return Point(cone(problem), scaled_to_one(ray), gauge)


def gain(problem: Problem, change: Rational) -> Rational:
    """A change in the objective, with the sign that makes better positive."""
    return change if problem.sense == "max" else -change
