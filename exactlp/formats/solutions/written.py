"""A problem as other solvers see it in the files that we write, and their claims carried back.

The writers are deterministic, so such a file's rows, columns and names follow from the problem.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from exactlp.formats.models.lp_writer import lp_form
from exactlp.formats.models.mps_writer import mps_form
from exactlp.formats.models.portable import Portable, WrittenRow, is_free, is_ranged
from exactlp.model.basis import BASIC, Basis
from exactlp.model.claim import Claim
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem


def written_forms(problem: Problem) -> Iterator[WrittenForm]:
    """Each form whose rows or columns are not simply the problem's."""
    seen = {(problem.column_names, problem.row_names)}
    for model in (lp_form(problem), mps_form(problem, False), mps_form(problem, True)):
        # Most readers of MPS drop the free rows.
        for rows in (model.rows, [row for row in model.rows if not is_free(row)]):
            form = WrittenForm(model, rows)
            if (names := (form.problem.column_names, form.problem.row_names)) not in seen:
                seen.add(names)
                yield form


class WrittenForm:
    """`problem` is what a reader that ignores our comments finds in the file."""

    def __init__(self, model: Portable, rows: list[WrittenRow]) -> None:
        self._source, self._columns, self._rows = model.source, model.columns, rows
        has_constant_column = any(column.origin is None for column in model.columns)
        self.problem = Problem(
            sense=model.source.sense,
            offset=ZERO if has_constant_column else model.source.offset,
            column_names=tuple([column.name for column in model.columns]),
            costs=tuple([column.cost for column in model.columns]),
            column_lower=tuple([column.lower for column in model.columns]),
            column_upper=tuple([column.upper for column in model.columns]),
            row_names=tuple([row.name for row in rows]),
            row_terms=tuple([row.terms for row in rows]),
            row_lower=tuple([row.lower for row in rows]),
            row_upper=tuple([row.upper for row in rows]),
            integers=frozenset(j for j, column in enumerate(model.columns) if column.integer),
        )

    def restored(self, claim: Claim) -> Claim:
        """A claim about the written form, as one about the problem itself."""
        fitted, source = claim.fitted(self.problem), self._source
        parts: dict[str, Any] = {}
        for name, by in (
            ("primal", self._by_column),
            ("ray", self._by_column),
            ("dual", self._summed_by_row),
            ("farkas", self._summed_by_row),
        ):
            if (vector := getattr(fitted, name)) is not None:
                parts[name] = by(enumerate(vector))
        if claim.reduced_costs is not None:
            parts["reduced_costs"] = self._by_column(fitted.reduced_costs.items())
        if claim.activities is not None:
            # The equation that stands for a free row has the activity 0.
            parts["activities"] = {
                source.row_names[i]: value
                for k, value in fitted.activities.items()
                if (i := self._rows[k].origin) is not None
                and (source.row_lower[i] is not None or source.row_upper[i] is not None)
            }
        if any(
            a is not None and b is not None and a > b for a, b in zip(source.lower, source.upper)
        ):
            # One weight or status cannot stand for both of two crossed sides.
            parts |= {"farkas": None, "basis": None}
        elif fitted.basis is not None:
            parts["basis"] = self._basis(fitted.basis)
        unsure_sides = claim.unsure_sides and any(map(is_ranged, self._rows))
        return replace(claim, **parts, unsure_sides=unsure_sides)

    def _by_column(self, values: Iterable[tuple[int, Rational]]) -> dict[str, Rational]:
        """Added columns come last, and are left out."""
        names = self._source.column_names
        return {names[j]: value for j, value in values if j < len(names)}

    def _summed_by_row(self, weights: Iterable[tuple[int, Rational]]) -> dict[str, Rational]:
        names = self._source.row_names
        sums = dict.fromkeys(names, ZERO)
        for k, weight in weights:
            if (i := self._rows[k].origin) is not None:
                sums[names[i]] += weight
        return sums

    def _basis(self, basis: Basis) -> Basis:
        """A row is basic unless a written row holds it at a side, with no slack to free it."""
        n = self._source.column_count
        statuses = [*basis.columns[:n], *[BASIC] * self._source.row_count]
        for row, status in zip(self._rows, basis.rows):
            if row.origin is not None and status != BASIC:
                statuses[n + row.origin] = status
        for column, status in zip(self._columns[n:], basis.columns[n:]):
            if column.origin is not None and status == BASIC:
                statuses[column.origin] = BASIC
        return Basis.of(self._source, statuses)
