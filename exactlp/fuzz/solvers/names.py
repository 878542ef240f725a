"""Finds the solver that a user names, and what it is allowed."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from exactlp.fuzz.faults import DEFAULT_TOLERANCE, Tolerances
from exactlp.fuzz.solvers import libraries, programs
from exactlp.fuzz.solvers.base import Solver
from exactlp.model.errors import InputError
from exactlp.model.problem import Problem

Named: TypeAlias = str | Callable[[Problem], Any]

NAMES: dict[str, Callable[[], Solver]] = {
    "highs": libraries.Highs,
    "scipy": libraries.SciPy,
    "sympy": libraries.SymPy,
    "glpk": programs.Glpk,
    "clp": partial(programs.Coin, "Clp"),
    "cbc": partial(programs.Coin, "CBC"),
    "exactlp": libraries.OurMethods,
}


def solver_named(text: Named, *, is_exact: bool = False) -> Solver:
    """The solver for a name, a function, `module:function`, `file.py:function` or a command line.

    A command that `is_exact` gets its numbers unrounded.
    """
    if callable(text):
        return libraries.Function(text)
    if isinstance(text, str):
        if text.lower() in NAMES:
            return NAMES[text.lower()]()
        if "{model" in text:
            return programs.Program(text, is_exact)
        if re.fullmatch(r"(?:.+\.py|[\w.]+):[\w.]+", text):
            return libraries.Function(text)
    raise InputError(
        f"{text!r} is no solver: give one of {', '.join(NAMES)}; a function, as in "
        "mine.py:solve; or a command, as in 'mine {model} {solution}'"
    )


def chosen(
    name: Named, tolerance: object, gap: object, hang_limit: float
) -> tuple[Solver, Tolerances]:
    """The solver and its tolerances, where None is the default."""
    if not isinstance(hang_limit, (int, float)) or not hang_limit > 0:
        raise InputError(f"the hang limit must be above 0, not {hang_limit!r}")
    if tolerance is None:
        solver = solver_named(name)
        return solver, Tolerances.of(0 if solver.is_exact else DEFAULT_TOLERANCE, gap)
    allowed = Tolerances.of(tolerance, gap)
    return solver_named(name, is_exact=not allowed.error), allowed
