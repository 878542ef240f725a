"""An exact solver for PuLP, and a verdict on what PuLP's other solvers found.

Importing this module registers `getSolver("exactlp")`.
"""

# ruff: noqa: E402

from __future__ import annotations

from exactlp.integrations.versions import require

require("pulp")

import math
from itertools import zip_longest
from typing import Any

import pulp

from exactlp.integrations.answers import (
    Answer,
    held_duals,
    held_point,
    rounded,
    solved,
    verdict_on,
)
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import Floats
from exactlp.model.problem import Problem
from exactlp.result import Bounds, Outcome
from exactlp.verification.verdict import Verdict

__all__ = ["ExactLP", "solve", "to_problem", "verify"]

_HAS_STATS = hasattr(pulp, "LpSolveStatus")
"""From PuLP 4, a solve returns statistics, and the model keeps no status."""
_STATUSES = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "within_gap": "GapLimit" if _HAS_STATS else "Optimal",
    "limit": "TimeLimit" if _HAS_STATS else "NotSolved",
}
_CLAIMS = {1: "optimal", -1: "infeasible", -2: "unbounded"}
_EITHER = {"GUROBI": -1, "CPLEX_PY": -1, "SAS94": -2, "SASCAS": -2}
"""Before PuLP 4, the status that each of these solvers gives for "infeasible or unbounded"."""
_CBC_DIGITS = 8


class ExactLP(pulp.LpSolver):  # type: ignore[misc]
    """For `model.solve(ExactLP())`. With `mip=False`, integer variables are relaxed.

    The model gets the nearest floats. `result` is the last checked result. At the time limit it is
    None, and `bounds` is what was proven by then.
    """

    name = "exactlp"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        floats: Floats = "decimal",
        gap: object = 0,
        gapRel: object = None,
        warmStart: bool = False,
        threads: int | None = None,
        keepFiles: bool = False,
    ) -> None:
        """`threads` and `keepFiles` have no effect."""
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.floats, self.gap = floats, gap
        self.optionsDict.update(gapRel=gapRel, warmStart=warmStart)
        self.result: Outcome | None = None
        self.bounds: Bounds | None = None

    def available(self) -> bool:
        return True

    def toDict(self) -> dict[str, Any]:
        return {**super().toDict(), "floats": self.floats, "gap": self.gap}

    to_dict = toDict

    def copy(self) -> ExactLP:
        settings = {"floats": self.floats, "gap": self.gap, **self.optionsDict}
        return ExactLP(self.mip, self.msg, self.timeLimit, **settings)

    def actualSolve(self, lp: Any) -> Any:
        began = pulp.apis.core.clocks() if _HAS_STATS else None
        answer = self._solve(lp)
        if self.msg:
            print(f"exactlp: {answer}")
        if not _HAS_STATS:
            return lp.status
        status, best = pulp.LpSolveStatus[_STATUSES[answer.status]], answer.float_best_bound()
        return self.buildStats(lp, status, answer.point is not None, start=began, best_bound=best)

    def _solve(self, model: Any) -> Answer:
        self.result = self.bounds = start = None
        assembly = Assembly(self.floats, Control(self.timeLimit))
        try:
            problem = _translate(model, assembly, relax=not self.mip)
            if problem.integers and self.optionsDict.get("warmStart"):
                values = (variable.varValue or 0 for variable in _variables(model))
                start = dict(zip(problem.column_names, values))
            share = self.optionsDict.get("gapRel")
            answer = Answer(solved(problem, assembly, self.gap, start=start, mip_gap=share))
        except LimitReached as stop:
            answer = Answer(stop)
        self.result, self.bounds = answer.result, answer.bounds
        _load(model, answer)
        return answer


if hasattr(pulp.apis, "addSolver"):
    pulp.apis.addSolver(ExactLP)
else:
    pulp.apis._all_solvers.append(ExactLP)


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """An `LpProblem` as a problem, under its own names."""
    return _translate(model, Assembly(floats), relax=False)


def solve(
    model: Any, *, floats: Floats = "decimal", gap: object = 0, time_limit: float | None = None
) -> Outcome:
    """The checked result. The model gets its status, and its values as the nearest floats."""
    answer = ExactLP(timeLimit=time_limit, floats=floats, gap=gap)._solve(model)
    if not getattr(model.solver, "mip", True):
        model.solver = ExactLP()  # Or `verify` would take these values for the relaxation's.
    return answer.outcome()


def verify(
    model: Any,
    stats: Any = None,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the status, values and duals that a solved `LpProblem` holds.

    `stats` is what `model.solve` returned. PuLP 4 keeps the status only there, so without it the
    values claim to be optimal. Its `best_bound` is not judged, as it may lack the constant.
    """
    assembly = Assembly(floats, Control(time_limit))
    last = getattr(model, "solver", None)
    problem = _translate(model, assembly, relax=not getattr(last, "mip", True))
    status = _claimed_status(model, stats)
    claim = Claim(status)
    if status in ("optimal", "unknown"):
        claim = Claim(
            status,
            primal=held_point(problem, [variable.varValue for variable in _variables(model)]),
            dual=held_duals(problem, [row.pi for _, row in _constraints(model)]),
            gap=getattr(last, "optionsDict", {}).get("gapRel") if problem.integers else None,
            digits=_CBC_DIGITS if isinstance(last, pulp.COIN_CMD) else None,
            floats=floats,
        )
    return verdict_on(problem, claim, assembly, tolerance, gap, either_sign=True)


def _claimed_status(model: Any, stats: Any) -> str:
    if not _HAS_STATS:
        if model.sol_status == pulp.LpSolutionIntegerFeasible:
            return "unknown"
        if _is_undecided(model):
            return "infeasible_or_unbounded"
        code, stated = model.status, pulp.LpStatus[model.status]
    elif stats is None:
        return "optimal"
    elif not hasattr(stats, "has_solution"):
        raise InputError(f"stats must be what model.solve returned, not {type(stats).__name__}")
    else:
        code, stated = stats.status, stats.status.name
        if stats.has_solution and code not in _CLAIMS:
            return "unknown"
    if code not in _CLAIMS:
        raise InputError(f"there is nothing to verify: the model's status is {stated!r}")
    return _CLAIMS[code]


def _is_undecided(model: Any) -> bool:
    """Whether PuLP's status may be a guess at which of the two its solver meant."""
    name = getattr(getattr(model, "solver", None), "name", "")
    if name == "HiGHS" and model.status == pulp.LpStatusInfeasible:
        return bool(model.solverModel.getModelStatus().name == "kUnboundedOrInfeasible")
    return bool(model.status == _EITHER.get(name))


def _key(variable: Any) -> int | None:
    """PuLP 4 makes a new object each time that a variable is asked for."""
    return variable.id if _HAS_STATS and variable is not None else id(variable)


def _variables(model: Any) -> list[Any]:
    """Without the one that PuLP adds to a constant objective."""
    dummy = _key(model.dummyVar)
    return [variable for variable in model.variables() if _key(variable) != dummy]


def _constraints(model: Any) -> list[tuple[str, Any]]:
    """With their names. Before PuLP 4, only the mapping has those that PuLP made up."""
    if _HAS_STATS:
        return [(row.name, row) for row in model.constraints()]
    return list((model._constraints if callable(model.constraints) else model.constraints).items())


def _translate(model: Any, assembly: Assembly, *, relax: bool) -> Problem:
    if not isinstance(model, pulp.LpProblem):
        raise InputError(f"the model must be an LpProblem, not {type(model).__name__}")
    if _HAS_STATS and model.has_sos():
        raise not_linear("the model has a special ordered set")
    if not _HAS_STATS and (sets := [*model.sos1, *model.sos2]):
        raise not_linear(f"the model has the special ordered set {sets[0]!r}")
    columns, dummy = {}, _key(model.dummyVar)
    for variable in _variables(model):
        name, kind = variable.name, pulp.LpContinuous if relax else variable.cat
        if kind not in (pulp.LpContinuous, pulp.LpInteger):
            raise InputError(f"variable {name!r} has the category {kind!r}, which solvers ignore")
        bounds = variable.lowBound, variable.upBound
        columns[_key(variable)] = assembly.add_column(name, *bounds, kind == pulp.LpInteger)

    def numbered(expression: Any) -> dict[int, object]:
        return {columns[key]: a for v, a in expression.items() if (key := _key(v)) != dummy}

    for name, row in _constraints(model):
        assembly.add_row(name, row.getLb(), numbered(row), row.getUb())
    sense: Any = "max" if model.sense == pulp.LpMaximize else "min"
    if (objective := model.objective) is None:
        return assembly.problem(sense, {}, 0, model.name)
    if not hasattr(objective, "constant"):
        objective = pulp.LpAffineExpression(objective)
    return assembly.problem(sense, numbered(objective), objective.constant, model.name)


def _load(model: Any, answer: Answer) -> None:
    """Set the status and the values, and clear those of an earlier solve that have no successor."""
    if not _HAS_STATS:
        is_short = answer.point is not None and answer.status != "optimal"
        status = getattr(pulp, f"LpStatus{_STATUSES[answer.status]}")
        model.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_short else None)
        model.bestBound = answer.float_best_bound()
    variables, rows = _variables(model), [row for _, row in _constraints(model)]
    for items, part, values in (
        (variables, "varValue", answer.point),
        (variables, "dj", answer.reduced_costs),
        (rows, "pi", answer.shadow_prices),
        (rows, "slack", answer.slacks),
    ):
        for item, value in zip_longest(items, rounded(values)):
            setattr(item, part, value)
            if value is None and getattr(item, part) is not None:  # PuLP 4 ignores None.
                setattr(item, part, math.nan)
    if model.dummyVar is not None and answer.point is not None:
        model.dummyVar.varValue = 0.0
