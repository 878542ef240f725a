"""Whether an optimum is the only one, with a second if it is not.

Every optimum meets the sides that have a price. One solve over those points then shows whether any
leaves another side that this optimum is on. If none does, all optima share those sides, and there
is just one optimum exactly when the sides have full rank. Where they do not, the optimum lies
inside the set of optima, on a line or segment, and almost any objective leads away from it.
"""

from __future__ import annotations

import random
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactlp.certificate.proofs import OptimalProof, Proposal
from exactlp.checker import Rejected
from exactlp.engine.algebra.rank import primes, proven_rank
from exactlp.explanation.active_set import Position, moved, with_goal
from exactlp.explanation.layout import listing
from exactlp.model.numbers import ONE, Rational, exact
from exactlp.model.text import printable
from exactlp.model.vector import NamedValues
from exactlp.model.wording import exact_texts, number
from exactlp.result import Optimal, Unbounded


@dataclass(frozen=True)
class Uniqueness:
    """`second` is another checked optimum, or None if `first` is the only one."""

    first: Optimal
    second: Optimal | None = None
    direction: Mapping[str, Fraction] | None = None
    """If the search met one, a direction in which the optima go on without end."""

    def to_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {"unique": self.second is None}
        if self.second is not None:
            found["second_optimum"] = exact_texts(self.second.primal)
        if self.direction is not None:
            found["optimal_direction"] = exact_texts(self.direction)
        return found

    def lines(self, most: int | None) -> list[str]:
        if self.second is None:
            return ["The optimum is unique."]
        first, second = self.first.primal, self.second.primal
        differing = _differing(self.first, self.second)
        rows = ((printable(name), number(first[name]), number(second[name])) for name in differing)
        beyond = "" if self.direction is None else ", and every point beyond the second"
        return [
            "The optimum is not unique. A second one differs in:",
            *listing(("column", "first", "second"), rows, len(differing), most),
            f"Every point between the two is optimal as well{beyond}.",
        ]


def uniqueness(position: Position) -> Uniqueness:
    """Prove the optimum unique, or find another."""
    position.control.report("looking for a second optimum")
    face, unique = position.face, Uniqueness(position.result)
    sides = [position.binding_side(v) for v in range(len(face.lower))]
    binding = {v for v, side in enumerate(sides) if side}
    held = {v for v in binding if face.lower[v] == face.upper[v]}
    if held != binding:
        if _pins_every_column(position, held, next(primes())):
            return unique
        inward = {v: ONE if sides[v] == "lower" else -ONE for v in binding - held}
        if other := _further_along(position, inward):
            return other
    draw = random.Random(0).randrange
    for attempt, prime in enumerate(primes(), 1):
        if _pins_every_column(position, binding, prime):
            return unique
        loose = (j for j in range(face.column_count) if j not in binding)
        if other := _further_along(position, {j: exact(draw(10**attempt) + 1) for j in loose}):
            return other
    raise Rejected("the optimum could be proven neither unique nor otherwise")


def _pins_every_column(position: Position, variables: set[int], prime: int) -> bool:
    """Whether these variables' values are proven to leave only one point."""
    problem, n = position.problem, position.problem.column_count
    rows = [
        {j: a for j, a in terms.items() if j not in variables}
        for v, terms in enumerate(problem.row_terms, n)
        if v in variables
    ]
    unpinned = n - (len(variables) - len(rows))
    return len(rows) >= unpinned and proven_rank(rows, prime, position.control) == unpinned


def _further_along(position: Position, weights: dict[int, Rational]) -> Uniqueness | None:
    """An optimum with a greater weighted sum, or None if it is proven that none has."""
    first, problem = position.result, position.problem
    search = with_goal(position.face, "max", weights)
    outcome = position.solve_nearby(search)
    direction = None
    if isinstance(outcome, Unbounded):
        point = moved(first.proof.primal, ONE, outcome.proof.ray)
        direction = NamedValues(problem.column_index, outcome.proof.ray)
    else:
        assert isinstance(outcome, Optimal)
        if outcome.proof.objective == first.proof.primal.dot(search.costs):
            return None
        point = outcome.proof.primal
    proof = OptimalProof(first.proof.objective, point, first.proof.dual)
    return Uniqueness(first, Optimal(problem, Proposal(proof), outcome.method), direction)


def _differing(first: Optimal, second: Optimal) -> list[str]:
    one, other = first.proof.primal, second.proof.primal
    return [
        name
        for name, x, y in zip(first.problem.column_names, one.values, other.values)
        if x * other.denominator != y * one.denominator
    ]
