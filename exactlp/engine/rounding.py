"""Whether a proven answer may owe itself to rounded data. Nothing here changes an answer.

A model can be infeasible or unbounded by a hair. And with rows that are dependent but for the last
digit of a double, its exact optimum can be far from the one that was meant.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from gmpy2 import mpq, remove

from exactlp.certificate.proofs import (
    BoundsProof,
    CrossedProof,
    FarkasProof,
    OptimalProof,
    Proof,
    UnboundedProof,
)
from exactlp.engine import auxiliary
from exactlp.engine.margins import (
    Answer,
    Margin,
    contradiction,
    floor_of,
    least_margin,
    proven_margin,
    slope,
    solved,
    weights_of,
)
from exactlp.model.control import Control
from exactlp.model.numbers import (
    ZERO,
    Rational,
    approximate_text,
    exact,
    magnitude,
    nearest_double,
    to_fraction,
)
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.vector import Vector

TOLERANCE = mpq(1, 10**6)
_LAST_DIGIT = 5e-15
"""The relative error of a double that was printed to 15 digits, or computed in a few steps."""
_SUSPECT = mpq(1, 10**10)
"""A relative margin above this is too much for last digits, however they add up."""
_NAMED = 8


@dataclass(frozen=True, repr=False)
class Fragility:
    """The data look like doubles, and a change in their last digit gives another answer."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    """Those whose bounds or costs matter."""
    effect: str
    """What the change does, in words."""
    optimum: Fraction | None = None
    """The optimum after the change, where that was found."""

    def to_dict(self) -> dict[str, Any]:
        return {"rows": list(self.rows), "columns": list(self.columns), "description": str(self)}

    def __str__(self) -> str:
        kinds = (("constraint", self.rows), ("column", self.columns))
        places = " and ".join(_listed(kind, names) for kind, names in kinds if names)
        text = (
            f"the answer hinges on rounding: a change in the last digit of the data in {places} "
            f"can {self.effect}"
        )
        if len(self.rows) > 1 and not self.columns:
            text += ". If they are meant to be dependent, drop one, or give exact fractions"
        return text

    def __repr__(self) -> str:
        return f"<{self}>"


def hair(answer: Answer, control: Control, tolerance: Rational = TOLERANCE) -> Margin | None:
    """The margin of a model that is infeasible or unbounded by no more than the tolerance."""
    margin = proven_margin(answer, tolerance)
    if margin and margin.is_hair:
        margin = least_margin(answer, control, tolerance)
    return margin if margin and margin.is_hair else None


def fragility(
    answer: Answer, control: Control, tolerance: Rational = TOLERANCE
) -> Fragility | None:
    """How the last digit of a linear program's doubles can move its answer beyond the tolerance.

    The proof's multipliers tell cheaply whether that may be so. Only then is the model solved
    again, with each rounded row loosened by its last digit, to see whether it is.
    """
    problem, proof = answer.problem, answer.proposal.proof
    if problem.integers:
        return None
    with suppress(OverflowError):  # Such numbers never were doubles.
        if isinstance(proof, (OptimalProof, BoundsProof)):
            return _of_optimum(problem, proof, control, max(tolerance, mpq(1, 10**9)))
        if isinstance(proof, UnboundedProof):
            return _of_ray(problem, proof.ray, control)
        if isinstance(proof, (FarkasProof, CrossedProof)):
            return _of_contradiction(problem, proof, control)
    return None


def _of_optimum(
    problem: Problem, proof: OptimalProof | BoundsProof, control: Control, tolerance: Rational
) -> Fragility | None:
    if proof.primal is None or proof.dual is None:
        return None
    priced = [i for i, y in enumerate(proof.dual.values) if y]
    rounded = [i for i in priced if _is_rounded_row(problem, i)]
    if not rounded and not any(map(_is_rounded, problem.costs)):
        return None
    x, y = _sizes(proof.primal), _sizes(proof.dual)
    objective = proof.objective if isinstance(proof, OptimalProof) else proof.upper or ZERO
    allowed = tolerance * max(abs(objective), floor_of(problem.costs))
    by_cost = {j: abs(float(cost)) * x[j] for j, cost in enumerate(problem.costs) if x[j] and cost}
    if _LAST_DIGIT * sum(by_cost.values()) > allowed:
        by_cost = {j: size for j, size in by_cost.items() if _is_rounded(problem.costs[j])}
        if (shift := _LAST_DIGIT * sum(by_cost.values())) > allowed:
            return _blaming(problem, by_cost, f"move the optimum by {shift:.1g}")
    blame = {i: y[i] * _row_size(problem, i, x, control) for i in rounded}
    if (shift := _LAST_DIGIT * sum(blame.values())) <= allowed:
        return None
    other = None
    if isinstance(proof, BoundsProof):  # An exact solve is what the caller chose to avoid.
        effect = f"move the optimum by as much as {shift:.1g}"
    else:
        other = _with_last_digits_free(problem, x, control)
        if other is None:
            return None
        effect = "make the model unbounded"
        if isinstance(other, OptimalProof):
            if abs(other.objective - objective) <= allowed:
                return None
            ends = (approximate_text(value, 8) for value in (objective, other.objective))
            effect = "move the optimum from {} to {}".format(*ends)
    n = problem.column_count
    blame = {n + i: y[i] * _row_size(problem, i, x, control) for i in priced}
    return _blaming(problem, blame, effect, other)


def _of_contradiction(
    problem: Problem, proof: FarkasProof | CrossedProof, control: Control
) -> Fragility | None:
    n = problem.column_count
    if isinstance(proof, CrossedProof):
        v = proof.index + n * (proof.kind == "row")
        if problem.lower[v] - problem.upper[v] > _LAST_DIGIT * abs(problem.lower[v]):
            return None
        weights, x = {v: 1.0}, [0.0] * n
    else:
        if not any(map(_is_rounded, problem.lower + problem.upper)) and not any(
            _is_rounded_row(problem, i) for i, y in enumerate(proof.farkas.values) if y
        ):
            return None
        if contradiction(problem, proof.farkas)[1] > _SUSPECT:
            return None
        nearest = solved(auxiliary.elastic(problem), control)
        if not isinstance(nearest, OptimalProof):
            return None
        values = weights_of(problem, proof.farkas)
        sizes = _sizes(Vector(tuple(values), max(map(abs, values))))
        weights, x = {v: size for v, size in enumerate(sizes) if size}, _sizes(nearest.primal)
    other = _with_last_digits_free(problem, x, control)
    if other is None:
        return None
    effect = "make the model feasible"
    if isinstance(other, OptimalProof):
        effect += f", with an optimum of {approximate_text(other.objective, 8)}"
    blame = {
        v: weight * (max(x[v], 1) if v < n else _row_size(problem, v - n, x, control))
        for v, weight in weights.items()
    }
    return _blaming(problem, blame, effect, other)


def _of_ray(problem: Problem, ray: Vector, control: Control) -> Fragility | None:
    """It is fragile if even the steepest ray gains no more than the last digits of its terms."""
    if slope(problem, ray)[1] > _SUSPECT:
        return None
    rows = [i for i in range(problem.row_count) if _is_rounded_row(problem, i)]
    if not rows and not any(map(_is_rounded, problem.costs)):
        return None
    steepest = solved(auxiliary.recession(problem), control)
    assert isinstance(steepest, OptimalProof)
    steps, y, n = _sizes(steepest.primal), _sizes(steepest.dual), problem.column_count
    blame = {j: abs(float(c)) * steps[j] for j, c in enumerate(problem.costs) if _is_rounded(c)}
    blame |= {n + i: y[i] * _terms(problem.row_terms[i], steps) for i in rows}
    if abs(steepest.objective) > _LAST_DIGIT * sum(blame.values()):
        return None
    return _blaming(problem, blame, "make the model bounded")


def _with_last_digits_free(
    problem: Problem, x: list[float], control: Control, *, floored: bool = True
) -> OptimalProof | UnboundedProof | None:
    """The answer once each rounded row and bound has the play of its last digit near a point.

    None if the model is then infeasible.
    """
    control.report("seeing whether the answer hinges on rounding")
    n, lower, upper = problem.column_count, list(problem.lower), list(problem.upper)
    rows = [i for i, terms in enumerate(problem.row_terms) if any(map(_is_rounded, terms.values()))]
    play = {
        n + i: _row_size(problem, i, x, control) if floored else _terms(problem.row_terms[i], x)
        for i in rows
    }
    for v, pair in enumerate(zip(lower, upper)):
        sizes = [abs(float(side)) for side in pair if _is_rounded(side)]
        if size := play.get(v) or min(sizes, default=0):
            step = exact(f"{_LAST_DIGIT * size:.0e}")
            lower[v] = None if pair[0] is None else pair[0] - step
            upper[v] = None if pair[1] is None else pair[1] + step
    loose = replace(
        problem,
        column_lower=tuple(lower[:n]),
        column_upper=tuple(upper[:n]),
        row_lower=tuple(lower[n:]),
        row_upper=tuple(upper[n:]),
    )
    other = solved(loose, control)
    if not isinstance(other, OptimalProof):
        return other if isinstance(other, UnboundedProof) else None
    reach = list(map(max, x, _sizes(other.primal)))
    tight = (i for i in rows if other.dual.values[i])
    if floored and any(play[n + i] > 4 * _terms(problem.row_terms[i], reach) for i in tight):
        # The floor gave more play than values of this size have.
        return _with_last_digits_free(problem, reach, control, floored=False)
    return other


def _is_rounded(value: Rational | None) -> bool:
    """Whether a number looks like a double: 15 digits or more of one, or its very bits."""
    if value is None or value.numerator.bit_length() < 32:
        return False
    rest, twos = remove(value.denominator, 2)
    rest, fives = remove(rest, 5)
    if rest != 1 or (value.denominator == 1 and abs(value) < 2**53):
        return False
    whole = abs(value.numerator) * 2 ** max(0, fives - twos) * 5 ** max(0, twos - fives)
    digits = len(str(remove(whole, 10)[0]))
    if digits <= 17 or not math.isfinite(double := nearest_double(value)):
        return 15 <= digits <= 17
    return bool(abs(value - mpq(double)) * 10**digits < 5 * abs(value))


def _is_rounded_row(problem: Problem, i: int) -> bool:
    numbers = problem.row_lower[i], problem.row_upper[i], *problem.row_terms[i].values()
    return any(map(_is_rounded, numbers))


def _sizes(vector: Vector) -> list[float]:
    """The entries' sizes to within a factor of two, which needs no arithmetic on long numbers."""
    scale = magnitude(vector.denominator)
    return [math.ldexp(1, magnitude(value) - scale) if value else 0.0 for value in vector.values]


def _terms(terms: Mapping[int, Rational], x: list[float]) -> float:
    return sum([abs(float(a)) * x[j] for j, a in terms.items() if x[j]])


def _row_size(problem: Problem, i: int, x: list[float], control: Control) -> float:
    """The sum of the sizes of a row's terms. It has a floor, as a wrong point is often all 0."""
    control.tick()
    terms = problem.row_terms[i]
    size = _terms(terms, x)
    return size if size >= 1 else max(size, float(floor_of(terms.values())))


def _blaming(
    problem: Problem, blame: Mapping[int, float], effect: str, other: Proof | None = None
) -> Fragility:
    """Name the variables that bear more than a trifle of the blame."""
    least, n = max(blame.values()) / 10**4, problem.column_count
    named = sorted(v for v, share in blame.items() if share > least)
    rows = tuple(problem.row_names[v - n] for v in named if v >= n)
    columns = tuple(problem.column_names[v] for v in named if v < n)
    optimum = to_fraction(other.objective) if isinstance(other, OptimalProof) else None
    return Fragility(rows, columns, effect, optimum)


def _listed(kind: str, names: tuple[str, ...]) -> str:
    more = f" and {len(names) - _NAMED:,} more" * (len(names) > _NAMED)
    return f"{kind}{'s' * (len(names) > 1)} {printable(', '.join(names[:_NAMED]))}{more}"
