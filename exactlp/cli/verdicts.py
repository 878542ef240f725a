"""One model's verdict, from its files to all that is printed and stored. Workers run this too."""

from __future__ import annotations

import time
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from exactlp import checker
from exactlp.certificate.document import Certificate
from exactlp.certificate.proofs import Proposal
from exactlp.cli import exits, files, output, reports
from exactlp.cli.session import Answer, Task, stored_document
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.files import source_name
from exactlp.model.limits import Limits
from exactlp.model.numbers import approximate_text, fraction_text
from exactlp.model.problem import Problem
from exactlp.model.wording import exact_text
from exactlp.result import Result, certify
from exactlp.verification.verdict import Verdict
from exactlp.verification.verify import verify


class Request(NamedTuple):
    """What is wanted of every model."""

    reading: Mapping[str, Any]
    claim: str | None
    solver: str | None
    tolerance: str | None
    time_limit: float | None
    certificate: bool
    form: str

    def answer(self, task: Task, control: Control, warn: output.Warn) -> Answer:
        """The answer's `status` is the verdict."""
        start = time.perf_counter()
        problem = files.read_model(task.model, self.reading, control, warn)
        claim = None
        if self.claim is not None:
            from exactlp.formats.solutions.files import read_claim

            control.report("reading the claim")
            keys = {key: self.reading[key] for key in ("limits", "encoding") & self.reading.keys()}
            claim = read_claim(self.claim, problem, **keys, warn=warn, control=control)
        known = _stored_result(task.stored, problem, self.reading["limits"], warn)
        try:
            verdict = verify(
                problem,
                claim,
                solver=self.solver,
                tolerance=self.tolerance,
                control=control,
                known=known,
            )
        except InputError as error:
            raise InputError(error.cause, self.claim and source_name(self.claim)) from None
        seconds = time.perf_counter() - start
        control.report("writing the verdict")
        if self.form == "json":
            text = output.json_line(_record(task.name, verdict, seconds))
        elif self.form == "line":
            text = reports.line(task.name, _summary(verdict, seconds))
        else:
            text = str(verdict)
        certificate = verdict.certificate.to_json() if self.certificate and not known else None
        code = exits.REFUTED if verdict.refuted else exits.OK
        return Answer(code, verdict.verdict, text, certificate=certificate)

    def blank_record(self, name: str, status: str, seconds: float | None) -> dict[str, Any]:
        record = {"model": name, "verdict": None, "claimed_status": None, "status": status}
        return record | output.objective_keys(None) | {"seconds": seconds and round(seconds, 6)}


def _stored_result(
    stored: files.Shipped | None, problem: Problem, limits: Limits, warn: output.Warn
) -> Result | None:
    """The result that a stored certificate's proof gives, if it holds for this very problem."""
    if stored is None:
        return None
    try:
        kept = Certificate.from_dict(stored_document(stored, limits), limits=limits)
        if kept.problem != problem:
            raise checker.Rejected("the certificate is about another model")
        return certify(problem, Proposal(kept.proof), "stored")
    except (checker.Rejected, InputError) as error:
        warn(f"{stored.name}: {error}; solving again")
        return None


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
