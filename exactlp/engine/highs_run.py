"""Run HiGHS as a user would: default options, and the model as it is, rounded to doubles."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import accumulate, chain
from typing import Any

import numpy as np

from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.floats import FloatModel
from exactlp.engine.highs import STATUSES as STATUSES
from exactlp.engine.highs import Highs, Refused, statuses_in
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.numbers import Side, nearest_double
from exactlp.model.problem import Problem


def highs_claim(problem: Problem, control: Control) -> Claim:
    """What HiGHS says. If it refuses the model or fails, the status is "unknown"."""
    control.report("running HiGHS")
    if (highs := _loaded(problem)) is None:
        return Claim("unknown")
    highs.run(control)
    if (status := highs.status) == "unknown":
        return Claim(status)
    parts: dict[str, Any] = {"basis": _basis(highs.statuses(), problem)}
    if status == "optimal" and (primal := highs.values()) is not None:
        dual = highs.duals()
        if not np.isfinite([highs.objective, *primal, *(() if dual is None else dual)]).all():
            return Claim("unknown")
        parts["objective"] = highs.objective
        parts["primal"] = dict(zip(problem.column_names, primal.tolist()))
        if dual is not None:
            parts["dual"] = dict(zip(problem.row_names, dual.tolist()))
    return Claim(status, **parts)


def squared(problem: Problem, basis: Basis) -> Basis:
    """A basis of the wrong size, cut down or filled up by HiGHS's LU. No simplex is run."""
    if (highs := _loaded(problem)) is None:
        return basis
    highs.start_from(basis.statuses)
    return _basis(highs.statuses(), problem) or basis


def basis_in(highs: Any, problem: Problem) -> Basis | None:
    """The basis in one of highspy's own objects."""
    return _basis(statuses_in(highs), problem)


def _basis(statuses: list[int] | None, problem: Problem) -> Basis | None:
    return None if statuses is None else Basis.of(problem, statuses)


def rounded_model(problem: Problem) -> FloatModel:
    """Each number as its nearest double, with nothing scaled and the costs as they are stated."""
    rows = problem.row_terms
    return FloatModel(
        np.fromiter(accumulate(map(len, rows), initial=0), np.int32),
        np.fromiter(chain.from_iterable(rows), np.int32),
        _doubles(chain.from_iterable(terms.values() for terms in rows)),
        _doubles(problem.costs),
        _doubles(problem.lower, -math.inf),
        _doubles(problem.upper, math.inf),
        np.zeros(len(problem.lower), np.int32),
    )


def _loaded(problem: Problem) -> Highs | None:
    try:
        return Highs(
            rounded_model(problem),
            {},
            integers=problem.integers,
            maximize=problem.sense == "max",
            offset=nearest_double(problem.offset),
        )
    except Refused:
        return None


def _doubles(numbers: Iterable[Side], missing: float = 0.0) -> Doubles:
    return np.array([missing if n is None else nearest_double(n) for n in numbers], float)
