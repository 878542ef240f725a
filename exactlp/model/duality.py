"""The dual of a linear program."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from exactlp.model.basis import AT_LOWER, AT_UPPER
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.text import distinct_names

if TYPE_CHECKING:
    from exactlp.model.problem import Problem


class _Multiplier(NamedTuple):
    """A column of the dual, and the side of a primal variable that it prices."""

    variable: int
    status: int
    name: str
    cost: Rational
    sides: tuple[Side, Side]


class Dualisation:
    """The dual has a row for each column, and a column for each side of a row.

    An equality has one free column. Each primal column is measured from the side at which it
    rests, so only a second side needs a dual column of its own. Signs are the textbook's,
    and the certificate's: at an optimum each column is a shadow price.
    """

    def __init__(self, primal: Problem) -> None:
        self.primal = primal
        self._sign = 1 if primal.sense == "min" else -1
        self._origin = [
            lower if lower is not None else upper if upper is not None else ZERO
            for lower, upper in zip(primal.column_lower, primal.column_upper)
        ]
        self._multipliers = [*self._row_multipliers(), *self._bound_multipliers()]
        n = primal.column_count
        rows: list[dict[int, Rational]] = [{} for _ in range(n)]
        for k, (variable, *_) in enumerate(self._multipliers):
            terms = primal.row_terms[variable - n] if variable >= n else {variable: ONE}
            for j, coefficient in terms.items():
                rows[j][k] = coefficient
        sides = [self._row_sides(j) for j in range(n)]
        self.problem = type(primal)(
            name=f"dual of {primal.name}" if primal.name else "dual",
            sense="max" if primal.sense == "min" else "min",
            offset=sum([c * x for c, x in zip(primal.costs, self._origin)], primal.offset),
            column_names=distinct_names([f"y({y.name})" for y in self._multipliers]),
            costs=tuple([y.cost for y in self._multipliers]),
            column_lower=tuple([y.sides[0] for y in self._multipliers]),
            column_upper=tuple([y.sides[1] for y in self._multipliers]),
            row_names=primal.column_names,
            row_terms=tuple(rows),
            row_lower=tuple([pair[0] for pair in sides]),
            row_upper=tuple([pair[1] for pair in sides]),
        )

    def _signed(self, status: int) -> tuple[Side, Side]:
        return (ZERO, None) if (status == AT_LOWER) == (self._sign > 0) else (None, ZERO)

    def _row_multipliers(self) -> Iterable[_Multiplier]:
        primal = self.primal
        rows = zip(primal.row_names, primal.row_terms, primal.row_lower, primal.row_upper)
        for variable, (name, terms, lower, upper) in enumerate(rows, primal.column_count):
            activity = sum([a * self._origin[j] for j, a in terms.items()], ZERO)
            if lower is not None and lower == upper:
                yield _Multiplier(variable, AT_LOWER, name, lower - activity, (None, None))
                continue
            for status, side, word in ((AT_LOWER, lower, "lower"), (AT_UPPER, upper, "upper")):
                if side is not None:
                    label = name if lower is None or upper is None else f"{name}.{word}"
                    yield _Multiplier(
                        variable, status, label, side - activity, self._signed(status)
                    )

    def _bound_multipliers(self) -> Iterable[_Multiplier]:
        primal = self.primal
        for j, (lower, upper) in enumerate(zip(primal.column_lower, primal.column_upper)):
            if lower is not None and upper is not None and lower != upper:
                name = f"{primal.column_names[j]}.upper"
                yield _Multiplier(j, AT_UPPER, name, upper - lower, self._signed(AT_UPPER))

    def _row_sides(self, j: int) -> tuple[Side, Side]:
        cost, lower, upper = self.primal.costs[j], self.primal.lower[j], self.primal.upper[j]
        if lower == upper:
            return (cost, cost) if lower is None else (None, None)
        return (None, cost) if (lower is not None) == (self._sign > 0) else (cost, None)
