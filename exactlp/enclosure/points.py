"""A short point that is exactly in a polyhedron, from one that is nearly in it.

The point steps inside its inequalities and is rounded. The equalities are then solved exactly for
some of its columns, which moves those by less than the margin gained. This is the "project and
shift" of Steffy and Wolter (2013), with the shift found locally.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq, mpz

from exactlp.enclosure import steps
from exactlp.enclosure.blocks import Block, solving_order
from exactlp.enclosure.polyhedron import (
    Exacts,
    Mask,
    NotFound,
    Polyhedron,
    exacts,
    magnified,
    moved,
)
from exactlp.enclosure.simplex import Simplex
from exactlp.engine.algebra.factors import Factors
from exactlp.engine.algebra.scaling import Doubles
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

_REACH = 2.0**30
"""A side that is more margins away than this is left out of the search for a step."""
_NO_ROOM = 1e-5
"""A variable that keeps less of its margin than this is held at its side."""
_FINER = 36
"""The binary places, beyond the margin, to which the point is rounded or polished."""
_POLISHES = 4


class ShortPoint(NamedTuple):
    exact: Exacts
    """By column."""
    rough: Exacts
    """By variable, with errors far below the margin and no long numbers."""


def short_point(
    polyhedron: Polyhedron, values: Exacts, is_basic: Mask | None, zoom: int, simplex: Simplex
) -> ShortPoint:
    """A point near these values by variable, with a margin of `2**-zoom`. Raises `NotFound`."""
    control, n = simplex.control, polyhedron.column_count
    polyhedron, blocks, step = _stepped_inside(polyhedron, values, is_basic, zoom, simplex)
    for polish in range(_POLISHES + 1):
        point = _rounded(polyhedron, values[:n], step.moves[:n], zoom)
        if found := _solved(polyhedron, blocks, point, values, zoom, control):
            return found
        if polish < _POLISHES:
            # The blocks amplified what was left over in the equalities, so make that smaller.
            values, zoom = polyhedron.extended(point, control), zoom + _FINER - 6
            down, up = steps.within_reach(*polyhedron.room(values, zoom), 2.0**12)
            none = np.zeros(len(values))
            step = steps.inward(polyhedron.matrix, down, up, none, step.is_basic, simplex)
    raise NotFound


def _stepped_inside(
    polyhedron: Polyhedron, values: Exacts, is_basic: Mask | None, zoom: int, simplex: Simplex
) -> tuple[Polyhedron, list[Block], steps.Step]:
    """A step that gives room to every inequality row, and to the columns of a solving order.

    What cannot be given room is fixed in the polyhedron that is returned, and the order changes.
    """
    n, control = polyhedron.column_count, simplex.control
    down, up = steps.within_reach(*polyhedron.room(values, zoom), _REACH)
    step, moves = None, np.zeros(len(values))
    for attempt in range(5):
        fixed, room = polyhedron.is_fixed, np.minimum(moves - down, up - moves)
        has_room = room > (_NO_ROOM if step else 2.0**20)
        blocks = solving_order(polyhedron, fixed[n:], ~fixed[:n], has_room[:n], control)
        needy = ~fixed
        needy[:n] = False
        needy[[j for block in blocks for j in block.columns]] = True
        if step and has_room[needy].all():
            return polyhedron, blocks, step
        if attempt >= 2:  # Asking room for all finds, at one go, all that cannot have it.
            needy = ~fixed
        wanted = np.minimum(1, (up - down) / 4) * needy
        step = steps.inward(polyhedron.matrix, down, up, wanted, is_basic, simplex)
        moves, is_basic = step.moves, step.is_basic
        at_lower = moves - down < up - moves
        stuck = needy & (np.minimum(moves - down, up - moves) <= _NO_ROOM)
        if not stuck.any():
            return polyhedron, blocks, step
        polyhedron = _fixed(polyhedron, stuck, at_lower)
        down[stuck] = up[stuck] = np.where(at_lower, down, up)[stuck]
    raise NotFound


def _fixed(polyhedron: Polyhedron, variables: Mask, at_lower: Mask) -> Polyhedron:
    """The face on which these variables are at a side."""
    sides = np.where(at_lower, polyhedron.lower, polyhedron.upper)
    return replace(
        polyhedron,
        lower=np.where(variables, sides, polyhedron.lower),
        upper=np.where(variables, sides, polyhedron.upper),
        has_lower=polyhedron.has_lower | variables,
        has_upper=polyhedron.has_upper | variables,
    )


def _rounded(polyhedron: Polyhedron, point: Exacts, moves: Doubles, zoom: int) -> Exacts:
    """The moved point in short decimals, and exactly on each bound that it touches."""
    n, scale = len(point), mpz(10) ** math.ceil((zoom + _FINER) * math.log10(2))
    point = moved(point, moves, zoom)
    present = point.astype(bool)
    point[present] = exacts(mpq(round(value), scale) for value in point[present] * scale)
    for sign, sides, has in (
        (1, polyhedron.lower[:n], polyhedron.has_lower[:n]),
        (-1, polyhedron.upper[:n], polyhedron.has_upper[:n]),
    ):
        touches = has.copy()
        touches[has] = sign * magnified(point[has] - sides[has], zoom) < 2.0 ** (6 - _FINER)
        point[touches] = sides[touches]
    return point


def _solved(
    polyhedron: Polyhedron,
    blocks: list[Block],
    point: Exacts,
    values: Exacts,
    zoom: int,
    control: Control,
) -> ShortPoint | None:
    """The point with its equalities solved, if it still keeps to its inequalities."""
    n, fixed = polyhedron.column_count, polyhedron.is_fixed
    exact = point.copy()
    exact[[j for block in blocks for j in block.columns]] = ZERO
    rests = (polyhedron.lower[n:] - polyhedron.sums(exact, control, fixed[n:])).tolist()
    transposed, entries = polyhedron.transposed
    starts, is_pending = transposed.indptr.tolist(), fixed[n:].tolist()
    for rows, columns in blocks:
        control.tick()
        terms = [
            dict(zip(transposed.indices[span].tolist(), entries[span].tolist()))
            for span in (slice(starts[j], starts[j + 1]) for j in columns)
        ]
        solution = _block_solution(rows, terms, [rests[i] for i in rows], control)
        for i in rows:
            is_pending[i] = False
        for j, value, column in zip(columns, solution, terms):
            exact[j] = value
            for i, a in column.items():
                if is_pending[i]:
                    rests[i] -= a * value
    moves = magnified(exact - values[:n], zoom)
    moves = np.append(moves, polyhedron.matrix @ moves)
    down, up = polyhedron.room(values, zoom)
    if not ((down <= moves) & (moves <= up) | fixed).all():
        return None
    return ShortPoint(exact, moved(values, moves, zoom))


def _block_solution(
    rows: list[int], columns: list[dict[int, Rational]], sums: list[Rational], control: Control
) -> list[Rational]:
    if len(rows) == 1:
        return [sums[0] / columns[0][rows[0]]]
    terms: dict[int, dict[int, Rational]] = {i: {} for i in rows}
    for j, column in enumerate(columns):
        for i in column.keys() & terms.keys():
            terms[i][j] = column[i]
    size = len(rows)
    names, free = tuple(map(str, range(size))), (None,) * size
    square = Problem(
        column_names=names,
        costs=(ZERO,) * size,
        column_lower=free,
        column_upper=free,
        row_names=names,
        row_terms=tuple(terms.values()),
        row_lower=free,
        row_upper=free,
    )
    factors = Factors(square, range(size), control)
    if len(factors.columns) < size:
        raise NotFound
    return list(factors.kernel_solve(sums))


def compact(numbers: Exacts) -> Vector:
    """The vector over one denominator, unless that would be much longer than each over its own."""
    present = numbers[numbers.astype(bool)].tolist()
    allowed = 3 * sum(value.denominator.bit_length() + 32 for value in present)
    common = mpz(1)
    for denominator in {value.denominator for value in present}:
        common *= mpq(common, denominator).denominator
        if common.bit_length() * len(present) > allowed:
            return Vector(tuple(numbers.tolist()))
    return Vector(
        tuple([v.numerator * (common // v.denominator) for v in numbers.tolist()]), common
    )
