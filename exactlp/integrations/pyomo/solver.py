"""The solver that `pyomo.environ.SolverFactory` makes, and its results."""

from __future__ import annotations

import logging
import time
from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.opt import (
    OptSolver,
    Solution,
    SolutionStatus,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)

from exactlp import __version__
from exactlp.integrations.answers import Answer, rounded
from exactlp.integrations.pyomo.translation import OPTIONS, Translation, attempt
from exactlp.model.errors import InputError
from exactlp.result import Bounds, Outcome

VERSION = tuple(int(part) for part in __version__.split(".") if part.isdigit())
_CONDITIONS = {"within_gap": "optimal", "limit": "maxTimeLimit"}
_SOLUTIONS = {"optimal": "optimal", "within_gap": "feasible", "limit": "stoppedByLimit"}
_WITHOUT_EFFECT = {
    *("keepfiles", "logfile", "solnfile", "report_timing", "suffixes", "solver_io", "validate"),
    *("symbolic_solver_labels", "file_determinism", "skip_trivial_constraints", "io_options"),
    *("output_fixed_variable_bounds", "save_results"),
}
"""What Pyomo's scripts pass to any solver, about files and reports that we do not have."""


class ExactLP(OptSolver):  # type: ignore[misc]
    """What `SolverFactory("exactlp")` makes. Its `options` are `floats`, `gap` and `time_limit`.

    The model gets the nearest floats. `result` is the last checked result. At the time limit it is
    None, and `bounds` is what was proven by then.
    """

    name = "exactlp"
    summary = "Exact linear and integer programming, with a checked proof"

    def __init__(self, options: Mapping[str, Any] | None = None, **more: Any) -> None:
        more = {key: value for key, value in more.items() if key not in _WITHOUT_EFFECT}
        super().__init__(type=self.name, options={**(options or {}), **more})
        self._capabilities.update({"linear": True, "integer": True})
        self.result: Outcome | None = None
        self.bounds: Bounds | None = None

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return VERSION

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: Mapping[str, Any] | None = None,
        options_string: str = "",
        warmstart: bool = False,
        **others: Any,
    ) -> Any:
        """Solve the model, and return Pyomo's `SolverResults`."""
        self.result = self.bounds = None
        settings = {**self.options, **(options or {})}
        settings |= self._options_string_to_dict(options_string)
        require_known(settings.keys() | others.keys() - _WITHOUT_EFFECT - {*OPTIONS})
        settings |= {key: others[key] for key in OPTIONS if key in others}
        if timelimit is not None:
            settings["time_limit"] = timelimit
        began = time.monotonic()
        translation, answer = attempt(model, warmstart=warmstart, **settings)
        self.result, self.bounds = answer.result, answer.bounds
        results = results_of(translation, answer)
        results.solver.wallclock_time = time.monotonic() - began
        if load_solutions:
            load(model, results)
        if tee:
            print(f"exactlp: {answer}")
        return results


def require_known(options: set[str]) -> None:
    if unknown := options - {*OPTIONS}:
        raise InputError(f"exactlp has no option {min(unknown)!r}, only floats, gap and time_limit")


def results_of(translation: Translation | None, answer: Answer) -> Any:
    results = SolverResults()
    report = results.solver
    report.name, report.message = ExactLP.name, str(answer)
    condition = TerminationCondition(_CONDITIONS.get(answer.status, answer.status))
    report.termination_condition = condition
    report.status = (
        TerminationCondition.to_solver_status(condition) if answer.result else SolverStatus.aborted
    )
    if translation is None:
        return results
    problem, summary = translation.problem, results.problem
    summary.name = problem.name
    summary.sense = pyo.maximize if problem.sense == "max" else pyo.minimize
    summary.number_of_objectives = int(translation.objective is not None)
    summary.number_of_variables = problem.column_count
    summary.number_of_integer_variables = len(problem.integers)
    summary.number_of_constraints = problem.row_count
    summary.number_of_nonzeros = problem.nonzero_count
    summary.lower_bound, summary.upper_bound = answer.float_bounds()
    if answer.point is not None:
        solution = _solution(translation, answer)
        solution.gap = summary.upper_bound - summary.lower_bound
        results.solution.insert(solution)
        results._smap = solution.symbol_map  # Where `model.solutions.load_from` looks for it.
    return results


def _solution(translation: Translation, answer: Answer) -> Any:
    problem, variables, constraints, objective = translation
    solution = Solution()
    solution.status = SolutionStatus(_SOLUTIONS[answer.status])
    symbols = solution.symbol_map = pyo.SymbolMap()
    entries = _entries(Value=answer.point, Rc=answer.reduced_costs)
    for name, variable, entry in zip(problem.column_names, variables, entries):
        symbols.addSymbol(variable, name)
        solution.variable[name] = entry
    entries = _entries(Slack=answer.slacks, Dual=answer.shadow_prices)
    for i, (name, row, entry) in enumerate(zip(problem.row_names, constraints, entries)):
        has_side = problem.row_lower[i] is not None or problem.row_upper[i] is not None
        if has_side or row.has_lb() or row.has_ub():
            symbols.addSymbol(row, name)
            solution.constraint[name] = entry
    if objective is not None:
        symbols.addSymbol(objective, objective.name)
        solution.objective[objective.name] = {"Value": rounded([answer.objective])[0]}
    return solution


def _entries(**parts: list[Any] | None) -> list[dict[str, float]]:
    present = {key: rounded(values) for key, values in parts.items() if values is not None}
    return [dict(zip(present, values)) for values in zip(*present.values())]


def load(model: Any, results: Any) -> None:
    """Move the solution from the results into the model, as Pyomo's own solvers do."""
    if not len(results.solution):
        condition = results.solver.termination_condition
        logging.getLogger("pyomo.solvers").warning("No solution is available (%s)", condition)
        if hasattr(model, "solutions"):
            model.solutions.clear()
    elif hasattr(model, "load_solution"):
        model.load_solution(results.solution(0))
    else:
        (model.solutions if hasattr(model, "solutions") else ModelSolutions(model)).load_from(
            results
        )
    results.solution.clear()
    results._smap = None
