"""Tells a solver's real faults from the errors that its tolerances allow.

A solver applies its tolerances to absolute errors, in the model's units or in those of a scaled
copy, so it may be refuted and yet have kept its promise. Each error is given every such excuse.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeAlias

from exactlp.certificate.proofs import (
    CrossedProof,
    FarkasProof,
    OptimalProof,
    OptimalTree,
    UnboundedProof,
)
from exactlp.engine.auxiliary import recession
from exactlp.fuzz.transforms import numbers_of
from exactlp.model.claim import Claim
from exactlp.model.errors import LimitReached
from exactlp.model.numbers import ONE, ZERO, Rational, approximate_text, exact
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Result
from exactlp.solver import solve
from exactlp.verification.judging import judge
from exactlp.verification.residuals import Gauge, Point, Prices, gain, without_costs
from exactlp.verification.violations import Violation

Error: TypeAlias = tuple[str, str, bool]
"""Its symptom, its description, and whether it has an excuse."""

_SYMPTOMS = {
    ("status", "status"): "",
    ("primal", "bound"): "point-outside-bounds",
    ("primal", "row"): "point-violates-row",
    ("primal", "objective"): "point-not-optimal",
    ("objective", "objective"): "wrong-objective",
}
"""In the order in which one names a fault that shows in several. Other parts come after."""
_DROPPED_ENTRY, _REFUSED_NUMBER = exact("1e-9"), exact("1e15")
"""Solvers say that they take a smaller coefficient for 0, and no larger number at its word."""
_INTEGRALITY = 10
"""An integer column may be this many tolerances from a whole number, as GLPK's may."""
_LOOSENED_SECONDS = 5


def _dot(sizes: Iterable[Rational], values: Iterable[Rational]) -> Rational:
    return sum([size * abs(value) for size, value in zip(sizes, values)], ZERO)


class Allowance:
    """What a solver that keeps to a tolerance may say about one problem."""

    def __init__(self, claim: Claim, result: Result, gauge: Gauge, gap: Rational) -> None:
        self._claim, self._result, self._gauge, self._gap = claim, result, gauge, gap
        self._problem, self._fitted = result.problem, claim.fitted(result.problem)

    def errors(self) -> Iterator[Error]:
        """All that is false in the claim, the plainest first. A wrong status has no symptom yet."""
        tolerance, control = self._gauge.tolerance, self._gauge.control
        judgement = judge(self._claim, self._result, tolerance=tolerance, control=control)
        order = {key: place for place, key in enumerate(_SYMPTOMS)}
        refuting = (violation for violation in judgement.violations if violation.refutes)
        for wrong in sorted(refuting, key=lambda v: order.get((v.part, v.kind), len(order))):
            symptom = _SYMPTOMS.get((wrong.part, wrong.kind), f"wrong-{wrong.part}")
            yield symptom, str(wrong), self._covers(wrong)

    def _covers(self, violation: Violation) -> bool:
        if not self._gauge.tolerance:
            return False
        if self._is_out_of_range():
            return True
        if violation.kind == "status":
            return self._covers_status()
        if violation.kind == "objective":
            has_optimum = violation.part in ("objective", "primal", "dual")
            return has_optimum and violation.amount <= self._objective_error(violation.part)
        assert violation.name is not None
        problem = self._problem
        if violation.kind in ("row", "dual"):
            variable = problem.column_count + problem.row_index[violation.name]
        else:
            variable = problem.column_index[violation.name]
        is_value = violation.kind in ("row", "bound")
        return bool(violation.amount <= (self._play if is_value else self._price_play)[variable])

    def _is_out_of_range(self) -> bool:
        entries = (abs(a) for terms in self._problem.row_terms for a in terms.values())
        return any(size <= _DROPPED_ENTRY for size in entries) or any(
            abs(number) >= _REFUSED_NUMBER for number in numbers_of(self._problem)
        )

    def _units(self, lines: Iterable[Mapping[int, Rational]], power: int) -> list[Rational]:
        """For each row or column, the tolerance times the most that scaling can stretch it."""
        stretches = (max([ONE, *(abs(a) ** power for a in terms.values())]) for terms in lines)
        return [self._gauge.tolerance * stretch for stretch in stretches]

    @cached_property
    def _play(self) -> list[Rational]:
        """By variable, how far beyond a side it may be."""
        return self._units(self._problem.column_terms, -1) + self._units(self._problem.row_terms, 1)

    @cached_property
    def _price_play(self) -> list[Rational]:
        """By variable, how far on the wrong side of zero its reduced cost or dual may be."""
        problem = self._problem
        units = self._units(problem.column_terms, 1) + self._units(problem.row_terms, -1)
        largest_cost = max([ONE, *map(abs, problem.costs)])
        return [unit * largest_cost for unit in units]

    def _values(self, point: Vector) -> Vector:
        return Point(self._problem, point, self._gauge).values

    def _prices(self, duals: Vector) -> Vector:
        return Prices(self._problem, duals, self._gauge).values

    def _objective_error(self, part: str) -> Rational:
        """Each side's play at its price, and each price's play over the way to the optimum."""
        proof, fitted, tolerance = self._result.proof, self._fitted, self._gauge.tolerance
        assert isinstance(proof, OptimalProof)
        best = self._values(proof.primal)
        reached = self._values(fitted.primal) if fitted.primal is not None else None
        way = _way(best, reached)
        duals = fitted.dual if part == "dual" and fitted.dual is not None else proof.dual
        play = [play + tolerance * abs(x) for play, x in zip(self._play, best)]
        rounding = tolerance * _dot(map(abs, self._problem.costs), reached or best)
        return _dot(play, self._prices(duals)) + _dot(self._price_play, way) + rounding

    def _covers_status(self) -> bool:
        """A wrong status is excused if the proof of the right one is too fine to be seen."""
        proof, claimed = self._result.proof, self._claim.status
        if isinstance(proof, (FarkasProof, CrossedProof)):
            if claimed == "unbounded" and self._has_improving_ray():
                return True  # Many solvers' word for a dual that is infeasible.
            return self._is_nearly_feasible(proof)
        if "infeasible" in claimed and self._is_vast(self._values(proof.primal)):
            return True
        if isinstance(proof, OptimalProof):
            return "unbounded" in claimed and self._is_vast(self._prices(proof.dual))
        slope = gain(self._problem, proof.ray.dot(self._problem.costs))
        return claimed == "optimal" and slope <= _dot(self._price_play, self._values(proof.ray))

    def _is_vast(self, values: Vector) -> bool:
        """Whether an error within the tolerance, at such a size, is as large as the data."""
        return any(abs(value) * self._gauge.tolerance >= 1 for value in values)

    def _has_improving_ray(self) -> bool:
        best = solve(recession(self._problem.relaxed()), control=self._gauge.control)
        return isinstance(best, Optimal) and best.objective != 0

    def _is_nearly_feasible(self, proof: FarkasProof | CrossedProof) -> bool:
        """Whether the contradiction is gone once every side has its play."""
        problem, tolerance = self._problem, self._gauge.tolerance
        if isinstance(proof, CrossedProof):
            variable = proof.index + problem.column_count * (proof.kind == "row")
            lower, upper = problem.lower[variable], problem.upper[variable]
            return bool(lower - upper <= 2 * (self._play[variable] + tolerance * abs(lower)))
        prices = Prices(without_costs(problem), proof.farkas, self._gauge)
        sides = (prices.side(v) or ZERO for v in range(len(self._play)))
        play = [play + tolerance * abs(side) for play, side in zip(self._play, sides)]
        return bool(prices.bound() <= _dot(play, prices.values))


class IntegerAllowance(Allowance):
    """An integer solver may also stop at its gap, and take a near miss for a whole number."""

    def errors(self) -> Iterator[Error]:
        for symptom, description, is_excused in self._errors():
            is_beyond = bool(self._gauge.tolerance) and self._is_out_of_range()
            yield symptom, description, bool(is_excused or is_beyond)

    def _errors(self) -> Iterator[Error]:
        claimed, true, primal = self._claim.status, self._result.status, self._fitted.primal
        point = None
        if claimed == "optimal" and primal is not None:
            point = Point(self._problem, primal, self._gauge)
        if true not in claimed:
            text = f"the model is {true}, not {claimed.replace('_', ' ')}"
            yield "", text, bool(self._gauge.tolerance) and self._covers_integer_status(point)
        if point is not None:
            yield from self._of_point(point)
        value = self._fitted.objective if point is None else point.objective
        if claimed == true == "optimal" and value is not None:
            yield from self._of_value(value, point)

    @cached_property
    def _play(self) -> list[Rational]:
        """Solvers round their integer columns, after they have found the rows to hold."""
        problem, near = self._problem, _INTEGRALITY * self._gauge.tolerance
        lines = [*({j: ONE} for j in range(problem.column_count)), *problem.row_terms]
        slips = (sum(abs(a) for j, a in terms.items() if j in problem.integers) for terms in lines)
        units = self._units(problem.column_terms, -1) + self._units(problem.row_terms, 1)
        return [unit + near * slip for unit, slip in zip(units, slips)]

    def _of_point(self, point: Point) -> Iterator[Error]:
        problem, tolerance = self._problem, self._gauge.tolerance
        for variable, side in point.outside():
            if point.relative(variable, side) > tolerance:
                kind = "bound" if variable < problem.column_count else "row"
                subject = "a bound of column" if kind == "bound" else "constraint"
                name, amount = problem.variable_name(variable), abs(point.values[variable] - side)
                text = f"the point breaks {subject} {name} by {approximate_text(amount, 3)}"
                yield _SYMPTOMS["primal", kind], text, amount <= self._play[variable]
        for j in sorted(problem.integers):
            x = point.vector[j]
            if (distance := abs(x - round(x)) - self._gauge.rounding * abs(x)) > tolerance:
                text = f"integer column {problem.column_names[j]} is {approximate_text(x)}"
                yield "point-not-integer", text, distance <= _INTEGRALITY * tolerance
        if (stated := self._fitted.objective) is not None:
            error = abs(stated - point.objective)
            if error > tolerance * max(ONE, point.objective_terms):
                text = f"the stated objective is {approximate_text(error, 3)} from the point's"
                yield "wrong-objective", text, error <= _dot(self._play, problem.costs)

    def _of_value(self, value: Rational, point: Point | None) -> Iterator[Error]:
        problem, tolerance = self._problem, self._gauge.tolerance
        proof = self._result.proposal.proof
        assert isinstance(proof, OptimalTree)
        loss = gain(problem, proof.objective - value)
        if abs(loss) <= tolerance * max(ONE, abs(proof.objective)):
            return
        best = Point(problem, proof.primal, self._gauge)
        blur = tolerance * (point or best).objective_terms
        text = f"the objective is {approximate_text(abs(loss), 3)} {{}} than the optimum"
        if loss < 0:
            # A point that is given has been judged already, and must be off by something.
            worst = value - gain(problem, blur)
            is_excused = bool(tolerance) and (point is not None or self._is_reached(worst))
            yield "wrong-objective", text.format("better"), is_excused
            return
        # A solver may be given the objective without its constant.
        size = max(abs(v - less) for v in (value, proof.objective) for less in (0, problem.offset))
        way = _way(best.values, None if point is None else point.values)
        allowed = self._gap * max(ONE, size) + _dot(self._price_play, way) + blur
        yield "point-not-optimal", text.format("worse"), loss <= allowed

    def _covers_integer_status(self, point: Point | None) -> bool:
        proof = self._result.proposal.proof
        if isinstance(proof, UnboundedProof):
            return self._covers_status()
        if isinstance(proof, OptimalTree):
            return self._is_vast(self._values(proof.primal))
        if self._claim.status == "unbounded":
            return self._has_improving_ray()
        return point is not None or self._is_reached(None)

    def _is_reached(self, value: Rational | None) -> bool:
        """Whether a point is feasible, and as good as the value, once each side has its play."""
        problem = self._problem if value is not None else without_costs(self._problem)
        n = problem.column_count
        sides: dict[str, Any] = {}
        for end, way in (("lower", -1), ("upper", 1)):
            pairs = zip(getattr(problem, end), self._play)
            moved = tuple(None if side is None else side + way * play for side, play in pairs)
            sides |= {f"column_{end}": moved[:n], f"row_{end}": moved[n:]}
        try:
            found = solve(replace(problem, **sides), time_limit=_LOOSENED_SECONDS)
        except LimitReached:
            return True
        if isinstance(found, Optimal):
            return value is None or gain(problem, exact(found.objective) - value) >= 0
        return found.status == "unbounded"


def _way(best: Vector, reached: Vector | None) -> list[Rational]:
    """By variable, the distance to the optimum; from an unknown point, a guess at it."""
    if reached is None:
        return [1 + abs(x) for x in best]
    return [abs(x - y) for x, y in zip(best, reached)]
