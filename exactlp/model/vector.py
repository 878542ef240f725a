"""Exact vectors over a common denominator."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from gmpy2 import lcm, mpq, mpz

from exactlp.model.numbers import Integer, Rational, short_text, to_fraction

_NOUGHT, _WHOLE = mpz(0), mpz(1)


@dataclass(frozen=True)
class Vector:
    """Entry i is `values[i] / denominator`, and the denominator is positive.

    The values are nearly always `mpz`, so that checking needs no gcd. They are `mpq` where the
    entries have so little in common that one denominator would be far longer than any of theirs.
    """

    values: tuple[Rational, ...]
    denominator: Integer = _WHOLE

    @classmethod
    def of(cls, entries: Iterable[Rational]) -> Vector:
        """The vector of these `mpq`, `mpz` or `int` entries."""
        entries = tuple(entries)
        longest, common = 1, _WHOLE
        for entry in entries:
            if entry and common % (denominator := entry.denominator):
                longest = max(longest, denominator.bit_length())
                common = lcm(common, denominator)
                if common.bit_length() > 8 * longest + 4096:
                    return cls(tuple(map(mpq, entries)))
        whole = [e.numerator * (common // e.denominator) if e else _NOUGHT for e in entries]
        return cls(tuple(whole), common)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: int) -> Rational:
        """One entry as a reduced `mpq`, at the cost of a gcd."""
        return mpq(self.values[index], self.denominator)

    def __iter__(self) -> Iterator[Rational]:
        return (mpq(value, self.denominator) for value in self.values)

    def __neg__(self) -> Vector:
        return Vector(tuple([-value for value in self.values]), self.denominator)

    def dot(self, weights: Iterable[Rational]) -> Rational:
        """The sum of weight times entry, as an `mpq`."""
        terms = [w * value for w, value in zip(weights, self.values) if value and w]
        return sum_by_halves(terms) / self.denominator


def sum_by_halves(terms: Sequence[Rational]) -> Rational:
    """The sum, as an `mpq`. A running sum over many denominators takes quadratic time."""
    if len(terms) <= 32:
        return mpq(sum(terms))
    half = len(terms) // 2
    return sum_by_halves(terms[:half]) + sum_by_halves(terms[half:])


class NamedValues(Mapping[str, Fraction]):
    """A vector by name. Each `Fraction` is made when asked for, since reducing it can be slow."""

    def __init__(self, positions: Mapping[str, int], vector: Vector | Sequence[Rational]) -> None:
        self._positions = positions
        self._vector = vector

    def __getitem__(self, name: str) -> Fraction:
        return to_fraction(self._vector[self._positions[name]])

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __repr__(self) -> str:
        shown = [f"{name!r}: {short_text(self[name])}" for name, _ in zip(self, range(20))]
        return "{" + ", ".join(shown + ["..."] * (len(self) > len(shown))) + "}"
