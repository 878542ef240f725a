"""Sums of tight rows in which continuous columns cancel, or give way to their variable bounds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack

from exactlp.integer.cuts.rounding import Site, owners, ranks
from exactlp.integer.relaxation import Sparse

_ROWS_IN_A_SUM = 6
_CHOICES = 3
"""So many rows are kept in mind for cancelling each column."""
_ENTRIES = 60_000


class Aggregator:
    def __init__(self, site: Site, model_rows: int, random: np.random.Generator) -> None:
        self._site, self._random = site, random
        matrix, n = site.matrix, site.size
        rows, columns, self._entries = owners(matrix), matrix.indices, matrix.data
        self._rows = rows
        is_open = ~site.is_fixed[columns]
        is_continuous = is_open & ~site.is_integer[columns]
        lengths, continuous = (
            np.bincount(rows, mask, matrix.shape[0]) for mask in (is_open, is_continuous)
        )
        is_variable_bound = (lengths == 2) & (continuous == 1)
        slacks = site.distances[n:][rows] / np.abs(matrix.data)
        noise = random.random(len(rows))

        # For each column, the entry of the variable bound that is nearest.
        (bounds,) = (is_continuous & is_variable_bound[rows]).nonzero()
        self._bounds = self._first(bounds, slacks + 1e-9 * noise, 1)[0]
        self._bound_distances = np.append(slacks, np.inf)[self._bounds]
        self._distances = np.minimum(site.distances[:n], self._bound_distances)
        self._distances[site.is_integer[:n]] = 0
        is_usable = ~is_variable_bound & (np.arange(len(lengths)) < model_rows)
        (usable,) = (is_continuous & is_usable[rows]).nonzero()
        self._cancellers = self._first(usable, slacks + 1e-6 * noise * lengths[rows], _CHOICES)
        sizes = np.sqrt(np.bincount(rows, matrix.data**2, len(lengths))) + 1e-12
        is_near = site.distances[n:] < 0.1 * sizes
        is_tight = site.distances[n:] < 1e-6 * sizes
        self._starts = np.flatnonzero(
            (is_usable & is_near | is_tight & (lengths < 50)) & ~is_variable_bound
        )

    def _first(self, entries: Any, keys: Any, count: int) -> Any:
        """For each column, its few entries of least key among these; -1 where there are no more."""
        columns = self._site.matrix.indices
        entries = entries[np.argsort(columns[entries], kind="stable")]
        order = ranks(columns[entries], keys[entries])
        table = np.full((count, self._site.size), -1)
        table[order[order < count], columns[entries[order < count]]] = entries[order < count]
        return table

    def sums(self) -> Sparse:
        batches, size = [], 0
        for sums, terms in self._paths():
            batches += self._substituted(sums, terms)
            if (size := size + terms.nnz) > _ENTRIES:
                break
        return vstack(batches, "csr")

    def _paths(self) -> Iterator[tuple[Sparse, Sparse]]:
        """Single rows; then each with a row that cancels its column furthest from a bound; ..."""
        matrix, starts = self._site.matrix, self._starts
        parts = np.ones(len(starts)), starts, np.arange(len(starts) + 1)
        sums, used = csr_array(parts, (len(starts), matrix.shape[0])), starts[None, :]
        for _ in range(_ROWS_IN_A_SUM):
            yield sums, (terms := sums @ matrix)
            rows, columns = owners(terms), terms.indices
            (inner,) = ((self._distances[columns] > 1e-6) & (np.abs(terms.data) > 1e-9)).nonzero()
            entries = np.full(len(inner), -1)
            for choices in self._cancellers[::-1]:
                choice = choices[columns[inner]]
                is_new = (choice >= 0) & (used[:, rows[inner]] != self._rows[choice]).all(0)
                entries = np.where(is_new, choice, entries)
            inner, entries = inner[entries >= 0], entries[entries >= 0]
            if not len(inner):
                return
            weights = self._distances[columns[inner]] * np.abs(terms.data[inner])
            is_first = ranks(rows[inner], -weights * self._random.uniform(0.5, 1, len(inner))) == 0
            inner, entries = inner[is_first], entries[is_first]
            factors = -terms.data[inner] / self._entries[entries]
            parts = factors, self._rows[entries], np.arange(len(inner) + 1)
            sums = sums[rows[inner]] + csr_array(parts, (len(inner), matrix.shape[0]))
            used = np.vstack([used[:, rows[inner]], self._rows[entries]])

    def _substituted(self, sums: Sparse, terms: Sparse) -> list[Sparse]:
        """Where a variable bound is as near as a simple one, each sign of the term gets a try."""
        rows, columns = owners(terms), terms.indices
        lead = self._site.distances[columns] - np.minimum(self._bound_distances[columns], 1e50)
        is_nearer, is_level = lead > 1e-7, np.abs(lead) <= 1e-7
        has_choice = np.bincount(rows, is_level, sums.shape[0]) > 0
        batches = []
        for mask, kept in (
            (is_nearer | is_level & (terms.data > 0), slice(None)),
            (is_nearer | is_level & (terms.data < 0), has_choice.nonzero()[0]),
        ):
            entries = self._bounds[columns[mask]]
            factors = -terms.data[mask] / self._entries[entries]
            batches.append(
                (sums + csr_array((factors, (rows[mask], self._rows[entries])), sums.shape))[kept]
            )
        return batches
