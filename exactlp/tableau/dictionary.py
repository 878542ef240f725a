"""What the pivoting rules need to know of a basis, however it is held.

The variables are the columns and then the rows' activities, tied by `activity = A x`. A basis
writes each basic variable as a sum of *rate* times nonbasic variable, with no constant term.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.text import distinct_names as distinct_names

_Item = TypeVar("_Item")


class Rates(NamedTuple):
    """A linear form in the nonbasic variables: non-zero numerators over a positive denominator.

    Most rules only compare rates, and so are spared a gcd for each.
    """

    numerators: Mapping[int, Rational]
    denominator: Rational = ONE

    def reduced(self, control: Control) -> dict[int, Rational]:
        """The rates themselves, as `mpq`."""
        return {v: rate / self.denominator for v, rate in ticking(self.numerators.items(), control)}


def add_multiple(
    target: dict[int, Rational], factor: Rational, terms: Iterable[tuple[int, Rational]]
) -> None:
    """Add a non-zero multiple of some terms to a sparse vector, keeping no zeros."""
    for key, term in terms:
        if key not in target:
            target[key] = factor * term
        elif total := target[key] + factor * term:
            target[key] = total
        else:
            del target[key]


def ticking(items: Iterable[_Item], control: Control) -> Iterator[_Item]:
    """The items, with a look at the clock before each."""
    for item in items:
        control.tick()
        yield item


def bit_size(number: Rational) -> int:
    """The bits in a number's numerator and denominator together."""
    return int(number.numerator.bit_length() + number.denominator.bit_length())


class Dictionary(ABC):
    """A basis and its point. Subclasses supply the rates; moving the point is done here."""

    values: list[Rational]
    violated: dict[int, int]
    """C⁻: the basic variables outside their sides, with +1 for those that must rise, else -1."""
    work = 0
    """A deterministic measure of the arithmetic done so far."""

    def __init__(self, problem: Problem, control: Control | None) -> None:
        self.problem = problem
        self.control = control or Control()
        self.lower = list(problem.lower)
        self.upper = list(problem.upper)
        self.statuses: list[int] = []
        self.sense = 1 if problem.sense == "max" else -1
        self.weights = {j: self.sense * cost for j, cost in enumerate(problem.costs) if cost}
        """The objective as one to maximise."""

    @abstractmethod
    def of(self, problem: Problem, start: Basis) -> Dictionary:
        """Another problem, held in the same way."""

    @abstractmethod
    def combination(self, weights: Mapping[int, Rational]) -> Rates:
        """A weighted sum of any variables, in terms of the nonbasic ones."""

    @abstractmethod
    def column(self, variable: int) -> Mapping[int, Rational]:
        """The non-zero rates of the basic variables in a nonbasic one."""

    @abstractmethod
    def _exchange(self, entering: int, leaving: int) -> None:
        """Rewrite the rates for the next basis. The statuses are already the new ones."""

    @abstractmethod
    def _basic_values(self) -> Mapping[int, Rational]:
        """The basic variables' values, given `values` with zero in their places."""

    def row(self, variable: int) -> Rates:
        """A basic variable in terms of the nonbasic ones."""
        return self.combination({variable: ONE})

    def gains(self) -> Rates:
        """The reduced costs, signed so that more is better."""
        return self.combination(self.weights)

    def value_of(self, weights: Mapping[int, Rational]) -> Rational:
        """A weighted sum of variables, at this point."""
        return sum([weight * self.values[variable] for variable, weight in weights.items()], ZERO)

    def voters(self) -> Iterable[int]:
        """The variables of C⁻ whose rows policy P2 consults."""
        return self.violated

    def _settle(self, wanted: Basis, basic: Iterable[int]) -> None:
        """Take these basic variables, rest the others where wanted, and find the point."""
        statuses = [AT_LOWER if status == BASIC else status for status in wanted.statuses]
        for variable in basic:
            statuses[variable] = BASIC
        self.statuses = list(Basis.of(self.problem, statuses).statuses)
        self.values = [
            lower if status == AT_LOWER else upper if status == AT_UPPER else ZERO
            for status, lower, upper in zip(self.statuses, self.lower, self.upper)
        ]
        for variable, value in self._basic_values().items():
            self.values[variable] = value
        self.violated = {}
        self._classify(basic)

    def _classify(self, variables: Iterable[int]) -> None:
        for variable in variables:
            value, lower, upper = self.values[variable], self.lower[variable], self.upper[variable]
            if lower is not None and value < lower:
                self.violated[variable] = 1
            elif upper is not None and value > upper:
                self.violated[variable] = -1
            else:
                self.violated.pop(variable, None)

    @property
    def basis(self) -> Basis:
        n = self.problem.column_count
        return Basis(tuple(self.statuses[:n]), tuple(self.statuses[n:]))

    def side(self, variable: int, status: int) -> Side:
        """A variable's side, `AT_LOWER` or `AT_UPPER`."""
        return self.upper[variable] if status == AT_UPPER else self.lower[variable]

    def is_fixed(self, variable: int) -> bool:
        lower = self.lower[variable]
        return lower is not None and lower == self.upper[variable]

    def violated_side(self, variable: int) -> int:
        """Which side a variable of C⁻ is beyond."""
        return AT_LOWER if self.violated[variable] > 0 else AT_UPPER

    def shortfall(self, variable: int) -> Rational:
        """The signed change that takes a variable of C⁻ to the side it violates."""
        return self.side(variable, self.violated_side(variable)) - self.values[variable]

    def move(self, entering: int, leaving: int, status: int) -> None:
        """Change `entering` until `leaving` is at the given side, and exchange the two.

        If they are one variable, this is a bound flip.
        """
        column, values = self.column(entering), self.values
        change = self.side(leaving, status) - values[leaving]
        if change:
            if leaving != entering:
                change /= column[leaving]
            values[entering] += change
            for variable, rate in column.items():
                self.control.tick()
                values[variable] += change * rate
            self._classify((entering, *column))
        self.statuses[entering] = BASIC
        self.statuses[leaving] = status
        self.work += 100 + 2 * len(values)
        if leaving != entering:
            self._exchange(entering, leaving)
