"""MOSEK's solution files: `.sol` (interior point), `.bas` (basic), `.int` and `.jsol`."""

from __future__ import annotations

import re
from typing import Any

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
from exactlp.model.errors import InputError

_LETTERS = {"BS": BASIC, "LL": AT_LOWER, "EQ": AT_LOWER, "UL": AT_UPPER}
_KEYS = {"bas": BASIC, "low": AT_LOWER, "fix": AT_LOWER, "upr": AT_UPPER}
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
    status = sheet.parts["status"] = _status(
        header.get("PROBLEM STATUS"), header["SOLUTION STATUS"]
    )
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
    _finish(sheet, header["SOLUTION STATUS"])


def _status(of_problem: object, of_solution: object) -> str:
    words = f"{of_problem} {of_solution}".upper()
    return next((status for sign, status in _STATUSES if re.search(sign, words)), "unknown")


def _finish(sheet: Sheet, of_solution: object) -> None:
    sheet.keep_basis_if_whole()  # An interior point has letters too, for limits that it is near.
    if sheet.is_integer and str(of_solution).upper() == "UNKNOWN":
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


def read_json(sheet: Sheet) -> None:
    """The integer solution, or else the basic one, or else the interior one. None has names."""
    document = sheet.json()
    solutions = _object(document, "task/solutions")
    kind = next((kind for kind in ("integer", "basic", "interior") if kind in solutions), None)
    if kind is None:
        raise InputError("the file holds no solution")
    solution = _object(solutions, kind)
    sheet.is_integer = kind == "integer"
    sheet.parts["status"] = _status(solution.get("prosta"), solution.get("solsta"))
    for table, letter in ((sheet.rows, "c"), (sheet.columns, "x")):
        values = _texts(solution, f"x{letter}")
        table.entries = [Entry(None, None, k, sheet.number(x)) for k, x in enumerate(values)]
        for entry, key in zip(table.entries, _texts(solution, f"sk{letter}", len(values))):
            entry.status = _KEYS.get(key.lower())
        sides = (_texts(solution, f"s{side}{letter}", len(values)) for side in "lu")
        for entry, lower, upper in zip(table.entries, *sides):
            entry.dual = sheet.number(lower) - sheet.number(upper)
        sheet.control.tick()
    if sheet.parts["status"] == "optimal" and sheet.columns.known and not sheet.columns.entries:
        raise cut_short("the list 'xx'")
    information = _object(document, "task/information")
    if sheet.is_integer and _object(information, "int32").get("mio_obj_bound_defined") == "1":
        for part, key in (("bound", "mio_obj_bound"), ("gap", "mio_obj_rel_gap")):
            if isinstance(text := _object(information, "double").get(key), str):
                sheet.state(part, text)
        if sheet.parts.get("gap", 0) < 0:  # Its way of saying that there is none.
            del sheet.parts["gap"]
    _finish(sheet, solution.get("solsta"))


def _object(parent: dict[str, Any], key: str) -> dict[str, Any]:
    if not isinstance(found := parent.get(key, {}), dict):
        raise InputError(f"the key {key!r} must hold an object")
    return found


def _texts(solution: dict[str, Any], key: str, count: int | None = None) -> list[str]:
    found = solution.get(key, [])
    if not isinstance(found, list) or not all(isinstance(item, str) for item in found):
        raise InputError(f"the key {key!r} must hold a list of numbers or words")
    if found and count not in (None, len(found)):
        raise InputError(f"the list {key!r} has {len(found):,} entries, not {count:,}")
    return found
