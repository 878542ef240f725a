"""The least total change of row sides that makes an infeasible problem feasible."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from exactlp.certificate.checking import check_proof
from exactlp.certificate.proofs import OptimalProof, find_crossed
from exactlp.checker import Rejected
from exactlp.engine.auxiliary import elastic
from exactlp.engine.vertex import with_activities
from exactlp.explanation.active_set import RowSide
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.vector import NamedValues, Vector
from exactlp.model.wording import AT_MOST, exact_text, exact_texts, listing, number
from exactlp.result import Optimal
from exactlp.solver import solve


class Change(NamedTuple):
    """One side of a row, moved."""

    row: str
    side: RowSide
    old: Fraction
    new: Fraction


@dataclass(frozen=True, repr=False)
class LeastChange:
    """Moves of row sides whose sizes add up to `total`, the least that gives a feasible point.

    `problem` is the model after the `changes`, and `point` is feasible for it. `result` is the
    checked optimum of the model in which each side may move at a cost of 1 a unit.
    """

    total: Fraction
    changes: tuple[Change, ...]
    problem: Problem
    point: Mapping[str, Fraction]
    weights: Mapping[tuple[str, str], Fraction]
    """By row and side, weights of at most 1 that, with the bounds, add up to 0 <= -total."""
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
            (printable(change.row), change.side, number(change.old), number(change.new))
            for change in self.changes
        )
        weights = ((printable(row), side, number(w)) for (row, side), w in self.weights.items())
        return [
            f"The least total change of row sides that makes it feasible is {number(self.total)}:",
            *listing(("row", "side", "from", "to"), changes, len(self.changes), most),
            "No less will do. With the bounds, these weights add the rows up to "
            f"0 {AT_MOST} {number(-self.total)}, and none is above 1:",
            *listing(("row", "side", "weight"), weights, len(self.weights), most),
        ]

    def __repr__(self) -> str:
        return f"<LeastChange of {number(self.total)}, checked>"


@dataclass(frozen=True)
class NoChangeHelps:
    """A column's own bounds cross, so the model is infeasible whatever its rows say."""

    column: str
    total: None = None

    def to_dict(self) -> dict[str, Any]:
        return {"least_change": {"total": None, "crossed": {"column": self.column}}}

    def lines(self, most: int | None) -> list[str]:
        return [f"No change of row sides helps, as the bounds of {printable(self.column)} cross."]


def least_change(problem: Problem, control: Control) -> LeastChange | NoChangeHelps:
    """The least change of an infeasible problem. Bounds stay as they are."""
    control.report("finding the least change")
    crossed = find_crossed(problem)
    if crossed and crossed.kind == "column":
        check_proof(problem, crossed)
        return NoChangeHelps(problem.column_names[crossed.index])
    parts = _parts(problem)
    result = solve(elastic(_split(problem, parts)), control=control)
    assert isinstance(result, Optimal)
    primal = result.proof.primal
    point = Vector(primal.values[: problem.column_count], primal.denominator)
    changed, changes = _moved_to(problem, point, control)
    no_costs = replace(changed, offset=ZERO, costs=(ZERO,) * problem.column_count)
    check_proof(no_costs, OptimalProof(ZERO, point, Vector.of([0] * problem.row_count)))
    if sum(abs(change.new - change.old) for change in changes) != result.objective:
        raise Rejected("the changes do not add up to the least total")
    weights = {
        (problem.row_names[i], "lower" if y > 0 else "upper"): to_fraction(abs(y))
        for (i, _, _), y in zip(parts, result.proof.dual)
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
