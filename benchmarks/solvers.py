"""Run exactlp and its peers on a model, each in a process of its own."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from measure import best_time

ANSWERS = ("optimal", "infeasible", "unbounded")

_SOPLEX_EXACT = [
    *("--int:syncmode=1", "--int:readmode=1", "--int:solvemode=2", "--int:checkmode=2"),
    *("--real:feastol=0", "--real:opttol=0"),
]


@dataclass(frozen=True)
class Run:
    """What one solver did on one model. `seconds` leaves out `start_up`, and `whole` does not."""

    status: str
    seconds: float
    memory: int = 0
    objective: str | None = None
    digest: str | None = None
    check: float = 0.0
    start_up: float = 0.0
    whole: float = 0.0


def execute(command: list[str], limit: float) -> tuple[str | None, int]:
    """A command's output, or None if it was stopped at the limit, and its peak memory."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        timer = threading.Timer(limit, process.kill)
        timer.start()
        output = process.stdout.read().decode(errors="replace")
        stopped = timer.finished.is_set()
        timer.cancel()
        try:
            memory = os.wait4(process.pid, 0)[2].ru_maxrss
        except ChildProcessError:
            memory = 0
    return None if stopped else output, memory * (1 if sys.platform == "darwin" else 1024)


def _in_python(name: str, model: Path, limit: float) -> Run:
    script = Path(__file__).with_name("measure.py")
    output, _ = execute([sys.executable, str(script), name, str(model), str(limit)], 3 * limit + 9)
    try:
        return Run(**json.loads(output.splitlines()[-1])) if output else Run("limit", limit)
    except json.JSONDecodeError:
        return Run("error", 0.0)


def _exactlp(model: Path, limit: float) -> Run:
    run = _in_python("exactlp", model, limit)
    if run.status not in ANSWERS:
        return replace(run, whole=limit)
    command = [sys.executable, "-m", "exactlp", "solve", str(model)]
    return replace(run, whole=best_time(lambda: execute(command, limit))[0])


def _soplex(model: Path, limit: float) -> Run:
    command = ["soplex", *_SOPLEX_EXACT, str(model)]
    seconds, (output, memory) = best_time(lambda: execute(command, limit))
    if output is None:
        return Run("limit", limit, memory)
    status = re.search(r"problem is solved \[(\w+)", output)
    objective = re.search(r"Objective value *: *(\S+)", output)
    return Run(status[1] if status else "error", seconds, memory, objective and objective[1])


def _qsopt(model: Path, limit: float) -> Run:
    command = ["esolver", *["-L"] * (model.suffix == ".lp"), str(model)]
    seconds, (output, memory) = best_time(lambda: execute(command, limit))
    if output is None:
        return Run("limit", limit, memory)
    status = re.search(r"LP Value: \S+, status ([123])\b", output)
    return Run(ANSWERS[int(status[1]) - 1] if status else "error", seconds, memory)


def _as_program(
    solver: Callable[[Path, float], Run], idle: list[str], model: Path, limit: float
) -> Run:
    """A program's run, less the time of an `idle` command, in which it only starts and ends."""
    start_up, _ = best_time(lambda: execute(idle, limit))
    run = solver(model, limit)
    seconds = max(run.seconds - start_up, 1e-4)
    return replace(run, seconds=seconds, start_up=start_up, whole=run.seconds)


def available() -> dict[str, Callable[[Path, float], Run]]:
    """exactlp, HiGHS, and the exact peers that are on the PATH."""
    solvers = {"exactlp": _exactlp, "HiGHS": partial(_in_python, "HiGHS")}
    for name, idle, solver in (
        ("SoPlex", ["soplex", "--version"], _soplex),
        ("QSopt_ex", ["esolver", "-v"], _qsopt),
    ):
        if shutil.which(idle[0]):
            solvers[name] = partial(_as_program, solver, idle)
    return solvers
