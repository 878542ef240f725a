"""The true answer to a linear program, found from a claim, and whether the claim held it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from exactlp.certificate.proofs import FarkasProof, OptimalProof, Proposal, UnboundedProof
from exactlp.checker import Rejected
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.numbers import Rational
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Outcome, Result, WithinGap, certify
from exactlp.solver import foresee, solve, solve_from
from exactlp.verification.effort import SMALL
from exactlp.verification.evidence import Evidence, seeks_optimum
from exactlp.verification.residuals import Point, Prices, farkas_prices, gain, ray_point
from exactlp.verification.vertex_identification import (
    Sharpened,
    claimed_basis,
    claimed_vertex,
    float_vertex,
    rests_on,
    sharpened_point,
    sharpened_prices,
    was_mended,
)
from exactlp.verification.violations import Judgement, Ledger


class LinearInquiry:
    """One claim, and the exact vectors behind it, each found only if it is needed."""

    def __init__(self, evidence: Evidence, gap: Rational) -> None:
        self._evidence = evidence
        self._problem, self._fitted, self._gauge = evidence.problem, evidence.fitted, evidence.gauge
        self._point, self._prices = evidence.point, evidence.prices
        self._basis = claimed_basis(self._problem, self._fitted)
        self.gap = gap if self._problem.nonzero_count > SMALL else 0

    def answer(self, known: Outcome | None, control: Control) -> Outcome:
        if self.gap or isinstance(known, WithinGap):
            parts = ("basis", "primal", "dual", "farkas", "ray")
            given = {part: getattr(self._fitted, part) for part in parts}
            return known or solve_from(self._problem, self.gap, control, **given)
        if self._basis is not None:
            foresee(self._problem, self._basis, control)
        if result := self._proven_by_claim() or known:
            return result
        control.report("solving, from where the claim ends")
        return solve(self._problem, start=self._start(), control=control)

    def vertex_to_judge(self, result: Outcome) -> Vertex | None:
        """That of the claimed basis. With a gap it is solved exactly only to find fault with it."""
        if self._basis is None or not self.gap:
            return self._vertex
        if self._evidence.ledger.faults or not isinstance(result, (Optimal, WithinGap)):
            return None
        if isinstance(result, Optimal):
            return None if result.basis == self._basis else self._vertex
        if self._point and rests_on(self._point, self._basis):
            return None
        return None if self._looks_optimal(self._basis, result) else self._vertex

    def _looks_optimal(self, basis: Basis, result: WithinGap) -> bool:
        if (vector := float_vertex(self._problem, basis)) is None:
            return False
        point, ledger = (
            Point(self._problem, vector, self._gauge),
            Ledger(self._problem, self._gauge),
        )
        ledger.feasibility("basis", point)
        error = max(result.proof.lower - point.objective, point.objective - result.proof.upper)
        size = self._evidence.objective_size(point.objective, 0)
        return not ledger.faults and bool(error <= self._gauge.tolerance * size)

    def needed_no_repair(self, result: Outcome, found: Judgement) -> bool:
        fitted = self._fitted
        if isinstance(result, WithinGap):
            return False
        if not isinstance(result, Optimal):
            has_point = fitted.primal is not None and fitted.claim.status == "unbounded"
            return (
                (fitted.farkas is None or self._farkas is not None)
                and (fitted.ray is None or self._ray is not None)
                and not (has_point and next(self._feasible_points(), None) is None)
            )
        if self.gap and self._basis is not None and result.basis == self._basis:
            return True
        optimum = result.proof.objective
        if (vertex := self._vertex) is not None:
            if self._shows_optimum(vertex, result) and not was_mended(vertex, fitted):
                return True
            point = self._point
            return point is not None and point.is_feasible and point.objective == optimum
        if fitted.primal is not None:
            costs, offset = self._problem.costs, self._problem.offset
            return any(point.dot(costs) + offset == optimum for point in self._feasible_points())
        if fitted.dual is not None:
            duals = self._feasible_duals()
            return any(Prices(self._problem, y, self._gauge).bound() == optimum for y in duals)
        return fitted.objective is None or bool(fitted.objective == optimum)

    def _shows_optimum(self, vertex: Vertex, result: Optimal) -> bool:
        if result.proof.dual is vertex.dual:
            return True
        return bool(self.gap) and not (vertex.primal_violations or vertex.dual_violations)

    @cached_property
    def _vertex(self) -> Vertex | None:
        return claimed_vertex(self._problem, self._fitted, self._gauge)

    def _proven_by_claim(self) -> Result | None:
        for proposal in self._proposals():
            self._gauge.control.report("checking the claim")
            with suppress(Rejected):
                return certify(self._problem, proposal, "claim")
        return None

    def _proposals(self) -> Iterator[Proposal]:
        """The proofs that the claim holds, as it stands or once its rounding is undone."""
        status = self._fitted.claim.status
        if self._vertex is not None:
            yield Proposal(self._vertex.optimal_proof(), self._vertex.basis)
        elif seeks_optimum(self._fitted.claim):
            for point in self._feasible_points():
                for dual in self._feasible_duals():
                    objective = point.dot(self._problem.costs) + self._problem.offset
                    yield Proposal(OptimalProof(objective, point, dual))
        if "infeasible" in status and self._farkas is not None:
            yield Proposal(FarkasProof(self._farkas))
        if "unbounded" in status and self._ray is not None:
            for point in self._feasible_points():
                yield Proposal(UnboundedProof(point, self._ray))

    def _start(self) -> Basis | None:
        if self._vertex is not None:
            return self._vertex.basis
        if self._fitted.basis is not None:
            return self._fitted.basis
        found = self._sharp_point or self._sharp_dual
        return found.basis if found else None

    @cached_property
    def _sharp_point(self) -> Sharpened | None:
        self._gauge.control.report("finding the vertex that the values stand for")
        is_vertex = seeks_optimum(self._fitted.claim)
        return sharpened_point(self._point, is_vertex=is_vertex) if self._point else None

    @cached_property
    def _sharp_dual(self) -> Sharpened | None:
        return sharpened_prices(self._prices) if self._prices else None

    def _feasible_points(self) -> Iterator[Vector]:
        if self._point and self._point.is_feasible:
            yield self._point.vector
        if (found := self._sharp_point) and Point(
            self._problem, found.vector, self._gauge
        ).is_feasible:
            yield found.vector

    def _feasible_duals(self) -> Iterator[Vector]:
        if self._prices and not self._prices.wrong_signs():
            yield self._prices.vector
        if (found := self._sharp_dual) and not Prices(
            self._problem, found.vector, self._gauge
        ).wrong_signs():
            yield found.vector

    @cached_property
    def _farkas(self) -> Vector | None:
        """The claim's multipliers, or their sharpened form, if either proves infeasibility."""
        if self._fitted.farkas is None:
            return None
        gauge = replace(self._gauge, resolution=0)
        prices = farkas_prices(self._problem, self._fitted.farkas, gauge)
        if prices.wrong_signs() and (found := sharpened_prices(prices, is_vertex=False)):
            prices = farkas_prices(self._problem, found.vector, gauge)
        return None if prices.wrong_signs() or prices.bound() <= 0 else prices.vector

    @cached_property
    def _ray(self) -> Vector | None:
        """Likewise the claim's ray, if it is one along which the objective improves."""
        if self._fitted.ray is None:
            return None
        gauge = replace(self._gauge, resolution=0)
        ray = ray_point(self._problem, self._fitted.ray, gauge)
        if not ray.is_feasible and (found := sharpened_point(ray, is_vertex=False)):
            ray = ray_point(self._problem, found.vector, gauge)
        return ray.vector if ray.is_feasible and gain(self._problem, ray.objective) > 0 else None
