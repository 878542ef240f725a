"""Pivoting by hand."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.tableau.options import METHODS, RULES
from exactlp.teach import Board, Options, gallery, trace
from tests.support import small_problems
from tests.teach.support import flat

methods = st.sampled_from(METHODS)
any_options = st.builds(
    Options,
    rule=st.sampled_from(RULES),
    lexicographic=st.booleans(),
    dual=st.sampled_from(["never", "always"]),
)


def finish(board):
    while board.result is None:
        board.step()
    return board.result.status, getattr(board.result, "objective", None)


@pytest.mark.parametrize("example", gallery(), ids=lambda example: example.name)
@pytest.mark.parametrize("dual", ["never", "always"])
def test_stepping_is_the_solvers_own_run(example, dual):
    for method in METHODS:
        board = Board(example, method, Options(dual=dual))
        finish(board)
        assert board.trace().text() == trace(example, method, Options(dual=dual)).text()


@settings(max_examples=100)
@given(small_problems(), methods, any_options, st.randoms(use_true_random=False))
def test_any_allowed_moves_lead_to_the_answer_and_can_be_undone(problem, method, options, random):
    board, seen = Board(problem, method, options), []
    while board.result is None and len(seen) < 6:
        seen.append(repr(board))
        hint, moves = board.hint(), board.candidates()
        assert (hint.entering, hint.leaving) in [move[:2] for move in moves]
        board.pivot(*random.choice(moves)[:2])
    for earlier in reversed(seen[3:]):
        assert repr(board.undo()) == earlier
    assert finish(board) == finish(Board(problem))
    assert board.candidates() == []
    assert f"Why it is {board.result.status}" in board.trace().html()


@settings(max_examples=60)
@given(small_problems(3, 3), methods, st.booleans())
def test_any_other_move_is_refused_with_a_reason_or_forced(problem, method, force):
    board = Board(problem, method)
    start, answer = repr(board), finish(Board(problem))
    allowed = [move[:2] for move in board.candidates()]
    names = [*problem.column_names, *[f"s({row})" for row in problem.row_names]]
    for move in [(a, b) for a in names for b in names if (a, b) not in allowed]:
        try:
            board.pivot(*move, force=force)
        except exactlp.InputError as error:
            assert any(
                words in str(error) for words in ("cannot", "take", "zero", "only", "no move")
            )
            assert repr(board) == start
        else:
            assert force
            assert "Forced by hand" in board.trace().text()
            assert finish(board) == answer
            board = Board(problem, method)


def test_candidates_hold_each_tie():
    assert Board("degenerate-vertex").candidates() == [
        ("x", "s(slant)", 2, 3),
        ("x", "s(wall)", 2, 3),
        ("y", "s(roof)", 1, Fraction(9, 2)),
    ]


@pytest.mark.parametrize(
    ("name", "move", "reason"),
    [
        ("s1", ["y"], "y cannot raise p: each unit of it lowers s(protein) by 1; take x"),
        ("beale", ["x2"], "x2 cannot lower z: each unit of it raises z by 150; take x1 or x3"),
        (
            "s1",
            ["x", "budget"],
            "ratio is 11, but the least is 3; that pivot would take s(balance)",
        ),
        ("s1", ["x", "protein"], "it is in C⁻, and only C⁺ may block"),
        ("s2", ["x", "near"], "its ratio is 2, but the largest is 5; take s(far)"),
        ("degenerate-vertex", ["y", "slant"], "y moves it away from its bound"),
        ("degenerate-vertex", ["y", "wall"], "s(wall) cannot leave: its entry under y is zero"),
        ("s1", ["budget"], "s(budget) cannot enter: it is basic already"),
        ("s1", ["q"], "there is no variable 'q'; the variables are x, y, s(protein)"),
    ],
)
def test_an_illegal_choice_is_explained(name, move, reason):
    with pytest.raises(exactlp.InputError) as refusal:
        Board(name).pivot(*move)
    assert reason in str(refusal.value)


def test_a_hint_gives_reasons_and_changes_nothing():
    board = Board("klee-minty")
    before, hint = repr(board), board.hint()
    assert (hint.entering, hint.leaving) == ("x1", "s(r1)")
    assert "Dantzig's rule takes the steepest slope: x₁, with 4" in flat(hint)
    assert repr(board) == before
    assert "[" not in before


def test_one_good_choice_crosses_the_cube():
    board = Board("klee-minty").pivot("x3")
    assert (board.objective, board.basis["x3"], board.result.status) == (125, 125, "optimal")
    assert "x₃ is chosen by hand" in flat(board.trace())
    with pytest.raises(exactlp.InputError, match="proven optimal"):
        board.step()
    assert (board.undo().result, board.objective) == (None, 0)
    with pytest.raises(exactlp.InputError, match="no move to undo"):
        board.undo()


def test_p_can_be_chosen():
    board = Board("s1").aim("fibre")
    assert [move.entering for move in board.candidates()] == ["y"]
    assert "p is s(fibre): raise p from −1 to 0. It is chosen by hand" in flat(board.step().trace())
    with pytest.raises(exactlp.InputError, match=r"not in C⁻, which holds s\(protein\)"):
        board.aim("fibre")


def test_stepping_round_a_cycle_stops():
    board = Board("beale", options=Options(anti_cycling=False))
    with pytest.raises(exactlp.LimitReached, match="after 6 degenerate pivots"):
        finish(board)
    assert board.trace().status == "cycle"
    assert finish(board.pivot("x1", "r2")) == ("optimal", Fraction(-1, 20))
