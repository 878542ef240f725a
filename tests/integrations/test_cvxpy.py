"""CVXPY models, beside the solvers that CVXPY comes with."""

from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest
from packaging.version import Version

import exactlp
from exactlp.integrations.cvxpy import ExactLP, solve, to_problem, verify
from tests.integrations.models import KNAPSACK, OUTCOMES, PLAN, in_cvxpy


def held(model):
    parts = [v.value for v in model.variables()] + [c.dual_value for c in model.constraints]
    return np.concatenate([np.ravel(part) for part in parts])


def with_matrices():
    table = cp.Variable((2, 3), name="table", nonneg=True)
    weights = np.array([[1, 2, 3], [7, 5, 11]])
    return cp.Problem(
        cp.Maximize(cp.sum(cp.multiply(weights, table))),
        [table <= weights.T.reshape(2, 3), cp.sum(table, axis=1) == [5, 9], table[0] <= np.inf],
    )


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_status_values_and_signs_are_those_of_highs(outcome):
    ours, theirs, solver = in_cvxpy(OUTCOMES[outcome]), in_cvxpy(OUTCOMES[outcome]), ExactLP()
    assert ours.solve(solver=solver) == pytest.approx(theirs.solve(solver=cp.HIGHS))
    assert ours.status == theirs.status == solver.result.status
    assert ours.solver_stats.extra_stats is solver.result
    assert verify(theirs).verdict == verify(ours).verdict == "exact"
    if ours.status == "optimal":
        assert held(ours) == pytest.approx(held(theirs))
        assert solver.result.objective == exactlp.solve(OUTCOMES[outcome]).objective
        assert ours.solution.opt_val == pytest.approx(ours.value)


def test_matrices_keep_their_places():
    ours, theirs = with_matrices(), with_matrices()
    result = solve(ours)
    theirs.solve(solver=cp.CLARABEL)
    assert held(ours) == pytest.approx(held(theirs), abs=1e-5)
    assert result.primal["table[0,2]"] == ours.variables()[0].value[0, 2] == 2
    assert verify(ours).verdict == "exact"
    assert not verify(theirs).refuted


@pytest.mark.skipif(Version(cp.__version__) < Version("1.9"), reason="CVXPY drops these duals")
def test_infeasible_duals_are_a_certificate():
    x = cp.Variable()
    model = cp.Problem(cp.Maximize(x), [2 * x <= 1, x >= 1])
    solve(model)
    above, below = (c.dual_value for c in model.constraints)
    assert 2 * above == below > 0


def test_the_values_that_the_model_holds_are_judged():
    model = in_cvxpy(PLAN)
    model.solve(solver=cp.HIGHS)
    model.constraints[2].save_dual_value(np.array(5.0))
    assert verify(model).violations[0].part == "dual"
    model.solve(solver=cp.HIGHS)
    model.var_dict["z"].value += 1
    assert "c2" in {fault.name for fault in verify(model).violations if fault.refutes}


@pytest.mark.parametrize("solver", [cp.HIGHS, cp.CLARABEL])
def test_piecewise_linear_atoms(solver):
    x = cp.Variable(2, name="x")
    misfit = cp.norm1(np.array([[3, 1], [1, 4], [1, 1]]) @ x - [1, 1, 2])
    model = cp.Problem(cp.Minimize(misfit), [cp.norm1(x) <= 0.4])
    assert solve(model).objective == Fraction(9, 5)
    assert model.solve(solver=solver) == pytest.approx(1.8)
    assert not verify(model).refuted
    x.value = np.array([0.0, 0.0])
    assert verify(model).violations[0].kind == "objective"
    x.value = np.array([3 / 11, 2 / 11])
    assert "c0" in {fault.name for fault in verify(model).violations if fault.refutes}


@pytest.mark.parametrize("attribute", [{"symmetric": True}, {"diag": True}, {"nonpos": True}])
def test_attributes(attribute):
    table = cp.Variable((2, 2), **attribute)
    floor = -np.array([[1, 2], [3, 4]])
    model = cp.Problem(cp.Minimize(cp.sum(table)), [table >= floor])
    least = model.solve(solver=cp.HIGHS)
    assert verify(model).verdict == "exact"
    assert solve(model).objective == least


@pytest.mark.parametrize(
    "atom",
    [
        lambda x: cp.sum(cp.cummax(x)),
        lambda x: cp.sum(cp.power(x, 1)),
        lambda x: cp.sum_largest(x, 2) + cp.norm_inf(x) + cp.tv(x),
        lambda x: cp.dotsort(x, [1, 2, 4]) + cp.ptp(x),
    ],
)
def test_whatever_reduces_to_a_linear_program(atom):
    x = cp.Variable(3)
    model = cp.Problem(cp.Maximize(-atom(x)), [x >= [2, 1, 3], cp.NonNeg(9 - x)])
    most = model.solve(solver=cp.CLARABEL)
    assert not verify(model).refuted
    assert solve(model).objective == round(most)


def test_complex_variables():
    z = cp.Variable(2, complex=True)
    pinned = cp.imag(z) == [1, 2]
    rules = [z[0] + 2j * z[1] == 3 + 4j, pinned, cp.real(z) >= -9]
    model = cp.Problem(cp.Minimize(cp.real(cp.sum(z))), rules)
    model.solve(solver=cp.CLARABEL)
    expected = pinned.dual_value
    assert not verify(model).refuted
    assert solve(model).objective == Fraction(17, 2)
    assert z.value.tolist() == [7 + 1j, 1.5 + 2j]
    assert pinned.dual_value == pytest.approx(expected, abs=1e-5)
    z.value = z.value + 1j
    assert verify(model).refuted


@pytest.mark.filterwarnings(r"ignore:\s*You didn't specify the order")  # in CVXPY's own FiniteSet
def test_integers_among_other_entries_and_a_finite_set():
    on, x = cp.Variable((2, 2), boolean=True), cp.Variable(name="x")
    rules = [cp.sum(on) <= 2.5, cp.FiniteSet(x, [1, 4, 9]), x <= 7]
    model = cp.Problem(cp.Maximize(on[1, 0] + 2 * on[0, 1] + 0.5 * on[0, 0] + x), rules)
    assert solve(model).objective == 7
    assert on.value.tolist() == [[0, 1], [1, 0]]
    assert not verify(model).refuted
    x.value = 5
    assert verify(model).refuted


def test_the_time_limit_leaves_the_best_point(early_limit):
    model, solver = in_cvxpy(KNAPSACK), ExactLP(time_limit=600)
    with pytest.warns(UserWarning, match="inaccurate"):
        value = model.solve(solver=solver)
    assert (model.status, solver.result) == (cp.USER_LIMIT, None)
    assert model.solver_stats.extra_stats is solver.bounds
    assert value == solver.bounds.lower < solver.bounds.upper


def test_bounds_are_not_added_up_in_floats():
    x, y = cp.Variable(bounds=[0, 0.1]), cp.Variable(bounds=[0, 0.7])
    model = cp.Problem(cp.Minimize(cp.abs(x + y)), [x >= 0.1, y >= 0.7])
    assert solve(model).objective == Fraction(4, 5)


def test_an_equation_on_added_columns_may_be_missed_either_way():
    x = cp.Variable(3)
    model = cp.Problem(cp.Minimize(x[0]), [x >= 0, cp.cumsum(x)[2] == 1])
    solve(model)
    for last, refuted in ((0.4, True), (0.5 - 1e-9, False), (0.5 + 1e-9, False), (0.6, True)):
        x.value = np.array([0, 0.5, last])
        assert verify(model).refuted == refuted


@pytest.mark.parametrize("compile_again", [False, True])
def test_one_solver_serves_several_models_and_parameters(compile_again):
    x, twin, cap = cp.Variable(name="x"), cp.Variable(name="x"), cp.Parameter(value=1)
    most = cp.Problem(cp.Maximize(x + twin), [3 * x <= cap, twin == 0])
    least = cp.Problem(cp.Minimize(x), [x >= 4])
    solver = ExactLP()
    for cap.value in (1, 2):
        most.solve(solver=solver, ignore_dpp=compile_again)
        assert dict(solver.result.primal) == {"x": Fraction(int(cap.value), 3), "x#2": 0}
        assert solver.result.objective == solver.result.primal["x"]
        assert verify(most).verdict == "exact"
        least.solve(solver=solver)
        assert solver.result.objective == 4


def test_refusals_and_limits_are_solver_errors():
    x, n = cp.Variable(2), cp.Variable((2, 2), name="n", PSD=True)
    for model, complaint in [
        (cp.Problem(cp.Minimize(cp.trace(n))), "variable 'n' is PSD"),
        (cp.Problem(cp.Minimize(cp.sum_squares(x))), "the objective is neither linear"),
        (cp.Problem(cp.Minimize(x[0]), [x >= 0, cp.norm2(x) <= 1]), "constraint 1 is neither"),
        (cp.Problem(cp.Minimize(x[0]), [cp.SOC(x[0], x)]), "constraint 0 is neither"),
    ]:
        with pytest.raises(cp.SolverError, match=complaint):
            model.solve(solver=ExactLP())
        with pytest.raises(exactlp.InputError, match=complaint):
            to_problem(model)
    with pytest.raises(cp.SolverError, match="time limit"):
        in_cvxpy(PLAN).solve(solver=ExactLP(), time_limit=0)
    with pytest.raises(cp.SolverError, match="no option 'cuts'"):
        in_cvxpy(PLAN).solve(solver=ExactLP(), cuts=0)
    with pytest.raises(exactlp.InputError, match="the objective is neither"):
        solve(cp.Problem(cp.Maximize(cp.norm1(x))))
