"""The limits on time and memory, and the progress reports that long work shares."""

from __future__ import annotations

import math
import mmap
import os
import sys
import time
from collections.abc import Callable
from typing import Any, SupportsFloat

from exactlp.model.errors import InputError, LimitReached

_WEIGHING_SECONDS = 0.02
"""How often `tick` looks at the memory, which takes a call to the system."""


class Control:
    """Handed to every long loop, which calls `tick` at least a few times a second.

    `memory_limit` is in bytes, and counts all that the process holds.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Callable[[str], None] | None = None,
        *,
        memory_limit: float | None = None,
    ) -> None:
        if memory_limit is not None:
            if not isinstance(memory_limit, SupportsFloat) or not memory_limit >= 0:
                raise InputError(
                    f"the memory limit must be zero or more bytes, not {memory_limit!r}"
                )
            if sys.platform == "win32":
                raise InputError("a memory limit is not available on Windows")
        self.memory_limit = memory_limit
        self._next_weighing = math.inf if memory_limit is None else 0.0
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

    @property
    def most_bytes(self) -> float:
        """The memory to count on: the least of the limit, the system's limit and the machine's."""
        sizes = [math.inf if self.memory_limit is None else self.memory_limit]
        if sys.platform != "win32":
            import resource

            sizes += resource.getrlimit(resource.RLIMIT_AS)[:1]
            sizes.append(os.sysconf("SC_PHYS_PAGES") * mmap.PAGESIZE)
        return min(size for size in sizes if size >= 0)

    def tick(self) -> None:
        """Raise `LimitReached` once the time is up, or the memory is past its limit."""
        if (now := time.monotonic()) >= self._deadline:
            raise self.out_of_time()
        if now >= self._next_weighing and self.memory_limit is not None:
            if resident_bytes() > self.memory_limit:
                mebibytes = float(self.memory_limit) / 2**20
                raise self.reached(f"the memory limit of {mebibytes:g} MiB was reached")
            self._next_weighing = now + _WEIGHING_SECONDS

    def out_of_time(self) -> LimitReached:
        """What to raise at the time limit, or once too little time is left for another step."""
        return self.reached(f"the time limit of {self.time_limit:g} s was reached")

    def reached(self, cause: str) -> LimitReached:
        """What to raise at any limit: it carries the bounds proven so far."""
        error = LimitReached(cause)
        error.bounds = self.proven
        return error

    def report(self, activity: str) -> None:
        """Say what is being done, for a progress display, and `tick`."""
        if self._progress is not None:
            self._progress(activity)
        self.tick()


def resident_bytes() -> int:
    """The memory that this process holds or, where there is no /proc, the most that it has held."""
    try:
        with open("/proc/self/statm", "rb") as pages:
            return int(pages.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else 1024 * peak
