"""Whatever ends a piece of work, as an error that can be pickled and shown in one line."""

from __future__ import annotations

import signal

from exactlp.model.errors import ExactLPError, InputError, LimitReached


def as_error(error: BaseException) -> ExactLPError:
    if isinstance(error, ExactLPError):
        return error
    if isinstance(error, MemoryError):
        return LimitReached("memory ran out")
    if isinstance(error, ImportError):
        return ExactLPError(str(error))
    if isinstance(error, OSError):
        return InputError(str(error.strerror or error), error.filename and str(error.filename))
    return ExactLPError(
        f"internal error ({type(error).__name__}: {error}); "
        "please report it, with the traceback that EXACTLP_DEBUG=1 shows"
    )


def out_of_time(seconds: float) -> LimitReached:
    """The error for work that had to be stopped from outside."""
    return LimitReached(f"the time limit of {seconds:g} s was reached")


def death(status: int) -> str:
    """How a process ended, from a `subprocess` return code."""
    if status >= 0:
        return f"exited with code {status}"
    return f"was ended by signal {-status} ({signal.strsignal(-status)})"
