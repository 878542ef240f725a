"""By how much a model is infeasible or unbounded."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

from exactlp.certificate.proofs import CrossedProof
from exactlp.engine import auxiliary
from exactlp.model.numbers import ONE, ZERO, Rational, approximate_text, exact, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Infeasible, Optimal, Result, Unbounded
from exactlp.solver import solve
from exactlp.verification.residuals import Gauge, farkas_prices, floor_of, gain, ray_point


@dataclass(frozen=True, repr=False)
class Margin:
    """How far a model's data are from those of one that is feasible, or bounded."""

    status: str
    """"infeasible" or "unbounded"."""
    amount: Fraction
    """The total by which the sides, or the costs, must change."""
    relative: Fraction
    """The same over the sizes of the sides or costs in the proof."""
    is_least: bool
    """Whether a change of `amount` is enough; otherwise it is only known to be needed."""
    is_hair: bool
    """Whether `relative` is within the tolerance."""

    def __str__(self) -> str:
        amount = ("" if self.is_least else "at least ") + approximate_text(self.amount, 6)
        if self.status == "infeasible":
            remedy = "the sides of its rows and bounds must move that much in all"
        else:
            remedy = "its costs must change that much in all"
        if not self.is_hair:
            return f"the model is {self.status} by {amount}: {remedy}"
        return (
            f"the model is {self.status} by a hair, {amount}: {remedy}. "
            "Rounded data, rather than the solver, may be the cause"
        )

    def __repr__(self) -> str:
        return f"<{self}>"


def proven_margin(result: Result, gauge: Gauge) -> Margin | None:
    """What the result's own proof shows, with no solve. It may understate the margin."""
    problem = result.problem
    if isinstance(result, Unbounded):
        return _of_ray(problem, result.proof.ray, gauge)
    if not isinstance(result, Infeasible):
        return None
    if not isinstance(result.proof, CrossedProof):
        return _of_farkas(problem, result.proof.farkas, gauge)
    pairs = [pair for pair in zip(problem.lower, problem.upper) if None not in pair]
    gaps = [(low - up, max(ONE, abs(low), abs(up))) for low, up in pairs if low > up]
    relative = max(gap / size for gap, size in gaps)
    return _margin("infeasible", sum(gap for gap, _ in gaps), relative, gauge)


def least_margin(result: Result, gauge: Gauge) -> Margin | None:
    """The margin itself, which takes a solve unless sides cross."""
    shown, problem = proven_margin(result, gauge), result.problem
    if shown is None or isinstance(result.proof, CrossedProof):
        return shown
    gauge.control.report("measuring the margin")
    is_ray = isinstance(result, Unbounded)
    best = solve(
        auxiliary.recession(problem) if is_ray else _loosened(problem), control=gauge.control
    )
    assert isinstance(best, Optimal)
    if is_ray:
        other = _of_ray(problem, best.proof.primal, gauge)
    else:
        other = _of_farkas(problem, best.proof.dual, gauge)
    relative = exact(max(shown.relative, other.relative))
    return replace(_margin(shown.status, abs(best.proof.objective), relative, gauge), is_least=True)


def _loosened(problem: Problem) -> Problem:
    """Minimise the total by which rows and bounds must move for the problem to be feasible."""
    elastic = auxiliary.elastic(problem)
    rows = [dict(terms) for terms in elastic.row_terms]
    count = elastic.column_count
    for j, terms in enumerate(problem.column_terms):
        for side, sign in ((problem.column_lower[j], -1), (problem.column_upper[j], 1)):
            if side is not None and terms:
                for i, a in terms.items():
                    rows[i][count] = sign * a
                count += 1
    added = count - elastic.column_count
    return replace(
        elastic,
        column_names=tuple(map(str, range(count))),
        costs=elastic.costs + (ONE,) * added,
        column_lower=elastic.column_lower + (ZERO,) * added,
        column_upper=elastic.column_upper + (None,) * added,
        row_terms=tuple(rows),
    )


def _of_farkas(problem: Problem, farkas: Vector, gauge: Gauge) -> Margin:
    prices = farkas_prices(problem, farkas, gauge)
    weights, n = prices.values.values, problem.column_count
    gap, size, largest = prices.bound() * prices.values.denominator, ZERO, ZERO
    for v in prices.nonzero():
        size += abs(weights[v] * prices.side(v))
        floor = ONE if v < n else floor_of(problem.row_terms[v - n].values())
        largest = max(largest, abs(weights[v]) * floor)
    return _margin("infeasible", gap / max(map(abs, weights)), gap / max(size, largest), gauge)


def _of_ray(problem: Problem, ray: Vector, gauge: Gauge) -> Margin:
    point = ray_point(problem, ray, gauge)
    amount = gain(problem, point.objective)
    size = max(point.objective_terms, floor_of(problem.costs))
    return _margin("unbounded", amount, amount / size, gauge)


def _margin(status: str, amount: Rational, relative: Rational, gauge: Gauge) -> Margin:
    is_hair = bool(relative <= gauge.tolerance)
    return Margin(status, to_fraction(amount), to_fraction(relative), False, is_hair)
