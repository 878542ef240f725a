"""The steps of a checked proof as VIPR's derivations: `asm`, `uns`, `lin` and `rnd`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.checker import Exact, Model, Node, Terms
from exactlp.model.numbers import Rational


def vector_text(entries: Mapping[int, Rational]) -> str:
    pairs = [f"{index} {value!s}" for index, value in sorted(entries.items()) if value]
    return "  ".join([str(len(pairs)), *pairs])


def constraint_text(
    label: str, relation: str, side: Rational, terms: Mapping[int, Rational]
) -> str:
    return f"{label} {relation} {mpq(side)!s} {vector_text(terms)}"


def common_step(terms: Mapping[int, Rational]) -> Rational:
    """The largest number of which every coefficient is a whole multiple."""
    values = terms.values()
    return mpq(math.gcd(*(a.numerator for a in values)), math.lcm(*(a.denominator for a in values)))


@dataclass
class _Split:
    terms: Terms
    side: Exact
    reasons: list[int]
    """For each subtree in turn, its assumption and then what it has shown."""


class Derivations(Node):
    """Walks a proof as the checker does, and knows the number of each constraint that holds."""

    def __init__(
        self,
        model: Model,
        attained: Exact,
        best: Exact,
        numbers: Mapping[tuple[int, str], int],
        count: int,
        columns: int,
    ) -> None:
        """The file has `count` constraints, which `numbers` gives by variable and relation.

        It has so many `columns`: one more than the model if one stands for the constant.
        """
        super().__init__(model, attained, best)
        self.lines: list[str] = []
        self._count, self._best, self._is_min = count, best, model.sense == "min"
        n = len(self.lower)
        self._constant = {numbers[n, "E"]: 1} if columns > n else {}

        def pair(variable: int) -> list[int]:
            return [numbers.get((variable, r), numbers.get((variable, "E"), -1)) for r in "GL"]

        self._rows = {i: pair(columns + i) for i in range(len(self.rows))}
        self._bounds = {
            (j, is_upper, bound): number
            for j in range(n)
            for is_upper, bound, number in zip((0, 1), (self.lower[j], self.upper[j]), pair(j))
        }
        self._open: list[_Split | None] = []
        """The splits, and as None the lemmas, whose subtrees are not finished."""
        self._sources: list[int] = []
        """The constraints that state what the checker assumes next, the first one last."""

    def _derive(self, relation: str, side: Exact, terms: Terms, reason: str) -> int:
        number = self._count + len(self.lines)
        self.lines.append(
            f"{constraint_text(f'd{number}', relation, side, terms)} {{ {reason} }} -1"
        )
        return number

    def _sum(self, relation: str, side: Exact, terms: Terms, weights: Terms) -> int:
        return self._derive(relation, side, terms, f"lin {vector_text(weights)}")

    def _rounded(self, relation: str, side: Exact, terms: Terms, weights: Terms) -> int:
        """The sum is stated first, since `rnd` leaves a sum of equalities as it is."""
        whole = math.ceil(side) if relation == "G" else math.floor(side)
        stated = self._sum(relation, side, terms, weights)
        return self._derive(relation, whole, terms, f"rnd {vector_text({stated: 1})}")

    def _stated_goal(self) -> tuple[Terms, Exact]:
        terms, side, _ = self.goal
        return {j: mpq(a) / self.unit for j, a in terms.items()}, mpq(side) / self.unit

    def _bound(self, j: int, is_upper: bool) -> tuple[int, Exact]:
        bound = self.upper[j] if is_upper else self.lower[j]
        return self._bounds[j, is_upper, bound], bound

    def _weights(self, y: Terms, d: Terms) -> Terms:
        """By constraint, the weights of the rows and of the bounds that cancel their terms."""
        weights = {self._rows[i][w < 0]: w for i, w in y.items() if w}
        return weights | {self._bound(j, w < 0)[0]: w for j, w in d.items() if w}

    def assume(self, terms: Terms, lower: Exact, upper: Exact) -> None:
        source, count = self._sources.pop(), len(self.rows)
        super().assume(terms, lower, upper)
        if len(self.rows) > count:
            self._rows[count] = [source, source]
            return
        j, *before = self.trail[-1]
        if before != [self.lower[j], self.upper[j]]:
            self._bounds[j, lower is None, upper if lower is None else lower] = source

    def split(self, terms: Terms, side: Exact) -> None:
        self._sources = [self._derive("L", side, terms, "asm")]
        self._open.append(_Split(terms, side, self._sources[:]))
        super().split(terms, side)

    def lemma(self, terms: Terms, side: Exact) -> None:
        self._open.append(None)
        super().lemma(terms, side)

    def tighten(self, y: Terms, bounds: Terms) -> None:
        scaled, total, _ = self.combined(y, 0)
        d = {j: mpq(weight) / self.unit for j, weight in scaled.items()}
        weights = self._weights(y, {j: weight for j, weight in d.items() if j not in bounds})
        own = sum(d[j] * (self._bound(j, d[j] < 0)[1] or 0) for j in bounds)
        self._sources = self._isolated(weights, mpq(total) / self.unit - own, d, bounds)[::-1]
        super().tighten(y, bounds)

    def _isolated(self, weights: Terms, side: Exact, d: Terms, bounds: Terms) -> list[int]:
        """From a sum that is left with these columns alone, the bound on each.

        It goes by halves, as one sum for each column would take quadratic room.
        """
        if len(bounds) == 1:
            ((j, bound),) = bounds.items()
            weights = {k: -weight / d[j] for k, weight in weights.items()}
            relation = "L" if d[j] > 0 else "G"
            if -d[j] * bound > side:
                weights = {self._rounded(relation, -side / d[j], {j: 1}, weights): 1}
            return [self._sum(relation, bound, {j: 1}, weights)]
        whole = self._sum("G", side, {j: -d[j] for j in bounds}, weights)
        columns, found = list(bounds), []
        halves = columns[: len(columns) // 2], columns[len(columns) // 2 :]
        for kept, others in (halves, halves[::-1]) if bounds else ():
            weights = {whole: 1} | self._weights({}, {j: d[j] for j in others})
            rest = side + sum(d[j] * self._bound(j, d[j] < 0)[1] for j in others)
            found += self._isolated(weights, rest, d, {j: bounds[j] for j in kept})
        return found

    def close(self, y: Terms, scale: Exact) -> None:
        weights, contradiction = self._closing(y, scale)
        if not self._open and not contradiction:
            self._conclude(weights)
        else:
            terms, side = ({}, contradiction) if contradiction else self._stated_goal()
            self._pass_up(self._sum("G", side, terms, weights), bool(contradiction))
        super().close(y, scale)

    def _closing(self, y: Terms, scale: Exact) -> tuple[Terms, Exact]:
        """The weights that give the goal, and 0; or those that give 0 >= a number, and that."""
        if not self.closes(y, scale):
            for j, (lower, upper) in enumerate(zip(self.lower, self.upper)):
                if lower is not None and upper is not None and lower > upper:
                    return {self._bound(j, False)[0]: 1, self._bound(j, True)[0]: -1}, lower - upper
            for i, (_, lower, upper) in enumerate(self.rows):
                if lower is not None and upper is not None and lower > upper:
                    return dict(zip(self._rows[i], (1, -1))), mpq(lower - upper) / self.unit
        d, total, _ = self.combined(y, scale)
        weights = self._weights(y, {j: mpq(weight) / self.unit for j, weight in d.items()})
        if not scale:
            return weights, mpq(total) / self.unit
        if total >= scale * self.goal[1]:
            return {k: mpq(weight) / scale for k, weight in weights.items()}, 0
        terms, _ = self._stated_goal()
        step = common_step(terms)
        weights = {k: weight / (scale * step) for k, weight in weights.items()}
        units = {j: a / step for j, a in terms.items()}
        return {self._rounded("G", total / (self.unit * scale * step), units, weights): step}, 0

    def _pass_up(self, shown: int, is_false: bool) -> None:
        """A subtree has ended: join each split that this finishes, and open what comes next."""
        terms, side = self._stated_goal()
        while self._open and (split := self._open[-1]) and len(split.reasons) == 3:
            below, shown_below, above = split.reasons
            reason = f"uns {shown_below} {below} {shown} {above}"
            shown, is_false = self._derive("G", side, terms, reason), False
            self._open.pop()
        if not self._open:
            if self._best is not None:
                self._conclude({shown: 1}, is_false)
        elif split := self._open[-1]:
            self._sources = [self._derive("G", split.side + 1, split.terms, "asm")]
            split.reasons += [shown, *self._sources]
        else:
            self._open.pop()
            self._sources = [self._sum("G", side, terms, {shown: 1}) if is_false else shown]

    def _conclude(self, weights: Terms, is_false: bool = False) -> None:
        """State the bound in the model's own sense, with its constant."""
        if self._best is None:
            self._sum("G", 1, {}, weights)
            return
        sign, relation = (1, "G") if self._is_min else (-1, "L")
        if not is_false:
            weights = {k: sign * weight for k, weight in weights.items()} | self._constant
        self.lines.append(
            f"bound {relation} {self._best!s} OBJ {{ lin {vector_text(weights)} }} -1"
        )
