"""A linopy model, solved exactly, and a verdict on what linopy's solvers found."""

# ruff: noqa: E402

from __future__ import annotations

from exactlp.integrations.versions import require

require("linopy")

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import linopy
import numpy as np

from exactlp.integrations.answers import (
    Answer,
    finite,
    held_duals,
    held_point,
    rounded,
    solved,
    verdict_on,
)
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.claim import STATUSES, Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import ZERO, Floats, Rational
from exactlp.model.problem import Problem
from exactlp.result import Outcome
from exactlp.verification.verdict import Verdict

__all__ = ["solve", "to_problem", "verify"]

_CONDITIONS = {"within_gap": "optimal", "limit": "time_limit"}
_DIGITS = {"cbc": 8, "glpk": 6}
"""For the solvers whose printed reports linopy reads."""
_ABSENT = -1
"""The label of a masked variable or constraint, and of a missing term."""


class _Translation(NamedTuple):
    """A problem, with the column of each variable's label and the row of each constraint's."""

    problem: Problem
    columns: dict[int, int]
    rows: dict[int, int]


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """A `linopy.Model` as a problem, with names such as `flow[north,2030]`."""
    return _translate(model, Assembly(floats)).problem


def solve(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Outcome:
    """The checked result. The model gets its status, and its values as the nearest floats."""
    assembly = Assembly(floats, Control(time_limit))
    translation = _translate(model, assembly)
    try:
        answer = Answer(solved(translation.problem, assembly, gap))
    except LimitReached as stop:
        answer = Answer(stop)
    _load(model, translation, answer)
    return answer.outcome()


def verify(
    model: Any,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the termination condition, `solution`s and `dual`s of a solved model."""
    assembly = Assembly(floats, Control(time_limit))
    problem, columns, rows = _translate(model, assembly)
    condition = model.termination_condition
    claim = Claim(condition if condition in STATUSES else "unknown")
    if claim.status in ("optimal", "unknown"):
        if model.status != "ok":
            stated = condition or model.status
            raise InputError(f"there is nothing to verify: the model's status is {stated!r}")
        report = getattr(getattr(model, "solver", None), "report", None)
        claim = Claim(
            claim.status,
            objective=finite(model.objective.value),
            primal=held_point(problem, _held(model.variables, "solution", columns)),
            dual=held_duals(problem, _held(model.constraints, "dual", rows)),
            gap=finite(getattr(report, "mip_gap", None)) if problem.integers else None,
            digits=_DIGITS.get(getattr(model, "solver_name", "")),
            floats=floats,
        )
    return verdict_on(problem, claim, assembly, tolerance, gap, either_sign=True)


def _translate(model: Any, assembly: Assembly) -> _Translation:
    """From the arrays as they were given: `model.matrices` scales them and adds them in floats."""
    if not isinstance(model, linopy.Model):
        raise InputError(f"the model must be a linopy.Model, not {type(model).__name__}")
    if model.is_quadratic:
        raise not_linear("the objective is quadratic")
    columns: dict[int, int] = {}
    for stem, variable in model.variables.items():
        kinds = variable.attrs
        if kinds.get("semi_continuous"):
            raise not_linear(f"variable {stem!r} is semi-continuous")
        if kinds.get("sos_type"):
            raise not_linear(f"variable {stem!r} is a special ordered set")
        integer, binary = bool(kinds.get("integer")), bool(kinds.get("binary"))
        for label, name, lower, upper in _entries(stem, variable.data, "lower", "upper"):
            columns[label] = assembly.add_column(name, lower, upper, integer, binary)
    rows: dict[int, int] = {}
    for stem, constraint in model.constraints.items():
        if getattr(constraint, "is_indicator", False):
            raise not_linear(f"constraint {stem!r} is an indicator constraint")
        entries = _entries(stem, constraint.data, "vars", "coeffs", "sign", "rhs")
        for label, name, variables, coefficients, sign, rhs in entries:
            # To linopy, a constraint with no variable left is no constraint.
            if terms := _terms(variables, coefficients, columns, assembly, f"constraint {name!r}"):
                rows[label] = len(rows)
                lower, upper = (None if sign == other else rhs for other in ("<=", ">="))
                assembly.add_row(name, lower, terms, upper)
    goal = model.objective.expression.data
    variables, coefficients = (_listed(goal[part].values.ravel()) for part in ("vars", "coeffs"))
    costs = _terms(variables, coefficients, columns, assembly, "the objective")
    constant = finite(goal["const"].values.item()) or 0
    return _Translation(assembly.problem(model.objective.sense, costs, constant), columns, rows)


def _entries(stem: str, data: Any, *parts: str) -> Iterator[tuple[Any, ...]]:
    """The label, the name and these parts of each item that is not masked."""
    labels = data["labels"]
    indices = product(*([_text(key) for key in labels.get_index(dim)] for dim in labels.dims))
    names = (f"{stem}[{','.join(index)}]" if index else stem for index in indices)
    listed = [_aligned(data[part], labels) for part in parts]
    entries = zip(labels.values.ravel().tolist(), names, *listed)
    return (entry for entry in entries if entry[0] != _ABSENT)


def _text(key: Any) -> str:
    return ",".join(map(str, key)) if isinstance(key, tuple) else str(key)


def _aligned(array: Any, labels: Any) -> list[Any]:
    """An entry for each label, in their order. It is a list where the array has terms."""
    more = {dim: size for dim, size in array.sizes.items() if dim not in labels.dims}
    values = array.variable.set_dims({**labels.sizes, **more}).values
    return _listed(values.reshape(labels.size, *more.values()))


def _listed(values: Any) -> list[Any]:
    """As Python's numbers, but for floats of another width, whose shortest decimals differ."""
    is_odd = values.dtype.kind == "f" and values.dtype != float
    return list(values) if is_odd else values.tolist()


def _terms(
    variables: Any, coefficients: Any, columns: Mapping[int, int], assembly: Assembly, subject: str
) -> dict[int, Rational]:
    terms: dict[int, Rational] = {}
    for label, coefficient in zip(variables, coefficients):
        if label != _ABSENT:
            if label not in columns:
                raise InputError(f"{subject} has a variable that is not in the model")
            j = columns[label]
            terms[j] = terms.get(j, ZERO) + assembly.number(coefficient, subject)
    return terms


def _held(items: Any, part: str, places: Mapping[int, int]) -> list[Any]:
    values = [None] * len(places)
    for _, item in items.items():
        if part in (data := item.data):
            labels = data["labels"]
            for label, value in zip(labels.values.ravel().tolist(), _aligned(data[part], labels)):
                if label in places:
                    values[places[label]] = value
    return values


def _load(model: Any, translation: _Translation, answer: Answer) -> None:
    model.reset_solution()
    if hasattr(model, "solver"):
        model.solver = None
    else:
        model.solver_name = "exactlp"
    model.termination_condition = _CONDITIONS.get(answer.status, answer.status)
    model.status = "warning" if answer.point is None else "ok"
    model.objective.set_value(math.nan if answer.point is None else rounded([answer.objective])[0])
    for items, part, places, exact_values in (
        (model.variables, "solution", translation.columns, answer.point),
        (model.constraints, "dual", translation.rows, answer.shadow_prices),
    ):
        if exact_values is not None:
            values = dict(zip(places, rounded(exact_values)))
            for _, item in items.items():
                labels = item.labels
                flat = [values.get(label, math.nan) for label in labels.values.ravel().tolist()]
                setattr(item, part, labels.copy(data=np.reshape(flat, labels.shape)))
