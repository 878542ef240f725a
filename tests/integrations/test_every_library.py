"""What the adapters for modelling libraries all promise."""

from fractions import Fraction
from importlib import import_module

import pytest
from hypothesis import assume, given, settings

import exactlp
from tests.integrations import models
from tests.support import small_problems

pytestmark = pytest.mark.parametrize("library", models.LIBRARIES)
UNCHANGED = ("highspy", "cobra")
"""Their `solve` puts no values into the model."""


def adapter_and_model(library, problem):
    adapter = import_module(f"exactlp.integrations.{library}")
    return adapter, getattr(models, f"in_{library}")(problem)


def run_own_solver(library, model):
    if library == "pulp":
        import pulp

        return model.solve(pulp.GLPK_CMD(msg=False))
    if library == "pyomo":
        import pyomo.environ as pyo

        return pyo.SolverFactory("glpk").solve(model)
    if library in ("cvxpy", "linopy"):
        return (
            model.solve("SCIPY") if library == "cvxpy" else model.solve("highs", output_flag=False)
        )
    return model.run() if library == "highspy" else model.optimize()


def in_whole_numbers(problem):
    """Six times every number of a small problem is whole, and so exact as a float."""

    def scaled(side):
        return None if side is None else 6 * side

    rows = {name: problem.row(name) for name in problem.row_names}
    columns = {name: problem.column(name) for name in problem.column_names}
    return problem.changed(
        constant=6 * problem.constant,
        costs={name: 6 * column.cost for name, column in columns.items()},
        bounds={name: (scaled(c.lower), scaled(c.upper)) for name, c in columns.items()},
        rows={
            name: (scaled(row.lower), {j: 6 * a for j, a in row.terms.items()}, scaled(row.upper))
            for name, row in rows.items()
        },
    )


def test_the_answer_survives_the_library(library):
    @settings(max_examples=10 if library == "linopy" else 30, deadline=None, derandomize=True)
    @given(problem=small_problems())
    def run(problem):
        assume(problem.column_count)
        pairs = zip(problem.lower, problem.upper)
        assume(library != "cobra" or all(None in pair or pair[0] <= pair[1] for pair in pairs))
        problem = in_whole_numbers(problem)
        adapter, model = adapter_and_model(library, problem)
        result, true = adapter.solve(model), exactlp.solve(problem)
        assert result.status == true.status
        assert getattr(result, "objective", None) == getattr(true, "objective", None)
        exactlp.check(result.certificate.to_dict(), adapter.to_problem(model))
        if library not in UNCHANGED and result.status == "optimal":
            assert adapter.verify(model).verdict == "exact"

    run()


def test_floats_are_read_as_asked(library):
    adapter, model = adapter_and_model(library, models.PLAN.changed(costs={"x": "0.1"}))
    assert adapter.to_problem(model).column("x").cost * 10 == 1
    assert adapter.to_problem(model, floats="binary").column("x").cost == 0.1


@pytest.mark.filterwarnings("ignore:the model is unbounded")
def test_a_huge_float_means_what_the_default_solver_takes_it_for(library):
    problem = exactlp.Problem.build(
        maximize={"x": 1}, rows={"cap": ({"x": 1}, "<=", "1e25")}, bounds={"x": ("-1e30", "1e30")}
    )
    adapter, model = adapter_and_model(library, problem)
    assert adapter.solve(model).status == ("optimal" if library == "cobra" else "unbounded")
    adapter, model = adapter_and_model(library, problem.changed(bounds={"x": (0, "9e19")}))
    assert adapter.solve(model).objective == 9 * 10**19


def test_an_answer_that_hinges_on_rounding_draws_a_warning(library):
    rows = {"whole": ({"x": 1, "y": 3}, "=", 1), "tenth": ({"x": 0.1, "y": 0.1 * 3}, "=", 0.1)}
    adapter, model = adapter_and_model(library, exactlp.Problem.build(maximize={"y": 1}, rows=rows))
    with pytest.warns(exactlp.InputWarning, match="rounding"):
        assert adapter.solve(model).objective == 0


def test_integer_models_are_solved_and_verified(library):
    adapter, model = adapter_and_model(library, models.CARGO)
    result = adapter.solve(model)
    assert (result.objective, result.primal["crates"]) == (Fraction(55, 3), 4)
    assert set(result.problem.integer_names) == set(models.CARGO.integer_names)
    if library not in UNCHANGED:
        assert not adapter.verify(model).refuted
    run_own_solver(library, model)
    verdict = adapter.verify(model)
    assert (verdict.refuted, verdict.objective) == (False, result.objective)


@pytest.mark.parametrize("problem", [models.PLAN, models.KNAPSACK], ids=["linear", "integer"])
def test_a_gap_gives_bounds_that_close(library, problem):
    adapter, model = adapter_and_model(library, problem)
    result = adapter.solve(model, gap="1/10")
    assert result.status == "within_gap" or not problem.integers
    assert 0 <= result.upper - result.lower <= result.upper / 10
    if library in UNCHANGED:
        adapter, model = adapter_and_model(library, models.CARGO)
        run_own_solver(library, model)
    assert not adapter.verify(model, gap="1/10", tolerance=0.2).refuted
    with pytest.raises(exactlp.InputError, match="gap must be"):
        adapter.solve(model, gap=-1)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_the_time_limit_carries_the_proven_bounds(library, early_limit):
    adapter, model = adapter_and_model(library, models.KNAPSACK)
    with pytest.raises(exactlp.LimitReached) as caught:
        adapter.solve(model, time_limit=600)
    assert caught.value.lower < caught.value.upper
    exactlp.check(caught.value.certificate.to_dict(), adapter.to_problem(model))


def test_limits_and_misuse(library):
    adapter, model = adapter_and_model(library, models.PLAN)
    with pytest.raises(exactlp.InputError, match=r"nothing to verify|has no value"):
        adapter.verify(model)
    with pytest.raises(exactlp.LimitReached):
        adapter.solve(model, time_limit=0)
    for function in (adapter.to_problem, adapter.solve, adapter.verify):
        with pytest.raises(exactlp.InputError, match=r"the model must be .*, not str"):
            function("plan.lp")
