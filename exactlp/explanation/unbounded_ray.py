"""How an unbounded problem gets away, and the sides whose absence lets it."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exactlp.engine.vertex import with_activities
from exactlp.explanation.derivation import End, Kind, Ray, argument
from exactlp.explanation.layout import listing
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, exact, to_fraction
from exactlp.model.text import printable
from exactlp.model.vector import Vector
from exactlp.model.wording import exact_text, exact_texts, number
from exactlp.result import Unbounded


class MissingSide(NamedTuple):
    """An infinite side, towards which the ray carries a column or row by `move` a unit."""

    kind: Kind
    name: str
    side: End
    move: Fraction


@dataclass(frozen=True)
class Escape:
    """A ray, and every side that would stop it if it were finite."""

    ray: Ray
    missing: tuple[MissingSide, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "primal": exact_texts(self.ray.point),
            "ray": exact_texts(self.ray.moves),
            "gain": exact_text(self.ray.gain),
            "missing": [
                {side.kind: side.name, "side": side.side, "move": exact_text(side.move)}
                for side in self.missing
            ],
        }

    def lines(self, most: int | None) -> list[str]:
        rows = (
            (f"{'constraint' if kind == 'row' else kind} {printable(name)}", side, number(move))
            for kind, name, side, move in self.missing
        )
        return [
            *self.ray.lines(most),
            "",
            "Any one of these missing bounds would stop this ray, though others may remain:",
            *listing(("on", "bound", "moves by"), rows, len(self.missing), most),
        ]


def escape(result: Unbounded, control: Control) -> Escape:
    """The checker has shown that whatever the ray moves has no side in that direction."""
    problem, ray = result.problem, argument(result)
    assert isinstance(ray, Ray)
    direction = Vector.of(exact(ray.moves.get(name, ZERO)) for name in problem.column_names)
    missing = tuple(
        MissingSide(
            "column" if v < problem.column_count else "row",
            problem.variable_name(v),
            "upper" if move > 0 else "lower",
            to_fraction(move),
        )
        for v, move in enumerate(with_activities(problem, direction, control))
        if move
    )
    return Escape(ray, missing)
