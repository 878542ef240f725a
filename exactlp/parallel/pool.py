"""Runs one function on a stream of tasks: in turn, in local processes, or on a Dask cluster."""

from __future__ import annotations

import pickle
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, Protocol, TypeVar

from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.parallel.worker import Failure, Worker

Task = TypeVar("Task")
Answer = TypeVar("Answer")


class Pool(Protocol):
    """Somewhere to send calls."""

    def capacity(self) -> int:
        """How many calls should be under way at once."""

    def submit(self, call: bytes, limit: float | None, done: Callable[[bytes | str], None]) -> None:
        """Start a pickled call. In any thread, `done` gets its warnings, then its pickled reply."""

    def close(self) -> None:
        """Stop whatever is still running."""


@contextmanager
def run_batch(
    function: Callable[[Task], Answer],
    tasks: Iterable[Task],
    jobs: int | None = None,
    client: Any = None,
    time_limit: float | None = None,
    *,
    warn: Callable[[str], None] = print,
    control: Control | None = None,
) -> Iterator[Iterator[tuple[Task, Answer | Failure]]]:
    """Give each task with `function(task)`, as they finish; leaving the block stops the rest.

    There are `jobs` local processes, or the workers of a Dask `client`, which may be a scheduler's
    address. With neither, the order is kept. Tasks are drawn only as there is room for them, so
    the stream may be endless. `time_limit` is for each call, and `control` for them all.

    Every call runs in a worker process, which may start processes of its own but must not count on
    this machine's disk. The function, tasks and answers must be picklable. A call that raises,
    crashes, or runs on past `time_limit` gives a `Failure`, and the batch goes on.
    """
    require_workers(jobs, client)
    pool: Pool
    if client is not None:
        from exactlp.parallel.dask_runner import DaskPool

        pool = DaskPool(client, time_limit, warn)
    else:
        pool = _LocalPool(jobs or 1)
    with closing(pool):
        yield _finished(pool, function, iter(tasks), time_limit, warn, control or Control())


def require_workers(jobs: object, client: object) -> None:
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"jobs must be a whole number above 0, not {jobs!r}")
    if jobs is not None and client is not None:
        raise InputError("give jobs or a client, not both")


def _finished(
    pool: Pool,
    function: Callable[[Task], Any],
    tasks: Iterator[Task],
    limit: float | None,
    warn: Callable[[str], None],
    control: Control,
) -> Iterator[tuple[Task, Any]]:
    arrivals: queue.SimpleQueue[tuple[Task, bytes | str]] = queue.SimpleQueue()

    def submit(task: Task) -> None:
        pool.submit(pickle.dumps((function, task)), limit, lambda news: arrivals.put((task, news)))

    under_way, exhausted = 0, False
    while under_way or not exhausted:
        control.tick()
        if not exhausted and under_way < pool.capacity() and arrivals.empty():
            try:
                submit(next(tasks))
                under_way += 1
            except StopIteration:
                exhausted = True
            continue
        try:
            # Waking now and then lets Ctrl-C through on Windows, and notices a cluster's growth.
            task, news = arrivals.get(timeout=0.25)
        except queue.Empty:
            continue
        if isinstance(news, str):
            warn(news)
        else:
            under_way -= 1
            yield task, pickle.loads(news)


class _LocalPool:
    """Worker processes on this machine, started as they are needed, with a thread for each call."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._workers: list[Worker] = []
        self._idle: list[Worker] = []
        self._closing = threading.Event()
        self._calls: list[threading.Thread] = []

    def capacity(self) -> int:
        return self._size

    def submit(self, call: bytes, limit: float | None, done: Callable[[bytes | str], None]) -> None:
        if not self._idle:
            self._workers.append(Worker(alone=self._size == 1))
            self._idle.append(self._workers[-1])
        worker = self._idle.pop()

        def attend() -> None:
            reply = worker.run(call, limit, self._closing.is_set, done)
            self._idle.append(worker)
            done(reply)

        thread = threading.Thread(target=attend, daemon=True)
        thread.start()
        self._calls = [*filter(threading.Thread.is_alive, self._calls), thread]

    def close(self) -> None:
        self._closing.set()
        for thread in self._calls:
            thread.join()
        stopping = [threading.Thread(target=worker.stop) for worker in self._workers]
        for thread in stopping:
            thread.start()
        for thread in stopping:
            thread.join()
