"""Every method, option, start and form of the basis gives the same checked answer."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import Problem
from exactlp.engine import factored
from exactlp.engine.algebra.factors import Factors
from exactlp.engine.algebra.lu import SparseLU
from exactlp.model.basis import BASIC
from exactlp.result import certify
from exactlp.tableau import Options, methods
from exactlp.tableau.options import METHODS, ON_DUAL, RULES
from tests.support import CASES, CORPUS, digest, expected, needs_corpus, small_problems
from tests.tableau.models import answer, any_basis, any_options


@pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
@pytest.mark.parametrize("case", expected(CASES), ids=lambda case: case["file"])
def test_known_cases(case):
    problem = exactlp.read(CASES / case["file"])
    wanted = case["status"], Fraction(case["objective"]) if case["status"] == "optimal" else None
    for method in METHODS:
        for rule in RULES:
            for dual in ON_DUAL:
                result = exactlp.solve(problem, method, options=Options(rule=rule, dual=dual))
                assert answer(result) == wanted, (method, rule, dual)


@settings(max_examples=150)
@given(small_problems(), any_options, st.data())
def test_methods_agree_and_all_forms_make_the_same_pivots(problem, options, data):
    start = data.draw(st.none() | any_basis(problem))
    answers = set()
    for method in METHODS:
        stored = methods.run(problem, method, options, start=start)
        factorise = data.draw(st.sampled_from([None, SparseLU]))
        solved = factored.run(problem, options, start=start, method=method, factorise=factorise)
        answers |= {answer(certify(problem, outcome, method)) for outcome in (stored, solved)}
        assert stored.basis.statuses.count(BASIC) == problem.row_count
        if start is None:
            assert (stored.pivots, stored.basis) == (solved.pivots, solved.basis)
    assert len(answers) == 1


@settings(max_examples=200)
@given(small_problems(), st.sampled_from(METHODS), any_options)
def test_an_optimal_basis_needs_no_pivot(problem, method, options):
    first = methods.run(problem, method, options)
    again = factored.run(problem, start=first.basis, factorise=Factors)
    assert certify(problem, again, method).status == first.proof.claim
    if first.proof.claim == "optimal":
        assert again.pivots == 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("dual", ON_DUAL)
@pytest.mark.parametrize(
    ("model", "wanted"),
    [
        ({"constant": 3}, ("optimal", 3)),
        ({"maximize": {"x": 2}, "bounds": {"x": (-1, 4)}}, ("optimal", 8)),
        ({"maximize": {"x": 2}}, ("unbounded", None)),
        ({"rows": {"r": ({}, ">=", 1)}}, ("infeasible", None)),
        ({"rows": {"r": ({}, "<=", 1)}}, ("optimal", 0)),
        ({"bounds": {"x": (2, 1)}}, ("infeasible", None)),
        ({"rows": {"r": (2, {"x": 1}, 1)}}, ("infeasible", None)),
    ],
)
def test_no_rows_no_columns_and_crossed_sides(method, dual, model, wanted):
    result = exactlp.solve(Problem.build(**model), method, options=Options(dual=dual))
    assert answer(result) == wanted


@needs_corpus
@pytest.mark.parametrize(
    "name",
    [
        "netlib/beaconfd",
        "netlib/boeing2",
        "netlib/forplan",
        "infeasible/klein1",
        "unbounded/adlittle-max",
    ],
)
def test_public_models_with_no_floats(name):
    wanted = next(row for row in expected(CORPUS) if row["file"] == f"{name}.mps.gz")
    result = exactlp.solve(exactlp.read(CORPUS / wanted["file"]), "chretienne")
    assert (result.status, result.proposal.float_pivots) == (wanted["status"], 0)
    if result.status == "optimal":
        assert digest(result.objective) == wanted["sha256_16"]
