"""What to ask of HiGHS for one problem, and what to ask next when that was not enough."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from exactlp.certificate.proofs import Proof
from exactlp.engine import highs, refinement
from exactlp.engine.floats import FloatModel, float_model
from exactlp.engine.highs import Algorithm, Guess
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.problem import Problem


def likely_fastest(model: FloatModel, *, is_auxiliary: bool) -> Algorithm:
    """By shape alone, since a race between algorithms would make the answer vary."""
    rows = model.row_count
    if rows < 700:
        return "strict"
    if model.column_count >= 30 * rows:
        # The pivots are few, so a pass over the columns for presolve would dominate.
        return "simplex"
    is_large = rows >= (10_000 if is_auxiliary else 1400) and len(model.entries) >= 30_000
    return "interior" if is_large else "presolved"


class Guesser:
    """Holds the copy in doubles, and the magnification that refinement has reached."""

    def __init__(self, problem: Problem, control: Control, *, is_auxiliary: bool) -> None:
        self._problem = problem
        self._is_auxiliary = is_auxiliary
        self._control = control
        self.model = float_model(problem, control)
        self._primal_zoom = self._dual_zoom = 0
        self._least_error = math.inf
        self._setbacks = 0
        self.best: Basis | None = None
        """Of the bases that were refined, the one with the smallest errors."""

    def first(self, start: Basis | None) -> Guess:
        """The most telling of as many runs as it takes to get a status and a basis."""
        guesses = []
        for guess in self._attempts(start):
            guesses.append(guess)
            if guess.status != "unknown" and guess.statuses is not None:
                break
        best = max(guesses, key=lambda g: (g.status != "unknown", g.statuses is not None))
        return replace(best, iterations=sum(guess.iterations for guess in guesses))

    def _attempts(self, start: Basis | None) -> Iterator[Guess]:
        if start is not None:
            yield self._run("simplex", start)
        first = likely_fastest(self.model, is_auxiliary=self._is_auxiliary)
        yield (guess := self._run(first))
        # A status with no basis is left to an auxiliary problem, which is quicker than a new run.
        if guess.status not in ("infeasible", "unbounded"):
            self.model = float_model(self._problem, self._control, scale=True)
            yield self._run("presolved" if first == "interior" else "interior")

    def _run(self, algorithm: Algorithm, start: Basis | None = None) -> Guess:
        self._control.report("finding a basis in floating point")
        statuses = None if start is None else list(start.statuses)
        return highs.guess(self.model, algorithm, self._control, statuses)

    def along_ray(self, guess: Guess, vertex: Vertex) -> Proof | None:
        """The exact proof that a guess's ray approximates: a row or column of the tableau."""
        if guess.ray is None or not np.isfinite(guess.ray).all():
            return None
        is_basic = np.array(vertex.basis.statuses) == BASIC
        if guess.status == "infeasible":
            rates = self.model.combination(guess.ray) * is_basic
            stuck = int(np.abs(rates).argmax())
            return vertex.farkas_proof(stuck, bool(rates[stuck] < 0))
        rates = self.model.with_activities(guess.ray) * ~is_basic
        entering = int(np.abs(rates).argmax())
        return vertex.unbounded_proof(entering, bool(rates[entering] > 0))

    def refined(self, vertex: Vertex) -> Guess | None:
        """A guess at a better basis, or None once refinement has stopped helping."""
        primal, dual = refinement.worst_errors(vertex, self.model)
        if primal is None and dual is None:
            return None
        error = max(size for size in (primal, dual) if size is not None)
        if error < self._least_error:
            self._least_error, self.best = error, vertex.basis
        else:
            self._setbacks += 1
        if self._setbacks > 1 or vertex.factors.is_beyond_doubles:
            return None
        self._primal_zoom = max(self._primal_zoom, 20) if primal is None else -primal
        self._dual_zoom = max(self._dual_zoom, 20) if dual is None else -dual
        guess = refinement.corrected(vertex, self.model, self._primal_zoom, self._dual_zoom)
        return None if guess.statuses is None else guess
