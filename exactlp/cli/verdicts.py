"""All that `verify` prints of one model. This runs on workers too."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from exactlp.cli import batch, exits, output, reports
from exactlp.model.numbers import approximate_text, fraction_text
from exactlp.model.wording import exact_text
from exactlp.parallel.jobs import Finished
from exactlp.verification.verdict import Verdict


def view(finished: Finished, form: str) -> batch.Answer:
    """The answer's `status` is the verdict."""
    name, verdict, seconds = finished.model, finished.answer, finished.seconds
    if finished.error is not None:
        record = {"model": name, "verdict": None, "claimed_status": None, "status": finished.status}
        timing = {"seconds": seconds and round(seconds, 6)}
        return batch.failed(finished, form, record | output.objective_keys(None) | timing)
    assert seconds is not None
    if form == "json":
        text = output.json_line(_record(name, verdict, seconds))
    elif form == "line":
        text = reports.line(name, _summary(verdict, seconds))
    else:
        text = str(verdict)
    return batch.Answer(exits.REFUTED if verdict.refuted else exits.OK, verdict.verdict, text)


def _summary(verdict: Verdict, seconds: float) -> str:
    truth = verdict.status
    if verdict.objective is not None:
        truth += f" {approximate_text(verdict.objective)}"
    reason = f"; {verdict.violations[0]}" if verdict.refuted else ""
    if verdict.margin and verdict.margin.is_hair:
        truth += f" by a hair, {approximate_text(verdict.margin.amount, 3)}"
    return f"{verdict.verdict}, proven {truth}{reason} [{seconds:.2f} s]"


def _record(name: str, verdict: Verdict, seconds: float) -> dict[str, Any]:
    margin = verdict.margin
    return {
        "model": name,
        "verdict": verdict.verdict,
        "claimed_status": verdict.claimed_status,
        "status": verdict.status,
        **output.objective_keys(verdict.objective),
        "claimed_objective": exact_text(verdict.claim.objective),
        "objective_error": exact_text(verdict.objective_error),
        "tolerance": exact_text(verdict.tolerance),
        "violations": [
            {
                "part": violation.part,
                "kind": violation.kind,
                "name": violation.name,
                **_size(violation.amount, violation.relative),
                "refutes": violation.refutes,
                "description": violation.description,
            }
            for violation in verdict.violations
        ],
        "margin": margin
        and {
            **_size(margin.amount, margin.relative),
            "is_least": margin.is_least,
            "is_hair": margin.is_hair,
            "description": str(margin),
        },
        "repair": verdict.repair and verdict.repair._asdict(),
        "notes": list(verdict.notes),
        "seconds": round(seconds, 6),
    }


def _size(amount: Fraction, relative: Fraction) -> dict[str, str]:
    return {
        "amount": fraction_text(amount),
        "amount_decimal": approximate_text(amount, 6),
        "relative": approximate_text(relative, 6),
    }
