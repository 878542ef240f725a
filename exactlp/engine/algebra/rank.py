"""Proofs that a matrix has at least some rank, by elimination modulo a prime.

A minor that is not zero modulo a prime is not zero. So a rank found here is a proven lower bound
on the true rank, and it falls short of it for only finitely many primes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import heapify, heappop, heappush

from gmpy2 import lcm, next_prime

from exactlp.model.control import Control
from exactlp.model.numbers import Rational

_MOST_DENSE_ENTRIES = 2_000_000
"""FLINT ranks a matrix of this size in about a second, which bounds the delay."""
_DENSE_SPEEDUP = 100


def primes() -> Iterator[int]:
    """The moduli to try. Only a bug, or a model built from these very primes, uses them all up."""
    prime = 1_010_101_010
    for _ in range(100):
        yield (prime := int(next_prime(prime)))


def proven_rank(matrix: Iterable[Mapping[int, Rational]], prime: int, control: Control) -> int:
    """A number of these rows that are certainly linearly independent."""
    rows: dict[int, dict[int, int]] = {}
    columns: dict[int, set[int]] = defaultdict(set)
    for i, terms in enumerate(matrix):
        control.tick()
        rows[i] = _residues(terms, prime)
        for j in rows[i]:
            columns[j].add(i)
    shortest = [(len(row), i) for i, row in rows.items()]
    heapify(shortest)
    rank = 0
    while shortest:
        length, i = heappop(shortest)
        if i not in rows or len(rows[i]) != length:
            continue
        if not length:
            del rows[i]
            continue
        j = min(rows[i], key=lambda k: len(columns[k]))
        work, entries = length * (len(columns[j]) - 1), len(rows) * len(columns)
        if work > 1000 and entries <= min(_MOST_DENSE_ENTRIES, _DENSE_SPEEDUP * work):
            return rank + _dense_rank(list(rows.values()), list(columns), prime)
        for changed in _pivot(rows, columns, i, j, prime, control):
            heappush(shortest, (len(rows[changed]), changed))
        rank += 1
    return rank


def _residues(terms: Mapping[int, Rational], prime: int) -> dict[int, int]:
    """A row made whole, which keeps the rank, and then reduced."""
    scale = lcm(*{a.denominator for a in terms.values()})
    whole = ((j, a.numerator * (scale // a.denominator) % prime) for j, a in terms.items())
    return {j: int(residue) for j, residue in whole if residue}


def _pivot(
    rows: dict[int, dict[int, int]],
    columns: dict[int, set[int]],
    i: int,
    j: int,
    prime: int,
    control: Control,
) -> set[int]:
    """Clear column j by row i and remove both. Returns the rows that changed."""
    pivot_row = rows.pop(i)
    for k in pivot_row:
        columns[k].remove(i)
    inverse = pow(pivot_row.pop(j), -1, prime)
    changed = columns.pop(j)
    for r in changed:
        control.tick()
        row = rows[r]
        factor = row.pop(j) * inverse % prime
        for k, a in pivot_row.items():
            if value := (row.get(k, 0) - factor * a) % prime:
                row[k] = value
                columns[k].add(r)
            else:
                del row[k]
                columns[k].remove(r)
    return changed


def _dense_rank(rows: list[dict[int, int]], columns: list[int], prime: int) -> int:
    from flint import nmod_mat

    return int(nmod_mat([[row.get(j, 0) for j in columns] for row in rows], prime).rank())
