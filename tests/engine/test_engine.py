"""The engine as a whole: right on every route, whatever HiGHS says."""

import subprocess
import sys
from fractions import Fraction
from random import Random

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from benchmarks import families
from exactlp import Basis, Problem
from exactlp.certificate.proofs import Proposal
from exactlp.engine import highs, precise
from exactlp.engine.vertex import Vertex
from exactlp.model.control import Control
from exactlp.result import certify
from tests.support import CASES, ROOT, expected, small_problems


def answer(result):
    return result.status, getattr(result, "objective", None)


def by_tableau(problem):
    return answer(exactlp.solve(problem, "chretienne"))


@pytest.mark.parametrize("method", ["auto", "chretienne", "engine"])
@pytest.mark.parametrize("case", expected(CASES), ids=lambda case: case["file"])
def test_cases(case, method):
    result = exactlp.solve(exactlp.read(CASES / case["file"], warn=len), method)
    objective = None if case["objective"] == "-" else Fraction(case["objective"])
    assert answer(result) == (case["status"], objective)


@settings(max_examples=200)
@given(small_problems())
def test_engine_and_tableau_agree(problem):
    assert answer(exactlp.solve(problem, "engine")) == by_tableau(problem)


@settings(max_examples=150)
@given(small_problems(), st.data())
def test_they_agree_when_rows_are_scaled_and_moved_beyond_doubles(problem, data):
    rows = {}
    for name in problem.row_names:
        lower, terms, upper = problem.row(name)
        factor = Fraction(10) ** data.draw(st.sampled_from([0, 0, -400, -30, 30, 400]))
        hair = Fraction(data.draw(st.integers(-1, 1)), 10**40)
        sides = [None if side is None else (side + hair) * factor for side in (lower, upper)]
        rows[name] = (sides[0], {j: a * factor for j, a in terms.items()}, sides[1])
    problem = problem.changed(rows=rows)
    assert answer(exactlp.solve(problem, "engine")) == by_tableau(problem)


@given(small_problems(), st.data())
def test_any_basis_is_a_start(problem, data):
    columns, rows = (
        tuple(data.draw(st.integers(0, 3)) for _ in range(count))
        for count in (problem.column_count, problem.row_count)
    )
    result = exactlp.solve(problem, "engine", start=Basis(columns, rows))
    assert answer(result) == by_tableau(problem)


@settings(max_examples=150)
@given(small_problems().filter(lambda problem: problem.nonzero_count))
def test_the_precise_simplex_alone_ends_at_a_proof(problem):
    shifts = [0] * len(problem.lower)
    ending = precise.run(problem, Basis.slack(problem), shifts, 512, Control())
    proof = ending.proof(Vertex(problem, ending.basis, Control()))
    assert answer(certify(problem, Proposal(proof), "engine")) == by_tableau(problem)


@pytest.mark.parametrize("name", families.FAMILIES)
def test_families_beyond_doubles(name):
    problem = families.FAMILIES[name][0](10 if name == "klee-minty" else 24)
    assert answer(exactlp.solve(problem, "engine")) == by_tableau(problem)


def test_precision_rises_until_it_is_enough():
    result = exactlp.solve(families.hilbert_box(60))
    assert result.objective > 10**40
    assert result.proposal.pivots == 0


@pytest.mark.parametrize("problem", [families.klee_minty(160), families.growth(110)])
def test_optima_beyond_the_largest_double(problem):
    assert exactlp.solve(problem).objective > 10**309


def test_a_hair_is_refined_in_floating_point():
    result = exactlp.solve(families.hair(60, Fraction(1, 10**40)), "engine")
    assert result.status == "optimal"
    assert result.proposal.refinements > 0
    assert result.proposal.pivots == 0


@settings(max_examples=150)
@given(small_problems(), st.integers(0, 99))
def test_nonsense_from_highs_costs_only_time(problem, seed):
    random = Random(seed)

    def nonsense(model, *_):
        status = random.choice(["optimal", "infeasible", "unbounded", "unknown"])
        statuses = [random.randrange(5) for _ in model.lower]
        length = model.row_count if status == "infeasible" else model.column_count
        ray = np.array([random.choice([0, 1, -2.5, np.nan]) for _ in range(length)], float)
        ray = ray if status in ("infeasible", "unbounded") else None
        return highs.Guess(status, random.choice([statuses, statuses, None]), ray, 1)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(highs, "guess", nonsense)
        assert answer(exactlp.solve(problem, "engine")) == by_tableau(problem)


@pytest.mark.parametrize("error", [RuntimeError, MemoryError, TypeError])
def test_a_failing_highs_leaves_the_exact_routes(monkeypatch, error):
    def fail(_):
        raise error("broken")

    monkeypatch.setattr(highspy._core._Highs, "run", fail)
    problem = families.transport(6, 9)
    assert answer(exactlp.solve(problem, "engine")) == by_tableau(problem)


def in_new_process(script):
    command = [sys.executable, "-c", f"import sys, exactlp\n{script}"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


def test_a_highs_that_cannot_be_imported_leaves_the_exact_routes():
    script = """sys.modules["highspy"] = None
from benchmarks import families
print(exactlp.solve(families.transport(6, 9), "engine").objective)"""
    assert Fraction(in_new_process(script)) == by_tableau(families.transport(6, 9))[1]


def test_a_small_problem_needs_no_numpy():
    script = """print(exactlp.solve(exactlp.read("examples/models/optimal.lp")).method)
print("numpy" in sys.modules)"""
    assert in_new_process(script).split() == ["chretienne", "False"]


def test_auto_leaves_the_tableau_when_its_budget_is_spent():
    result = exactlp.solve(families.klee_minty(16))
    assert (result.method, result.objective) == ("engine", 100**15)


@pytest.mark.parametrize(("digits", "method"), [(1, "chretienne"), (17, "engine")])
def test_auto_keeps_the_tableau_for_short_numbers(digits, method):
    random = Random(0)
    matrix = [[f"0.{random.randrange(1, 10**digits)}" for _ in range(12)] for _ in range(12)]
    problem = exactlp.Problem.from_arrays([-1] * 12, matrix, row_upper=[1] * 12)
    assert exactlp.solve(problem).method == method


def test_the_same_problem_gives_the_same_bytes():
    first, second = (exactlp.solve(families.transport(30, 40)) for _ in range(2))
    assert first.certificate.to_json() == second.certificate.to_json()


@pytest.mark.parametrize("problem", [families.hilbert_planted(150), families.transport(60, 800)])
def test_the_time_limit_ends_a_solve(problem):
    with pytest.raises(exactlp.LimitReached, match="time limit"):
        exactlp.solve(problem, time_limit=0.02)


class TestWarmStarts:
    problem = families.transport(20, 30)

    def test_an_optimal_basis_takes_no_pivot(self):
        first = exactlp.solve(self.problem)
        assert first.pivots > 0
        assert exactlp.solve(self.problem, start=first.basis).pivots == 0

    @pytest.mark.parametrize(
        "change",
        [
            {"costs": {"s0_0": -5}},
            {"bounds": {"s1_1": (7, 7)}},
            {"rows": {"cut": ({"s2_2": 1, "s3_3": 1}, ">=", 9)}},
            {"rows": {"need4": None}},
            {"rows": {"link": ({"s2_2": 1, "new": -1}, "=", 3)}},
        ],
    )
    def test_a_change_takes_fewer_pivots_than_a_cold_solve(self, change):
        changed = self.problem.changed(**change)
        cold = exactlp.solve(changed)
        warm = exactlp.solve(changed, start=exactlp.solve(self.problem))
        assert answer(warm) == answer(cold)
        assert warm.pivots < cold.pivots

    def test_a_basis_of_another_size_is_bad_input(self):
        with pytest.raises(exactlp.InputError, match="the basis has 0 rows"):
            exactlp.solve(self.problem, start=Basis.slack(Problem()))


@pytest.mark.parametrize("field", ["status", "objective", "proposal"])
def test_a_checked_result_cannot_be_altered(field):
    result = exactlp.solve(families.transport(2, 2))
    with pytest.raises(AttributeError):
        setattr(result, field, None)
