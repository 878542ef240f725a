"""The outcome of verifying a claim, and how it reads."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from exactlp.certificate.document import Certificate
from exactlp.model.numbers import approximate_text, short_text
from exactlp.model.text import counted, printable
from exactlp.result import Optimal
from exactlp.verification.violations import WORST, Judgement

_SHOWN = 8
_MEANINGS = {
    "exact": "the claim is true, and needed no repair",
    "approximate": "the claim is within the tolerance of {}, but needed repair",
    "refuted": "the claim is false, beyond the tolerance of {}",
}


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
    """What `verify` found. `result` is the true answer, which the checker has accepted."""

    verdict: Literal["exact", "approximate", "refuted"]
    repair: Repair | None
    """None if the true answer was known beforehand."""

    @property
    def claimed_status(self) -> str:
        return self.claim.status

    @property
    def status(self) -> str:
        """The true status."""
        return self.result.status

    @property
    def objective(self) -> Fraction | None:
        """The true optimum, if there is one."""
        return self.result.objective if isinstance(self.result, Optimal) else None

    @property
    def certificate(self) -> Certificate:
        """The proof of the true answer."""
        return self.result.certificate

    def __str__(self) -> str:
        meaning = _MEANINGS[self.verdict].format(approximate_text(self.tolerance, 3))
        claimed = self.claimed_status.replace("_", " ")
        if self.claim.objective is not None:
            claimed += f", objective {approximate_text(self.claim.objective, 17)}"
        proven = self.status
        if (objective := self.objective) is not None:
            decimal, fraction = approximate_text(objective, 17), short_text(objective)
            proven += f", objective {decimal}" + f" (exactly {fraction})" * (decimal != fraction)
        fields = {
            "Verdict": [f"{self.verdict}: {meaning}"],
            "Claimed": [claimed],
            "Proven": [proven],
            "Error": self._error(),
            "Margin": [str(self.margin)] if self._shows_margin() else [],
            "Violations": self._violations(),
            "Repair": [str(self.repair)] if self.repair and self.verdict != "exact" else [],
            "Note": list(self.notes),
        }
        return "\n".join(
            f"{'' if k else label + ':':<13}{printable(text)}"
            for label, texts in fields.items()
            for k, text in enumerate(texts)
        )

    def _error(self) -> list[str]:
        if not (error := self.objective_error):
            return []
        fraction = short_text(error)
        exactly = "" if "..." in fraction else f" (exactly {fraction})"
        return [f"{approximate_text(error, 3)} in the objective{exactly}"]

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
        return f"<{self.verdict}: claimed {self.claimed_status}, proven {self.result!r}>"
