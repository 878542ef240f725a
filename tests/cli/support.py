"""Models, processes and waiting, for the tests of the command."""

import json
import os
import random
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

from exactlp import Problem
from tests.support import ROOT

MODELS = ROOT / "examples" / "models"
OPTIMAL, INFEASIBLE, UNBOUNDED = (
    MODELS / f"{outcome}.lp" for outcome in ("optimal", "infeasible", "unbounded")
)
PIVOTING = ("--method", "chretienne", "--rule", "dantzig")
PATIENCE = 60
"""Seconds after which something is taken never to happen. It is no measure of speed."""

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and devices")


def endless_model(path, size=60):
    """A Klee-Minty cube, on which `PIVOTING` would take 2 ** size pivots."""
    lines = ["max", " + ".join(f"{10 ** (size - 1 - j)} x{j}" for j in range(size)), "st"]
    for i in range(size):
        terms = [f"{2 * 10 ** (i - j)} x{j}" for j in range(i)]
        lines.append(f"r{i}: {' + '.join([*terms, f'x{i}'])} <= {100**i}")
    path.write_text("\n".join([*lines, "end\n"]))
    return [path, "--huge", "finite", *PIVOTING]


def market_split(rows=5, columns=40):
    """Cornuéjols and Dawande's kind of integer program, whose tree has billions of nodes."""
    draw, sums = random.Random(0), {}
    names = [f"x{j}" for j in range(columns)]
    for i in range(rows):
        terms = {name: draw.randrange(100) for name in names}
        sums[f"r{i}"] = (terms | {f"s{i}": 1}, "=", sum(terms.values()) // 2)
    misses, bounds = {f"s{i}": 1 for i in range(rows)}, dict.fromkeys(names, (0, 1))
    return Problem.build(minimize=misses, rows=sums, bounds=bounds, integers=names)


def records(text):
    """Lines of strict JSON: Python's `NaN` and `Infinity` fail."""
    return [json.loads(line, parse_constant=pytest.fail) for line in text.splitlines()]


def statuses(text):
    return {Path(record["model"]).name: record["status"] for record in records(text)}


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


class Family(subprocess.Popen):
    """A Python process, and through a mark in their environment all that descend from it."""

    def __init__(self, *arguments, **options):
        self.mark = uuid.uuid4().hex
        environment = {**os.environ, "EXACTLP_TEST_FAMILY": self.mark, "PYTHONPATH": str(ROOT)}
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        super().__init__(
            [sys.executable, *map(str, arguments)],
            env=environment | options.pop("env", {}),
            text=True,
            start_new_session=True,
            **(pipes | options),
        )

    def members(self):
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                if process.environ().get("EXACTLP_TEST_FAMILY") == self.mark:
                    found.append(process)
        return found

    def outcome(self):
        """The exit code and both streams, once no process is left. Standard input stays open."""
        self.wait(PATIENCE)
        wait_until(lambda: not self.members())
        streams = (self.stdout, self.stderr)
        printed, complaints = ("" if s is None or s.closed else s.read() for s in streams)
        assert "Traceback" not in complaints, complaints
        return self.returncode, printed, complaints


@contextmanager
def started(*arguments, **options):
    with Family(*arguments, **options) as family:
        try:
            yield family
        finally:
            for process in family.members():
                with suppress(psutil.Error):
                    process.kill()


def command(*arguments, **options):
    return started("-m", "exactlp", *arguments, **options)
