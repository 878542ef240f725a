"""An order in which equalities can be solved exactly, a few at a time, so that numbers stay short.

A value is about as long as all the coefficients that it depends on. So a row is solved for a column
that no unsolved row shares, while such chains are short. The other rows are gathered into small
square blocks, each with columns of its own. Every column that is not chosen can be rounded freely.
"""

from __future__ import annotations

import random
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactlp.enclosure.polyhedron import Mask, NotFound, Polyhedron
from exactlp.model.control import Control
from exactlp.model.numbers import Rational

_CHAIN_BITS = 1000
"""A chain of single rows ends once its coefficients are this long in all."""
_PRIME = 8_388_593
"""Ranks are found modulo this, which is small enough for sums of products in 64 bits."""
_MOST_ENTRIES = 1 << 23
"""A block is given up when its rows, times the columns that they still lack, come to this."""


class Block(NamedTuple):
    """Rows, and as many columns to solve them for, which occur in no row of an earlier block."""

    rows: list[int]
    columns: list[int]


def solving_order(
    polyhedron: Polyhedron, is_equality: Mask, is_movable: Mask, has_room: Mask, control: Control
) -> list[Block]:
    """Blocks for the equalities, less those that follow from others.

    Only movable columns are used, and among equals those that have room.
    """
    peeling = _Peeling(polyhedron, is_equality, is_movable, has_room, control)
    blocks = peeling.chains()
    seeds = [i for i, is_open in enumerate(peeling.is_open) if is_open]
    # In any regular order each block would lean on the one before, in one long chain.
    random.Random(0).shuffle(seeds)
    blocks += [peeling.block_around(i) for i in seeds if peeling.is_open[i]]
    return [block for block in reversed(blocks) if block.rows]


class _Peeling:
    """The equalities by the movable columns. A row is *open* until it is in a block."""

    def __init__(
        self,
        polyhedron: Polyhedron,
        is_equality: Mask,
        is_movable: Mask,
        has_room: Mask,
        control: Control,
    ) -> None:
        self._control = control
        rows, columns = polyhedron.entry_rows, polyhedron.matrix.indices
        kept = np.flatnonzero(is_equality[rows] & is_movable[columns])
        rows, columns = rows[kept], columns[kept]
        by_column = np.argsort(columns, kind="stable")
        heights = np.bincount(columns, minlength=len(is_movable))
        self._row_starts = [0, *np.bincount(rows, minlength=len(is_equality)).cumsum().tolist()]
        self._row_columns: list[int] = columns.tolist()
        self._column_starts = [0, *heights.cumsum().tolist()]
        self._column_rows: list[int] = rows[by_column].tolist()
        self._column_entries: list[Rational] = polyhedron.entries[kept[by_column]].tolist()
        self._open_counts: list[int] = heights.tolist()
        self._is_cramped: list[bool] = (~has_room).tolist()
        self.is_open: list[bool] = is_equality.tolist()
        is_long = np.abs(polyhedron.matrix.data[kept]) != 1
        entries, longest = polyhedron.entries[kept[is_long]], np.zeros(len(is_movable), np.int64)
        bits = [a.numerator.bit_length() + a.denominator.bit_length() - 2 for a in entries.tolist()]
        np.maximum.at(longest, columns[is_long], np.array(bits, np.int64))
        self._longest_bits: list[int] = longest.tolist()

    def _column(self, j: int) -> tuple[list[int], list[Rational]]:
        span = slice(self._column_starts[j], self._column_starts[j + 1])
        return self._column_rows[span], self._column_entries[span]

    def _close(self, i: int) -> list[int]:
        """Take a row out, and give its columns."""
        self.is_open[i], counts = False, self._open_counts
        columns = self._row_columns[self._row_starts[i] : self._row_starts[i + 1]]
        for j in columns:
            counts[j] -= 1
        return columns

    def chains(self) -> list[Block]:
        """Peel off rows by column singletons, the shortest chains first."""
        counts, bits, is_cramped = self._open_counts, self._longest_bits, self._is_cramped
        depths, blocks = [0] * len(counts), []
        waiting = [(bits[j], is_cramped[j], j) for j, rows in enumerate(counts) if rows == 1]
        heapify(waiting)
        while waiting and waiting[0][0] <= _CHAIN_BITS:
            depth, _, j = heappop(waiting)
            if counts[j]:
                self._control.tick()
                i = next(i for i in self._column(j)[0] if self.is_open[i])
                blocks.append(Block([i], [j]))
                for k in self._close(i):
                    if depths[k] < depth:
                        depths[k] = depth
                    if counts[k] == 1:
                        heappush(waiting, (bits[k] + depths[k], is_cramped[k], k))
        return blocks

    def block_around(self, seed: int) -> Block:
        """Grow a set of rows from one, until the columns inside it can give them any sums."""
        counts, turn = self._open_counts, count()
        gaps = _LeftKernel()
        columns: list[int] = []
        waiting: list[tuple[int, bool, int, int]] = []

        def take(rows: list[int]) -> None:
            for k in sorted({k for i in rows for k in self._close(i)}):
                heappush(waiting, (counts[k], self._is_cramped[k], next(turn), k))

        gaps.add_row(seed)
        take([seed])
        while gaps.owners and waiting:
            open_count, _, _, j = heappop(waiting)
            if open_count != counts[j] or (columns and j == columns[-1]):
                continue
            self._control.tick()
            terms = dict(zip(*self._column(j)))
            fresh = [i for i in terms if self.is_open[i]]
            if gaps.add_column(terms, fresh):
                columns.append(j)
                take(fresh)
        dependent = set(gaps.owners)
        return Block([i for i in gaps.places if i not in dependent], columns)


class _LeftKernel:
    """The combinations of a block's rows that its columns cannot change yet, modulo a prime.

    Each is a column of `_weights`, and has an *owner*: a row that no other one uses.
    """

    def __init__(self) -> None:
        self.places: dict[int, int] = {}
        self.owners: list[int] = []
        self._weights = np.zeros((8, 4), np.int64)

    def _place(self, row: int) -> int:
        place = self.places[row] = len(self.places)
        height, width = self._weights.shape
        if place == height or len(self.owners) == width:
            if len(self.places) * len(self.owners) > _MOST_ENTRIES:
                raise NotFound
            more = (0, height * (place == height)), (0, width * (len(self.owners) == width))
            self._weights = np.pad(self._weights, more)
        return place

    def add_row(self, row: int) -> None:
        place = self._place(row)
        self._weights[place, len(self.owners)] = 1
        self.owners.append(row)

    def _changes(self, terms: dict[int, Rational]) -> NDArray[np.int64]:
        """What a column does to each combination."""
        inside = [i for i in terms if i in self.places]
        weights = self._weights[[self.places[i] for i in inside], : len(self.owners)]
        return np.array([_residue(terms[i]) for i in inside], np.int64) @ weights % _PRIME

    def add_column(self, terms: dict[int, Rational], fresh: list[int]) -> bool:
        """Take a column in, with its rows that are new, unless it changes no combination."""
        changes = self._changes(terms)
        if not changes.any():
            return False
        if fresh:
            for row in fresh[1:]:
                self.add_row(row)
            changes = self._changes(terms) if fresh[1:] else changes
            place, factor = self._place(fresh[0]), -_inverse(_residue(terms[fresh[0]]))
            self._weights[place, : len(changes)] = changes * factor % _PRIME
            return True
        k, last = int(np.flatnonzero(changes)[-1]), len(changes) - 1
        weights = self._weights[: len(self.places), : len(changes)]
        weights -= np.outer(weights[:, k], changes * _inverse(int(changes[k])) % _PRIME)
        weights %= _PRIME
        weights[:, k], self.owners[k] = weights[:, last], self.owners[last]
        weights[:, last] = 0
        self.owners.pop()
        return True


def _inverse(residue: int) -> int:
    """0 for 0. A coefficient that the prime divides can only spoil the order, and so the proof."""
    return pow(residue, -1, _PRIME) if residue else 0


def _residue(value: Rational) -> int:
    return int(value.numerator % _PRIME) * _inverse(int(value.denominator % _PRIME)) % _PRIME
