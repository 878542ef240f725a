"""The solution files of Clp and CBC, and python-mip's, which are laid out alike."""

from __future__ import annotations

from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    cut_short,
    status_from,
    unexpected,
    whole_number,
)
from exactlp.model.errors import InputError
from exactlp.model.numbers import exact

_LISTS_ALL = 50
"""Clp leaves out no zeros from a model with fewer columns than this."""


def read_clp(sheet: Sheet) -> None:
    words, objective = sheet.expect(r"(.*?) ?-? ?objective value (\S+)", "the status").groups()
    sheet.parts |= {"status": status_from(words), "digits": 8, "resolution": exact("1e-8")}
    sheet.state("objective", objective)
    sheet.may_negate = sheet.may_lose_constant = sheet.has_no_end = True
    tables: list[list[Entry]] = [[]]
    previous = -1
    for line in sheet:
        index, name, value, dual = _fields(line)
        if index <= previous:
            if len(tables) == 2:
                raise InputError("the numbering starts again, after both rows and columns")
            tables.append([])
        previous = index
        tables[-1].append(Entry(sheet.line, name, index, sheet.number(value), sheet.number(dual)))
    rows, columns = sheet.rows, sheet.columns
    rows.entries, columns.entries = tables if len(tables) == 2 else _parted(sheet, tables[0])
    has_all_rows = len(rows.entries) >= len(rows.known) or (
        len(tables) == 2
        and rows.entries[-1].number == len(rows.entries) - 1
        and len(rows.known) < _LISTS_ALL
    )
    if not has_all_rows:
        rows.lists = "some"
        rows.forget("dual")  # A row is left out for its activity, whatever its dual.
    is_small = len(columns.known) < _LISTS_ALL
    columns.lists = "all, unless cut" if has_all_rows or is_small else "some"
    is_due = columns.known and columns.lists != "some" and sheet.parts["status"] == "optimal"
    if is_due and not columns.entries and sheet.parts.get("objective"):
        raise cut_short("the list of columns")
    columns.fields.add("value")
    if "no integer solution" in words.lower():  # What follows is then the relaxation's point.
        sheet.forget_values()
    sheet.keep_for_status()


def _fields(line: str) -> tuple[int, str, str, str]:
    if len(fields := line.removeprefix("**").split()) < 4:
        raise unexpected(line, "an index, a name and two numbers")
    return whole_number(fields[0]), " ".join(fields[1:-2]), fields[-2], fields[-1]


def _parted(sheet: Sheet, entries: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """The rows and the columns. With zeros left out, the numbers can rise through both."""
    count = 0
    for entry in entries:
        name = entry.name or ""
        if sheet.columns.is_known(name) or not sheet.rows.is_known(name):
            break
        count += 1
    return entries[:count], entries[count:]


def read_python_mip(sheet: Sheet) -> None:
    """The nonzeros, each with its cost. The objective that it prints is always 0."""
    sheet.take("")
    sheet.parts["resolution"] = exact("1e-8")
    sheet.columns.lists = "some"
    sheet.columns.fields.add("value")
    for line in sheet:
        _, name, *numbers = _fields(line)
        value, cost = map(sheet.number, numbers)
        sheet.columns.entries.append(Entry(sheet.line, name, value=value, cost=cost))
    sheet.doubt_status()
