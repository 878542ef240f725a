"""`exactlp compare`."""

import json

import exactlp
from exactlp.tableau.options import METHODS
from tests.support import CASES, run
from tests.tableau.models import BEALE, klee_minty


def records(finished):
    return [json.loads(line) for line in finished.stdout.splitlines()]


def written(problem, folder):
    exactlp.write(problem, folder / "model.lp")
    return folder / "model.lp"


def test_a_line_for_each_model_and_method(tmp_path):
    finished = run("compare", "--json", written(klee_minty(3), tmp_path), CASES / "s2_trap.lp")
    lines = records(finished)
    assert finished.returncode == 0
    assert [line["method"] for line in lines] == [*METHODS] * 2
    assert (lines[0]["pivots_to_feasible"], lines[0]["pivots"]) == (0, 7)
    assert {line["objective"] for line in lines[:6]} == {"10000"}
    assert {(x["status"], x["pivots_to_feasible"]) for x in lines[6:]} == {("infeasible", None)}


def test_the_table_obeys_the_options(tmp_path):
    model = written(klee_minty(3), tmp_path)
    finished = run("compare", model, "--method", "two-phase", "--rule", "largest-improvement")
    assert [" ".join(line.split()) for line in finished.stdout.splitlines()[1:]] == [
        "method to feasible pivots answer",
        "two-phase 0 1 optimal 10000, checked",
    ]


def test_a_cycle_stops_only_its_own_method(tmp_path):
    finished = run("compare", "--json", "--no-anti-cycling", written(BEALE, tmp_path))
    assert finished.returncode == 3
    assert [line["status"] for line in records(finished)] == ["limit"] * 3 + ["optimal"] + [
        "limit"
    ] * 2
    assert "chretienne: the method cycles" in finished.stderr


def test_a_slow_or_missing_model_does_not_stop_the_next(tmp_path):
    models = written(klee_minty(40), tmp_path), tmp_path / "absent.lp", CASES / "s2_trap.lp"
    finished = run("compare", "--json", "--time-limit", 2, "--method", "chretienne", *models)
    assert [line["status"] for line in records(finished)] == ["limit", "error", "infeasible"]
    assert finished.returncode == 2
    assert "Traceback" not in finished.stderr


def test_the_same_in_python():
    runs = exactlp.compare(klee_minty(3))
    assert list(runs) == list(METHODS)
    assert (runs["chretienne"].pivots_to_feasible, runs["chretienne"].pivots) == (0, 7)
    assert {run.result.objective for run in runs.values()} == {10000}
    options = exactlp.Options(anti_cycling=False)
    cycled, ended = exactlp.compare(BEALE, ["two-phase", "self-dual"], options=options).values()
    assert ("cycles" in str(cycled.error), cycled.result, ended.error) == (True, None, None)
