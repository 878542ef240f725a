"""`exactlp compare`: the pivots that each method takes, to a feasible point and to the end."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import NamedTuple

from exactlp.cli import exits, files, options, output
from exactlp.cli.work import working
from exactlp.model.errors import ExactLPError, InputError
from exactlp.model.numbers import approximate_text
from exactlp.model.text import printable
from exactlp.result import Optimal, Result
from exactlp.solver import solve
from exactlp.tableau import Options
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.methods import Outcome
from exactlp.tableau.options import METHODS

_LINE = "  {:<12}{:>11}{:>9}  {}"


class _Failure(NamedTuple):
    code: int
    cause: str


def configure(parser: ArgumentParser) -> None:
    options.add_models(parser)
    parser.add_argument(
        "--method",
        dest="methods",
        action="append",
        choices=METHODS,
        help="run only this method; may be given more than once (default: all)",
    )
    options.add_time_limit(parser, "give up on a model after S seconds, with exit code 3")
    options.add_method(parser, (), None)
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    if arguments.models.count("-") > 1:
        raise InputError("standard input can be read only once")
    methods = list(dict.fromkeys(arguments.methods or METHODS))
    choices = options.method_options(arguments)
    return exits.worst([_compare(model, methods, choices, arguments) for model in arguments.models])


def _compare(model: str, methods: list[str], choices: Options | None, arguments: Namespace) -> int:
    """Print a line for each method. A cycle stops one; any other failure stops those left too."""
    code, waiting = exits.OK, list(methods)

    def show(ending: Result | _Failure) -> None:
        record = {"model": model, "method": waiting.pop(0), **_counts(ending)}
        if arguments.json:
            output.say_json(record)
            return
        if record["method"] == methods[0]:
            output.say(printable(model))
            output.say(_LINE.format("method", "to feasible", "pivots", "answer"))
        output.say(_line(record, ending))

    try:
        with working(arguments) as control:
            problem = files.read_model(model, options.reading(arguments), control)
            for method in methods:
                try:
                    show(solve(problem, method, options=choices, control=control))
                except CycleFound as cycle:
                    code = exits.LIMIT
                    output.complain(f"{model}: {method}: {cycle}")
                    show(_Failure(code, str(cycle)))
    except (ExactLPError, MemoryError) as error:
        code, cause = exits.describe(error)
        output.complain(cause if cause.startswith(model) else f"{model}: {cause}")
        while waiting and (arguments.json or code == exits.LIMIT):
            show(_Failure(code, cause))
    return code


def _counts(ending: Result | _Failure) -> dict[str, object]:
    if isinstance(ending, _Failure):
        return {
            "pivots_to_feasible": None,
            "pivots": None,
            "status": "limit" if ending.code == exits.LIMIT else "error",
            **output.objective_keys(None),
            "reason": ending.cause,
        }
    assert isinstance(ending.proposal, Outcome)
    return {
        "pivots_to_feasible": ending.proposal.pivots_to_feasible,
        "pivots": ending.pivots,
        "status": ending.status,
        **output.objective_keys(ending.proof.objective if isinstance(ending, Optimal) else None),
    }


def _line(record: dict[str, object], ending: Result | _Failure) -> str:
    answer = str(record["status"])
    if isinstance(ending, Optimal):
        answer += f" {approximate_text(ending.proof.objective)}"
    if not isinstance(ending, _Failure):
        answer += ", checked"
    counts = ["-" if record[k] is None else record[k] for k in ("pivots_to_feasible", "pivots")]
    return _LINE.format(record["method"], *counts, answer)
