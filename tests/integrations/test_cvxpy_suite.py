"""CVXPY's standard tests for a solver of linear programs, run from the installed package."""

import cvxpy as cp
import pytest
from cvxpy.tests.solver_test_helpers import StandardTestLPs, lp_5

import exactlp
from exactlp.integrations.cvxpy import ExactLP, verify

NOT_APPLICABLE = {
    "test_lp_5": "its equations are dependent but for rounding; see below",
    "test_lp_7": "it imports another solver",
    "test_lp_bound_attr": "it is for solvers that take bounds from CVXPY",
}
NAMES = [n for n in vars(StandardTestLPs) if n.startswith("test_") and n not in NOT_APPLICABLE]


@pytest.mark.parametrize("name", NAMES)
def test_case_of_cvxpy(name):
    solver = ExactLP()
    getattr(StandardTestLPs, name)(solver)
    assert solver.result is not None


def test_the_case_with_rounded_equations_says_so():
    case = lp_5()
    with pytest.warns(exactlp.InputWarning, match=r"hinges on rounding.* c1\[") as caught:
        case.prob.solve(solver=ExactLP())
    assert f"{case.expect_val:.4f}"[:-1] in str(caught[0].message)
    for solver in (cp.CLARABEL, cp.SCIPY):
        case.prob.solve(solver=solver)
        verdict = verify(case.prob)
        assert verdict.fragile.optimum == pytest.approx(case.expect_val)
        assert "rounding" in verdict.notes[0]
