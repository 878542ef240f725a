"""Noticing that degenerate pivots have led back to a basis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exactlp.model.basis import AT_UPPER, BASIC
from exactlp.model.errors import LimitReached

if TYPE_CHECKING:
    from exactlp.tableau.decisions import Decision, Limit
    from exactlp.tableau.events import Loop
    from exactlp.tableau.narration import Narrator
    from exactlp.tableau.simplex import Simplex


class CycleFound(LimitReached):
    """With anti-cycling off the method would go round for ever. `loop` holds the bases, by name."""

    def __init__(self, loop: tuple[tuple[str, ...], ...]) -> None:
        super().__init__(loop)
        self.loop = loop

    def __str__(self) -> str:
        return (
            f"the method cycles: a basis comes back after {len(self.loop)} degenerate pivots; "
            "switch anti-cycling on, or use Bland's rule"
        )


class Guard:
    """Makes a method's moves. Bland's rule comes in when a basis repeats, and goes on progress."""

    def __init__(self, method: Simplex, narrator: Narrator | None) -> None:
        self._method = method
        self._narrator = narrator
        self._stall = Stall()

    def step(self, decision: Decision, number: int, *, afresh: bool = False) -> Loop | None:
        """Make pivot `number`, and give the loop if it closes one with anti-cycling off.

        With `afresh`, the bases before this move no longer count as visited.
        """
        method, narrator = self._method, self._narrator
        entering, limit = decision.move
        memory = method.detours, method.restarts
        was_upper = method.dictionary.statuses[entering.variable] == AT_UPPER
        progress = method.advance(decision)
        if narrator:
            narrator.stepped(number, decision, progress)
        if progress and method.rule != method.options.rule:
            method.rule = method.options.rule
            if narrator:
                narrator.bland_switched(False)
        if progress or afresh or (method.detours, method.restarts) != memory:
            self._stall = Stall()
        elif method.rule != "bland" and self._stall.returns(entering.variable, was_upper, limit):
            loop, self._stall = self._stall.loop(method.dictionary.statuses), Stall()
            if not method.options.anti_cycling:
                if narrator:
                    narrator.cycled(loop)
                return loop
            method.rule = "bland"
            if narrator:
                narrator.bland_switched(True, loop)
        return None


class Stall:
    """The bases since the last progress, each as the bits in which it differs from the first.

    One set of bits is for being basic and one for resting at the upper side, since a dual pivot
    can bring the same variables back into the basis at another point.
    """

    def __init__(self) -> None:
        self._current = (0, 0)
        self._seen = {self._current: 0}

    def returns(self, entering: int, was_upper: bool, leaving: Limit) -> bool:
        """Record a degenerate pivot, and say whether it led to a basis seen before."""
        basic, upper = self._current
        self._current = (
            basic ^ 1 << entering ^ 1 << leaving.variable,
            upper ^ was_upper << entering ^ (leaving.side == AT_UPPER) << leaving.variable,
        )
        count = len(self._seen)
        return self._seen.setdefault(self._current, count) < count

    def loop(self, statuses: Sequence[int]) -> Loop:
        """The bases from the one that came back, which has these statuses, to the last before."""
        visited = list(self._seen)[self._seen[self._current] :]
        changes = [basic ^ self._current[0] for basic, _ in visited]
        return tuple(
            tuple([v for v, status in enumerate(statuses) if (status == BASIC) != bits >> v & 1])
            for bits in changes
        )
