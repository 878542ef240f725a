"""An exact solver for Pyomo, and a verdict on what Pyomo's other solvers found.

Importing this module registers `SolverFactory("exactlp")`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from exactlp import __version__, solver
from exactlp.integrations.assembly import (
    Assembly,
    held_duals,
    held_point,
    not_linear,
    rounded,
    verify_with_either_sign,
)
from exactlp.integrations.pyomo_terms import Expander
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Optimal, Result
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
_LINEAR_COMPONENTS = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)
_WITHOUT_EFFECT = {"keepfiles", "logfile", "report_timing", "suffixes", "symbolic_solver_labels"}


class _Translation(NamedTuple):
    """A problem, with the variable of each column and the constraint of each row."""

    problem: Problem
    variables: list[Any]
    constraints: list[Any]


@pyo.SolverFactory.register("exactlp", doc="Exact linear programming, with a checked proof")
class ExactLP:
    """What `SolverFactory("exactlp")` makes. Its `options` are `time_limit` and `floats`.

    The model gets the nearest floats. `result` is the last checked result, None at the time limit.
    """

    name = "exactlp"

    def __init__(self, options: Mapping[str, Any] | None = None, **more: Any) -> None:
        self.options = Bunch(**{**(options or {}), **more})
        self.result: Result | None = None

    def __enter__(self) -> ExactLP:
        return self

    def __exit__(self, *_: object) -> None:
        """There is nothing to release."""

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return False

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split(".") if part.isdigit())

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: Mapping[str, Any] | None = None,
        **others: Any,
    ) -> Any:
        """Solve the model, and return Pyomo's `SolverResults`."""
        self.result = None
        settings = {"time_limit": None, "floats": "decimal", **self.options, **(options or {})}
        if unknown := settings.keys() - {"time_limit", "floats"} | others.keys() - _WITHOUT_EFFECT:
            raise InputError(f"exactlp has no option {min(unknown)!r}, only time_limit and floats")
        control = Control(settings["time_limit"] if timelimit is None else timelimit)
        try:
            translation = _translate(model, Assembly(settings["floats"], control))
            self.result = solver.solve(translation.problem, control=control)
        except LimitReached:
            pass
        results = _results(self.result)
        if isinstance(self.result, Optimal):
            if load_solutions:
                _load(model, translation, self.result)
            else:
                _store(results, translation, self.result)
        if tee:
            print(f"exactlp: {results.solver.message}")
        return results


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """The active part of a concrete model as a problem, under its own names."""
    return _translate(model, Assembly(floats)).problem


def solve(model: Any, *, floats: Floats = "decimal", time_limit: float | None = None) -> Result:
    """The checked result. At an optimum the model gets its values as the nearest floats."""
    control = Control(time_limit)
    translation = _translate(model, Assembly(floats, control))
    result = solver.solve(translation.problem, control=control)
    if isinstance(result, Optimal):
        _load(model, translation, result)
    return result


def verify(
    model: Any,
    results: Any = None,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the values and the `dual` suffix that a solved model holds.

    The status is that in `results`, which the solver returned; without them it is "optimal".
    """
    control = Control(time_limit)
    problem, variables, constraints = _translate(model, Assembly(floats, control))
    status = "optimal" if results is None else _claimed_status(results)
    if status == "unknown" and all(variable.value is None for variable in variables):
        raise InputError("there is nothing to verify: the solver gave no status and no values")
    claim = Claim(status)
    if status in ("optimal", "unknown"):
        duals = _suffix(model, "dual") or pyo.ComponentMap()
        claim = Claim(
            status,
            primal=held_point(problem, [variable.value for variable in variables]),
            dual=held_duals(problem, [duals.get(row) for row in constraints]),
            floats=floats,
        )
    return verify_with_either_sign(problem, claim, tolerance, control)


def _claimed_status(results: Any) -> str:
    condition = getattr(getattr(results, "solver", results), "termination_condition", None)
    if condition is None:
        raise InputError(f"results must be what a solver returned, not {type(results).__name__}")
    return _CLAIMS.get(getattr(condition, "name", condition), "unknown")


def _translate(model: Any, assembly: Assembly) -> _Translation:
    if not isinstance(model, BlockData) or not model.parent_component().is_constructed():
        raise InputError(f"the model must be a concrete Pyomo model, not {type(model).__name__}")
    for kind in model.collect_ctypes(active=True, descend_into=True):
        if issubclass(kind, ActiveComponent) and kind not in _LINEAR_COMPONENTS:
            for component in model.component_data_objects(kind, active=True):
                raise not_linear(f"{component.name!r} is a {kind.__name__}")
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        raise not_linear(f"{objectives[0].name!r} and {objectives[1].name!r} are both objectives")
    expander = Expander(assembly)
    costs, constant = expander.expand(objectives[0].expr if objectives else 0, "the objective")
    constraints = list(model.component_data_objects(pyo.Constraint, active=True))
    for row in constraints:
        name = row.name
        subject = f"constraint {name!r}"
        terms, shift = expander.expand(row.body, subject)
        lower, upper = (
            None if number is None else expander.expand(side, subject)[1]
            for side, number in ((row.lower, row.lb), (row.upper, row.ub))
        )
        assembly.add_row(name, lower, terms, upper, shift)
    is_max = objectives and objectives[0].sense == pyo.maximize
    problem = assembly.problem("max" if is_max else "min", costs, constant, model.name)
    return _Translation(problem, expander.variables, constraints)


def _suffix(model: Any, name: str) -> Any:
    suffix = model.component(name)
    is_wanted = isinstance(suffix, pyo.Suffix) and suffix.active and suffix.import_enabled()
    return suffix if is_wanted else None


def _results(result: Result | None) -> Any:
    results = SolverResults()
    report = results.solver
    report.name = "exactlp"
    if result is None:
        report.status = SolverStatus.aborted
        report.termination_condition = TerminationCondition.maxTimeLimit
        report.message = "the time limit was reached"
        return results
    report.termination_condition = TerminationCondition(result.status)
    report.status = TerminationCondition.to_solver_status(report.termination_condition)
    report.message = repr(result)
    problem, summary = result.problem, results.problem
    summary.name = problem.name
    summary.sense = pyo.maximize if problem.sense == "max" else pyo.minimize
    summary.number_of_variables = problem.column_count
    summary.number_of_constraints = problem.row_count
    summary.number_of_nonzeros = problem.nonzero_count
    if isinstance(result, Optimal):
        summary.lower_bound = summary.upper_bound = rounded([result.objective])[0]
    return results


def _load(model: Any, translation: _Translation, result: Optimal) -> None:
    for variable, value in zip(translation.variables, rounded(result.primal.values())):
        variable.set_value(value, skip_validation=True)
    if (duals := _suffix(model, "dual")) is not None:
        duals.clear_all_values()
        duals.update_values(zip(translation.constraints, rounded(result.dual.values())))
    if (costs := _suffix(model, "rc")) is not None:
        costs.clear_all_values()
        costs.update_values(zip(translation.variables, rounded(result.reduced_costs.values())))


def _store(results: Any, translation: _Translation, result: Optimal) -> None:
    """Put the values where `model.solutions.load_from(results)` looks for them."""
    solution, symbols = Solution(), pyo.SymbolMap()
    solution.status = SolutionStatus.optimal
    columns = zip(rounded(result.primal.values()), rounded(result.reduced_costs.values()))
    for name, variable, (value, cost) in zip(result.primal, translation.variables, columns):
        symbols.addSymbol(variable, name)
        solution.variable[name] = {"Value": value, "Rc": cost}
    for name, row, dual in zip(result.dual, translation.constraints, rounded(result.dual.values())):
        symbols.addSymbol(row, name)
        solution.constraint[name] = {"Dual": dual}
    results.solution.insert(solution)
    results._smap = symbols
