"""Choose a route, run it, and have the checker accept its proof."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from exactlp.checker import Rejected
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational, exact
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Bounds, Outcome, Result, certify, certify_within
from exactlp.tableau import options as pivoting

if TYPE_CHECKING:
    from exactlp.certificate.proofs import Proposal
    from exactlp.enclosure.route import Hints, Route

METHODS = ("auto", "engine", *pivoting.METHODS)

_SMALL = 1500
"""The most tableau entries for which `auto` tries the tableau first."""
_SHORT = 7500
"""The most bits in their coefficients, all told: about those of 8 by 8 doubles."""
_WORK_LIMIT = 200_000


Start: TypeAlias = Outcome | Basis | Mapping[str, Any] | None


@overload
def solve(
    problem: Problem,
    method: str = ...,
    time_limit: float | None = ...,
    *,
    start: Start = ...,
    options: pivoting.Options | None = ...,
    control: Control | None = ...,
) -> Result: ...


@overload
def solve(
    problem: Problem,
    method: str = ...,
    time_limit: float | None = ...,
    *,
    gap: object,
    start: Start = ...,
    options: pivoting.Options | None = ...,
    control: Control | None = ...,
) -> Outcome: ...


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    gap: object = 0,
    start: Start = None,
    options: pivoting.Options | None = None,
    control: Control | None = None,
) -> Outcome:
    """The proven answer to a problem. Raises `LimitReached` after `time_limit` seconds.

    `start` is a basis to begin from, or the result of an earlier problem with names in common.
    For an integer program it is a point by column, or a result that has one.
    With a `gap`, proven bounds that close to each other will do.
    `options` steer the pivoting methods. `control` lets several solves share one time limit.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"solve takes a Problem, not {type(problem).__name__}; see exactlp.read")
    pivoting.require_choice("the method", method, METHODS)
    control = control or Control(time_limit)
    control.tick()
    allowed = checked_gap(gap)
    if problem.integers:
        return _branch_and_cut(problem, method, allowed, control, start)
    basis = _starting_basis(problem, start)
    if method in pivoting.METHODS:
        return certify(problem, _pivoted(problem, method, options, control, basis), method)
    if method == "auto" and (small := _by_tableau(problem, options, control, basis)):
        return small
    return _by_engine(problem, allowed, control, basis)


def solve_from(
    problem: Problem,
    gap: Rational,
    control: Control,
    *,
    basis: Basis | None = None,
    primal: Vector | None = None,
    dual: Vector | None = None,
    farkas: Vector | None = None,
    ray: Vector | None = None,
) -> Outcome:
    """Like `solve` for a linear program, starting from whatever another solver gave."""
    from exactlp.enclosure.route import Hints

    return _by_tableau(problem, None, control, basis) or _by_engine(
        problem, gap, control, basis, Hints(primal, dual, farkas, ray)
    )


def foresee(problem: Problem, basis: Basis, control: Control) -> None:
    """Before a basis is solved exactly: warn if that is huge, and prove bounds for a limit."""
    next(_route(problem, ZERO, control).before("optimal", basis, None), None)


def _by_tableau(
    problem: Problem, options: pivoting.Options | None, control: Control, start: Basis | None
) -> Result | None:
    """The answer to a problem so small that floating point would not repay its setting up."""
    if problem.row_count * problem.column_count > _SMALL:
        return None
    coefficients = (a for terms in problem.row_terms for a in terms.values())
    lengths = (a.numerator.bit_length() + a.denominator.bit_length() for a in coefficients)
    if any(total > _SHORT for total in accumulate(lengths)):
        return None
    from exactlp.tableau import methods

    try:
        proposal = methods.run(
            problem, "chretienne", options, control, start=start, work_limit=_WORK_LIMIT
        )
        return certify(problem, proposal, "chretienne")
    except (methods.BudgetSpent, Rejected):
        return None


def _by_engine(
    problem: Problem,
    gap: Rational,
    control: Control,
    start: Basis | None,
    hints: Hints | None = None,
) -> Outcome:
    from exactlp.engine import search

    accept = partial(certify_within, problem, method="engine", gap=gap)
    route = _route(problem, gap, control)
    try:
        if hints is not None:
            for proposal in route.from_rays(hints) if gap else ():
                with suppress(Rejected):
                    return accept(proposal)
            start = start or route.basis_near(hints)
        return search.solve(problem, control, accept, start, route)
    except MemoryError:
        if control.proven is None:
            raise
    # Raised out here, it does not keep alive the frames that hold the memory.
    raise control.reached("memory ran out")


def _route(problem: Problem, gap: Rational, control: Control) -> Route:
    from exactlp.enclosure.route import Route

    return Route(problem, gap, control, partial(Bounds, problem, method="engine"))


def checked_gap(gap: object) -> Rational:
    """A caller's gap as an exact number."""
    try:
        if (allowed := exact(gap)) >= 0:
            return allowed
    except InputError:
        pass
    raise InputError(f"the gap must be a number, zero or more, not {gap!r}")


def _branch_and_cut(
    problem: Problem, method: str, gap: Rational, control: Control, start: Start
) -> Outcome:
    from exactlp.integer import points, search

    if method in pivoting.METHODS:
        problem.require_continuous(f"the method {method!r}")

    def keep(proposal: Proposal) -> None:
        control.proven = Bounds(problem, proposal, "branch-and-cut")

    accept = partial(certify_within, problem, method="branch-and-cut", gap=gap)
    return search.solve(problem, gap, control, accept, keep, points.starting_values(problem, start))


def _starting_basis(problem: Problem, start: Start) -> Basis | None:
    if isinstance(start, Outcome):
        return start.basis and start.basis.carried(start.problem, problem)
    if start is None:
        return None
    if not isinstance(start, Basis):
        raise InputError(f"start must be a result or a Basis, not {type(start).__name__}")
    return start.fitted(problem)


def _pivoted(
    problem: Problem,
    method: str,
    options: pivoting.Options | None,
    control: Control,
    start: Basis | None,
) -> Proposal:
    """Run a pivoting method with no help from floating point."""
    from exactlp.engine import factored
    from exactlp.tableau import methods

    if factored.is_faster(problem, options):
        return factored.run(problem, options, control, start=start, method=method)
    return methods.run(problem, method, options, control, start=start)
