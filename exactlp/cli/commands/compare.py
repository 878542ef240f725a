"""`exactlp compare`: the pivots that each method takes, to a feasible point and to the end."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import exits, files, options, output
from exactlp.cli.work import working
from exactlp.comparison import Run, runs
from exactlp.model.errors import ExactLPError, InputError
from exactlp.model.numbers import approximate_text
from exactlp.model.text import printable
from exactlp.model.wording import objective_keys
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.options import METHODS, Options

_LINE = "  {:<12}{:>11}{:>9}  {}"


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

    def show(run: Run, ending: int = exits.OK, cause: str | None = None) -> None:
        failure = "limit" if ending == exits.LIMIT else "error"
        status, objective = (getattr(run.result, key, None) for key in ("status", "objective"))
        counts = {"pivots_to_feasible": run.pivots_to_feasible, "pivots": run.pivots}
        waiting.remove(run.method)
        if arguments.json:
            record = {"model": model, "method": run.method, **counts, "status": status or failure}
            reason = {} if cause is None else {"reason": cause}
            output.say_json(record | objective_keys(objective) | reason)
            return
        if run.method == methods[0]:
            output.say(printable(model))
            output.say(_LINE.format("method", "to feasible", "pivots", "answer"))
        value = "" if objective is None else f" {approximate_text(objective)}"
        shown = ["-" if count is None else count for count in counts.values()]
        output.say(
            _LINE.format(run.method, *shown, f"{status}{value}, checked" if status else failure)
        )

    try:
        with working(arguments) as control:
            problem = files.read_model(model, options.reading(arguments), control)
            for run in runs(problem, methods, choices, control):
                if run.error is None:
                    show(run)
                elif isinstance(run.error, CycleFound):
                    code = exits.LIMIT
                    output.complain(f"{model}: {run.method}: {run.error}")
                    show(run, code, str(run.error))
                else:
                    raise run.error
    except (ExactLPError, MemoryError) as error:
        code, cause = exits.describe(error)
        output.complain(cause if cause.startswith(model) else f"{model}: {cause}")
        while waiting and (arguments.json or code == exits.LIMIT):
            show(Run(waiting[0]), code, cause)
    return code
