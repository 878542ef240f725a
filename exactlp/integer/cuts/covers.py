"""Cover cuts (Crowder, Johnson and Padberg, 1983), from all knapsack rows at once."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from exactlp.integer.cuts.proving import Cuts
from exactlp.integer.cuts.rounding import Equations, Site, scaled


def cover_cuts(site: Site, model_rows: int) -> Cuts:
    """Not all of a set of items fit if their weights pass the capacity.

    An item outside the cover counts as often as the heaviest within it fits into its weight. That
    much lifting needs only one split, on the cut itself, whose far branch breaks the row.
    """
    n, m = site.size, site.matrix.shape[0]
    sides = [
        np.flatnonzero(np.isfinite(side[n : n + model_rows])) for side in (site.upper, site.lower)
    ]
    signs = np.repeat([1.0, -1.0], [len(side) for side in sides])
    count = len(signs)
    sums = csr_array((signs, np.concatenate(sides), np.arange(count + 1)), (count, m))
    knapsacks = Equations(site, sums)
    rows, variables = knapsacks.rows, knapsacks.variables
    with np.errstate(invalid="ignore"):
        knapsacks.measure_from(knapsacks.coefficients < 0)
        capacities = knapsacks.side
    widths = (site.upper - site.lower)[variables]
    is_item = (variables < n) & knapsacks.is_integer & np.isfinite(capacities[rows])

    (items,) = (is_item & (widths == 1) & (knapsacks.distances > 1e-6)).nonzero()
    prices = (1 - knapsacks.distances[items]) / knapsacks.slopes[items]
    items = items[np.lexsort((-knapsacks.slopes[items], prices, rows[items]))]
    weights, owners = knapsacks.slopes[items], rows[items]
    before = np.cumsum(weights) - weights
    before -= before[np.searchsorted(owners, owners)]
    cover = items[before <= (capacities + 1e-7 * np.abs(capacities) + 1e-9)[owners]]
    excess = knapsacks.totals(rows[cover], knapsacks.slopes[cover]) - capacities
    heaviest = np.full(count, 1e-9)
    np.maximum.at(heaviest, rows[cover], knapsacks.slopes[cover])

    counts = np.where(is_item, np.floor(knapsacks.slopes / heaviest[rows] + 1e-12), 0)
    counts[cover] = 1
    (used,) = counts.nonzero()
    most = knapsacks.totals(rows[cover], np.ones(len(cover))) - 1
    loads = knapsacks.totals(rows[used], counts[used] * knapsacks.distances[used])
    (kept,) = ((excess > 1e-6 * heaviest) & (loads > most + 1e-3)).nonzero()
    terms = counts[used] * knapsacks.signs[used]
    most = (most + knapsacks.totals(rows[used], terms * knapsacks.origins[used]))[kept]
    splits = csr_array((terms, (rows[used], variables[used])), (count, n))[kept]
    above, rates = scaled(sums[kept], -1 / excess[kept]), heaviest[kept] / excess[kept] - 1
    return Cuts(-splits, -most, splits, most, csr_array((len(kept), m)), above, rates.clip(0))
