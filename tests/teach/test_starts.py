"""Traces and boards from a given basis, and boards of the dual simplex and Big-M methods."""

import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.tableau.options import METHODS
from exactlp.teach import Board, Options, trace
from tests.support import run, small_problems
from tests.teach.support import answer, flat, textbook

CUT = {"plant4": ({"x1": 2, "x2": 3}, "<=", 20)}


def test_one_dual_pivot_mends_an_added_constraint():
    old = trace(textbook("wyndor")).result
    tighter = old.problem.changed(rows=CUT)
    for start in (old, ["x1", "x2", "plant1"], ["s(plant1)", "x2", "x1", "s(plant4)"]):
        board = Board(tighter, "dual-simplex", start=start)
        assert board.basis == {"x1": 2, "x2": 6, "s(plant1)": 2, "s(plant4)": -2}
        traced = trace(tighter, "dual-simplex", start=start)
        assert [(s.entering, s.leaving) for s in traced.steps] == [("s(plant3)", "s(plant4)")]
        assert "The given basis is not feasible, but its reduced costs are optimal" in flat(traced)
        assert board.step().result.objective == traced.result.objective == 33


def test_the_command_starts_from_names_or_from_a_file(tmp_path):
    exactlp.write(textbook("wyndor").changed(rows=CUT), tmp_path / "a.lp")
    (tmp_path / "a.bas").write_text("NAME\n XU x1 plant3\n XU x2 plant2\nENDATA\n")
    for start in (["--basic", "x1, x2,plant1"], ["--basis", "a.bas"]):
        done = run("trace", "a.lp", "--method", "dual-simplex", *start, "--json", cwd=tmp_path)
        record = json.loads(done.stdout)
        assert (record["objective"], record["pivots"]) == ("33", 1)


@settings(max_examples=80)
@given(
    small_problems(4, 4),
    st.sampled_from(METHODS),
    st.sampled_from(["never", "always"]),
    st.randoms(use_true_random=False),
)
def test_any_start_leads_to_the_answer_and_the_board_agrees(problem, method, dual, random):
    columns, rows = (
        tuple(random.choices(range(3), k=k)) for k in (problem.column_count, problem.row_count)
    )
    arguments, start = (problem, method, Options(dual=dual)), exactlp.Basis(columns, rows)
    traced, board = trace(*arguments, start=start), Board(*arguments, start=start)
    assert answer(traced.result) == answer(exactlp.solve(problem, "two-phase"))
    while board.result is None:
        board.step()
    assert board.trace().text() == traced.text()


@pytest.mark.parametrize(
    ("start", "words"),
    [
        (["x1", "x1", "x2"], "a basis has 3 different variables here"),
        (["x1", "x2", "plant1", "plant2"], "but the start names 4"),
        (["x1", "plant1", "plant3"], "their columns are linearly dependent"),
        (["x7"], "there is no variable 'x7'"),
        ("x1", "a start is a result, a Basis or a list"),
        (exactlp.Basis((0,), ()), "the basis has 0 rows and 1 columns"),
    ],
)
def test_a_start_that_is_no_basis_is_refused(start, words):
    with pytest.raises(exactlp.InputError, match=words):
        trace(textbook("wyndor"), start=start)


def test_a_dual_simplex_board_allows_any_violated_row_but_only_the_least_ratio():
    board = Board(textbook("wyndor").dual(), "dual-simplex", slacks="s")
    first, second, third = board.trace().problem.column_names
    assert [move[:2] for move in board.candidates()] == [(second, "s2"), (first, "s1")]
    with pytest.raises(exactlp.InputError, match="its dual ratio is 9, but the least is 6"):
        board.pivot(third, "s2")
    assert board.aim("s1").hint().entering == first
    with pytest.raises(exactlp.InputError, match="a dual pivot takes out a basic variable that"):
        board.step().pivot(third, first)


def test_a_big_m_board_ranks_by_m_first():
    board = Board(textbook("taha"), "big-m")
    assert "Dantzig's rule takes the steepest slope: x₁, with −4 + 7 M" in flat(board.hint())
    with pytest.raises(exactlp.InputError, match="each unit of it raises z by M"):
        board.pivot("g")
    with pytest.raises(exactlp.InputError, match="an artificial variable never returns"):
        board.pivot("x1").pivot("a(e)")
    assert board.step().step().result.objective == Fraction(17, 5)
