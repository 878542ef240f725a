"""The helper columns and split rows by which writers state a range or a constant.

A solver adds them to a model's file and not to its answer, or the other way about. `Folded` takes
them out of a model, and `ranged_row_of` and `whole_row_of` know them in an answer.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.model.claim import Claim
from exactlp.model.numbers import ONE, ZERO, Rational, Side, exact
from exactlp.model.problem import Problem

CONSTANT = re.compile(r"(?i)_*(?:one_var_|obj_?)?const(?:ant)?(?:_[0-9]+)?|__dummy")
"""Gurobi, OR-Tools, Pyomo, PuLP and we carry the objective's constant as a fixed column."""
RANGE = re.compile(r"(?:MPS_)?Rg(.+)|~r_([0-9]{1,12})")
"""Gurobi and CPLEX name a range's column for its row, and GLPK for the row's number."""
_HALVES = (
    ("lo", "up"),  # HiGHS
    ("_lhs", "_rhs"),  # SCIP and OR-Tools
    ("_low", ""),  # CBC
    ("_1", "_2"),  # SoPlex
    ("", "_up"),  # exactlp
)


def is_ranged(problem: Problem, i: int) -> bool:
    lower, upper = problem.row_lower[i], problem.row_upper[i]
    return lower is not None and upper is not None and bool(lower != upper)


def ranged_row_of(name: str, problem: Problem, rows: Mapping[str, int]) -> int | None:
    """The ranged row that an answer's column is the helper of. `rows` are by the answer's names."""
    if not (found := RANGE.fullmatch(name)):
        return None
    i = rows.get(found[1], problem.row_index.get(found[1])) if found[1] else int(found[2]) - 1
    if i is None and (numbered := re.fullmatch("R([0-9]{1,12})", found[1])):
        i = int(numbered[1])
    return i if i is not None and 0 <= i < problem.row_count and is_ranged(problem, i) else None


def whole_row_of(name: str, problem: Problem) -> tuple[int, int] | None:
    """The ranged row that an answer's row is half of, and which side that half holds."""
    for endings in _HALVES:
        for ending, side in zip(endings, (AT_LOWER, AT_UPPER)):
            i = problem.row_index.get(name.removesuffix(ending))
            if ending and name.endswith(ending) and i is not None and is_ranged(problem, i):
                return i, side
    return None


def folded_forms(problem: Problem) -> Iterator[Folded]:
    """The problem without its columns for the constant, and then without any helper."""
    constants = [
        j
        for j, name in enumerate(problem.column_names)
        if CONSTANT.fullmatch(name)
        and problem.column_lower[j] is not None
        and problem.column_lower[j] == problem.column_upper[j]
        and not problem.column_terms[j]
    ]
    if constants:
        yield Folded(problem, constants, {}, {})
    ranges, twins = dict(_ranges(problem)), dict(_twins(problem))
    if ranges or twins:
        yield Folded(problem, constants, ranges, twins)


def _ranges(problem: Problem) -> Iterator[tuple[int, int]]:
    """Each equation that stands for a ranged row, with its helper column."""
    for j, name in enumerate(problem.column_names):
        if RANGE.fullmatch(name) and not problem.costs[j] and len(problem.column_terms[j]) == 1:
            (i,) = problem.column_terms[j]
            if problem.row_lower[i] is not None and problem.row_lower[i] == problem.row_upper[i]:
                yield i, j


def _twins(problem: Problem) -> Iterator[tuple[int, str]]:
    """Each row that is a ranged row together with the next, and the name that they had."""
    names, lower, upper = problem.row_names, problem.row_lower, problem.row_upper
    i = 0
    while (i := i + 1) < problem.row_count:
        low, high = (i - 1, i) if upper[i - 1] is None else (i, i - 1)
        is_pair = upper[low] is None is lower[high] and None not in (lower[low], upper[high])
        if not is_pair or problem.row_terms[low] != problem.row_terms[high]:
            continue
        stems = [
            stem
            for ending, other in _HALVES
            if (stem := names[low].removesuffix(ending)) + ending == names[low]
            and stem + other == names[high]
        ]
        if (
            names[i].partition("_")[0] == f"c{i + 1}"
        ):  # Xpress and QSopt_ex leave the second unnamed.
            stems.append(names[i - 1])
        if stems and problem.row_index.get(stems[0], i) in (low, high):
            yield i - 1, stems[0]
            i += 1


class Folded:
    """`problem` is the model that a solver had before it wrote the helpers into a file."""

    def __init__(
        self, source: Problem, constants: list[int], ranges: dict[int, int], twins: dict[int, str]
    ) -> None:
        self._source, self._constants, self._ranges, self._twins = source, constants, ranges, twins
        helpers = {*constants, *ranges.values()}
        self._columns = [j for j in range(source.column_count) if j not in helpers]
        self._rows = [i for i in range(source.row_count) if i - 1 not in twins]
        sides = [self._sides(i) for i in self._rows]
        places = {j: place for place, j in enumerate(self._columns)}
        self.problem = replace(
            source.restricted(self._rows, self._columns),
            offset=source.offset + sum(source.costs[j] * source.lower[j] for j in constants),
            row_names=tuple([twins.get(i, source.row_names[i]) for i in self._rows]),
            row_terms=tuple(
                [
                    {places[j]: a for j, a in source.row_terms[i].items() if j in places}
                    for i in self._rows
                ]
            ),
            row_lower=tuple([lower for lower, _ in sides]),
            row_upper=tuple([upper for _, upper in sides]),
        )

    def _sides(self, i: int) -> tuple[Side, Side]:
        source = self._source
        if i in self._twins:
            return source.row_lower[self._half(i, AT_LOWER)], source.row_upper[
                self._half(i, AT_UPPER)
            ]
        if (j := self._ranges.get(i)) is None:
            return source.row_lower[i], source.row_upper[i]
        a, side = source.row_terms[i][j], source.row_lower[i]
        ends = [
            None if end is None else side - a * end for end in (source.lower[j], source.upper[j])
        ]
        return (ends[1], ends[0]) if a > 0 else (ends[0], ends[1])

    def _half(self, i: int, side: int) -> int:
        """Which of the twins i and i + 1 holds this side."""
        return i + ((self._source.row_lower[i] is None) == (side == AT_LOWER))

    def restored(self, claim: Claim) -> Claim:
        """A claim about the folded problem, as one about the problem itself."""
        fitted, source = claim.fitted(self.problem), self._source
        parts: dict[str, Any] = {}
        if fitted.primal is not None:
            # What the file left out stays out, for the verdict to say so.
            listed = {*map(source.column_index.__getitem__, claim.primal or ())}
            point = self._point(dict(zip(self._columns, fitted.primal)), claim)
            listed.update(self._constants, self._ranges.values())
            parts["primal"] = {source.column_names[j]: point[j] for j in sorted(listed)}
        if fitted.ray is not None:
            ray = dict(zip(self._columns, fitted.ray))
            ray |= {
                j: -sum(self._terms(i, ray)) / source.row_terms[i][j]
                for i, j in self._ranges.items()
            }
            parts["ray"] = {source.column_names[j]: step for j, step in ray.items()}
        for part, sign in (("dual", 1 if source.sense == "min" else -1), ("farkas", 1)):
            if (vector := getattr(fitted, part)) is not None:
                parts[part] = {
                    source.row_names[self._holder(i, AT_LOWER if sign * y > 0 else AT_UPPER)]: y
                    for i, y in zip(self._rows, vector)
                }
        if claim.activities is not None:
            stated = {self._rows[k]: value for k, value in fitted.activities.items()}
            parts["activities"] = {
                source.row_names[i]: value for i, value in stated.items() if i not in self._ranges
            }
        if fitted.basis is not None:
            parts["basis"] = self._basis(fitted.basis)
        return replace(claim, **parts)

    def _holder(self, i: int, side: int) -> int:
        return self._half(i, side) if i in self._twins else i

    def _terms(self, i: int, values: Mapping[int, Rational]) -> list[Rational]:
        return [a * values[j] for j, a in self._source.row_terms[i].items() if j in values]

    def _point(self, point: dict[int, Rational], claim: Claim) -> dict[int, Rational]:
        """A helper takes up its row's slack. It stays in its bounds, so an error is the row's."""
        source = self._source
        rounding = ONE / 10 ** (min(claim.digits or 15, 15) - 1)
        helpers = {j: source.lower[j] for j in self._constants}
        for i, j in self._ranges.items():
            terms, a = self._terms(i, point), source.row_terms[i][j]
            value = (source.row_lower[i] - sum(terms, ZERO)) / a
            blur = rounding * sum(map(abs, terms))
            blur += exact(claim.resolution) * sum(map(abs, source.row_terms[i].values()))
            lower, upper = source.lower[j], source.upper[j]
            if lower is not None and (value - lower) * abs(a) <= blur:
                value = lower
            elif upper is not None and (upper - value) * abs(a) <= blur:
                value = upper
            helpers[j] = value
        return point | helpers

    def _basis(self, basis: Basis) -> Basis:
        source, n = self._source, self._source.column_count
        statuses = [AT_LOWER] * n + [BASIC] * source.row_count
        for j, status in zip(self._columns, basis.columns):
            statuses[j] = status
        for i, status in zip(self._rows, basis.rows):
            if i in self._ranges:
                j = self._ranges[i]
                is_reversed = status != BASIC and source.row_terms[i][j] > 0
                statuses[j] = AT_LOWER + AT_UPPER - status if is_reversed else status
                statuses[n + i] = AT_LOWER
            elif status != BASIC:
                statuses[n + self._holder(i, status)] = status
        return Basis.of(source, statuses)
