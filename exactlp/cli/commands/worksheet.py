"""`exactlp worksheet`: a page on which a student picks each pivot."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import output
from exactlp.cli.commands import trace
from exactlp.cli.work import working
from exactlp.model.files import write_whole
from exactlp.teach.worksheets import worksheet


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="save the page in place of printing")
    trace.add_lesson(parser)


def run(arguments: Namespace) -> int:
    return trace.reporting_failure(_run, arguments)


def _run(arguments: Namespace, last_words: str) -> None:
    path = trace.output_path(arguments)
    with working(arguments, last_words) as control:
        sheet = worksheet(**trace.lesson(arguments, control))
        if path is not None:
            write_whole(path, sheet.html())
        if arguments.json:
            record = {"model": arguments.model, "method": arguments.method}
            output.say_json(record | {"tableaux": sheet.tableaux})
        elif path is None:
            output.say_document(sheet.html())
