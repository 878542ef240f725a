"""`exactlp explain`: why a model has its status, and how firm its optimum is."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

from exactlp.cli import exits, files, options, output, progress
from exactlp.cli.work import working
from exactlp.explanation.explain import Explanation, Part, Questions, findings, headline
from exactlp.explanation.feasibility_relaxation import LeastChange
from exactlp.explanation.iis import Subset
from exactlp.formats.models.files import write
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import content_suffix
from exactlp.model.text import printable
from exactlp.model.wording import MOST, objective_keys
from exactlp.parallel import signals, supervisor
from exactlp.result import Result
from exactlp.solver import solve

_NEEDED_STATUS = {
    **dict.fromkeys(("subset", "shorter", "least_change", "repaired"), "infeasible"),
    **dict.fromkeys(("unique", "rates", "ranging", "true_ranges"), "optimal"),
}
_PART_NAMES = {
    "iis": "the IIS",
    "least_change": "the feasibility relaxation",
    "escape": "the ray",
    "optimum": "the optimum's description",
    "uniqueness": "uniqueness",
    "rates": "the true shadow prices",
    "ranging": "the sensitivity analysis",
}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", help="an MPS or LP file, perhaps compressed; - is standard input"
    )
    parser.add_argument("--all", action="store_true", help="print long lists whole")
    parser.add_argument("--basis", metavar="FILE", help="start from the basis in this file")
    options.add_time_limit(parser, "stop after S seconds with what is proven, and exit code 3")
    group = parser.add_argument_group("for an infeasible model")
    group.add_argument(
        "-o",
        "--subset",
        metavar="FILE",
        help="write the IIS (irreducible infeasible subset) as a model; FILE ends in .mps or .lp",
    )
    group.add_argument(
        "--shorter", action="store_true", help="spend one more solve on finding a shorter IIS"
    )
    group.add_argument(
        "--least-change",
        action="store_true",
        help="feasibility relaxation: the least change of right-hand sides that makes it feasible",
    )
    group.add_argument("--repaired", metavar="FILE", help="write the model after that change")
    group = parser.add_argument_group("for an optimal model")
    group.add_argument(
        "--unique", action="store_true", help="prove the optimum unique, or find a second one"
    )
    group.add_argument(
        "--rates",
        action="append",
        default=[],
        metavar="ROW",
        help="find a constraint's true left and right shadow prices; may be repeated",
    )
    group.add_argument(
        "--ranging",
        action="store_true",
        help="sensitivity analysis: the costs and right-hand sides that keep the basis optimal",
    )
    group.add_argument(
        "--true-ranges",
        action="store_true",
        help="like --ranging, but widen a degenerate basis's ranges, at a solve for each end",
    )
    options.add_reader(parser)


def run(arguments: Namespace) -> int:
    _check_paths(arguments)
    questions = Questions(
        arguments.shorter,
        arguments.least_change or arguments.repaired is not None,
        arguments.unique,
        tuple(arguments.rates),
        arguments.ranging,
        arguments.true_ranges,
    )
    report = _Report(arguments)
    try:
        with working(arguments, report.cut_short()) as control, signals.unmasked():
            result = _solved(arguments, questions, control)
            report.begin(result, questions)
        # A second block, so that even a process that has to be killed prints the proven status.
        remaining = None if arguments.time_limit is None else control.remaining
        with (
            supervisor.enforced(remaining, report.cut_short()),
            progress.shown(),
            signals.unmasked(),
        ):
            for name, part in findings(result, questions, control):
                report.add(name, part, _written(part, arguments, control))
    except (LimitReached, MemoryError) as error:
        cause = (
            exits.out_of_time(arguments.time_limit) if isinstance(error, LimitReached) else error
        )
        if text := report.cut_short():
            output.say(text)
        output.complain(exits.describe(cause)[1])
        return exits.LIMIT
    report.end()
    return exits.OK


def _check_paths(arguments: Namespace) -> None:
    outputs, inputs = [arguments.subset, arguments.repaired], [arguments.model, arguments.basis]
    for path in outputs:
        if path is not None and content_suffix(path) not in (".mps", ".lp"):
            raise InputError("the name must end in .mps or .lp", path)
    if inputs == ["-", "-"]:
        raise InputError("standard input can be read only once")
    files.check_outputs(outputs, inputs)


def _solved(arguments: Namespace, questions: Questions, control: Control) -> Result:
    problem = files.read_model(arguments.model, options.reading(arguments), control)
    questions.require_fit(problem)
    start = None
    if arguments.basis is not None:
        problem.require_continuous("a starting basis (--basis)")
        from exactlp.formats.solutions.bases import read_basis

        start = read_basis(arguments.basis, problem, limits=options.limits(arguments))
    control.report("solving")
    return solve(problem, start=start, control=control)


def _written(part: Part, arguments: Namespace, control: Control) -> str | None:
    """Store the model that a part stands for, if that was asked, and give its path."""
    if not isinstance(part, (Subset, LeastChange)):
        return None
    path: str | None = arguments.subset if isinstance(part, Subset) else arguments.repaired
    if path is not None:
        write(part.problem, path, control=control)
    return path


class _Report:
    """Text is printed part by part. The JSON object is gathered, to be printed on one line."""

    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self.record: dict[str, Any] = {"model": arguments.model, "status": "limit"}
        self.record |= objective_keys(None)
        self.unfinished: list[str] = []

    def begin(self, result: Result, questions: Questions) -> None:
        self._found = Explanation(result)
        self.unfinished = questions.parts(result.status)
        objective = objective_keys(getattr(result, "objective", None))
        self.record |= {"status": result.status, **objective}
        for option, status in _NEEDED_STATUS.items():
            if getattr(self._arguments, option) and status != result.status:
                flag = option.replace("_", "-")
                output.warn(f"--{flag} is ignored, as the model is {result.status}, not {status}")
        if not self._arguments.json:
            output.say(headline(result))

    def add(self, name: str, part: Part, path: str | None) -> None:
        self._found = self._found.with_part(name, part)
        if self._arguments.json:
            self.record |= part.to_dict()
        elif lines := part.lines(None if self._arguments.all else MOST):
            stored = [] if path is None else [f"Written as a model to {printable(path)}."]
            output.say("\n".join(["", *lines, *stored]))
        if name in self.unfinished:
            self.unfinished.remove(name)

    def end(self) -> None:
        used = [f"--{option}" for option in _NEEDED_STATUS if getattr(self._arguments, option)]
        if self._arguments.json:
            output.say_json(self.record)
        elif advice := self._found.advice(used):
            output.say("\n".join(["", *advice]))

    def cut_short(self) -> str:
        """What remains to be printed if the work stops now."""
        if self._arguments.json:
            return output.json_line(self.record | {"unfinished": self.unfinished})
        missing = ", ".join(_PART_NAMES[name] for name in self.unfinished)
        return f"\nNot finished: {missing}." if missing else ""
