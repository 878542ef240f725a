"""The solver that `pyomo.contrib.solver.common.factory.SolverFactory` makes."""

from __future__ import annotations

import time
from collections.abc import Sequence
from datetime import datetime, timezone
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.contrib.solver.common import base, config, factory, results, solution_loader, util
from pyomo.core.staleflag import StaleFlagManager

from exactlp.integrations.answers import Answer, rounded
from exactlp.integrations.pyomo import solver
from exactlp.integrations.pyomo.translation import Translation, attempt, import_suffix
from exactlp.result import Bounds, Outcome

_CONDITIONS = {
    "optimal": "convergenceCriteriaSatisfied",
    "within_gap": "convergenceCriteriaSatisfied",
    "limit": "maxTimeLimit",
    "infeasible": "provenInfeasible",
    "unbounded": "unbounded",
}
_BaseLoader: Any = (
    getattr(solution_loader, "SolutionLoader", None) or solution_loader.SolutionLoaderBase
)


class _Config(config.BranchAndBoundConfig):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.declare("floats", ConfigValue("decimal", description="How a float is read."))
        self.declare("gap", ConfigValue(0, description="Proven bounds this close will do."))


@factory.SolverFactory.register("exactlp", doc=solver.ExactLP.summary)
class ExactLP(base.SolverBase):  # type: ignore[misc]
    """It has `result` and `bounds` as the older solver has, and so does `results.extra_info`."""

    CONFIG = _Config()
    result: Outcome | None = None
    bounds: Bounds | None = None

    def available(self) -> Any:
        return base.Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return solver.VERSION

    def solve(self, model: Any, **keywords: Any) -> Any:
        self.result = self.bounds = None
        report, began = results.Results(), time.monotonic()
        report.timing_info.start_timestamp = datetime.now(timezone.utc)
        chosen = report.solver_config = self.config(value=keywords, preserve_implicit=True)
        settings = {"floats": chosen.floats, "gap": chosen.gap, "time_limit": chosen.time_limit}
        settings |= chosen.solver_options.value()
        solver.require_known({*settings})
        translation, answer = attempt(model, mip_gap=chosen.rel_gap, **settings)
        self.result = report.extra_info.result = answer.result
        self.bounds = report.extra_info.bounds = answer.bounds
        report.solver_name, report.solver_version = self.name, self.version()
        report.solver_log = f"exactlp: {answer}\n"
        for stream in chosen.tee:
            stream.write(report.solver_log)
        report.termination_condition = results.TerminationCondition[_CONDITIONS[answer.status]]
        if answer.point is not None:
            report.solution_status = results.SolutionStatus[
                "optimal" if answer.result else "feasible"
            ]
        if translation is not None and translation.objective is not None:
            report.objective_bound = answer.float_best_bound()
            if answer.objective is not None:
                (report.incumbent_objective,) = rounded([answer.objective])
        report.solution_loader = _Loader(model, translation, answer)
        report.timing_info.wall_time = time.monotonic() - began
        is_optimal = report.solution_status == results.SolutionStatus.optimal
        if chosen.raise_exception_on_nonoptimal_result and not is_optimal:
            raise util.NoOptimalSolutionError()
        if chosen.load_solutions:
            if answer.point is None:
                raise util.NoFeasibleSolutionError()
            StaleFlagManager.mark_all_as_stale()
            report.solution_loader.load_vars()
            report.solution_loader.load_import_suffixes()
        return report


class _Loader(_BaseLoader):  # type: ignore[misc]
    def __init__(self, model: Any, translation: Translation | None, answer: Answer) -> None:
        self._pyomo_model = model
        self._variables = translation.variables if translation else []
        self._constraints = translation.constraints if translation else []
        self._answer = answer

    def get_number_of_solutions(self) -> int:
        return int(self._answer.point is not None)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _chosen(self._variables, self._answer.point, vars_to_load, util.NoSolutionError)

    get_primals = get_vars

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        prices = self._answer.shadow_prices
        return dict(_chosen(self._constraints, prices, cons_to_load, util.NoDualsError).items())

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        costs = self._answer.reduced_costs
        return _chosen(self._variables, costs, vars_to_load, util.NoReducedCostsError)

    def load_import_suffixes(self) -> None:
        for name, get in (("dual", self.get_duals), ("rc", self.get_reduced_costs)):
            if (suffix := import_suffix(self._pyomo_model, name)) is not None:
                suffix.clear()
                if self._answer.shadow_prices is not None:
                    suffix.update(get())


def _chosen(
    items: list[Any], values: list[Any] | None, wanted: Sequence[Any] | None, error: type[Exception]
) -> Any:
    if values is None:
        raise error
    known = ComponentMap(zip(items, rounded(values)))
    return known if wanted is None else ComponentMap((i, known[i]) for i in wanted if i in known)
