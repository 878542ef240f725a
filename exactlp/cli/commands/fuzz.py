"""`exactlp fuzz`: a campaign against one solver, in this machine's processes or on a cluster."""

from __future__ import annotations

import atexit
import hashlib
import os
import re
import shlex
import sys
import time
import uuid
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from exactlp.cli import exits, options, output, progress, subject, supervisor
from exactlp.cli.batch import Failure, run_batch
from exactlp.fuzz import profile
from exactlp.fuzz.campaign import Campaign, Finding, Ledger, Searched, search, shrink
from exactlp.fuzz.report import write_folder
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import approximate_text, fraction_text
from exactlp.model.text import counted, printable

_DEFAULT_SECONDS = 30
_GRACE_SECONDS = 0.5
"""How long after the limit a task may still hand in its work."""
_SIZES = {"rows": (0, 12), "columns": (1, 12)}
_LISTS = {
    "outcome": ("only these outcomes", profile.OUTCOMES),
    "row_kinds": ("only these kinds of row", profile.ROW_KINDS),
    "column_kinds": ("only these kinds of bound", profile.COLUMN_KINDS),
    "character": ("all these characters, or none, in place of a mix", profile.CHARACTERS),
}
_REPEATED = (*_SIZES, *_LISTS, "density", "numbers", "tolerance")
_STATES = {
    "found": "not shrunk, for want of time",
    "partly shrunk": "shrunk until the time was up",
    "shrunk": "shrunk",
    "not repeated": "not shrunk, as the solver did not fail on it a second time",
}


def configure(parser: ArgumentParser) -> None:
    subject.add_options(parser, hang_limit=5)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    options.add_time_limit(
        parser, f"end after S seconds (default: {_DEFAULT_SECONDS}, unless --count is given)"
    )
    parser.add_argument("--count", type=options.positive, metavar="N", help="end after N problems")
    parser.add_argument(
        "--first", type=options.positive, default=1, metavar="K", help="begin at problem number K"
    )
    parser.add_argument(
        "--out",
        default="findings",
        metavar="DIR",
        help="where each finding gets a folder (default: findings, made when there is one)",
    )
    group = parser.add_argument_group("the problems")
    for name, (least, most) in _SIZES.items():
        group.add_argument(
            f"--{name}", type=_size, metavar="N|MIN:MAX", help=f"default: {least}:{most}"
        )
    group.add_argument("--density", type=float, metavar="D", help="the share of non-zero entries")
    for name, (meaning, choices) in _LISTS.items():
        group.add_argument(_flag(name), metavar="A,B", help=f"{meaning}: {', '.join(choices)}")
    group.add_argument("--numbers", choices=profile.NUMBERS, help="default: double")
    options.add_batch(parser)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _size(text: str) -> str:
    if not re.fullmatch(r"[0-9]{1,6}(:[0-9]{1,6})?", text):
        raise ArgumentTypeError(f"{text!r} is not a count, or two with a colon between them")
    return text


def _profile(arguments: Namespace) -> profile.Profile:
    def size(name: str) -> tuple[int, int]:
        ends = (getattr(arguments, name) or "{}:{}".format(*_SIZES[name])).split(":")
        return int(ends[0]), int(ends[-1])

    def names(name: str) -> list[str] | None:
        text = getattr(arguments, name)
        return None if text is None else [] if text == "none" else text.replace(" ", "").split(",")

    return profile.Profile.of(
        names("outcome"),
        rows=size("rows"),
        columns=size("columns"),
        density=arguments.density,
        row_kinds=names("row_kinds"),
        column_kinds=names("column_kinds"),
        character=names("character"),
        numbers=arguments.numbers or "double",
    )


class _Task(NamedTuple):
    run: str
    """Tells one command's tasks from another's, since a cluster's processes serve many."""
    campaign: Campaign
    work: Finding | range
    seconds: float | None
    shown: frozenset[str]


_subjects: dict[str, subject.Subject] = {}
"""In a worker, the solver's process, which is kept for the command's next task."""


def _perform(task: _Task) -> tuple[Finding | Searched, str]:
    """In a worker: do a task, and say with which versions."""
    campaign, control = task.campaign, Control(task.seconds)
    if task.run not in _subjects:
        _dismiss()
        _subjects[task.run] = subject.Subject(campaign.solver, campaign.hang_limit)
    solver = _subjects[task.run]
    if isinstance(task.work, range):
        return search(campaign, task.work, solver.ask, control, task.shown), solver.versions
    return shrink(campaign, task.work, solver.ask, control), solver.versions


@atexit.register
def _dismiss() -> None:
    while _subjects:
        _subjects.popitem()[1].close()


def run(arguments: Namespace) -> int:
    session = _Session(arguments)
    try:
        with progress.shown():
            session.work()
    except (KeyboardInterrupt, InputError):
        if session.ledger.tally:
            session.conclude()
        raise
    return session.conclude()


class _Session:
    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        if arguments.time_limit is None and arguments.count is None:
            arguments.time_limit = _DEFAULT_SECONDS
        self.control, self.start = Control(arguments.time_limit), time.monotonic()
        solver, tolerance = subject.chosen(arguments)
        self.campaign = Campaign(
            solver, arguments.seed, _profile(arguments), tolerance, arguments.hang_limit
        )
        subject.check_folder(arguments.out)
        self.ledger = Ledger(
            range(arguments.first, arguments.first + (arguments.count or sys.maxsize))
        )
        self.versions = ""
        self.stored: dict[str, Finding] = {}
        given = {name: getattr(arguments, name) for name in ("solver", "seed", *_REPEATED)}
        words = [(_flag(name), str(value)) for name, value in given.items() if value is not None]
        self.command = ["exactlp", "fuzz", *(word for pair in words for word in pair)]

    def work(self) -> None:
        """Run until the count or the time limit. A batch ends when it runs dry of tasks."""
        run = uuid.uuid4().hex
        while self.ledger.has_work and self.control.remaining:
            with (
                run_batch(_perform, self._tasks(run), self.arguments) as finished,
                suppress(LimitReached),
                supervisor.enforced(self.control.remaining + _GRACE_SECONDS),
            ):
                for _, answer in finished:
                    if isinstance(answer, Failure):
                        raise InputError(answer.cause)
                    self._enter(*answer)

    def _tasks(self, run: str) -> Iterator[_Task]:
        while self.ledger.has_work and (left := self.control.remaining):
            seconds = None if self.arguments.time_limit is None else left
            yield _Task(run, self.campaign, self.ledger.next_work(), seconds, self.ledger.shown)

    def _enter(self, done: Finding | Searched, versions: str) -> None:
        ledger = self.ledger
        self.versions = versions or self.versions
        if isinstance(done, Searched):
            ledger.enter_search(done)
        else:
            ledger.enter_shrunk(done)
            for finding in ledger.findings():
                if finding.state != "found":
                    self._store(finding)
        found = counted(len(ledger.findings()), "finding")
        progress.report(f"{counted(ledger.tally.total(), 'problem')} tried, {found}")

    def _folder(self, finding: Finding) -> str:
        """Named for the campaign too, so that only a rerun of it writes there again."""
        mark = hashlib.sha256(ascii(self.command).encode()).hexdigest()[:6]
        return os.path.join(self.arguments.out, f"{finding.symptom}-{mark}")

    def _store(self, finding: Finding) -> None:
        """Write a symptom's folder, or write it anew for a better case."""
        if (previous := self.stored.get(finding.symptom)) is finding:
            return
        (rows, columns), campaign = finding.first_size, self.campaign
        facts = {
            "Tolerance": approximate_text(campaign.tolerance),
            "Versions": self.versions,
            "Origin": f"problem {finding.number} of seed {campaign.seed}, "
            f"{subject.size_text(rows, columns)}; {_STATES[finding.state]}",
        }
        repeat = [*self.command, "--first", str(finding.number), "--count", "1"]
        if finding.symptom == "hang":
            repeat += ["--hang-limit", f"{campaign.hang_limit:g}"]
        folder = self._folder(finding)
        write_folder(folder, finding.case, campaign.solver, facts, shlex.join(repeat))
        self.stored[finding.symptom] = finding
        if previous is None and not self.arguments.json:
            output.say(f"Found: {printable(folder)}")

    def conclude(self) -> int:
        findings, tally = self.ledger.findings(), self.ledger.tally
        for finding in findings:
            self._store(finding)
        record = {
            "solver": self.campaign.solver.name,
            "tried": tally.total(),
            "findings": len(findings),
            "seed": self.campaign.seed,
            "seconds": round(time.monotonic() - self.start, 3),
            "versions": self.versions,
            "tolerance": fraction_text(self.campaign.tolerance),
            **{name: tally[name] for name in ("right", "tolerated", "undecided")},
            "details": list(map(self._detail, findings)),
        }
        if self.arguments.json:
            output.say_json(record)
        else:
            output.say("\n".join(map(printable, self._page(findings))))
        if not tally:
            output.warn("the time was up before any problem had been tried")
        elif not tally["right"]:
            output.warn("not one answer was right: is the solver being called as it should be?")
        return exits.REFUTED if findings else exits.OK

    def _detail(self, finding: Finding) -> dict[str, object]:
        return {
            **subject.case_keys(finding.case),
            "count": self.ledger.tally[finding.symptom],
            "number": finding.number,
            "shrunk": finding.state == "shrunk",
            "folder": self._folder(finding),
        }

    def _page(self, findings: list[Finding]) -> Iterator[str]:
        tally = self.ledger.tally
        for finding in findings:
            problem, times = finding.case.problem, counted(tally[finding.symptom], "time")
            size = subject.size_text(problem.row_count, problem.column_count)
            yield from ("", f"{finding.symptom}, seen {times}: {finding.case.fault.description}")
            yield f"  {size}, {_STATES[finding.state]}; in {self._folder(finding)}"
        yield from [""] * bool(findings)
        yield (
            f"{self.versions.partition('; exactlp')[0] or self.campaign.solver.name}, "
            f"seed {self.campaign.seed}: {counted(tally.total(), 'problem')} tried, "
            f"{counted(len(findings), 'finding')}"
        )
        faulty = sum(tally[finding.symptom] for finding in findings)
        yield (
            f"{tally['right']:,} right, {tally['tolerated']:,} wrong within the tolerance, "
            f"{tally['undecided']:,} undecided, {faulty:,} faulty"
        )
