"""A problem on which a solver went wrong, and the search for the smallest such problem."""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Protocol, TypeAlias

from exactlp.fuzz.faults import Fault, Tolerances, find_fault
from exactlp.fuzz.shrinking import Shrinker
from exactlp.fuzz.solvers.base import Reply
from exactlp.fuzz.transforms import open_integers
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.problem import Problem
from exactlp.result import Result
from exactlp.solver import solve

HANG = "hang"
State: TypeAlias = Literal["found", "partly shrunk", "shrunk", "not repeated"]


class Ask(Protocol):
    def __call__(self, problem: Problem, control: Control, *, hasty: bool = False) -> Reply:
        """The solver's reply. With `hasty`, a wait far beyond its usual time counts as a hang."""


@dataclass(frozen=True, repr=False)
class Case:
    """The proven answer, the solver's reply, and what is wrong with it."""

    result: Result
    reply: Reply
    fault: Fault

    @classmethod
    def of(cls, result: Result, reply: Reply, allowed: Tolerances, control: Control) -> Case | None:
        """The case, unless the reply is right, or is a search that had a right not to end."""
        answer = reply.answer
        if isinstance(answer, Fault) and answer.symptom == HANG and open_integers(result.problem):
            return None
        fault = (
            answer if isinstance(answer, Fault) else find_fault(answer, result, allowed, control)
        )
        return None if fault is None else cls(result, reply, fault)

    @property
    def problem(self) -> Problem:
        return self.result.problem

    @property
    def symptom(self) -> str:
        return self.fault.symptom

    @property
    def description(self) -> str:
        return self.fault.description

    @property
    def tolerated(self) -> bool:
        return self.fault.tolerated

    @property
    def claim(self) -> Claim | None:
        """What the solver said; None if it crashed, hung or could not be understood."""
        return self.reply.answer if isinstance(self.reply.answer, Claim) else None

    def to_dict(self) -> dict[str, Any]:
        return {
            **{key: getattr(self, key) for key in ("symptom", "description", "tolerated")},
            "claimed_status": self.claim and self.claim.status,
            "status": self.result.status,
            "rows": self.problem.row_count,
            "columns": self.problem.column_count,
        }

    def __repr__(self) -> str:
        return f"<{self.symptom}: {self.description!r}, on {self.problem!r}>"


@dataclass(frozen=True, repr=False)
class Finding(Case):
    """A case, with the number and size of the problem that it came from."""

    number: int
    first_size: tuple[int, int]
    state: State = "found"
    count: int = 1
    """How often its symptom was seen."""
    folder: str | None = None

    @classmethod
    def first(cls, case: Case, number: int = 0) -> Finding:
        size = case.problem.row_count, case.problem.column_count
        return cls(case.result, case.reply, case.fault, number, size)


class Reduction:
    """Shrinks a case. `finding` is sound at every moment, so the work may be cut short."""

    def __init__(
        self,
        case: Finding,
        ask: Ask,
        allowed: Tolerances,
        control: Control,
        *,
        same_symptom: bool = True,
        solve_limit: float | None = None,
    ) -> None:
        """Without `same_symptom`, one wrong answer may turn into another.

        `solve_limit` is for when our own methods are what hangs.
        """
        self._start = case
        self._ending: State | None = None
        self._best: Case = case
        self._latest: Case = case
        self._ask, self._allowed, self._control = ask, allowed, control
        self._same_symptom = same_symptom or isinstance(case.reply.answer, Fault)
        self._solve_limit = solve_limit

    @property
    def finding(self) -> Finding:
        best = self._best
        state = self._ending or ("found" if best is self._start else "partly shrunk")
        return replace(
            self._start, result=best.result, reply=best.reply, fault=best.fault, state=state
        )

    def run(self) -> None:
        """Raises `LimitReached` when the time is up."""
        self._ending = "shrunk" if self._repeats() else "not repeated"

    def _repeats(self) -> bool:
        start = self._start
        self._shrink(hasty=True)
        # Haste may have taken a slow answer for a hang, and a fault may come only now and then.
        if self._stands(self._latest.problem, hasty=False):
            return True
        self._best = self._latest = start
        if not self._stands(start.problem, hasty=False):
            return False
        if start.fault.symptom == HANG:
            self._shrink(hasty=False)
        return True

    def _shrink(self, hasty: bool) -> None:
        holds = partial(self._stands, hasty=hasty)
        Shrinker(self._latest.problem, holds, self._answer, self._control).run()

    def _stands(self, problem: Problem, hasty: bool) -> bool:
        old, reply = self._latest.fault, self._ask(problem, self._control, hasty=hasty)
        has_broken_down = isinstance(reply.answer, Fault)
        if has_broken_down != isinstance(self._latest.reply.answer, Fault):
            return False
        if (result := self._answer(problem)) is None:
            return False
        case = Case.of(result, reply, self._allowed, self._control)
        if case is None or case.fault.tolerated > old.tolerated:
            return False
        if self._same_symptom and case.fault.symptom != old.symptom:
            return False
        self._latest = case
        if not (hasty and case.fault.symptom == HANG):
            self._best = case
        return True

    def _answer(self, problem: Problem) -> Result | None:
        """The proven answer, by any method that gives one, since ours may be the faulty solver."""
        if problem is self._latest.problem:
            return self._latest.result
        for method in ("auto",) if problem.integers else ("auto", "engine", "two-phase"):
            limit = min(self._control.remaining, self._solve_limit or float("inf"))
            with suppress(Exception), warnings.catch_warnings():
                warnings.simplefilter("ignore")  # They would be about a model that nobody gave.
                return solve(problem, method, limit)
            self._control.tick()
        return None
