"""Judge a measured claim against what is proven. Nothing is solved."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from exactlp.engine.margins import Margin, proven_margin
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import BASIC
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import LimitReached
from exactlp.model.numbers import ONE, ZERO, Rational, exact, to_fraction
from exactlp.model.vector import Vector, sum_by_halves
from exactlp.result import Bounds, Result
from exactlp.verification.evidence import Evidence, Truth, seeks_optimum
from exactlp.verification.residuals import (
    Point,
    Prices,
    farkas_prices,
    gain,
    ray_point,
)
from exactlp.verification.vertex_identification import claimed_vertex, was_mended
from exactlp.verification.violations import Judgement, Ledger, Violation, short

_SUBJECTS = {
    "objective": "the stated objective",
    "primal": "the objective of the point",
    "basis": "the objective of the basis's vertex",
}


def judge(
    claim: Claim, result: Result, *, tolerance: object = None, control: Control | None = None
) -> Judgement:
    """All that is wrong with a claim about `result.problem`. One that does not fit is refused."""
    problem = result.problem
    evidence = Evidence(problem, claim, tolerance, control or Control())
    evidence.measure()
    vertex = claimed_vertex(problem, evidence.fitted, evidence.gauge)
    margin = proven_margin(result, evidence.gauge.tolerance)
    return Judge(evidence, result, vertex, margin).judgement()


def _gravity(v: Violation) -> tuple[object, ...]:
    """Causes come before symptoms, such as a printed sum that a wrong value no longer gives."""
    is_derived = v.part in ("activities", "reduced_costs")
    return v.refutes, v.kind == "status", v.kind == "leak", not is_derived, v.relative


class Judge:
    """Holds a measured claim against what is proven. `vertex` is that of the claim's own basis."""

    def __init__(
        self,
        evidence: Evidence,
        result: Result | Bounds | None,
        vertex: Vertex | None = None,
        margin: Margin | None = None,
    ) -> None:
        self._evidence = evidence
        self._problem, self._gauge = evidence.problem, evidence.gauge
        self._result, self._truth = result, Truth.of(result)
        self._vertex = vertex
        self._margin = margin
        self._ledger = Ledger(self._problem, self._gauge, evidence.ledger.violations)
        self._errors: list[Rational] = []
        self._notes = list(evidence.claim.notes)

    def judgement(self) -> Judgement:
        self._status_and_objectives()
        fitted = self._evidence.fitted
        if seeks_optimum(fitted.claim):
            if self._vertex is not None:
                self._basis(self._vertex)
            if self._evidence.prices:
                self._dual_bound(self._evidence.prices)
            elif fitted.reduced_costs and self._has_one_dual():
                self._ledger.compare("reduced_costs", self._best_prices, fitted.reduced_costs, 0)
        else:
            if fitted.farkas is not None:
                self._farkas(fitted.farkas)
            if fitted.ray is not None:
                self._ray(fitted.ray)
        return self._found()

    def so_far(self) -> Judgement:
        """The part of the judgement that is quick, and can be had after the time is up."""
        self._status_and_objectives()
        return self._found()

    def _found(self) -> Judgement:
        violations = sorted(self._ledger.violations, key=_gravity, reverse=True)
        return Judgement(
            claim=self._evidence.claim,
            result=self._result,
            tolerance=to_fraction(self._gauge.tolerance),
            violations=tuple(violations),
            objective_error=to_fraction(self._errors[0]) if self._errors else None,
            margin=self._margin,
            notes=tuple(self._notes),
        )

    def _status_and_objectives(self) -> None:
        self._status()
        fitted, point = self._evidence.fitted, self._evidence.point
        if not seeks_optimum(fitted.claim):
            return
        if fitted.objective is not None:
            self._objective("objective", fitted.objective, None)
        if point:
            self._objective("primal", point.objective, point)
        if point and fitted.objective is not None and (self._stopped or not self._truth.is_exact):
            self._agreement(fitted.objective, point)
        if fitted.claim.bound is not None:
            self._stated_bound(exact(fitted.claim.bound))

    @property
    def _stopped(self) -> bool:
        """Whether an integer solver gives its best point so far, and calls it no more than that."""
        return bool(self._problem.integers) and self._evidence.claim.status == "unknown"

    def _status(self) -> None:
        claim, possible = self._evidence.claim, self._truth.statuses
        stated = "optimal" if seeks_optimum(claim) else claim.status
        if claim.status == "unknown":
            judged = "its values are judged as an optimum" if stated == "optimal" else "gave none"
            if self._stopped and stated == "optimal":
                stated, judged = "optimal_or_unbounded", "so claims only a feasible point"
            self._notes.append(f"The solver reached no final status, and {judged}.")
        if not any(status in possible for status in stated.split("_or_")):
            if len(possible) == 1:
                truth = "has an optimum" if "optimal" in possible else f"is {possible[0]}"
            else:
                truth = "is bounded" if stated == "unbounded" else "has a feasible point"
            said = "feasible" if stated == "optimal_or_unbounded" else stated.replace("_", " ")
            text = f"the claim is {said}, but the model {truth}"
            if stated == "unknown" and len(possible) > 1:
                text = "the solver gave no answer"
            self._ledger.add("status", "status", None, ONE, ONE, text, refutes=True)

    @cached_property
    def _best(self) -> Point:
        assert self._truth.point is not None
        return Point(self._problem, self._truth.point, self._gauge)

    @cached_property
    def _best_prices(self) -> Prices:
        assert self._truth.dual is not None
        return Prices(self._problem, self._truth.dual, self._gauge)

    def _has_one_dual(self) -> bool:
        """Whether the optimum is a vertex at which no basic variable is at a side."""
        basis = self._result and self._result.basis
        if not self._truth.is_exact or self._truth.dual is None or not basis:
            return False
        values, problem = self._best.values, self._problem
        return all(
            side is None or values.values[v] != side * values.denominator
            for v, status in enumerate(basis.statuses)
            if status == BASIC
            for side in (problem.lower[v], problem.upper[v])
        )

    def _basis(self, vertex: Vertex) -> None:
        if was_mended(vertex, self._evidence.fitted):
            self._notes.append("The basis is singular, so it was mended with rows.")
            if self._evidence.point:
                return
        if self._truth.dual is not None and self._truth.dual is vertex.dual:
            self._errors.append(ZERO)  # The checker has accepted it.
            return
        point = Point(self._problem, vertex.primal, self._gauge.unrounded)
        self._ledger.feasibility("basis", point)
        self._objective("basis", point.objective, point)
        # An optimal vertex may have bases that do not show it, so these only call for repair.
        prices = Prices(self._problem, vertex.dual, self._gauge.unrounded)
        self._ledger.signs("basis", prices, vertex.dual_violations, refutes=False)

    def _objective(self, part: str, value: Rational, point: Point | None) -> None:
        """`point` is where the value was summed, which shows what rounding can have done to it."""
        truth, problem = self._truth, self._problem
        if truth.is_exact:
            self._errors.append(value - truth.attained)
        if truth.best is not None and gain(problem, value - truth.best) > 0:
            reference, way, other = truth.best, "better", "any feasible point can be"
        elif truth.attained is not None and gain(problem, value - truth.attained) < 0:
            reference, way, other = truth.attained, "worse", "that of a feasible point"
        else:
            return
        error, blur = abs(value - reference), ZERO
        if point:
            blur = self._evidence.objective_blur(point)
        elif truth.point is not None:
            blur = min(self._gauge.rounding, ONE / 10**14) * self._best.objective_terms
        relative = max(ZERO, error - blur) / self._evidence.objective_size(reference, value)
        other = "the optimum" if truth.is_exact else other
        text = f"{_SUBJECTS[part]} is {short(error)} {way} than {other}"
        if way == "worse":
            refutes = bool(relative > self._gauge.shortfall) and not self._stopped
        else:
            refutes = bool(relative > self._gauge.objective_tolerance)
        culprit = None
        if point and refutes and truth.dual is not None:
            with suppress(LimitReached):
                prices = self._best_prices
                if held := prices.nonzero():
                    culprit, _ = self._largest_loss(prices, point, held)
                    end = self._ledger.side(culprit, prices.side(culprit))
                    text += f", mostly as {self._ledger.label(culprit)} is not at its {end}"
        self._ledger.add(part, "objective", culprit, error, relative, text, refutes)

    def _agreement(self, stated: Rational, point: Point) -> None:
        """Two objectives that are each near the optimum are near each other."""
        error = abs(stated - point.objective)
        size = self._evidence.objective_size(point.objective, stated)
        relative = (error - self._evidence.objective_blur(point)) / size
        if relative > 2 * self._gauge.objective_tolerance:
            given, true = short(stated, 9), short(point.objective, 9)
            text = f"the objective is given as {given}, but the point gives {true}"
            self._ledger.add("objective", "objective", None, error, relative, text)

    def _stated_bound(self, bound: Rational) -> None:
        attained = self._truth.attained
        if attained is not None and (error := gain(self._problem, attained - bound)) > 0:
            relative = error / self._evidence.objective_size(attained, bound)
            text = f"a feasible point is {short(error)} better than the stated best bound"
            refutes = bool(relative > self._gauge.objective_tolerance)
            self._ledger.add("bound", "objective", None, error, relative, text, refutes)

    def _dual_bound(self, prices: Prices) -> None:
        """Duals fall short where they hold a variable at a side that the optimum is not at."""
        truth, tolerance = self._truth, self._gauge.tolerance
        if truth.attained is None or truth.best is None:
            return
        size, width = (
            self._evidence.objective_size(truth.best, ZERO),
            abs(truth.attained - truth.best),
        )
        if truth.is_exact and not prices.wrong_signs():
            self._errors.append(prices.bound() - truth.best)
        values = self._best.values
        held = [v for v in prices.nonzero() if prices.side(v) is not None]
        held = [v for v in held if values.values[v] != prices.side(v) * values.denominator]
        # A point that is only near the optimum is off most sides, and sifting those is slow.
        if (
            held
            and width
            and self._largest_loss(prices, self._best, held)[1] - width <= tolerance * size
        ):
            return
        if held := [v for v in held if prices.relative(v, floored=False) > tolerance]:
            culprit, loss = self._largest_loss(prices, self._best, held)
            if (loss := loss - width) > 0:
                label, end = (
                    self._ledger.label(culprit),
                    self._ledger.side(culprit, prices.side(culprit)),
                )
                text = (
                    f"the duals' bound is {short(loss)} short of the optimum, mostly as they hold "
                    f"{label} at its {end}"
                )
                self._ledger.add("dual", "objective", culprit, loss, loss / size, text)

    def _largest_loss(self, prices: Prices, point: Point, held: list[int]) -> tuple[int, Rational]:
        """Where complementary slackness fails most, and by how much in all."""
        values, losses = point.values, {}
        for v in held:
            self._gauge.control.tick()
            distance = values.values[v] - prices.side(v) * values.denominator
            losses[v] = abs(prices.values.values[v] * distance)
        total = sum_by_halves([*losses.values()]) / (values.denominator * prices.values.denominator)
        return max(losses, key=losses.__getitem__), total

    def _farkas(self, farkas: Vector) -> None:
        prices = farkas_prices(self._problem, farkas, replace(self._gauge, resolution=ZERO))
        self._ledger.signs("farkas", prices, prices.wrong_signs())
        if (gap := prices.bound()) <= 0:
            size = sum(abs(prices.values[v] * (prices.side(v) or 0)) for v in prices.nonzero())
            text = "the weighted constraints add up to no contradiction"
            self._no_proof("farkas", text, gap, size)

    def _ray(self, ray: Vector) -> None:
        point = ray_point(self._problem, ray, replace(self._gauge, resolution=ZERO))
        self._ledger.feasibility("ray", point)
        if (step := gain(self._problem, point.objective)) <= 0:
            text = "the objective does not improve along the ray"
            self._no_proof("ray", text, step, point.objective_terms)

    def _no_proof(self, part: str, text: str, value: Rational, size: Rational) -> None:
        """Rounding can cost a ray its strict inequality only where the model's margin is a hair."""
        is_excused = size and self._margin is not None and self._margin.is_hair
        relative = -value / size if is_excused else ONE
        refutes = None if is_excused else True
        self._ledger.add(part, "objective", None, -value, relative, text, refutes)
