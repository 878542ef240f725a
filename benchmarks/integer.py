"""Run `exactlp solve` on integer programs, beside exact SCIP if `scip` is on the PATH.

Both run as whole processes. Each certificate is checked again by `exactlp check`, and by `viprchk`
if that is on the PATH. Prints Markdown. Exits with 1 if a certificate is rejected, or if what it
proves differs from an `expected.tsv` in the folder or the one above it.
"""

from __future__ import annotations

import argparse
import json
import math
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

import report
from gmpy2 import mpq
from run import expected_answers, unpacked
from solvers import ANSWERS, Run, execute

_EXACTLP = [sys.executable, "-m", "exactlp"]
_VIPR_BELOW = 10
"""A proof is given to viprchk if it was found in so many seconds."""


def timed(command: Sequence[object], limit: float) -> tuple[str, float, int]:
    """A command's output, which is empty if it was stopped, its seconds and its peak memory."""
    began = time.perf_counter()
    output, memory = execute(list(map(str, command)), limit)
    return output or "", time.perf_counter() - began, memory


def record_in(output: str) -> dict[str, Any]:
    return next((json.loads(line) for line in output.splitlines() if line.startswith("{")), {})


def run_scip(model: Path, limit: float) -> Run:
    script = f"set exact enable TRUE read {model} optimize quit"
    output, seconds, memory = timed(["scip", "-c", script], limit)
    status = re.search(r"problem is solved \[(\w+)", output)
    return Run(status[1] if status else "error" if output else "limit", seconds, memory)


def agrees(record: Mapping[str, Any], expected: Mapping[str, str]) -> bool:
    """A published value is good to about six digits; for an open problem it is only attained."""
    status, lower, upper = record.get("status"), record.get("lower"), record.get("upper")
    if status in ANSWERS and expected.get("status", "unknown") not in ("unknown", status):
        return False
    if expected.get("status") == "infeasible":
        return upper is None
    if expected.get("exact", "-") != "-":
        value, slack = mpq(expected["exact"]), 0
    elif expected.get("published", "-") != "-":
        slack = max(1, abs(value := mpq(expected["published"]))) / 10**6
    else:
        return True
    is_open = expected["status"] == "unknown"
    return (lower is None or mpq(lower) <= value + slack) and (
        upper is None or is_open or mpq(upper) >= value - slack
    )


def answer_text(record: Mapping[str, Any]) -> str:
    if record.get("status") != "limit":
        return record.get("objective_decimal") or record.get("status", "error")
    ends = (record[key] and f"{float(mpq(record[key])):.7g}" for key in ("lower", "upper"))
    return " to ".join(end or "?" for end in ends)


def shifted_mean(runs: Sequence[Run], limit: float) -> float:
    """The geometric mean shifted by 1 s. A run with no answer counts as the limit."""
    seconds = (run.seconds if run.status in ANSWERS else limit for run in runs)
    return math.expm1(fmean(map(math.log1p, seconds)))


def measure(model: Path, limit: float) -> tuple[Run, dict[str, Any], list[object], bool]:
    """Our run, its record, the cells about its certificate, and whether that was accepted."""
    proof, export = model.with_suffix(".json"), model.with_suffix(".vipr")
    solve = ["solve", model, "--json", "--time-limit", limit, "--certificate", proof]
    output, seconds, memory = timed([*_EXACTLP, *solve], 2 * limit + 20)
    run = Run((record := record_in(output)).get("status", "error"), seconds, memory)
    if not proof.exists():
        return run, record, ["", "", ""], False
    output, checking, _ = timed([*_EXACTLP, "check", proof, "--model", model, "--json"], 9 * limit)
    is_valid, vipr = record_in(output).get("valid", False), ""
    if shutil.which("viprchk") and seconds < _VIPR_BELOW and run.status != "unbounded":
        timed([*_EXACTLP, "convert", proof, export], 600)
        is_accepted = "Successfully verified" in timed(["viprchk", export], 600)[0]
        is_valid, vipr = is_valid and is_accepted, "accepted" if is_accepted else "REJECTED"
    return run, record, [f"{checking:.2f}", f"{proof.stat().st_size / 1e6:.2f}", vipr], is_valid


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--time-limit", type=float, default=60, metavar="S", help="for each run")
    parser.add_argument("--alone", action="store_true", help="leave SCIP out")
    arguments = parser.parse_args()
    folder, limit = arguments.folder.resolve(), arguments.time_limit
    has_peer = bool(shutil.which("scip")) and not arguments.alone
    titles = ["Model", "Answer", "Nodes", "exactlp s", "MiB", "Check s", "MB", "viprchk"]
    print(report.heading(titles + ["SCIP s", "MiB"] * has_peer))
    answers, failures = expected_answers(folder), []
    runs: dict[str, list[Run]] = {name: [] for name in ["exactlp", "SCIP"][: 1 + has_peer]}
    for model in (path for path in sorted(folder.glob("*")) if {".mps", ".lp"} & {*path.suffixes}):
        with tempfile.TemporaryDirectory() as scratch:
            plain = unpacked(model, Path(scratch))
            ours, record, of_proof, is_valid = measure(plain, limit)
            runs["exactlp"].append(ours)
            cells = [plain.stem, answer_text(record), record.get("nodes") or ""]
            cells += [f"{ours.seconds:.2f}", ours.memory >> 20, *of_proof]
            if has_peer:
                runs["SCIP"].append(peer := run_scip(plain, limit))
                remark = "" if peer.status in ANSWERS else f" ({peer.status})"
                cells += [f"{peer.seconds:.2f}{remark}", peer.memory >> 20]
        print(report.line(cells), flush=True)
        if not is_valid or not agrees(record, answers.get(model, {})):
            failures.append(f"- {plain.stem}: no accepted proof, or not of the expected answer")
    titles = ["Solver", "Proven", "Shifted geometric mean s", "× exactlp", "Longest s", "Peak MiB"]
    print("", report.heading(titles), sep="\n")
    for name, own in runs.items():
        mean, proven = shifted_mean(own, limit), sum(run.status in ANSWERS for run in own)
        ratio = mean / shifted_mean(runs["exactlp"], limit)
        peaks = f"{max(run.seconds for run in own):.1f}", max(run.memory for run in own) >> 20
        print(report.line([name, f"{proven} of {len(own)}", f"{mean:.2f}", f"{ratio:.2f}", *peaks]))
    print("", *failures, sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
