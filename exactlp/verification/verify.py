"""Find out whether another solver's answer is true, starting from that answer."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from exactlp.certificate.proofs import (
    FarkasProof,
    OptimalProof,
    Proposal,
    UnboundedProof,
)
from exactlp.checker import Rejected
from exactlp.engine.margins import least_margin, proven_margin
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim, Fitted
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Result, certify
from exactlp.solver import solve
from exactlp.verification.likely_causes import advice
from exactlp.verification.residuals import (
    Gauge,
    Point,
    Prices,
    checked_tolerance,
    farkas_prices,
    gain,
    ray_point,
)
from exactlp.verification.verdict import Repair, Verdict
from exactlp.verification.vertex_identification import (
    Sharpened,
    claimed_vertex,
    sharpened_point,
    sharpened_prices,
    was_mended,
)
from exactlp.verification.violations import Judge, seeks_optimum

SOLVERS = ("highs",)


def verify(
    problem: Problem,
    claim: Any = None,
    *,
    solver: str | None = None,
    tolerance: object = None,
    time_limit: float | None = None,
    control: Control | None = None,
    known: Result | None = None,
) -> Verdict:
    """Whether a claim is exact, approximate or refuted, with the true answer and its proof.

    The claim is a `Claim`, a solution or basis file, a point by name, a `Basis` or a result.
    With `solver="highs"` in its place, it is what HiGHS says with its default options.
    `tolerance` is relative: 1e-6 by default, and 1e-5 for values printed to six digits.
    `known` is the problem's result, if it has been solved before.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"verify takes a Problem, not {type(problem).__name__}; see exactlp.read")
    if (claim is None) == (solver is None):
        raise InputError("verify takes either a claim or a solver to run")
    if known is not None and (not isinstance(known, Result) or known.problem != problem):
        raise InputError("known must be a result of the same problem")
    if tolerance is not None:
        checked_tolerance(tolerance)
    control = control or Control(time_limit)
    control.tick()
    if solver is None:
        claim = _as_claim(claim, problem, control)
        if claim.status == "unknown" and not seeks_optimum(claim):
            raise InputError(
                "there is nothing to verify: the solver gave no final status and no values "
                "(glpsol states infeasible or unbounded only with --nopresol)"
            )
    elif solver in SOLVERS:
        from exactlp.engine.highs_run import highs_claim

        claim = highs_claim(problem, control)
    else:
        raise InputError(f"the solver must be one of {', '.join(SOLVERS)}, not {solver!r}")
    gauge = Gauge.of(claim, tolerance, control)
    return _Inquiry(problem, claim.fitted(problem), gauge).verdict(known)


def claim_of(result: Result) -> Claim:
    """What one of our own results states."""
    parts = ("objective", "primal", "dual", "farkas", "ray")
    stated: dict[str, Any] = {part: getattr(result, part, None) for part in parts}
    if getattr(result, "crossed", None):
        del stated["farkas"]
    return Claim(result.status, **stated)


def _as_claim(given: Any, problem: Problem, control: Control) -> Claim:
    if isinstance(given, Claim):
        return given
    if isinstance(given, Basis):
        return Claim(basis=given)
    if isinstance(given, Result):
        return claim_of(given)
    if isinstance(given, (str, os.PathLike)) or hasattr(given, "read"):
        from exactlp.formats.solutions.files import read_claim

        return read_claim(given, problem, control=control)
    if isinstance(given, (Mapping, list, tuple)) or hasattr(given, "__array__"):
        return Claim(primal=given)
    raise InputError(
        "a claim is a Claim, a file, values by name, a Basis or a result, "
        f"not {type(given).__name__}"
    )


class _Inquiry:
    """One claim, and the exact vectors behind it, each found only if it is needed."""

    def __init__(self, problem: Problem, fitted: Fitted, gauge: Gauge) -> None:
        self._problem = problem
        self._fitted = fitted
        self._gauge = gauge
        self._vertex = claimed_vertex(problem, fitted, gauge)

    def verdict(self, known: Result | None) -> Verdict:
        gauge, claim = self._gauge, self._fitted.claim
        result = self._proven_by_claim() or known
        if result is None:
            gauge.control.report("solving, from where the claim ends")
            result = solve(self._problem, start=self._start(), control=gauge.control)
        margin = proven_margin(result, gauge.tolerance)
        if margin and (margin.is_hair or result.status not in claim.status):
            margin = least_margin(result, gauge.control, gauge.tolerance)
        gauge.control.report("measuring the claim")
        found = Judge(self._fitted, result, gauge, self._vertex, margin).judgement()
        found = replace(found, notes=found.notes + tuple(advice(found, self._vertex, gauge)))
        if not found.refuted and self._needed_no_repair(result):
            return Verdict(**vars(found), verdict="exact", repair=Repair())
        work = result.proposal
        repair = (
            None if result is known else Repair(work.pivots, work.float_pivots, work.refinements)
        )
        verdict: Any = "refuted" if found.refuted else "approximate"
        return Verdict(**vars(found), verdict=verdict, repair=repair)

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

    def _needed_no_repair(self, result: Result) -> bool:
        fitted, vertex = self._fitted, self._vertex
        if not isinstance(result, Optimal):
            has_point = fitted.primal is not None and fitted.claim.status == "unbounded"
            return (
                (fitted.farkas is None or self._farkas is not None)
                and (fitted.ray is None or self._ray is not None)
                and not (has_point and next(self._feasible_points(), None) is None)
            )
        optimum = result.proof.objective
        if vertex is not None:
            if result.proof.dual is vertex.dual and not was_mended(vertex, fitted):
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

    @cached_property
    def _point(self) -> Point | None:
        primal = self._fitted.primal
        return None if primal is None else Point(self._problem, primal, self._gauge)

    @cached_property
    def _prices(self) -> Prices | None:
        dual = self._fitted.dual
        return None if dual is None else Prices(self._problem, dual, self._gauge)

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
