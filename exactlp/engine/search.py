"""The engine's plan: ever more careful ways to a proof, of which the last always ends in one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Protocol, TypeVar

from exactlp.certificate.checking import check_proof
from exactlp.certificate.proofs import (
    FarkasProof,
    OptimalProof,
    Proof,
    Proposal,
    UnboundedProof,
    find_crossed,
)
from exactlp.checker import Rejected
from exactlp.engine import auxiliary
from exactlp.engine.algebra.core import LARGEST_DENSE
from exactlp.engine.algebra.factors import Factors
from exactlp.engine.algebra.lu import OverBudget, SparseLU
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

if TYPE_CHECKING:
    from exactlp.engine.factored import Factorise
    from exactlp.engine.floats import FloatModel
    from exactlp.engine.highs import Guess

_Accepted = TypeVar("_Accepted")

_SCREENING_BITS = 320
"""A costly basis is first solved this far, to spare the exact solve if it is plainly wrong."""
_ROUNDS = 30


class Shortcut(Protocol):
    """Another source of proposals, asked at the two points where the costly work begins."""

    def before(
        self, status: str, basis: Basis | None, model: FloatModel | None
    ) -> Iterator[Proposal]:
        """A basis that is thought to have this status is about to be solved exactly."""

    def after(self, basis: Basis, model: FloatModel) -> Iterator[Proposal]:
        """Doubles have led to no proof, and only the slow ways are left."""


def solve(
    problem: Problem,
    control: Control,
    accept: Callable[[Proposal], _Accepted],
    start: Basis | None = None,
    shortcut: Shortcut | None = None,
) -> _Accepted:
    """What `accept` makes of the first proposal for which it does not raise `Rejected`.

    If `start` is exactly optimal, no floating-point solver is run.
    """
    rejection = Rejected("nothing was proposed")
    for proposal in _Search(problem, control, _Effort(), shortcut).proposals(start):
        try:
            return accept(proposal)
        except Rejected as error:
            rejection = error
    raise rejection


@dataclass
class _Effort:
    """What a solve has taken so far, its auxiliary problems included."""

    pivots: int = 0
    float_pivots: int = 0
    refinements: int = 0


class _Search:
    """Proposals for one problem. Being asked for another means that the last was rejected."""

    def __init__(
        self,
        problem: Problem,
        control: Control,
        effort: _Effort,
        shortcut: Shortcut | None = None,
        *,
        is_auxiliary: bool = False,
    ) -> None:
        self._problem = problem
        self._control = control
        self._effort = effort
        self._shortcut = shortcut
        self._model: FloatModel | None = None
        self._basis: Basis | None = None
        self._vertex: Vertex | None = None
        self._tried: set[Basis] = set()
        self._point: Vector | None = None
        self._is_auxiliary = is_auxiliary
        # An auxiliary problem always has an optimum.
        self._asked_feasibility = self._asked_boundedness = is_auxiliary
        self._may_recombine = not is_auxiliary

    def proposals(self, start: Basis | None = None) -> Iterator[Proposal]:
        for found in self._proofs(start):
            self._control.report("checking")
            proposal = found if isinstance(found, Proposal) else Proposal(found, self._basis)
            yield replace(
                proposal,
                pivots=self._effort.pivots,
                float_pivots=proposal.float_pivots + self._effort.float_pivots,
                refinements=proposal.refinements + self._effort.refinements,
            )

    def _proofs(self, start: Basis | None) -> Iterator[Proof | Proposal]:
        if crossed := find_crossed(self._problem):
            yield crossed
        if start is not None:
            start = Basis.of(self._problem, start.statuses)
            if self._shortcut:
                yield from self._shortcut.before("optimal", start, None)
            yield from self._as_optimal(self._move_to(start))
        if self._problem.nonzero_count:
            yield from self._in_doubles()
            if self._shortcut and self._basis and self._model:
                yield from self._shortcut.after(self._basis, self._model)
            yield from self._by_cheap_pivots()
            yield from self._as_a_square_system()
            yield from self._at_raised_precision()
        yield self._by_exact_pivots(Factors)

    def _move_to(self, basis: Basis) -> Vertex:
        if self._vertex is None or self._vertex.basis != basis:
            self._control.report("solving a basis exactly")
            self._vertex = Vertex(self._problem, basis, self._control)
        self._basis = self._vertex.basis
        return self._vertex

    def _as_optimal(self, vertex: Vertex) -> Iterator[Proof]:
        if vertex.basis not in self._tried:
            self._tried.add(vertex.basis)
            # The first basis is nearly always right, so screening it would be a waste.
            if len(self._tried) == 1 or self._screened(vertex) is vertex:
                yield vertex.optimal_proof()

    def _screened(self, vertex: Vertex) -> Vertex:
        """A cheap approximation of the vertex if that shows it to be wrong; else the vertex."""
        if vertex.factors.is_costly:
            rough = vertex.approximated(_SCREENING_BITS)
            if rough.primal_violations or rough.dual_violations:
                return rough
        return vertex

    def _in_doubles(self) -> Iterator[Proof | Proposal]:
        """Follow HiGHS's guess, and refine it for as long as that helps."""
        try:
            from exactlp.engine.guessing import Guesser
        except ImportError:
            return
        guesser = Guesser(self._problem, self._control, is_auxiliary=self._is_auxiliary)
        guess: Guess | None = guesser.first(self._basis)
        self._model = guesser.model
        for _ in range(_ROUNDS):
            if guess is None:
                return
            self._effort.float_pivots += guess.iterations
            basis = None if guess.statuses is None else Basis.of(self._problem, guess.statuses)
            if self._shortcut:
                yield from self._shortcut.before(guess.status, basis, self._model)
            if basis is not None:
                vertex = self._move_to(basis)
                if proof := guesser.along_ray(guess, vertex):
                    yield proof
            if guess.status == "infeasible":
                yield from self._settle_feasibility()
            if guess.status == "unbounded":
                yield from self._settle_boundedness()
            if self._basis is None:
                return
            vertex = self._move_to(self._basis)
            yield from self._as_optimal(vertex)
            yield from self._recombined(vertex)
            self._effort.refinements += 1
            self._control.report(f"refining the basis, round {self._effort.refinements}")
            guess = guesser.refined(self._screened(vertex))
            if guess is None:
                self._basis = guesser.best or self._basis

    def _recombined(self, vertex: Vertex) -> Iterator[Proposal]:
        """Once, on a large basis: start again without near dependences, which stall refinement."""
        if not (self._may_recombine and vertex.factors.is_costly):
            return
        from exactlp.engine.recombination import Recombination

        if change := Recombination(vertex.approximated(_SCREENING_BITS)):
            search = _Search(change.problem(), self._control, self._effort)
            self._may_recombine = search._may_recombine = False
            for proof in search._in_doubles():
                assert not isinstance(proof, Proposal)
                yield change.undone(proof, search._basis)

    def _as_a_square_system(self) -> Iterator[Proof]:
        """With as many rows as columns, try them all tight.

        If the matrix is nearly singular, a great many vertices nearly tie with that one, and the
        simplex method would need thousands of pivots to tell them apart.
        """
        problem, size = self._problem, self._problem.column_count
        if problem.row_count == size <= LARGEST_DENSE:
            reached = self._basis
            basis = Basis.of(problem, [BASIC] * size + [AT_LOWER] * size)
            yield self._move_to(basis).optimal_proof()
            self._basis = reached

    def _at_raised_precision(self) -> Iterator[Proof]:
        from exactlp.engine import floats, precise

        problem = self._problem
        shifts = floats.float_model(problem, self._control, scale=True).shifts.tolist()
        for bits in precise.precisions(problem, shifts):
            start = self._basis or Basis.slack(problem)
            ending = precise.run(problem, start, shifts, bits, self._control)
            self._effort.float_pivots += ending.pivots
            self._basis = ending.basis
            if ending.status != "unknown":
                yield ending.proof(self._move_to(ending.basis))

    def _optimum_of(self, problem: Problem) -> tuple[OptimalProof, Basis] | None:
        """The optimum of an auxiliary problem, if the quick ways find it."""
        search = _Search(problem, self._control, self._effort, is_auxiliary=True)
        for proof in chain(search._in_doubles(), search._by_cheap_pivots()):
            if isinstance(proof, OptimalProof) and search._basis is not None:
                with suppress(Rejected):
                    check_proof(problem, proof)
                    return proof, search._basis
        return None

    def _settle_feasibility(self) -> Iterator[Proof]:
        """Try to prove the problem infeasible, or to move to a feasible basis."""
        if self._asked_feasibility:
            return
        self._asked_feasibility = True
        relaxed = auxiliary.elastic(self._problem)
        if found := self._optimum_of(relaxed):
            proof, basis = found
            self._basis = auxiliary.without_elastics(self._problem, relaxed, basis)
            if proof.objective:
                yield FarkasProof(proof.dual)
            point = proof.primal
            self._point = Vector(point.values[: self._problem.column_count], point.denominator)

    def _settle_boundedness(self) -> Iterator[Proof]:
        """Look for an improving ray, with which the problem is either unbounded or infeasible."""
        if self._asked_boundedness:
            return
        self._asked_boundedness = True
        found = self._optimum_of(auxiliary.recession(self._problem))
        if found and found[0].objective:
            yield from self._settle_feasibility()
            if self._point is not None:
                yield UnboundedProof(self._point, found[0].primal)

    def _by_cheap_pivots(self) -> Iterator[Proof]:
        """Pivot exactly for as long as the bases are sparse enough for that to be quick."""
        from exactlp.tableau.methods import BudgetSpent

        problem = self._problem
        if 10 * problem.nonzero_count <= problem.row_count * problem.column_count:
            factorise = partial(SparseLU, budget=20_000 + 50 * problem.row_count)
            with suppress(OverBudget, BudgetSpent):
                yield self._by_exact_pivots(factorise, 200 + 2 * problem.row_count)

    def _by_exact_pivots(self, factorise: Factorise, limit: int | None = None) -> Proof:
        from exactlp.engine import factored

        outcome = factored.run(
            self._problem,
            None,
            self._control,
            start=self._basis,
            factorise=factorise,
            pivot_limit=limit,
        )
        self._effort.pivots += outcome.pivots
        self._basis = outcome.basis
        return outcome.proof
