"""The layout of an MPS file: its sections, and the fields of a fixed-format line."""

from __future__ import annotations

import re
from collections.abc import Iterator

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

_BLOCK = 1 << 15
"""How many characters are taken at a time: few enough to stay in the processor's cache."""
_UNINDENTED = re.compile(r"\n(\S.*)")


def pieces(text: str) -> Iterator[tuple[str, Iterator[str]]]:
    """Each line that starts in column 1, and the indented lines up to the next, in blocks.

    The first is "", and stands before line 1.
    """
    text = "\n" + text
    head, start = "", 0
    for found in _UNINDENTED.finditer(text):
        yield head, _blocks(text, start, found.start())
        head, start = found[1], found.end()
    yield head, _blocks(text, start, len(text))


def _blocks(text: str, start: int, end: int) -> Iterator[str]:
    """The lines that follow the line end at `start`."""
    while start < end:
        stop = text.find("\n", start + _BLOCK, end)
        stop = end if stop < 0 else stop
        yield text[start + 1 : stop]
        start = stop


def three_columns(block: str) -> tuple[list[str], list[str], list[str]] | None:
    """The first, second and third fields of the lines, if each has just three."""
    if any(len(line.split()) != 3 for line in block[:300].split("\n")[:-1]):
        return None
    spaced = block.replace("\n", " \0 ")  # No model holds a zero byte.
    words, breaks = spaced.split(), (len(spaced) - len(block)) // 2
    if len(words) != 4 * breaks + 3 or words[3::4].count("\0") != breaks:
        return None
    return words[::4], words[1::4], words[2::4]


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
