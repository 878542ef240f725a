"""Basis files in the MPS form, which most solvers write, each with its own meaning."""

from __future__ import annotations

import re

from exactlp.formats.solutions.sheet import Entry, Sheet, coded, cut_short, unexpected
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.errors import InputError
from exactlp.model.numbers import exact

_CODES = {"XU": AT_UPPER, "XL": AT_LOWER, "UL": AT_UPPER, "LL": AT_LOWER, "BS": BASIC, "SB": BASIC}
_GUROBI = r"(?i) (?P<columns>[0-9]{1,12}) Variables (?P<rows>[0-9]{1,12}) Constraints$"
_COUNTS = (
    r"(?i)(?P<cplex> Iterations \S+)? Rows (?P<rows>[0-9]{1,12}) Cols (?P<columns>[0-9]{1,12})"
)
_MOST_FIELDS = 9


def read_mps_basis(sheet: Sheet) -> None:
    """The departures from the basis of all rows, with the values that Clp adds."""
    columns, rows = sheet.columns, sheet.rows
    columns.lists = rows.lists = "some"
    sheet.lists_departures, sheet.is_integer = True, False
    title = ""
    unpaired: list[Entry] = []
    for line in sheet:
        word, *fields = line.split()
        if (word := word.upper()) == "ENDATA":
            break
        if word == "NAME":
            title = " ".join(line.split())
        elif word in ("ROWS", "OBJSENSE"):
            raise InputError("this is a model, not a solution or a basis")
        elif not word.startswith("*"):
            status = coded(_CODES, word)
            column, row, rest = _names(sheet, fields, is_pair=word[0] == "X")
            if row is not None:
                rows.entries.append(Entry(sheet.line, row, status=status))
            if column is not None:
                entry = Entry(sheet.line, column, status=BASIC if row else status)
                columns.entries.append(entry)
                if rest and "VALUES" in title.upper().split()[-2:]:
                    entry.value = sheet.number(rest[-1])
                if row is None and status == BASIC:
                    unpaired.append(entry)
    else:
        raise cut_short("ENDATA")
    # BS means basic to Gurobi, but to Clp nonbasic and at no side. The count shows which.
    basics = sum(entry.status == BASIC for entry in columns.entries)
    if basics != sum(entry.status != BASIC for entry in rows.entries):
        for entry in unpaired:
            entry.status = AT_LOWER
        sheet.is_vertex = not any(entry.value for entry in unpaired)
    if columns.states("value"):
        sheet.parts |= {"digits": 7, "resolution": exact("1e-9")}
    _read_as_written(sheet, title)
    sheet.doubt_status()


def _read_as_written(sheet: Sheet, title: str) -> None:
    """Know the writer by its first or last line, for its numbering and the meaning of XL and XU."""
    gurobi = re.search(_GUROBI, title)
    if counts := gurobi or re.search(_COUNTS, title):
        for table, key in ((sheet.columns, "columns"), (sheet.rows, "rows")):
            table.count, table.first = int(counts[key]), 0 if gurobi else 1
    is_padded = re.search(r"(?m)^NAME {10}.{63} $", sheet.text)
    if is_xpress := bool(is_padded) and sheet.text.rstrip("\n").endswith("\nENDATA "):
        sheet.rows.first = sheet.columns.first = 1
        for entry in sheet.rows.entries:  # Its letters describe the slack.
            if entry.status is not None and entry.status != BASIC:
                entry.status = AT_LOWER + AT_UPPER - entry.status
    # CPLEX's letters describe the activity, but only for a ranged row.
    sheet.names_every_side = is_xpress or bool(re.search("(?i)VALUES|IEEE", title))
    is_cplex = bool(counts and not gurobi and counts["cplex"])
    sheet.parts["unsure_sides"] = not (sheet.names_every_side or is_cplex)


def _names(
    sheet: Sheet, fields: list[str], *, is_pair: bool
) -> tuple[str | None, str | None, list[str]]:
    """The column and the row that a line names, and what follows. Blanks in a name span fields."""
    if len(fields) < 1 + is_pair:
        raise unexpected(" ".join(fields), "a column and a row" if is_pair else "a column")
    fields = [field for field in fields if field != "_dummy_"] or fields
    most = min(len(fields), _MOST_FIELDS)
    # The longest name first, as both "X" and "X 1" may be columns.
    for exactly in (True, False):
        for middle in range(most, 0, -1):
            if not sheet.columns.is_known(column := " ".join(fields[:middle]), exactly=exactly):
                continue
            if not is_pair:
                return column, None, fields[middle:]
            for end in range(most, middle, -1):
                if sheet.rows.is_known(row := " ".join(fields[middle:end]), exactly=exactly):
                    return column, row, fields[end:]
    if is_pair and len(fields) > 1:
        return fields[0], fields[1], fields[2:]
    if sheet.rows.is_known(fields[0], exactly=True):
        return None, fields[0], []
    return fields[0], None, fields[1:]
