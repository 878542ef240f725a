"""Ranges, rates and uniqueness, confirmed by solving again."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import exactlp
from exactlp import Basis, Problem, explain, solve
from exactlp.certificate.proofs import OptimalProof, Proposal
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import AT_ZERO, BASIC
from exactlp.model.control import Control
from exactlp.model.vector import Vector
from exactlp.result import certify
from tests.explanation.models import HAIR, meets, optima, optimum, results, value_at, with_side

FREE = (None, None)
ANY_OPTIMUM = optima() | results("optimal")


def probes(span):
    """Values at and inside each end with True, and just outside with False."""
    for end, outward in ((span.low, -1), (span.high, 1)):
        if end is None:
            yield span.value + outward * 10**9, True
        else:
            assert outward * (end - span.value) >= 0
            yield from ((end, True), ((end + span.value) / 2, True), (end + outward * HAIR, False))


def changes(found):
    """Each probe's problem, the objective that its range predicts, and what should be seen."""
    result, ranging = found.result, found.ranging
    problem = result.problem
    for name, span in ranging.costs.items():
        assert span.value == problem.column(name).cost
        for cost, inside in probes(span):
            changed = problem.changed(costs={name: cost})
            yield changed, value_at(changed, result.primal), inside, ranging.costs_are_true
    for name, spans in ranging.sides.items():
        for side, span in spans.items():
            priced = "lower" if (result.dual[name] > 0) == (problem.sense == "min") else "upper"
            rate = result.dual[name] if side in ("both", priced) else 0
            for value, inside in probes(span):
                predicted = result.objective + rate * (value - span.value)
                yield (
                    with_side(problem, name, side, value),
                    predicted,
                    inside,
                    ranging.sides_are_true,
                )


@settings(max_examples=60)
@given(ANY_OPTIMUM)
def test_basis_ranges_hold_to_their_ends_and_if_true_no_further(result):
    for changed, predicted, inside, is_true in changes(explain(result, ranging=True)):
        if inside or is_true:
            assert (optimum(changed) == predicted) == inside


@settings(max_examples=60)
@given(ANY_OPTIMUM)
def test_true_ranges_hold_to_their_ends_and_no_further(result):
    for changed, predicted, inside, is_true in changes(explain(result, true_ranges=True)):
        assert is_true
        assert (optimum(changed) == predicted) == inside


@settings(max_examples=60)
@given(optima())
def test_basis_ranges_end_where_the_basis_stops_being_optimal(result):
    found = explain(result, ranging=True)
    for changed, _, inside, _ in changes(found):
        vertex = Vertex(changed, found.result.basis, Control())
        crossed = any(
            None not in pair and pair[0] > pair[1] for pair in zip(changed.lower, changed.upper)
        )
        assert inside == (not (crossed or vertex.primal_violations or vertex.dual_violations))


@given(optima())
def test_every_finite_side_has_a_range(result):
    for name, spans in explain(result, ranging=True).ranging.sides.items():
        lower, _, upper = result.problem.row(name)
        sides = {"both": lower} if lower == upper else {"lower": lower, "upper": upper}
        assert {side: span.value for side, span in spans.items()} == {
            side: value for side, value in sides.items() if value is not None
        }


@settings(max_examples=150)
@given(ANY_OPTIMUM)
def test_rates_are_the_slopes_and_only_doubtful_duals_miss_them(result):
    problem = result.problem
    found = explain(result, rates=problem.row_names)
    for name in problem.row_names:
        rates = found.rates[name]
        lower, terms, upper = problem.row(name)
        for rate, step in ((rates.left, -HAIR), (rates.right, HAIR)):
            low, high = (None if side is None else side + step for side in (lower, upper))
            value = optimum(problem.changed(rows={name: (low, terms, high)}))
            assert value == ("infeasible" if rate is None else result.objective + rate * step)
        if name not in found.optimum.doubtful_duals:
            assert rates.left == rates.dual == rates.right


def has_one_optimum(result):
    """Whether each column's least and greatest values among the optima are the same."""
    problem = result.problem
    costs = {name: problem.column(name).cost for name in problem.column_names}
    level = problem.changed(rows={"level": (costs, "=", result.objective - problem.constant)})
    return all(
        optimum(level.changed(costs=dict.fromkeys(costs, 0) | {name: 1}, constant=0, sense=sense))
        == result.primal[name]
        for name in costs
        for sense in ("min", "max")
    )


@settings(max_examples=150)
@given(ANY_OPTIMUM)
def test_uniqueness_agrees_with_the_extent_of_the_optima(result):
    found = explain(result, unique=True)
    assert found.unique == has_one_optimum(result)
    assert found.unique or found.optimum.dual_degenerate
    if not found.unique:
        first, second = found.result.primal, found.uniqueness.second.primal
        assert dict(first) != dict(second)
        direction = found.uniqueness.direction or dict.fromkeys(first, 0)
        for point in (second, {name: second[name] + 10**9 * direction[name] for name in first}):
            assert meets(result.problem, point)
            assert value_at(result.problem, point) == result.objective


def at_the_origin(problem, basis=None):
    """The origin as the optimum of a problem with no costs."""
    zeros = (Vector.of([0] * count) for count in (problem.column_count, problem.row_count))
    return certify(problem, Proposal(OptimalProof(0, *zeros), basis), "given")


@pytest.mark.parametrize(
    ("rows", "unique"),
    [
        ([(0, (1, 0), None), (0, (0, 1), None), (0, (-1, -1), None)], True),
        ([(0, (1, 1), 0), (0, (1, -1), 0)], True),
        ([(0, (1, -1), None), (None, (1, -1), 0)], False),
        ([(0, (1, 1), 0), (-1, (1, -1), 1)], False),
        ([(0, (-1, 0), None), (0, (0, 1), 0)], False),
        ([], False),
    ],
    ids=["hemmed in", "two equalities", "a line", "a segment", "a half-line", "the plane"],
)
def test_free_nonbasic_columns(rows, unique):
    named = {f"r{i}": (low, dict(zip("xy", terms)), up) for i, (low, terms, up) in enumerate(rows)}
    problem = Problem.build(minimize={"x": 0, "y": 0}, rows=named, bounds={"x": FREE, "y": FREE})
    result = at_the_origin(problem, Basis((AT_ZERO, AT_ZERO), (BASIC,) * len(rows)))
    found = explain(result, unique=True, true_ranges=True)
    assert found.result is result
    assert found.optimum.dual_degenerate.columns == ("x", "y")
    assert found.unique == unique
    for changed, predicted, inside, _ in changes(found):
        assert (optimum(changed) == predicted) == inside


@settings(max_examples=40)
@given(optima())
@pytest.mark.parametrize("basis", [lambda _: None, Basis.slack], ids=["none", "wrong"])
def test_a_result_without_its_own_basis(basis, result):
    stripped = replace(result, proposal=Proposal(result.proof, basis(result.problem)))
    found = explain(stripped, ranging=True)
    assert found.result.objective == result.objective
    for changed, predicted, inside, _ in changes(found):
        assert not inside or optimum(changed) == predicted


def test_a_degenerate_corner():
    rows = {"a": ({"x": 1}, "<=", 1), "b": ({"y": 1}, "<=", 1), "c": ({"x": 1, "y": 1}, "<=", 2)}
    found = explain(
        Problem.build(maximize={"x": 1, "y": 2}, rows=rows), rates="c", true_ranges=True
    )
    assert found.optimum.binding == dict.fromkeys("abc", "upper")
    assert found.optimum.doubtful_duals == ("a", "b", "c")
    assert (found.rates["c"].left, found.rates["c"].right) == (1, 0)
    assert found.ranging.costs["x"] == (0, 1, None)
    assert "may mislead" in str(found)


def test_numbers_beyond_floats_and_beyond_str():
    huge = 7**6000
    rows = {
        "r": ({"x": huge, "y": 1}, "<=", 3),
        "s": ({"x": 1, "y": Fraction(1, huge)}, "<=", huge),
    }
    problem = Problem.build(maximize={"x": huge, "y": 1}, rows=rows)
    found = explain(solve(problem), unique=True, rates=["r"], true_ranges=True)
    assert found.unique is False
    assert found.ranging.sides["r"]["upper"] == (0, 3, huge**2)
    assert len(found.to_dict()["ranging"]["sides"]["r"]["upper"]["high"]) > 10_000
    assert len(str(found)) < 2000


def test_bad_arguments():
    with pytest.raises(exactlp.InputError, match="takes a Problem or a result, not str"):
        explain("model.lp")
    with pytest.raises(exactlp.InputError, match="'nowhere', but no constraint has that name"):
        explain(Problem.build(minimize={"x": 1}), rates="nowhere")
