"""A method that waits to be told each move, and the moves that it would allow."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from exactlp.certificate.proofs import CrossedProof, FarkasProof, Proposal, find_crossed
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.result import Result, certify
from exactlp.tableau import events, rules
from exactlp.tableau.chretienne import Chretienne, start_case
from exactlp.tableau.cycling import Guard
from exactlp.tableau.decisions import Candidate, Decision
from exactlp.tableau.duality import Dual
from exactlp.tableau.methods import CLASSES
from exactlp.tableau.narration import Narrator
from exactlp.tableau.options import Options
from exactlp.tableau.stored import Tableau
from exactlp.teach.content.scenes import Storyteller


class Turn(NamedTuple):
    """A decision, and who made it."""

    decision: Decision
    by: Literal["method", "hand", "force"]


class Play:
    """Runs a method as `methods.run` does, but one turn at a time. The same turns give the same
    play, so undoing is playing again."""

    def __init__(self, problem: Problem, name: str, options: Options) -> None:
        if find_crossed(problem):
            raise InputError("there is nothing to pivot: a lower side is above its upper side")
        self.problem, self.name, self.options = problem, name, options
        self.teller = Storyteller(problem)
        self.turns: list[Turn] = []
        self.result: Result | None = None
        self.cycled = False
        """The last move brought a basis back, with anti-cycling off."""
        self._pivots = 0
        self._narrator = Narrator(self._hear)
        self._begin(Dual(problem) if options.dual == "always" else None)

    def _begin(self, dual: Dual | None, ray: tuple[Rational, ...] | None = None) -> None:
        tableau = Tableau(self.problem if dual is None else dual.problem)
        case = start_case(tableau)
        self.method = CLASSES[self.name](tableau, self.options)
        self.method.ray = ray
        self._dual, self._guard = dual, Guard(self.method, self._narrator)
        role: events.Role = "dual" if dual else "feasibility" if ray else "primal"
        self._narrator.started(self.name, self.method, role, case, dual)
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
        """Make this variable of C⁻ the method's p."""
        if isinstance(self.method, Chretienne) and target not in (None, self.decision.target):
            self.method.held = self.teller.aimed = target
            self.decision = self.method.decide()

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
        self._decide()

    def _end(self, turn: Turn) -> None:
        self.teller.ended(turn.decision, by_hand=turn.by == "hand")
        proof = self.method.proof(turn.decision)
        assert not isinstance(proof, CrossedProof)
        basis = self.method.basis
        if self._dual is not None:
            if isinstance(proof, FarkasProof):
                self._begin(None, self._dual.ray(proof))
                return
            proof, basis = self._dual.primal_proof(proof), self._dual.primal_basis(basis)
        self.result = certify(self.problem, Proposal(proof, basis, self._pivots), self.name)

    def allowed(self) -> Iterator[Decision]:
        """Each column that helps, with each variable that ties in its ratio test."""
        own = self.decision
        if self.result is not None or own.entering is None:
            return
        for candidate in own.candidates:
            if own.policy == "dual":
                if candidate.score == own.entering.score:
                    assert own.target is not None
                    limit = rules.mending(self.method.dictionary, candidate, [own.target])[0]
                    test = own.ratio_test._replace(chosen=limit._replace(ratio=ZERO))
                    yield own._replace(entering=candidate, ratio_test=test)
            elif candidate == own.entering:
                yield from _tied(own)
            elif own.phase != "parametric":
                yield from _tied(self._with_column(candidate))

    def _with_column(self, entering: Candidate) -> Decision:
        dictionary, test = self.method.dictionary, self.method.ratio_test(entering)
        decision = self.decision._replace(entering=entering, ratio_test=test, exit=None, ray=None)
        if test.chosen is None or test.largest:
            gain = entering.direction * dictionary.gains().numerators.get(entering.variable, ZERO)
            ray = rules.endless_direction(dictionary, entering) if gain > 0 else None
            return decision._replace(exit="S2" if test.largest else "unbounded", ray=ray)
        return decision


def _tied(decision: Decision) -> Iterator[Decision]:
    """The decision itself, and then with each other winner of its ratio test."""
    yield decision
    test = decision.ratio_test
    for limit in test.limits:
        if limit.variable in test.ties and limit != test.chosen:
            yield decision._replace(ratio_test=test._replace(chosen=limit))
