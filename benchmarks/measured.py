"""Time `verify --gap`, `check` and `solve --gap` on large models from measured data, beside HiGHS.

Prints Markdown. Times are the CPU seconds of whole processes, start-up and reading included.
Exits with 1 if a command fails, or if its bounds are far from HiGHS's objective.
"""

from __future__ import annotations

import argparse
import json
import os
import runpy
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import report

_HERE = Path(__file__).parent
_HIGHS = """
import sys, highspy
model, solver, seconds, solution = sys.argv[1:]
highs = highspy.Highs()
for option in ("output_flag", False), ("solver", solver), ("time_limit", float(seconds)):
    highs.setOptionValue(*option)
highs.readModel(model)
highs.run()
if solution:
    highs.writeSolution(solution, 0)
if highs.getModelStatus().name == "kOptimal":
    print([highs.getNumNz(), highs.getObjectiveValue()])
"""


@dataclass(frozen=True)
class Process:
    output: str
    seconds: float
    memory: int


@dataclass(frozen=True)
class Figures:
    name: str
    nonzeros: int
    file_size: int
    highs_seconds: float
    verify: Process
    certificate_size: int
    check: Process
    solve: Process


def python(*arguments: object) -> Process:
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}\n{output[:1000]}")
    memory = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Process(output, usage.ru_utime + usage.ru_stime, memory)


def by_highs(model: Path) -> tuple[int, float, float]:
    """The non-zeros, the objective and HiGHS's time by its better method. It leaves a solution."""
    record = model.with_suffix(".highs")
    if not record.exists():
        interior = python("-c", _HIGHS, model, "ipm", "inf", model.with_suffix(".sol"))
        simplex = python("-c", _HIGHS, model, "simplex", interior.seconds, "")
        seconds = min(run.seconds for run in (interior, simplex) if run.output)
        record.write_text(json.dumps([*json.loads(interior.output), seconds]))
    return json.loads(record.read_text())


def measure(name: str, writer: Path, folder: Path, gap: str) -> Figures:
    model, stored = folder / f"{name}.mps", folder / f"{name}.certificate.json"
    if not model.exists():
        python(writer, folder, name)
    nonzeros, objective, seconds = by_highs(model)
    command, solution = ("-m", "exactlp"), model.with_suffix(".sol")
    verify = python(*command, "verify", model, solution, "--gap", gap, "--certificate", stored)
    check = python(*command, "check", stored)
    solve = python(*command, "solve", model, "--gap", gap, "--json")
    answer = json.loads(solve.output)
    if answer["status"] == "within_gap":
        for key in ("lower", "upper"):
            if abs(Fraction(answer[key]) - objective) > (1e-6 + float(gap)) * (1 + abs(objective)):
                raise SystemExit(f"{name}: HiGHS says {objective}, but {key} is {answer[key]}")
    sizes = model.stat().st_size, stored.stat().st_size
    stored.unlink()
    return Figures(name, nonzeros, sizes[0], seconds, verify, sizes[1], check, solve)


def model_line(found: Figures) -> str:
    return report.line(
        [
            found.name,
            f"{found.nonzeros:,}",
            f"{found.file_size / 1e6:.1f}",
            f"{found.verify.seconds:.1f}",
            found.verify.memory >> 20,
            f"{found.certificate_size / found.file_size:.1f}",
            f"{found.check.seconds:.1f}",
            f"{found.solve.seconds:.1f}",
            f"{found.highs_seconds:.1f}",
        ]
    )


def growth_line(family: str, small: Figures, large: Figures) -> str:
    """How much faster than the non-zeros each figure of `verify` grows."""
    growth = large.nonzeros / small.nonzeros
    ratios = (
        large.verify.seconds / small.verify.seconds,
        large.verify.memory / small.verify.memory,
        large.certificate_size / small.certificate_size,
    )
    return report.line([family, f"{growth:.1f}", *(f"{ratio / growth:.2f}" for ratio in ratios)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="families or models (default: all)"
    )
    parser.add_argument("--corpus", type=Path, help="a folder with more families, in measured.py")
    parser.add_argument("--folder", type=Path, help="keep the models and HiGHS's answers here")
    parser.add_argument("--gap", default="1e-9", metavar="G")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="models at a time")
    arguments = parser.parse_args()
    scripts = [arguments.corpus / "measured.py"] if arguments.corpus else []
    writers = {
        name: script
        for script in (*scripts, _HERE / "measured_models.py")
        for name in runpy.run_path(str(script))["MODELS"]
        if not arguments.names or {name, name.partition("-")[0]} & set(arguments.names)
    }
    if not writers:
        parser.error("there is no such family or model")
    titles = ["Model", "Non-zeros", "File MB", "verify s", "verify MiB", "Certificate × file"]
    print(report.heading([*titles, "check s", "solve s", "HiGHS s"]))
    families: dict[str, list[Figures]] = {}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(arguments.jobs) as pool:
        folder = arguments.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for found in pool.map(lambda pair: measure(*pair, folder, arguments.gap), writers.items()):
            print(model_line(found), flush=True)
            families.setdefault(found.name.partition("-")[0], []).append(found)
    titles = [f"{what} ÷ non-zeros" for what in ("Time", "Memory", "Certificate")]
    print("", report.heading(["Growth of", "Non-zeros", *titles]), sep="\n")
    for family, sizes in families.items():
        if len(sizes) == 2:
            print(growth_line(family, *sizes))


if __name__ == "__main__":
    main()
