"""What the adapters share: a problem put together piece by piece, and values in and out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactlp.model.building import matrix_terms
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import (
    ZERO,
    Floats,
    Rational,
    Side,
    exact,
    exact_side,
    nearest_double,
    to_fraction,
)
from exactlp.model.problem import Problem, Sense
from exactlp.result import Optimal
from exactlp.tableau.options import require_choice
from exactlp.verification.verdict import Verdict
from exactlp.verification.verify import verify

_SLICE = 50_000
"""About how many entries of a matrix are converted between looks at the time limit."""


class Assembly:
    """Takes columns and rows in order. A name that is taken gets "#2", "#3" and so on."""

    def __init__(self, floats: Floats, control: Control | None = None) -> None:
        require_choice("floats", floats, ("decimal", "binary"))
        self.floats = floats
        self.control = control or Control()
        self._columns = _Axis("x")
        self._rows = _Axis("r")
        self._terms: list[dict[int, Rational]] = []

    def number(self, value: object, subject: str) -> Rational:
        """An exact number, or a complaint that names its subject."""
        try:
            return exact(value, self.floats)
        except InputError as error:
            raise InputError(f"{subject}: {error.cause}") from None

    def sides(self, lower: object, upper: object, subject: str) -> tuple[Side, Side]:
        """Likewise a pair of sides, which may be None or infinite."""
        try:
            return exact_side(lower, -1, self.floats), exact_side(upper, 1, self.floats)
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
            rows += matrix_terms(matrix[first : first + step], width, self.floats)
        return rows

    def add_column(self, name: str, lower: object, upper: object) -> int:
        """Add a column, and return its number."""
        self.control.tick()
        return self._columns.add(name, *self.sides(lower, upper, f"variable {name!r}"))

    def add_row(
        self,
        name: str,
        lower: object,
        terms: Mapping[int, object],
        upper: object,
        constant: object = 0,
    ) -> None:
        """Add `lower <= terms + constant <= upper`."""
        self.control.tick()
        subject = f"constraint {name!r}"
        shift = self.number(constant, subject)
        sides = self.sides(lower, upper, subject)
        self._rows.add(name, *(None if side is None else side - shift for side in sides))
        self._terms.append({j: a for j, v in terms.items() if (a := self.number(v, subject))})

    def problem(
        self, sense: Sense, costs: Mapping[int, object], constant: object = 0, name: str = ""
    ) -> Problem:
        """The problem with this objective."""
        columns, rows = self._columns, self._rows
        count = len(columns.names)
        return Problem(
            name=name,
            sense=sense,
            offset=self.number(constant, "the objective"),
            costs=tuple(self.number(costs.get(j, ZERO), "the objective") for j in range(count)),
            column_names=tuple(columns.names),
            column_lower=tuple(columns.lower),
            column_upper=tuple(columns.upper),
            row_names=tuple(rows.names),
            row_terms=tuple(self._terms),
            row_lower=tuple(rows.lower),
            row_upper=tuple(rows.upper),
        )


class _Axis:
    """The names and sides of the columns, or of the rows."""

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


def not_linear(cause: str) -> InputError:
    """The refusal of a model that is no linear program."""
    return InputError(f"{cause}; exactlp solves only continuous linear programs")


def rounded(values: Iterable[Fraction]) -> list[float]:
    """The nearest doubles, which are infinite for values beyond their range."""
    return list(map(nearest_double, values))


def slacks(result: Optimal) -> Iterator[Fraction]:
    """Each row's side less its sum at the optimum, where no row has two different sides."""
    problem, point = result.problem, result.proof.primal
    for lower, terms, upper in zip(problem.row_lower, problem.row_terms, problem.row_upper):
        total = sum([a * point.values[j] for j, a in terms.items()], ZERO) / point.denominator
        yield to_fraction((lower if upper is None else upper) - total)


def held_point(problem: Problem, values: Sequence[Any]) -> list[Any]:
    """The point that a model holds. A solver may leave a variable unset if nothing uses it."""
    point = list(values)
    for j, value in enumerate(values):
        if value is None:
            if problem.costs[j] or problem.column_terms[j]:
                name = problem.column_names[j]
                raise InputError(f"variable {name!r} has no value; solve the model first")
            sides = (problem.column_lower[j], problem.column_upper[j], ZERO)
            point[j] = next(side for side in sides if side is not None)
    return point


def held_duals(problem: Problem, values: Sequence[Any]) -> list[Any] | None:
    """The duals that a model holds, or None if a row with terms has none."""
    if any(value is None and terms for value, terms in zip(values, problem.row_terms)):
        return None
    return [0 if value is None else value for value in values] if values else None


def verify_with_either_sign(
    problem: Problem, claim: Claim, tolerance: object, control: Control
) -> Verdict:
    """For libraries whose solvers disagree on the sign of a maximisation's duals."""
    verdict = verify(problem, claim, tolerance=tolerance, control=control)
    faulted = any(fault.refutes and fault.part == "dual" for fault in verdict.violations)
    if problem.sense == "min" or claim.dual is None or not faulted:
        return verdict
    negated = replace(claim, dual=[-exact(value) for value in claim.dual])
    other = verify(problem, negated, tolerance=tolerance, control=control)
    return verdict if any(f.refutes and f.part == "dual" for f in other.violations) else other
