"""With a gap, a long optimum gives way to short bounds that hold it, whatever the model's shape."""

import itertools
from dataclasses import replace
from fractions import Fraction
from functools import cache

import highspy
import numpy as np
import pytest
from hypothesis import given, settings

import exactlp
from benchmarks import measured_models as families
from exactlp import Basis, Control, LimitReached, SizeWarning
from exactlp.enclosure import length, route
from exactlp.engine import highs
from exactlp.engine.floats import float_model
from exactlp.engine.vertex import Vertex
from exactlp.model.numbers import exact
from exactlp.model.vector import Vector
from exactlp.solver import solve_from
from tests.support import CORPUS, expected, needs_corpus, small_problems

SIZES = {
    "pipes": (200,),
    "grid": (4, 30),
    "steering": (25,),
    "rivers": (40, 4),
    "freight": (60, 3),
    "trend": (120,),
}
GAP = Fraction(1, 10**9)


@cache
def model(name):
    return families.problem_of(*getattr(families, name)(*SIZES[name]))


@cache
def optimum(name):
    return exactlp.solve(model(name))


@pytest.fixture(autouse=True)
def everything_is_long(monkeypatch):
    """Small models take the route of large ones."""
    monkeypatch.setattr(route, "_SHORT", (0, 0))
    monkeypatch.setattr(route, "_SHORT_IF_TYPED", 0)


@pytest.fixture
def no_exact_route(monkeypatch):
    def refuse(*_):
        pytest.fail("a basis was solved exactly")

    monkeypatch.setattr("exactlp.engine.search.Vertex", refuse)


def assert_encloses(result, value, gap=GAP):
    assert result.status == "within_gap"
    assert result.lower <= value <= result.upper
    assert result.upper - result.lower <= gap * max(1, abs(result.lower), abs(result.upper))
    stored = exactlp.check(result.certificate.to_dict(), result.problem)
    assert (stored.claim, stored.lower, stored.upper) == ("bounds", result.lower, result.upper)


@pytest.mark.parametrize("gap", [Fraction(5), GAP, Fraction(1, 10**50)])
@pytest.mark.parametrize("name", SIZES)
def test_bounds_hold_the_optimum(name, gap):
    assert_encloses(exactlp.solve(model(name), gap=gap), optimum(name).objective, gap)


def test_a_maximum_with_a_constant_and_rows_of_extreme_size():
    problem = model("rivers")
    rows = {}
    for k, name in enumerate(problem.row_names):
        (lower, terms, upper), factor = problem.row(name), Fraction(10) ** (k % 3 * 40 - 40)
        rows[name] = lower * factor, {j: a * factor for j, a in terms.items()}, upper * factor
    costs = {name: -problem.column(name).cost for name in problem.column_names}
    mirrored = problem.changed(rows=rows, costs=costs, sense="max", constant=7)
    assert_encloses(exactlp.solve(mirrored, gap=GAP), 7 - optimum("rivers").objective)


def test_the_numbers_stay_short_where_the_exact_ones_grow():
    problem = families.problem_of(*families.steering(90))
    short, long = exactlp.solve(problem, gap=GAP), exactlp.solve(problem)
    assert_encloses(short, long.objective)
    sizes = [len(str(result.certificate.to_dict()["primal"])) for result in (short, long)]
    assert 2 * sizes[0] < sizes[1]


@settings(max_examples=60)
@given(small_problems())
def test_a_gap_never_changes_the_status(problem):
    true, found = exactlp.solve(problem, "chretienne"), exactlp.solve(problem, "engine", gap=GAP)
    if found.status == "within_gap":
        assert_encloses(found, true.objective)
    else:
        assert found.status == true.status


@pytest.mark.parametrize("parts", [("primal", "dual"), ("primal",), ("dual",)])
@pytest.mark.parametrize("name", ["grid", "trend"])
def test_rough_values_spare_a_solve_from_scratch(name, parts, monkeypatch):
    problem, value = model(name), optimum(name).objective
    options = {"solver": "ipm", "run_crossover": "off", "ipm_optimality_tolerance": 1e-6}
    solver = highs.Highs(float_model(problem, Control()), options)
    solver.run_briefly()
    found = {"primal": solver.values(), "dual": solver.duals()}
    given = {part: Vector.of(map(exact, found[part].tolist())) for part in parts}
    monkeypatch.setattr(highs, "guess", lambda *_: pytest.fail("HiGHS started from scratch"))
    assert_encloses(solve_from(problem, exact(GAP), Control(), **given), value)


def test_typed_data_get_the_exact_answer_where_measured_data_get_bounds(monkeypatch):
    monkeypatch.undo()
    parts = families.rivers(100, 4)
    typed = families.problem_of(*(round(p, 3) if hasattr(p, "nnz") else p.round(3) for p in parts))
    assert exactlp.solve(typed, gap=GAP).status == "optimal"
    assert exactlp.solve(families.problem_of(*parts), gap=GAP).status == "within_gap"


def test_a_poor_start_does_not_hide_that_the_answer_is_long(monkeypatch):
    monkeypatch.setattr(route, "_SHORT", (1000, 0))
    result = exactlp.solve(model("grid"), gap=GAP, start=Basis.slack(model("grid")))
    assert_encloses(result, optimum("grid").objective)


def test_a_stumble_of_highs_is_tried_again(monkeypatch):
    known, run, count = optimum("grid"), highspy._core._Highs.run, itertools.count()
    monkeypatch.setattr(highspy._core._Highs, "run", lambda self: next(count) % 2 and run(self))
    assert_encloses(exactlp.solve(model("grid"), gap=GAP, start=known.basis), known.objective)


def test_the_exact_route_answers_when_highs_is_of_no_use(monkeypatch):
    known = optimum("pipes")
    monkeypatch.setattr(highspy._core._Highs, "run", lambda _: highspy.HighsStatus.kError)
    assert exactlp.solve(model("pipes"), gap=GAP, start=known.basis).objective == known.objective


@pytest.mark.parametrize("name", ["grid", "rivers", "pipes"])
def test_infeasibility_has_a_short_proof(name, request):
    problem, value = model(name), float(optimum(name).objective)
    request.getfixturevalue("no_exact_route")
    costs = {column: problem.column(column).cost for column in problem.column_names}
    squeezed = problem.changed(rows={"budget": (costs, "<=", value - abs(value) / 100)})
    assert exactlp.solve(squeezed, gap=GAP).status == "infeasible"


@pytest.mark.parametrize("name", ["steering", "trend"])
def test_unboundedness_has_a_short_proof(name, no_exact_route):
    assert exactlp.solve(replace(model(name), sense="max"), gap=GAP).status == "unbounded"


@pytest.mark.parametrize("limit", ["time", "memory", "system"])
def test_a_limit_carries_the_bounds_proven_by_then(limit, monkeypatch):
    value = optimum("grid").objective
    monkeypatch.setattr(route, "_DIGITS_A_SECOND", 1)
    monkeypatch.setattr(route, "_BYTES_A_DIGIT", 2**40 if limit != "time" else 1)

    def run_out(activity):
        if activity == "solving a basis exactly":
            if limit == "system":
                raise MemoryError
            monkeypatch.setattr("time.monotonic", lambda: 1e12)
            monkeypatch.setattr("exactlp.model.control.resident_bytes", lambda: 2**41)

    limits = {"time": {"time_limit": 500}, "memory": {"memory_limit": 2**40}, "system": {}}
    control = Control(progress=run_out, **limits[limit])
    with pytest.raises(LimitReached, match="time" if limit == "time" else "memory") as caught:
        exactlp.solve(model("grid"), control=control)
    monkeypatch.undo()
    assert caught.value.lower <= value <= caught.value.upper
    assert exactlp.check(caught.value.certificate.to_dict()).upper == caught.value.upper


def test_a_huge_answer_is_announced_once_and_before_it_is_sought(monkeypatch):
    monkeypatch.setattr(route, "_HUGE", 1000)
    counts = []
    with pytest.warns(SizeWarning, match=r"about \d+ MB; --gap 1e-9") as caught:
        control = Control(progress=lambda activity: counts.append((activity, len(caught))))
        exactlp.solve(model("grid"), control=control)
    assert ("solving a basis exactly", 0) not in counts
    assert counts[-1] == ("checking", 1)


@pytest.mark.parametrize("name", ["grid", "steering", "rivers", "pipes"])
def test_the_likely_length_is_near_the_true_one(name):
    vertex = Vertex(model(name), optimum(name).basis, Control())
    true = sum(len(str(value)) for value in vertex.primal.values + vertex.dual.values)
    assert abs(np.log10(length.likely_digits(model(name), vertex.basis, 0) / true)) < 1


@needs_corpus
@pytest.mark.parametrize("name", ["afiro", "bore3d", "capri", "degen2", "etamacro", "scorpion"])
def test_public_models_with_no_interior(name):
    (row,) = [row for row in expected(CORPUS) if row["file"] == f"netlib/{name}.mps.gz"]
    result = exactlp.solve(exactlp.read(CORPUS / row["file"]), "engine", gap=GAP)
    assert result.status == "within_gap"
    assert result.lower <= Fraction(row["objective"]) <= result.upper
