"""`exactlp check`: accept or reject a stored certificate."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.certificate.checking import Accepted, check_document, read_document
from exactlp.checker import Rejected
from exactlp.cli import exits, files, options, output
from exactlp.cli.work import working
from exactlp.model.errors import ExactLPError, InputError
from exactlp.model.numbers import number_text
from exactlp.model.wording import bounds_text, exact_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a JSON certificate; - is standard input"
    )
    parser.add_argument("--model", metavar="MODEL", help="it must also be about this model")
    options.add_time_limit(parser)
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    try:
        accepted = _check(arguments)
    except Rejected as rejection:
        reason = str(rejection)
        output.say(_line(None, reason) if arguments.json else f"rejected: {reason}")
        return exits.REFUTED
    except ExactLPError as error:
        if arguments.json:
            output.say(_line(None, str(error)))
        raise
    claim, objective = accepted
    subject = "the problem in the certificate" if arguments.model is None else "the model"
    if arguments.json:
        output.say(_line(accepted, None))
    elif claim == "bounds":
        output.say(f"accepted: {subject} has proven bounds\nbounds: {bounds_text(accepted)}")
    else:
        output.say(f"accepted: {subject} is proven {claim}")
        if objective is not None:
            output.say(f"objective: {number_text(objective)}")
    return exits.OK


def _check(arguments: Namespace) -> Accepted:
    reading = options.reading(arguments)
    if arguments.model is None and len(reading) > 1:
        raise InputError("the options for reading a model have no effect without --model")
    if arguments.model == arguments.certificate == "-":
        raise InputError("the certificate and the model cannot both come from standard input")
    last_words = _line(None, "the time limit was reached") if arguments.json else ""
    with working(arguments, last_words) as control:
        problem = None
        if arguments.model is not None:
            problem = files.read_model(arguments.model, reading, control)
        control.report("checking the certificate")
        limits = options.limits(arguments)
        document = read_document(arguments.certificate, limits)
        return check_document(document, problem, limits).accepted


def _line(accepted: Accepted | None, reason: str | None) -> str:
    claim, objective = accepted or (None, None)
    record = {"valid": accepted is not None, "claim": claim, "objective": exact_text(objective)}
    bounds = output.bounds_keys(accepted) if claim == "bounds" else {}
    return output.json_line({**record, **bounds, "reason": reason})
