"""An irreducible infeasible subset (IIS) of constraints and bounds, with both halves proven.

It is infeasible because the checker accepts multipliers for it as a model on its own. It is
irreducible because those multipliers, none of them zero, are up to scale the only linear dependence
among its members. Without any one member the rest are then independent, so some point puts each of
them exactly on the side that the proof uses. That point meets a row's other side as well, since
sides that cross are dealt with first.

The subsets with a single dependence are the vertices of the set of multipliers (Gleeson and Ryan,
1990). A proof read from one row of a tableau is such a vertex already; others take one small solve.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from exactlp.certificate.proofs import CrossedProof, FarkasProof, Proposal, find_crossed
from exactlp.checker import Rejected
from exactlp.engine.algebra.rank import primes, proven_rank
from exactlp.explanation.derivation import End, Sum, contradiction, side_weights
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.model.vector import Vector
from exactlp.model.wording import AT_LEAST, AT_MOST, exact_text
from exactlp.result import Infeasible, Optimal
from exactlp.solver import solve


class Bound(NamedTuple):
    """One bound of a column."""

    column: str
    side: End


@dataclass(frozen=True, repr=False)
class Subset:
    """An IIS: constraints and bounds that cannot all hold, though any fewer of them can.

    `result` is the checked answer for the subset as a model of its own.
    """

    result: Infeasible

    @property
    def problem(self) -> Problem:
        """The rows whole, their columns free but for the listed bounds, and no objective."""
        return self.result.problem

    @property
    def rows(self) -> tuple[str, ...]:
        return self.problem.row_names

    @property
    def bounds(self) -> tuple[Bound, ...]:
        problem = self.problem
        ends: tuple[End, End] = ("lower", "upper")
        return tuple(
            Bound(name, end)
            for name, *sides in zip(
                problem.column_names, problem.column_lower, problem.column_upper
            )
            for end, side in zip(ends, sides)
            if side is not None
        )

    @cached_property
    def argument(self) -> Sum:
        """The members, weighted so as to add up to a contradiction."""
        return contradiction(self.problem, self.result.proof)

    def to_dict(self) -> dict[str, Any]:
        steps = [
            {step.kind: step.name, "side": step.side, "weight": exact_text(step.weight)}
            for step in self.argument.steps
        ]
        return {
            "iis": {"rows": list(self.rows), "bounds": [b._asdict() for b in self.bounds]},
            "argument": {"sides": steps, "total": exact_text(self.argument.total)},
        }

    def lines(self, most: int | None) -> list[str]:
        *members, conclusion = self.argument.lines(most)
        turned = any(step.side == "lower" for step in self.argument.steps)
        return [
            f"An irreducible infeasible subset (IIS) has {self._size()}:",
            *members,
            *[f"A negative weight turns {AT_LEAST} into {AT_MOST}."] * turned,
            conclusion,
            "Leave out any one member, and the others can all hold.",
        ]

    def _size(self) -> str:
        return f"{counted(len(self.rows), 'constraint')} and {counted(len(self.bounds), 'bound')}"

    def __repr__(self) -> str:
        return f"<Subset of {self._size()}, checked>"


def irreducible_subset(result: Infeasible, control: Control) -> Subset:
    """A subset from among the rows and bounds that the result's proof uses."""
    control.report("finding an IIS")
    if crossed := find_crossed(result.problem):
        return Subset(_crossed_alone(result.problem, crossed))
    assert isinstance(result.proof, FarkasProof)
    return _reduced(result.problem, result.proof.farkas, control)


def shorter_subset(problem: Problem, known: Subset, control: Control) -> Subset:
    """The shorter of a known subset and one sought in the whole problem. Others may be shorter."""
    control.report("looking for a shorter IIS")
    if isinstance(known.result.proof, CrossedProof):
        return known
    other = _reduced(problem, _lightest_multipliers(problem, control), control)
    return min(known, other, key=lambda subset: len(subset.rows) + len(subset.bounds))


def _reduced(problem: Problem, farkas: Vector, control: Control) -> Subset:
    for prime in primes():
        candidate = _support(problem, farkas)
        problem = candidate.problem
        if _has_one_dependence(problem, prime, control):
            return Subset(candidate)
        farkas = _lightest_multipliers(problem, control)
    raise Rejected("the IIS could not be proven irreducible")


def without_objective(problem: Problem) -> Problem:
    """The problem that only asks for a feasible point."""
    return replace(problem, sense="min", offset=ZERO, costs=(ZERO,) * problem.column_count)


def empty_column(problem: Problem) -> int | None:
    """The first column whose bounds cross or, if it is integer, hold no integer."""
    for j, (lower, upper) in enumerate(zip(problem.column_lower, problem.column_upper)):
        is_boxed = lower is not None and upper is not None
        if is_boxed and lower > (upper // 1 if j in problem.integers else upper):
            return j
    return None


def _rows_alone(problem: Problem, rows: list[int], weights: dict[int, Rational]) -> Problem:
    """These rows, with the lower bounds of columns of positive weight and the upper of negative."""
    columns = sorted({j for i in rows for j in problem.row_terms[i]})
    return replace(
        without_objective(problem.restricted(rows, columns)),
        column_lower=tuple(problem.lower[j] if weights.get(j, 0) > 0 else None for j in columns),
        column_upper=tuple(problem.upper[j] if weights.get(j, 0) < 0 else None for j in columns),
    )


def _crossed_alone(problem: Problem, crossed: CrossedProof) -> Infeasible:
    if crossed.kind == "row":
        alone = _rows_alone(problem, [crossed.index], {})
    else:
        alone = without_objective(problem.restricted([], [crossed.index]))
    return Infeasible(alone, Proposal(replace(crossed, index=0)), "subset")


def _support(problem: Problem, farkas: Vector) -> Infeasible:
    """The checked answer for just those rows and bounds that have a weight in a proof."""
    rows = [i for i, weight in enumerate(farkas.values) if weight]
    alone = _rows_alone(problem, rows, dict(side_weights(problem, farkas, 0)))
    proof = FarkasProof(Vector(tuple(farkas.values[i] for i in rows), farkas.denominator))
    return Infeasible(alone, Proposal(proof), "subset")


def _has_one_dependence(support: Problem, prime: int, control: Control) -> bool:
    """A bound can cancel whatever is left in its column, so only the free columns count."""
    free = {
        j
        for j, sides in enumerate(zip(support.column_lower, support.column_upper))
        if sides == (None, None)
    }
    rows = ({j: a for j, a in terms.items() if j in free} for terms in support.row_terms)
    return proven_rank(rows, prime, control) >= support.row_count - 1


def _lightest_multipliers(problem: Problem, control: Control) -> Vector:
    """Of the weights on sides that add up to 0 >= 1, a vertex with the least sum; by row.

    A row's weight counts in proportion to its largest coefficient.
    """
    n = problem.column_count
    sides = [
        (v, sign, side)
        for v, pair in enumerate(zip(problem.lower, problem.upper))
        for sign, side in zip((ONE, -ONE), pair)
        if side is not None
    ]
    sums: list[dict[int, Rational]] = [{} for _ in range(n + 1)]
    costs = []
    for k, (v, sign, side) in enumerate(sides):
        control.tick()
        terms = problem.row_terms[v - n] if v >= n else {v: ONE}
        costs.append(max(map(abs, terms.values()), default=ONE))
        for j, a in (*terms.items(), (n, side)):
            if a:
                sums[j][k] = sign * a
    totals = (ZERO,) * n + (ONE,)
    weights = Problem(
        column_names=tuple(map(str, range(len(sides)))),
        costs=tuple(costs),
        column_lower=(ZERO,) * len(sides),
        column_upper=(None,) * len(sides),
        row_names=tuple(map(str, range(n + 1))),
        row_terms=tuple(sums),
        row_lower=totals,
        row_upper=totals,
    )
    lightest = solve(weights, control=control)
    assert isinstance(lightest, Optimal)
    farkas = [0] * problem.row_count
    for (v, sign, _), weight in zip(sides, lightest.proof.primal.values):
        if v >= n:
            farkas[v - n] += weight if sign > 0 else -weight
    return Vector(tuple(farkas), lightest.proof.primal.denominator)
