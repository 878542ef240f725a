"""Planted integer programs, and what an integer solver is and is not allowed to say of them."""

import itertools
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import exactlp
from exactlp import Claim, Problem, fuzz
from exactlp.fuzz.choices import Seeded
from exactlp.fuzz.faults import Tolerances, find_fault
from exactlp.fuzz.planting import plant
from exactlp.fuzz.profile import Profile
from exactlp.fuzz.transforms import open_integers
from exactlp.model.control import Control
from tests.fuzz.test_solvers import loaded


def drawn(count, outcome=None, **wishes):
    profile = Profile.of(outcome, integers=True, **wishes)
    return [plant(Seeded(str(seed)), profile) for seed in range(count)]


def outcome(result):
    return result.status, getattr(result, "objective", None)


def enumerated(problem):
    """The answer, from an LP for each choice of the integer columns."""
    columns = {name: problem.column(name) for name in problem.integer_names}
    ranges = [range(math.ceil(c.lower), math.floor(c.upper) + 1) for c in columns.values()]
    found = [
        exactlp.solve(problem.relaxed().changed(bounds={n: (x, x) for n, x in zip(columns, point)}))
        for point in itertools.product(*ranges)
    ]
    if any(result.status == "unbounded" for result in found):
        return "unbounded", None
    values = [result.objective for result in found if result.status == "optimal"]
    best = min if problem.sense == "min" else max
    return ("optimal", best(values)) if values else ("infeasible", None)


def test_a_planted_answer_is_that_of_enumeration_and_often_not_the_relaxations():
    seen = Counter()
    for planted in drawn(100, rows=(2, 6), columns=(1, 3)):
        assert planted.problem.integers
        if not open_integers(planted.problem):
            assert outcome(planted) == enumerated(planted.problem)
            seen[planted.status] += 1
            seen["hidden"] += outcome(planted) != outcome(exactlp.solve(planted.problem.relaxed()))
    assert min(seen[key] for key in ("optimal", "infeasible", "unbounded")) > 0
    assert seen["hidden"] >= 10


@settings(max_examples=15)
@given(fuzz.transformed(fuzz.planted(integers=True, column_kinds="boxed")))
def test_our_own_search_finds_what_was_planted(planted):
    assert planted.problem.integers
    fuzz.assert_correct(planted, exactlp.solve(planted.problem), tolerance=0)


@pytest.mark.parametrize("name", ["highs", "scipy", "glpk", "cbc"])
def test_a_solver_is_told_which_columns_are_integer(name):
    problem = Problem.build(
        maximize={"n": 2, "x": 1, "m": -1},
        rows={"cap": ({"n": 2, "x": 3}, "<=", 7), "need": ({"m": 2}, ">=", -5)},
        bounds={"m": (None, 9)},
        integers=["n", "m"],
        constant=1,
    )
    solver = loaded(name)
    claim = solver.reply(problem).answer
    assert claim.objective == pytest.approx(Fraction(28, 3))
    fuzz.assert_correct(exactlp.solve(problem), claim)
    odd = problem.changed(rows={"odd": ({"n": 2}, "=", 3)})
    assert solver.reply(odd).answer.status == "infeasible"


def knapsack(worth=1):
    rows = {"room": ({"n": 2}, "<=", 2 * worth + 1)}
    return Problem.build(maximize={"n": 1}, rows=rows, integers=["n"])


def between(hair):
    bounds = {"n": (hair, Fraction(1, 2))}
    return Problem.build(rows={"r": ({"n": 1}, ">=", 0)}, bounds=bounds, integers=["n"])


@pytest.mark.parametrize(
    ("symptom", "excused", "faulty"),
    [
        (
            "point-not-integer",
            (knapsack(), Claim(primal=[1.000005])),
            (knapsack(), Claim(primal=[1.5])),
        ),
        (
            "point-not-optimal",
            (knapsack(10**5), Claim(primal=[10**5 - 5])),
            (knapsack(10**5), Claim(primal=[10**5 - 50])),
        ),
        (
            "wrong-objective",
            (knapsack(), Claim(primal=[1], objective=1.000005)),
            (knapsack(), Claim(objective=1.5)),
        ),
        (
            "infeasible-called-optimal",
            (between(Fraction(1, 10**8)), Claim()),
            (between(Fraction(1, 100)), Claim()),
        ),
    ],
)
def test_an_excuse_and_its_limit(symptom, excused, faulty):
    def verdict(problem, claim, tolerance="1e-6"):
        fault = find_fault(claim, exactlp.solve(problem), Tolerances.of(tolerance), Control())
        return fault and (fault.symptom, fault.tolerated)

    assert verdict(*excused) == (symptom, True)
    assert verdict(*excused, tolerance=0) == (symptom, False)
    assert verdict(*faulty) == (symptom, False)


def test_the_gap_can_be_closed():
    result, short = exactlp.solve(knapsack(10**5)), Claim(primal=[10**5 - 5])
    with pytest.raises(AssertionError, match="5 worse than the optimum"):
        fuzz.assert_correct(result, short, gap=0)


def ignores_integrality(problem):
    return exactlp.solve(replace(problem, integers=frozenset()))


def test_a_campaign_finds_and_shrinks_an_integer_fault():
    sizes = {"rows": (2, 4), "columns": (1, 3), "column_kinds": "boxed", "outcome": "optimal"}
    found = fuzz.campaign(ignores_integrality, integers=True, count=20, hang_limit=60, **sizes)
    (finding,) = found.findings
    assert finding.symptom == "point-not-integer"
    assert (finding.problem.column_count, len(finding.problem.integers)) == (1, 1)
    assert outcome(finding.result) == outcome(exactlp.solve(finding.problem))


@pytest.mark.parametrize("name", ["clp", "sympy"])
def test_a_linear_solver_is_not_given_integer_programs(name):
    with pytest.raises(exactlp.InputError, match="does not solve integer programs"):
        fuzz.campaign(name, integers=True, count=1)
    with pytest.raises(exactlp.InputError, match="integer"):
        fuzz.reduce(knapsack(), name)
