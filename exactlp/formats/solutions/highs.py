"""HiGHS's solution files, in the raw, sparse and pretty styles."""

from __future__ import annotations

from exactlp.formats.solutions.bases import read_highs_basis
from exactlp.formats.solutions.sheet import (
    Entry,
    Names,
    Sheet,
    status_from,
    unexpected,
    whole_number,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.numbers import Rational, exact

_LETTERS = {"BS": BASIC, "UB": AT_UPPER, "FR": AT_ZERO} | dict.fromkeys(
    ("LB", "FX", "NB"), AT_LOWER
)


def read_raw(sheet: Sheet) -> None:
    parts = sheet.parts
    stated = sheet.expect(r"Model status:? ?(.*)", "Model status")[1]
    parts["status"] = status_from(stated or sheet.take("the status"))
    parts["resolution"] = exact("1e-13")
    state = _section(sheet, "Primal")
    if state != "none":
        sheet.objective(sheet.expect(r"Objective (\S+)", "the objective")[1])
        parts["primal"], is_sparse = _values(sheet, sheet.columns)
        if not is_sparse:
            parts["activities"] = _values(sheet, sheet.rows)[0]
    if sheet.peek() and _section(sheet, "Dual") != "none":
        parts["reduced_costs"] = _values(sheet, sheet.columns)[0]
        parts["dual"] = _values(sheet, sheet.rows)[0]
    if sheet.peek():
        sheet.expect("# Basis", "# Basis")
        read_highs_basis(sheet)
    sheet.keep_for_status(feasible_point=state == "feasible")


def _section(sheet: Sheet, side: str) -> str:
    heading = f"# {side} solution values"
    sheet.expect(heading, heading)
    return sheet.expect("Feasible|Infeasible|None", "Feasible, Infeasible or None")[0].lower()


def _values(sheet: Sheet, names: Names) -> tuple[dict[str, Rational], bool]:
    """A list of values, and whether it was sparse."""
    heading = f"# {names.kind.title()}s"
    minus, count, word = sheet.expect(heading + " (-?)([0-9]{1,12})( sparse)?", heading).groups()
    # With no value to list, the sparse style's count has no sign to tell it by.
    is_sparse = bool(minus or word) or (count == "0" and bool(names.names))
    if not is_sparse:
        names.require_count(int(count))
    entries = []
    for index in range(int(count)):
        line = sheet.take(f"the value of a {names.kind}")
        if is_sparse:
            *rest, last = line.rsplit(None, 1)
            line, index = "".join(rest), whole_number(last)
        if len(line.split()) == 1:
            entries.append(Entry(sheet.line, None, sheet.number(line), number=index))
        else:
            entries.append(sheet.pair(line, index))
    return sheet.by_name(names, entries), is_sparse


def read_pretty(sheet: Sheet) -> None:
    for names, end in ((sheet.columns, "Rows$"), (sheet.rows, "Model status")):
        heading = f"{names.kind.title()}s"
        sheet.expect(heading, heading)
        titles = sheet.expect("Index Status .*", "the table's heading")[0].lower().split()
        entries = []
        while not sheet.comes(end):
            entries.append(_pretty_entry(sheet, sheet.take("the model's status"), titles))
        names.require_count(len(entries))
        sheet.table(names, entries)
    sheet.parts["status"] = status_from(sheet.expect("Model status ?: ?(.*)", "the status")[1])
    sheet.objective(sheet.expect(r"Objective value ?: ?(\S+)", "the objective")[1])
    if "primal" not in sheet.parts and sheet.parts["status"] == "unknown":
        sheet.parts.pop("objective", None)
    sheet.parts["digits"] = 6
    sheet.keep_for_status()


def _pretty_entry(sheet: Sheet, line: str, titles: list[str]) -> Entry:
    """The index, a status if there is a basis, two sides, up to two numbers, and the name."""
    index, *fields = line.split()
    status = _LETTERS.get(fields[0].upper()) if fields else None
    fields = fields[status is not None :]
    words = ("type" in titles) + ("name" in titles)
    if len(fields) < 2 + words:
        raise unexpected(line, "a line of the table")
    numbers, rest = fields[2 : len(fields) - words][:2], fields[2:]
    name = " ".join(rest[len(numbers) + ("type" in titles) :]) or None
    value, dual, *_ = [*map(sheet.number, numbers), None, None]
    return Entry(sheet.line, name, value, dual, status, whole_number(index))
