"""Turns what a method does into events. It exists only while somebody listens."""

from __future__ import annotations

from dataclasses import replace

from exactlp.certificate.proofs import Proof
from exactlp.model.numbers import ZERO
from exactlp.tableau.decisions import Decision
from exactlp.tableau.duality import Dual
from exactlp.tableau.events import (
    Auxiliary,
    BlandSwitched,
    Cycled,
    Ended,
    Finished,
    Listener,
    Loop,
    Role,
    Snapshot,
    Started,
    Step,
)
from exactlp.tableau.simplex import Simplex
from exactlp.tableau.stored import Tableau


class Narrator:
    """Tells a listener about the runs of a method on stored tableaux."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener

    def started(self, name: str, method: Simplex, role: Role, case: int, dual: Dual | None) -> None:
        self._method = method
        self._dual = dual
        self._snapshot = self._look()
        self._listener(Started(name, method.options, role, case, self._snapshot))

    def _look(self) -> Snapshot:
        method = self._method
        assert isinstance(method.dictionary, Tableau)
        snapshot = method.dictionary.snapshot()
        point = snapshot.point[: method.problem.column_count]
        if self._dual is not None:
            costs = dict(zip(snapshot.nonbasic, snapshot.reduced_costs))
            rows = range(snapshot.problem.column_count, len(snapshot.values))
            point = self._dual.point([costs.get(variable, ZERO) for variable in rows])
        auxiliary = self._auxiliary(snapshot.nonbasic)
        return replace(snapshot, point=point, artificials=method.artificials, auxiliary=auxiliary)

    def _auxiliary(self, nonbasic: tuple[int, ...]) -> Auxiliary | None:
        method, dictionary = self._method, self._method.dictionary
        if method.auxiliary is None:
            return None
        rates = dictionary.combination(method.auxiliary).numerators
        return Auxiliary(
            dictionary.sense * (dictionary.value_of(method.auxiliary) + method.auxiliary_offset),
            tuple([dictionary.sense * rates.get(variable, ZERO) for variable in nonbasic]),
        )

    def stepped(self, number: int, decision: Decision, progress: bool) -> None:
        """Report the move that was just made."""
        entering, limit = decision.move
        before, after = self._snapshot, self._look()
        promoted = tuple([v for v in before.violated if v not in self._method.dictionary.violated])
        mended = decision.phase == "feasibility" and decision.target in promoted
        self._snapshot = after
        self._listener(
            Step(
                number=number,
                decision=decision,
                before=before,
                after=after,
                entering=entering.variable,
                leaving=limit.variable,
                degenerate=not progress,
                promoted=promoted,
                exit=decision.exit or ("S1" if mended else None),
            )
        )

    def ended(self, decision: Decision) -> None:
        self._listener(Ended(decision, self._snapshot))

    def bland_switched(self, on: bool, loop: Loop = ()) -> None:
        self._listener(BlandSwitched(on, loop))

    def cycled(self, loop: Loop) -> None:
        self._listener(Cycled(loop))

    def finished(self, proof: Proof, pivots: int, pivots_to_feasible: int | None) -> None:
        self._listener(Finished(proof, pivots, pivots_to_feasible))
