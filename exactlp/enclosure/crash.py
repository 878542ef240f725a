"""A basis near another solver's values and duals, which leaves the simplex method little to do."""

from __future__ import annotations

import numpy as np

from exactlp.enclosure.simplex import nearest_sides
from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.floats import FloatModel


def crash(model: FloatModel, point: Doubles | None, duals: Doubles | None) -> list[int]:
    """The variables farthest from a side, for the size of their reduced cost, are basic."""
    n, m = model.column_count, model.row_count
    reduced = np.zeros(n + m)
    if duals is not None:
        reduced = np.append(model.costs, np.zeros(m)) - model.combination(duals)
    if point is None:
        values = np.where(reduced < 0, model.upper, model.lower)
        values, slacks = np.nan_to_num(values, posinf=0, neginf=0), np.ones(n + m)
    else:
        values = model.with_activities(point)
        slacks = np.maximum(0, np.minimum(values - model.lower, model.upper - values))
    merits = (slacks + 1e-14) / (np.abs(reduced) + 1e-14)
    merits[model.lower == model.upper] = 0
    is_basic = np.zeros(n + m, bool)
    is_basic[np.argsort(-merits, kind="stable")[:m]] = True
    return nearest_sides(is_basic, model.lower - values, model.upper - values)
