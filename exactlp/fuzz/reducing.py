"""The smallest model that can be found on which a solver is still wrong."""

from __future__ import annotations

import os
from contextlib import closing
from dataclasses import replace
from typing import Any

from exactlp.fuzz.cases import Case, Finding, Reduction
from exactlp.fuzz.report import check_folder, command_words, size_text, write_folder
from exactlp.fuzz.solvers.names import Named, chosen
from exactlp.fuzz.solvers.process import SolverProcess
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import Path
from exactlp.model.problem import Problem
from exactlp.solver import solve


def reduce(
    problem: Problem, solver: Named, *, time_limit: float | None = None, **settings: Any
) -> Finding | None:
    """Shrink a problem on which a solver is wrong. None says that it is not wrong.

    At the time limit this gives the smallest case so far, or raises `LimitReached` if there is no
    case yet. The solver is as for `campaign`, and the settings are those of `Reducer`.
    """
    reducer = Reducer(solver, **settings)
    try:
        reducer.run(problem, Control(time_limit))
    except LimitReached:
        if reducer.reduction is None:
            raise
    return reducer.conclude()


class Reducer:
    """One reduction. `conclude` is sound at every moment, so `run` may be cut short."""

    def __init__(
        self,
        solver: Named,
        *,
        tolerance: object = None,
        gap: object = None,
        hang_limit: float = 60,
        same_symptom: bool = False,
        report: Path | None = None,
    ) -> None:
        """`report` is a new or empty folder for the finding's files."""
        self.solver, self.tolerances = chosen(solver, tolerance, gap, hang_limit)
        self._options = {"solver": self.solver.name, "tolerance": tolerance, "gap": gap}
        self._report = None if report is None else os.fspath(report)
        if self._report is not None:
            check_folder(self._report, empty=True)
        self._process, self._same_symptom = SolverProcess(self.solver, hang_limit), same_symptom
        self.reduction: Reduction | None = None
        self.claimed_status: str | None = None

    def run(self, problem: Problem, control: Control) -> None:
        if not isinstance(problem, Problem):
            raise InputError(f"reduce takes a Problem, not {type(problem).__name__}")
        if not problem.column_count:
            raise InputError("there is nothing to reduce: the model has no columns")
        self.solver.require_able(problem)
        with closing(self._process) as process:
            control.report("running the solver")
            reply = process.ask(problem, control)
            self.claimed_status = getattr(reply.answer, "status", None)
            if case := Case.of(solve(problem, control=control), reply, self.tolerances, control):
                self.reduction = Reduction(
                    Finding.first(case),
                    process.ask,
                    self.tolerances,
                    control,
                    same_symptom=self._same_symptom,
                )
                self.reduction.run()

    def conclude(self) -> Finding | None:
        """The smallest case so far, with its folder written."""
        if self.reduction is None:
            return None
        finding = replace(self.reduction.finding, folder=self._report)
        if self._report is not None:
            origin = f"reduced from a model of {size_text(*finding.first_size)}"
            facts = {"Versions": self._process.versions, "Origin": origin}
            repeat = ["exactlp", "reduce", "model.lp", *command_words(self._options)]
            write_folder(self._report, finding, self.solver, facts, repeat)
        return finding
