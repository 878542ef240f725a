"""The textbook's view of a run: slacks in place of row activities, and the books' signs."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from itertools import count
from typing import NamedTuple

from exactlp.model.basis import AT_UPPER
from exactlp.model.numbers import ZERO, Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.text import distinct_names
from exactlp.tableau.events import Snapshot
from exactlp.teach.content import markup
from exactlp.teach.content.markup import number

_LONGEST_LABEL = 48


class Amount(NamedTuple):
    """A number plus a multiple of a symbol: Big-M's M, or the self-dual method's parameter."""

    constant: Rational
    multiple: Rational = 0
    symbol: str = ""

    def times(self, factor: int) -> Amount:
        return Amount(factor * self.constant, factor * self.multiple, self.symbol)

    def __str__(self) -> str:
        if not self.multiple:
            return number(self.constant)
        return markup.linear([(self.symbol, self.multiple)], self.constant)


def variable_names(problem: Problem, slacks: str | None) -> tuple[str, ...]:
    """The columns, then `s(row)` for each row; or with a letter, slacks numbered as in a book.

    Those numbers go on from the columns that have the same letter, and skip the equations.
    """
    rows = [f"s({name})" for name in problem.row_names]
    if slacks is not None:
        taken = [re.fullmatch(f"{slacks}_?([0-9]{{1,6}})", name) for name in problem.column_names]
        numbers = count(1 + max([int(match[1]) for match in taken if match], default=0))
        for i, (lower, upper) in enumerate(zip(problem.row_lower, problem.row_upper)):
            if lower is None or lower != upper:
                rows[i] = f"{slacks}{next(numbers)}"
    return distinct_names([*problem.column_names, *rows])


def labelled(names: Iterable[str]) -> list[str]:
    """Variables' names as marked text that is short enough for a table, and still distinct."""
    return markup.variables(distinct_names([markup.shortened(x, _LONGEST_LABEL) for x in names]))


class Notation:
    """The names and signs under which one run's variables are shown.

    A row is shown by its slack: the distance to its upper side, or failing that from its lower.
    """

    def __init__(
        self, snapshot: Snapshot, method: str = "chretienne", slacks: str | None = None
    ) -> None:
        problem, self.method = snapshot.problem, method
        self.has_partition = method in ("chretienne", "composite")
        """Whether the method speaks of C⁺ and C⁻."""
        self.names = variable_names(problem, slacks)
        self.labels = labelled(self.names)
        self.signs = [1] * problem.column_count
        self._origins = [ZERO] * problem.column_count
        for lower, upper in zip(problem.row_lower, problem.row_upper):
            self.signs.append(1 if upper is None else -1)
            self._origins.append((lower or ZERO) if upper is None else upper)
        self.replaced = {
            variable
            for variable in snapshot.nonbasic
            if variable >= problem.column_count
            and is_fixed(snapshot, variable)
            and _has_artificial(snapshot, variable - problem.column_count)
        }
        """The slacks of the equations that have an artificial variable. No book shows them."""
        self.objective = unused_symbol(self.names, "z", "Z")
        self.auxiliary = unused_symbol(self.names, "w", "W")
        self.parameter = unused_symbol(self.names, "t", "T")
        self.penalty = unused_symbol(self.names, "M")

    def of(self, variables: Iterable[int]) -> list[str]:
        return [self.labels[variable] for variable in variables]

    def shown(self, variable: int, value: Rational) -> Rational:
        """A variable's value or side as the tableau shows it."""
        return self.signs[variable] * (value - self._origins[variable])

    def value(self, snapshot: Snapshot, variable: int) -> Rational:
        return self.shown(variable, snapshot.values[variable])

    def bound(self, snapshot: Snapshot, variable: int, status: int) -> Side:
        side = (snapshot.upper if status == AT_UPPER else snapshot.lower)[variable]
        return None if side is None else self.shown(variable, side)

    def bounds(self, snapshot: Snapshot, variable: int) -> tuple[Side, Side]:
        pair = (snapshot.lower[variable], snapshot.upper[variable])[:: self.signs[variable]]
        lower, upper = (None if side is None else self.shown(variable, side) for side in pair)
        return lower, upper

    def entry(self, snapshot: Snapshot, row: int, column: int) -> Rational:
        """The coefficient in `basic + sum of entry * nonbasic = value`, by its place."""
        signs = self.signs[snapshot.basic[row]] * self.signs[snapshot.nonbasic[column]]
        return -signs * snapshot.rates[row][column]

    def worth(self, snapshot: Snapshot) -> Amount:
        """The objective's value."""
        if self.method == "big-m" and snapshot.auxiliary is not None:
            return Amount(snapshot.objective, snapshot.auxiliary.objective, self.penalty)
        return Amount(snapshot.objective)

    def reduced_cost(self, snapshot: Snapshot, column: int) -> Amount:
        """The objective's change per unit of a nonbasic variable, by its place."""
        penalties = snapshot.auxiliary if self.method == "big-m" else None
        multiple = 0 if penalties is None else penalties.reduced_costs[column]
        cost = Amount(snapshot.reduced_costs[column], multiple, self.penalty)
        return cost.times(self.signs[snapshot.nonbasic[column]])

    def first_phase(self, snapshot: Snapshot) -> bool:
        """Whether the two-phase method is still minimising its artificial variables."""
        unfixed = (snapshot.upper[variable] is None for variable in snapshot.artificials)
        return self.method == "two-phase" and any(unfixed)

    def is_shown(self, snapshot: Snapshot, variable: int) -> bool:
        """Whether a nonbasic variable has a column in every layout."""
        return variable not in snapshot.artificials and variable not in self.replaced


def _has_artificial(snapshot: Snapshot, row: int) -> bool:
    terms = snapshot.problem.column_terms
    return any(terms[artificial].keys() == {row} for artificial in snapshot.artificials)


def unused_symbol(names: Collection[str], *letters: str) -> str:
    """The first letter that names no variable; failing that, the last with primes."""
    free = [letter for letter in letters if letter not in names]
    return markup.symbol(free[0] if free else distinct_names([*names, letters[-1]])[-1])


def is_fixed(snapshot: Snapshot, variable: int) -> bool:
    lower = snapshot.lower[variable]
    return lower is not None and lower == snapshot.upper[variable]


def unmet(snapshot: Snapshot) -> tuple[int, ...]:
    """What keeps the point infeasible: C⁻, or the artificial variables that stand in for it."""
    return snapshot.violated + tuple([v for v in snapshot.artificials if snapshot.values[v]])


def bounds_text(lower: Side, upper: Side) -> str:
    if lower is None:
        return "free" if upper is None else f"≤ {number(upper)}"
    if upper is None:
        return f"≥ {number(lower)}"
    return f"= {number(lower)}" if lower == upper else f"{number(lower)} to {number(upper)}"


def between(lower: Side, middle: str, upper: Side) -> str:
    """A constraint or a bound, written out."""
    if lower is None or upper is None or lower == upper:
        return f"{middle} {bounds_text(lower, upper)}"
    return f"{number(lower)} ≤ {middle} ≤ {number(upper)}"
