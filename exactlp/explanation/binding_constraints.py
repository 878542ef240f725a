"""What holds an optimum in place: binding constraints, shadow prices, and degeneracy."""

from __future__ import annotations

import random
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactlp.explanation.active_set import BasicPosition, RowSide
from exactlp.explanation.layout import RELATIONS, listing, names
from exactlp.model.numbers import exact
from exactlp.model.problem import Problem
from exactlp.model.text import counted, printable
from exactlp.model.wording import exact_texts, number
from exactlp.result import Optimal


class Members(NamedTuple):
    """Some columns and rows, by name. It is false if there are none."""

    columns: tuple[str, ...]
    rows: tuple[str, ...]

    @classmethod
    def of(cls, problem: Problem, variables: list[int]) -> Members:
        n = problem.column_count
        return cls(
            tuple(problem.column_names[v] for v in variables if v < n),
            tuple(problem.row_names[v - n] for v in variables if v >= n),
        )

    def __bool__(self) -> bool:
        return bool(self.columns or self.rows)

    def to_dict(self) -> dict[str, list[str]]:
        return {"columns": list(self.columns), "rows": list(self.rows)}

    def lines(self, most: int | None) -> list[str]:
        kinds = (("column", self.columns), ("constraint", self.rows))
        return [
            f"  {counted(len(some), kind)}: {names(some, most)}" for kind, some in kinds if some
        ]


@dataclass(frozen=True, repr=False)
class Optimum:
    """An optimal basis. `result` holds its point, duals and reduced costs."""

    result: Optimal
    binding: Mapping[str, RowSide]
    """The rows that the point meets exactly, and on which side."""
    primal_degenerate: Members
    """Basic, and yet on a side."""
    dual_degenerate: Members
    """Nonbasic and not fixed, and yet with no dual or reduced cost."""
    doubtful_duals: tuple[str, ...]
    """Rows whose side cannot move both ways without a change of basis."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "primal": exact_texts(self.result.primal),
            "dual": exact_texts(self.result.dual),
            "reduced_costs": exact_texts(self.result.reduced_costs),
            "binding": dict(self.binding),
            "primal_degenerate": self.primal_degenerate.to_dict(),
            "dual_degenerate": self.dual_degenerate.to_dict(),
            "doubtful_duals": list(self.doubtful_duals),
        }

    def lines(self, most: int | None) -> list[str]:
        return [*self._rows(most), "", *self._columns(most), "", *self._degeneracy(most)]

    def _rows(self, most: int | None) -> list[str]:
        if not self.binding:
            return ["No constraint binds."]
        result, doubtful = self.result, set(self.doubtful_duals)
        problem, duals = result.problem, result.proof.dual.values
        ordered = sorted(self.binding, key=lambda name: -abs(duals[problem.row_index[name]]))
        rows = (
            (
                printable(name),
                self._right_hand_side(name),
                number(result.dual[name]),
                "may mislead" if name in doubtful else "",
            )
            for name in ordered
        )
        return [
            f"Binding constraints, {len(ordered):,} of {problem.row_count:,} "
            "(a shadow price is the objective's change per unit of right-hand side):",
            *listing(
                ("constraint", "right-hand side", "shadow price", ""), rows, len(ordered), most
            ),
        ]

    def _right_hand_side(self, name: str) -> str:
        row, side = self.result.problem.row(name), self.binding[name]
        return f"{RELATIONS[side]} {number(row.lower if side == 'lower' else row.upper)}"

    def _columns(self, most: int | None) -> list[str]:
        result = self.result
        point, index = result.proof.primal.values, result.problem.column_index
        ordered = sorted(index, key=lambda name: not point[index[name]])
        rows = (
            (printable(name), number(result.primal[name]), number(result.reduced_costs[name]))
            for name in ordered
        )
        return [
            "Columns (a reduced cost is the objective's change per unit of the column):",
            *listing(("column", "value", "reduced cost"), rows, len(index), most),
        ]

    def _degeneracy(self, most: int | None) -> list[str]:
        lines = []
        if self.primal_degenerate:
            lines += [
                "The basis is primal degenerate, as these are basic and yet binding or at a bound:",
                *self.primal_degenerate.lines(most),
                "So shadow prices and reduced costs may hold in one direction only, or in neither.",
            ]
        if self.doubtful_duals:
            lines.append(f"The shadow prices in doubt: {names(self.doubtful_duals, most)}")
        if self.dual_degenerate:
            lines += [
                "The basis is dual degenerate, as these are nonbasic and yet free of cost:",
                *self.dual_degenerate.lines(most),
                "So there may be other optimal points.",
            ]
        return lines or [
            "The basis is not degenerate, so the point and the shadow prices are unique."
        ]

    def __repr__(self) -> str:
        return f"<Optimum with {counted(len(self.binding), 'binding constraint')}>"


def optimum(position: BasicPosition) -> Optimum:
    """The description of an optimal basis."""
    problem = position.problem
    sides = enumerate(problem.row_names, problem.column_count)
    return Optimum(
        position.result,
        {name: side for v, name in sides if (side := position.binding_side(v))},
        Members.of(problem, position.primal_degenerate),
        Members.of(problem, position.dual_degenerate),
        _doubtful_duals(position),
    )


def _doubtful_duals(position: BasicPosition) -> tuple[str, ...]:
    """The rows whose side moves a basic variable that is on a side.

    One solve for a random mix of those variables stands in for a solve for each. A row that it
    names is certain; one is missed only if the mix cancels, a chance of one in 2**64.
    """
    if not position.primal_degenerate:
        return ()
    draw = random.Random(0).getrandbits
    mix = {v: exact(draw(64) + 1) for v in position.primal_degenerate}
    effects = position.vertex.multipliers_for(mix).values
    rows = enumerate(zip(position.problem.row_names, effects), position.problem.column_count)
    return tuple(name for v, (name, effect) in rows if effect and position.binding_side(v))
