"""The stored tableau: every rate of the current basis, as an `mpq`."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from typing import TYPE_CHECKING

from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.display import Displayed
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.tableau.dictionary import Dictionary, Rates, add_multiple, bit_size, ticking

if TYPE_CHECKING:
    from exactlp.tableau.events import Snapshot

_LONG_BITS = 4096
"""With numbers longer than this, one row can take long enough to need the clock."""


class Tableau(Dictionary, Displayed):
    """The tableau of a problem whose sides do not cross, at the slack basis or at `start`.

    A singular start, or one with the wrong count, is completed with slacks.
    """

    is_stored = True

    def __init__(
        self, problem: Problem, start: Basis | None = None, control: Control | None = None
    ) -> None:
        super().__init__(problem, control)
        n = problem.column_count
        self.basic = list(range(n, n + problem.row_count))
        self.nonbasic = list(range(n))
        self._rows = dict(zip(self.basic, map(dict, problem.row_terms)))
        self._gains = dict(self.weights)
        if start is None:
            start = Basis.slack(problem)
        else:
            self._bring_in(start.statuses)
        self._settle(start, self.basic)

    def of(self, problem: Problem, start: Basis) -> Tableau:
        return Tableau(problem, start, self.control)

    def _bring_in(self, statuses: tuple[int, ...]) -> None:
        for entering in range(self.problem.column_count):
            if statuses[entering] == BASIC:
                places = [v for v in self.column(entering) if statuses[v] != BASIC]
                if places:
                    self._exchange(entering, min(places, key=lambda v: len(self._rows[v])))

    def _point(self, resting: list[Rational]) -> list[Rational]:
        values = list(resting)
        for variable, row in ticking(self._rows.items(), self.control):
            values[variable] = sum([a * resting[j] for j, a in row.items() if resting[j]], ZERO)
        return values

    def combination(self, weights: Mapping[int, Rational]) -> Rates:
        total: dict[int, Rational] = {}
        for variable, weight in ticking(weights.items(), self.control):
            add_multiple(total, weight, self._rows.get(variable, {variable: ONE}).items())
        return Rates(total)

    def row(self, variable: int) -> Rates:
        return Rates(self._rows[variable])

    def gains(self) -> Rates:
        return Rates(self._gains)

    def column(self, variable: int) -> Mapping[int, Rational]:
        return {basic: row[variable] for basic, row in self._rows.items() if variable in row}

    def _exchange(self, entering: int, leaving: int) -> None:
        old = self._rows.pop(leaving)
        scale = -1 / old.pop(entering)
        old[leaving] = -ONE
        solved = {j: rate * scale for j, rate in ticking(old.items(), self.control)}
        terms = solved.items()
        length = sum(map(bit_size, solved.values())) // len(solved)
        for row in (*self._rows.values(), self._gains):
            if entering in row:
                self.control.tick()
                factor = row.pop(entering)
                bits = length + bit_size(factor)
                add_multiple(
                    row, factor, terms if bits < _LONG_BITS else ticking(terms, self.control)
                )
                self.work += len(solved) * (1 + bits // 64 + (bits // 1024) ** 2)
        self._rows[entering] = solved
        self.basic[self.basic.index(leaving)] = entering
        self.nonbasic[self.nonbasic.index(entering)] = leaving

    def copy(self) -> Tableau:
        """A tableau that can be pivoted without changing this one."""
        twin = copy.copy(self)
        for name in ("basic", "nonbasic", "lower", "upper", "statuses", "values", "violated"):
            setattr(twin, name, getattr(self, name).copy())
        twin.fixed = set(self.fixed)
        twin._gains = dict(self._gains)
        twin._rows = {variable: dict(row) for variable, row in self._rows.items()}
        return twin

    def pivot(self, entering: int, leaving: int, side: int | None = None) -> None:
        """Make any pivot that the algebra allows, feasible or not; refuse others with the reason.

        `leaving` comes to rest at `side`, by default its nearest. For a bound flip, name one
        variable twice.
        """
        enters, leaves = map(self.problem.variable_name, (entering, leaving))
        if self.statuses[entering] == BASIC:
            raise InputError(f"{enters!r} cannot enter: it is already basic")
        sides = [s for s in (AT_LOWER, AT_UPPER) if self.side(leaving, s) is not None]
        if leaving == entering:
            sides = [s for s in sides if s != self.statuses[entering]]
            if not sides:
                raise InputError(f"{enters!r} cannot flip: it has no other side")
        elif self.statuses[leaving] != BASIC:
            raise InputError(f"{leaves!r} cannot leave: it is not basic")
        elif entering not in self._rows[leaving]:
            raise InputError(f"the entry in row {leaves!r} and column {enters!r} is zero")
        elif not sides:
            raise InputError(f"{leaves!r} cannot leave: it is free, with no side to rest at")
        if side is None:
            side = min(sides, key=lambda s: abs(self.side(leaving, s) - self.values[leaving]))
        elif side not in sides:
            raise InputError(f"{leaves!r} cannot come to rest at that side")
        self.move(entering, leaving, side)

    def snapshot(self) -> Snapshot:
        """The tableau as it stands, as a value."""
        from exactlp.tableau.events import Snapshot

        problem, nonbasic = self.problem, tuple(self.nonbasic)
        point = tuple(self.values[: problem.column_count])
        return Snapshot(
            problem=problem,
            basic=tuple(self.basic),
            nonbasic=nonbasic,
            rates=tuple(
                tuple([self._rows[variable].get(j, ZERO) for j in nonbasic])
                for variable in ticking(self.basic, self.control)
            ),
            reduced_costs=tuple([self.sense * self._gains.get(j, ZERO) for j in nonbasic]),
            values=tuple(self.values),
            statuses=tuple(self.statuses),
            lower=tuple(self.lower),
            upper=tuple(self.upper),
            violated=tuple([variable for variable in self.basic if variable in self.violated]),
            objective=sum([c * x for c, x in zip(problem.costs, point)], problem.offset),
            point=point,
        )
