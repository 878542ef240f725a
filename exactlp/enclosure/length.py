"""How long the exact solution of a basis is going to be, judged without solving it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import chain, islice
from typing import Any

from exactlp.model.basis import BASIC, Basis
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem

_SAMPLES = 200
_FEW = 20
_TYPED_SHARE = 0.1
"""Numbers that people type recur and share factors, so most of their products cancel."""
_MOST_DIGITS = 100
"""Coefficients are not looked at where it would take longer ones than this to matter."""


def likely_digits(problem: Problem, basis: Basis | None, least: float) -> float:
    """All the digits in the point and duals of a basis, or of the largest that there could be.

    An estimate below `least` may be far off, but has cost almost nothing.
    """
    size = min(problem.row_count, problem.column_count)
    if basis is not None:
        size = basis.columns.count(BASIC)
    if size <= _FEW or 2 * size * size * _MOST_DIGITS < least:
        return 0.0
    digits_a_row = 2 * size * _longest_bits(problem) * math.log10(2)
    if size * digits_a_row < least:
        return size * digits_a_row
    share = 1 if is_measured(problem) else _TYPED_SHARE
    if basis is None:
        return share * size * digits_a_row
    import numpy as np

    tight = [terms for terms, status in zip(problem.row_terms, basis.rows) if status != BASIC]
    columns = np.fromiter(chain.from_iterable(tight), np.int32)
    kept = (np.array(basis.columns) == BASIC)[columns]
    # Nothing depends on a column that is in one row only.
    shared = int((np.bincount(columns[kept]) > 1).sum())
    if (shared + 1) * digits_a_row < least or not shared:
        return (shared + 1) * digits_a_row
    blocks, whole = _denominator_bits(tight, columns, kept)
    return 2 * size * max(blocks, share * whole) * math.log10(2)


def is_measured(problem: Problem) -> bool:
    """Whether a sample of the data has numbers as long as doubles, which nobody types."""
    vectors = problem.costs, problem.lower, problem.upper
    sample = chain.from_iterable(vector[:: len(vector) // _SAMPLES + 1] for vector in vectors)
    longest = max([a.numerator.bit_length() for a in sample if a and a.denominator > 1], default=0)
    return max(longest, _longest_bits(problem)) > 48


def _longest_bits(problem: Problem) -> int:
    """The length of the longest in a sample of the coefficients."""
    stride = problem.row_count // _SAMPLES + 1
    rows = (islice(terms.values(), 20) for terms in problem.row_terms[::stride])
    sizes = [max(abs(a.numerator), a.denominator) for a in chain.from_iterable(rows)]
    return int(max(sizes, default=1)).bit_length()


def _denominator_bits(
    tight: list[Mapping[int, Rational]], columns: Any, kept: Any
) -> tuple[float, float]:
    """The length that blocks of several rows give the solution's denominator, and all of it.

    A value's holds the determinant of each diagonal block that it depends on, and the denominators
    along the longest chain from block to block.
    """
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    size, columns = len(tight), columns[kept]
    rows = np.repeat(np.arange(size), list(map(len, tight)))[kept]
    entries = np.fromiter(chain.from_iterable(terms.values() for terms in tight), object)[kept]

    ones = np.ones(len(rows), np.int8)
    owners = _matched_rows(rows, columns, size, int(columns.max()) + 1)[columns]
    owners = np.where(owners < 0, rows, owners)
    graph = csr_matrix((ones, (rows, owners)), (size, size))
    # SciPy numbers each block after those that it depends on.
    count, blocks = connected_components(graph, connection="strong")
    inside = blocks[rows] == blocks[owners]
    lengths = [max(abs(a.numerator), a.denominator).bit_length() - 1 for a in entries[inside]]

    def determinants(lines: np.ndarray) -> np.ndarray:
        longest = np.zeros(size, np.int64)
        np.maximum.at(longest, lines[inside], lengths)
        return np.bincount(blocks, longest, count)

    own = np.minimum(determinants(rows), determinants(owners))
    links = blocks[rows[~inside]].astype(np.int64) * count + blocks[owners[~inside]]
    links, firsts = np.unique(links, return_index=True)
    weights = np.array([a.denominator.bit_length() - 1 for a in entries[~inside][firsts]])
    products, chains, total = own.tolist(), [0] * count, float(own.sum())
    for block, before, bits in zip(*(a.tolist() for a in (*np.divmod(links, count), weights))):
        products[block] = min(total, products[block] + products[before])
        chains[block] = max(chains[block], bits + chains[before])
    sizes = np.bincount(blocks)
    if total > 8 * max(products):  # Then each value keeps a denominator of its own.
        total = 2 * float(np.average(products, weights=sizes))
    return float(own[sizes > 1].sum()), total + max(chains)


def _matched_rows(rows: Any, columns: Any, height: int, width: int) -> Any:
    """By column, its row in a largest matching of these entries, or -1.

    It is found as a flow, since SciPy's own matching takes exponential time on staircases.
    """
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_flow

    source, sink = height + width, height + width + 1
    tails = np.concatenate([np.full(height, source), rows, np.arange(height, source)])
    heads = np.concatenate([np.arange(height), height + columns, np.full(width, sink)])
    network = csr_matrix((np.ones(len(tails), np.int32), (tails, heads)), (sink + 1, sink + 1))
    flows = maximum_flow(network, source, sink).flow[:height].tocoo()
    matched = np.full(width, -1)
    matched[flows.col[flows.data > 0] - height] = flows.row[flows.data > 0]
    return matched
