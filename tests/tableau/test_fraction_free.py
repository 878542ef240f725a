"""Whole numbers on an updated basis give the stored tableau's pivots; preparation, its answers."""

import pytest

import exactlp
from exactlp import Basis, Problem
from exactlp.comparison import compare
from exactlp.engine import factored
from exactlp.engine.algebra.preparation import Scaling, crash_basis
from exactlp.engine.fraction_free import FractionFree
from exactlp.fuzz.choices import Seeded
from exactlp.fuzz.planting import plant
from exactlp.fuzz.profile import Profile
from exactlp.model.basis import BASIC
from exactlp.model.control import Control
from exactlp.result import certify
from exactlp.tableau import Options, methods
from exactlp.tableau.options import METHODS
from tests.tableau.models import answer

OUTCOMES = ("optimal", "infeasible", "unbounded")


def planted(seed, outcome, size, **profile):
    return plant(Seeded(str(seed)), Profile.of(outcome, rows=size, columns=size, **profile))


def lengthened(problem):
    """The same model with each coefficient moved a little, by a number of some 70 bits."""
    rows = {}
    for i, name in enumerate(problem.row_names):
        row = problem.row(name)
        terms = enumerate(row.terms.items(), 3**44 + 7**i)
        rows[name] = row._replace(terms={column: a + a / k for k, (column, a) in terms})
    return problem.changed(rows=rows)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize("is_long", [False, True])
def test_a_long_run_makes_the_pivots_of_the_stored_tableau(method, outcome, is_long):
    problem = planted(method, outcome, 12 if is_long else 20, density=0.3).problem
    problem = lengthened(problem) if is_long else problem
    options = Options(lexicographic=outcome == "unbounded")
    stored = methods.run(problem, method, options)
    whole = methods.run(problem, method, options, form=FractionFree)
    assert (whole.pivots, whole.basis) == (stored.pivots, stored.basis)
    assert answer(certify(problem, whole, method)) == answer(certify(problem, stored, method))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("outcome", OUTCOMES)
def test_a_scaled_and_crashed_run_proves_the_planted_answer(method, outcome):
    wanted = planted(method, outcome, 56, density=0.04)
    assert factored.is_faster(wanted.problem)
    assert answer(exactlp.solve(wanted.problem, method)) == answer(wanted)


def test_only_a_run_with_no_start_begins_at_the_crash_basis():
    rows = {f"r{i}": ({f"x{i}": 3, f"x{i + 1}": -1}, "=", 2) for i in range(60)}
    problem = Problem.build(rows=rows, bounds={"x60": (1, 1)})
    assert crash_basis(problem, Control()).columns.count(BASIC) == 60
    assert exactlp.solve(problem, "chretienne").pivots == 0
    assert exactlp.solve(problem, "chretienne", start=Basis.slack(problem)).pivots >= 60
    assert compare(problem, "chretienne")["chretienne"].pivots >= 60


def test_scaling_evens_out_sizes_beyond_doubles():
    rows = {"huge": ({"x": 10**400, "y": 1}, "<=", 1), "tiny": ({"z": "1e-400"}, "<=", 1)}
    scaled = Scaling(Problem.build(rows=rows), Control()).problem
    assert all(1 <= 2 * a < 4 for terms in scaled.row_terms for a in terms.values())
