"""`exactlp solve`: one model in this process, or a batch of them in workers."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import files, options, output, supervisor
from exactlp.cli.answers import Request
from exactlp.cli.session import Session, form_for
from exactlp.solver import METHODS


def configure(parser: ArgumentParser) -> None:
    options.add_models(parser)
    parser.add_argument("--values", action="store_true", help="print values and duals by name")
    parser.add_argument(
        "--certificate",
        metavar="FILE",
        help="store the proof, gzipped if FILE ends in .gz; for several models, a folder",
    )
    parser.add_argument(
        "--solution", metavar="FILE", help="store the exact solution; for several models, a folder"
    )
    parser.add_argument("--basis", metavar="FILE", help="start from the basis in this file")
    parser.add_argument(
        "--skip-proven",
        action="store_true",
        help="do not solve a model whose certificate is already stored and checks against it",
    )
    options.add_time_limit(parser, "give up on a model after S seconds, with exit code 3")
    options.add_method(parser, METHODS, "auto")
    options.add_batch(parser)
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    request = Request(
        reading=options.reading(arguments),
        method=arguments.method,
        options=options.method_options(arguments),
        basis=arguments.basis,
        time_limit=arguments.time_limit,
        values=arguments.values,
        certificate=arguments.certificate is not None,
        solution=arguments.solution is not None,
        form=form_for(arguments, arguments.models),
    )
    session = Session(arguments, request, arguments.models, arguments.basis, arguments.solution)
    if request.options is not None and arguments.method in ("auto", "engine"):
        output.warn("the engine ignores the pivoting options; add --method chretienne")
    if session.is_batch and arguments.basis is not None:
        with supervisor.enforced(request.time_limit):
            basis = files.Shipped.load(arguments.basis, session.limits)
        session.request = request._replace(basis=basis)
    return session.run()
