"""Exact numbers: into `mpq` from text and Python values, and back out.

All text goes through GMP, which has no limit on the digits that it converts.
"""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from gmpy2 import mpq, mpz, remove

from exactlp.model.errors import InputError
from exactlp.model.limits import DEFAULT_LIMITS, Limits

Rational: TypeAlias = Any
"""An `mpq`, or an `mpz` where the value is whole. Beware that `mpz / mpz` is a float."""
Integer: TypeAlias = Any
"""An `mpz`."""
Side: TypeAlias = Any
"""An `mpq`, or None for an infinite side."""
Floats: TypeAlias = Literal["decimal", "binary"]

ZERO = mpq(0)
ONE = mpq(1)

_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_INFINITIES = {"inf": 1, "+inf": 1, "infinity": 1, "+infinity": 1, "-inf": -1, "-infinity": -1}


def parse_number(text: str, limits: Limits = DEFAULT_LIMITS) -> Rational:
    """The value of `12`, `-0.1`, `2.5e-3`, `2D1` or `22/7`, with no float on the way."""
    if len(text) > limits.max_digits:
        raise InputError(
            f"a number of {len(text):,} characters is past the limit of {limits.max_digits:,}"
        )
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent = match.groups("")
        if whole or part:
            power = mpz(exponent) if exponent else 0
            if abs(power) > limits.max_exponent:
                raise InputError(
                    f"the exponent of {_brief(text)} is past the limit of {limits.max_exponent:,}"
                )
            power -= len(part)
            digits = mpz(sign + whole + part)
            return mpq(digits * 10**power) if power >= 0 else mpq(digits, 10**-power)
    elif match := _RATIO.fullmatch(text):
        if not (denominator := mpz(match[2])):
            raise InputError(f"{_brief(text)} has a zero denominator")
        return mpq(mpz(match[1]), denominator)
    raise InputError(f"{_brief(text)} is not a number")


def exact(value: object, floats: Floats = "decimal") -> Rational:
    """A finite Python number or its text as an `mpq`.

    A float means its shortest decimal, or with `floats="binary"` the value of its bits.
    """
    if type(value) is mpq:
        return value
    if type(value) is float and floats == "decimal" and math.isfinite(value):
        return mpq(repr(value))
    if isinstance(value, (int, mpz)):
        return mpq(value)
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, (str, Decimal)):
        return parse_number(str(value).strip())
    require_floats(floats)
    if getattr(value, "is_Float", False):
        return _sympy_float(value, floats)
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio"):
        # `str` gives the shortest decimal for the float's own width, NumPy's float32 included.
        shortest = parse_number(str(value))
        return shortest if floats == "decimal" else mpq(*map(int, value.as_integer_ratio()))
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        return exact(value.item(), floats)
    shown = f"a {type(value).__name__}" if isinstance(value, Sized) else _brief(str(value))
    raise InputError(f"{shown} is not a rational number")


def require_floats(floats: object) -> None:
    if floats not in ("decimal", "binary"):
        raise InputError(f"floats must be 'decimal' or 'binary', not {floats!r}")


def _sympy_float(value: Any, floats: Floats) -> Rational:
    if value._prec == 53:
        return exact(float(value), floats)
    if floats == "decimal":
        return parse_number(str(value))
    negative, mantissa, power, _ = value._mpf_
    return (-1) ** negative * mpq(int(mantissa)) * mpq(2) ** power


def exact_side(value: object, sign: int, floats: Floats = "decimal") -> Side:
    """A lower (`sign` -1) or upper (+1) side; None and the matching infinity give None."""
    if value is None:
        return None
    if not isinstance(value, (int, numbers.Rational)):
        text = str(value).strip().lower()
        if infinity := _INFINITIES.get({"oo": "inf", "-oo": "-inf"}.get(text, text)):
            if infinity != sign:
                raise InputError(f"{value} cannot be {'a lower' if sign < 0 else 'an upper'} side")
            return None
    return exact(value, floats)


def magnitude(value: Rational) -> int:
    """The binary logarithm of a non-zero number's size, to within one."""
    return int(value.numerator.bit_length() - value.denominator.bit_length())


def nearest_double(value: Rational | Fraction) -> float:
    """The correctly rounded float, which is infinite past the largest one."""
    try:
        return int(value.numerator) / int(value.denominator)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def to_fraction(value: Rational) -> Fraction:
    """The same number as a `Fraction` of plain integers, without reducing it again."""
    return Fraction(_Reduced(int(value.numerator), int(value.denominator)))  # type: ignore[call-overload,no-any-return]


@numbers.Rational.register
class _Reduced:
    """`Fraction` copies the terms of any `numbers.Rational` as they are, with no gcd."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator = numerator
        self.denominator = denominator


def fraction_text(value: Rational | Fraction) -> str:
    """`-7` or `22/7`, however long."""
    return str(exact(value))


def decimal_text(value: Rational | Fraction) -> str | None:
    """The value written out in decimals with no exponent, or None if they never end."""
    value = exact(value)
    rest, twos = remove(value.denominator, 2)
    rest, fives = remove(rest, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    if not places:
        return str(value)
    digits = str(abs(value.numerator) * mpz(10) ** places // value.denominator).zfill(places + 1)
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def approximate_text(value: Rational | Fraction, digits: int = 15) -> str:
    """The value rounded to so many significant digits, at any magnitude."""
    value = exact(value)
    if not value:
        return "0"
    size = abs(value)
    power = size.numerator.num_digits(10) - size.denominator.num_digits(10) + 1
    while size < mpq(10) ** power:
        power -= 1
    scaled = size * mpq(10) ** (digits - 1 - power)
    text = str((2 * scaled.numerator + scaled.denominator) // (2 * scaled.denominator))
    power += len(text) - digits
    text = text.rstrip("0")
    sign = "-" if value < 0 else ""
    if -5 <= power < digits:
        return f"{sign}{decimal_text(mpz(text) * mpq(10) ** (power + 1 - len(text)))}"
    return f"{sign}{text[0]}{'.' if text[1:] else ''}{text[1:]}e{power:+03d}"


def short_text(value: Rational | Fraction, longest: int = 40) -> str:
    """`fraction_text` for people: the middle of a huge numerator or denominator is left out."""
    return "/".join(
        part
        if len(part) <= longest
        else f"{part[:10]}...{part[-10:]} ({len(part.lstrip('-'))} digits)"
        for part in fraction_text(value).split("/")
    )


def number_text(value: Rational | Fraction, digits: int = 15) -> str:
    """A result for people, decimal first: `12`, `1.5 = 3/2` or `0.333 (exactly 1/3)`."""
    decimal, fraction = approximate_text(value, digits), short_text(value)
    if decimal == fraction:
        return decimal
    if decimal == decimal_text(value):
        return f"{decimal} = {fraction}"
    return f"{decimal} (exactly {fraction})"


def _brief(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:37]}...")
