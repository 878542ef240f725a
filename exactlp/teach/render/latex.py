"""Setting a trace as LaTeX that pdflatex compiles with its basic packages and fonts alone."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from exactlp.model.wording import MINUS
from exactlp.teach.content.blocks import Block, Cell, Grid, Layout, Listing, Row, Section, Tree
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import Kind, render

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,graphicx,longtable}
\begin{document}"""
_OPENING = r"""% Needs the packages array, graphicx and longtable.
\begingroup
\providecommand{\lpname}[1]{\texttt{#1}}
\providecommand{\lpcodepoint}[1]{\mbox{\scriptsize[U+#1]}}
\providecommand{\lpfit}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}%
  \else\usebox0\fi}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\setlength{\LTpre}{2pt}\setlength{\LTpost}{2pt}
\renewcommand{\arraystretch}{1.4}\raggedright"""

_LINE = 92
"""About how many digits fit across the page."""
_SMALLEST = 0.8
"""A tableau is split in preference to being shrunk by more than this."""
_TALLEST = 32
_LARGEST_TREE = (8, 7)
"""A tree with more leaves or more levels than this is set as a list."""
_LONGEST_WORD = 16
_SIGNS = {
    **{"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "×": r"\times", MINUS: "-", "∞": r"\infty"},
    **{"⁺": "{}^+", "⁻": "{}^-", "·": r"\cdot", "ς": r"\varsigma", "ο": "o"},
    **{chr(0x2080 + digit): f"{{}}_{digit}" for digit in range(10)},
    **{c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδεζηθικμνξπρστυφχψω"},
    **{c: "\\" + unicodedata.name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΥΦΨΩ"},
    **{"λ": r"\lambda", "Λ": r"\Lambda", "µ": r"\mu"},
}
_LETTERS = dict(zip("ßæÆœŒøØåÅ", ["ss", "ae", "AE", "oe", "OE", "o", "O", "aa", "AA"]))
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030a\u030c\u0327", "`'^~=u\"rvc"))
_SAFE = frozenset(" .,:;!?()/+=*@'-")


def source(lines: Iterable[str], standalone: bool = True) -> str:
    """A whole document, or without `standalone` a part to input into one."""
    lines = [_OPENING, *lines, r"\par\endgroup"]
    return "\n".join([_PREAMBLE, *lines, r"\end{document}"] if standalone else lines) + "\n"


def trace(document: Document) -> Iterator[str]:
    shown = document.presentation
    return part(shown.title, (document.subtitle, *shown.notes), document.sections, shown.layout)


def part(
    title: str, paragraphs: Iterable[str], sections: Iterable[Section], layout: Layout
) -> Iterator[str]:
    yield rf"\section*{{{_text(title)}}}"
    yield from [f"{_text(text)}\n" for text in paragraphs]
    for section in sections:
        yield rf"\subsection*{{{_text(section.title)}}}"
        yield from chain.from_iterable(map(_block, section.laid_out(layout)))


def _text(text: str) -> str:
    return render(text, _piece)


def _piece(kind: Kind, text: str) -> str:
    if kind == "symbol":
        return f"${text}$"
    if kind == "numbered":
        return f"${text[0]}_{{{text[1:].lstrip('_')}}}$"
    if kind == "number":
        sign = "-" * text.startswith(MINUS)
        parts = [
            part if part.isdigit() else rf"\mbox{{\scriptsize {part}}}"
            for part in text.lstrip(MINUS).split("/")
        ]
        size = parts[0] if len(parts) == 1 else rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        is_long = max(map(len, parts)) > _LONGEST_WORD
        return rf"\lpfit{{${sign}{size}$}}" if is_long else f"${sign}{size}$"
    if kind == "name":
        return rf"\lpname{{{_escaped(text, in_name=True)}}}"
    return _escaped(text, in_name=False)


def _escaped(text: str, in_name: bool) -> str:
    """Any text as ASCII that only sets characters. A long word may break."""
    words = []
    for word in unicodedata.normalize("NFC", text).split(" "):
        parts = [_character(character, in_name) for character in word]
        if _width(word) > _LONGEST_WORD:
            stride = _LONGEST_WORD * len(word) // _width(word) or 1
            for k in range(stride, len(parts), stride):
                parts[k] = f"\\penalty500\\relax%\n{parts[k]}"
        words.append("".join(parts))
    return re.sub("(?<=[-',])(?=[-',])", "{}", ("\\ " if in_name else " ").join(words))


def _character(character: str, in_name: bool) -> str:
    if character.isascii():
        if character.isalnum() or character in _SAFE:
            return character
        if character in "{}" and not in_name:
            return f"$\\{character}$"
        # The typewriter font is the one that has all of ASCII where ASCII has it.
        return rf"{{\ttfamily\char{ord(character)}}}"
    if character in _SIGNS:
        return f"${_SIGNS[character]}$"
    if character in _LETTERS:
        return rf"{{\{_LETTERS[character]}}}"
    parts = unicodedata.normalize("NFD", character)
    base, mark = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        letter = r"\i" if base == "i" else base
        return f"\\{_ACCENTS[mark]}{{{letter}}}"
    return rf"\lpcodepoint{{{ord(character):04X}}}"


def _block(block: Block) -> Iterator[str]:
    if isinstance(block, str):
        yield f"{_text(block)}\n"
    elif isinstance(block, Grid):
        yield from _grid(block)
    elif isinstance(block, Tree):
        yield from _tree(block)
    elif isinstance(block, Listing):
        yield from _listing(block)
    else:
        yield from (rf"\textbf{{{label}.}} {_text(text)}" + "\n" for label, text in block)


def _width(text: str) -> int:
    """About how many digits wide marked text is, with its fractions stacked."""

    def measured(kind: Kind, piece: str) -> str:
        if kind == "number":
            return max(piece.split("/"), key=len)
        coded = [c for c in piece if _character(c, in_name=True).startswith(r"\lpcodepoint")]
        return piece + "U+0000]" * len(coded)

    return len(render(text, measured))


def _cell(cell: Cell) -> str:
    text = _text(cell.text)
    text = rf"\fbox{{{text}}}" if "pivot" in cell.roles else text
    return rf"${cell.sign.replace(MINUS, '-')}$\hfill\ {text}" if cell.sign else text


def _grid(grid: Grid) -> Iterator[str]:
    """As many tables as it takes: panels side by side in the tableau stand one below another."""
    widths = [
        max([_width(cell.sign + cell.text) for cell in column]) + 3 for column in zip(*grid.rows)
    ]

    def lines(rows: Sequence[Row], columns: Sequence[int]) -> list[str]:
        return [" & ".join([_cell(row[k]) for k in columns]) + r" \tabularnewline" for row in rows]

    for columns in grid.panels(widths, _LINE / _SMALLEST):
        rules = grid.rules(columns)
        layout = "".join("|" * (k in rules) + ("l" if k < grid.labels else "r") for k in columns)
        spacing = "" if grid.head else r"\setlength{\tabcolsep}{3pt}"
        for start in range(0, len(grid.body) or 1, _TALLEST):
            is_last = start + _TALLEST >= len(grid.body)
            parts = (
                grid.head,
                grid.above,
                grid.body[start : start + _TALLEST],
                grid.foot * is_last,
            )
            yield rf"\lpfit{{{spacing}\begin{{tabular}}{{{layout}}}"
            yield "\n\\hline\n".join("\n".join(lines(rows, columns)) for rows in parts if rows)
            yield "\\end{tabular}}\\par\\medskip\n"
    if grid.note:
        yield f"{_text(grid.note)}\n"


def _tree(tree: Tree) -> Iterator[str]:
    """A drawing in points; or, if that would not fit a page, an indented list."""
    places = tree.places()
    leaves, levels = (int(max(sizes)) + 1 for sizes in zip(*places))
    texts = [text for branch in tree.branches for text in (branch.edge, *branch.lines)]
    if leaves > _LARGEST_TREE[0] or levels > _LARGEST_TREE[1] or max(map(_width, texts)) > 40:
        for (_, depth), branch in zip(places, tree.branches):
            words = _text("; ".join(filter(None, (branch.edge, *branch.lines))))
            yield rf"{{\leftskip{min(depth, 20)}em {words}\par}}"
        return
    box, tall, level = 5 * max(map(_width, texts)) + 12, 56, 88
    points = [((x + 0.5) * (box + 14), (levels - 1 - y) * level + tall / 2) for x, y in places]
    size = f"{leaves * (box + 14)},{(levels - 1) * level + tall + 2}"
    yield rf"\lpfit{{\small\setlength{{\unitlength}}{{1pt}}\begin{{picture}}({size})"
    for (x, y), branch in zip(points, tree.branches):
        words = r"\\".join(map(_text, branch.lines))
        weight = r"\thicklines" if branch.kind == "best" else r"\thinlines"
        yield (
            rf"{weight}\put({x - box / 2},{y - tall / 2})"
            rf"{{\framebox({box},{tall}){{\shortstack{{{words}}}}}}}\thinlines"
        )
        if branch.parent is not None:
            above, top = points[branch.parent][0], y + tall / 2
            fork = top + (level - tall) * 3 / 4
            yield rf"\put({above},{fork}){{\line(0,1){{{(level - tall) / 4}}}}}"
            yield rf"\put({min(x, above)},{fork}){{\line(1,0){{{abs(x - above)}}}}}"
            yield rf"\put({x},{top}){{\line(0,1){{{fork - top}}}}}"
            yield rf"\put({x + 3},{top + 8}){{{_text(branch.edge)}}}"
    yield "\\end{picture}}\\par\n"


def _listing(listing: Listing) -> Iterator[str]:
    rows = [row for row in (*listing.rows, listing.total) if row]
    leads = [min(max(map(_width, column)) * 0.55 + 0.5, 12) for column in list(zip(*rows))[:-1]]
    sizes = [f"{size:.1f}em" for size in leads]
    sizes.append(rf"\dimexpr\linewidth-{sum(leads) + len(leads) + 0.2:.1f}em\relax")
    layout = r"@{\quad}".join(rf">{{\raggedright}}p{{{size}}}" for size in sizes)
    yield rf"\begin{{longtable}}[l]{{@{{}}{layout}@{{}}}}"
    for k, row in enumerate(rows):
        if k == len(listing.rows):
            yield r"\hline"
        yield " & ".join(map(_text, row)) + r" \tabularnewline"
    yield "\\end{longtable}\n"
