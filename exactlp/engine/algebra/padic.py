"""Exact solutions of a dense system, by p-adic lifting (Dixon, 1982).

FLINT does this in one call, but nothing can interrupt that call, so only a small system gets it.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

from flint import fmpz_mat, nmod_mat
from gmpy2 import lcm, mpz, next_prime

from exactlp.engine.algebra.integer_system import IntegerSystem
from exactlp.engine.algebra.reconstruction import from_residues
from exactlp.model.numbers import Integer, Rational
from exactlp.model.vector import Vector

_PRIME = int(next_prime(mpz(1) << 59))


def _dense(system: IntegerSystem, width: int) -> Any:
    matrix = fmpz_mat(system.size, width)
    for i, (values, places) in enumerate(zip(system.values, system.places)):
        system.control.tick()
        for j, value in zip(places, values):
            matrix[i, j] = int(value)
    return matrix


def independent_part(system: IntegerSystem, width: int) -> tuple[list[int], list[int]]:
    """The rows and columns of a regular square block, which is almost surely a largest one."""

    def leading(matrix: Any) -> list[int]:
        system.control.tick()
        echelon, rank = matrix.rref()
        places: list[int] = []
        for j in range(matrix.ncols()):
            if len(places) < rank and echelon[len(places), j] != 0:
                places.append(j)
        return places

    matrix = nmod_mat(_dense(system, width), _PRIME)
    return leading(matrix.transpose()), leading(matrix)


class SmallSystem:
    """Solves one full matrix of short numbers, either way round, in a few milliseconds."""

    def __init__(self, system: IntegerSystem) -> None:
        self._system = system
        self._matrix = _dense(system, system.size)
        self.is_regular = nmod_mat(self._matrix, _PRIME).rank() == system.size

    def solve(self, sides: Sequence[Rational], *, transposed: bool) -> Vector:
        system = self._system
        if not transposed:
            whole_sides, common = system.whole_sides(sides)
            return system.original(_solved(self._matrix, whole_sides), common)
        common = lcm(*[side.denominator for side in sides])
        y = _solved(self._matrix.transpose(), [side * common for side in sides])
        return Vector(tuple(map(mul, y.values, system.scales)), y.denominator * common)


def _solved(matrix: Any, sides: Sequence[Integer]) -> Vector:
    values, denominator = matrix.solve(fmpz_mat(len(sides), 1, list(map(int, sides)))).numer_denom()
    return Vector(tuple([mpz(int(value)) for value in values.entries()]), mpz(int(denominator)))


class PadicLifting:
    """Solves one regular system, with a dense inverse modulo a prime."""

    def __init__(self, system: IntegerSystem) -> None:
        self._system = system
        self._matrix = _dense(system, system.size)
        self._prime = _PRIME
        while True:
            system.control.tick()
            try:
                self._inverse = nmod_mat(self._matrix, self._prime).inv()
                return
            except ZeroDivisionError:
                self._prime = int(next_prime(self._prime))

    def solve(self, sides: Sequence[Rational], hint: Integer = 1) -> Vector:
        """The exact solution. A `hint` that holds most of its denominator halves the work."""
        system, prime = self._system, self._prime
        whole_sides, common = system.whole_sides(sides)
        residual = fmpz_mat(system.size, 1, list(map(int, whole_sides)))
        residues, modulus = [mpz(0)] * system.size, mpz(1)
        taken = 0
        while True:
            batch = []
            for _ in range(2 + taken // 4):
                system.control.tick()
                digits = list(map(int, (self._inverse * nmod_mat(residual, prime)).entries()))
                residual = (residual - self._matrix * fmpz_mat(system.size, 1, digits)) / prime
                batch.append(digits)
            taken += len(batch)
            more, power = self._joined(batch)
            residues = [low + high * modulus for low, high in zip(residues, more)]
            modulus *= power
            for factor in sorted({mpz(1), mpz(hint)}, reverse=True):
                point = from_residues(residues, modulus, factor, system.control)
                if point and system.is_solved_by(point, whole_sides):
                    return system.original(point, common)

    def _joined(self, batch: list[list[int]]) -> tuple[list[Integer], Integer]:
        """The numbers with these digits in base p, and the power of p that they lie below."""
        if len(batch) == 1:
            return batch[0], mpz(self._prime)
        self._system.control.tick()
        lows, low_power = self._joined(batch[: len(batch) // 2])
        highs, high_power = self._joined(batch[len(batch) // 2 :])
        return [a + b * low_power for a, b in zip(lows, highs)], low_power * high_power
