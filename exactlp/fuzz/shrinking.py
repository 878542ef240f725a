"""Makes a problem smaller and plainer for as long as it keeps some property.

Each pass proposes one kind of step for many places at once, and then for fewer and fewer, in the
manner of delta debugging (Zeller and Hildebrandt, 2002). A step counts only if it lowers
`complexity`, so the search ends.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from exactlp.certificate.proofs import OptimalProof, find_crossed
from exactlp.fuzz.transforms import (
    combination,
    fits_doubles,
    numbers_of,
    open_integers,
    opposite,
    rescaled,
)
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO, Rational, Side, approximate_text, magnitude
from exactlp.model.problem import Problem
from exactlp.result import Result

Place = TypeVar("Place")
_Slot: TypeAlias = tuple[str, int, int]
"""Where a number stands: a field of `Problem`, the index in it, and for a term its column."""

_SMALL = 400
"""The most non-zeros at which the passes that take one place at a time are worth their cost."""
_LONGEST_BITS = 64
"""A longer number is rounded before it is put into a problem."""


def complexity(problem: Problem) -> tuple[int, ...]:
    """Lower is simpler: fewer rows and columns, then fewer things stated, then shorter numbers."""
    stated = sum(side is not None for side in problem.row_lower + problem.upper)
    stated += sum(side != 0 for side in problem.column_lower)
    stated += sum(map(bool, (*problem.costs, problem.offset))) + len(problem.integers)
    numbers = list(numbers_of(problem))
    return (
        problem.row_count + problem.column_count,
        problem.nonzero_count + stated,
        problem.column_lower.count(None),
        sum(n.numerator.bit_length() + 2 * n.denominator.bit_length() - 2 for n in numbers),
        problem.sense == "max",
        sum(abs(n.numerator) for n in numbers),
    )


class Shrinker:
    """`problem` is always the simplest one yet for which `holds` is true.

    `solve` gives a problem's answer, or None. It only suggests steps that leave a solution intact.
    """

    def __init__(
        self,
        problem: Problem,
        holds: Callable[[Problem], bool],
        solve: Callable[[Problem], Result | None],
        control: Control,
    ) -> None:
        self.problem = problem
        self._holds, self._solve, self._control = holds, solve, control
        self._complexity = complexity(problem)
        self._doubles = fits_doubles(problem)
        self._crossed = find_crossed(problem) is not None
        self._refused: set[Problem] = set()

    def run(self) -> None:
        """Shrink until no step helps. Raises `LimitReached` when the time is up."""
        passes = (self._drop, self._drop_at_solution, self._drop_terms, self._fold, self._simplify)
        while any(self._gains(step) for step in passes):
            pass

    def _gains(self, step: Callable[[], None]) -> bool:
        before = self.problem
        step()
        return self.problem is not before

    def _try(self, candidate: Problem) -> bool:
        self._control.tick()
        if not candidate.column_count or (rank := complexity(candidate)) >= self._complexity:
            return False
        # Neither rounding nor crossed sides may come in as a new excuse for the solver.
        if self._doubles and not fits_doubles(candidate):
            return False
        if candidate in self._refused or (not self._crossed and find_crossed(candidate)):
            return False
        if open_integers(candidate) > open_integers(self.problem):
            return False
        if not self._holds(candidate):
            if candidate.nonzero_count <= _SMALL:
                self._refused.add(candidate)
            return False
        self.problem, self._complexity = candidate, rank
        self._control.report(
            f"down to {candidate.row_count:,} rows and {candidate.column_count:,} columns"
        )
        return True

    def _bisect(
        self, places: Sequence[Place], step: Callable[[Problem, Sequence[Place]], Problem]
    ) -> None:
        """Take the step at all the places; failing that, at each half of them, and so on."""
        groups = [places] if places else []
        for group in groups:
            if not self._try(step(self.problem, group)) and len(group) > 1:
                groups += group[len(group) // 2 :], group[: len(group) // 2]

    def _drop(self) -> None:
        self._bisect(self.problem.row_names, partial(_without_rows, duals={}))
        self._bisect(self.problem.column_names, partial(_without_columns, values={}))

    def _drop_at_solution(self) -> None:
        """Fix columns at their values, and price rows at their duals: the optimum stays optimal."""
        problem, result = self.problem, self._solve(self.problem)
        proof = result and result.proposal.proof
        points: list[Iterable[Side]] = [problem.column_lower, problem.column_upper]
        if (primal := getattr(proof, "primal", None)) is not None:
            points.insert(0, primal)
        for point in points:
            values = {n: self._short(x) for n, x in zip(problem.column_names, point) if x}
            if values:
                self._bisect(self.problem.column_names, partial(_without_columns, values=values))
        if isinstance(proof, OptimalProof):
            duals = {name: self._short(y) for name, y in zip(problem.row_names, proof.dual)}
            self._bisect(self.problem.row_names, partial(_without_rows, duals=duals))

    def _short(self, value: Rational) -> Rational:
        """A number near this one that will not spoil the problem's own."""
        if self._doubles and value.denominator & (value.denominator - 1):
            unit = mpq(2) ** (magnitude(value) - 12)
            return round(value / unit) * unit
        if value.numerator.bit_length() + value.denominator.bit_length() > 2 * _LONGEST_BITS:
            return mpq(approximate_text(value))
        return value

    def _drop_terms(self) -> None:
        """Take out coefficients, costs, the constant, bounds, right-hand sides and integrality."""
        problem = self.problem
        self._bisect(
            sorted(problem.integers), lambda old, js: replace(old, integers=old.integers - {*js})
        )
        for field in ("offset", "costs", "row_terms", "column_lower"):
            slots = [slot for slot, value in _slots(problem, field) if value != 0]
            self._bisect(slots, lambda old, group: _with(old, dict.fromkeys(group, ZERO)))
        for field in ("column_upper", "row_lower", "row_upper"):
            slots = [slot for slot, value in _slots(problem, field) if value is not None]
            self._bisect(slots, lambda old, group: _with(old, dict.fromkeys(group)))

    def _fold(self) -> None:
        """Shorten a chain of rows that no one of them can leave."""
        if self.problem.nonzero_count > 10 * _SMALL:
            return
        for name in self.problem.row_names:
            any(map(self._try, _folded(self.problem, self.problem.row_index[name])))

    def _simplify(self) -> None:
        if self.problem.sense == "max":
            self._try(opposite(self.problem))
        if self.problem.nonzero_count > _SMALL:
            for rounded in (_sign, round):
                self._bisect(_numbers(self.problem), partial(_each_changed, change=rounded))
            return
        for j, upper in enumerate(self.problem.column_upper):
            if self.problem.column_lower[j] is None:
                lower = -ONE if upper is None else min(upper, -ONE)
                self._try(_with(self.problem, {("column_lower", j, 0): lower}))
        for variable in range(len(self.problem.lower)):
            any(map(self._try, _in_other_units(self.problem, variable)))
        for slots in _equal_numbers(self.problem):
            value = _at(self.problem, slots[0])
            any(
                self._try(_with(self.problem, dict.fromkeys(slots, new))) for new in _plainer(value)
            )


def _moved(side: Side, amount: Rational) -> Side:
    return None if side is None else side - amount


def _without_columns(
    problem: Problem, names: Sequence[str], values: Mapping[str, Rational]
) -> Problem:
    """What is left when these columns are fixed, at 0 unless `values` says otherwise."""
    fixed = {problem.column_index[name]: values.get(name, ZERO) for name in names}
    shifts = combination((value, problem.column_terms[j]) for j, value in fixed.items())
    lower, upper = (
        tuple([_moved(side, shifts.get(i, ZERO)) for i, side in enumerate(sides)])
        for sides in (problem.row_lower, problem.row_upper)
    )
    kept = [j for j in range(problem.column_count) if j not in fixed]
    shifted = replace(problem, row_lower=lower, row_upper=upper)
    return shifted.restricted(range(problem.row_count), kept)


def _without_rows(problem: Problem, names: Sequence[str], duals: Mapping[str, Rational]) -> Problem:
    """The problem without these rows, each taken off the costs at its price in `duals`, if any."""
    prices = {problem.row_index[name]: duals.get(name, ZERO) for name in names}
    priced = combination((price, problem.row_terms[i]) for i, price in prices.items())
    costs = tuple([cost - priced.get(j, ZERO) for j, cost in enumerate(problem.costs)])
    kept = [i for i in range(problem.row_count) if i not in prices]
    return replace(problem, costs=costs).restricted(kept, range(problem.column_count))


def _folded(problem: Problem, i: int) -> Iterator[Problem]:
    """For each of row i's first columns, the problem with the row's activity in its place."""
    row, name = problem.row_terms[i], problem.row_names[i]
    for j, pivot in list(row.items())[:4]:
        # The old column is the new one less the rest of the row, all over the pivot.
        change = combination([(-1 / pivot, row), (1 / pivot, {j: ONE})])
        costs = combination([(ONE, dict(enumerate(problem.costs))), (problem.costs[j], change)])
        pivoted = replace(
            problem,
            costs=tuple([costs.get(k, ZERO) for k in range(problem.column_count)]),
            row_terms=tuple(
                combination([(ONE, terms), (terms[j], change)]) if j in terms else terms
                for terms in problem.row_terms
            ),
        )
        sides = {
            ("column_lower", j, 0): problem.row_lower[i],
            ("column_upper", j, 0): problem.row_upper[i],
        }
        yield _without_rows(_with(pivoted, sides), [name], {})


def _in_other_units(problem: Problem, variable: int) -> Iterator[Problem]:
    """The problem with one row or column scaled so that one of its numbers becomes 1."""
    m, n = problem.row_count, problem.column_count
    terms = problem.column_terms[variable] if variable < n else problem.row_terms[variable - n]
    sizes = sorted({abs(value) for value in terms.values()} - {ONE})
    factors = [1 / size for size in sizes[:2]] + [mpq(2) ** -magnitude(size) for size in sizes[:1]]
    if side := problem.lower[variable] or problem.upper[variable]:
        factors.append(abs(side) if variable < n else 1 / abs(side))
    for factor in factors:
        units = [factor if k == variable else ONE for k in range(n + m)]
        yield rescaled(problem, units[n:], units[:n])


def _slots(problem: Problem, field: str) -> Iterator[tuple[_Slot, Side]]:
    if field == "offset":
        yield (field, 0, 0), problem.offset
    elif field == "row_terms":
        for i, terms in enumerate(problem.row_terms):
            yield from (((field, i, j), value) for j, value in terms.items())
    else:
        yield from (((field, k, 0), value) for k, value in enumerate(getattr(problem, field)))


def _numbers(problem: Problem) -> list[_Slot]:
    """Where the numbers other than zero stand."""
    sides = ("row_lower", "row_upper", "column_lower", "column_upper")
    fields = ("row_terms", "costs", "offset", *sides)
    return [slot for field in fields for slot, value in _slots(problem, field) if value]


def _equal_numbers(problem: Problem) -> Iterator[list[_Slot]]:
    """Groups to change as one, such as the two sides of an equation; then each number alone."""
    slots = _numbers(problem)
    groups: dict[Rational, list[_Slot]] = {}
    for slot in slots:
        groups.setdefault(_at(problem, slot), []).append(slot)
    yield from (group for group in groups.values() if len(group) > 1)
    yield from ([slot] for slot in slots)


def _at(problem: Problem, slot: _Slot) -> Rational:
    field, index, column = slot
    if field == "offset":
        return problem.offset
    value = getattr(problem, field)[index]
    return value.get(column, ZERO) if field == "row_terms" else value


def _with(problem: Problem, values: Mapping[_Slot, Side]) -> Problem:
    fields: dict[str, list[Side]] = {}
    for (field, index, column), value in values.items():
        if field == "offset":
            problem = replace(problem, offset=value)
            continue
        if field not in fields:
            fields[field] = list(getattr(problem, field))
        if field == "row_terms":
            value = {j: a for j, a in {**fields[field][index], column: value}.items() if a}
        fields[field][index] = value
    return replace(problem, **{field: tuple(items) for field, items in fields.items()})  # type: ignore[arg-type]


def _each_changed(
    problem: Problem, slots: Sequence[_Slot], change: Callable[[Rational], Rational]
) -> Problem:
    return _with(problem, {slot: mpq(change(_at(problem, slot))) for slot in slots})


def _sign(value: Rational) -> Rational:
    return ONE if value > 0 else -ONE


def _plainer(value: Rational) -> Iterator[Rational]:
    """Numbers to try in this one's place, the plainest first."""
    if not value:
        return
    sign, power = _sign(value), magnitude(value)
    yield from (ZERO, sign, 2 * sign, mpq(round(value)), mpq(round(value / 2)))
    yield from (
        sign * mpq(2) ** step for step in (power // 2, 3 * power // 4, 15 * power // 16, power)
    )
    yield from (mpq(approximate_text(value, digits)) for digits in (1, 2, 4, 8))
    for bits in (2, 4, 8, 16):
        unit = mpq(2) ** (power - bits)
        yield round(value / unit) * unit
    if abs(value) <= 16:  # From further off, steps of one would take too long.
        yield value - sign
