"""Answers that hinge on the last digit of a double get a warning, and no others do."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from exactlp import Problem, read, solve
from exactlp.engine.rounding import fragility, hair
from exactlp.model.control import Control
from tests.support import CASES


def warning(problem):
    return fragility(solve(problem), Control())


def planted(seed, redundant, digits=17, floats="decimal"):
    """Four equations, some that depend on them, and an unrelated one; with the optimum meant."""
    rng = np.random.default_rng(seed)
    point = np.array([0, 1, 0, 2, 0, 4, 0, 5, 6, 7, 1])
    matrix = rng.normal(size=(4, 11)) * ([1] * 10 + [0])
    matrix = np.vstack([matrix, rng.random((redundant, 4)) @ matrix, np.eye(11)[10]])
    costs = rng.normal(size=len(matrix)) @ matrix + rng.random(11) * (point == 0)
    printed = np.vectorize(lambda value: float(f"{value:.{digits}g}"))
    sides = printed(matrix @ point)
    problem = Problem.from_arrays(printed(costs), printed(matrix), sides, sides, floats=floats)
    return problem, costs @ point


@pytest.mark.parametrize("form", [{}, {"digits": 15}, {"floats": "binary"}])
def test_dependent_equations_are_named_whenever_they_change_the_answer(form):
    statuses = set()
    for seed in range(10):
        problem, meant = planted(seed, 2, **form)
        result = solve(problem)
        found = fragility(result, Control())
        if result.status != "optimal" or abs(result.objective - meant) > 1e-3:
            statuses.add(result.status)
            assert {"r4", "r5"} & set(found.rows) and "r6" not in found.rows
            assert f" {meant:.8g}. " in str(found)
        assert warning(planted(seed, 0, **form)[0]) is None
    assert statuses == {"optimal", "infeasible"}


def twins(second, side, upper=None):
    rows = {"a": ({"x": 1, "y": -3}, "=", side), "b": ({"x": 0.1, "y": second}, "=", side / 10)}
    return Problem.build(minimize={"y": -1}, rows=rows, bounds={"y": (0, upper)})


@pytest.mark.parametrize(("side", "upper"), [(1, 1), (0, 1), (0, 1e-4), (1, None)])
def test_the_long_number_may_belong_to_a_column_at_zero(side, upper):
    assert warning(twins(-0.1 * 3, side, upper)).rows == ("a", "b")
    assert warning(twins(-0.3, side, upper)) is None


def test_numbers_that_are_no_doubles_are_taken_as_meant():
    for tilt in (Fraction(1, 10**30), Fraction(1, 3 * 10**16), Fraction(1, 10**400)):
        assert warning(twins(Fraction(-3, 10) - tilt, 1, 1)) is None
    rows = {"low": ({"x": 1}, ">=", 10**17 + 1), "high": ({"x": 1}, "<=", 10**17)}
    assert warning(Problem.build(rows=rows)) is None


def test_small_values_are_not_given_the_play_of_large_ones():
    rows = {"need": ({"x": 1 / 3}, ">=", 1e-12 / 7)}
    assert warning(Problem.build(minimize={"x": 1, "y": 0}, rows=rows)) is None
    assert warning(Problem.build(minimize={"x": 10**12}, rows=rows)) is None


def test_a_status_can_hinge_on_rounding():
    crossed = Problem.build(bounds={"x": (0.1 + 0.2, 0.3)})
    assert warning(crossed).columns == ("x",)
    assert warning(crossed.changed(rows={"never": ({"y": 1}, "<=", -1)})) is None
    rows = {"tie": ({"x": 1, "y": -1}, "<=", 1)}
    level = Problem.build(maximize={"x": 0.1 + 0.2, "y": -0.3}, rows=rows)
    assert "make the model bounded" in str(warning(level))
    assert warning(level.changed(costs={"x": 1 / 3})) is None


def test_a_hair_needs_no_doubles():
    result = solve(read(CASES / "gap_below_tolerance.lp"))
    assert fragility(result, Control()) is None
    assert hair(result, Control()).amount == Fraction(1, 10**11)
    assert hair(solve(Problem.build(rows={"no": ({"x": 1}, "<=", -1)})), Control()) is None


def test_a_tiny_model_loads_no_numpy():
    script = """
import sys, exactlp
from exactlp.engine.rounding import fragility
from exactlp.model.control import Control
rows = {"a": ({"x": 1, "y": 3}, "=", 1), "b": ({"x": 0.1, "y": 0.1 * 3}, "=", 0.1)}
result = exactlp.solve(exactlp.Problem.build(maximize={"y": 1}, rows=rows))
print(*fragility(result, Control()).rows, "numpy" in sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["a", "b", "False"]
