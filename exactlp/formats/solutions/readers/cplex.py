"""CPLEX's solution files, which are XML."""

from __future__ import annotations

from xml.parsers import expat

from exactlp.formats.solutions.sheet import Entry, Sheet, status_from, whole_number
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.errors import InputError

_LETTERS = {"BS": BASIC, "LL": AT_LOWER, "UL": AT_UPPER, "FR": AT_ZERO}
_STATUS_NUMBERS = {
    "1": "optimal",
    "2": "unbounded",
    "3": "infeasible",
    "4": "infeasible or unbounded",
    "101": "optimal",
    "102": "optimal",
    "103": "infeasible",
}
_FIELDS = {"value": "value", "reducedcost": "dual", "slack": "slack", "dual": "dual"}


def read_xml(sheet: Sheet) -> None:
    """The first solution in the file."""
    text = sheet.text.lstrip()
    skipped = sheet.text.count("\n", 0, len(sheet.text) - len(text))
    parser = expat.ParserCreate("utf-8")
    tables = {"variable": sheet.columns.entries, "constraint": sheet.rows.entries}
    solutions = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal solutions
        sheet.control.tick()
        sheet.line = skipped + parser.CurrentLineNumber
        tag, fields = tag.lower(), {key.lower(): value for key, value in attributes.items()}
        solutions += tag == "cplexsolution"
        if solutions == 1 and tag == "header":
            _header(sheet, fields)
        elif solutions == 1 and tag in tables:
            tables[tag].append(_entry(sheet, fields, len(tables[tag])))

    def refuse(*_: object) -> None:
        # Entities, which can expand without end or name other files, are declared only there.
        line = skipped + parser.CurrentLineNumber
        raise InputError("a solution file cannot have a DOCTYPE", line=line)

    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(text.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
        raise InputError(cause, line=skipped + error.lineno) from None
    if not solutions:
        raise InputError("the XML holds no CPLEXSolution")
    sheet.parts["unsure_sides"] = sheet.may_negate = True
    sheet.keep_for_status()


def _header(sheet: Sheet, fields: dict[str, str]) -> None:
    number = fields.get("solutionstatusvalue")
    words = fields.get("solutionstatusstring") or (
        number and _STATUS_NUMBERS.get(number, "unknown")
    )
    sheet.parts["status"] = status_from(words or "optimal")
    if "objectivevalue" in fields:
        sheet.state("objective", fields["objectivevalue"].strip())
    if method := fields.get("solutionmethodstring"):
        sheet.is_integer = method.lower() == "mip"
    if (level := fields.get("writelevel")) in ("2", "4"):
        raise InputError(
            "the file lists only the integer columns, as a MIP start does; "
            "write the solution with the write level 1"
        )
    if level == "3":
        sheet.columns.lists = sheet.rows.lists = "some"
        sheet.columns.fields.add("value")


def _entry(sheet: Sheet, fields: dict[str, str], place: int) -> Entry:
    index = whole_number(fields["index"]) if "index" in fields else place
    status = _LETTERS.get(fields.get("status", "").upper())
    entry = Entry(sheet.line, fields.get("name") or None, index, status=status)
    for key, field in _FIELDS.items():
        if key in fields:
            setattr(entry, field, sheet.number(fields[key].strip()))
    return entry
