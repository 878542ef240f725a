"""A campaign against one solver, in this machine's processes or on a cluster."""

from __future__ import annotations

import atexit
import hashlib
import os
import sys
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from exactlp.fuzz.cases import HANG, Finding
from exactlp.fuzz.ledger import Ledger, Plan, Searched, search, shrink
from exactlp.fuzz.profile import Profile
from exactlp.fuzz.report import STATES, check_folder, command_words, size_text, write_folder
from exactlp.fuzz.solvers.names import Named, chosen
from exactlp.fuzz.solvers.process import SolverProcess
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import Path
from exactlp.model.numbers import approximate_text, fraction_text
from exactlp.model.text import counted, printable
from exactlp.parallel.pool import require_workers, run_batch
from exactlp.parallel.worker import Failure

DEFAULT_SECONDS = 30
SIZES: dict[str, Any] = {"rows": (0, 12), "columns": (1, 12)}
WISHES = (
    *SIZES,
    "outcome",
    "row_kinds",
    "column_kinds",
    "character",
    "density",
    "numbers",
    "integers",
)
"""The keywords of `planted` that a campaign takes."""
_GRACE_SECONDS = 0.5
"""How long after the limit a task may still hand in its work."""


def campaign(
    solver: Named, *, jobs: int | None = None, client: Any = None, **settings: Any
) -> Campaign:
    """Test a solver on planted problems, and give the finished campaign with its findings.

    The solver is a function from `Problem` to an answer, or what `--solver` takes. It runs in
    `jobs` local processes or on a Dask `client`. The settings are those of `Campaign`.
    """
    work = Campaign(solver, **settings)
    work.run(jobs, client)
    return work


class Campaign:
    """Numbered problems from a seed, and what a solver has made of them so far."""

    def __init__(
        self,
        solver: Named,
        *,
        seed: int = 0,
        first: int = 1,
        count: int | None = None,
        time_limit: float | None = None,
        out: Path | None = None,
        tolerance: object = None,
        gap: object = None,
        hang_limit: float = 5,
        **wishes: Any,
    ) -> None:
        """Each finding gets a folder in `out`, if that is given. `wishes` are among `WISHES`."""
        if strays := wishes.keys() - {*WISHES}:
            raise TypeError(f"a campaign has no setting {min(strays)!r}")
        for name, number in (("first", first), ("count", 1 if count is None else count)):
            if not isinstance(number, int) or number < 1:
                raise InputError(f"{name} must be a whole number above 0, not {number!r}")
        self.time_limit = DEFAULT_SECONDS if time_limit is None and count is None else time_limit
        self._control, self._start = Control(self.time_limit), time.monotonic()
        subject, allowed = chosen(solver, tolerance, gap, hang_limit)
        given = {name: wishes[name] for name in WISHES if wishes.get(name) is not None}
        self._plan = Plan(subject, seed, Profile.of(**(SIZES | given)), allowed, hang_limit)
        if self._plan.profile.integers and not subject.takes_integers:
            raise InputError(f"{subject.name} does not solve integer programs")
        self._out = None if out is None else os.fspath(out)
        if self._out is not None:
            check_folder(self._out)
        options = {
            "solver": subject.name,
            "seed": seed,
            **given,
            "tolerance": tolerance,
            "gap": gap,
        }
        self._command = ["exactlp", "fuzz", *command_words(options)]
        self._ledger = Ledger(range(first, first + (count or sys.maxsize)))
        self._stored: dict[str, Finding] = {}
        self.versions, self.seconds = "", 0.0

    @property
    def tried(self) -> int:
        return self._ledger.tally.total()

    @property
    def right(self) -> int:
        return self._ledger.tally["right"]

    @property
    def tolerated(self) -> int:
        """The answers that were false, but within what the solver is allowed."""
        return self._ledger.tally["tolerated"]

    @property
    def undecided(self) -> int:
        return self._ledger.tally["undecided"]

    @property
    def findings(self) -> list[Finding]:
        """The smallest case of each symptom."""
        return [
            replace(found, count=self._ledger.tally[found.symptom], folder=self._folder(found))
            for found in self._ledger.findings()
        ]

    def run(
        self,
        jobs: int | None = None,
        client: Any = None,
        *,
        progress: Callable[[str], object] = str,
        found: Callable[[str], object] = str,
        warn: Callable[[str], None] = warnings.warn,
    ) -> None:
        """Go on until the count or the time limit. `found` hears of each new folder.

        However this ends, what has been found is stored.
        """
        require_workers(jobs, client)
        run, ledger = uuid.uuid4().hex, self._ledger
        try:
            # A batch ends when it runs dry of tasks, but its last answers may bring more.
            while ledger.has_work and (left := self._control.remaining):
                tasks, last = self._tasks(run), Control(left + _GRACE_SECONDS)
                batch = run_batch(_perform, tasks, jobs, client, warn=warn, control=last)
                with suppress(LimitReached), batch as finished:
                    for _, answer in finished:
                        if isinstance(answer, Failure):
                            raise answer.error
                        self._enter(*answer, found)
                        findings = counted(len(ledger.findings()), "finding")
                        progress(f"{counted(self.tried, 'problem')} tried, {findings}")
        finally:
            self.seconds = time.monotonic() - self._start
            for finding in ledger.findings():
                self._store(finding, found)

    def _tasks(self, run: str) -> Iterator[_Task]:
        while self._ledger.has_work and (left := self._control.remaining):
            seconds = None if self.time_limit is None else left
            yield _Task(run, self._plan, self._ledger.next_work(), seconds, self._ledger.shown)

    def _enter(
        self, done: Finding | Searched, versions: str, found: Callable[[str], object]
    ) -> None:
        self.versions = versions or self.versions
        if isinstance(done, Searched):
            self._ledger.enter_search(done)
            return
        self._ledger.enter_shrunk(done)
        for finding in self._ledger.findings():
            if finding.state != "found":
                self._store(finding, found)

    def _folder(self, finding: Finding) -> str | None:
        """Named for the campaign too, so that only a rerun of it writes there again."""
        mark = hashlib.sha256(ascii(self._command).encode()).hexdigest()[:6]
        return self._out and os.path.join(self._out, f"{finding.symptom}-{mark}")

    def _store(self, finding: Finding, found: Callable[[str], object]) -> None:
        """Write a symptom's folder, or write it anew for a better case."""
        previous, plan = self._stored.get(finding.symptom), self._plan
        if previous is finding or (folder := self._folder(finding)) is None:
            return
        facts = {
            "Tolerance": approximate_text(plan.tolerances.error),
            "Versions": self.versions,
            "Origin": f"problem {finding.number} of seed {plan.seed}, "
            f"{size_text(*finding.first_size)}; {STATES[finding.state]}",
        }
        hang_limit = f"{plan.hang_limit:g}" if finding.symptom == HANG else None
        again = command_words({"first": finding.number, "count": 1, "hang_limit": hang_limit})
        write_folder(folder, finding, plan.solver, facts, [*self._command, *again])
        self._stored[finding.symptom] = finding
        if previous is None:
            found(folder)

    def to_dict(self) -> dict[str, Any]:
        """What `exactlp fuzz --json` prints."""
        details = [
            finding.to_dict()
            | {key: getattr(finding, key) for key in ("count", "number", "folder")}
            | {"shrunk": finding.state == "shrunk"}
            for finding in self.findings
        ]
        return {
            "solver": self._plan.solver.name,
            "tried": self.tried,
            "findings": len(details),
            "seed": self._plan.seed,
            "seconds": round(self.seconds, 3),
            "versions": self.versions,
            "tolerance": fraction_text(self._plan.tolerances.error),
            **{name: getattr(self, name) for name in ("right", "tolerated", "undecided")},
            "details": details,
        }

    def __str__(self) -> str:
        lines, findings = [], self.findings
        for finding in findings:
            size = size_text(finding.problem.row_count, finding.problem.column_count)
            place = f"; in {finding.folder}" if finding.folder else ""
            lines += [
                f"{finding.symptom}, seen {counted(finding.count, 'time')}: {finding.description}",
                f"  {size}, {STATES[finding.state]}{place}",
                "",
            ]
        lines += [
            f"{self.versions.partition('; exactlp')[0] or self._plan.solver.name}, "
            f"seed {self._plan.seed}: {counted(self.tried, 'problem')} tried, "
            f"{counted(len(findings), 'finding')}",
            f"{self.right:,} right, {self.tolerated:,} wrong within the tolerance, "
            f"{self.undecided:,} undecided, {sum(finding.count for finding in findings):,} faulty",
        ]
        return "\n".join(map(printable, lines))

    __repr__ = __str__


class _Task(NamedTuple):
    run: str
    """Tells one campaign's tasks from another's, since a cluster's processes serve many."""
    plan: Plan
    work: Finding | range
    seconds: float | None
    shown: frozenset[str]


_processes: dict[str, SolverProcess] = {}
"""In a worker, the solver's process, which is kept for the campaign's next task."""


def _perform(task: _Task) -> tuple[Finding | Searched, str]:
    """In a worker: do a task, and say with which versions."""
    plan, control = task.plan, Control(task.seconds)
    if task.run not in _processes:
        _dismiss()
        _processes[task.run] = SolverProcess(plan.solver, plan.hang_limit)
    solver = _processes[task.run]
    if isinstance(task.work, range):
        return search(plan, task.work, solver.ask, control, task.shown), solver.versions
    return shrink(plan, task.work, solver.ask, control), solver.versions


@atexit.register
def _dismiss() -> None:
    while _processes:
        _processes.popitem()[1].close()
