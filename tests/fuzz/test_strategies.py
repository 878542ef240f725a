"""The strategies give what was asked for, with proofs that the checker accepts, and shrink well."""

import sys

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from sympy import Matrix

import exactlp
from exactlp import fuzz
from exactlp.fuzz.choices import Seeded
from exactlp.fuzz.planting import plant
from exactlp.fuzz.profile import CHARACTERS, COLUMN_KINDS, OUTCOMES, ROW_KINDS, Profile
from exactlp.fuzz.transforms import fits_doubles, multipliers, numbers_of, transform

few = settings(max_examples=25)


def drawn(count=40, outcome=None, rows=(0, 7), columns=(1, 7), **wishes):
    profile = Profile.of(outcome, rows=rows, columns=columns, **wishes)
    return [plant(Seeded(str(seed)), profile) for seed in range(count)]


def answer(result):
    return result.status, getattr(result, "objective", None)


def sides_met(result):
    problem, point = result.problem, list(result.proof.primal)
    values = point + [sum(a * point[j] for j, a in row.items()) for row in problem.row_terms]
    return sum(value in sides for value, *sides in zip(values, problem.lower, problem.upper))


@given(fuzz.planted())
def test_the_planted_answer_is_the_one_that_solving_finds(planted):
    assert exactlp.check(planted.certificate.to_dict()).claim == planted.status
    assert answer(exactlp.solve(planted.problem)) == answer(planted)
    assert fits_doubles(planted.problem)


@few
@given(st.data(), st.sampled_from(OUTCOMES), st.sets(st.sampled_from(CHARACTERS)))
def test_every_outcome_goes_with_every_character(data, outcome, characters):
    planted = data.draw(fuzz.planted(outcome, rows=(4, 5), columns=3, character=characters))
    assert planted.status == outcome
    assert planted.problem.row_count in (4, 5)
    assert planted.problem.column_count == 3


@pytest.mark.parametrize("row_kind", ROW_KINDS)
@pytest.mark.parametrize("column_kind", COLUMN_KINDS)
def test_only_the_kinds_asked_for_are_drawn(row_kind, column_kind):
    def kind(lower, upper):
        return lower is not None, upper is not None, lower is not None and lower == upper

    shapes = {"free": (False, False, False)}
    shapes |= dict.fromkeys(["nonnegative", "lower", "at-least"], (True, False, False))
    shapes |= dict.fromkeys(["upper", "at-most"], (False, True, False))
    shapes |= dict.fromkeys(["boxed", "ranged"], (True, True, False))
    shapes |= dict.fromkeys(["fixed", "equal"], (True, True, True))
    for planted in drawn(row_kinds=row_kind, column_kinds=column_kind):
        problem = planted.problem
        assert set(map(kind, problem.row_lower, problem.row_upper)) <= {shapes[row_kind]}
        assert set(map(kind, problem.column_lower, problem.column_upper)) == {shapes[column_kind]}
        assert column_kind != "nonnegative" or not any(problem.column_lower)


def test_primal_degenerate_points_rest_on_more_sides_than_there_are_columns():
    for planted in drawn(outcome=["optimal", "unbounded"], character="primal-degenerate"):
        assert sides_met(planted) > planted.problem.column_count


def test_dual_degenerate_optima_price_fewer_sides_than_there_are_columns():
    for planted in drawn(outcome="optimal", character="dual-degenerate"):
        prices = multipliers(planted.problem, planted.problem.costs, planted.proof.dual)
        assert sum(map(bool, prices)) < planted.problem.column_count


def test_rank_deficient_rows_are_dependent():
    for planted in drawn(20, rows=(2, 4), columns=6, character="rank-deficient"):
        rows = [[str(row.get(j, 0)) for j in range(6)] for row in planted.problem.row_terms]
        assert Matrix(rows).rank() < len(rows)


def test_badly_scaled_entries_lie_far_apart():
    for planted in drawn(rows=6, columns=6, density=1, character="badly-scaled"):
        sizes = [abs(a) for row in planted.problem.row_terms for a in row.values()]
        assert max(sizes) > 1000 * min(sizes)


def test_a_small_move_of_one_side_changes_a_nearly_infeasible_problem():
    for planted in drawn(character="nearly-infeasible", row_kinds="at-most"):
        problem, name = planted.problem, planted.problem.row_names[-1]
        _, terms, side = problem.row(name)
        side += 2**-7 if planted.status == "infeasible" else -(2**-7)
        moved = exactlp.solve(problem.changed(rows={name: (terms, "<=", side)}))
        assert (moved.status == "infeasible") != (planted.status == "infeasible")


def test_empty_rows_and_columns():
    for planted in drawn(density=1, character=["empty-rows", "empty-columns"]):
        assert {} in planted.problem.row_terms
        assert {} in planted.problem.column_terms


@settings(max_examples=5)
@given(fuzz.planted("optimal", rows=150, columns=200, density=0.05, character=()))
def test_large_problems_have_the_density_asked_for(planted):
    assert planted.problem.nonzero_count == 150 * 10


def test_kinds_of_number_sense_and_constant():
    whole = drawn(200, numbers="integer", sense="min", constant=False)
    assert all(n.denominator == 1 for planted in whole for n in numbers_of(planted.problem))
    assert {(planted.problem.sense, planted.problem.constant) for planted in whole} == {("min", 0)}
    assert not all(fits_doubles(planted.problem) for planted in drawn(numbers="rational"))


@pytest.mark.parametrize(
    ("wishes", "complaint"),
    [
        ({"outcome": "solved"}, "an outcome must be one of"),
        ({"outcome": []}, "an outcome is needed"),
        ({"character": "odd"}, "a character must be one of"),
        ({"rows": (3, 2)}, "rows must be a count"),
        ({"columns": 0}, "columns must be a count of 1 or more"),
        ({"density": 0}, "the density must be above 0"),
        ({"outcome": "infeasible", "rows": 0}, "needs room for 1 or more rows"),
        ({"outcome": "unbounded", "column_kinds": "boxed"}, "a kind of column that lacks a bound"),
        ({"character": "nearly-infeasible", "row_kinds": "free"}, "a kind of row that is not free"),
    ],
)
def test_wishes_that_cannot_be_met_are_refused(wishes, complaint):
    with pytest.raises(exactlp.InputError, match=complaint):
        fuzz.planted(**wishes)


@pytest.mark.parametrize("change", ["permuted", "scaled", "with_redundant_row", "transformed"])
@few
@given(data=st.data(), planted=fuzz.planted(rows=(0, 4), columns=(1, 4)))
def test_changes_keep_the_answer(change, data, planted):
    changed = data.draw(getattr(fuzz, change)(planted))
    assert answer(exactlp.solve(changed.problem)) == answer(planted)
    assert fits_doubles(changed.problem)
    if change == "with_redundant_row":
        assert changed.problem.row_count == planted.problem.row_count + 1


def test_changes_change_the_problem_and_keep_it_in_doubles():
    pairs = [(old, transform(Seeded(str(k)), old)) for k, old in enumerate(drawn(300))]
    assert all(fits_doubles(new.problem) for _, new in pairs)
    assert sum(old.problem != new.problem for old, new in pairs) > 200


@few
@given(st.data(), fuzz.planted())
def test_the_dual_has_the_answer_that_duality_promises(data, planted):
    dual = data.draw(fuzz.dualised(planted))
    swapped = {"optimal": "optimal", "infeasible": "unbounded", "unbounded": "infeasible"}
    assert answer(dual) == (swapped[planted.status], answer(planted)[1])
    assert dual.problem.row_count == planted.problem.column_count


@few
@given(st.data())
def test_a_solved_model_can_be_changed_too(data):
    crossed = exactlp.Problem.build(minimize={"x": 1, "y": 1}, bounds={"y": (2, 1)})
    assert data.draw(fuzz.transformed(exactlp.solve(crossed))).crossed == {"column": "y"}


@pytest.mark.parametrize(
    ("wanted", "size"),
    [
        (lambda planted: planted.status == "infeasible", (1, 1)),
        (lambda planted: any(side and side < 0 for side in planted.problem.column_lower), (0, 1)),
        (lambda planted: any(len(row) > 1 for row in planted.problem.row_terms), (1, 2)),
    ],
)
def test_hypothesis_shrinks_to_the_least_size(wanted, size):
    problem = find(fuzz.planted(), wanted).problem
    assert (problem.row_count, problem.column_count) == size
    assert max(map(abs, numbers_of(problem))) <= 2


def test_a_failing_test_shows_the_model():
    @settings(phases=[Phase.generate, Phase.shrink])
    @given(fuzz.planted("unbounded", rows=0, columns=1))
    def fails(planted):
        fuzz.assert_correct(planted, "optimal")

    with pytest.raises(AssertionError, match="the model is unbounded") as failure:
        fails()
    assert any("Minimize\n obj: - x0" in note for note in failure.value.__notes__)


def test_without_hypothesis_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    monkeypatch.delitem(sys.modules, "exactlp.fuzz.strategies")
    with pytest.raises(ImportError, match=r"pip install 'exactlp\[fuzz\]'"):
        from exactlp.fuzz.strategies import planted  # noqa: F401
