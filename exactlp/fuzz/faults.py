"""Tells a solver's real faults from the errors that its tolerances allow.

`judge` lists what is false in a claim. A solver applies its tolerances to absolute errors, in the
model's units or in those of a scaled copy, so it may be refuted and yet have kept its promise.
Here each refutation is given every such excuse, and only one that is left is a fault.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from exactlp.certificate.proofs import CrossedProof, FarkasProof, OptimalProof
from exactlp.engine.auxiliary import recession
from exactlp.fuzz.transforms import numbers_of
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, exact
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Result
from exactlp.solver import checked_gap, solve
from exactlp.verification.judging import judge
from exactlp.verification.residuals import (
    Gauge,
    Point,
    Prices,
    checked_tolerance,
    gain,
    without_costs,
)
from exactlp.verification.verify import claim_of
from exactlp.verification.violations import Violation

DEFAULT_TOLERANCE = "1e-6"
"""Ten times that of most solvers."""
DEFAULT_GAP = "1e-4"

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
_PARTS = ("objective", "primal", "dual", "farkas", "ray")


class Tolerances(NamedTuple):
    """What a solver is allowed: an error, and on an integer program a relative gap."""

    error: Rational
    gap: Rational

    @classmethod
    def of(cls, tolerance: object, gap: object = None) -> Tolerances:
        error = checked_tolerance(tolerance)
        return cls(error, checked_gap((DEFAULT_GAP if error else 0) if gap is None else gap))


@dataclass(frozen=True)
class Fault:
    """What is wrong. Faults with the same `symptom`, which suits a file name, are duplicates."""

    symptom: str
    description: str
    tolerated: bool = False
    """Whether the claim, though false, is one that the solver's tolerances allow."""


def as_claim(answer: object) -> Claim:
    """What a solver's function returned: a claim, its keywords, a bare status or a result."""
    if isinstance(answer, Claim):
        return answer
    if isinstance(answer, str):
        return Claim(answer)
    if isinstance(answer, Result):
        return claim_of(answer)
    if isinstance(answer, Mapping) and "status" in answer and {*answer} <= {"status", *_PARTS}:
        return Claim(**answer)
    raise InputError(
        f"an answer is a Claim, a status, or a dict with status and any of {', '.join(_PARTS)}; "
        f"not this {type(answer).__name__}"
    )


def assert_correct(
    result: Result, answer: object, *, tolerance: object = DEFAULT_TOLERANCE, gap: object = None
) -> None:
    """Raise `AssertionError` if the answer to `result.problem` is wrong beyond the tolerance.

    The answer is a `Claim`, a dict of its keywords, or just a status. The status "unknown" passes.
    """
    __tracebackhide__ = True
    fault = find_fault(as_claim(answer), result, Tolerances.of(tolerance, gap), Control())
    if fault and not fault.tolerated:
        raise AssertionError(fault.description)


def find_fault(claim: Claim, result: Result, allowed: Tolerances, control: Control) -> Fault | None:
    """The plainest thing that is false in the claim, preferring one that has no excuse."""
    if claim.status == "unknown":
        return None
    # What only restates the point and the duals would give one fault a second name.
    claim = replace(claim, basis=None, activities=None, reduced_costs=None)
    judgement = judge(claim, result, tolerance=allowed.error, control=control)
    if not judgement.refuted:
        return None
    order = {key: place for place, key in enumerate(_SYMPTOMS)}
    refuting = sorted(
        (violation for violation in judgement.violations if violation.refutes),
        key=lambda violation: order.get((violation.part, violation.kind), len(order)),
    )
    allowance = _Allowance(claim, result, Gauge.of(claim, allowed.error, control))
    real = next((violation for violation in refuting if not allowance.covers(violation)), None)
    if refuting[0].kind == "status":
        # A wrong status names the fault even if it is some other error that has no excuse.
        symptom = f"{result.status}-called-{claim.status.replace('_', '-')}"
        shown = dict.fromkeys([refuting[0], real or refuting[0]])
        return Fault(symptom, ", and ".join(map(str, shown)), tolerated=real is None)
    worst = real or refuting[0]
    symptom = _SYMPTOMS.get((worst.part, worst.kind), f"wrong-{worst.part}")
    return Fault(symptom, str(worst), tolerated=real is None)


def _dot(sizes: Iterable[Rational], values: Iterable[Rational]) -> Rational:
    return sum([size * abs(value) for size, value in zip(sizes, values)], ZERO)


class _Allowance:
    """What a solver that keeps to a tolerance may say about one problem."""

    def __init__(self, claim: Claim, result: Result, gauge: Gauge) -> None:
        self._claim, self._result, self._gauge = claim, result, gauge
        self._problem, self._fitted = result.problem, claim.fitted(result.problem)

    def covers(self, violation: Violation) -> bool:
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
        way = [1 + abs(x) for x in best] if reached is None else map(_distance, best, reached)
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
        best = solve(recession(self._problem), control=self._gauge.control)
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


def _distance(one: Rational, other: Rational) -> Rational:
    return abs(one - other)
