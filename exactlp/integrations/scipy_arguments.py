"""The arguments of SciPy's `linprog` and `milp` as a problem, with no number rounded."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.errors import InputError
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem

_Row: TypeAlias = tuple[Any, dict[int, Rational], Any]


class _NotNumeric(InputError, TypeError):
    """SciPy raises `TypeError` for an entry such as "hello", and `ValueError` for a NaN."""


def linprog_problem(
    c: Any,
    A_ub: Any,
    b_ub: Any,
    A_eq: Any,
    b_eq: Any,
    bounds: Any,
    integrality: Any,
    assembly: Assembly,
) -> Problem:
    """With columns x0, ... and rows ub0, ... and eq0, ..."""
    costs = _costs(c, assembly)
    _add_columns(_pairs(bounds, len(costs)), integrality, assembly)
    for kind, matrix, given in (("ub", A_ub, b_ub), ("eq", A_eq, b_eq)):
        rows = _matrix(f"A_{kind}", matrix, len(costs), assembly)
        if len(sides := vector(f"b_{kind}", given, assembly)) != len(rows):
            raise InputError(
                f"b_{kind} has {len(sides)} entries, but A_{kind} has {len(rows)} rows"
            )
        for i, (terms, side) in enumerate(zip(rows, sides)):
            if kind == "ub" and side > 10**19:  # Only as a float can it mean no limit.
                side = _array("b_ub", given).flat[i]
            assembly.add_exact_row(f"{kind}{i}", side if kind == "eq" else None, terms, side)
    return assembly.problem("min", dict(enumerate(costs)))


def milp_problem(
    c: Any, integrality: Any, bounds: Any, constraints: Any, assembly: Assembly
) -> Problem:
    """With columns x0, ... and rows r0, ..."""
    costs = _costs(c, assembly)
    if hasattr(bounds, "lb"):
        bounds = bounds.lb, bounds.ub
    elif bounds is None:
        bounds = 0, None
    elif not isinstance(bounds, Iterable) or len(bounds := tuple(bounds)) > 3:
        raise InputError("bounds must be a Bounds or a pair (lower, upper)")
    _add_columns(_broadcast_pairs("bounds", bounds, len(costs)), integrality, assembly)
    for i, row in enumerate(_milp_rows(constraints, len(costs), assembly)):
        assembly.add_exact_row(f"r{i}", *row)
    return assembly.problem("min", dict(enumerate(costs)))


def vector(subject: str, given: Any, assembly: Assembly) -> list[Rational]:
    array = _array(subject, () if given is None else given)
    if array.squeeze().ndim > 1:
        raise InputError(f"{subject} must have one dimension, not the shape {array.shape}")
    entries = array.ravel().tolist() if array.dtype == float else array.flat
    try:
        return [assembly.number(value, subject) for value in entries]
    except InputError as error:
        raise _NotNumeric(error.cause) from None


def _costs(c: Any, assembly: Assembly) -> list[Rational]:
    if not (costs := vector("c", c, assembly)):
        raise InputError("c must have at least one entry")
    return costs


def _add_columns(pairs: list[tuple[Any, Any]], integrality: Any, assembly: Assembly) -> None:
    kinds = [0] * len(pairs)
    if integrality is not None and (hasattr(integrality, "tocsr") or np.any(integrality)):
        kinds = _broadcast("integrality", integrality, len(pairs))
    for j, (pair, kind) in enumerate(zip(pairs, kinds)):
        if kind not in (0, 1):
            if kind not in (2, 3):
                raise InputError(f"integrality must hold 0 or 1, not {kind} for x{j}")
            raise not_linear(f"x{j} is semi-{'continuous' if kind == 2 else 'integer'}")
        assembly.add_column(f"x{j}", *pair, integer=bool(kind))


def _array(subject: str, given: Any) -> Any:
    """An array of the same numbers: NumPy must not round a list's entries to a common type."""
    if hasattr(given, "tocsr"):
        raise InputError(f"{subject} must be dense, not sparse")
    if hasattr(given, "columns") and hasattr(given, "astype"):  # Nor must pandas.
        given = given.astype(object)
    try:
        return np.asarray(given, dtype=None if hasattr(given, "dtype") else object)
    except ValueError:
        raise InputError(f"{subject} has rows of unequal length") from None


def _broadcast(subject: str, given: Any, count: int) -> list[Any]:
    array = _array(subject, given)
    if array.shape not in ((), (1,), (count,)) or any(map(np.ndim, array.flat)):
        raise InputError(f"{subject} must be one number or {count} of them, not {given!r}")
    return list(np.broadcast_to(array, count))


def _matrix(subject: str, given: Any, width: int, assembly: Assembly) -> list[dict[int, Rational]]:
    if given is None:
        return []
    matrix = given if hasattr(given, "tocsr") else _array(subject, given)
    if matrix.shape == (0,):
        return []
    if matrix.ndim != 2 or matrix.shape[1] != width:
        raise InputError(
            f"{subject} must have two dimensions and a column for each of the {width} entries "
            f"of c, not the shape {matrix.shape}"
        )
    try:
        return assembly.matrix_rows(matrix)
    except InputError as error:
        raise _NotNumeric(f"{subject}: {error.cause.partition(': ')[2]}") from None


def _pairs(bounds: Any, count: int) -> list[tuple[Any, Any]]:
    """`linprog`'s bounds, among which NaN is no bound."""
    if hasattr(bounds, "lb"):
        bounds = list(zip(bounds.lb, bounds.ub))
    array = np.atleast_2d(_array("bounds", () if bounds is None else bounds))
    if array.shape == (1, 0):
        return [(0, None)] * count
    if array.shape not in ((count, 2), (1, 2), (2, 1)):
        raise InputError(
            f"bounds must be one pair (lower, upper) or {count} of them, "
            f"not the shape {array.shape}"
        )
    if any(hasattr(bound, "__len__") and np.ndim(bound) for bound in array.flat):
        raise InputError("bounds must be pairs (lower, upper) of numbers or None")
    ends = [None if bound != bound else bound for bound in array.flat]
    pairs = list(map(_pair, ends[::2], ends[1::2]))
    return pairs if len(pairs) == count else pairs * count


def _broadcast_pairs(subject: str, ends: tuple[Any, ...], count: int) -> list[tuple[Any, Any]]:
    lower, upper = (*ends, None, None)[:2]
    return list(map(_pair, _broadcast(subject, lower, count), _broadcast(subject, upper, count)))


def _pair(lower: Any, upper: Any) -> tuple[Any, Any]:
    """No number is at least +inf or at most -inf, and bounds that cross say so."""
    return (1, 0) if lower == math.inf or upper == -math.inf else (lower, upper)


def _milp_rows(constraints: Any, width: int, assembly: Assembly) -> list[_Row]:
    """As in SciPy, three items are one constraint (A, lb, ub) if they can be."""
    if constraints is None:
        return []
    if hasattr(constraints, "lb") or not isinstance(constraints, Iterable):
        constraints = [constraints]
    items = list(constraints)
    if len(items) == 3 and not any(hasattr(item, "lb") for item in items):
        try:
            return _constraint_rows("constraints", items, width, assembly)
        except InputError:
            if not all(isinstance(item, (tuple, list)) and len(item) < 5 for item in items):
                raise
            if not any(hasattr(part, "__len__") for item in items[1:] for part in item):
                raise
    return [
        row
        for k, item in enumerate(items)
        for row in _constraint_rows(f"constraints[{k}]", item, width, assembly)
    ]


def _constraint_rows(subject: str, given: Any, width: int, assembly: Assembly) -> list[_Row]:
    if all(hasattr(given, part) for part in ("A", "lb", "ub")):
        given = given.A, given.lb, given.ub
    if not isinstance(given, (tuple, list)) or not 1 <= len(given) <= 4:
        raise InputError(f"{subject} must be a LinearConstraint or a tuple (A, lb, ub)")
    matrix = given[0] if hasattr(given[0], "tocsr") else np.atleast_2d(_array(subject, given[0]))
    rows = _matrix(f"A of {subject}", matrix, width, assembly)
    pairs = _broadcast_pairs(f"lb and ub of {subject}", tuple(given[1:3]), len(rows))
    return [(lower, terms, upper) for terms, (lower, upper) in zip(rows, pairs)]
