"""The exact point and duals of a basis, and the proofs that can be read from it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress

from gmpy2 import lcm, mpz

from exactlp.certificate.proofs import FarkasProof, OptimalProof, UnboundedProof
from exactlp.engine.algebra.factors import Factors
from exactlp.engine.algebra.lu import without_loose_rows
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Integer, Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector


class Vertex:
    """A basis with its solution, each part computed when first asked for.

    The basis is mended if it is singular or of the wrong size. With `bits`, the values may be
    approximations that good, which serve to steer and never to prove.
    """

    def __init__(
        self,
        problem: Problem,
        basis: Basis,
        control: Control,
        *,
        factors: Factors | None = None,
        bits: int | None = None,
    ) -> None:
        self.problem = problem
        self.control = control
        self.bits = bits
        basic = [v for v, status in enumerate(basis.statuses) if status == BASIC]
        self.factors = factors or Factors(problem, basic, control)
        if self.factors.basic != basic:
            statuses = [AT_LOWER if status == BASIC else status for status in basis.statuses]
            for variable in self.factors.basic:
                statuses[variable] = BASIC
            basis = Basis.of(problem, statuses)
        self.basis = basis
        self._approximations: dict[int, Vertex] = {}

    def approximated(self, bits: int) -> Vertex:
        """The same vertex to a limited precision."""
        if bits not in self._approximations:
            rough = Vertex(self.problem, self.basis, self.control, factors=self.factors, bits=bits)
            self._approximations[bits] = rough
        return self._approximations[bits]

    @cached_property
    def primal(self) -> Vector:
        """The point, by column."""
        lower, upper = self.problem.lower, self.problem.upper
        resting = [
            low if status == AT_LOWER else high if status == AT_UPPER else None
            for status, low, high in zip(self.basis.statuses, lower, upper)
        ]
        return self.point_from(dict(compress(enumerate(resting), resting)))

    @cached_property
    def dual(self) -> Vector:
        """By row, the change in the stated objective per unit of the row's side."""
        return self.multipliers_for({j: self.problem.costs[j] for j in self.factors.columns})

    @cached_property
    def values(self) -> Vector:
        """The point by variable: the columns, then the rows' activities."""
        return with_activities(self.problem, self.primal, self.control)

    @cached_property
    def reduced_costs(self) -> Vector:
        """By variable, the change in the stated objective per unit; for a row that is its dual."""
        dual = self.dual
        sums = [cost * dual.denominator if cost else ZERO for cost in self.problem.costs]
        for weight, terms in zip(dual.values, self.problem.row_terms):
            if weight:
                self.control.tick()
                for j, a in terms.items():
                    sums[j] -= weight * a
        return Vector((*sums, *dual.values), dual.denominator)

    def point_from(self, nonbasic: Mapping[int, Rational]) -> Vector:
        """The columns' values when these nonbasic variables have these values and the others 0."""
        problem, n = self.problem, self.problem.column_count
        columns = {j: value for j, value in nonbasic.items() if j < n}
        sides = [nonbasic.get(n + i, ZERO) for i in self.factors.tight]
        if columns:
            for k, i in enumerate(self.factors.tight):
                terms = problem.row_terms[i]
                for j in terms.keys() & columns.keys():
                    sides[k] -= terms[j] * columns[j]
        solved = self.factors.kernel_solve(sides, bits=self.bits)
        return _merged(n, self.factors.columns, solved, columns)

    def multipliers_for(self, costs: Mapping[int, Rational]) -> Vector:
        """The y by row with which y [A | -I] has these entries at the basic variables, else 0."""
        loose, rest = without_loose_rows(self.problem, costs)
        sides = [rest.get(j, ZERO) for j in self.factors.columns]
        solved = self.factors.kernel_solve(sides, transposed=True, bits=self.bits)
        return _merged(self.problem.row_count, self.factors.tight, solved, loose)

    @cached_property
    def primal_violations(self) -> dict[int, Rational]:
        """For each basic variable outside its sides, how far it would have to move back.

        The distances are signed, and still to be divided by `values.denominator`.
        """
        lower, upper = self.problem.lower, self.problem.upper
        values, denominator = self.values.values, self.values.denominator
        noise = self._noise(denominator)
        violations = {}
        for v in self.factors.basic:
            for sign, side in ((1, lower[v]), (-1, upper[v])):
                if side is not None and sign * (gap := side * denominator - values[v]) > noise:
                    violations[v] = gap
        return violations

    @cached_property
    def dual_violations(self) -> dict[int, Rational]:
        """The reduced costs, still over their denominator, that say the objective could improve."""
        lower, upper = self.problem.lower, self.problem.upper
        maximise = self.problem.sense == "max"
        noise = self._noise(self.dual.denominator)
        return {
            v: cost
            for v, (cost, status) in enumerate(zip(self.reduced_costs.values, self.basis.statuses))
            if cost
            and status not in (BASIC, AT_UPPER if (cost > 0) == maximise else AT_LOWER)
            and (lower[v] is None or lower[v] != upper[v])
            and abs(cost) > noise
        }

    def _noise(self, denominator: Integer) -> Integer:
        """Violations of up to this size may come from approximating alone."""
        return 0 if self.bits is None else denominator >> (self.bits * 3 // 4)

    def optimal_proof(self) -> OptimalProof:
        """The claim that this vertex is optimal."""
        objective = self.primal.dot(self.problem.costs) + self.problem.offset
        return OptimalProof(objective, self.primal, self.dual)

    def farkas_proof(self, stuck: int, rising: bool) -> FarkasProof:
        """The claim that a basic variable cannot rise, or fall, as far as its side."""
        return FarkasProof(self.multipliers_for({stuck: -ONE if rising else ONE}))

    def unbounded_proof(self, entering: int, rising: bool) -> UnboundedProof:
        """The claim that this vertex is feasible and the edge along a variable has no end."""
        return UnboundedProof(self.primal, self.point_from({entering: ONE if rising else -ONE}))


def with_activities(problem: Problem, point: Vector, control: Control) -> Vector:
    """A vector by column, extended by each row's sum."""
    x, sums = point.values, []
    for terms in problem.row_terms:
        control.tick()
        sums.append(sum([a * x[j] for j, a in terms.items() if x[j]], ZERO))
    return Vector((*x, *sums), point.denominator)


def _merged(
    length: int, places: Sequence[int], solved: Vector, others: Mapping[int, Rational]
) -> Vector:
    """One vector from a solution at some places and short rationals at others."""
    short = Vector.of(others.values())
    denominator = lcm(solved.denominator, short.denominator)
    values = [mpz(0)] * length
    parts: Iterable[tuple[Iterable[int], Vector]] = ((places, solved), (others, short))
    for keys, part in parts:
        factor = denominator // part.denominator
        entries = part.values if factor == 1 else [value * factor for value in part.values]
        for key, value in zip(keys, entries):
            values[key] = value
    return Vector(tuple(values), denominator)
