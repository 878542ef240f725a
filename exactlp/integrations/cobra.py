"""A COBRApy model, solved exactly, and a verdict on what COBRApy's solvers found.

Importing this module registers `model.solver = "exactlp"`.
"""

# ruff: noqa: E402

from __future__ import annotations

from exactlp.integrations.versions import require

require("cobra")

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import cobra
import pandas as pd

from exactlp.integrations import optlang as interface
from exactlp.integrations.answers import (
    Answer,
    finite,
    held_duals,
    held_point,
    rounded,
    solved,
    verdict_on,
)
from exactlp.integrations.assembly import Assembly, is_float
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats, Side, nearest_double
from exactlp.model.problem import Problem
from exactlp.result import Outcome
from exactlp.verification.verdict import Verdict

__all__ = ["optimize", "solve", "to_problem", "verify"]

_CLAIMS = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "nofeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasible_or_unbounded": "infeasible_or_unbounded",
}

cobra.util.solver.solvers["exactlp"] = interface


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """A `cobra.Model` as a problem, with a column for each flux and a row for each metabolite.

    Variables and constraints that were added to the model's solver come too.
    """
    return _translate(model, Assembly(floats))


def solve(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Outcome:
    """The checked result. The model is not changed."""
    return _attempt(model, floats, gap, time_limit).outcome()


def optimize(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Any:
    """A `Solution` like that of `model.optimize()`, with the nearest floats, or NaN for none.

    Its `result` is the checked result. At the time limit that is None, and `bounds` may not be.
    """
    answer = _attempt(model, floats, gap, time_limit)
    problem = answer.proven.problem if answer.proven else Problem()
    point, costs = (
        dict(zip(problem.column_names, v or ())) for v in (answer.point, answer.reduced_costs)
    )
    prices = dict(zip(problem.row_names, answer.shadow_prices or ()))

    def series(name: str, items: Any, values: Iterable[Any]) -> Any:
        return pd.Series(rounded(values), [item.id for item in items], float, name)

    reactions, metabolites = model.reactions, model.metabolites
    fluxes = (point[r.id] - point.get(r.reverse_id, 0) if point else math.nan for r in reactions)
    # COBRApy's is the forward variable's less the reverse one's, which is mostly its negative.
    reduced = (
        costs[r.id] - costs.get(r.reverse_id, -costs[r.id]) if costs else math.nan
        for r in reactions
    )
    solution = cobra.Solution(
        interface.attainable(answer, floats),
        interface.STATUSES[answer.status],
        series("fluxes", reactions, fluxes),
        series("reduced_costs", reactions, reduced),
        series("shadow_prices", metabolites, (prices.get(m.id, math.nan) for m in metabolites)),
    )
    solution.result, solution.bounds = answer.result, answer.bounds
    return solution


def verify(
    model: Any,
    solution: Any = None,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on a `Solution`, or without one on the last answer of the model's own solver."""
    assembly = Assembly(floats, Control(time_limit))
    problem = _translate(model, assembly)
    if not isinstance(solution, cobra.Solution | None):
        raise InputError(f"solution must be a cobra.Solution, not {type(solution).__name__}")
    stated = model.solver.status if solution is None else solution.status
    if stated not in (*_CLAIMS, *cobra.util.solver.has_primals):
        raise InputError(f"there is nothing to verify: the solver's status is {stated!r}")
    claim = Claim(_CLAIMS.get(stated, "unknown"))
    if claim.status in ("optimal", "unknown"):
        held = _held_by_solver if solution is None else _held_by_solution
        objective, values, prices = held(model, problem, solution, assembly)
        point = held_point(problem, [values.get(name) for name in problem.column_names])
        claim = Claim(
            claim.status,
            objective=finite(objective),
            primal=point,
            doubts=_doubts(problem, finite(objective), point),
            dual=held_duals(problem, [prices.get(name) for name in problem.row_names]),
            floats=floats,
        )
    return verdict_on(problem, claim, assembly, tolerance, gap, either_sign=True)


def _doubts(problem: Problem, objective: Any, point: list[Any]) -> tuple[str, ...]:
    terms = (nearest_double(cost) * value for cost, value in zip(problem.costs, point) if cost)
    own = sum(terms) + nearest_double(problem.offset)
    if objective is None or math.isclose(objective, own, rel_tol=1e-3, abs_tol=1e-3):
        return ()
    return (
        "The objective value is not the model's objective at these fluxes. The solution may be "
        "that of another objective, as those of pfba, moma and room are.",
    )


def _held_by_solver(model: Any, problem: Problem, _: None, assembly: Assembly) -> tuple[Any, ...]:
    values = dict(model.solver.primal_values)
    for reaction in model.reactions:
        if reaction.reverse_id not in problem.column_index:
            pair = values[reaction.id], values[reaction.reverse_id]
            forward, reverse = (assembly.number(v, f"the flux of {reaction.id!r}") for v in pair)
            values[reaction.id] = forward - reverse
    return (
        model.solver.objective.value,
        values,
        {} if problem.integers else model.solver.shadow_prices,
    )


def _held_by_solution(model: Any, problem: Problem, solution: Any, _: Assembly) -> tuple[Any, ...]:
    for name in problem.column_names:
        if name not in model.reactions:
            raise InputError(
                f"a Solution has no value for variable {name!r}, which is no net flux; "
                "call verify(model) with no solution, straight after solving"
            )
    prices = solution.shadow_prices
    return (
        solution.objective_value,
        solution.fluxes.to_dict(),
        {} if prices is None else prices.to_dict(),
    )


def _attempt(model: Any, floats: Floats, gap: object, time_limit: float | None) -> Answer:
    assembly = Assembly(floats, Control(time_limit))
    try:
        return Answer(solved(_translate(model, assembly), assembly, gap))
    except LimitReached as stop:
        return Answer(stop)


def _translate(model: Any, assembly: Assembly) -> Problem:
    """COBRApy splits a flux into two variables. Join them where only their difference is used."""
    if not isinstance(model, cobra.Model):
        raise InputError(f"the model must be a cobra.Model, not {type(model).__name__}")
    originals: dict[str, dict[str, Any]] = {}
    for reaction in model.reactions:
        for metabolite, a in reaction.metabolites.items():
            if not is_float(a) and a != float(a):
                pair = {reaction.id: a, reaction.reverse_id: -a}
                originals.setdefault(metabolite.id, {}).update(pair)
    split = interface.translate(model.solver, assembly, model.id or "", originals)
    lower, upper = list(split.column_lower), list(split.column_upper)
    joined = set()
    for reaction in model.reactions:
        j, k = split.column_index[reaction.id], split.column_index[reaction.reverse_id]
        if _are_opposite(split, j, k):
            lower[j], upper[j] = _less(lower[j], upper[k]), _less(upper[j], lower[k])
            joined.add(k)
    problem = replace(split, column_lower=tuple(lower), column_upper=tuple(upper))
    kept = [j for j in range(split.column_count) if j not in joined]
    return problem.restricted(range(split.row_count), kept)


def _are_opposite(problem: Problem, j: int, k: int) -> bool:
    bounds = [(problem.column_lower[i], problem.column_upper[i]) for i in (j, k)]
    return (
        problem.integers.isdisjoint((j, k))
        and all(lower is None or upper is None or lower <= upper for lower, upper in bounds)
        and problem.costs[j] == -problem.costs[k]
        and problem.column_terms[j] == {i: -a for i, a in problem.column_terms[k].items()}
    )


def _less(bound: Side, other: Side) -> Side:
    return None if bound is None or other is None else bound - other
