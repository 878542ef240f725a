"""Running a method with a listener, and the trace that comes of it."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.files import Path, content_suffix, source_name, write_whole
from exactlp.model.problem import Problem
from exactlp.result import Result
from exactlp.tableau import methods
from exactlp.tableau.cycling import CycleFound
from exactlp.tableau.options import Options
from exactlp.teach.branching import Node, branch_and_bound
from exactlp.teach.content.blocks import Layout
from exactlp.teach.content.document import Document, compose
from exactlp.teach.content.layouts import MOST_ENTRIES, tableau_size
from exactlp.teach.content.markup import plain
from exactlp.teach.content.scenes import Step
from exactlp.teach.lesson import Lesson, Start, Subject, size_text
from exactlp.teach.render import terminal

FORMATS = {".txt": "text", ".tex": "latex", ".html": "html", ".htm": "html"}

_MOST_STEPS = 2000
_MOST_NODES = 200
_MOST_SHOWN = 500_000
"""The most entries in all of a trace's tableaux, unless a number of steps is asked for."""
_REMEDY = "ask for the first N steps, with --steps N or in Python steps=N"


class Trace:
    """A method's run, step by step. `trace` and `Board.trace` make one."""

    def __init__(
        self,
        problem: Problem,
        document: Document,
        loop: tuple[tuple[str, ...], ...] = (),
        cycled: bool = False,
        nodes: tuple[Node, ...] = (),
    ) -> None:
        self._document = document
        self.problem = problem
        self.result: Result | None = document.result
        """The checked answer; None if the trace ends in a cycle or stops early."""
        self.status: str = (
            self.result.status if self.result else "cycle" if cycled else "unfinished"
        )
        self.steps: tuple[Step, ...] = tuple([s.step for s in document.scenes if s.step])
        self.loop = loop
        """The bases of the last cycle that was met, whether or not Bland's rule got out of it."""
        self.nodes = nodes
        """For an integer program, the subproblems in the order in which they were solved."""

    def text(self, width: int = 100) -> str:
        """For a terminal of so many columns."""
        return terminal.document(self._document, width)

    def latex(self, standalone: bool = True) -> str:
        """A whole document, or without `standalone` a part to input into one."""
        from exactlp.teach.render import latex

        return latex.source(latex.trace(self._document), standalone)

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

        return jupyter.framed(self.html(), "Trace")


def trace(
    problem: Subject,
    method: str = "chretienne",
    options: Options | None = None,
    *,
    layout: Layout = "condensed",
    slacks: str | None = None,
    start: Start | None = None,
    steps: int | None = None,
    time_limit: float | None = None,
    control: Control | None = None,
) -> Trace:
    """Follow a method on a problem, or on a gallery example or its name.

    On an integer program it is branch and bound that is followed, and a step is a node.
    `steps` stops it early. Without that, a trace too big to read raises `LimitReached`.
    """
    control = control or Control(time_limit)
    lesson = Lesson.of(problem, method, options, layout, slacks, start)
    if steps is not None and (type(steps) is not int or steps < 0):
        raise InputError(f"steps must be a whole number, 0 or more, not {steps!r}")
    if steps is None and tableau_size(lesson.problem) > MOST_ENTRIES:
        size = size_text(lesson.problem)
        raise LimitReached(f"with {size}, the model is too big to trace in full; {_REMEDY}")
    if not lesson.problem.integers:
        return _pivots(lesson, steps, control)
    document, nodes = branch_and_bound(lesson, _MOST_NODES if steps is None else steps, control)
    if steps is None and document.result is None:
        raise LimitReached(f"the tree has over {_MOST_NODES} nodes, too many to trace; {_REMEDY}")
    return Trace(lesson.given, document, nodes=nodes)


def _pivots(lesson: Lesson, steps: int | None, control: Control) -> Trace:
    problem, method, options = lesson.problem, lesson.method, lesson.options
    run = partial(methods.run, problem, method, options, control, start=lesson.start)
    if steps is None:
        # Pivoting costs far less than telling of it, so a long run is found out unheard.
        limit = min(_MOST_STEPS, _MOST_SHOWN // tableau_size(problem))
        try:
            with suppress(CycleFound):
                run(pivot_limit=limit)
        except methods.BudgetSpent:
            message = f"the method takes over {limit:,} steps, too many to trace; {_REMEDY}"
            raise LimitReached(message) from None
    teller, result, cycled = lesson.teller(), None, False
    try:
        with suppress(methods.BudgetSpent):
            result = lesson.certify(run(listener=teller, pivot_limit=steps))
    except CycleFound:
        cycled = True
    document = compose(teller, method, options, lesson.presentation, result, cycled)
    return Trace(lesson.given, document, teller.loop, cycled)
