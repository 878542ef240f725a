"""Running a method to its end: on the problem or its dual, within limits, with any events."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from exactlp.certificate.proofs import (
    FarkasProof,
    OptimalProof,
    Proof,
    Proposal,
    UnboundedProof,
    find_crossed,
)
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.tableau import rules
from exactlp.tableau.artificial import BigM, TwoPhase
from exactlp.tableau.chretienne import Chretienne, Composite, start_case
from exactlp.tableau.cycling import CycleFound, Guard
from exactlp.tableau.dictionary import Dictionary
from exactlp.tableau.dual_simplex import DualSimplex
from exactlp.tableau.duality import Dual
from exactlp.tableau.options import DEFAULT_OPTIONS, METHODS, Options, require_choice
from exactlp.tableau.self_dual import SelfDual
from exactlp.tableau.stored import Tableau

if TYPE_CHECKING:
    from exactlp.tableau.events import Listener, Role
    from exactlp.tableau.narration import Narrator

Form: TypeAlias = Callable[[Problem, Basis | None, Control], Dictionary]

CLASSES = dict(zip(METHODS, (Chretienne, TwoPhase, Composite, SelfDual, DualSimplex, BigM)))


@dataclass(frozen=True)
class Outcome(Proposal):
    """A proposal from a pivoting method."""

    pivots_to_feasible: int | None = None
    """The pivots made before a feasible point of the caller's problem was first in hand."""


class BudgetSpent(Exception):
    """The work limit or pivot limit ran out, at this basis of the caller's problem."""

    def __init__(self, basis: Basis, pivots: int) -> None:
        super().__init__(basis, pivots)
        self.basis = basis
        self.pivots = pivots


def run(
    problem: Problem,
    method: str = "chretienne",
    options: Options | None = None,
    control: Control | None = None,
    *,
    start: Basis | None = None,
    listener: Listener | None = None,
    work_limit: int | None = None,
    pivot_limit: int | None = None,
    form: Form = Tableau,
) -> Outcome:
    """Pivot until there is a proof, which the caller must still have checked.

    A unit of work is about one short tableau entry updated. Past either limit `BudgetSpent` is
    raised. `form` holds the basis; a listener needs the stored tableau.
    """
    require_choice("the method", method, METHODS)
    if options is not None and not isinstance(options, Options):
        raise InputError(f"options must be an Options, not {type(options).__name__}")
    start = start and start.fitted(problem)
    narrator = None
    if listener is not None:
        from exactlp.tableau.narration import Narrator

        narrator = Narrator(listener)
    driver = _Driver(
        method,
        options or DEFAULT_OPTIONS,
        control or Control(),
        narrator,
        math.inf if work_limit is None else work_limit,
        math.inf if pivot_limit is None else pivot_limit,
    )
    crossed = find_crossed(problem)
    proof, basis = (crossed, None) if crossed else driver.solve(problem, start, form)
    if narrator:
        narrator.finished(proof, driver.pivots, driver.pivots_to_feasible)
    return Outcome(proof, basis, driver.pivots, pivots_to_feasible=driver.pivots_to_feasible)


@dataclass
class _Driver:
    """The settings and counts that the runs on one problem share."""

    name: str
    options: Options
    control: Control
    narrator: Narrator | None
    work_left: float
    pivot_limit: float
    pivots: int = 0
    pivots_to_feasible: int | None = None

    def solve(self, problem: Problem, start: Basis | None, form: Form) -> tuple[Proof, Basis]:
        if self.options.dual != "always":
            dictionary = form(problem, start, self.control)
            if self.options.dual == "never" or not _dual_starts_better(dictionary):
                return self._follow(dictionary, "primal")
        dual = Dual(problem)
        dual_start = None if start is None else dual.dual_basis(start)
        proof, basis = self._follow(form(dual.problem, dual_start, self.control), "dual", dual)
        assert isinstance(proof, (OptimalProof, FarkasProof, UnboundedProof))
        if isinstance(proof, FarkasProof):
            dictionary = form(problem, start, self.control)
            return self._follow(dictionary, "feasibility", ray=dual.ray(proof))
        if proof.claim == "optimal":
            self.pivots_to_feasible = self.pivots
        return dual.primal_proof(proof), basis

    def _follow(
        self,
        dictionary: Dictionary,
        role: Role,
        dual: Dual | None = None,
        ray: tuple[Rational, ...] | None = None,
    ) -> tuple[Proof, Basis]:
        """One run: the proof for the dictionary's problem, and the basis of the caller's."""
        method = CLASSES[self.name](dictionary, self.options)
        method.ray = ray
        if self.narrator:
            self.narrator.started(self.name, method, role, start_case(dictionary), dual)
        guard = Guard(method, self.narrator)
        while True:
            if self.pivots_to_feasible is None and dual is None and method.feasible:
                self.pivots_to_feasible = self.pivots
            self.control.report(f"{self.name}: pivot {self.pivots}")
            decision = method.decide()
            spent = method.dictionary.work > self.work_left or self.pivots >= self.pivot_limit
            if decision.is_final or spent:
                break
            self.pivots += 1
            if loop := guard.step(decision, self.pivots):
                name = method.dictionary.problem.variable_name
                raise CycleFound(tuple([tuple(map(name, basis)) for basis in loop]))
        basis = method.basis if dual is None else dual.primal_basis(method.basis)
        if not decision.is_final:
            raise BudgetSpent(basis, self.pivots)
        self.work_left -= method.dictionary.work
        if self.narrator:
            self.narrator.ended(decision)
        return method.proof(decision), basis


def _dual_starts_better(dictionary: Dictionary) -> bool:
    """The dual's C⁻ has one member for each variable that could improve the objective."""
    offenders = rules.improving(dictionary, dictionary.gains().numerators)
    return len(offenders) < len(dictionary.violated)
