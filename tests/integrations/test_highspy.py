"""Models in `Highs` objects."""

import highspy
import pytest

import exactlp
from exactlp.integrations.highspy import solve, to_problem, verify
from tests.integrations.models import CARGO, OUTCOMES, PLAN, in_highspy
from tests.support import CASES


@pytest.mark.parametrize("presolve", ["on", "off"])
@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize("outcome", OUTCOMES)
def test_true_answers_are_exact(outcome, sense, presolve):
    problem = OUTCOMES[outcome].changed(sense=sense)
    model = in_highspy(problem)
    model.setOptionValue("presolve", presolve)
    before = to_problem(model)
    model.run()
    verdict = verify(model)
    assert (verdict.verdict, verdict.status) == ("exact", exactlp.solve(problem).status)
    assert verdict.result.problem == before
    if presolve == "off" and verdict.status != "optimal":
        assert (verdict.claim.farkas or verdict.claim.ray) is not None


def test_a_solved_model_needs_no_pivot():
    model = in_highspy(PLAN)
    assert solve(model).pivots > 0
    assert model.getModelStatus() == highspy.HighsModelStatus.kNotset
    model.run()
    assert solve(model).pivots == 0


def test_a_gap_below_the_tolerance_is_refuted():
    model = highspy.Highs()
    model.silent()
    model.readModel(str(CASES / "gap_below_tolerance.lp"))
    model.run()
    verdict = verify(model)
    assert (verdict.verdict, verdict.status) == ("refuted", "infeasible")


def test_repeated_and_missing_names():
    model = in_highspy(PLAN)
    model.passColName(1, "x")
    model.passRowName(1, "r0")
    problem = to_problem(model)
    assert problem.column_names == ("x", "x#2", "z", "fixed")
    assert problem.row_names == ("r0", "r0#2", "r2", "r3")


def test_integers_and_their_relaxation():
    model = in_highspy(CARGO)
    model.run()
    assert verify(model).claim.bound == pytest.approx(55 / 3)
    model.setOptionValue("solve_relaxation", True)
    assert solve(model).objective == exactlp.solve(CARGO.relaxed()).objective


@pytest.mark.parametrize("kind", ["kSemiContinuous", "kSemiInteger"])
def test_a_semi_variable_is_refused_or_relaxed_to_reach_zero(kind):
    model = in_highspy(exactlp.Problem.build(minimize={"y": 1}, bounds={"y": (2, 5)}))
    model.changeColIntegrality(0, getattr(highspy.HighsVarType, kind))
    with pytest.raises(exactlp.InputError, match="variable 'y' is semi-"):
        solve(model)
    model.setOptionValue("solve_relaxation", True)
    assert to_problem(model).column("y") == (1, 0, 5)


def test_a_bound_that_highs_was_told_is_finite_stays_so():
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("infinite_bound", 1e30)
    model.addCol(-1, 0, 1e25, 0, [], [])
    assert solve(model).objective == -(10**25)


def test_a_quadratic_objective_is_refused():
    model = in_highspy(PLAN)
    model.passHessian(4, 1, 1, [0, 1, 1, 1, 1], [0], [-2.0])
    with pytest.raises(exactlp.InputError, match="quadratic"):
        solve(model)
