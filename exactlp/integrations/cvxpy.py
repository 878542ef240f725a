"""An exact solver for CVXPY, and a verdict on what CVXPY's other solvers found."""

# ruff: noqa: E402

from __future__ import annotations

from exactlp.integrations.versions import require

require("cvxpy")

import inspect
import time
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.solving_chain import SolvingChain

from exactlp.integrations.answers import Answer, rounded, solved, verdict_on
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.integrations.cvxpy_form import (
    Form,
    compiled,
    held_duals,
    held_values,
    is_linear,
    probes_of,
)
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Bounds, Infeasible, Outcome
from exactlp.verification.verdict import Verdict

__all__ = ["ExactLP", "solve", "to_problem", "verify"]


class _Refused(InputError, cp.SolverError):  # type: ignore[misc]
    """CVXPY's users catch `SolverError` to go on to another solver."""


class _Stopped(LimitReached, cp.SolverError):  # type: ignore[misc]
    """CVXPY's status for a limit needs a point to go with it, and there is none."""


class ExactLP(ConicSolver):  # type: ignore[misc]
    """For `model.solve(solver=ExactLP())`, which also takes `floats`, `gap` and `time_limit`.

    The model gets the nearest floats. `result` is the last checked result. At the time limit it is
    None, and `bounds` is what was proven by then.
    """

    MIP_CAPABLE = True
    SUPPORTED_CONSTRAINTS = MI_SUPPORTED_CONSTRAINTS = (
        *(cp.Zero, cp.NonNeg),
        *(cp.SOC, cp.ExpCone, cp.PowCone3D, cp.constraints.PSD),
    )
    """CVXPY's forecast of a model's cones errs, so we look at those that come, and name them."""
    BOUNDED_VARIABLES = False
    """Or CVXPY would derive bounds for the variables that it adds, and round them."""

    def __init__(
        self, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
    ) -> None:
        self.result: Outcome | None = None
        self.bounds: Bounds | None = None
        self._options: dict[str, Any] = {"floats": floats, "gap": gap, "time_limit": time_limit}
        self._answer: Answer | None = None

    def name(self) -> str:
        return "EXACTLP"

    def import_solver(self) -> None:
        """It is imported already."""

    def cite(self, data: Any) -> str:
        return "@misc{exactlp, title = {exactlp}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if not problem.formatted and is_linear(problem):
            problem = self.format_constraints(problem, None)
        return {settings.PARAM_PROB: problem}, {self.VAR_ID: problem.x.id}

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> tuple[Form, Answer, float]:
        self.result = self.bounds = self._answer = None
        options = {**self._options, **solver_opts}
        if unknown := options.keys() - {*self._options, "use_quad_obj"}:
            raise _Refused(
                f"exactlp has no option {min(unknown)!r}, only floats, gap and time_limit"
            )
        began, model = time.monotonic(), _model_being_solved()
        assembly = Assembly(options["floats"], Control(options["time_limit"]))
        cache = {} if solver_cache is None else solver_cache
        _require_linear(data[settings.PARAM_PROB], model)
        try:
            form = compiled(data[settings.PARAM_PROB], model, assembly)
            start = cache.get(self.name()) if warm_start else None
            answer = Answer(solved(form.problem, assembly, options["gap"], start=start))
        except LimitReached as stop:
            answer = Answer(stop)
            if answer.point is None:
                error = _Stopped(*stop.args)
                self.bounds = error.bounds = stop.bounds
                raise error from None
        self.result, self.bounds, self._answer = answer.result, answer.bounds, answer
        cache[self.name()] = answer.result
        if verbose:
            print(f"exactlp: {answer}")
        return form, answer, time.monotonic() - began

    def invert(self, solution: tuple[Form, Answer, float], inverse_data: Any) -> Any:
        form, answer, seconds = solution
        statistics = {
            settings.SOLVE_TIME: seconds,
            settings.NUM_ITERS: answer.proven and answer.proven.pivots,
            settings.EXTRA_STATS: answer.proven,
        }
        if answer.objective is not None:
            point = {inverse_data[self.VAR_ID]: np.array(rounded(answer.point))}
            duals = _by_constraint(form, answer.shadow_prices, form.dual_sign)
            (minimum,) = rounded([-form.dual_sign * answer.objective])
            status = cp.OPTIMAL if answer.result else cp.USER_LIMIT
            return Solution(status, minimum, point, duals, statistics)
        failure = failure_solution(answer.status, statistics)
        if isinstance(answer.result, Infeasible) and not form.problem.integers:
            failure.dual_vars = _by_constraint(form, list(answer.result.farkas.values()), -1)
        return failure


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """A `cvxpy.Problem` as a problem, with its parameters at their present values."""
    _require_ready(model)
    return _translate(model, Assembly(floats), []).problem


def solve(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Outcome:
    """The checked result. The model gets its status, and its values as the nearest floats."""
    _require_ready(model)
    exact_solver = ExactLP(floats=floats, gap=gap, time_limit=time_limit)
    model.solve(solver=exact_solver)
    assert exact_solver._answer is not None
    return exact_solver._answer.outcome()


def verify(
    model: Any,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the status, `value`s and `dual_value`s that a solved model holds."""
    _require_ready(model)
    assembly = Assembly(floats, Control(time_limit))
    probes = probes_of(model) if model.status in settings.SOLUTION_PRESENT else []
    form = _translate(model, assembly, [probe.constraint for probe in probes])
    if model.status is None:
        raise InputError("there is nothing to verify: the model has not been solved")
    status = "unknown" if model.status == cp.USER_LIMIT else model.status
    claim = Claim(status.removesuffix("_inaccurate"))
    if probes:
        claim = Claim(
            claim.status,
            objective=model.value,
            primal=held_values(form, probes, assembly),
            dual=held_duals(form, model),
            floats=floats,
        )
    return verdict_on(form.problem, claim, assembly, tolerance, gap)


def _model_being_solved() -> Any:
    """A solver is told neither the sense nor the user's own constraints, but its chain is."""
    frame = inspect.currentframe()
    while frame and not isinstance(frame.f_locals.get("self"), SolvingChain):
        frame = frame.f_back
    model = frame and frame.f_locals.get("problem")
    return model if isinstance(model, cp.Problem) else None


def _require_ready(model: Any) -> None:
    if not isinstance(model, cp.Problem):
        raise InputError(f"the model must be a cvxpy.Problem, not {type(model).__name__}")
    if not model.variables():
        raise InputError("the model has no variables")
    for parameter in model.parameters():
        if parameter.value is None:
            raise InputError(f"parameter {parameter.name()!r} has no value")
    if not model.is_dcp():
        raise _refusal(model)


def _translate(model: Any, assembly: Assembly, probes: list[Any]) -> Form:
    """Compile a twin of the model, so that the model keeps what CVXPY has cached for it."""
    program = _program(model.objective, [*model.constraints, *probes])
    _require_linear(program, model)
    return compiled(program, model, assembly, {probe.id for probe in probes})


def _program(objective: Any, constraints: list[Any]) -> Any:
    """None if it has no variables."""
    data = cp.Problem(objective, constraints).get_problem_data(ExactLP(), ignore_dpp=True)[0]
    return data[settings.PARAM_PROB] if isinstance(data, dict) else None


def _require_linear(program: Any, model: Any) -> None:
    if not is_linear(program):
        raise _refusal(model)


def _refusal(model: Any) -> InputError:
    """Name the first part of the model that CVXPY does not reduce to linear constraints."""
    nothing, parts = cp.Minimize(0), []
    if model is not None:
        for variable in model.variables():
            if cones := [cone for cone in ("PSD", "NSD") if variable.attributes[cone]]:
                return _Refused(not_linear(f"variable {variable.name()!r} is {cones[0]}").cause)
        parts = [("the objective", model.objective, [])] + [
            (f"constraint {getattr(c, 'label', None) or k!r}", nothing, [c])
            for k, c in enumerate(model.constraints)
        ]
    culprits = (
        name
        for name, *part in parts
        if not cp.Problem(*part).is_dcp() or ((p := _program(*part)) and not is_linear(p))
    )
    cause = f"{next(culprits, 'the model')} is neither linear nor convex and piecewise linear"
    return _Refused(not_linear(cause).cause)


def _by_constraint(form: Form, multipliers: list[Any] | None, sign: int) -> dict[int, Any] | None:
    """CVXPY wants one for each row that became a bound too, and then throws those away."""
    if multipliers is None:
        return None
    values = np.array(rounded(sign * y for y in multipliers))
    parts = {key: values[rows] for key, rows in form.rows.items()}
    parts |= {key: np.zeros(size) for key, size in form.as_bounds.items()}
    return {key: part if len(part) != 1 else part[0] for key, part in parts.items()}
