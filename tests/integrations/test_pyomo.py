"""Pyomo models, beside HiGHS through Pyomo."""

import math
from fractions import Fraction

import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunction
from pyomo.version import version_info

import exactlp
from exactlp.integrations.pyomo import solve, to_problem, verify
from tests.integrations.models import KNAPSACK, OUTCOMES, PLAN, in_pyomo

new_interface = pytest.mark.skipif(version_info[:3] < (6, 9, 2), reason="Pyomo lacks it")


def held(model):
    variables = model.component_data_objects(pyo.Var)
    numbers = {v.name: v.value for v in variables}
    for suffix in (model.dual, model.rc):
        numbers |= {f"{suffix.name} {key.name}": value for key, value in suffix.items()}
    return numbers


def run_highs(model):
    results = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False)
    if pyo.check_optimal_termination(results):
        return pyo.SolverFactory("appsi_highs").solve(model)  # Pyomo 6.8 loads `rc` only thus.
    return results


@pytest.mark.parametrize("at_once", [True, False])
@pytest.mark.parametrize("outcome", OUTCOMES)
def test_status_values_and_signs_are_those_of_highs(outcome, at_once):
    ours, theirs = in_pyomo(OUTCOMES[outcome]), in_pyomo(OUTCOMES[outcome])
    with pyo.SolverFactory("exactlp") as solver:
        results = solver.solve(ours, load_solutions=at_once)
    condition = run_highs(theirs).solver.termination_condition
    assert results.solver.termination_condition == condition == solver.result.status
    assert pyo.check_optimal_termination(results) == (outcome in ("min", "max"))
    if not at_once:
        assert ours.x.value is None
        ours.solutions.load_from(results)
    assert held(ours) == pytest.approx(held(theirs))
    assert verify(ours, results).verdict == "exact"


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_verdicts(outcome):
    model = in_pyomo(OUTCOMES[outcome])
    results = run_highs(model)
    assert verify(model, results).verdict == "exact"
    if outcome in ("min", "max"):
        model.dual[model.link] += 1
        assert verify(model).violations[0].part == "dual"
        model.dual.clear()
        model.z.value += 1
        assert "link" in {fault.name for fault in verify(model).violations if fault.refutes}
    else:
        assert verify(in_pyomo(PLAN), results).verdict == "refuted"


def test_expressions_are_multiplied_out_exactly():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a b", 2], within=pyo.NonNegativeReals)
    model.on = pyo.Var(within=pyo.Binary)
    model.on.fix(1)
    model.p = pyo.Param(initialize=3, mutable=True)
    x, y = model.x.values()
    model.named = pyo.Expression(expr=0.1 * (3 * x + y + 1))
    model.part = pyo.Block()
    model.part.row = pyo.Constraint(
        expr=(1 / model.p, model.named - model.on * y / model.p**2 + abs(model.on) * x**1, 0.7)
    )
    model.off = pyo.Constraint(expr=x * y <= 1)
    model.off.deactivate()
    problem = to_problem(model)
    terms = {x.name: Fraction(13, 10), "x[2]": Fraction(-1, 90)}
    assert problem.row("part.row") == (Fraction(7, 30), terms, Fraction(3, 5))
    assert problem.column(x.name) == (0, 0, None)
    model.constant = pyo.Constraint(expr=model.on <= 0)
    assert solve(model).status == "infeasible"


@pytest.mark.parametrize(
    ("component", "complaint"),
    [
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), r"'extra' has the nonlinear term x\*y"),
        (lambda m: pyo.Constraint(expr=pyo.exp(m.x) <= 1), "nonlinear term exp"),
        (lambda m: pyo.Constraint(expr=m.x**2 <= 1), "nonlinear term"),
        (lambda m: pyo.Constraint(expr=1 / m.x <= 1), "nonlinear term"),
        (lambda m: pyo.Constraint(expr=m.n[0] <= 1), r"'n\[0\]' has the domain"),
        (lambda m: pyo.Constraint(expr=m.p * m.x <= 1), "p has no value"),
        (lambda m: pyo.Objective(expr=m.x), "'goal' and 'extra' are both objectives"),
        (lambda m: pyo.SOSConstraint(var=m.n, sos=1), "'extra' is a SOSConstraint"),
        (lambda m: Disjunction(expr=[[m.x <= 0], [m.y <= 0]]), "is a Disjunct"),
    ],
)
def test_refusals(component, complaint):
    model = in_pyomo(PLAN)
    model.n = pyo.Var([0, 1], within=pyo.RangeSet(0, 8, 2))
    model.p = pyo.Param(mutable=True)
    model.extra = component(model)
    with pytest.raises(exactlp.InputError, match=complaint):
        pyo.SolverFactory("exactlp").solve(model)


def test_constants_in_bounds_and_right_hand_sides_are_worked_out_exactly():
    model = pyo.ConcreteModel()
    model.p = pyo.Param([0, 1, 2, 3], initialize=[3, 10**17, 1e30, -math.inf], mutable=True)
    three, long, huge, endless = model.p.values()
    model.x = pyo.Var(within=pyo.NonNegativeReals, bounds=(1 / three, long + 1))
    model.y = pyo.Var(within=pyo.NonNegativeReals, bounds=(endless, 2 * huge))
    chosen = pyo.Expr_if(1 / three * long >= long / three, abs(-1 / three), 0)
    model.row = pyo.Constraint(expr=(-huge, model.x + model.y, pyo.floor(long / three) + chosen))
    problem = to_problem(model)
    assert problem.column("x") == (0, Fraction(1, 3), 10**17 + 1)
    assert problem.column("y") == (0, 0, None)
    assert problem.row("row") == (None, {"x": 1, "y": 1}, Fraction(10**17, 3))


def test_results_can_be_stored_and_a_block_can_be_solved():
    model = in_pyomo(PLAN)
    model.unused = pyo.Var(initialize=9)
    results = pyo.SolverFactory("exactlp", solver_io="python").solve(model, warmstart=False)
    model.solutions.store_to(results)
    assert model.unused.stale and not model.x.stale
    assert results.solution(0).variable["fixed"]["Value"] == 2
    model.part = pyo.Block()
    model.part.goal = pyo.Objective(expr=model.z, sense=pyo.maximize)
    assert (solve(model.part).objective, model.z.value) == (8, 8)


def test_the_time_limit_leaves_the_best_point_and_both_bounds(early_limit):
    model, solver = in_pyomo(KNAPSACK), pyo.SolverFactory("exactlp")
    results = solver.solve(model, timelimit=600)
    assert (results.solver.termination_condition, solver.result) == ("maxTimeLimit", None)
    assert results.problem.lower_bound == pyo.value(model.goal) == solver.bounds.lower
    assert results.problem.upper_bound >= solver.bounds.upper
    assert results.problem.upper_bound == pytest.approx(solver.bounds.upper)


@pytest.mark.parametrize("outcome", OUTCOMES)
@new_interface
def test_the_new_interface_answers_as_it_does_for_highs(outcome):
    from pyomo.contrib.solver.common import factory, util

    ours, theirs = in_pyomo(OUTCOMES[outcome]), in_pyomo(OUTCOMES[outcome])
    solver, highs = map(factory.SolverFactory, ("exactlp", "highs"))
    lenient = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}
    found, expected = solver.solve(ours, **lenient), highs.solve(theirs, **lenient)
    assert found.termination_condition == expected.termination_condition
    assert found.extra_info.result is solver.result and ours.x.value is None
    if outcome in ("min", "max"):
        assert found.solution_status == expected.solution_status
        assert found.incumbent_objective == found.objective_bound
        assert found.incumbent_objective == pytest.approx(expected.incumbent_objective)
        (price,) = expected.solution_loader.get_duals([theirs.link]).values()
        assert found.solution_loader.get_duals([ours.link]) == {ours.link: pytest.approx(price)}
        solver.solve(ours)
        run_highs(theirs)
        assert held(ours) == pytest.approx(held(theirs))
    else:
        with pytest.raises(util.NoOptimalSolutionError):
            solver.solve(ours)
        with pytest.raises(util.NoSolutionError):
            found.solution_loader.load_vars()
    assert verify(ours, found).verdict == "exact"


@new_interface
def test_the_new_interface_with_a_gap_or_a_limit(early_limit):
    from pyomo.contrib.solver.common import factory, results

    model, solver = in_pyomo(KNAPSACK), factory.SolverFactory("exactlp")
    found = solver.solve(model, rel_gap=0.1)
    assert 1 < found.objective_bound / found.incumbent_objective <= 1.1
    found = solver.solve(model, time_limit=600, raise_exception_on_nonoptimal_result=False)
    assert found.termination_condition == results.TerminationCondition.maxTimeLimit
    assert found.solution_status == results.SolutionStatus.feasible
    assert pyo.value(model.goal) == found.incumbent_objective < found.objective_bound


def test_options():
    model, solver = in_pyomo(PLAN), pyo.SolverFactory("exactlp")
    assert solver.available()
    assert solver.solve(model, timelimit=0).solver.termination_condition == "maxTimeLimit"
    solver.options["time_limit"] = 0
    assert solver.solve(model).solver.status == "aborted"
    assert (solver.result, model.x.value) == (None, None)
    pyo.assert_optimal_termination(solver.solve(model, options={"time_limit": 600}))
    with pytest.raises(exactlp.InputError, match="no option 'cuts'"):
        solver.solve(model, options_string="cuts=1")
    with pytest.raises(exactlp.InputError, match="concrete"):
        solver.solve(pyo.AbstractModel())
