"""Find a file's rows or columns in the model, though writers respell, cut and number names."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from exactlp.formats.models.reading import quoted
from exactlp.formats.solutions.sheet import Entry, Table, blurred
from exactlp.model.errors import InputError

_MADE_UP = re.compile(
    r"(?i)((?:HiGHS_|NoName|auto_|_)?"
    r"(?:[rcxv]|row|col|cons|constr|var|[rc]_ekk|[syz](?=_)|[ib](?=[0-9]+\())[._(]?)"
    r"([0-9]{1,12})(?:\)|_[0-9]+|\(([0-9]{1,12})\))?"
)
"""The names that solvers, and we, give to what has none. Gurobi adds a column's nonzeros,
and starts with I or B if it is integer or binary."""
_INDEXED = re.compile(r"#([0-9]{1,12})$")
"""CPLEX and linopy end a name that they have changed with its number."""
_FROM_ZERO = re.compile(r"(?i)HiGHS_|NoName|auto_|cons|var|.[0-9]{7}$")
_SHORTEST_CUT = 8


def made_up_number(name: str | None) -> int | None:
    found = _MADE_UP.fullmatch(name or "")
    return int(found[2]) if found else None


def stated_nonzeros(entry: Entry) -> int | None:
    found = _MADE_UP.fullmatch(entry.name or "")
    return int(found[3]) if found and found[3] else None


def writers_number(name: str) -> int | None:
    """The number that a name in a model's file shows, if its writer put one there."""
    return int(found[1]) if (found := _INDEXED.search(name)) else made_up_number(name)


def by_name(table: Table, names: Sequence[str]) -> list[int | None]:
    """For each entry, the number of the name that it has, or None."""
    index = {name: k for k, name in enumerate(names)}
    places = [index.get(entry.name or "") for entry in table.entries]
    if None in places:
        if _only_look_alike(table, names, places):
            return [None] * len(places)
        listed = {p: entry.name for p, entry in enumerate(table.entries) if entry.name}
        loose = {p: name for p, name in listed.items() if places[p] is None}
        taken = set(places)
        free = {k: name for k, name in enumerate(names) if k not in taken}
        for key in _keys(listed.values(), names) if loose else ():
            unique = _unique(free, key)
            for spelling, p in _unique(loose, key).items():
                if spelling in unique:
                    places[p] = unique[spelling]
                    del loose[p], free[unique[spelling]]
    refuse_repeats(table, names, places)
    return places


def _only_look_alike(table: Table, names: Sequence[str], places: list[int | None]) -> bool:
    """Whether the rows that seem to be named are only numbered, from another number than ours."""
    found = [_MADE_UP.fullmatch(entry.name or "") for entry in table.entries]
    if table.kind != "row" or not all(found) or len({f[1] for f in found if f}) > 1:
        return False
    return table.first == 0 or all(k is None or names[k] == f"c{k + 1}" for k in places)


def _keys(listed: Collection[str], names: Sequence[str]) -> Iterator[Callable[[str], str]]:
    """Ever coarser views of a name, in which its spellings agree."""

    def unescaped(name: str) -> str:  # Xpress's way.
        return re.sub("@([0-9A-F]{2})|@_", lambda f: chr(int(f[1], 16)) if f[1] else "", name)

    def plain(name: str) -> str:
        return blurred(_INDEXED.sub("", unescaped(name)))

    yield lambda name: unescaped(name).replace(" ", "_")
    yield lambda name: name.replace(" ", "")
    yield blurred
    yield plain
    if not any(name.endswith(")") for name in listed):
        yield lambda name: re.sub(r"^[CIB]([0-9]+)\([0-9]+\)$", r"C\1", name)  # Gurobi's.
    yield lambda name: plain(name).replace("_", "")
    yield lambda name: plain(name.replace("-", "m").replace("+", "p"))  # CPLEX's way.
    width = min(max(map(len, side), default=0) for side in (listed, names))
    if width >= _SHORTEST_CUT:
        yield lambda name: blurred(name)[:width]


def _unique(names: dict[int, str], key: Callable[[str], str]) -> dict[str, int]:
    found: dict[str, int | None] = {}
    for k, name in names.items():
        spelling = key(name)
        found[spelling] = None if spelling in found else k
    return {spelling: k for spelling, k in found.items() if k is not None and spelling.strip("_")}


def refuse_repeats(table: Table, names: Sequence[str], places: Sequence[int | None]) -> None:
    if len(set(places) - {None}) == len(places) - places.count(None):
        return
    seen = set()
    for entry, k in zip(table.entries, places):
        if k is not None and k in seen:
            raise InputError(f"{table.kind} {quoted(names[k])} is listed twice", line=entry.line)
        seen.add(k)


class Numbering(NamedTuple):
    """Entries that only their order can place: the one at `positions[p]` is that one of `free`."""

    positions: dict[int, int]
    free: list[int]
    is_guess: bool
    """Whether the names may as well be those of another model."""


def by_order(
    table: Table, names: Sequence[str], loose: list[int], taken: set[int | None]
) -> Numbering | None:
    """Where the entries `loose` stand in the writer's order, if either side only numbers them."""
    entries = [table.entries[p] for p in loose]
    free = [k for k in range(len(names)) if k not in taken]
    shown = [writers_number(names[k]) for k in free]
    has_anchors, is_renamed = len(free) < len(names), bool(free) and None not in shown
    is_numbered = all(e.name is None or made_up_number(e.name) is not None for e in entries)
    is_sure = is_numbered and (
        is_renamed
        or table.first is not None
        or all(e.name is None or stated_nonzeros(e) is not None for e in entries)
        or (not has_anchors and all(entry.number is not None for entry in entries))
    )
    has_no_gaps = table.lists != "some" or (is_numbered and len(loose) > len(names))
    if has_no_gaps and (is_numbered or is_renamed):
        numbers = [p if (k := table.entries[p].number) is None else k for p in loose]
        ranked = [p for _, p in sorted(zip(numbers, loose))]
        is_guess = not is_sure and (table.states("value") or not is_renamed)
        if len(loose) == len(free):
            return Numbering({p: rank for rank, p in enumerate(ranked)}, free, is_guess)
        # The model's writer left out unused columns, and the others kept their numbers.
        kept = {number: k for number, k in zip(shown, free) if number is not None}
        if not has_anchors and len(free) == len(kept) < len(loose) > max(kept, default=len(loose)):
            positions = {ranked[number]: rank for rank, number in enumerate(sorted(kept))}
            return Numbering(positions, [kept[number] for number in sorted(kept)], is_guess)
    if table.lists == "all":
        return None
    positions = {}
    for p, k in zip(loose, _positions(table, entries)):
        if k is None or not 0 <= k < len(names) or k in taken:
            return None
        if (has_anchors or not is_numbered) and writers_number(names[k]) is None:
            return None
        positions[p] = k
    is_sure |= is_numbered and all(writers_number(names[k]) is not None for k in positions.values())
    return Numbering(positions, list(range(len(names))), not is_sure)


def _positions(table: Table, entries: list[Entry]) -> list[int | None]:
    """For a list with gaps: each entry's own number, or the one in its made-up name."""
    numbers = [made_up_number(entry.name) for entry in entries]
    if (first := table.first) is None:
        first = 0 if 0 in numbers or _FROM_ZERO.match(entries[0].name or "") else 1
    return [
        entry.number if entry.number is not None or number is None else number - first
        for entry, number in zip(entries, numbers)
    ]


def unknown(table: Table, entry: Entry) -> InputError:
    """The refusal of an entry that has no place in the model."""
    if (name := entry.name) is None:
        return InputError(f"the model has no {table.kind} with this number", line=entry.line)
    cause = f"the model has no {table.kind} named {quoted(name)}"
    numbered = sum(made_up_number(known.removeprefix("Rg")) is not None for known in table.known)
    is_long = len(name.encode(errors="replace")) >= _SHORTEST_CUT
    if is_long and sum(known.startswith(name) for known in table.known) > 1:
        cause += "; the solver cut its names short, and several start so"
    elif 2 * numbered > len(table.known) and writers_number(name) is None:
        cause += (
            "; if its writer replaced the names by numbers, save it in a format that keeps them"
        )
    return InputError(cause, line=entry.line)
