"""`exactlp.linprog` beside SciPy's, and verdicts on SciPy's results."""

import copy
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import optimize, sparse

import exactlp
from exactlp.integrations.scipy import milp, to_problem, verify
from tests.integrations.models import KNAPSACK

MODEL = {
    "c": [-1, -1, 1, -1],
    "A_ub": [[3, 1, 0, 0], [1, 4, 0, 0], [1, 0, 0, 0]],
    "b_ub": [1, 1, 9],
    "A_eq": [[1, 0, 1, 1]],
    "b_eq": [5],
    "bounds": [(0, None), (None, None), (0.5, None), (None, 2)],
}


def test_every_field_is_exact_and_agrees_with_scipy():
    ours, theirs = exactlp.linprog(**MODEL), optimize.linprog(**MODEL)
    assert isinstance(ours, optimize.OptimizeResult)
    assert (ours.status, ours.success, ours.fun) == (0, True, Fraction(3, 11))
    pairs = [(ours[name], theirs[name]) for name in ("x", "slack", "con")]
    for name in ("ineqlin", "eqlin", "lower", "upper"):
        pairs += [(ours[name][part], theirs[name][part]) for part in ("residual", "marginals")]
    for exact, rounded in pairs:
        assert all(isinstance(value, Fraction) or value == math.inf for value in exact)
        np.testing.assert_allclose(exact.astype(float), rounded, atol=1e-12)
    exactlp.check(ours.certificate.to_dict(), to_problem(**MODEL))


@pytest.mark.parametrize(
    "matrix",
    [
        [[0.1, 3]],
        [["1/10", "3"]],
        np.array([[0.1, 3]], dtype=np.float32),
        np.array([[Fraction(1, 10), 3]], dtype=object),
        np.array([["0.1", "3"]]),
        sympy.Matrix([[sympy.Rational(1, 10), 3]]),
        sparse.csr_array([[0.1, 3]]),
        sparse.lil_matrix([[0.1, 3]]),
        sparse.csr_matrix([[0.1, 3]]).todense(),
        sparse.coo_array(([0.3, 3, -0.2], ([0, 0, 0], [0, 1, 0]))),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_kinds_of_matrix(matrix):
    before = repr(matrix)
    assert exactlp.linprog([-1, 0], matrix, "1/3").fun == Fraction(-10, 3)
    assert repr(matrix) == before


@pytest.mark.parametrize(
    ("bounds", "least"),
    [
        (None, 0),
        ([], 0),
        ([[]], 0),
        ((1, 2), 2),
        ([(1, None)], 2),
        ([[1], [2]], 2),
        ([(1, np.inf), ("1/3", np.nan)], Fraction(4, 3)),
        (np.array([[-1, 5], [-2, np.inf]]), -3),
        ((10**400, None), 2 * 10**400),
        (optimize.Bounds(1, 2), 2),
        (optimize.Bounds([1, 3], np.inf), 4),
    ],
    ids=range(11),
)
def test_forms_of_bounds(bounds, least):
    assert exactlp.linprog([1, 1], bounds=bounds).fun == least


def test_floats_are_read_as_asked():
    assert exactlp.linprog([0.1], bounds=(1, 2)).fun == Fraction(1, 10)
    assert exactlp.linprog([0.1], bounds=(1, 2), floats="binary").fun == Fraction(0.1)
    assert exactlp.linprog([2**60 + 1, 0.5], bounds=[(1, 1), (0, 0)]).fun == 2**60 + 1


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"b_eq": [-9]}, 0),
        ({"b_ub": [1, 1, -1]}, 2),
        ({"bounds": (np.inf, np.inf)}, 2),
        ({"bounds": (None, None)}, 3),
    ],
)
def test_statuses_and_verdicts(change, status):
    model = MODEL | change
    before = copy.deepcopy(model)
    answer = exactlp.linprog(**model)
    assert (answer.status, answer.x is None) == (status, status != 0)
    exactlp.check(answer.certificate.to_dict())
    assert verify(optimize.linprog(**model), **model).verdict == "exact"
    assert verify(answer, **model).verdict == "exact"
    assert model == before


def test_time_limit():
    answer = exactlp.linprog(**MODEL, options={"time_limit": 0})
    assert (answer.status, answer.success, answer.x, answer.certificate) == (1, False, None, None)
    with pytest.raises(exactlp.InputError, match="nothing to verify"):
        verify(answer, **MODEL)


def test_guess_method_and_callback():
    seen = []
    first = exactlp.linprog(**MODEL, method="two-phase", callback=seen.append)
    assert (first.result.method, [call.fun for call in seen]) == ("two-phase", [first.fun])
    assert first.nit > 0 == exactlp.linprog(**MODEL, x0=first.x.astype(float)).nit
    assert exactlp.linprog(**MODEL, x0=[9, 9, 9, 9], integrality=0).fun == first.fun


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"c": None}, "at least one entry"),
        ({"c": [[1, 2], [3, 4]]}, "c must have one dimension"),
        ({"c": [1, 2, 3, np.nan]}, "c: 'nan' is not a number"),
        ({"A_eq": [[1, 0, None, 1]]}, "A_eq: 'None' is not"),
        ({"A_ub": [[1, 2, 3, 4], [1], [2]]}, "A_ub must have two dimensions"),
        ({"b_ub": None}, "b_ub has 0 entries, but A_ub has 3 rows"),
        ({"b_eq": [np.inf]}, "b_eq: 'inf' is not"),
        ({"bounds": [(0, 1)] * 3}, "one pair .* or 4 of them"),
        ({"bounds": [(0, 1), (0, 1, 2)]}, "bounds must be pairs"),
        ({"bounds": ("low", 1)}, "variable 'x0': 'low' is not"),
        ({"integrality": [0, 0, 2, 0]}, "x2 is semi-continuous"),
        ({"integrality": [0, 1]}, "integrality must be one number or 4"),
        ({"method": "guess"}, "the method must be one of"),
        ({"x0": [1]}, "x0 has 1 entries"),
        ({"floats": "hex"}, "floats must be one of"),
        ({"options": {"time_limit": -1}}, "time limit must be"),
    ],
)
def test_malformed_input(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        exactlp.linprog(**MODEL | change)


def test_wrong_results_are_refuted():
    answer = optimize.linprog(**MODEL)
    answer.ineqlin.marginals *= -1
    assert verify(answer, **MODEL).violations[0].part == "dual"
    hair = {"c": [1], "A_ub": [[1], [-1]], "b_ub": [1, -1 - 1e-9]}
    verdict = verify(optimize.linprog(**hair), **hair)
    assert (verdict.verdict, verdict.status) == ("refuted", "infeasible")


def test_a_result_takes_what_scripts_do_to_floats():
    answer = exactlp.linprog([-1, -1], [[3, 1], [1, 4]], [1, 1])
    x, fun = answer.x, answer.fun
    assert f"{fun:.2f} {-100 * fun:6.1f} {x[0]:.1e} {x.sum():.0%}" == "-0.45   45.5 2.7e-01 45%"
    assert (f"{fun}", f"{fun:>6}", repr(fun)) == ("-5/11", " -5/11", "Fraction(-5, 11)")
    assert f"{fun * 10**400:.3e}" == "-4.545e+399"
    assert np.round(x, 2).tolist() == [Fraction("0.27"), Fraction("0.18")]
    assert (np.round(fun, 1), round(fun), x.round().tolist()) == (Fraction(-1, 2), 0, [0, 0])
    assert np.linalg.norm(x) == pytest.approx(13**0.5 / 11)
    assert np.round(-answer.ineqlin.marginals * 11).tolist() == [3, 2]
    assert np.array([[3, 1], [1, 4]]) @ x @ [1, 1] == 2
    assert np.allclose([3 / 11, 2 / 11], x) and np.isfinite(x).all()
    assert np.sqrt(x) == pytest.approx(np.sqrt([3 / 11, 2 / 11]))
    assert type(x.astype(float)) is np.ndarray
    assert pickle.loads(pickle.dumps(answer)).x.tolist() == x.tolist()
    assert "fun: -5/11" in str(answer)


def test_integer_results_agree_with_scipy_and_are_verified():
    shared = {"c": [-5, -4, -1], "integrality": [1, 1, 0]}
    rows, most = [[6, 4, 3], [1, 2, 1]], [25, 6]
    for ours, theirs, model in [
        (milp, optimize.milp, {"constraints": (rows, -np.inf, most), "bounds": (0, [9, 9, 2])}),
        (exactlp.linprog, optimize.linprog, {"A_ub": rows, "b_ub": most, "bounds": (0, 9)}),
    ]:
        answer, other = ours(**shared, **model), theirs(**shared, **model)
        assert (answer.fun, answer.mip_dual_bound, answer.mip_gap) == (*[Fraction(-61, 3)] * 2, 0)
        assert answer.x.astype(float) == pytest.approx(other.x)
        assert answer.keys() >= other.keys()
        assert not verify(other, **shared, **model).refuted
        other.x = np.array([3.5, 1, 0])
        assert verify(other, **shared, **model).refuted


def test_the_bounds_of_milp_are_lower_then_upper():
    model = {"c": [1, -1], "bounds": ([1, 2], [3, 4]), "integrality": 1}
    assert milp(**model).x.tolist() == [1, 4]
    assert verify(optimize.milp(**model), **model).verdict == "exact"


def knapsack(scale=1):
    return {
        "c": [-Fraction(int(cost), scale) for cost in KNAPSACK.costs],
        "constraints": ([list(t.values()) for t in KNAPSACK.row_terms], None, KNAPSACK.row_upper),
        "bounds": (0, 1),
        "integrality": 1,
    }


@pytest.mark.parametrize("scale", [1, 10**6])
def test_the_gap_option_is_relative_at_any_scale(scale):
    answer = milp(**knapsack(scale), options={"mip_rel_gap": 0.02})
    assert (answer.status, answer.result.status) == (0, "within_gap")
    assert 0 < answer.mip_gap == (answer.mip_dual_bound - answer.fun) / answer.fun <= 0.02


def test_the_time_limit_leaves_the_best_point_and_bound(early_limit):
    answer = milp(**knapsack(), options={"time_limit": 600})
    assert (answer.status, answer.success, answer.result) == (1, False, None)
    assert (answer.mip_dual_bound, answer.fun) == (answer.bounds.lower, answer.bounds.upper)
    assert knapsack()["c"] @ answer.x == answer.fun
    exactlp.check(answer.certificate.to_dict(), to_problem(**knapsack()))


def test_no_other_library_is_imported():
    program = (
        "import sys, exactlp; exactlp.linprog([1]);"
        "print({'cvxpy', 'pulp', 'pyomo', 'sympy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
