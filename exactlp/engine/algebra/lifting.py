"""Exact solutions of a sparse system from a floating-point LU (Wan, 2006).

Each step solves for the residual in doubles, rounds that to some forty more bits of the solution,
and updates the residual exactly in machine integers. The residual stays short, so every step
costs the same, and one rational reconstruction at the end gives the answer.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray
from scipy.sparse import csr_matrix, vstack
from scipy.sparse.linalg import splu

from exactlp.engine.algebra.integer_system import IntegerSystem
from exactlp.engine.algebra.reconstruction import ContinuedFraction, over_common_denominator
from exactlp.model.numbers import Integer, Rational
from exactlp.model.vector import Vector

_Words: TypeAlias = NDArray[np.int64]
_Step: TypeAlias = tuple[int, _Words, int]
"""A shift, the digits to add after it, and a bound on the error that is then left."""

_TOP_BITS = 54
"""What the top limb may hold of a row's absolute sum; the rest is room for the residual."""
_LEAST_GAIN = 3
_STEPS_A_TRY = 3


class IllConditioned(Exception):
    """The system is singular, or too near it for doubles to gain bits."""


class NumericLifting:
    """Solves one square system, exactly or to a given number of bits.

    Long entries are cut into limbs, which are stacked into one `int64` matrix. The lower limbs are
    narrow enough never to overflow. The top one may wrap round, as its true sum is small.
    """

    def __init__(self, system: IntegerSystem) -> None:
        self._system = system
        size = system.size
        lengths = [sum(map(abs, values)).bit_length() for values in system.values]
        if min(lengths) == 0 or max(lengths) > 900:
            raise IllConditioned
        longest = max(map(len, system.values)).bit_length()
        whole = max(lengths) <= _TOP_BITS
        self._digit_bits = 46 if whole else 38 - longest // 2
        self._width = width = 61 - self._digit_bits - longest
        self._limbs = limbs = 1 if whole else 1 - (_TOP_BITS - max(lengths)) // width
        # Every row is shifted up to the same length, so that one power of two scales them all.
        self._length = length = _TOP_BITS + width * (limbs - 1)
        self._shifts = [length - bits for bits in lengths]
        self._mixture = (np.arange(1, size + 1, dtype=np.int64) ** 2 * 40503 >> 3) % 251 + 1
        counts = list(map(len, system.values))
        starts = np.cumsum([0, *counts])
        places = np.fromiter(chain.from_iterable(system.places), np.int32)
        entries = self._cut(
            [a << shift for values, shift in zip(system.values, self._shifts) for a in values]
        )
        layers = [csr_matrix((layer, places, starts), (size, size), copy=True) for layer in entries]
        self._matrix = layers[0] if whole else vstack(layers, "csr")
        self._matrix.eliminate_zeros()
        self._weights = np.ldexp(1.0, width * np.arange(limbs) - length)
        floats = np.fromiter(map(float, chain.from_iterable(system.values)), float)
        floats = np.ldexp(floats, -np.repeat(lengths, counts))
        system.control.tick()
        try:
            self._solve = splu(csr_matrix((floats, places, starts), (size, size)).tocsc()).solve
        except RuntimeError:
            raise IllConditioned from None

    def _cut(self, numbers: list[Integer]) -> _Words:
        """The limbs of some integers, lowest first."""
        width, layers = self._width, []
        mask = (1 << width) - 1
        rest: Any = np.array(list(map(int, numbers)), np.int64 if self._limbs == 1 else object)
        for _ in range(self._limbs - 1):
            self._system.control.tick()
            layers.append((rest & mask).astype(np.int64))
            rest >>= width
        return np.array([*layers, rest.astype(np.int64)])

    def _reduce(self, sides: list[Integer]) -> tuple[list[Integer], list[Integer]]:
        """The solution's whole part, near enough to leave a residual that fits the limbs."""
        whole = [mpz(0)] * len(sides)
        before = math.inf
        while True:
            residual = [side << shift for side, shift in zip(sides, self._shifts)]
            length = max(map(abs, residual)).bit_length()
            if length <= self._length + 3:
                return whole, residual
            if length >= before:
                raise IllConditioned
            before = length
            drop = max(0, length - 900)
            guess = self._solve(np.ldexp([float(r >> drop) for r in residual], drop - length))
            shift = max(0, length - self._length - 60)
            guess = np.rint(np.ldexp(guess, length - self._length - shift))
            if not np.isfinite(guess).all():
                raise IllConditioned
            step = [mpz(int(value)) << shift for value in guess.tolist()]
            whole = [a + b for a, b in zip(whole, step)]
            sides = [a - b for a, b in zip(sides, self._system.times(step))]

    def _steps(self, start: list[Integer]) -> Iterator[_Step]:
        """The solution's binary digits, for ever or until none are left."""
        residual = self._cut(start)
        solve, weights, matrix = self._solve, self._weights, self._matrix
        tick, width, lower_limbs = self._system.control.tick, self._width, self._limbs - 1
        mask = (1 << width) - 1
        shift, digits, stalls = 0, np.zeros(len(start), np.int64), 0
        while True:
            tick()
            guess = solve(weights @ residual if lower_limbs else weights[0] * residual[0])
            size = float(np.abs(guess).max())
            if not size < 2.0**62:
                raise IllConditioned
            yield shift, digits, int(4 * size) + 2
            shift = min(self._digit_bits - math.frexp(size)[1], self._digit_bits)
            stalls = stalls + 1 if shift < _LEAST_GAIN else max(0, stalls - 1)
            if stalls > 4 or shift < 0:
                raise IllConditioned
            digits = np.rint(guess * 2.0**shift).astype(np.int64)
            residual <<= shift
            residual -= (matrix @ digits).reshape(residual.shape)
            for limb in range(lower_limbs):
                residual[limb + 1] += residual[limb] >> width
                residual[limb] &= mask

    def probe(self) -> None:
        """Raise `IllConditioned` unless a scrambled right-hand side gains bits step after step."""
        known = 0
        scrambled = (self._mixture << (_TOP_BITS - 8)).astype(object) << (self._length - _TOP_BITS)
        for shift, _, error in self._steps(scrambled.tolist()):
            known += shift
            if known - error.bit_length() > 64:
                return

    def approximate(self, sides: Sequence[Rational], bits: int) -> Vector:
        """The solution to about so many bits after the point."""
        whole_sides, common = self._system.whole_sides(sides)
        whole, residual = self._reduce(whole_sides)
        steps, known = [], 0
        for step in self._steps(residual):
            steps.append(step)
            known += step[0]
            if known - step[2].bit_length() >= bits:
                break
        point = Vector(tuple(_assemble(whole, steps)), mpz(1) << known)
        return self._system.original(point, common)

    def solve(self, sides: Sequence[Rational], hint: Integer = 1) -> Vector:
        """The exact solution. A `hint` that holds most of its denominator halves the work."""
        system = self._system
        whole_sides, common = system.whole_sides(sides)
        whole, residual = self._reduce(whole_sides)
        # The denominator of one scrambled sum of the entries is nearly that of them all.
        mixture = self._mixture
        spread = int(mixture.sum())
        searches = [(factor, ContinuedFraction()) for factor in sorted({mpz(1), mpz(hint)})]
        steps: list[_Step] = []
        known = fresh = pending = wait = 0
        enough = 2 * system.determinant_bits() + 1024
        for step in self._steps(residual):
            shift, digits, error = step
            steps.append(step)
            known += shift
            fresh += shift
            high, low = int(mixture @ (digits >> 24)), int(mixture @ (digits & 0xFFFFFF))
            pending = (pending << shift) + (high << 24) + low
            if len(steps) % _STEPS_A_TRY:
                continue
            for factor, search in searches:
                found = search.extend(fresh, factor * pending, factor * (error * spread))
                if found and known >= wait:
                    point = self._finish(whole, steps, found * factor)
                    if point and system.is_solved_by(point, whole_sides):
                        return system.original(point, common)
                    wait = known + known // 8
            fresh = pending = 0
            if known > max(enough, wait) + 1024 or wait > 2 * enough:
                break
        raise IllConditioned

    def _finish(
        self, whole: list[Integer], steps: list[_Step], denominator: Integer
    ) -> Vector | None:
        """Round to the denominator, from only as many digits as that takes."""
        known = count = 0
        for shift, _, error in steps:
            known += shift
            count += 1
            if known > denominator.bit_length() + error.bit_length() + 256:
                break
        values = _assemble(whole, steps[:count])
        return over_common_denominator(values, known, mpz(error), denominator, self._system.control)


def _assemble(whole: list[Integer], steps: list[_Step]) -> list[Integer]:
    """Add the digits up into one long integer an entry, through an array of 32-bit words."""
    bits = place = sum(step[0] for step in steps)
    words = np.zeros((bits // 32 + 4, len(whole)), np.int64)
    for shift, digits, _ in steps:
        place -= shift
        word, offset = divmod(place, 32)
        words[word] += (digits << offset) & 0xFFFFFFFF
        words[word + 1] += digits >> (32 - offset)
    for word in range(len(words) - 1):
        words[word + 1] += words[word] >> 32
    data = words.T.astype("<u4").tobytes()
    length = 4 * len(words)
    return [
        (part << bits) + int.from_bytes(data[at : at + length], "little", signed=True)
        for part, at in zip(whole, range(0, len(data), length))
    ]
