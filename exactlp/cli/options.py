"""The options that several commands share. `main` gives every command `--json`.

Each `add_` function declares a group, and the function after it collects that group's values.
"""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from exactlp.cli import exits
from exactlp.model.errors import InputError
from exactlp.model.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from exactlp.model.numbers import Rational
    from exactlp.tableau.options import Options

_READER_SWITCHES = (
    "sense",
    "relax",
    "format",
    "encoding",
    "objective_rhs",
    "negative_upper",
    "huge",
)
_LIMIT_SUBJECTS = {
    "max_bytes": "bytes in a file, once decompressed",
    "max_digits": "characters in a number",
    "max_exponent": "magnitude of a decimal exponent",
    "max_depth": "levels of nesting in JSON",
}


def positive(text: str) -> int:
    """The type of an option that counts something."""
    try:
        if (count := int(text)) > 0:
            return count
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a whole number above 0")


def whole(text: str) -> int:
    """The type of an option that counts something, and may be 0."""
    try:
        return 0 if text == "0" else positive(text)
    except ArgumentTypeError:
        raise ArgumentTypeError(f"{text!r} is not a whole number, 0 or more") from None


def seconds(text: str) -> float:
    """The type of an option that is a length of time."""
    try:
        if 0 <= (length := float(text)) < math.inf:
            return length
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")


def add_models(parser: ArgumentParser) -> None:
    parser.add_argument(
        "models",
        nargs="+",
        metavar="MODEL",
        help="an MPS or LP file, perhaps compressed; - for standard input; or a gallery name",
    )


def add_time_limit(
    parser: ArgumentParser,
    help: str = "stop after S seconds, with exit code 3",
    default: float | None = None,
) -> None:
    parser.add_argument("--time-limit", type=seconds, default=default, metavar="S", help=help)


def add_gap(parser: ArgumentParser) -> None:
    """`arguments.gap` is then an exact number, or None if the option was not given."""
    parser.add_argument(
        "--gap",
        type=_gap,
        metavar="G",
        help="stop at proven bounds with upper - lower <= G * max(1, |lower|, |upper|), "
        "such as 1e-9 (default: 0, the exact optimum)",
    )


def _gap(text: str) -> Rational:
    from exactlp.model.numbers import exact

    with suppress(InputError):
        if (gap := exact(text)) >= 0:
            return gap
    raise ArgumentTypeError(f"{text!r} is not a number, 0 or more, such as 1e-9")


def add_memory_limit(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--memory-limit",
        type=_size,
        metavar="SIZE",
        help="give up on a model that needs more memory, such as 512M or 8G, with exit code 3",
    )


def _size(text: str) -> int:
    if found := re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]+)?) ?([KMGT])(?:i?B)?", text, re.IGNORECASE):
        return int(float(found[1]) * 1024 ** ("KMGT".index(found[2].upper()) + 1))
    raise ArgumentTypeError(f"{text!r} is not a size with its unit, such as 512M or 8G")


def add_limits(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("limits on input")
    for name, subject in _LIMIT_SUBJECTS.items():
        default = getattr(DEFAULT_LIMITS, name)
        group.add_argument(
            f"--{name.replace('_', '-')}",
            type=positive,
            default=default,
            metavar="N",
            help=f"{subject} (default: {default:,})",
        )


def limits(arguments: Namespace) -> Limits:
    return Limits(**{field.name: getattr(arguments, field.name) for field in fields(Limits)})


def add_reader(parser: ArgumentParser) -> None:
    """The options of every command that reads a model, the limits included."""
    group = parser.add_argument_group("reading a model")
    sense = group.add_mutually_exclusive_group()
    for name in ("maximize", "minimize"):
        sense.add_argument(
            f"--{name}",
            dest="read_sense",
            action="store_const",
            const=name[:3],
            help=f"{name}, whatever the file says",
        )
    group.add_argument(
        "--relax",
        dest="read_relax",
        action="store_true",
        help="treat integer columns as continuous, which gives the LP relaxation",
    )
    group.add_argument(
        "--input-format",
        dest="read_format",
        choices=("mps", "free-mps", "fixed-mps", "lp", "lp-solve"),
        help="the model's format (default: told from its content)",
    )
    group.add_argument(
        "--encoding",
        dest="read_encoding",
        metavar="NAME",
        help="the model's text encoding, such as cp1251 (default: told from its content)",
    )
    group.add_argument(
        "--objective-rhs",
        dest="read_objective_rhs",
        choices=("negated", "as-is"),
        help="how a right-hand side on an MPS objective gives the constant "
        "(default: as the file's writer means it, or else negated)",
    )
    group.add_argument(
        "--negative-upper",
        dest="read_negative_upper",
        choices=("free-lower", "keep-lower"),
        help="what a negative upper bound does to a lower bound that was never stated",
    )
    group.add_argument(
        "--huge",
        dest="read_huge",
        choices=("infinite", "finite"),
        help="what a bound or right-hand side such as 1e30 means (default: infinite)",
    )
    add_limits(parser)


def reading(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `exactlp.read`. They can be pickled, and so sent to a worker."""
    given = {name: getattr(arguments, f"read_{name}") for name in _READER_SWITCHES}
    return {"limits": limits(arguments)} | {name: value for name, value in given.items() if value}


def add_method(parser: ArgumentParser, methods: Sequence[str], default: str | None) -> None:
    """`--method` with these choices, if there are any, and the options of the pivoting methods."""
    from exactlp.tableau.options import DEFAULT_OPTIONS, ON_DUAL, RULES, TARGETS

    group = parser.add_argument_group("the method")
    if methods:
        group.add_argument("--method", choices=methods, default=default, help=f"default: {default}")

    def add(name: str, help: str, **form: Any) -> None:
        """The flag for a field of `Options`. One that is not given is None."""
        usual, flag = getattr(DEFAULT_OPTIONS, name), name.replace("_", "-")
        if isinstance(usual, bool):
            form = {"action": "store_const", "const": not usual}
            flag = f"no-{flag}" if usual else flag
        else:
            help = f"{help} (default: {usual})"
        group.add_argument(f"--{flag}", dest=name, help=help, **form)

    add("rule", "the entering rule", choices=RULES)
    add("lexicographic", "break ties in the ratio test lexicographically")
    add(
        "anti_cycling", "when a basis repeats, report the cycle in place of turning to Bland's rule"
    )
    add("alpha", "chretienne: use P2 while this share of the rows is violated", metavar="A")
    add("target", "chretienne: the violated row to work on", choices=TARGETS)
    add(
        "patience",
        "chretienne: how often P2 may pass over a steeper column between promotions; 0 is no limit",
        type=whole,
        metavar="N",
    )
    add("count_objective", "chretienne: give the objective no vote in P2")
    add("dual", "run on the dual problem", choices=ON_DUAL)
    add("epsilon", "composite: the objective's weight", metavar="E")


def method_options(arguments: Namespace) -> Options | None:
    """The pivoting options, or None if none was given."""
    from exactlp.tableau.options import Options

    values = {field.name: getattr(arguments, field.name, None) for field in fields(Options)}
    given: dict[str, Any] = {name: value for name, value in values.items() if value is not None}
    return Options(**given) if given else None


def add_solver_under_test(parser: ArgumentParser, hang_limit: float) -> None:
    """The options that `fuzz` and `reduce` share."""
    from exactlp.fuzz.faults import DEFAULT_GAP, DEFAULT_TOLERANCE
    from exactlp.fuzz.solvers.names import NAMES

    group = parser.add_argument_group("the solver")
    group.add_argument(
        "--solver",
        required=True,
        metavar="NAME",
        help=f"{', '.join(NAMES)}; a function, as in mine.py:solve or package.module:solve; "
        "or a command, as in 'mine {model} {solution}'",
    )
    group.add_argument(
        "--tolerance",
        metavar="T",
        help=f"the error allowed (default: {DEFAULT_TOLERANCE}, and 0 for sympy and exactlp)",
    )
    group.add_argument(
        "--gap",
        metavar="G",
        help="the relative gap at which it may stop on an integer program "
        f"(default: {DEFAULT_GAP}, and 0 if the tolerance is)",
    )
    group.add_argument(
        "--hang-limit",
        type=seconds,
        default=hang_limit,
        metavar="S",
        help=f"no answer within S seconds is a hang (default: {hang_limit:g})",
    )


def add_batch(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("working in parallel").add_mutually_exclusive_group()
    group.add_argument("--jobs", type=positive, metavar="N", help="use N local processes")
    group.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="use the workers of a Dask cluster, such as tcp://127.0.0.1:8786",
    )


def workers(arguments: Namespace) -> tuple[int | None, str | None]:
    """The number of jobs, and the scheduler's address."""
    if arguments.scheduler is not None and not exits.debugging():
        import logging

        logging.disable()  # Dask logs tracebacks for what we report in a line.
    return arguments.jobs, arguments.scheduler
