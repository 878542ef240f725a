"""A loop over small dense LPs of random doubles: `exactlp.linprog` beside SciPy's.

    python benchmarks/loops.py [ROWSxCOLUMNS ...] [--count N]

Both take each problem in turn, in one process, and the times are CPU times, imports apart.
"""

from __future__ import annotations

import argparse
import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.optimize

import exactlp

SIZES = ("5x5", "8x8", "10x10", "10x20", "15x15", "15x30", "20x20", "20x40", "30x50", "40x60")


def packing(random: np.random.Generator, rows: int, columns: int) -> dict[str, Any]:
    """Positive data, so that the origin is feasible and few columns are in the optimum."""
    matrix, sides = random.random((rows, columns)), 1 + random.random(rows)
    return {"c": -random.random(columns), "A_ub": matrix, "b_ub": sides}


def boxed(random: np.random.Generator, rows: int, columns: int) -> dict[str, Any]:
    """Both signs and bounded columns, so that most rows are tight at the optimum."""
    matrix = random.normal(size=(rows, columns))
    sides = matrix @ random.random(columns) + random.random(rows)
    return {"c": random.normal(size=columns), "A_ub": matrix, "b_ub": sides, "bounds": (0, 10)}


def equations(random: np.random.Generator, rows: int, columns: int) -> dict[str, Any]:
    """The standard form, whose exact optimum is the longest."""
    matrix = random.normal(size=(rows, columns))
    return {"c": random.random(columns), "A_eq": matrix, "b_eq": matrix @ random.random(columns)}


FAMILIES = (packing, boxed, equations)


def timed(linprog: Callable[..., Any], arguments: dict[str, Any]) -> tuple[float, Any]:
    began = time.process_time()
    answer = linprog(**arguments)
    return time.process_time() - began, answer


def cell(problems: list[dict[str, Any]]) -> str:
    """Our total time over SciPy's, and our mean time."""
    ours = theirs = 0.0
    for arguments in problems:
        seconds, exact = timed(exactlp.linprog, arguments)
        ours += seconds
        seconds, rough = timed(scipy.optimize.linprog, arguments)
        theirs += seconds
        if exact.status or not math.isclose(exact.fun, rough.fun, rel_tol=1e-6, abs_tol=1e-6):
            raise SystemExit(f"exactlp finds {exact.result}, and SciPy {rough.fun}")
    return f"{ours / theirs:.1f} ({1000 * ours / len(problems):.1f} ms)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", default=SIZES, metavar="ROWSxCOLUMNS")
    parser.add_argument("--count", type=int, default=30, help="problems of each size and family")
    options = parser.parse_args()
    for linprog in (exactlp.linprog, scipy.optimize.linprog):
        for size in (5, 20):  # Each route imports what it needs at its first use.
            linprog(**equations(np.random.default_rng(0), size, 2 * size))
    print(f"| Times SciPy's time | {' | '.join(family.__name__ for family in FAMILIES)} |")
    print("|---" * (1 + len(FAMILIES)) + "|")
    for size in options.sizes:
        shape = [int(part) for part in size.split("x")]
        random = np.random.default_rng(shape)
        cells = [
            cell([family(random, *shape) for _ in range(options.count)]) for family in FAMILIES
        ]
        print(f"| {size.replace('x', ' × ')} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
