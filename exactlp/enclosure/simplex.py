"""HiGHS's simplex method from a given basis, with its values and duals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from exactlp.enclosure.polyhedron import Mask, NotFound
from exactlp.engine import highs
from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.floats import FloatModel
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.control import Control

_OPTIONS = highs.WIDE_RANGE | highs.OPTIONS["simplex"] | {"simplex_dual_edge_weight_strategy": 1}
"""Devex pricing, since steepest edge begins with a solve for each row of the basis."""
_RETRIES: tuple[dict[str, float], ...] = (
    {"factor_pivot_threshold": 0.5, "simplex_scale_strategy": 2},
    {"factor_pivot_threshold": 0.5, "simplex_strategy": 4},
)
"""Where rounding errors have stopped HiGHS: a more careful LU, and then the primal method."""


@dataclass(frozen=True)
class Ending:
    """Where a run stopped. The ray is by row if infeasible, and by column if unbounded."""

    status: str
    point: Doubles
    duals: Doubles
    is_basic: Mask
    ray: Doubles | None


class Simplex:
    """Runs HiGHS, and counts its iterations."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self.iterations = 0
        self._may_retry = True

    def run(self, model: FloatModel, statuses: list[int] | None) -> Ending:
        """Raises `NotFound` unless HiGHS reaches a status, with a basis."""
        ending = self._ending(model, statuses, _OPTIONS)
        if ending is None and self._may_retry:
            endings = (self._ending(model, statuses, _OPTIONS | changes) for changes in _RETRIES)
            ending = next(filter(None, endings), None)
            # Once that has not helped, the numbers are beyond doubles and it only costs time.
            self._may_retry = ending is not None and ending.status == "optimal"
        if ending is None:
            raise NotFound
        return ending

    def _ending(
        self, model: FloatModel, statuses: list[int] | None, options: dict[str, Any]
    ) -> Ending | None:
        limit = min(model.row_count + model.column_count + 1000, 2**31 - 2)
        try:
            solver = highs.Highs(model, options | {"simplex_iteration_limit": limit})
        except highs.Refused:
            raise NotFound from None
        if statuses is not None:
            solver.start_from(statuses)
        solver.run(self.control, 4 * limit)
        point, duals = solver.values(), solver.duals()
        if solver.ending in ("kIterationLimit", "kInterrupt"):
            raise NotFound
        if solver.status not in ("optimal", "infeasible", "unbounded"):
            return None
        if point is None or duals is None:
            return None
        self.iterations += solver.iterations
        is_basic = np.zeros(model.column_count + model.row_count, bool)
        if len(model.entries):
            is_basic[solver.basic_variables()] = True
        else:
            is_basic[model.column_count :] = True
        return Ending(solver.status, point, duals, is_basic, solver.ray())


def nearest_sides(is_basic: Mask, down: Doubles, up: Doubles) -> list[int]:
    """A basis by variable, from the moves that would take each to its lower and upper side."""
    resting = np.where(np.abs(up) < np.abs(down), AT_UPPER, AT_LOWER)
    resting[np.isinf(down) & np.isinf(up)] = AT_ZERO
    return list(np.where(is_basic, BASIC, resting).tolist())
