"""A bound on work that adds to a verdict but cannot change it. It counts steps, not seconds."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from exactlp.model.control import Control
from exactlp.model.errors import LimitReached

SMALL = 2000
"""Up to this many nonzeros the exact answer is cheap, and tells more about a claim than bounds."""
_STEPS = 200
"""A search reports each of its stages, and then every few nodes."""


class Rationed(Control):
    """Works within another control's limits, and after `ration` for only so many more reports.

    `watch` is given the bounds as they are proven.
    """

    def __init__(self, outer: Control, watch: Callable[[Any], None] | None = None) -> None:
        self._outer, self._watch, self._steps = outer, watch, math.inf
        super().__init__(outer.time_limit, memory_limit=outer.memory_limit)

    def ration(self) -> None:
        self._steps = min(self._steps, _STEPS)

    @property
    def proven(self) -> Any:
        return self._proven

    @proven.setter
    def proven(self, bounds: Any) -> None:
        self._proven = bounds
        if bounds is not None and self._watch is not None:
            self._watch(bounds)

    @property
    def remaining(self) -> float:
        return self._outer.remaining

    def tick(self) -> None:
        self._outer.tick()

    def reached(self, cause: str) -> LimitReached:
        return self._outer.reached(cause)

    def report(self, activity: str) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise LimitReached("the search was given up")
        self._outer.report(activity)
