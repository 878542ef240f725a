"""The page on which a student pivots. Each answer that it can give was worked out beforehand."""

from __future__ import annotations

import base64
import json
from collections.abc import Sequence

from exactlp.teach.content.blocks import LAYOUTS, Layout, Section
from exactlp.teach.content.positions import Position
from exactlp.teach.render import hypertext

_BODY = """<header>
<div><h1>Worksheet</h1>
<p class="subtitle">{subtitle}</p>
<p>At each tableau, press the entry to pivot on, or say how the method ends there.</p>
{guide}</div>
<div>{statement}</div>
</header>
<noscript><p>The worksheet needs JavaScript.</p></noscript>
<div id="sheet" data-positions="{positions}">
{switch}
<div id="history"></div>
<section id="present"></section>
<div class="answers" id="verdicts">
<button data-move="optimal">It is optimal</button>
<button data-move="infeasible">It is infeasible</button>
<button data-move="unbounded">It is unbounded</button>
</div>
<p id="feedback" role="status"></p>
<div class="answers">
<button id="hint">Hint</button><button id="undo">Undo</button>
<button id="restart">Start again</button><output id="tally"></output>
</div>
</div>"""


def page(
    subtitle: str, statement: Section, guide: Section, positions: Sequence[Position], layout: Layout
) -> str:
    # Encoded, so that neither a search of the page nor a glance at its source tells the outcome.
    data = base64.b64encode(json.dumps(list(map(_record, positions))).encode()).decode()
    body = _BODY.format(
        subtitle=hypertext.text(subtitle),
        guide=hypertext.folded(guide, LAYOUTS),
        statement=hypertext.folded(statement, LAYOUTS),
        positions=data,
        switch=hypertext.switch(LAYOUTS),
    )
    return hypertext.whole_page("Worksheet", layout, body, ["worksheet.js"])


def _record(position: Position) -> dict[str, object]:
    flips = [
        f'<button data-move="{v} {v}">Flip {hypertext.text(label)} to its other bound</button>'
        for v, label in position.flips
    ]
    return {
        "question": hypertext.blocks(position.question, LAYOUTS, buttons=True)
        + f'<div class="answers">{"".join(flips)}</div>' * bool(flips),
        "hint": hypertext.blocks([position.hint], LAYOUTS),
        "wrong": {move: hypertext.text(why) for move, why in position.wrong.items()},
        "right": {
            move: {
                "title": hypertext.text(told.title),
                "body": hypertext.blocks(told.blocks, LAYOUTS),
                "next": target if isinstance(target, int) else None,
                "ending": "" if isinstance(target, int) else hypertext.section(target, LAYOUTS),
            }
            for move, (told, target) in position.right.items()
        },
    }
