"""Judge a claim against a proven result, with no new solve."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from heapq import nlargest

from exactlp.engine.margins import Margin, floor_of, proven_margin
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import BASIC
from exactlp.model.claim import Claim, Fitted
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational, approximate_text, to_fraction
from exactlp.model.text import printable
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Result
from exactlp.verification.residuals import (
    Gauge,
    Point,
    Prices,
    farkas_prices,
    gain,
    ray_point,
)
from exactlp.verification.vertex_identification import claimed_vertex, was_mended

WORST = 5
"""How many violations of one kind are kept for each part of a claim."""


@dataclass(frozen=True, repr=False)
class Violation:
    """One way in which a claim is not exactly true."""

    part: str
    """Where in the claim: "status", "objective", "primal", "dual", "basis", "farkas", "ray",
    "activities" or "reduced_costs"."""
    kind: str
    """What fails: "status", "objective", "row", "bound", "dual" or "reduced cost"."""
    name: str | None
    """The row or column. For an objective, the one that accounts for most of the error."""
    amount: Fraction
    relative: Fraction
    """What is compared with the tolerance. A wrong status counts as 1."""
    refutes: bool
    description: str

    def __str__(self) -> str:
        return printable(self.description)

    def __repr__(self) -> str:
        return f"<{self}>"


@dataclass(frozen=True, repr=False, kw_only=True)
class Judgement:
    """A claim beside the true answer."""

    claim: Claim
    result: Result
    tolerance: Fraction
    violations: tuple[Violation, ...]
    """Those that refute come first, and then the largest."""
    objective_error: Fraction | None
    """The claimed objective less the true one. A point, basis or duals stand in for none."""
    margin: Margin | None
    """For a model that is infeasible or unbounded."""
    notes: tuple[str, ...]

    @property
    def refuted(self) -> bool:
        return any(violation.refutes for violation in self.violations)

    def __repr__(self) -> str:
        return f"<{'refuted' if self.refuted else 'not refuted'}: {self.claim!r}, {self.result!r}>"


def judge(
    claim: Claim, result: Result, *, tolerance: object = None, control: Control | None = None
) -> Judgement:
    """All that is wrong with a claim about `result.problem`. One that does not fit is refused."""
    fitted = claim.fitted(result.problem)
    gauge = Gauge.of(claim, tolerance, control or Control())
    vertex = claimed_vertex(result.problem, fitted, gauge)
    margin = proven_margin(result, gauge.tolerance)
    return Judge(fitted, result, gauge, vertex, margin).judgement()


def seeks_optimum(claim: Claim) -> bool:
    """Whether the claim is judged as an optimum, as are the values of a solver that stopped."""
    values = (claim.objective, claim.primal, claim.dual, claim.basis)
    return claim.status == "optimal" or (
        claim.status == "unknown" and any(part is not None for part in values)
    )


class Judge:
    """Goes through the parts of one claim. `vertex` is that of the claim's own basis."""

    def __init__(
        self,
        fitted: Fitted,
        result: Result,
        gauge: Gauge,
        vertex: Vertex | None,
        margin: Margin | None,
    ) -> None:
        self._fitted = fitted
        self._result = result
        self._problem = result.problem
        self._gauge = gauge
        self._vertex = vertex
        self._margin = margin
        self._optimum = result.proof if isinstance(result, Optimal) else None
        self._violations: list[Violation] = []
        self._errors: list[Rational] = []
        self._notes: list[str] = []

    def judgement(self) -> Judgement:
        fitted, claim = self._fitted, self._fitted.claim
        self._status()
        if seeks_optimum(claim):
            self._claimed_optimum()
        else:
            if fitted.primal is not None and claim.status == "unbounded":
                self._feasibility("primal", Point(self._problem, fitted.primal, self._gauge))
            if fitted.farkas is not None:
                self._farkas(fitted.farkas)
            if fitted.ray is not None:
                self._ray(fitted.ray)
        self._violations.sort(
            key=lambda v: (v.refutes, v.kind == "status", v.relative), reverse=True
        )
        return Judgement(
            claim=claim,
            result=self._result,
            tolerance=to_fraction(self._gauge.tolerance),
            violations=tuple(self._violations),
            objective_error=to_fraction(self._errors[0]) if self._errors else None,
            margin=self._margin,
            notes=tuple(self._notes),
        )

    def _status(self) -> None:
        claim, true = self._fitted.claim, self._result.status
        stated = "optimal" if seeks_optimum(claim) else claim.status
        if claim.status == "unknown":
            judged = "its values are judged as an optimum" if stated == "optimal" else "gave none"
            self._notes.append(f"The solver reached no final status, and {judged}.")
        if true not in stated.split("_or_"):
            truth = "has an optimum" if true == "optimal" else f"is {true}"
            text = f"the claim is {stated.replace('_', ' ')}, but the model {truth}"
            self._add("status", "status", None, ONE, ONE, text, refutes=True)

    def _claimed_optimum(self) -> None:
        fitted, problem, gauge = self._fitted, self._problem, self._gauge
        if fitted.objective is not None and self._optimum:
            self._objective("objective", "the stated objective", fitted.objective, self._best)
        if fitted.primal is not None:
            point = Point(problem, fitted.primal, gauge)
            self._point("primal", point)
            self._compare("activities", point, fitted.activities, problem.column_count)
        if self._vertex is not None:
            self._basis(self._vertex)
        if fitted.dual is not None:
            prices = Prices(problem, fitted.dual, gauge)
            self._signs("dual", prices, prices.wrong_signs())
            self._bound(prices)
            self._compare("reduced_costs", prices, fitted.reduced_costs, 0)
        elif fitted.reduced_costs and self._has_one_dual():
            self._compare("reduced_costs", self._best_prices, fitted.reduced_costs, 0)

    @cached_property
    def _best(self) -> Point:
        assert self._optimum
        return Point(self._problem, self._optimum.primal, self._gauge)

    @cached_property
    def _best_prices(self) -> Prices:
        assert self._optimum
        return Prices(self._problem, self._optimum.dual, self._gauge)

    def _has_one_dual(self) -> bool:
        """Whether the optimum is a vertex at which no basic variable is at a side."""
        if not self._optimum or (basis := self._result.basis) is None:
            return False
        values, problem = self._best.values, self._problem
        return all(
            side is None or values.values[v] != side * values.denominator
            for v, status in enumerate(basis.statuses)
            if status == BASIC
            for side in (problem.lower[v], problem.upper[v])
        )

    def _point(self, part: str, point: Point) -> None:
        self._feasibility(part, point)
        if self._optimum:
            self._objective(part, f"the objective of {_SUBJECTS[part]}", point.objective, point)

    def _basis(self, vertex: Vertex) -> None:
        if was_mended(vertex, self._fitted):
            self._notes.append("The basis is singular, so it was mended with rows.")
            if self._fitted.primal is not None:
                return
        if self._optimum and self._optimum.dual is vertex.dual:  # The checker has accepted it.
            self._errors.append(ZERO)
            return
        exact = self._gauge.unrounded
        self._point("basis", Point(self._problem, vertex.primal, exact))
        # An optimal vertex may have bases that do not show it, so these only call for repair.
        prices = Prices(self._problem, vertex.dual, exact)
        self._signs("basis", prices, vertex.dual_violations, refutes=False)

    def _feasibility(self, part: str, point: Point) -> None:
        sides = dict(point.outside())
        for v, relative in self._worst({v: point.relative(v, side) for v, side in sides.items()}):
            excess = point.values[v] - sides[v]
            where = "above its upper" if excess > 0 else "below its lower"
            kind, noun = ("row", "side") if self._is_row(v) else ("bound", "bound")
            text = f"{self._label(v)} is {_short(abs(excess))} {where} {noun} {_AT[part]}"
            self._add(part, kind, v, abs(excess), relative, text)

    def _signs(
        self, part: str, prices: Prices, wrong: Iterable[int], refutes: bool | None = None
    ) -> None:
        for v, relative in self._worst({v: prices.relative(v) for v in wrong}):
            kind, value = "dual" if self._is_row(v) else "reduced cost", prices.values[v]
            noun = ("weight" if self._is_row(v) else "sum") if part == "farkas" else kind
            text = f"the {noun} of {self._label(v)} has the wrong sign {_AT[part]}: {_short(value)}"
            self._add(part, kind, v, abs(value), relative, text, refutes)

    def _compare(
        self, part: str, derived: Point | Prices, stated: Mapping[int, Rational], first: int
    ) -> None:
        """What a file prints although it follows from the point or from the duals."""
        errors = {first + k: derived.relative(first + k, value) for k, value in stated.items()}
        beyond = {v: error for v, error in errors.items() if error > self._gauge.tolerance}
        for v, relative in self._worst(beyond):
            value, true = stated[v - first], derived.values[v]
            kind, noun, source = (
                ("row", "sum", "point gives")
                if part == "activities"
                else ("reduced cost", "reduced cost", "duals give")
            )
            text = (
                f"the {noun} of {self._label(v)} is given as {_short(value, 9)}, "
                f"but the {source} {_short(true, 9)}"
            )
            self._add(part, kind, v, abs(value - true), relative, text)

    def _objective(self, part: str, subject: str, value: Rational, point: Point) -> None:
        """`point` is where the value was summed, which shows what rounding can have done to it."""
        assert self._optimum
        error = value - self._optimum.objective
        self._errors.append(error)
        if not error:
            return
        gauge = point.gauge
        if part == "objective":
            blur = min(gauge.rounding, ONE / 10**14) * point.objective_terms
        else:
            blur = gauge.rounding * point.objective_terms
            blur += gauge.resolution * sum(map(abs, self._problem.costs))
        relative = max(ZERO, abs(error) - blur) / self._objective_size
        better = "better" if gain(self._problem, error) > 0 else "worse"
        text = f"{subject} is {_short(abs(error))} {better} than the optimum"
        culprit = None
        if part != "objective" and relative > gauge.tolerance:
            prices = self._best_prices
            culprit, _ = self._largest_loss(prices, point, prices.nonzero())
            text += f", mostly as {self._label(culprit)} is not at its {self._end(prices, culprit)}"
        self._add(part, "objective", culprit, abs(error), relative, text)

    def _bound(self, prices: Prices) -> None:
        """Duals fall short where they hold a variable at a side that the optimum is not at."""
        if not self._optimum:
            return
        tolerance = self._gauge.tolerance
        if not prices.wrong_signs():
            self._errors.append(prices.bound() - self._optimum.objective)
        held = [v for v in prices.nonzero() if prices.side(v) is not None]
        values = self._best.values
        held = [v for v in held if values.values[v] != prices.side(v) * values.denominator]
        held = [v for v in held if prices.relative(v, floored=False) > tolerance]
        if held:
            culprit, loss = self._largest_loss(prices, self._best, held)
            text = (
                f"the duals' bound is {_short(loss)} short of the optimum, mostly as they hold "
                f"{self._label(culprit)} at its {self._end(prices, culprit)}"
            )
            self._add("dual", "objective", culprit, loss, loss / self._objective_size, text)

    def _largest_loss(self, prices: Prices, point: Point, held: list[int]) -> tuple[int, Rational]:
        """Where complementary slackness fails most, and by how much in all."""
        values, losses = point.values, {}
        for v in held:
            self._gauge.control.tick()
            distance = values.values[v] - prices.side(v) * values.denominator
            losses[v] = abs(prices.values.values[v] * distance)
        total = sum(losses.values(), ZERO) / (values.denominator * prices.values.denominator)
        return max(losses, key=losses.__getitem__), total

    @cached_property
    def _objective_size(self) -> Rational:
        assert self._optimum
        return max(abs(self._optimum.objective), floor_of(self._problem.costs))

    def _farkas(self, farkas: Vector) -> None:
        prices = farkas_prices(self._problem, farkas, replace(self._gauge, resolution=ZERO))
        self._signs("farkas", prices, prices.wrong_signs())
        if (gap := prices.bound()) <= 0:
            size = sum(abs(prices.values[v] * (prices.side(v) or 0)) for v in prices.nonzero())
            self._no_proof("farkas", "the weighted rows add up to no contradiction", gap, size)

    def _ray(self, ray: Vector) -> None:
        point = ray_point(self._problem, ray, replace(self._gauge, resolution=ZERO))
        self._feasibility("ray", point)
        if (step := gain(self._problem, point.objective)) <= 0:
            text = "the objective does not improve along the ray"
            self._no_proof("ray", text, step, point.objective_terms)

    def _no_proof(self, part: str, text: str, value: Rational, size: Rational) -> None:
        """Rounding can cost a ray its strict inequality only where the model's margin is a hair."""
        is_excused = size and self._margin is not None and self._margin.is_hair
        relative = -value / size if is_excused else ONE
        self._add(part, "objective", None, -value, relative, text, None if is_excused else True)

    def _worst(self, errors: Mapping[int, Rational]) -> list[tuple[int, Rational]]:
        """The largest among the columns, and among the rows."""
        return [
            (v, errors[v])
            for is_row in (False, True)
            for v in nlargest(
                WORST, (v for v in errors if self._is_row(v) == is_row), key=errors.__getitem__
            )
        ]

    def _add(
        self,
        part: str,
        kind: str,
        variable: int | None,
        amount: Rational,
        relative: Rational,
        text: str,
        refutes: bool | None = None,
    ) -> None:
        name = None if variable is None else self._problem.variable_name(variable)
        if refutes is None:
            refutes = bool(relative > self._gauge.tolerance)
        sizes = to_fraction(amount), to_fraction(relative)
        self._violations.append(Violation(part, kind, name, *sizes, refutes, text))

    def _is_row(self, variable: int) -> bool:
        return variable >= self._problem.column_count

    def _label(self, variable: int) -> str:
        kind = "row" if self._is_row(variable) else "column"
        return f"{kind} {self._problem.variable_name(variable)}"

    def _end(self, prices: Prices, variable: int) -> str:
        end = "lower" if prices.side(variable) == self._problem.lower[variable] else "upper"
        return f"{end} {'side' if self._is_row(variable) else 'bound'}"


_SUBJECTS = {"primal": "the point", "basis": "the basis's vertex"}
_AT = {
    "primal": "at the point",
    "basis": "in the basis",
    "dual": "in the duals",
    "farkas": "in the Farkas ray",
    "ray": "along the ray",
}


def _short(value: Rational, digits: int = 3) -> str:
    return approximate_text(value, digits)
