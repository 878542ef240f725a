"""Pyomo's own test models, run from the installed package as its harness runs any solver.

The wheel lacks the expected solutions, so GLPK supplies them.
"""

import pickle
import unittest

import pyomo.environ as pyo
import pytest
from pyomo.core.kernel.block import IBlock
from pyomo.solvers.tests.models.base import all_models

import exactlp
from exactlp.integrations.pyomo import verify

SUFFIXES = ["dual", "rc", "slack"]
LINEAR = [name for name, case in all_models().items() if case.capabilities <= {"linear", "integer"}]


def prepared(name, suffixes=SUFFIXES):
    case = all_models(name)()
    case.generate_model(suffixes)
    case.warmstart_model()
    return case


def state(model):
    """The objective, and which variables are stale."""
    (goal,) = model.component_data_objects(pyo.Objective, active=True)
    return [pyo.value(goal), *(v.stale for v in model.component_data_objects(pyo.Var))]


@pytest.mark.parametrize("load_at_once", [False, True])
@pytest.mark.parametrize("name", LINEAR)
def test_model_of_pyomo(name, load_at_once, caplog):
    case = prepared(name)
    solver, results = case.solve("exactlp", "python", {}, {}, True, load_at_once)
    if not load_at_once or case.solve_should_fail:
        case.post_solve_test_validation(unittest.TestCase(), results)
    if case.solve_should_fail:
        assert ("No solution is available" in caplog.text) == load_at_once
        return
    if load_at_once:
        pickle.loads(pickle.dumps(results))
    elif isinstance(case.model, IBlock):
        case.model.load_solution(results.Solution)
    else:
        default = solver.default_variable_value()
        case.model.solutions.load_from(results, default_variable_value=default)
    if not load_at_once:
        assert verify(case.model, results).verdict == "exact"
    ours, other = state(case.model), prepared(name, [])  # The next solve makes all others stale.
    other.solve("glpk", "lp", {}, {}, False, True)
    assert ours == pytest.approx(state(other.model))


@pytest.mark.parametrize("name", sorted(all_models().keys() - {*LINEAR}))
def test_the_other_models_are_refused(name):
    with pytest.raises(exactlp.InputError, match=r"nonlinear term|is a \w*SOS"):
        pyo.SolverFactory("exactlp").solve(prepared(name).model)
