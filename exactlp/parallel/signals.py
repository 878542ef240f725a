"""How a working process is stopped: by a signal, by an alarm, or by the end of its caller."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]

_raised: list[BaseException] = []
"""What the handlers have raised in this process."""


class Stopped(KeyboardInterrupt):
    """A signal asked the process to end."""

    def __init__(self, number: int) -> None:
        self.number = number


def _raise(error: BaseException) -> NoReturn:
    _raised[:] = [error]
    raise error


def stop_once(number: int, _frame: object) -> None:
    """A signal handler that lets the cleaning up run undisturbed by a second signal."""
    for stop in STOPS:
        signal.signal(stop, lambda *_: None)
    _raise(Stopped(number))


@contextmanager
def alarm(seconds: float, error: BaseException) -> Iterator[None]:
    """Raise the error in the block after so many seconds. It needs POSIX and the main thread."""
    signal.signal(signal.SIGALRM, lambda *_: _raise(error))
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


@contextmanager
def unmasked() -> Iterator[None]:
    """Restore a signal's exception, which a C library that was loading turns into another."""
    earlier = _raised.copy()
    try:
        yield
    except Exception as error:
        if _raised == earlier or isinstance(error, type(_raised[0])):
            raise
        raise _raised[0] from None


def hold_lifeline(pipe: int, *, group: bool) -> None:
    """Die, with this process's group if asked, once nobody holds the other end of the pipe.

    Nothing is ever written to the pipe. Linux does the killing itself, so it works even while
    a C call holds the interpreter; other systems need a thread.
    """
    victim = -os.getpid() if group else os.getpid()

    def wait() -> None:
        os.read(pipe, 1)
        os.kill(victim, signal.SIGKILL)

    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(pipe, fcntl.F_SETOWN, victim)
        fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
        try:
            wait()  # The other end may have closed before the signal was set up.
        except BlockingIOError:
            return
    else:
        import threading

        threading.Thread(target=wait, daemon=True).start()
