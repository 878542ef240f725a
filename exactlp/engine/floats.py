"""A copy of a problem in doubles, scaled by powers of two where doubles could not hold it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from exactlp.engine.algebra import scaling
from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.model.control import Control
from exactlp.model.numbers import Side
from exactlp.model.problem import Problem

_ORDINARY_BITS = 29
"""Coefficients within this power of two either way are left for HiGHS to scale."""
_LARGEST_BITS = 60
"""Sides and costs are cut off here, short of what HiGHS takes for infinite."""


@dataclass(frozen=True)
class FloatModel:
    """A minimisation, with its matrix by rows and its sides by variable.

    Variable v of the copy is `2**shifts[v]` times that of the problem, and its objective is
    `2**cost_shift` times as large.
    """

    starts: Indices
    places: Indices
    entries: Doubles
    costs: Doubles
    lower: Doubles
    upper: Doubles
    shifts: Indices
    cost_shift: int = 0

    @property
    def column_count(self) -> int:
        return len(self.costs)

    @property
    def row_count(self) -> int:
        return len(self.starts) - 1

    def combination(self, multipliers: Doubles) -> Doubles:
        """By variable, the multipliers times [A | -I]."""
        weighted = self.entries * np.repeat(multipliers, np.diff(self.starts))
        return np.concatenate([np.bincount(self.places, weighted, self.column_count), -multipliers])

    def with_activities(self, point: Doubles) -> Doubles:
        """A vector by column, extended by each row's sum."""
        rows = np.repeat(np.arange(self.row_count), np.diff(self.starts))
        sums = np.bincount(rows, self.entries * point[self.places], self.row_count)
        return np.concatenate([point, sums])


def split(numbers: Sequence[Side]) -> tuple[Doubles, Indices]:
    """Mantissas and binary exponents, at any magnitude. None gives NaN."""
    # Readers share one object among equal numbers, so most need converting only once.
    objects = np.fromiter(numbers, object, len(numbers))
    addresses, codes = np.unique(np.frombuffer(objects.tobytes(), np.intp), return_inverse=True)
    examples = np.empty(len(addresses), np.intp)
    examples[codes] = np.arange(len(codes))
    distinct = objects[examples].tolist()
    try:
        values = np.array(distinct, float)
        mantissas, exponents = np.frexp(values)
        unsure = np.flatnonzero(np.abs(values) < 1e-300).tolist()
    except OverflowError:
        mantissas, exponents = np.full(len(distinct), math.nan), np.zeros(len(distinct), np.int32)
        unsure = [k for k, value in enumerate(distinct) if value is not None]
    for k in unsure:
        top, bottom = distinct[k].numerator, distinct[k].denominator
        shift = 64 - top.bit_length() + bottom.bit_length()
        head = (top << shift) // bottom if shift >= 0 else top // (bottom << -shift)
        mantissas[k], exponent = math.frexp(head)
        exponents[k] = exponent - shift if top else 0
    return mantissas[codes], exponents[codes]


def joined(mantissas: Doubles, exponents: Indices, missing: float = 0.0) -> Doubles:
    """Doubles from what `split` gave, cut off at a size that HiGHS takes; NaN is `missing`."""
    values = np.ldexp(mantissas, np.minimum(np.maximum(exponents, -900), _LARGEST_BITS))
    return np.where(np.isnan(mantissas), missing, values)


def float_model(problem: Problem, control: Control, *, scale: bool = False) -> FloatModel:
    """The problem in doubles. It is scaled on request, and whenever its numbers are extreme."""
    n, m, count = problem.column_count, problem.row_count, problem.nonzero_count
    lengths = np.fromiter(map(len, problem.row_terms), np.int32, m)
    starts = np.zeros(m + 1, np.int32)
    np.cumsum(lengths, out=starts[1:])
    places = np.fromiter(chain.from_iterable(problem.row_terms), np.int32, count)
    numbers = list(chain.from_iterable([terms.values() for terms in problem.row_terms]))
    numbers += problem.costs + problem.lower + problem.upper
    control.tick()
    mantissas, exponents = split(numbers)
    control.tick()
    matrix, costs = slice(count), slice(count, count + n)
    lower, upper = slice(count + n, count + 2 * n + m), slice(count + 2 * n + m, None)
    shifts, cost_shift = np.zeros(n + m, np.int32), 0
    present = np.abs(mantissas) > 0
    if (
        scale
        or np.abs(exponents[matrix]).max(initial=0) > _ORDINARY_BITS
        or exponents[count:].max(initial=0) > 50
        or exponents[count:][present[count:]].max(initial=0) < -_ORDINARY_BITS
    ):
        rows = np.repeat(np.arange(n, n + m, dtype=np.int32), lengths)
        has_side, has_cost = present[count + n :], present[costs]

        def scaled_sides(shifts: Indices) -> Indices:
            return (exponents[count + n :] + np.tile(shifts, 2))[has_side]

        def spread(shifts: Indices) -> float:
            entries = exponents[matrix] + shifts[rows] - shifts[places]
            parts = scaled_sides(shifts), (exponents[costs] - shifts[:n])[has_cost]
            return sum(int(np.ptp(part)) for part in parts if len(part)) - 2 * _typical(entries)

        candidates = (shifts, scaling.balanced(exponents[matrix], rows, places, n + m, control))
        shifts = min(
            (scaling.equilibrated(exponents[matrix], rows, places, start) for start in candidates),
            key=spread,
        )
        shifts -= _typical(scaled_sides(shifts))
        exponents[matrix] += shifts[rows] - shifts[places]
        exponents[lower] += shifts
        exponents[upper] += shifts
        exponents[costs] -= shifts[:n]
        cost_shift = -_typical(exponents[costs][present[costs]])
        exponents[costs] += cost_shift
    values = joined(mantissas, exponents, math.inf)
    return FloatModel(
        starts,
        places,
        values[matrix],
        -values[costs] if problem.sense == "max" else values[costs],
        np.where(np.isinf(values[lower]), -math.inf, values[lower]),
        values[upper],
        shifts,
        cost_shift,
    )


def _typical(exponents: Indices) -> int:
    return int(np.median(exponents)) if len(exponents) else 0
