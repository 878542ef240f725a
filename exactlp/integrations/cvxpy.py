"""An exact solver for CVXPY, and a verdict on what CVXPY's other solvers found."""

from __future__ import annotations

import time
from typing import Any
from weakref import WeakSet

import cvxpy as cp
import numpy as np
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from exactlp import solver
from exactlp.integrations.assembly import Assembly, not_linear, rounded
from exactlp.integrations.cvxpy_form import Form, compiled, held_duals, held_values
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Infeasible, Optimal, Result
from exactlp.verification import verify as verification
from exactlp.verification.verdict import Verdict

__all__ = ["ExactLP", "solve", "to_problem", "verify"]

_LINEAR = (cp.constraints.Equality, cp.constraints.Inequality, cp.Zero, cp.NonNeg, cp.NonPos)
_REFUSED = ("integer", "boolean", "complex", "imag", "hermitian", "PSD", "NSD")
"""Attributes of variables."""


class _Refused(InputError, cp.SolverError):  # type: ignore[misc]
    """CVXPY's users catch `SolverError` to go on to another solver."""


class _Stopped(LimitReached, cp.SolverError):  # type: ignore[misc]
    """CVXPY's status for a limit needs a point to go with it, and there is none."""


class ExactLP(ConicSolver):  # type: ignore[misc]
    """For `model.solve(solver=ExactLP())`, which also takes `time_limit` and `floats`.

    The model gets the nearest floats. `result` is the last checked result, None at the time limit.
    """

    MIP_CAPABLE = True
    """So that CVXPY leaves the refusal to us, who name the variable."""
    BOUNDED_VARIABLES = False
    """Or CVXPY would derive bounds for the variables that it adds, and round them."""

    def __init__(self, *, floats: Floats = "decimal", time_limit: float | None = None) -> None:
        self.result: Result | None = None
        self._options = {"floats": floats, "time_limit": time_limit}
        self._models: WeakSet[Any] = WeakSet()

    def name(self) -> str:
        return "EXACTLP"

    def import_solver(self) -> None:
        """It is imported already."""

    def cite(self, data: Any) -> str:
        return "@misc{exactlp, title = {exactlp}}"

    def can_solve(self, problem_form: Any) -> bool:
        """Note the model too: only here does a solver see its sense and its own constraints."""
        _require_linear(problem_form._problem)
        self._models.add(problem_form._problem)
        return bool(super().can_solve(problem_form))

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if problem.is_mixed_integer():
            raise _Refused(not_linear("the model has integer variables").cause)
        if not problem.formatted:
            problem = self.format_constraints(problem, None)
        return {settings.PARAM_PROB: problem}, {self.VAR_ID: problem.x.id}

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> tuple[Form, Result, float]:
        self.result = None
        options = {**self._options, **solver_opts}
        if unknown := options.keys() - {*self._options, "use_quad_obj"}:
            raise _Refused(f"exactlp has no option {min(unknown)!r}, only time_limit and floats")
        began, control = time.monotonic(), Control(options["time_limit"])
        cache = {} if solver_cache is None else solver_cache
        model = next((known for known in self._models if known._solver_cache is cache), None)
        try:
            form = compiled(data[settings.PARAM_PROB], model, Assembly(options["floats"], control))
            start = cache.get(self.name()) if warm_start else None
            result = solver.solve(form.problem, start=start, control=control)
        except LimitReached as error:
            raise _Stopped(*error.args) from None
        self.result = cache[self.name()] = result
        if verbose:
            print(f"exactlp: {result}")
        return form, result, time.monotonic() - began

    def invert(self, solution: tuple[Form, Result, float], inverse_data: Any) -> Any:
        form, result, seconds = solution
        statistics = {
            settings.SOLVE_TIME: seconds,
            settings.NUM_ITERS: result.pivots,
            settings.EXTRA_STATS: result,
        }
        if isinstance(result, Optimal):
            point = {inverse_data[self.VAR_ID]: np.array(rounded(result.primal.values()))}
            duals = _by_constraint(form, [form.dual_sign * y for y in result.dual.values()])
            (minimum,) = rounded([-form.dual_sign * result.objective])
            return Solution(cp.OPTIMAL, minimum, point, duals, statistics)
        failure = failure_solution(result.status, statistics)
        if isinstance(result, Infeasible):
            failure.dual_vars = _by_constraint(form, [-y for y in result.farkas.values()])
        return failure


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """A `cvxpy.Problem` as a problem, with its parameters at their present values."""
    return _translate(model, Assembly(floats))[0].problem


def solve(model: Any, *, floats: Floats = "decimal", time_limit: float | None = None) -> Result:
    """The checked result. The model gets its status, and its values as the nearest floats."""
    exact_solver = _solver_for(model)
    model.solve(solver=exact_solver, floats=floats, time_limit=time_limit)
    assert exact_solver.result is not None
    return exact_solver.result


def verify(
    model: Any,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the status, `value`s and `dual_value`s that a solved model holds."""
    assembly = Assembly(floats, Control(time_limit))
    form, chain = _translate(model, assembly)
    if model.status is None:
        raise InputError("there is nothing to verify: the model has not been solved")
    status = "unknown" if model.status == cp.USER_LIMIT else model.status
    claim = Claim(status.removesuffix("_inaccurate"))
    if model.status in settings.SOLUTION_PRESENT:
        claim = Claim(
            claim.status,
            objective=model.value,
            primal=held_values(form, model, chain, assembly),
            dual=held_duals(form, model),
            floats=floats,
        )
    return verification.verify(form.problem, claim, tolerance=tolerance, control=assembly.control)


def _solver_for(model: Any) -> ExactLP:
    if not isinstance(model, cp.Problem):
        raise InputError(f"the model must be a cvxpy.Problem, not {type(model).__name__}")
    if not model.variables():
        raise InputError("the model has no variables")
    for parameter in model.parameters():
        if parameter.value is None:
            raise InputError(f"parameter {parameter.name()!r} has no value")
    _require_linear(model)
    exact_solver = ExactLP()
    exact_solver._models.add(model)
    return exact_solver


def _translate(model: Any, assembly: Assembly) -> tuple[Form, Any]:
    """Compile a twin of the model, so that the model keeps what CVXPY has cached for it."""
    exact_solver = _solver_for(model)
    twin = cp.Problem(model.objective, model.constraints)
    data, chain, _ = twin.get_problem_data(exact_solver, ignore_dpp=True)
    return compiled(data[settings.PARAM_PROB], model, assembly), chain


def _require_linear(model: Any) -> None:
    causes = [
        f"variable {variable.name()!r} is {attribute}"
        for variable in model.variables()
        for attribute in _REFUSED
        if variable.attributes[attribute]
    ]
    if not (model.objective.expr.is_pwl() and model.objective.is_dcp()):
        causes.append("the objective is neither linear nor convex and piecewise linear")
    causes += [
        f"constraint {getattr(c, 'label', None) or k!r} is neither linear nor convex and "
        "piecewise linear"
        for k, c in enumerate(model.constraints)
        if not (isinstance(c, _LINEAR) and c.expr.is_pwl() and c.is_dcp())
    ]
    if causes:
        raise _Refused(not_linear(causes[0]).cause)


def _by_constraint(form: Form, multipliers: list[Any]) -> dict[int, Any]:
    values = np.array(rounded(multipliers))
    return {
        key: values[rows] if len(rows) != 1 else values[rows[0]] for key, rows in form.rows.items()
    }
