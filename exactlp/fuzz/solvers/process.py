"""Runs the solver under test in a process of its own, so that it may crash or hang."""

from __future__ import annotations

import atexit
import os
import pickle
import platform
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from exactlp import __version__
from exactlp.fuzz.cases import HANG
from exactlp.fuzz.faults import Fault
from exactlp.fuzz.solvers.base import Reply, Solver
from exactlp.fuzz.solvers.programs import crash
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.problem import Problem
from exactlp.parallel import signals
from exactlp.parallel.failures import out_of_time
from exactlp.parallel.worker import Failure, Worker

_LOAD_SECONDS = 120.0
_HASTY_SECONDS, _HASTY_FACTOR = 0.2, 5
"""A hasty call waits this long at least, and this many times what such a problem has taken."""


class SolverProcess:
    """A solver in a process that lasts from call to call, until it crashes or hangs."""

    def __init__(self, solver: Solver, hang_limit: float) -> None:
        self.versions = ""
        self._solver, self._hang_limit = solver, hang_limit
        self._worker = Worker()
        self._is_loaded = False
        self._slowest: dict[int, float] = {}
        """The longest that an answer has taken, by the number of rows and columns."""

    def ask(self, problem: Problem, control: Control, *, hasty: bool = False) -> Reply:
        """The reply, which may be a crash or a hang. Raises `LimitReached` when the time is up."""
        self._load(control)
        size, start = problem.row_count + problem.column_count, time.monotonic()
        limit = min(self._hang_limit, self._patience(size)) if hasty else self._hang_limit
        # Starting anew can take far longer than a hasty wait, so an exception is tried first.
        alarm = limit if hasty and self._solver.is_library and hasattr(signal, "setitimer") else 0
        reply = self._call(_reply, (problem, alarm), limit + alarm, control)
        if isinstance(reply, Reply):
            self._slowest[size] = max(self._slowest.get(size, 0), time.monotonic() - start)
            return reply
        if reply is None or isinstance(reply.error, LimitReached):
            return Reply(Fault(HANG, f"the solver gave no answer within {self._hang_limit:g} s"))
        return Reply(crash(str(reply.error).removeprefix("its worker ")))

    def _patience(self, size: int) -> float:
        next_size = min((known for known in self._slowest if known >= size), default=size)
        times = [seconds for known, seconds in self._slowest.items() if known <= next_size]
        return max(_HASTY_SECONDS, _HASTY_FACTOR * max(times, default=0))

    def _load(self, control: Control) -> None:
        if not self._is_loaded:
            loaded = self._call(_load, self._solver, _LOAD_SECONDS, control)
            if isinstance(loaded, Failure):
                cause = str(loaded.error).replace("its worker", "while loading, the solver")
                raise InputError(cause)
            self.versions, self._is_loaded = loaded, True

    def _call(
        self, function: Callable[[Any], Any], task: Any, limit: float, control: Control
    ) -> Any:
        control.tick()
        deadline, is_late = time.monotonic() + limit, False

        def abandoned() -> bool:
            nonlocal is_late
            is_late = time.monotonic() > deadline
            return is_late or not control.remaining

        try:
            answer = pickle.loads(self._worker.run(pickle.dumps((function, task)), None, abandoned))
        except BaseException:
            self.close()
            raise
        if isinstance(answer, Failure):
            self.close()
            control.tick()
            return Failure(out_of_time(limit)) if is_late else answer
        return answer

    def close(self) -> None:
        self._is_loaded = False
        self._worker.stop()


_loaded: list[Solver] = []
"""In the solver's process, the one solver."""


def _load(solver: Solver) -> str:
    """Thousands of calls' chatter would bury the results, and their byte code would be litter."""
    with open(os.devnull, "wb") as nowhere:
        for stream in (1, 2):
            os.dup2(nowhere.fileno(), stream)
    sys.dont_write_bytecode = True
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        # What the solver starts ends with it, even if our caller is stopped before it sees to that.
        atexit.register(_end_group, os.getpid())
    _loaded.append(solver)
    system = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
    return f"{solver.load()}; exactlp {__version__}; {system}"


def _end_group(leader: int) -> None:
    if os.getpid() == leader:  # Not a child that the solver forked.
        os.killpg(leader, signal.SIGKILL)


class _Alarm(BaseException):
    pass


def _reply(task: tuple[Problem, float]) -> Reply | None:
    """None if an alarm was set, for so many seconds, and it rang."""
    problem, alarm = task
    if not alarm:
        return _loaded[0].reply(problem)
    with suppress(_Alarm), signals.alarm(alarm, _Alarm()):
        return _loaded[0].reply(problem)
    return None
