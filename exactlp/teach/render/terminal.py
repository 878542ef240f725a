"""Setting a trace as plain text."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import Block, Cell, Grid, Listing, Row, Section, plain

_LABEL_WIDTH = 12


def document(document: Document, width: int = 100) -> str:
    title = plain(document.title)
    lines = [title, "=" * min(_width(title), width), *_wrapped(document.subtitle, width)]
    for note in document.notes:
        lines += ["", *_wrapped(note, width)]
    return "\n".join([*lines, "", sections(document.sections, width), ""])


def sections(sections: Iterable[Section], width: int = 100) -> str:
    parts = []
    for section in sections:
        title = plain(section.title)
        blocks = ["\n".join(lines) for block in section.blocks if (lines := _block(block, width))]
        parts.append(f"{title}\n{'-' * min(_width(title), width)}\n" + "\n\n".join(blocks))
    return "\n\n".join(parts)


def _block(block: Block, width: int) -> list[str]:
    if isinstance(block, str):
        return _wrapped(block, width)
    if isinstance(block, Grid):
        return [line.rstrip() for line in _grid(block, width)]
    if isinstance(block, Listing):
        return list(_listing(block, width))
    return [
        line for label, text in block for line in _wrapped(text, width, label.ljust(_LABEL_WIDTH))
    ]


def _wrapped(text: str, width: int, lead: str = "") -> list[str]:
    """Lines that hang from the lead. No name or number is broken, but at its own spaces."""
    indent = _width(lead)
    lines = textwrap.wrap(
        plain(text), max(width - indent, 30), break_long_words=False, break_on_hyphens=False
    )
    return [(" " * indent if k else lead) + line for k, line in enumerate(lines)]


def _width(text: str) -> int:
    """The terminal's columns that the text takes."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def _padded(text: str, width: int, right: bool = False) -> str:
    space = " " * (width - _width(text))
    return space + text if right else text + space


def _listing(listing: Listing, width: int) -> Iterator[str]:
    rows = [list(map(plain, row)) for row in (*listing.rows, listing.total) if row]
    widths = [max(map(_width, column)) for column in zip(*rows)]
    for k, row in enumerate(rows):
        if k == len(listing.rows):
            yield "  " + "─" * min(sum(widths) + 2 * len(widths) - 2, width - 2)
        lead = "".join(f"{_padded(text, size)}  " for text, size in zip(row[:-1], widths))
        yield from _wrapped(row[-1], width, f"  {lead}")


def _cell(cell: Cell) -> str:
    return f"[{plain(cell.text)}]" if "pivot" in cell.roles else f"{plain(cell.text)} "


def _grid(grid: Grid, width: int) -> Iterator[str]:
    widths = [max([_width(_cell(cell)) for cell in column]) + 1 for column in zip(*grid.rows)]

    def line(row: Row, columns: Sequence[int]) -> str:
        return "".join(
            "│" * (k in grid.rules(columns)) + _padded(" " + _cell(row[k]), widths[k], right=k > 1)
            for k in columns
        )

    for index, columns in enumerate(grid.panels(widths, width - 2)):
        rule = "".join("┼" * (k in grid.rules(columns)) + "─" * widths[k] for k in columns)
        if index:
            yield ""
        yield from [line(row, columns) for row in grid.head]
        for part in filter(None, (grid.body, grid.foot)):
            yield rule
            yield from [line(row, columns) for row in part]
    if grid.note:
        yield grid.note
