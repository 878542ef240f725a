"""HiGHS as a source of guesses. Nothing that it says is believed."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import highspy
import numpy as np

from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.floats import FloatModel
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.control import Control
from exactlp.model.errors import LimitReached

Algorithm: TypeAlias = Literal["presolved", "simplex", "strict", "interior"]
"""Simplex with presolve, without, or without and to finer tolerances; or interior point."""

_STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}
_CODES = [highspy.HighsBasisStatus(code) for code in range(4)]
_COMMON = {"output_flag": False, "small_matrix_value": 1e-12, "large_matrix_value": 1e20}
_STRICT = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
"""This saves small models a round of refinement, but can stall HiGHS on large and hard ones."""
_SIMPLEX = {"solver": "simplex", "presolve": "off", "simplex_scale_strategy": 4}
_OPTIONS: dict[Algorithm, dict[str, Any]] = {
    "presolved": _SIMPLEX | {"presolve": "on"},
    "simplex": _SIMPLEX,
    "strict": _SIMPLEX | _STRICT,
    "interior": {"solver": "ipm", "ipm_iteration_limit": 300},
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


def guess(
    model: FloatModel,
    algorithm: Algorithm,
    control: Control,
    start: list[int] | None = None,
) -> Guess:
    """Run HiGHS once. A failure of any kind is a guess with no status and no basis."""
    size = model.row_count + model.column_count
    limit = 8 * size + 500
    try:
        if algorithm != "interior" and len(model.entries) * model.row_count <= _BRIEF_WORK:
            highs = _loaded(model, algorithm, start, limit, min(_BRIEF_SECONDS, control.remaining))
            highs.run()
            control.tick()
            if highs.getModelStatus().name != "kTimeLimit":
                return _outcome(highs, model, algorithm)
        highs = _loaded(model, algorithm, start, limit, math.inf)
        run_watched(highs, control, math.inf if algorithm == "interior" else 4 * limit)
        return _outcome(highs, model, algorithm)
    except LimitReached:
        raise
    except Exception:
        return Guess("unknown", None, None, 0)


def _loaded(
    model: FloatModel,
    algorithm: Algorithm,
    start: list[int] | None,
    iteration_limit: int,
    seconds: float,
) -> Any:
    highs: Any = highspy._core._Highs()
    options = _COMMON | _OPTIONS[algorithm]
    options["simplex_iteration_limit"] = min(iteration_limit, 2**31 - 2)
    options["time_limit"] = seconds
    for name, value in options.items():
        highs.setOptionValue(name, value)
    n = model.column_count
    status = highs.passModel(
        *(n, model.row_count, len(model.entries)),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(model.costs, model.lower[:n], model.upper[:n], model.lower[n:], model.upper[n:]),
        *(model.starts, model.places, model.entries, np.zeros(n, np.int32)),
    )
    if status == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refused the model")
    if start is not None:
        basis = highspy.HighsBasis()
        basis.col_status = [_CODES[code] for code in start[:n]]
        basis.row_status = [_CODES[code] for code in start[n:]]
        highs.setBasis(basis)
    return highs


def run_watched(highs: Any, control: Control, polls: float = math.inf) -> None:
    """Run in a thread, as HiGHS would otherwise hold back Ctrl-C until it had finished.

    It is stopped once it has asked `polls` times whether to go on: on numbers that trouble it,
    it can go round for ever without counting an iteration.
    """
    stop, done = threading.Event(), threading.Event()

    def poll(_kind: Any, _message: Any, _output: Any, answer: Any, _data: Any) -> None:
        nonlocal polls
        polls -= 1
        if polls < 0 or stop.is_set():
            answer.user_interrupt = True

    def work() -> None:
        try:
            highs.run()
        except Exception:  # The model status stays unset, which makes this a failed guess.
            pass
        finally:
            done.set()

    highs.setCallback(poll, None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackIpmInterrupt)
    threading.Thread(target=work, daemon=True).start()
    try:
        while not done.wait(0.05):
            control.tick()
        control.tick()
    finally:
        stop.set()
        done.wait(1.0)


def _outcome(highs: Any, model: FloatModel, algorithm: Algorithm) -> Guess:
    status = _STATUSES.get(highs.getModelStatus().name, "unknown")
    info = highs.getInfo()
    counts = info.simplex_iteration_count, info.ipm_iteration_count, info.crossover_iteration_count
    iterations = sum(max(0, count) for count in counts)
    if status == "optimal" and algorithm in ("strict", "simplex"):
        return Guess(status, _statuses_from_values(highs, model), None, iterations)
    basis = highs.getBasis()
    if not basis.valid:
        return Guess(status, None, None, iterations)
    statuses = list(map(int, basis.col_status + basis.row_status))
    ray = None
    # Asking for a ray that is not stored would solve again.
    if status == "infeasible" and highs.getDualRayExist()[1]:
        ray = np.array(highs.getDualRay()[2])
    elif status == "unbounded" and highs.getPrimalRayExist()[1]:
        ray = np.array(highs.getPrimalRay()[2])
    return Guess(status, statuses, ray, iterations)


def _statuses_from_values(highs: Any, model: FloatModel) -> list[int]:
    """The basis after a simplex run, several times as fast as `getBasis` gives it."""
    solution = highs.getSolution()
    values = np.array(solution.col_value + solution.row_value)
    statuses = np.where(model.upper - values < values - model.lower, AT_UPPER, AT_LOWER)
    basic = highs.getBasicVariables()[1]
    statuses[np.where(basic < 0, model.column_count - 1 - basic, basic)] = BASIC
    return list(statuses.tolist())
