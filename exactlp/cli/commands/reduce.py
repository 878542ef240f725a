"""`exactlp reduce`: the smallest model that can be found on which a solver is still wrong."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.cli import exits, files, options, output, reports
from exactlp.cli.work import working
from exactlp.formats.models.files import to_text, write
from exactlp.fuzz.cases import Finding
from exactlp.fuzz.reducing import Reducer
from exactlp.fuzz.report import size_text, summary
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import content_suffix
from exactlp.model.numbers import approximate_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="an MPS or LP file; - is standard input")
    options.add_solver_under_test(parser, hang_limit=60)
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="store the small model, as .mps or .lp (default: print it)",
    )
    parser.add_argument(
        "--report", metavar="DIR", help="also write a folder with the claim, proof and report"
    )
    parser.add_argument(
        "--same-symptom",
        action="store_true",
        help="keep the kind of wrong answer, even if another would give a smaller model",
    )
    options.add_time_limit(parser, "after S seconds, give the smallest model yet, with exit code 3")
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    settings = ("tolerance", "gap", "hang_limit", "same_symptom", "report")
    reducer = Reducer(arguments.solver, **{name: getattr(arguments, name) for name in settings})
    _check_outputs(arguments)
    try:
        with working(arguments) as control:
            problem = files.read_model(arguments.model, options.reading(arguments), control)
            reducer.run(problem, control)
    except (LimitReached, KeyboardInterrupt):
        if finding := reducer.conclude():
            _deliver(arguments, reducer.solver.name, finding)
        raise
    if (finding := reducer.conclude()) is None:
        return _nothing_to_reduce(arguments, reducer)
    if finding.state == "not repeated":
        output.warn("the solver did not fail a second time, so the model is as it was")
    _deliver(arguments, reducer.solver.name, finding)
    return exits.REFUTED


def _check_outputs(arguments: Namespace) -> None:
    if arguments.output == "-":
        arguments.output = None
    if arguments.output is not None and content_suffix(arguments.output) not in (".mps", ".lp"):
        raise InputError("the name must end in .mps or .lp, to say the format", arguments.output)
    files.check_outputs([arguments.output], [arguments.model])


def _nothing_to_reduce(arguments: Namespace, reducer: Reducer) -> int:
    status, tolerance = reducer.claimed_status, reducer.tolerances.error
    if arguments.json:
        record = {"model": arguments.model, "solver": arguments.solver}
        output.say_json({**record, "symptom": None, "claimed_status": status})
    elif status in ("unknown", None):
        output.say("There is nothing to reduce: the solver gives up on this model.")
    else:
        within = f" to within --tolerance {approximate_text(tolerance)}" * bool(tolerance)
        output.say(f"There is nothing to reduce: the solver is right{within}.")
    return exits.OK


def _deliver(arguments: Namespace, solver: str, finding: Finding) -> None:
    small, path = finding.problem, arguments.output
    before, after = size_text(*finding.first_size), size_text(small.row_count, small.column_count)
    if path is not None:
        write(small, path, inputs=[arguments.model])
    if arguments.json:
        record = {"model": arguments.model, "solver": solver, **finding.to_dict()}
        output.say_json({**record, "output": path, "text": None if path else to_text(small)})
        return
    if path is None:
        output.say_document(to_text(small))
    lines = {"Reduced": f"from {before} to {after}", **summary(finding)}
    lines |= {"Model": path, "Report": arguments.report}
    page = "\n".join(reports.field(name, text) for name, text in lines.items() if text)
    (output.say if path else output.note)(page)
