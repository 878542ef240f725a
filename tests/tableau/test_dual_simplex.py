"""The dual simplex method makes the textbook's pivots, from any start, and ends."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

import exactlp
from exactlp import Problem
from exactlp.model.basis import AT_LOWER, AT_UPPER
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.duality import Dual
from exactlp.tableau.events import BlandSwitched, Step
from tests.support import small_problems
from tests.tableau.models import BEALE, WYNDOR, any_options, heard, moves, only

CYCLING = Dual(BEALE).problem


def test_wyndors_dual_takes_the_two_pivots_worked_by_hand():
    result, events = heard(Dual(WYNDOR).problem, "dual-simplex")
    first, second = only(Step, events)
    assert moves(events) == [("y(plant2)", "windows"), ("y(plant3)", "doors")]
    assert [row.slope for row in first.decision.rows] == [3, 5]
    assert [column.score for column in first.decision.candidates] == [6, 9]
    assert [column.score for column in second.decision.candidates] == [4, 2]
    assert (first.after.objective, result.objective) == (30, 36)
    assert list(result.primal.values()) == [0, Fraction(3, 2), 1]


def test_a_new_constraint_is_met_by_one_dual_pivot_from_the_old_optimum():
    tighter = WYNDOR.changed(rows={"new": ({"doors": 2, "windows": 3}, "<=", 21)})
    result = exactlp.solve(tighter, "dual-simplex", start=exactlp.solve(WYNDOR))
    assert (result.pivots, result.objective) == (1, Fraction(69, 2))


def test_costs_that_start_wrong_give_way_to_a_stand_in_until_the_point_is_feasible():
    problem = WYNDOR.changed(rows={"need": ({"doors": 1, "windows": 2}, ">=", 4)})
    result, events = heard(problem, "dual-simplex")
    first, *rest = only(Step, events)
    assert (first.before.auxiliary, first.after.auxiliary) == ((0, (-1, -1)), None)
    assert moves(events)[0] == ("windows", "need")
    assert ({step.decision.phase for step in rest}, result.objective) == ({"optimality"}, 36)


def test_the_dual_of_beales_example_cycles_unless_something_stops_it():
    with pytest.raises(CycleFound, match="after 6 degenerate pivots"):
        heard(CYCLING, "dual-simplex", anti_cycling=False)
    result, events = heard(CYCLING, "dual-simplex")
    assert (result.objective, only(BlandSwitched, events)[0].on) == (Fraction(-1, 20), True)
    for choice in ({"lexicographic": True}, {"rule": "bland"}):
        other, _ = heard(CYCLING, "dual-simplex", anti_cycling=False, **choice)
        assert other.objective == result.objective


@settings(max_examples=150)
@given(small_problems(), any_options)
def test_each_dual_pivot_starts_from_optimal_reduced_costs(problem, options):
    for step in only(Step, heard(problem, "dual-simplex", **vars(options))[1]):
        tableau = step.before
        if step.decision.phase == "dual":
            row = tableau.auxiliary or tableau
            for v, cost in zip(tableau.nonbasic, row.reduced_costs):
                if cost and (tableau.lower[v] is None or tableau.lower[v] != tableau.upper[v]):
                    gains = (cost > 0) == (tableau.problem.sense == "max")
                    assert tableau.statuses[v] == (AT_UPPER if gains else AT_LOWER)
            if tableau.auxiliary is None:
                assert step.degenerate == (tableau.objective == step.after.objective)


@pytest.mark.parametrize(
    ("rule", "leaving"),
    [("bland", "a"), ("dantzig", "b"), ("largest-improvement", "c"), ("steepest-edge", "d")],
)
def test_each_rule_has_its_own_row_to_leave(rule, leaving):
    problem = Problem.build(
        minimize={"w": 1, "x": 1, "y": 100, "z": 1},
        rows={
            "a": ({"w": 1}, ">=", 1),
            "b": ({"x": 10}, ">=", 9),
            "c": ({"y": 1}, ">=", 2),
            "d": ({"z": 1}, ">=", 5),
        },
    )
    assert moves(heard(problem, "dual-simplex", rule=rule)[1])[0][1] == leaving
