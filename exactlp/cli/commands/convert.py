"""`exactlp convert`: a model to MPS or LP, or a certificate to VIPR."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import exits, files, options, output
from exactlp.cli.work import working
from exactlp.model.errors import InputError
from exactlp.model.files import content_suffix, write_whole


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", help="a model or certificate; - is standard input")
    parser.add_argument(
        "output",
        metavar="OUT",
        help="a name that ends in .mps, .lp or .vipr, and then perhaps in .gz, .bz2 or .xz",
    )
    options.add_time_limit(parser)
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    kind = content_suffix(arguments.output)[1:]
    if kind not in ("mps", "lp", "vipr"):
        raise InputError("the name must end in .mps, .lp or .vipr", arguments.output)
    if kind == "vipr" and content_suffix(arguments.input) in (".mps", ".lp"):
        raise InputError(
            "VIPR is made from a certificate; get one with exactlp solve --certificate",
            arguments.input,
        )
    files.check_outputs([arguments.output], [arguments.input])
    with working(arguments) as control:
        if kind == "vipr":
            from exactlp.certificate.document import Certificate
            from exactlp.certificate.vipr import vipr_text
            from exactlp.checker import Rejected

            control.report("checking the certificate")
            try:
                certificate = Certificate.load(arguments.input, limits=options.limits(arguments))
            except Rejected as error:
                output.complain(f"{arguments.input}: rejected: {error}")
                return exits.REFUTED
            control.report("writing")
            write_whole(arguments.output, vipr_text(certificate))
        else:
            from exactlp.formats.models.files import write

            problem = files.read_model(arguments.input, options.reading(arguments), control)
            control.report("writing")
            write(problem, arguments.output, control=control)
        if arguments.json:
            output.say_json({"input": arguments.input, "output": arguments.output, "format": kind})
    return exits.OK
