"""Does Chrétienne's method take fewer pivots than two-phase? Prints Markdown tables.

    python benchmarks/pivots.py [FOLDER]

FOLDER holds the Netlib models; without it only the random families run. Every run starts from
the slack basis, and every answer is checked.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import NamedTuple

import exactlp
from exactlp import Basis, Problem
from exactlp.engine import factored
from exactlp.result import certify
from exactlp.tableau import Options
from exactlp.tableau.methods import BudgetSpent

BASELINE = "Two-phase"
VARIANTS = {
    BASELINE: ("two-phase", Options()),
    "Chrétienne, the defaults": ("chretienne", Options()),
    "as in the paper (`patience=0`)": ("chretienne", Options(patience=0)),
    "P2 only (`alpha=0, patience=0`)": ("chretienne", Options(alpha=0, patience=0)),
    "`alpha=0.5`": ("chretienne", Options(alpha="1/2")),
    "P1 only (`alpha=2`)": ("chretienne", Options(alpha=2)),
    "`count_objective=False`": ("chretienne", Options(count_objective=False)),
    **{
        f'`target="{target}"`': ("chretienne", Options(target=target))
        for target in ("most-violated", "least-violated", "first")
        if target != Options().target
    },
    "Composite": ("composite", Options()),
    "Self-dual": ("self-dual", Options()),
    "Dual simplex": ("dual-simplex", Options()),
    "Big-M": ("big-m", Options()),
}
SIZE, SEEDS, EQUALITIES = 30, 40, (0, 3, 15)
MOST_ROWS, MOST_COLUMNS = 200, 320
CUT_OFF = 10
"""A run is stopped at this many times two-phase's pivots, and counted at that figure."""


class Count(NamedTuple):
    to_feasible: int
    total: int
    stopped: bool = False


def random_problem(seed: int, equalities: int) -> Problem:
    """A square problem, 30% dense, with a feasible point and feasible duals planted in it."""
    random = Random(seed)
    matrix = [
        [random.randint(-9, 9) * (random.random() < 0.3) for _ in range(SIZE)] for _ in range(SIZE)
    ]
    point = [random.randint(0, 9) for _ in range(SIZE)]
    duals = [random.randint(-3 * (i < equalities), 3) for i in range(SIZE)]
    sums = [sum(a * x for a, x in zip(row, point)) for row in matrix]
    lower = [total if i < equalities else None for i, total in enumerate(sums)]
    upper = [total + random.randint(1, 9) * (i >= equalities) for i, total in enumerate(sums)]
    costs = [
        sum(y * row[j] for y, row in zip(duals, matrix)) - random.randint(1, 9) for j in range(SIZE)
    ]
    return Problem.from_arrays(costs, matrix, lower, upper, sense="max")


def small_models(folder: Path) -> Iterator[Problem]:
    """The small models whose slack basis is infeasible; the others need no first phase."""
    for path in sorted(folder.glob("*.mps*")):
        problem = exactlp.read(path)
        small = problem.row_count <= MOST_ROWS and problem.column_count <= MOST_COLUMNS
        if small and factored.Factored(problem).violated:
            print(path.name, end=" ", file=sys.stderr, flush=True)
            yield problem


def measure(problem: Problem) -> dict[str, Count]:
    counts: dict[str, Count] = {}
    answers = set()
    start = Basis.slack(problem)
    for label, (method, options) in VARIANTS.items():
        limit = CUT_OFF * counts[BASELINE].total if counts else None
        try:
            outcome = factored.run(problem, options, start=start, pivot_limit=limit, method=method)
        except BudgetSpent as spent:
            counts[label] = Count(spent.pivots, spent.pivots, stopped=True)
            continue
        answers.add(certify(problem, outcome, method).objective)
        counts[label] = Count(outcome.pivots_to_feasible, outcome.pivots)
    if len(answers) != 1:
        raise SystemExit(f"the methods disagree on {problem!r}")
    return counts


def cell(runs: list[dict[str, Count]], label: str, field: str) -> str:
    """Two-phase's geometric mean; for the others, the ratio to it and the problems won and lost."""
    pairs = [(getattr(run[label], field), getattr(run[BASELINE], field)) for run in runs]
    if label == BASELINE:
        return f"{geometric_mean(base for _, base in pairs):.1f} pivots"
    ratio = geometric_mean(count / base for count, base in pairs)
    won = sum(count < base for count, base in pairs)
    lost = sum(count > base for count, base in pairs)
    return f"{ratio:.2f} ({won}:{lost}){'†' * any(run[label].stopped for run in runs)}"


def main(arguments: list[str]) -> None:
    warnings.simplefilter("ignore", exactlp.InputWarning)
    groups = {
        f"{count} equalities": [measure(random_problem(seed, count)) for seed in range(SEEDS)]
        for count in EQUALITIES
    }
    for folder in arguments:
        if not (runs := [measure(problem) for problem in small_models(Path(folder))]):
            raise SystemExit(f"{folder} holds no small MPS model with an infeasible start")
        groups[f"{len(runs)} Netlib models"] = runs
    for title, field in (("To a feasible point", "to_feasible"), ("To the optimum", "total")):
        print(f"\n| {title} | {' | '.join(groups)} |\n|{'---|' * (1 + len(groups))}")
        for label in VARIANTS:
            cells = [cell(runs, label, field) for runs in groups.values()]
            print(f"| {label} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1:])
