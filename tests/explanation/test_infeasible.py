"""Subsets are infeasible and irreducible, and least changes are least."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import Problem, explain, solve
from exactlp.certificate.proofs import FarkasProof, Proposal
from exactlp.engine.algebra.rank import primes, proven_rank
from exactlp.engine.auxiliary import elastic
from exactlp.model.control import Control
from exactlp.model.vector import Vector
from exactlp.result import certify
from tests.explanation.models import is_feasible, meets, optimum, results, with_side
from tests.support import CORPUS, expected, needs_corpus

INFEASIBLE = [row["file"] for row in expected(CORPUS) if row["status"] == "infeasible"]


def only(problem, rows, bounds):
    """These rows and bounds of a problem, with all else free."""
    kept = {name: problem.row(name) for name in rows}
    sides = {name: [None, None] for row in kept.values() for name in row.terms}
    for name, side in bounds:
        sides.setdefault(name, [None, None])[side == "upper"] = getattr(problem.column(name), side)
    return Problem.build(minimize=dict.fromkeys(sides, 0), rows=kept, bounds=sides)


def assert_irreducible(problem, subset):
    rows, bounds = subset.rows, subset.bounds
    assert (
        exactlp.check(subset.result.certificate, only(problem, rows, bounds)).claim == "infeasible"
    )
    for member in (*rows, *bounds):
        rest = ([other for other in members if other != member] for members in (rows, bounds))
        assert is_feasible(only(problem, *rest)), member


def with_farkas(problem, weights):
    return certify(problem, Proposal(FarkasProof(Vector.of(weights))), "given")


@given(results("infeasible"), st.booleans())
def test_dropping_any_member_makes_it_feasible(result, shorter):
    assert_irreducible(result.problem, explain(result, shorter=shorter).iis)


@given(results("infeasible"))
def test_a_proof_that_blends_several_conflicts_is_reduced(result):
    blend = solve(elastic(result.problem)).proof.dual
    weights = [a + b for a, b in zip(blend, result.proof.farkas)]
    assert_irreducible(result.problem, explain(with_farkas(result.problem, weights)).iis)


def test_a_bound_that_the_proof_uses_needlessly_is_left_out():
    rows = {
        "low": ({"x": 1, "y": -1}, ">=", 2),
        "high": ({"x": 1}, "<=", 1),
        "y": ({"y": 1}, ">=", 0),
    }
    problem = Problem.build(rows=rows)
    subset = explain(with_farkas(problem, [2, -2, 1])).iis
    assert len(subset.rows) + len(subset.bounds) == 3
    assert_irreducible(problem, subset)


@pytest.mark.parametrize(
    ("rows", "bounds", "members"),
    [
        ({"r": ({"x": 1}, "<=", 5)}, {"x": (2, 1)}, ((), (("x", "lower"), ("x", "upper")))),
        ({"r": (2, {"x": 1}, 1)}, {}, (("r",), ())),
        ({"r": ({}, ">=", 1), "s": ({"x": 1}, "<=", 1)}, {}, (("r",), ())),
        ({"r": ({"x": 1}, "=", 2)}, {"x": (1, 1)}, (("r",), (("x", "upper"),))),
        ({"r": (-3, {"x": 1}, -2)}, {"x": (1, 4)}, (("r",), (("x", "lower"),))),
    ],
    ids=["crossed column", "crossed row", "empty row", "fixed column", "ranged row"],
)
@pytest.mark.parametrize("name", ["subset.lp", "subset.mps"])
def test_odd_members_and_their_files(rows, bounds, members, name, tmp_path):
    problem = Problem.build(maximize={"x": 1}, rows=rows, bounds=bounds, constant=7)
    subset = explain(problem, shorter=True).iis
    assert (subset.rows, subset.bounds) == members
    assert_irreducible(problem, subset)
    exactlp.write(subset.problem, tmp_path / name)
    assert exactlp.read(tmp_path / name) == subset.problem


def test_a_crossed_row_outranks_a_proof_that_uses_it():
    problem = Problem.build(rows={"r": (2, {"x": 1}, -1)})
    subset = explain(with_farkas(problem, [-1])).iis
    assert (subset.rows, subset.bounds) == (("r",), ())


def test_shorter_finds_the_plainer_conflict():
    chain = {f"c{k}": ({f"x{k}": 1, f"x{k + 1}": -1}, ">=", 1) for k in range(5)}
    problem = Problem.build(rows=chain | {"top": ({"x0": 1}, "<=", 4), "odd": ({"z": 1}, "<=", -1)})
    long = with_farkas(problem, [1, 1, 1, 1, 1, -1, 0])
    assert len(explain(long).iis.rows) == 6
    assert explain(long, shorter=True).iis.rows == ("odd",)


def test_a_coefficient_that_is_a_multiple_of_the_prime():
    prime = next(primes())
    rows = {"a": ({"x": prime}, ">=", 1), "b": ({"x": prime}, "<=", 0)}
    assert explain(Problem.build(rows=rows, bounds={"x": (None, None)})).iis.rows == ("a", "b")


@given(
    st.lists(st.lists(st.sampled_from([0, 0, 1, -1, 2, "1/2"]), min_size=5, max_size=5), max_size=6)
)
def test_rank_agrees_with_sympy(matrix):
    rows = [{j: mpq(a) for j, a in enumerate(row) if a} for row in matrix]
    assert proven_rank(rows, next(primes()), Control()) == sympy.Matrix(matrix).rank()


def test_rank_of_a_dense_matrix():
    draw = random.Random(1).randrange
    basis = [[draw(1, 99) for _ in range(90)] for _ in range(60)]
    sums = [[a - 2 * b for a, b in zip(one, other)] for one, other in pairwise(basis)]
    rows = [{j: mpq(a) for j, a in enumerate(row) if a} for row in basis + sums]
    assert proven_rank(rows, next(primes()), Control()) == 60


@needs_corpus
@pytest.mark.parametrize("file", INFEASIBLE)
def test_public_model(file):
    problem = exactlp.read(CORPUS / file, warn=lambda _: None)
    subset = explain(problem).iis
    exactlp.check(subset.result.certificate, only(problem, subset.rows, subset.bounds))
    if len(subset.rows) + len(subset.bounds) <= 60:
        assert_irreducible(problem, subset)


def total_by_definition(problem):
    """The least change, from a model with one row and one new column for each side."""
    rows = {}
    for name in problem.row_names:
        lower, terms, upper = problem.row(name)
        rows[f"lower {name}"] = (lower, terms | {f"lower {name}": 1}, None)
        rows[f"upper {name}"] = (None, terms | {f"upper {name}": -1}, upper)
    costs = dict.fromkeys(problem.column_names, 0) | dict.fromkeys(rows, 1)
    bounds = {name: problem.column(name)[1:] for name in problem.column_names}
    return optimum(Problem.build(minimize=costs, rows=rows, bounds=bounds))


@settings(max_examples=60)
@given(results("infeasible"), st.booleans())
def test_least_change_is_enough_and_least(result, crossing):
    problem = result.problem
    if crossing:
        problem = problem.changed(rows={"odd": (2, dict.fromkeys(problem.column_names, 1), -1)})
    found = explain(problem, least_change=True).least_change
    assert found.total == total_by_definition(problem) > 0
    assert found.total == sum(abs(change.new - change.old) for change in found.changes)
    changed = problem
    for row, side, _, new in found.changes:
        changed = with_side(changed, row, side, new)
    assert changed == found.problem
    assert meets(changed, found.point)

    gap, sums = 0, dict.fromkeys(problem.column_names, Fraction(0))
    for (name, side), weight in found.weights.items():
        assert 0 < weight <= 1
        signed = weight if side == "lower" else -weight
        gap += signed * getattr(problem.row(name), side)
        for column, a in problem.row(name).terms.items():
            sums[column] += signed * a
    for name, a in sums.items():
        gap -= a and a * getattr(problem.column(name), "upper" if a > 0 else "lower")
    assert gap == found.total


def test_no_change_of_rows_mends_crossed_bounds():
    found = explain(Problem.build(minimize={"x": 1}, bounds={"x": (2, 1)}), least_change=True)
    assert found.to_dict()["least_change"] == {"total": None, "crossed": {"column": "x"}}
    assert "No change of right-hand sides helps" in str(found)
