"""Nodes solved in exact arithmetic, for when doubles cannot decide."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from exactlp.certificate.checking import check_proof
from exactlp.certificate.proofs import (
    CrossedProof,
    FarkasProof,
    OptimalProof,
    Proof,
    Proposal,
)
from exactlp.engine import search
from exactlp.integer.formulation import Formulation
from exactlp.integer.steps import Close
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.numbers import Rational, Side
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector


class Leaf(NamedTuple):
    """A way to end a subtree, and the bound that it proves there: infinite if nothing is there."""

    bound: Rational | float
    step: Close | None


NOTHING_PROVEN = Leaf(-math.inf, None)


def solved(problem: Problem, control: Control, start: Basis | None = None) -> Proof:
    """The checked proof of a linear program's answer."""

    def accept(proposal: Proposal) -> Proof:
        check_proof(problem, proposal.proof)
        return proposal.proof

    return search.solve(problem, control, accept, start)


def solved_node(
    formulation: Formulation,
    ids: Sequence[int],
    bounds: tuple[Sequence[Side], Sequence[Side]],
    control: Control,
    start: Basis | None = None,
) -> tuple[Leaf, Vector | None]:
    """The best leaf that these rows and bounds give, and the optimum of their linear program."""
    proof = solved(formulation.restricted(ids, *bounds), control, start)
    if isinstance(proof, CrossedProof):
        return Leaf(math.inf, Close({})), None
    if isinstance(proof, FarkasProof):
        return Leaf(math.inf, Close(by_id(ids, proof.farkas))), None
    if not isinstance(proof, OptimalProof):
        raise Unbounded
    step = Close(by_id(ids, proof.dual), proof.dual.denominator)
    return Leaf(proof.objective, step), proof.primal


def by_id(ids: Sequence[int], multipliers: Vector) -> dict[int, Rational]:
    """Multipliers for a step, without their denominator."""
    return {i: weight for i, weight in zip(ids, multipliers.values) if weight}


class Unbounded(Exception):
    """The relaxation is unbounded, so the problem is either unbounded or infeasible."""
