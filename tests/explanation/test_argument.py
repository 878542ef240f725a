"""An argument adds up to what it says, and reads well."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings

from exactlp import Problem, explain, solve
from exactlp.explanation.derivation import argument
from exactlp.model.wording import number
from tests.explanation.models import meets, optima, results, value_at


def assert_adds_up(problem, found):
    terms, total = Counter(), 0
    for step in found.steps:
        item = problem.row(step.name) if step.kind == "row" else problem.column(step.name)
        assert step.limit == getattr(item, step.side)
        assert step.terms == getattr(item, "terms", {step.name: 1})
        assert step.weight > 0
        weight = step.weight * step.sign(found.relation)
        terms.update({name: weight * a for name, a in step.terms.items()})
        total += weight * step.limit
    assert {name: a for name, a in terms.items() if a} == found.terms
    assert total == found.total


@given(results("infeasible"))
def test_contradiction_adds_up(result):
    found = argument(result)
    assert_adds_up(result.problem, found)
    assert (found.terms, found.relation) == ({}, "<=")
    assert found.total < 0


@given(optima())
def test_bound_adds_up_to_the_objective(result):
    problem, found = result.problem, argument(result)
    assert_adds_up(problem, found)
    for name in problem.column_names:
        assert found.terms.get(name, 0) == found.scale * problem.column(name).cost
    assert found.total == found.scale * (result.objective - problem.constant)
    assert found.relation == {"min": ">=", "max": "<="}[problem.sense]


@settings(max_examples=60)
@given(results("unbounded"))
def test_ray_gains_and_each_missing_side_stops_it(result):
    problem, found = result.problem, explain(result).escape

    def after(steps):
        start, moves = found.ray.point, found.ray.moves
        return {x: start.get(x, 0) + steps * moves.get(x, 0) for x in problem.column_names}

    assert meets(problem, after(0)) and meets(problem, after(10**12))
    change = value_at(problem, after(1)) - value_at(problem, after(0))
    assert change == found.ray.gain * (1 if problem.sense == "max" else -1) != 0
    missing = {(side.kind, side.name, side.side) for side in found.missing}
    for side, far in (("lower", -(10**6)), ("upper", 10**6)):
        for name in problem.column_names:
            _, *sides = problem.column(name)._replace(**{side: far})
            if getattr(problem.column(name), side) is None:
                stopped = not meets(problem.changed(bounds={name: sides}), after(10**12))
                assert stopped == (("column", name, side) in missing)
        for name in problem.row_names:
            row = problem.row(name)._replace(**{side: far})
            if getattr(problem.row(name), side) is None:
                stopped = not meets(problem.changed(rows={name: row}), after(10**12))
                assert stopped == (("row", name, side) in missing)


def test_weights_are_small_integers():
    rows = {"cap": ({"x": "1/2"}, "<=", 1), "need": ({"x": 1}, ">=", 3)}
    found = argument(solve(Problem.build(rows=rows)))
    assert ([step.weight for step in found.steps], found.total) == ([2, 1], -1)


def test_constraints_read_as_the_model_writes_them():
    rows = {
        "flow": ({"x": 1, "y": -1}, "=", 0),
        "band": (3, {"x": 1, "z": 2}, 5),
        "need": ({"y": -1}, ">=", -1),
    }
    text = str(explain(Problem.build(rows=rows, bounds={"z": (0, "1/2")})))
    lines = {" ".join(line.split()) for line in text.splitlines()}
    assert {"1 flow x − y = 0", "−1 band 3 ≤ x + 2 z ≤ 5", "−1 need −y ≥ −1", "2 z ≤ 0.5"} <= lines
    assert "The weighted sum is 0 ≤ −1, which is false" in text


@pytest.mark.parametrize("power", [9, 9000])
def test_weights_that_cannot_be_small_are_at_most_one(power):
    rows = {"cap": ({"x": 3**power}, "<=", 1), "need": ({"x": 2**power}, ">=", 3)}
    found = argument(solve(Problem.build(rows=rows)))
    assert max(step.weight for step in found.steps) == 1
    assert len(str(found)) < 400


def test_names_cannot_act_on_a_terminal():
    rows = {"a\x1b[2J": ({"x\ny": 1}, "<=", -1)}
    text = str(argument(solve(Problem.build(rows=rows))))
    assert "a\\x1b[2J" in text and "x\\ny" in text and "\x1b" not in text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(-3, 2), "−1.5"),
        (Fraction(22, 7), "22/7"),
        (Fraction(420448400, 7229663), "≈58.1560164"),
        (Fraction(10**400), "1e+400"),
        (Fraction(10**400 + 1), "≈1e+400"),
        (Fraction(-(10**5000), 3 * 10**5000 + 1), "≈−0.333333333"),
    ],
    ids=range(6),
)
def test_only_rounded_numbers_are_marked(value, text):
    assert number(value) == text
