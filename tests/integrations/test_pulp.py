"""PuLP models, beside CBC and HiGHS through PuLP. These tests run on every supported release."""

import math
from fractions import Fraction

import pulp
import pytest

import exactlp
from exactlp.integrations.pulp import ExactLP, solve, verify
from tests.integrations.models import CARGO, KNAPSACK, OUTCOMES, PLAN, in_pulp, pulp_variable

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

IS_4 = hasattr(pulp, "LpSolveStatus")
CBC = pulp.COIN_CMD if IS_4 else pulp.PULP_CBC_CMD
NOT_SOLVED, OPTIMAL, INFEASIBLE, UNBOUNDED = 0, 1, -1, -2


def code(returned):
    return getattr(returned, "status", returned)


def rows(model):
    listed = model.constraints
    return {row.name: row for row in (listed() if callable(listed) else listed.values())}


def held(model):
    numbers = [number for v in model.variables() for number in (v.varValue, v.dj)]
    numbers += [number for row in rows(model).values() for number in (row.pi, row.slack)]
    return [None if number != number else number for number in numbers]


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_status_values_and_signs_are_those_of_cbc(outcome):
    """CBC's duals for a maximum are negated or not, by release, so only their sizes compare."""
    ours, theirs, solver = in_pulp(OUTCOMES[outcome]), in_pulp(OUTCOMES[outcome]), ExactLP()
    assert code(ours.solve(solver)) == code(theirs.solve(CBC(msg=False)))
    if solver.result.status == "optimal":
        size = abs if outcome == "max" else float
        assert [*map(size, held(ours))] == pytest.approx([*map(size, held(theirs))], abs=1e-6)
        assert rows(ours)["link"].pi == solver.result.dual["link"] == (-1 if size is abs else 1)
    else:
        assert set(held(ours)) == {None}


@pytest.mark.parametrize("solver", [CBC, getattr(pulp, "HiGHS", CBC)])
@pytest.mark.parametrize("outcome", OUTCOMES)
def test_verdicts(outcome, solver):
    model = in_pulp(OUTCOMES[outcome])
    stats = model.solve(solver(msg=False))
    assert verify(model, stats).verdict == "exact"
    if outcome in ("min", "max"):
        rows(model)["link"].pi += 1
        assert verify(model).violations[0].part == "dual"
        model.variablesDict()["fixed"].varValue = 3
        assert "fixed" in {fault.name for fault in verify(model).violations if fault.refutes}
    else:
        holder = stats if IS_4 else model
        holder.status = type(holder.status)(INFEASIBLE + UNBOUNDED - holder.status)
        assert verify(model, stats).verdict == "refuted"


@pytest.mark.skipif(IS_4 or not hasattr(pulp, "HiGHS"), reason="it is PuLP 3 that guesses")
def test_a_solver_is_not_blamed_for_the_status_that_pulp_guesses():
    model = in_pulp(CARGO.changed(rows={"open": ({"crates": 1, "w": -1}, "<=", 4)}, costs={"w": 1}))
    assert model.solve(pulp.HiGHS(msg=False)) == INFEASIBLE
    verdict = verify(model)
    assert (verdict.refuted, verdict.result.status) == (False, "unbounded")


def test_an_integer_answer_with_a_constant_is_not_refuted():
    model = in_pulp(CARGO.changed(constant=40))
    assert not verify(model, model.solve(CBC(msg=False))).refuted


def test_the_gap_that_the_solver_was_given_is_allowed():
    model = in_pulp(CARGO)
    stats = model.solve(CBC(msg=False, gapRel=0.1))
    model.variablesDict()["sand"].varValue = 0
    assert verify(model, stats).verdict == "approximate"
    if code(stats) == OPTIMAL:  # PuLP 4 has a status for the gap, which claims no optimum.
        assert verify(model, stats, tolerance=1e-4).refuted


def test_no_objective_repeated_names_and_constant_constraints():
    model = pulp.LpProblem()
    one, other = pulp_variable(model, "a_b", 0.1, 0.1), pulp_variable(model, "a_b", 2, 2)
    model += one + other <= 9
    model += one - one + 1 <= 2
    solver = ExactLP()
    assert code(model.solve(solver)) == OPTIMAL
    assert dict(solver.result.primal) == {"a_b": Fraction(1, 10), "a_b#2": 2}
    assert list(solver.result.dual) == ["_C1", "_C2"]
    model.setObjective(pulp.lpSum([4]))
    model.solve(solver)
    assert pulp.value(model.objective) == 4
    assert verify(model).verdict == "exact"
    model += one - one + 3 <= 2
    assert code(model.solve(solver)) == INFEASIBLE


def test_values_beyond_floats_stay_exact_in_the_result():
    model = pulp.LpProblem(sense=pulp.LpMaximize)
    x = pulp_variable(model, "x")
    model += x
    model += 1e-300 * x <= 1e10
    assert (solve(model).objective, x.varValue) == (10**310, math.inf)


def test_time_limit_clears_the_last_answer():
    model = in_pulp(PLAN)
    solve(model)
    solver = ExactLP(timeLimit=0).copy()
    assert code(model.solve(solver)) == (pulp.LpSolveStatus.TimeLimit if IS_4 else NOT_SOLVED)
    assert (solver.result, solver.bounds, set(held(model))) == (None, None, {None})


def test_the_time_limit_leaves_the_best_point_and_bound(early_limit):
    model, solver = in_pulp(KNAPSACK), ExactLP(timeLimit=600)
    stats = model.solve(solver)
    assert code(stats) != OPTIMAL and solver.result is None
    assert stats.has_solution if IS_4 else model.sol_status == pulp.LpSolutionIntegerFeasible
    assert pulp.value(model.objective) == solver.bounds.lower
    best = stats.best_bound if IS_4 else model.bestBound
    assert math.nextafter(best, 0) < solver.bounds.upper <= best


def test_it_is_made_by_name_and_survives_json(tmp_path):
    assert "exactlp" in pulp.listSolvers(onlyAvailable=True)
    solver = pulp.getSolver("exactlp", msg=False, timeLimit=600, gapRel=0.1, floats="binary")
    solver.toJson(tmp_path / "solver.json")
    twin = pulp.getSolverFromJson(tmp_path / "solver.json")
    assert (type(twin), twin.toDict()) == (ExactLP, solver.toDict())
    in_pulp(KNAPSACK).solve(twin)
    assert 0 < twin.result.upper - twin.result.lower <= twin.result.lower / 10


def test_integers_can_be_relaxed():
    model = in_pulp(CARGO)
    model.solve(ExactLP(mip=False))
    assert verify(model).objective == exactlp.solve(CARGO.relaxed()).objective
    solve(model)
    assert verify(model).objective == Fraction(55, 3)
    assert {None} == {held(model)[1], held(model)[-2]}
    model.solve(solver := ExactLP(warmStart=True))
    assert solver.result.objective == Fraction(55, 3)


def test_special_ordered_sets_are_refused():
    model = in_pulp(PLAN)
    members = {model.variables()[0]: 1}
    if IS_4:
        model.add_sos_group(pulp._rustcore.SosKind.Sos1, "pick", members)
    else:
        model.sos1["pick"] = members
    with pytest.raises(exactlp.InputError, match="special ordered set"):
        model.solve(ExactLP(mip=False))
