"""Telling a model's format from its text, and trying the readers of that format in turn."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, TypeAlias

from exactlp.formats.models.readers.mps import MpsReader
from exactlp.formats.models.readers.mps_layout import dedented
from exactlp.formats.models.readers.origin import has_escapes, unescaped
from exactlp.formats.models.reading import Reader, Switches, quoted
from exactlp.model.decoding import unpasted
from exactlp.model.errors import InputError
from exactlp.model.problem import Problem

Format: TypeAlias = Literal["mps", "free-mps", "fixed-mps", "lp", "lp-solve"]

_SUBJECT_TO = re.compile(r"(?im)^[ \t]*(?:subject to|such that|s\. ?t\b|st[ \t]+[^\s:<>=+-])")
_DASH_FIRST = re.compile(r"(?<!\S)[\u2212\u2010-\u2014]")


def first_reading(text: str, format: Format | None, switches: Switches) -> tuple[Problem, Reader]:
    """If every reader fails, the complaint is that of the one which got furthest."""
    failures = []
    for reader in _readers(text, format, switches):
        try:
            problem = reader.read()
        except InputError as error:
            failures.append((reader.progress(), InputError(error.cause, line=reader.line())))
            continue
        if has_escapes(text):
            problem = replace(
                problem,
                column_names=tuple(map(unescaped, problem.column_names)),
                row_names=tuple(map(unescaped, problem.row_names)),
            )
        return problem, reader
    raise max(failures, key=lambda failure: failure[0])[1]


def _readers(text: str, format: Format | None, switches: Switches) -> Iterator[Reader]:
    plain = unpasted(text)
    format = format or _recognised(plain)
    if format == "lp":
        yield from _lp_readers(unpasted(text, formulas=True), plain, switches)
    elif format == "lp-solve":
        from exactlp.formats.models.readers.lp_solve import LpSolveReader

        text = unpasted(text, formulas=True)
        if switches.origin.name == "lp_solve":
            yield LpSolveReader(text, switches, as_written=True)
        yield LpSolveReader(text, switches, as_written=False)
    else:
        plain = dedented(plain)
        if format != "fixed-mps":
            yield MpsReader(plain, switches, "free")
        if format == "mps" and switches.origin.name in ("CPLEX", "SCIP"):
            yield MpsReader(plain, switches, "wide")
        if format != "free-mps":
            yield MpsReader(plain, switches, "fixed")


def _lp_readers(text: str, names_intact: str, switches: Switches) -> Iterator[Reader]:
    """Blanks alone part the words of some writers' files, unless a person has typed in more."""
    from exactlp.formats.models.readers.lp import LpReader

    if not switches.origin.raw_names:
        yield LpReader(text, switches)
    if not switches.origin.name:
        from exactlp.formats.models.readers.lp_textbook import TextbookReader

        yield TextbookReader(text, switches)
    from exactlp.formats.models.readers.lp_spaced import SpacedLpReader

    if not switches.origin.raw_names:
        yield SpacedLpReader(text, switches, as_last_resort=False)
        return
    spaced = text if names_intact == text or _DASH_FIRST.search(names_intact) else names_intact
    yield SpacedLpReader(spaced, switches, as_last_resort=False)
    yield LpReader(text, switches)
    yield SpacedLpReader(text, switches, as_last_resort=True)


def _recognised(text: str) -> Format:
    """The format, by the first line that is not a comment, or else by any telling line."""
    first = re.search(r"(?m)^[ \t]*([^\s*\\].*)", text)
    if first is None:
        raise InputError("there is no model in it: it is empty, or all comments")
    start = first[1]
    if start.split(None, 1)[0] in ("NAME", "ROWS", "OBJSENSE", "OBJNAME"):
        return "mps"
    line = text.count("\n", 0, first.start()) + 1
    code = re.sub(r"/\*(?s:.*?)(?:\*/|\Z)|//.*", " ", text) if ";" in text else ""
    if ";" in code and re.search(r"(?m)^[ \t]*(?:var|dvar|param|set)[ \t]+\w[^;]*;", code):
        raise InputError(
            "this looks like a modelling language such as AMPL or MathProg; have its own tool "
            "write MPS, as with: glpsol --math model.mod --check --wfreemps model.mps",
            line=line,
        )
    if start.startswith(("/*", "//")):
        return "lp-solve"
    if re.search(r"(?im)^[ \t]*ROWS[ \t]*\n\s*(?:[NLGE][ \t]|COLUMNS|\*)", text):
        return "mps"
    if _is_lp_solve(code, start):
        return "lp-solve"
    if re.search(r"(?im)^[ \t]*(?:(?:min|max)(?:imi[sz]e|imum)?\b|subject to)", text):
        return "lp"
    if re.match(r"(?i)(?:name|rows|objsense)\b", start):
        return "mps"
    what = "JSON, such as a certificate," if start[0] == "{" else quoted(start.strip())
    raise InputError(f"{what} is not the start of a model in MPS or LP format", line=line)


def _is_lp_solve(text: str, start: str) -> bool:
    """Whether the objective ends with `;`, and no keyword of the CPLEX LP format opens a line."""
    objective, found, _ = text.partition(";")
    if not found or "\\" in objective or _SUBJECT_TO.search(text):
        return False
    if re.match(r"(?i)(?:min|max)(?:imi[sz]e|imum)?\b", start):
        has_sections = re.search(r"(?im)^[ \t]*(?:st|end)[ \t]*$", text)
        return not has_sections and bool(re.match(r"\w+(?:\s*:|[^\n<>=]*;)", start))
    return not re.search(r"[<>=:,]", objective) and bool(re.search(r"[<>=][^;\n]*;", text))
