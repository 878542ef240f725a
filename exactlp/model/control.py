"""The time limit and the progress reports that long work shares."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from typing import Any, SupportsFloat

from exactlp.model.errors import InputError, LimitReached


class Control:
    """Handed to every long loop, which calls `tick` at least a few times a second."""

    def __init__(
        self, time_limit: float | None = None, progress: Callable[[str], None] | None = None
    ) -> None:
        if time_limit is not None:
            if not isinstance(time_limit, SupportsFloat) or not time_limit >= 0:
                raise InputError(f"the time limit must be zero or more seconds, not {time_limit!r}")
            time_limit = math.inf if time_limit > sys.float_info.max else float(time_limit)
        self.time_limit = time_limit
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._progress = progress
        self.proven: Any = None
        """The best checked `Bounds` so far, which a `LimitReached` carries."""

    @property
    def remaining(self) -> float:
        """The seconds left; infinite without a limit."""
        return max(0.0, self._deadline - time.monotonic())

    def tick(self) -> None:
        """Raise `LimitReached` once the time is up."""
        if time.monotonic() >= self._deadline:
            raise self.out_of_time()

    def out_of_time(self) -> LimitReached:
        """What to raise at the time limit, or once too little time is left for another step."""
        error = LimitReached(f"the time limit of {self.time_limit:g} s was reached")
        error.bounds = self.proven
        return error

    def report(self, activity: str) -> None:
        """Say what is being done, for a progress display, and `tick`."""
        if self._progress is not None:
            self._progress(activity)
        self.tick()
