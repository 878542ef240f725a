"""By how much a model is infeasible or unbounded."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Protocol

from exactlp.certificate.checking import check_proof, model_of
from exactlp.certificate.proofs import (
    CrossedProof,
    FarkasProof,
    OptimalProof,
    Proof,
    Proposal,
    UnboundedProof,
)
from exactlp.checker import reduced_costs
from exactlp.engine import auxiliary
from exactlp.model.control import Control
from exactlp.model.numbers import (
    ONE,
    ZERO,
    Rational,
    approximate_text,
    exact,
    fraction_text,
    to_fraction,
)
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

_TINY = 400
"""Up to this many rows times columns, exact pivots cost less than loading HiGHS."""


class Answer(Protocol):
    """A checked result, of any kind."""

    @property
    def problem(self) -> Problem: ...

    @property
    def proposal(self) -> Proposal: ...


@dataclass(frozen=True, repr=False)
class Margin:
    """How far a model's data are from those of one that is feasible, or bounded."""

    status: str
    """"infeasible" or "unbounded"."""
    amount: Fraction
    """The total by which the right-hand sides and bounds, or the costs, must change."""
    relative: Fraction
    """The same over the sizes of those in the proof."""
    is_least: bool
    """Whether a change of `amount` is enough; otherwise it is only known to be needed."""
    is_hair: bool
    """Whether `relative` is within the tolerance."""

    def to_dict(self) -> dict[str, Any]:
        flags = {"is_least": self.is_least, "is_hair": self.is_hair}
        return size_keys(self.amount, self.relative) | flags | {"description": str(self)}

    def __str__(self) -> str:
        amount = ("" if self.is_least else "at least ") + approximate_text(self.amount, 6)
        if self.status == "infeasible":
            remedy = "its right-hand sides and bounds must move that much in all"
        else:
            remedy = "its costs must change that much in all"
        if not self.is_hair:
            return f"the model is {self.status} by {amount}: {remedy}"
        return (
            f"the model is {self.status} by a hair, {amount}: {remedy}. "
            "Rounded data may be the cause"
        )

    def __repr__(self) -> str:
        return f"<{self}>"


def size_keys(amount: Fraction, relative: Fraction) -> dict[str, Any]:
    """An error's size, as JSON holds it."""
    return {
        "amount": fraction_text(amount),
        "amount_decimal": approximate_text(amount, 6),
        "relative": approximate_text(relative, 6),
    }


def floor_of(coefficients: Iterable[Rational]) -> Rational:
    """The size below which a sum with these coefficients counts as small."""
    largest = ZERO
    for a in coefficients:
        if (largest := max(largest, abs(a))) >= 1:
            return ONE
    return largest or ONE


def proven_margin(answer: Answer, tolerance: Rational) -> Margin | None:
    """What the answer's own proof shows, with no solve. It may understate the margin."""
    problem, proof = answer.problem, answer.proposal.proof
    if problem.integers:
        return None
    if isinstance(proof, UnboundedProof):
        amount, relative = slope(problem, proof.ray)
    elif isinstance(proof, FarkasProof):
        amount, relative = contradiction(problem, proof.farkas)
    elif isinstance(proof, CrossedProof):
        pairs = [pair for pair in zip(problem.lower, problem.upper) if None not in pair]
        gaps = [(low - up, max(ONE, abs(low), abs(up))) for low, up in pairs if low > up]
        amount, relative = sum(gap for gap, _ in gaps), max(gap / size for gap, size in gaps)
    else:
        return None
    is_hair = bool(relative <= tolerance)
    return Margin(proof.claim, to_fraction(amount), to_fraction(relative), False, is_hair)


def least_margin(answer: Answer, control: Control, tolerance: Rational) -> Margin | None:
    """The margin itself, which takes a solve unless a lower side is above an upper one."""
    shown, problem = proven_margin(answer, tolerance), answer.problem
    if shown is None or isinstance(answer.proposal.proof, CrossedProof):
        return shown
    control.report("measuring the margin")
    is_ray = shown.status == "unbounded"
    best = solved(auxiliary.recession(problem) if is_ray else _all_elastic(problem), control)
    assert isinstance(best, OptimalProof)
    _, other = slope(problem, best.primal) if is_ray else contradiction(problem, best.dual)
    relative = max(shown.relative, to_fraction(other))
    is_hair = bool(exact(relative) <= tolerance)
    return Margin(shown.status, to_fraction(abs(best.objective)), relative, True, is_hair)


def _all_elastic(problem: Problem) -> Problem:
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


def contradiction(problem: Problem, farkas: Vector) -> tuple[Rational, Rational]:
    """The gap that Farkas multipliers of at most 1 show, and the same relative to its terms."""
    weights, n = weights_of(problem, farkas), problem.column_count
    gap = size = largest = ZERO
    for v, weight in enumerate(weights):
        if weight:
            term = weight * (problem.lower if weight > 0 else problem.upper)[v]
            gap, size = gap + term, size + abs(term)
            floor = ONE if v < n else floor_of(problem.row_terms[v - n].values())
            largest = max(largest, abs(weight) * floor)
    return gap / max(map(abs, weights)), gap / max(size, largest)


def slope(problem: Problem, ray: Vector) -> tuple[Rational, Rational]:
    """The gain along a ray with entries of at most 1, and the same relative to its terms."""
    longest = max(map(abs, ray.values))
    terms = [cost * step / longest for cost, step in zip(problem.costs, ray.values) if step]
    amount = abs(sum(terms))
    return amount, amount / max(sum(map(abs, terms)), floor_of(problem.costs))


def weights_of(problem: Problem, farkas: Vector) -> list[Rational]:
    """Farkas multipliers by variable, over their denominator."""
    return [*reduced_costs(model_of(problem), farkas.values, 0), *farkas.values]


def solved(problem: Problem, control: Control) -> Proof:
    """The checked proof for a problem that is made from the caller's."""

    def accepted(proposal: Proposal) -> Proof:
        check_proof(problem, proposal.proof)
        return proposal.proof

    if problem.row_count * problem.column_count <= _TINY:
        from exactlp.tableau import methods

        return accepted(methods.run(problem, "chretienne", None, control))
    from exactlp.engine import search

    return search.solve(problem, control, accepted)
