"""The proofs, as values. Nothing here is trusted until the checker has accepted it.

Vectors are indexed like the problem's columns or rows, and signs are those of the stored format.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

from exactlp.model.basis import Basis
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

Steps: TypeAlias = tuple[tuple[str, str, str], ...]
"""A branch-and-cut proof. Its steps stay the text that is stored, which is their smallest form."""


@dataclass(frozen=True)
class OptimalProof:
    """A feasible point, and row duals that bound the objective at its value.

    A dual is the change in the stated objective per unit of the row's side.
    """

    claim: ClassVar[str] = "optimal"
    objective: Rational
    primal: Vector
    dual: Vector


@dataclass(frozen=True)
class FarkasProof:
    """Row multipliers, positive on lower sides and negative on upper ones, that no point meets."""

    claim: ClassVar[str] = "infeasible"
    farkas: Vector


@dataclass(frozen=True)
class CrossedProof:
    """One column or row has its lower side above its upper side."""

    claim: ClassVar[str] = "infeasible"
    kind: Literal["column", "row"]
    index: int


@dataclass(frozen=True)
class UnboundedProof:
    """`primal + t * ray` is feasible for every t >= 0, and improves as t grows."""

    claim: ClassVar[str] = "unbounded"
    primal: Vector
    ray: Vector


@dataclass(frozen=True)
class BoundsProof:
    """The optimum lies between two bounds, of which one may be missing.

    The point attains the worse one. The duals, or else the steps, show that none beats the other.
    """

    claim: ClassVar[str] = "bounds"
    lower: Rational | None
    upper: Rational | None
    primal: Vector | None = None
    dual: Vector | None = None
    steps: Steps | None = None


@dataclass(frozen=True)
class OptimalTree:
    """A feasible point, and a branch-and-cut proof that none is better."""

    claim: ClassVar[str] = "optimal"
    objective: Rational
    primal: Vector
    steps: Steps


@dataclass(frozen=True)
class InfeasibleTree:
    """A branch-and-cut proof in which every branch ends in a contradiction."""

    claim: ClassVar[str] = "infeasible"
    steps: Steps


Proof: TypeAlias = (
    OptimalProof
    | FarkasProof
    | CrossedProof
    | UnboundedProof
    | BoundsProof
    | OptimalTree
    | InfeasibleTree
)


@dataclass(frozen=True)
class Proposal:
    """What a route hands to the checker, with where it ended and what that took."""

    proof: Proof
    basis: Basis | None = None
    pivots: int = 0
    """Pivots and bound flips made in exact arithmetic."""
    float_pivots: int = 0
    """Iterations of floating-point solvers."""
    refinements: int = 0
    """Rounds in which a basis that was not exactly right was corrected in floating point."""
    nodes: int = 0
    """Nodes of a branch-and-cut search."""


def pairs_text(pairs: Iterable[tuple[int, object]]) -> str:
    """Numbers by column or row, as a step holds them."""
    return " ".join([f"{key}:{value!s}" for key, value in pairs])


def is_within(lower: Rational | None, upper: Rational | None, gap: Rational) -> bool:
    """Whether two bounds are as close as `--gap` asks: relative to their size, or else to 1."""
    if lower is None or upper is None:
        return False
    return bool(upper - lower <= gap * max(1, abs(lower), abs(upper)))


def find_crossed(problem: Problem) -> CrossedProof | None:
    """The proof for the first variable whose sides cross. The methods assume that none do."""
    n = problem.column_count
    for variable, (lower, upper) in enumerate(zip(problem.lower, problem.upper)):
        if lower is not None and upper is not None and lower > upper:
            if variable < n:
                return CrossedProof("column", variable)
            return CrossedProof("row", variable - n)
    return None
