"""Bounds on integer columns that single rows imply at a node, for all rows at once."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array, vstack

from exactlp.engine.algebra.scaling import Doubles
from exactlp.integer.relaxation import ERROR, FAR, LARGEST, Relaxation, float_rows
from exactlp.integer.steps import Close, Step, Tighten

_ROUNDS = 12


class Propagator:
    """Holds each finite side as `weights . box <= limit`, with no negative weight."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        formulation, n = relaxation.formulation, relaxation.size
        ids = np.array([*sorted(formulation.kept), formulation.cutoff])
        matrix, lower, upper = float_rows(formulation, ids)
        has_lower, has_upper = np.flatnonzero(lower > -FAR), np.flatnonzero(upper < FAR)
        rows = vstack([-matrix[has_lower], matrix[has_upper]], "csr")
        self._limits = np.concatenate([-lower[has_lower], upper[has_upper]])
        self._limits += ERROR * np.abs(self._limits)
        self._sources = [{i: 1} for i in ids[has_lower].tolist()]
        self._sources += [{i: -1} for i in ids[has_upper].tolist()]
        places = rows.indices + n * (rows.data < 0)
        self._weights = csr_array((np.abs(rows.data), places, rows.indptr), (rows.shape[0], 2 * n))
        box = relaxation.box
        (open_,) = (relaxation.is_integer & (box[:n] < -box[n:]))[rows.indices].nonzero()
        self._rows = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))[open_]
        self._columns, self._places = rows.indices[open_].astype(np.intp), places[open_]
        self._entries = np.abs(rows.data[open_])

    def run(self, box: Doubles, steps: list[Step]) -> tuple[int, Close | None]:
        """Tighten the box and add the steps. Gives how many bounds moved, and any contradiction."""
        n, moved = len(box) // 2, 0
        for _ in range(_ROUNDS):
            room = self._limits - self._weights @ (box - ERROR * np.abs(box))
            if len(room) and room[worst := room.argmin()] < 0:
                return moved, Close(self._sources[worst])
            widths = -(box[:n] + box[n:])
            (hit,) = (self._entries * widths[self._columns] > room[self._rows]).nonzero()
            if not len(hit):
                break
            own = self._places[hit]
            most = box[own] + np.floor(room[self._rows[hit]] / self._entries[hit] * (1 + 1e-12))
            found: dict[int, dict[int, int]] = {}
            for row, place, value in zip(self._rows[hit].tolist(), own.tolist(), most.tolist()):
                other = place + n if place < n else place - n
                if -value > box[other] and abs(value) < LARGEST:
                    box[other] = -value
                    moved += 1
                    found.setdefault(row, {})[place % n] = int(value if place < n else -value)
            steps += [Tighten(self._sources[row], bounds) for row, bounds in found.items()]
            if (box[:n] + box[n:]).max() > 0:
                return moved, Close({})
        return moved, None
