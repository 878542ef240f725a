"""Makes Ctrl-C and time limits hold even while a C call keeps the interpreter busy.

Python handles a signal only between its own steps, and one multiplication of huge numbers can take
minutes. So the process forks at once. The child does the work and is asked to stop; the parent only
waits, and kills a child that does not. Where there is no `fork`, a thread stands in for the parent.
The child can leave a will, by which the parent gives what had been proven before the death.
"""

from __future__ import annotations

import marshal
import math
import os
import select
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

from exactlp.model.errors import ExactLPError
from exactlp.parallel import signals
from exactlp.parallel.failures import death, out_of_time

ALARM_SECONDS = 0.3
"""How long after its limit the work gets an exception, if it has not noticed by itself."""
KILL_SECONDS = 1.0
"""How long after its limit, or after Ctrl-C, the work is killed."""

_LONGEST_WAIT = 1e6


class _Child:
    """What the working process knows of its supervision."""

    supervised = False
    channel: int | None = None
    limit = math.inf
    deadline = math.inf
    last_words = ""
    has_will = False
    farewell: Callable[[BaseException], tuple[int, str]]


def start(farewell: Callable[[BaseException], tuple[int, str]]) -> None:
    """Put the rest of this process under supervision. Only the working process returns.

    `farewell` gives the exit code and the line for standard error, if the work cannot give its own.
    """
    _Child.supervised, _Child.farewell = True, farewell
    if not hasattr(os, "fork"):
        return
    numbers = [int(stop) for stop in signals.STOPS if signal.getsignal(stop) != signal.SIG_IGN]
    for stream in range(3):  # A closed standard stream must not lend its number to a pipe.
        try:
            os.fstat(stream)
        except OSError:
            os.open(os.devnull, os.O_RDWR)
    listening, telling = os.pipe()
    watched, held = os.pipe()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_BLOCK, numbers)
    try:
        if child := os.fork():
            os.close(telling)
            _supervise(child, listening, numbers)
        os.close(held)
        signals.hold_lifeline(watched, group=False)
        _Child.channel = telling
        for number in numbers:
            signal.signal(number, signals.stop_once)
    finally:
        os.close(listening)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, numbers)


def finish(code: int) -> int:
    """End a supervised process now: Python's own exit frees every number, and awaits threads."""
    if _Child.channel is not None:
        import atexit

        with suppress(BaseException):
            atexit._run_exitfuncs()
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(code)
    return code


@contextmanager
def enforced(limit: float | None, last_words: str = "") -> Iterator[None]:
    """End the block with `LimitReached` after so many seconds, or else end the process.

    In the second case `last_words` goes to standard output, unless the block has printed something.
    """
    if limit is None or limit > _LONGEST_WAIT or not _Child.supervised:
        yield
        return
    _tell(limit, time.monotonic() + limit, last_words)
    try:
        if _Child.channel is None:
            import threading

            threading.Thread(target=_stand_in, daemon=True).start()
            yield
        else:
            with signals.alarm(limit + ALARM_SECONDS, out_of_time(limit)):
                yield
    finally:
        _tell(math.inf, math.inf, "")


def _stand_in() -> None:
    while _Child.deadline < math.inf:
        if time.monotonic() > _Child.deadline + KILL_SECONDS:
            _give_up(_Child.limit, _Child.last_words)
        time.sleep(0.1)


def extend(seconds: float) -> None:
    """Put off the alarm and the kill of the block that is being enforced."""
    if (deadline := _Child.deadline + seconds) < math.inf:
        if _Child.channel is not None:
            signal.setitimer(signal.ITIMER_REAL, deadline + ALARM_SECONDS - time.monotonic())
        _tell(_Child.limit, deadline, _Child.last_words)


def bequeath(will: Callable[[ExactLPError], int]) -> None:
    """If the work is killed, the parent calls this with the cause, and exits with its value."""
    import pickle

    _Child.has_will = True
    _send(will=pickle.dumps(will))


def withdraw_last_words() -> None:
    """The work has begun its own output, which nothing else may be added to."""
    if _Child.last_words or _Child.has_will:
        _Child.last_words, _Child.has_will = "", False
        _send(last_words="", will=b"")


def _tell(limit: float, deadline: float, last_words: str) -> None:
    _Child.limit, _Child.deadline, _Child.last_words = limit, deadline, last_words
    _send(limit=limit, deadline=deadline, last_words=last_words)


def _send(**news: object) -> None:
    if _Child.channel is not None:
        message = marshal.dumps(news)
        # A signal's exception must not leave half a message in the pipe.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [*signals.STOPS, signal.SIGALRM])
        try:
            with open(_Child.channel, "wb", len(message) + 8, closefd=False) as pipe:
                pipe.write(len(message).to_bytes(8, "big") + message)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _supervise(child: int, channel: int, numbers: list[int]) -> NoReturn:
    """Wait for the child, pass signals on to it, and end as it ends."""
    arrivals, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup, warn_on_full_buffer=False)
    for number in (*numbers, signal.SIGCHLD):
        signal.signal(number, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [*numbers, signal.SIGCHLD])
    told: dict[str, Any] = {"deadline": math.inf}
    stop, stopped_at, is_late = 0, math.inf, False
    sources, heard = [arrivals, channel], bytearray()

    def listen() -> None:
        if not (news := os.read(channel, 1 << 20)):
            sources.remove(channel)
        heard.extend(news)
        while len(heard) >= (end := 8 + int.from_bytes(heard[:8], "big")):
            told.update(marshal.loads(heard[8:end]))
            del heard[:end]

    while not (ended := os.waitpid(child, 0 if is_late else os.WNOHANG))[0]:
        left = min(told["deadline"], stopped_at) + KILL_SECONDS - time.monotonic()
        ready = select.select(sources, [], [], max(0.0, min(left, _LONGEST_WAIT)))[0]
        if channel in ready:
            listen()
        elif ready:
            if (number := os.read(arrivals, 1)[0]) in numbers and not stop:
                stop, stopped_at = number, time.monotonic()
                os.kill(child, number)
        elif is_late := left <= 0:
            os.kill(child, signal.SIGKILL)
    if (status := os.waitstatus_to_exitcode(ended[1])) >= 0:
        os._exit(status)
    if stop:
        _end(signals.Stopped(stop))
    while channel in select.select(sources, [], [], 0)[0]:
        listen()
    hint = ", perhaps for want of memory" if status == -signal.SIGKILL else ""
    cause = ExactLPError(f"the work {death(status)}{hint}")
    if told.get("will"):
        _execute(told["will"], out_of_time(told["limit"]) if is_late else cause, numbers)
    if is_late:
        _give_up(told["limit"], told["last_words"])
    _end(cause)


def _execute(will: bytes, cause: ExactLPError, numbers: list[int]) -> NoReturn:
    import pickle

    for number in numbers:
        signal.signal(number, signals.stop_once)
    _write(2, "\n" if os.isatty(2) else "")
    try:
        os._exit(pickle.loads(will)(cause))
    except (signals.Stopped, Exception) as error:
        _end(error)


def _give_up(limit: float, last_words: str) -> NoReturn:
    if last_words:
        _write(1, last_words + "\n")
    _end(out_of_time(limit))


def _end(cause: BaseException) -> NoReturn:
    code, line = _Child.farewell(cause)
    # On a terminal, the progress line may still be there.
    _write(2, ("\n" if os.isatty(2) else "") + f"{line}\n")
    os._exit(code)


def _write(stream: int, text: str) -> None:
    """Write if that will not block: the reader's having stalled may be why the work is stuck."""
    with suppress(OSError):
        if sys.platform == "win32" or select.select([], [stream], [], 0)[1]:
            os.write(stream, text.encode("ascii", "backslashreplace"))
