"""What the MPS and LP readers share: switches, numbers, and messages that name their line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from gmpy2 import mpq, mpz

from exactlp.formats.models.notes import Notes
from exactlp.formats.models.readers.origin import Origin
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.limits import Limits
from exactlp.model.numbers import ONE, ZERO, Rational, Side, parse_number
from exactlp.model.problem import Problem, Sense

ObjectiveRhs: TypeAlias = Literal["negated", "as-is"]
NegativeUpper: TypeAlias = Literal["free-lower", "keep-lower"]
Huge: TypeAlias = Literal["infinite", "finite"]

INFINITY = float("inf")
"""Stands for an infinite side only while a file is being read."""
ORDINARY_EXPONENT = 400
"""Any double can be written with an exponent up to this."""
DECIMAL_SIGNS = "-.0123456789"
"""A side that is written with these alone is finite."""
HUGE = mpq(10**20)
"""From here up, a side that is written with an exponent means infinity."""

_PLAINLY_HUGE = mpq(10**30)
_TENS = tuple(mpq(10**power) for power in range(40))
_SHAPES = str.maketrans("123456789", "000000000")
_PRINTED_FLOAT = re.compile(r"-?0{1,20}(?:\.0{1,25})?(?:[eE][-+]?00?)?")
"""The shapes, with 0 for any digit, that are left to gmpy2, whose own parser is too lenient."""
_EXPONENT = re.compile(r"[+-]?[0-9.]+[eEdD][+-]?([0-9]+)")
_WARNINGS_OF_A_KIND = 3


def quoted(text: str) -> str:
    """A piece of the file, short and safe enough for a message."""
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


class Numbers(dict[str, Rational]):
    """Numbers by their text, each parsed when first looked up, so equal ones share an object."""

    __slots__ = ("_bytes_implied", "_short", "limits", "saw_zero")

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.saw_zero = False
        self._short = min(len(_TENS), limits.max_digits)
        self._bytes_implied = 0

    def __missing__(self, text: str) -> Rational:
        whole, _, part = text.partition(".")
        if (
            (whole.removeprefix("-") + part).isdigit()
            and len(text) < self._short
            and text.isascii()
        ):
            value = int(whole + part) / _TENS[len(part)]
        else:
            try:
                value = parse_number(text, self.limits)
            except InputError as error:
                raise InputError(self._advice(text) or error.cause) from None
            if (size := self._excess_bytes(text, value)) > 0:
                self._charge(size)
                return value  # Not kept, so that each use is charged.
        if not value:
            self.saw_zero = True
        self[text] = value
        return value

    def many(self, texts: Sequence[str]) -> list[Rational]:
        """The values. Printed floats that are mostly new are parsed at once, and are not kept."""
        sample = {text for text in texts[::16] if len(text) > 12 and text not in self}
        if len(sample) > 1 + len(texts) // 64 and self._are_printed_floats(texts):
            values = list(map(mpq, texts))
            self.saw_zero |= not all(values)
            return values
        return list(map(self.__getitem__, texts))

    def _are_printed_floats(self, texts: Sequence[str]) -> bool:
        shapes = set("\n".join(texts).translate(_SHAPES).split("\n"))
        is_allowed = self.limits.max_digits >= 60 and self.limits.max_exponent >= 99
        return is_allowed and all(map(_PRINTED_FLOAT.fullmatch, shapes))

    @staticmethod
    def _excess_bytes(text: str, value: Rational) -> int:
        """How much more memory the value takes than its text and an ordinary exponent explain."""
        bits = int(value.numerator.bit_length() + value.denominator.bit_length())
        return bits // 8 - len(text) - ORDINARY_EXPONENT // 2

    def _charge(self, size: int) -> None:
        """Sums and negations copy a number, so its memory counts four times."""
        self._bytes_implied += 4 * size
        if self._bytes_implied > self.limits.max_bytes:
            subject = "the memory, in bytes, that the numbers with large exponents need"
            raise InputError(self.limits.passed("max_bytes", subject))

    def _advice(self, text: str) -> str | None:
        """A cause that says what to do about this refused text."""
        if len(text) > self.limits.max_digits:
            return self.limits.passed("max_digits", f"the length of {quoted(text)}")
        if (found := _EXPONENT.fullmatch(text)) and mpz(found[1]) > self.limits.max_exponent:
            return self.limits.passed("max_exponent", f"the exponent of {quoted(text)}")
        if "," in text and re.fullmatch(r"[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?", text):
            return comma_in_number(text)
        return None


def comma_in_number(text: str) -> str:
    """The cause to give for `2,5` or `1,000`."""
    return (
        f"the comma in {quoted(text)} may mark decimals or thousands; "
        "write a decimal point, and no separator of thousands"
    )


class Switches(NamedTuple):
    """The caller's choices where readers disagree; None leaves one to the file's origin."""

    sense: Sense | None
    relax: bool
    objective_rhs: ObjectiveRhs | None
    negative_upper: NegativeUpper | None
    huge: Huge
    limits: Limits
    control: Control
    origin: Origin


class Reader:
    """One attempt at reading one text. A subclass keeps `place` up to date as it goes."""

    def __init__(self, text: str, switches: Switches) -> None:
        self.text = text
        self.switches = switches
        self.origin = switches.origin
        self.infinity = switches.origin.infinity
        self.notes = Notes()
        self.tick = switches.control.tick
        self.numbers = Numbers(switches.limits)
        self.place = 0
        self.finished = False
        self.columns: dict[str, int] = {}
        self.lower: dict[int, Side] = {}
        self.upper: dict[int, Side] = {}
        """The bounds that the file states, by column number."""
        self.bound_places: dict[int, int] = {}
        self.integers: set[int] = set()
        self._warnings: list[str] = []
        self._counts: dict[str, int] = {}

    def read(self) -> Problem:
        """The problem as the file states it; `notes` may then restore what we wrote."""
        raise NotImplementedError

    def line(self) -> int:
        """The number of the line at `place`."""
        raise NotImplementedError

    def progress(self) -> tuple[bool, int]:
        """How far a failed attempt got: whether through the whole text, and to which line."""
        return self.finished, self.line()

    def warn(self, kind: str, cause: str) -> None:
        """Note a doubt about this line. Past the first few of a `kind`, they are only counted."""
        self._counts[kind] = count = self._counts.get(kind, 0) + 1
        if count <= _WARNINGS_OF_A_KIND:
            self._warnings.append(f"line {self.line()}: {cause}")

    def warnings(self) -> list[str]:
        """What the caller should hear, once the attempt has succeeded."""
        return self._warnings + [
            f"{count - _WARNINGS_OF_A_KIND:,} more warnings about {kind}"
            for kind, count in self._counts.items()
            if count > _WARNINGS_OF_A_KIND
        ]

    def side(self, text: str) -> Rational:
        """A bound, right-hand side or range: a number, or plus or minus `INFINITY`."""
        if not text.strip(DECIMAL_SIGNS):
            return self.numbers[text]
        if text[-1:] in "fFyY" and re.fullmatch(r"(?ai)[+-]?inf(inity)?", text):
            return -INFINITY if text[0] == "-" else INFINITY
        value = self.numbers[text]
        if abs(value) < HUGE or self.switches.huge == "finite" or not _EXPONENT.fullmatch(text):
            return value
        if abs(value) < (self.infinity or HUGE):
            return value
        if abs(value) < _PLAINLY_HUGE and not self.infinity:
            self.warn("huge bounds", f"{quoted(text)} is read as infinite; --huge finite keeps it")
        return INFINITY if value > 0 else -INFINITY

    def lower_side(self, value: Rational) -> Side:
        """A result of `side`, as a lower side."""
        return value if type(value) is not float else _no_side(value < 0, "a lower")

    def upper_side(self, value: Rational) -> Side:
        """A result of `side`, as an upper side."""
        return value if type(value) is not float else _no_side(value > 0, "an upper")

    def make_binary(self, j: int) -> None:
        """Make a column integer, and cut the bounds that are stated for it down to [0, 1]."""
        lower, upper = self.lower.get(j), self.upper.get(j)
        self.lower[j] = ZERO if lower is None else max(lower, ZERO)
        self.upper[j] = ONE if upper is None else min(upper, ONE)
        self.integers.add(j)

    def warn_of_binary(self, name: str) -> None:
        """For a binary column with other bounds than [0, 1], which some readers drop."""
        if not self.origin.name:
            self.warn(
                "bounds on binary columns",
                f"{quoted(name)} is binary, so its bounds are intersected with [0, 1]",
            )

    def kept_integers(self) -> frozenset[int]:
        """The integer columns, unless the caller asked for the relaxation."""
        return frozenset(() if self.switches.relax else self.integers)

    def column_sides(self) -> tuple[tuple[Side, ...], tuple[Side, ...]]:
        """The lower and upper sides of all columns, with a warning for each pair that crosses."""
        lower: list[Side] = [ZERO] * len(self.columns)
        upper: list[Side] = [None] * len(self.columns)
        for j, low in self.lower.items():
            lower[j] = low
        names = list(self.columns)
        for j, high in self.upper.items():
            upper[j] = high
            if high is not None and lower[j] is not None and high < lower[j]:
                self.place = self.bound_places[j]
                stated = "its lower bound" if j in self.lower else "the default lower bound 0"
                self.warn(
                    "crossed bounds",
                    f"the upper bound of {quoted(names[j])} is below {stated}, "
                    "so the model is infeasible",
                )
        return tuple(lower), tuple(upper)


def without_zeros(rows: Iterable[dict[int, Rational]]) -> tuple[dict[int, Rational], ...]:
    """The rows with no explicit zero."""
    return tuple(
        [row if all(row.values()) else {j: a for j, a in row.items() if a} for row in rows]
    )


def _no_side(outward: bool, which: str) -> Side:
    if not outward:
        raise InputError(
            f"this infinity cannot be {which} bound; if a number from 1e20 up is meant as it "
            "stands, give --huge finite"
        )
    return None


def not_linear(what: str) -> InputError:
    """The refusal of a part that no linear or integer program has."""
    return InputError(f"{what}: this is not a linear program, nor a mixed-integer one")
