"""A campaign's numbered problems, the work on them, and the account of what was found.

The work comes in tasks that need nothing but themselves, so that they can run anywhere.
"""

from __future__ import annotations

import heapq
import time
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from exactlp.fuzz.cases import HANG, Ask, Case, Finding, Reduction
from exactlp.fuzz.choices import Seeded
from exactlp.fuzz.faults import Tolerances
from exactlp.fuzz.planting import plant
from exactlp.fuzz.profile import Profile
from exactlp.fuzz.shrinking import complexity
from exactlp.fuzz.solvers.base import Solver
from exactlp.fuzz.transforms import open_integers, permute
from exactlp.model.control import Control
from exactlp.model.errors import LimitReached
from exactlp.result import Result

_BATCH = 100
_SLICE_SECONDS = 1.0
"""After so long a search hands in what it has, and the rest of its problems become a new task."""
_SHRUNK = 3
"""How many cases of one symptom are shrunk, in the hope that one gets smaller than the others."""
_TINY = 3
"""With so few rows and columns in all, there is no such hope."""


@dataclass(frozen=True)
class Plan:
    solver: Solver
    seed: int
    profile: Profile
    tolerances: Tolerances
    hang_limit: float

    def draw(self, number: int) -> Result:
        """The problem with this number, which depends on the seed and the profile alone."""
        choices = Seeded(f"{self.seed} {number}")
        return permute(choices, plant(choices, self.profile))


class Searched(NamedTuple):
    """What trying some problems gave."""

    tally: Counter[str]
    """By "right", "tolerated", "undecided" or symptom."""
    findings: list[Finding]
    untried: range


def search(
    plan: Plan, numbers: range, ask: Ask, control: Control, shown: frozenset[str]
) -> Searched:
    """Try problems for a slice of time, or up to a symptom that is not among those `shown`.

    Once a hang has been shown, further ones are not waited out.
    """
    tally: Counter[str] = Counter()
    findings = []
    end = time.monotonic() + _SLICE_SECONDS
    with suppress(LimitReached):
        for number in numbers:
            result = plan.draw(number)
            hasty = HANG in shown or bool(open_integers(result.problem))
            reply = ask(result.problem, control, hasty=hasty)
            case = Case.of(result, reply, plan.tolerances, control)
            if case is None:
                gave_up = getattr(reply.answer, "status", "unknown") == "unknown"
                tally["undecided" if gave_up else "right"] += 1
            elif case.fault.tolerated:
                tally["tolerated"] += 1
            else:
                tally[case.fault.symptom] += 1
                if tally[case.fault.symptom] <= _SHRUNK:
                    findings.append(Finding.first(case, number))
            if time.monotonic() > end or (findings and findings[-1].symptom not in shown):
                break
    return Searched(tally, findings, numbers[tally.total() :])


def shrink(plan: Plan, finding: Finding, ask: Ask, control: Control) -> Finding:
    """The finding, as small as it gets before the time is up."""
    reduction = Reduction(finding, ask, plan.tolerances, control, solve_limit=plan.hang_limit)
    with suppress(LimitReached):
        reduction.run()
    return reduction.finding


@dataclass
class Ledger:
    """What is left to do, and what has been found.

    Each symptom is shown by the smallest of its lowest-numbered cases. So the findings, like the
    problems, do not depend on the order in which tasks finish.
    """

    numbers: range
    """The problems that have not been handed out."""
    tally: Counter[str] = field(default_factory=Counter)
    _returned: list[tuple[int, int]] = field(default_factory=list)
    _to_shrink: deque[Finding] = field(default_factory=deque)
    _samples: dict[str, dict[int, Finding]] = field(default_factory=dict)

    @property
    def has_work(self) -> bool:
        return bool(self._to_shrink or self._returned or self.numbers)

    @property
    def shown(self) -> frozenset[str]:
        """The symptoms that have been through shrinking."""
        return frozenset(
            finding.symptom
            for samples in self._samples.values()
            for finding in samples.values()
            if finding.state != "found"
        )

    def next_work(self) -> Finding | range:
        """A finding to shrink, or else the numbers of problems to try."""
        if self._to_shrink:
            return self._to_shrink.popleft()
        if self._returned:
            return range(*heapq.heappop(self._returned))
        batch, self.numbers = self.numbers[:_BATCH], self.numbers[_BATCH:]
        return batch

    def enter_search(self, searched: Searched) -> None:
        self.tally += searched.tally
        if searched.untried:
            heapq.heappush(self._returned, (searched.untried.start, searched.untried.stop))
        for finding in searched.findings:
            samples = self._samples.setdefault(finding.symptom, {})
            samples[finding.number] = finding
            if len(samples) > (1 if finding.symptom == HANG else _SHRUNK):
                del samples[max(samples)]
            self._to_shrink.append(finding)
        self._order_shrinking()

    def _order_shrinking(self) -> None:
        """Every symptom gets its first turn before any gets a second. A hang is slow to shrink."""
        waiting = []
        for finding in self._to_shrink:
            numbers = [sample.number for sample in self._contenders(finding.symptom)]
            if finding.number in numbers:
                waiting.append((numbers.index(finding.number), finding.symptom == HANG, finding))
        self._to_shrink = deque(entry[2] for entry in sorted(waiting, key=itemgetter(0, 1)))

    def _contenders(self, symptom: str) -> Iterator[Finding]:
        """The symptom's cases by number, up to the first that has become tiny."""
        for _, finding in sorted(self._samples[symptom].items()):
            yield finding
            if finding.state == "shrunk" and complexity(finding.problem)[0] <= _TINY:
                return

    def enter_shrunk(self, finding: Finding) -> None:
        samples = self._samples[finding.symptom]
        if finding.symptom == HANG and finding.state == "not repeated":
            # The machine was busy, and the solver is not to blame.
            samples.pop(finding.number, None)
            self.tally += Counter({HANG: -1, "undecided": 1})
        elif finding.number in samples:
            samples[finding.number] = finding
        self._order_shrinking()

    def findings(self) -> list[Finding]:
        """One for each symptom."""
        symptoms = sorted(symptom for symptom, samples in self._samples.items() if samples)
        return [min(self._contenders(symptom), key=_merit) for symptom in symptoms]


def _merit(finding: Finding) -> tuple[object, ...]:
    return finding.state == "not repeated", complexity(finding.problem), finding.number
