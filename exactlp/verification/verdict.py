"""The outcome of verifying a claim, and how it reads."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from exactlp.certificate.document import Certificate
from exactlp.engine.rounding import Fragility
from exactlp.model.errors import LimitReached
from exactlp.model.numbers import approximate_text, exact, number_text, short_text
from exactlp.model.text import counted, printable
from exactlp.model.wording import bounds_text, exact_text, exact_texts, objective_keys
from exactlp.result import Bounds, Optimal
from exactlp.verification.integer_claims import Feasibility
from exactlp.verification.violations import WORST, Judgement

_SHOWN = 8


class Repair(NamedTuple):
    """The work between the claim and the proven answer."""

    pivots: int = 0
    """Pivots in exact arithmetic."""
    float_pivots: int = 0
    refinements: int = 0
    """Rounds of iterative refinement."""

    def __str__(self) -> str:
        nouns = ("exact pivot", "floating-point pivot", "refinement round")
        counts = [counted(n, noun) for n, noun in zip(self, nouns) if n]
        return ", ".join(counts) or "no pivots, only solving for the values exactly"


@dataclass(frozen=True, repr=False, kw_only=True)
class Verdict(Judgement):
    """What `verify` found. `result` is the true answer, or bounds on it, as the checker accepted.

    It is None if the claim was refuted, or a limit came, before anything was proven.
    """

    verdict: Literal["exact", "approximate", "refuted"] | None
    """None only while the work is unfinished."""
    repair: Repair | None
    """None unless a linear program was solved exactly for this verdict."""
    doubts: tuple[str, ...] = ()
    """What could explain a refutation with no fault of the solver's. They begin the notes too."""
    fragile: Fragility | None = None
    feasibility: Feasibility | None = None
    """For a point of an integer program."""
    better_point: Mapping[str, Fraction] | None = None
    """For an integer program, a feasible point that is better than the claim."""
    objective_tolerance: Fraction | None = None

    @property
    def claimed_status(self) -> str:
        return self.claim.status

    @property
    def status(self) -> str:
        """The true status; or "within_gap", or "limit" if less than that is proven."""
        return "limit" if self.result is None else self.result.status

    @property
    def objective(self) -> Fraction | None:
        """The true optimum, if there is one and it is known exactly."""
        return self.result.objective if isinstance(self.result, Optimal) else None

    @property
    def lower(self) -> Fraction | None:
        """A proven lower bound on the optimum, or None."""
        return getattr(self.result, "lower", None)

    @property
    def upper(self) -> Fraction | None:
        return getattr(self.result, "upper", None)

    @property
    def certificate(self) -> Certificate | None:
        """The proof of `result`."""
        return None if self.result is None else self.result.certificate

    def to_dict(self) -> dict[str, Any]:
        """Everything, as `exactlp verify --json` has it."""
        better = self.better_point
        return {
            "verdict": self.verdict,
            "claimed_status": self.claimed_status,
            "status": self.status,
            **objective_keys(self.objective),
            "lower": exact_text(self.lower),
            "upper": exact_text(self.upper),
            "claimed_objective": exact_text(self.claim.objective),
            "objective_error": exact_text(self.objective_error),
            "tolerance": exact_text(self.tolerance),
            "objective_tolerance": exact_text(self.objective_tolerance or self.tolerance),
            "violations": [violation.to_dict() for violation in self.violations],
            "feasibility": self.feasibility and self.feasibility.to_dict(),
            "better_point": better and exact_texts({name: x for name, x in better.items() if x}),
            "margin": self.margin and self.margin.to_dict(),
            "fragile": self.fragile and self.fragile.to_dict(),
            "repair": self.repair and self.repair._asdict(),
            "doubts": list(self.doubts),
            "notes": list(self.notes),
        }

    def __str__(self) -> str:
        claimed = self.claimed_status.replace("_", " ")
        if self.claim.objective is not None:
            claimed += f", objective {approximate_text(self.claim.objective, 17)}"
        fields = {
            "Verdict": [f"{self.verdict or 'undecided'}: {self._meaning()}"],
            "Doubt": list(self.doubts),
            "Warning": [str(self.fragile)] if self.fragile else [],
            "Claimed": [claimed],
            "Feasibility": [str(self.feasibility)] if self.feasibility else [],
            "Proven": [self.proven_text()],
            "Error": self._error(),
            "Margin": [str(self.margin)] if self._shows_margin() else [],
            "Violations": self._violations(),
            "Repair": [str(self.repair)] if self.repair and self.verdict != "exact" else [],
            "Note": list(self.notes[len(self.doubts) :]),
        }
        return "\n".join(
            f"{'' if k else label + ':':<13}{printable(text)}"
            for label, texts in fields.items()
            for k, text in enumerate(texts)
        )

    def _meaning(self) -> str:
        tolerance = approximate_text(self.tolerance, 3)
        allowed = self.objective_tolerance or self.tolerance
        if allowed != self.tolerance:
            tolerance += f" ({approximate_text(allowed, 3)} for the objective)"
        if self.verdict is None:
            return "nothing measured or proven so far refutes the claim"
        if self.verdict == "refuted":
            text = f"the claim is false, beyond the tolerance of {tolerance}"
            return text + ", but perhaps through no fault of the solver" * bool(self.doubts)
        if self.verdict == "approximate":
            is_poor = any(v.kind == "objective" and v.relative > allowed for v in self.violations)
            if self.claimed_status == "unknown" and (is_poor or self.status == "unbounded"):
                return "the point is feasible but not optimal, which the solver did not claim"
            if isinstance(self.result, Bounds):
                return f"the claim agrees with the proven bounds, to the tolerance of {tolerance}"
            return f"the claim is within the tolerance of {tolerance}, but needed repair"
        if self.status != "optimal" or all(v.part != "primal" for v in self.violations):
            return "the claim is true, and needed no repair"
        if self.feasibility:
            return "the point is an exact optimum, but for the rounding of its last digits"
        source = "point" if self.claim.basis is None else "basis"
        return f"the vertex that the {source} identifies is exactly optimal"

    def proven_text(self, *, exactly: bool = True) -> str:
        """The true answer, or what is known of it, in a few words."""
        if (objective := self.objective) is not None:
            if exactly:
                return f"optimal, objective {number_text(objective, 17)}"
            return f"optimal {approximate_text(objective)}"
        if self.result is None:
            return "nothing about the optimum"
        return bounds_text(self.result) if isinstance(self.result, Bounds) else self.status

    def _error(self) -> list[str]:
        if not (error := self.objective_error):
            return []
        fraction, decimal = short_text(error), approximate_text(error, 3)
        if exact(whole := approximate_text(error, 9)) == exact(error):
            return [f"{whole} in the objective"]
        exactly = "" if "..." in fraction else f" (exactly {fraction})"
        return [f"{decimal} in the objective{exactly}"]

    def _shows_margin(self) -> bool:
        return self.margin is not None and (self.margin.is_hair or self.verdict == "refuted")

    def _violations(self) -> list[str]:
        """Those that bear on the verdict: rounding in the values of an exact claim does not."""
        if self.verdict == "exact":
            return []
        shown = [v for v in self.violations if v.refutes]
        if all(v.kind == "status" for v in shown):
            # The basis's faults are the solver's own; those of the values may come from printing.
            lesser = [v for v in self.violations if not v.refutes]
            shown += ([v for v in lesser if v.part == "basis"] or lesser)[:WORST]
        return [
            f"{v}" + (f" (relative {approximate_text(v.relative, 2)})" * (0 < v.relative != 1))
            for v in shown[:_SHOWN]
        ]

    def __repr__(self) -> str:
        word = self.verdict or "undecided"
        return f"<{word}: claimed {self.claimed_status}, proven {self.result!r}>"


class Unverified(LimitReached):
    """Time or memory ran out. `verdict` holds the violations and bounds found by then."""

    def __init__(self, cause: str, verdict: Verdict) -> None:
        super().__init__(cause, verdict)
        self.verdict = verdict
        self.bounds = verdict.result if isinstance(verdict.result, Bounds) else None

    def __str__(self) -> str:
        return str(self.args[0]) + "; the claim is refuted" * self.verdict.refuted
