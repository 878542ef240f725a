"""What can go wrong other than a rejected proof: bad input, and limits."""

from __future__ import annotations

from fractions import Fraction
from typing import Any


class ExactLPError(Exception):
    """The base of `InputError` and `LimitReached`."""


class InputError(ExactLPError, ValueError):
    """Input that cannot be used, with the file and line where they are known."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class LimitReached(ExactLPError):
    """Time or memory ran out before there was a proven answer."""

    bounds: Any = None
    """The checked `Bounds` that had been proven by then, if any."""

    @property
    def lower(self) -> Fraction | None:
        """A proven lower bound on the optimum, or None."""
        return None if self.bounds is None else self.bounds.lower

    @property
    def upper(self) -> Fraction | None:
        """A proven upper bound on the optimum, or None."""
        return None if self.bounds is None else self.bounds.upper

    @property
    def certificate(self) -> Any:
        """The `Certificate` of those bounds, or None if there is neither."""
        return None if self.bounds is None else self.bounds.certificate


class InputWarning(UserWarning):
    """Input that was read in one way, where other tools might read it in another."""


class SizeWarning(UserWarning):
    """The exact answer is going to be huge, where one within a gap would be short."""
