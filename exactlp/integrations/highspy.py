"""The model in a `Highs` object, solved exactly, and a verdict on what HiGHS found."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import highspy

from exactlp import solver
from exactlp.engine.highs_run import STATUSES, basis_in
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Result
from exactlp.verification import verify as verification
from exactlp.verification.verdict import Verdict

__all__ = ["solve", "to_problem", "verify"]


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """The model that a `Highs` object holds. Items with no name become x0, ... and r0, ..."""
    return _translate(model, Assembly(floats))


def solve(model: Any, *, floats: Floats = "decimal", time_limit: float | None = None) -> Result:
    """The checked result, starting from the object's basis if it has one. It is not changed."""
    control = Control(time_limit)
    problem = _translate(model, Assembly(floats, control))
    return solver.solve(problem, start=basis_in(model, problem), control=control)


def verify(
    model: Any,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the status, values, duals, basis and rays of a `Highs` object that has run."""
    control = Control(time_limit)
    problem = _translate(model, Assembly(floats, control))
    status = STATUSES.get(model.getModelStatus().name, "unknown")
    solution = model.getSolution()
    parts: dict[str, Any] = {"basis": basis_in(model, problem)}
    if status == "unknown" and (
        model.getModelStatus().name == "kNotset" or not solution.value_valid
    ):
        stated = model.modelStatusToString(model.getModelStatus())
        raise InputError(f"there is nothing to verify: HiGHS's status is {stated!r}; run it first")
    if status in ("optimal", "unknown") and solution.value_valid:
        parts |= {"objective": model.getObjectiveValue(), "primal": solution.col_value}
        if solution.dual_valid:
            parts["dual"] = solution.row_dual
    # Asking for a ray that does not exist yet would make HiGHS solve again.
    elif status == "infeasible" and model.getDualRayExist()[1]:
        parts["farkas"] = model.getDualRay()[2]
    elif status == "unbounded" and model.getPrimalRayExist()[1]:
        parts["ray"] = model.getPrimalRay()[2]
    claim = Claim(status, floats=floats, **parts)
    return verification.verify(problem, claim, tolerance=tolerance, control=control)


def _translate(model: Any, assembly: Assembly) -> Problem:
    if not isinstance(model, highspy._core._Highs):
        raise InputError(f"the model must be a Highs object, not {type(model).__name__}")
    lp = model.getLp()
    names = _padded(lp.col_names_, lp.num_col_)
    _refuse_others(model, lp, names)
    for name, lower, upper in zip(names, lp.col_lower_, lp.col_upper_):
        assembly.add_column(name, lower, upper)
    rows = zip(_padded(lp.row_names_, lp.num_row_), lp.row_lower_, _rows(lp), lp.row_upper_)
    for row in rows:
        assembly.add_row(*row)
    costs = dict(enumerate(lp.col_cost_))
    is_max = lp.sense_ == highspy.ObjSense.kMaximize
    return assembly.problem("max" if is_max else "min", costs, lp.offset_, lp.model_name_)


def _refuse_others(model: Any, lp: Any, names: list[str]) -> None:
    if model.getHessianNumNz():
        raise not_linear("the objective is quadratic")
    if model.getNumLinearObjectives():
        raise not_linear("the model has a list of objectives")
    if not model.getOptions().solve_relaxation:
        for j, kind in enumerate(lp.integrality_):
            if kind != highspy.HighsVarType.kContinuous:
                raise not_linear(f"variable {names[j] or f'x{j}'!r} is of type {kind.name}")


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
