"""A trace as one page. All of it is drawn here; its script only chooses which step shows."""

from __future__ import annotations

import base64
import hashlib
from html import escape

from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import Listing, Section, plain
from exactlp.teach.render import hypertext
from exactlp.teach.render.figures.charts import charts
from exactlp.teach.render.figures.plane import plane

_CONTROLS = """<nav hidden aria-label="Steps">
<button id="first" title="First (Home)" aria-label="First step">|&lsaquo;</button>
<button id="back" title="Back (left arrow)">&lsaquo; Back</button>
<button id="next" title="Next (right arrow)">Next &rsaquo;</button>
<button id="last" title="Last (End)" aria-label="Last step">&rsaquo;|</button>
<input id="slider" type="range" min="0" value="0" aria-label="Step">
<output id="place" aria-live="polite"></output>
</nav>"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_CHART_KEYS = (
    '<p class="keys"><span>by the number of steps made</span>'
    '<span><b class="key degenerate"></b>degenerate step</span></p>'
)


def page(document: Document) -> str:
    script = hypertext.asset("page.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"{_POLICY}; script-src 'sha256-{digest}'"
    notes = "".join(f"<p>{hypertext.text(note)}</p>" for note in document.notes)
    scenes = [hypertext.section(scene.section) for scene in document.scenes] or [""]
    scenes[-1] += f'<div class="conclusion">{hypertext.section(document.conclusion)}</div>'
    steps = "\n".join(f'<section class="scene">{scene}</section>' for scene in scenes)
    plots = f"{''.join(charts(document))}{_CHART_KEYS}" if document.scenes else ""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{escape(plain(document.title))}</title>
<style>
{hypertext.asset("tables.css")}{hypertext.asset("page.css")}</style>
</head>
<body class="exactlp">
<header>
<div><h1>{hypertext.text(document.title)}</h1>
<p class="subtitle">{hypertext.text(document.subtitle)}</p>
<div class="notes">{notes}</div></div>
<div>{"".join(map(_folded, document.statements))}</div>
</header>
{_CONTROLS}
<main>
<div class="figures">{plane(document)}<div class="charts">{plots}</div></div>
<div class="scenes">
{steps}
</div>
</main>
<footer>{_folded(document.guide)}</footer>
<script>{script}</script>
</body>
</html>
"""


def _folded(section: Section) -> str:
    """A section that can be folded away, and starts so unless it is a short listing."""
    block = section.blocks[0]
    is_short = (
        isinstance(block, Listing) and sum([len(row[-1]) // 90 + 1 for row in block.rows]) <= 9
    )
    return (
        f"<details{' open' * is_short}><summary>{hypertext.text(section.title)}</summary>"
        f"{hypertext.blocks(section)}</details>"
    )
