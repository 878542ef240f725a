"""One model's solve, from its file to all that is printed and stored. This runs on workers too."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from exactlp import checker
from exactlp.certificate.checking import check
from exactlp.cli import exits, files, output, reports
from exactlp.cli.session import Answer, Task, stored_document
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import fraction_text
from exactlp.solver import solve

if TYPE_CHECKING:
    from fractions import Fraction

    from exactlp.model.problem import Problem
    from exactlp.result import Result
    from exactlp.tableau.options import Options

_VECTORS = {
    "optimal": ("primal", "dual"),
    "infeasible": ("farkas",),
    "unbounded": ("primal", "ray"),
}


class Request(NamedTuple):
    """What is wanted of every model."""

    reading: Mapping[str, Any]
    method: str
    options: Options | None
    basis: str | files.Shipped | None
    time_limit: float | None
    values: bool
    certificate: bool
    solution: bool
    form: str

    def answer(self, task: Task, control: Control, warn: output.Warn) -> Answer:
        """Read the model, and solve it unless its stored certificate already proves an answer."""
        start = time.perf_counter()
        problem = files.read_model(task.model, self.reading, control, warn)
        result: Result | None
        if proven := _proven_before(self, task.stored, problem, control, warn):
            status, objective, result = proven
            method, pivots = "stored", 0
        else:
            result = _solved(problem, self, control)
            status, objective = result.status, getattr(result, "objective", None)
            method, pivots = result.method, result.pivots
        seconds = time.perf_counter() - start
        record = _record(task.name, status, objective, method, pivots, seconds)

        control.report("writing the answer")
        crossed = getattr(result, "crossed", None)
        vectors = {}
        if result is not None and not crossed:
            vectors = {key: getattr(result, key) for key in _VECTORS[status]}
        certificate = solution = None
        if self.certificate and result is not None and not proven:
            certificate = result.certificate.to_json()
        if self.solution:
            from exactlp.formats.solutions.native import solution_text

            solution = solution_text(problem, status, objective, vectors)
        shown = vectors if self.values else {}
        if self.form == "json":
            for key, vector in shown.items():
                record[key] = {name: fraction_text(value) for name, value in vector.items()}
            text = output.json_line(record | ({"crossed": crossed} if crossed else {}))
        elif self.form == "line":
            text = reports.summary_line(record, objective) + reports.tables(status, shown)
        else:
            text = reports.page(record, problem, objective, crossed) + reports.tables(status, shown)
        return Answer(exits.OK, status, text, certificate=certificate, solution=solution)

    def blank_record(self, name: str, status: str, seconds: float | None) -> dict[str, Any]:
        return _record(name, status, None, None, None, seconds)


def _solved(problem: Problem, request: Request, control: Control) -> Result:
    start = None
    if request.basis is not None:
        from exactlp.formats.solutions.bases import read_basis

        source, limits = files.opened(request.basis), request.reading["limits"]
        start = read_basis(source, problem, limits=limits, control=control)
    control.report("solving")
    return solve(problem, request.method, start=start, options=request.options, control=control)


def _proven_before(
    request: Request,
    stored: files.Shipped | None,
    problem: Problem,
    control: Control,
    warn: output.Warn,
) -> tuple[str, Fraction | None, Result | None] | None:
    """What the stored certificate proves of this model; with a result only if values are wanted."""
    if stored is None:
        return None
    limits = request.reading["limits"]
    control.report("checking the stored certificate")
    try:
        document = stored_document(stored, limits)
        status, objective = check(document, problem, limits=limits)
    except (checker.Rejected, InputError) as error:
        warn(f"{stored.name}: {error}; solving again")
        return None
    if not (request.values or request.solution):
        return status, objective, None

    from exactlp.certificate.document import Certificate
    from exactlp.certificate.proofs import Proposal
    from exactlp.result import certify

    kept = Certificate.from_dict(document, limits=limits)
    return status, objective, certify(kept.problem, Proposal(kept.proof), "stored")


def _record(
    name: str,
    status: str,
    objective: Fraction | None,
    method: str | None,
    pivots: int | None,
    seconds: float | None,
) -> dict[str, Any]:
    return {
        "model": name,
        "status": status,
        **output.objective_keys(objective),
        "method": method,
        "pivots": pivots,
        "seconds": None if seconds is None else round(seconds, 6),
    }
