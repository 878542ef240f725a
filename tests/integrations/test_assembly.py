"""No adapter rounds a number that its library still holds."""

from fractions import Fraction
from importlib import import_module
from importlib.metadata import version

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import Problem
from exactlp.integrations.scipy import to_problem
from tests.integrations import models

SIGNS = st.sampled_from([-1, 1])
INT64 = st.builds(lambda sign, k: sign * (2 * k + 1), SIGNS, st.integers(2**53, 2**61))
LONG = st.builds(
    lambda sign, k, power: sign * (k * 10**power + 1), SIGNS, *[st.integers(17, 60)] * 2
)
THIRDS = st.builds(lambda k: k + Fraction(1, 3), st.integers(-9, 9) | LONG)
DOUBLES = st.floats(1e-6, 1e14).flatmap(lambda x: st.sampled_from([Fraction(x), -Fraction(x)]))
"""Of 53 bits each, read with `floats="binary"`."""
quick = settings(max_examples=15, deadline=None, derandomize=True, database=None)


def plain(number):
    return int(number) if number.denominator == 1 else number


@st.composite
def problems(draw, numbers, costs=None):
    """Two columns, and a row of each kind."""

    def terms(numbers=numbers):
        return {"x": draw(numbers), "y": draw(numbers)}

    return Problem.build(
        minimize=terms(numbers if costs is None else costs),
        rows={
            "most": (terms(), "<=", draw(numbers)),
            "least": (terms(), ">=", draw(numbers)),
            "even": (terms(), "=", draw(numbers)),
        },
        bounds={"x": sorted([draw(numbers), draw(numbers)]), "y": (None, draw(numbers))},
    )


def contents(problem):
    """Without the names of rows, or their signs, which CVXPY chooses."""
    rows = []
    for lower, terms, upper in map(problem.row, problem.row_names):
        values = [terms[name] for name in problem.column_names]
        if values[0] < 0:
            lower, upper = (None if side is None else -side for side in (upper, lower))
        rows.append((lower, [abs(values[0]), values[1] * (1 if values[0] > 0 else -1)], upper))
    return list(map(problem.column, problem.column_names)), sorted(rows, key=str)


@pytest.mark.parametrize(
    ("library", "numbers", "costs"),
    [
        ("pyomo", INT64 | LONG | THIRDS, None),
        *[("pulp", INT64 | LONG | THIRDS, None)] * version("pulp").startswith(("2.", "3.")),
        ("cobra", INT64 | LONG, st.integers(1, 9)),
        *((library, DOUBLES, None) for library in models.LIBRARIES),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_numbers_arrive_as_the_library_holds_them(library, numbers, costs):
    adapter = import_module(f"exactlp.integrations.{library}")

    @quick
    @given(problems(numbers, costs))
    def run(problem):
        model = getattr(models, f"in_{library}")(problem, float if numbers is DOUBLES else plain)
        assert contents(adapter.to_problem(model, floats="binary")) == contents(problem)

    run()


@quick
@given(problems(INT64 | LONG | THIRDS), st.booleans())
def test_scipy_arguments_hold_any_number(problem, as_milp):
    costs, *ends = zip(*map(problem.column, "xy"))
    most, least, even = map(problem.row, problem.row_names)
    a, b, c = ([plain(v) for v in row.terms.values()] for row in (most, least, even))
    if as_milp:
        rows = [(a, None, plain(most.upper)), (b, plain(least.lower)), ([c], *[even.lower] * 2)]
        found = to_problem(costs, bounds=ends, constraints=rows)
    else:
        sides = [plain(most.upper), -plain(least.lower)]
        found = to_problem(costs, [a, [-v for v in b]], sides, [c], even.lower, list(zip(*ends)))
    assert contents(found) == contents(problem)


@quick
@given(problems(INT64 | LONG | THIRDS))
def test_sympy_holds_any_number(problem):
    import sympy

    from exactlp.integrations.sympy import to_problem

    symbols = dict(zip("xy", sympy.symbols("x y")))
    relations = [
        sympy.Rel(total, lower if upper is None else upper, operator)
        for (_, lower, upper, total), operator in zip(
            models._sums(problem, symbols, sympy.Rational), ("<=", ">=", "==")
        )
    ]
    found = to_problem(models._objective(problem, symbols, sympy.Rational), relations)
    assert found.costs == problem.costs
    assert contents(found)[1] == contents(problem)[1]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=4),
    st.sampled_from(["decimal", "binary"]),
)
def test_the_short_way_with_doubles_gives_the_same_numbers(row, floats):
    expected = [Fraction(repr(a)) if floats == "decimal" else Fraction(a) for a in row]
    for given_row in (row, np.array(row)):
        problem = to_problem(given_row, [given_row], [1], floats=floats)
        assert list(problem.costs) == expected
        assert problem.row_terms[0] == {j: a for j, a in enumerate(expected) if a}


def test_only_a_float_can_mean_no_limit():
    assert exactlp.linprog([-1], [[1]], [10**30]).fun == -(10**30)
    assert exactlp.linprog([-1], A_eq=[[1]], b_eq=[1e30]).fun == -(10**30)
    assert exactlp.linprog([1], bounds=(1e30, None)).fun == 10**30
    with pytest.warns(exactlp.InputWarning, match="unbounded, where constraint 'ub0'") as caught:
        assert exactlp.linprog([-1], [[1]], np.array([1e20], np.float32)).status == 3
    assert caught[0].filename == __file__
