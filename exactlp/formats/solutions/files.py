"""Read any solver's solution or basis file, known by its content, as a claim."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from dataclasses import replace

from exactlp.formats.solutions.best_match import best_match
from exactlp.formats.solutions.native import TITLE, read_own
from exactlp.formats.solutions.objective import doubted_if_cut, in_the_models_terms
from exactlp.formats.solutions.readers import (
    bases,
    coin,
    cplex,
    glpk,
    gurobi,
    highs,
    lp_solve,
    mosek,
    value_lists,
    xpress,
)
from exactlp.formats.solutions.sheet import Sheet
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.decoding import plain_lines, unpasted
from exactlp.model.errors import InputError, InputWarning
from exactlp.model.files import Source, read_text, source_name
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.problem import Problem

_OPENING = 20_000
"""How many characters are looked at to know the format."""

_MPS_NAME = r"(?:\*.*\n)*NAME(?: .*)?\n(?:\*.*\n)*"
_READERS: tuple[tuple[str, Callable[[Sheet], None]], ...] = (
    (TITLE, read_own),
    (r"<(?:\?xml|!|CPLEX)", cplex.read_xml),
    (r'\{\s*"(?:\$schema" ?: ?"[^"]*mosek|Task/)', mosek.read_json),
    (r'\{\s*"', gurobi.read_json),
    (r"(?:#.*\n)*GRB_ATTR_FILE_VERSION ", gurobi.read_attributes),
    (r"Model status.*\n(?:.*\n)?# Primal|Model status\n", highs.read_raw),
    (r"Columns\n", highs.read_pretty),
    (r"HiGHS(?:_basis_file v| v[0-9]| Version)", highs.read_basis),
    (r"(?:c(?: .*)?\n)*s (?:bas|ipt|mip) |c Problem:", glpk.read_plain),
    (r"Problem:.*\nRows:", glpk.read_report),
    (r"NAME ?:.*\nPROBLEM STATUS", mosek.read_solution),
    (r"Problem Statistics\n", xpress.read_report),
    (r'[0-9]+, ?"[^\n]*", ?"[A-Z]", ?"(?:[A-Z]{2}|\*\*)",', xpress.read_table),
    (_MPS_NAME + r"[CSDR] \S.* \S", xpress.read_slx),
    (rf"(?:\*.*\n)*(?:{_MPS_NAME})?(?:XU|XL) \S+ \S", bases.read_mps_basis),
    (_MPS_NAME + r"(?:[UL]L |BS |SB |ENDATA|ROWS|OBJSENSE|\Z)", bases.read_mps_basis),
    (r"(?:Primal|Dual) (?:solution|ray) \(|No (?:primal|dual) ", value_lists.read_soplex),
    (r"status = [a-z_ ]+\n(?:status |Value =|\Z)", value_lists.read_qsopt),
    (r"Feasible solution . objective \S+\n", coin.read_python_mip),
    (r"(?!#|solution )[a-z].{0,100} objective value \S+\n", coin.read_clp),
    (rf"(?:.*\n)*?(?:{lp_solve.OPENING})", lp_solve.read_output),
)
_RELAXATION = (
    "The file answers a linear program, but the model has integer columns. "
    "To verify the relaxation, give --relax."
)
_NOT_RELAXED = (
    "The file answers an integer program, but the model has no integer columns, "
    "or was read with --relax."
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
        sheet = Sheet(text, problem, limits, control or Control())
        sheet.control.tick()
        sheet.read(reader)
        _suit_integrality(sheet, problem)
        match, form = best_match(sheet, problem)
        claim = in_the_models_terms(match.claim(), form.problem if form else problem, sheet)
        claim = doubted_if_cut(claim, form.problem if form else problem, sheet)
        claim = form.restored(claim) if form else claim
        return replace(claim, basis=None) if problem.integers else claim
    except InputError as error:
        raise InputError(error.cause, file, error.line) from None


def _suit_integrality(sheet: Sheet, problem: Problem) -> None:
    """An integer solver's duals are those of its last linear program, and claim nothing."""
    if problem.integers:
        has_basis = sheet.columns.states("status") or sheet.lists_departures
        if has_basis and "status" not in sheet.parts and not sheet.columns.states("value"):
            raise InputError(
                "a basis answers a linear program, but the model has integer columns; "
                "--relax (in Python, relax=True) verifies its relaxation"
            )
        if sheet.is_integer is False:
            sheet.doubts.insert(0, _RELAXATION)
        sheet.rows.forget("dual", "ray")
        sheet.columns.forget("dual")
    elif sheet.is_integer:
        sheet.doubts.insert(0, _NOT_RELAXED)
