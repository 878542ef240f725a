"""The simplex method at a raised working precision (after Applegate, Cook, Dash and Espinoza).

It proposes a basis where doubles cannot. The dual method reaches feasibility, on costs bent to
suit the first basis, and the primal method then optimises. With so many bits to spare, sides and
costs can be perturbed far above the noise and yet far below what matters, so there are no ties.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np
from gmpy2 import mpz

from exactlp.certificate.proofs import Proof
from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.fixed_point import Fixed, FixedPointTableau, OutOfPrecision, bytes_needed, fixed
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis, resting_status
from exactlp.model.control import Control
from exactlp.model.numbers import Side, magnitude
from exactlp.model.problem import Problem

_MOST_BITS = 1 << 15
_MOST_BYTES = 1 << 30


@dataclass(frozen=True)
class Ending:
    """Where a run stopped, and why."""

    status: str
    """"optimal", "infeasible", "unbounded", or "unknown" if the precision ran out."""
    basis: Basis
    pivots: int
    variable: int = 0
    """The basic variable that cannot reach its side, or the nonbasic one that nothing stops."""
    rising: bool = False

    def proof(self, vertex: Vertex) -> Proof:
        """What the ending claims, in the exact numbers of its vertex."""
        if self.status == "infeasible":
            return vertex.farkas_proof(self.variable, self.rising)
        if self.status == "unbounded":
            return vertex.unbounded_proof(self.variable, self.rising)
        return vertex.optimal_proof()


def run(
    problem: Problem, start: Basis, shifts: Sequence[int], bits: int, control: Control
) -> Ending:
    """Pivot from a basis to the end, with variable v scaled by `2**shifts[v]`."""
    try:
        simplex = _Simplex(problem, shifts, bits, control)
        simplex.install(start)
    except OutOfPrecision:
        return Ending("unknown", start, 0)
    try:
        return simplex.reach_feasibility() or simplex.optimise()
    except OutOfPrecision:
        return simplex.ending("unknown")


def precisions(problem: Problem, shifts: Sequence[int]) -> Iterator[int]:
    """The working precisions to try, from one that spans the data to the last that fits memory."""
    sides = zip(problem.lower + problem.upper, [*shifts, *shifts])
    spread = max(
        max(sizes, default=0) - min(sizes, default=0)
        for sizes in (
            [magnitude(side) + shift for side, shift in sides if side],
            [magnitude(cost) - shift for cost, shift in zip(problem.costs, shifts) if cost],
        )
    )
    bits = 512 + spread // 64 * 128
    entries = (problem.row_count + 17) * (problem.column_count + 16)
    while bits <= _MOST_BITS and bytes_needed(entries, bits) <= _MOST_BYTES:
        yield bits
        bits *= 2


class _Simplex:
    """A minimisation, with the reduced costs in the tableau's last row."""

    def __init__(
        self, problem: Problem, shifts: Sequence[int], bits: int, control: Control
    ) -> None:
        self._problem = problem
        self._control = control
        self._bits = bits
        self._random = Random(bits)
        self._noise = mpz(1) << bits // 2
        self._pivots = 0
        n, m = problem.column_count, problem.row_count
        self._is_fixed = [a is not None and a == b for a, b in zip(problem.lower, problem.upper)]
        self._lower = self._widened(problem.lower, shifts, -1)
        self._upper = self._widened(problem.upper, shifts, 1)
        rows = []
        for terms, shift in zip(problem.row_terms, shifts[n:]):
            control.tick()
            rows.append({j: fixed(a, bits + shift - shifts[j]) for j, a in terms.items()})
        sign = -1 if problem.sense == "max" else 1
        sizes = {j: magnitude(c) - shifts[j] for j, c in enumerate(problem.costs) if c}
        scale = bits - max(sizes.values(), default=0)
        costs = {j: sign * fixed(problem.costs[j], scale - shifts[j]) for j in sizes}
        self._tableau = FixedPointTableau([*rows, costs], n, bits, control)
        self._basic = list(range(n, n + m))
        self._nonbasic = list(range(n))
        self._statuses = [AT_LOWER] * n + [BASIC] * m
        self._values = [mpz(0)] * m

    def _nudge(self) -> Fixed:
        return mpz(self._random.randrange(1 << 20, 1 << 21)) << self._bits * 2 // 3 - 20

    def _widened(self, sides: Sequence[Side], shifts: Sequence[int], sign: int) -> list[Fixed]:
        return [
            None
            if side is None
            else fixed(side, self._bits + shift) + (0 if is_fixed else sign * self._nudge())
            for side, shift, is_fixed in zip(sides, shifts, self._is_fixed)
        ]

    def _resting_value(self, variable: int) -> Fixed:
        status = self._statuses[variable]
        if status == AT_ZERO:
            return mpz(0)
        return (self._lower if status == AT_LOWER else self._upper)[variable]

    def ending(self, status: str, variable: int = 0, rising: bool = False) -> Ending:
        basis = Basis.of(self._problem, self._statuses)
        return Ending(status, basis, self._pivots, variable, rising)

    def install(self, start: Basis) -> None:
        """Pivot from the slack basis to as much of `start` as is regular, and take out equalities.

        The simplex method would take those out too, but by a far longer way.
        """
        wanted, n = start.statuses, len(self._nonbasic)
        leaving = {r for r, variable in enumerate(self._basic) if wanted[variable] != BASIC}
        for q in range(n):
            if wanted[q] == BASIC and leaving:
                self._control.report(f"setting up a tableau of {self._bits} bits")
                column = self._tableau.column(q)
                r = max(leaving, key=lambda r: abs(column[r]))
                if abs(column[r]) > self._noise:
                    leaving.remove(r)
                    self._exchange(r, q, self._tableau.row(r), column, AT_LOWER)
        for r, variable in enumerate(self._basic):
            if self._is_fixed[variable]:
                self._control.tick()
                row = self._tableau.row(r)
                sizes = [0 if self._is_fixed[v] else abs(a) for a, v in zip(row, self._nonbasic)]
                if max(sizes) > self._noise:
                    q = sizes.index(max(sizes))
                    self._exchange(r, q, row, self._tableau.column(q), AT_LOWER)
        self._pivots = 0
        for q, v in enumerate(self._nonbasic):
            self._statuses[v] = resting_status(self._lower[v], self._upper[v], wanted[v])
            if value := self._resting_value(v):
                self._control.tick()
                self._move(self._tableau.column(q), value)

    def _move(self, column: list[Fixed], step: Fixed) -> None:
        bits = self._bits
        self._values = [x + (rate * step >> bits) for x, rate in zip(self._values, column)]

    def _exchange(
        self, r: int, q: int, row: list[Fixed], column: list[Fixed], status: int
    ) -> list[Fixed]:
        losses = self._tableau.pivot(r, q, row, column)
        self._pivots += 1
        self._basic[r], self._nonbasic[q] = self._nonbasic[q], self._basic[r]
        self._statuses[self._basic[r]], self._statuses[self._nonbasic[q]] = BASIC, status
        return losses

    def _step(
        self, r: int, q: int, row: list[Fixed], column: list[Fixed], status: int, costs: list[Fixed]
    ) -> None:
        """Bring in column q until the variable of row r reaches a side, and update `costs`."""
        self._control.report(f"pivot {self._pivots} at {self._bits} bits")
        if self._pivots > 50 * len(self._statuses):
            raise OutOfPrecision
        bits, before = self._bits, self._resting_value(self._nonbasic[q])
        losses = self._exchange(r, q, row, column, status)
        step = (self._resting_value(self._nonbasic[q]) - self._values[r] << bits) // row[q]
        self._move(column, step)
        self._values[r] = before + step
        cost = costs[q]
        costs[:] = [d - (cost * loss >> bits) for d, loss in zip(costs, losses)]

    def _costs(self) -> list[Fixed]:
        """The reduced costs, each nudged towards keeping its variable where it is."""
        signs = {AT_LOWER: 1, AT_UPPER: -1, AT_ZERO: 0}
        return [
            cost + signs[self._statuses[v]] * self._nudge()
            for cost, v in zip(self._tableau.row(len(self._basic)), self._nonbasic)
        ]

    def _movable(self, rates: list[Fixed], rising: bool) -> list[int]:
        """The columns whose variables are free to move in the way that raises, or lowers, a row."""
        noise, statuses, is_fixed = self._noise, self._statuses, self._is_fixed
        return [
            q
            for q, (rate, v) in enumerate(zip(rates, self._nonbasic))
            if abs(rate) > noise
            and not is_fixed[v]
            and statuses[v] != (AT_UPPER if (rate > 0) == rising else AT_LOWER)
        ]

    def reach_feasibility(self) -> Ending | None:
        """The dual method. Returns an ending only if there is no feasible point."""
        costs = self._costs()
        for q in self._movable(costs, rising=False):
            costs[q] = mpz(0) if self._statuses[self._nonbasic[q]] == AT_ZERO else -costs[q]
        weights = np.zeros(len(self._basic))
        while True:
            gaps = {}
            for r, (v, x) in enumerate(zip(self._basic, self._values)):
                lower, upper = self._lower[v], self._upper[v]
                if lower is not None and lower - x > self._noise:
                    gaps[r] = lower - x
                elif upper is not None and x - upper > self._noise:
                    gaps[r] = upper - x
            if not gaps:
                return None
            r = _steepest(gaps, weights)
            rising = gaps[r] > 0
            row = self._tableau.row(r)
            if not (columns := self._movable(row, rising)):
                return self.ending("infeasible", self._basic[r], rising)
            q = _least_ratio([(abs(costs[q]), abs(row[q]), q) for q in columns])
            column = self._tableau.column(q)
            self._step(r, q, row, column, AT_LOWER if rising else AT_UPPER, costs)
            _reweigh(weights, r, row, column[:-1], self._bits)

    def optimise(self) -> Ending:
        """The primal method, from a feasible basis."""
        costs = self._costs()
        weights = np.zeros(len(self._nonbasic))
        while columns := self._movable(costs, rising=False):
            # A free variable never leaves the basis, so a pivot on one is never wasted.
            free = [q for q in columns if self._statuses[self._nonbasic[q]] == AT_ZERO]
            q = _steepest({q: costs[q] for q in free or columns}, weights)
            entering, rising = self._nonbasic[q], costs[q] < 0
            column = self._tableau.column(q)
            limits = []
            for r, (v, x, rate) in enumerate(zip(self._basic, self._values, column)):
                if abs(rate) > self._noise:
                    side = (self._upper if (rate > 0) == rising else self._lower)[v]
                    if side is not None:
                        limits.append((abs(side - x), abs(rate), r))
            lower, upper = self._lower[entering], self._upper[entering]
            if lower is not None and upper is not None:
                limits.append((upper - lower, mpz(1) << self._bits, -1))
            if not limits:
                return self.ending("unbounded", entering, rising)
            r = _least_ratio(limits)
            if r < 0:
                self._control.tick()
                self._statuses[entering] = AT_UPPER if rising else AT_LOWER
                self._move(column, upper - lower if rising else lower - upper)
                continue
            row = self._tableau.row(r)
            self._step(r, q, row, column, AT_UPPER if (row[q] > 0) == rising else AT_LOWER, costs)
            _reweigh(weights, q, column[:-1], row, self._bits)
        return self.ending("optimal")


def _logs(values: Iterable[Fixed]) -> Doubles:
    """The binary logarithms of the numbers' sizes."""
    return np.array([math.log2(int(abs(value)) + 1) for value in values])


def _steepest(sizes: dict[int, Fixed], weights: Doubles) -> int:
    """Devex pricing: the largest size for the estimated length of its edge, in logarithms."""
    places = list(sizes)
    return places[int((_logs(sizes.values()) - weights[places]).argmax())]


def _reweigh(
    weights: Doubles, chosen: int, own: list[Fixed], across: list[Fixed], bits: int
) -> None:
    """After a pivot: the chosen line's `own` length is known, and the others get shares of it."""
    length = np.logaddexp2.reduce(2 * _logs(own), initial=2.0 * bits) / 2 - bits
    shares = _logs(across)
    offset = length - shares[chosen]
    np.maximum(weights, shares + offset, out=weights)
    weights[chosen] = max(0.0, offset + bits)


def _least_ratio(limits: list[tuple[Fixed, Fixed, int]]) -> int:
    """Of (room, rate, place) the place with the least room for its rate; then the larger rate."""
    sizes = [room.bit_length() - rate.bit_length() for room, rate, _ in limits]
    least = min(sizes)
    best = None
    for limit, size in zip(limits, sizes):
        if size <= least + 1 and (
            best is None or (limit[0] * best[1], best[1]) < (best[0] * limit[1], limit[1])
        ):
            best = limit
    assert best is not None
    return best[2]
