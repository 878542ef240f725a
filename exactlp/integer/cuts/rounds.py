"""Rounds of cuts at the root, for as long as they raise the bound."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from exactlp.engine.algebra.scaling import Doubles
from exactlp.integer.cuts.aggregation import Aggregator
from exactlp.integer.cuts.covers import cover_cuts
from exactlp.integer.cuts.proving import Cuts, add_proven
from exactlp.integer.cuts.rounding import Site, gomory_cuts, owners, rounding_cuts, scaled
from exactlp.integer.relaxation import Relaxation

_ROUNDS = 60
_PATIENCE = 4
_LEAST_PROGRESS = 0.02
"""Cutting stops once the last `_PATIENCE` rounds have closed less than this share of the gap."""
_LENGTH = 100
"""A cut may have so many terms, and a share of the columns beside. Longer ones slow every node."""
_PARALLEL = 0.8
"""Of two cuts whose angle has a larger cosine, only the better is taken."""
_CUTS = 200
_GOMORY_ROWS = 100
_DENSE_ENTRIES = 1_000_000
"""A round's cuts are proven as one dense array, so a wide model gets fewer."""


def cut_root(relaxation: Relaxation, target: float) -> Iterator[Doubles]:
    """Solve and cut by turns, giving the duals of each solve."""
    random, highs = np.random.default_rng(0), relaxation.highs
    values: list[float] = []
    while relaxation.solve(relaxation.box) == "optimal":
        point, duals = highs.values(), highs.duals()
        if point is None or duals is None:
            return
        values.append(highs.objective)
        inverse_rows = _inverse_rows(relaxation, point, random)
        is_slack = relaxation.matrix @ point > relaxation.lower + 1e-6
        is_slack &= (duals == 0) & (np.arange(len(duals)) >= relaxation.model_rows)
        relaxation.drop(is_slack)
        yield duals[~is_slack]
        if len(values) > _ROUNDS or not inverse_rows.shape[0] or _has_stalled(values, target):
            return
        relaxation.control.report(f"cutting, round {len(values)}")
        if not _cut(relaxation, point, inverse_rows[:, np.flatnonzero(~is_slack)], random):
            return


def _has_stalled(values: list[float], target: float) -> bool:
    if len(values) <= _PATIENCE:
        return False
    scale = target - values[-1] if target < np.inf else values[-1] - values[0]
    return values[-1] - values[-1 - _PATIENCE] <= _LEAST_PROGRESS * scale + 1e-9


def _inverse_rows(relaxation: Relaxation, point: Doubles, random: np.random.Generator) -> csr_array:
    """The rows of the basis inverse that belong to the most fractional columns."""
    fractions = np.abs(point - np.rint(point)) * relaxation.is_integer
    fractions = np.append(fractions, np.zeros(len(relaxation.ids)))
    if not len(relaxation.ids) or fractions.max() < 1e-3:
        return csr_array((0, len(relaxation.ids)))
    fractions = fractions[relaxation.highs.basic_variables()]
    places = np.argsort(-fractions * random.uniform(0.5, 1, len(fractions)))
    most = min(_GOMORY_ROWS, 5 + _DENSE_ENTRIES // (4 * relaxation.size))
    rows = np.zeros((0, len(relaxation.ids)))
    if len(places := places[fractions[places] >= 1e-3][:most]):
        rows = np.array([relaxation.highs.inverse_row(k) for k in places.tolist()])
    return csr_array(rows * (np.abs(rows) > 1e-11))


def _cut(
    relaxation: Relaxation, point: Doubles, inverse_rows: csr_array, random: np.random.Generator
) -> int:
    site = Site(relaxation, point)
    sums = Aggregator(site, relaxation.model_rows, random).sums()
    cuts = Cuts.joined(
        [
            cover_cuts(site, relaxation.model_rows),
            rounding_cuts(site, sums, 3 * _CUTS),
            gomory_cuts(site, inverse_rows),
        ]
    )
    chosen = _selected(cuts, site, min(_CUTS, 10 + _DENSE_ENTRIES // len(site.values)))
    return add_proven(relaxation, cuts.taken(chosen), point) if chosen else 0


def _selected(cuts: Cuts, site: Site, most: int) -> list[int]:
    """Deep and sparse cuts, of which no two are nearly parallel."""
    terms, n = cuts.terms, site.size
    rows, count = owners(terms), terms.shape[0]
    violations = cuts.side - terms @ site.values[:n]
    terms = csr_array(
        (terms.data * ~site.is_fixed[terms.indices], terms.indices, terms.indptr), terms.shape
    )
    norms = np.sqrt(np.bincount(rows, terms.data**2, count)) + 1e-12
    lengths = np.bincount(rows, np.abs(terms.data) > 1e-9 * norms[rows], count)
    is_inner = site.distances[terms.indices] > 1e-6
    inner_norms = np.sqrt(np.bincount(rows, is_inner * terms.data**2, count)) + 1e-3 * norms
    scores = violations / np.sqrt(norms * inner_norms) / (10 + lengths) ** 0.5
    is_fit = (violations > 1e-4 * norms) & (lengths <= _LENGTH + 0.15 * n)
    order = np.flatnonzero(is_fit)
    order = order[np.argsort(-scores[order], kind="stable")][: 4 * most]
    units = scaled(terms[order], 1 / norms[order])
    is_parallel = (units @ units.T).toarray() > _PARALLEL
    chosen: list[int] = []
    is_left = np.ones(len(order), bool)
    room = 2000 + site.matrix.nnz // 2
    for k in range(len(order)):
        if is_left[k] and len(chosen) < most and room > 0:
            chosen.append(int(order[k]))
            room -= lengths[order[k]]
            is_left &= ~is_parallel[k]
    return chosen
