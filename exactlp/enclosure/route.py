"""When a short proof is tried in place of the exact one, or beside it in case of a limit."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from gmpy2 import mpq

from exactlp.certificate.proofs import BoundsProof, Proof, Proposal
from exactlp.checker import Rejected
from exactlp.enclosure.length import is_measured, likely_digits
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.errors import SizeWarning
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

if TYPE_CHECKING:
    from exactlp.enclosure.proofs import Enclosure
    from exactlp.engine.floats import FloatModel

_SHORT = 100_000, 100
"""Exact numbers of up to so many digits, and so many more a row, are as good as short ones."""
_SHORT_IF_TYPED = 25_000_000
"""With short coefficients, the exact solve is the quicker up to here."""
_HUGE = 100_000_000
"""The digits from which the caller is warned."""
_DIGITS_A_SECOND = 500_000
"""A time limit is in danger if it needs this pace, which is well below a slow one."""
_BYTES_A_DIGIT = 10
_SAFE_GAP = mpq(1, 10**9)
"""The gap of the bounds that are kept for a limit."""

_FORESEEN: WeakKeyDictionary[Control, Problem] = WeakKeyDictionary()


@dataclass(frozen=True)
class Hints:
    """Another solver's vectors, in the problem's own terms."""

    primal: Vector | None = None
    dual: Vector | None = None
    farkas: Vector | None = None
    ray: Vector | None = None


class Route:
    """The engine's `Shortcut`. With a gap it proposes short proofs.

    Without one it proposes nothing, but leaves bounds in `control.proven` if a limit threatens.
    `checked` makes those from a proposal, or raises `Rejected`.
    """

    def __init__(
        self, problem: Problem, gap: Rational, control: Control, checked: Callable[[Proposal], Any]
    ) -> None:
        self._problem, self._gap, self._control, self._checked = problem, gap, control, checked
        self._model: FloatModel | None = None
        self._is_tried = self._has_warned = _FORESEEN.get(control) is problem and not gap

    @cached_property
    def _enclosure(self) -> Enclosure:
        from exactlp.enclosure.proofs import Enclosure
        from exactlp.engine.floats import float_model

        model = self._model or float_model(self._problem, self._control)
        return Enclosure(self._problem, model, self._control, self._keep)

    def before(
        self, status: str, basis: Basis | None, model: FloatModel | None
    ) -> Iterator[Proposal]:
        if self._has_warned or (basis is None and status not in ("infeasible", "unbounded")):
            return
        self._model, enough = model, self._enough()
        digits = likely_digits(self._problem, basis, min(enough, _HUGE))
        is_huge = basis is not None and status == "optimal" and digits >= _HUGE
        if is_huge and not self._gap:
            _FORESEEN[self._control] = self._problem
            self._warn(digits, "--gap 1e-9 (in Python, gap=1e-9) gives short proven bounds instead")
        if digits >= enough:
            yield from self._attempt(status, basis)
        if is_huge and self._gap:
            self._warn(digits, "no short proof within the gap was found")

    def after(self, basis: Basis, model: FloatModel) -> Iterator[Proposal]:
        control = self._control
        if self._gap or control.time_limit is not None or control.memory_limit is not None:
            self._model = model
            yield from self._attempt("optimal", basis)

    def from_rays(self, hints: Hints) -> Iterator[Proposal]:
        """Short proofs near claimed Farkas multipliers or a claimed ray, if exact ones are long."""
        given = hints.farkas or hints.ray
        if given and likely_digits(self._problem, None, self._enough()) >= self._enough():
            yield from self._proposals(self._enclosure.from_rays(hints.farkas, hints.ray))

    def basis_near(self, hints: Hints) -> Basis | None:
        """A basis that is optimal in floating point, reached from claimed values or duals."""
        if hints.primal is None and hints.dual is None:
            return None
        return self._enclosure.basis_near(hints.primal, hints.dual)

    def _enough(self) -> float:
        """The digits of the exact answer from which a short proof is worth its time."""
        short = _SHORT[0] + _SHORT[1] * self._problem.row_count
        if self._gap:
            return short if is_measured(self._problem) else max(short, _SHORT_IF_TYPED)
        seconds = math.inf if self._control.time_limit is None else self._control.time_limit
        risky = min(seconds * _DIGITS_A_SECOND, self._control.most_bytes / _BYTES_A_DIGIT)
        return max(short, risky)

    def _attempt(self, status: str, basis: Basis | None) -> Iterator[Proposal]:
        if self._is_tried or not (self._gap or status == "optimal"):
            return
        self._is_tried = True
        try:
            enclosure = self._enclosure
        except ImportError:
            return
        if basis is None:
            finder = enclosure.infeasible if status == "infeasible" else enclosure.unbounded
            yield from self._proposals(finder(None, None))
        elif self._gap:
            yield from self._proposals(enclosure.from_basis(basis, self._gap))
        else:
            _FORESEEN[self._control] = self._problem
            for proof in enclosure.from_basis(basis, _SAFE_GAP):
                if not isinstance(proof, BoundsProof) or self._keep(proof):
                    break
        del self._enclosure  # The exact route needs the memory.

    def _proposals(self, proofs: Iterator[Proof]) -> Iterator[Proposal]:
        return map(self._proposal, proofs)

    def _proposal(self, proof: Proof) -> Proposal:
        found = self._enclosure
        return Proposal(proof, found.basis, 0, found.simplex.iterations, found.refinements)

    def _keep(self, proof: BoundsProof) -> bool:
        """Have bounds checked and kept, if they are the best so far."""
        best = self._control.proven
        if best is None or best.problem is not self._problem or _width(proof) < _width(best.proof):
            with suppress(Rejected):
                self._control.proven = self._checked(self._proposal(proof))
                return True
        return False

    def _warn(self, digits: float, advice: str) -> None:
        self._has_warned = True
        megabytes = float(f"{digits / 1e6:.1g}")
        size = f"{megabytes:.0f} MB" if megabytes < 1000 else f"{megabytes / 1000:,.0f} GB"
        warnings.warn(f"the exact answer is likely to take about {size}; {advice}", SizeWarning, 2)


def _width(proof: BoundsProof) -> tuple[int, Rational]:
    missing = [proof.lower, proof.upper].count(None)
    return missing, 0 if proof.lower is None or proof.upper is None else proof.upper - proof.lower
