"""Setting marked text, tableaux and sections as HTML."""

from __future__ import annotations

from html import escape
from importlib.resources import files

from exactlp.teach.content.markup import Block, Cell, Grid, Kind, Listing, Row, Section, render

_TAGS = {"name": "bdi", "symbol": "i"}


def asset(name: str) -> str:
    return (
        files("exactlp.teach.render").joinpath("assets").joinpath(name).read_text(encoding="utf-8")
    )


def text(marked: str) -> str:
    return render(marked, _piece)


def _piece(kind: Kind, piece: str) -> str:
    tag = _TAGS.get(kind)
    return f"<{tag}>{escape(piece)}</{tag}>" if tag else escape(piece)


def section(section: Section, heading: str = "h2") -> str:
    return f"<{heading}>{text(section.title)}</{heading}>{blocks(section)}"


def blocks(section: Section) -> str:
    return "\n".join(map(_block, section.blocks))


def _block(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{text(block)}</p>"
    if isinstance(block, Grid):
        return _grid(block)
    if isinstance(block, Listing):
        return _listing(block)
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


def _grid(grid: Grid) -> str:
    rules = grid.rules(range(len(grid.head[0])))

    def cell(column: int, content: Cell, tag: str) -> str:
        roles = [*content.roles, *["label"] * (column < 2), *["ruled"] * (column in rules)]
        attribute = f' class="{" ".join(roles)}"' if roles else ""
        return f"<{tag}{attribute}>{text(content.text)}</{tag}>"

    def part(tag: str, rows: tuple[Row, ...]) -> str:
        lines = [
            "".join(
                cell(k, c, "th" if tag == "thead" or k == 1 else "td") for k, c in enumerate(row)
            )
            for row in rows
        ]
        return f"<{tag}>{''.join(f'<tr>{line}</tr>' for line in lines)}</{tag}>"

    table = part("thead", grid.head) + part("tbody", grid.body) + part("tfoot", grid.foot)
    note = f'<p class="aside">{grid.note}</p>' if grid.note else ""
    return f'<div class="scroll"><table class="tableau">{table}</table></div>{note}'
