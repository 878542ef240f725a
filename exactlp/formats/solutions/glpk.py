"""GLPK's solution files (`glpsol -w`) and printed reports (`glpsol -o`), which HiGHS imitates."""

from __future__ import annotations

import re
from itertools import accumulate

from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    coded,
    cut_short,
    is_far,
    status_from,
    unexpected,
    whole_number,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.numbers import ZERO, exact

_LETTERS = {"B": BASIC, "L": AT_LOWER, "U": AT_UPPER, "F": AT_ZERO, "S": AT_LOWER}
_REPORT_LETTERS = {key if key == "B" else f"N{key}": code for key, code in _LETTERS.items()}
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
    sheet.columns.require_count(int(columns))
    if int(rows) != sheet.problem.row_count + 1:
        sheet.rows.require_count(int(rows))
    if status == "unknown" and letters[0] == "u":
        return
    sheet.objective(objective)
    if sheet.peek() or status == "optimal":
        tables = _plain_tables(sheet, form)
        for kind, count in (("i", rows), ("j", columns)):
            if len(tables[kind]) != int(count):
                raise unexpected(f"{len(tables[kind])}", f"{count} lines that start with {kind}")
        _enter(sheet, tables["i"], tables["j"])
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
        tables[fields[0]].append(Entry(sheet.line, None, value, dual, status, index))
    raise cut_short("the line 'e o f'")


def read_report(sheet: Sheet) -> None:
    while not sheet.comes("Status:"):
        sheet.take("the status")
    words = sheet.expect("Status: ?(.*)", "the status")[1]
    status = status_from(words)
    objective = sheet.expect(r"Objective: ?(?:.* = )?(\S+) \(\w+\)", "the objective")[1]
    sheet.parts |= {"status": status, "digits": 6, "resolution": exact("1e-9")}
    if "undefined" in words.lower() or (status != "optimal" and not sheet.peek()):
        return
    sheet.objective(objective)
    has_basis = sheet.comes(r"No\. Row name St ")
    if status == "infeasible" and not has_basis and "integer" not in words.lower():
        sheet.parts["status"] = "infeasible_or_unbounded"
    rows, columns = _report_table(sheet, "Row"), _report_table(sheet, "Column")
    if not any(line.lower().split() == ["end", "of", "output"] for line in sheet):
        raise cut_short("the line 'End of output'")
    _enter(sheet, rows, columns)
    sheet.keep_for_status(feasible_point=True)


def _report_table(sheet: Sheet, kind: str) -> list[Entry]:
    titles = sheet.expect(rf"No\. {kind} name (.*)", f"the table of {kind.lower()}s")[1].lower()
    sheet.expect("[- ]+", "a line of dashes")
    entries = []
    while sheet.comes("[0-9]+ "):
        line = sheet.take("")
        if len(line.split()) == 2:  # A long name has a line to itself.
            line += " " + sheet.take("the rest of the table")
        index, name, *fields = [field for field in line.split() if field != "*"] + [""]
        status = coded(_REPORT_LETTERS, fields.pop(0)) if titles.startswith("st ") else None
        if len(fields := fields[:-1]) < 1:
            raise unexpected(line, "a line of the table")
        # The sides are the model's own, so only the first number and the last are claims.
        dual = None
        if "marginal" in titles:
            is_zero = status == BASIC or fields[-1].lower() == "eps"
            dual = ZERO if is_zero else sheet.number(fields[-1])
        value = sheet.number(fields[0])
        entries.append(Entry(sheet.line, name, value, dual, status, whole_number(index) - 1))
    return entries


def _enter(sheet: Sheet, rows: list[Entry], columns: list[Entry]) -> None:
    sheet.columns.require_count(len(columns))
    sheet.table(sheet.columns, columns)
    if len(rows) == sheet.problem.row_count + 1 and (k := _objective_row(sheet, rows)) is not None:
        rows = rows[:k] + [row._replace(number=i) for i, row in enumerate(rows[k + 1 :], k)]
        sheet.dropped_a_row = True
    sheet.rows.require_count(len(rows))
    sheet.table(sheet.rows, rows)


def _objective_row(sheet: Sheet, rows: list[Entry]) -> int | None:
    """Which row is the objective, which MathProg and HiGHS count among them."""
    strangers = [k for k, row in enumerate(rows) if row.name and sheet.rows.find(row.name) is None]
    if len(strangers) == 1:
        return strangers[0]
    problem = sheet.problem
    point = [sheet.parts["primal"][name] for name in problem.column_names]
    sums = [[a * point[j] for j, a in terms.items()] for terms in problem.row_terms]
    before = [0, *accumulate(is_far(row.value, terms) for row, terms in zip(rows, sums))]
    after = [0, *accumulate(is_far(row.value, terms) for row, terms in zip(rows[1:], sums))]
    costs = [cost * x for cost, x in zip(problem.costs, point)]
    total = sum(costs, ZERO)
    size = 1 + sum(map(abs, costs))
    stated = sheet.parts.get("objective", total)
    candidates = [
        (before[k] - after[k], k)
        for k, row in enumerate(rows)
        if row.status in (BASIC, None)
        and min(abs(row.value - total), abs(row.value - stated)) * 10**4 <= size
    ]
    return min(candidates)[1] if candidates else None
