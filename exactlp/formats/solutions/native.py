"""Our own solution file, which is exact, and its reader.

After the status and any objective, each vector has a line with its name and length, and then a
line for each entry. A name that would not survive as it is, is written as a JSON string.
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


def solution_text(
    problem: Problem,
    status: str,
    objective: Fraction | None,
    vectors: Mapping[str, Mapping[str, Fraction]],
) -> str:
    """The file for an answer whose `vectors` are any of primal, dual, farkas and ray."""
    lines = [f"{TITLE} of {_spelled(problem.name)}" if problem.name else TITLE, f"status {status}"]
    if objective is not None:
        lines.append(f"objective {fraction_text(objective)}")
    for part, vector in vectors.items():
        lines += ["", f"{part} {len(vector)}"]
        lines += [f"{_spelled(name)} {fraction_text(value)}" for name, value in vector.items()]
    return "\n".join([*lines, "", "end", ""])


def _spelled(name: str) -> str:
    is_plain = name.isprintable() and name.split() == [name] and name[0] != '"'
    return name if is_plain and unpasted(f" {name} ") == f" {name} " else json.dumps(name)


def read_own(sheet: Sheet) -> None:
    sheet.take(TITLE)
    sheet.parts["status"] = status_from(sheet.expect("status (.+)", "the status")[1])
    if sheet.comes("objective "):
        sheet.objective(sheet.expect(r"objective (\S+)", "the objective")[1])
    heading = "end|(primal|dual|farkas|ray) ([0-9]{1,12})"
    while (found := sheet.expect(heading, "a vector or the line 'end'"))[1]:
        part, entries = found[1].lower(), []
        for _ in range(int(found[2])):
            entry = sheet.pair(line := sheet.take(f"an entry of {part}"))
            if line.startswith('"'):
                try:
                    entry = entry._replace(name=json.loads(entry.name or ""))
                except ValueError:
                    raise unexpected(line, "a name in quotes and a value") from None
            entries.append(entry)
        names = sheet.rows if part in ("dual", "farkas") else sheet.columns
        sheet.parts[part] = sheet.by_name(names, entries)
