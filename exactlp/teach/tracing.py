"""Running a method with a listener, and the trace that comes of it."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import Path, content_suffix, source_name, write_whole
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.result import Result, certify
from exactlp.tableau import methods
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.options import DEFAULT_OPTIONS, Options
from exactlp.teach.content.document import compose
from exactlp.teach.content.markup import plain
from exactlp.teach.content.scenes import MOST_ENTRIES, Step, Storyteller, tableau_size
from exactlp.teach.examples import Example, gallery
from exactlp.teach.render import terminal

if TYPE_CHECKING:
    from exactlp.teach.content.document import Document

FORMATS = {".txt": "text", ".tex": "latex", ".html": "html", ".htm": "html"}

_MOST_STEPS = 2000
_MOST_SHOWN = 500_000
"""The most entries in all of a trace's tableaux, unless a number of steps is asked for."""
_MOST_HELD = 30_000_000
"""The most entries in a tableau of which even a part is shown: each event holds them all."""
_REMEDY = "ask for the first N steps, with --steps N or in Python steps=N"


class Trace:
    """A method's run, step by step. `trace` and `Board.trace` make one."""

    def __init__(self, document: Document, loop: tuple[tuple[str, ...], ...], cycled: bool) -> None:
        self._document = document
        self.problem: Problem = document.problem
        self.result: Result | None = document.result
        """The checked answer; None if the trace ends in a cycle or stops early."""
        self.status: str = (
            self.result.status if self.result else "cycle" if cycled else "unfinished"
        )
        self.steps: tuple[Step, ...] = tuple([s.step for s in document.scenes if s.step])
        self.loop = loop
        """The bases of the last cycle that was met, whether or not Bland's rule got out of it."""

    def text(self, width: int = 100) -> str:
        """For a terminal of so many columns."""
        return terminal.document(self._document, width)

    def latex(self, standalone: bool = True) -> str:
        """A whole document, or without `standalone` a part to input into one."""
        from exactlp.teach.render import latex

        return latex.document(self._document, standalone)

    def html(self) -> str:
        """One page that needs no other file and no network."""
        from exactlp.teach.render import page

        return page.page(self._document)

    def save(self, path: Path) -> None:
        """Write a file whose name ends in .txt, .tex or .html."""
        if (kind := FORMATS.get(content_suffix(path))) is None:
            raise InputError("the name must end in .txt, .tex or .html", source_name(path))
        write_whole(path, getattr(self, kind)())

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Trace: {plain(self._document.subtitle).rstrip('.')}>"

    def _repr_html_(self) -> str:
        from exactlp.teach.render import jupyter

        return jupyter.framed(self._document)


def trace(
    problem: Problem | Example | str,
    method: str = "chretienne",
    options: Options | None = None,
    *,
    steps: int | None = None,
    time_limit: float | None = None,
    control: Control | None = None,
) -> Trace:
    """Follow a method on a problem, or on a gallery example or its name.

    `steps` stops it early. Without that, a trace too big to read raises `LimitReached`.
    """
    problem, example = subject(problem)
    if steps is not None and (type(steps) is not int or steps < 0):
        raise InputError(f"steps must be a whole number, 0 or more, not {steps!r}")
    require_room(problem, cut=steps is not None)
    run = partial(methods.run, problem, method, options, control or Control(time_limit))
    if steps is None:
        # Pivoting costs far less than telling of it, so a long run is found out unheard.
        limit = min(_MOST_STEPS, _MOST_SHOWN // tableau_size(problem))
        try:
            with suppress(CycleFound):
                run(pivot_limit=limit)
        except methods.BudgetSpent:
            message = f"the method takes over {limit:,} steps, too many to trace; {_REMEDY}"
            raise LimitReached(message) from None
    teller, result, cycled = Storyteller(problem), None, False
    try:
        with suppress(methods.BudgetSpent):
            result = certify(problem, run(listener=teller, pivot_limit=steps), method)
    except CycleFound:
        cycled = True
    document = compose(teller, method, options or DEFAULT_OPTIONS, example, result, cycled)
    return Trace(document, teller.loop, cycled)


def subject(given: Problem | Example | str) -> tuple[Problem, Example | None]:
    """The problem that a caller means, and its place in the gallery if it has one."""
    if isinstance(given, str):
        given = gallery(given)
    if isinstance(given, Example):
        return given.problem, given
    if not isinstance(given, Problem):
        kind = type(given).__name__
        raise InputError(f"a Problem or a gallery name is needed, not {kind}; see exactlp.read")
    return given, None


def require_room(problem: Problem, cut: bool) -> None:
    """Refuse a tableau that is too big to show whole or, if it may be `cut`, even to hold."""
    size = f"{counted(problem.row_count, 'row')} and {counted(problem.column_count, 'column')}"
    if tableau_size(problem) > _MOST_HELD:
        raise LimitReached(
            f"with {size}, the model is too big for a stored tableau; solve it instead"
        )
    if tableau_size(problem) > MOST_ENTRIES and not cut:
        raise LimitReached(f"with {size}, the model is too big to trace in full; {_REMEDY}")
