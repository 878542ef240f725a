"""An exact solver for Pyomo, and a verdict on what Pyomo's other solvers found.

Importing this module registers `SolverFactory("exactlp")`, in both of Pyomo's solver interfaces.
"""

# ruff: noqa: E402

from __future__ import annotations

from exactlp.integrations.versions import require

require("pyomo")

from importlib import import_module
from typing import Any

import pyomo.environ as pyo
from pyomo.version import version_info

from exactlp.integrations.answers import finite, held_duals, held_point, verdict_on
from exactlp.integrations.assembly import Assembly
from exactlp.integrations.pyomo.solver import ExactLP, load, results_of
from exactlp.integrations.pyomo.translation import attempt, import_suffix, translate
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Outcome
from exactlp.verification.verdict import Verdict

__all__ = ["ExactLP", "solve", "to_problem", "verify"]

_CLAIMS = {
    "optimal": "optimal",
    "globallyOptimal": "optimal",
    "locallyOptimal": "optimal",
    "convergenceCriteriaSatisfied": "optimal",
    "infeasible": "infeasible",
    "provenInfeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasibleOrUnbounded": "infeasible_or_unbounded",
}
"""The termination conditions of Pyomo's older and newer solver interfaces."""

if version_info[:3] >= (6, 9, 2):
    import_module("exactlp.integrations.pyomo.new_interface")
# This comes second, because the new interface also puts a wrapper of its own under the name.
pyo.SolverFactory.register("exactlp", doc=ExactLP.summary)(ExactLP)


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """The active part of a concrete model as a problem, under its own names."""
    return translate(model, Assembly(floats)).problem


def solve(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Outcome:
    """The checked result. If there is a point, the model gets its values as the nearest floats."""
    translation, answer = attempt(model, floats=floats, gap=gap, time_limit=time_limit)
    if answer.point is not None:
        load(model, results_of(translation, answer))
    return answer.outcome()


def verify(
    model: Any,
    results: Any = None,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the values and the `dual` suffix that a solved model holds.

    The status is that in `results`, which the solver returned; without them it is "optimal".
    """
    assembly = Assembly(floats, Control(time_limit))
    problem, variables, constraints, _ = translate(model, assembly)
    status = "optimal" if results is None else _claimed_status(results)
    if status == "unknown" and all(variable.value is None for variable in variables):
        raise InputError("there is nothing to verify: the solver gave no status and no values")
    claim = Claim(status)
    if status in ("optimal", "unknown"):
        duals = import_suffix(model, "dual") or {}
        claim = Claim(
            status,
            primal=held_point(problem, [variable.value for variable in variables]),
            dual=held_duals(problem, [duals.get(row) for row in constraints]),
            bound=_claimed_bound(results) if problem.integers else None,
            floats=floats,
        )
    return verdict_on(problem, claim, assembly, tolerance, gap, either_sign=True)


def _claimed_status(results: Any) -> str:
    condition = getattr(getattr(results, "solver", results), "termination_condition", None)
    if condition is None:
        raise InputError(f"results must be what a solver returned, not {type(results).__name__}")
    return _CLAIMS.get(getattr(condition, "name", condition), "unknown")


def _claimed_bound(results: Any) -> Any:
    """The older results are not asked: some solvers leave a maximum's bounds negated in them."""
    return finite(
        getattr(results, "objective_bound", getattr(results, "best_objective_bound", None))
    )
