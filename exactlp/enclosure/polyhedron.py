"""The feasible points of a problem, and its valid duals, as two polyhedra of one form.

Vectors are NumPy arrays of `mpq`. They are in the units of the copy in doubles, which differ from
the problem's by powers of two.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.engine.floats import FloatModel
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, Side
from exactlp.model.problem import Problem

Exacts: TypeAlias = NDArray[np.object_]
Mask: TypeAlias = NDArray[np.bool_]

_TWO = mpq(2)
_LARGEST = _TWO**900
_BATCH = 100_000
"""The products made between two looks at the limits."""


class NotFound(Exception):
    """This attempt at a short proof has failed, which says nothing about the problem."""


@dataclass(frozen=True)
class Polyhedron:
    """The points whose columns and rows lie within their sides, which are given by variable.

    `entries` are the exact values of `matrix.data`. A side that is not finite is stored as 0.
    """

    matrix: Any
    entries: Exacts
    lower: Exacts
    upper: Exacts
    has_lower: Mask
    has_upper: Mask

    @classmethod
    def of(cls, problem: Problem, model: FloatModel) -> Polyhedron:
        """The problem's feasible points."""
        n, shifts = problem.column_count, model.shifts
        matrix = csr_matrix((model.entries, model.places, model.starts), (model.row_count, n))
        entries = exacts(chain.from_iterable(terms.values() for terms in problem.row_terms))
        entry_shifts = np.repeat(shifts[n:], np.diff(model.starts)) - shifts[model.places]

        def finite(sides: Iterable[Side]) -> Exacts:
            return shifted(exacts(ZERO if side is None else side for side in sides), shifts)

        return cls(
            matrix,
            shifted(entries, entry_shifts),
            finite(problem.lower),
            finite(problem.upper),
            np.isfinite(model.lower),
            np.isfinite(model.upper),
        )

    @property
    def column_count(self) -> int:
        return int(self.matrix.shape[1])

    @cached_property
    def entry_rows(self) -> Indices:
        """The row of each entry."""
        rows = np.arange(self.matrix.shape[0], dtype=np.int32)
        return np.repeat(rows, np.diff(self.matrix.indptr))

    @cached_property
    def is_fixed(self) -> Mask:
        """By variable, whether its two sides are equal."""
        fixed = self.has_lower & self.has_upper
        fixed[fixed] = self.lower[fixed] == self.upper[fixed]
        return fixed

    @cached_property
    def transposed(self) -> tuple[Any, Exacts]:
        """The transposed matrix and its exact entries."""
        matrix = self.matrix
        parts = np.arange(matrix.nnz), matrix.indices, matrix.indptr
        order = csr_matrix(parts, matrix.shape).T.tocsr()
        flipped = csr_matrix((matrix.data[order.data], order.indices, order.indptr), order.shape)
        return flipped, self.entries[order.data]

    def duals(self, costs: Exacts) -> Polyhedron:
        """The row multipliers y that bound the minimum of these costs. Its rows are yA.

        A reduced cost may be positive only at a finite lower side, and negative only at an upper.
        """
        n = self.column_count
        sides = np.concatenate([zeros(self.matrix.shape[0]), costs])
        return Polyhedron(
            *self.transposed,
            sides,
            sides,
            ~np.concatenate([self.has_upper[n:], self.has_lower[:n]]),
            ~np.concatenate([self.has_lower[n:], self.has_upper[:n]]),
        )

    def rays(self) -> Polyhedron:
        """The directions that leave no side."""
        return replace(self, lower=zeros(len(self.lower)), upper=zeros(len(self.upper)))

    def sums(self, point: Exacts, control: Control, rows: Mask | None = None) -> Exacts:
        """Each row's sum at a point, or only those of some rows."""
        places, sums = self.matrix.indices, zeros(self.matrix.shape[0])
        counted = point.astype(bool)[places]
        wanted = np.flatnonzero(counted if rows is None else counted & rows[self.entry_rows])
        for start in range(0, len(wanted), _BATCH):
            control.tick()
            batch = wanted[start : start + _BATCH]
            owners, firsts = np.unique(self.entry_rows[batch], return_index=True)
            sums[owners] += np.add.reduceat(self.entries[batch] * point[places[batch]], firsts)
        return sums

    def extended(self, point: Exacts, control: Control) -> Exacts:
        """A point by variable: its columns, then its rows' sums."""
        return np.concatenate([point, self.sums(point, control)])

    def room(self, values: Exacts, zoom: int) -> tuple[Doubles, Doubles]:
        """The moves that take each variable to its lower and its upper side, times `2**zoom`."""
        down, up = np.full(len(values), -math.inf), np.full(len(values), math.inf)
        for moves, sides, has in (
            (down, self.lower, self.has_lower),
            (up, self.upper, self.has_upper),
        ):
            is_zero = has & ~sides.astype(bool)
            moves[is_zero] = -magnified(values[is_zero], zoom)
            others = has & ~is_zero
            moves[others] = magnified(sides[others] - values[others], zoom)
        return down, up


def exacts(numbers: Iterable[Rational]) -> Exacts:
    return np.fromiter(numbers, object)


def zeros(length: int) -> Exacts:
    return np.full(length, ZERO, object)


def shifted(numbers: Exacts, shifts: Indices) -> Exacts:
    """Each number times its own power of two."""
    if not shifts.any():
        return numbers
    distinct, codes = np.unique(shifts, return_inverse=True)
    product: Exacts = numbers * exacts(_TWO**shift for shift in distinct.tolist())[codes]
    return product


def magnified(numbers: Exacts, zoom: int) -> Doubles:
    """Exact numbers times `2**zoom`, as doubles that are cut off short of overflow."""
    doubles, present = np.zeros(len(numbers)), numbers.astype(bool)
    late = zoom if 0 <= zoom < 500 else 0  # What can be left to doubles without underflow.
    scaled = numbers[present] if late == zoom else numbers[present] * _TWO**zoom
    try:
        doubles[present] = scaled.astype(float)
    except OverflowError:
        doubles[present] = np.clip(scaled, -_LARGEST, _LARGEST).astype(float)
    largest = math.ldexp(float(_LARGEST), -late)
    return np.ldexp(np.clip(doubles, -largest, largest), late)


def moved(numbers: Exacts, steps: Doubles, zoom: int) -> Exacts:
    """Exact numbers plus steps that were magnified by `2**zoom`."""
    if not np.isfinite(steps).all():
        raise NotFound
    result, moving = numbers.copy(), steps != 0
    result[moving] += exacts(map(mpq, steps[moving].tolist())) * _TWO**-zoom
    return result
