"""All that `solve` prints and stores of one model. This runs on workers too."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactlp.cli import batch, exits, output, reports
from exactlp.model.numbers import fraction_text
from exactlp.model.wording import objective_keys
from exactlp.parallel.jobs import Finished


@dataclass(frozen=True)
class View:
    """Whether the vectors are to be printed, and whether stored."""

    values: bool
    solution: bool

    def __call__(self, finished: Finished, form: str) -> batch.Answer:
        result: Any = finished.answer or finished.bounds
        name = finished.model
        vectors = _vectors(result) if self.values or self.solution else {}
        shown = vectors if self.values else {}
        record = _record(finished, shown) if form == "json" else {}
        if finished.error is not None:
            answer = batch.failed(finished, form, record)
        else:
            if form == "json":
                text = output.json_line(record)
            elif form == "line":
                text = reports.summary_line(name, result, finished.seconds)
            else:
                text = reports.page(name, result.status, result, finished.seconds)
            answer = batch.Answer(exits.OK, result.status, text)
        if shown and form != "json":
            answer = answer._replace(text=answer.text + reports.tables(result.status, shown))
        if self.solution and (finished.answer or vectors):
            from exactlp.formats.solutions.native import solution_text

            objective = getattr(result, "objective", None)
            ends = {end: getattr(result, end, None) for end in ("lower", "upper")}
            text = solution_text(result.problem, result.status, objective, vectors, **ends)
            answer = answer._replace(solution=text)
        return answer


def _vectors(result: Any) -> dict[str, Mapping[str, Fraction]]:
    """Those that the result has. An integer program has no duals, and no Farkas weights."""
    keys = () if getattr(result, "crossed", None) else ("primal", "dual", "farkas", "ray")
    return {key: found for key in keys if (found := getattr(result, key, None)) is not None}


def _record(finished: Finished, vectors: Mapping[str, Mapping[str, Fraction]]) -> dict[str, Any]:
    result, seconds = finished.answer, finished.seconds
    record = {
        "model": finished.model,
        "status": finished.status,
        **objective_keys(getattr(result, "objective", None)),
        **output.bounds_keys(result),
        "method": result and result.method,
        "pivots": result and result.pivots,
        "nodes": getattr(result or finished.bounds, "nodes", None),
        "seconds": seconds and round(seconds, 6),
        "fragile": finished.fragile and finished.fragile.to_dict(),
    }
    for key, vector in vectors.items():
        record[key] = {name: fraction_text(value) for name, value in vector.items()}
    return record | ({"crossed": result.crossed} if getattr(result, "crossed", None) else {})
