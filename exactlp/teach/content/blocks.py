"""The parts of a document: paragraphs, tables, listings and trees, all of marked text."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

Layout: TypeAlias = Literal["condensed", "full", "dictionary"]
LAYOUTS: tuple[Layout, ...] = get_args(Layout)


class Cell(NamedTuple):
    """Marked text in a table."""

    text: str = ""
    roles: tuple[str, ...] = ()
    """Any of pivot, entering, leaving, tie, violated and target."""
    sign: str = ""
    """In a dictionary, what stands at the cell's left edge."""
    move: tuple[int, int] | None = None
    """The variables that a pivot on this entry would make enter and leave."""


Row: TypeAlias = tuple[Cell, ...]


@dataclass(frozen=True)
class Grid:
    """A tableau: `lead` columns, the first `labels` of them words, the entries, `tail` columns."""

    head: tuple[Row, ...]
    above: tuple[Row, ...]
    body: tuple[Row, ...]
    foot: tuple[Row, ...]
    labels: int
    lead: int
    tail: int
    has_ratios: bool
    note: str = ""

    @property
    def rows(self) -> tuple[Row, ...]:
        return self.head + self.above + self.body + self.foot

    def panels(self, widths: Sequence[float], room: float) -> list[list[int]]:
        """The columns in groups that each fit the room, if they can. Each repeats the lead."""
        lead = list(range(self.lead))
        panels = [lead.copy()]
        entries = len(widths) - self.tail
        for column in range(self.lead, entries):
            used = sum([widths[k] for k in panels[-1]]) + sum(widths[entries:])
            if len(panels[-1]) > self.lead and used + widths[column] > room:
                panels.append(lead.copy())
            panels[-1].append(column)
        panels[-1] += range(entries, len(widths))
        return panels

    def rules(self, panel: Sequence[int]) -> set[int]:
        """The columns of a panel that have a rule to their left. Equations have no head."""
        width = len(self.rows[0])
        first = panel[self.lead : self.lead + 1] if self.head else ()
        return {*first, *range(width - self.tail, width)}


class Listing(NamedTuple):
    """Lines of marked text in columns, of which the last may be long."""

    rows: tuple[tuple[str, ...], ...]
    total: tuple[str, ...] = ()
    """A last line, below a rule."""


class Fact(NamedTuple):
    """A few sentences under a label."""

    label: str
    text: str


class Branch(NamedTuple):
    """A box of a tree, with the words on the edge that leads to it."""

    parent: int | None
    edge: str
    lines: tuple[str, ...]
    kind: str


@dataclass(frozen=True)
class Tree:
    """Boxes, each before its children and after all that is to its left."""

    branches: tuple[Branch, ...]

    def places(self) -> list[tuple[float, int]]:
        """Across and down. The leaves stand a unit apart, and a parent is above its children."""
        depths: list[int] = []
        children: list[list[int]] = [[] for _ in self.branches]
        for k, branch in enumerate(self.branches):
            depths.append(0 if branch.parent is None else depths[branch.parent] + 1)
            if branch.parent is not None:
                children[branch.parent].append(k)
        leaves = [k for k, below in enumerate(children) if not below]
        across = {k: float(place) for place, k in enumerate(leaves)}
        for k in reversed(range(len(children))):
            if children[k]:
                across[k] = (across[children[k][0]] + across[children[k][-1]]) / 2
        return [(across[k], depth) for k, depth in enumerate(depths)]


class ByLayout(ABC):
    """A block that has a form for each layout."""

    @abstractmethod
    def in_layout(self, layout: Layout) -> Grid | str: ...


Block: TypeAlias = str | Grid | Listing | Tree | tuple[Fact, ...]
"""A string is a paragraph."""


class Section(NamedTuple):
    title: str
    blocks: tuple[Block | ByLayout, ...]

    def laid_out(self, layout: Layout) -> list[Block]:
        return [b.in_layout(layout) if isinstance(b, ByLayout) else b for b in self.blocks]
