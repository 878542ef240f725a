"""Chrétienne's method beside `glpsol --exact`, as whole processes, on the mid-sized Netlib models.

    python benchmarks/exact_pivoting.py FOLDER [SECONDS]

Both pivot in rational arithmetic throughout. FOLDER holds the Netlib models, of which those with
100 to 400 rows and up to 1,000 columns are run. SECONDS limits each run's CPU time, and a
run that is stopped counts at that figure. Python's byte code is cached, as it is once installed.
"""

from __future__ import annotations

import json
import math
import os
import re
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

import exactlp

ROWS, MOST_COLUMNS = range(100, 401), 1000
LARGEST_FILE = 1_000_000
"""No model of that size takes more bytes, so larger files need not be read."""


class Run(NamedTuple):
    output: str | None
    """None if the run was stopped at the limit."""
    cpu: float
    wall: float


def timed(command: list[str], limit: int) -> Run:
    def cpu() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    used, began = cpu(), time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False, preexec_fn=restrict)
    spent, wall = cpu() - used, time.perf_counter() - began
    if done.returncode and spent < limit / 2:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return Run(None if done.returncode else done.stdout, spent, wall)


def models(folder: Path) -> Iterator[tuple[Path, exactlp.Problem]]:
    for path in sorted(folder.glob("*.mps*")):
        if path.stat().st_size <= LARGEST_FILE:
            problem = exactlp.read(path, warn=lambda _: None)
            if problem.row_count in ROWS and problem.column_count <= MOST_COLUMNS:
                yield path, problem


def ours(path: Path, limit: int) -> Run:
    solve = [sys.executable, "-m", "exactlp", "solve", "--json", "--method", "chretienne"]
    return timed([*solve, str(path)], limit)


def glpsol(path: Path, limit: int, report: Path) -> Run:
    run = timed(["glpsol", "--exact", "--mps", str(path), "-o", str(report)], limit)
    return run if run.output is None else run._replace(output=report.read_text())


def agree(problem: exactlp.Problem, record: str, report: str) -> bool:
    """Whether the optima are the same. GLPK gives the objective's constant the other sign."""
    objective = json.loads(record)["objective_approx"]
    stated = re.search(r"Status: +OPTIMAL\s+Objective: .* = (\S+)", report)
    if objective is None or stated is None:
        return objective is None and stated is None
    return math.isclose(float(stated[1]) + 2 * problem.constant, objective, rel_tol=1e-6)


def measured(folder: Path, limit: int) -> Iterator[tuple[str, Run, Run]]:
    with TemporaryDirectory() as scratch:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = scratch
        for count, (path, problem) in enumerate(models(folder)):
            if not count:
                ours(path, limit)
            own, peer = ours(path, limit), glpsol(path, limit, Path(scratch, "report.txt"))
            finished = own.output is not None and peer.output is not None
            if finished and not agree(problem, own.output, peer.output):
                raise SystemExit(f"the solvers disagree on {path}")
            yield path.name.partition(".")[0], own, peer


def main(folder: str, seconds: str = "30") -> None:
    print("| Model | exactlp CPU | wall | glpsol CPU | wall | Speed ratio |\n" + "|---" * 6 + "|")
    pairs = []
    for name, own, peer in measured(Path(folder), int(seconds)):
        pairs.append((own, peer))
        cells = [f"{'>' * (run.output is None)}{run.cpu:.2f} | {run.wall:.2f}" for run in pairs[-1]]
        print(f"| {name} | {' | '.join(cells)} | {peer.cpu / own.cpu:.2f} |", flush=True)
    if not pairs:
        raise SystemExit(f"{folder} holds no MPS model of that size")
    by_cpu = geometric_mean(peer.cpu / own.cpu for own, peer in pairs)
    by_wall = geometric_mean(peer.wall / own.wall for own, peer in pairs)
    print(
        f"\nOn {len(pairs)} models exactlp is {by_cpu:.2f} times as fast by CPU time "
        f"(user + system) and {by_wall:.2f} by wall time, as geometric means."
    )


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
