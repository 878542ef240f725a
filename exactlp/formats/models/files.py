"""Models from and to MPS and CPLEX LP files."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from exactlp.formats.models.readers.mps import MpsReader
from exactlp.formats.models.readers.mps_layout import dedented
from exactlp.formats.models.reading import Huge, NegativeUpper, ObjectiveRhs, Switches, quoted
from exactlp.model.control import Control
from exactlp.model.decoding import plain_lines, unpasted
from exactlp.model.errors import InputError, InputWarning
from exactlp.model.files import Path, Source, content_suffix, read_text, source_name, write_whole
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.problem import Problem, Sense
from exactlp.model.text import printable

if TYPE_CHECKING:
    from exactlp.formats.models.readers.lp import LpReader

Format: TypeAlias = Literal["mps", "free-mps", "fixed-mps", "lp"]
Warn: TypeAlias = Callable[[str], None]


def read(
    source: Source,
    *,
    sense: Sense | None = None,
    relax: bool = False,
    objective_rhs: ObjectiveRhs = "negated",
    negative_upper: NegativeUpper = "free-lower",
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
    `huge` settle points on which other readers disagree. Each doubt about the file goes to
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
    objective_rhs: ObjectiveRhs = "negated",
    negative_upper: NegativeUpper = "free-lower",
    huge: Huge = "infinite",
    format: Format | None = None,
    limits: Limits = DEFAULT_LIMITS,
    warn: Warn | None = None,
    control: Control | None = None,
) -> Problem:
    """The model that this text states, as `read` takes it. Messages call the text `file`."""
    _check_choice("sense", sense or "min", Sense)
    _check_choice("objective_rhs", objective_rhs, ObjectiveRhs)
    _check_choice("negative_upper", negative_upper, NegativeUpper)
    _check_choice("huge", huge, Huge)
    _check_choice("format", format or "mps", Format)
    switches = Switches(
        sense, relax, objective_rhs, negative_upper, huge, limits, control or Control()
    )
    try:
        text = plain_lines(text)
        problem, reader = _first_success(_readers(text, format, switches))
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


def _readers(
    text: str, format: Format | None, switches: Switches
) -> Iterable[MpsReader | LpReader]:
    """The readers to try, in order."""
    plain = unpasted(text)
    format = format or _recognised(plain)
    if format == "lp":
        from exactlp.formats.models.readers.lp import LpReader

        yield LpReader(unpasted(text, formulas=True), switches)
        return
    plain = dedented(plain)
    if format != "fixed-mps":
        yield MpsReader(plain, switches, fixed=False)
    if format != "free-mps":
        yield MpsReader(plain, switches, fixed=True)


def _first_success(readers: Iterable[MpsReader | LpReader]) -> tuple[Problem, MpsReader | LpReader]:
    """If all fail, the complaint is that of the one which got furthest."""
    failures = []
    for reader in readers:
        try:
            return reader.read(), reader
        except InputError as error:
            failures.append((reader.progress(), InputError(error.cause, line=reader.line())))
    raise max(failures, key=lambda failure: failure[0])[1]


def _recognised(text: str) -> Format:
    """The format, by the first line that is not a comment, or else by any telling line."""
    first = re.search(r"(?m)^[ \t]*([^\s*\\].*)", text)
    if first is None:
        raise InputError("there is no model in it: it is empty, or all comments")
    start = first[1]
    if start.split(None, 1)[0] in ("NAME", "ROWS", "OBJSENSE", "OBJNAME"):
        return "mps"
    line = text.count("\n", 0, first.start()) + 1
    if start.startswith(("/*", "//")) or (
        re.match(r"(?i)(?:min|max)\w*\s*:", start) and re.search(r"(?m);[ \t]*(?:$|/[/*])", text)
    ):
        raise InputError(
            "this looks like lp_solve's LP format or a modelling language, not the CPLEX LP "
            "format; convert it to MPS, as with: lp_solve -S1 -parse model.lp -wfmps model.mps",
            line=line,
        )
    if re.search(r"(?im)^[ \t]*ROWS[ \t]*\n\s*(?:[NLGE][ \t]|COLUMNS|\*)", text):
        return "mps"
    if re.search(r"(?im)^[ \t]*(?:(?:min|max)(?:imi[sz]e|imum)?\b|subject to)", text):
        return "lp"
    if re.match(r"(?i)(?:name|rows|objsense)\b", start):
        return "mps"
    what = "JSON, such as a certificate," if start[0] == "{" else quoted(start.strip())
    raise InputError(f"{what} is not the start of a model in MPS or CPLEX LP format", line=line)


def to_text(problem: Problem, format: Format = "lp", *, control: Control | None = None) -> str:
    """The problem as ASCII text from which `from_text` gets an equal problem."""
    from exactlp.formats.models.lp_writer import lp_lines
    from exactlp.formats.models.mps_writer import mps_lines

    _check_choice("format", format, Format)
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
