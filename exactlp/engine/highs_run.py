"""Run HiGHS as a user would: default options, and the model as it is, rounded to doubles."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import accumulate, chain
from typing import Any

import highspy
import numpy as np

from exactlp.engine.highs import run_watched
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.numbers import Side, nearest_double
from exactlp.model.problem import Problem

STATUSES = {
    "kOptimal": "optimal",
    "kModelEmpty": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible_or_unbounded",
}


def highs_claim(problem: Problem, control: Control) -> Claim:
    """What HiGHS says. If it refuses the model or fails, the status is "unknown"."""
    control.report("running HiGHS")
    if (highs := _loaded(problem)) is None:
        return Claim("unknown")
    highs.setOptionValue("time_limit", control.remaining + 0.05)
    run_watched(highs, control)
    status = STATUSES.get(highs.getModelStatus().name, "unknown")
    if status == "unknown":
        return Claim(status)
    parts: dict[str, Any] = {"basis": basis_in(highs, problem)}
    if status == "optimal" and (solution := highs.getSolution()).value_valid:
        objective = highs.getInfo().objective_function_value
        primal, dual = solution.col_value, solution.row_dual
        if not all(map(math.isfinite, [objective, *primal, *dual])):
            return Claim("unknown")
        parts |= {"objective": objective, "primal": dict(zip(problem.column_names, primal))}
        if solution.dual_valid:
            parts["dual"] = dict(zip(problem.row_names, dual))
    return Claim(status, **parts)


def squared(problem: Problem, basis: Basis) -> Basis:
    """A basis of the wrong size, cut down or filled up by HiGHS's LU. No simplex is run."""
    if (highs := _loaded(problem)) is None:
        return basis
    start = highspy.HighsBasis()
    codes = [highspy.HighsBasisStatus(code) for code in range(4)]
    start.col_status = [codes[status] for status in basis.columns]
    start.row_status = [codes[status] for status in basis.rows]
    highs.setBasis(start)
    return basis_in(highs, problem) or basis


def basis_in(highs: Any, problem: Problem) -> Basis | None:
    basis = highs.getBasis()
    statuses = list(map(int, basis.col_status + basis.row_status))
    return Basis.of(problem, statuses) if basis.valid else None


def _loaded(problem: Problem) -> Any:
    """HiGHS with the model, or None if it refuses it."""
    highs: Any = highspy._core._Highs()
    highs.setOptionValue("output_flag", False)
    rows, n = problem.row_terms, problem.column_count
    sense = highspy.ObjSense.kMaximize if problem.sense == "max" else highspy.ObjSense.kMinimize
    status = highs.passModel(
        *(n, problem.row_count, problem.nonzero_count),
        *(int(highspy.MatrixFormat.kRowwise), int(sense), _doubles([problem.offset])[0]),
        _doubles(problem.costs),
        *(_doubles(problem.column_lower, -math.inf), _doubles(problem.column_upper, math.inf)),
        *(_doubles(problem.row_lower, -math.inf), _doubles(problem.row_upper, math.inf)),
        np.fromiter(accumulate(map(len, rows), initial=0), np.int32),
        np.fromiter(chain.from_iterable(rows), np.int32),
        _doubles(chain.from_iterable(terms.values() for terms in rows)),
        np.zeros(n, np.int32),
    )
    return None if status == highspy.HighsStatus.kError else highs


def _doubles(numbers: Iterable[Side], missing: float = 0.0) -> Any:
    return np.array([missing if n is None else nearest_double(n) for n in numbers], float)
