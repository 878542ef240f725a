"""What the solvers under test have in common."""

from __future__ import annotations

import re
import sys
import traceback
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from exactlp.fuzz.faults import Fault
from exactlp.fuzz.transforms import numbers_of
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError
from exactlp.model.problem import Problem

UNREADABLE = "unreadable-answer"


@dataclass(frozen=True)
class Reply:
    """What came of giving a solver one problem: a claim, or the fault that left it without one."""

    answer: Claim | Fault
    files: Mapping[str, str] = field(default_factory=dict)
    """What it wrote and printed, by the names under which a finding keeps them."""


class Recipe(NamedTuple):
    """How to give a solver a problem without exactlp."""

    command: str
    files: Mapping[str, str]


class Solver(ABC):
    """A description that can be pickled. Only `load` and `ask` touch the solver itself."""

    name: str
    """What `--solver` was given."""
    is_exact = False
    takes_integers = True
    is_library = True
    """Whether it runs in the process that asks it."""

    @abstractmethod
    def load(self) -> str:
        """Get ready, and give the version. `InputError` says how to get a missing solver."""

    @abstractmethod
    def ask(self, problem: Problem) -> Reply:
        """Solve as a user of the solver would."""

    def recipe(self, problem: Problem) -> Recipe | None:
        return None

    def require_able(self, problem: Problem) -> None:
        """Refuse a problem that the solver could not even be given."""
        if not self.takes_integers:
            problem.require_continuous(self.name)
        if not self.is_exact and max(map(abs, numbers_of(problem))) > sys.float_info.max:
            raise InputError(f"a number in the model is too large for the doubles of {self.name}")

    def reply(self, problem: Problem) -> Reply:
        """`ask`, with an exception or an answer that does not fit the problem as a fault."""
        try:
            reply = self.ask(problem)
        except (Exception, SystemExit) as error:
            return _raised(error)
        if isinstance(reply.answer, Claim):
            try:
                reply.answer.fitted(problem)
            except InputError as error:
                return Reply(Fault(UNREADABLE, str(error)), reply.files)
        return reply


def _raised(error: BaseException) -> Reply:
    """Exceptions are duplicates if they are of one type and come from one line."""
    frame, kind = traceback.extract_tb(error.__traceback__)[-1], type(error).__name__
    place = PurePath(frame.filename)
    symptom = re.sub(r"\W+", "-", f"raises {kind} at {place.stem} {frame.lineno}", flags=re.ASCII)
    message = " ".join(traceback.format_exception_only(error)[-1].split())[:300]
    description = f"the solver raised {message} ({place.name}, line {frame.lineno})"
    trace = "".join(traceback.format_exception(error))
    return Reply(Fault(symptom, description), {"traceback.txt": trace})
