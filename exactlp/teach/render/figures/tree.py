"""The tree of branch and bound, which grows as the page steps."""

from __future__ import annotations

from html import escape

from exactlp.teach.content.blocks import Tree
from exactlp.teach.content.markup import subscripted

_LETTER, _LINE, _GAP = 7, 15, 34


def tree(tree: Tree) -> str:
    places = tree.places()
    texts = [text for branch in tree.branches for text in (branch.edge, *branch.lines)]
    box = _LETTER * max([len(subscripted(text)) for text in texts]) + 14
    tall = _LINE * max([len(branch.lines) for branch in tree.branches]) + 8
    points = [((x + 0.5) * (box + 10), y * (tall + _GAP) + 2) for x, y in places]
    groups = []
    for (x, y), (parent, edge, lines, kind) in zip(points, tree.branches):
        parts = []
        if parent is not None:
            fork = f"M{points[parent][0]} {y - _GAP}v8H{x}V{y}"
            parts.append(f'<path d="{fork}"/>{_words(x, y - 8, edge, "name")}')
        parts.append(f'<rect x="{x - box / 2}" y="{y}" width="{box}" height="{tall}" rx="5"/>')
        top = y + (tall - _LINE * len(lines)) / 2 + 11
        *rest, last = [(x, top + _LINE * k, text) for k, text in enumerate(lines)]
        parts += [_words(*line, "line") for line in rest]
        if kind == "best":  # Until the search is over, it is only the incumbent.
            parts += [_words(*last, "line proven"), _words(*last[:2], "integer", "line unproven")]
        else:
            parts.append(_words(*last, "line"))
        groups.append(f'<g class="node {kind}">{"".join(parts)}</g>')
    width = max([x for x, _ in points]) + box / 2 + 5
    height = max([y for _, y in points]) + tall + 2
    return (
        f'<figure class="tree scroll"><svg role="img" aria-label="The tree of subproblems" '
        f'viewBox="0 0 {width} {height}" '
        f'style="max-width: {width}px; min-width: {width * 0.8:.0f}px">'
        f"{''.join(groups)}</svg></figure>"
    )


def _words(x: float, y: float, text: str, kind: str) -> str:
    return f'<text class="{kind}" x="{x}" y="{y}">{escape(subscripted(text))}</text>'
