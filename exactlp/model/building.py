"""Callers' mappings and arrays, turned into the fields of a `Problem`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, KeysView, Mapping, Sequence, Set
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

from exactlp.model.errors import InputError
from exactlp.model.numbers import (
    ONE,
    ZERO,
    Floats,
    Rational,
    Side,
    exact,
    exact_side,
    require_floats,
)
from exactlp.model.text import counted

if TYPE_CHECKING:
    from exactlp.model.problem import Problem

_Axis: TypeAlias = tuple[Iterable[str] | None, Iterable[object] | None, Iterable[object] | None]
"""The names, lower sides and upper sides of the rows or of the columns."""


@contextmanager
def _about(subject: str) -> Iterator[None]:
    """Name the culprit in any complaint about its numbers."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error.cause}") from None


def _name(name: object) -> str:
    if not isinstance(name, str) or not name:
        raise InputError(f"a name must be a non-empty string, not {name!r}")
    return str(name)


def _is_ordered(values: object) -> bool:
    """A string, set or mapping can be iterated too, but would be misread."""
    is_scalar = getattr(values, "shape", None) == ()
    return isinstance(values, Iterable) and not (
        is_scalar or isinstance(values, (str, bytes, Set, Mapping))
    )


def _listed(values: Any) -> list[Any]:
    if not _is_ordered(values) and not isinstance(values, KeysView):
        raise InputError(f"a sequence is needed, not {type(values).__name__}")
    return _unboxed(values)


def _unboxed(values: Any) -> list[Any]:
    """As a list. Python's own floats and integers convert far faster than NumPy's."""
    is_plain = type(values).__name__ == "ndarray" and values.ndim == 1
    return list(values.tolist() if is_plain and values.dtype.char in "dlq" else values)


def _sides(pair: Any, floats: Floats) -> tuple[Side, Side]:
    if not _is_ordered(pair) or len(pair := list(pair)) != 2:
        raise InputError("bounds are a pair (lower, upper), with None for no side")
    return exact_side(pair[0], -1, floats), exact_side(pair[1], 1, floats)


def _row(row: Any, floats: Floats) -> tuple[Mapping[str, object], Side, Side]:
    match row:
        case [Mapping() as terms, "<=", side]:
            pair = (None, side)
        case [Mapping() as terms, ">=", side]:
            pair = (side, None)
        case [Mapping() as terms, "=" | "==", side] if side is not None:
            pair = (side, side)
        case [lower, Mapping() as terms, upper]:
            pair = (lower, upper)
        case _:
            raise InputError("a row is (terms, '<=' or '>=' or '=', side) or (lower, terms, upper)")
    return terms, *_sides(pair, floats)


def changed_fields(
    base: Problem,
    costs: Mapping[str, object] | None,
    rows: Mapping[str, Sequence[Any] | None] | None,
    bounds: Mapping[str, Sequence[object]] | None,
    constant: object,
    floats: Floats,
    *,
    grow: bool,
) -> dict[str, Any]:
    """The fields of `base` after these changes. With `grow`, a cost or bound may add a column."""
    for subject, given in (("the objective", costs), ("rows", rows), ("bounds", bounds)):
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"{subject} must be a mapping by name, not {type(given).__name__}")
    require_floats(floats)
    index = dict(base.column_index)

    def place(name: object, add: bool = True) -> int:
        if not add and name not in index:
            raise InputError("there is no such column")
        return index.setdefault(_name(name), len(index))

    if grow:
        for name in costs or ():
            place(name)
    table = dict(zip(base.row_names, zip(base.row_terms, base.row_lower, base.row_upper)))
    for name, row in (rows or {}).items():
        with _about(f"row {name!r}"):
            if row is None:
                if table.pop(name, None) is None:
                    raise InputError("there is no such row to drop")
                continue
            terms, lower, upper = _row(row, floats)
            numbered = {place(column): exact(a, floats) for column, a in terms.items()}
            table[_name(name)] = ({j: a for j, a in numbered.items() if a}, lower, upper)
    weights = dict(enumerate(base.costs))
    for name, cost in (costs or {}).items():
        with _about(f"the cost of {name!r}"):
            weights[place(name, grow)] = exact(cost, floats)
    sides = dict(enumerate(zip(base.column_lower, base.column_upper)))
    for name, pair in (bounds or {}).items():
        with _about(f"the bounds of {name!r}"):
            sides[place(name, grow)] = _sides(pair, floats)
    pairs = [sides.get(j, (ZERO, None)) for j in range(len(index))]
    with _about("the constant"):
        offset = base.offset if constant is None else exact(constant, floats)
    return {
        "offset": offset,
        "column_names": tuple(index),
        "costs": tuple(weights.get(j, ZERO) for j in range(len(index))),
        "column_lower": tuple(pair[0] for pair in pairs),
        "column_upper": tuple(pair[1] for pair in pairs),
        "row_names": tuple(table),
        "row_terms": tuple(row[0] for row in table.values()),
        "row_lower": tuple(row[1] for row in table.values()),
        "row_upper": tuple(row[2] for row in table.values()),
    }


def integer_fields(base: Problem, integers: Any, binaries: Any) -> dict[str, Any]:
    """The fields of `base` that change when these columns become integer, or binary."""

    def places(subject: str, names: Any) -> list[int]:
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"{subject} must be a collection of names, not {names!r}")
        for name in (names := list(names)):
            if not isinstance(name, str) or name not in base.column_index:
                raise InputError(f"{subject}: there is no column {name!r}")
        return [base.column_index[name] for name in names]

    chosen = base.integers.union(places("integers", integers))
    if isinstance(integers, Mapping):
        chosen -= {base.column_index[name] for name, wanted in integers.items() if not wanted}
    lower, upper = list(base.column_lower), list(base.column_upper)
    for j in (narrowed := places("binaries", binaries)):
        lower[j] = ZERO if lower[j] is None else max(lower[j], ZERO)
        upper[j] = ONE if upper[j] is None else min(upper[j], ONE)
    return {
        "integers": chosen.union(narrowed),
        "column_lower": tuple(lower),
        "column_upper": tuple(upper),
    }


def matrix_terms(matrix: Any, width: int, floats: Floats) -> tuple[dict[int, Rational], ...]:
    """The rows of a nested sequence, an array or a SciPy sparse matrix, without their zeros."""
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        if entries.shape[1] != width:
            raise InputError(f"the matrix has {entries.shape[1]} columns for {width} costs")
        rows: list[dict[int, Rational]] = [{} for _ in range(entries.shape[0])]
        with _about("the matrix"):
            for i, j, a in zip(entries.row.tolist(), entries.col.tolist(), _unboxed(entries.data)):
                rows[i][j] = rows[i].get(j, ZERO) + exact(a, floats)
    else:
        if hasattr(matrix, "getA"):
            matrix = matrix.getA()
        elif getattr(matrix, "is_Matrix", False):
            matrix = matrix.tolist()
        with _about("the matrix"):
            lines = _listed(matrix)
        rows = []
        for i, line in enumerate(lines):
            with _about(f"row {i} of the matrix"):
                if len(row := _listed(line)) != width:
                    raise InputError(f"it must have {width} entries, one for each cost")
                nonzero = (pair for pair in enumerate(row) if _may_be_nonzero(pair[1]))
                rows.append({j: exact(a, floats) for j, a in nonzero})
    return tuple({j: a for j, a in row.items() if a} for row in rows)


def _may_be_nonzero(entry: Any) -> bool:
    """A quick test that spares converting the zeros of a dense matrix."""
    return hasattr(entry, "__len__") or bool(entry != 0)


def array_fields(
    costs: Iterable[object],
    matrix: Any,
    rows: _Axis,
    columns: _Axis,
    integrality: object,
    constant: object,
    floats: Floats,
) -> dict[str, Any]:
    """The fields of a problem given as arrays."""
    require_floats(floats)
    with _about("the objective"):
        weights = tuple(exact(cost, floats) for cost in _listed(costs))
        offset = exact(constant, floats)
    terms = matrix_terms(matrix, len(weights), floats)
    fields: dict[str, Any] = {"offset": offset, "costs": weights, "row_terms": terms}
    for kind, (names, lower, upper), count, prefix, floor in (
        ("row", rows, len(terms), "r", None),
        ("column", columns, len(weights), "x", ZERO),
    ):
        for part, given, default, convert in (
            ("names", names, [f"{prefix}{k}" for k in range(count)], _name),
            ("lower", lower, [floor] * count, lambda side: exact_side(side, -1, floats)),
            ("upper", upper, [None] * count, lambda side: exact_side(side, 1, floats)),
        ):
            with _about(f"{kind}_{part}"):
                if len(values := _listed(default if given is None else given)) != count:
                    raise InputError(f"its length is {len(values):,}, for {counted(count, kind)}")
                fields[f"{kind}_{part}"] = tuple(map(convert, values))
    with _about("integrality"):
        kinds = _listed(integrality) if _is_ordered(integrality) else [integrality] * len(weights)
        if len(kinds) != len(weights):
            raise InputError(f"its length is {len(kinds):,}, for {counted(len(weights), 'column')}")
        if not all(kind in (0, 1) for kind in kinds):
            raise InputError("it must be 0 or 1; semi-continuous columns are not supported")
    return fields | {"integers": frozenset(j for j, kind in enumerate(kinds) if kind)}
