"""`exactlp trace`: a method's steps as text, LaTeX or a page."""

from __future__ import annotations

import os
import shutil
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from exactlp.cli import exits, files, options, output
from exactlp.cli.work import working
from exactlp.model.control import Control
from exactlp.model.errors import ExactLPError, InputError, LimitReached
from exactlp.model.files import content_suffix, source_name, write_whole
from exactlp.model.numbers import fraction_text
from exactlp.model.problem import Problem
from exactlp.result import Optimal
from exactlp.tableau.options import METHODS
from exactlp.teach.examples import Example, gallery, is_in_gallery
from exactlp.teach.tracing import FORMATS, Trace, trace


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", help="a model, - for standard input, or a name from the gallery"
    )
    parser.add_argument(
        "--format",
        choices=("text", "latex", "html"),
        help="default: latex if FILE ends in .tex, html if in .html, and otherwise text",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="save the trace in place of printing"
    )
    parser.add_argument(
        "--steps",
        type=options.whole,
        metavar="N",
        help="show only the first N steps; a big tableau is cut",
    )
    parser.add_argument(
        "--fragment",
        action="store_true",
        help="latex: leave out the preamble, for use with \\input",
    )
    options.add_time_limit(parser)
    options.add_method(parser, METHODS, METHODS[0])
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    try:
        _run(arguments)
    except ExactLPError as error:
        if arguments.json:
            status = "limit" if isinstance(error, LimitReached) else "error"
            output.say(_failure_line(arguments, status, str(error)))
        raise
    return exits.OK


def _run(arguments: Namespace) -> None:
    path = None if arguments.output == "-" else arguments.output
    kind = arguments.format or FORMATS.get(content_suffix(path or ""), "text")
    if arguments.fragment and kind != "latex":
        raise InputError("--fragment is for --format latex")
    if arguments.json and path is None and arguments.format is not None:
        raise InputError("with --json, --format needs a file to write to: add -o FILE")
    files.check_outputs([path], [] if _is_example(arguments.model) else [arguments.model])
    settings = options.method_options(arguments)
    last_words = _failure_line(arguments, "limit", "the time limit was reached") * arguments.json
    with working(arguments, last_words) as control:
        subject = _subject(arguments, control)
        traced = trace(subject, arguments.method, settings, steps=arguments.steps, control=control)
        control.report("writing")
        if path is not None:
            write_whole(path, _document(traced, kind, arguments.fragment, 100))
        if arguments.json:
            output.say_json(_record(arguments, traced))
        elif path is None:
            text = _document(
                traced, kind, arguments.fragment, shutil.get_terminal_size((100, 0))[0]
            )
            output.say(text.rstrip()) if kind == "text" else output.say_document(text)


def _is_example(model: str) -> bool:
    """A file comes before an example of the same name."""
    return is_in_gallery(model) and not os.path.isfile(model)


def _subject(arguments: Namespace, control: Control) -> Problem | Example:
    model, reading = arguments.model, options.reading(arguments)
    if not _is_example(model):
        if model != "-" and not os.path.exists(model) and not os.path.splitext(model)[1]:
            raise InputError("there is no such file, nor such a name in exactlp gallery", model)
        problem = files.read_model(model, reading, control)
        return replace(problem, name=problem.name or os.path.basename(source_name(model)))
    example = gallery(model)
    sense = reading.get("sense", example.problem.sense)
    # With the other sense, the notes would describe another problem.
    return example if sense == example.problem.sense else replace(example.problem, sense=sense)


def _document(traced: Trace, kind: str, fragment: bool, width: int) -> str:
    if kind == "latex":
        return traced.latex(standalone=not fragment)
    return traced.html() if kind == "html" else traced.text(width)


def _record(arguments: Namespace, traced: Trace) -> dict[str, object]:
    result = traced.result
    return {
        "model": arguments.model,
        "status": traced.status,
        "objective": fraction_text(result.objective) if isinstance(result, Optimal) else None,
        "method": arguments.method,
        "pivots": len(traced.steps),
        "steps": [s._asdict() | {"objective": fraction_text(s.objective)} for s in traced.steps],
        "loop": traced.loop,
    }


def _failure_line(arguments: Namespace, status: str, reason: str) -> str:
    return output.json_line({"model": arguments.model, "status": status, "reason": reason})
