"""Models from and to MPS and LP files."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from typing import TypeAlias, get_args

from exactlp.formats.models.readers.choice import Format as Format
from exactlp.formats.models.readers.choice import first_reading
from exactlp.formats.models.readers.origin import origin_of
from exactlp.formats.models.reading import Huge, NegativeUpper, ObjectiveRhs, Switches
from exactlp.model.control import Control
from exactlp.model.decoding import plain_lines
from exactlp.model.errors import InputError, InputWarning
from exactlp.model.files import Path, Source, content_suffix, read_text, source_name, write_whole
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.problem import Problem, Sense
from exactlp.model.text import printable

Warn: TypeAlias = Callable[[str], None]


def read(
    source: Source,
    *,
    sense: Sense | None = None,
    relax: bool = False,
    objective_rhs: ObjectiveRhs | None = None,
    negative_upper: NegativeUpper | None = None,
    huge: Huge = "infinite",
    encoding: str | None = None,
    format: Format | None = None,
    limits: Limits = DEFAULT_LIMITS,
    warn: Warn | None = None,
    control: Control | None = None,
) -> Problem:
    """The model in a file: a path, "-" for standard input, or an open file.

    The format and any compression are known by the content. `sense` overrides the file's, and
    `relax` takes integer columns as continuous. `objective_rhs`, `negative_upper` and
    `huge` settle points on which other readers disagree; by default the file is read as
    its writer meant it, where it shows its writer. Each doubt about the file goes to
    `warn`, or without it becomes an `InputWarning`. Bad input raises `InputError`.
    """
    doubts: list[str] = []
    text = read_text(source, limits, encoding=encoding, warn=doubts.append, control=control)
    try:
        problem = from_text(
            text,
            file=source_name(source),
            sense=sense,
            relax=relax,
            objective_rhs=objective_rhs,
            negative_upper=negative_upper,
            huge=huge,
            format=format,
            limits=limits,
            warn=doubts.append,
            control=control,
        )
    except InputError as error:
        hint = " (the encoding was guessed, and --encoding names it)" if doubts else ""
        raise InputError(error.cause + hint, error.file, error.line) from None
    _deliver(doubts, warn)
    return problem


def from_text(
    text: str,
    *,
    file: str | None = None,
    sense: Sense | None = None,
    relax: bool = False,
    objective_rhs: ObjectiveRhs | None = None,
    negative_upper: NegativeUpper | None = None,
    huge: Huge = "infinite",
    format: Format | None = None,
    limits: Limits = DEFAULT_LIMITS,
    warn: Warn | None = None,
    control: Control | None = None,
) -> Problem:
    """The model that this text states, as `read` takes it. Messages call the text `file`."""
    _check_choice("sense", sense or "min", Sense)
    _check_choice("objective_rhs", objective_rhs or "negated", ObjectiveRhs)
    _check_choice("negative_upper", negative_upper or "free-lower", NegativeUpper)
    _check_choice("huge", huge, Huge)
    _check_choice("format", format or "mps", Format)
    choices = sense, relax, objective_rhs, negative_upper, huge, limits, control or Control()
    try:
        text = plain_lines(text)
        problem, reader = first_reading(text, format, Switches(*choices, origin_of(text)))
    except InputError as error:
        raise InputError(error.cause, file, error.line) from None
    doubts = reader.warnings()
    if reader.notes:
        from exactlp.formats.models.restoring import restored

        problem = restored(problem, reader.notes, doubts.append)
    _deliver([printable(f"{file}, {doubt}" if file else doubt) for doubt in doubts], warn)
    return problem


def _check_choice(name: str, value: object, choices: object) -> None:
    if value not in get_args(choices):
        allowed = " or ".join(map(repr, get_args(choices)))
        raise InputError(f"{name} must be {allowed}, not {value!r}")


def _deliver(doubts: list[str], warn: Warn | None) -> None:
    for doubt in doubts:
        if warn is None:
            warnings.warn(doubt, InputWarning, stacklevel=3)
        else:
            warn(doubt)


def to_text(problem: Problem, format: Format = "lp", *, control: Control | None = None) -> str:
    """The problem as ASCII text from which `from_text` gets an equal problem."""
    from exactlp.formats.models.lp_writer import lp_lines
    from exactlp.formats.models.mps_writer import mps_lines

    _check_choice("format", format, Format)
    if format == "lp-solve":
        raise InputError("lp_solve's LP format is only read; lp_solve -fmps reads the format 'mps'")
    tick = (control or Control()).tick
    lines = []
    for line in lp_lines(problem) if format == "lp" else mps_lines(problem, format == "fixed-mps"):
        lines.append(line)
        tick()
    return "\n".join(lines) + "\n"


def write(
    problem: Problem,
    path: Path,
    *,
    format: Format | None = None,
    inputs: Iterable[Source] = (),
    control: Control | None = None,
) -> None:
    """Save the problem without loss, whole or not at all, and never over one of `inputs`.

    Without `format`, the name must end in .mps or .lp; .gz, .bz2 or .xz after that compresses it.
    """
    by_suffix: dict[str, Format] = {".mps": "mps", ".lp": "lp"}
    if not (format := format or by_suffix.get(content_suffix(path))):
        raise InputError("the name must end in .mps or .lp, to say the format", source_name(path))
    write_whole(path, to_text(problem, format, control=control), inputs)
