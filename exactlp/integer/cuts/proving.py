"""From cuts that doubles propose to lemmas: the coefficients are fixed, and the side is proven."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq
from scipy.sparse import csr_array, vstack

from exactlp.engine.algebra.scaling import Doubles
from exactlp.integer.relaxation import FAR, Relaxation, Sparse, shortened
from exactlp.integer.steps import SPLIT, Close, Multipliers, Split, is_bound, whole_shift, with_row

_BITS = 30
_RANGE = 1e-7
"""A coefficient that is this much smaller than the largest is left out."""


class Cuts(NamedTuple):
    """Rows `terms . x >= side`, each of which holds on both sides of its `split . x <= most`.

    Below the split, the terms are about `below` times the rows, less the split. Above it they are
    about `above` times the rows, plus `rate` times the split. What is left, the bounds take up.
    """

    terms: Sparse
    side: Doubles
    split: Sparse
    most: Doubles
    below: Sparse
    above: Sparse
    rate: Doubles

    def taken(self, rows: Any) -> Cuts:
        return Cuts._make(part[rows] for part in self)

    @classmethod
    def joined(cls, batches: list[Cuts]) -> Cuts:
        return cls._make(
            np.concatenate(parts) if isinstance(parts[0], np.ndarray) else vstack(parts, "csr")
            for parts in zip(*batches)
        )


def add_proven(relaxation: Relaxation, cuts: Cuts, point: Doubles) -> int:
    """Add those cuts that still cut off the point once they are proven, and say how many."""
    n, box = relaxation.size, relaxation.box
    terms, splits = cuts.terms.toarray(), cuts.split.toarray()
    factors, is_whole = _factors(terms, relaxation.is_integer)
    terms, rates = terms * factors, np.stack([-factors, cuts.rate[:, None] * factors])
    sums = [relaxation.usable(y.toarray() * factors) for y in (cuts.below, cuts.above)]
    terms = np.where(is_whole, np.rint(terms), shortened(terms, _BITS))
    terms *= np.abs(terms) > _RANGE * np.abs(terms).max(1, keepdims=True)
    # With no bound to take up an error, the coefficient must err on the safe side.
    leans = (box[n:] == -math.inf).astype(float) - (box[:n] == -math.inf)
    if leans.any():
        spread = abs(splits) * abs(rates).max(0) + (abs(sums[0]) + abs(sums[1])) @ abs(
            relaxation.matrix
        )
        nudges = (
            leans
            * (spread > 0)
            * (1e-8 * np.abs(terms) + 1e-9 * np.abs(terms).max(1, keepdims=True))
        )
        terms = shortened(terms + nudges, _BITS + 10)
        is_whole &= ~nudges.any(1, keepdims=True)
    least = np.full(len(terms), np.inf)
    for y, rate, most in zip(sums, rates, (cuts.most, cuts.most + 1)):
        parts = rate * splits
        proof = relaxation.combined(terms - parts, y, box, np.abs(terms) + np.abs(parts))
        taken = rate[:, 0] * most
        least = np.minimum(least, proof.least + taken - 1e-15 * np.abs(taken))
    least = np.where(is_whole[:, 0], np.ceil(least), shortened(least, 45, np.floor))
    norms = np.linalg.norm(terms, axis=1)
    is_useful = (least > -(FAR**0.5)) & (least - terms @ point > 1e-5 * norms) & (norms > 0)
    (useful,) = is_useful.nonzero()
    ids = []
    for k in useful.tolist():
        below: Multipliers = relaxation.recorded(sums[0][k])
        above: Multipliers = relaxation.recorded(sums[1][k])
        (columns,) = splits[k].nonzero()
        split = dict(zip(columns.tolist(), map(int, splits[k, columns].tolist())))
        if not is_bound(split):
            below = with_row(below, SPLIT, rates[0, k, 0])
            above = with_row(above, SPLIT, rates[1, k, 0])
        stated, side, factor = _stated(terms[k], least[k])
        steps = Split(split, int(cuts.most[k])), Close(below, factor), Close(above, factor)
        ids.append(relaxation.formulation.add_lemma(stated, side, *steps, factor=factor))
    if ids:
        relaxation.add_cuts(ids, csr_array(terms[useful]), least[useful])
    return len(ids)


def _factors(terms: Doubles, is_integer: Any) -> tuple[Doubles, Any]:
    """For each cut, a factor that makes it a small integer one if any does; or else near 1."""
    sizes = np.abs(terms)
    largest = sizes.max(1, keepdims=True)
    factors = np.ldexp(1.0, -np.frexp(largest)[1])
    is_whole = np.zeros(factors.shape, bool)
    sizes *= sizes > 1e-9 * largest
    for k in np.flatnonzero(~sizes[:, ~is_integer].any(1) & sizes.any(1)):
        present = np.unique(sizes[k][sizes[k] > 0])
        multiples = np.arange(1, 25)[:, None] / present[0]
        scaled = multiples * present
        fits = (np.abs(scaled - np.rint(scaled)).max(1) < 1e-7) & (scaled[:, -1] < 2000)
        if fits.any():
            factors[k], is_whole[k] = multiples[fits.argmax()], True
    return factors, is_whole


def _stated(terms: Doubles, side: float) -> tuple[dict[int, Any], Any, float]:
    """A cut with whole coefficients, and the power of two that turns it back into doubles."""
    (columns,) = terms.nonzero()
    shift = whole_shift(terms[columns]) + (len(columns) == 1)
    whole = map(mpq, np.ldexp(terms[columns], shift).tolist())
    return dict(zip(columns.tolist(), whole)), mpq(math.ldexp(side, shift)), 2.0**-shift
