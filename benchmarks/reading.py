"""Time the reading of model files beside HiGHS's reader, and print a Markdown table.

    python benchmarks/reading.py MODEL...

Times are CPU seconds in one process, the best of a few runs that alternate between the two.
Compressed files are unpacked first, off the clock.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import highspy

import exactlp
from exactlp.model.files import content_suffix, read_text

RUNS = 3


def by_exactlp(path: Path) -> tuple[object, int]:
    problem = exactlp.read(path, warn=lambda _: None)
    return problem, problem.column_count


def by_highs(path: Path) -> tuple[object, int]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    return highs, highs.getNumCol()


def timed(read: Callable[[Path], tuple[object, int]], path: Path) -> tuple[float, int]:
    """The seconds and the columns. The model is freed off the clock."""
    began = time.process_time()
    _model, columns = read(path)
    return time.process_time() - began, columns


def main(models: list[str]) -> int:
    print("| Model | MB | exactlp, s | HiGHS, s | Ratio |\n|---|---|---|---|---|")
    times = []
    for model in models:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"model{content_suffix(model)}")
            size = path.write_text(read_text(model), encoding="utf-8")
            runs = [(timed(by_exactlp, path), timed(by_highs, path)) for _ in range(RUNS)]
        (ours, our_columns), (theirs, their_columns) = map(min, zip(*runs))
        if our_columns != their_columns:
            print(f"{model}: {our_columns} columns, but HiGHS has {their_columns}", file=sys.stderr)
            return 1
        times.append((ours, theirs))
        name = Path(model).name.partition(".mps")[0]
        print(f"| {name} | {size / 1e6:.2f} | {ours:.4f} | {theirs:.4f} | {ours / theirs:.2f} |")
    ours, theirs = map(sum, zip(*times))
    print(f"| Total | | {ours:.4f} | {theirs:.4f} | {ours / theirs:.2f} |")
    print(f"| Geometric mean | | | | {geometric_mean(a / b for a, b in times):.2f} |")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
