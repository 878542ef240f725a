"""COBRApy models, beside GLPK through COBRApy."""

import pickle
from fractions import Fraction

import cobra
import numpy as np
import pytest
from cobra.flux_analysis import flux_variability_analysis, pfba
from cobra.flux_analysis.parsimonious import add_pfba

import exactlp
from exactlp.integrations.cobra import optimize, solve, to_problem, verify
from tests.integrations.models import CARGO, KNAPSACK, OUTCOMES, PLAN, in_cobra


def cell():
    """Growth needs 3 of b, which one reaction makes from a, running backwards."""
    model = cobra.Model("cell")
    a, b = cobra.Metabolite("a"), cobra.Metabolite("b")
    for name, parts, bounds in [
        ("EX_a", {a: -1}, (-10, 1000)),
        ("convert", {b: -0.7, a: 1}, (-1000, 1000)),
        ("upkeep", {b: -1}, (2, 1000)),
        ("growth", {b: -3}, (0, 1000)),
    ]:
        model.add_reactions([reaction := cobra.Reaction(name, "", "", *bounds)])
        reaction.add_metabolites(parts)
    model.objective = "growth"
    return model


def assert_same(ours, theirs):
    assert (ours.status, ours.objective_value) == (
        theirs.status,
        pytest.approx(theirs.objective_value),
    )
    for part in ("fluxes", "reduced_costs", "shadow_prices"):
        assert ours.__dict__[part].to_dict() == pytest.approx(theirs.__dict__[part].to_dict())


def test_names_values_and_signs_are_those_of_glpk():
    model = cell()
    ours, theirs = optimize(model), model.optimize()
    assert_same(ours, theirs)
    assert dict(ours.result.primal) == {
        "EX_a": -10,
        "convert": -10,
        "upkeep": 2,
        "growth": Fraction(5, 3),
    }
    assert ours.result.problem.column("EX_a") == (0, -10, 1000)
    assert ours.result.dual["b"] == Fraction(-1, 3)
    assert {verify(model, s).verdict for s in (None, ours, theirs)} == {"exact"}
    assert "pfba" in verify(model, pfba(model)).notes[0]
    theirs.fluxes["growth"] = 2
    assert "b" in {fault.name for fault in verify(model, theirs).violations if fault.refutes}


@pytest.mark.parametrize("outcome", ["infeasible", "unbounded"])
def test_no_optimum(outcome):
    model = in_cobra(OUTCOMES[outcome])
    model.slim_optimize()
    ours = optimize(model)
    assert ours.status == model.solver.status == outcome
    assert ours.objective_value is None and ours.fluxes.isna().all()
    assert verify(model).verdict == verify(model, ours).verdict == "exact"
    assert verify(in_cobra(PLAN), ours).refuted
    model.solver = "exactlp"
    assert np.isnan(model.slim_optimize())
    assert model.solver.status == model.solver.result.status == outcome


def test_a_flux_stays_split_where_its_size_counts():
    model = cell()
    add_pfba(model, fraction_of_optimum=0.6)
    theirs = model.optimize()
    assert model.reactions.convert.reverse_id in to_problem(model).column_names
    assert optimize(model).fluxes.to_dict() == pytest.approx(theirs.fluxes.to_dict())
    assert not verify(model).refuted
    with pytest.raises(exactlp.InputError, match="no value for variable 'EX_a_reverse"):
        verify(model, theirs)


def test_as_the_solver_of_a_model():
    ours, theirs = cell(), cell()
    ours.solver = "exactlp"
    assert_same(ours.optimize(), theirs.optimize())
    assert ours.solver.result.objective == Fraction(5, 3)
    assert (ours.reactions.growth.flux, ours.metabolites.b.shadow_price) == (5 / 3, -1 / 3)
    assert verify(ours).verdict == "exact"
    ranges = [flux_variability_analysis(m, processes=1) for m in (ours, theirs)]
    np.testing.assert_allclose(*ranges)
    np.testing.assert_allclose(*(pfba(m).fluxes for m in (ours, theirs)))
    with ours:
        ours.remove_reactions(["upkeep"])
        assert ours.slim_optimize() == pytest.approx(7 / 3)
    ours.solver.configuration.floats = "binary"
    for twin in (ours, ours.copy(), pickle.loads(pickle.dumps(ours))):
        twin.slim_optimize()
        assert twin.solver.result.objective == (10 * Fraction(0.7) - 2) / 3
    ours.solver = "glpk"
    assert ours.slim_optimize() == pytest.approx(5 / 3)


def test_integers_and_the_time_limit(early_limit):
    model = in_cobra(CARGO)
    model.solver = "exactlp"
    solution = model.optimize()
    assert solution.objective_value == pytest.approx(55 / 3)
    assert model.variables["crates"].primal == 4
    assert solution.shadow_prices.isna().all()
    stopped = optimize(in_cobra(KNAPSACK), time_limit=600)
    assert (stopped.status, stopped.result) == ("time_limit", None)
    assert stopped.objective_value == stopped.bounds.lower < stopped.bounds.upper


def test_a_quadratic_objective_is_refused():
    model = cell()
    model.solver = "exactlp"
    with pytest.raises(exactlp.InputError, match="the objective has the nonlinear term"):
        model.objective = model.problem.Objective(model.reactions.growth.flux_expression**2)
    assert solve(model).objective == Fraction(5, 3)
