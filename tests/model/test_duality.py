"""`Problem.dual` is the textbook's dual."""

import pytest
from hypothesis import given

from exactlp import InputError, Problem, solve
from tests.support import small_problems


def test_each_kind_of_constraint_and_column_has_the_textbooks_sign():
    primal = Problem.build(
        maximize={"x": 5, "y": 12, "z": 4},
        rows={
            "a": ({"x": 1, "y": 2, "z": 1}, "<=", 10),
            "b": ({"x": 2, "y": -1, "z": 3}, "=", 8),
            "c": ({"x": 1}, ">=", 1),
        },
        bounds={"y": (None, None), "z": (None, 0)},
    )
    dual = Problem.build(
        name="dual",
        minimize={"y(a)": 10, "y(b)": 8, "y(c)": 1},
        rows={
            "x": ({"y(a)": 1, "y(b)": 2, "y(c)": 1}, ">=", 5),
            "y": ({"y(a)": 2, "y(b)": -1}, "=", 12),
            "z": ({"y(a)": 1, "y(b)": 3}, "<=", 4),
        },
        bounds={"y(b)": (None, None), "y(c)": (None, 0)},
    )
    assert primal.dual() == dual


@given(small_problems())
def test_duality_holds(problem):
    primal, dual = solve(problem), solve(problem.dual())
    assert (primal.status == "optimal") == (dual.status == "optimal")
    if primal.status == "optimal":
        assert primal.objective == dual.objective
    else:
        assert "infeasible" in (primal.status, dual.status)


def test_an_integer_program_has_none():
    with pytest.raises(InputError, match="the dual needs a linear program"):
        Problem.build(minimize={"x": 1}, integers=["x"]).dual()
