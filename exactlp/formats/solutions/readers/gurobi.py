"""Gurobi's JSON solutions and attribute files. Its `.sol` is a list of values."""

from __future__ import annotations

import re
from typing import Any

from exactlp.formats.solutions.sheet import Entry, Sheet, Table
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.errors import InputError

# Its "unbounded" says that there is a ray, and nothing about a feasible point.
_STATUSES = {"2": "optimal", "3": "infeasible", **dict.fromkeys("45", "infeasible_or_unbounded")}
_CODES = {"0": BASIC, "-1": AT_LOWER, "-2": AT_UPPER, "-3": AT_ZERO}
_FIELDS = {"x": "value", "rc": "dual", "slack": "slack", "pi": "dual"}


def read_json(sheet: Sheet) -> None:
    document = sheet.json()
    if not isinstance(info := document.get("solutioninfo"), dict):
        raise InputError(
            "this JSON is no solution of Gurobi's or MOSEK's; `exactlp check` takes certificates"
        )
    sheet.parts["status"] = _STATUSES.get(_code(info, "status"), "unknown")
    sheet.parts["unsure_sides"] = True
    if "objval" in info:
        sheet.is_integer = "nodecount" in info
        sheet.state("objective", _text(info, "objval"))
    for part, key in (("bound", "objbound"), ("gap", "mipgap")):
        if key in info and sheet.is_integer:
            sheet.state(part, _text(info, key))
    _table(sheet, sheet.columns, document.get("vars", []), "v")
    _table(sheet, sheet.rows, document.get("constrs", []), "c")
    # Zeros are left out, unless the user asked for detail or chose the columns by tagging them.
    if not any({"rc", "poolnx", "xn", "vtag"} & item.keys() for item in document.get("vars", [])):
        sheet.columns.lists = "some"
        is_solved = sheet.parts["status"] == "optimal" or info.get("solcount", "0") not in (
            "0",
            "0.0",
        )
        if is_solved and not any("ctag" in item for item in document.get("constrs", [])):
            sheet.columns.fields.add("value")
    if any(entry.status == AT_ZERO and entry.value for entry in sheet.columns.entries):
        sheet.is_vertex = False
    sheet.keep_for_status()


def _table(sheet: Sheet, table: Table, items: Any, letter: str) -> None:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"the {table.kind}s must be a list of objects")
    key = "varname" if table is sheet.columns else "constrname"
    for item in items:
        sheet.control.tick()
        if key not in item and isinstance(tags := item.get(f"{letter}tag"), list) and tags:
            item[key] = tags[0]
        entry = Entry(None, _text(item, key))
        for stated, field in _FIELDS.items():
            if stated in item:
                setattr(entry, field, sheet.number(_text(item, stated)))
        if f"{letter}basis" in item:
            entry.status = _CODES.get(_code(item, f"{letter}basis"))
        table.entries.append(entry)


def _text(item: dict[str, Any], key: str) -> str:
    if not isinstance(value := item.get(key), str):
        raise InputError(f"the key {key!r} is missing, or holds no number or text")
    return value


def _code(item: dict[str, Any], key: str) -> str:
    return _text(item, key).removesuffix(".0")


def read_attributes(sheet: Sheet) -> None:
    """The sections with the point and the duals. The point shows the vertex without the basis."""
    targets = {"SOLUTION": (sheet.columns, "value"), "PI": (sheet.rows, "dual")}
    target = None
    for line in sheet:
        words = " ".join(line.split())
        if found := re.fullmatch("(?i)SECTION ([A-Z_]+)", words):
            target = targets.get(found[1].upper())
        elif target and (found := re.fullmatch(r"(?i)# Objective value = (\S+)", words)):
            sheet.state("objective", found[1])
        elif target and not words.startswith("# "):
            name, value = sheet.pair(line)
            target[0].note(sheet.line, name, target[1], value)
    if not sheet.columns.entries:
        raise InputError("the file holds no solution")
