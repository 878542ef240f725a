"""SciPy's `linprog` in exact arithmetic, and a verdict on what SciPy's own returned."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from exactlp import solver
from exactlp.integrations.assembly import Assembly, not_linear, slacks
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import ZERO, Floats, Rational, exact, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Optimal, Result
from exactlp.tableau.options import require_choice
from exactlp.verification import verify as verification
from exactlp.verification.residuals import Gauge, Point
from exactlp.verification.verdict import Verdict
from exactlp.verification.vertex_identification import sharpened_point

__all__ = ["linprog", "to_problem", "verify"]

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")
_CODES = {"optimal": 0, "limit": 1, "infeasible": 2, "unbounded": 3}
_MESSAGES = {
    "optimal": "Optimization terminated successfully. The optimum is exact and proven.",
    "limit": "Time limit reached. There is no proven answer.",
    "infeasible": "The problem is infeasible. The certificate proves it.",
    "unbounded": "The problem is unbounded. The certificate proves it.",
}
_TUNING = {
    *("presolve", "autoscale", "rr", "sparse", "bland", "pivot", "tol"),
    *("dual_feasibility_tolerance", "primal_feasibility_tolerance", "ipm_optimality_tolerance"),
    *("simplex_dual_edge_weight_strategy", "mip_rel_gap", "mip_max_nodes"),
}
"""SciPy's options that cannot change an exact answer."""


class _NotNumeric(InputError, TypeError):
    """SciPy raises `TypeError` for an entry such as "hello", and `ValueError` for a NaN."""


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
) -> Any:
    """Minimise `c @ x` with `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`, exactly.

    Returns SciPy's `OptimizeResult` with `Fraction`s, and with two more fields: the checked
    `result` and its `certificate`. `callback` is called once, with the optimum.
    """
    method = str(method).lower()
    require_choice("the method", method, (*_SCIPY_METHODS, *solver.METHODS))
    if integrality is not None and (marked := np.flatnonzero(integrality)).size:
        raise not_linear(f"integrality makes x{marked[0]} an integer or semi-continuous variable")
    options = _known_options(options)
    control = Control(options.get("time_limit"))
    try:
        problem = _problem(c, A_ub, b_ub, A_eq, b_eq, bounds, Assembly(floats, control))
        start = None if x0 is None else _basis_at(problem, x0, floats, control)
        route = "auto" if method in _SCIPY_METHODS else method
        answer = _answer(solver.solve(problem, route, start=start, control=control))
    except LimitReached:
        answer = _answer(None)
    if options.get("disp"):
        print(answer.message)
    if callback is not None and answer.success:
        callback(type(answer)(answer, phase=2, complete=True))
    return answer


def to_problem(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    *,
    floats: Floats = "decimal",
) -> Problem:
    """`linprog`'s arguments as a problem, with columns x0, ... and rows ub0, ... and eq0, ..."""
    return _problem(c, A_ub, b_ub, A_eq, b_eq, bounds, Assembly(floats))


def verify(
    answer: Any,
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on the `OptimizeResult` that SciPy returned for these arguments."""
    if not isinstance(answer, Mapping) or "status" not in answer:
        raise InputError(f"verify takes an OptimizeResult first, not {type(answer).__name__}")
    control = Control(time_limit)
    problem = _problem(c, A_ub, b_ub, A_eq, b_eq, bounds, Assembly(floats, control))
    status = {0: "optimal", 2: "infeasible", 3: "unbounded"}.get(answer["status"], "unknown")
    parts: dict[str, Any] = {}
    if status in ("optimal", "unknown") and answer.get("x") is not None:
        parts = {"objective": answer.get("fun"), "primal": answer["x"]}
        marginals = [answer.get(part, {}).get("marginals") for part in ("ineqlin", "eqlin")]
        if all(part is not None for part in marginals):
            parts["dual"] = [value for part in marginals for value in part]
    elif status == "unknown":
        raise InputError(f"there is nothing to verify: SciPy's status is {answer['status']}")
    claim = Claim(status, floats=floats, **parts)
    return verification.verify(problem, claim, tolerance=tolerance, control=control)


def _known_options(options: Mapping[str, Any] | None) -> Mapping[str, Any]:
    from scipy.optimize import OptimizeWarning

    if not isinstance(options, Mapping | None):
        raise InputError(f"options must be a dict, not {type(options).__name__}")
    known = {"time_limit", "disp", *_TUNING}
    if rest := {key: value for key, value in (options or {}).items() if key not in known}:
        text = f"Unrecognized options detected: {rest}. Only time_limit stops an exact solve early."
        warnings.warn(text, OptimizeWarning, stacklevel=3)
    return options or {}


def _problem(
    c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, assembly: Assembly
) -> Problem:
    costs = _vector("c", c, assembly.floats)
    if not costs:
        raise InputError("c must have at least one entry")
    for j, (lower, upper) in enumerate(_bounds(bounds, len(costs))):
        assembly.add_column(f"x{j}", lower, upper)
    for kind, matrix, vector in (("ub", A_ub, b_ub), ("eq", A_eq, b_eq)):
        rows = _matrix(f"A_{kind}", matrix, len(costs), assembly)
        sides = _vector(f"b_{kind}", vector, assembly.floats)
        if len(sides) != len(rows):
            raise InputError(
                f"b_{kind} has {len(sides)} entries, but A_{kind} has {len(rows)} rows"
            )
        for i, (terms, side) in enumerate(zip(rows, sides)):
            assembly.add_row(f"{kind}{i}", side if kind == "eq" else None, terms, side)
    return assembly.problem("min", dict(enumerate(costs)))


def _array(subject: str, given: Any) -> Any:
    """An array of the same numbers: NumPy must not round a list's entries to a common type."""
    try:
        return np.asarray(given, dtype=None if hasattr(given, "dtype") else object)
    except ValueError:
        raise InputError(f"{subject} has rows of unequal length") from None


def _vector(subject: str, given: Any, floats: Floats) -> list[Rational]:
    array = _array(subject, () if given is None else given)
    if array.squeeze().ndim > 1:
        raise InputError(f"{subject} must have one dimension, not the shape {array.shape}")
    try:
        return [exact(value, floats) for value in array.flat]
    except InputError as error:
        raise _NotNumeric(f"{subject}: {error.cause}") from None


def _matrix(subject: str, given: Any, width: int, assembly: Assembly) -> list[dict[int, Rational]]:
    if given is None:
        return []
    matrix = given if hasattr(given, "tocsr") else _array(subject, given)
    if matrix.shape == (0,):
        return []
    if matrix.ndim != 2 or matrix.shape[1] != width:
        raise InputError(
            f"{subject} must have two dimensions and a column for each of the {width} entries "
            f"of c, not the shape {matrix.shape}"
        )
    try:
        return assembly.matrix_rows(matrix)
    except InputError as error:
        raise _NotNumeric(f"{subject}: {error.cause.partition(': ')[2]}") from None


def _bounds(bounds: Any, count: int) -> list[tuple[Any, Any]]:
    if hasattr(bounds, "lb"):
        bounds = list(zip(bounds.lb, bounds.ub))
    array = np.atleast_2d(_array("bounds", () if bounds is None else bounds))
    if array.shape == (1, 0):
        return [(0, None)] * count
    if array.shape == (count, 2):
        return [_pair(*pair) for pair in array]
    if array.shape in ((1, 2), (2, 1)):
        return [_pair(*array.flat)] * count
    raise InputError(
        f"bounds must be one pair (lower, upper) or {count} of them, not the shape {array.shape}"
    )


def _pair(lower: Any, upper: Any) -> tuple[Any, Any]:
    """NaN is no side. No number is at least +inf or at most -inf, and sides that cross say so."""
    if np.ndim(lower) or np.ndim(upper):
        raise InputError("bounds must be pairs (lower, upper) of numbers or None")
    if lower == math.inf or upper == -math.inf:
        return 1, 0
    return (None if lower != lower else lower), (None if upper != upper else upper)


def _basis_at(problem: Problem, x0: Any, floats: Floats, control: Control) -> Basis | None:
    """The basis of the vertex that a guess is at, if it is at one."""
    guess = _vector("x0", x0, floats)
    if len(guess) != problem.column_count:
        raise InputError(f"x0 has {len(guess)} entries, but c has {problem.column_count}")
    found = sharpened_point(Point(problem, Vector.of(guess), Gauge.of(Claim(), None, control)))
    return found.basis if found else None


def _answer(result: Result | None) -> Any:
    from scipy.optimize import OptimizeResult

    status = result.status if result else "limit"
    parts = dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    answer = OptimizeResult(
        message=_MESSAGES[status],
        success=status == "optimal",
        status=_CODES[status],
        nit=result.pivots if result else 0,
        crossover_nit=0,
        fun=None,
        x=None,
        result=result,
        certificate=result.certificate if result else None,
    )
    if isinstance(result, Optimal):
        answer.update(fun=result.objective, x=_objects(result.primal.values()))
        parts = _sensitivities(result, answer.x)
    for name, (residual, marginals) in parts.items():
        answer[name] = OptimizeResult(residual=residual, marginals=marginals)
    answer.update(slack=answer.ineqlin.residual, con=answer.eqlin.residual)
    return answer


def _sensitivities(result: Optimal, x: Any) -> dict[str, Any]:
    """The residuals and the marginals of each kind of constraint."""
    problem, zero = result.problem, to_fraction(ZERO)
    residuals = _objects(slacks(result))
    duals, costs = _objects(result.dual.values()), list(result.reduced_costs.values())
    split = sum(side is None for side in problem.row_lower)

    def distances(sides: Iterable[Rational]) -> Any:
        return _objects(
            math.inf if side is None else abs(value - to_fraction(side))
            for value, side in zip(x, sides)
        )

    return {
        "ineqlin": (residuals[:split], duals[:split]),
        "eqlin": (residuals[split:], duals[split:]),
        "lower": (distances(problem.column_lower), _objects(max(d, zero) for d in costs)),
        "upper": (distances(problem.column_upper), _objects(min(d, zero) for d in costs)),
    }


def _objects(values: Iterable[object]) -> Any:
    return np.fromiter(values, dtype=object)
