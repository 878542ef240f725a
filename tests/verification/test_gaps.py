"""Verdicts against proven bounds, on a model whose exact optimum is long, and at a limit."""

import pickle
from fractions import Fraction

import clarabel
import highspy
import numpy as np
import pytest
from scipy import sparse

from exactlp import Claim, InputError, LimitReached, Problem, check, solve, verify, write
from exactlp.verification import linear_claims
from tests.verification.samples import Stoppable, culprits

PERIODS, GAP = 600, Fraction(1, 10**9)
_RNG = np.random.default_rng(0)
_EYE = sparse.eye(PERIODS)
_STOCK = sparse.diags(_RNG.uniform(0.97, 0.999, PERIODS - 1), -1) - _EYE
MATRIX = sparse.hstack([sparse.diags(_RNG.uniform(0.9, 1, PERIODS)), _STOCK, _EYE]).tocsc()
DEMAND = _RNG.uniform(5, 15, PERIODS) * (1 + 0.4 * np.sin(np.arange(PERIODS) / 9))
COSTS = np.r_[_RNG.uniform(1, 3, PERIODS), _RNG.uniform(0.05, 0.2, PERIODS), [50.0] * PERIODS]
CAPACITY = 11.5
PROBLEM = Problem.from_arrays(
    COSTS, MATRIX, DEMAND, DEMAND, column_upper=[CAPACITY] * PERIODS + [None] * 2 * PERIODS
)
"""Make, store or buy in each period, with yields and spoilage."""


@pytest.fixture(scope="module")
def best():
    return solve(PROBLEM)


@pytest.fixture(scope="module")
def bounds():
    return solve(PROBLEM, gap=GAP)


def by_highs(folder, **options):
    write(PROBLEM, folder / "model.mps")
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    highs.readModel(str(folder / "model.mps"))
    highs.run()
    highs.writeSolution(str(folder / "model.sol"), 0)
    return folder / "model.sol"


def by_clarabel(_folder):
    n, eye = len(COSTS), sparse.eye(len(COSTS), format="csr")
    rows = sparse.csc_matrix(sparse.vstack([MATRIX, -eye, eye[:PERIODS]]))
    sides = np.r_[DEMAND, np.zeros(n), [CAPACITY] * PERIODS]
    cones = [clarabel.ZeroConeT(PERIODS), clarabel.NonnegativeConeT(n + PERIODS)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_rel = settings.tol_feas = 1e-10
    found = clarabel.DefaultSolver(sparse.csc_matrix((n, n)), COSTS, rows, sides, cones, settings)
    found = found.solve()
    return Claim(objective=found.obj_val, primal=found.x, dual=-np.array(found.z[:PERIODS]))


def without_crossover(folder):
    return by_highs(folder, solver="ipm", run_crossover="off", presolve="off")


def rounded(values):
    return {name: float(value) for name, value in values.items()}


@pytest.mark.parametrize("solver", [by_highs, without_crossover, by_clarabel])
def test_real_answers_get_bounds_that_hold_the_optimum(solver, best, tmp_path):
    verdict = verify(PROBLEM, solver(tmp_path), gap=GAP)
    assert not verdict.refuted, str(verdict)
    assert verdict.lower <= best.objective <= verdict.upper <= verdict.lower * (1 + GAP)
    assert check(verdict.certificate.to_dict(), PROBLEM).lower == verdict.lower


def test_a_basis_is_solved_exactly_only_to_find_fault_with_it(best, bounds, monkeypatch):
    other = solve(PROBLEM.changed(costs={"x7": 1000, "x8": 1000})).basis
    assert verify(PROBLEM, other, gap=GAP, known=bounds).refuted
    assert verify(PROBLEM, Claim(primal=rounded(best.primal), basis=other), gap=GAP).refuted
    monkeypatch.setattr(linear_claims, "claimed_vertex", None)
    for claim in (best.basis, Claim(primal=rounded(best.primal), basis=best.basis)):
        verdict = verify(PROBLEM, claim, gap=GAP, known=bounds)
        assert (verdict.verdict, verdict.status) == ("approximate", "within_gap")


def test_only_what_the_bounds_exclude_is_refuted(best, bounds):

    def verdict(claim):
        return verify(PROBLEM, claim, gap=GAP, known=bounds).verdict

    for error, expected in (("1e-7", "approximate"), ("1e-5", "refuted"), ("-1e-5", "refuted")):
        assert verdict(Claim(objective=best.objective * (1 + Fraction(error)))) == expected
    assert verdict(Claim("infeasible")) == verdict(Claim("unbounded")) == "refuted"
    assert verdict(Claim(dual=rounded(best.dual))) == "approximate"
    assert verdict(Claim(dual={name: y / 2 for name, y in best.dual.items()})) == "refuted"
    assert verify(PROBLEM, Claim(), known=bounds).status == "optimal"
    assert verdict(bounds) == "approximate"
    with pytest.raises(InputError, match="the gap must be"):
        verify(PROBLEM, best, gap=-1)


def test_a_broken_point_is_refuted_with_nothing_solved(best):
    point = rounded(best.primal) | {"x1300": 1}
    verdict = verify(PROBLEM, point, gap=GAP)
    assert (verdict.verdict, verdict.result, verdict.certificate) == ("refuted", None, None)
    assert "r100" in culprits(verdict)
    assert verdict.to_dict()["lower"] is None


def test_a_rough_point_with_duals_is_refuted_and_gets_its_bounds(best):
    point = rounded(best.primal) | {"x1300": best.primal["x1300"] + Fraction(1, 1000)}
    rough = verify(PROBLEM, Claim(primal=point, dual=rounded(best.dual)), gap=GAP)
    assert rough.refuted and rough.lower <= best.objective <= rough.upper
    assert verify(PROBLEM, Claim(primal=point, basis=best.basis), gap=GAP).result is None


def test_a_limit_keeps_the_violations(best):
    for change, expected in (({"x1300": 1}, "refuted"), ({}, None)):
        claim = rounded(best.primal) | change
        with pytest.raises(LimitReached) as caught:
            verify(PROBLEM, claim, control=(control := Stoppable()), early=control.stop)
        verdict = pickle.loads(pickle.dumps(caught.value)).verdict
        assert (verdict.verdict, verdict.status) == (expected, "limit")
        assert verdict.violations[0].kind == "row"
