"""Exact solutions of a sparse system from a floating-point LU (Wan, 2006).

Each step solves for the residual in doubles, rounds that to some forty more bits of the solution,
and updates the residual exactly in machine integers. The residual stays short, so every step
costs the same, and one rational reconstruction at the end gives the answer.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from exactlp.engine.algebra.integer_system import IntegerSystem
from exactlp.engine.algebra.reconstruction import ContinuedFraction, over_common_denominator
from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.engine.algebra.triangular import Pivots, torn
from exactlp.model.numbers import Integer, Rational
from exactlp.model.vector import Vector

_Words: TypeAlias = NDArray[np.int64]
_Step: TypeAlias = tuple[int, _Words, int]
"""A shift, the digits to add after it, and a bound on the error that is then left."""

_TOP_BITS = 54
"""What the top limb may hold of a row's absolute sum; the rest is room for the residual."""
_LEAST_GAIN = 3
_STEPS_A_TRY = 3
_Operations: TypeAlias = tuple[Callable[[_Words], _Words], Callable[[Doubles], Doubles]]
"""The exact product with each limb of a matrix, and the solve with it in doubles."""

_SMALL = 450, 20_000
"""Up to so many rows and non-zeros, a sparse LU would not repay the import of SciPy."""
_LONG_BITS = 8000
"""From this length, a product of two long numbers costs more than solving a sparse row."""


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
        excess = max(lengths) - _TOP_BITS
        self._limbs = limbs = 1 if whole else 1 - -excess // (23 - (longest + 1) // 2)
        # The narrower the limbs, the wider the digits that they can be multiplied by.
        self._width = width = 0 if whole else -(-excess // (limbs - 1))
        self._digit_bits = 46 if whole else min(46, 61 - width - longest)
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
        self._weights = np.ldexp(1.0, width * np.arange(limbs) - length)
        floats = np.fromiter(map(float, chain.from_iterable(system.values)), float)
        floats = np.ldexp(floats, -np.repeat(lengths, counts))
        system.control.tick()
        prepare = _inverted if size <= _SMALL[0] and len(places) <= _SMALL[1] else _factorised
        self._times, self._solve = prepare(starts, places, entries, floats)
        self._inverted = (starts, places, entries, floats) if prepare is _inverted else None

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
        """The solution's whole part, near enough to leave a residual that fits the limbs.

        This is long division: the sides' lower bits are brought down a step at a time.
        """
        residual = [side << shift for side, shift in zip(sides, self._shifts)]
        excess = max(map(abs, residual)).bit_length() - self._length
        if excess <= 3:
            return [mpz(0)] * len(sides), residual
        mask, width = (1 << excess) - 1, excess // 8 + 9
        tails = b"".join([int(side & mask).to_bytes(width, "little") for side in residual])
        lower = np.frombuffer(tails, np.uint8).reshape(-1, width)
        whole = _assemble(list(self._steps([side >> excess for side in residual], lower, excess)))
        rests = zip(sides, self._system.times(whole), self._shifts)
        residual = [side - made << shift for side, made, shift in rests]
        if max(map(abs, residual)).bit_length() > self._length + 8:
            raise IllConditioned
        return whole, residual

    def _steps(
        self, start: list[Integer], lower: NDArray[np.uint8] | None = None, left: float = math.inf
    ) -> Iterator[_Step]:
        """The solution's binary digits: for ever, or for the bits that are `left` in `lower`."""
        residual = self._cut(start)
        solve, weights, times = self._solve, self._weights, self._times
        tick, width, lower_limbs = self._system.control.tick, self._width, self._limbs - 1
        mask = (1 << width) - 1
        shift, digits, stalls = 0, np.zeros(len(start), np.int64), 0
        while True:
            tick()
            floats = weights[0] * residual[0]
            for limb in range(1, lower_limbs + 1):
                floats += weights[limb] * residual[limb]
            guess = solve(floats)
            size = float(np.abs(guess).max())
            if not size < 2.0**62:
                raise IllConditioned
            yield shift, digits, int(4 * size) + 2
            if not left:
                return
            shift = min(self._digit_bits - math.frexp(size)[1], self._digit_bits)
            stalls = stalls + 1 if shift < _LEAST_GAIN else max(0, stalls - 1)
            if stalls > 4 or shift < 0:
                raise IllConditioned
            shift = int(min(shift, left))
            left -= shift
            guess *= 2.0**shift
            digits = np.rint(guess, out=guess).astype(np.int64)
            residual <<= shift
            residual -= times(digits)
            if lower is not None:
                byte, bit = divmod(int(left), 8)
                window = lower[:, byte : byte + 8].copy().view("<i8")[:, 0]
                residual[0] += (window >> bit) & ((1 << shift) - 1)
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
        values = [(part << known) + rest for part, rest in zip(whole, _assemble(steps))]
        point = Vector(tuple(values), mpz(1) << known)
        return self._system.original(point, common)

    def solve(self, sides: Sequence[Rational], hint: Integer = 1) -> Vector:
        """The exact solution. A `hint` that holds most of its denominator halves the work."""
        try:
            return self._reconstructed(sides, hint)
        except IllConditioned:
            if self._inverted is None:
                raise
        # An inverse is less stable than LU factors, so those may yet succeed.
        (self._times, self._solve), self._inverted = _factorised(*self._inverted), None
        return self._reconstructed(sides, hint)

    def _reconstructed(self, sides: Sequence[Rational], hint: Integer) -> Vector:
        system = self._system
        whole_sides, common = system.whole_sides(sides)
        whole, residual = self._reduce(whole_sides)
        searches = [(factor, ContinuedFraction()) for factor in sorted({mpz(1), mpz(hint)})]
        steps: list[_Step] = []
        known = fresh = pending = wait = 0
        enough, next_try = 2 * system.determinant_bits() + 1024, _STEPS_A_TRY
        seeds, pivots = self._seeds(enough // 2)
        kept, whole = np.array(seeds, np.intp), [whole[j] for j in seeds]
        # The denominator of one scrambled sum of the entries is nearly that of them all.
        mixture = self._mixture[kept]
        spread = int(mixture.sum())
        for shift, all_digits, error in self._steps(residual):
            digits = all_digits.take(kept)
            steps.append((shift, digits, error))
            known += shift
            fresh += shift
            high, low = int(mixture @ (digits >> 24)), int(mixture @ (digits & 0xFFFFFF))
            pending = (pending << shift) + (high << 24) + low
            if len(steps) < next_try:
                continue
            next_try += max(_STEPS_A_TRY, len(steps) // 100)
            for factor, search in searches:
                found = search.extend(fresh, factor * pending, factor * (error * spread))
                if found and known >= wait:
                    point = self._finish(whole, steps, found * factor)
                    if point is not None and pivots:
                        point = system.completed(seeds, point, pivots, whole_sides)
                    if point and system.is_solved_by(point, whole_sides, pivots):
                        return system.original(point, common)
                    wait = known + known // 8
            fresh = pending = 0
            if known > max(enough, wait) + 1024 or wait > 2 * enough:
                break
        raise IllConditioned

    def _seeds(self, bits: int) -> tuple[list[int], Pivots]:
        """The columns to reconstruct, each by a long product, and the pivots that give the rest."""
        system = self._system
        if bits < _LONG_BITS or sum(map(len, system.places)) > system.size * bits // 2000:
            return list(range(system.size)), []
        return torn(system.places)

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
        values = [(part << known) + rest for part, rest in zip(whole, _assemble(steps[:count]))]
        return over_common_denominator(values, known, mpz(error), denominator, self._system.control)


def _assemble(steps: list[_Step]) -> list[Integer]:
    """Add the digits up into one long integer an entry, through an array of 32-bit words."""
    bits = place = sum(step[0] for step in steps)
    words = np.zeros((bits // 32 + 4, len(steps[0][1])), np.int64)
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
        mpz(int.from_bytes(data[at : at + length], "little", signed=True))
        for at in range(0, len(data), length)
    ]


def _inverted(starts: Indices, places: Indices, limbs: _Words, floats: Doubles) -> _Operations:
    """With NumPy alone, by a dense inverse."""
    size, firsts = len(starts) - 1, starts[:-1]
    dense = np.zeros((size, size))
    dense[np.repeat(np.arange(size), np.diff(starts)), places] = floats
    try:
        inverse = np.linalg.inv(dense)
    except np.linalg.LinAlgError:
        raise IllConditioned from None
    if not np.abs(inverse).max() < 2.0**200:
        raise IllConditioned

    def times(digits: _Words) -> _Words:
        return np.add.reduceat(limbs * digits.take(places), firsts, 1)

    def corrected(sides: Doubles) -> Doubles:
        rough = inverse @ sides
        return rough + inverse @ (sides - np.add.reduceat(floats * rough.take(places), firsts))

    # An inverse is not backward stable. Uncorrected, its residual may be too long for the limbs.
    trial = dense @ np.sin(np.arange(size))
    is_stable = np.abs(dense @ (inverse @ trial) - trial).max() < 2.0**-44
    return times, inverse.dot if is_stable else corrected


def _factorised(starts: Indices, places: Indices, limbs: _Words, floats: Doubles) -> _Operations:
    """By SuperLU, which solves twice as fast with a transpose and with no padded supernodes."""
    from scipy.sparse import csr_matrix, vstack
    from scipy.sparse.linalg import splu

    shape = (len(starts) - 1,) * 2
    stacked = vstack(
        [csr_matrix((limb, places, starts), shape, copy=True) for limb in limbs], "csr"
    )
    stacked.eliminate_zeros()
    try:
        solve = splu(csr_matrix((floats, places, starts), shape).T, relax=1).solve
    except RuntimeError:
        raise IllConditioned from None
    return lambda digits: (stacked @ digits).reshape(-1, shape[0]), lambda sides: solve(sides, "T")
