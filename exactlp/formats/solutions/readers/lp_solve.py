"""What the program lp_solve prints, at any level of detail."""

from __future__ import annotations

import re

from exactlp.formats.solutions.sheet import Entry, Sheet, cut_short, status_from
from exactlp.model.numbers import exact

OPENING = (
    "Value of objective function ?:|Actual values of the variables:"
    "|(?:This problem|The model) is (?:infeasible|unbounded)"
)
_STOPPED = r"(?:The model is )?sub-?optimal|Timeout|User aborted"
_INFINITY = 10**30
_NUMBER = r"-?[0-9.]+(?:e[-+]?[0-9]+)?"


def read_output(sheet: Sheet) -> None:
    """The last solution printed, as `-i` prints each better one."""
    rows, columns = sheet.rows, sheet.columns
    sheet.parts |= {"status": "optimal", "digits": 6, "resolution": exact("1e-11")}
    sheet.may_lose_constant = True
    rows.first = columns.first = 1
    for line in sheet:
        words = " ".join(line.lower().split())
        if found := re.fullmatch(r"value of objective function ?: ?(\S+)", words):
            sheet.state("objective", found[1])
        elif found := re.match("(?:this problem|the model) is (infeasible|unbounded)", words):
            sheet.parts["status"] = status_from(found[1])
        elif re.match(_STOPPED, words, re.IGNORECASE):
            sheet.parts["status"] = "unknown"
        elif words == "actual values of the variables:":
            columns.entries, rows.entries = _values(sheet, 1), []
        elif words == "actual values of the constraints:":
            rows.entries = _values(sheet, 1)
        elif re.fullmatch("dual value(?: from till)?", words):
            _duals(sheet, _values(sheet, 3))
    # It can be told to print only nonzeros.
    is_full = any(not entry.value for entry in columns.entries) or rows.states("dual")
    columns.lists = "all" if is_full else "all, unless cut"
    sheet.has_no_end = not rows.entries
    if len(rows.entries) < len(rows.known) and not rows.states("dual"):
        rows.lists = "some"
    # A column that is in no row, and has no bound to stop at, is printed at its infinity.
    if any(abs(entry.value or 0) >= _INFINITY for entry in columns.entries):
        sheet.parts["status"] = "infeasible_or_unbounded"
    sheet.keep_for_status()


def _values(sheet: Sheet, count: int) -> list[Entry]:
    """The lines of a name and so many numbers, of which the first is kept."""
    entries: list[Entry] = []
    while True:
        name, *numbers = sheet.peek().rsplit(None, count) or [""]
        is_entry = len(numbers) == count and all(re.fullmatch(_NUMBER, n) for n in numbers)
        if not is_entry or sheet.comes(OPENING):
            return entries
        sheet.take("")
        entries.append(Entry(sheet.line, name, value=sheet.number(numbers[0])))


def _duals(sheet: Sheet, duals: list[Entry]) -> None:
    """The rows' come first. The reduced costs after them are often missing or wrong."""
    rows = sheet.rows.entries
    count = len(rows) + len(sheet.columns.entries)
    if len(duals) < count:
        raise cut_short("a dual value")
    if len(duals) == count:
        for row, dual in zip(rows, duals):
            row.dual = dual.value
