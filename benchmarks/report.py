"""Tables and the performance profile, from runs by model and solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from statistics import geometric_mean, median

from solvers import ANSWERS, Run

Runs = Mapping[str, Mapping[str, Run]]


def line(cells: Iterable[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def heading(titles: list[str]) -> str:
    return line(titles) + "\n" + line(["---"] * len(titles))


def model_heading(solvers: Iterable[str]) -> str:
    titles = ["Model", "Answer"]
    for solver in solvers:
        titles += [f"{solver} s", "MiB"] + ["× exactlp"] * (solver != "exactlp")
    return heading(titles)


def model_line(model: str, runs: Mapping[str, Run]) -> str:
    ours = runs["exactlp"]
    cells = [model, ours.objective or ours.status]
    for solver, run in runs.items():
        remark = "" if run.status in ANSWERS else f" ({run.status})"
        cells += [f"{run.seconds:.4g}{remark}", run.memory >> 20]
        if solver != "exactlp":
            cells.append(f"{run.seconds / ours.seconds:.2f}" if ours.seconds else "")
    return line(cells)


def summary(runs: Runs) -> str:
    """A run stopped at the limit counts as the limit; one that failed is left out of the ratios."""
    titles = ["Solver", "Solved", "Total s", "Total × exactlp", "Geometric mean × exactlp"]
    lines = [heading([*titles, "As whole processes", "Longest s", "Peak MiB", "Start-up s"])]
    for solver in next(iter(runs.values())):
        own = [by_solver[solver] for by_solver in runs.values()]
        rivals = [
            (run, by_solver["exactlp"])
            for run, by_solver in zip(own, runs.values())
            if run.status in (*ANSWERS, "limit") and by_solver["exactlp"].seconds
        ]
        pairs = [(run.seconds, ours.seconds) for run, ours in rivals]
        wholes = [run.whole / ours.whole for run, ours in rivals if run.whole]
        total, ours = (sum(pair[k] for pair in pairs) for k in (0, 1))
        cells = [
            solver,
            f"{sum(run.status in ANSWERS for run in own)} of {len(own)}",
            f"{total:.1f}",
            f"{total / ours:.2f}" if pairs else "",
            f"{geometric_mean([a / b for a, b in pairs]):.2f}" if pairs else "",
            f"{geometric_mean(wholes):.2f}" if wholes else "",
            f"{max(run.seconds for run in own):.1f}",
            max(run.memory for run in own) >> 20,
            f"{median(run.start_up for run in own):.3f}",
        ]
        lines.append(line(cells))
    checking = sum(by_solver["exactlp"].check for by_solver in runs.values())
    return "\n".join([*lines, "", f"Checking the stored certificates: {checking:.1f} s."])


def plot_profile(runs: Runs, path: Path) -> None:
    """Dolan and Moré's profile: the share of models solved within a factor of the best time."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    ratios: dict[str, list[float]] = {solver: [] for solver in next(iter(runs.values()))}
    for by_solver in runs.values():
        times = {name: run.seconds for name, run in by_solver.items() if run.status in ANSWERS}
        for solver, seconds in times.items():
            ratios[solver].append(seconds / min(times.values()))
    end = 1.5 * max(max(values, default=1) for values in ratios.values())
    for solver, values in ratios.items():
        shares = [100 * k / len(runs) for k in range(len(values) + 1)]
        label = "HiGHS (floating point)" if solver == "HiGHS" else solver
        axes.step([1, *sorted(values), end], [*shares, shares[-1]], where="post", label=label)
    axes.set(xscale="log", xlim=(1, end), ylim=(0, 101))
    axes.set(xlabel="Time, as a multiple of the fastest solver's", ylabel="Models solved (%)")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)
