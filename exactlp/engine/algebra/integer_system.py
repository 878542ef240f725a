"""A square rational system with the denominators of each row cleared."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import mul

from gmpy2 import lcm, mpq, mpz

from exactlp.engine.algebra.triangular import Pivots
from exactlp.model.control import Control
from exactlp.model.numbers import Integer, Rational, magnitude
from exactlp.model.vector import Vector


class IntegerSystem:
    """Row i, times `scales[i]`, has the whole `values[i]` in the columns `places[i]`.

    Column j may also have been multiplied by `2**shifts[j]`, which `original` makes up for.
    """

    def __init__(
        self, rows: Sequence[Mapping[int, Rational]], control: Control, shifts: Sequence[int] = ()
    ) -> None:
        self.control = control
        self._rows = rows
        self._shifts = shifts
        if shifts:
            powers = [mpq(2) ** shift for shift in shifts]
            rows = [{j: a * powers[j] for j, a in terms.items()} for terms in rows]
        self.size = len(rows)
        self.places = [list(terms) for terms in rows]
        self.scales: list[Integer] = []
        self.values: list[list[Integer]] = []
        for terms in rows:
            control.tick()
            denominators = [a.denominator for a in terms.values()]
            scale = lcm(*denominators)
            self.scales.append(scale)
            self.values.append(
                [a.numerator * (scale // d) for a, d in zip(terms.values(), denominators)]
            )

    def balanced(self) -> IntegerSystem:
        """The same system with its columns brought to one scale."""
        import numpy as np

        from exactlp.engine.algebra import scaling

        sizes = np.array([magnitude(a) for terms in self._rows for a in terms.values()], np.int32)
        columns = np.array([j for places in self.places for j in places], np.int32)
        rows = np.repeat(np.arange(self.size, dtype=np.int32), list(map(len, self.places)))
        shifts = scaling.balanced(sizes, rows + self.size, columns, 2 * self.size, self.control)
        return IntegerSystem(self._rows, self.control, (-shifts[: self.size]).tolist())

    def original(self, point: Vector, common: Integer) -> Vector:
        """The solution for the caller's rows, from one for `whole_sides` and their denominator."""
        if not self._shifts:
            return Vector(point.values, point.denominator * common)
        least = min(0, *self._shifts)
        values = [value << shift - least for value, shift in zip(point.values, self._shifts)]
        return Vector(tuple(values), point.denominator * common << -least)

    def whole_sides(self, sides: Sequence[Rational]) -> tuple[list[Integer], Integer]:
        """The right-hand sides of the scaled rows, over a common denominator."""
        scaled = list(map(mul, sides, self.scales))
        common = lcm(mpz(1), *{side.denominator for side in scaled})
        return [side.numerator * (common // side.denominator) for side in scaled], common

    def times(self, point: Sequence[Integer]) -> list[Integer]:
        """The scaled rows' sums at a point."""
        return [self._sum(i, point) for i in range(self.size)]

    def _sum(self, i: int, point: Sequence[Integer]) -> Integer:
        self.control.tick()
        return sum(map(mul, self.values[i], map(point.__getitem__, self.places[i])))

    def completed(
        self, seeds: Sequence[int], given: Vector, pivots: Pivots, sides: Sequence[Integer]
    ) -> Vector:
        """A solution from its values in some columns, by the pivots that `torn` gives."""
        point, is_whole = [mpz(0)] * self.size, True
        for j, value in zip(seeds, given.values):
            point[j] = value
        for i, j in pivots:
            rest = sides[i] * given.denominator - self._sum(i, point)
            pivot = self.values[i][self.places[i].index(j)]
            point[j], remainder = divmod(rest, pivot)
            if remainder:
                point[j], is_whole = mpq(rest, pivot), False
        found = Vector(tuple(point)) if is_whole else Vector.of(point)
        return Vector(found.values, found.denominator * given.denominator)

    def is_solved_by(self, point: Vector, sides: Sequence[Integer], pivots: Pivots = ()) -> bool:
        """Whether the scaled rows have exactly these sums. Those of the pivots are known to."""
        rows = sorted(set(range(self.size)).difference([i for i, _ in pivots]))
        return all(self._sum(i, point.values) == sides[i] * point.denominator for i in rows)

    def determinant_bits(self) -> int:
        """An upper bound on the length of the determinant, by Hadamard's inequality."""
        return sum(
            max(map(abs, values), default=0).bit_length() + (len(values).bit_length() + 1) // 2
            for values in self.values
        )
