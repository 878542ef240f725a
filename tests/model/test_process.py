"""The library shares a process: with other threads, and with a caller's own settings.

Run as a program, this file does the library's jobs in a new interpreter and compares the settings.
"""

import decimal
import gc
import logging
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import flint
import gmpy2
import numpy

import exactlp

MODELS = Path(__file__).parents[2] / "examples" / "models"


def dense(seed, size=40, scale=1):
    """A problem whose optimum has long numbers; with a huge `scale`, doubles cannot hold it."""
    draw = random.Random(seed).randrange
    matrix = [[draw(1, 10**6) for _ in range(size)] for _ in range(size)]
    for k in range(size):
        matrix[k][k] *= 30
    matrix[0][0] *= scale
    sides = [sum(row) + draw(10**5) for row in matrix]
    costs = [sum(column) for column in zip(*matrix)]
    return exactlp.Problem.from_arrays(costs, matrix, row_upper=sides, sense="max")


def problems():
    small = [exactlp.read(path) for path in sorted(MODELS.iterdir()) if path.suffix != ".sol"]
    return [*small, dense(1), dense(2), dense(3, size=4, scale=7**6000)]


def jobs(problem, method):
    """Solve, store, check, verify and explain; give all that must not depend on other threads."""
    result = exactlp.solve(problem, method)
    with tempfile.TemporaryDirectory() as folder:
        model, proof = Path(folder, "model.mps.gz"), Path(folder, "proof.json")
        exactlp.write(problem, model)
        result.certificate.save(proof)
        accepted = exactlp.check(proof, exactlp.read(model))
    return accepted, exactlp.verify(problem, result).verdict, exactlp.explain(result).status


def test_threads_get_the_answers_that_one_thread_gets():
    work = [(problem, method) for problem in problems() for method in ("auto", "engine")] * 2
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(6) as pool:
            together = list(pool.map(jobs, *zip(*work)))
    finally:
        sys.setswitchinterval(interval)
    assert together == [jobs(*pair) for pair in work[: len(work) // 2]] * 2


def settings():
    return {
        "digits": getattr(sys, "get_int_max_str_digits", int)(),
        "recursion": sys.getrecursionlimit(),
        "gc": (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()),
        "gmpy2": [line for line in repr(gmpy2.get_context()).split() if "False" not in line],
        "flint": (flint.ctx.prec, flint.ctx.cap, flint.ctx.threads),
        "decimal": repr(decimal.getcontext()),
        "warnings": (list(warnings.filters), warnings.showwarning),
        "numpy": (numpy.geterr(), numpy.get_printoptions(), numpy.random.get_state()[1].tolist()),
        "random": random.getstate(),
        "signals": [signal.getsignal(number) for number in signal.valid_signals()],
        "streams": (sys.stdout, sys.stderr, sys.stdout.errors, sys.excepthook),
        "logging": (logging.root.level, list(logging.root.handlers)),
        "environment": (dict(os.environ), os.getcwd(), list(sys.path)),
        "threads": threading.active_count(),
    }


def test_settings_are_neither_changed_nor_relied_on():
    done = subprocess.run([sys.executable, __file__], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")


def main():
    import scipy.linalg
    import scipy.sparse.linalg  # noqa: F401 (SciPy adds warnings filters of its own as it loads.)

    numpy.seterr(all="raise")
    warnings.simplefilter("error")
    gmpy2.get_context().precision = flint.ctx.prec = 11
    decimal.getcontext().prec = 3
    os.environ.pop("OPENBLAS_NUM_THREADS", None)
    before = settings()
    for problem in problems():
        jobs(problem, "engine")
    jobs(problems()[0].relaxed(), "chretienne")
    exactlp.verify(dense(1), solver="highs")
    after = settings()
    assert [name for name in before if before[name] != after[name]] == []


if __name__ == "__main__":
    main()
