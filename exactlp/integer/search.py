"""The plan for an integer program: a good point, a tight relaxation, and then the tree."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from exactlp.certificate.proofs import (
    BoundsProof,
    OptimalTree,
    Proof,
    Proposal,
    UnboundedProof,
    find_crossed,
)
from exactlp.checker import Rejected
from exactlp.integer import exact_search, points
from exactlp.integer.bounding import bound_columns
from exactlp.integer.cuts.rounds import cut_root
from exactlp.integer.exact import Leaf, Unbounded, solved
from exactlp.integer.float_search import FloatSearch
from exactlp.integer.formulation import Formulation
from exactlp.integer.presolve import propagate, round_bounds, strengthen_rows
from exactlp.integer.probing import probe
from exactlp.integer.relaxation import BeyondDoubles, Relaxation
from exactlp.integer.steps import Close
from exactlp.integer.tree import Tree
from exactlp.model.control import Control
from exactlp.model.errors import LimitReached
from exactlp.model.numbers import ZERO, Rational, nearest_double
from exactlp.model.problem import Problem

_Accepted = TypeVar("_Accepted")


def solve(
    problem: Problem,
    gap: Rational,
    control: Control,
    accept: Callable[[Proposal], _Accepted],
    keep: Callable[[Proposal], None],
    start: Sequence[Rational] | None = None,
) -> _Accepted:
    """What `accept` makes of a proof that is within the gap.

    `keep` is given the bound of each better point, and at a limit all that has been proven.
    `start` is a point, which may be wrong.
    """
    search = _Search(problem, gap, control, lambda proof: keep(Proposal(proof)))
    try:
        try:
            search.in_doubles(start)
            return accept(search.proposal())
        except (BeyondDoubles, Rejected):
            search.exactly()
            return accept(search.proposal())
    except Unbounded:
        return accept(_unbounded_or_infeasible(problem, control))
    except LimitReached as limit:
        with suppress(Rejected):
            proposal = search.proposal()
            if not isinstance(proposal.proof, BoundsProof):
                return accept(proposal)
            keep(proposal)
        limit.bounds = control.proven
        raise


def _unbounded_or_infeasible(problem: Problem, control: Control) -> Proposal:
    """With rational data, one integer point makes a ray of the relaxation one of the problem."""
    along = solved(problem.relaxed(), control)
    aimless = replace(problem, costs=(ZERO,) * problem.column_count)
    found = solve(aimless, ZERO, control, lambda proposal: proposal, lambda _: None)
    if isinstance(found.proof, OptimalTree) and isinstance(along, UnboundedProof):
        return replace(found, proof=UnboundedProof(found.proof.primal, along.ray))
    return found


class _Search:
    def __init__(
        self, problem: Problem, gap: Rational, control: Control, announce: Callable[[Proof], None]
    ) -> None:
        self._problem, self._gap, self._control, self._announce = problem, gap, control, announce
        self._tree = Tree(Formulation(problem), gap, announce)

    def proposal(self) -> Proposal:
        if (proof := self._tree.proof()) is None:
            raise Rejected("nothing is proven")
        return Proposal(proof, nodes=self._tree.nodes)

    def _offer(self, values: Any) -> None:
        if values is not None:
            self._tree.offer(points.extended(self._problem, list(values), self._control))

    def in_doubles(self, start: Sequence[Rational] | None) -> None:
        tree, formulation, control = self._tree, self._tree.formulation, self._control
        if find_crossed(self._problem):
            tree.root.leaf = Leaf(math.inf, Close({}))
            return
        tree.take_trivial_bound()
        self._offer(start)
        if not self._is_done():
            self._offer(points.proposed(self._problem, self._gap, control, tree.point))
        if self._is_done():
            return
        control.report("presolving")
        round_bounds(formulation)
        for stage in (propagate, bound_columns, strengthen_rows, probe):
            stage(formulation, control)
        relaxation = Relaxation(formulation, control)
        search = FloatSearch(tree, relaxation)
        for duals in cut_root(relaxation, nearest_double(tree.best) if tree.point else math.inf):
            search.fix_at_root(duals)
            if self._is_done():
                return
        search.run()

    def _is_done(self) -> bool:
        return self._tree.is_done(self._tree.root.leaf.bound)

    def exactly(self) -> None:
        point = self._tree.point
        self._tree = Tree(Formulation(self._problem), self._gap, self._announce)
        self._tree.offer(point)
        exact_search.search(self._tree, self._control)
