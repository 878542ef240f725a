"""Xpress's solution files: `.slx`, the table in `.asc`, and the printed report `.prt`."""

from __future__ import annotations

import re

from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    cut_short,
    status_from,
    unexpected,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.numbers import exact

_SLX = {
    "C": ("columns", "value"),
    "R": ("columns", "dual"),
    "S": ("rows", "slack"),
    "D": ("rows", "dual"),
}
_LETTERS = {"BS": BASIC, "**": BASIC, "LL": AT_LOWER, "EQ": AT_LOWER, "UL": AT_UPPER}
_SIX_DECIMALS = exact("5e-7")


def read_slx(sheet: Sheet) -> None:
    for line in sheet:
        word, *rest = line.split(None, 1)
        if (word := word.upper()) == "ENDATA":
            sheet.doubt_status()
            return
        if word != "NAME" and not word.startswith("*"):
            if word not in _SLX or not rest:
                raise unexpected(line, "C, S, D or R, a name and a value")
            name, value = sheet.pair(rest[0])
            kind, field = _SLX[word]
            getattr(sheet, kind).note(sheet.line, name, field, value)
    raise cut_short("ENDATA")


def read_table(sheet: Sheet) -> None:
    """A line for each row and column. The status and the objective are in another file."""
    decimals = set()
    for line in sheet:
        found = re.fullmatch(r'[0-9]+,\s*"(.*)",\s*"(.)",\s*"(..)",(.*)', line)
        if not found or len(numbers := [n.strip() for n in found[4].split(",")]) < 5:
            raise unexpected(line, "a number, a name, a type, a status and five values")
        _enter(sheet, found[2], found[1].strip(), found[3], numbers[0], numbers[4])
        decimals.add(len(numbers[0].partition(".")[2]))
    if decimals == {6}:
        sheet.parts["resolution"] = _SIX_DECIMALS
    _finish(sheet)
    sheet.doubt_status()


def read_report(sheet: Sheet) -> None:
    while not sheet.comes(r"M..imi[sz]ation performed"):
        sheet.take("the solution's statistics")
    sheet.take("")
    sheet.parts["status"] = status_from(sheet.take("the status"))
    sheet.parts["resolution"] = _SIX_DECIMALS
    sheet.state(
        "objective", sheet.expect(r"Objective function value is ?(\S+)", "the objective")[1]
    )
    for line in sheet:
        if re.match(r"(?i)(?:Rows|Columns)\s+Section|Number\s", line):
            continue
        found = re.fullmatch(
            r"(\S)\s*([0-9]+)\s+(.*?)\s+([A-Za-z*]{2})((?:\s*-?[0-9]*\.\S+)+)", line
        )
        # Wide values can run together, but each has six decimals.
        numbers = re.findall(r"-?[0-9]*\.[0-9]{1,6}(?:[eE][-+][0-9]+)?", found[5]) if found else []
        if not found or len(numbers) < 3:
            raise unexpected(line, "a line of the table")
        _enter(sheet, found[1], found[3], found[4], numbers[0], numbers[2])
    _finish(sheet)
    sheet.keep_for_status()


def _enter(sheet: Sheet, kind: str, name: str, letters: str, value: str, dual: str) -> None:
    table = sheet.rows if kind.upper() in "NLGE" else sheet.columns
    status = _LETTERS.get(letters.upper())
    numbers = sheet.number(value), sheet.number(dual)
    table.entries.append(Entry(sheet.line, name, len(table.entries), *numbers, status))


def _finish(sheet: Sheet) -> None:
    if not sheet.columns.entries and sheet.columns.known:
        raise cut_short("the list of columns")
    sheet.lists_objective = True
    sheet.keep_basis_if_whole()  # An equation is EQ even if it is basic.
