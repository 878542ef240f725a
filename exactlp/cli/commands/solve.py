"""`exactlp solve`: one model in this process, or a batch of them in workers."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import answers, batch, options, output
from exactlp.parallel.jobs import Solving
from exactlp.solver import METHODS


def configure(parser: ArgumentParser) -> None:
    options.add_models(parser)
    parser.add_argument(
        "--values", action="store_true", help="print the values, and the vectors that prove them"
    )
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
    options.add_gap(parser)
    options.add_time_limit(parser, "after S seconds on a model, give its bounds, with exit code 3")
    options.add_memory_limit(parser)
    options.add_method(parser, METHODS, "auto")
    options.add_batch(parser)
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    keywords = {"method": arguments.method, "options": options.method_options(arguments)}
    if keywords["options"] is not None and arguments.method in ("auto", "engine"):
        output.warn("the engine ignores the pivoting options; add --method chretienne")
    job = Solving(keywords=keywords, **batch.settings(arguments))
    view = answers.View(arguments.values, arguments.solution is not None)
    return batch.run(arguments, job, view, arguments.models, arguments.basis, arguments.solution)
