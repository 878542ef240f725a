"""Changes to a problem that carry its proof along, so that the answer stays known."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq

from exactlp.certificate.document import proof_for
from exactlp.certificate.proofs import (
    CrossedProof,
    FarkasProof,
    OptimalProof,
    Proof,
    Proposal,
    UnboundedProof,
)
from exactlp.formats.models.notes import UniqueNames
from exactlp.fuzz.choices import Choices
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Result, certify
from exactlp.tableau.duality import Dual

Terms: TypeAlias = Mapping[int, Rational]
_Mapper: TypeAlias = Callable[[Vector], Iterable[Rational]]

_WIDEST_SCALE = 10
"""In bits, each way. A coefficient then stays far above the 1e-9 at which solvers drop it."""


def proven(problem: Problem, proof: Proof) -> Result:
    """The result that the checker makes of a proof which no solver found."""
    return certify(problem, Proposal(proof), "planted")


def combination(parts: Iterable[tuple[Rational, Terms]]) -> dict[int, Rational]:
    """The sum of weight times terms, without zeros."""
    total: dict[int, Rational] = {}
    for weight, terms in parts:
        if weight:
            for j, coefficient in terms.items():
                total[j] = total.get(j, ZERO) + weight * coefficient
    return {j: total[j] for j in sorted(total) if total[j]}


def numbers_of(problem: Problem) -> Iterator[Rational]:
    """Every number that the problem states."""
    yield problem.offset
    yield from problem.costs
    yield from (side for side in problem.lower + problem.upper if side is not None)
    for terms in problem.row_terms:
        yield from terms.values()


def fits_doubles(problem: Problem) -> bool:
    """Whether a floating-point solver would see the very same problem."""
    try:
        return all(float(number) == number for number in numbers_of(problem))
    except OverflowError:
        return False


def open_integers(problem: Problem) -> int:
    """How many integer columns lack a bound. With any, a search may rightly never end."""
    return sum(None in (problem.column_lower[j], problem.column_upper[j]) for j in problem.integers)


def _carried(proof: Proof, by_column: _Mapper, by_row: _Mapper) -> Proof:
    """The proof with its vectors mapped."""
    if isinstance(proof, OptimalProof):
        primal, dual = Vector.of(by_column(proof.primal)), Vector.of(by_row(proof.dual))
        return OptimalProof(proof.objective, primal, dual)
    if isinstance(proof, UnboundedProof):
        return UnboundedProof(Vector.of(by_column(proof.primal)), Vector.of(by_column(proof.ray)))
    if isinstance(proof, FarkasProof):
        return FarkasProof(Vector.of(by_row(proof.farkas)))
    return proof


def permute(choices: Choices, result: Result) -> Result:
    """The rows and columns in another order, each under its own name."""
    problem = result.problem
    rows, columns = choices.shuffled(problem.row_count), choices.shuffled(problem.column_count)
    moved = problem.restricted(rows, columns)
    return proven(moved, proof_for(result.certificate.to_dict(), moved))


def scale(
    choices: Choices, result: Result, whole: bool = False, kept: Iterable[int] = ()
) -> Result:
    """Rows and columns in other units, powers of two apart. `whole` keeps integers integers.

    The columns that are `kept` stay as they are.
    """
    problem = result.problem
    problem.require_continuous("scaling")

    def factors(count: int, signs: Sequence[int]) -> list[Rational]:
        powers = (choices.pick(signs) * choices.integer(0, _WIDEST_SCALE) for _ in range(count))
        return [mpq(2) ** power for power in powers]

    rows = factors(problem.row_count, (1,) if whole else (1, -1))
    columns = factors(problem.column_count, (0,) if whole else (1, -1))
    for j in kept:
        columns[j] = ONE
    proof = _carried(result.proof, lambda x: _divided(x, columns), lambda y: _divided(y, rows))
    return proven(rescaled(problem, rows, columns), proof)


def rescaled(problem: Problem, rows: Sequence[Rational], columns: Sequence[Rational]) -> Problem:
    """The matrix with its rows and columns multiplied by these positive factors."""
    shrink = [1 / factor for factor in rows]
    return replace(
        problem,
        costs=tuple([cost * factor for cost, factor in zip(problem.costs, columns)]),
        column_lower=_divided(problem.column_lower, columns),
        column_upper=_divided(problem.column_upper, columns),
        row_terms=tuple(
            {j: a * factor * columns[j] for j, a in terms.items()}
            for terms, factor in zip(problem.row_terms, rows)
        ),
        row_lower=_divided(problem.row_lower, shrink),
        row_upper=_divided(problem.row_upper, shrink),
    )


def _divided(values: Iterable[Side], factors: Sequence[Rational]) -> tuple[Side, ...]:
    return tuple([None if v is None else v / factor for v, factor in zip(values, factors)])


def add_redundant_row(choices: Choices, result: Result) -> Result:
    """One more row, which up to three of the rows and bounds imply."""
    problem, n = result.problem, result.problem.column_count
    problem.require_continuous("adding a redundant row")
    sides = [
        (variable, sign, side)
        for variable, pair in enumerate(zip(problem.lower, problem.upper))
        for sign, side in zip((1, -1), pair)
        if side is not None
    ]
    picked = choices.many(1, 3, lambda inner: inner.pick(sides)) if sides else []
    slack = mpq(choices.integer(0, 2))
    name = UniqueNames(problem.row_names + problem.column_names).make("implied", 100)
    # A sum may need more bits than a double has, which a single side with no slack cannot.
    for parts, room in ((picked, slack), (picked[:1], ZERO)):
        terms = combination(
            (sign, problem.row_terms[variable - n] if variable >= n else {variable: ONE})
            for variable, sign, _ in parts
        )
        longer = replace(
            problem,
            row_names=(*problem.row_names, name),
            row_terms=(*problem.row_terms, terms),
            row_lower=(*problem.row_lower, sum([sign * side for _, sign, side in parts], -room)),
            row_upper=(*problem.row_upper, None),
        )
        if fits_doubles(longer) or not fits_doubles(problem):
            break
    return proven(longer, _carried(result.proof, list, lambda y: [*y, ZERO]))


def opposite(problem: Problem) -> Problem:
    """The other sense with the objective negated, which has the same solutions."""
    return replace(
        problem,
        sense="max" if problem.sense == "min" else "min",
        offset=-problem.offset,
        costs=tuple([-cost for cost in problem.costs]),
    )


def negated(result: Result) -> Result:
    """The result of the `opposite` problem."""
    proof = result.proof
    if isinstance(proof, OptimalProof):
        proof = OptimalProof(-proof.objective, proof.primal, -proof.dual)
    return proven(opposite(result.problem), proof)


def dualise(result: Result) -> Result:
    """The dual: optimal with the same objective, or infeasible if the problem is unbounded.

    The dual of an infeasible problem may be either infeasible or unbounded, and its proof does not
    say which. So there the costs are dropped first, which makes the dual unbounded.
    """
    result.problem.require_continuous("the dual")
    problem, proof = result.problem, result.proof
    if isinstance(proof, CrossedProof):
        raise InputError("a problem whose bounds cross cannot be dualised")
    if isinstance(proof, FarkasProof):
        problem = replace(problem, sense="min", costs=(ZERO,) * problem.column_count)
    dual = Dual(problem)
    return proven(dual.problem, dual.dual_proof(proof))


def multipliers(problem: Problem, costs: Iterable[Rational], duals: Vector) -> list[Rational]:
    """By variable: the reduced costs that these duals leave, and then the duals."""
    priced = combination(zip(duals, problem.row_terms))
    return [*(cost - priced.get(j, ZERO) for j, cost in enumerate(costs)), *duals]


def transform(choices: Choices, result: Result) -> Result:
    """Any of the four changes, or several. The status and the objective stay as they are."""
    if result.problem.integers:
        return permute(choices, result)
    if result.status == "optimal" and choices.one_in(4):
        dual = dualise(result)
        if dual.problem.column_count and fits_doubles(dual.problem) >= fits_doubles(result.problem):
            result = dual
    for change in (add_redundant_row, scale, permute):
        if choices.one_in(2):
            result = change(choices, result)
    return result
