"""The work on one model, from its file to its stored certificate, wherever that runs."""

from __future__ import annotations

import math
import pickle
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from exactlp.certificate.document import Certificate, save_lines
from exactlp.certificate.proofs import is_within
from exactlp.checker import Rejected
from exactlp.engine.rounding import Fragility, fragility
from exactlp.formats.models.files import read
from exactlp.model.control import Control
from exactlp.model.errors import ExactLPError, InputError, LimitReached
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.parallel.failures import as_error
from exactlp.parallel.files import Shipped, opened
from exactlp.parallel.resuming import stored_answer
from exactlp.parallel.signals import unmasked
from exactlp.result import Bounds, Outcome
from exactlp.solver import solve

Warn: TypeAlias = Callable[[str], None]

_OVERTIME_SECONDS = 10.0
"""With half the time limit, how long checking and storing the bounds may take after it."""
_DRAFT_SHARE = 0.05
"""The share of the time that may go on sending drafts."""


@dataclass(frozen=True, repr=False)
class Finished:
    """What became of one model of a batch."""

    model: str
    """Its path, or a problem's name."""
    place: int
    answer: Any = None
    """The result or the verdict, or None."""
    error: ExactLPError | None = None
    """Why there is no answer, or why its certificate could not be stored."""
    bounds: Bounds | None = None
    """Without an answer, what had been proven."""
    seconds: float | None = None
    certificate: str | None = None
    """The path at which the proof is stored."""
    resumed: bool = False
    """Whether that proof is the one from an earlier run."""
    fragile: Fragility | None = None
    """For a solve: how the answer hinges on the last digit of the data, if it does."""

    @property
    def status(self) -> str:
        """The result's status, or the verdict's word; after an error, "limit" or "error"."""
        if self.error is not None:
            return "limit" if isinstance(self.error, LimitReached) else "error"
        return str(getattr(self.answer, "verdict", self.answer.status))

    def __repr__(self) -> str:
        return f"<{self.model!r}: {self.answer if self.error is None else self.error!r}>"


class Task(NamedTuple):
    """One model. Its files are paths, or for a worker `Shipped`."""

    place: int
    name: str
    model: Problem | str | Shipped | ExactLPError
    """An error is that of a file which could not be shipped."""
    companion: Any = None
    """The claim to verify, or the basis to start from."""
    stored: Shipped | None = None
    """A certificate from an earlier run."""

    def failed(self, error: ExactLPError, bounds: Bounds | None, seconds: float | None) -> Finished:
        if isinstance(error, LimitReached):
            error.bounds = bounds
        return Finished(self.name, self.place, None, error, bounds, seconds)


@dataclass(frozen=True, kw_only=True)
class Job(ABC):
    """What is wanted of every model. It is pickled, and sent to workers."""

    keywords: Mapping[str, Any]
    """Further keywords for `solve` or `verify`."""
    reading: Mapping[str, Any] = field(default_factory=dict)
    """The keywords for `read`."""
    gap: Rational | None = None
    time_limit: float | None = None
    memory_limit: int | None = None

    @property
    def limits(self) -> Limits:
        limits: Limits = self.reading.get("limits", DEFAULT_LIMITS)
        return limits

    @abstractmethod
    def answer(
        self,
        problem: Problem,
        companion: Any,
        known: Outcome | Bounds | None,
        control: Watched,
        warn: Warn,
    ) -> Any:
        """The result or the verdict. `known` is what a stored certificate proves."""

    def attempt(
        self, task: Task, control: Watched, warn: Warn, caught: type[Exception] = Exception
    ) -> Finished:
        """Read the model and answer for it. An error that is `caught` is part of the outcome."""
        start, known = time.perf_counter(), None
        try:
            with unmasked():
                problem = control.problem = self._problem(task, control, warn)
                known = self._known(task.stored, problem, control, warn)
                answer = self.answer(problem, opened(task.companion), known, control, warn)
        except caught as error:
            # Where the new bounds are no closer, the stored ones stay.
            proven = known, getattr(error, "bounds", None), control.proven
            bounds = min(filter(None, map(control.own, proven)), key=_width, default=None)
            cause = as_error(error.with_traceback(None))
            failed = task.failed(cause, bounds, time.perf_counter() - start)
            return replace(failed, resumed=known is not None and bounds is known)
        finished = Finished(task.name, task.place, answer, resumed=_is_answer(known))
        with suppress(LimitReached, MemoryError):  # The answer is proven, and will not be lost.
            if isinstance(answer, Outcome) and (fragile := fragility(answer, control)):
                warn(f"{task.name}: {fragile}")
                finished = replace(finished, fragile=fragile)
        return replace(finished, seconds=time.perf_counter() - start)

    def _problem(self, task: Task, control: Control, warn: Warn) -> Problem:
        if isinstance(task.model, ExactLPError):
            raise task.model
        if isinstance(task.model, Problem):
            return task.model
        control.report("reading the model")
        return read(opened(task.model), **self.reading, warn=warn, control=control)

    def _known(
        self, stored: Shipped | None, problem: Problem, control: Control, warn: Warn
    ) -> Outcome | Bounds | None:
        if stored is None:
            return None
        control.report("checking the stored certificate")
        try:
            return stored_answer(stored.data, problem, self.gap or 0, self.limits)
        except (Rejected, InputError) as error:
            warn(f"{stored.name}: {error}; solving again")
            return None


def _is_answer(known: Outcome | Bounds | None) -> bool:
    return known is not None and known.status != "limit"


def _width(bounds: Bounds) -> Any:
    return math.inf if bounds.lower is None or bounds.upper is None else bounds.upper - bounds.lower


class Solving(Job):
    def answer(self, problem: Problem, basis: Any, known: Any, control: Watched, warn: Warn) -> Any:
        if _is_answer(known):
            return known
        start = known.primal if known and problem.integers else None
        if basis is not None:
            from exactlp.formats.solutions.bases import read_basis

            problem.require_continuous("a starting basis")
            start = read_basis(basis, problem, limits=self.limits, control=control)
        control.report("solving")
        return solve(problem, gap=self.gap or 0, start=start, control=control, **self.keywords)


class Verifying(Job):
    def answer(self, problem: Problem, claim: Any, known: Any, control: Watched, warn: Warn) -> Any:
        from exactlp.formats.solutions.files import read_claim
        from exactlp.model.files import source_name
        from exactlp.verification.verify import verify

        file = None
        if isinstance(claim, str) or hasattr(claim, "read"):
            control.report("reading the claim")
            keys = {key: self.reading[key] for key in ("limits", "encoding") & self.reading.keys()}
            file = source_name(claim)
            claim = read_claim(claim, problem, **keys, warn=warn, control=control)
        keywords = {**self.keywords, **({} if self.gap is None else {"gap": self.gap})}
        known = known if _is_answer(known) else None
        keywords["early"] = partial(control.note, keywords.get("early"))
        try:
            return verify(problem, claim, known=known, control=control, **keywords)
        except InputError as error:
            raise InputError(error.cause, file) from None


def unsaved(finished: Finished) -> Certificate | None:
    """The proof that is still to be stored."""
    if finished.resumed:
        return None
    return getattr(finished.answer or finished.bounds, "certificate", None)


def saved(finished: Finished, path: str | None, warn: Warn) -> Finished:
    """Store the proof, if there is one and a path for it. A failure becomes the `error`."""
    if path is None or ((proof := unsaved(finished)) is None and not finished.resumed):
        return finished
    try:
        if proof is not None:
            save_lines(path, proof.lines(), warn=warn)
    except ExactLPError as error:
        return replace(finished, error=error)
    return replace(finished, certificate=path)


class Watched(Control):
    """The control of a job in a process that will be killed if it overruns its limit.

    `draft` gets the bounds as they improve, pickled with any first verdict, so that they outlive
    the process. `overtime` asks for more seconds, once the work has seen its limit by itself and so
    is not stuck.
    """

    def __init__(
        self,
        job: Job,
        progress: Callable[[str], None] | None,
        draft: Callable[[bytes], None],
        overtime: Callable[[float], None],
    ) -> None:
        super().__init__(job.time_limit, progress, memory_limit=job.memory_limit)
        self._gap, self._draft, self._overtime = job.gap or 0, draft, overtime
        self.problem: Problem | None = None
        self._drafted: Bounds | None = None
        self._verdict: Any = None
        self._draft_due, self._is_late = 0.0, False

    def own(self, found: object) -> Bounds | None:
        """Only bounds on the job's problem: an auxiliary solve may leave its own in `proven`."""
        return found if isinstance(found, Bounds) and found.problem is self.problem else None

    def tick(self) -> None:
        super().tick()
        if self.proven is self._drafted or (start := time.monotonic()) < self._draft_due:
            return
        if bounds := self.own(self.proven):
            self._drafted = bounds
            # Bounds within the gap are about to be the answer.
            if not is_within(bounds.lower, bounds.upper, self._gap):
                self._draft(pickle.dumps((bounds, self._verdict)))
                self._draft_due = start + (time.monotonic() - start) / _DRAFT_SHARE

    def note(self, announce: Callable[[Any], None] | None, verdict: Any) -> None:
        """Keep what a claim's own numbers show. A refutation is worth a draft of its own."""
        self._verdict = verdict
        if announce is not None:
            announce(verdict)
        if verdict.refuted and (self.time_limit, self.memory_limit) != (None, None):
            self._draft(pickle.dumps((self.own(self.proven), verdict)))

    def reached(self, cause: str) -> LimitReached:
        self.wind_up()
        return super().reached(cause)

    def wind_up(self) -> None:
        """Ask, just once, for the time to check and store what is proven."""
        if not self._is_late and self.time_limit is not None:
            self._is_late = True
            self._overtime(_OVERTIME_SECONDS + self.time_limit / 2)
