"""Each made-up exercise has the feature that was asked for."""

import json

import pytest

import exactlp
from exactlp.teach import Options, exercises, trace
from exactlp.teach.exercise_sheets import EXERCISE_METHODS, FEATURES
from tests.support import run
from tests.teach.support import answer, flat


def has_one_optimum(problem, best):
    """Whether each column has one value only on the optimal face, by the engine."""
    costs = {x: problem.column(x).cost for x in problem.column_names}
    rows = {name: tuple(problem.row(name)) for name in problem.row_names}
    rows["face"] = (costs, "=", best)
    for column in costs:
        low, high = (
            exactlp.solve(exactlp.Problem.build(**{sense: {column: 1}}, rows=rows), "self-dual")
            for sense in ("minimize", "maximize")
        )
        if answer(low) != answer(high):
            return False
    return True


@pytest.mark.parametrize("method", EXERCISE_METHODS)
def test_each_feature_is_there(method):
    sheet = exercises(12, FEATURES, seed=5, method=method)
    assert sorted(item.feature for item in sheet) == sorted(FEATURES * 2)
    assert len({item.problem for item in sheet}) == 12
    runs_as = method.replace("simplex", "two-phase") if method == "simplex" else method
    answers = flat(sheet.answer_key()).split(r"\subsection*{Exercise")[1:13]
    for (problem, feature, traced), told in zip(sheet, answers, strict=True):
        numbers = [*problem.costs, *[a for terms in problem.row_terms for a in terms.values()]]
        numbers += filter(None, problem.row_lower + problem.row_upper)
        assert all(a.denominator == 1 and abs(a) <= 12 for a in numbers)
        status, best = answer(exactlp.solve(problem, "self-dual"))
        assert answer(traced.result) == (status, best)
        assert status == (feature if feature in ("infeasible", "unbounded") else "optimal")
        stuck = trace(problem, runs_as, Options(anti_cycling=False))
        assert (stuck.status == "cycle") == (feature == "cycle")
        if feature in ("plain", "tie"):
            assert any(step.ties for step in traced.steps) == (feature == "tie")
        if status == "optimal":
            is_unique = has_one_optimum(problem, best)
            assert ("the only optimal point" in told.partition(r"\section")[0]) == is_unique
            assert {"plain": True, "many-optima": False}.get(feature, is_unique) == is_unique


def test_the_seed_decides_and_the_sheet_gives_nothing_away(tmp_path):
    words = ["--feature", "tie", "--feature", "unbounded", "--count", 3, "--seed", 9, "--rows", 2]
    done = run("exercises", *words, "--layout", "full", "-o", tmp_path / "week.tex", "--json")
    sheet = exercises(3, ["tie", "unbounded"], seed=9, rows=2, layout="full")
    assert (tmp_path / "week.tex").read_text() == sheet.latex()
    assert (tmp_path / "week-key.tex").read_text() == sheet.answer_key()
    records = list(map(json.loads, done.stdout.splitlines()))
    assert [record["status"] for record in records] == [item.trace.status for item in sheet]
    assert exercises(3, ["tie", "unbounded"], seed=8, rows=2)[0].problem != sheet[0].problem
    problems = sheet.latex().partition("Exercise 1")[2]
    assert not any(word in problems for word in ("unbounded", "optim", "tie", "Step"))


def test_each_worked_answer_names_its_own_slacks():
    key = flat(exercises(2, ["plain", "cycle"], slacks="x").answer_key())
    assert "The slacks are $x_{3}$ for" in key
    assert "The slacks are $x_{7}$ for" in key


@pytest.mark.parametrize(
    "arguments",
    [
        {"count": 0},
        {"features": []},
        {"features": "easy"},
        {"features": 3},
        {"seed": "1"},
        {"rows": 7},
        {"method": "self-dual"},
        {"layout": "wide"},
        {"slacks": "$"},
    ],
    ids=str,
)
def test_a_bad_request_is_an_input_error(arguments):
    with pytest.raises(exactlp.InputError):
        exercises(**arguments)


def test_the_key_does_not_overwrite_the_sheet(tmp_path):
    done = run("exercises", "-o", "a.tex", "--key", "a.tex", cwd=tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
