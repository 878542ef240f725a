"""A Pyomo model, from `pyomo.environ` or `pyomo.kernel`, as a problem."""

from __future__ import annotations

from typing import Any, NamedTuple

import pyomo.environ as pyo
import pyomo.kernel as kernel
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.kernel.block import IBlock

from exactlp.integrations.answers import Answer, solved
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.integrations.pyomo.terms import Expander
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem

OPTIONS = ("floats", "gap", "time_limit")
_LINEAR_COMPONENTS = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)
_LINEAR_KERNEL_COMPONENTS = (
    *(kernel.block, kernel.constraint, kernel.objective, kernel.suffix),
    *(kernel.variable, kernel.parameter, kernel.expression),
)


class Translation(NamedTuple):
    """A problem, with the variable of each column and the constraint of each row."""

    problem: Problem
    variables: list[Any]
    constraints: list[Any]
    objective: Any


def translate(model: Any, assembly: Assembly) -> Translation:
    _refuse_others(model)
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        raise not_linear(f"{objectives[0].name!r} and {objectives[1].name!r} are both objectives")
    objective = objectives[0] if objectives else None
    expander = Expander(assembly)
    costs, constant = expander.expand(0 if objective is None else objective.expr, "the objective")
    constraints = list(model.component_data_objects(pyo.Constraint, active=True))
    for row in constraints:
        name = row.name
        subject = f"constraint {name!r}"
        try:  # `row.lower`, `row.body` and `row.upper` turn an integer into a float.
            lower, body, upper = row.to_bounded_expression()
        except ValueError as error:
            raise InputError(str(error)) from None
        terms, shift = expander.expand(0 if body is None else body, subject)
        if lower is not None and lower is upper:
            sides = (expander.expand(upper, subject)[1],) * 2
        else:
            sides = expander.side(lower, -1, subject), expander.side(upper, 1, subject)
        assembly.add_row(name, sides[0], terms, sides[1], shift)
    is_max = objective is not None and objective.sense == pyo.maximize
    problem = assembly.problem("max" if is_max else "min", costs, constant, model.name or "")
    return Translation(problem, expander.variables, constraints, objective)


def attempt(
    model: Any,
    *,
    floats: Floats = "decimal",
    gap: object = 0,
    time_limit: float | None = None,
    mip_gap: object = None,
    warmstart: bool = False,
) -> tuple[Translation | None, Answer]:
    """Translate and solve. There is no translation if the time ran out before it was done."""
    assembly = Assembly(floats, Control(time_limit))
    translation = start = None
    try:
        problem, variables, _, _ = translation = translate(model, assembly)
        if warmstart and problem.integers:
            start = {name: v.value or 0 for name, v in zip(problem.column_names, variables)}
        return translation, Answer(solved(problem, assembly, gap, start=start, mip_gap=mip_gap))
    except LimitReached as stop:
        return translation, Answer(stop)


def import_suffix(model: Any, name: str) -> Any:
    """The model's suffix of this name, if it wants a solver to fill one."""
    suffix: Any = getattr(model, name, None)
    is_suffix = isinstance(suffix, (pyo.Suffix, kernel.suffix))
    return suffix if is_suffix and suffix.active and suffix.import_enabled() else None


def _refuse_others(model: Any) -> None:
    if isinstance(model, IBlock):
        linear = {kind._ctype for kind in _LINEAR_KERNEL_COMPONENTS}
        others = [kind for kind in model.collect_ctypes(active=True) if kind not in linear]
    elif isinstance(model, BlockData) and model.parent_component().is_constructed():
        others = [
            kind
            for kind in model.collect_ctypes(active=True, descend_into=True)
            if issubclass(kind, ActiveComponent) and kind not in _LINEAR_COMPONENTS
        ]
    else:
        raise InputError(f"the model must be a concrete Pyomo model, not {type(model).__name__}")
    for kind in others:
        for component in model.component_data_objects(kind, active=True):
            raise not_linear(f"{component.name!r} is a {kind.__name__}")
