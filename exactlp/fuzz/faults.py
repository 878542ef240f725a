"""What is wrong with a solver's answer, if anything is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain, starmap
from typing import NamedTuple

from exactlp.fuzz.allowances import Allowance, IntegerAllowance
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import Rational
from exactlp.result import Result
from exactlp.solver import checked_gap
from exactlp.verification.residuals import Gauge, checked_tolerance
from exactlp.verification.verify import claim_of

DEFAULT_TOLERANCE = "1e-6"
"""Ten times that of most solvers."""
DEFAULT_GAP = "1e-4"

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
    kind = IntegerAllowance if result.problem.integers else Allowance
    allowance = kind(claim, result, Gauge.of(claim, allowed.error, control), allowed.gap)
    faults = starmap(Fault, allowance.errors())
    if (first := next(faults, None)) is None:
        return None
    real = next((fault for fault in chain([first], faults) if not fault.tolerated), None)
    if first.symptom:
        return real or first
    # A wrong status names the fault even if it is some other error that has no excuse.
    symptom = f"{result.status}-called-{claim.status.replace('_', '-')}"
    shown = dict.fromkeys([first.description, (real or first).description])
    return Fault(symptom, ", and ".join(shown), tolerated=real is None)
