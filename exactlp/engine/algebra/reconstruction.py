"""From binary approximations, or from residues, back to the rationals that they stand for."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpz

from exactlp.model.control import Control
from exactlp.model.numbers import Integer
from exactlp.model.vector import Vector

_MARGIN = 20
"""The bits of agreement, beyond what chance would give, that make a fraction worth trying."""


class ContinuedFraction:
    """Finds the denominator of a number whose binary digits arrive a few at a time.

    Euclid's algorithm resumes where it stopped, so all the attempts together cost about as much
    as the last one alone. Each pair holds a denominator q and the remainder q * value mod 1, in
    units of the last bit.
    """

    def __init__(self) -> None:
        self._bits = 0
        self._pairs = (mpz(0), mpz(1), mpz(1), mpz(0))

    def extend(self, bits: int, digits: Integer, error: Integer) -> Integer | None:
        """Take `value << bits` plus `digits`, right to within `error`; return any denominator."""
        q0, r0, q1, r1 = self._pairs
        self._bits += bits
        r0 = (r0 << bits) + q0 * digits
        r1 = (r1 << bits) + q1 * digits
        slack = error.bit_length() + 1
        if q1.bit_length() > 1000:
            drop = q1.bit_length() + slack
            a, b, c, d = _leading_steps(r0 >> drop, r1 >> drop)
            q0, r0, q1, r1 = a * q0 + b * q1, a * r0 + b * r1, c * q0 + d * q1, c * r0 + d * r1
        while r1.bit_length() > q1.bit_length() + slack:
            quotient, rest = divmod(r0, r1)
            q0, r0, q1, r1 = q1, r1, q0 - quotient * q1, rest
        self._pairs = (q0, r0, q1, r1)
        return abs(q1) if 2 * q1.bit_length() + slack + _MARGIN < self._bits else None


def _leading_steps(r0: Integer, r1: Integer) -> tuple[Integer, Integer, Integer, Integer]:
    """The product of those steps of Euclid's that two numbers' leading bits decide (Lehmer)."""
    a, b, c, d = 1, 0, 0, 1
    while r1.bit_length() > d.bit_length() + 4:
        quotient, rest = divmod(r0, r1)
        if rest.bit_length() <= (after := b - quotient * d).bit_length() + 4:
            break
        r0, r1, a, b, c, d = r1, rest, c, d, a - quotient * c, after
    return a, b, c, d


def over_common_denominator(
    values: Sequence[Integer], bits: int, error: Integer, denominator: Integer, control: Control
) -> Vector | None:
    """The rationals within `error` of `values / 2**bits`, given most of their denominator.

    A factor that the denominator lacks is recovered from the first entry that needs it.
    """
    half = mpz(1) << (bits - 1)
    found = []
    for value in values:
        product = value * denominator
        whole = (product + half) >> bits
        if (rest := product - (whole << bits)) and abs(rest) > error * denominator:
            factor = ContinuedFraction().extend(bits, rest, error * denominator)
            if factor is None:
                return None
            denominator *= factor
            whole = (product * factor + half) >> bits
        found.append((whole, denominator))
        if bits > 4096:
            control.tick()
    return _gathered(found, denominator)


def from_residues(
    residues: Sequence[Integer], modulus: Integer, denominator: Integer, control: Control
) -> Vector | None:
    """The short rationals with these residues, given any part of their denominator."""
    room = modulus.bit_length() - 2 * _MARGIN
    found = []
    for residue in residues:
        control.tick()
        q0, r0, q1, r1 = mpz(0), modulus, mpz(1), residue * denominator % modulus
        # The right fraction is the one just before an enormous quotient.
        while r1 and r1.bit_length() + q1.bit_length() > room:
            quotient, rest = divmod(r0, r1)
            q0, r0, q1, r1 = q1, r1, q0 - quotient * q1, rest
            if not q1.bit_length() % 256:
                control.tick()
        if q1.bit_length() > room:
            return None
        if abs(q1) != 1:
            denominator *= abs(q1)
        found.append((r1 if q1 > 0 else -r1, denominator))
    return _gathered(found, denominator)


def _gathered(found: list[tuple[Integer, Integer]], denominator: Integer) -> Vector:
    """Fractions whose denominators all divide this one, written over it."""
    return Vector(
        tuple([n if d is denominator else n * (denominator // d) for n, d in found]), denominator
    )
