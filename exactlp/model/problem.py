"""The linear program, in which some columns may be integer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

from exactlp.model import building
from exactlp.model.display import Displayed
from exactlp.model.duality import Dualisation
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Floats, Rational, Side, to_fraction

Sense: TypeAlias = Literal["min", "max"]


class Column(NamedTuple):
    """A column as callers see it; None is an infinite side."""

    cost: Fraction
    lower: Fraction | None
    upper: Fraction | None


class Row(NamedTuple):
    """A row as callers see it: `lower <= terms <= upper`."""

    lower: Fraction | None
    terms: dict[str, Fraction]
    upper: Fraction | None


@dataclass(frozen=True, repr=False, kw_only=True)
class Problem(Displayed):
    """Minimise or maximise `costs . x + constant`, with sides on each column and each row.

    Make one with `Problem.build`, `Problem.from_arrays` or `exactlp.read`.

    The fields are internal: parallel tuples of `mpq`, with None for an infinite side. Each entry
    of `row_terms` maps column numbers to non-zero coefficients and is never changed. Algorithms
    number the *variables* with the n columns first, so that variable n + i is row i's activity.
    """

    name: str = ""
    sense: Sense = "min"
    offset: Rational = ZERO
    column_names: tuple[str, ...] = ()
    costs: tuple[Rational, ...] = ()
    column_lower: tuple[Side, ...] = ()
    column_upper: tuple[Side, ...] = ()
    row_names: tuple[str, ...] = ()
    row_terms: tuple[Mapping[int, Rational], ...] = ()
    row_lower: tuple[Side, ...] = ()
    row_upper: tuple[Side, ...] = ()
    integers: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"the name must be a string, not {type(self.name).__name__}")
        if self.sense not in ("min", "max"):
            raise InputError(f"the sense must be 'min' or 'max', not {self.sense!r}")
        for kind, names, parts in (
            ("column", self.column_names, (self.costs, self.column_lower, self.column_upper)),
            ("row", self.row_names, (self.row_terms, self.row_lower, self.row_upper)),
        ):
            if any(len(part) != len(names) for part in parts):
                raise InputError(f"the {kind} data do not match the {len(names)} {kind} names")
            if len(set(names)) != len(names):
                raise InputError(f"two {kind}s are named {Counter(names).most_common(1)[0][0]!r}")
        if not all(j in range(self.column_count) for j in self.integers):
            raise InputError("an integer column does not exist")

    @classmethod
    def build(
        cls,
        *,
        minimize: Mapping[str, object] | None = None,
        maximize: Mapping[str, object] | None = None,
        rows: Mapping[str, Sequence[Any]] | None = None,
        bounds: Mapping[str, Sequence[object]] | None = None,
        integers: Iterable[str] = (),
        binaries: Iterable[str] = (),
        constant: object = 0,
        name: str = "",
        floats: Floats = "decimal",
    ) -> Problem:
        """A problem by name.

        A row is `(terms, "<=", side)`, likewise with ">=" or "=", or `(lower, terms, upper)`.
        A bound is `(lower, upper)`, with None for no side; the default is `(0, None)`.
        A binary column is an integer one, with its bounds narrowed to 0 and 1.
        Columns are numbered as they first appear.
        """
        if minimize is not None and maximize is not None:
            raise InputError("give minimize or maximize, not both")
        empty = cls(name=name, sense="min" if maximize is None else "max")
        costs = minimize if maximize is None else maximize
        changes = building.changed_fields(empty, costs, rows, bounds, constant, floats, grow=True)
        problem = replace(empty, **changes)
        return replace(problem, **building.integer_fields(problem, integers, binaries))

    @classmethod
    def from_arrays(
        cls,
        costs: Iterable[object],
        matrix: Any = (),
        row_lower: Iterable[object] | None = None,
        row_upper: Iterable[object] | None = None,
        column_lower: Iterable[object] | None = None,
        column_upper: Iterable[object] | None = None,
        *,
        integrality: object = 0,
        sense: Sense = "min",
        constant: object = 0,
        name: str = "",
        column_names: Iterable[str] | None = None,
        row_names: Iterable[str] | None = None,
        floats: Floats = "decimal",
    ) -> Problem:
        """A problem from a dense or SciPy sparse matrix, with `row_lower <= matrix x <= row_upper`.

        Sides left out are infinite, but for the columns' lower ones, which are 0.
        `integrality` is 1 for an integer column and 0 for another: a number for each, or for all.
        The default names are x0, x1, ... and r0, r1, ...
        """
        return cls(
            name=name,
            sense=sense,
            **building.array_fields(
                costs,
                matrix,
                (row_names, row_lower, row_upper),
                (column_names, column_lower, column_upper),
                integrality,
                constant,
                floats,
            ),
        )

    def changed(
        self,
        *,
        costs: Mapping[str, object] | None = None,
        rows: Mapping[str, Sequence[Any] | None] | None = None,
        bounds: Mapping[str, Sequence[object]] | None = None,
        integers: Mapping[str, bool] | Iterable[str] = (),
        binaries: Iterable[str] = (),
        constant: object = None,
        sense: Sense | None = None,
        floats: Floats = "decimal",
    ) -> Problem:
        """A copy with these costs, bounds and rows set, in the forms that `build` takes.

        A row with a new name is added, and a row given as None is dropped. Rows may bring new
        columns; a cost or bound for a column that is nowhere else is refused as a likely slip.
        `integers` adds to the integer columns, or as a mapping says of each name whether it is one.
        """
        changes = building.changed_fields(self, costs, rows, bounds, constant, floats, grow=False)
        problem = replace(self, sense=sense or self.sense, **changes)
        return replace(problem, **building.integer_fields(problem, integers, binaries))

    def relaxed(self) -> Problem:
        """The LP relaxation: the same problem with no column integer."""
        return replace(self, integers=frozenset()) if self.integers else self

    def dual(self) -> Problem:
        """The dual, in the textbook's signs: a column `y(row)` for each constraint, and a
        constraint for each column, under its name. Both have the same optimum."""
        self.require_continuous("the dual")
        return Dualisation(self).problem

    def require_continuous(self, what: str) -> None:
        """Refuse an integer program, for which `what` means nothing."""
        if self.integers:
            raise InputError(
                f"{what} needs a linear program, but column {self.integer_names[0]!r} is integer; "
                "for the LP relaxation use --relax (in Python, problem.relaxed())"
            )

    @property
    def integer_names(self) -> tuple[str, ...]:
        """The names of the integer columns, in order."""
        return tuple(self.column_names[j] for j in sorted(self.integers))

    @property
    def constant(self) -> Fraction:
        """The objective's constant term."""
        return to_fraction(self.offset)

    def column(self, name: str) -> Column:
        """The cost and sides of a column."""
        j = self.column_index[name]
        return Column(
            to_fraction(self.costs[j]), _side(self.column_lower[j]), _side(self.column_upper[j])
        )

    def row(self, name: str) -> Row:
        """The sides and terms of a row, in a form that `build` and `changed` take."""
        i = self.row_index[name]
        terms = {self.column_names[j]: to_fraction(a) for j, a in self.row_terms[i].items()}
        return Row(_side(self.row_lower[i]), terms, _side(self.row_upper[i]))

    @property
    def column_count(self) -> int:
        return len(self.column_names)

    @property
    def row_count(self) -> int:
        return len(self.row_names)

    @cached_property
    def nonzero_count(self) -> int:
        return sum(map(len, self.row_terms))

    @cached_property
    def column_index(self) -> Mapping[str, int]:
        return dict(zip(self.column_names, range(self.column_count)))

    @cached_property
    def row_index(self) -> Mapping[str, int]:
        return dict(zip(self.row_names, range(self.row_count)))

    @cached_property
    def column_terms(self) -> tuple[Mapping[int, Rational], ...]:
        """The matrix by columns: for each, row numbers to coefficients."""
        columns: tuple[dict[int, Rational], ...] = tuple([{} for _ in self.column_names])
        for i, terms in enumerate(self.row_terms):
            for j, coefficient in terms.items():
                columns[j][i] = coefficient
        return columns

    @cached_property
    def lower(self) -> tuple[Side, ...]:
        """The lower sides by variable."""
        return self.column_lower + self.row_lower

    @cached_property
    def upper(self) -> tuple[Side, ...]:
        """The upper sides by variable."""
        return self.column_upper + self.row_upper

    def variable_name(self, variable: int) -> str:
        """The name of a column or row, by variable number."""
        n = self.column_count
        return self.column_names[variable] if variable < n else self.row_names[variable - n]

    def restricted(self, rows: Sequence[int], columns: Sequence[int]) -> Problem:
        """Only these rows and columns, by number and in this order."""
        places = dict(zip(columns, range(len(columns))))
        return replace(
            self,
            column_names=tuple([self.column_names[j] for j in columns]),
            costs=tuple([self.costs[j] for j in columns]),
            column_lower=tuple([self.column_lower[j] for j in columns]),
            column_upper=tuple([self.column_upper[j] for j in columns]),
            integers=frozenset(places[j] for j in self.integers if j in places),
            row_names=tuple([self.row_names[i] for i in rows]),
            row_lower=tuple([self.row_lower[i] for i in rows]),
            row_upper=tuple([self.row_upper[i] for i in rows]),
            row_terms=tuple(
                [{places[j]: a for j, a in self.row_terms[i].items() if j in places} for i in rows]
            ),
        )

    def __hash__(self) -> int:
        return hash((self.name, self.sense, self.column_names, self.costs, self.row_names))

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the fields without what was derived from them."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __repr__(self) -> str:
        integer = f" ({len(self.integers)} integer)" if self.integers else ""
        return (
            f"<Problem {self.name!r}: {self.sense}, {self.row_count} rows, "
            f"{self.column_count} columns{integer}, {self.nonzero_count} nonzeros>"
        )


def _side(value: Side) -> Fraction | None:
    return None if value is None else to_fraction(value)
