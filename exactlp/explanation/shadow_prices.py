"""Left and right shadow prices: how the optimum changes as a right-hand side falls or rises."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from exactlp.certificate.checking import check_proof
from exactlp.certificate.proofs import FarkasProof, OptimalProof
from exactlp.engine.vertex import with_activities
from exactlp.explanation.active_set import Position, moved, with_variable_between
from exactlp.explanation.layout import listing
from exactlp.model.numbers import ONE, Rational, magnitude, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.vector import Vector
from exactlp.model.wording import exact_text, number
from exactlp.result import Infeasible, Optimal


class RowRates(NamedTuple):
    """The derivatives of the optimum in a right-hand side, from below and from above.

    None means that any move that way makes the problem infeasible.
    """

    left: Fraction | None
    dual: Fraction
    right: Fraction | None


class Rates(dict[str, RowRates]):
    """The rates of some rows, by name."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "rates": {
                row: {key: exact_text(rate) for key, rate in rates._asdict().items()}
                for row, rates in self.items()
            }
        }

    def lines(self, most: int | None) -> list[str]:
        rows = (
            (printable(row), *("infeasible" if rate is None else number(rate) for rate in rates))
            for row, rates in self.items()
        )
        return [
            "True shadow prices (left as the right-hand side falls, and right as it rises):",
            *listing(("constraint", "left", "this basis", "right"), rows, len(self), None),
        ]


def true_rates(position: Position, rows: Iterable[str]) -> Rates:
    """The rates of these rows. Both sides of a row move together."""
    rates, problem = Rates(), position.problem
    for row in rows:
        position.control.report(f"finding the shadow prices of {printable(row)}")
        variable = problem.column_count + problem.row_index[row]
        left, right = (_rate(position, variable, direction) for direction in (-ONE, ONE))
        rates[row] = RowRates(left, position.result.dual[row], right)
    return rates


def _rate(position: Position, variable: int, direction: Rational) -> Fraction | None:
    """The best first move when the row shifts by a unit, checked on the problem itself.

    One set of duals is shown to be optimal both here and a short step away. The optimum is convex
    or concave in the side, so it is linear between the two.
    """
    problem, optimum = position.problem, position.result.proof
    outcome = position.solve_nearby(_shifted(position.cone, variable, direction))
    if isinstance(outcome, Infeasible):
        # The weights leave no gap before the move, so a gap after one step is a gap after any.
        assert isinstance(outcome.proof, FarkasProof)
        check_proof(_shifted(problem, variable, direction), outcome.proof)
        return None
    assert isinstance(outcome, Optimal)
    move = outcome.proof
    step = _safe_step(position, move.primal, variable, direction)
    further = moved(optimum.primal, step, move.primal)
    check_proof(problem, OptimalProof(optimum.objective, optimum.primal, move.dual))
    check_proof(
        _shifted(problem, variable, step * direction),
        OptimalProof(optimum.objective + step * move.objective, further, move.dual),
    )
    return to_fraction(move.objective * direction)


def _shifted(problem: Problem, variable: int, distance: Rational) -> Problem:
    sides = problem.lower[variable], problem.upper[variable]
    lower, upper = (None if side is None else side + distance for side in sides)
    return with_variable_between(problem, variable, lower, upper)


def _safe_step(position: Position, move: Vector, shifted: int, direction: Rational) -> Rational:
    """A power of two so small that this much of the move crosses no side."""
    problem, values = position.problem, position.values
    speeds = with_activities(problem, move, position.control)
    step = ONE
    for v, (value, speed) in enumerate(zip(values.values, speeds.values)):
        position.control.tick()
        if v == shifted:
            speed -= direction * speeds.denominator
        side = problem.upper[v] if speed > 0 else problem.lower[v]
        if speed and side is not None:
            room = abs(side * values.denominator - value) * speeds.denominator
            need = abs(speed) * values.denominator
            if step * need > room:
                step = ONE / 2 ** (magnitude(need) - magnitude(room) + 2)
    return step
