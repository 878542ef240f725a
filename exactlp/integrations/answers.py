"""Answers between exactlp and a library: ours on the way out, and its own on the way in."""

from __future__ import annotations

import inspect
import math
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from exactlp import solver
from exactlp.certificate.checking import model_of
from exactlp.checker import reduced_costs
from exactlp.engine.rounding import fragility
from exactlp.integrations.assembly import Assembly
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError, InputWarning, LimitReached
from exactlp.model.numbers import ZERO, Rational, exact, nearest_double
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Bounds, Optimal, Outcome, WithinGap
from exactlp.verification.verdict import Verdict
from exactlp.verification.verify import verify


def solved(
    problem: Problem,
    assembly: Assembly,
    gap: object,
    *,
    method: str = "auto",
    start: solver.Start = None,
    mip_gap: object = None,
) -> Outcome:
    """The checked result, with a warning if it hinges on how the model's floats were read.

    `mip_gap` is a library's own option: for integer programs, and relative to the objective.
    """
    control = assembly.control
    allowed = solver.checked_gap(gap)
    if mip_gap is None or allowed or not problem.integers:
        result = solver.solve(problem, method, gap=allowed, start=start, control=control)
    else:
        # Our gap is relative to the larger bound, and absolute below 1, so it can be the wider.
        share = solver.checked_gap(mip_gap)
        result = solver.solve(
            problem, method, gap=share / (1 + share), start=start, control=control
        )
        while isinstance(result, WithinGap):
            lower, upper = result.proof.lower, result.proof.upper
            assert lower is not None and upper is not None
            if upper - lower <= (width := share * abs(Answer(result).objective or ZERO)):
                break
            narrower = width / max(1, abs(lower), abs(upper))
            result = solver.solve(problem, method, gap=narrower, start=result, control=control)
    if assembly.lifted and result.status == "unbounded":
        text = (
            f"the model is unbounded, where {assembly.lifted} has a float of "
            f"{assembly.infinity:g} or more in size, which means no limit"
        )
        _warn(text)
    with suppress(LimitReached):
        if found := fragility(result, control):
            _warn(str(found))
    return result


def _warn(text: str) -> None:
    """At the caller's line, however many of our frames lie between."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("exactlp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, InputWarning, stacklevel=level)


class Answer:
    """What a solve proved, however it ended, in the parts that libraries ask for.

    Each part is None where it does not exist. An unbounded problem is given no point.
    """

    def __init__(self, end: Outcome | LimitReached) -> None:
        self._end = end
        self.result: Outcome | None = None if isinstance(end, LimitReached) else end
        self.bounds: Bounds | None = end.bounds if isinstance(end, LimitReached) else None
        self.proven: Outcome | Bounds | None = self.result or self.bounds
        self.status: str = self.result.status if self.result else "limit"
        self.lower: Rational | None = None
        self.upper: Rational | None = None
        self.objective: Rational | None = None
        """That of the point."""
        self.best_bound: Rational | None = None
        """The objective that no point can beat."""
        self._primal: Vector | None = None
        self._dual: Vector | None = None
        if isinstance(self.proven, (Optimal, Bounds)):
            self._problem = problem = self.proven.problem
            proof: Any = self.proven.proposal.proof
            is_optimum = isinstance(self.proven, Optimal)
            ends = (proof.objective,) * 2 if is_optimum else (proof.lower, proof.upper)
            self.lower, self.upper = ends
            self.best_bound, self.objective = ends if problem.sense == "min" else ends[::-1]
            if self.objective is not None:
                self._primal = proof.primal
                self._dual = None if problem.integers else proof.dual

    def outcome(self) -> Outcome:
        """The result, or at the time limit the error."""
        if isinstance(self._end, LimitReached):
            raise self._end
        return self._end

    @cached_property
    def point(self) -> list[Rational] | None:
        return None if self._primal is None else list(self._primal)

    @cached_property
    def shadow_prices(self) -> list[Rational] | None:
        return None if self._dual is None else list(self._dual)

    @cached_property
    def reduced_costs(self) -> list[Rational] | None:
        if (dual := self._dual) is None:
            return None
        model = model_of(self._problem)
        if self.status == "optimal" and self.point is not None:
            # The checker has shown that only a column at one of its bounds has one.
            ends = zip(self.point, model.column_lower, model.column_upper)
            resting = {j for j, (value, *bounds) in enumerate(ends) if value in bounds}
            model = model._replace(
                costs=[cost if j in resting else ZERO for j, cost in enumerate(model.costs)],
                row_terms=[
                    {j: terms[j] for j in terms.keys() & resting} if y else {}
                    for y, terms in zip(dual.values, model.row_terms)
                ],
            )
        scaled = reduced_costs(model, dual.values, dual.denominator)
        return list(Vector(tuple(scaled), dual.denominator))

    @cached_property
    def activities(self) -> list[Rational] | None:
        """Each row's sum at the point."""
        if self._primal is None:
            return None
        problem, values = self._problem, self._primal.values
        prices = self.shadow_prices if self.status == "optimal" else None
        sums = []
        for i, terms in enumerate(problem.row_terms):
            if prices and prices[i]:  # The checker has shown that this row is binding.
                is_lower = (prices[i] > 0) == (problem.sense == "min")
                sums.append(problem.row_lower[i] if is_lower else problem.row_upper[i])
            else:
                total = sum([a * values[j] for j, a in terms.items() if values[j]], ZERO)
                sums.append(total / self._primal.denominator)
        return sums

    @cached_property
    def slacks(self) -> list[Rational] | None:
        """Each row's right-hand side less its sum: the farther of two, and `inf` for none."""
        if self.activities is None:
            return None
        rows = zip(self.activities, self._problem.row_lower, self._problem.row_upper)
        return [
            max((side - total for side in sides if side is not None), key=abs, default=math.inf)
            for total, *sides in rows
        ]

    def float_bounds(self) -> tuple[float, float]:
        """`lower` and `upper` rounded outward, so that they hold; an optimum's are nearest."""
        if self.status == "optimal":
            return (nearest_double(self.lower),) * 2
        return _outward(self.lower, -math.inf), _outward(self.upper, math.inf)

    def float_best_bound(self) -> float | None:
        if self.best_bound is None:
            return None
        return self.float_bounds()[self._problem.sense == "max"]

    def __str__(self) -> str:
        if self.result:
            return repr(self.result)
        return f"the time limit was reached{f': {self.bounds!r}' if self.bounds else ''}"


def _outward(value: Rational | None, towards: float) -> float:
    if value is None:
        return towards
    near = nearest_double(value)
    holds = near >= value if towards > 0 else near <= value
    return near if holds else math.nextafter(near, towards)


def rounded(values: Iterable[Rational] | None) -> list[float]:
    """The nearest doubles, which are infinite for values beyond their range."""
    return [v if type(v) is float else nearest_double(v) for v in values or ()]


def held_point(problem: Problem, values: Sequence[Any]) -> list[Any]:
    """The point that a model holds. A solver may leave a variable unset if nothing uses it."""
    point = list(values)
    for j, value in enumerate(values):
        if _is_missing(value):
            if problem.costs[j] or problem.column_terms[j]:
                name = problem.column_names[j]
                raise InputError(f"variable {name!r} has no value; solve the model first")
            lower, upper = problem.column_lower[j], problem.column_upper[j]
            if j in problem.integers:
                lower, upper = lower and math.ceil(lower), upper and math.floor(upper)
            point[j] = next(bound for bound in (lower, upper, ZERO) if bound is not None)
    return point


def held_duals(problem: Problem, values: Sequence[Any]) -> list[Any] | None:
    """The shadow prices that a model holds, or None if a row that needs one has none."""
    if problem.integers or not values:
        return None
    for value, terms, *sides in zip(
        values, problem.row_terms, problem.row_lower, problem.row_upper
    ):
        if _is_missing(value) and terms and sides != [None, None]:
            return None
    return [0 if _is_missing(value) else value for value in values]


def _is_missing(value: Any) -> bool:
    return value is None or bool(value != value)


def finite(value: Any) -> Any:
    """A number that a solver reports, or None where it stands for no number."""
    return None if _is_missing(value) or abs(value) == math.inf else value


def verdict_on(
    problem: Problem,
    claim: Claim,
    assembly: Assembly,
    tolerance: object,
    gap: object,
    *,
    either_sign: bool = False,
) -> Verdict:
    """`either_sign` is for libraries whose solvers disagree on the sign of a maximum's duals."""

    def judged(claim: Claim) -> tuple[Verdict, bool]:
        verdict = verify(problem, claim, tolerance=tolerance, gap=gap, control=assembly.control)
        return verdict, any(fault.refutes and fault.part == "dual" for fault in verdict.violations)

    verdict, faulted = judged(claim)
    if not (either_sign and faulted and problem.sense == "max" and claim.dual is not None):
        return verdict
    other, faulted = judged(replace(claim, dual=[-exact(value) for value in claim.dual]))
    return verdict if faulted else other
