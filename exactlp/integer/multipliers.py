"""From HiGHS's multipliers to ones that prove a bound, even where columns have no bounds.

A column that cannot be bounded, as when a schedule may be shifted as a whole, needs a reduced cost
of exactly 0. Small exact corrections to the multipliers give it that.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from gmpy2 import mpq

from exactlp.engine.algebra.lu import OverBudget, SparseLU
from exactlp.engine.algebra.scaling import Doubles
from exactlp.integer.relaxation import ERROR, Combination, Relaxation
from exactlp.integer.steps import Multipliers
from exactlp.model.numbers import ZERO, Rational, nearest_double

_BUDGET = 50_000
"""A correction that takes more elimination than this is no cheaper than an exact solve."""
_SAFE = 1e-7
"""The share of its terms by which a sum must clear 0, for no correction to change its sign."""


def proving(
    relaxation: Relaxation, scale: int, proposed: Doubles, box: Doubles, bits: int = 53
) -> tuple[Multipliers, Combination]:
    """Multipliers near those proposed, and what they prove of `scale` times the objective."""
    y, goal = relaxation.usable(proposed, bits), scale * relaxation.costs
    proof = relaxation.combined(goal, y, box)
    if proof.is_finite:
        return relaxation.recorded(y), proof
    n, margins = relaxation.size, proof.error * (_SAFE / ERROR)
    is_at_risk = np.isinf(box[:n]) & (proof.reduced > -margins)
    is_at_risk |= np.isinf(box[n:]) & (proof.reduced < margins)
    if (exact := _corrected(relaxation, scale, y, is_at_risk)) is None:
        return relaxation.recorded(y), proof
    rows = relaxation.formulation.rows
    y = np.array([nearest_double(exact.get(i, ZERO)) / rows[i].factor for i in relaxation.ids])
    # With no reduced cost, those columns add nothing to the bound, just as if they were fixed at 0.
    return exact, relaxation.combined(goal, y, np.where(np.tile(is_at_risk, 2), 0, box))


def _corrected(
    relaxation: Relaxation, scale: int, y: Doubles, columns: Any
) -> dict[int, Rational] | None:
    """Exact multipliers near y, with which no column that the mask selects has a reduced cost."""
    formulation, ids = relaxation.formulation, relaxation.ids
    rows, chosen = formulation.rows, np.flatnonzero(columns).tolist()
    exact = {i: mpq(x * rows[i].factor) for i, x in zip(ids[y != 0].tolist(), y[y != 0].tolist())}
    is_near = abs(relaxation.matrix) @ columns > 0
    near = ids[is_near & (y != 0)].tolist()

    def left_over(weights: dict[int, Rational], sums: dict[int, Rational]) -> dict[int, Rational]:
        for i, weight in weights.items():
            for j in sums.keys() & rows[i].terms.keys():
                sums[j] -= weight * rows[i].terms[j]
        return sums

    goal = {j: scale * formulation.costs.get(j, ZERO) for j in chosen}
    reduced = left_over({i: exact[i] for i in near}, goal)
    is_movable = (np.abs(y) > _SAFE * np.abs(y).max(initial=0)) | (
        relaxation.lower == relaxation.upper
    )
    movable = ids[is_near & is_movable].tolist()
    system = formulation.restricted(movable, formulation.lower, formulation.upper)
    try:
        factors = SparseLU(system, chosen, relaxation.control, _BUDGET)
    except OverBudget:
        return None
    moves = {movable[k]: move for k, move in factors.solve_kernel_transposed(reduced).items()}
    if any(left_over(moves, reduced).values()):
        return None
    exact |= {i: exact.get(i, ZERO) + move for i, move in moves.items()}
    return {i: weight for i, weight in exact.items() if weight}
