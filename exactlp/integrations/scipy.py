"""SciPy's `linprog` and `milp` in exact arithmetic, and a verdict on what SciPy's own returned."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from exactlp import solver
from exactlp.integrations.answers import Answer, finite, solved, verdict_on
from exactlp.integrations.assembly import Assembly
from exactlp.integrations.scipy_arguments import linprog_problem, milp_problem, vector
from exactlp.integrations.scipy_numbers import array, number
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import ZERO, Floats, Side
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.tableau.options import require_choice
from exactlp.verification.residuals import Gauge, Point
from exactlp.verification.verdict import Verdict
from exactlp.verification.vertex_identification import sharpened_point

__all__ = ["linprog", "milp", "to_problem", "verify"]

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")
_CODES = {"optimal": 0, "within_gap": 0, "limit": 1, "infeasible": 2, "unbounded": 3}
_MESSAGES = {
    "optimal": "Optimization terminated successfully. The optimum is exact and proven.",
    "within_gap": "Optimization terminated successfully. The point is proven to be within the gap.",
    "limit": "Time limit reached. There is no proven optimum.",
    "infeasible": "The problem is infeasible. The certificate proves it.",
    "unbounded": "The problem is unbounded. The certificate proves it.",
}
_ACTING = {"time_limit", "disp", "mip_rel_gap"}
_TUNING = {
    *("presolve", "autoscale", "rr", "sparse", "bland", "pivot", "tol"),
    *("dual_feasibility_tolerance", "primal_feasibility_tolerance", "ipm_optimality_tolerance"),
    "simplex_dual_edge_weight_strategy",
}
"""SciPy's options that cannot change an exact answer."""


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Callable[[Any], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    floats: Floats = "decimal",
    gap: object = 0,
) -> Any:
    """Minimise `c @ x` with `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`, exactly.

    Returns SciPy's `OptimizeResult` with `Fraction`s, and with three more fields: the checked
    `result`, at the time limit the checked `bounds`, and the `certificate` of either.
    `callback` is called once, with the optimum.
    """
    from scipy.optimize import OptimizeWarning

    method = str(method).lower()
    require_choice("the method", method, (*_SCIPY_METHODS, *solver.METHODS))
    harmless = _TUNING | {"mip_max_nodes"} if integrality is None else _TUNING
    options = _known_options(options, harmless, OptimizeWarning)
    assembly = Assembly(floats, Control(options.get("time_limit")))
    try:
        problem = linprog_problem(c, A_ub, b_ub, A_eq, b_eq, bounds, integrality, assembly)
        start = None if x0 is None else _start_at(problem, x0, assembly)
        route = "auto" if method in _SCIPY_METHODS else method
        share = options.get("mip_rel_gap")
        answer = Answer(solved(problem, assembly, gap, method=route, start=start, mip_gap=share))
    except LimitReached as stop:
        answer = Answer(stop)
    reply = _reply(answer, options)
    reply.update(nit=answer.proven.pivots if answer.proven else 0, crossover_nit=0)
    for name, (residual, marginals) in _sensitivities(answer).items():
        reply[name] = type(reply)(residual=array(residual), marginals=array(marginals))
    reply.update(slack=reply.ineqlin.residual, con=reply.eqlin.residual)
    if callback is not None and reply.success:
        callback(type(reply)(reply, phase=2, complete=True))
    return reply


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    floats: Floats = "decimal",
    gap: object = 0,
) -> Any:
    """Minimise `c @ x` with `bounds`, `constraints` and some of `x` integer, exactly.

    Returns SciPy's `OptimizeResult` with `Fraction`s, and with the further fields of `linprog`.
    """
    options = _known_options(options, {"presolve"}, RuntimeWarning)
    assembly = Assembly(floats, Control(options.get("time_limit")))
    try:
        problem = milp_problem(c, integrality, bounds, constraints, assembly)
        answer = Answer(solved(problem, assembly, gap, mip_gap=options.get("mip_rel_gap")))
    except LimitReached as stop:
        answer = Answer(stop)
    return _reply(answer, options)


def to_problem(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    *,
    integrality: Any = None,
    constraints: Any = None,
    floats: Floats = "decimal",
) -> Problem:
    """`linprog`'s arguments as a problem, or with `constraints` those of `milp`."""
    matrices = A_ub, b_ub, A_eq, b_eq
    return _problem(c, matrices, bounds, integrality, constraints, Assembly(floats))


def verify(
    answer: Any,
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    *,
    integrality: Any = None,
    constraints: Any = None,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the `OptimizeResult` that `linprog` or `milp` returned for these arguments."""
    if not isinstance(answer, Mapping) or "status" not in answer:
        raise InputError(f"verify takes an OptimizeResult first, not {type(answer).__name__}")
    assembly, matrices = Assembly(floats, Control(time_limit)), (A_ub, b_ub, A_eq, b_eq)
    is_from_milp = "mip_gap" in answer and "slack" not in answer
    if is_from_milp and constraints is None and all(part is None for part in matrices):
        constraints = ()
    problem = _problem(c, matrices, bounds, integrality, constraints, assembly)
    status = {0: "optimal", 2: "infeasible", 3: "unbounded"}.get(answer["status"], "unknown")
    if answer["status"] == 4 and "unbounded or infeasible" in answer.get("message", ""):
        status = "infeasible_or_unbounded"
    parts: dict[str, Any] = {}
    if status in ("optimal", "unknown") and answer.get("x") is not None:
        parts = {"objective": answer.get("fun"), "primal": answer["x"]}
        marginals = [answer.get(part, {}).get("marginals") for part in ("ineqlin", "eqlin")]
        if problem.integers:
            parts["bound"] = finite(answer.get("mip_dual_bound"))
            parts["gap"] = finite(answer.get("mip_gap"))
        elif all(part is not None for part in marginals):
            parts["dual"] = [value for part in marginals for value in part]
    elif status == "unknown":
        raise InputError(f"there is nothing to verify: SciPy's status is {answer['status']}")
    return verdict_on(problem, Claim(status, floats=floats, **parts), assembly, tolerance, gap)


def _problem(
    c: Any,
    matrices: tuple[Any, Any, Any, Any],
    bounds: Any,
    integrality: Any,
    constraints: Any,
    assembly: Assembly,
) -> Problem:
    if constraints is None:
        return linprog_problem(c, *matrices, bounds, integrality, assembly)
    if any(part is not None for part in matrices):
        raise InputError("give milp's constraints or linprog's A_ub, b_ub, A_eq and b_eq, not both")
    return milp_problem(c, integrality, bounds, constraints, assembly)


def _known_options(
    options: Mapping[str, Any] | None, harmless: set[str], warning: type[Warning]
) -> Mapping[str, Any]:
    if not isinstance(options, Mapping | None):
        raise InputError(f"options must be a dict, not {type(options).__name__}")
    options = options or {}
    if rest := {key: options[key] for key in options if key not in _ACTING | harmless}:
        text = "Only time_limit and a gap stop an exact solve early."
        warnings.warn(f"Unrecognized options detected: {rest}. {text}", warning, stacklevel=3)
    return options


def _start_at(problem: Problem, x0: Any, assembly: Assembly) -> solver.Start:
    """For a linear program, the basis of the vertex that a guess is at, if it is at one."""
    guess = vector("x0", x0, assembly)
    if len(guess) != problem.column_count:
        raise InputError(f"x0 has {len(guess)} entries, but c has {problem.column_count}")
    if problem.integers:
        return dict(zip(problem.column_names, guess))
    gauge = Gauge.of(Claim(), None, assembly.control)
    found = sharpened_point(Point(problem, Vector.of(guess), gauge))
    return found.basis if found else None


def _reply(answer: Answer, options: Mapping[str, Any]) -> Any:
    """The fields that `linprog` and `milp` share."""
    from scipy.optimize import OptimizeResult

    least, value, share = answer.lower, answer.objective, None
    if least is not None and value is not None:
        share = ZERO if least == value else (value - least) / abs(value) if value else math.inf
    if options.get("disp"):
        print(_MESSAGES[answer.status])
    return OptimizeResult(
        message=_MESSAGES[answer.status],
        success=_CODES[answer.status] == 0,
        status=_CODES[answer.status],
        fun=number(value),
        x=array(answer.point),
        mip_node_count=None if least is value is None else answer.proven and answer.proven.nodes,
        mip_dual_bound=number(least),
        mip_gap=number(share),
        result=answer.result,
        bounds=answer.bounds,
        certificate=answer.proven and answer.proven.certificate,
    )


def _sensitivities(answer: Answer) -> dict[str, tuple[Any, Any]]:
    """The residuals and the marginals of each kind of constraint."""
    point, slacks = answer.point, answer.slacks
    if answer.proven is None or point is None or slacks is None:
        return dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    problem, prices, costs = answer.proven.problem, answer.shadow_prices, answer.reduced_costs
    split = sum(side is None for side in problem.row_lower)

    def distances(bounds: Iterable[Side]) -> list[Any]:
        return [math.inf if b is None else abs(value - b) for value, b in zip(point, bounds)]

    return {
        "ineqlin": (slacks[:split], prices and prices[:split]),
        "eqlin": (slacks[split:], prices and prices[split:]),
        "lower": (distances(problem.column_lower), costs and [max(d, ZERO) for d in costs]),
        "upper": (distances(problem.column_upper), costs and [min(d, ZERO) for d in costs]),
    }
