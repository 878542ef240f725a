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
}
_TABLES = {"variable": ("value", "reducedcost"), "constraint": ("slack", "dual")}


def read_xml(sheet: Sheet) -> None:
    """The first solution in the file."""
    text = sheet.text.lstrip()
    skipped = sheet.text.count("\n", 0, len(sheet.text) - len(text))
    parser = expat.ParserCreate("utf-8")
    tables: dict[str, list[Entry]] = {tag: [] for tag in _TABLES}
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
            tables[tag].append(_entry(sheet, fields, _TABLES[tag], len(tables[tag])))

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
    sheet.table(sheet.columns, tables["variable"])
    sheet.table(sheet.rows, tables["constraint"])
    _slacks_to_activities(sheet)
    sheet.parts["unsure_sides"] = True
    sheet.keep_for_status()


def _header(sheet: Sheet, fields: dict[str, str]) -> None:
    number = fields.get("solutionstatusvalue")
    words = fields.get("solutionstatusstring") or (
        number and _STATUS_NUMBERS.get(number, "unknown")
    )
    sheet.parts["status"] = status_from(words or "optimal")
    if "objectivevalue" in fields:
        sheet.objective(fields["objectivevalue"].strip())


def _entry(sheet: Sheet, fields: dict[str, str], keys: tuple[str, str], place: int) -> Entry:
    value, dual = (sheet.number(fields[key].strip()) if key in fields else None for key in keys)
    index = whole_number(fields["index"]) if "index" in fields else place
    status = _LETTERS.get(fields.get("status", "").upper())
    return Entry(sheet.line, fields.get("name") or None, value, dual, status, index)


def _slacks_to_activities(sheet: Sheet) -> None:
    """A slack is the right-hand side less the activity; that of a ranged row is passed over."""
    problem, activities = sheet.problem, {}
    for name, slack in sheet.parts.pop("activities", {}).items():
        i = problem.row_index[name]
        if len(sides := {problem.row_lower[i], problem.row_upper[i]} - {None}) == 1:
            activities[name] = sides.pop() - slack
    sheet.parts["activities"] = activities or None
