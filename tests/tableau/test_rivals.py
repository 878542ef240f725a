"""What sets the other methods and the entering rules apart, and what all events keep to."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp import Problem
from exactlp.model.basis import AT_LOWER, AT_UPPER
from exactlp.result import certify
from exactlp.tableau import methods
from exactlp.tableau.events import Step
from exactlp.tableau.options import METHODS
from tests.support import small_problems
from tests.tableau.models import any_options, heard, moves, only

NEED = Problem.build(
    minimize={"x": 9, "y": 1},
    rows={"need": ({"x": 2, "y": 1}, ">=", 2), "cap": ({"x": 1, "y": 1}, "<=", 5)},
)


def test_two_phase_drives_out_an_artificial_variable():
    result, events = heard(NEED, "two-phase")
    assert ("a(need)", "artificial") in events[0].snapshot.variables
    assert moves(events) == [("x", "a(need)"), ("y", "x")]
    assert [step.decision.phase for step in only(Step, events)] == ["feasibility", "optimality"]
    assert (result.proposal.pivots_to_feasible, len(result.basis.columns)) == (1, 2)


def test_made_up_names_do_not_clash_with_the_users():
    problem = Problem.build(minimize={"a(r)": 1}, rows={"r": ({"a(r)": 1}, ">=", 1)})
    assert moves(heard(problem, "two-phase")[1]) == [("a(r)", "a(r)'")]


@pytest.mark.parametrize(("epsilon", "entering"), [("1/1000", "x"), (1, "y")])
def test_composite_weighs_the_objective_and_stops_p_at_its_side(epsilon, entering):
    assert moves(heard(NEED, "composite", epsilon=epsilon)[1])[0] == (entering, "need")


@settings(max_examples=200)
@given(small_problems())
def test_self_dual_keeps_the_shifted_problem_optimal_as_the_parameter_falls(problem):
    steps = only(Step, heard(problem, "self-dual")[1])
    parameters = [step.decision.shifts.parameter for step in steps]
    assert parameters == sorted(parameters, reverse=True)
    for step in steps:
        tableau, (parameter, values, gains) = step.before, step.decision.shifts
        for v in tableau.basic:
            value = tableau.values[v] + parameter * dict(values).get(v, 0)
            assert tableau.lower[v] is None or value >= tableau.lower[v]
            assert tableau.upper[v] is None or value <= tableau.upper[v]
        if step.decision.ray:
            break
        for v, cost in zip(tableau.nonbasic, tableau.reduced_costs):
            gain = (cost if problem.sense == "max" else -cost) + parameter * dict(gains).get(v, 0)
            if gain and (tableau.lower[v] is None or tableau.lower[v] != tableau.upper[v]):
                assert tableau.statuses[v] == (AT_UPPER if gain > 0 else AT_LOWER)


@pytest.mark.parametrize(
    ("rule", "entering"),
    [("bland", "w"), ("dantzig", "x"), ("largest-improvement", "y"), ("steepest-edge", "z")],
)
def test_each_entering_rule_has_its_own_favourite(rule, entering):
    problem = Problem.build(
        maximize={"w": 1, "x": 9, "y": 2, "z": 5},
        rows={
            "a": ({"w": 1, "x": 10, "z": 1}, "<=", 1),
            "b": ({"y": 1}, "<=", 100),
        },
    )
    assert moves(heard(problem, rule=rule)[1])[0][0] == entering


@settings(max_examples=200)
@given(small_problems(), st.sampled_from(METHODS), any_options)
def test_events_are_true_values_and_listening_changes_nothing(problem, method, options):
    events = []
    outcome = methods.run(problem, method, options, listener=events.append)
    assert outcome == methods.run(problem, method, options)
    certify(problem, outcome, method)
    assert len(set(events)) >= outcome.pivots
    for number, step in enumerate(only(Step, events), 1):
        tableau, test = step.after, step.decision.ratio_test
        assert (step.number, test.chosen.variable) == (number, step.leaving)
        assert test.ties == tuple(x.variable for x in test.limits if x.ratio == test.chosen.ratio)
        for variable, rates in zip(tableau.basic, tableau.rates):
            total = sum(rate * tableau.values[j] for j, rate in zip(tableau.nonbasic, rates))
            assert tableau.values[variable] == total
        if step.decision.phase not in ("parametric", "dual"):
            assert step.degenerate == (step.before.values == tableau.values)
