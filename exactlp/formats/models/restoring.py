"""Undoing what `portable.py` did, by the notes in a file that we wrote."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from itertools import chain

from exactlp.formats.models.notes import Notes
from exactlp.model.numbers import ONE, ZERO
from exactlp.model.problem import Problem


def restored(problem: Problem, notes: Notes, warn: Callable[[str], None]) -> Problem:
    """An equivalent problem: a note that does not fit the file is passed over, with a warning."""
    draft = _Draft(problem)
    steps: dict[str, tuple[Callable[..., bool], int]] = {
        "range": (draft.join_rows, 2),
        "slack": (draft.free_row, 2),
        "bound": (draft.fold_bound, 1),
        "constant": (draft.fold_constant, 1),
        "filler": (draft.drop_filler, 1),
        "column": (draft.rename_column, 2),
        "row": (draft.rename_row, 2),
    }
    unfit = [
        line
        for kind, (step, count) in steps.items()
        for line, words in notes.of(kind)
        if len(words) != count or not step(*words)
    ]
    if unfit:
        others = f", as are {len(unfit) - 1:,} more" if unfit[1:] else ""
        warn(f"line {min(unfit)}: this comment no longer fits the model and is ignored{others}")
    for _, words in notes.of("name"):
        draft.name = " ".join(words)
    return draft.problem()


class _Draft:
    """A problem being edited. Each step returns whether it applied; if not, it changed nothing."""

    def __init__(self, problem: Problem) -> None:
        self.source = problem
        self.name = problem.name
        self.offset = problem.offset
        self.columns = dict(problem.column_index)
        self.rows = dict(problem.row_index)
        self.column_upper = list(problem.column_upper)
        self.row_lower = list(problem.row_lower)
        self.row_upper = list(problem.row_upper)

    @cached_property
    def uses(self) -> Counter[int]:
        """How many rows each column is in."""
        return Counter(chain.from_iterable(self.source.row_terms))

    def join_rows(self, first: str, second: str) -> bool:
        i, k, terms = self.rows.get(first), self.rows.get(second), self.source.row_terms
        if i is None or k is None or i == k or terms[i] != terms[k]:
            return False
        if self.row_upper[i] is not None or self.row_lower[k] is not None:
            return False
        self.row_upper[i] = self.row_upper[self.rows.pop(second)]
        return True

    def free_row(self, row: str, column: str) -> bool:
        i, j, source = self.rows.get(row), self.columns.get(column), self.source
        if i is None or j is None or j not in source.row_terms[i] or self.uses[j] != 1:
            return False
        if (source.costs[j], source.column_lower[j], self.column_upper[j]) != (ZERO, None, None):
            return False
        if self.row_lower[i] != self.row_upper[i] or j in source.integers:
            return False
        self.row_lower[i] = self.row_upper[i] = None
        del self.columns[column]
        return True

    def fold_bound(self, row: str) -> bool:
        i = self.rows.get(row)
        if i is None or self.row_lower[i] is not None or len(self.source.row_terms[i]) != 1:
            return False
        ((j, coefficient),) = self.source.row_terms[i].items()
        if coefficient != ONE or self.column_upper[j] is not None:
            return False
        self.column_upper[j] = self.row_upper[self.rows.pop(row)]
        return True

    def fold_constant(self, column: str) -> bool:
        j = self.columns.get(column)
        if (
            j is None
            or self.uses[j]
            or not self.source.column_lower[j] == self.column_upper[j] == 1
        ):
            return False
        self.offset += self.source.costs[self.columns.pop(column)]
        return True

    def drop_filler(self, row: str) -> bool:
        i = self.rows.get(row)
        if i is None or self.source.row_terms[i] or self.row_lower[i] or self.row_upper[i]:
            return False
        del self.rows[row]
        return True

    def rename_column(self, written: str, original: str) -> bool:
        return _rename(self.columns, written, original)

    def rename_row(self, written: str, original: str) -> bool:
        return _rename(self.rows, written, original)

    def problem(self) -> Problem:
        source = self.source
        columns = sorted(self.columns.values())
        rows = sorted(self.rows.values())
        edited = replace(
            source,
            column_upper=tuple(self.column_upper),
            row_lower=tuple(self.row_lower),
            row_upper=tuple(self.row_upper),
        )
        if (len(rows), len(columns)) != (source.row_count, source.column_count):
            edited = edited.restricted(rows, columns)
        return replace(
            edited,
            name=self.name,
            offset=self.offset,
            column_names=tuple(sorted(self.columns, key=self.columns.__getitem__)),
            row_names=tuple(sorted(self.rows, key=self.rows.__getitem__)),
        )


def _rename(places: dict[str, int], written: str, original: str) -> bool:
    if written not in places or original in places:
        return False
    places[original] = places.pop(written)
    return True
