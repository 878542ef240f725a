"""Marks for SciPy's own tests, and a time limit that does not depend on the machine."""

import re
from importlib.resources import files

import pytest

from exactlp.model.control import Control


def pytest_configure(config):
    """The marks must be known before the tests that carry them are imported."""
    tests = files("scipy").joinpath("optimize/tests")
    source = "".join(tests.joinpath(f"test_{n}.py").read_text("utf-8") for n in ("linprog", "milp"))
    built_in = {"filterwarnings", "parametrize", "skip", "skipif", "xfail"}
    for mark in sorted(set(re.findall(r"pytest\.mark\.(\w+)", source)) - built_in):
        config.addinivalue_line("markers", f"{mark}: on SciPy's tests, without effect here")


@pytest.fixture
def early_limit(monkeypatch):
    """Any time limit runs out as soon as a feasible point has been proven."""
    tick = Control.tick

    def impatient(control):
        if control.time_limit and control.proven and control.proven.primal:
            raise control.out_of_time()
        tick(control)

    monkeypatch.setattr(Control, "tick", impatient)
