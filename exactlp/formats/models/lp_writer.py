"""Writing the CPLEX LP format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from exactlp.formats.models.portable import NumberTexts, Portable, WrittenColumn, is_ranged
from exactlp.formats.models.readers.lp_syntax import KEYWORD, name_fault
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem

# HiGHS takes the start of "inflow" or "nancy" for a number.
_NAME = re.compile(r"(?!(?i:inf|nan))[A-Za-z_~][A-Za-z0-9_.(),#$%&@{}~?]*")
_RESERVED = {"free", "subject", "such", "to", "that", "lazy", "user"}
_LONGEST_NAME = 100
_WIDTH = 79


def lp_form(problem: Problem) -> Portable:
    """The problem in the terms that the common readers share."""
    model = Portable(problem, _is_legal, _LONGEST_NAME)
    model.split_rows(is_ranged)
    model.add_slacks()
    if problem.offset or not model.columns:
        model.add_constant_column(problem.offset)
    if not model.rows:
        model.add_filler_row()
    return model


def lp_lines(problem: Problem) -> Iterator[str]:
    """The lines of the file."""
    model = lp_form(problem)
    if model.allows(problem.name):
        yield f"\\ Problem name: {problem.name}"
    elif problem.name:
        model.notes.add("name", problem.name)
    yield from (f"\\ {line}" for line in model.notes.lines())
    texts = NumberTexts()
    names = [column.name for column in model.columns]

    def wrapped(label: str, terms: Iterable[tuple[int, Rational]], *tail: str) -> Iterator[str]:
        words = [_term(texts[value], names[j]) for j, value in terms] or [f"0 {names[0]}"]
        return _wrapped([f"{label}: {words[0].removeprefix('+ ')}", *words[1:], *tail])

    yield "Maximize" if problem.sense == "max" else "Minimize"
    yield from wrapped(model.fresh("obj"), _objective_terms(model))
    yield "Subject To"
    for row in model.rows:
        relation = "<=" if row.lower is None else ">=" if row.upper is None else "="
        side = texts.side(row.upper if row.lower is None else row.lower)
        yield from wrapped(row.name, sorted(row.terms.items()), f"{relation} {side}")
    others = [column for column in model.columns if not _is_binary(column)]
    if bounded := [c for c in others if c.lower != ZERO or c.upper is not None]:
        yield "Bounds"
        yield from (f" {_bound(column, texts)}" for column in bounded)
    if generals := [column.name for column in others if column.integer]:
        yield from ("Generals", *_wrapped(generals))
    if binaries := [column.name for column in model.columns if _is_binary(column)]:
        yield from ("Binaries", *_wrapped(binaries))
    yield "End"


def _is_binary(column: WrittenColumn) -> bool:
    return column.integer and (column.lower, column.upper) == (ZERO, ONE)


def _is_legal(name: str) -> bool:
    if not _NAME.fullmatch(name) or KEYWORD.fullmatch(name) or name.lower() in _RESERVED:
        return False
    return name.count("(") == name.count(")") and name_fault(name) is None


def _objective_terms(model: Portable) -> list[tuple[int, Rational]]:
    """Columns are numbered as they appear, so zero costs are written where the order needs them."""
    costs = [(j, column.cost) for j, column in enumerate(model.columns)]
    order = dict.fromkeys(j for j, cost in costs if cost) or {0: None}
    for row in model.rows:
        order.update(dict.fromkeys(sorted(row.terms) or [0]))
    if list(order) == list(range(len(costs))):
        return [(j, cost) for j, cost in costs if cost]
    return costs


def _term(number: str, name: str) -> str:
    sign, size = ("-", number[1:]) if number[0] == "-" else ("+", number)
    return f"{sign} {name}" if size == "1" else f"{sign} {size} {name}"


def _wrapped(words: list[str]) -> Iterator[str]:
    line = f" {words[0]}"
    for word in words[1:]:
        if len(line) + len(word) >= _WIDTH:
            yield line
            line = "  "
        line = f"{line} {word}"
    yield line


def _bound(column: WrittenColumn, texts: NumberTexts) -> str:
    name, lower, upper = column.name, column.lower, column.upper
    if upper is None:
        return f"{name} free" if lower is None else f"{name} >= {texts.side(lower)}"
    if lower == upper:
        return f"{name} = {texts.side(lower)}"
    return f"{'-inf' if lower is None else texts.side(lower)} <= {name} <= {texts.side(upper)}"
