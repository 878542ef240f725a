"""linopy models, beside HiGHS through linopy."""

from fractions import Fraction

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import exactlp
from exactlp.integrations.linopy import solve, to_problem, verify
from tests.integrations.models import KNAPSACK, OUTCOMES, PLAN, in_linopy

pytestmark = pytest.mark.filterwarnings("ignore:(?s).*Opt in")

PLANTS = pd.Index(["coal", "wind"], name="plant")
HOURS = pd.MultiIndex.from_tuples([(2030, 0), (2030, 1), (2040, 0)], names=["year", "hour"])


def dispatch(sense):
    """With a mask, a MultiIndex, a missing term and a table whose axes are the other way round."""
    model, sign = linopy.Model(), 1 if sense == "min" else -1
    time = xr.Coordinates.from_pandas_multiindex(HOURS, "time")
    cap = xr.DataArray([[9, 1], [9, 2], [9, 3]], {**time, "plant": PLANTS}, ["time", "plant"])
    power = model.add_variables(0 * cap.T, cap.T, name="power", mask=cap.T != 2)
    demand = xr.DataArray([5, 7, 11], time)
    model.add_constraints((3 * power).sum("plant") >= demand, name="demand")
    model.add_constraints(power <= cap + 1, name="loose", mask=cap.T == 9)
    model.add_objective((sign * xr.DataArray([7, 2], [PLANTS]) * power).sum(), sense=sense)
    return model


def run_highs(model):
    return model.solve("highs", output_flag=False)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_names_values_and_signs_are_those_of_highs(sense):
    ours, theirs = dispatch(sense), dispatch(sense)
    result = solve(ours)
    assert run_highs(theirs) == (ours.status, ours.termination_condition)
    assert result.primal["power[2030,0,coal]"] == Fraction(2, 3)
    assert abs(result.dual["demand[2040,0]"]) == Fraction(7, 3)
    assert "power[2030,1,wind]" not in result.primal
    assert ours.objective.value == pytest.approx(theirs.objective.value)
    xr.testing.assert_allclose(ours.solution, theirs.solution)
    xr.testing.assert_allclose(ours.dual, theirs.dual)
    assert verify(ours).verdict == verify(theirs).verdict == "exact"
    theirs.variables["power"].solution = theirs.variables["power"].solution / 2
    assert "demand[2030,1]" in {fault.name for fault in verify(theirs).violations if fault.refutes}


@pytest.mark.parametrize("outcome", ["infeasible", "unbounded"])
def test_no_optimum(outcome):
    model = in_linopy(OUTCOMES[outcome])
    theirs = run_highs(model)
    assert verify(model).verdict == "exact"
    assert solve(model).status == outcome
    assert (model.status, model.termination_condition) == theirs


def test_terms_are_added_exactly_and_no_number_is_rounded():
    model = linopy.Model()
    x = model.add_variables(2**60 + 1, 2**61 + 1, name="x")
    model.add_constraints(0.1 * x + 0.2 * x <= 0.7, name="sum")
    model.add_objective(0.1 * x + 0.2 * x)
    problem, data = to_problem(model), model.variables["x"].data
    assert problem.row("sum") == (None, {"x": Fraction(3, 10)}, Fraction(7, 10))
    held = [Fraction(str(data[part].item())) for part in ("lower", "upper")]
    assert problem.column("x") == (Fraction(3, 10), *held)


def test_the_time_limit_leaves_the_best_point(early_limit):
    model = in_linopy(KNAPSACK)
    with pytest.raises(exactlp.LimitReached) as caught:
        solve(model, time_limit=600)
    assert (model.status, model.termination_condition) == ("ok", "time_limit")
    assert model.objective.value == caught.value.lower
    assert np.isin(model.solution.to_array(), [0, 1]).all()


def test_binaries_and_other_kinds_of_model():
    model = in_linopy(PLAN)
    on = model.add_variables(binary=True, name="on", coords=[pd.RangeIndex(2, name="k")])
    problem = to_problem(model)
    assert (problem.integer_names, problem.column("on[1]")) == (("on[0]", "on[1]"), (0, 0, 1))
    if hasattr(model, "add_indicator_constraints"):
        twin = model.copy()
        twin.add_indicator_constraints(twin["on"].sel(k=0), 1, twin["x"] <= 0, name="switch")
        with pytest.raises(exactlp.InputError, match="'switch' is an indicator"):
            solve(twin)
        twin.add_variables(1, 2, name="gappy", semi_continuous=True)
        with pytest.raises(exactlp.InputError, match="'gappy' is semi-continuous"):
            solve(twin)
        model.add_sos_constraints(on, sos_type=1, sos_dim="k")
        with pytest.raises(exactlp.InputError, match="'on' is a special ordered set"):
            solve(model)
    model.add_objective(model["x"] * model["x"], overwrite=True)
    with pytest.raises(exactlp.InputError, match="quadratic"):
        solve(model)
