"""The ways in which a claim is not exactly true, each measured and put in words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from heapq import nlargest
from typing import Any

from exactlp.engine.margins import Margin, size_keys
from exactlp.model.claim import Claim
from exactlp.model.numbers import ZERO, Rational, approximate_text, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.result import Bounds, Result
from exactlp.verification.residuals import Gauge, Point, Prices

WORST = 5
"""How many violations of one kind are kept for each part of a claim."""
_MEASURED = 100
"""Of the errors too small to refute, only so many of the largest are measured in full."""
_AT = {
    "primal": "at the point",
    "basis": "in the basis",
    "dual": "in the duals",
    "farkas": "in the Farkas ray",
    "ray": "along the ray",
}


@dataclass(frozen=True, repr=False)
class Violation:
    """One way in which a claim is not exactly true."""

    part: str
    """Where in the claim: "status", or the keyword of `Claim`."""
    kind: str
    """What fails: "status", "objective", "row", "bound", "dual", "reduced cost", "integrality",
    "leak" or "extension"."""
    name: str | None
    """The row or column. For an objective, the one that accounts for most of the error."""
    amount: Fraction
    relative: Fraction
    """What is compared with the tolerance. A wrong status counts as 1."""
    refutes: bool
    description: str

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | size_keys(self.amount, self.relative)

    def __str__(self) -> str:
        return printable(self.description)

    def __repr__(self) -> str:
        return f"<{self}>"


@dataclass(frozen=True, repr=False, kw_only=True)
class Judgement:
    """A claim beside the true answer, or as much of that as is proven."""

    claim: Claim
    result: Result | Bounds | None
    tolerance: Fraction
    violations: tuple[Violation, ...]
    """Those that refute come first, and then the largest."""
    objective_error: Fraction | None
    """The claimed objective less the true one. A point, basis or duals stand in for none."""
    margin: Margin | None
    """For a model that is infeasible or unbounded."""
    notes: tuple[str, ...]

    @property
    def refuted(self) -> bool:
        return any(violation.refutes for violation in self.violations)

    def __repr__(self) -> str:
        return f"<{'refuted' if self.refuted else 'not refuted'}: {self.claim!r}, {self.result!r}>"


class Ledger:
    """Collects the worst violations in each vector that it is shown."""

    def __init__(self, problem: Problem, gauge: Gauge, found: Iterable[Violation] = ()) -> None:
        self._problem = problem
        self._gauge = gauge
        self.violations = list(found)

    @property
    def faults(self) -> list[Violation]:
        """Those that refute."""
        return [violation for violation in self.violations if violation.refutes]

    def feasibility(self, part: str, point: Point) -> None:
        sides = dict(point.outside())
        for v, relative in self._worst(point, sides):
            excess = point.values[v] - sides[v]
            where = f"{'above' if excess > 0 else 'below'} its {self.side(v, sides[v])}"
            text = f"{self.label(v)} is {short(abs(excess))} {where} {_AT[part]}"
            self.add(part, "row" if self._is_row(v) else "bound", v, abs(excess), relative, text)

    def integrality(self, point: Point) -> None:
        x, scale = point.vector.values, point.vector.denominator
        distances = {
            j: min(rest, scale - rest)
            for j in sorted(self._problem.integers)
            if (rest := x[j] % scale)
        }
        for j in nlargest(WORST, distances, key=distances.__getitem__):
            distance = (ZERO + distances[j]) / scale
            text = f"integer column {self._problem.column_names[j]} is {short(point.vector[j], 15)}"
            refutes = bool(distance > self._gauge.integrality_tolerance)
            self.add("primal", "integrality", j, distance, distance, text, refutes)

    def signs(
        self, part: str, prices: Prices, wrong: Iterable[int], refutes: bool | None = None
    ) -> None:
        for v, relative in self._worst(prices, dict.fromkeys(wrong, ZERO)):
            kind, value = "dual" if self._is_row(v) else "reduced cost", prices.values[v]
            nouns = ("sum", "weight") if part == "farkas" else ("reduced cost", "shadow price")
            subject = f"the {nouns[self._is_row(v)]} of {self.label(v)}"
            text = f"{subject} has the wrong sign {_AT[part]}: {short(value)}"
            self.add(part, kind, v, abs(value), relative, text, refutes)

    def compare(
        self, part: str, derived: Point | Prices, stated: Mapping[int, Rational], first: int
    ) -> None:
        """What a file prints although it follows from the point or from the duals."""
        targets = {first + k: value for k, value in stated.items()}
        for v, relative in self._worst(derived, targets):
            if relative <= self._gauge.tolerance:
                continue
            value, true = targets[v], derived.values[v]
            kind, noun, source = (
                ("row", "activity", "point gives")
                if part == "activities"
                else ("reduced cost", "reduced cost", "duals give")
            )
            text = (
                f"the {noun} of {self.label(v)} is given as {short(value, 9)}, "
                f"but the {source} {short(true, 9)}"
            )
            self.add(part, kind, v, abs(value - true), relative, text)

    def _worst(
        self, measured: Point | Prices, targets: Mapping[int, Rational]
    ) -> list[tuple[int, Rational]]:
        """The largest relative errors among the columns, and among the rows."""
        if len(targets) > _MEASURED:
            values, scale = measured.values.values, measured.values.denominator
            allowed = self._gauge.tolerance * scale
            off = {v: d for v, target in targets.items() if (d := abs(values[v] - target * scale))}
            kept = {v for v, d in off.items() if d > allowed * measured.least_size(v, targets[v])}
            kept.update(nlargest(_MEASURED, off, key=off.__getitem__))
            targets = {v: targets[v] for v in sorted(kept)}
        errors = {v: measured.relative(v, target) for v, target in targets.items()}
        return [
            (v, errors[v])
            for is_row in (False, True)
            for v in nlargest(
                WORST, (v for v in errors if self._is_row(v) == is_row), key=errors.__getitem__
            )
        ]

    def add(
        self,
        part: str,
        kind: str,
        variable: int | None,
        amount: Rational,
        relative: Rational,
        text: str,
        refutes: bool | None = None,
    ) -> None:
        name = None if variable is None else self._problem.variable_name(variable)
        if refutes is None:
            refutes = bool(relative > self._gauge.tolerance)
        sizes = to_fraction(amount), to_fraction(relative)
        self.violations.append(Violation(part, kind, name, *sizes, refutes, text))

    def _is_row(self, variable: int) -> bool:
        return variable >= self._problem.column_count

    def label(self, variable: int) -> str:
        kind = "constraint" if self._is_row(variable) else "column"
        return f"{kind} {self._problem.variable_name(variable)}"

    def side(self, variable: int, value: Rational) -> str:
        """What a variable's side of this value is called."""
        lower, upper = self._problem.lower[variable], self._problem.upper[variable]
        end = "lower" if value == lower else "upper"
        if not self._is_row(variable):
            return f"{end} bound"
        is_ranged = lower is not None and upper is not None and lower != upper
        return f"{end} right-hand side" if is_ranged else "right-hand side"


def short(value: Rational, digits: int = 3) -> str:
    return approximate_text(value, digits)
