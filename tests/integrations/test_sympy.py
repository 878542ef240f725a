"""Problems from SymPy relations."""

from fractions import Fraction

import pytest
import sympy
from sympy import Eq, Rational, oo
from sympy.abc import x, y, z
from sympy.solvers import simplex

import exactlp
from exactlp.integrations.sympy import certificate, lpmax, lpmin, solve, to_problem, verify

RELATIONS = [3 * x + y <= 1, x + 4 * y <= 1, x >= -2, y >= -z, Eq(z, 2 * (x + 3))]


@pytest.mark.parametrize("sense", ["min", "max"])
def test_same_answer_as_sympy(sense):
    ours, theirs = (lpmin, simplex.lpmin) if sense == "min" else (lpmax, simplex.lpmax)
    answer = ours(x + y + 7, RELATIONS)
    assert answer == theirs(x + y + 7, RELATIONS)
    assert list(answer[1]) == [x, y, z]
    assert all(isinstance(value, Rational) for value in (answer[0], *answer[1].values()))
    assert verify(answer, x + y + 7, RELATIONS, sense).verdict == "exact"
    assert verify((answer[0] + 1, answer[1]), x + y + 7, RELATIONS, sense).verdict == "refuted"


@pytest.mark.parametrize(
    ("sense", "more", "total"),
    [
        ("max", [], Rational(5, 11) - x - y),
        ("min", [], x + y + 13),
        ("min", [x + y >= 1], None),
        ("min", [False], None),
    ],
)
def test_certificate_adds_up(sense, more, total):
    relations = RELATIONS + more
    pairs = certificate(x + y, relations, sense)
    added = sum(weight * excess for weight, excess in pairs)
    assert added.is_negative if total is None else added == total
    excesses = {r.lhs - r.rhs for r in relations if isinstance(r, Eq)}
    excesses |= {-e for e in excesses} | {-1}
    excesses |= {r.gts - r.lts for r in relations if hasattr(r, "gts")}
    assert all(weight > 0 and excess in excesses for weight, excess in pairs)


@pytest.mark.parametrize(
    ("relations", "error"),
    [([x >= 1, x <= 0], simplex.InfeasibleLPError), ([x <= 1], simplex.UnboundedLPError)],
)
def test_no_optimum_raises_sympy_errors_with_a_proof(relations, error):
    with pytest.raises(error) as caught:
        lpmin(x, relations)
    exactlp.check(caught.value.result.certificate.to_dict())
    assert verify(caught.value, x, relations).verdict == "exact"
    assert verify(caught.value, x, [x >= 0]).verdict == "refuted"


def test_symbols_are_free_unless_related_or_assumed():
    assert lpmin(x, [x >= -3, y <= oo, True])[0] == -3
    held = sympy.Symbol("h", nonnegative=True)
    assert lpmin(held, [held >= 0]) == (0, {held: 0})
    assert lpmin(5, []) == (5, {})


def test_awkward_symbols():
    one, other, item = sympy.Dummy("x"), sympy.Dummy("x"), sympy.IndexedBase("a")[1]
    relations = [(one >= 1) & (other >= 2), item >= x, x >= 3]
    assert lpmin(one + other + item, relations) == (6, {one: 1, other: 2, item: 3, x: 3})


def test_floats_are_exact_before_any_arithmetic():
    assert lpmax(x, [x + 0.1 <= 0.3])[0] == Rational(1, 5)
    assert lpmax(x, [x <= 0.1], floats="binary")[0] == Fraction(0.1)
    assert lpmax(x, [x <= 10**5000])[0] == 10**5000


@pytest.mark.parametrize(
    ("relation", "complaint"),
    [
        (x < 1, "relation 1, x < 1, is strict"),
        (sympy.Ne(x, 1), "not written with"),
        ((x <= 1) | (y <= 1), "not written with"),
        (x + 1, "not written with"),
        (x * (y + 1) <= 1, r"nonlinear term x\*y"),
        (abs(x - 5) >= 1, "nonlinear term Abs"),
        (x**2 <= 2, "open or irrational end"),
        (sympy.sqrt(2) * x <= 1, "not rational"),
        (x <= sympy.pi, "not rational"),
        (x >= oo, "not a rational"),
        (sympy.Symbol("n", even=True) <= 1, "n is assumed to be even"),
        (sympy.Symbol("p", positive=True) <= 1, "strict"),
    ],
)
def test_refusals(relation, complaint):
    with pytest.raises(exactlp.InputError, match=complaint):
        to_problem(x, [x >= 0, relation])


@pytest.mark.parametrize(
    "relations",
    [[abs(x) <= 3], [abs(2 * x - 1) <= 0.5], [x**2 >= 1, x >= 0, x**2 <= 4], [Eq(x**3, 8)]],
)
def test_relations_in_one_symbol_that_leave_an_interval(relations):
    exact = [sympy.nsimplify(relation) for relation in relations]
    assert lpmin(x, relations) == simplex.lpmin(x, exact)
    assert lpmax(x, relations) == simplex.lpmax(x, exact)
    with pytest.raises(simplex.InfeasibleLPError):
        lpmin(x, [*relations, x >= 9])


@pytest.mark.parametrize("relation", [x > 0, sympy.Ne(x, 1), x + y <= sympy.pi, x * y <= 1])
def test_a_refusal_is_of_the_kind_that_sympy_raises(relation):
    with pytest.raises((TypeError, ValueError)) as theirs:
        simplex.lpmax(x, [relation])
    with pytest.raises(theirs.type):
        lpmax(x, [relation])


def test_integer_symbols():
    n = sympy.Symbol("n", integer=True, positive=True)
    assert (lpmin(n, [2 * n <= 7]), lpmax(n, [2 * n <= 7])) == ((1, {n: 1}), (3, {n: 3}))
    assert verify(simplex.lpmax(n, [2 * n <= 7]), n, [2 * n <= 7], "max").refuted
    assert solve(n, [2 * n <= 7], "max", gap=1).upper >= 3
    with pytest.raises(exactlp.InputError, match="n is an integer"):
        certificate(n, [])


def test_time_limit():
    with pytest.raises(exactlp.LimitReached):
        lpmin(x, RELATIONS, time_limit=0)
