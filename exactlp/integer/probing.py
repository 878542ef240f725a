"""Probing (Savelsbergh, 1994): a bound that follows from both values of a binary column holds.

It finds the true range of a column that only big-M rows hold back, so that M can be cut down.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy

from exactlp.integer.formulation import Formulation
from exactlp.integer.presolve import propagate, rows_by_column, strengthen_rows, tightenings
from exactlp.integer.steps import Close, Split, Step, Tighten
from exactlp.model.control import Control
from exactlp.model.numbers import Rational

_BIG = 1000
"""A big-M coefficient is so many times any that its row gives to a continuous column."""
_ENTRIES = 3000
"""So many entries may be visited for one value of one column."""
_STEPS = 6000
"""Probing ends after about so many steps in all."""


def probe(formulation: Formulation, control: Control) -> None:
    """Try the binary columns of big-M rows, and then strengthen the rows again."""
    if not (columns := _switches(formulation)):
        return
    rows_of, budget = rows_by_column(formulation, sorted(formulation.kept)), _STEPS
    lower, upper, facts = formulation.lower, formulation.upper, len(formulation.facts)
    for j in columns:
        if budget < 0 or lower[j] is None or upper[j] != lower[j] + 1:
            continue
        split = Split({j: 1}, lower[j])
        branches = [_Branch(formulation, rows_of, j, v, control) for v in (lower[j], upper[j])]
        for k, sign, least in list(_common_bounds(formulation, branches)):
            down, up = (branch.proof(k) for branch in branches)
            formulation.add_bound(k, sign, least, split, *down, *up)
        budget -= 10 + sum(len(branch.moved) for branch in branches)
    if len(formulation.facts) > facts:
        propagate(formulation, control)
        strengthen_rows(formulation, control)


def _switches(formulation: Formulation) -> list[int]:
    """The integer columns that have a big-M coefficient."""
    integers, found = formulation.problem.integers, set[int]()
    for i in formulation.kept:
        terms = formulation.rows[i].terms
        if not integers.issuperset(terms):
            least = _BIG * max([abs(a) for j, a in terms.items() if j not in integers])
            found.update([j for j, a in terms.items() if abs(a) >= least])
    return sorted(found)


class _Branch:
    """The bounds that follow from one value of a column, and the steps that give them."""

    def __init__(
        self,
        formulation: Formulation,
        rows_of: Sequence[Sequence[int]],
        column: int,
        value: Rational,
        control: Control,
    ) -> None:
        self.local = local = copy(formulation)
        local.lower, local.upper = list(local.lower), list(local.upper)
        local.lower[column] = local.upper[column] = value
        self.column, self.moved = column, {column}
        self.crossed: int | None = None
        self._steps: list[tuple[int, Tighten]] = []
        for i, step in tightenings(local, rows_of, rows_of[column], _ENTRIES, control):
            self._steps.append((i, step))
            self.moved.update(step.bounds)
            for j in step.bounds:
                lower, upper = local.lower[j], local.upper[j]
                if lower is not None and upper is not None and lower > upper:
                    self.crossed = j
                    return

    def least(self, column: int, sign: int) -> Rational | None:
        bound = (self.local.lower if sign > 0 else self.local.upper)[column]
        return None if bound is None else sign * bound

    def proof(self, column: int) -> list[Step]:
        """Only the steps on which that column's bounds rest, or else the contradiction."""
        needed = {column if self.crossed is None else self.crossed}
        steps: list[Step] = [Close({}, int(self.crossed is None))]
        for i, step in reversed(self._steps):
            if not needed.isdisjoint(step.bounds):
                needed.update(self.local.rows[i].terms)
                steps.append(step)
        return steps[::-1]


def _common_bounds(
    formulation: Formulation, branches: Sequence[_Branch]
) -> Iterator[tuple[int, int, Rational]]:
    """Each column, sign and number for which `sign * column >= number` is new, and always true."""
    alive = [branch for branch in branches if branch.crossed is None]
    if len(alive) == 2:
        columns = sorted(alive[0].moved & alive[1].moved)
    else:  # Fixing the column is enough, for propagation then finds the rest.
        columns = [branch.column for branch in alive]
    for j in columns:
        for sign, known in ((1, formulation.lower[j]), (-1, formulation.upper[j])):
            ends = [end for branch in alive if (end := branch.least(j, sign)) is not None]
            if len(ends) == len(alive) and (known is None or min(ends) > sign * known):
                yield j, sign, min(ends)
