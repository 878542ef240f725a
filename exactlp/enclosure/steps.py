"""A small step that takes a point strictly inside those inequalities that allow it.

The polyhedron is magnified about the point until the margin wanted is 1, so HiGHS's tolerances do
not limit how small it is. Any margin may be given up at a high price, and what keeps none can only
hold as an equality (Freund, Roundy and Todd, 1985).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import hstack, identity

from exactlp.enclosure.polyhedron import Mask, NotFound
from exactlp.enclosure.simplex import Simplex, nearest_sides
from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.floats import FloatModel
from exactlp.model.basis import AT_LOWER

_PRICE = 1e6
"""Of giving up a margin, where leaving a side costs about 1."""


@dataclass(frozen=True)
class Step:
    """A move by variable, and the basis at which it was found."""

    moves: Doubles
    is_basic: Mask


def inward(
    matrix: Any,
    down: Doubles,
    up: Doubles,
    margins: Doubles,
    is_basic: Mask | None,
    simplex: Simplex,
) -> Step:
    """A short step that keeps each variable its margin away from `down` and `up`, if it can."""
    n = matrix.shape[1]
    is_near = np.isfinite(down) | np.isfinite(up)
    # A basic row that is far from its sides cannot affect the step.
    kept = is_near.copy() if is_basic is None else is_near | ~is_basic
    kept[:n] = True
    rows, lower, upper = matrix[kept[n:]], (down + margins)[kept], (up - margins)[kept]
    signs = np.where(np.abs(up) < np.abs(down), -1.0, 1.0)[kept]
    resting = is_near[kept] if is_basic is None else (is_near & ~is_basic)[kept]
    # With these costs the basis is dual feasible, and their variety spares ties.
    weights = resting * signs * (1 + np.arange(len(signs)) * 0.6180339887 % 1)
    costs = weights[:n] + rows.T @ weights[n:]

    soft = np.flatnonzero((margins * is_near)[kept])
    with_slacks = hstack([rows, -identity(rows.shape[0])], "csc")
    elastic = hstack([rows, with_slacks[:, soft].multiply(-signs[soft])], "csr")
    count = n + len(soft)
    model = FloatModel(
        elastic.indptr,
        elastic.indices,
        elastic.data,
        np.append(costs, np.full(len(soft), _PRICE)),
        np.insert(lower, n, np.zeros(len(soft))),
        np.insert(upper, n, margins[kept][soft]),
        np.zeros(count + rows.shape[0], np.int32),
    )
    statuses = None
    if is_basic is not None:
        statuses = nearest_sides(is_basic[kept], down[kept], up[kept])
        statuses[n:n] = [AT_LOWER] * len(soft)
    found = simplex.run(model, statuses)
    if found.status != "optimal":
        raise NotFound

    moves = np.append(found.point[:n], np.zeros(rows.shape[0]))
    moves[soft] -= signs[soft] * found.point[n:]
    basic = np.delete(found.is_basic, slice(n, count))
    basic[soft] |= found.is_basic[n:count]
    ended = np.ones(len(kept), bool)
    ended[kept] = basic
    return Step(np.append(moves[:n], matrix @ moves[:n]), ended)


def within_reach(down: Doubles, up: Doubles, reach: float) -> tuple[Doubles, Doubles]:
    """The moves to each side, with those that are too far to matter made infinite."""
    if (down > reach).any() or (up < -reach).any():
        raise NotFound
    return np.where(down < -reach, -math.inf, down), np.where(up > reach, math.inf, up)
