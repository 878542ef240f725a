"""All that `verify` prints of one model. This runs on workers too."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from exactlp.cli import batch, exits, output, reports
from exactlp.model.numbers import approximate_text
from exactlp.model.wording import objective_keys
from exactlp.parallel.jobs import Finished
from exactlp.result import Outcome
from exactlp.verification.verdict import Unverified, Verdict


def view(finished: Finished, form: str) -> batch.Answer:
    """The answer's `status` is the verdict. A refutation stands even if a limit came after it."""
    verdict, error, cause = finished.answer, finished.error, ""
    record: dict[str, Any] = {"model": finished.model}
    ending: dict[str, Any] = {"seconds": finished.seconds and round(finished.seconds, 6)}
    code = exits.OK
    if isinstance(error, Unverified):
        verdict, (code, cause) = error.verdict, exits.describe(error)
        if finished.bounds and not isinstance(verdict.result, Outcome):
            verdict = replace(verdict, result=finished.bounds)
        ending |= {"status": "limit", "reason": cause}
    elif error is None and verdict.status == "limit":
        ending["reason"] = "the claim is refuted, so the search for the true answer was given up"
    elif error is not None:
        blank = {"verdict": None, "claimed_status": None, "status": finished.status}
        return batch.failed(finished, form, record | blank | objective_keys(None) | ending)
    if form == "json":
        text = output.json_line(record | verdict.to_dict() | ending)
    elif form == "line":
        text = reports.line(finished.model, f"{_summary(verdict)} [{finished.seconds:.2f} s]")
    else:
        text = str(verdict)
    status = "limit" if cause and not verdict.refuted else verdict.verdict
    return batch.Answer(exits.REFUTED if verdict.refuted else code, status, text, cause)


def _summary(verdict: Verdict) -> str:
    text = f"{verdict.verdict or 'limit'}, proven {verdict.proven_text(exactly=False)}"
    if verdict.margin and verdict.margin.is_hair:
        text += f" by a hair, {approximate_text(verdict.margin.amount, 3)}"
    if verdict.fragile:
        text += ", which hinges on rounding"
    return f"{text}; {_reason(verdict)}" if verdict.refuted else text


def _reason(verdict: Verdict) -> str:
    return verdict.doubts[0] if verdict.doubts else str(verdict.violations[0])


def announce(first: Verdict) -> None:
    """Say on standard error what is known so far, as the search may be long."""
    findings = [str(first.feasibility)] if first.feasibility else []
    if first.refuted:
        findings.append(f"refuted, as {first.violations[0]}")
    if findings:
        output.complain(" ".join([f"so far: {'; '.join(findings)}.", *first.doubts]))
