"""What the pivoting rules need to know of a basis, however it is held.

The variables are the columns and then the rows' activities, tied by `activity = A x`. A basis
writes each basic variable as a sum of *rate* times nonbasic variable, with no constant term.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain, compress, islice
from typing import NamedTuple, TypeVar

from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.text import distinct_names as distinct_names

_Item = TypeVar("_Item")
_ALL_VOTE = 256
"""Up to this many rows P2 consults all of C⁻, so that the pivots are the same in every form."""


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


def ticking(items: Iterable[_Item], control: Control) -> Iterable[_Item]:
    """The items, with a look at any limits before every few."""
    if control.time_limit is None and control.memory_limit is None:
        return items
    return compress(items, chain.from_iterable(_ticks(control)))


def _ticks(control: Control) -> Iterator[tuple[bool, ...]]:
    while True:
        control.tick()
        yield True, True, True, True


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
    is_stored = False
    """Whether every rate is at hand. P2 then consults all of C⁻, and a decision lists every
    candidate and limit, as a trace needs."""

    def __init__(self, problem: Problem, control: Control | None) -> None:
        self.problem = problem
        self.control = control or Control()
        self.lower = list(problem.lower)
        self.upper = list(problem.upper)
        self.fixed = {
            v for v, low in enumerate(self.lower) if low is not None and low == self.upper[v]
        }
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
    def _point(self, resting: list[Rational]) -> list[Rational]:
        """All the values, given those of the nonbasic variables with zero in the other places."""

    def row(self, variable: int) -> Rates:
        """A basic variable in terms of the nonbasic ones. Fixed ones may be left out."""
        return self.combination({variable: ONE})

    def gains(self) -> Rates:
        """The reduced costs, signed so that more is better. Fixed variables may be left out."""
        return self.combination(self.weights)

    def value_of(self, weights: Mapping[int, Rational]) -> Rational:
        """A weighted sum of variables, at this point."""
        return sum([weight * self.values[variable] for variable, weight in weights.items()], ZERO)

    def voters(self) -> Iterable[int]:
        """The variables of C⁻ whose rows policy P2 consults: the larger the problem, the fewer."""
        most = None if self.is_stored else max(4, _ALL_VOTE**3 // self.problem.row_count**2)
        return islice(self.violated, most)

    def contenders(
        self, entering: int, rises: bool, ignored: Container[int]
    ) -> Iterable[tuple[int, Rational]]:
        """The rates in a column, of which any that cannot win its ratio test may be left out."""
        return self.column(entering).items()

    def _settle(self, wanted: Basis, basic: Iterable[int]) -> None:
        """Take these basic variables, rest the others where wanted, and find the point."""
        statuses = [AT_LOWER if status == BASIC else status for status in wanted.statuses]
        for variable in basic:
            statuses[variable] = BASIC
        self.statuses = list(Basis.of(self.problem, statuses).statuses)
        resting = [
            lower if status == AT_LOWER else upper if status == AT_UPPER else ZERO
            for status, lower, upper in zip(self.statuses, self.lower, self.upper)
        ]
        self.values = self._point(resting)
        self.violated = {}
        self._classify(basic)

    def _classify(self, variables: Iterable[int]) -> None:
        values, lowers, uppers, violated = self.values, self.lower, self.upper, self.violated
        for variable in variables:
            if (lower := lowers[variable]) is not None and values[variable] < lower:
                violated[variable] = 1
            elif (upper := uppers[variable]) is not None and values[variable] > upper:
                violated[variable] = -1
            elif variable in violated:
                del violated[variable]

    @property
    def basis(self) -> Basis:
        n = self.problem.column_count
        return Basis(tuple(self.statuses[:n]), tuple(self.statuses[n:]))

    def side(self, variable: int, status: int) -> Side:
        """A variable's side, `AT_LOWER` or `AT_UPPER`."""
        return self.upper[variable] if status == AT_UPPER else self.lower[variable]

    def is_fixed(self, variable: int) -> bool:
        return variable in self.fixed

    def fix(self, variable: int) -> None:
        """Bring a variable's upper side down to its lower one."""
        self.upper[variable] = self.lower[variable]
        self.fixed.add(variable)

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
        self._shift(entering, leaving, self.side(leaving, status))
        self.statuses[entering] = BASIC
        self.statuses[leaving] = status
        self.work += 100 + 2 * len(self.statuses)
        if leaving != entering:
            self._exchange(entering, leaving)

    def _shift(self, entering: int, leaving: int, side: Rational) -> None:
        """Move the point along the entering variable's edge, and bring C⁻ up to date."""
        column, values = self.column(entering), self.values
        if change := side - values[leaving]:
            if leaving != entering:
                change /= column[leaving]
            values[entering] += change
            for variable, rate in ticking(column.items(), self.control):
                values[variable] += change * rate
            self._classify((entering, *column))
