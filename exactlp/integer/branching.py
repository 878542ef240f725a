"""Reliability branching (Achterberg, Koch and Martin, 2005)."""

from __future__ import annotations

import math

import numpy as np

from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.integer.relaxation import Relaxation

_RELIABLE = 4
"""A column's pseudo-costs are believed once each direction has been tried so often."""
_STALLS = 1
"""After so many, a column is passed over unless it has a cost, or is in a row with a dual."""
_FLOOR = 0.01
"""No gain counts as less than this share of the mean, lest one idle direction hide the other."""
_LOOKAHEAD = 6
_TRIAL_ITERATIONS = 40


class Brancher:
    """What branching has done so far, by the place in the box that it raised."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        size = 2 * relaxation.size
        self._gains, self._counts = np.zeros(size), np.zeros(size)
        self._inferences, self._closures, self._visits = np.zeros((3, size))
        self._total_gain, self._total_count = 1e-9, 1e-9
        self._trials = self._choices = 0

    def learn_gain(self, place: int, distance: float, gain: float) -> None:
        """The bound rose by `gain` when a column was moved so far."""
        if distance > 1e-6:
            rate = max(gain, 0.0) / distance
            self._gains[place] += rate
            self._counts[place] += 1
            self._total_gain += rate
            self._total_count += 1

    def learn_effect(self, place: int, inferences: int, is_closed: bool) -> None:
        self._visits[place] += 1
        self._inferences[place] += inferences
        self._closures[place] += is_closed

    def _scores(self, columns: Indices, fractions: Doubles) -> Doubles:
        places = np.stack([columns, columns + self._relaxation.size])
        counts, visits = self._counts[places], self._visits[places] + 1
        mean = self._total_gain / self._total_count
        rates = np.where(counts > 0, self._gains[places] / np.maximum(counts, 1), mean)
        gains = np.maximum(rates * np.stack([1 - fractions, fractions]), _FLOOR * mean + 1e-12)
        scores = gains[0] * gains[1]
        inferences = ((self._inferences[places] + 1) / visits).prod(0)
        closures = (self._closures[places] / visits).sum(0)
        ties = inferences / (inferences + inferences.mean()) + closures
        ties += 1e-2 * np.minimum(fractions, 1 - fractions)
        return np.asarray(scores + ties * (1e-3 * scores.max() + 1e-30))

    def chosen(
        self,
        columns: Indices,
        point: Doubles,
        box: Doubles,
        value: float,
        target: float,
        stalls: int,
    ) -> int:
        """The column to branch on, of those that are fractional. The basis is left as it was.

        `stalls` counts the branchings in a row, down to this node, that did not raise the bound.
        """
        relaxation, n = self._relaxation, self._relaxation.size
        self._choices += 1
        if stalls >= _STALLS and (duals := relaxation.highs.duals()) is not None:
            matters = (relaxation.involvement(duals) + np.abs(relaxation.costs))[columns] > 0
            columns = columns[matters] if matters.any() else columns
        fractions = point[columns] % 1
        scores = self._scores(columns, fractions)
        is_unsure = np.minimum(self._counts[columns], self._counts[columns + n]) < _RELIABLE
        if len(columns) == 1 or not is_unsure.any() or self._trials > 2000 + self._choices:
            return int(columns[scores.argmax()])
        basis, floor = relaxation.highs.snapshot(), 1e-9 * (1 + abs(value))
        best, best_score, misses = int(columns[scores.argmax()]), -1.0, 0
        if not is_unsure.all():
            k = np.where(is_unsure, -1, scores).argmax()
            best, best_score = int(columns[k]), scores[k]
        for k in np.argsort(-scores, kind="stable"):
            if not is_unsure[k]:
                continue
            j, score = int(columns[k]), 1.0
            for place, reach in ((j, point[j]), (j + n, -point[j])):
                trial = box.copy()
                trial[place] = math.ceil(reach)
                status = relaxation.solve(trial, _TRIAL_ITERATIONS)
                reached = relaxation.highs.objective
                relaxation.highs.restore(basis)
                self._trials += 1
                if status != "infeasible":
                    self.learn_gain(place, trial[place] - reach, reached - value)
                if status == "infeasible" or (status == "optimal" and reached > target):
                    self.learn_effect(place, 0, True)
                    return j
                score *= max(reached - value, floor)
            best, best_score, misses = (
                (j, score, 0) if score > best_score else (best, best_score, misses + 1)
            )
            if misses >= _LOOKAHEAD:
                break
        return best
