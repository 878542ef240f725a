"""The LP relaxation in doubles, and the bounds that its multipliers prove whatever the rounding.

The bounds on columns are one array, `box`: the lower bounds, and then the upper ones negated, so
that tightening is always raising. Rounding errors are allowed for as Neumaier and Shcherbina (2004)
do. Nothing here is trusted: a step that these sums misjudge is one that the checker rejects.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq
from scipy.sparse import csr_array, vstack

from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.engine.floats import FloatModel
from exactlp.engine.highs import WIDE_RANGE, Highs, Refused
from exactlp.integer.formulation import Formulation
from exactlp.integer.steps import Rounded
from exactlp.model.control import Control
from exactlp.model.numbers import Side, nearest_double

Sparse: TypeAlias = Any
"""A SciPy CSR array."""

ERROR = 4e-15
"""The share of a sum's terms, in absolute value, by which it may be off in doubles."""
FAR = 1e100
"""What stands for infinity where it may be multiplied by 0."""
LARGEST = 2.0**52
_OPTIONS = WIDE_RANGE | {
    "solver": "simplex",
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,
}
_BRIEF_WORK = 2e8
"""Up to this many non-zeros times rows, a node is solved too soon to need watching."""


class BeyondDoubles(Exception):
    """The model has numbers with which doubles are of no use."""


class Combination(NamedTuple):
    """What multipliers y prove: that a goal is at least `least`, with `reduced` = goal - yA."""

    least: Any
    reduced: Doubles
    error: Doubles

    @property
    def is_finite(self) -> Any:
        """False if a column's missing bound is needed, for then nothing is proven."""
        return self.least > -(FAR**0.5)


def doubles(numbers: Iterable[Side], missing: float) -> Doubles:
    """Sides as doubles. One that is too large to count with is left out, which is safe."""
    values = np.array([missing if x is None else nearest_double(x) for x in numbers], float)
    return np.where(np.abs(values) < LARGEST, values, missing)


def shortened(values: Doubles, bits: int, rounding: Any = np.rint) -> Doubles:
    """Each value with no more than so many significant bits."""
    mantissas, exponents = np.frexp(values)
    return np.asarray(np.ldexp(rounding(mantissas * 2.0**bits), exponents - bits))


def float_rows(formulation: Formulation, ids: Iterable[int]) -> tuple[Sparse, Doubles, Doubles]:
    """Exact rows in doubles, with their lower and upper sides."""
    rows = [formulation.rows[i] for i in ids]
    lengths = [len(row.terms) for row in rows]
    try:
        entries = np.array(list(chain.from_iterable(row.terms.values() for row in rows)), float)
    except OverflowError:
        raise BeyondDoubles from None
    if not ((np.abs(entries) < 1e19) & (np.abs(entries) > 1e-50)).all():
        raise BeyondDoubles
    places = np.fromiter(chain.from_iterable(row.terms for row in rows), np.int32, len(entries))
    starts = np.cumsum([0, *lengths], dtype=np.int32)
    matrix = csr_array((entries, places, starts), (len(rows), len(formulation.lower)))
    lower = doubles((row.lower for row in rows), -math.inf)
    return matrix, lower, doubles((row.upper for row in rows), math.inf)


class Relaxation:
    """The rows that HiGHS holds, which are known by `ids`, and the box of the whole search."""

    def __init__(self, formulation: Formulation, control: Control) -> None:
        self.formulation, self.control = formulation, control
        self.size = n = len(formulation.lower)
        self.is_integer = np.zeros(n, bool)
        self.is_integer[list(formulation.problem.integers)] = True
        self.costs: Doubles = float_rows(formulation, [formulation.cutoff])[0].toarray()[0]
        lower, upper = doubles(formulation.lower, -math.inf), doubles(formulation.upper, math.inf)
        self.box = np.concatenate([lower, -upper])
        ids = np.array(sorted(formulation.kept), np.int32)
        self.model_rows = len(ids)
        """So many rows come from the model, and the cuts follow them."""
        self._hold(ids, *float_rows(formulation, ids))
        self._loaded = self.box.copy()
        try:
            self.highs = Highs(self._float_model(), _OPTIONS)
        except Refused:
            raise BeyondDoubles from None

    def _float_model(self) -> FloatModel:
        matrix, n = self.matrix, self.size
        lower = np.concatenate([self.box[:n], self.lower])
        upper = np.concatenate([-self.box[n:], self.upper])
        parts = matrix.indptr, matrix.indices, matrix.data, self.costs, lower, upper
        return FloatModel(*parts, np.zeros(len(lower), np.int32))

    def _hold(self, ids: Indices, matrix: Sparse, lower: Doubles, upper: Doubles) -> None:
        self.ids, self.matrix, self.lower, self.upper = ids, matrix, lower, upper
        self._columns = matrix.T.tocsr()
        self._sizes = abs(self._columns) * ERROR
        self._most, self._least = np.where(lower > -FAR, FAR, 0), np.where(upper < FAR, -FAR, 0)
        self._norms = abs(matrix) @ np.ones(self.size)

    def add_cuts(self, ids: Sequence[int], matrix: Sparse, lower: Doubles) -> None:
        upper = np.full(len(ids), math.inf)
        self.highs.add_rows(lower, upper, matrix)
        self._hold(
            np.concatenate([self.ids, np.array(ids, np.int32)]),
            vstack([self.matrix, matrix], "csr"),
            np.concatenate([self.lower, lower]),
            np.concatenate([self.upper, upper]),
        )

    def drop(self, is_dropped: Any) -> None:
        if is_dropped.any():
            self.highs.delete_rows(np.flatnonzero(is_dropped).astype(np.int32))
            kept = np.flatnonzero(~is_dropped)
            self._hold(self.ids[kept], self.matrix[kept], self.lower[kept], self.upper[kept])

    def solve(self, box: Doubles, iterations: int | None = None) -> str:
        """Run dual simplex from the last basis, and give the status."""
        n, highs = self.size, self.highs
        changed = box != self._loaded
        if len(columns := np.flatnonzero(changed[:n] | changed[n:])):
            highs.change_bounds(columns.astype(np.int32), box[columns], -box[n + columns])
            self._loaded = box.copy()
        highs.set(simplex_iteration_limit=iterations or 1000 + 10 * (n + len(self.ids)))
        if self.matrix.nnz * len(self.ids) < _BRIEF_WORK:
            highs.run_briefly(self.control.remaining)
            self.control.tick()
        else:
            highs.run(self.control)
        return highs.status

    def usable(self, y: Doubles, bits: int = 53) -> Doubles:
        """Multipliers with so many bits, and none that is mere noise or needs a missing side."""
        y = np.minimum(np.maximum(y, self._least), self._most)
        weights = np.abs(y) * self._norms
        y = y * (weights > 1e-14 * weights.max(axis=-1, keepdims=True, initial=0))
        return y if bits == 53 else shortened(y, bits)

    def involvement(self, y: Doubles, rows: Any = True) -> Doubles:
        """By column, its weight in the rows that a mask selects, as the multipliers sum them."""
        return np.asarray(self._sizes @ np.abs(self.usable(y) * rows) / ERROR)

    def recorded(self, y: Doubles) -> Rounded:
        (used,) = y.nonzero()
        return Rounded(self.ids[used], y[used])

    def combined(
        self, goal: Doubles, y: Doubles, box: Doubles, parts: Doubles | None = None
    ) -> Combination:
        """What usable multipliers prove within a box. With a goal in each row, there are many.

        If the goal is a rounded sum, `parts` is the sum of its terms' sizes.
        """
        reduced = goal - (self._columns @ y.T).T
        error = ERROR * (np.abs(goal) if parts is None else parts) + (self._sizes @ np.abs(y).T).T
        box = np.maximum(box, -FAR)
        lower, upper = box[: self.size], -box[self.size :]
        bounds = np.where(reduced > 0, lower, upper)
        sizes = np.abs(np.where(np.abs(reduced) > error, bounds, np.maximum(-lower, upper)))
        sides = y * np.where(y > 0, self.lower, np.where(y < 0, self.upper, 0))
        least = (reduced * bounds - 2 * error * sizes).sum(-1)
        return Combination(least + (sides - ERROR * np.abs(sides)).sum(-1), reduced, error)

    def tightened(self, proof: Combination, room: float, box: Doubles, columns: Any) -> Any:
        """The places in the box that must rise, and how far, if the goal has so much `room`.

        Only the columns that the mask selects are tried.
        """
        n, rates = self.size, np.abs(proof.reduced) - proof.error
        with np.errstate(invalid="ignore"):
            (hit,) = (columns & (rates > 0) & (rates * (box[:n] + box[n:]) < -room)).nonzero()
        own = hit + n * (proof.reduced[hit] < 0)
        reach = room / rates[hit]
        most = box[own] + reach + 1e-12 * (np.abs(box[own]) + reach)
        most = np.where(self.is_integer[hit], np.floor(most), shortened(most, 12, np.ceil))
        places = (own + n) % (2 * n)
        better = (-most > box[places]) & (np.abs(most) < LARGEST)
        return places[better], -most[better]

    def stated_bounds(self, places: Indices, values: Doubles) -> dict[int, Any]:
        """Raised places of the box as the bounds of a step."""
        columns = (places % self.size).tolist()
        bounds = np.where(places < self.size, values, -values).tolist()
        return {j: int(x) if x.is_integer() else mpq(x) for j, x in zip(columns, bounds)}

    def exact_bounds(self, box: Doubles) -> tuple[list[Side], list[Side]]:
        """A box exactly. Where it is not that of the whole search, its doubles are exact."""
        lower, upper, n = list(self.formulation.lower), list(self.formulation.upper), self.size
        for place in np.flatnonzero(box > self.box).tolist():
            if place < n:
                lower[place] = mpq(box[place])
            else:
                upper[place - n] = -mpq(box[place])
        return lower, upper

    def raise_box(self, places: Indices, values: Doubles) -> None:
        """Tighten bounds for the whole search."""
        box = self.box.copy()
        box[places] = values
        self.formulation.lower, self.formulation.upper = self.exact_bounds(box)
        self.box = box
