"""A method that waits to be told each move, and the moves that it would allow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from exactlp.certificate.proofs import (
    FarkasProof,
    OptimalProof,
    Proposal,
    UnboundedProof,
    find_crossed,
)
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational
from exactlp.result import Result
from exactlp.tableau import events, rules
from exactlp.tableau.chretienne import Chretienne, start_case
from exactlp.tableau.cycling import Guard
from exactlp.tableau.decisions import Decision
from exactlp.tableau.dual_simplex import DualSimplex
from exactlp.tableau.duality import Dual
from exactlp.tableau.methods import CLASSES
from exactlp.tableau.narration import Narrator
from exactlp.tableau.stored import Tableau
from exactlp.teach.lesson import Lesson


class Turn(NamedTuple):
    """A decision, and who made it."""

    decision: Decision
    by: Literal["method", "hand", "force"]


class Play:
    """Runs a method as `methods.run` does, but one turn at a time. The same turns give the same
    play, so undoing is playing again."""

    def __init__(self, lesson: Lesson, turns: Iterable[Turn] = ()) -> None:
        lesson.problem.require_continuous("pivoting by hand")
        if find_crossed(lesson.problem):
            raise InputError("there is nothing to pivot: a lower bound is above its upper bound")
        self.lesson = lesson
        self.teller = lesson.teller()
        self.turns: list[Turn] = []
        self.result: Result | None = None
        self.cycled = False
        """The last move brought a basis back, with anti-cycling off."""
        self._pivots = 0
        self._narrator = Narrator(self._hear)
        self._begin(Dual(lesson.problem) if lesson.options.dual == "always" else None)
        for turn in turns:
            self.take(turn)

    def _begin(self, dual: Dual | None, ray: tuple[Rational, ...] | None = None) -> None:
        lesson, start = self.lesson, self.lesson.start
        if dual is None:
            tableau = Tableau(lesson.problem, start)
        else:
            tableau = Tableau(dual.problem, start and dual.dual_basis(start))
        case = start_case(tableau)
        self.method = CLASSES[lesson.method](tableau, lesson.options)
        self.method.ray = ray
        self._dual, self._guard = dual, Guard(self.method, self._narrator)
        role: events.Role = "dual" if dual else "feasibility" if ray else "primal"
        self._narrator.started(lesson.method, self.method, role, case, dual)
        self._decide()

    def _hear(self, event: events.Event) -> None:
        if isinstance(event, events.Step):
            by = self.turns[-1].by
            self.teller.stepped(event, by_hand=by == "hand", forced=by == "force")
        else:
            self.teller(event)

    def _decide(self) -> None:
        """Find what the method would do. Where no column is left to choose, the run is over."""
        self.decision = self.method.decide()
        if self.decision.entering is None:
            self._end(Turn(self.decision, "method"))

    def aim(self, target: int | None) -> None:
        """Make this violated variable the method's p, or in a dual pivot the one that leaves."""
        if target is None or target == self.decision.target:
            return
        self.teller.aimed = target
        if isinstance(self.method, Chretienne):
            self.method.held = target
            self.decision = self.method.decide()
        elif isinstance(self.method, DualSimplex):
            self.decision = self.method.with_row(self.decision, target)

    def take(self, turn: Turn) -> None:
        decision = turn.decision
        self.aim(decision.target)
        self.turns.append(turn)
        self.cycled = False
        if self.result is not None:  # A forced pivot goes on from the end, to another optimum.
            self.result = None
            self.teller.scenes.pop()
        if decision.is_final:
            self._end(turn)
            return
        self._pivots += 1
        self.cycled = bool(self._guard.step(decision, self._pivots, afresh=turn.by == "force"))
        if decision.phase == "dual":
            self.teller.aimed = None
        self._decide()

    def _end(self, turn: Turn) -> None:
        self.teller.ended(turn.decision, by_hand=turn.by == "hand")
        proof = self.method.proof(turn.decision)
        basis = self.method.basis
        if self._dual is not None:
            if isinstance(proof, FarkasProof):
                self._begin(None, self._dual.ray(proof))
                return
            assert isinstance(proof, (OptimalProof, UnboundedProof))
            proof, basis = self._dual.primal_proof(proof), self._dual.primal_basis(basis)
        self.result = self.lesson.certify(Proposal(proof, basis, self._pivots))

    def tried(self, entering: int, leaving: int) -> Tableau:
        """A copy of the tableau after this pivot. Raises `InputError` if the algebra forbids it."""
        tableau = self.method.dictionary
        assert isinstance(tableau, Tableau)
        tableau = tableau.copy()
        tableau.pivot(entering, leaving)
        return tableau

    def allowed(self) -> Iterator[Decision]:
        """Each column that helps, with each variable that ties in its ratio test.

        In the dual simplex method, each row that is out of bounds, with each column that ties.
        """
        own, method = self.decision, self.method
        if self.result is not None or own.entering is None:
            return
        if isinstance(method, DualSimplex) and own.phase == "dual":
            yield from self._dual_pivots(own)
            for row in own.rows:
                if row.variable != own.target:
                    yield from self._dual_pivots(method.with_row(own, row.variable))
            return
        for candidate in own.candidates:
            if own.policy == "dual":
                if candidate.score == own.entering.score:
                    assert own.target is not None
                    limit = rules.mending(method.dictionary, candidate, [own.target])[0]
                    test = own.ratio_test._replace(chosen=limit._replace(ratio=ZERO))
                    yield own._replace(entering=candidate, ratio_test=test)
            elif candidate == own.entering:
                yield from _tied(own)
            elif own.phase != "parametric":
                # Big-M passes over a column that nothing blocks, while the point is infeasible.
                other = method.with_column(own, candidate)
                yield from _tied(other) if other.entering == candidate else ()

    def _dual_pivots(self, decision: Decision) -> Iterator[Decision]:
        yield decision
        best = decision.entering
        for candidate in decision.candidates:
            if best is not None and candidate != best and candidate.score == best.score:
                yield self.method.with_column(decision, candidate)


def _tied(decision: Decision) -> Iterator[Decision]:
    """The decision itself, and then with each other winner of its ratio test."""
    yield decision
    test = decision.ratio_test
    for limit in test.limits:
        if limit.variable in test.ties and limit != test.chosen:
            yield decision._replace(ratio_test=test._replace(chosen=limit))
