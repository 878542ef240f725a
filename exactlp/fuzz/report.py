"""The folder that makes a case into a bug report."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from exactlp.formats.models.files import to_text
from exactlp.formats.solutions.native import solution_text
from exactlp.fuzz.cases import Case
from exactlp.fuzz.solvers.base import Solver
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError
from exactlp.model.files import write_whole
from exactlp.model.numbers import approximate_text, short_text, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import counted, printable
from exactlp.model.vector import NamedValues
from exactlp.result import Optimal

_SHOWN_LINES = 40
_ANSWER_FILES = ("claim.sol", "traceback.txt", "solution.txt", "output.txt")
STATES = {
    "found": "not shrunk, for want of time",
    "partly shrunk": "shrunk until the time was up",
    "shrunk": "shrunk",
    "not repeated": "not shrunk, as the solver did not fail on it a second time",
}


def size_text(rows: int, columns: int) -> str:
    return f"{counted(rows, 'row')} and {counted(columns, 'column')}"


def command_words(options: Mapping[str, Any]) -> Iterator[str]:
    """Keywords as the command's options. None is one that was not given."""
    for name, value in options.items():
        if value is None or value is False:
            continue
        yield f"--{name.replace('_', '-')}"
        if isinstance(value, Iterable) and not isinstance(value, str):
            yield (":" if name in ("rows", "columns") else ",").join(map(str, value)) or "none"
        elif value is not True:
            yield str(value)


def check_folder(path: str, *, empty: bool = False) -> None:
    """Refuse, before any long work, a folder for findings that could not be made or filled."""
    existing = os.path.abspath(path)
    while not os.path.lexists(existing) and existing != os.path.dirname(existing):
        existing = os.path.dirname(existing)
    if not path or not os.path.isdir(existing):
        raise InputError("a folder is needed for the findings, and this cannot be one", path)
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError("cannot be written: the folder is read-only", path)
    if empty and os.path.isdir(path) and os.listdir(path):
        raise InputError("the folder is not empty, and its files will not be overwritten", path)


def write_folder(
    folder: str, case: Case, solver: Solver, facts: Mapping[str, str], repeat: list[str]
) -> None:
    """`facts` are further lines for the report, and `repeat` is the command that found the case."""
    problem, answer = case.problem, case.reply.answer
    files = {"model.lp": to_text(problem), "certificate.json": case.result.certificate.to_json()}
    steps = {
        "Check the proof of the true answer": "exactlp check certificate.json --model model.lp"
    }
    if isinstance(answer, Claim):
        files["claim.sol"] = _claim_text(answer, problem)
        steps["Set the solver's claim against it"] = "exactlp verify model.lp claim.sol"
        steps["Set the solver's claim against it"] += " --tolerance 0" * solver.is_exact
    files |= case.reply.files
    if recipe := solver.recipe(problem):
        files |= recipe.files
        task = "Run the solver without exactlp (it may get the objective negated, or no constant)"
        steps = {task: recipe.command, **steps}
    files["report.md"] = "\n".join(
        _report(case, facts, files["model.lp"], steps, shlex.join(repeat))
    )
    try:
        os.makedirs(folder, exist_ok=True)
        for name in _ANSWER_FILES:  # They may be left from a larger case of the same fault.
            if name not in files and os.path.isfile(path := os.path.join(folder, name)):
                os.remove(path)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", folder) from None
    for name, text in files.items():
        write_whole(os.path.join(folder, name), text)


def _claim_text(claim: Claim, problem: Problem) -> str:
    fitted = claim.fitted(problem)
    rows, columns = problem.row_index, problem.column_index
    vectors = {
        part: NamedValues(names, vector)
        for part, names in (("primal", columns), ("dual", rows), ("farkas", rows), ("ray", columns))
        if (vector := getattr(fitted, part)) is not None
    }
    objective = None if fitted.objective is None else to_fraction(fitted.objective)
    return solution_text(problem, claim.status, objective, vectors)


def summary(case: Case) -> dict[str, str]:
    """The fault, the claim and the truth, each in a line."""
    answer, result = case.reply.answer, case.result
    lines = {"Fault": case.fault.description}
    if isinstance(answer, Claim):
        lines["Claimed"] = answer.status.replace("_", " ")
        if answer.objective is not None:
            lines["Claimed"] += f", objective {approximate_text(answer.objective, 17)}"
    objective = f", objective {short_text(result.objective)}" if isinstance(result, Optimal) else ""
    lines["Proven"] = result.status + objective
    if case.fault.tolerated:
        lines["Note"] = "the claim is false, but the solver's tolerances may allow it"
    return lines


def _report(
    case: Case, facts: Mapping[str, str], model: str, steps: Mapping[str, str], repeat: str
) -> Iterator[str]:
    """Markdown. Whatever came from a user or a solver stands in a code block, and so stays text."""
    yield from (f"# {case.fault.symptom.replace('-', ' ')}", "")
    yield from _block(
        [f"{name + ':':<11}{text}" for name, text in {**summary(case), **facts}.items()]
    )
    yield from ("## The model", "")
    lines = [line for line in model.splitlines() if not line.startswith("\\")]
    yield from _block(lines[:_SHOWN_LINES] + ["... (see model.lp)"] * (len(lines) > _SHOWN_LINES))
    yield from ("## In this folder", "")
    for task, command in steps.items():
        yield from (f"{task}:", "", *_block([command]))
    yield from ("## To find it again", "", *_block([repeat]))


def _block(lines: list[str]) -> list[str]:
    return [*(f"    {printable(line)}" for line in lines), ""]
