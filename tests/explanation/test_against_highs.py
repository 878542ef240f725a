"""Where a model is not degenerate, its ranges are those that HiGHS finds in floating point."""

import math
import random

import highspy
import pytest

import exactlp
from exactlp import Problem, explain
from tests.support import CORPUS, needs_corpus


def assert_same_ranges(found, folder):
    problem, ranging = found.result.problem, found.ranging
    assert ranging.costs_are_true and ranging.sides_are_true
    exactlp.write(problem, folder / "model.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(folder / "model.mps"))
    highs.run()
    theirs = highs.getRanging()[1]

    def agree(span, down, up, k):
        ours = [
            -math.inf if span.low is None else span.low,
            math.inf if span.high is None else span.high,
        ]
        assert list(map(float, ours)) == pytest.approx([down.value_[k], up.value_[k]], 1e-6, 1e-7)

    for j, name in enumerate(problem.column_names):
        agree(ranging.costs[name], theirs.col_cost_dn, theirs.col_cost_up, j)
    # For a row that does not bind, HiGHS ranges another thing: a side forced onto its activity.
    assert found.optimum.binding
    for name, side in found.optimum.binding.items():
        i = problem.row_index[name]
        agree(ranging.sides[name][side], theirs.row_bound_dn, theirs.row_bound_up, i)


@pytest.mark.parametrize("seed", range(20))
def test_random_model(seed, tmp_path):
    draw = random.Random(seed).randint
    point = {f"x{j}": draw(1, 9) for j in range(12)}
    rows = {}
    for i in range(8):
        terms = {name: draw(-999, 999) for name in point}
        activity = sum(a * point[name] for name, a in terms.items())
        low, high = activity - draw(1, 999), activity + draw(1, 999)
        lower, upper = [(None, high), (low, None), (low, high), (activity, activity)][i % 4]
        rows[f"r{i}"] = (lower, terms, upper)
    goal = {["minimize", "maximize"][seed % 2]: {name: draw(-999, 999) for name in point}}
    bounds = {name: (draw(-5, 0), draw(10, 20)) for name in point}
    assert_same_ranges(
        explain(Problem.build(**goal, rows=rows, bounds=bounds), ranging=True), tmp_path
    )


@needs_corpus
@pytest.mark.parametrize("name", ["fit1d", "kb2", "scagr7", "share1b"])
def test_public_model(name, tmp_path):
    problem = exactlp.read(CORPUS / "netlib" / f"{name}.mps.gz")
    assert_same_ranges(explain(problem, ranging=True), tmp_path)
