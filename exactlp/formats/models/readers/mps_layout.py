"""The layout of an MPS file: its sections, and the fields of a fixed-format line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from exactlp.formats.models.reading import BLOCK
from exactlp.model.errors import InputError

SECTIONS = frozenset(
    ["NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"]
)
OTHER_SECTIONS = {
    **dict.fromkeys(["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"], "quadratic terms"),
    **dict.fromkeys(["SOS", "SETS"], "special ordered sets"),
    **dict.fromkeys(["PWLOBJ", "PWLNAM", "PWLCON"], "piecewise-linear terms"),
    **dict.fromkeys(["DELAYEDROWS", "LAZYCONS"], "lazy constraints"),
    **dict.fromkeys(["MODELCUTS", "USERCUTS"], "cuts"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
}
"""Sections that no linear program has, and what they hold."""

_UNINDENTED = re.compile(r"\n(\S.*)")


class Piece(NamedTuple):
    """A line that starts in column 1, and the indented lines up to the next, in blocks."""

    line: int
    head: str
    blocks: Iterator[list[str]]


def pieces(text: str) -> Iterator[Piece]:
    """The text in order. The first piece has the head "" and is on line 0."""
    text = "\n" + text
    line, head, start = 0, "", 0
    for found in _UNINDENTED.finditer(text):
        yield Piece(line, head, _blocks(text, start, found.start()))
        line += text.count("\n", start, found.end())
        head, start = found[1], found.end()
    yield Piece(line, head, _blocks(text, start, len(text)))


def _blocks(text: str, start: int, end: int) -> Iterator[list[str]]:
    """The lines that follow the line end at `start`."""
    while start < end:
        stop = text.find("\n", start + BLOCK, end)
        stop = end if stop < 0 else stop
        yield text[start + 1 : stop].split("\n")
        start = stop


def dedented(text: str) -> str:
    """The text without the margin that a pasted listing has, even before its section headers."""
    rows = re.search(r"(?im)^([ \t]*)ROWS[ \t]*$", text)
    if not rows or not rows[1]:
        return text
    return re.sub(rf"(?m)^[ \t]{{1,{len(rows[1])}}}", "", text)


def wide_fields(line: str) -> list[str]:
    """CPLEX and SCIP leave blanks in names, and widen the fields to keep two blanks between."""
    line = re.sub(r"\A (\w\w) ", r"\1  ", line)
    return re.split(r"\s\s+|\t", line.strip()) if line.strip() else []


def fixed_fields(line: str) -> list[str]:
    """The fields by position, so that names may hold blanks. Empty fields are left out.

    A number may overrun its field, as long as it does not reach the next one.
    """
    line = line.expandtabs().rstrip()
    if len(line) <= 80 and not line[61:72].strip():
        line = line[:72]  # Punched cards kept a serial number in the last eight columns.
    if line[14:15] == "$" and line[1:3].strip() in ("N", "L", "G", "E"):
        line = line[:14]
    if "'MARKER'" in line.upper():
        return [line[4:12].strip(), *line[12:].split()]
    first, second, tail = line[22:39].strip(), line[39:47].strip(), line[47:]
    gaps = line[:1] + line[3:4] + line[12:14] + line[22:23]
    if line[38:39].strip() and len(line[22:].split()) == 1:
        first, second, tail = line[22:].strip(), "", ""
    elif not second.startswith("$"):
        gaps += line[38:39] + tail[:1]
    if gaps.strip():
        raise InputError("the fields are not in the columns of fixed MPS")
    fields = (line[1:3], line[4:12], line[14:22], first, second, tail)
    return [field for field in map(str.strip, fields) if field]
