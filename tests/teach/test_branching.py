"""The trace of an integer program."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import product
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.tableau.options import METHODS
from exactlp.teach import Board, trace, worksheet
from tests.support import run, small_problems
from tests.teach.support import TEXTBOOK, answer, drawings, flat, textbook


def test_the_tree_of_tahas_example():
    traced = trace(textbook("integer"))
    assert [node[1:5] for node in traced.nodes] == [
        (None, None, "branched", Fraction(95, 4)),
        (1, "x1 <= 3", "integer", 23),
        (1, "x1 >= 4", "branched", Fraction(70, 3)),
        (3, "x2 <= 0", "pruned", Fraction(45, 2)),
        (3, "x2 >= 1", "infeasible", None),
    ]
    assert "z = 70/3 ≈ 23.33, at x₁ = 4 and x₂ = 5/6" in flat(traced)
    document = traced.result.certificate.to_dict()
    exactlp.check(document)
    assert [step[0] for step in document["proof"]] == ["split", "close", "split", "close", "close"]


def test_the_lattice_points_are_the_feasible_integer_points():
    page = trace(textbook("integer")).html()
    inside = [(x, y) for x, y in product(range(6), repeat=2) if x + y <= 5 and 10 * x + 6 * y <= 45]
    assert page.count('<circle class="lattice"') == len(inside) == 19


def is_feasible(problem, point):
    for name in problem.row_names:
        lower, terms, upper = problem.row(name)
        activity = sum(a * point[x] for x, a in terms.items())
        if (lower is not None and activity < lower) or (upper is not None and activity > upper):
            return False
    return True


@settings(max_examples=60)
@given(small_problems(3, 3), st.sampled_from(METHODS), st.booleans())
def test_the_tree_finds_what_enumeration_does(problem, method, is_turned):
    names = problem.column_names
    problem = problem.changed(bounds=dict.fromkeys(names, ("-3/2", "5/2")))
    problem = replace(problem, integers=frozenset(range(len(names))))
    if is_turned:
        problem = problem.restricted(range(problem.row_count)[::-1], range(len(names))[::-1])
    points = [dict(zip(names, values)) for values in product(range(-1, 3), repeat=len(names))]
    values = [
        problem.constant + sum(problem.column(x).cost * point[x] for x in names)
        for point in points
        if is_feasible(problem, point)
    ]
    best = (min if problem.sense == "min" else max)(values, default=None)
    traced = trace(problem, method)
    assert answer(traced.result) == ("optimal" if values else "infeasible", best)
    for document in (traced.text(), traced.latex(), page := traced.html()):
        assert f"Why it is {traced.status}" in document
    list(map(ElementTree.fromstring, drawings(page)))


def endless(side):
    rows = {"odd": ({"x": 2}, "=", side)}
    return exactlp.Problem.build(maximize={"y": 1, "x": 0}, rows=rows, integers=["x", "y"])


def test_an_unbounded_relaxation_is_settled_by_one_integer_point():
    assert [trace(endless(side)).status for side in (4, 3)] == ["unbounded", "infeasible"]


def test_a_tree_with_no_end_is_refused_or_cut():
    rows = {"odd": ({"x": 2, "y": -2}, "=", 1)}
    problem = exactlp.Problem.build(minimize={"x": 1}, rows=rows, integers=["x", "y"])
    with pytest.raises(exactlp.LimitReached, match="over 200 nodes"):
        trace(problem)
    traced = trace(problem, steps=3)
    assert (traced.status, traced.result, len(traced.nodes)) == ("unfinished", None, 3)
    assert "Not finished" in trace(problem, steps=0).html()


@pytest.mark.parametrize("by_hand", [Board, worksheet])
def test_pivoting_by_hand_does_not_ignore_integers(by_hand):
    with pytest.raises(exactlp.InputError, match="integer"):
        by_hand(textbook("integer"))


def test_the_command_gives_the_nodes():
    record = json.loads(run("trace", TEXTBOOK / "integer.lp", "--json").stdout)
    assert (record["objective"], record["steps"]) == ("23", [])
    assert record["nodes"][2] == {
        "number": 3,
        "parent": 1,
        "branch": "x1 >= 4",
        "outcome": "branched",
        "objective": "70/3",
        "point": {"x1": "4", "x2": "5/6"},
    }
