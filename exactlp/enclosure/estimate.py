"""A point and duals that are optimal to as many digits as are asked for.

This is iterative refinement as in `engine.refinement`, but it adds up HiGHS's corrections and
never solves a basis exactly, so the numbers stay as short as their precision.
"""

from __future__ import annotations

import math

import numpy as np

from exactlp.enclosure.polyhedron import Exacts, Mask, Polyhedron, magnified, moved, zeros
from exactlp.enclosure.simplex import Ending, Simplex, nearest_sides
from exactlp.engine import refinement
from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.floats import FloatModel

_FAR = 2.0**30
"""Magnified sides and costs are cut off here."""
_LEAST_GAIN = 4


class NoOptimum(Exception):
    """Seen closely, the problem looks infeasible or unbounded."""

    def __init__(self, ending: Ending) -> None:
        super().__init__(ending.status)
        self.ending = ending


class Estimate:
    """For the minimum of `costs` over `points`: `primal` by variable, `dual` as y and then yA.

    `down`, `up` and `prices` are the moves to each side and the reduced costs, in doubles.
    """

    def __init__(
        self, points: Polyhedron, costs: Exacts, model: FloatModel, start: Ending, simplex: Simplex
    ) -> None:
        self._points, self._duals, self._costs = points, points.duals(costs), costs
        self._model, self._simplex = model, simplex
        self._zooms = [0, 0]
        self.primal = self.dual = zeros(len(points.lower))
        self.refinements = 0
        self._move(start)

    def _move(self, ending: Ending) -> None:
        n, m, control = self._model.column_count, self._model.row_count, self._simplex.control
        point = moved(self.primal[:n], ending.point[:n], self._zooms[0])
        self.primal = self._points.extended(point, control)
        duals = moved(self.dual[:m], ending.duals, self._zooms[1])
        self.dual = self._duals.extended(duals, control)
        self.is_basic: Mask = ending.is_basic
        self._reduced = reduced_costs(self._costs, self.dual)
        view = self._view()
        self._precisions = self._measured(*view)
        self.statuses = nearest_sides(self.is_basic, *view[:2])
        self.down, self.up, self.prices = (
            np.ldexp(part, -self._zooms[side]) for part, side in zip(view, (0, 0, 1))
        )

    def _view(self) -> tuple[Doubles, Doubles, Doubles]:
        """The sides as seen from the point, and the reduced costs, as now magnified."""
        down, up = self._points.room(self.primal, self._zooms[0])
        return down, up, magnified(self._reduced, self._zooms[1])

    def _measured(self, down: Doubles, up: Doubles, reduced: Doubles) -> list[int]:
        """To how many binary places the point and the duals are right."""
        nearest = np.minimum(np.abs(down), np.abs(up))
        is_resting = ~self.is_basic & np.isfinite(nearest)
        primal = np.where(is_resting, nearest, np.maximum(down, -up))
        wrong = np.where(np.abs(up) < np.abs(down), reduced, -reduced)
        dual = np.where(is_resting, np.where(self._points.is_fixed, 0, wrong), np.abs(reduced))
        return [
            zoom - math.frexp(errors.max(initial=2.0**-900))[1]
            for zoom, errors in zip(self._zooms, (primal, dual))
        ]

    def refine(self, primal_places: int, dual_places: int) -> None:
        """Go on until the point and duals are right to so many binary places, or gain no more."""
        wanted, setbacks = (primal_places, dual_places), 0

        def missing() -> int:
            return sum(max(0, goal - reached) for goal, reached in zip(wanted, self._precisions))

        least = missing()
        while missing() and setbacks < 3:
            self._zooms = [max(0, min(pair)) for pair in zip(wanted, self._precisions)]
            self._correct()
            setbacks += missing() > least - _LEAST_GAIN
            least = min(least, missing())

    def _correct(self) -> None:
        self.refinements += 1
        self._simplex.control.report(f"refining the solution, round {self.refinements}")
        n, m = self._model.column_count, self._model.row_count
        down, up, reduced = (
            np.where(np.isinf(part), part, np.clip(part, -_FAR, _FAR)) for part in self._view()
        )
        model = refinement.correction(self._model, down, up, reduced)
        found = self._simplex.run(model, nearest_sides(self.is_basic, down, up) + [0] * m)
        is_basic = found.is_basic[: n + m] | np.append(np.zeros(n, bool), found.is_basic[n + m :])
        ray = found.ray[:n] if found.ray is not None and found.status == "unbounded" else found.ray
        ending = Ending(found.status, found.point[:n], found.duals, is_basic, ray)
        if found.status != "optimal":
            raise NoOptimum(ending)
        self._move(ending)


def reduced_costs(costs: Exacts, dual: Exacts) -> Exacts:
    """By variable, from y followed by yA. A row's is its dual."""
    m = len(dual) - len(costs)
    return np.concatenate([costs - dual[m:], dual[:m]])


def complementary(is_basic: Mask, column_count: int) -> Mask:
    """The basis among the duals that belongs to one among the points."""
    return ~np.concatenate([is_basic[column_count:], is_basic[:column_count]])
