"""Read any solver's solution or basis file, known by its content, as a claim."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from exactlp.formats.solutions import bases, cplex, glpk, highs, value_lists
from exactlp.formats.solutions.native import TITLE, read_own
from exactlp.formats.solutions.sheet import Sheet
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.decoding import plain_lines, unpasted
from exactlp.model.errors import InputError, InputWarning
from exactlp.model.files import Source, read_text, source_name
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.problem import Problem

if TYPE_CHECKING:
    from exactlp.formats.solutions.written import WrittenForm

_OPENING = 20_000
"""How many characters are looked at to know the format."""


def _refuse_json(sheet: Sheet) -> None:
    raise InputError("this is JSON, not a solution file; `exactlp check` takes certificates")


_READERS: tuple[tuple[str, Callable[[Sheet], None]], ...] = (
    (TITLE, read_own),
    (r"<(?:\?xml|!|CPLEX)", cplex.read_xml),
    (r'\{\s*"', _refuse_json),
    (r"Model status.*\n(?:.*\n)?# Primal|Model status\n", highs.read_raw),
    (r"Columns\n", highs.read_pretty),
    (r"HiGHS(?:_basis_file v| v[0-9]| Version)", bases.read_highs_basis),
    (r"(?:c(?: .*)?\n)*s (?:bas|ipt|mip) |c Problem:", glpk.read_plain),
    (r"Problem:.*\nRows:", glpk.read_report),
    (r"(?:\*.*\n)*(?:NAME(?: .*)?\n(?:\*.*\n)*)?(?:XU|XL) \S+ \S", bases.read_mps_basis),
    (r"(?:\*.*\n)*NAME(?: .*)?\n(?:\*|[UL]L |BS |ENDATA|ROWS|OBJSENSE|\Z)", bases.read_mps_basis),
    (r"(?:Primal|Dual) (?:solution|ray) \(|No (?:primal|dual) ", value_lists.read_soplex),
    (r"status = [a-z_ ]+\n(?:status |Value =|\Z)", value_lists.read_qsopt),
    (r"(?!#|solution )[a-z].{0,100} objective value \S+\n", value_lists.read_clp),
)


def read_claim(
    source: Source,
    problem: Problem,
    *,
    limits: Limits = DEFAULT_LIMITS,
    encoding: str | None = None,
    warn: Callable[[str], None] | None = None,
    control: Control | None = None,
) -> Claim:
    """What a file claims about the problem. One that does not fit it is an `InputError`."""
    warn = warn or (lambda doubt: warnings.warn(doubt, InputWarning, stacklevel=4))
    text = read_text(source, limits, encoding=encoding, warn=warn, control=control)
    return claim_from_text(text, problem, file=source_name(source), limits=limits, control=control)


def claim_from_text(
    text: str,
    problem: Problem,
    *,
    file: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    control: Control | None = None,
) -> Claim:
    """What this text claims, as `read_claim` takes it. Messages call the text `file`."""
    try:
        text = unpasted(plain_lines(text))
        lines = (" ".join(line.split()) for line in text.lstrip()[:_OPENING].split("\n"))
        opening = "".join(f"{line}\n" for line in lines if line)
        reader = next(
            (reader for sign, reader in _READERS if re.match(sign, opening, re.IGNORECASE)),
            value_lists.read_list,
        )
        return _best_fit(text, reader, problem, limits, control or Control())
    except InputError as error:
        raise InputError(error.cause, file, error.line) from None


def _best_fit(
    text: str, reader: Callable[[Sheet], None], problem: Problem, limits: Limits, control: Control
) -> Claim:
    """The claim about the problem, or about a form in which we write it, if that fits better.

    If none fits, the complaint is that of the reading which got furthest.
    """
    readings, failures = [], []
    for form in _forms(problem):
        sheet = Sheet(text, form.problem if form else problem, limits, control)
        try:
            claim = sheet.read(reader)
        except InputError as error:
            failures.append(error)
            continue
        doubts = (sheet.misfits(), sheet.dropped_a_row)
        readings.append((doubts, form.restored(claim) if form else claim))
        if not any(doubts):
            break
    if not readings:
        raise max(failures, key=lambda error: error.line or 0)
    return min(readings, key=lambda reading: reading[0])[1]


def _forms(problem: Problem) -> Iterator[WrittenForm | None]:
    """None stands for the problem as it is."""
    yield None
    from exactlp.formats.solutions.written import written_forms

    yield from written_forms(problem)
