"""Each excuse that a solver gets has a neighbour that is a real fault."""

from fractions import Fraction

import pytest

import exactlp
from exactlp import Claim, Problem, fuzz
from exactlp.fuzz.faults import Tolerances, find_fault
from exactlp.model.control import Control

HAIR, MUCH = Fraction(1, 10**8), Fraction(1, 10**3)


def gap(size):
    return Problem.build(rows={"low": ({"x": 1}, ">=", 1), "high": ({"x": 1}, "<=", 1 - size)})


def slope(size):
    return Problem.build(maximize={"x": size})


def far(size):
    return Problem.build(minimize={"x": 1}, rows={"need": ({"x": size}, ">=", 1)})


def steep(size):
    return Problem.build(maximize={"x": 1}, rows={"cap": ({"x": size}, "<=", 0)})


FLAT = Problem.build(maximize={"x": HAIR}, bounds={"x": (0, 100)})
FAINT = Problem.build(rows={"faint": ({"x": MUCH}, "<=", 0)})
BOTH_INFEASIBLE = gap(1).changed(rows={"idle": (None, {"y": 1}, None)}, costs={"y": -1})


@pytest.mark.parametrize(
    ("symptom", "excused", "faulty"),
    [
        ("infeasible-called-optimal", (gap(HAIR), Claim()), (gap(MUCH), Claim())),
        ("unbounded-called-optimal", (slope(HAIR), Claim()), (slope(MUCH), Claim())),
        (
            "optimal-called-infeasible",
            (far(HAIR), Claim("infeasible")),
            (far(MUCH), Claim("infeasible")),
        ),
        (
            "optimal-called-unbounded",
            (steep(HAIR), Claim("unbounded")),
            (steep(MUCH), Claim("unbounded")),
        ),
        (
            "infeasible-called-unbounded",
            (BOTH_INFEASIBLE, Claim("unbounded")),
            (gap(1), Claim("unbounded")),
        ),
        ("point-violates-row", (FAINT, Claim(primal=[1e-4])), (FAINT, Claim(primal=[1]))),
        (
            "point-not-optimal",
            (FLAT, Claim(primal=[0])),
            (FLAT.changed(costs={"x": MUCH}), Claim(primal=[0])),
        ),
        ("wrong-objective", (steep(1), Claim(objective=2e-6)), (steep(1), Claim(objective=1e-3))),
        ("wrong-dual", (FAINT, Claim(dual=[1e-4])), (FAINT, Claim(dual=[1]))),
    ],
)
def test_an_excuse_and_its_limit(symptom, excused, faulty):
    def verdict(problem, claim, tolerance="1e-6"):
        fault = find_fault(claim, exactlp.solve(problem), Tolerances.of(tolerance), Control())
        return fault and (fault.symptom, fault.tolerated)

    assert verdict(*excused) in (None, (symptom, True))
    assert verdict(*excused, tolerance=0) == (symptom, False)
    assert verdict(*faulty) == (symptom, False)


def test_a_wild_point_is_a_fault_even_where_the_status_is_excused():
    fault = find_fault(
        Claim(primal=[-1]), exactlp.solve(gap(HAIR)), Tolerances.of("1e-6"), Control()
    )
    assert (fault.symptom, fault.tolerated) == ("infeasible-called-optimal", False)
    assert "column x is 1 below its lower bound" in fault.description


def test_assert_correct_takes_each_form_of_answer():
    result = exactlp.solve(far(1))
    for answer in ("optimal", "unknown", result, {"status": "optimal", "primal": [1 - 1e-9]}):
        fuzz.assert_correct(result, answer)
    with pytest.raises(AssertionError, match="the claim is infeasible, but the model has an"):
        fuzz.assert_correct(result, "infeasible")
    with pytest.raises(AssertionError, match="need is 1e-09 below"):
        fuzz.assert_correct(result, Claim(primal=["0.999999999"]), tolerance=0)
    with pytest.raises(exactlp.InputError, match="not this NoneType"):
        fuzz.assert_correct(result, None)
