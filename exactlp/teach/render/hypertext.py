"""Setting marked text, tableaux and sections as HTML, and the frame of a page."""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from exactlp.teach.content.blocks import (
    Block,
    ByLayout,
    Cell,
    Grid,
    Layout,
    Listing,
    Row,
    Section,
    Tree,
)
from exactlp.teach.content.markup import Kind, plain, render
from exactlp.teach.render.figures.tree import tree

_TAGS = {"name": "bdi", "symbol": "i"}
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def asset(name: str) -> str:
    return (files("exactlp.teach.render") / "assets" / name).read_text(encoding="utf-8")


def whole_page(title: str, layout: Layout, body: str, scripts: Sequence[str]) -> str:
    """One file, which may load nothing and may run no script but these assets."""
    script = "".join(map(asset, ["tables.js", *scripts]))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}; script-src 'sha256-{digest}'">
<link rel="icon" href="data:,">
<title>{escape(plain(title))}</title>
<style>
{asset("tables.css")}{asset("page.css")}{asset("figures.css")}</style>
</head>
<body class="exactlp" data-layout="{layout}">
{body}
<script>{script}</script>
</body>
</html>
"""


def switch(layouts: Sequence[Layout]) -> str:
    """The buttons that choose among the layouts on a page."""
    buttons = [f'<button value="{layout}">{layout.title()}</button>' for layout in layouts]
    group = f'<div class="layouts" role="group" aria-label="Layout" hidden>{"".join(buttons)}</div>'
    return group * (len(layouts) > 1)


def text(marked: str) -> str:
    return render(marked, _piece)


def _piece(kind: Kind, piece: str) -> str:
    if kind == "numbered":
        return f"<i>{piece[0]}</i><sub>{piece[1:].lstrip('_')}</sub>"
    if kind == "plain":
        return re.sub(" ([=≤≥]) ", "\xa0\\1\xa0", escape(piece))  # No line ends at a relation.
    tag = _TAGS.get(kind)
    return f"<{tag}>{escape(piece)}</{tag}>" if tag else escape(piece)


def section(section: Section, layouts: Sequence[Layout], heading: str = "h2") -> str:
    return f"<{heading}>{text(section.title)}</{heading}>{blocks(section.blocks, layouts)}"


def folded(section: Section, layouts: Sequence[Layout]) -> str:
    """A section that can be folded away, and starts so unless it is a short listing."""
    block = section.blocks[0]
    is_short = (
        isinstance(block, Listing) and sum([len(row[-1]) // 90 + 1 for row in block.rows]) <= 9
    )
    return (
        f"<details{' open' * is_short}><summary>{text(section.title)}</summary>"
        f"{blocks(section.blocks, layouts)}</details>"
    )


def blocks(
    blocks: Sequence[Block | ByLayout], layouts: Sequence[Layout], buttons: bool = False
) -> str:
    """With `buttons`, each entry that could be a pivot can be pressed."""
    parts = []
    for block in blocks:
        if not isinstance(block, ByLayout):
            parts.append(_block(block, buttons))
            continue
        for layout in layouts:
            form = _block(block.in_layout(layout), buttons)
            parts.append(f'<div class="form {layout}">{form}</div>')
    return "\n".join(parts)


def _block(block: Block, buttons: bool) -> str:
    if isinstance(block, str):
        return f"<p>{text(block)}</p>"
    if isinstance(block, Grid):
        return _grid(block, buttons)
    if isinstance(block, Listing):
        return _listing(block)
    if isinstance(block, Tree):
        return tree(block)
    items = [f"<dt>{label}</dt><dd>{text(words)}</dd>" for label, words in block]
    return f"<dl>{''.join(items)}</dl>"


def _listing(listing: Listing) -> str:
    def rows(lines: tuple[tuple[str, ...], ...]) -> str:
        return "".join(
            f"<tr>{''.join(f'<td>{text(cell)}</td>' for cell in row)}</tr>" for row in lines
        )

    total = f"<tfoot>{rows((listing.total,))}</tfoot>" if listing.total else ""
    table = f'<table class="listing"><tbody>{rows(listing.rows)}</tbody>{total}</table>'
    return f'<div class="scroll">{table}</div>'


def _grid(grid: Grid, buttons: bool) -> str:
    width = len(grid.rows[0])
    rules = grid.rules(range(width))

    def cell(column: int, content: Cell, tag: str) -> str:
        marks = {
            "label": column < grid.labels,
            "ruled": column in rules,
            "ratio": grid.has_ratios and column == width - 1,
            "pinned": column >= width - grid.tail,
        }
        roles = [*content.roles, *[mark for mark in marks if marks[mark]]]
        inner = text(content.text)
        if content.sign:
            inner = f'<span class="term"><span>{content.sign}</span><span>{inner}</span></span>'
        if buttons and content.move and inner:
            inner = '<button data-move="{} {}">{}</button>'.format(*content.move, inner)
        attribute = f' class="{" ".join(roles)}"' if roles else ""
        return f"<{tag}{attribute}>{inner}</{tag}>"

    def part(tag: str, rows: tuple[Row, ...]) -> str:
        lines = [
            "".join(
                cell(k, c, "th" if tag == "thead" or k == grid.labels - 1 else "td")
                for k, c in enumerate(row)
            )
            for row in rows
        ]
        return f"<{tag}>{''.join(f'<tr>{line}</tr>' for line in lines)}</{tag}>" * bool(rows)

    parts = zip(("thead", "tbody", "tbody", "tfoot"), (grid.head, grid.above, grid.body, grid.foot))
    table = "".join(part(*pair) for pair in parts)
    note = f'<p class="aside">{text(grid.note)}</p>' if grid.note else ""
    return f'<div class="scroll"><table class="tableau">{table}</table></div>{note}'
