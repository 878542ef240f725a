"""A basis's LU, kept up to date by Forrest and Tomlin's method, with solves in whole numbers.

A gcd costs dozens of times as much as a product, and rational arithmetic takes several for each
step. So the dense half of each solve, which yields the answer, works over one denominator. The
sparse half stays rational, as its numbers have too little in common.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, repeat
from typing import Any, TypeAlias

from gmpy2 import divexact, gcd, lcm, mpq, mpz

from exactlp.engine.algebra.lu import eliminate
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Integer, Rational
from exactlp.tableau.dictionary import bit_size, ticking

Entries: TypeAlias = dict[int, Rational]
Whole: TypeAlias = tuple[dict[int, Integer], Integer]
"""Non-zero numerators, and their positive denominator."""

_ALLOWANCE = 2
"""What the updates may add to the solves, in multiples of the work of factorising afresh."""
_FACTOR_BITS = 32
SHORT_BITS = 384
"""Up to this length Python's own integers are quicker than GMP's, and not worth reducing."""


def quickest(number: Integer) -> Integer:
    """The number as whichever of `int` and `mpz` computes faster at its length."""
    return int(number) if number.bit_length() <= SHORT_BITS else mpz(number)


def over_one_denominator(entries: Mapping[int, Rational], unit: Integer = 1) -> Whole:
    """The entries over the least common denominator that is a multiple of `unit`."""
    unit = lcm(unit, *[value.denominator for value in entries.values()])
    kind = type(quickest(unit))
    return {k: kind(x.numerator * (unit // x.denominator)) for k, x in entries.items() if x}, unit


def in_lowest_terms(numerators: dict[int, Integer], denominator: Integer) -> Whole:
    """Only the first few gcds are costly: the rest find that they divide already."""
    common = gcd(denominator, *numerators.values())
    denominator //= common
    quotients = map(divexact, numerators.values(), repeat(common))
    is_short = denominator.bit_length() <= SHORT_BITS
    return dict(zip(numerators, map(int, quotients) if is_short else quotients)), denominator


def times(entries: dict[int, Integer], factor: Integer) -> dict[int, Integer]:
    """Each entry multiplied by a whole number."""
    return {k: factor * value for k, value in entries.items()}


class _Triangle:
    """A triangular system in whole numbers: row i is the true one times `units[i]`."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self.order: dict[int, int] = {}
        """Each unknown's row. An unknown has entries only in the rows before its own."""
        self.diagonal: dict[int, Integer] = {}
        self.units: dict[int, Integer] = {}
        self.columns: dict[int, dict[int, Integer]] = {}
        """The other entries, negated."""
        self._usual = mpz(1)
        """Short factors that denominators have needed, and that later ones will."""

    def solve(self, sides: Entries) -> Whole:
        units, diagonal, columns = self.units, self.diagonal, self.columns
        given, scale = over_one_denominator(
            {i: x * units[i] for i, x in sides.items()}, self._usual
        )
        rest = [0] * len(units)
        for i, total in given.items():
            rest[i] = total
        found: dict[int, Integer] = {}
        earlier = []  # What was found before each growth of the denominator, and by how much.
        for j, i in ticking(reversed(self.order.items()), self._control):
            if value := rest[i]:
                rest[i] = 0
                if (pivot := diagonal[i]) != 1:
                    total = value
                    value, remainder = divmod(total, pivot)
                    if remainder:
                        more = abs(pivot) // gcd(remainder, pivot)
                        scale *= more
                        more = int(more) if scale.bit_length() <= SHORT_BITS else more
                        value = total * more // pivot
                        for r in list(compress(range(len(rest)), rest)):
                            rest[r] *= more
                        earlier.append((found, more))
                        found = {}
                        if more.bit_length() <= _FACTOR_BITS:
                            self._usual *= more
                found[j] = value
                for r, a in columns[j].items():
                    rest[r] += a * value
        growth = 1
        for part, more in ticking(reversed(earlier), self._control):
            growth *= more
            found |= times(part, growth)
        return in_lowest_terms(found, scale) if scale.bit_length() > SHORT_BITS else (found, scale)


class ForrestTomlin:
    """Solves with the basic columns of a matrix of whole numbers, whose last m columns are slacks.

    `basic` is the basis once any singular part has given way to slacks.
    """

    def __init__(
        self, rows: Sequence[Mapping[int, Integer]], n: int, basic: Iterable[int], control: Control
    ) -> None:
        self._control = control
        chosen = set(basic)
        kernel = {
            i: {j: a for j, a in terms.items() if j in chosen}
            for i, terms in enumerate(rows)
            if n + i not in chosen
        }
        steps, work = eliminate(kernel, control)
        loose = set(range(len(rows))).difference([step[0] for step in steps])
        self.basic = [step[1] for step in steps] + [n + i for i in loose]
        self._upper, self._lower = upper, lower = _Triangle(control), _Triangle(control)
        """U, and the transpose of L."""
        upper.columns = {j: {} for j in self.basic}
        lower.columns = {i: {} for i in range(len(rows))}
        self._rows: dict[int, dict[int, Integer]] = {}
        """`_upper.columns` by rows."""
        self._eliminations: list[tuple[int, Entries]] = []
        """L by columns: multiples of a row to add to others."""
        self._repairs: list[tuple[int, Entries]] = []
        """For each pivot since, the multiples of other rows that were added to one."""
        changed = {r for *_, below, beside in steps if beside for r in below}
        slacks: list[Any] = [(i, n + i, None, None, rows[i].keys() - {n + i}) for i in loose]
        for i, j, pivot, below, beside in ticking([*slacks, *steps], control):
            if i in changed and i not in loose:
                terms = {k: -a for k, a in beside.items() if k in upper.columns}
                numerators, unit = over_one_denominator(terms, pivot.denominator)
                self._add_row(i, j, quickest((pivot * unit).numerator), numerators, unit)
            else:
                row, sign = rows[i], 1 if rows[i][j] > 0 else -1
                numerators = {k: -sign * row[k] for k in beside if k in upper.columns}
                self._add_row(i, j, sign * row[j], numerators, sign)
            lower.order[i], lower.units[i] = i, 1
            if below:
                factor = -ONE / pivot
                multiples = {r: a * factor for r, a in below.items() if r not in loose}
                self._eliminations.append((i, multiples))
                numerators, lower.units[i] = over_one_denominator(multiples)
                for r, a in numerators.items():
                    lower.columns[r][i] = a
        lower.diagonal = lower.units
        self._spike: Entries = {}
        self._kept: tuple[Mapping[int, Rational], Entries] = {}, {}
        self._added = 0
        self._allowance = _ALLOWANCE * (work + 4 * len(rows) + sum(map(len, self._rows.values())))

    def _add_row(
        self, i: int, j: int, pivot: Integer, others: dict[int, Integer], unit: Integer
    ) -> None:
        upper = self._upper
        upper.order[j], upper.units[i], upper.diagonal[i], self._rows[i] = i, unit, pivot, others
        for k, a in others.items():
            upper.columns[k][i] = a

    def solve(self, sides: Mapping[int, Rational]) -> Whole:
        """By variable, z with B z = sides (by row)."""
        rest = dict(sides)
        for i, multiples in ticking(self._eliminations, self._control):
            if i in rest and (value := rest[i]):
                for r, a in multiples.items():
                    rest[r] = rest[r] + a * value if r in rest else a * value
        for i, multiples in ticking(self._repairs, self._control):
            if common := multiples.keys() & rest.keys():
                rest[i] = sum([multiples[r] * rest[r] for r in common], rest.get(i, ZERO))
        self._spike = {i: value for i, value in rest.items() if value}
        return self._upper.solve(self._spike)

    def solve_transposed(self, costs: Mapping[int, Rational]) -> Whole:
        """By row, y with y B = costs (by basic variable)."""
        found = dict(self._through_upper(costs))
        for i, multiples in ticking(reversed(self._repairs), self._control):
            if i in found and (value := found[i]):
                for r, a in multiples.items():
                    found[r] = found[r] + a * value if r in found else a * value
        return self._lower.solve(found)

    def _through_upper(self, costs: Mapping[int, Rational]) -> Entries:
        """By row, y with y U = costs. The last answer is kept, as a pivot often asks again."""
        if costs != self._kept[0]:
            upper, rest, found = self._upper, dict(costs), {}
            for j, i in ticking(upper.order.items(), self._control):
                if j in rest and (value := rest[j]):
                    value /= upper.diagonal[i]
                    found[i] = value * upper.units[i]
                    for k, a in self._rows[i].items():
                        rest[k] = rest[k] + a * value if k in rest else a * value
            self._kept = costs, found
        return self._kept[1]

    def exchange(self, entering: int, leaving: int, rate: Rational) -> bool:
        """Make a pivot. The last `solve` was for minus the entering column, and gave `leaving`
        this rate. False means that it is time to factorise afresh."""
        upper, rows, spike = self._upper, self._rows, self._spike
        weights = self._through_upper({leaving: ONE})
        i = upper.order.pop(leaving)
        old = mpq(upper.diagonal[i], upper.units[i])
        multiples = {r: y * old for r, y in ticking(weights.items(), self._control) if r != i}
        spike.pop(i, None)
        self._added += 1 + _cost(multiples) + _cost(spike)
        self._allowance -= self._added
        if self._allowance < 0:
            return False
        self._kept = {}, {}
        if multiples:
            self._repairs.append((i, multiples))
        for r in upper.columns.pop(leaving):
            del rows[r][leaving]
        for k in rows[i]:
            del upper.columns[k][i]
        upper.columns[entering] = {}
        pivot = -old * rate
        unit = quickest(pivot.denominator if pivot > 0 else -pivot.denominator)
        self._add_row(i, entering, quickest(abs(pivot.numerator)), {}, unit)
        for r, value in ticking(spike.items(), self._control):
            value *= upper.units[r]
            if value.denominator != 1:
                more = quickest(value.denominator)
                upper.units[r] *= more
                upper.diagonal[r] *= more
                for k, a in rows[r].items():
                    rows[r][k] = upper.columns[k][r] = a * more
            rows[r][entering] = upper.columns[entering][r] = quickest(value.numerator)
        return True


def _cost(entries: Entries) -> int:
    """About what it takes to multiply by these numbers, in updates of a short rational."""
    return len(entries) + sum(map(bit_size, entries.values())) // 128
