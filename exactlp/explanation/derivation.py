"""A checked result's proof, spelled out as a short argument in the model's own names."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from gmpy2 import lcm, mpq

from exactlp.certificate.checking import model_of
from exactlp.certificate.proofs import CrossedProof, FarkasProof, OptimalProof, UnboundedProof
from exactlp.checker import reduced_costs
from exactlp.explanation.layout import constraint, cut, expression, listing
from exactlp.model.numbers import ONE, Rational, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.vector import Vector
from exactlp.model.wording import ABOUT, AT_LEAST, AT_MOST, MOST, number
from exactlp.result import Result

Kind: TypeAlias = Literal["row", "column"]
End: TypeAlias = Literal["lower", "upper"]
Relation: TypeAlias = Literal["<=", ">="]

_SMALL = 1000
"""Multipliers are made whole only if that leaves them all below this."""
_SIGNS = {"<=": AT_MOST, ">=": AT_LEAST}


class Step(NamedTuple):
    """One side of a row or column, with the positive weight at which it joins the sum.

    `terms` and `limit` are as in the model: `terms >= limit` on a lower side, `<=` on an upper.
    """

    kind: Kind
    name: str
    side: End
    weight: Fraction
    terms: Mapping[str, Fraction]
    limit: Fraction
    other: Fraction | None = None
    """A row's other side, which makes it an equality or a range."""

    def sign(self, relation: Relation) -> int:
        """-1 if the side has to be negated to read with this relation, else 1."""
        return 1 if (self.side == "upper") == (relation == "<=") else -1

    def written(self, most: int | None) -> str:
        """The constraint or bound as the model has it."""
        if self.side == "lower":
            return constraint(self.limit, self.terms, self.other, most)
        return constraint(self.other, self.terms, self.limit, most)


@dataclass(frozen=True)
class Sum:
    """Sides that, each turned to read with `relation` and weighted, add up to one inequality.

    That inequality is `terms relation total`. For an infeasible problem `terms` is empty and it is
    false. For an optimum `terms` is `scale` times the costs, so it bounds the objective.
    """

    status: Literal["infeasible", "optimal"]
    steps: tuple[Step, ...]
    relation: Relation
    terms: Mapping[str, Fraction]
    total: Fraction
    scale: Fraction = Fraction(1)
    objective: Fraction | None = None

    def lines(self, most: int | None = MOST) -> list[str]:
        """The constraints and the bounds, each cut at `most` items, and then what follows.

        They are as the model writes them, so one that has to be turned has a negative weight.
        """
        rows = [step for step in self.steps if step.kind == "row"]
        bounds = [step for step in self.steps if step.kind == "column"]
        lines = []
        if rows:
            cells = ((self._weight(s), printable(s.name), s.written(most)) for s in rows)
            lines += listing(("weight", "constraint", ""), cells, len(rows), most)
        if bounds:
            pairs = ((self._weight(step), step.written(most)) for step in bounds)
            lines += listing(("weight", "bound"), pairs, len(bounds), most)
        return [*lines, *self._conclusion(most)]

    def _weight(self, step: Step) -> str:
        return number(step.sign(self.relation) * step.weight, 6)

    def _conclusion(self, most: int | None) -> list[str]:
        total = number(self.total)
        total = f"{total[1:]} (rounded)" if total.startswith(ABOUT) else total
        added = (
            f"The weighted sum is {expression(self.terms, most)} {_SIGNS[self.relation]} {total}"
        )
        if self.objective is None:
            return [f"{added}, which is false, so no point is feasible."]
        better = "above" if self.relation == "<=" else "below"
        times = "" if self.scale == 1 else f"{number(self.scale)} times "
        constant = "" if self.objective * self.scale == self.total else ", without its constant"
        return [
            f"{added}.",
            f"The left side is {times}the objective{constant}, so no point is {better} "
            f"{number(self.objective)}, and the optimal point attains that.",
        ]

    def __str__(self) -> str:
        return "\n".join(self.lines())


@dataclass(frozen=True)
class Ray:
    """From `point`, each unit of `moves` stays feasible and improves the objective by `gain`.

    Both leave out their zeros. `gain` is positive, whichever the sense.
    """

    point: Mapping[str, Fraction]
    moves: Mapping[str, Fraction]
    gain: Fraction
    sense: Literal["min", "max"]
    status: Literal["unbounded"] = "unbounded"

    def summary(self, most: int | None = MOST) -> str:
        """One line, such as "raise x by 2 and lower y by 1: the objective rises by 3"."""
        clauses = []
        for verb, sign in (("raise", 1), ("lower", -1)):
            moves = [(name, move) for name, move in self.moves.items() if sign * move > 0]
            parts = [f"{printable(name)} by {number(abs(move))}" for name, move in moves[:most]]
            if moves:
                clauses.append(f"{verb} {', '.join(cut(parts, len(moves)))}")
        change = "rises" if self.sense == "max" else "falls"
        return f"{' and '.join(clauses)}: the objective {change} by {number(self.gain)}"

    def lines(self, most: int | None = MOST) -> list[str]:
        """The start, the move and what follows. Lists stop at `most` items."""
        shown = list(self.point.items())[:most]
        values = cut([f"{printable(name)} = {number(x)}" for name, x in shown], len(self.point))
        start = f"{', '.join(values)} (any other column is 0)" if values else "0"
        return [
            f"Start from the feasible point {start}.",
            f"Then {self.summary(most)}.",
            "No constraint or bound ever stops that move, so it can be repeated without end.",
        ]

    def __str__(self) -> str:
        return "\n".join(self.lines())


Argument: TypeAlias = Sum | Ray


def argument(result: Result) -> Argument:
    """Why a result holds: a `Ray` if it is unbounded, and otherwise a `Sum`."""
    problem, proof = result.problem, result.proof
    if isinstance(proof, UnboundedProof):
        return _ray(problem, proof)
    if isinstance(proof, OptimalProof):
        return _bound(problem, proof)
    return contradiction(problem, proof)


def contradiction(problem: Problem, proof: FarkasProof | CrossedProof) -> Sum:
    """The sum that a checked proof of infeasibility stands for."""
    if isinstance(proof, CrossedProof):
        variable = proof.index + (problem.column_count if proof.kind == "row" else 0)
        weights = [(variable, ONE), (variable, -ONE)]
    else:
        weights = side_weights(problem, proof.farkas, 0)
    factor = _tidying_factor([weight for _, weight in weights])
    steps = tuple(_step(problem, variable, weight * factor) for variable, weight in weights)
    return Sum("infeasible", steps, "<=", {}, to_fraction(-factor * _total(problem, weights)))


def side_weights(
    problem: Problem, multipliers: Vector, scale: Rational
) -> list[tuple[int, Rational]]:
    """The rows and then the columns, by variable number, that add up to `scale` times the costs.

    The weights are the multipliers' own `values`, not divided by their denominator.
    """
    columns = reduced_costs(model_of(problem), multipliers.values, scale)
    pairs = [*enumerate(multipliers.values, problem.column_count), *enumerate(columns)]
    return [(variable, mpq(weight)) for variable, weight in pairs if weight]


def _bound(problem: Problem, proof: OptimalProof) -> Sum:
    weights = side_weights(problem, proof.dual, proof.dual.denominator)
    unit = mpq(1, proof.dual.denominator)
    scale = _whole_factor([ONE, *(weight * unit for _, weight in weights)]) or ONE
    factor = scale * unit * (1 if problem.sense == "min" else -1)
    return Sum(
        "optimal",
        tuple(_step(problem, variable, weight * factor) for variable, weight in weights),
        ">=" if problem.sense == "min" else "<=",
        _named(problem, ((j, cost * scale) for j, cost in enumerate(problem.costs))),
        to_fraction((proof.objective - problem.offset) * scale),
        to_fraction(scale),
        to_fraction(proof.objective),
    )


def _ray(problem: Problem, proof: UnboundedProof) -> Ray:
    ray = list(proof.ray)
    factor = _tidying_factor([move for move in ray if move])
    factor *= lcm(1, *[(ray[j] * factor).denominator for j in problem.integers])
    return Ray(
        _named(problem, enumerate(proof.primal)),
        _named(problem, ((j, move * factor) for j, move in enumerate(ray))),
        to_fraction(abs(proof.ray.dot(problem.costs)) * factor),
        problem.sense,
    )


def _step(problem: Problem, variable: int, weight: Rational) -> Step:
    """A variable's lower side if the weight is positive, and else its upper side."""
    n = problem.column_count
    terms = {variable: ONE} if variable < n else problem.row_terms[variable - n]
    other = None if variable < n else (problem.upper if weight > 0 else problem.lower)[variable]
    return Step(
        "column" if variable < n else "row",
        problem.variable_name(variable),
        "lower" if weight > 0 else "upper",
        to_fraction(abs(weight)),
        _named(problem, terms.items()),
        to_fraction((problem.lower if weight > 0 else problem.upper)[variable]),
        None if other is None else to_fraction(other),
    )


def _total(problem: Problem, weights: Iterable[tuple[int, Rational]]) -> Rational:
    return sum(w * (problem.lower if w > 0 else problem.upper)[v] for v, w in weights)


def _named(problem: Problem, values: Iterable[tuple[int, Rational]]) -> dict[str, Fraction]:
    return {problem.column_names[j]: to_fraction(value) for j, value in values if value}


def _tidying_factor(values: Sequence[Rational]) -> Rational:
    """What makes the values small integers, or failing that makes the largest of them 1."""
    return _whole_factor(values) or 1 / max(map(abs, values))


def _whole_factor(values: Sequence[Rational]) -> Rational | None:
    """The positive factor that turns non-zero values into coprime integers, if those are small."""
    largest = max(map(abs, values))
    multiple = 1
    for value in values:
        multiple = lcm(multiple, (value / largest).denominator)
        if multiple >= _SMALL:
            return None
    return multiple / largest
