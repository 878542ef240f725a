"""`exactlp trace`: a method's steps as text, LaTeX or a page."""

from __future__ import annotations

import os
import re
import shutil
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from exactlp.cli import exits, files, options, output
from exactlp.cli.work import working
from exactlp.model.control import Control
from exactlp.model.errors import ExactLPError, InputError, LimitReached
from exactlp.model.files import content_suffix, source_name, write_whole
from exactlp.model.numbers import fraction_text
from exactlp.model.problem import Problem
from exactlp.model.wording import exact_text, exact_texts
from exactlp.result import Optimal
from exactlp.tableau.options import METHODS
from exactlp.teach.branching import Node
from exactlp.teach.content.blocks import LAYOUTS
from exactlp.teach.examples import Example, gallery, is_in_gallery
from exactlp.teach.tracing import FORMATS, Trace, trace


def configure(parser: ArgumentParser) -> None:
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
        help="show only the first N steps, or nodes; a big tableau is cut",
    )
    parser.add_argument(
        "--fragment",
        action="store_true",
        help="latex: leave out the preamble, for use with \\input",
    )
    add_lesson(parser)


def add_notation(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the textbook's notation")
    group.add_argument(
        "--layout", choices=LAYOUTS, default=LAYOUTS[0], help=f"default: {LAYOUTS[0]}"
    )
    group.add_argument(
        "--slacks", metavar="LETTER", help="number the slacks with this letter, as in s1 or x4"
    )


def add_lesson(parser: ArgumentParser) -> None:
    """The model and the options that `lesson` collects."""
    parser.add_argument(
        "model", metavar="MODEL", help="a model, - for standard input, or a name from the gallery"
    )
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--basis", metavar="FILE", help="start from the basis in this file")
    start.add_argument(
        "--basic", metavar="NAMES", help="start with these basic variables, as in x1,x2,plant1"
    )
    options.add_time_limit(parser)
    add_notation(parser)
    options.add_method(parser, METHODS, METHODS[0])
    options.add_reader(parser)


def lesson(arguments: Namespace, control: Control) -> dict[str, Any]:
    """The keywords that a trace and a worksheet share."""
    settings, subject = options.method_options(arguments), _subject(arguments, control)
    start: object = None
    if arguments.basis is not None:
        from exactlp.formats.solutions.bases import read_basis

        problem = subject.problem if isinstance(subject, Example) else subject
        start = read_basis(
            arguments.basis, problem, limits=options.limits(arguments), control=control
        )
    elif arguments.basic is not None:
        # A comma within brackets belongs to a name, as in x[1,2].
        start = [name.strip() for name in re.split(r",(?![^(\[]*[)\]])", arguments.basic)]
    shared = {key: getattr(arguments, key) for key in ("method", "layout", "slacks")}
    return shared | {"problem": subject, "options": settings, "start": start, "control": control}


def output_path(arguments: Namespace) -> str | None:
    """Where the document goes, if not to standard output. It may not be one of the inputs."""
    path = None if arguments.output == "-" else arguments.output
    model = None if _is_example(arguments.model) else arguments.model
    files.check_outputs([path], [model, arguments.basis])
    return path


def reporting_failure(work: Callable[[Namespace, str], None], arguments: Namespace) -> int:
    """Do a command's work, which gets the line to print if it has to be ended at its time limit."""

    def line(status: str, reason: str) -> str:
        return output.json_line({"model": arguments.model, "status": status, "reason": reason})

    try:
        work(arguments, line("limit", "the time limit was reached") * arguments.json)
    except ExactLPError as error:
        if arguments.json:
            output.say(line("limit" if isinstance(error, LimitReached) else "error", str(error)))
        raise
    return exits.OK


def run(arguments: Namespace) -> int:
    return reporting_failure(_run, arguments)


def _run(arguments: Namespace, last_words: str) -> None:
    path = output_path(arguments)
    kind = arguments.format or FORMATS.get(content_suffix(path or ""), "text")
    if arguments.fragment and kind != "latex":
        raise InputError("--fragment is for --format latex")
    if arguments.json and path is None and arguments.format is not None:
        raise InputError("with --json, --format needs a file to write to: add -o FILE")
    with working(arguments, last_words) as control:
        traced = trace(**lesson(arguments, control), steps=arguments.steps)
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
        "pivots": result.pivots if result and traced.nodes else len(traced.steps),
        "steps": [s._asdict() | {"objective": fraction_text(s.objective)} for s in traced.steps],
        "loop": traced.loop,
        "nodes": list(map(_node_record, traced.nodes)),
    }


def _node_record(node: Node) -> dict[str, object]:
    point = None if node.point is None else exact_texts(node.point)
    return node._asdict() | {"objective": exact_text(node.objective), "point": point}
