"""Time the exact optimum of a model whose basis is known, beside HiGHS finding that basis.

    python benchmarks/known_basis.py MODEL...

Times are CPU seconds in one process. Ours cover solving the basis and checking, but not reading.
"""

from __future__ import annotations

import math
import sys
import time
import warnings
from pathlib import Path

import highspy
import report

import exactlp


def measure(model: str) -> list[object]:
    problem, highs = exactlp.read(model), highspy.Highs()
    highs.silent()
    highs.setOptionValue("solver", "ipm")
    highs.readModel(model)
    began = time.process_time()
    highs.run()
    theirs, found = time.process_time() - began, highs.getBasis()
    codes = (tuple(map(int, statuses)) for statuses in (found.col_status, found.row_status))
    start = exactlp.Basis(*codes)
    began = time.process_time()
    result = exactlp.solve(problem, start=start)
    ours, rough = time.process_time() - began, highs.getObjectiveValue()
    if result.status != "optimal" or not math.isclose(result.objective, rough, rel_tol=1e-6):
        raise SystemExit(f"{model}: exactlp says {result.status}, and HiGHS {rough}")
    digits = round(math.log10(result.objective.denominator))
    return [Path(model).stem, f"{digits:,}", f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.1f}"]


def main(models: list[str]) -> None:
    warnings.simplefilter("ignore")
    print(report.heading(["Model", "Digits in the denominator", "exactlp s", "HiGHS s", "Ratio"]))
    for model in models:
        print(report.line(measure(model)), flush=True)


if __name__ == "__main__":
    if not sys.argv[1:]:
        raise SystemExit(__doc__)
    main(sys.argv[1:])
