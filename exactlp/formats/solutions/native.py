"""Our own solution file, which is exact, and its reader.

After the status and any objective or bounds, each vector has a line with its name and length, and
then a line for each entry. A name that would not survive as it is, is written as a JSON string.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from fractions import Fraction

from exactlp.formats.solutions.sheet import Sheet, status_from, unexpected
from exactlp.model.decoding import unpasted
from exactlp.model.numbers import fraction_text
from exactlp.model.problem import Problem

TITLE = "# exactlp solution"
_FIELDS = {"primal": "value", "dual": "dual", "farkas": "ray", "ray": "ray"}


def solution_text(
    problem: Problem,
    status: str,
    objective: Fraction | None,
    vectors: Mapping[str, Mapping[str, Fraction]],
    *,
    lower: Fraction | None = None,
    upper: Fraction | None = None,
) -> str:
    """The file for an answer whose `vectors` are any of primal, dual, farkas and ray.

    `lower` and `upper` are the proven bounds of an answer that has no exact objective.
    """
    lines = [f"{TITLE} of {_spelled(problem.name)}" if problem.name else TITLE, f"status {status}"]
    numbers = {"lower": lower, "upper": upper} if objective is None else {"objective": objective}
    lines += [
        f"{key} {fraction_text(value)}" for key, value in numbers.items() if value is not None
    ]
    for part, vector in vectors.items():
        lines += ["", f"{part} {len(vector)}"]
        lines += [f"{_spelled(name)} {fraction_text(value)}" for name, value in vector.items()]
    return "\n".join([*lines, "", "end", ""])


def _spelled(name: str) -> str:
    is_plain = name.isprintable() and name.split() == [name] and name[0] != '"'
    return name if is_plain and unpasted(f" {name} ") == f" {name} " else json.dumps(name)


def read_own(sheet: Sheet) -> None:
    sheet.take(TITLE)
    status = sheet.expect("status (.+)", "the status")[1].lower()
    sheet.parts["status"] = status_from(status)
    numbers = {}
    while sheet.comes("(objective|lower|upper) "):
        key, text = sheet.expect(r"(\w+) (\S+)", "a word and a number").groups()
        numbers[key.lower()] = sheet.number(text)
    if "objective" in numbers:
        sheet.parts["objective"] = numbers["objective"]
    if (bound := numbers.get("lower" if sheet.sense == "min" else "upper")) is not None:
        sheet.parts["bound"] = bound
    if status == "within_gap" and {"lower", "upper"} <= numbers.keys():
        lower, upper = numbers["lower"], numbers["upper"]
        gap = (upper - lower) / max(1, abs(lower), abs(upper))
        sheet.parts |= {"status": "optimal", "gap": gap}
    sheet.rows.lists = sheet.columns.lists = "some"
    heading = "end|(primal|dual|farkas|ray) ([0-9]{1,12})"
    while (found := sheet.expect(heading, "a vector or the line 'end'"))[1]:
        part = found[1].lower()
        table = sheet.rows if part in ("dual", "farkas") else sheet.columns
        table.fields.add(field := _FIELDS[part])
        for _ in range(int(found[2])):
            name, value = sheet.pair(line := sheet.take(f"an entry of {part}"))
            if line.startswith('"'):
                try:
                    name = json.loads(name)
                except ValueError:
                    raise unexpected(line, "a name in quotes and a value") from None
            table.note(sheet.line, name, field, value)
