"""Setting a trace as plain text."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from exactlp.teach.content.blocks import Block, Cell, Grid, Layout, Listing, Row, Section, Tree
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import subscripted

_LABEL_WIDTH = 12


def document(document: Document, width: int = 100) -> str:
    title = subscripted(document.presentation.title)
    lines = [title, "=" * min(_width(title), width), *_wrapped(document.subtitle, width)]
    for note in document.presentation.notes:
        lines += ["", *_wrapped(note, width)]
    body = sections(document.sections, document.presentation.layout, width)
    return "\n".join([*lines, "", body, ""])


def sections(sections: Iterable[Section], layout: Layout, width: int = 100) -> str:
    parts = []
    for section in sections:
        title = subscripted(section.title)
        laid_out = (_block(block, width) for block in section.laid_out(layout))
        blocks = ["\n".join(lines) for lines in laid_out if lines]
        parts.append(f"{title}\n{'-' * min(_width(title), width)}\n" + "\n\n".join(blocks))
    return "\n\n".join(parts)


def _block(block: Block, width: int) -> list[str]:
    if isinstance(block, str):
        return _wrapped(block, width)
    if isinstance(block, Grid):
        return [line.rstrip() for line in _grid(block, width)]
    if isinstance(block, Tree):
        return list(_tree(block))
    if isinstance(block, Listing):
        return list(_listing(block, width))
    return [
        line for label, text in block for line in _wrapped(text, width, label.ljust(_LABEL_WIDTH))
    ]


def _wrapped(text: str, width: int, lead: str = "") -> list[str]:
    """Lines that hang from the lead. No name or number is broken, but at its own spaces."""
    indent = _width(lead)
    lines = textwrap.wrap(
        subscripted(text), max(width - indent, 30), break_long_words=False, break_on_hyphens=False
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
    rows = [list(map(subscripted, row)) for row in (*listing.rows, listing.total) if row]
    widths = [max(map(_width, column)) for column in zip(*rows)]
    for k, row in enumerate(rows):
        if k == len(listing.rows):
            yield "  " + "─" * min(sum(widths) + 2 * len(widths) - 2, width - 2)
        lead = "".join(f"{_padded(text, size)}  " for text, size in zip(row[:-1], widths))
        yield from _wrapped(row[-1], width, f"  {lead}")


def _tree(tree: Tree) -> Iterator[str]:
    last = {branch.parent: k for k, branch in enumerate(tree.branches)}
    indents: list[str] = []
    for k, (parent, edge, lines, _) in enumerate(tree.branches):
        words = subscripted("   ".join(lines))
        if parent is None:
            indents.append("  ")
            yield f"  {words}"
        else:
            indents.append(indents[parent] + ("   " if last[parent] == k else "│  "))
            fork = "└─" if last[parent] == k else "├─"
            yield f"{indents[parent]}{fork} {subscripted(edge)}   {words}"


def _cell(cell: Cell, width: int = 0, right: bool = True) -> str:
    text = subscripted(cell.text)
    text = f"[{text}]" if "pivot" in cell.roles else f"{' ' * bool(cell.sign)}{text} "
    lead = f"{cell.sign} " if cell.sign and "pivot" in cell.roles else cell.sign
    return lead + _padded(text if cell.sign else f" {text}", width - len(lead), right)


def _grid(grid: Grid, width: int) -> Iterator[str]:
    widths = [max([_width(_cell(cell)) for cell in column]) for column in zip(*grid.rows)]

    def line(row: Row, columns: Sequence[int]) -> str:
        rules = grid.rules(columns)
        return "".join(
            "│" * (k in rules) + _cell(row[k], widths[k], k >= grid.labels) for k in columns
        )

    for index, columns in enumerate(grid.panels(widths, width - 3)):
        rule = "".join("┼" * (k in grid.rules(columns)) + "─" * widths[k] for k in columns)
        for count, part in enumerate(filter(None, (grid.head, grid.above, grid.body, grid.foot))):
            if count or index:
                yield rule if count else ""
            yield from [line(row, columns) for row in part]
    yield from _wrapped(grid.note, width)
