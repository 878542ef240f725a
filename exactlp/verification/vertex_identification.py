"""The exact vectors that a claim's rounded ones stand for.

Values show which variables are at a side, and duals which have a zero multiplier. Solving those
equations exactly gives the vertex, or the duals, whichever basis the solver had: so a degenerate
optimum needs no choice among its bases.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.engine.vertex import Vertex
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from exactlp.model.claim import Fitted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.solver import foresee
from exactlp.verification.residuals import Gauge, Point, Prices

_LARGE = 500
"""With more basic columns than this, choosing the independent ones exactly can take minutes."""


class Sharpened(NamedTuple):
    """An exact vector, and a basis that gives it."""

    vector: Vector
    basis: Basis


def claimed_basis(problem: Problem, fitted: Fitted) -> Basis | None:
    """The basis, if it is claimed to be optimal. One of the wrong size is bad input."""
    basis, claim = fitted.basis, fitted.claim
    if basis is None or claim.status not in ("optimal", "unknown"):
        return None
    if (count := basis.statuses.count(BASIC)) != problem.row_count:
        raise InputError(
            f"the basis has {count:,} basic variables, but needs one for each of the model's "
            f"{problem.row_count:,} rows"
        )
    return basis


def claimed_vertex(problem: Problem, fitted: Fitted, gauge: Gauge) -> Vertex | None:
    """The vertex of a basis that is claimed to be optimal."""
    if (basis := claimed_basis(problem, fitted)) is None:
        return None
    gauge.control.report("solving the claimed basis exactly")
    stated = Vertex(problem, basis, gauge.control)
    if not fitted.claim.unsure_sides:
        return stated
    for vertex in _readings(stated, gauge):
        point = Point(problem, vertex.primal, gauge.unrounded)
        if all(point.relative(v, side) <= gauge.tolerance for v, side in point.outside()):
            return vertex
    return stated


def rests_on(point: Point, basis: Basis) -> bool:
    """Whether each nonbasic variable is where the basis puts it, to within the tolerance."""
    problem, tolerance = point.problem, point.gauge.tolerance
    for v, status in enumerate(basis.statuses):
        if status != BASIC:
            side = (problem.upper if status == AT_UPPER else problem.lower)[v] or ZERO
            is_near = abs(point.values[v] - side) <= tolerance * point.least_size(v, side)
            if not is_near and point.relative(v, side) > tolerance:
                return False
    return True


def float_vertex(problem: Problem, basis: Basis) -> Vector | None:
    """The point of a basis in doubles, if they can give it. It may be far from the true one."""
    import numpy as np
    from scipy import sparse
    from scipy.sparse.linalg import splu

    from exactlp.engine.highs_run import rounded_model

    model, statuses, n = rounded_model(problem), np.array(basis.statuses), problem.column_count
    shape = problem.row_count, n
    matrix = sparse.csr_matrix((model.entries, model.places, model.starts), shape)
    values = np.select([statuses == AT_LOWER, statuses == AT_UPPER], [model.lower, model.upper])
    point, basic, tight = values[:n], statuses[:n] == BASIC, statuses[n:] != BASIC
    if basic.any():
        try:
            factors = splu(matrix[tight].tocsc()[:, basic])
        except RuntimeError:
            return None
        point[basic] = factors.solve((values[n:] - matrix @ point)[tight])
    return Vector.of(map(mpq, point.tolist())) if np.isfinite(point).all() else None


def was_mended(vertex: Vertex, fitted: Fitted) -> bool:
    """Whether the claimed basis was singular, so that the vertex is that of another."""
    assert fitted.basis is not None
    statuses = fitted.basis.statuses
    return any(statuses[v] != BASIC for v in vertex.factors.basic)


def _readings(stated: Vertex, gauge: Gauge) -> Iterator[Vertex]:
    """The ranged rows at the sides that their duals choose, and the rest as stated or reversed."""
    problem, statuses = stated.problem, stated.basis.statuses
    ranged = [
        v
        for v in range(problem.column_count, len(statuses))
        if statuses[v] != BASIC
        and None not in (sides := {problem.lower[v], problem.upper[v]})
        and len(sides) == 2
    ]
    if not ranged:
        return
    prices = Prices(problem, stated.dual, gauge.unrounded)
    decided = {v for v in ranged if prices.relative(v) > gauge.tolerance}
    wrong = decided & stated.dual_violations.keys()
    for flipped in (wrong, wrong | (set(ranged) - decided)):
        turned = [AT_LOWER + AT_UPPER - s if v in flipped else s for v, s in enumerate(statuses)]
        yield Vertex(problem, Basis.of(problem, turned), gauge.control, factors=stated.factors)


def sharpened_point(point: Point, *, is_vertex: bool = True) -> Sharpened | None:
    """The vertex that a point is at, to within the tolerance, if there is one.

    Without `is_vertex`, the variables that the tight sides leave undecided keep their values.
    """
    problem, gauge = point.problem, point.gauge
    nearest = [_nearest_side(point, v) for v in range(len(problem.lower))]
    for loose in _shrinking([distance for distance, _ in nearest], gauge, is_vertex):
        if is_vertex and len(loose) > problem.row_count:
            continue
        statuses = [BASIC if v in loose else status for v, (_, status) in enumerate(nearest)]
        basis = _squared(problem, statuses)
        if is_vertex:
            foresee(problem, basis, gauge.control)
        vertex = Vertex(problem, basis, gauge.control)
        undecided = loose.difference(vertex.factors.basic)
        if not undecided:
            return Sharpened(vertex.primal, vertex.basis)
        if not is_vertex:
            sides = {AT_LOWER: problem.lower, AT_UPPER: problem.upper}
            resting = {v: sides[s][v] for v, s in enumerate(vertex.basis.statuses) if s in sides}
            kept = {v: point.values[v] for v in undecided}
            return Sharpened(vertex.point_from(resting | kept), vertex.basis)
    return None


def _nearest_side(point: Point, variable: int) -> tuple[Rational, int]:
    """The relative distance to it, and its status. A free variable rests at zero."""
    lower, upper = point.problem.lower[variable], point.problem.upper[variable]
    if lower is None and upper is None:
        return point.relative(variable, ZERO), AT_ZERO
    value = point.values[variable]
    if upper is None or (lower is not None and 2 * value <= lower + upper):
        return (point.relative(variable, lower) if value > lower != upper else ZERO), AT_LOWER
    return (point.relative(variable, upper) if value < upper != lower else ZERO), AT_UPPER


def sharpened_prices(prices: Prices, *, is_vertex: bool = True) -> Sharpened | None:
    """The same for duals: those that make the multipliers which are nearly zero exactly so."""
    problem, gauge, n = prices.problem, prices.gauge, prices.problem.column_count
    count = len(problem.lower)
    sizes = [ZERO] * count
    sides = [AT_LOWER] * count
    for v in prices.nonzero():
        if (side := prices.side(v)) is not None:
            sizes[v] = prices.relative(v)
            sides[v] = AT_LOWER if side == problem.lower[v] else AT_UPPER
    for held in _shrinking(sizes, gauge, is_vertex):
        if is_vertex and len(held) > n:
            continue
        statuses = [sides[v] if v in held else BASIC for v in range(count)]
        vertex = Vertex(problem, _squared(problem, statuses), gauge.control)
        undecided = held.intersection(vertex.factors.basic)
        if not (undecided and is_vertex):
            costs = {j: problem.costs[j] for j in vertex.factors.columns}
            kept = {v: costs.get(v, ZERO) - prices.values[v] for v in undecided}
            return Sharpened(vertex.multipliers_for(costs | kept), vertex.basis)
    return None


def _squared(problem: Problem, statuses: list[int]) -> Basis:
    """These statuses as a basis. If its size is wrong, a `Vertex` mends it, unless it is large."""
    basis = Basis.of(problem, statuses)
    if basis.columns.count(BASIC) > _LARGE and statuses.count(BASIC) != problem.row_count:
        from exactlp.engine.highs_run import squared

        basis = squared(problem, basis)
    return basis


def _shrinking(sizes: Sequence[Rational], gauge: Gauge, is_vertex: bool) -> Iterator[set[int]]:
    """The entries that are not mere noise, as ever more is taken for noise, up to the tolerance.

    The fewest equations that decide a vertex are the likeliest to be true. For what is no vertex,
    nothing shows when there are enough, so all within the tolerance count.
    """
    levels = [gauge.tolerance]
    if is_vertex:
        steps = [gauge.rounding * 100**k for k in range(5)]
        levels = [level for level in steps if level < gauge.tolerance] + levels
    previous = None
    for level in levels:
        if (kept := {v for v, size in enumerate(sizes) if size > level}) != previous:
            yield (previous := kept)
