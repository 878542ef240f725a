"""Time one Python solver on one model, in a process of its own, and print the figures as JSON.

    python benchmarks/measure.py exactlp|HiGHS MODEL SECONDS

Imports are done before the clock starts, and their time is reported apart.
"""

from __future__ import annotations

import hashlib
import json
import sys
import tempfile
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

REPEATS = 5
REPEAT_BELOW = 0.2
"""A run of fewer seconds is repeated, for every solver alike, and the best time counts."""


def best_time(work: Callable[[], Any]) -> tuple[float, Any]:
    """The least wall-clock time of some work, and what it last returned."""
    times = []
    while not times or (len(times) < REPEATS and times[-1] < REPEAT_BELOW):
        outcome = None  # Freed off the clock.
        began = time.perf_counter()
        outcome = work()
        times.append(time.perf_counter() - began)
    return min(times), outcome


def peak_memory() -> int:
    """The most bytes that this process has held."""
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )


def measure_exactlp(model: str, limit: float) -> dict[str, Any]:
    import exactlp
    from exactlp.model.numbers import approximate_text, exact

    def work() -> Any:
        return exactlp.solve(exactlp.read(model, warn=lambda _: None), time_limit=limit)

    try:
        seconds, result = best_time(work)
    except exactlp.LimitReached:
        return {"status": "limit", "seconds": limit, "memory": peak_memory()}
    figures = {"status": result.status, "seconds": seconds, "memory": peak_memory()}
    if result.status == "optimal":
        value = exact(result.objective)
        ratio = f"{value.numerator}/{value.denominator}"
        figures["objective"] = approximate_text(value, 20)
        figures["digest"] = hashlib.sha256(ratio.encode()).hexdigest()[:16]
    with tempfile.TemporaryDirectory() as folder:
        stored = Path(folder, "certificate.json")
        result.certificate.save(stored)
        figures["check"], _ = best_time(lambda: exactlp.check(stored))
    return figures


def measure_highs(model: str, limit: float) -> dict[str, Any]:
    import highspy

    def work() -> Any:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("time_limit", limit)
        highs.readModel(model)
        highs.run()
        return highs

    seconds, highs = best_time(work)
    status = highs.getModelStatus().name[1:].lower().replace("timelimit", "limit")
    objective = repr(highs.getInfo().objective_function_value)
    return {"status": status, "seconds": seconds, "objective": objective, "memory": peak_memory()}


SOLVERS = {
    "exactlp": (
        measure_exactlp,
        [
            "exactlp.solver",
            "exactlp.formats.models.files",
            "exactlp.enclosure.route",
            "scipy.sparse.linalg",
        ]
        + [
            f"exactlp.engine.{name}"
            for name in ("search", "guessing", "algebra.lifting", "factored")
        ],
    ),
    "HiGHS": (measure_highs, ["highspy"]),
}

if __name__ == "__main__":
    measure, modules = SOLVERS[sys.argv[1]]
    start_up = time.perf_counter()
    for module in modules:
        import_module(module)
    start_up = time.perf_counter() - start_up
    print(json.dumps(measure(sys.argv[2], float(sys.argv[3])) | {"start_up": start_up}))
