"""Branch and cut gives the true answer, whatever floating point proposes."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

import exactlp
from exactlp import Problem
from exactlp.certificate.checking import check_proof
from exactlp.certificate.proofs import BoundsProof
from exactlp.engine.highs import Highs
from exactlp.integer import exact_search, float_search, points
from exactlp.integer.formulation import Formulation
from exactlp.integer.probing import probe
from exactlp.integer.steps import Close
from exactlp.model.control import Control
from tests.integer.models import (
    enumerated,
    knapsacks,
    lot_sizing,
    random_program,
    tour,
    with_objective_column,
)
from tests.support import CORPUS, ROOT, expected, needs_corpus

REPORTS = ROOT / "tests" / "data" / "integer"
PUBLIC = CORPUS.parent / "mip"


def answer(result):
    return result.status, getattr(result, "objective", None)


@pytest.fixture
def no_second_try(monkeypatch):
    """A rejected step would only cost time, so it has to be made to show."""
    monkeypatch.setattr(exact_search, "search", lambda *_: pytest.fail("a proof was rejected"))


@pytest.fixture
def no_point_from_highs(monkeypatch):
    monkeypatch.setattr(points, "proposed", lambda *_: None)


@pytest.mark.parametrize("scale", [1, 10**6, 10**12, Fraction(1, 10**9)], ids=str)
def test_small_programs_agree_with_enumeration(scale, no_second_try, no_point_from_highs):
    statuses = set()
    for seed in range(60):
        problem = random_program(seed, scale)
        result = exactlp.solve(problem)
        assert answer(result) == enumerated(problem), seed
        statuses.add(result.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize(
    "scale", [10**30, 10**400, Fraction(1, 10**400)], ids=["30", "400", "-400"]
)
def test_numbers_beyond_doubles(scale):
    for seed in range(20):
        problem = random_program(seed, scale)
        assert answer(exactlp.solve(problem)) == enumerated(problem), seed


def test_integers_that_no_double_holds():
    rows = {"half": ({"x": 2}, "<=", 2 * 10**17 + 3)}
    problem = Problem.build(maximize={"x": 1}, rows=rows, integers=["x"])
    assert exactlp.solve(problem).objective == 10**17 + 1


@pytest.mark.parametrize("method", ["duals", "values", "ray"])
def test_nonsense_from_highs_costs_only_time(method, monkeypatch):
    real, random = getattr(Highs, method), np.random.default_rng(0)

    def nonsense(highs):
        found = real(highs)
        return None if found is None else found + random.integers(-2, 3, len(found)) / 2

    monkeypatch.setattr(Highs, method, nonsense)
    for seed in range(25):
        problem = random_program(seed)
        assert answer(exactlp.solve(problem)) == enumerated(problem), seed


@pytest.mark.parametrize("row", expected(REPORTS), ids=lambda row: row["file"])
def test_models_that_float_solvers_got_wrong(row, no_second_try):
    objective = None if row["objective"] == "-" else Fraction(row["objective"])
    assert answer(exactlp.solve(exactlp.read(REPORTS / row["file"]))) == (row["status"], objective)


def test_an_exact_solve_that_does_not_raise_its_nodes_bound(no_second_try):
    assert exactlp.solve(exactlp.read(REPORTS / "planted.lp")).objective == Fraction(-9555, 16)


@pytest.mark.parametrize(
    "problem", [knapsacks(0, 13), lot_sizing(0, 12)], ids=["knapsacks", "lots"]
)
def test_a_start_and_a_gap_change_only_the_work(problem, no_second_try, monkeypatch):
    best = exactlp.solve(problem)
    assert {step[0] for step in best.certificate.to_dict()["proof"]} >= {"lemma", "split", "close"}
    assert exactlp.solve(problem).certificate.to_json() == best.certificate.to_json()
    assert pickle.loads(pickle.dumps(best)) == best
    near = exactlp.solve(problem, gap="0.2")
    assert near.status == "within_gap"
    assert near.lower <= best.objective <= near.upper <= near.lower + near.upper / 5
    monkeypatch.setattr(points, "proposed", lambda *_: None)
    for start in (None, best, near, dict.fromkeys(problem.column_names, 1), {}):
        assert exactlp.solve(problem, start=start).objective == best.objective


@pytest.mark.parametrize("factor", [1, -1, Fraction(2, 3)], ids=str)
def test_an_objective_that_an_equality_defines(factor, no_second_try, no_point_from_highs):
    for seed in range(25):
        problem = random_program(seed)
        assert answer(exactlp.solve(with_objective_column(problem, factor))) == enumerated(problem)
    near = exactlp.solve(with_objective_column(knapsacks(0, 13), factor), gap="0.2")
    assert near.lower < near.upper == int(near.upper)


def test_probing_finds_the_range_that_big_m_rows_hide():
    big = 10**6
    rows = {
        "if_off": ({"x": 1, "on": -big}, "<=", 3),
        "if_on": ({"x": 1, "on": big}, "<=", big + 5),
        "never": ({"x": 1, "other": -big}, ">=", 10 - big),
    }
    problem = Problem.build(maximize={"x": 1, "other": 9}, rows=rows, binaries=["on", "other"])
    formulation = Formulation(problem)
    probe(formulation, Control())
    assert formulation.upper == [5, 0, 1]
    steps = formulation.proof([Close({}, 1)], -5)
    assert check_proof(problem, BoundsProof(None, mpq(5), None, None, steps)) is None


def test_columns_that_cannot_be_bounded_need_few_exact_solves(no_second_try, monkeypatch):
    solves, real = [], float_search.solved_node
    monkeypatch.setattr(float_search, "solved_node", lambda *a: solves.append(a) or real(*a))
    problem = tour(0, 7)
    result = exactlp.solve(problem)
    assert 4 * len(solves) < result.nodes
    bounded = problem.changed(bounds={f"u{k}": (0, 7) for k in range(1, 7)})
    assert result.objective == exactlp.solve(bounded).objective


def test_a_limit_leaves_checked_bounds():
    problem, reports = knapsacks(0, 22, 4), []

    def stop_in_the_tree(activity):
        reports.append(activity)
        if "node 97" in activity:
            raise control.reached("enough")

    control = Control(progress=stop_in_the_tree)
    with pytest.raises(exactlp.LimitReached) as limit:
        exactlp.solve(problem, control=control)
    stopped = limit.value
    assert stopped.lower < stopped.upper < exactlp.solve(problem.relaxed()).objective
    assert exactlp.check(stopped.certificate.to_dict(), problem).upper == stopped.upper
    assert reports[-1].startswith("optimum from") and "gap" in reports[-1]


def test_each_better_point_is_proven_as_it_is_found(no_point_from_highs):
    seen = []
    control = Control(progress=lambda _: seen.append(control.proven and control.proven.lower))
    best = exactlp.solve(knapsacks(0, 13), control=control).objective
    found = [lower for lower in seen if lower is not None]
    assert seen[0] is None and found == sorted(found) and found[0] < control.proven.lower == best


def test_a_search_that_may_not_end_says_so(no_point_from_highs):
    # No integer point has x - y = 1/2 modulo 1, but no split on a column can show that.
    rows = {"a": ({"x": 1, "y": -1, "s": 1}, "=", "1/2"), "b": ({"s": 1, "z": -1}, "=", 0)}
    free = dict.fromkeys("xyzs", (None, None))
    problem = Problem.build(rows=rows, bounds=free, integers=["x", "y", "z"])

    def stop_late(activity):
        if "node 1,009" in activity:
            raise control.reached("enough")

    control = Control(progress=stop_late)
    with (
        pytest.warns(exactlp.InputWarning, match="may not end"),
        pytest.raises(exactlp.LimitReached),
    ):
        exactlp.solve(problem, control=control)


def test_parity_is_seen_even_with_no_bounds():
    rows, free = {"odd": ({"x": 2, "y": -2}, "=", 1)}, dict.fromkeys("xy", (None, None))
    problem = Problem.build(maximize={"x": 1}, rows=rows, bounds=free, integers=["x", "y"])
    assert exactlp.solve(problem, time_limit=60).status == "infeasible"


def test_an_integer_answer_has_no_duals_and_no_tableau():
    problem = knapsacks(0, 5)
    assert not hasattr(exactlp.solve(problem), "dual")
    with pytest.raises(exactlp.InputError, match="column 'x0' is integer"):
        exactlp.solve(problem, "chretienne")


def test_integer_columns_by_name_and_by_array():
    problem = Problem.build(minimize=dict.fromkeys("abc", 1), integers=["a"], binaries=["c"])
    assert (problem.integer_names, problem.column("c").upper) == (("a", "c"), 1)
    assert problem.changed(integers={"a": False, "b": True}).integer_names == ("b", "c")
    assert problem.restricted([], [2, 1]).integer_names == ("c",)
    assert problem.relaxed() != problem
    assert Problem.from_arrays([1, 1], integrality=np.array([0, 1])).integer_names == ("x1",)
    for make in (
        lambda: problem.changed(integers=["d"]),
        lambda: problem.changed(integers="ab"),
        lambda: Problem.from_arrays([1, 1], integrality=[1]),
        lambda: Problem.from_arrays([1, 1], integrality=2),
    ):
        with pytest.raises(exactlp.InputError):
            make()


@needs_corpus
@pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
@pytest.mark.parametrize("name", ["egout", "flugpl", "gt2", "misc05inf", "p0548", "vpm1", "gen"])
def test_public_models(name, no_second_try):
    (row,) = (row for row in expected(PUBLIC) if row["file"] == f"easy/{name}.mps.gz")
    status, objective = answer(exactlp.solve(exactlp.read(PUBLIC / row["file"])))
    assert status == row["status"]
    if status == "optimal":
        assert objective == Fraction(row["published" if row["exact"] == "-" else "exact"])
