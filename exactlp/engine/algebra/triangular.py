"""Orders in which rows can be solved one at a time, each for one column. No arithmetic is done."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

Pivots: TypeAlias = Sequence[tuple[int, int]]
"""Rows, each with the column that it is solved for."""


def singletons(rows: Mapping[int, Sequence[int]]) -> tuple[Pivots, Pivots]:
    """The pivots that come before the core of a matrix, and those that come after it.

    A leading row has no columns but its own and earlier leading ones. A trailing column occurs
    only in its own row and later trailing ones.
    """
    columns: dict[int, list[int]] = defaultdict(list)
    for i, places in rows.items():
        for j in places:
            columns[j].append(i)
    open_rows, open_columns = set(rows), set(columns)
    heights = {j: len(places) for j, places in columns.items()}
    trailing = _peeled(columns, rows, heights, open_rows)
    open_columns.difference_update([j for j, _ in trailing])
    widths = {i: len(places) for i, places in rows.items() if i in open_rows}
    return _peeled(rows, columns, widths, open_columns), [(i, j) for j, i in reversed(trailing)]


def _peeled(
    lines: Mapping[int, Sequence[int]],
    crossing: Mapping[int, Sequence[int]],
    counts: dict[int, int],
    unused: set[int],
) -> list[tuple[int, int]]:
    """Pair off each counted line that meets only one unused crossing line, and use that up."""
    pairs = []
    waiting = [line for line, count in counts.items() if count == 1]
    for line in waiting:
        if counts[line]:
            (only,) = unused.intersection(lines[line])
            unused.remove(only)
            pairs.append((line, only))
            for other in crossing[only]:
                if other in counts:
                    count = counts[other] = counts[other] - 1
                    if count == 1:
                        waiting.append(other)
    return pairs


def torn(rows: Sequence[Collection[int]]) -> tuple[list[int], Pivots]:
    """Few columns of a square matrix, and the pivots by which all others follow from them."""
    columns: list[list[int]] = [[] for _ in rows]
    for i, places in enumerate(rows):
        for j in places:
            columns[j].append(i)
    unknown = [set(places) for places in rows]
    waiting = [(len(places), 0, i) for i, places in enumerate(rows)]
    heapify(waiting)
    seeds, pivots = [], []
    while waiting:
        count, _, i = heappop(waiting)
        if count and count == len(unknown[i]):
            *given, last = sorted(unknown[i], key=lambda j: (-len(columns[j]), j))
            seeds += given
            pivots.append((i, last))
            for j in (*given, last):
                for row in columns[j]:
                    unknown[row].remove(j)
                    heappush(waiting, (len(unknown[row]), -len(pivots), row))
    return seeds, pivots
