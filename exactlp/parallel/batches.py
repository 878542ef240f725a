"""Solve or verify many models, each in a worker process and under limits of its own."""

from __future__ import annotations

import os
import pickle
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from exactlp.certificate.document import Certificate, save_lines
from exactlp.model.control import Control, resident_bytes
from exactlp.model.errors import ExactLPError, InputError, InputWarning, LimitReached
from exactlp.model.files import Path, check_writable
from exactlp.model.problem import Problem
from exactlp.parallel.files import Shipped, output_paths
from exactlp.parallel.jobs import (
    Finished,
    Job,
    Solving,
    Task,
    Verifying,
    Warn,
    Watched,
    saved,
    unsaved,
)
from exactlp.solver import METHODS, checked_gap
from exactlp.tableau.options import require_choice

if TYPE_CHECKING:
    from exactlp.tableau.options import Options


def solve_many(
    models: Iterable[Problem | Path],
    method: str = "auto",
    *,
    options: Options | None = None,
    **settings: Any,
) -> Iterator[Finished]:
    """Solve problems or model files, and give what became of each as it finishes.

    The settings are `gap`, `time_limit` and `memory_limit` for each model; `jobs` local processes
    or a Dask `client`; a folder of `certificates`, and `skip_proven` to resume from it; and
    `reading`, the keywords for `read`. A model's failure is its `error`, and the batch goes on.
    """
    require_choice("the method", method, METHODS)
    return _run(Solving, {"method": method, "options": options}, models, None, **settings)


def verify_many(
    models: Iterable[Problem | Path],
    claims: Iterable[Any] | None = None,
    *,
    solver: str | None = None,
    tolerance: object = None,
    **settings: Any,
) -> Iterator[Finished]:
    """Verify a claim for each model, or what `solver` says of each. See `solve_many`."""
    if (claims is None) == (solver is None):
        raise InputError("verify_many takes either claims or a solver to run")
    return _run(Verifying, {"solver": solver, "tolerance": tolerance}, models, claims, **settings)


def _run(
    kind: type[Solving | Verifying],
    keywords: Mapping[str, Any],
    models: Iterable[Problem | Path],
    claims: Iterable[Any] | None,
    *,
    gap: object = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    jobs: int | None = None,
    client: Any = None,
    certificates: Path | None = None,
    skip_proven: bool = False,
    reading: Mapping[str, Any] | None = None,
) -> Iterator[Finished]:
    """Bad arguments are refused at the call, and the work starts with the first `next`."""
    from exactlp.parallel.pool import require_workers

    require_workers(jobs, client)
    job = kind(
        keywords=keywords,
        reading=reading or {},
        gap=None if gap is None else checked_gap(gap),
        time_limit=time_limit,
        memory_limit=memory_limit,
    )
    Control(time_limit, memory_limit=memory_limit)  # It refuses a bad limit.
    sources = _listed("models", models)
    companions = [None] * len(sources) if claims is None else _listed("claims", claims)
    if len(companions) != len(sources):
        raise InputError(f"there are {len(sources)} models, but {len(companions)} claims")
    if strays := [source for source in sources if not isinstance(source, (Problem, str))]:
        raise InputError(f"a model is a Problem or a path, not {type(strays[0]).__name__}")
    if skip_proven and certificates is None:
        raise InputError("skip_proven needs certificates, to know where the proofs are")
    names = [m if isinstance(m, str) else m.name or f"model{k}" for k, m in enumerate(sources)]
    tasks = list(map(Task, range(len(names)), names, sources, companions))
    # A problem's name is no path: all of it counts, but for what a file's name cannot hold.
    stems = [n if isinstance(m, str) else _plain(n) + ".lp" for n, m in zip(names, sources)]
    folder = None if certificates is None else os.path.join(certificates, "")
    paths = output_paths(folder, stems, ".json")
    for task, path in zip(tasks, paths):
        if path is not None:
            check_writable(path, [f for f in (task.model, task.companion) if isinstance(f, str)])
    warn = partial(warnings.warn, category=InputWarning, stacklevel=4)
    return Batch(job, tasks, paths, skip_proven, _as_it_is, warn).run(jobs, client)


def _listed(what: str, items: Any) -> list[Any]:
    if isinstance(items, (str, bytes, Mapping)) or not isinstance(items, Iterable):
        raise InputError(f"the {what} must be given in a list, not as a {type(items).__name__}")
    return [os.fspath(item) if isinstance(item, os.PathLike) else item for item in items]


def _plain(name: str) -> str:
    return "".join(c if c.isalnum() or c in "._-" else "_" for c in name[:60])


def _as_it_is(finished: Finished) -> Finished:
    return finished


@dataclass(frozen=True)
class Batch:
    """One job for each task, with the path of each certificate."""

    job: Job
    tasks: Sequence[Task]
    certificates: Sequence[str | None]
    skip_proven: bool
    show: Callable[[Finished], Any]
    """What is wanted of a finished model. It runs on the worker, so that only that travels back."""
    warn: Warn

    def resumed(self, task: Task) -> Task:
        """The task with the certificate of an earlier run, if that is wanted and there is one."""
        path = self.certificates[task.place]
        if not (self.skip_proven and path and os.path.isfile(path)):
            return task
        try:
            return task._replace(stored=Shipped.load(path, self.job.limits))
        except InputError as error:
            self.warn(f"{error}; solving again")
            return task
        except LimitReached as error:
            return task._replace(model=error)

    def killed(self, task: Task, error: ExactLPError, draft: bytes | None) -> Any:
        """What to show for a task whose process is gone, with the last draft that it sent."""
        bounds, verdict = pickle.loads(draft) if draft else (None, None)
        seconds = self.job.time_limit if isinstance(error, LimitReached) else None
        if verdict is not None and isinstance(error, LimitReached):
            from exactlp.verification.verdict import Unverified

            error = Unverified(str(error), verdict)
        finished = task.failed(error, bounds, seconds)
        return self.show(saved(finished, self.certificates[task.place], self.warn))

    def run(
        self,
        jobs: int | None,
        client: Any,
        loading: Callable[[], AbstractContextManager[object]] = nullcontext,
    ) -> Generator[Any, None, None]:
        """What `show` makes of each model, once its certificate is stored.

        A model's files are read here, inside `loading`, and travel as bytes.
        """
        from exactlp.parallel.pool import run_batch
        from exactlp.parallel.worker import Failure

        work = partial(_work, self.job, self.show, client is None)
        orders = ((self._shipped(t, loading), self.certificates[t.place]) for t in self.tasks)
        with run_batch(work, orders, jobs, client, self.job.time_limit, warn=self.warn) as replies:
            for (task, path), reply in replies:
                if isinstance(reply, Failure):
                    yield self.killed(task, *reply)
                    continue
                shown, proof = reply
                try:
                    if path is not None and proof is not None:
                        save_lines(path, proof.lines(), warn=self.warn)
                except ExactLPError as error:
                    shown = self.killed(task, error, None)
                yield shown

    def _shipped(self, task: Task, loading: Callable[[], AbstractContextManager[object]]) -> Task:
        try:
            with loading():
                model, companion = (
                    Shipped.load(file, self.job.limits) if isinstance(file, str) else file
                    for file in (task.model, task.companion)
                )
                return self.resumed(task._replace(model=model, companion=companion))
        except ExactLPError as error:
            return task._replace(model=error, companion=None)


def _work(
    job: Job, show: Callable[[Finished], Any], is_local: bool, order: tuple[Task, str | None]
) -> tuple[Any, Certificate | None]:
    """In a worker. One on another machine cannot store the proof, and sends it back."""
    from exactlp.parallel.worker import tell

    (task, path), warn = order, partial(tell, "warning")
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: warn(f"{task.name}: {message}")
    control = Watched(job, None, partial(tell, "draft"), partial(tell, "overtime"))
    finished = job.attempt(task, control, warn)
    control.wind_up()
    if job.memory_limit is not None and 4 * resident_bytes() > job.memory_limit:
        tell("spent")  # A process keeps much of what it has freed, which would count for the next.
    if is_local or path is None:
        return show(saved(finished, path, warn)), None
    proof = unsaved(finished)
    return show(replace(finished, certificate=path if proof or finished.resumed else None)), proof
