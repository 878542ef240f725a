"""The two things that a verdict weighs: a claim's own numbers, and what has been proven."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.certificate.proofs import BoundsProof, OptimalProof, OptimalTree
from exactlp.engine.margins import floor_of
from exactlp.model.claim import Claim, Fitted
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, exact
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Bounds, Result
from exactlp.verification.residuals import VISIBLE, Gauge, Point, Prices, gain
from exactlp.verification.violations import Ledger


def seeks_optimum(claim: Claim) -> bool:
    """Whether the claim is judged as an optimum, as are the values of a solver that stopped."""
    values = (claim.objective, claim.primal, claim.dual, claim.basis)
    return claim.status == "optimal" or (
        claim.status == "unknown" and any(part is not None for part in values)
    )


class Evidence:
    """A claim's own numbers, and what is wrong with them whatever the true answer is."""

    def __init__(
        self, problem: Problem, claim: Claim, tolerance: object, control: Control, gap: Rational = 0
    ) -> None:
        self.problem = problem
        self.claim = claim
        self.gauge = Gauge.of(claim, tolerance, control)
        if problem.integers and tolerance is None:
            self.gauge = self.gauge.for_integers(max(gap, exact(claim.gap or 0)))
        self.fitted = fitted = _fitted(claim, problem)
        self.ledger = Ledger(problem, self.gauge)
        self._floor = floor_of(problem.costs)
        self.point: Point | None = None
        self.prices: Prices | None = None
        if fitted.primal is not None and (seeks_optimum(claim) or claim.status == "unbounded"):
            self.point = Point(problem, fitted.primal, self.gauge)
        if seeks_optimum(claim) and fitted.dual is not None:
            self.prices = Prices(problem, fitted.dual, self.gauge)

    def measure(self) -> None:
        self.gauge.control.report("measuring the claim")
        ledger, fitted = self.ledger, self.fitted
        if self.point:
            ledger.feasibility("primal", self.point)
            ledger.integrality(self.point)
            if seeks_optimum(self.claim):
                n = self.problem.column_count
                ledger.compare("activities", self.point, fitted.activities, n)
        if self.prices:
            ledger.signs("dual", self.prices, self.prices.wrong_signs())
            ledger.compare("reduced_costs", self.prices, fitted.reduced_costs, 0)

    @property
    def value(self) -> Rational | None:
        """The objective that the claim attains, or else states."""
        return self.point.objective if self.point else self.fitted.objective

    def objective_blur(self, point: Point) -> Rational:
        """What printing a point's values can have done to its objective."""
        blur = point.gauge.rounding * point.objective_terms
        resolution = point.gauge.resolution
        return blur + (resolution and resolution * sum(map(abs, self.problem.costs)))

    def objective_size(self, reference: Rational, claimed: Rational) -> Rational:
        """What an error is relative to. Integer solvers divide their gap by their own objective."""
        size = max(abs(reference), self._floor)
        return max(size, abs(claimed)) if self.problem.integers else size

    def is_beaten_by(self, result: Result | Bounds | None) -> bool:
        """Whether the result has a feasible point that is visibly better than any in the claim."""
        value = self.value if seeks_optimum(self.claim) else None
        if (attained := Truth.of(result).attained) is None:
            return False
        if value is None:
            return "infeasible" in self.claim.status
        blur = self.objective_blur(self.point) if self.point else ZERO
        size = self.objective_size(attained, value)
        return bool(gain(self.problem, attained - value) > blur + VISIBLE * size)


def _fitted(claim: Claim, problem: Problem) -> Fitted:
    """What an integer solver prints of duals and bases is about its last LP, and claims nothing."""
    fitted = claim.fitted(problem)
    if not problem.integers:
        return fitted
    if fitted.primal is None and seeks_optimum(claim) and (fitted.basis or fitted.dual):
        problem.require_continuous("a claim of only a basis or duals")
    return fitted._replace(dual=None, basis=None, reduced_costs={})


class Truth(NamedTuple):
    """What a result, or bounds short of one, show of the optimum."""

    statuses: tuple[str, ...]
    """Those that the model may yet have."""
    attained: Rational | None = None
    """The objective of `point`, or a little worse."""
    best: Rational | None = None
    """No feasible point is better."""
    point: Vector | None = None
    dual: Vector | None = None

    @classmethod
    def of(cls, result: Result | Bounds | None) -> Truth:
        if result is None:
            return cls(("optimal", "infeasible", "unbounded"))
        proof = result.proposal.proof
        if isinstance(proof, (OptimalProof, OptimalTree)):
            dual = proof.dual if isinstance(proof, OptimalProof) else None
            return cls(("optimal",), proof.objective, proof.objective, proof.primal, dual)
        if not isinstance(proof, BoundsProof):
            return cls((result.status,))
        ends = proof.upper, proof.lower
        attained, best = ends if result.problem.sense == "min" else ends[::-1]
        statuses = (
            ("optimal",) + ("infeasible",) * (attained is None) + ("unbounded",) * (best is None)
        )
        point = None if attained is None else proof.primal
        return cls(statuses, attained, best, point, None if best is None else proof.dual)

    @property
    def is_exact(self) -> bool:
        return self.attained is not None and self.attained == self.best
