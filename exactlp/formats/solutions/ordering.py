"""The orders that a solver may have given to the columns, for answers that only number them.

An LP file numbers columns as they first appear, so one that has no cost comes later there than
it did in the solver that wrote the file. The terms of the objective and of each row are still in
the solver's order, which leaves few possibilities, and the answer's own numbers choose among them.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from exactlp.formats.solutions.helpers import RANGE
from exactlp.formats.solutions.names import stated_nonzeros, writers_number
from exactlp.formats.solutions.sheet import Entry
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, Side
from exactlp.model.problem import Problem

_TRIES_FOR_A_COLUMN = 30
_TRIES_FOR_ANY_MODEL = 3000
_MOST_WRONG_TRIES = 100_000


def is_far(value: Rational, terms: Sequence[Rational]) -> bool:
    """Whether a printed value is not the sum of these terms, however coarse its rounding."""
    return bool(abs(value - sum(terms)) * 10**4 > 1 + sum(map(abs, terms)))


def is_outside(lower: Side, terms: Sequence[Rational], upper: Side) -> bool:
    total = sum(terms)
    return (lower is not None and total < lower and is_far(lower, terms)) or (
        upper is not None and total > upper and is_far(upper, terms)
    )


def likely_orders(problem: Problem, free: list[int], has_values: bool) -> Iterator[list[int]]:
    """The model's order, that of the numbers in its names, and that of the names, as in PuLP."""
    names = problem.column_names
    numbers = {k: writers_number(names[k]) for k in free}
    orders = [free]
    if _is_as_first_seen(problem):
        orders.insert(has_values, _helpers_last(problem, free))
    if len(set(numbers.values()) - {None}) == len(free):
        # With no values to tell by, a model whose names are all numbers is taken at its word.
        orders.insert(has_values, sorted(free, key=lambda k: numbers[k] or 0))
    if has_values:
        orders.append(sorted(free, key=names.__getitem__))
    return (order for k, order in enumerate(orders) if order not in orders[:k])


def _is_as_first_seen(problem: Problem) -> bool:
    """Whether the columns that have no cost are numbered as the rows bring them in."""
    last = max((j for j, cost in enumerate(problem.costs) if cost), default=-1)
    seen = [*dict.fromkeys(j for terms in problem.row_terms for j in terms if j > last)]
    return seen == sorted(seen)


def _helpers_last(problem: Problem, columns: Iterable[int]) -> list[int]:
    return sorted(columns, key=lambda j: bool(RANGE.fullmatch(problem.column_names[j])))


def keeps_terms_in_order(problem: Problem, order: Sequence[int]) -> bool:
    """Whether a writer that had the columns in this order would have written the rows so."""
    rank = {j: place for place, j in enumerate(order)}
    return all(rank[a] < rank[b] for terms in problem.row_terms for a, b in pairwise(terms))


def searched_orders(
    problem: Problem,
    columns: Mapping[int, Entry],
    rows: Mapping[int, Entry],
    has_values: bool,
    control: Control,
) -> Iterator[list[int]]:
    """The orders in which `columns`, by position, suit the model, as far as they are soon found."""
    n, blank = problem.column_count, Entry(None, None)
    later: list[list[int]] = [[] for _ in range(n)]
    waits_for = [0] * n
    for chain in ([j for j in range(n) if problem.costs[j]], *problem.row_terms):
        for before, after in pairwise(chain):
            later[before].append(after)
            waits_for[after] += 1
    rank = {j: place for place, j in enumerate(_helpers_last(problem, range(n)))}
    ready = [j for j in rank if not waits_for[j]]
    point: dict[int, Rational] = {}
    suits = _test(problem, rows, point, has_values)
    order: list[int] = []
    start = 0
    for _ in range(n + min(_TRIES_FOR_ANY_MODEL + _TRIES_FOR_A_COLUMN * n, _MOST_WRONG_TRIES)):
        control.tick()
        if len(order) == n:
            yield list(order)
        if start < len(ready):
            entry = columns.get(len(order), blank)
            point[j := ready[start]] = entry.value or ZERO
            if not suits(j, entry):
                del point[j]
                start += 1
                continue
            order.append(ready.pop(start))
            for after in later[j]:
                waits_for[after] -= 1
                if not waits_for[after]:
                    insort(ready, after, key=rank.__getitem__)
            start = 0
        elif order:
            del point[j := order.pop()]
            for after in later[j]:
                if not waits_for[after]:
                    ready.remove(after)
                waits_for[after] += 1
            insort(ready, j, key=rank.__getitem__)
            start = ready.index(j) + 1
        else:
            return


def _test(
    problem: Problem, rows: Mapping[int, Entry], point: Mapping[int, Rational], has_values: bool
) -> Callable[[int, Entry], bool]:
    """Whether an entry can be that of column j, given the columns placed so far in `point`."""

    # A row's columns are placed in its own order, so it is whole once its last one is.
    ends = [[None, *terms][-1] for terms in problem.row_terms]

    def suits(j: int, entry: Entry) -> bool:
        column = problem.column_terms[j]
        if stated_nonzeros(entry) not in (None, len(column)) or misprices(problem, j, entry, rows):
            return False
        if not has_values:
            return True
        if is_outside(problem.column_lower[j], [point[j]], problem.column_upper[j]):
            return False
        return not any(misfits_row(problem, i, rows.get(i), point) for i in column if ends[i] == j)

    return suits


def misprices(problem: Problem, j: int, entry: Entry, rows: Mapping[int, Entry]) -> bool:
    """Whether the stated reduced cost is not what the duals give, with either sign of the cost."""
    duals = [(a, rows[i].dual if i in rows else None) for i, a in problem.column_terms[j].items()]
    if entry.dual is None or any(y is None for _, y in duals):
        return False
    terms, cost = [-a * y for a, y in duals], problem.costs[j]
    return is_far(entry.dual, [cost, *terms]) and is_far(entry.dual, [-cost, *terms])


def misfits_row(
    problem: Problem, i: int, entry: Entry | None, point: Mapping[int, Rational]
) -> bool:
    """Whether the point breaks a row, or does not give it the stated activity."""
    terms = [a * point[j] for j, a in problem.row_terms[i].items() if j in point]
    if (stated := activity(problem, i, entry)) is not None and is_far(stated, terms):
        return True
    return is_outside(problem.row_lower[i], terms, problem.row_upper[i])


def activity(problem: Problem, i: int, entry: Entry | None) -> Rational | None:
    """What an entry says of a row's sum. The slack of a ranged row may be from either side."""
    if entry is None or entry.value is not None or entry.slack is None:
        return entry and entry.value
    sides = {problem.row_lower[i], problem.row_upper[i]} - {None}
    return sides.pop() - entry.slack if len(sides) == 1 else None
