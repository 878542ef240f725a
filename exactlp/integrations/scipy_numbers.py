"""Exact numbers and arrays that take what a script written for SciPy's floats does to them."""

from __future__ import annotations

import fractions
import math
from collections.abc import Callable, Iterable
from decimal import Decimal, localcontext
from typing import Any

import numpy as np

from exactlp.model.numbers import Rational


class Fraction(fractions.Fraction):
    """Takes `np.round` and the formats of a float, and so do the results of arithmetic on it.

    gmpy2 knows a fraction by the name of its class, so that must stay.
    """

    __slots__ = ()

    def round(self, decimals: int = 0, out: None = None) -> Fraction:
        return Fraction(round(self, decimals))

    def sqrt(self) -> float:
        """NumPy asks for it by this name, as in `np.linalg.norm`."""
        return math.sqrt(self)

    def __format__(self, spec: str, /) -> str:
        try:
            return super().__format__(spec)
        except (TypeError, ValueError):  # Python 3.12 has only some formats, and 3.11 none.
            pass
        if not any(letter in spec for letter in ".eEfFgG%"):
            return format(str(self), spec)
        if abs(self) < 10**15:
            return format(float(self), spec)
        with localcontext() as context:
            context.prec = self.numerator.bit_length() + 50
            return format(Decimal(self.numerator) / self.denominator, spec)


def _kept(operator: Callable[..., Any]) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        value = operator(*operands)
        return Fraction(value) if isinstance(value, fractions.Fraction) else value

    return method


for _name in ("abs", "neg", "pos", "pow", "round"):
    setattr(Fraction, f"__{_name}__", _kept(getattr(fractions.Fraction, f"__{_name}__")))
for _name in ("add", "sub", "mul", "truediv", "mod"):
    for _method in (f"__{_name}__", f"__r{_name}__"):
        setattr(Fraction, _method, _kept(getattr(fractions.Fraction, _method)))

_ZERO = Fraction(0)


class Fractions(np.ndarray[Any, Any]):
    """An array of objects. What NumPy cannot do to fractions, it does to their nearest floats."""

    def round(self, decimals: int = 0, out: Any = None) -> Any:  # type: ignore[override]
        if self.dtype != object:
            return np.asarray(self).round(decimals, out)
        whole = np.frompyfunc(lambda value: round(value, int(decimals)), 1, 1)
        return whole(self, out=out)

    def astype(self, *arguments: Any, **keywords: Any) -> Any:
        return _viewed(np.asarray(self).astype(*arguments, **keywords))

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **keywords: Any) -> Any:
        def plain(values: Iterable[Any], dtype: Any = None) -> tuple[Any, ...]:
            return tuple(np.asarray(v, dtype) if isinstance(v, Fractions) else v for v in values)

        if "out" in keywords:
            keywords["out"] = plain(keywords["out"])
        try:
            return _viewed(getattr(ufunc, method)(*plain(inputs), **keywords))
        except (TypeError, AttributeError):
            if "out" in keywords or method == "at":
                raise
            return getattr(ufunc, method)(*plain(inputs, float), **keywords)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def _viewed(value: Any) -> Any:
    is_exact = isinstance(value, np.ndarray) and value.dtype == object
    return value.view(Fractions) if is_exact else value


def number(value: Rational | None) -> Any:
    """None and the floats that stand for infinity stay as they are."""
    if value is None or type(value) is float:
        return value
    if not value:
        return _ZERO
    made: Any = object.__new__(Fraction)  # The constructor would reduce it again.
    made._numerator, made._denominator = int(value.numerator), int(value.denominator)
    return made


def array(values: Iterable[Rational] | None) -> Any:
    return None if values is None else np.fromiter(map(number, values), object).view(Fractions)
