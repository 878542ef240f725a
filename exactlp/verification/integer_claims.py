"""An integer solver's point: whether it is feasible once rounded, and the search from there."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from gmpy2 import mpq

from exactlp.certificate.proofs import BoundsProof, FarkasProof, Proposal
from exactlp.engine.margins import floor_of
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational, number_text, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.model.wording import exact_text
from exactlp.result import Bounds, Infeasible, Optimal, Outcome, Result
from exactlp.solver import solve
from exactlp.verification.evidence import Evidence
from exactlp.verification.residuals import SOLVERS_INTEGRALITY, Point, gain
from exactlp.verification.violations import WORST, Judgement, short

_NOISE = mpq(1, 10**9)
"""A point that is this near to an exact one is that point, as doubles hold it."""
_DOUBLE = mpq(1, 10**14)
_FRACTIONAL = mpq(1, 100)
"""No solver takes a value that is this far from an integer for one."""
_POINTS = {
    "exact": "the point is exactly feasible",
    "within_tolerance": "the point is feasible within the tolerance",
    "violated": "the point is not feasible",
}


@dataclass(frozen=True)
class Feasibility:
    """What can be said of an integer solver's point with one LP."""

    point: Literal["exact", "within_tolerance", "violated"]
    extends: bool | None = None
    """Whether an exactly feasible point has its integer values, rounded; None if time ran out."""
    objective: Fraction | None = None
    """The best among such points, if there is a best."""

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"objective": exact_text(self.objective), "description": str(self)}

    def __str__(self) -> str:
        text = _POINTS[self.point]
        if self.extends is None:
            return text
        if self.point != "exact":
            link = "and" if self.extends == (self.point != "violated") else "but"
            reach = "an" if self.extends else "no"
            text += (
                f", {link} its integer values, rounded, extend to {reach} exactly feasible point"
            )
        if self.objective is not None:
            values = "its integer values" if self.point == "exact" else "them"
            text += f"; the best objective with {values} is {number_text(self.objective)}"
        return text


class IntegerInquiry:
    """One claim about an integer program."""

    def __init__(self, evidence: Evidence, gap: Rational) -> None:
        self._evidence = evidence
        self._problem, self._gauge, self._ledger = evidence.problem, evidence.gauge, evidence.ledger
        self.gap = gap
        self.feasibility: Feasibility | None = None
        self.bounds: Bounds | None = None
        """What the claim's own integer values prove."""
        self.doubts: list[str] = []

    def examine(self, point: Point) -> None:
        """Fix the rounded integer values, solve for the rest, and enter what goes wrong."""
        found = [v for v in self._ledger.violations if v.part == "primal"]
        state: Any = "within_tolerance" if found else "exact"
        self.feasibility = Feasibility("violated" if any(v.refutes for v in found) else state)
        self._gauge.control.report("completing the rounded integer values")
        rest = self._extended(self._problem)
        objective = rest.objective if isinstance(rest, Optimal) else None
        if isinstance(rest, Infeasible):
            self._enter_no_extension(rest, point)
        elif isinstance(rest, Optimal):
            ends = None, rest.proof.objective
            lower, upper = ends if self._problem.sense == "min" else ends[::-1]
            proposal = Proposal(BoundsProof(lower, upper, rest.proof.primal))
            self._gauge.control.proven = self.bounds = Bounds(self._problem, proposal, "claim")
            self._enter_cost_of_rounding(rest, point)
        extends = not isinstance(rest, Infeasible)
        self.feasibility = replace(self.feasibility, extends=extends, objective=objective)

    def answer(self, known: Outcome | None, control: Control) -> Outcome:
        start = self.bounds.primal if self.bounds else None
        return known or solve(self._problem, gap=self.gap, start=start, control=control)

    def needed_no_repair(self, result: Outcome, found: Judgement) -> bool:
        if not isinstance(result, Optimal):
            has_point = self.feasibility is None or self.feasibility.extends
            return result.status in found.claim.status and bool(has_point)
        if self.feasibility is None:
            return not found.objective_error
        noise = to_fraction(max(_NOISE, 2 * self._gauge.rounding))
        is_sharp = all(v.relative <= noise for v in found.violations if v.part == "primal")
        return is_sharp and self.feasibility.objective == result.objective

    @cached_property
    def _rounded(self) -> Point:
        point, integers = self._evidence.point, self._problem.integers
        assert point is not None
        values = [(2 * x + 1) // 2 if j in integers else x for j, x in enumerate(point.vector)]
        return Point(self._problem, Vector.of(values), self._gauge)

    def _extended(self, problem: Problem) -> Result:
        from exactlp.integer.points import with_integers_fixed

        control, proven = self._gauge.control, self._gauge.control.proven
        try:
            return solve(with_integers_fixed(problem, list(self._rounded.vector)), control=control)
        finally:
            control.proven = proven

    def _size(self, variable: int, side: Rational) -> Rational:
        """What an error is relative to once the integers are fixed: big-M terms excuse nothing."""
        problem, point = self._problem, self._rounded
        if variable < problem.column_count:
            return max(ONE, abs(side))
        terms = problem.row_terms[variable - problem.column_count]
        free = {j: a for j, a in terms.items() if j not in problem.integers}
        fixed = [a * point.vector[j] for j, a in terms.items() if j not in free]
        in_doubles = sum(map(abs, fixed)) * _DOUBLE / max(self._gauge.tolerance, _DOUBLE)
        rest = point.size_of(free.items()), abs(side - sum(fixed))
        return max(floor_of(terms.values()), *rest, in_doubles)

    @cached_property
    def _breaches(self) -> dict[int, tuple[Rational, Rational]]:
        """By variable, how far it is beyond a side at the rounded point: in all, and relatively."""
        point = self._rounded
        amounts = {v: (abs(point.values[v] - side), side) for v, side in point.outside()}
        return {v: (amount, amount / self._size(v, side)) for v, (amount, side) in amounts.items()}

    def _blamed(self, weights: Vector | None) -> list[int]:
        """The breaches, with those first that weigh most in the proof about the rounded values."""
        n, breaches = self._problem.column_count, self._breaches

        def blame(v: int) -> tuple[bool, Rational, Rational]:
            amount, relative = breaches[v]
            weight = abs(weights.values[v - n]) if weights and v >= n else ZERO
            return relative > self._gauge.tolerance, weight * amount, relative

        return sorted(breaches, key=blame, reverse=True)

    def _enter_leaks(self, point: Point, weights: Vector | None, *, refutes: bool) -> bool:
        count = 0
        for v in self._blamed(weights):
            amount, relative = self._breaches[v]
            if relative <= self._gauge.tolerance or count == WORST:
                break
            if v >= self._problem.column_count and (text := self._leak(point, v, amount)):
                self._ledger.add("primal", "leak", v, amount, relative, text, refutes)
                count += 1
        return count > 0

    def _leak(self, point: Point, v: int, amount: Rational) -> str | None:
        """How a row that rounding breaks can hold while an integer column is not quite whole."""
        problem, rounded, row = self._problem, self._rounded, self._ledger.label(v)
        terms = problem.row_terms[v - problem.column_count]
        off = {j: abs(point.vector[j] - rounded.vector[j]) for j in terms if j in problem.integers}
        if not off:
            return None
        if 2 * abs(point.values[v] - rounded.values[v]) >= amount:
            j = max(off, key=lambda j: abs(terms[j]) * off[j])
            if off[j] > _FRACTIONAL:
                return None
            return (
                f"{row} leaks through {problem.column_names[j]} = {short(point.vector[j], 15)}, "
                f"with a coefficient of {short(terms[j], 6)}: "
                f"at {short(rounded.vector[j], 15)} it is broken by {short(amount)}"
            )
        # Many solvers print their integer values rounded.
        j = max(off, key=lambda j: abs(terms[j]))
        if (needed := amount / abs(terms[j])) > SOLVERS_INTEGRALITY:
            return None
        return (
            f"{row} is broken by {short(amount)}, and may leak through {problem.column_names[j]}: "
            f"with a coefficient of {short(terms[j], 6)}, a value {short(needed)} away from "
            f"{short(rounded.vector[j], 15)} would hide that"
        )

    def _enter_no_extension(self, rest: Infeasible, point: Point) -> None:
        """Rounded data can leave a sound point without one, but then only by a hair."""
        proof, was_refuted = rest.proposal.proof, bool(self._ledger.faults)
        weights = proof.farkas if isinstance(proof, FarkasProof) else None
        is_far = any(size > self._gauge.tolerance for _, size in self._breaches.values())
        refutes = is_far and (
            was_refuted or isinstance(self._extended(self._loosened()), Infeasible)
        )
        if (refutes and self._enter_leaks(point, weights, refutes=True)) or was_refuted:
            return
        v = self._blamed(weights)[0]
        amount, relative = self._breaches[v]
        place = f"{self._ledger.label(v)} is broken by {short(amount)}"
        text = f"with the integer values rounded, {place}, and no other continuous values will do"
        if len(self._problem.integers) == self._problem.column_count:
            text = f"with the values rounded, {place}"
        self._ledger.add("primal", "extension", v, amount, relative, text, refutes)
        if not refutes:
            self.doubts.append(
                f"The point misses being feasible only by a hair, in {self._ledger.label(v)}: "
                "the model's rounded data, rather than the solver, may be at fault."
            )

    def _loosened(self) -> Problem:
        """The problem with the tolerance added to each right-hand side."""
        problem = self._problem

        def moved(sides: tuple[Any, ...], sign: int) -> tuple[Any, ...]:
            return tuple(
                side if side is None else side + sign * self._gauge.tolerance * self._size(v, side)
                for v, side in enumerate(sides, problem.column_count)
            )

        return replace(
            problem, row_lower=moved(problem.row_lower, -1), row_upper=moved(problem.row_upper, 1)
        )

    def _enter_cost_of_rounding(self, rest: Optimal, point: Point) -> None:
        """A leak may leave the integer values feasible, but far dearer than was claimed."""
        best = rest.proof.objective
        loss = gain(self._problem, point.objective - best) - self._evidence.objective_blur(point)
        relative = loss / self._evidence.objective_size(best, point.objective)
        refutes = bool(relative > self._gauge.objective_tolerance)
        was_refuted = bool(self._ledger.faults)
        self._enter_leaks(point, rest.proof.dual, refutes=refutes)
        if refutes and not was_refuted:
            text = (
                f"the objective of the point is {short(point.objective, 9)}, but with its integer "
                f"values rounded, no feasible point does better than {short(best, 9)}"
            )
            self._ledger.add("primal", "extension", None, loss, relative, text, refutes)
