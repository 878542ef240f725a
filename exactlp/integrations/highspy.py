"""The model in a `Highs` object, solved exactly, and a verdict on what HiGHS found."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import highspy

from exactlp.engine.highs_run import STATUSES, basis_in
from exactlp.integrations.answers import finite, solved, verdict_on
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Outcome
from exactlp.verification.verdict import Verdict

__all__ = ["solve", "to_problem", "verify"]


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """The model that a `Highs` object holds. Items with no name become x0, ... and r0, ..."""
    return _translate(model, Assembly(floats))


def solve(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Outcome:
    """The checked result, starting from the object's basis or integer point. It is not changed."""
    assembly = Assembly(floats, Control(time_limit))
    problem = _translate(model, assembly)
    if not problem.integers:
        return solved(problem, assembly, gap, start=basis_in(model, problem))
    point = dict(zip(problem.column_names, model.getSolution().col_value))
    return solved(problem, assembly, gap, start=point if _has_point(model, problem) else None)


def verify(
    model: Any,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the status, values, duals, basis and rays of a `Highs` object that has run."""
    assembly = Assembly(floats, Control(time_limit))
    problem = _translate(model, assembly)
    stated = model.getModelStatus()
    status = STATUSES.get(stated.name, "unknown")
    if status == "unknown" and (stated.name == "kNotset" or not _has_point(model, problem)):
        stated = model.modelStatusToString(stated)
        raise InputError(f"there is nothing to verify: HiGHS's status is {stated!r}; run it first")
    parts: dict[str, Any] = {} if problem.integers else {"basis": basis_in(model, problem)}
    if status in ("optimal", "unknown") and _has_point(model, problem):
        solution, info = model.getSolution(), model.getInfo()
        parts |= {"objective": model.getObjectiveValue(), "primal": solution.col_value}
        if problem.integers:
            parts |= {"bound": finite(info.mip_dual_bound), "gap": finite(info.mip_gap)}
        elif solution.dual_valid:
            parts["dual"] = solution.row_dual
    elif not problem.integers:
        # Asking for a ray that does not exist yet would make HiGHS solve again.
        if status == "infeasible" and model.getDualRayExist()[1]:
            parts["farkas"] = model.getDualRay()[2]
        elif status == "unbounded" and model.getPrimalRayExist()[1]:
            parts["ray"] = model.getPrimalRay()[2]
    return verdict_on(problem, Claim(status, floats=floats, **parts), assembly, tolerance, gap)


def _has_point(model: Any, problem: Problem) -> bool:
    solution = model.getSolution()
    values = solution.col_value
    is_whole = len(values) == problem.column_count and all(map(math.isfinite, values))
    return bool(solution.value_valid and is_whole)


def _translate(model: Any, assembly: Assembly) -> Problem:
    if not hasattr(model, "getLp"):
        raise InputError(f"the model must be a Highs object, not {type(model).__name__}")
    if model.getHessianNumNz():
        raise not_linear("the objective is quadratic")
    if model.getNumLinearObjectives():
        raise not_linear("the model has a list of objectives")
    assembly.infinity = math.inf  # HiGHS applied its own `infinite_bound` as it took each number.
    lp, relax = model.getLp(), model.getOptions().solve_relaxation
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * lp.num_col_
    columns = zip(_padded(lp.col_names_, lp.num_col_), lp.col_lower_, lp.col_upper_, kinds)
    for j, (name, lower, upper, kind) in enumerate(columns):
        if kind in ("kSemiContinuous", "kSemiInteger"):
            if not relax:
                raise not_linear(f"variable {name or f'x{j}'!r} is semi-{kind[5:].lower()}")
            lower, upper = min(lower, 0), max(upper, 0)
        assembly.add_column(name, lower, upper, integer=kind != "kContinuous" and not relax)
    rows = zip(_padded(lp.row_names_, lp.num_row_), lp.row_lower_, _rows(lp), lp.row_upper_)
    for row in rows:
        assembly.add_row(*row)
    costs = dict(enumerate(lp.col_cost_))
    is_max = lp.sense_ == highspy.ObjSense.kMaximize
    return assembly.problem("max" if is_max else "min", costs, lp.offset_, lp.model_name_)


def _padded(names: list[str], count: int) -> list[str]:
    return names + [""] * (count - len(names))


def _rows(lp: Any) -> list[dict[int, float]]:
    matrix = lp.a_matrix_
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    places, values = matrix.index_, matrix.value_
    rows: list[dict[int, float]] = [{} for _ in range(lp.num_row_)]
    for line, (first, last) in enumerate(pairwise(matrix.start_)):
        for place, value in zip(places[first:last], values[first:last]):
            i, j = (place, line) if by_column else (line, place)
            rows[i][j] = value
    return rows
