"""How long the exact solution of a basis is going to be, judged without solving it."""

from __future__ import annotations

import math
from itertools import chain, islice
from typing import Any

from exactlp.model.basis import BASIC, Basis
from exactlp.model.problem import Problem

_SAMPLES = 200


def most_digits(problem: Problem, size: int) -> float:
    """A quick, generous estimate of all the digits in the point and duals of `size` basic columns."""
    stride = problem.row_count // _SAMPLES + 1
    rows = (islice(terms.values(), 20) for terms in problem.row_terms[::stride])
    sizes = [max(abs(a.numerator), a.denominator) for a in chain.from_iterable(rows)]
    return 2 * size * size * int(max(sizes, default=1)).bit_length() * math.log10(2)


def likely_digits(problem: Problem, basis: Basis) -> float:
    """All the digits in the point and duals of a basis, to within a small factor.

    Their denominator holds the determinant of each diagonal block of the basis, and the
    denominators along the longest chain from block to block.
    """
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    is_basic = np.array(basis.columns) == BASIC
    tight = [terms for terms, status in zip(problem.row_terms, basis.rows) if status != BASIC]
    columns = np.fromiter(chain.from_iterable(tight), np.int32)
    kept = is_basic[columns]
    if not kept.any():
        return 0.0
    size, columns = len(tight), columns[kept]
    rows = np.repeat(np.arange(size), list(map(len, tight)))[kept]
    entries = np.fromiter(chain.from_iterable(terms.values() for terms in tight), object)[kept]
    tops = np.array([a.numerator.bit_length() - 1 for a in entries])
    bottoms = np.array([a.denominator.bit_length() - 1 for a in entries])

    ones = np.ones(len(rows), np.int8)
    owners = _matched_rows(rows, columns, size, problem.column_count)[columns]
    owners = np.where(owners < 0, rows, owners)
    graph = csr_matrix((ones, (rows, owners)), (size, size))
    # SciPy numbers each block after those that it depends on.
    count, blocks = connected_components(graph, connection="strong")
    inside = blocks[rows] == blocks[owners]

    def determinants(lines: np.ndarray) -> np.ndarray:
        longest = np.zeros(size, np.int64)
        np.maximum.at(longest, lines[inside], np.maximum(tops, bottoms)[inside])
        return np.bincount(blocks, longest, count)

    own = np.minimum(determinants(rows), determinants(owners))
    links = blocks[rows[~inside]].astype(np.int64) * count + blocks[owners[~inside]]
    links, codes = np.unique(links, return_inverse=True)
    weights = np.zeros(len(links), np.int64)
    np.maximum.at(weights, codes, bottoms[~inside])
    depths, own_bits = own.tolist(), own.tolist()
    for block, before, bits in zip(*(a.tolist() for a in (*np.divmod(links, count), weights))):
        depths[block] = max(depths[block], own_bits[block] + bits + depths[before])
    common = own[np.bincount(blocks) > 1].sum()
    return float(2 * size * max(common, *depths) * math.log10(2))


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
