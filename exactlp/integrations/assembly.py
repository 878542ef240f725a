"""Another library's model, put together piece by piece as a problem with exact numbers."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from itertools import chain, compress, count
from typing import Any

from gmpy2 import mpq

from exactlp.model.building import matrix_terms
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Floats, Rational, Side, exact, exact_side
from exactlp.model.problem import Problem, Sense
from exactlp.tableau.options import require_choice

_SLICE = 50_000
"""About how many entries of a matrix are converted between looks at the time limit."""


class Assembly:
    """Takes columns and rows in order. A name that is taken gets "#2", "#3" and so on."""

    def __init__(self, floats: Floats, control: Control | None = None) -> None:
        require_choice("floats", floats, ("decimal", "binary"))
        self.floats = floats
        self.control = control or Control()
        self.infinity = 1e20
        """From this size up a float means no limit, as it does to HiGHS, CPLEX, Gurobi and SCIP."""
        self.lifted: str | None = None
        """The first variable or constraint that lost a limit for that reason."""
        self._columns = _Axis("x")
        self._rows = _Axis("r")
        self._terms: list[dict[int, Rational]] = []
        self._integers: list[int] = []

    def number(self, value: object, subject: str) -> Rational:
        """An exact number, or a complaint that names its subject."""
        if type(value) is float and math.isfinite(value):
            return mpq(repr(value) if self.floats == "decimal" else value)
        try:
            return exact(value, self.floats)
        except InputError as error:
            raise InputError(f"{subject}: {error.cause}") from None

    def side(self, value: Any, sign: int, subject: str) -> Side:
        """Likewise a lower (`sign` -1) or upper (+1) bound or right-hand side, or None for none."""
        if value is None or type(value) is mpq:
            return value
        if type(value) is int:
            return mpq(value)
        if is_float(value) and sign * float(value) >= self.infinity:
            if math.isfinite(value):
                self.lifted = self.lifted or subject
            return None
        try:
            return exact_side(value, sign, self.floats)
        except InputError as error:
            raise InputError(f"{subject}: {error.cause}") from None

    def matrix_rows(self, matrix: Any) -> list[dict[int, Rational]]:
        """The exact rows of a NumPy array or a SciPy sparse matrix."""
        height, width = matrix.shape
        if hasattr(matrix, "tocsr"):
            rowwise = matrix.tocsr()
            if rowwise.nnz != matrix.nnz:  # SciPy has added up repeated entries in floats.
                return list(matrix_terms(matrix, width, self.floats))
            matrix = rowwise
        step = max(1, _SLICE * height // max(1, matrix.size))
        rows: list[dict[int, Rational]] = []
        for first in range(0, height, step):
            self.control.tick()
            part = matrix[first : first + step]
            rows += self._plain_rows(part) or matrix_terms(part, width, self.floats)
        return rows

    def _plain_rows(self, matrix: Any) -> list[dict[int, Rational]] | None:
        """The short way, for a dense matrix of finite doubles or of integers."""
        if not hasattr(matrix, "tolist") or matrix.dtype not in (float, int, object):
            return None
        rows = matrix.tolist()
        kinds = {float} if matrix.dtype == float else set(map(type, chain.from_iterable(rows)))
        if not kinds <= {float, int}:
            return None
        as_text = float in kinds and self.floats == "decimal"

        def terms(row: list[Any]) -> dict[int, Rational]:
            values = map(repr, filter(None, row)) if as_text else filter(None, row)
            return dict(zip(compress(count(), row), map(mpq, values)))

        try:
            return list(map(terms, rows))
        except (ValueError, OverflowError):
            return None

    def add_column(
        self, name: str, lower: object, upper: object, integer: bool = False, binary: bool = False
    ) -> int:
        """Add a column, and return its number."""
        self.control.tick()
        subject = f"variable {name!r}"
        least, most = self.side(lower, -1, subject), self.side(upper, 1, subject)
        if binary:
            least = ZERO if least is None else max(least, ZERO)
            most = ONE if most is None else min(most, ONE)
        column = self._columns.add(name, least, most)
        if integer or binary:
            self._integers.append(column)
        return column

    def add_row(
        self,
        name: str,
        lower: object,
        terms: Mapping[int, object],
        upper: object,
        constant: object = ZERO,
    ) -> None:
        """Add `lower <= terms + constant <= upper`."""
        subject = f"constraint {name!r}"
        nonzero = {j: a for j, value in terms.items() if (a := self.number(value, subject))}
        self.add_exact_row(name, lower, nonzero, upper, self.number(constant, subject))

    def add_exact_row(
        self,
        name: str,
        lower: object,
        terms: dict[int, Rational],
        upper: object,
        constant: Rational = ZERO,
    ) -> None:
        """Likewise, for terms that are exact and not zero, as those of `matrix_rows` are."""
        self.control.tick()
        subject = f"constraint {name!r}"
        if lower is not None and lower == upper:
            lower = upper = self.number(upper, subject)
        sides = self.side(lower, -1, subject), self.side(upper, 1, subject)
        self._rows.add(name, *(None if side is None else side - constant for side in sides))
        self._terms.append(terms)

    def problem(
        self, sense: Sense, costs: Mapping[int, object], constant: object = 0, name: str = ""
    ) -> Problem:
        """The problem with this objective."""
        columns, rows = self._columns, self._rows
        width = len(columns.names)
        return Problem(
            name=name,
            sense=sense,
            offset=self.number(constant, "the objective"),
            costs=tuple(self.number(costs.get(j, ZERO), "the objective") for j in range(width)),
            column_names=tuple(columns.names),
            column_lower=tuple(columns.lower),
            column_upper=tuple(columns.upper),
            row_names=tuple(rows.names),
            row_terms=tuple(self._terms),
            row_lower=tuple(rows.lower),
            row_upper=tuple(rows.upper),
            integers=frozenset(self._integers),
        )


class _Axis:
    """The names and bounds of the columns, or the names and right-hand sides of the rows."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self.names: dict[str, int] = {}
        """Each name, with the last number that was put after it."""
        self.lower: list[Side] = []
        self.upper: list[Side] = []

    def add(self, name: str, lower: Side, upper: Side) -> int:
        name = stem = name or f"{self._prefix}{len(self.names)}"
        while name in self.names:
            self.names[stem] += 1
            name = f"{stem}#{self.names[stem]}"
        self.names[name] = 1
        self.lower.append(lower)
        self.upper.append(upper)
        return len(self.names) - 1


def is_float(value: object) -> bool:
    """Whether this is a floating-point number of any width."""
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)


def not_linear(cause: str) -> InputError:
    """The refusal of a model of another kind."""
    return InputError(f"{cause}; exactlp solves only linear and mixed-integer linear programs")
