"""SciPy's own tests of `linprog` and `milp`, run from the installed package on ours."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize
from scipy.optimize.tests import test_linprog as suite
from scipy.optimize.tests import test_milp as milp_suite

import exactlp
from exactlp.integrations.scipy import milp

pytestmark = pytest.mark.filterwarnings("ignore:Unrecognized options")

CLASSES = (
    suite.LinprogCommonTests,
    suite.TestLinprogHiGHSSimplexDual,
    suite.TestLinprogRSCommon,
    suite.TestLinprogIPSpecific,
    suite.TestLinprogHiGHSMIP,
)
"""SciPy's other classes repeat these tests with other options."""
NOT_APPLICABLE = {
    "test_integrality_without_highs": "we keep the integers, where SciPy would drop them",
    "test_semi_continuous": "we refuse such variables",
    "test_mip6": "SciPy leaves it out as too slow",
    "test_milp_6": "likewise",
    "test_mip_rel_gap_passdown": "likewise",
    "test_milp_options": "SciPy expects it to fail",
    "test_milp_timeout_16545": "likewise",
    "test_large_numbers_gh20116": "likewise",
    "test_result": "it wants HiGHS's words in the message",
    "test_invalid_option_values": "it checks warnings about HiGHS's options",
    "test_maxiter": "there is no iteration limit",
    "test_nontrivial_problem_with_bad_guess": "we solve from a bad guess, where SciPy gives up",
    "test_bug_20336": "it wants the residual to be the rounding error of floats, and ours is 0",
    "test_bug_8174_2": "it is infeasible once 2/3 and 1/15 are floats; see below",
}
TESTS = {
    name: getattr(owner, name)
    for owner in reversed(CLASSES)
    for name in dir(owner)
    if name.startswith("test_")
}
"""Of two with one name, that of the earlier class."""


class Settings:
    """What a test of SciPy's takes as `self`. With no presolve, it lets a solve take pivots."""

    def __init__(self, method="highs"):
        self.method, self.options = method, {"presolve": False}


def as_floats(value):
    """NumPy's comparisons and finite differences need floats."""
    if isinstance(value, dict):
        return type(value)({key: as_floats(part) for key, part in value.items()})
    if isinstance(value, np.ndarray):
        return value.astype(float)
    return float(value) if isinstance(value, Fraction) else value


@pytest.fixture
def calls(monkeypatch):
    """Put our `linprog` in the place of SciPy's, and list the arguments that it gets."""
    calls = []

    def linprog(*arguments, callback=None, **keywords):
        calls.append(arguments)
        relay = callback and (lambda answer: callback(as_floats(answer)))
        return as_floats(exactlp.linprog(*arguments, callback=relay, **keywords))

    monkeypatch.setattr(suite, "linprog", linprog)
    return calls


@pytest.mark.parametrize("name", sorted(TESTS.keys() - NOT_APPLICABLE.keys()))
def test_case_of_scipy(name, calls):
    # Finite differences take hundreds of solves, so they go straight to the engine.
    TESTS[name](Settings("engine" if name == "test_marginals" else "highs"))
    assert calls


@pytest.mark.parametrize(
    "name", [n for n in dir(milp_suite) if n.startswith("test_") and n not in NOT_APPLICABLE]
)
def test_milp_case_of_scipy(name, monkeypatch):
    """Bad input must raise the same kind of error as in SciPy, but in our own words."""
    raises = pytest.raises
    monkeypatch.setattr(pytest, "raises", lambda kind, match: raises(kind))
    for module in (milp_suite, optimize):
        monkeypatch.setattr(module, "milp", lambda *given, **more: as_floats(milp(*given, **more)))
    getattr(milp_suite, name)()


def test_scipy_on_methods_and_options(calls):
    suite.test_choose_solver()
    suite.test_unknown_solvers_and_options()
    assert len(calls) == 4


def test_the_case_with_rounded_thirds_is_solved_once_they_are_exact(calls):
    hinges = pytest.warns(exactlp.InputWarning, match="hinges on rounding")
    with hinges, pytest.raises(AssertionError, match="infeasible"):
        TESTS["test_bug_8174_2"](Settings())
    c, A_ub, b_ub, A_eq, b_eq, _ = calls[0]
    meant = [[Fraction(a).limit_denominator(100) for a in row] for row in A_eq]
    assert exactlp.linprog(c, A_ub, b_ub, meant, b_eq).fun == Fraction(130, 3)
