"""Builds a problem around a proof that was chosen first. No solver is involved.

A point is chosen, and every column and row gets sides that it either rests on or clears.

- Optimal: the costs are a combination, with the right signs, of the sides that it rests on.
- Infeasible: a closing row denies what such a combination implies.
- Unbounded: a ray is chosen too, and rows and costs are bent to suit it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import partial

from gmpy2 import mpq

from exactlp.certificate.proofs import FarkasProof, OptimalProof, Proof, UnboundedProof
from exactlp.fuzz import transforms
from exactlp.fuzz.choices import Choices
from exactlp.fuzz.integer_planting import hidden
from exactlp.fuzz.profile import (
    CHARACTERS,
    HAS_LOWER,
    HAS_UPPER,
    TWO_SIDED,
    Profile,
    has_closing_row,
    obstacle,
    rows_needed,
)
from exactlp.fuzz.transforms import Terms, combination
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Result

_DENOMINATORS = {"integer": (1,), "double": (1, 1, 1, 2, 4), "rational": (1, 1, 2, 3, 7, 10)}
_NUMERATORS = (1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 7, 9, 12, 25)
_SIZES = {
    numbers: [mpq(above, below) for below in denominators for above in _NUMERATORS]
    for numbers, denominators in _DENOMINATORS.items()
}
"""Positive numbers, mostly small ones, since ties are what trouble solvers."""
_NARROWEST_GAP = 30
"""In bits. It leaves 23 of a double's 53 for the whole part of a side."""


@dataclass
class _Variable:
    """A column or a row's activity, with all that was chosen for it."""

    kind: str
    rests: bool
    """Whether the point is on one of its sides."""
    facing: int
    """1 if that is the lower side, and -1 if it is the upper."""
    room: Rational
    """The distance to a side that the point clears."""
    price: Rational
    """The size of its dual or reduced cost, if it rests."""
    share: Rational
    """The size of its part in a row that combines others."""
    value: Rational = ZERO
    rate: Rational = ZERO
    """Its change along the ray."""
    terms: Terms = field(default_factory=dict)
    """What it is in terms of the columns."""
    is_integer: bool = False

    def settle(self) -> None:
        """Make `rests` and `facing` agree with the kind."""
        if self.kind not in TWO_SIDED:
            self.facing = -1 if self.kind in HAS_UPPER else 1
        self.rests = self.kind in ("fixed", "equal") or (self.rests and self.kind != "free")

    def sides(self) -> tuple[Side, Side]:
        if self.kind in ("fixed", "equal"):
            return self.value, self.value
        near = self.value - (0 if self.rests else self.facing * self.room)
        far = self.value + self.facing * self.room
        lower, upper = (near, far) if self.facing > 0 else (far, near)
        return lower if self.kind in HAS_LOWER else None, upper if self.kind in HAS_UPPER else None


def plant(choices: Choices, profile: Profile) -> Result:
    """A problem that fits the profile, with its proof, which the checker has accepted."""
    return _Planting(choices, profile).result()


class _Planting:
    def __init__(self, choices: Choices, profile: Profile) -> None:
        self.choices, self.profile = choices, profile
        # Only an optimum makes an integer solver search and prune.
        favoured = ("optimal",) * 4 * (profile.integers and "optimal" in profile.outcomes)
        self.outcome = choices.pick((*profile.outcomes, *favoured))
        needed = rows_needed(self.outcome, profile.characters or ())
        # Half of an integer program's rows are kept for hiding the others.
        least, most = (max(needed, -(-count // (1 + profile.integers))) for count in profile.rows)
        self.columns = choices.many(*profile.columns, self._column)
        drawn = choices.many(least, most, self._row)
        self.rows = [row for row, _ in drawn]
        self.variables = self.columns + self.rows
        self.characters = self._characters()
        if profile.integers:
            self._choose_integers()
        self._choose_resting()
        self._place_columns()
        for row, entries in drawn:
            row.terms = self._spread(entries)

    def _size(self, choices: Choices) -> Rational:
        return choices.pick(_SIZES[self.profile.numbers])

    def _number(self, choices: Choices) -> Rational:
        return choices.pick((0, 1, -1)) * self._size(choices)

    def _variable(self, choices: Choices, kinds: tuple[str, ...]) -> _Variable:
        return _Variable(
            kind=choices.pick(kinds),
            rests=not choices.one_in(2),
            facing=choices.pick((1, -1)),
            room=self._size(choices),
            price=self._size(choices),
            share=mpq(choices.integer(0, 2)),
        )

    def _column(self, choices: Choices) -> _Variable:
        column = self._variable(choices, self.profile.column_kinds)
        column.value = self._number(choices)
        if self.outcome == "unbounded":
            column.rate = mpq(choices.pick((0, 1, -1, 2)))
        return column

    def _row(self, choices: Choices) -> tuple[_Variable, list[tuple[int, Rational]]]:
        """A row and its entries, drawn without regard to how many columns there turn out to be."""
        most, density = self.profile.columns[1], self.profile.density
        count = (1, most) if density is None else (max(1, round(density * most)),) * 2
        row = self._variable(choices, self.profile.row_kinds)
        return row, choices.many(*count, partial(self._entry, most))

    def _entry(self, places: int, choices: Choices) -> tuple[int, Rational]:
        return choices.integer(0, places - 1), choices.pick((1, -1)) * self._size(choices)

    def _characters(self) -> list[str]:
        if self.profile.characters is not None:
            return list(self.profile.characters)
        chosen: list[str] = []
        room = len(self.rows), self.profile.row_kinds, self.profile.column_kinds
        for name in CHARACTERS:
            if self.choices.one_in(6) and not obstacle(self.outcome, [*chosen, name], *room):
                chosen.append(name)
        return chosen

    def _choose_integers(self) -> None:
        """Most are boxed, and half of those binary, since a search may not end on the others."""
        choices = self.choices
        is_boxed = "boxed" in self.profile.column_kinds and not choices.one_in(8)
        odds = choices.pick((2, 4, 100))
        for column in self.columns:
            if column is self.columns[-1] or not choices.one_in(odds):
                column.is_integer = True
                column.value, column.room = mpq(round(column.value)), mpq(math.ceil(column.room))
                if is_boxed and column.kind != "fixed":
                    column.kind = "boxed"
                if column.kind == "boxed" and choices.one_in(2):
                    column.value, column.room, column.rests = mpq(column.facing < 0), ONE, True

    def _choose_resting(self) -> None:
        """Rest on every side if the point is to be degenerate; else on one for each column."""
        degenerate = "primal-degenerate" in self.characters
        if degenerate:
            for column in self.columns:
                _restrict(column, self.profile.column_kinds, HAS_LOWER | HAS_UPPER)
        if self.outcome == "unbounded":
            one_way = (HAS_LOWER | HAS_UPPER) - TWO_SIDED
            _restrict(self.columns[0], self.profile.column_kinds, one_way | {"free"})
        for row in self.rows:
            if degenerate or (row is self.rows[-1] and self._closes()):
                _restrict(row, self.profile.row_kinds, HAS_LOWER | HAS_UPPER)
        resting = 0
        for variable in self.variables:
            variable.rests = degenerate or (variable.rests and resting < len(self.columns))
            variable.settle()
            resting += variable.rests and not variable.is_integer

    def _closes(self) -> bool:
        return has_closing_row(self.outcome, self.characters)

    def _place_columns(self) -> None:
        for j, column in enumerate(self.columns):
            column.terms = {j: ONE}
            if column.kind == "nonnegative":
                column.value = ZERO if column.rests else column.room
            if j == 0 and self.outcome == "unbounded":
                column.rate = -ONE if column.rate < 0 else ONE
            if column.kind != "free":
                column.rate = ZERO if column.kind in TWO_SIDED else column.facing * abs(column.rate)

    def _used_columns(self) -> int:
        return len(self.columns) - ("empty-columns" in self.characters)

    def _spread(self, entries: list[tuple[int, Rational]]) -> Terms:
        """The entries, each in a column of its own."""
        vacant = list(range(self._used_columns()))
        count = len(vacant)
        if self.profile.density is not None:
            count = min(count, max(1, round(self.profile.density * count)))
        return {vacant.pop(place % len(vacant)): value for place, value in entries[:count]}

    def result(self) -> Result:
        ordinary = self.rows[: len(self.rows) - self._closes()]
        if "empty-rows" in self.characters:
            ordinary[-1].terms = {}
        dependent = range(0)
        if "rank-deficient" in self.characters:
            end = len(ordinary) - ("empty-rows" in self.characters)
            dependent = range(end - self.choices.integer(1, end // 2), end)
        for i, row in enumerate(ordinary):
            if i in dependent:
                row.terms = self._depending(row, ordinary[: dependent.start])
            self._follow_ray(row, level=i == 0 and bool(dependent))
            row.value = self._along(row.terms, "value")
        farkas = self._close(ordinary) if self._closes() else []
        planted = self._with_objective(farkas)
        if self.choices.pick(self.profile.senses) == "max":
            planted = transforms.negated(planted)
        integers = [j for j, column in enumerate(self.columns) if column.is_integer]
        if "badly-scaled" in self.characters:
            whole = self.profile.numbers == "integer"
            planted = transforms.scale(self.choices, planted, whole, integers)
        if not integers:
            return planted
        values = {j: self.columns[j].value for j in integers}
        return hidden(self.choices, planted, values, self.profile)

    def _along(self, terms: Terms, part: str) -> Rational:
        """The terms' sum at the point (`part` is "value") or along the ray ("rate")."""
        return sum([a * getattr(self.columns[j], part) for j, a in terms.items()], ZERO)

    def _depending(self, row: _Variable, sources: list[_Variable]) -> Terms:
        """A combination of two rows that the ray runs along, as it does along the first."""
        level = [source for source in sources if not source.rate]
        first, second = self.choices.pick(level), self.choices.pick(level)
        return combination([(ONE, first.terms), (row.facing * row.share, second.terms)])

    def _follow_ray(self, row: _Variable, level: bool) -> None:
        """Change the row so that the ray leaves none of its sides; with `level`, none nearer."""
        rate = self._along(row.terms, "rate")
        if rate and (level or row.kind in TWO_SIDED):
            row.terms = combination([(ONE, row.terms), (-rate * self.columns[0].rate, {0: ONE})])
        elif rate * row.facing < 0 and row.kind != "free":
            row.terms = combination([(-ONE, row.terms)])
        row.rate = self._along(row.terms, "rate")

    def _close(self, ordinary: list[_Variable]) -> list[Rational]:
        """Set the last row against sides that the point rests on. Gives the Farkas multipliers."""
        closing = self.rows[-1]
        others = self.columns[: self._used_columns()] + ordinary
        usable = [other.rests and not other.rate for other in others]
        shares = [other.facing * other.share * use for other, use in zip(others, usable)]
        if not any(shares) and any(usable):
            last = max(k for k, use in enumerate(usable) if use)
            shares[last] = mpq(others[last].facing)
        parts = [(-closing.facing * share, other.terms) for share, other in zip(shares, others)]
        closing.terms = combination(parts)
        gap = closing.room
        if "nearly-infeasible" in self.characters:
            gap = mpq(1, 2 ** self.choices.integer(8, _NARROWEST_GAP))
            if self.profile.numbers == "integer":
                closing.terms = combination([(1 / gap, closing.terms)])
                shares, gap = [share / gap for share in shares], ONE
        closing.value = self._along(closing.terms, "value")
        if self.outcome == "infeasible":
            closing.rests = True
            closing.value += closing.facing * gap
        elif "primal-degenerate" not in self.characters:
            closing.rests, closing.room = closing.kind == "equal", gap
        return [*shares[self._used_columns() :], mpq(closing.facing)]

    def _with_objective(self, farkas: list[Rational]) -> Result:
        n = len(self.columns)
        prices = [v.facing * v.price if v.rests else ZERO for v in self.variables]
        if "dual-degenerate" in self.characters:
            priced = [k for k in self.choices.shuffled(len(prices)) if prices[k]]
            for k in priced[self.choices.integer(0, max(0, min(n, len(priced)) - 1)) :]:
                prices[k] = ZERO
        parts = [(price, variable.terms) for price, variable in zip(prices, self.variables)]
        if self.outcome != "optimal" and self.choices.one_in(2):
            parts = [(column.share - 1, column.terms) for column in self.columns]
        costs = combination(parts)
        if self.outcome == "unbounded" and (slope := self._along(costs, "rate")) >= 0:
            lead = self.columns[0]
            costs = combination([(ONE, costs), (-(slope + lead.price) * lead.rate, lead.terms)])
        offset = self._number(self.choices) if self.profile.constant else ZERO
        lower, upper = zip(*[variable.sides() for variable in self.variables])
        problem = Problem(
            offset=offset,
            column_names=tuple(f"x{j}" for j in range(n)),
            costs=tuple(costs.get(j, ZERO) for j in range(n)),
            column_lower=lower[:n],
            column_upper=upper[:n],
            row_names=tuple(f"r{i}" for i in range(len(self.rows))),
            row_terms=tuple(row.terms for row in self.rows),
            row_lower=lower[n:],
            row_upper=upper[n:],
        )
        point = Vector.of(column.value for column in self.columns)
        proof: Proof
        if self.outcome == "optimal":
            proof = OptimalProof(self._along(costs, "value") + offset, point, Vector.of(prices[n:]))
        elif self.outcome == "infeasible":
            proof = FarkasProof(Vector.of(farkas))
        else:
            proof = UnboundedProof(point, Vector.of(column.rate for column in self.columns))
        return transforms.proven(problem, proof)


def _restrict(variable: _Variable, kinds: tuple[str, ...], wanted: frozenset[str]) -> None:
    """Give the variable one of the wanted kinds, if any of them is allowed."""
    if variable.kind not in wanted:
        variable.kind = next((kind for kind in kinds if kind in wanted), variable.kind)
