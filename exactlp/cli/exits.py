"""The exit codes, and the words and code for each kind of failure."""

from __future__ import annotations

import os
import signal
from collections.abc import Iterable

from exactlp.model.errors import LimitReached
from exactlp.parallel.failures import as_error
from exactlp.parallel.failures import out_of_time as out_of_time

OK = 0
"""A proven answer of any kind, or an accepted proof or claim."""
REFUTED = 1
"""A rejected certificate, a refuted claim or a fuzz finding."""
ERROR = 2
"""Bad input or usage, or output that could not be written."""
LIMIT = 3
"""Time or memory ran out."""


def worst(codes: Iterable[int]) -> int:
    """The exit code of a batch: an error outranks a refutation, which outranks a limit."""
    return max(codes, key=(OK, LIMIT, REFUTED, ERROR).index, default=OK)


def describe(error: BaseException) -> tuple[int, str]:
    """The exit code for an exception, and its cause in one line."""
    if isinstance(error, KeyboardInterrupt):
        return 128 + getattr(error, "number", signal.SIGINT), "interrupted"
    cause = as_error(error)
    return LIMIT if isinstance(cause, LimitReached) else ERROR, str(cause)


def debugging() -> bool:
    """Whether failures are to show their tracebacks, in a process that no supervisor watches."""
    return bool(os.environ.get("EXACTLP_DEBUG"))
