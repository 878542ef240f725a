"""Counts the pivots that each method takes on one problem."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.problem import Problem
from exactlp.result import Result
from exactlp.solver import solve
from exactlp.tableau.methods import Outcome
from exactlp.tableau.options import METHODS, Options, require_choice


class Run(NamedTuple):
    """One method's result; or the cycle or the time limit that stopped it."""

    method: str
    result: Result | None = None
    pivots_to_feasible: int | None = None
    pivots: int | None = None
    error: LimitReached | None = None


def compare(
    problem: Problem,
    methods: Iterable[str] = METHODS,
    *,
    options: Options | None = None,
    time_limit: float | None = None,
) -> dict[str, Run]:
    """Each pivoting method's run on a linear program, by name. They share the time limit."""
    return {run.method: run for run in runs(problem, methods, options, Control(time_limit))}


def runs(
    problem: Problem, methods: Iterable[str], options: Options | None, control: Control
) -> Iterator[Run]:
    if not isinstance(problem, Problem):
        raise InputError(f"compare takes a Problem, not {type(problem).__name__}; see exactlp.read")
    problem.require_continuous("comparing pivots")
    names = dict.fromkeys([methods] if isinstance(methods, str) else methods)
    for method in names:
        require_choice("a method", method, METHODS)
    for method in names:
        try:
            result = solve(
                problem, method, start=Basis.slack(problem), options=options, control=control
            )
        except LimitReached as error:
            yield Run(method, error=error)
        else:
            assert isinstance(result.proposal, Outcome)
            yield Run(method, result, result.proposal.pivots_to_feasible, result.pivots)
