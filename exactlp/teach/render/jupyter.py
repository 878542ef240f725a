"""How problems, tableaux, results and traces look in a notebook."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.result import Optimal, Result
from exactlp.tableau.events import Snapshot
from exactlp.tableau.stored import Tableau
from exactlp.teach.content.commentary import partition
from exactlp.teach.content.document import Document
from exactlp.teach.content.markup import Section, name, number
from exactlp.teach.content.notation import Notation, tableau_grid
from exactlp.teach.content.scenes import MOST_ENTRIES, tableau_size
from exactlp.teach.content.statements import proof_section, statement, values_listing
from exactlp.teach.examples import Example
from exactlp.teach.render import hypertext
from exactlp.teach.render.page import page


def html(value: Problem | Result | Example | Snapshot | Tableau) -> str:
    """A value as a piece of HTML with no script in it. A big one is cut."""
    if isinstance(value, Problem):
        size = f"{counted(value.row_count, 'row')}, {counted(value.column_count, 'column')}"
        title = f"{name(value.name) if value.name else 'Problem'}: {size}"
        return fragment([Section(title, (statement(value),))])
    if isinstance(value, Example):
        blocks = (value.notes, statement(value.problem), value.credit)
        return fragment([Section(value.title, blocks)])
    if isinstance(value, (Snapshot, Tableau)):
        snapshot = value if isinstance(value, Snapshot) else value.snapshot()
        notation, is_cut = Notation(snapshot), tableau_size(snapshot.problem) > MOST_ENTRIES
        grid = tableau_grid(notation, snapshot, None, is_cut)
        return fragment([Section("Tableau", (grid, tuple(partition(notation, snapshot))))])
    sections = [proof_section(value)]
    if isinstance(value, Optimal):
        primal = values_listing(("column", "value"), value.primal)
        dual = values_listing(("row", "dual value"), value.dual)
        sections.insert(0, Section(f"Optimal: {number(value.objective)}", (primal, dual)))
    return fragment(sections)


def fragment(sections: Iterable[Section]) -> str:
    """The other two classes keep MathJax from reading `$` in a name as mathematics."""
    body = "".join(hypertext.section(section, "h4") for section in sections)
    return (
        f'<div class="exactlp tex2jax_ignore mathjax_ignore">'
        f"<style>{hypertext.asset('tables.css')}</style>{body}</div>"
    )


def framed(document: Document) -> str:
    """A trace's whole page, in a frame that keeps its styles and keys to itself."""
    return (
        f'<iframe title="Trace" style="width: 100%; height: 900px; border: 0" '
        f'srcdoc="{escape(page(document))}"></iframe>'
    )
