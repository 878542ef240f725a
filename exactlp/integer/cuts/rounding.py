"""Mixed-integer rounding of sums of rows (Marchand and Wolsey, 2001), many sums at once.

With row activities as variables, any multipliers give an equation. From the rows of the basis
inverse, its rounding is Gomory's mixed-integer cut.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import csr_array, hstack, identity

from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.integer.cuts.proving import Cuts
from exactlp.integer.relaxation import Relaxation, Sparse

_LEAST_FRACTION = 1e-5
_DIVISORS = 6


class Site:
    """The relaxation's optimum, by variable: the columns, and then the rows' activities."""

    def __init__(self, relaxation: Relaxation, point: Doubles) -> None:
        self.matrix = matrix = relaxation.matrix
        self.size = n = relaxation.size
        self.equations = hstack([matrix, -identity(matrix.shape[0])], "csr")
        self.lower = np.concatenate([relaxation.box[:n], relaxation.lower])
        self.upper = np.concatenate([-relaxation.box[n:], relaxation.upper])
        self.values = np.clip(np.concatenate([point, matrix @ point]), self.lower, self.upper)
        spoilers = (matrix.data % 1 != 0) | ~relaxation.is_integer[matrix.indices]
        spoilers |= np.abs(matrix.data) > 1e5
        is_whole = np.bincount(owners(matrix), spoilers, matrix.shape[0]) == 0
        for sides in (relaxation.lower, relaxation.upper):
            is_whole &= sides == np.rint(sides)
        self.is_integer = np.concatenate([relaxation.is_integer, is_whole])
        self.is_fixed = self.lower == self.upper
        self.is_nearer_upper = self.upper - self.values < self.values - self.lower
        self.distances = np.minimum(self.upper - self.values, self.values - self.lower)


def owners(matrix: Sparse) -> Indices:
    """The row of each entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def ranks(rows: Indices, keys: Doubles) -> Indices:
    """The place of each entry among those of its row, by ascending key. `rows` is sorted."""
    places = np.empty(len(rows), np.int32)
    places[np.lexsort((keys, rows))] = np.arange(len(rows)) - np.searchsorted(rows, rows)
    return places


class Equations:
    """Sums of rows, `coefficients . v = 0`, with each variable measured from one of its sides."""

    def __init__(self, site: Site, sums: Sparse) -> None:
        self.site, self.sums, self.count = site, sums, sums.shape[0]
        whole = sums @ site.equations
        rows, variables, values = owners(whole), whole.indices, whole.data
        self.constants = self.totals(
            rows, values * site.values[variables] * site.is_fixed[variables]
        )
        sizes = self.totals(rows, np.abs(values))
        is_kept = ~site.is_fixed[variables] & (np.abs(values) > 1e-13 * sizes[rows])
        is_hopeless = self.totals(rows, is_kept & np.isinf(site.distances[variables])) > 0
        is_kept &= ~is_hopeless[rows]
        self.rows, self.variables, self.coefficients = (
            rows[is_kept],
            variables[is_kept],
            values[is_kept],
        )
        self.is_integer = site.is_integer[self.variables]
        self.measure_from(site.is_nearer_upper[self.variables])

    def totals(self, rows: Indices, values: Any) -> Doubles:
        return np.bincount(rows, values, self.count).astype(float)

    def measure_from(self, is_from_upper: Any) -> None:
        """Make the equations `slopes . distances = side`, where no distance can be negative."""
        site, self.is_from_upper = self.site, is_from_upper
        self.signs = np.where(is_from_upper, -1.0, 1.0)
        self.origins = np.where(
            is_from_upper, site.upper[self.variables], site.lower[self.variables]
        )
        self.distances = self.signs * (site.values[self.variables] - self.origins)
        self.slopes = self.signs * self.coefficients
        self.side = -self.constants - self.totals(self.rows, self.coefficients * self.origins)

    def _rounded(self, scales: Doubles) -> tuple[Doubles, Doubles, Doubles, Doubles]:
        """For the equations times `scales`: the split, the cut, their side, and its fraction."""
        slopes, side = self.slopes * scales[self.rows], self.side * scales
        floors, most = np.floor(slopes + 1e-11), np.floor(side)
        fractions = np.clip(side - most, 1e-9, 1 - 1e-9)
        spare = 1 / (1 - fractions)[self.rows]
        excess = np.maximum(slopes - floors - fractions[self.rows], 0)
        cut = np.where(self.is_integer, floors + excess * spare, np.minimum(slopes, 0) * spare)
        return (floors + (excess > 0)) * self.is_integer, cut, most, fractions

    def efficacies(self, scales: Doubles) -> Doubles:
        _, cut, most, fractions = self._rounded(scales)
        violations = self.totals(self.rows, cut * self.distances) - most
        norms = np.sqrt(self.totals(self.rows, cut * cut))
        is_safe = (np.abs(fractions - 0.5) < 0.5 - _LEAST_FRACTION) & (np.abs(most) < 1e7)
        return np.asarray(is_safe * (norms > 0) * violations / (norms + 1e-12))

    def cuts(self, scales: Doubles, chosen: Any) -> Cuts:
        """The cuts from those equations that a mask selects."""
        site, n = self.site, self.site.size
        split, cut, most, fractions = self._rounded(scales)
        split, cut = self.signs * split, self.signs * cut
        side = most + self.totals(self.rows, cut * self.origins)
        most = most + self.totals(self.rows, split * self.origins)
        (kept,), (entries,) = chosen.nonzero(), chosen[self.rows].nonzero()
        places = (np.cumsum(chosen) - 1)[self.rows[entries]], self.variables[entries]
        splits, terms = (
            csr_array((values[entries], places), (len(kept), len(site.values)))
            for values in (split, cut)
        )
        fractions = fractions[kept]
        rates = fractions / (1 - fractions)
        of_splits, of_terms = splits[:, n:], terms[:, n:]
        of_sums = scaled(self.sums[kept], scales[kept] / (1 - fractions))
        return Cuts(
            -(terms[:, :n] + of_terms @ site.matrix),
            -side[kept],
            splits[:, :n] + of_splits @ site.matrix,
            most[kept],
            of_splits - of_terms,
            -(of_terms + of_sums + scaled(of_splits, rates)),
            rates,
        )


def scaled(matrix: Sparse, factors: Doubles) -> Sparse:
    """Each row times its factor."""
    parts = matrix.data * factors[owners(matrix)], matrix.indices, matrix.indptr
    return csr_array(parts, matrix.shape)


def gomory_cuts(site: Site, inverse_rows: Sparse) -> Cuts:
    equations = Equations(site, inverse_rows)
    ones = np.ones(equations.count)
    scales, efficacies = _best(equations, [k * ones for k in (1, -1, 2, -2)])
    return equations.cuts(scales, efficacies > 1e-6)


def rounding_cuts(site: Site, sums: Sparse, most: int) -> Cuts:
    """The best cut from each sum, of those that a few divisors and origins give."""
    equations = Equations(site, sums)
    rows, slopes = equations.rows, np.abs(equations.slopes)
    (inner,) = (equations.is_integer & (equations.distances > 1e-6)).nonzero()
    inner = inner[slopes[inner] > 1e-6]
    order = ranks(rows[inner], -np.minimum(equations.distances[inner], 0.5))
    tries = []
    for k in range(min(_DIVISORS, order.max(initial=0) + 1)):
        scales = np.zeros(equations.count)
        scales[rows[inner[order == k]]] = 1 / slopes[inner[order == k]]
        tries += [scales, -scales]
    scales, _ = _best(equations, tries)
    scales, efficacies = _best(equations, [k * scales for k in (1, 2, 4, 8)])
    has_both = np.isfinite(site.upper - site.lower)[equations.variables]
    for k in range(min(3, order.max(initial=0) + 1)):
        before, flips = equations.is_from_upper, np.zeros(len(rows), bool)
        flips[inner[order == k]] = True
        flips &= has_both
        equations.measure_from(before ^ flips)
        trial = equations.efficacies(scales)
        equations.measure_from(before ^ (flips & (trial > efficacies + 1e-9)[rows]))
        efficacies = np.maximum(efficacies, trial)
    least = np.sort(efficacies)[-most] if len(efficacies) > most else 0
    return equations.cuts(scales, efficacies >= max(least, 1e-5))


def _best(equations: Equations, tries: list[Doubles]) -> tuple[Doubles, Doubles]:
    """For each equation, the scale that gives the deepest cut, and that depth."""
    efficacies = np.array([equations.efficacies(scales) for scales in tries])
    best = efficacies.argmax(0), np.arange(equations.count)
    return np.array(tries)[best], efficacies[best]
