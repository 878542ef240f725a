"""What can be said of an integer program, which has no shadow prices and no Farkas multipliers."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactlp.explanation.iis import Subset, empty_column, without_objective
from exactlp.explanation.layout import constraint, listing, names
from exactlp.model.control import Control
from exactlp.model.problem import Problem
from exactlp.model.text import counted, printable
from exactlp.model.wording import exact_texts, number
from exactlp.result import Infeasible, Optimal
from exactlp.solver import solve


@dataclass(frozen=True, repr=False)
class IntegerOptimum:
    """The optimal point of an integer program."""

    result: Optimal

    def to_dict(self) -> dict[str, Any]:
        return {"primal": exact_texts(self.result.primal)}

    def lines(self, most: int | None) -> list[str]:
        point, integers = self.result.primal, set(self.result.problem.integer_names)
        used = [name for name, value in point.items() if value]
        if not used:
            return ["Every column is 0."]
        rows = ((printable(x), number(point[x]), "integer" * (x in integers)) for x in used)
        return [
            f"Columns that are not 0, {len(used):,} of {len(point):,}:",
            *listing(("column", "value", ""), rows, len(used), most),
        ]

    def __repr__(self) -> str:
        return f"<IntegerOptimum of {counted(len(self.result.primal), 'column')}>"


class RelaxedSubset(Subset):
    """An IIS of an integer program's LP relaxation."""

    def lines(self, most: int | None) -> list[str]:
        *lines, _ = super().lines(most)
        return [
            "Integrality is not the cause: the LP relaxation is infeasible too.",
            *lines,
            "Leave out any one member, and the others can all hold in the relaxation.",
        ]


class IntegerSubset(Subset):
    """Constraints that no integer point meets, though one does if any is left out.

    Their columns keep their bounds and integrality, which are not pared down.
    """

    def to_dict(self) -> dict[str, Any]:
        found = {"rows": list(self.rows), "bounds": [bound._asdict() for bound in self.bounds]}
        return {"iis": found | {"integers": list(self.problem.integer_names)}}

    def lines(self, most: int | None) -> list[str]:
        problem, cause = self.problem, "Integrality is the cause: the LP relaxation is feasible."
        if not self.rows:
            (name,) = problem.column_names
            _, lower, upper = problem.column(name)
            return [
                cause,
                f"No integer meets {constraint(lower, {name: Fraction(1)}, upper, most)}.",
            ]
        rows = ((printable(name), constraint(*problem.row(name), most)) for name in self.rows)
        size = counted(len(self.rows), "constraint")
        return [
            cause,
            f"Given the bounds, an irreducible infeasible subset (IIS) has {size}:",
            *listing(("constraint", ""), rows, len(self.rows), most),
            f"Its integer columns are {names(problem.integer_names, most)}.",
            "Leave out any one constraint, and an integer point meets the others.",
        ]


def integer_subset(problem: Problem, control: Control) -> IntegerSubset:
    """The deletion filter, on an infeasible integer program whose relaxation is feasible.

    It tries to drop a block of constraints at a time, and halves any block that must stay.
    """
    problem = without_objective(problem)
    if (j := empty_column(problem)) is not None:
        return IntegerSubset(_refuted(problem.restricted([], [j]), control))
    kept = set(range(problem.row_count))
    blocks = [sorted(kept)]
    while blocks:
        block = blocks.pop()
        control.report(f"finding an IIS, {counted(len(kept), 'constraint')} left")
        rest = kept.difference(block)
        if isinstance(solve(_alone(problem, rest), control=control), Infeasible):
            kept = rest
        elif half := len(block) // 2:
            blocks += [block[:half], block[half:]]
    return IntegerSubset(_refuted(_alone(problem, kept), control))


def _alone(problem: Problem, rows: set[int]) -> Problem:
    columns = {j for i in rows for j in problem.row_terms[i]}
    return problem.restricted(sorted(rows), sorted(columns))


def _refuted(problem: Problem, control: Control) -> Infeasible:
    result = solve(problem, control=control)
    assert isinstance(result, Infeasible)
    return result
