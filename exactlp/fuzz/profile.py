"""Which problems to draw."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from exactlp.model.errors import InputError
from exactlp.tableau.options import require_choice

OUTCOMES = ("optimal", "infeasible", "unbounded")
COLUMN_KINDS = ("nonnegative", "lower", "upper", "boxed", "free", "fixed")
ROW_KINDS = ("at-most", "at-least", "equal", "ranged", "free")
CHARACTERS = (
    "primal-degenerate",
    "dual-degenerate",
    "rank-deficient",
    "badly-scaled",
    "nearly-infeasible",
    "empty-rows",
    "empty-columns",
)
NUMBERS = ("double", "integer", "rational")
SENSES = ("min", "max")

HAS_LOWER = frozenset({"nonnegative", "lower", "boxed", "fixed", "at-least", "equal", "ranged"})
HAS_UPPER = frozenset({"upper", "boxed", "fixed", "at-most", "equal", "ranged"})
TWO_SIDED = HAS_LOWER & HAS_UPPER

Names: TypeAlias = str | Iterable[str] | None
Size: TypeAlias = int | tuple[int, int]


@dataclass(frozen=True)
class Profile:
    """What `strategies.planted` takes, checked. Make one with `Profile.of`."""

    outcomes: tuple[str, ...]
    rows: tuple[int, int]
    columns: tuple[int, int]
    density: float | None
    row_kinds: tuple[str, ...]
    column_kinds: tuple[str, ...]
    characters: tuple[str, ...] | None
    """Those that every problem has; None leaves each problem its own mix."""
    numbers: str
    senses: tuple[str, ...]
    constant: bool
    integers: bool = False

    @classmethod
    def of(
        cls,
        outcome: Names = None,
        *,
        rows: Size,
        columns: Size,
        density: float | None = None,
        row_kinds: Names = None,
        column_kinds: Names = None,
        character: Names = None,
        numbers: str = "double",
        sense: Names = None,
        constant: bool = True,
        integers: bool = False,
    ) -> Profile:
        """Raises `InputError` for a wish that no problem can meet."""
        require_choice("numbers", numbers, NUMBERS)
        if density is not None and not (isinstance(density, (int, float)) and 0 < density <= 1):
            raise InputError(f"the density must be above 0 and at most 1, not {density!r}")
        characters = None if character is None else _among("a character", character, CHARACTERS)
        asked = _some("an outcome", outcome, OUTCOMES)
        rows, columns = _span("rows", rows, 0), _span("columns", columns, 1)
        row_kinds = _some("a kind of row", row_kinds, ROW_KINDS)
        column_kinds = _some("a kind of column", column_kinds, COLUMN_KINDS)
        obstacles = {
            name: obstacle(name, characters or (), rows[1], row_kinds, column_kinds)
            for name in asked
        }
        possible = tuple(name for name in asked if not obstacles[name])
        if not possible or (outcome is not None and possible != asked):
            raise InputError(next(filter(None, obstacles.values())))
        senses = _some("a sense", sense, SENSES)
        shape = rows, columns, density, row_kinds, column_kinds
        return cls(possible, *shape, characters, numbers, senses, constant, bool(integers))


def has_closing_row(outcome: str, characters: Collection[str]) -> bool:
    """Whether one row is built to contradict the others, or very nearly."""
    return outcome == "infeasible" or "nearly-infeasible" in characters


def rows_needed(outcome: str, characters: Collection[str]) -> int:
    special = has_closing_row(outcome, characters) + ("empty-rows" in characters)
    return max(special + 2 * ("rank-deficient" in characters), "primal-degenerate" in characters)


def obstacle(
    outcome: str,
    characters: Collection[str],
    most_rows: int,
    row_kinds: Collection[str],
    column_kinds: Collection[str],
) -> str | None:
    """Why no such problem can be planted, if none can."""
    subject = f"a problem that is {' and '.join([outcome, *characters])}"
    if (needed := rows_needed(outcome, characters)) > most_rows:
        return f"{subject} needs room for {needed} or more rows"
    if has_closing_row(outcome, characters) and set(row_kinds) == {"free"}:
        return f"{subject} needs a kind of row that is not free"
    if outcome == "unbounded" and TWO_SIDED.issuperset(column_kinds):
        return f"{subject} needs a kind of column that lacks a bound"
    return None


def _among(subject: str, given: str | Iterable[str], choices: tuple[str, ...]) -> tuple[str, ...]:
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for name in names:
        require_choice(subject, name, choices)
    return tuple(name for name in choices if name in names)


def _some(subject: str, given: Names, choices: tuple[str, ...]) -> tuple[str, ...]:
    if not (names := choices if given is None else _among(subject, given, choices)):
        raise InputError(f"{subject} is needed: choose from {', '.join(choices)}")
    return names


def _span(subject: str, size: object, least: int) -> tuple[int, int]:
    match (size, size) if isinstance(size, int) else size:
        case (int(low), int(high)) if least <= low <= high:
            return low, high
    raise InputError(
        f"{subject} must be a count of {least} or more, or the least and the most, not {size!r}"
    )
