"""How problems, tableaux, results and traces look in a notebook."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.result import Bounds, Optimal, Result
from exactlp.tableau.events import Snapshot
from exactlp.tableau.stored import Tableau
from exactlp.teach.content.blocks import Layout, Section
from exactlp.teach.content.layouts import Table
from exactlp.teach.content.markup import name, number, symbol
from exactlp.teach.content.notation import Notation, between
from exactlp.teach.content.outcomes import partition
from exactlp.teach.content.statements import proof_section, statement, values_listing
from exactlp.teach.render import hypertext


def html(value: Problem | Result | Bounds | Snapshot | Tableau) -> str:
    """A value as a piece of HTML with no script in it. A big one is cut."""
    if isinstance(value, Problem):
        size = f"{counted(value.row_count, 'row')}, {counted(value.column_count, 'column')}"
        title = f"{name(value.name) if value.name else 'Problem'}: {size}"
        return fragment([Section(title, (statement(value),))])
    if isinstance(value, (Snapshot, Tableau)):
        snapshot = value if isinstance(value, Snapshot) else value.snapshot()
        notation = Notation(snapshot)
        blocks = (Table.of(notation, snapshot), tuple(partition(notation, snapshot)))
        return fragment([Section("Tableau", blocks)])
    if isinstance(value, Bounds):
        proven = f"The checker has accepted that {between(value.lower, symbol('z'), value.upper)}"
        point = [values_listing(("column", "value"), value.primal)] if value.primal else []
        return fragment([Section("Bounds on the optimum", (f"{proven} at an optimum.", *point))])
    sections = [proof_section(value)]
    if isinstance(value, Optimal):
        listings = [values_listing(("column", "value"), value.primal)]
        if not value.problem.integers:
            listings.append(values_listing(("constraint", "shadow price"), value.dual))
        sections.insert(0, Section(f"Optimal: {number(value.objective)}", tuple(listings)))
    return fragment(sections)


def described(title: str, notes: str, problem: Problem, credit: str) -> str:
    return fragment([Section(title, (notes, statement(problem), credit))])


def fragment(sections: Iterable[Section], layout: Layout = "condensed") -> str:
    """The other two classes keep MathJax from reading `$` in a name as mathematics."""
    body = "".join(hypertext.section(section, [layout], "h4") for section in sections)
    return (
        f'<div class="exactlp tex2jax_ignore mathjax_ignore">'
        f"<style>{hypertext.asset('tables.css')}</style>{body}</div>"
    )


def framed(page: str, title: str) -> str:
    """A whole page, in a frame that keeps its styles and keys to itself."""
    return (
        f'<iframe title="{title}" style="width: 100%; height: 900px; border: 0" '
        f'srcdoc="{escape(page)}"></iframe>'
    )
