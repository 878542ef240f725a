"""Hides a planted LP in an integer program, whose proof is a tree that finds the LP again.

The LP's point is whole in the integer columns. For a whole-numbered form f that is 0 or 1 there,
a constraint `t >= b` gives way to the pair

    t + s f >= b    and    t + u (1 - f) >= b,    with s and u above 0.

Every integer point has f <= 0 or f >= 1, and so still meets the constraint, but the relaxation need
not. Large s and u make big-M rows. Each of the pair may be hidden in turn, for a deeper cut.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq

from exactlp.certificate.proofs import (
    FarkasProof,
    InfeasibleTree,
    OptimalProof,
    OptimalTree,
    UnboundedProof,
    pairs_text,
)
from exactlp.fuzz.choices import Choices
from exactlp.fuzz.profile import Profile
from exactlp.fuzz.transforms import Terms, combination, proven
from exactlp.model.numbers import ONE, ZERO, Rational, Side, fraction_text
from exactlp.result import Result

_Weights: TypeAlias = dict[int, Rational]
"""Multipliers by row number that give one inequality. There are none for a bound."""
_SLOPES = (1, 2, 3, 5, 7, 12)
_BIG_M_BITS = (0, 0, 0, 0, 3, 6, 10, 13)


def hidden(choices: Choices, lp: Result, point: Terms, profile: Profile) -> Result:
    """The integer program. `point` holds the integer columns, with their planted values."""
    return _Hiding(choices, lp, point, profile).result()


class _Hiding:
    def __init__(self, choices: Choices, lp: Result, point: Terms, profile: Profile) -> None:
        self.choices, self.lp, self.point, self.profile = choices, lp, point, profile
        ray = getattr(lp.proof, "ray", None)
        self.level = [j for j in point if ray is None or not ray[j]]
        """The columns that a form may have, if the ray is to stay feasible."""
        m, (least, most) = lp.problem.row_count, profile.rows
        self.row_count = m and max(choices.integer(max(least, m), most), min(2 * m, most))
        self.next_row = self.row_count + 1
        """The number of the next row that the proof adds. Before it comes the objective."""
        self.rows: list[tuple[Terms, Side, Side]] = []
        self.steps: list[tuple[str, str, str]] = []

    def result(self) -> Result:
        problem, proof = self.lp.problem, self.lp.proof
        y = [ZERO] * problem.row_count
        if isinstance(proof, OptimalProof):
            y = list(proof.dual if problem.sense == "min" else -proof.dual)
        elif isinstance(proof, FarkasProof):
            y = list(proof.farkas)
        pool = [i for i, weight in enumerate(y) for _ in range(6 if weight else 1)]
        extra = Counter(self.choices.pick(pool) for _ in range(self.row_count - problem.row_count))
        lower, upper = list(problem.column_lower), list(problem.column_upper)
        is_loose = self.profile.numbers != "integer" and self.choices.one_in(12)
        left_open = self._loosen(lower, upper) if is_loose else 0
        parts = [(abs(y[i]), self._spread(i, y[i], 1 + extra[i])) for i in range(len(y))]
        self._step("close", combination(parts), int(isinstance(proof, OptimalProof)))
        self.steps += [("close", "", "0")] * left_open
        terms, row_lower, row_upper = zip(*self.rows) if self.rows else ((), (), ())
        problem = replace(
            problem,
            column_lower=tuple(lower),
            column_upper=tuple(upper),
            integers=frozenset(self.point),
            row_names=tuple(f"r{i}" for i in range(self.row_count)),
            row_terms=terms,
            row_lower=row_lower,
            row_upper=row_upper,
        )
        if isinstance(proof, UnboundedProof):
            return proven(problem, proof)
        if isinstance(proof, OptimalProof):
            return proven(problem, OptimalTree(proof.objective, proof.primal, tuple(self.steps)))
        return proven(problem, InfeasibleTree(tuple(self.steps)))

    def _loosen(self, lower: list[Side], upper: list[Side]) -> int:
        """Give boxed integer columns fractional bounds. Says how many branches stay open."""
        boxed = [j for j in self.point if None not in (lower[j], upper[j]) and lower[j] < upper[j]]
        for j in boxed:
            self._step("split", {j: ONE}, lower[j] - 1)
            self._step("close", {}, 0)
            self._step("split", {j: ONE}, upper[j])
            lower[j], upper[j] = lower[j] - mpq(1, 2), upper[j] + mpq(3, 4)
        return len(boxed)

    def _spread(self, i: int, price: Rational, count: int) -> _Weights:
        """State row i in so many rows. Gives the weights for the side of it that has the price."""
        problem = self.lp.problem
        row = terms, lower, upper = problem.row_terms[i], problem.row_lower[i], problem.row_upper[i]
        way = -1 if price < 0 or lower is None else 1
        side, sides = lower if way > 0 else upper, (lower is not None) + (upper is not None)
        may_part = {"at-most", "at-least"}.issubset(self.profile.row_kinds)
        if count == 1 or not terms or not sides or (sides == 2 and not may_part):
            self.rows += [row] * count
            return {len(self.rows) - 1: mpq(way)}
        if sides == 2:
            self.rows.append((terms, None, upper) if way > 0 else (terms, lower, None))
        return self._imply(combination([(way, terms)]), way * side, way, count + 1 - sides)

    def _imply(self, terms: Terms, side: Rational, way: int, count: int) -> _Weights:
        """Add rows that imply `terms >= side`, written as upper limits if `way` is -1."""
        if count == 1:
            lower, upper = (side, None) if way > 0 else (None, -side)
            self.rows.append((combination([(way, terms)]), lower, upper))
            return {len(self.rows) - 1: mpq(way)}
        choices, bits = self.choices, self.choices.pick(_BIG_M_BITS)
        s, u = (mpq(choices.pick(_SLOPES) << bits) for _ in "su")
        # With no form, the second row is only a slacker copy of the first.
        for form in (self._form(), {}):
            k = sum([a * self.point[j] for j, a in form.items()], -mpq(choices.integer(0, 1)))
            pair = [
                (combination([(ONE, terms), (s, form)]), side + s * k),
                (combination([(ONE, terms), (-u, form)]), side - u * (k + 1)),
            ]
            numbers = (number for row, end in pair for number in (*row.values(), end))
            if self.profile.numbers != "double" or all(float(x) == x for x in numbers):
                break
        share = choices.integer(1, count - 1)
        first, second = (self._imply(*row, way, n) for row, n in zip(pair, (share, count - share)))
        self._step("lemma", terms, side)
        self._step("split", form, k)
        self._step("close", combination([(ONE, first), (-s, self._assumed(form))]), 1)
        self._step("close", combination([(ONE, second), (u, self._assumed(form))]), 1)
        lemma = self._assumed(terms)
        self.next_row += len(lemma)
        return lemma

    def _form(self) -> Terms:
        if not self.level:
            return {}
        size = self.choices.pick((1, 1, 1, 2, 3))
        signs = (1,) if size == 1 else (1, -1, 2, 3)
        return {self.choices.pick(self.level): mpq(self.choices.pick(signs)) for _ in range(size)}

    def _assumed(self, terms: Terms) -> _Weights:
        """The checker takes one column with the coefficient 1 as a bound, and else adds a row."""
        return {} if list(terms.values()) == [1] else {self.next_row: ONE}

    def _step(self, kind: str, pairs: Terms, number: Rational) -> None:
        text = pairs_text((k, fraction_text(value)) for k, value in pairs.items())
        self.steps.append((kind, text, fraction_text(mpq(number))))
