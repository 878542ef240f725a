"""A process that runs pickled calls, one at a time, and can be killed in the middle of one.

docs/batches.md says why neither loky nor pebble would do.
"""

from __future__ import annotations

import gc
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, Literal, NamedTuple

from exactlp.model.errors import ExactLPError
from exactlp.parallel import signals
from exactlp.parallel.failures import as_error, death, out_of_time

_POLL_SECONDS = 0.05
_OVERRUN_SECONDS = 0.6
"""How long a call may take to notice its limit by itself."""
_TIDY_SECONDS = 0.4
"""How long a worker that was told to stop may take to clean up."""
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from exactlp.parallel.worker import serve; serve(int(sys.argv[1]))"
)


class Failure(NamedTuple):
    """Why a call has no answer, and the last draft of one that it sent."""

    error: ExactLPError
    draft: bytes | None = None


class Worker:
    """The handle on a worker process, which is started for the first call and after any failure.

    The process leads a group of its own, so that whatever a call starts is stopped with it.
    """

    def __init__(self, *, alone: bool = False) -> None:
        """Unless it works `alone`, its numerical libraries leave the other cores to the others."""
        self._settings = {} if alone else {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        self._process: subprocess.Popen[bytes] | None = None

    def run(
        self,
        call: bytes,
        limit: float | None,
        abandoned: Callable[[], bool],
        warn: Callable[[str], object] = print,
    ) -> bytes:
        """The pickled answer of a pickled `(function, task)`, or a pickled `Failure`."""
        limit, deadline, draft = math.inf if limit is None else limit, math.inf, None
        is_spent = False
        try:
            if self._process is not None and self._process.poll() is not None:
                self.stop()
            process = self._process or self._start()
            news: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
            threading.Thread(target=_exchange, args=(process, call, news), daemon=True).start()
            while not abandoned():
                try:
                    kind, content = news.get(timeout=_POLL_SECONDS)
                except queue.Empty:
                    if time.monotonic() > deadline:
                        raise out_of_time(limit) from None
                    continue
                match kind:
                    case "start":
                        deadline = time.monotonic() + limit + _OVERRUN_SECONDS
                    case "overtime":
                        deadline += content
                    case "warning":
                        warn(content)
                    case "draft":
                        draft = content
                    case "spent":
                        is_spent = True
                    case "answer":
                        if is_spent:
                            self.stop()
                        return bytes(content)
                    case "death":
                        self.stop()
                        raise ExactLPError(f"its worker {death(process.returncode)}")
            raise ExactLPError("it was abandoned")
        except Exception as error:
            self.stop()
            return pickle.dumps(Failure(as_error(error), draft))

    def _start(self) -> subprocess.Popen[bytes]:
        posix = os.name == "posix"
        watched, held = os.pipe()
        self._lifeline = open(held, "wb")  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, str(watched), *sys.path],
                env={**self._settings, **os.environ},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=[watched] if posix else [],
                start_new_session=posix,
            )
        finally:
            os.close(watched)
        return self._process

    def stop(self) -> None:
        """End the process and all that it started: by request, and then by force."""
        process, self._process = self._process, None
        if process is None:
            return
        try:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_TIDY_SECONDS)
        finally:
            if os.name == "posix":
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        for stream in filter(None, (self._lifeline, process.stdin, process.stdout)):
            with suppress(OSError):
                stream.close()


def _exchange(
    process: subprocess.Popen[bytes], call: bytes, news: queue.SimpleQueue[tuple[str, Any]]
) -> None:
    """Send a call, and pass on what comes back, up to its answer or the worker's death."""
    assert process.stdin and process.stdout
    try:
        pickle.dump(call, process.stdin)
        process.stdin.flush()
        while (message := pickle.load(process.stdout))[0] != "answer":
            news.put(message)
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        message = "death", None
    news.put(message)


_replies: list[IO[bytes]] = []
"""In a worker, the pipe to its caller."""


def tell(
    kind: Literal["start", "overtime", "warning", "draft", "spent", "answer"], content: Any = None
) -> None:
    """In a worker: send word to the caller. Overtime is in seconds, and a draft is pickled.

    A worker that says it is spent gets no further call.
    """
    _replies[0].write(pickle.dumps((kind, content)))
    _replies[0].flush()


def serve(watched: int) -> None:
    """The worker's side: answer calls until told to stop, or until the caller is gone."""
    calls, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    if os.name == "posix":
        os.set_inheritable(watched, False)
        signals.hold_lifeline(watched, group=True)
        # A forked process that kept the pipe open would hide this one's death.
        os.register_at_fork(after_in_child=lambda: os.dup2(0, replies.fileno(), False))
    # What a call reads or prints must not get mixed up with the calls and replies.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    _replies.append(replies)
    gc.set_threshold(100_000)  # Reading makes many objects and no cycles.
    with suppress(KeyboardInterrupt, EOFError, OSError):
        signal.signal(signal.SIGTERM, signals.stop_once)
        while True:
            call = pickle.load(calls)
            try:
                try:
                    function, task = pickle.loads(call)
                finally:
                    tell("start")  # The clock starts once the function's module is loaded.
                reply = pickle.dumps(function(task))
            except Exception as error:
                reply = pickle.dumps(Failure(as_error(error)))
            tell("answer", reply)
