"""The solver that `fuzz` or `reduce` puts to the test: its options, and its own process."""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from exactlp.cli import exits, options
from exactlp.cli.worker import Failure, Worker
from exactlp.fuzz.cases import HANG, Case
from exactlp.fuzz.faults import DEFAULT_TOLERANCE, Fault
from exactlp.fuzz.programs import crash
from exactlp.fuzz.report import versions
from exactlp.fuzz.solvers import NAMES, Reply, Solver, solver_named
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.verification.residuals import checked_tolerance

_LOAD_SECONDS = 120.0
_HASTY_SECONDS, _HASTY_FACTOR = 0.2, 5
"""A hasty call waits this long at least, and this many times what such a problem has taken."""


def add_options(parser: ArgumentParser, hang_limit: float) -> None:
    group = parser.add_argument_group("the solver")
    group.add_argument(
        "--solver",
        required=True,
        metavar="NAME",
        help=f"{', '.join(NAMES)}; a function, as in mine.py:solve or package.module:solve; "
        "or a command, as in 'mine {model} {solution}'",
    )
    group.add_argument(
        "--tolerance",
        metavar="T",
        help=f"the error allowed (default: {DEFAULT_TOLERANCE}, and 0 for sympy and exactlp)",
    )
    group.add_argument(
        "--hang-limit",
        type=options.seconds,
        default=hang_limit,
        metavar="S",
        help=f"no answer within S seconds is a hang (default: {hang_limit:g})",
    )


def chosen(arguments: Namespace) -> tuple[Solver, Rational]:
    """The solver and its tolerance."""
    if not arguments.hang_limit:
        raise InputError("--hang-limit must be above 0")
    if arguments.tolerance is None:
        solver = solver_named(arguments.solver)
        return solver, checked_tolerance(0 if solver.is_exact else DEFAULT_TOLERANCE)
    tolerance = checked_tolerance(arguments.tolerance)
    return solver_named(arguments.solver, is_exact=not tolerance), tolerance


def size_text(rows: int, columns: int) -> str:
    return f"{counted(rows, 'row')} and {counted(columns, 'column')}"


def case_keys(case: Case) -> dict[str, object]:
    """A case in `--json`."""
    return {
        "symptom": case.fault.symptom,
        "description": case.fault.description,
        "tolerated": case.fault.tolerated,
        "claimed_status": getattr(case.reply.answer, "status", None),
        "status": case.result.status,
        "rows": case.problem.row_count,
        "columns": case.problem.column_count,
    }


def check_folder(path: str, *, empty: bool = False) -> None:
    """Refuse, before any long work, a folder for findings that could not be made or filled."""
    existing = os.path.abspath(path)
    while not os.path.lexists(existing) and existing != os.path.dirname(existing):
        existing = os.path.dirname(existing)
    if not path or not os.path.isdir(existing):
        raise InputError("a folder is needed for the findings, and this cannot be one", path)
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError("cannot be written: the folder is read-only", path)
    if empty and os.path.isdir(path) and os.listdir(path):
        raise InputError("the folder is not empty, and its files will not be overwritten", path)


class Subject:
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
        if reply is None or reply.code == exits.LIMIT:
            return Reply(Fault(HANG, f"the solver gave no answer within {self._hang_limit:g} s"))
        return Reply(crash(reply.cause.removeprefix("its worker ")))

    def _patience(self, size: int) -> float:
        next_size = min((known for known in self._slowest if known >= size), default=size)
        times = [seconds for known, seconds in self._slowest.items() if known <= next_size]
        return max(_HASTY_SECONDS, _HASTY_FACTOR * max(times, default=0))

    def _load(self, control: Control) -> None:
        if not self._is_loaded:
            loaded = self._call(_load, self._solver, _LOAD_SECONDS, control)
            if isinstance(loaded, Failure):
                raise InputError(loaded.cause.replace("its worker", "while loading, the solver"))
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
            return Failure.of(exits.out_of_time(limit)) if is_late else answer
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
    return versions(solver.load())


def _end_group(leader: int) -> None:
    if os.getpid() == leader:  # Not a child that the solver forked.
        os.killpg(leader, signal.SIGKILL)


class _Alarm(BaseException):
    pass


def _ring(_number: int, _frame: object) -> None:
    raise _Alarm


def _reply(task: tuple[Problem, float]) -> Reply | None:
    """None if an alarm was set, for so many seconds, and it rang."""
    problem, alarm = task
    if not alarm:
        return _loaded[0].reply(problem)
    with suppress(_Alarm):
        signal.signal(signal.SIGALRM, _ring)
        signal.setitimer(signal.ITIMER_REAL, alarm)
        reply = _loaded[0].reply(problem)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return reply
    return None
