"""MOSEK's solution files: `.sol` (interior point), `.bas` (basic) and `.int` (integer)."""

from __future__ import annotations

import re

from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    Table,
    cut_short,
    longest_digits,
    unexpected,
    whole_number,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC

_LETTERS = {"BS": BASIC, "LL": AT_LOWER, "EQ": AT_LOWER, "UL": AT_UPPER}
_STATUSES = (
    ("PRIM(?:AL)?_INFEASIBLE_OR", "infeasible_or_unbounded"),
    ("PRIM(?:AL)?_(?:AND_DUAL_)?INFEAS", "infeasible"),
    ("DUAL_INFEAS", "infeasible_or_unbounded"),
    (" (?:NEAR_)?(?:INTEGER_)?OPTIMAL", "optimal"),
)
_HEADER = r"(NAME|(?:PROBLEM|SOLUTION) STATUS|OBJECTIVE NAME|(?:PRIMAL|DUAL) OBJECTIVE) ?: ?(.*)"


def read_solution(sheet: Sheet) -> None:
    header = {}
    while sheet.comes(_HEADER):
        key, value = sheet.expect(_HEADER, "").groups()
        header[key.upper()] = value.upper()
    if "SOLUTION STATUS" not in header:
        raise cut_short("the solution's status")
    words = f"{header.get('PROBLEM STATUS')} {header['SOLUTION STATUS']}"
    status = next((status for sign, status in _STATUSES if re.search(sign, words)), "unknown")
    sheet.parts["status"] = status
    if header.get("PRIMAL OBJECTIVE"):
        sheet.state("objective", header["PRIMAL OBJECTIVE"])
    texts: list[str] = []
    for table, heading in ((sheet.rows, "CONSTRAINTS$"), (sheet.columns, "VARIABLES$")):
        if sheet.comes(heading):
            sheet.take("")
            _table(sheet, table, texts)
    if sheet.peek():
        raise unexpected(sheet.take(""), "the constraints or the variables of a linear model")
    if status == "optimal" and sheet.columns.known and not sheet.columns.entries:
        raise cut_short("the list of variables")
    sheet.parts["digits"] = longest_digits(texts)
    sheet.keep_basis_if_whole()  # An interior point has letters too, for limits that it is near.
    if "UNKNOWN" in header["SOLUTION STATUS"] and sheet.is_integer:
        sheet.forget_values()
    sheet.keep_for_status()


def _table(sheet: Sheet, table: Table, texts: list[str]) -> None:
    titles = sheet.expect("INDEX NAME AT ACTIVITY .*", "the table's heading")[0].upper()
    sheet.is_integer = "DUAL" not in titles
    while sheet.comes("[0-9]+ "):
        line = sheet.take("")
        index, *fields = line.split()
        # The name may be missing, or hold blanks, so the status is found from the right.
        keys = [
            k for k, field in enumerate(fields) if field.upper() in (*_LETTERS, "SB", "UN", "**")
        ]
        if not keys or len(numbers := fields[keys[-1] + 1 :]) < (3 if sheet.is_integer else 5):
            raise unexpected(line, "a line of the table")
        name = " ".join(fields[: keys[-1]]) or None
        entry = Entry(sheet.line, name, whole_number(index), sheet.number(numbers[0]))
        entry.status = _LETTERS.get(fields[keys[-1]].upper())
        if not sheet.is_integer:
            entry.dual = sheet.number(numbers[3]) - sheet.number(numbers[4])
        table.entries.append(entry)
        texts.append(numbers[0])
