"""Iterative refinement (Gleixner, Steffy and Wolter, 2016).

A basis that is wrong by less than HiGHS can see is shifted to the origin and its errors are
magnified until they are plain. HiGHS then corrects it, starting from that same basis.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from exactlp.engine import highs
from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.engine.floats import FloatModel, split
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import BASIC
from exactlp.model.numbers import Integer, Rational, magnitude

_FAR = 30
"""Magnified sides and costs are cut off at this power of two."""


def worst_errors(vertex: Vertex, model: FloatModel) -> tuple[int | None, int | None]:
    """The binary exponents of the worst primal and dual violations in the scaled copy, if any."""

    def worst(violations: Mapping[int, Rational], denominator: Integer, sign: int) -> int | None:
        sizes = [magnitude(gap) + sign * int(model.shifts[v]) for v, gap in violations.items()]
        return max(sizes) - denominator.bit_length() if sizes else None

    return (
        worst(vertex.primal_violations, vertex.primal.denominator, 1),
        worst(vertex.dual_violations, vertex.dual.denominator, -1),
    )


def corrected(vertex: Vertex, model: FloatModel, primal_zoom: int, dual_zoom: int) -> highs.Guess:
    """HiGHS's guess for the problem as seen from a vertex, magnified by these powers of two."""
    problem, n, m = vertex.problem, model.column_count, model.row_count
    values, denominator = vertex.values.values, vertex.values.denominator
    statuses = vertex.basis.statuses
    lower, upper = (
        _magnified(
            [None if s is None else s * denominator - x for s, x in zip(sides, values)],
            denominator,
            model.shifts + primal_zoom,
            missing,
        )
        for sides, missing in ((problem.lower, -math.inf), (problem.upper, math.inf))
    )
    vertex.control.tick()
    reduced = vertex.reduced_costs
    costs = _magnified(list(reduced.values), reduced.denominator, dual_zoom - model.shifts, 0.0)
    magnified = correction(model, lower, upper, -costs if problem.sense == "max" else costs)
    found = highs.guess(magnified, "simplex", vertex.control, [*statuses, *[0] * m])
    if found.statuses is None:
        return found
    moved = found.statuses[: n + m]
    for i, status in enumerate(found.statuses[n + m :]):
        if status == BASIC:
            moved[n + i] = BASIC
    ray = found.ray[:n] if found.ray is not None and found.status == "unbounded" else found.ray
    return highs.Guess(found.status, moved, ray, found.iterations)


def correction(model: FloatModel, lower: Doubles, upper: Doubles, costs: Doubles) -> FloatModel:
    """The model's matrix with other sides and costs, all by variable.

    A row's dual is a cost on its activity, so each activity becomes a column.
    """
    n, m, ends = model.column_count, model.row_count, model.starts[1:]
    return FloatModel(
        (model.starts + np.arange(m + 1)).astype(np.int32),
        np.insert(model.places, ends, np.arange(n, n + m, dtype=np.int32)),
        np.insert(model.entries, ends, -1.0),
        costs,
        np.concatenate([lower, np.zeros(m)]),
        np.concatenate([upper, np.zeros(m)]),
        model.shifts,
    )


def _magnified(
    numerators: list[Rational | None], denominator: Integer, shifts: Indices, missing: float
) -> Doubles:
    mantissas, exponents = split([*numerators, denominator])
    powers = np.clip(exponents[:-1] - exponents[-1] + shifts, -900, _FAR)
    values = np.ldexp(mantissas[:-1] / mantissas[-1], powers)
    return np.where(np.isnan(values), missing, values)
