"""Feasibility relaxation: the least total change of right-hand sides for a feasible point."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from exactlp.certificate.checking import check_proof
from exactlp.certificate.proofs import OptimalProof, OptimalTree
from exactlp.checker import Rejected
from exactlp.engine.auxiliary import elastic
from exactlp.engine.vertex import with_activities
from exactlp.explanation.active_set import RowSide
from exactlp.explanation.iis import empty_column, without_objective
from exactlp.explanation.layout import RELATIONS, listing
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, number_text, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.vector import NamedValues, Vector
from exactlp.model.wording import AT_MOST, exact_text, exact_texts, number
from exactlp.result import Optimal
from exactlp.solver import solve


class Change(NamedTuple):
    """One right-hand side, moved."""

    row: str
    side: RowSide
    old: Fraction
    new: Fraction


@dataclass(frozen=True, repr=False)
class LeastChange:
    """Moves of right-hand sides that add up to `total`, the least that gives a feasible point.

    `problem` is the model after the `changes`, and `point` is feasible for it. `result` is the
    checked optimum of the model in which each side may move at a cost of 1 a unit.
    """

    total: Fraction
    changes: tuple[Change, ...]
    problem: Problem
    point: Mapping[str, Fraction]
    weights: Mapping[tuple[str, str], Fraction]
    """By row and side, weights of at most 1 that, with the bounds, add up to 0 <= -total.

    An integer program has none.
    """
    result: Optimal

    def to_dict(self) -> dict[str, Any]:
        changes = [
            change._asdict() | {"old": exact_text(change.old), "new": exact_text(change.new)}
            for change in self.changes
        ]
        weights = [
            {"row": row, "side": side, "weight": exact_text(weight)}
            for (row, side), weight in self.weights.items()
        ]
        found = {"total": exact_text(self.total), "changes": changes}
        return {"least_change": found | {"point": exact_texts(self.point), "weights": weights}}

    def lines(self, most: int | None) -> list[str]:
        changes = (
            (printable(row), RELATIONS[side], number(old), number(new), number(new - old))
            for row, side, old, new in self.changes
        )
        lines = [
            "Feasibility relaxation: the least total change of right-hand sides is "
            f"{number_text(self.total)}.",
            *listing(("constraint", "", "from", "to", "change"), changes, len(self.changes), most),
        ]
        if not self.weights:
            return lines
        weights = (
            (number(weight if side == "upper" else -weight, 6), printable(row))
            for (row, side), weight in self.weights.items()
        )
        return [
            *lines,
            "No less will do. With the bounds, these weights, none over 1 in size, give "
            f"0 {AT_MOST} {number(-self.total)}:",
            *listing(("weight", "constraint"), weights, len(self.weights), most),
        ]

    def __repr__(self) -> str:
        return f"<LeastChange of {number(self.total)}, checked>"


@dataclass(frozen=True)
class NoChangeHelps:
    """A column's bounds cross, or hold no integer, so the constraints are not to blame."""

    column: str
    total: None = None

    def to_dict(self) -> dict[str, Any]:
        return {"least_change": {"total": None, "crossed": {"column": self.column}}}

    def lines(self, most: int | None) -> list[str]:
        return [
            f"No change of right-hand sides helps: {printable(self.column)} has no value "
            "within its bounds."
        ]


def least_change(problem: Problem, control: Control) -> LeastChange | NoChangeHelps:
    """The least change of an infeasible problem. Bounds stay as they are."""
    control.report("finding a feasibility relaxation")
    if (j := empty_column(problem)) is not None:
        return NoChangeHelps(problem.column_names[j])
    parts = _parts(problem)
    result = solve(elastic(_split(problem, parts)), control=control)
    assert isinstance(result, Optimal)
    proof = result.proposal.proof
    assert isinstance(proof, (OptimalProof, OptimalTree))
    point = Vector(proof.primal.values[: problem.column_count], proof.primal.denominator)
    changed, changes = _moved_to(problem, point, control)
    no_costs = without_objective(changed.relaxed())
    check_proof(no_costs, OptimalProof(ZERO, point, Vector.of([0] * problem.row_count)))
    if sum(abs(change.new - change.old) for change in changes) != result.objective:
        raise Rejected("the changes do not add up to the least total")
    weights = {
        (problem.row_names[i], "lower" if y > 0 else "upper"): to_fraction(abs(y))
        for (i, _, _), y in zip(parts, proof.dual if isinstance(proof, OptimalProof) else ())
        if y
    }
    named_point = NamedValues(problem.column_index, point)
    return LeastChange(result.objective, changes, changed, named_point, weights, result)


def _parts(problem: Problem) -> list[tuple[int, Rational, Rational]]:
    """Each row's number and sides. A row whose sides cross comes twice, with one side each time."""
    parts: list[tuple[int, Rational, Rational]] = []
    for i, (lower, upper) in enumerate(zip(problem.row_lower, problem.row_upper)):
        crosses = lower is not None and upper is not None and lower > upper
        parts += [(i, lower, None), (i, None, upper)] if crosses else [(i, lower, upper)]
    return parts


def _split(problem: Problem, parts: list[tuple[int, Rational, Rational]]) -> Problem:
    if len(parts) == problem.row_count:
        return problem
    return replace(
        problem,
        row_names=tuple(f"{k} {problem.row_names[i]}" for k, (i, _, _) in enumerate(parts)),
        row_terms=tuple(problem.row_terms[i] for i, _, _ in parts),
        row_lower=tuple(lower for _, lower, _ in parts),
        row_upper=tuple(upper for _, _, upper in parts),
    )


def _moved_to(
    problem: Problem, point: Vector, control: Control
) -> tuple[Problem, tuple[Change, ...]]:
    """The problem with each side that the point breaks moved just far enough, and those moves."""
    lowers, uppers = list(problem.row_lower), list(problem.row_upper)
    changes = []
    activities = with_activities(problem, point, control).values[problem.column_count :]
    for i, activity in enumerate(activities):
        lower, upper = lowers[i], uppers[i]
        for side, old, sign in (("lower", lower, 1), ("upper", upper, -1)):
            if old is not None and sign * (old * point.denominator - activity) > 0:
                new = activity / point.denominator
                moved: Any = "both" if lower == upper else side
                changes.append(Change(problem.row_names[i], moved, *map(to_fraction, (old, new))))
                lowers[i] = lowers[i] if moved == "upper" else new
                uppers[i] = uppers[i] if moved == "lower" else new
    return replace(problem, row_lower=tuple(lowers), row_upper=tuple(uppers)), tuple(changes)
