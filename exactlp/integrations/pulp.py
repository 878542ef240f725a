"""An exact solver for PuLP, and a verdict on what PuLP's other solvers found."""

from __future__ import annotations

from typing import Any

import pulp

from exactlp import solver
from exactlp.integrations.assembly import (
    Assembly,
    held_duals,
    held_point,
    not_linear,
    rounded,
    slacks,
    verify_with_either_sign,
)
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Optimal, Result
from exactlp.verification.verdict import Verdict

__all__ = ["ExactLP", "solve", "to_problem", "verify"]

_CODES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
}
_SIDES = {
    pulp.LpConstraintLE: (None, 0),
    pulp.LpConstraintGE: (0, None),
    pulp.LpConstraintEQ: (0, 0),
}
_CBC_DIGITS = 8


class ExactLP(pulp.LpSolver):  # type: ignore[misc]
    """For `model.solve(ExactLP())`. With `mip=False`, integer variables are relaxed.

    The model gets the nearest floats. `result` is the last checked result, None at the time limit.
    """

    name = "exactlp"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        floats: Floats = "decimal",
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.floats = floats
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> ExactLP:
        return ExactLP(self.mip, self.msg, self.timeLimit, floats=self.floats)

    def actualSolve(self, lp: Any) -> int:
        self.result = None
        try:
            self.result = _solve(lp, self.floats, self.timeLimit, relax=not self.mip)
        except LimitReached:
            _load(lp, None)
        if self.msg:
            print(f"exactlp: {self.result or 'the time limit was reached'}")
        return int(lp.status)

    actualResolve = actualSolve


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """An `LpProblem` as a problem, under its own names."""
    return _translate(model, Assembly(floats), relax=False)


def solve(model: Any, *, floats: Floats = "decimal", time_limit: float | None = None) -> Result:
    """The checked result. The model gets its status, and its values as the nearest floats."""
    return _solve(model, floats, time_limit, relax=False)


def verify(
    model: Any,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the status, values and duals that a solved `LpProblem` holds."""
    control = Control(time_limit)
    last = getattr(model, "solver", None)
    problem = _translate(model, Assembly(floats, control), relax=not getattr(last, "mip", True))
    status = {code: name for name, code in _CODES.items()}.get(model.status)
    if status is None:
        stated = pulp.LpStatus[model.status]
        raise InputError(f"there is nothing to verify: the model's status is {stated!r}")
    claim = Claim(status)
    if status == "optimal":
        claim = Claim(
            "unknown" if model.sol_status == pulp.LpSolutionIntegerFeasible else status,
            primal=held_point(problem, [variable.varValue for variable in _variables(model)]),
            dual=held_duals(problem, [row.pi for row in _constraints(model).values()]),
            digits=_CBC_DIGITS if isinstance(last, pulp.COIN_CMD) else None,
            floats=floats,
        )
    return verify_with_either_sign(problem, claim, tolerance, control)


def _solve(model: Any, floats: Floats, time_limit: float | None, *, relax: bool) -> Result:
    control = Control(time_limit)
    problem = _translate(model, Assembly(floats, control), relax=relax)
    result = solver.solve(problem, control=control)
    _load(model, result)
    return result


def _variables(model: Any) -> list[Any]:
    """Without the one that PuLP adds to a constant objective."""
    return [variable for variable in model.variables() if variable is not model.dummyVar]


def _constraints(model: Any) -> Any:
    """By name. Only this mapping has the names that PuLP made up for unnamed constraints."""
    return model._constraints if hasattr(model, "_constraints") else model.constraints


def _translate(model: Any, assembly: Assembly, *, relax: bool) -> Problem:
    if not isinstance(model, pulp.LpProblem):
        raise InputError(f"the model must be an LpProblem, not {type(model).__name__}")
    if model.sos1 or model.sos2:
        raise not_linear(f"the model has the special ordered set {[*model.sos1, *model.sos2][0]!r}")
    columns = {}
    for variable in _variables(model):
        if variable.cat != pulp.LpContinuous and not relax:
            raise not_linear(f"variable {variable.name!r} is an integer")
        name, lower, upper = variable.name, variable.lowBound, variable.upBound
        columns[id(variable)] = assembly.add_column(name, lower, upper)

    def numbered(expression: Any) -> dict[int, object]:
        return {columns[id(v)]: a for v, a in expression.items() if v is not model.dummyVar}

    for name, row in _constraints(model).items():
        lower, upper = _SIDES[row.sense]
        assembly.add_row(name, lower, numbered(row), upper, row.constant)
    objective = pulp.LpAffineExpression(model.objective)
    sense: Any = "max" if model.sense == pulp.LpMaximize else "min"
    return assembly.problem(sense, numbered(objective), objective.constant, model.name)


def _load(model: Any, result: Result | None) -> None:
    """Set the status and the values, or clear those of an earlier solve."""
    model.assignStatus(_CODES[result.status] if result else pulp.LpStatusNotSolved)
    variables, rows = _variables(model), list(_constraints(model).values())
    if not isinstance(result, Optimal):
        for variable in variables:
            variable.varValue = variable.dj = None
        for row in rows:
            row.pi = row.slack = None
        return
    if model.dummyVar is not None:
        model.dummyVar.varValue = 0.0
    costs = rounded(result.reduced_costs.values())
    for variable, value, cost in zip(variables, rounded(result.primal.values()), costs):
        variable.varValue, variable.dj = value, cost
    for row, dual, slack in zip(rows, rounded(result.dual.values()), rounded(slacks(result))):
        row.pi, row.slack = dual, slack
