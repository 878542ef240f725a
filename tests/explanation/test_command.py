"""`exactlp explain` as a process, and time limits."""

import json
import os
import pickle
import random

import pytest

import exactlp
from exactlp import Problem, explain, solve
from exactlp.explanation.explain import Unfinished
from tests.support import ROOT, run

MODELS = ROOT / "examples" / "models"


def record(*arguments, code=0):
    done = run("explain", *arguments, "--json")
    assert done.returncode == code, done.stderr
    return json.loads(done.stdout)


def saved(problem, folder):
    exactlp.write(problem, folder / "model.lp")
    return folder / "model.lp"


def test_subset_by_default_and_as_a_file(tmp_path):
    rows = {"need": ({"x": 1, "y": 1}, ">=", 5), "other": ({"x": 1, "z": 1}, "<=", 9)}
    model = saved(Problem.build(rows=rows, bounds={"x": (0, 1), "y": (2, 2)}), tmp_path)
    subset, repaired = tmp_path / "subset.mps", tmp_path / "repaired.lp"
    found = record(model, "--subset", subset, "--repaired", repaired)
    assert found["status"] == "infeasible"
    assert found["iis"] == {
        "rows": ["need"],
        "bounds": [{"column": "x", "side": "upper"}, {"column": "y", "side": "upper"}],
    }
    assert found["least_change"]["changes"] == [
        {"row": "need", "side": "lower", "old": "5", "new": "3"}
    ]
    bounds = {"x": (None, 1), "y": (None, 2)}
    assert exactlp.read(subset) == Problem.build(rows={"need": rows["need"]}, bounds=bounds)
    assert solve(exactlp.read(repaired)).status == "optimal"


def test_costly_parts_run_only_on_request():
    model = MODELS / "optimal.lp"
    assert not {"iis", "ranging", "unique", "rates"} & record(model).keys()
    found = record(model, "--ranging", "--unique", "--rates", "oven", "--rates", "orders")
    assert found["unique"] is True
    assert found["ranging"]["costs"]["rolls"] == {"low": None, "value": "20", "high": "2637/116"}
    assert found["rates"]["orders"] == {"left": "0", "dual": "0", "right": "0"}
    same = explain(exactlp.read(model), ranging=True, unique=True, rates=["oven", "orders"])
    assert same.to_dict().items() <= found.items()


def test_long_lists_are_cut_for_people_only(tmp_path):
    columns = [f"x{j}" for j in range(40)]
    model = saved(Problem.build(rows={"r": (dict.fromkeys(columns, 1), "<=", -1)}), tmp_path)
    text = run("explain", model, encoding="utf-8").stdout
    assert "(28 more; use --all)" in text and "x11 ≥ 0" in text and "x39" not in text
    assert "x39 ≥ 0" in run("explain", model, "--all", encoding="utf-8").stdout
    assert [bound["column"] for bound in record(model)["iis"]["bounds"]] == columns


def test_a_terminal_without_mathematical_signs():
    done = run("explain", MODELS / "infeasible.lp", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "4 oats + 8 milk >= 40" in done.stdout and "0 <= -80" in done.stdout


def test_advice_names_the_flags_that_are_not_in_use():
    problem = exactlp.read(MODELS / "optimal.lp")
    text = run("explain", MODELS / "optimal.lp", encoding="utf-8").stdout
    assert text == f"{explain(problem)}\n"
    assert "objective 702.413793103448 (exactly 20370/29)" in text and "  --ranging  " in text
    assert "--ranging" not in str(explain(problem, ranging=True))


def test_a_conflict_in_the_last_digits_gets_the_warning_that_verify_gives():
    rows = {"sum": ({"x": 3}, "=", 1), "third": ({"x": 1}, "=", "0.333333333")}
    problem = Problem.build(rows=rows)
    found = explain(problem)
    margin = exactlp.verify(problem, exactlp.Claim(status="infeasible")).margin
    assert "by a hair" in str(margin) and f"Warning: {margin}." in str(found)
    assert found.to_dict()["margin"] == margin.to_dict()
    assert "Warning" not in str(explain(exactlp.read(MODELS / "infeasible.lp")))


def test_a_question_that_does_not_apply_is_noted(tmp_path):
    done = run("explain", MODELS / "unbounded.lp", "--subset", tmp_path / "subset.lp")
    assert done.returncode == 0
    assert "--subset is ignored, as the model is unbounded" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--rates", "nowhere"], "no constraint has that name"),
        (["--subset", "subset.txt"], "must end in .mps or .lp"),
        (["--subset", "model.lp"], "will not be overwritten"),
    ],
)
def test_bad_usage(options, complaint, tmp_path):
    model = saved(exactlp.read(MODELS / "infeasible.lp"), tmp_path)
    before = model.read_bytes()
    done = run("explain", "model.lp", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr
    assert model.read_bytes() == before


@pytest.fixture(scope="module")
def slow_to_range(tmp_path_factory):
    """Optimal at the origin, and so degenerate there that true ranges take 6,000 large solves."""
    draw = random.Random(0).randrange
    rows = {
        f"r{i}": ({f"x{draw(3000)}": draw(-9, 10) for _ in range(4)}, "<=", 0) for i in range(3000)
    }
    costs = {f"x{j}": j % 2 for j in range(3000)}
    return saved(Problem.build(minimize=costs, rows=rows), tmp_path_factory.mktemp("slow"))


def test_the_status_outlives_the_time_limit(slow_to_range):
    for limit in (2, 8, 32):  # A loaded machine may need longer for the solve itself.
        found = record(slow_to_range, "--true-ranges", "--time-limit", limit, code=3)
        if found["status"] != "limit":
            break
    assert (found["status"], found["objective"]) == ("optimal", "0")
    assert found["unfinished"][-1] == "ranging" and "ranging" not in found


def test_no_status_is_claimed_before_it_is_proven():
    assert record(MODELS / "optimal.lp", "--time-limit", 0, code=3)["status"] == "limit"


def test_the_library_hands_back_what_was_proven():
    result = solve(exactlp.read(MODELS / "infeasible.lp"))
    with pytest.raises(Unfinished, match=r"time limit.*the problem is infeasible") as caught:
        explain(result, time_limit=0)
    assert isinstance(caught.value, exactlp.LimitReached)
    found = pickle.loads(pickle.dumps(caught.value)).explanation
    assert (found.status, found.iis) == ("infeasible", None)


@pytest.mark.parametrize("tight", ["a", "b"])
def test_the_given_basis_is_the_one_explained(tight, tmp_path):
    rows = {"a": ({"x": 1}, "<=", 1), "b": ({"x": 1}, "<=", 1)}
    model = saved(Problem.build(maximize={"x": 1}, rows=rows), tmp_path)
    (tmp_path / "start.bas").write_text(f"NAME\n XU x {tight}\nENDATA\n")
    assert record(model, "--basis", tmp_path / "start.bas")["dual"][tight] == "1"
