"""Find out whether another solver's answer is true, starting from that answer."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactlp.certificate.proofs import is_within
from exactlp.engine.margins import Margin, least_margin, proven_margin
from exactlp.engine.rounding import fragility
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Rational, to_fraction
from exactlp.model.problem import Problem
from exactlp.result import Bounds, Outcome, Result, WithinGap
from exactlp.solver import checked_gap
from exactlp.verification.effort import SMALL, Rationed
from exactlp.verification.evidence import Evidence, Truth, seeks_optimum
from exactlp.verification.integer_claims import IntegerInquiry
from exactlp.verification.judging import Judge
from exactlp.verification.likely_causes import Advice, advice, vertex_note
from exactlp.verification.linear_claims import LinearInquiry
from exactlp.verification.residuals import SOLVERS_GAP, checked_tolerance, gain
from exactlp.verification.verdict import Repair, Unverified, Verdict
from exactlp.verification.violations import Judgement

SOLVERS = ("highs",)

_ROUGH = Fraction(1, 1000)
"""A point that breaks the model by more than this is not merely rough."""
_LARGE = 20_000
"""With more nonzeros, even the root of a search is too slow for a claim that is already refuted."""
_UNSOLVED = "The claim fails without the true answer, so that was left to exactlp solve."


def verify(
    problem: Problem,
    claim: Any = None,
    *,
    solver: str | None = None,
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
    control: Control | None = None,
    known: Outcome | None = None,
    early: Callable[[Verdict], None] | None = None,
) -> Verdict:
    """Whether a claim is exact, approximate or refuted, with the true answer and its proof.

    The claim is a `Claim`, a solution or basis file, a point by name, a `Basis` or a result.
    With `solver="highs"` in its place, it is what HiGHS says with its default options.
    `tolerance` is relative: 1e-6 by default, 1e-5 for values printed to six digits, and 1e-4 for
    the objective of an integer program. With a `gap`, bounds that close will do as the true answer.
    `known` is the problem's result, if it has been solved before. `early` is given the verdict so
    far, before a search that may be long, and again if a better point then refutes the claim.
    At a limit, `Unverified` holds what was found by then.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"verify takes a Problem, not {type(problem).__name__}; see exactlp.read")
    if (claim is None) == (solver is None):
        raise InputError("verify takes either a claim or a solver to run")
    if known is not None and (not isinstance(known, Outcome) or known.problem != problem):
        raise InputError("known must be a result of the same problem")
    if tolerance is not None:
        checked_tolerance(tolerance)
    allowed = checked_gap(gap)
    if isinstance(known, WithinGap) and not is_within(
        known.proof.lower, known.proof.upper, allowed
    ):
        known = None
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
        if problem.integers:
            claim = replace(claim, gap=SOLVERS_GAP)
    else:
        raise InputError(f"the solver must be one of {', '.join(SOLVERS)}, not {solver!r}")
    case = _Case(Evidence(problem, claim, tolerance, control, allowed), allowed, early)
    try:
        return case.verdict(known)
    except (LimitReached, MemoryError) as error:
        cause = "memory ran out" if isinstance(error, MemoryError) else str(error)
    raise Unverified(cause, case.so_far())


def claim_of(result: Outcome) -> Claim:
    """What one of our own results states."""
    parts = ("objective", "primal", "dual", "farkas", "ray")
    stated: dict[str, Any] = {part: getattr(result, part, None) for part in parts}
    if getattr(result, "crossed", None):
        del stated["farkas"]
    if isinstance(result, WithinGap):
        return Claim("unknown" if result.problem.integers else "optimal", primal=result.primal)
    return Claim(result.status, **stated)


def _as_claim(given: Any, problem: Problem, control: Control) -> Claim:
    if isinstance(given, Claim):
        return given
    if isinstance(given, Basis):
        return Claim(basis=given)
    if isinstance(given, Outcome):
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


class _Case:
    """The steps from a claim to its verdict, of which a limit may cut off any."""

    def __init__(
        self, evidence: Evidence, gap: Rational, early: Callable[[Verdict], None] | None
    ) -> None:
        self._evidence, self._early = evidence, early
        self._problem, self._gauge = evidence.problem, evidence.gauge
        self._control = evidence.gauge.control
        self._inquiry = (IntegerInquiry if self._problem.integers else LinearInquiry)(evidence, gap)
        self._result: Outcome | None = None

    def verdict(self, known: Outcome | None) -> Verdict:
        evidence, inquiry = self._evidence, self._inquiry
        evidence.measure()
        if isinstance(inquiry, IntegerInquiry) and evidence.point:
            inquiry.examine(evidence.point)
        if known is None and isinstance(inquiry, IntegerInquiry):
            self._result = self._search(inquiry)
        elif known is not None or not (inquiry.gap and self._is_plainly_broken()):
            if known is None and self._problem.nonzero_count > SMALL:
                self._announce()
            self._result = inquiry.answer(known, self._control)
        if self._result is None:
            last = self.so_far()
            return replace(last, notes=(*last.notes, _UNSOLVED))
        return self._against(self._result, is_new=self._result is not known)

    def _announce(self) -> None:
        if self._early is not None:
            self._early(self.so_far())

    def _is_plainly_broken(self) -> bool:
        """Values and duals with no basis may be a first-order solver's, and a good start."""
        fitted = self._evidence.fitted
        least = _ROUGH if fitted.dual is not None and fitted.basis is None else 0
        return any(v.part == "primal" and v.relative > least for v in self._evidence.ledger.faults)

    def _search(self, inquiry: IntegerInquiry) -> Outcome | None:
        """The true answer, or None if the claim is refuted and that would take long."""
        self._announce()
        is_refuted = Judge(self._evidence, inquiry.bounds).so_far().refuted

        def watch(bounds: Bounds) -> None:
            nonlocal is_refuted
            if bounds.problem is self._problem:
                self._control.proven = bounds
                if not is_refuted and Judge(self._evidence, bounds).so_far().refuted:
                    is_refuted = True
                    control.ration()
                    self._announce()

        control = Rationed(self._control, watch)
        if is_refuted:
            if self._problem.nonzero_count > _LARGE:
                return None
            control.ration()
        try:
            return inquiry.answer(None, control)
        except LimitReached:
            if is_refuted:
                return None
            raise

    def _against(self, result: Outcome, *, is_new: bool) -> Verdict:
        evidence, inquiry = self._evidence, self._inquiry
        vertex = inquiry.vertex_to_judge(result) if isinstance(inquiry, LinearInquiry) else None
        margin = self._margin(result)
        self._control.report("judging the claim")
        found = Judge(evidence, result, vertex, margin).judgement()
        verdict, repair = "refuted" if found.refuted else "approximate", None
        if not found.refuted and inquiry.needed_no_repair(result, found):
            verdict, repair = "exact", Repair()
        elif is_new and isinstance(result, Result) and not self._problem.integers:
            work = result.proposal
            repair = Repair(work.pivots, work.float_pivots, work.refinements)
        fragile = None
        with suppress(LimitReached, MemoryError):
            fragile = fragility(result, self._control, self._gauge.tolerance)
        if verdict != "exact":
            causes = advice(found, evidence, vertex, fragile)
        else:
            causes = Advice(notes=() if self._problem.integers else tuple(vertex_note(found)))
        return self._verdict(found, verdict, causes, repair=repair, fragile=fragile)

    def _margin(self, result: Outcome) -> Margin | None:
        tolerance, stated = self._gauge.tolerance, self._evidence.claim.status
        margin = proven_margin(result, tolerance)
        if margin and (margin.is_hair or (result.status not in stated and not self._inquiry.gap)):
            return least_margin(result, self._control, tolerance)
        return margin

    def _proven(self) -> Result | Bounds | None:
        """The most that is known. The control may also hold bounds on some auxiliary problem."""
        own = self._inquiry.bounds if isinstance(self._inquiry, IntegerInquiry) else None
        bounds = self._control.proven
        return self._result or (bounds if bounds and bounds.problem is self._problem else own)

    def so_far(self) -> Verdict:
        """The verdict, or None in its place, from what has been measured and proven by now."""
        found = Judge(self._evidence, self._proven()).so_far()
        if found.refuted:
            return self._verdict(found, "refuted", advice(found, self._evidence, None))
        return self._verdict(found, "approximate" if self._is_near_best(found) else None, Advice())

    def _is_near_best(self, found: Judgement) -> bool:
        """Whether an integer claim is proven to be within the tolerance of the optimum."""
        inquiry, point, best = self._inquiry, self._evidence.point, Truth.of(found.result).best
        if not isinstance(inquiry, IntegerInquiry) or None in (inquiry.bounds, best) or not point:
            return False
        size = self._evidence.objective_size(best, point.objective)
        room = gain(self._problem, best - point.objective)
        return bool(room <= self._gauge.shortfall * size)

    def _verdict(self, found: Judgement, verdict: Any, causes: Advice, **rest: Any) -> Verdict:
        doubts, inquiry = causes.doubts, self._inquiry
        if isinstance(inquiry, IntegerInquiry):
            doubts += tuple(inquiry.doubts) * found.refuted
            rest["feasibility"] = inquiry.feasibility
            if self._evidence.is_beaten_by(found.result):
                rest["better_point"] = getattr(found.result, "primal", None)
        fields = {"repair": None, **vars(found), **rest}
        fields["notes"] = doubts + found.notes + causes.notes
        tolerance = to_fraction(self._gauge.shortfall)
        return Verdict(**fields, verdict=verdict, doubts=doubts, objective_tolerance=tolerance)
