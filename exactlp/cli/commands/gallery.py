"""`exactlp gallery`: list the examples, or print one as an LP file with its notes."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import exits, output
from exactlp.formats.models.files import to_text
from exactlp.model.errors import InputError
from exactlp.model.files import content_suffix, write_whole
from exactlp.teach.examples import Example, gallery


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="without it, list the names")
    parser.add_argument("-o", "--output", metavar="FILE", help="save the example as an LP file")


def run(arguments: Namespace) -> int:
    path = None if arguments.output == "-" else arguments.output
    examples = gallery() if arguments.name is None else [gallery(arguments.name)]
    if path is not None:
        if arguments.name is None:
            raise InputError("name the example to save")
        if content_suffix(path) == ".mps":
            raise InputError("an example is saved as LP; exactlp convert makes MPS of that", path)
        write_whole(path, str(examples[0]))
    if arguments.json:
        for example in examples:
            output.say_json(_record(example))
    elif arguments.name is None:
        for example in examples:
            output.say(f"{example.name:<20}{example.title}")
        output.say("\nNotes and model: exactlp gallery NAME\nStep by step:    exactlp trace NAME")
    elif path is None:
        output.say_document(str(examples[0]))
    return exits.OK


def _record(example: Example) -> dict[str, object]:
    words = {key: getattr(example, key) for key in ("name", "title", "notes", "credit")}
    return words | {"lp": to_text(example.problem)}
