"""What holds throughout the search, exactly: the rows, the bounds, and the facts that gave them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from exactlp.certificate.derivations import common_step
from exactlp.certificate.proofs import Steps
from exactlp.integer.steps import (
    OBJECTIVE_SPLIT,
    Close,
    Lemma,
    Split,
    Step,
    Tighten,
    with_row,
    written,
)
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem


class Row(NamedTuple):
    terms: Mapping[int, Rational]
    lower: Side
    upper: Side
    factor: float = 1.0
    """Its copy in doubles is this power of two times the row as it is stated."""


class Formulation:
    """A problem as one to minimise, with no constant. Row ids are places in `rows`.

    After the model's rows comes the cutoff, by which only points that may beat the best are left.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sign = 1 if problem.sense == "min" else -1
        self.costs = {j: self.sign * cost for j, cost in enumerate(problem.costs) if cost}
        self._definitions, self._terms, self._origin = _in_integers(problem, self.costs)
        self.step = self.step_of(self._terms)
        """Any two points' objectives differ by a multiple of this, unless it is 0."""
        self.lower, self.upper = list(problem.column_lower), list(problem.column_upper)
        self.cutoff = problem.row_count
        self.rows = [*map(Row, problem.row_terms, problem.row_lower, problem.row_upper)]
        self.rows.append(Row(self.costs, None, None))
        self.kept = set(range(problem.row_count))
        """The rows of the model, or what has taken their place, that the relaxation needs."""
        self.facts: list[Sequence[Step]] = []

    def step_of(self, terms: Mapping[int, Rational]) -> Rational:
        """The number whose multiples a sum of integer columns takes; 0 for any other sum."""
        if not terms or not self.problem.integers.issuperset(terms):
            return ZERO
        return common_step(terms)

    def add_lemma(
        self, terms: Mapping[int, Rational], side: Rational, *proof: Step, factor: float = 1.0
    ) -> int:
        """Take `terms . x >= side` as a row, and give its id. Its terms must not be a bound's."""
        self.facts.append([Lemma(terms, side, len(self.rows)), *proof])
        self.rows.append(Row(terms, side, None, factor))
        return len(self.rows) - 1

    def add_bound(self, column: int, sign: int, least: Rational, *proof: Step) -> None:
        """Take `sign * column >= least` as a bound, given the subtree that shows it."""
        row = self.add_lemma({column: 2 * sign * ONE}, 2 * least, *proof)
        self.facts.append([Tighten({row: 1}, {column: sign * least})])
        (self.lower if sign > 0 else self.upper)[column] = sign * least

    @property
    def _splits_objective(self) -> bool:
        return bool(self.step) and len(self._terms) > 1

    def cut_off_at(self, best: Rational) -> None:
        """A point of this value is known."""
        upper = best - self.step if self._splits_objective else best
        self.rows[self.cutoff] = Row(self.costs, None, upper)

    def rounded_up(self, bound: Rational) -> Rational:
        """A lower bound on the objective, raised to the next value that a point can have."""
        step, origin = self.step, self._origin
        return origin + math.ceil((bound - origin) / step) * step if step else bound

    def stated(self, value: Rational) -> Rational:
        """A value of our objective as one of the model's."""
        return self.sign * value + self.problem.offset

    def restricted(
        self, ids: Sequence[int], lower: Sequence[Side], upper: Sequence[Side]
    ) -> Problem:
        """The linear program with these rows and bounds."""
        rows = [self.rows[i] for i in ids]
        return replace(
            self.problem,
            sense="min",
            offset=ZERO,
            costs=tuple([self.sign * cost for cost in self.problem.costs]),
            column_lower=tuple(lower),
            column_upper=tuple(upper),
            integers=frozenset(),
            row_names=tuple(map(str, ids)),
            row_terms=tuple([row.terms for row in rows]),
            row_lower=tuple([row.lower for row in rows]),
            row_upper=tuple([row.upper for row in rows]),
        )

    def proof(self, tree: Sequence[Step], least: Rational | float) -> Steps:
        """All the steps that show the objective to be at least this, given those of the tree."""
        factors, first_place = np.array([row.factor for row in self.rows]), self.cutoff + 1
        if not self._splits_objective or least == math.inf:
            return written(first_place, factors, self.facts, tree)
        # The checker's own cutoff leaves in the points that tie. A split leaves them out, and then
        # a bound that would have to be rounded up contradicts the new cutoff.
        step, most = self.step, least - self.step
        split = Split({j: a / step for j, a in self._terms.items()}, (most - self._origin) / step)
        padding = dict.fromkeys(islice(self._terms, 2), ZERO)  # One term alone could be a bound.
        lemma = Lemma(padding | {j: -c for j, c in self.costs.items()}, -most, self.cutoff)
        factors[self.cutoff] = -1
        above = self._definitions | {OBJECTIVE_SPLIT: step}
        cutoff: list[Step] = [lemma, Close({i: -weight for i, weight in above.items()}, 1)]
        below = [
            Close(with_row(part.multipliers, self.cutoff, -part.scale))
            if isinstance(part, Close) and part.scale
            else part
            for part in tree
        ]
        facts: list[Sequence[Step]] = [[split], cutoff, *self.facts]
        return written(first_place, factors, facts, [*below, Close(above, 1)])


def _in_integers(
    problem: Problem, costs: Mapping[int, Rational]
) -> tuple[dict[int, Rational], Mapping[int, Rational], Rational]:
    """The objective as multiples of equalities, terms that are left, and the equalities' sum.

    Modelling tools often minimise a continuous column that equalities define by integer ones.
    """
    known, definitions = set(problem.integers), []
    sides = enumerate(zip(problem.row_lower, problem.row_upper))
    equalities = [i for i, (lower, upper) in sides if lower is not None and lower == upper]
    for i in equalities + equalities[::-1] + equalities:
        if len(new := [j for j in problem.row_terms[i] if j not in known]) == 1:
            known.update(new)
            definitions.append((i, *new))
    if not known.issuperset(costs):
        return {}, costs, ZERO
    terms, weights, origin = dict(costs), {}, ZERO
    for i, j in reversed(definitions):
        if cost := terms.get(j):
            row = problem.row_terms[i]
            weights[i] = weight = cost / row[j]
            terms |= {k: terms.get(k, ZERO) - weight * a for k, a in row.items()}
            origin += weight * problem.row_lower[i]
    terms = {j: a for j, a in terms.items() if a}
    return (weights, terms, origin) if len(terms) > 1 else ({}, costs, ZERO)
