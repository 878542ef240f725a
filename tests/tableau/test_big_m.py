"""The Big-M method keeps M as a symbol, and proves each of its endings."""

from fractions import Fraction

import pytest

import exactlp
from exactlp import Problem
from exactlp.tableau.events import Ended, Step
from exactlp.tableau.options import RULES
from tests.tableau.models import heard, moves, only

BLEND = Problem.build(
    minimize={"x1": 4, "x2": 1},
    rows={
        "a": ({"x1": 3, "x2": 1}, "=", 3),
        "b": ({"x1": 4, "x2": 3}, ">=", 6),
        "c": ({"x1": 1, "x2": 2}, "<=", 4),
    },
)


def test_tahas_example_has_the_objective_rows_worked_by_hand():
    result, events = heard(BLEND, "big-m")
    first, second, _ = only(Step, events)
    assert moves(events) == [("x1", "a(a)"), ("x2", "a(b)"), ("b", "c")]
    # z = 9M + (4 - 7M) x1 + (1 - 4M) x2, and then 4 + 2M - (1/3 + 5M/3) x2.
    assert (first.before.objective, first.before.auxiliary.objective) == (0, 9)
    assert [(c.m_slope, c.slope) for c in first.decision.candidates] == [(7, -4), (4, -1)]
    assert (second.before.objective, second.before.auxiliary.objective) == (4, 2)
    entering = second.decision.entering
    assert (entering.m_slope, entering.slope) == (Fraction(5, 3), Fraction(1, 3))
    assert (result.objective, result.proposal.pivots_to_feasible) == (Fraction(17, 5), 2)


def test_no_cost_outweighs_m():
    problem = Problem.build(minimize={"x": 10**400}, rows={"r": ({"x": "1e-400"}, ">=", 1)})
    assert heard(problem, "big-m")[0].objective == 10**800


def test_the_costs_break_a_tie_in_m():
    problem = Problem.build(minimize={"x": 2, "y": 1}, rows={"r": ({"x": 1, "y": 1}, ">=", 1)})
    assert moves(heard(problem, "big-m")[1]) == [("y", "a(r)")]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("cap", "status"), [(1, "infeasible"), (2, "unbounded")])
def test_an_endless_column_settles_nothing_while_an_artificial_is_positive(rule, cap, status):
    problem = Problem.build(
        maximize={"x": 1}, rows={"need": ({"y": 1}, ">=", 2), "cap": ({"y": 1}, "<=", cap)}
    )
    result, events = heard(problem, "big-m", rule=rule)
    assert result.status == status
    assert only(Ended, events)[0].decision.ray[:2] == (1, 0)


def test_an_artificial_left_basic_at_zero_leaves_no_m_in_the_shadow_prices():
    problem = Problem.build(maximize={"x": 1}, rows={"r": ({"x": -1}, "=", 0)})
    result, events = heard(problem, "big-m")
    assert (result.dual["r"], moves(events)) == (-1, [("x", "a(r)")])
    assert exactlp.solve(problem, "chretienne", start=result).pivots == 0
