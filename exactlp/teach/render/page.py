"""A trace as one page. Every number on it is worked out here; its scripts only show and turn."""

from __future__ import annotations

from exactlp.teach.content.blocks import LAYOUTS
from exactlp.teach.content.document import Document
from exactlp.teach.content.layouts import tableau_size
from exactlp.teach.render import hypertext
from exactlp.teach.render.figures.charts import charts
from exactlp.teach.render.figures.plane import plane
from exactlp.teach.render.figures.space import space
from exactlp.teach.render.figures.tree import tree

_MOST_SWITCHED = 20_000
"""With more entries than this in all its tableaux, a page holds one layout only."""
_CONTROLS = """<nav hidden aria-label="Steps">
<button id="first" title="First (Home)" aria-label="First step">|&lsaquo;</button>
<button id="back" title="Back (left arrow)">&lsaquo; Back</button>
<button id="next" title="Next (right arrow)">Next &rsaquo;</button>
<button id="last" title="Last (End)" aria-label="Last step">&rsaquo;|</button>
<input id="slider" type="range" min="0" value="0" aria-label="Step">
<output id="place" aria-live="polite"></output>
</nav>"""


def page(document: Document) -> str:
    shown, count = document.presentation, len(document.scenes)
    can_switch = document.plotted and 0 < count * tableau_size(document.problem) <= _MOST_SWITCHED
    layouts = LAYOUTS if can_switch else (shown.layout,)
    notes = "".join(f"<p>{hypertext.text(note)}</p>" for note in shown.notes)
    scenes = [hypertext.section(scene.section, layouts) for scene in document.scenes] or [""]
    scenes[-1] += f'<div class="conclusion">{hypertext.section(document.conclusion, layouts)}</div>'
    steps = "\n".join(f'<section class="scene">{scene}</section>' for scene in scenes)
    solid = space(document)
    body = f"""<header>
<div><h1>{hypertext.text(shown.title)}</h1>
<p class="subtitle">{hypertext.text(document.subtitle)}</p>
<div class="notes">{notes}</div></div>
<div>{"".join(hypertext.folded(section, layouts) for section in document.statements)}</div>
</header>
{_CONTROLS}
<main>
<div class="scenes">{hypertext.switch(layouts)}{tree(document.tree) if document.tree else ""}
{steps}
</div>
<div class="figures">{plane(document)}{solid}<div class="charts">{_charts(document)}</div></div>
</main>
<footer>{hypertext.folded(document.guide, layouts)}</footer>"""
    scripts = [*["space.js"] * bool(solid), "page.js"]
    return hypertext.whole_page(shown.title, shown.layout, body, scripts)


def _charts(document: Document) -> str:
    if len(document.scenes) < 2 or not document.plotted:
        return ""
    stalls = any(scene.step and scene.step.degenerate for scene in document.scenes)
    key = '<span><b class="key degenerate"></b>degenerate step</span>' * stalls
    return f'{"".join(charts(document))}<p class="keys"><span>by steps made</span>{key}</p>'
