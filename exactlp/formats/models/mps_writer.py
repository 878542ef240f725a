"""Writing MPS."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

from exactlp.formats.models.portable import (
    NumberTexts,
    Portable,
    WrittenColumn,
    WrittenRow,
    is_crossed,
    is_ranged,
)
from exactlp.formats.models.readers.mps_layout import OTHER_SECTIONS, SECTIONS
from exactlp.formats.models.reading import quoted
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational, Side
from exactlp.model.problem import Problem

_NAME = re.compile(r"(?![$*]|[+-]\Z)[!#-&(-~]+")
_RESERVED = {*SECTIONS, *OTHER_SECTIONS, "ENDATA", "MARKER", "FREE"}
_MARKER = "    MARKER    'MARKER'                 '{}'"
_NAME_FIELD, _NUMBER_FIELD, _LONGEST_FREE_NAME = 8, 12, 100


def mps_form(problem: Problem, fixed: bool) -> Portable:
    """The problem in the terms that the common readers share."""
    model = Portable(problem, _is_legal, _NAME_FIELD if fixed else _LONGEST_FREE_NAME)
    model.split_rows(is_crossed)
    return model


def mps_lines(problem: Problem, fixed: bool) -> Iterator[str]:
    """Free MPS, laid out so that it is fixed MPS too when every name and number fits its field.

    With `fixed`, long names get substitutes and a long number is refused.
    """
    model = mps_form(problem, fixed)
    cards = _Cards(fixed)
    body = list(_body(problem, model, cards))
    name = problem.name
    if not model.allows(name) and (name or not cards.all_fit):
        model.notes.add("name", *filter(None, [name]))
        name = "model"
    yield from (f"* {line}" for line in model.notes.lines())
    # Clp needs the word FREE, or it takes some lines by position.
    yield f"NAME          {name}{'' if cards.all_fit else ' FREE'}".rstrip()
    if problem.sense == "max":
        yield from ("OBJSENSE", "    MAX")
    yield from body
    yield "ENDATA"


def _is_legal(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and name.upper() not in _RESERVED


class _Cards:
    """Lays out data lines, and knows whether all kept within the fixed fields."""

    def __init__(self, fixed: bool) -> None:
        self.fixed = fixed
        self.all_fit = True

    def __call__(self, kind: str, first: str, second: str = "", number: str = "") -> str:
        if len(number) > _NUMBER_FIELD or len(first) > _NAME_FIELD or len(second) > _NAME_FIELD:
            if self.fixed:
                raise InputError(f"{quoted(number)} is too long for fixed MPS; write free MPS")
            self.all_fit = False
        return f" {kind:2} {first:8}  {second:8}  {number}".rstrip()


def _body(problem: Problem, model: Portable, card: _Cards) -> Iterator[str]:
    texts = NumberTexts()
    objective, sides, ranges, bounds = map(model.fresh, ("obj", "RHS", "RNG", "BND"))
    forms = [_form(row) for row in model.rows]
    entries: list[list[tuple[str, Rational]]] = [[] for _ in model.columns]
    yield "ROWS"
    yield card("N", objective)
    for row, (kind, _) in zip(model.rows, forms):
        yield card(kind, row.name)
        if kind == "N":
            model.notes.add("free", row.name)
        for j, value in row.terms.items():
            entries[j].append((row.name, value))
    yield "COLUMNS"
    for integer, run in groupby(zip(model.columns, entries), lambda pair: pair[0].integer):
        if integer:
            yield _MARKER.format("INTORG")
        for column, terms in run:
            if column.cost or not terms:
                yield card("", column.name, objective, texts[column.cost])
            yield from (card("", column.name, name, texts[value]) for name, value in terms)
        if integer:
            yield _MARKER.format("INTEND")
    yield "RHS"
    if problem.offset:
        model.notes.add("negated", objective)
        yield card("", sides, objective, texts.side(-problem.offset))
    for row, (_, side) in zip(model.rows, forms):
        if side:
            yield card("", sides, row.name, texts.side(side))
    if ranged := list(filter(is_ranged, model.rows)):
        yield "RANGES"
        yield from (card("", ranges, row.name, texts.side(row.upper - row.lower)) for row in ranged)
    if bounded := [(column, *bound) for column in model.columns for bound in _bounds(column)]:
        yield "BOUNDS"
        for column, kind, side in bounded:
            yield card(kind, bounds, column.name, "" if side is None else texts.side(side))


def _form(row: WrittenRow) -> tuple[str, Side]:
    """The type and right-hand side. A range hangs on its smaller side, so floats keep both."""
    if row.lower is None:
        return ("N" if row.upper is None else "L"), row.upper
    if row.lower == row.upper:
        return "E", row.lower
    if row.upper is not None and abs(row.upper) < abs(row.lower):
        return "L", row.upper
    return "G", row.lower


def _bounds(column: WrittenColumn) -> Iterator[tuple[str, Side]]:
    """An integer column always states its upper bound, since readers differ on the default."""
    if column.lower == column.upper:
        yield ("FR" if column.lower is None else "FX"), column.lower
        return
    if column.lower != ZERO:
        yield ("MI" if column.lower is None else "LO"), column.lower
    if column.upper is not None:
        yield "UP", column.upper
    elif column.integer:
        yield "PL", None
