"""`exactlp exercises`: made-up exercises as LaTeX, with a separate answer key."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from exactlp.cli import exits, files, options, output
from exactlp.cli.commands import trace
from exactlp.cli.work import working
from exactlp.formats.models.files import to_text
from exactlp.model.errors import InputError
from exactlp.model.files import write_whole
from exactlp.model.wording import exact_text
from exactlp.result import Optimal
from exactlp.teach.exercise_sheets import EXERCISE_METHODS, FEATURES, Exercise, exercises


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--feature",
        choices=FEATURES,
        action="append",
        help="what is to happen; several are shared out in a shuffled order (default: plain)",
    )
    for flag, kind, default, words in (
        ("--count", options.positive, 6, "how many exercises"),
        ("--seed", options.whole, 0, "the same seed gives the same exercises"),
        ("--rows", options.positive, 3, "constraints in each"),
        ("--columns", options.positive, 2, "variables in each"),
    ):
        words += f" (default: {default})"
        parser.add_argument(flag, type=kind, default=default, metavar="N", help=words)
    parser.add_argument(
        "--method", choices=EXERCISE_METHODS, default="simplex", help="default: simplex"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="save the sheet in place of printing"
    )
    parser.add_argument(
        "--key", metavar="FILE", help="save the answer key (default: NAME-key.tex with -o NAME.tex)"
    )
    parser.add_argument(
        "--fragment", action="store_true", help="leave out the preambles, for use with \\input"
    )
    options.add_time_limit(parser)
    trace.add_notation(parser)


def run(arguments: Namespace) -> int:
    path, key = None if arguments.output == "-" else arguments.output, arguments.key
    if key == "-":
        raise InputError("the answer key needs a file of its own")
    if key is None and path is not None and path.lower().endswith(".tex"):
        key = "{}-key{}".format(*os.path.splitext(path))
    files.check_outputs([path, key], [])
    names = ("seed", "method", "rows", "columns", "layout", "slacks")
    with working(arguments) as control:
        settings = {name: getattr(arguments, name) for name in names}
        sheet = exercises(
            arguments.count, arguments.feature or "plain", **settings, control=control
        )
        source = sheet.latex(standalone=not arguments.fragment)
        if key is not None:
            write_whole(key, sheet.answer_key(standalone=not arguments.fragment))
        if path is not None:
            write_whole(path, source)
    if arguments.json:
        for number, exercise in enumerate(sheet, 1):
            output.say_json(_record(number, exercise))
    elif path is None:
        output.say_document(source)
    if key is None and not arguments.json:
        output.note("exactlp: for the answers, add --key FILE")
    elif arguments.key is None and key is not None:
        output.note(f"exactlp: the answers are in {key}")
    return exits.OK


def _record(number: int, exercise: Exercise) -> dict[str, object]:
    problem, feature, traced = exercise
    objective = traced.result.objective if isinstance(traced.result, Optimal) else None
    return {
        "number": number,
        "feature": feature,
        "status": traced.status,
        "objective": exact_text(objective),
        "pivots": len(traced.steps),
        "lp": to_text(problem),
    }
