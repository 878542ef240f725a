"""`exactlp reduce`: the smallest model that can be found on which a solver is still wrong."""

from __future__ import annotations

import shlex
from argparse import ArgumentParser, Namespace
from contextlib import closing

from exactlp.cli import exits, files, options, output, reports, subject
from exactlp.cli.work import working
from exactlp.formats.models.files import to_text, write
from exactlp.fuzz.cases import Case, Reduction
from exactlp.fuzz.report import summary, write_folder
from exactlp.fuzz.solvers import Solver
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import content_suffix
from exactlp.model.numbers import Rational, approximate_text
from exactlp.model.problem import Problem
from exactlp.solver import solve


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="an MPS or LP file; - is standard input")
    subject.add_options(parser, hang_limit=60)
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
    solver, tolerance = subject.chosen(arguments)
    _check_outputs(arguments)
    reduction = None
    with closing(subject.Subject(solver, arguments.hang_limit)) as process:
        try:
            with working(arguments) as control:
                problem = files.read_model(arguments.model, options.reading(arguments), control)
                if not problem.column_count:
                    raise InputError(
                        "there is nothing to reduce: it has no columns", arguments.model
                    )
                solver.require_range(problem)
                control.report("running the solver")
                reply = process.ask(problem, control)
                result = solve(problem, control=control)
                if (case := Case.of(result, reply, tolerance, control)) is None:
                    assert isinstance(reply.answer, Claim)
                    return _nothing_to_reduce(arguments, reply.answer, tolerance)
                reduction = Reduction(
                    case, process.ask, tolerance, control, same_symptom=arguments.same_symptom
                )
                if not reduction.run():
                    output.warn("the solver did not fail a second time, so the model is as it was")
        except (LimitReached, KeyboardInterrupt):
            if reduction is not None:
                _deliver(arguments, solver, process.versions, problem, reduction.best)
            raise
        _deliver(arguments, solver, process.versions, problem, reduction.best)
    return exits.REFUTED


def _check_outputs(arguments: Namespace) -> None:
    if arguments.output == "-":
        arguments.output = None
    if arguments.output is not None and content_suffix(arguments.output) not in (".mps", ".lp"):
        raise InputError("the name must end in .mps or .lp, to say the format", arguments.output)
    files.check_outputs([arguments.output], [arguments.model])
    if arguments.report is not None:
        subject.check_folder(arguments.report, empty=True)


def _nothing_to_reduce(arguments: Namespace, claim: Claim, tolerance: Rational) -> int:
    if arguments.json:
        record = {"model": arguments.model, "solver": arguments.solver}
        output.say_json({**record, "symptom": None, "claimed_status": claim.status})
    elif claim.status == "unknown":
        output.say("There is nothing to reduce: the solver gives up on this model.")
    else:
        within = f" to within --tolerance {approximate_text(tolerance)}" * bool(tolerance)
        output.say(f"There is nothing to reduce: the solver is right{within}.")
    return exits.OK


def _deliver(
    arguments: Namespace, solver: Solver, versions: str, first: Problem, case: Case
) -> None:
    small, path = case.problem, arguments.output
    before, after = (subject.size_text(p.row_count, p.column_count) for p in (first, small))
    if path is not None:
        write(small, path, inputs=[arguments.model])
    if arguments.report is not None:
        repeat = ["exactlp", "reduce", "model.lp", "--solver", solver.name]
        if arguments.tolerance is not None:
            repeat += ["--tolerance", arguments.tolerance]
        facts = {"Versions": versions, "Origin": f"reduced from a model of {before}"}
        write_folder(arguments.report, case, solver, facts, shlex.join(repeat))
    if arguments.json:
        record = {"model": arguments.model, "solver": solver.name, **subject.case_keys(case)}
        output.say_json({**record, "output": path, "text": None if path else to_text(small)})
        return
    if path is None:
        output.say_document(to_text(small))
    lines = {"Reduced": f"from {before} to {after}", **summary(case)}
    lines |= {"Model": path, "Report": arguments.report}
    page = "\n".join(reports.field(name, text) for name, text in lines.items() if text)
    (output.say if path else output.note)(page)
