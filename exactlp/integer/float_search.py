"""Branch and bound on HiGHS's dual simplex. Exact arithmetic steps in where doubles cannot tell."""

from __future__ import annotations

import heapq
import math
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.integer import points
from exactlp.integer.branching import Brancher
from exactlp.integer.exact import Leaf, solved_node
from exactlp.integer.exact_search import most_fractional
from exactlp.integer.multipliers import proving
from exactlp.integer.propagation import Propagator
from exactlp.integer.relaxation import FAR, LARGEST, BeyondDoubles, Combination, Relaxation
from exactlp.integer.steps import Close, Multipliers, Tighten, with_row
from exactlp.integer.tree import Node, Tree
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.model.numbers import nearest_double

_WHOLE = 1e-6
"""A value this near an integer is not worth branching on, unless nothing else is."""
_SHORT_BITS = 26
"""Most leaves have room to spare, so their multipliers can be cut to this many bits."""


class _Changes(NamedTuple):
    """The places of the box that a node and its ancestors raised."""

    places: Any
    values: Any
    earlier: _Changes | None


class _Open(NamedTuple):
    """A node that waits, with the branching that made it."""

    node: Node
    changes: _Changes | None = None
    basis: object = None
    value: float = -math.inf
    """The optimum of its parent's relaxation."""
    distance: float = 0.0
    stalls: int = 0


class FloatSearch:
    def __init__(self, tree: Tree, relaxation: Relaxation) -> None:
        self._tree, self._relaxation = tree, relaxation
        self._control = relaxation.control
        self._brancher = Brancher(relaxation)
        self._integers = np.flatnonzero(relaxation.is_integer).astype(np.int32)
        self._root_duals: Doubles | None = None
        self._short_credit = 20
        self._seen: set[bytes] = set()
        self._take_cutoff()

    def _take_cutoff(self) -> None:
        """Put a new best point to use."""
        tree, formulation = self._tree, self._tree.formulation
        self._target = self._cutoff = self._tie = math.inf
        if tree.point is not None:
            self._target = nearest_double(tree.target - formulation.step)
            # A value past this would close its node, were it not for rounding.
            size = 1 + abs(self._target)
            self._tie = self._target + size * (1e-7 if formulation.step > 1e-9 * size else -1e-9)
            cutoff = nearest_double(formulation.rows[formulation.cutoff].upper)
            self._cutoff = cutoff + 1e-15 * abs(cutoff)
        if self._root_duals is not None:
            added = len(self._relaxation.ids) - len(self._root_duals)
            self.fix_at_root(np.pad(self._root_duals, (0, added)))
        self._propagator = Propagator(self._relaxation)

    def fix_at_root(self, duals: Doubles) -> None:
        """Take the bound that the root's duals prove, and fix columns by their reduced costs."""
        relaxation = self._relaxation
        self._root_duals = duals
        y, proof = proving(relaxation, 1, duals, relaxation.box)
        if not self._tree.root.children and proof.is_finite:
            self._tree.root.improve(Leaf(float(proof.least), Close(y, 1)))
        places, values, step = self._fixed(proof, y, relaxation.box)
        if len(places):
            relaxation.formulation.facts.append([step])
            relaxation.raise_box(places, values)

    def _fixed(
        self, proof: Combination, y: Multipliers, box: Doubles
    ) -> tuple[Indices, Doubles, Any]:
        """Reduced-cost fixing: the places that can be raised, their values, and the step."""
        relaxation, room = self._relaxation, self._cutoff - proof.least
        if not 0 <= room < FAR**0.5:
            return np.zeros(0, np.int32), np.zeros(0), None
        places, values = relaxation.tightened(proof, room, box, relaxation.is_integer)
        with_cutoff = with_row(y, relaxation.formulation.cutoff, -1)
        return places, values, Tighten(with_cutoff, relaxation.stated_bounds(places, values))

    def run(self) -> None:
        """Go on until every leaf is done with, in dives that start from the node of least bound."""
        tree, order = self._tree, count()
        self._propagator = Propagator(self._relaxation)
        waiting = [(-math.inf, next(order), _Open(tree.root))]
        while waiting:
            least, _, current = heapq.heappop(waiting)
            if tree.is_done(current.node.leaf.bound):
                continue
            if current.basis is not None:
                self._relaxation.highs.restore(current.basis)
            for _ in range(20 + 2 * len(self._integers)):
                tree.count_node(least, self._control)
                if not (children := self._process(current)):
                    break
                current, other = children
                heapq.heappush(waiting, (other.value, -next(order), other))
            else:
                # Along an unbounded column a dive need never end, so others get their turn.
                heapq.heappush(waiting, (current.value, next(order), current))

    def _box(self, changes: _Changes | None) -> Doubles:
        chain = []
        while changes is not None:
            chain.append(changes)
            changes = changes.earlier
        box = self._relaxation.box.copy()
        for places, values, _ in reversed(chain):
            box[places] = values
        return np.asarray(np.maximum(box, self._relaxation.box))

    def _process(self, entry: _Open) -> list[_Open]:
        """Close a node, or give its children with the one to take first in front."""
        node, relaxation, n = entry.node, self._relaxation, self._relaxation.size
        box = self._box(entry.changes)
        before = box.copy()
        if (box[:n] + box[n:]).max() > 0:
            node.leaf = Leaf(math.inf, Close({}))
            return []
        inferences, closing = self._propagator.run(box, node.steps)
        if closing is not None:
            node.leaf = Leaf(math.inf, closing)
        status = "closed" if closing else self._solve(node, box)
        value = relaxation.highs.objective if status == "optimal" else math.inf
        is_done = self._tree.is_done(node.leaf.bound)
        if entry.changes is not None:
            self._brancher.learn_effect(entry.changes.places, inferences, is_done)
            if status == "optimal":
                self._brancher.learn_gain(entry.changes.places, entry.distance, value - entry.value)
        if is_done:
            return []
        basis = relaxation.highs.snapshot()
        stalls = entry.stalls + 1 if value < entry.value + 1e-9 * (1 + abs(value)) else 0
        point = relaxation.highs.values() if status == "optimal" else None
        choice = None
        if point is not None:
            point = np.minimum(np.maximum(point, box[:n]), -box[n:])
            values = point[self._integers]
            columns = self._integers[np.abs(values - np.rint(values)) > _WHOLE]
            if not len(columns) and value < self._tie:
                self._try_point(point)
                if self._tree.is_done(node.leaf.bound):
                    return []
            if not len(columns) or value > self._tie:
                choice = self._in_tight_cuts(point, box)
            else:
                j = self._brancher.chosen(columns, point, box, value, self._target, stalls)
                choice = j, math.floor(point[j])
        if choice is None:
            choice = self._solve_exactly(node, box)
            if choice is None:
                return []
            value = nearest_double(mpq(node.leaf.bound))
        j, most = choice
        if abs(most) >= LARGEST:
            raise BeyondDoubles
        (raised,) = (box > before).nonzero()
        changes = _Changes(raised, box[raised], entry.changes) if len(raised) else entry.changes
        down, up = node.split(j, most)
        part = 0.0 if point is None else point[j] - most
        children = [
            _Open(up, _Changes(j, most + 1, changes), basis, value, 1 - part, stalls),
            _Open(down, _Changes(j + n, -most, changes), basis, value, part, stalls),
        ]
        return children if part > 0.3 else children[::-1]

    def _solve(self, node: Node, box: Doubles) -> str:
        """Solve the relaxation, take the best leaf that it gives, and fix columns in the box."""
        relaxation, highs = self._relaxation, self._relaxation.highs
        status = relaxation.solve(box)
        if status not in ("optimal", "infeasible"):
            highs.forget_basis()
            status = relaxation.solve(box)
        is_optimal = status == "optimal"
        multipliers = highs.duals() if is_optimal else highs.ray()
        if multipliers is None or status == "unbounded":
            return "unknown"
        hope = highs.objective if is_optimal else 0.0
        for bits in (_SHORT_BITS, 53)[self._short_credit <= 0 :]:
            y, proof = proving(relaxation, int(is_optimal), multipliers, box, bits)
            if not is_optimal:
                suffices = proof.least > 0
            elif hope > self._target:
                suffices = proof.least > self._target
            else:
                suffices = proof.least > hope - 1e-5 * (1 + abs(hope))
            if bits < 53:
                self._short_credit += 1 if suffices else -3
            if suffices:
                break
        if not is_optimal:
            if suffices:
                node.leaf = Leaf(math.inf, Close(y))
        elif proof.is_finite:
            node.improve(Leaf(float(proof.least), Close(y, 1)))
            if proof.least < self._target:
                places, values, step = self._fixed(proof, y, box)
                if len(places):
                    node.steps.append(step)
                    box[places] = values
        return status

    def _in_tight_cuts(self, point: Doubles, box: Doubles) -> tuple[int, int] | None:
        """A column to branch on at a tie, and the most that it may be in the first subtree.

        Unless it is whole, a cut is a hair weaker than it could be, and so cannot close a tie.
        """
        relaxation, n = self._relaxation, self._relaxation.size
        if (duals := relaxation.highs.duals()) is None:
            return None
        is_inexact = relaxation.lower != np.rint(relaxation.lower)
        is_inexact[: relaxation.model_rows] = False
        weights = relaxation.involvement(duals, is_inexact)
        weights *= relaxation.is_integer & (box[:n] < -box[n:])
        weights *= 1e-3 + np.abs(point - np.rint(point))
        j = int(weights.argmax())
        return (j, int(min(math.floor(point[j] + _WHOLE), -box[n + j] - 1))) if weights[j] else None

    def _try_point(self, point: Doubles) -> None:
        key = (np.rint(point[self._integers]) + 0.0).tobytes()
        if key not in self._seen:
            self._seen.add(key)
            problem = self._tree.formulation.problem
            if self._tree.offer(points.extended(problem, point.tolist(), self._control)):
                self._take_cutoff()

    def _solve_exactly(self, node: Node, box: Doubles) -> tuple[int, int] | None:
        """Close the node, or give a column that is fractional in exact arithmetic."""
        relaxation, formulation, n = self._relaxation, self._tree.formulation, self._relaxation.size
        ids = relaxation.ids.tolist()
        statuses = relaxation.highs.statuses() or [AT_LOWER] * n + [BASIC] * len(ids)
        # A cut only adds work if it is not tight, or if no integer column is left to branch on.
        is_open = (box[:n] < -box[n:])[self._integers].any()
        rows = [*range(relaxation.model_rows)]
        rows += [k for k in range(len(rows), len(ids)) if is_open and statuses[n + k] != BASIC]
        start = Basis(tuple(statuses[:n]), tuple([statuses[n + k] for k in rows]))
        ids = [ids[k] for k in rows]
        bounds = relaxation.exact_bounds(np.maximum(box, relaxation.box))
        leaf, point = solved_node(formulation, ids, bounds, self._control, start)
        node.improve(leaf)
        if point is None or self._tree.is_done(node.leaf.bound):
            return None
        choice = most_fractional(point, formulation.problem.integers)
        if choice is None and self._tree.offer(point):
            self._take_cutoff()
        return choice
