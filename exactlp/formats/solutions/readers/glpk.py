"""GLPK's solution files (`glpsol -w`) and printed reports (`glpsol -o`), which HiGHS imitates."""

from __future__ import annotations

import re

from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    Table,
    coded,
    cut_short,
    status_from,
    unexpected,
    whole_number,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.numbers import ZERO, exact

_LETTERS = {"B": BASIC, "L": AT_LOWER, "U": AT_UPPER, "F": AT_ZERO, "S": AT_LOWER}
_REPORT_LETTERS = {key if key == "B" else f"N{key}": code for key, code in _LETTERS.items()}
_STATUS = "(?i)B|N[LUFS]"
_NUMBER = r"-?[0-9.]+(?:[eE][-+]?[0-9]+)?"
_FIELDS = {"bas": 5, "ipt": 4, "mip": 3}
_STATUSES = {
    "bas": {
        "f f": "optimal",
        "f n": "unbounded",
        **dict.fromkeys(("i n", "u n"), "infeasible_or_unbounded"),
        **dict.fromkeys(("n f", "n i", "n n", "n u"), "infeasible"),
    },
    # The interior point method says "no solution" of the primal and the dual alike.
    "ipt": {"o": "optimal", "n": "infeasible_or_unbounded"},
    "mip": {"o": "optimal", "n": "infeasible"},
}


def read_plain(sheet: Sheet) -> None:
    remark = "unknown"
    while sheet.comes("c( |$)"):
        if found := re.match(r"(?i)c\s+Status:(.*)", sheet.take("")):
            remark = status_from(found[1])
    form, rows, columns, letters, objective = sheet.expect(
        r"s (bas|ipt|mip) ([0-9]{1,12}) ([0-9]{1,12}) ([a-z](?: [a-z])?) (\S+)", "the line 's ...'"
    ).groups()
    form, letters = form.lower(), letters.lower()
    # HiGHS gives its status only in the comment, unless that is "optimal".
    status = _STATUSES[form].get(letters, "unknown" if remark == "optimal" else remark)
    sheet.parts |= {"status": status, "digits": 15, "resolution": exact("1e-13")}
    sheet.is_integer = form == "mip"
    sheet.lists_objective = sheet.may_lose_constant = True
    if status == "unknown" and letters[0] == "u":
        return
    sheet.state("objective", objective)
    if sheet.peek() or status == "optimal":
        tables = _plain_tables(sheet, form)
        sheet.rows.fill(tables["i"], int(rows))
        sheet.columns.fill(tables["j"], int(columns))
    sheet.keep_for_status(feasible_point=letters[0] == "f")


def _plain_tables(sheet: Sheet, form: str) -> dict[str, list[Entry]]:
    tables: dict[str, list[Entry]] = {"i": [], "j": []}
    for line in sheet:
        fields = line.lower().split()
        if fields[0] == "e":
            return tables
        if fields[0] == "c":
            continue
        if fields[0] not in tables or len(fields) != _FIELDS[form]:
            raise unexpected(line, "a row (i) or a column (j)")
        status = coded(_LETTERS, fields.pop(2)) if form == "bas" else None
        value, dual, *_ = [*map(sheet.number, fields[2:]), None]
        index = whole_number(fields[1]) - 1
        tables[fields[0]].append(Entry(sheet.line, None, index, value, dual, status))
    raise cut_short("the line 'e o f'")


def read_report(sheet: Sheet) -> None:
    while not sheet.comes("Status:"):
        sheet.take("the status")
    words = sheet.expect("Status: ?(.*)", "the status")[1]
    status = status_from(words)
    objective = sheet.expect(r"Objective: ?(?:.* = )?(\S+) \(\w+\)", "the objective")[1]
    sheet.parts |= {"status": status, "digits": 6, "resolution": exact("1e-9")}
    sheet.is_integer = "integer" in words.lower()
    sheet.lists_objective = sheet.may_lose_constant = True
    if "undefined" in words.lower() or (status != "optimal" and not sheet.peek()):
        return
    sheet.state("objective", objective)
    has_basis = sheet.comes(r"No\. Row name St ")
    if status == "infeasible" and not has_basis and not sheet.is_integer:
        sheet.parts["status"] = "infeasible_or_unbounded"
    for table in (sheet.rows, sheet.columns):
        table.entries = _report_table(sheet, table)
    if not any(line.lower().split() == ["end", "of", "output"] for line in sheet):
        raise cut_short("the line 'End of output'")
    sheet.keep_for_status(feasible_point=True)


def _report_table(sheet: Sheet, table: Table) -> list[Entry]:
    titles = sheet.expect(rf"No\. {table.kind} name (.*)", f"the table of {table.kind}s")[1].lower()
    sheet.expect("[- ]+", "a line of dashes")
    entries = []
    while sheet.comes("[0-9]+ "):
        line = sheet.take("")
        index, name, *fields = line.split()
        first = _STATUS if titles.startswith("st ") else _NUMBER
        is_named = re.match(r"[0-9]+ \S", line) or table.is_known(name, exactly=True)
        if not is_named and re.fullmatch(first, name):
            name, fields = "", [name, *fields]  # HiGHS's objective has no name.
        elif not fields:  # A long name has a line to itself.
            fields = sheet.take("the rest of the table").split()
        if len(fields := [field for field in fields if field != "*"]) < 1 + (first == _STATUS):
            raise unexpected(line, "a line of the table")
        status = coded(_REPORT_LETTERS, fields.pop(0)) if first == _STATUS else None
        # The sides are the model's own, so only the first number and the last are claims.
        dual = None
        if "marginal" in titles:
            is_zero = status == BASIC or fields[-1].lower() == "eps"
            dual = ZERO if is_zero else sheet.number(fields[-1])
        value = sheet.number(fields[0])
        entries.append(
            Entry(sheet.line, name or None, whole_number(index) - 1, value, dual, status)
        )
    return entries
