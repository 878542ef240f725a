"""`exactlp verify`: one claim in this process, or a solver's claims on a batch of models."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import batch, options, verdicts
from exactlp.model.errors import InputError
from exactlp.parallel.jobs import Verifying
from exactlp.verification.residuals import checked_tolerance
from exactlp.verification.verify import SOLVERS


def configure(parser: ArgumentParser) -> None:
    parser.usage = (
        "%(prog)s MODEL CLAIM [options]\n       %(prog)s MODEL... --solver NAME [options]"
    )
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="a model, then a solver's solution or basis file, or a list of names and values; "
        "with --solver, only models; - is standard input",
    )
    parser.add_argument(
        "--solver", choices=SOLVERS, help="run this solver with its defaults, and verify its answer"
    )
    parser.add_argument(
        "--tolerance",
        metavar="T",
        help="the relative error that refutes (default: 1e-6; 1e-5 for a six-digit report; "
        "1e-4 for the objective of an integer program)",
    )
    options.add_gap(parser)
    parser.add_argument(
        "--certificate",
        metavar="FILE",
        help="store the proof of the true answer; for several models, a folder",
    )
    parser.add_argument(
        "--skip-proven",
        action="store_true",
        help="take the true answer from a certificate that is already stored, if it checks",
    )
    options.add_time_limit(parser, "stop after S seconds, with what is measured and proven by then")
    options.add_memory_limit(parser)
    options.add_batch(parser)
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    models, claim = arguments.files, None
    if arguments.solver is None:
        if len(arguments.files) != 2:
            raise InputError("give a model and a claim, or models and --solver")
        if arguments.jobs or arguments.scheduler:
            raise InputError("--jobs and --scheduler go with --solver")
        *models, claim = arguments.files
    if arguments.tolerance is not None:
        checked_tolerance(arguments.tolerance)
    keywords = {"solver": arguments.solver, "tolerance": arguments.tolerance}
    if len(models) == 1 and arguments.scheduler is None:
        keywords["early"] = verdicts.announce
    job = Verifying(keywords=keywords, **batch.settings(arguments))
    return batch.run(arguments, job, verdicts.view, models, claim)
