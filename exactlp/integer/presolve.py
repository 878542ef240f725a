"""Tighter bounds and rows from single rows, in exact arithmetic and each with its proof.

Only what holds for every point within the cutoff can be proven, so there is no dual reduction.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence

from gmpy2 import mpq

from exactlp.integer.formulation import Formulation
from exactlp.integer.steps import SPLIT, Close, Split, Tighten, is_bound
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, magnitude

_LARGEST_BOUND = 2**50
_LEAST_GAIN = mpq(1, 8)
"""The share of its range by which a continuous column's bound must move, lest it creep for ever."""


def round_bounds(formulation: Formulation) -> None:
    for j in sorted(formulation.problem.integers):
        for sign, bound in ((1, formulation.lower[j]), (-1, formulation.upper[j])):
            if bound is not None and bound.denominator != 1:
                formulation.add_bound(j, sign, mpq(math.ceil(sign * bound)), Close({}, 1))


def _sides(
    formulation: Formulation, i: int
) -> Iterator[tuple[int, Mapping[int, Rational], Rational]]:
    """Each finite side of a row as `terms . x >= side`, after the multiplier that makes it so."""
    terms, lower, upper, _ = formulation.rows[i]
    if lower is not None:
        yield 1, terms, lower
    if upper is not None:
        yield -1, {j: -a for j, a in terms.items()}, -upper


def propagate(formulation: Formulation, control: Control) -> None:
    """Tighten bounds by each row in turn, until they settle or a few passes' work is done."""
    ids = [*sorted(formulation.kept), formulation.cutoff]
    budget = 20_000 + 6 * formulation.problem.nonzero_count
    steps = tightenings(formulation, rows_by_column(formulation, ids), ids, budget, control)
    formulation.facts += [[step] for _, step in steps]


def rows_by_column(formulation: Formulation, ids: Sequence[int]) -> list[list[int]]:
    rows_of: list[list[int]] = [[] for _ in formulation.lower]
    for i in ids:
        for j in formulation.rows[i].terms:
            rows_of[j].append(i)
    return rows_of


def tightenings(
    formulation: Formulation,
    rows_of: Sequence[Sequence[int]],
    ids: Sequence[int],
    budget: int,
    control: Control,
) -> Iterator[tuple[int, Tighten]]:
    """Move the bounds, starting from these rows, and give each row that did so with its step."""
    queue, waiting = deque(ids), set(ids)
    while queue and budget > 0:
        control.tick()
        waiting.remove(i := queue.popleft())
        for sign, terms, side in _sides(formulation, i):
            budget -= len(terms) + 1
            if bounds := _tightened(formulation, terms, side):
                yield i, Tighten({i: sign}, bounds)
                touched = sorted({row for j in bounds for row in rows_of[j]} - waiting)
                queue += touched
                waiting.update(touched)


def _tightened(
    formulation: Formulation, terms: Mapping[int, Rational], side: Rational
) -> dict[int, Rational]:
    """Move the bounds that `terms . x >= side` improves, and give them."""
    lower, upper = formulation.lower, formulation.upper
    room, unbounded = -side, []
    for j, a in terms.items():
        if (bound := upper[j] if a > 0 else lower[j]) is None:
            unbounded.append(j)
        elif bound:
            room += a * bound
    found = {}
    for j in unbounded if len(unbounded) == 1 else () if unbounded else terms:
        a = terms[j]
        sign, near, far = (1, lower, upper[j]) if a > 0 else (-1, upper, lower[j])
        width = None if far is None or near[j] is None else sign * (far - near[j])
        if width is not None and (width <= 0 or abs(a) * width <= room):
            continue
        least = sign * ((far or ZERO) - room / a)
        is_integer = j in formulation.problem.integers
        least = mpq(math.ceil(least)) if is_integer else short_below(least)
        if near[j] is not None:
            scale = max(1, abs(near[j])) if width is None else width
            if least - sign * near[j] <= (0 if is_integer else _LEAST_GAIN * scale):
                continue
        if abs(least) < _LARGEST_BOUND:
            found[j] = near[j] = sign * least
    return found


def short_below(value: Rational) -> Rational:
    """The value if it is short; otherwise a short number a little below it."""
    if value.denominator < 2**32:
        return value
    unit = mpq(2) ** (magnitude(value) - 30)
    return math.floor(value / unit) * unit


def strengthen_rows(formulation: Formulation, control: Control) -> None:
    for i in sorted(formulation.kept):
        control.tick()
        _strengthen(formulation, i)


def _strengthen(formulation: Formulation, i: int) -> None:
    """Drop a row that the bounds imply. Put tighter rows in the place of one that has them."""
    stronger, is_needed = [], False
    for sign, terms, side in _sides(formulation, i):
        lower, upper = formulation.lower, formulation.upper
        bounds = {j: lower[j] if a > 0 else upper[j] for j, a in terms.items()}
        lack = None
        if not any(bound is None for bound in bounds.values()):
            lack = side - sum([terms[j] * bound for j, bound in bounds.items() if bound])
            if lack <= 0:
                continue
        row = lack and _with_clipped_terms(formulation, {i: sign}, terms, side, bounds, lack)
        if row := row or _with_rounded_side(formulation, {i: sign}, terms, side):
            stronger.append(row)
        else:
            is_needed = True
    formulation.kept.update(stronger)
    if not is_needed:
        formulation.kept.remove(i)


def _with_clipped_terms(
    formulation: Formulation,
    source: dict[int, int],
    terms: Mapping[int, Rational],
    side: Rational,
    bounds: Mapping[int, Rational],
    lack: Rational,
) -> int | None:
    """Coefficient tightening, which mends big-M rows.

    At `bounds` the row is `lack` short. One step of an integer column need give no more than that.
    """
    lower, upper, integers = formulation.lower, formulation.upper, formulation.problem.integers
    large = {
        j: 1 if a > 0 else -1
        for j, a in terms.items()
        if j in integers and abs(a) > lack and lower[j] != upper[j]
    }
    clipped = {**terms, **{j: sign * lack for j, sign in large.items()}}
    if not large or len(terms) == 1:
        return None
    side += sum([(clipped[j] - terms[j]) * bounds[j] for j in large])
    unmoved = sum([sign * bounds[j] for j, sign in large.items()])
    most = max(abs(terms[j]) for j in large)
    # If none of them has moved, the two rows agree. If one has, the new row holds by the bounds.
    stays, moves = ({}, {}) if is_bound(large) else ({SPLIT: -most}, {SPLIT: lack})
    proof = Split(large, unmoved), Close(source | stays, 1), Close(moves, 1)
    return formulation.add_lemma(clipped, side, *proof)


def _with_rounded_side(
    formulation: Formulation, source: dict[int, int], terms: Mapping[int, Rational], side: Rational
) -> int | None:
    step = formulation.step_of(terms)
    if not step or not side % step or len(terms) == 1:
        return None
    return formulation.add_lemma(terms, math.ceil(side / step) * step, Close(source, 1))
