"""Sends a batch's calls to a Dask cluster.

A Dask worker does not run a call itself, but hands it to a `Worker` process as a local batch does.
So a call can be killed at its limit, a crash spares the Dask worker, and a long C call does not
silence its heartbeat. Dask places the calls, and runs those of a lost machine again.
"""

from __future__ import annotations

import math
import pickle
import threading
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from exactlp.model.errors import ExactLPError, InputError, LimitReached
from exactlp.parallel.worker import Failure, Worker

_CONNECT_SECONDS = 10.0
"""How long a scheduler is given to answer. A short time limit can halve that, but no more."""
_REJOIN_SECONDS = 60.0
"""How long workers that were lost are given to come back, however short the time limit."""
_IDLE_SECONDS = 2.0
"""How long a process is kept on a Dask worker for the next call."""


def _connected(address: str, patience: float) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a cluster needs Dask: pip install 'exactlp[cluster]'") from None
    if not address.strip():
        raise InputError("a scheduler's address is needed, such as tcp://127.0.0.1:8786")
    timeout = min(_CONNECT_SECONDS, max(patience, _CONNECT_SECONDS / 2))
    try:
        return Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers there ({error})", address) from None


class DaskPool:
    """The workers of a client, or of the scheduler at an address. A time limit ends any wait."""

    def __init__(self, client: Any, time_limit: float | None, warn: Callable[[str], None]) -> None:
        self._patience = math.inf if time_limit is None else max(time_limit, 1.0)
        self._is_ours, self._warn = isinstance(client, str), warn
        self._client = _connected(client, self._patience) if self._is_ours else client
        if not hasattr(self._client, "nthreads"):
            raise InputError(f"the client must be Dask's, or an address, not {client!r}")
        if self._client.status != "running":
            raise InputError(f"the Dask client is {self._client.status}")
        self._address: str = self._client.scheduler.address
        self._futures: set[Any] = set()
        self._threads = 1
        self._counted_at = -math.inf
        self._staffed_at = time.monotonic()

    def capacity(self) -> int:
        """Twice the cluster's threads, so that none waits for a file to arrive."""
        if (now := time.monotonic()) - self._counted_at >= 0.5:
            self._count(now)
        return max(1, 2 * self._threads)

    def _count(self, now: float) -> None:
        threads = None
        if self._client.status == "running":
            with suppress(OSError):
                threads = sum(self._client.nthreads().values())
        if threads is None:
            raise InputError("the connection to the Dask scheduler was lost", self._address)
        if threads:
            self._staffed_at, self._patience = now, max(self._patience, _REJOIN_SECONDS)
        elif now - self._staffed_at > self._patience:
            raise LimitReached("the time limit was reached while the cluster had no worker")
        elif self._threads:
            self._warn(f"waiting for a worker; start one with: dask worker {self._address}")
        self._threads, self._counted_at = threads, now

    def submit(self, call: bytes, limit: float | None, done: Callable[[bytes | str], None]) -> None:
        def collect(future: Any) -> None:
            try:
                news = future.result()
            except BaseException as error:  # Cancellation is not an `Exception`.
                detail = getattr(error, "reason", None) or f"{type(error).__name__}: {error}"
                cause = ExactLPError(f"the cluster could not run it ({detail})")
                news = [pickle.dumps(Failure(cause))]
            self._futures.discard(future)
            for message in news:
                done(message)

        future = self._client.submit(_relay, call, limit, key=f"exactlp-{uuid.uuid4().hex}")
        self._futures.add(future)
        future.add_done_callback(collect)

    def close(self) -> None:
        """The scheduler cancels the calls of a client that leaves. A caller's client stays."""
        with suppress(Exception):
            if self._is_ours:
                self._client.close(timeout=1)
            else:
                self._client.cancel(list(self._futures))


_idle: dict[Worker, threading.Timer] = {}
_idle_lock = threading.Lock()


def _relay(call: bytes, limit: float | None) -> list[bytes | str]:
    """On a Dask worker: run the call in a process of its own, until it ends or is cancelled."""
    from distributed import get_worker

    host = get_worker()
    task = host.state.tasks[host.get_current_task()]
    with _idle_lock:
        worker, timer = _idle.popitem() if _idle else (Worker(), None)
    if timer is not None:
        timer.cancel()
    warnings: list[str] = []
    reply = worker.run(call, limit, lambda: task.state == "cancelled", warnings.append)
    with _idle_lock:
        timer = _idle[worker] = threading.Timer(_IDLE_SECONDS, _retire, [worker])
        timer.daemon = True
        timer.start()
    return [*warnings, reply]


def _retire(worker: Worker) -> None:
    with _idle_lock:
        unused = _idle.pop(worker, None) is not None
    if unused:
        worker.stop()
