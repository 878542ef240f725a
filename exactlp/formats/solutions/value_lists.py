"""The solution files that are lists of values: Clp, CBC, SCIP, SoPlex, QSopt_ex, Gurobi, plain."""

from __future__ import annotations

import re
from collections import Counter

from exactlp.formats.models.reading import comma_in_number
from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    status_from,
    unexpected,
    whole_number,
)
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, exact

_SOPLEX_BLOCKS = {
    "primal solution": "primal",
    "dual solution": "dual",
    "reduced costs": "reduced_costs",
    "primal ray": "ray",
    "dual ray": "farkas",
}
_QSOPT_BLOCKS = {"vars:": "primal", "reduced cost:": "reduced_costs", "pi:": "dual", "slack:": ""}
_CLP_LISTS_ALL = 50
"""Clp leaves out no zeros from a model with fewer columns than this."""
_STATED = re.compile(
    r"(?i)#*\s*(?:(?:solution |model )?(status)|objective(?: value)?|=obj=)(?:\s*[:=,;]|\s)\s*(.+)"
)
_HEADING = re.compile(r'(?i)"?(?:name|variable|var|column)?"?[\s,;]+"?(?:value|solution)"?')


def read_clp(sheet: Sheet) -> None:
    words, objective = sheet.expect(r"(.*?) ?-? ?objective value (\S+)", "the status").groups()
    sheet.parts |= {"status": status_from(words), "digits": 8, "resolution": exact("1e-8")}
    sheet.objective(objective)
    tables: list[list[Entry]] = [[]]
    previous = -1
    for line in sheet:
        if len(fields := line.removeprefix("**").split()) < 4:
            raise unexpected(line, "an index, a name and two numbers")
        if (index := whole_number(fields[0])) <= previous:
            if len(tables) == 2:
                raise InputError("the numbering starts again, after both rows and columns")
            tables.append([])
        previous = index
        value, dual = map(sheet.number, fields[-2:])
        tables[-1].append(Entry(sheet.line, " ".join(fields[1:-2]), value, dual, number=index))
    if len(tables) == 1:
        # With zeros left out, the columns' numbers can go on rising from the rows'.
        rows = [entry for entry in tables[0] if sheet.columns.find(entry.name or "") is None]
        tables = [rows, tables[0][len(rows) :]] if tables[0][: len(rows)] == rows else [[], *tables]
        if any(sheet.rows.find(entry.name or "") is None for entry in rows):
            tables = [[], tables[0] + tables[1]]
    rows, columns = tables
    sheet.table(sheet.rows, rows)
    sheet.table(sheet.columns, columns)
    sheet.parts.setdefault("primal", {})
    has_all_rows = len(rows) == sheet.problem.row_count
    if not has_all_rows:
        sheet.parts.pop("dual", None)  # A row is left out for its activity, whatever its dual.
    sheet.keep_for_status()
    if has_all_rows or sheet.problem.column_count < _CLP_LISTS_ALL:
        sheet.require_all_columns()


def read_soplex(sheet: Sheet) -> None:
    parts = sheet.parts
    for line in sheet:
        title = " ".join(line.lower().split())
        if re.fullmatch("no .* available.?", title):
            continue
        part = _SOPLEX_BLOCKS.get(title.removesuffix(" (name, value):"))
        if part is None or part in parts:
            raise unexpected(line, "the title of a new list")
        entries = []
        while not sheet.comes("All other "):
            entries.append(sheet.pair(sheet.take("the line 'All other ... are zero'")))
        sheet.take("")
        names = sheet.rows if part in ("dual", "farkas") else sheet.columns
        parts[part] = dict.fromkeys(names.names, ZERO) | sheet.by_name(names, entries)
    if "farkas" in parts or "ray" in parts:
        parts["status"] = "infeasible" if "farkas" in parts else "unbounded"
    elif not parts:
        parts["status"] = "unknown"
    sheet.keep_for_status(feasible_point=True)


def read_qsopt(sheet: Sheet) -> None:
    parts = sheet.parts
    parts["status"] = status_from(sheet.expect("status = (.*)", "the status")[1])
    if not sheet.peek() and parts["status"] != "optimal":
        return
    if sheet.comes("status "):
        again = status_from(sheet.take("")[len("status") :])
        parts["status"] = again if parts["status"] == "optimal" else parts["status"]
    sheet.objective(sheet.expect(r"Value = (\S+)", "the objective")[1])
    for heading, part in _QSOPT_BLOCKS.items():
        sheet.expect(heading, heading.upper())
        entries = []
        while sheet.peek() and " ".join(sheet.peek().lower().split()) not in _QSOPT_BLOCKS:
            name, value = sheet.expect(r"(.+) = (\S+)", "a name, = and a value").groups()
            entries.append(Entry(sheet.line, name, sheet.number(value)))
        names = sheet.columns if part in ("primal", "reduced_costs") else sheet.rows
        parts[part or "activities"] = sheet.by_name(names, entries)
    # A slack is the distance from the lower side, or from the upper one if there is no other.
    for name, slack in parts["activities"].items():
        i = sheet.problem.row_index[name]
        lower, upper = sheet.problem.row_lower[i], sheet.problem.row_upper[i]
        parts["activities"][name] = (upper or ZERO) - slack if lower is None else lower + slack
    sheet.keep_for_status()


def read_list(sheet: Sheet) -> None:
    """Names and values, with any status and objective: SCIP's, Gurobi's, or a person's."""
    parts = sheet.parts
    entries: list[Entry] = []
    lengths: Counter[int] = Counter()
    lists_all = False
    for line in sheet:
        # Spreadsheets save empty rows, and pad the others, with separators.
        if not (line := line.rstrip(",; \t")):
            continue
        name, value = _name_and_value(sheet, line)
        if sheet.columns.find(name) is None:
            if stated := _STATED.fullmatch(" ".join(line.split())):
                if stated[1]:
                    parts["status"] = status_from(stated[2])
                else:
                    sheet.objective(stated[2])
                    lists_all = line.startswith("#")
                continue
            if line.lower().split() == ["no", "solution", "available"]:
                parts.setdefault("status", "unknown")
                continue
            if line.startswith("#") or (not entries and _HEADING.fullmatch(line)):
                continue
            if not name or not re.match(r"[-+.0-9]", value):
                raise unexpected(line, "a name and a value, or a solver's solution or basis file")
        entries.append(Entry(sheet.line, name, sheet.number(value)))
        if "." in value:
            lengths[len(re.sub(r"[eEdD].*|\D", "", value).lstrip("0"))] += 1
    if not entries and not parts:
        raise InputError("the file holds no solution")
    if entries:
        parts["primal"] = sheet.by_name(sheet.columns, entries)
    # Short values are as likely to be exact as rounded, unless several stop at C's default of six.
    if (digits := max(lengths, default=0)) > 6 or lengths[6] > 2:
        parts["digits"] = digits
    if "(obj:" in sheet.text:
        parts["resolution"] = exact("1e-9")
    sheet.keep_for_status()
    if lists_all:
        sheet.require_all_columns()


def _name_and_value(sheet: Sheet, line: str) -> tuple[str, str]:
    """The two fields, between which is a blank or one of `=:,;`. The name may be no column's."""
    if line.endswith(")") and (cost := line.lower().rfind("(obj:")) > 0:
        line = line[:cost].rstrip()
    *name, value = line.rsplit(None, 1)
    splits = [("".join(name), value)]
    for mark in "=:;,":
        before, found, after = line.rpartition(mark)
        if found:
            splits.append((before.strip().strip('"'), after.strip().strip('"')))
    for split in splits:
        if sheet.columns.find(split[0]) is not None:
            return split
    fields = line.rsplit(",", 2)
    if len(fields) == 3 and sheet.columns.find(fields[0]) is not None:
        raise InputError(comma_in_number(",".join(fields[1:]).strip()))
    return splits[-1] if len(splits) > 1 and not name else splits[0]
