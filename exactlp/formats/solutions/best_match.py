"""Try the forms that a solver may have given to the model, and the orders of its columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

from exactlp.formats.solutions import helpers, names, ordering
from exactlp.formats.solutions.helpers import folded_forms
from exactlp.formats.solutions.matching import Match
from exactlp.formats.solutions.sheet import Entry, Sheet
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError
from exactlp.model.problem import Problem

_AMBIGUOUS = (
    "the solver replaced the names by numbers, and the model's file does not show its order of "
    "the columns; save the model as MPS, which does"
)


class Form(Protocol):
    """The model as a solver may have had it."""

    problem: Problem

    def restored(self, claim: Claim) -> Claim: ...


def best_match(sheet: Sheet, problem: Problem) -> tuple[Match, Form | None]:
    """The match with the problem, or with a form of it that the file suits better.

    If there is none, the complaint is that of the attempt which got furthest.
    """
    found: list[tuple[Match, Form | None]] = []
    failures: list[InputError] = []
    for form in _forms(problem):
        try:
            for match in _matches(sheet, form.problem if form else problem):
                if match.is_plain and (match.is_whole or not any(folded_forms(problem))):
                    return match, form
                if match.refusal and (match.misfits or not sheet.columns.states("value")):
                    failures.append(match.refusal)
                elif match.misfits or match.dropped_a_row:
                    found.append((match, form))
                    if not match.misfits:
                        break
                else:
                    return match, form
        except InputError as error:
            failures.append(error)
    if not found:
        raise max(failures, key=lambda error: error.line or 0)
    return min(found, key=lambda pair: (pair[0].misfits, pair[0].dropped_a_row))


def _forms(problem: Problem) -> Iterator[Form | None]:
    """None stands for the problem as it is."""
    yield None
    yield from folded_forms(problem)
    from exactlp.formats.solutions.written import written_forms

    yield from written_forms(problem)


def _matches(sheet: Sheet, problem: Problem) -> Iterator[Match]:
    """The ways in which the file may be about this problem, the likeliest first."""
    table, known = sheet.columns, problem.column_names
    places = names.by_name(table, known)
    row_places = names.by_name(sheet.rows, problem.row_names)
    rows = {e.name or "": i for e, i in zip(sheet.rows.entries, row_places) if i is not None}
    ranges: dict[int, Entry] = {}
    with_range = (i for i in range(problem.row_count) if helpers.is_ranged(problem, i))
    ranged = dict(enumerate(with_range, len(known))) if None in places else {}
    loose = []
    for p in [p for p, j in enumerate(places) if j is None]:
        entry = table.entries[p]
        i = helpers.ranged_row_of(entry.name or "", problem, rows)
        if names.stated_nonzeros(entry) == 1:  # Gurobi numbers its helpers after the columns.
            i = ranged.get(names.made_up_number(entry.name) or 0)
        if i is not None:
            ranges[i] = entry
        elif not helpers.CONSTANT.fullmatch(entry.name or "") or entry.value not in (None, 0, 1):
            loose.append(p)
    if sheet.lists_departures:  # It does not list all, so only its counts can show a helper.
        for counted_table, count in ((table, len(known)), (sheet.rows, problem.row_count)):
            if counted_table.count is not None and counted_table.count < count:
                raise counted_table.wrong_count(count)
    placed = {j: entry for j, entry in zip(places, table.entries) if j is not None}
    numbering = names.by_order(table, known, loose, set(places)) if loose else None
    if numbering is None:
        yield Match(sheet, problem, placed, row_places, ranges, [table.entries[p] for p in loose])
        return
    numbered = {position: table.entries[p] for p, position in numbering.positions.items()}
    strangers = [table.entries[p] for p in loose if p not in numbering.positions]
    if len(numbered) < len(numbering.positions):
        names.refuse_repeats(table, known, [numbering.positions.get(p) for p in range(len(places))])

    has_values = table.states("value")
    # Gurobi numbers only names that no LP file can hold, so it wrote this one and did not read it.
    is_writers = not (has_values or placed) and names.stated_nonzeros(table.entries[0]) is not None

    def match(order: Sequence[int]) -> Match:
        columns = placed | {order[position]: entry for position, entry in numbered.items()}
        found = Match(sheet, problem, columns, row_places, ranges, strangers)
        is_guess = numbering.is_guess or found.miscounts > 0
        is_guess |= is_writers and not ordering.keeps_terms_in_order(problem, order)
        found.by_order(table, table.entries[loose[0]], is_guess)
        return found

    is_whole = not placed or len(numbering.free) < len(known)
    orders = ordering.likely_orders(problem, numbering.free, has_values)
    yield (first := match(next(orders) if is_whole else numbering.free))
    # Another order has only its fit to speak for it, so that must be perfect.
    if is_whole:
        yield from (found for order in orders if not (found := match(order)).misfits)
    if not placed:
        for stated in (first.rows, {}) if first.rows else ({},):
            orders = ordering.searched_orders(problem, numbered, stated, has_values, sheet.control)
            if (order := next(orders, None)) is None or (found := match(order)).misfits:
                continue
            if not has_values and any(o[k] != order[k] for o in orders for k in numbered):
                raise InputError(_AMBIGUOUS, line=sheet.line)
            yield found
