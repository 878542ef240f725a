"""All our dealings with HiGHS. Nothing that it says is believed."""

from __future__ import annotations

import math
import threading
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import highspy
import numpy as np

from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.engine.floats import FloatModel
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.control import Control
from exactlp.model.errors import LimitReached

Algorithm: TypeAlias = Literal["presolved", "simplex", "strict", "interior"]
"""Simplex with presolve, without, or without and to finer tolerances; or interior point."""

STATUSES = {
    "kOptimal": "optimal",
    "kModelEmpty": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible_or_unbounded",
}
_CODES = [highspy.HighsBasisStatus(code) for code in range(4)]
_INTERRUPTS = [
    getattr(highspy.cb.HighsCallbackType, f"kCallback{kind}Interrupt")
    for kind in ("Simplex", "Ipm", "Mip")
]
WIDE_RANGE = {"small_matrix_value": 1e-12, "large_matrix_value": 1e20}
"""The options with which HiGHS drops and refuses the fewest coefficients."""
_STRICT = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
"""This saves small models a round of refinement, but can stall HiGHS on large and hard ones."""
_SIMPLEX = {"solver": "simplex", "presolve": "off", "simplex_scale_strategy": 4}
_DEPENDENT_EQUATIONS = 1 << 10
"""Presolve's search for these can take minutes on a network, and a clock ends it."""
OPTIONS: dict[Algorithm, dict[str, Any]] = {
    "presolved": _SIMPLEX | {"presolve": "on"},
    "simplex": _SIMPLEX,
    "strict": _SIMPLEX | _STRICT,
    "interior": {
        "solver": "ipm",
        "ipm_iteration_limit": 300,
        "presolve_rule_off": _DEPENDENT_EQUATIONS,
    },
}
_BRIEF_WORK = 30_000_000
"""Up to this many non-zeros times rows, a run is expected to be too short to need watching."""
_BRIEF_SECONDS = 0.8
"""A short run that takes longer is begun again under watch, so no clock affects the outcome."""


@dataclass(frozen=True)
class Guess:
    """How a run ended."""

    status: str
    """"optimal", "infeasible", "unbounded" or "unknown"."""
    statuses: list[int] | None
    """The basis by variable, if there is one."""
    ray: Doubles | None
    """By row if infeasible, and by column if unbounded."""
    iterations: int


class Refused(Exception):
    """HiGHS will not take the model."""


class Highs:
    """One instance of HiGHS with a model, which can be changed and solved again."""

    def __init__(
        self,
        model: FloatModel,
        options: Mapping[str, Any],
        *,
        integers: Collection[int] = (),
        maximize: bool = False,
        offset: float = 0.0,
    ) -> None:
        highs: Any = highspy._core._Highs()
        self._highs = highs
        self.set(output_flag=False, **options)
        n = self._column_count = model.column_count
        kinds = np.zeros(n, np.int32)
        kinds[list(integers)] = 1
        sense = highspy.ObjSense.kMaximize if maximize else highspy.ObjSense.kMinimize
        status = highs.passModel(
            *(n, model.row_count, len(model.entries)),
            *(int(highspy.MatrixFormat.kRowwise), int(sense), offset),
            *(model.costs, model.lower[:n], model.upper[:n], model.lower[n:], model.upper[n:]),
            *(model.starts, model.places, model.entries, kinds),
        )
        if status == highspy.HighsStatus.kError:
            raise Refused

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def start_from(self, statuses: Sequence[int]) -> None:
        """Take a basis by variable. HiGHS mends one that is singular or of the wrong size."""
        basis = highspy.HighsBasis()
        basis.col_status = [_CODES[code] for code in statuses[: self._column_count]]
        basis.row_status = [_CODES[code] for code in statuses[self._column_count :]]
        # An "alien" basis is factorised twice. The simplex method mends a singular one by itself.
        basis.alien = statuses.count(BASIC) != len(statuses) - self._column_count
        self._highs.setBasis(basis)

    def suggest(self, point: Doubles) -> None:
        """Give the integer solver a point to begin with."""
        self._highs.setSolution(len(point), np.arange(len(point), dtype=np.int32), point)

    def snapshot(self) -> object:
        """The basis, in a form that only `restore` reads, and that costs almost nothing."""
        return self._highs.getBasis()

    def restore(self, snapshot: object) -> None:
        self._highs.setBasis(snapshot)

    def change_bounds(self, columns: Indices, lower: Doubles, upper: Doubles) -> None:
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def add_rows(self, lower: Doubles, upper: Doubles, rows: Any) -> None:
        """Append the rows of a SciPy CSR matrix."""
        parts = rows.nnz, rows.indptr, rows.indices, rows.data
        if self._highs.addRows(len(lower), lower, upper, *parts) == highspy.HighsStatus.kError:
            raise Refused

    def delete_rows(self, rows: Indices) -> None:
        self._highs.deleteRows(len(rows), rows)

    def forget_basis(self) -> None:
        self._highs.clearSolver()

    def run_briefly(self, seconds: float = math.inf) -> None:
        """Run in this thread, which is quickest, but holds back Ctrl-C until the end.

        The first run in a thread fixes the size of its pool of workers, and HiGHS then refuses
        the caller's own run with another size. So a pool that we made is not left behind.
        """
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.setOptionValue("threads", 1)
        if highs.run() == highspy.HighsStatus.kError and self.ending == "kNotset":
            highs.setOptionValue("threads", 0)  # The caller has a pool, which serves us too.
            highs.run()
        else:
            highs.resetGlobalScheduler(False)

    def run(self, control: Control, polls: float = math.inf, seconds: float = math.inf) -> None:
        """Run in a thread of its own, so that Ctrl-C and the time limit hold.

        It is stopped once it has asked `polls` times whether to go on: on numbers that trouble it,
        it can go round for ever without counting an iteration. After `seconds` it ends too.
        """
        highs, stop, done = self._highs, threading.Event(), threading.Event()

        def poll(_kind: Any, _message: Any, _output: Any, answer: Any, _data: Any) -> None:
            nonlocal polls
            polls -= 1
            answer.user_interrupt = polls < 0 or stop.is_set()

        def work() -> None:
            try:
                highs.run()
            except Exception:  # The model status stays unset, which makes this a failed guess.
                pass
            finally:
                done.set()

        # Presolve and parts of the interior point method never ask, but do watch their own limit.
        self.set(time_limit=highs.getRunTime() + min(seconds, control.remaining + 0.05))
        highs.setCallback(poll, None)
        for kind in _INTERRUPTS:
            highs.startCallback(kind)
        threading.Thread(target=work, daemon=True).start()
        try:
            while not done.wait(0.05):
                control.tick()
            control.tick()
        finally:
            stop.set()
            if done.wait(1.0):
                for kind in _INTERRUPTS:
                    highs.stopCallback(kind)

    @property
    def ending(self) -> str:
        """HiGHS's own name for how the last run ended."""
        return str(self._highs.getModelStatus().name)

    @property
    def status(self) -> str:
        """The ending as a claim's status."""
        return STATUSES.get(self.ending, "unknown")

    @property
    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    @property
    def iterations(self) -> int:
        names = "simplex_iteration_count", "ipm_iteration_count", "crossover_iteration_count"
        counts = map(self._highs.getInfoValue, names)
        return sum(max(0, count) for status, count in counts if status == highspy.HighsStatus.kOk)

    def values(self) -> Doubles | None:
        """The point by column, if there is one."""
        solution = self._highs.getSolution()
        return _array(solution.col_value) if solution.value_valid else None

    def duals(self) -> Doubles | None:
        """The duals by row, if there are any."""
        solution = self._highs.getSolution()
        return _array(solution.row_dual) if solution.dual_valid else None

    def statuses(self) -> list[int] | None:
        """The basis by variable, if there is one."""
        return statuses_in(self._highs)

    def statuses_from_values(self, model: FloatModel) -> list[int]:
        """The basis after a simplex run, several times as fast as `statuses` gives it."""
        solution = self._highs.getSolution()
        values = np.array(solution.col_value + solution.row_value)
        statuses = np.where(model.upper - values < values - model.lower, AT_UPPER, AT_LOWER)
        statuses[self.basic_variables()] = BASIC
        return list(statuses.tolist())

    def basic_variables(self) -> Indices:
        """The basic variables after a simplex run, in the order of the basis inverse's rows."""
        basic: Indices = self._highs.getBasicVariables()[1]
        return np.where(basic < 0, self._column_count - 1 - basic, basic).astype(np.int32)

    def inverse_row(self, place: int) -> Doubles:
        return np.asarray(self._highs.getBasisInverseRow(place)[1])

    def ray(self) -> Doubles | None:
        """By row if infeasible, and by column if unbounded."""
        # Asking for a ray that is not stored would solve again.
        if self.status == "infeasible" and self._highs.getDualRayExist()[1]:
            return np.array(self._highs.getDualRay()[2])
        if self.status == "unbounded" and self._highs.getPrimalRayExist()[1]:
            return np.array(self._highs.getPrimalRay()[2])
        return None


def _array(numbers: Iterable[float]) -> Doubles:
    return np.fromiter(numbers, float)


def statuses_in(highs: Any) -> list[int] | None:
    """The basis by variable in one of highspy's own objects, if it has one."""
    basis = highs.getBasis()
    return list(map(int, basis.col_status + basis.row_status)) if basis.valid else None


def guess(
    model: FloatModel,
    algorithm: Algorithm,
    control: Control,
    start: list[int] | None = None,
) -> Guess:
    """Run HiGHS once. A failure of any kind is a guess with no status and no basis."""
    limit = 8 * (model.row_count + model.column_count) + 500

    def loaded() -> Highs:
        highs = Highs(model, WIDE_RANGE | OPTIONS[algorithm])
        highs.set(simplex_iteration_limit=min(limit, 2**31 - 2))
        if start is not None:
            highs.start_from(start)
        return highs

    try:
        if algorithm != "interior" and len(model.entries) * model.row_count <= _BRIEF_WORK:
            (highs := loaded()).run_briefly(min(_BRIEF_SECONDS, control.remaining))
            control.tick()
            if highs.ending != "kTimeLimit":
                return _outcome(highs, model, algorithm)
        (highs := loaded()).run(control, math.inf if algorithm == "interior" else 4 * limit)
        return _outcome(highs, model, algorithm)
    except LimitReached:
        raise
    except Exception:
        return Guess("unknown", None, None, 0)


def _outcome(highs: Highs, model: FloatModel, algorithm: Algorithm) -> Guess:
    status = "unknown" if highs.status == "infeasible_or_unbounded" else highs.status
    if status == "optimal" and algorithm in ("strict", "simplex"):
        return Guess(status, highs.statuses_from_values(model), None, highs.iterations)
    statuses = highs.statuses()
    return Guess(status, statuses, None if statuses is None else highs.ray(), highs.iterations)
