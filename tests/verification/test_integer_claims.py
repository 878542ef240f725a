"""Claims about integer programs: feasibility first, then the search."""

import itertools
import pickle
import random
from fractions import Fraction

import pytest

from exactlp import Basis, Claim, InputError, LimitReached, Problem, check, solve, verify
from exactlp.verification import effort, likely_causes
from tests.verification.samples import Stoppable, culprits

PLANT = Problem.build(
    minimize={"open": 1000, "made": 1, "bought": 3},
    rows={
        "need": ({"made": 1, "bought": 1}, ">=", 100),
        "link": ({"made": 1, "open": -(10**9)}, "<=", 0),
    },
    binaries=["open"],
)
"""Buying everything, for 300, is best."""
MUST_MAKE = PLANT.changed(bounds={"bought": (0, 0)})
NEAR_TIE = Problem.build(
    maximize={"a": 100_005, "b": 100_000},
    rows={"one": ({"a": 2, "b": 2}, "<=", 3)},
    binaries=["a", "b"],
)
HALF = Problem.build(rows={"half": ({"k": 2}, "=", 1)}, integers=["k"])
ENDLESS = Problem.build(maximize={"k": 1}, integers=["k"])


@pytest.mark.parametrize(
    ("problem", "claim", "expected"),
    [
        (PLANT, {"bought": 100}, "exact"),
        (PLANT, {"bought": 100.00000000000001, "open": 1e-19}, "exact"),
        (PLANT, {"bought": 99.999999}, "approximate"),
        (PLANT, {"bought": 100, "open": 3e-6}, "approximate"),
        (PLANT, {"bought": 100, "open": 2e-5}, "refuted"),
        (PLANT, {"bought": 99.99}, "refuted"),
        (PLANT, {"bought": 101}, "refuted"),
        (PLANT, Claim(objective=300), "exact"),
        (PLANT, Claim(objective=300.01), "approximate"),
        (PLANT, Claim(objective=299), "refuted"),
        (PLANT, Claim(primal={"bought": 100}, dual={"need": -7}), "exact"),
        (PLANT, Claim(primal={"bought": 100}, bound=250), "exact"),
        (PLANT, Claim("infeasible"), "refuted"),
        (PLANT, Claim("unknown", primal={"made": 100, "open": 1}, bound=200), "approximate"),
        (PLANT, Claim("unknown", primal={"made": 100, "open": 1}, bound=400), "refuted"),
        (PLANT, Claim("unknown", primal={"made": 100, "open": 1}, objective=900), "refuted"),
        (PLANT, Claim("unknown", primal={"made": 100}), "refuted"),
        (PLANT, Claim(primal={"bought": 101}, gap=0.01), "approximate"),
        (NEAR_TIE, {"b": 1}, "approximate"),
        (HALF, Claim("infeasible"), "exact"),
        (HALF, {"k": 0.5}, "refuted"),
        (ENDLESS, Claim("unbounded", primal=[3]), "exact"),
        (ENDLESS, Claim("unknown", primal=[3]), "approximate"),
        (ENDLESS, {"k": 3}, "refuted"),
    ],
)
def test_verdicts(problem, claim, expected):
    verdict = verify(problem, claim)
    assert verdict.verdict == expected, str(verdict)
    assert check(verdict.certificate.to_dict(), problem).claim == solve(problem).status


@pytest.mark.parametrize(("problem", "extends"), [(PLANT, True), (MUST_MAKE, False)])
def test_a_leak_is_named_before_any_search(problem, extends):
    seen = []
    verdict = verify(problem, {"made": 100, "open": 1e-7}, early=seen.append)
    for found in (seen[0], verdict):
        leak = found.violations[0]
        assert (found.verdict, leak.kind, leak.name, leak.amount) == (
            "refuted",
            "leak",
            "link",
            100,
        )
        assert "open = 1e-07" in leak.description
        assert (found.feasibility.point, found.feasibility.extends) == ("within_tolerance", extends)
    assert (seen[0].objective, verdict.objective) == (None, 300 if extends else 1100)


def test_a_big_coefficient_excuses_no_leak_from_a_binary_near_one():
    rows = {"off": ({"x": 1, "shut": 10**8}, "<=", 10**8), "flow": ({"x": 1}, ">=", 5)}
    problem = Problem.build(maximize={"shut": 1}, rows=rows, binaries=["shut"])
    for shut, words in ((1 - 1e-7, "leaks through shut = 0.9999999"), (1, "may leak through shut")):
        first = []
        verify(problem, {"x": 5, "shut": shut}, early=first.append)
        worst = first[0].violations[0]
        assert (worst.kind, worst.name, worst.refutes) == ("leak", "off", True)
        assert words in worst.description


def test_a_row_that_no_leak_explains_is_not_said_to_leak():
    verdict = verify(NEAR_TIE, {"a": 1, "b": 1})
    assert {v.kind for v in verdict.violations if v.name == "one"} == {"row"}


def test_rounded_data_are_not_held_against_a_point_until_the_truth_differs():
    rows = {"third": ({"k": "0.33333333"}, ">=", 1)}
    problem, first = Problem.build(minimize={"k": 1}, rows=rows, integers=["k"]), []
    verdict = verify(problem, {"k": 3}, early=first.append)
    assert (first[0].verdict, first[0].feasibility.extends) == (None, False)
    assert (verdict.verdict, verdict.objective) == ("refuted", 4)
    assert "by a hair, in constraint third" in verdict.notes[0]


def test_the_users_tolerance_replaces_the_solvers_gap_and_a_better_point_is_shown():
    verdict = verify(NEAR_TIE, {"b": 1}, tolerance=1e-6)
    assert (verdict.verdict, verdict.to_dict()["better_point"]) == ("refuted", {"a": "1"})
    assert "A better point has a = 1 (not 0), b = 0 (not 1)." in verdict.notes
    assert verify(NEAR_TIE, {"a": 1}).better_point is None


def test_a_limit_keeps_the_feasibility_verdict_and_the_point():
    control = Stoppable()
    with pytest.raises(LimitReached) as caught:
        verify(PLANT, {"bought": 100.0000001}, control=control, early=control.stop)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.verdict.verdict, error.verdict.feasibility.extends) == (None, True)
    assert (error.lower, error.upper) == (None, 300)
    assert check(error.certificate.to_dict(), PLANT).upper == 300


def test_an_answer_to_another_model_is_recognised():
    assert "--relax" in verify(NEAR_TIE, solve(NEAR_TIE.relaxed())).doubts[0]
    assert "--maximize" in verify(NEAR_TIE.changed(sense="min"), {"a": 1}).doubts[0]
    assert not verify(PLANT, Claim(primal={"made": 100, "open": 1}, gap=0)).doubts
    with pytest.raises(InputError, match="only a basis or duals needs a linear program"):
        verify(PLANT, Basis.slack(PLANT))


def test_a_wider_gap_excuses_a_worse_point_and_nothing_else():
    verdict = verify(PLANT, {"bought": 100.5})
    assert verdict.refuted and "--gap" in verdict.doubts[0] and "A better point" in verdict.notes[1]
    assert verify(PLANT, {"bought": 100.5}, gap=0.01).verdict == "approximate"
    for claim in ({"bought": 99.5}, Claim(objective=299, gap=0.01)):
        verdict = verify(PLANT, claim, gap=0.01)
        assert verdict.refuted and "--gap" not in str(verdict)


def test_a_better_point_ends_a_long_search(monkeypatch):
    rng = random.Random(0)
    weights = {f"x{j}": rng.randrange(10**6, 10**7) for j in range(18)}
    half = sum(weights.values()) // 2
    rows = {"full": (weights, "<=", half)}
    values = {name: weight + rng.randrange(100) for name, weight in weights.items()}
    problem, seen = Problem.build(maximize=values, rows=rows, binaries=list(weights)), []
    monkeypatch.setattr(effort, "_STEPS", 10)
    verdict = verify(problem, {"x0": 1, "x1": 1}, early=seen.append)
    assert [found.verdict for found in seen] == [None, "refuted"]
    assert (verdict.verdict, verdict.status) == ("refuted", "limit")
    assert sum(values[name] * x for name, x in verdict.better_point.items()) == verdict.lower
    assert check(verdict.certificate.to_dict(), problem).lower == verdict.lower > half * 0.99


def test_a_lost_sense_is_recognised_without_a_second_search(monkeypatch):
    monkeypatch.setattr(likely_causes, "SMALL", 0)
    assert "--maximize" in verify(NEAR_TIE.changed(sense="min"), {"a": 1}).doubts[0]


def test_highs_is_run_as_an_integer_solver():
    verdict = verify(NEAR_TIE.changed(costs={"a": 200_000}), solver="highs")
    assert (verdict.verdict, verdict.objective) == ("exact", 200_000)


@pytest.mark.parametrize("seed", range(6))
def test_every_point_gets_the_verdict_that_enumeration_gives(seed):
    rng, names = random.Random(seed), ["a", "b", "c"]

    def terms():
        return {name: Fraction(rng.randint(-6, 6), 2) for name in names}

    def total(weights, point):
        return sum(weights[name] * x for name, x in zip(names, point))

    costs, rows = terms(), {f"r{i}": (terms(), "<=", rng.randint(0, 3)) for i in range(2)}
    problem = Problem.build(maximize=costs, rows=rows, binaries=names)
    points = list(itertools.product((0, 1), repeat=3))
    broken = {p: {r for r, (a, _, b) in rows.items() if total(a, p) > b} for p in points}
    best, known = max(total(costs, p) for p in points if not broken[p]), solve(problem)
    for point in points:
        verdict = verify(problem, point, known=known)
        is_right = not broken[point] and total(costs, point) == best
        assert verdict.verdict == ("exact" if is_right else "refuted")
        assert culprits(verdict) - {None} == broken[point]
        assert verdict.feasibility.extends == (not broken[point])
