"""Where an optimum lies among the sides, and the problems that describe its surroundings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal, TypeAlias

from exactlp.certificate.checking import model_of
from exactlp.checker import Rejected, reduced_costs
from exactlp.engine.vertex import Vertex, with_activities
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, Side
from exactlp.model.problem import Problem, Sense
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Result
from exactlp.solver import solve

RowSide: TypeAlias = Literal["lower", "upper", "both"]
"""The two sides of an equality count as one, "both"."""


class Position:
    """A checked optimum. Lists are by variable: the columns, then the rows."""

    def __init__(self, result: Optimal, control: Control) -> None:
        self.result = result
        self.problem = problem = result.problem
        self.control = control
        point, dual = result.proof.primal, result.proof.dual
        self.values = with_activities(problem, point, control)
        by_column = reduced_costs(model_of(problem), dual.values, dual.denominator)
        self.reduced_costs = Vector((*by_column, *dual.values), dual.denominator)
        self.at_lower = self._touching(problem.lower)
        self.at_upper = self._touching(problem.upper)

    def _touching(self, sides: Sequence[Side]) -> list[bool]:
        self.control.tick()
        denominator = self.values.denominator
        return [s is not None and s * denominator == x for s, x in zip(sides, self.values.values)]

    def binding_side(self, variable: int) -> RowSide | None:
        """The side that a variable is on, if any."""
        if self.at_lower[variable]:
            return "both" if self.at_upper[variable] else "lower"
        return "upper" if self.at_upper[variable] else None

    @cached_property
    def cone(self) -> Problem:
        """Over the directions in which the point can start to move, the change in the objective."""
        return with_sides(
            replace(self.problem, offset=ZERO),
            [ZERO if touches else None for touches in self.at_lower],
            [ZERO if touches else None for touches in self.at_upper],
        )

    @cached_property
    def face(self) -> Problem:
        """The problem whose feasible points are the optima: a side with a price must stay met."""
        lower, upper = list(self.problem.lower), list(self.problem.upper)
        for v, price in enumerate(self.reduced_costs.values):
            if price:
                lower[v] = upper[v] = lower[v] if self.at_lower[v] else upper[v]
        return with_sides(self.problem, lower, upper)

    def solve_nearby(self, problem: Problem) -> Result:
        """Solve a problem with the same matrix, from this optimum's basis."""
        return solve(problem, start=self.result.basis, control=self.control)


class BasicPosition(Position):
    """A checked optimum that is the solution of its basis. Make one with `basic_position`."""

    def __init__(self, result: Optimal, control: Control) -> None:
        super().__init__(result, control)
        assert result.basis is not None
        self.vertex = Vertex(self.problem, result.basis, control)
        self.statuses = self.vertex.basis.statuses

    def fits_basis(self) -> bool:
        """Whether the basic variables have no price and the others are where the basis says."""
        for v, status in enumerate(self.statuses):
            if status == BASIC:
                fits = not self.reduced_costs.values[v]
            elif status in (AT_LOWER, AT_UPPER):
                fits = (self.at_lower if status == AT_LOWER else self.at_upper)[v]
            else:
                fits = not self.values.values[v]
            if not fits:
                return False
        return True

    @cached_property
    def primal_degenerate(self) -> list[int]:
        """The basic variables that are on a side."""
        return [v for v in self.vertex.factors.basic if self.binding_side(v)]

    @cached_property
    def dual_degenerate(self) -> list[int]:
        """The nonbasic variables that have room to move and no price on moving."""
        return [
            v
            for v, status in enumerate(self.statuses)
            if status != BASIC
            and not self.reduced_costs.values[v]
            and self.binding_side(v) != "both"
        ]


def basic_position(result: Optimal, control: Control) -> BasicPosition:
    """The result at its basis. If it has none that gives its point and duals, solve for one."""
    control.report("examining the optimum")
    for _ in range(3):
        if result.basis is not None and (found := BasicPosition(result, control)).fits_basis():
            return found
        again = solve(result.problem, "engine", start=result.basis, control=control)
        assert isinstance(again, Optimal)
        result = again
    raise Rejected("no basis was found for the optimum")


def with_sides(problem: Problem, lower: Sequence[Side], upper: Sequence[Side]) -> Problem:
    """The problem with these sides, by variable."""
    n = problem.column_count
    return replace(
        problem,
        column_lower=tuple(lower[:n]),
        column_upper=tuple(upper[:n]),
        row_lower=tuple(lower[n:]),
        row_upper=tuple(upper[n:]),
    )


def with_variable_between(problem: Problem, variable: int, lower: Side, upper: Side) -> Problem:
    """The problem with other sides on one variable."""
    lowers, uppers = list(problem.lower), list(problem.upper)
    lowers[variable], uppers[variable] = lower, upper
    return with_sides(problem, lowers, uppers)


def with_goal(problem: Problem, sense: Sense, weights: dict[int, Rational]) -> Problem:
    """The problem with a weighted sum of variables as its objective."""
    n = problem.column_count
    costs = [ZERO] * n
    for variable, weight in weights.items():
        for j, a in problem.row_terms[variable - n].items() if variable >= n else [(variable, 1)]:
            costs[j] += weight * a
    return replace(problem, sense=sense, costs=tuple(costs), offset=ZERO)


def moved(point: Vector, step: Rational, direction: Vector) -> Vector:
    """`point + step * direction`."""
    own = step.denominator * direction.denominator
    other = step.numerator * point.denominator
    values = [x * own + d * other for x, d in zip(point.values, direction.values)]
    return Vector(tuple(values), point.denominator * own)
