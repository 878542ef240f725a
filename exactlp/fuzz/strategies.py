"""Hypothesis strategies that draw problems with their proofs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from exactlp.formats.models.files import to_text
from exactlp.fuzz import transforms
from exactlp.fuzz.choices import Choices, Item, Seeded
from exactlp.fuzz.planting import plant
from exactlp.fuzz.profile import Names, Profile, Size, rows_needed
from exactlp.model.errors import InputError
from exactlp.result import Result

try:
    from hypothesis import note
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError("the strategies need Hypothesis: pip install 'exactlp[fuzz]'") from error

_MOST_DRAWN = 200
"""The most entries, rows and columns that fit in the choices Hypothesis keeps for an example."""


class _Drawn(Choices):
    """Choices that Hypothesis makes, and can simplify one by one."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def integer(self, least: int, most: int) -> int:
        return least + self._draw(_up_to(most - least)) if least < most else least

    def many(self, least: int, most: int, make: Callable[[Choices], Item]) -> list[Item]:
        """Each item has a flag that leaves it out, so that dropping one disturbs no other."""
        if least == most:
            return [make(self) for _ in range(most)]
        flagged = _made(lambda inner: (inner.integer(0, 7), make(inner)))
        drawn = [self._draw(flagged) for _ in range(self.integer(least, most))]
        spare = [k for k, (flag, _) in enumerate(drawn) if not flag]
        dropped = spare[::-1][: len(drawn) - least]
        return [item for k, (_, item) in enumerate(drawn) if k not in dropped]


@cache
def _up_to(most: int) -> st.SearchStrategy[int]:
    return st.integers(0, most)


@st.composite
def _made(draw: st.DrawFn, make: Callable[[Choices], Item]) -> Item:
    return make(_Drawn(draw))


class _Shown:
    """The model in a failing test's report. It is written out only if there is a report."""

    def __init__(self, result: Result) -> None:
        self.result = result

    def __repr__(self) -> str:
        return f"{self.result!r} is the answer to:\n{to_text(self.result.problem)}"


def _results(make: Callable[[Choices], Result]) -> st.SearchStrategy[Result]:
    def noted(choices: Choices) -> Result:
        result = make(choices)
        note(_Shown(result))
        return result

    return _made(noted)


def _seeded(choices: Choices) -> Choices:
    return Seeded(str(choices.integer(0, 2**32)))


def planted(
    outcome: Names = None,
    *,
    rows: Size = (0, 8),
    columns: Size = (1, 8),
    density: float | None = None,
    row_kinds: Names = None,
    column_kinds: Names = None,
    character: Names = None,
    numbers: str = "double",
    sense: Names = None,
    constant: bool = True,
    integers: bool = False,
) -> st.SearchStrategy[Result]:
    """Results, like those of `solve`, whose proofs were planted and then checked.

    A size is a count, or the least and the most. `outcome`, `row_kinds`, `column_kinds` and `sense`
    each take a name or several, and allow all by default. Every problem has each `character` that
    is named; by default each has its own mix. With `numbers="double"`, every number is exact in a
    double. With `integers`, some columns are integer. Raises `InputError` if no problem fits.
    """
    profile = Profile.of(
        outcome,
        rows=rows,
        columns=columns,
        density=density,
        row_kinds=row_kinds,
        column_kinds=column_kinds,
        character=character,
        numbers=numbers,
        sense=sense,
        constant=constant,
        integers=integers,
    )
    (least_rows, most_rows), most_columns = profile.rows, profile.columns[1]
    if most_rows * most_columns * (density or 1) + 2 * (most_rows + most_columns) <= _MOST_DRAWN:
        return _results(lambda choices: plant(choices, profile))

    def from_seed(choices: Choices) -> Result:
        """Hypothesis chooses the outcome and the size, and a seed fills in the rest."""
        chosen = choices.pick(profile.outcomes)
        needed = rows_needed(chosen, profile.characters or ())
        m, n = (
            choices.integer(max(least_rows, needed), most_rows),
            choices.integer(*profile.columns),
        )
        sized = replace(profile, outcomes=(chosen,), rows=(m, m), columns=(n, n))
        return plant(_seeded(choices), sized)

    return _results(from_seed)


def _changed(
    source: Result | st.SearchStrategy[Result], change: Callable[[Choices, Result], Result]
) -> st.SearchStrategy[Result]:
    if isinstance(source, st.SearchStrategy):
        return source.flatmap(lambda result: _changed(result, change))
    if not isinstance(source, Result):
        raise InputError(f"a result or a strategy of them is needed, not {type(source).__name__}")
    small = source.problem.row_count + source.problem.column_count <= _MOST_DRAWN
    return _results(lambda choices: change(choices if small else _seeded(choices), source))


def permuted(source: Result | st.SearchStrategy[Result]) -> st.SearchStrategy[Result]:
    """The same problems with their rows and columns in other orders."""
    return _changed(source, transforms.permute)


def scaled(source: Result | st.SearchStrategy[Result]) -> st.SearchStrategy[Result]:
    """The same problems with each row and column scaled by a power of two."""
    return _changed(source, transforms.scale)


def with_redundant_row(source: Result | st.SearchStrategy[Result]) -> st.SearchStrategy[Result]:
    """The same problems with one more row, which their rows and bounds imply."""
    return _changed(source, transforms.add_redundant_row)


def dualised(source: Result | st.SearchStrategy[Result]) -> st.SearchStrategy[Result]:
    """The duals. An optimum keeps its value; infeasible and unbounded change places.

    An infeasible problem loses its costs first, since its dual could otherwise be infeasible too.
    """
    return _changed(source, lambda _, result: transforms.dualise(result))


def transformed(source: Result | st.SearchStrategy[Result]) -> st.SearchStrategy[Result]:
    """Any mix of the four changes that keeps the status and the objective."""
    return _changed(source, transforms.transform)
