"""Time the reading of large solution files, beside HiGHS reading its own and us reading the model.

python benchmarks/solution_files.py [COLUMNS]
"""

import sys
import tempfile
import time
from pathlib import Path

import highspy
import numpy as np

import exactlp
from exactlp.formats.solutions.files import read_claim

STYLES = {"raw": 0, "pretty": 1, "GLPK": 2, "GLPK report": 3, "sparse": 4}


def solved(columns):
    """A knapsack row for each pair of columns, with data of 17 digits."""
    rng, rows = np.random.default_rng(0), columns // 2
    highs = highspy.Highs()
    highs.silent()
    highs.addVars(columns, np.zeros(columns), rng.uniform(1, 2, columns))
    highs.changeColsCost(columns, np.arange(columns), -rng.uniform(1, 2, columns))
    sides = np.full(rows, -np.inf), rng.uniform(2, 4, rows)
    entries = np.arange(0, 2 * rows, 2), np.arange(2 * rows), rng.uniform(1, 2, 2 * rows)
    highs.addRows(rows, *sides, 2 * rows, *entries)
    highs.run()
    return highs


def timed(call, *arguments):
    start = time.process_time()
    return call(*arguments), time.process_time() - start


def main(folder, columns):
    highs = solved(columns)
    highs.writeModel(str(folder / "model.mps"))
    for name, style in STYLES.items():
        highs.writeSolution(str(folder / f"{name}.sol"), style)
    _, peer = timed(highs.readSolution, str(folder / "raw.sol"), 0)
    problem, reading = timed(exactlp.read, folder / "model.mps")
    print(f"HiGHS reads the raw file in {peer:.2f} s, and we read the model in {reading:.2f} s.\n")
    print("| File | Lines | CPU seconds | Times HiGHS | Times the model |\n|---|---|---|---|---|")
    for name in STYLES:
        claim, seconds = timed(read_claim, file := folder / f"{name}.sol", problem)
        if claim.status != "optimal" or claim.primal is None:
            sys.exit(f"{name}: read as {claim}")
        lines = file.read_bytes().count(b"\n")
        ratios = f"{seconds / peer:.1f} | {seconds / reading:.1f}"
        print(f"| {name} | {lines:,} | {seconds:.2f} | {ratios} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 100_000)
