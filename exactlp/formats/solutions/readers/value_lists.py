"""The solution files that are lists of values: SoPlex, QSopt_ex, SCIP, Gurobi, MIPLIB, plain."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable
from functools import partial

from exactlp.formats.models.reading import comma_in_number
from exactlp.formats.solutions.sheet import Entry, Sheet, longest_digits, status_from, unexpected
from exactlp.model.errors import InputError
from exactlp.model.numbers import exact

_SOPLEX_BLOCKS = {
    "primal solution": ("columns", "value"),
    "dual solution": ("rows", "dual"),
    "reduced costs": ("columns", "dual"),
    "primal ray": ("columns", "ray"),
    "dual ray": ("rows", "ray"),
}
_QSOPT_BLOCKS = {
    "vars:": ("columns", "value"),
    "reduced cost:": ("columns", "dual"),
    "pi:": ("rows", "dual"),
    "slack:": ("rows", "slack"),
}
_STATED = re.compile(
    r"(?i)#*\s*(?:(?:solution |model )?(status)|objective(?: value)?|=obj=)(?:\s*[:=,;]|\s)\s*(.+)"
)
_NAME, _VALUE = "name|variable|var|column", "value|solution"
_HEADING = re.compile(rf'(?i)"?(?:{_NAME})?"?[\s,;]+"?(?:{_VALUE})"?|sep=.?')
_COST = re.compile(r"(?i)\s(?:\(obj:|obj\()[^()\s]*\)$")


def read_soplex(sheet: Sheet) -> None:
    sheet.rows.lists = sheet.columns.lists = "some"
    for line in sheet:
        title = " ".join(line.lower().split())
        if re.fullmatch("no .* available.?", title):
            continue
        kind, field = _SOPLEX_BLOCKS.get(title.removesuffix(" (name, value):"), ("", ""))
        if not kind or field in (table := getattr(sheet, kind)).fields:
            raise unexpected(line, "the title of a new list")
        table.fields.add(field)
        while not sheet.comes("All other "):
            name, value = sheet.pair(sheet.take("the line 'All other ... are zero'"))
            table.note(sheet.line, name, field, value)
        sheet.take("")
    if "ray" in sheet.rows.fields | sheet.columns.fields:
        sheet.parts["status"] = "infeasible" if "ray" in sheet.rows.fields else "unbounded"
    elif not sheet.rows.fields | sheet.columns.fields:
        sheet.parts["status"] = "unknown"
    sheet.keep_for_status(feasible_point=True)


def read_qsopt(sheet: Sheet) -> None:
    parts = sheet.parts
    parts["status"] = status_from(sheet.expect("status = (.*)", "the status")[1])
    if not sheet.peek() and parts["status"] != "optimal":
        return
    if sheet.comes("status "):
        again = status_from(sheet.take("")[len("status") :])
        parts["status"] = again if parts["status"] == "optimal" else parts["status"]
    sheet.state("objective", sheet.expect(r"Value = (\S+)", "the objective")[1])
    sheet.rows.lists = sheet.columns.lists = "some"
    sheet.may_lose_constant = sheet.slacks_are_distances = True
    for heading, (kind, field) in _QSOPT_BLOCKS.items():
        sheet.expect(heading, heading.upper())
        (table := getattr(sheet, kind)).fields.add(field)
        while sheet.peek() and " ".join(sheet.peek().lower().split()) not in _QSOPT_BLOCKS:
            name, value = sheet.expect(r"(.+) = (\S+)", "a name, = and a value").groups()
            table.note(sheet.line, name, field, sheet.number(value))
    sheet.keep_for_status()


def read_list(sheet: Sheet) -> None:
    """Names and values, with any status and objective."""
    parts, table = sheet.parts, sheet.columns
    table.lists, sheet.has_no_end = "some", True
    texts: list[str] = []
    split: Callable[[str], tuple[str, str]] = partial(_name_and_value, sheet)
    for line in sheet:
        # Spreadsheets save empty rows, and pad the others, with separators.
        if not (line := line.rstrip(",; \t")):
            continue
        if not texts and (by_heading := _split_by_heading(line)):
            split = by_heading
            continue
        name, value = split(line)
        if not table.is_known(name, exactly=True):
            if _is_remark(sheet, line) or (not texts and _HEADING.fullmatch(line)):
                continue
            if not name or not re.match(r"[-+.0-9]", value):
                raise unexpected(line, "a name and a value, or a solver's solution or basis file")
        table.entries.append(Entry(sheet.line, name, value=sheet.number(value)))
        texts.append(value)
    if not texts and not parts:
        raise InputError("the file holds no solution")
    parts["digits"] = longest_digits(texts)
    if "(obj:" in sheet.text:
        parts["resolution"] = exact("1e-9")
    sheet.keep_for_status()


def _split_by_heading(line: str) -> Callable[[str], tuple[str, str]] | None:
    """For a CSV file that has more fields than the name and the value, or has the value first."""
    mark = max(",;\t", key=line.count)

    def fields(line: str) -> list[str]:
        try:
            return [field.strip() for field in next(csv.reader([line], delimiter=mark))]
        except csv.Error as error:
            raise InputError(f"the line is not CSV: {error}") from None

    if mark not in line or line.startswith("#") or _HEADING.fullmatch(line):
        return None
    titles = fields(line)
    names, values = (
        [k for k, title in enumerate(titles) if re.fullmatch(words, title, re.IGNORECASE)]
        for words in (_NAME, _VALUE)
    )
    if len(names) != 1 or len(values) != 1:
        return None

    def split(line: str) -> tuple[str, str]:
        if line.startswith("#"):
            return "", line
        if not max(names + values) < len(found := fields(line)) <= len(titles):
            raise unexpected(line, f"{len(titles)} fields, as in the heading")
        return found[names[0]], found[values[0]]

    return split


def _is_remark(sheet: Sheet, line: str) -> bool:
    """Take down what a line that names no column says."""
    words = " ".join(line.lower().split())
    if stated := _STATED.fullmatch(" ".join(line.split())):
        if stated[1]:
            # A limit on the gap is one that the user set, within which the point is optimal.
            is_closed = "gap limit" in words
            sheet.parts["status"] = "optimal" if is_closed else status_from(stated[2])
        else:
            sheet.state("objective", stated[2])
            if line.startswith("#"):  # Gurobi's way.
                sheet.columns.lists = "all, unless cut"
    elif words == "no solution available":
        sheet.parts.setdefault("status", "unknown")
    elif words == "=infeas=":  # MIPLIB's way.
        sheet.parts["status"] = "infeasible"
    elif words == "# mip start":
        raise InputError("a MIP start lists only the integer columns; write a .sol file instead")
    else:
        return line.startswith("#")
    return True


def _name_and_value(sheet: Sheet, line: str) -> tuple[str, str]:
    """The two fields, between which is a blank or one of `=:,;`. The name may be no column's."""
    if line.endswith(")"):
        line = _COST.sub("", line).rstrip()
    *name, value = line.rsplit(None, 1)
    splits = [("".join(name), value)]
    if value[0] in "=:;,":
        splits.clear()
    elif sheet.columns.is_known(splits[0][0], exactly=True):
        return splits[0]
    for mark in "=:;,":
        before, found, after = line.rpartition(mark)
        if found:
            splits.append((before.strip('" \t'), after.strip('" \t')))
    for split in splits:
        if sheet.columns.is_known(split[0], exactly=True):
            return split
    fields = line.rsplit(",", 2)
    if len(fields) == 3 and sheet.columns.is_known(fields[0], exactly=True):
        raise InputError(comma_in_number(",".join(fields[1:]).strip()))
    if name and name[0].endswith((" =", " :")):
        return name[0][:-1].rstrip(), value
    return splits[-1] if len(splits) > 1 and not name else splits[0]
