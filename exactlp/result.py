"""Answers as callers get them. Making one runs the checker, so an unchecked one cannot exist."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, TypeAlias

from exactlp.certificate.checking import check_proof, model_of
from exactlp.certificate.document import Certificate
from exactlp.certificate.proofs import (
    BoundsProof,
    CrossedProof,
    FarkasProof,
    OptimalProof,
    OptimalTree,
    Proposal,
    UnboundedProof,
    is_within,
)
from exactlp.checker import Rejected, reduced_costs
from exactlp.model.basis import Basis
from exactlp.model.display import Displayed
from exactlp.model.numbers import ZERO, Rational, approximate_text, short_text, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.vector import NamedValues, Vector


@dataclass(frozen=True, repr=False)
class _Checked(Displayed):
    """What all kinds of answer share."""

    status: ClassVar[str]
    problem: Problem
    proposal: Proposal
    method: str

    def __post_init__(self) -> None:
        if self.proposal.proof.claim != ("bounds" if isinstance(self, Bounds) else self.status):
            raise TypeError(f"a proof of {self.proposal.proof.claim} is not one of {self.status}")
        check_proof(self.problem, self.proposal.proof)

    @property
    def certificate(self) -> Certificate:
        """The proof together with its problem, ready to store."""
        return Certificate(self.problem, self.proposal.proof)

    @property
    def basis(self) -> Basis | None:
        """The basis at which the solve ended, if it ended at one."""
        return self.proposal.basis

    @property
    def pivots(self) -> int:
        """The pivots made, exact and floating-point together."""
        return self.proposal.pivots + self.proposal.float_pivots

    @property
    def nodes(self) -> int:
        """The nodes that branch and cut searched; 0 for a linear program."""
        return self.proposal.nodes

    def __repr__(self) -> str:
        return f"<{self.status}, checked>"


@dataclass(frozen=True, repr=False)
class Optimal(_Checked):
    """An optimum, with the duals that prove it, or for an integer program a tree."""

    status = "optimal"

    @property
    def proof(self) -> OptimalProof:
        if not isinstance(self.proposal.proof, OptimalProof):
            raise AttributeError("the optimum of an integer program has no duals")
        return self.proposal.proof

    @property
    def _attained(self) -> OptimalProof | OptimalTree:
        assert isinstance(self.proposal.proof, (OptimalProof, OptimalTree))
        return self.proposal.proof

    @property
    def objective(self) -> Fraction:
        """The optimal value, constant included."""
        return to_fraction(self._attained.objective)

    lower = upper = objective

    @property
    def primal(self) -> Mapping[str, Fraction]:
        """The optimal point, by column."""
        return NamedValues(self.problem.column_index, self._attained.primal)

    @property
    def dual(self) -> Mapping[str, Fraction]:
        """By row, the change in the objective per unit of right-hand side: the shadow price."""
        return NamedValues(self.problem.row_index, self.proof.dual)

    @cached_property
    def reduced_costs(self) -> Mapping[str, Fraction]:
        """By column, its cost less the dual-weighted sum of its coefficients."""
        dual = self.proof.dual
        values = reduced_costs(model_of(self.problem), dual.values, dual.denominator)
        return NamedValues(self.problem.column_index, Vector(tuple(values), dual.denominator))

    def __repr__(self) -> str:
        return f"<optimal, objective {short_text(self._attained.objective)}, checked>"


@dataclass(frozen=True, repr=False)
class Infeasible(_Checked):
    """No point is feasible: rows add up to a contradiction, or one item's sides cross."""

    status = "infeasible"

    @property
    def proof(self) -> FarkasProof | CrossedProof:
        if not isinstance(self.proposal.proof, (FarkasProof, CrossedProof)):
            raise AttributeError("an infeasible integer program has no Farkas multipliers")
        return self.proposal.proof

    @property
    def farkas(self) -> Mapping[str, Fraction]:
        """By row, multipliers that give a contradiction; all zero when `crossed` is the proof."""
        if isinstance(self.proof, CrossedProof):
            return NamedValues(self.problem.row_index, [ZERO] * self.problem.row_count)
        return NamedValues(self.problem.row_index, self.proof.farkas)

    @property
    def crossed(self) -> dict[str, str] | None:
        """`{"column": name}` or `{"row": name}` if that item's own sides cross."""
        if self.problem.integers or isinstance(self.proof, FarkasProof):
            return None
        names = self.problem.row_names if self.proof.kind == "row" else self.problem.column_names
        return {self.proof.kind: names[self.proof.index]}


@dataclass(frozen=True, repr=False)
class Unbounded(_Checked):
    """A feasible point, and a direction in which the objective improves without end."""

    status = "unbounded"

    @property
    def proof(self) -> UnboundedProof:
        assert isinstance(self.proposal.proof, UnboundedProof)
        return self.proposal.proof

    @property
    def primal(self) -> Mapping[str, Fraction]:
        """The feasible point, by column."""
        return NamedValues(self.problem.column_index, self.proof.primal)

    @property
    def ray(self) -> Mapping[str, Fraction]:
        """The direction, by column."""
        return NamedValues(self.problem.column_index, self.proof.ray)


@dataclass(frozen=True, repr=False)
class Bounds(_Checked):
    """What is proven short of an optimum: it lies between `lower` and `upper`, if there is one."""

    status = "limit"
    objective: ClassVar[None] = None

    @property
    def proof(self) -> BoundsProof:
        assert isinstance(self.proposal.proof, BoundsProof)
        return self.proposal.proof

    @property
    def lower(self) -> Fraction | None:
        return None if self.proof.lower is None else to_fraction(self.proof.lower)

    @property
    def upper(self) -> Fraction | None:
        return None if self.proof.upper is None else to_fraction(self.proof.upper)

    @property
    def primal(self) -> Mapping[str, Fraction] | None:
        """By column, the feasible point that attains the worse bound; None without that bound."""
        attained = self.proof.upper if self.problem.sense == "min" else self.proof.lower
        if attained is None or self.proof.primal is None:
            return None
        return NamedValues(self.problem.column_index, self.proof.primal)

    def within(self, gap: Rational) -> WithinGap | None:
        """The same bounds as an answer, if they are as close as the gap asks."""
        if not is_within(self.proof.lower, self.proof.upper, gap):
            return None
        return WithinGap(self.problem, self.proposal, self.method)

    def __repr__(self) -> str:
        lower = "-inf" if self.lower is None else approximate_text(self.lower)
        upper = "inf" if self.upper is None else approximate_text(self.upper)
        return f"<{self.status}, from about {lower} to {upper}, checked>"


@dataclass(frozen=True, repr=False)
class WithinGap(Bounds):
    """Both bounds, as close together as was asked, and a feasible point between them."""

    status = "within_gap"


Result: TypeAlias = Optimal | Infeasible | Unbounded
Outcome: TypeAlias = Result | WithinGap
"""What a solve gives when it is allowed a gap."""


def certify(problem: Problem, proposal: Proposal, method: str) -> Result:
    """The result that a proposal proves. Raises `Rejected` if it proves nothing."""
    if proposal.proof.claim == "optimal":
        return Optimal(problem, proposal, method)
    if isinstance(proposal.proof, UnboundedProof):
        return Unbounded(problem, proposal, method)
    return Infeasible(problem, proposal, method)


def certify_within(problem: Problem, proposal: Proposal, method: str, gap: Rational) -> Outcome:
    """Like `certify`, but bounds will do if they are within the gap."""
    proof = proposal.proof
    if not isinstance(proof, BoundsProof):
        return certify(problem, proposal, method)
    if not is_within(proof.lower, proof.upper, gap):
        raise Rejected("the bounds are not within the gap")
    return WithinGap(problem, proposal, method)
