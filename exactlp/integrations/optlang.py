"""An interface for optlang, through which COBRApy reaches its solvers.

optlang finds the five classes by name, in the module of `Model`.
"""

# ruff: noqa: E402

from __future__ import annotations

from exactlp.integrations.versions import require

require("optlang")

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from optlang import interface, symbolics

from exactlp.integrations.answers import Answer, solved
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.control import Control
from exactlp.model.errors import LimitReached
from exactlp.model.numbers import ZERO, Floats, Rational, exact, nearest_double
from exactlp.model.problem import Problem
from exactlp.result import Bounds, Outcome

STATUSES = {
    "optimal": interface.OPTIMAL,
    "within_gap": interface.OPTIMAL,
    "infeasible": interface.INFEASIBLE,
    "unbounded": interface.UNBOUNDED,
    "limit": interface.TIME_LIMIT,
}


def translate(
    model: Any, assembly: Assembly, name: str, originals: Mapping[str, Mapping[str, Any]]
) -> Problem:
    """A model of any of optlang's interfaces as a problem, under its own names.

    `originals` are coefficients, by constraint and variable, that the solver may have rounded.
    """
    if "glpk" in type(model).__module__ or isinstance(model, Model):
        assembly.infinity = math.inf  # To GLPK, COBRApy's default, every float is finite.
    columns = {}
    for variable in model.variables:
        kind = variable.type
        bounds = variable.lb, variable.ub
        columns[variable.name] = assembly.add_column(
            variable.name, *bounds, kind == "integer", kind == "binary"
        )

    def numbered(item: Any, subject: str) -> tuple[dict[int, Rational], Rational]:
        terms = item.terms if isinstance(item, _Linear) else _terms(item.expression, subject)
        if given := originals.get(item.name):
            terms = {
                v: _unrounded(a, given.get("" if v is None else v.name)) for v, a in terms.items()
            }
        numbers = {key: assembly.number(a, subject) for key, a in terms.items()}
        constant = numbers.pop(None, ZERO)
        return {columns[variable.name]: a for variable, a in numbers.items()}, constant

    for row in model.constraints:
        subject = f"constraint {row.name!r}"
        if row.indicator_variable is not None:
            raise not_linear(f"{subject} is an indicator constraint")
        terms, constant = numbered(row, subject)
        assembly.add_row(row.name, row.lb, terms, row.ub, constant)
    costs, constant = numbered(model.objective, "the objective")
    return assembly.problem(model.objective.direction, costs, constant, name)


def attainable(answer: Answer, floats: Floats) -> float | None:
    """The objective as a float that is no better, since COBRApy goes on to demand that much."""
    if answer.objective is None or answer.proven is None:
        return None
    near, sign = nearest_double(answer.objective), 1 if answer.proven.problem.sense == "max" else -1
    if math.isfinite(near) and sign * (exact(near, floats) - answer.objective) > 0:
        return math.nextafter(near, -sign * math.inf)
    return near


def _unrounded(coefficient: Any, original: Any) -> Any:
    return original if original is not None and float(original) == coefficient else coefficient


def _terms(expression: Any, subject: str) -> dict[Any, Any]:
    """Coefficients by variable, with the constant under None."""
    expression = symbolics.sympify(expression)
    if not all(map(_is_linear, parts := expression.as_coefficients_dict())):
        parts = expression.expand().as_coefficients_dict()
    terms = {}
    for key, a in parts.items():
        if not _is_linear(key):
            raise not_linear(f"{subject} has the nonlinear term {key}")
        number = int(a) if a.is_Integer else Fraction(str(a)) if a.is_Rational else float(a)
        terms[key if key.is_Symbol else None] = number
    return terms


def _is_linear(factor: Any) -> bool:
    return bool(factor.is_Symbol or factor == 1)


class _Linear:
    """Keeps the coefficients as they were given, and makes an expression only on request."""

    terms: dict[Any, Any]
    problem: Any
    _label: str

    @property
    def _expression(self) -> Any:
        parts = [
            symbolics.sympify(a) if v is None else symbolics.sympify(a) * v
            for v, a in self.terms.items()
            if a
        ]
        return symbolics.Add(*parts)

    @_expression.setter
    def _expression(self, expression: Any) -> None:
        self.terms = _terms(expression, self._label)

    @property
    def variables(self) -> set[Any]:
        return {v for v, a in self.terms.items() if a and v is not None}

    def set_linear_coefficients(self, coefficients: Mapping[Any, Any]) -> None:
        self.terms.update(coefficients)

    def get_linear_coefficients(self, variables: Iterable[Any]) -> dict[Any, Any]:
        return {variable: self.terms.get(variable, 0) for variable in variables}


class Variable(interface.Variable):  # type: ignore[misc]
    def _get_primal(self) -> float | None:
        return self.problem.value_of("point", self.name)  # type: ignore[no-any-return]

    @property
    def dual(self) -> float | None:
        return self.problem and self.problem.value_of("reduced_costs", self.name)  # type: ignore[no-any-return]


class Constraint(_Linear, interface.Constraint):  # type: ignore[misc]
    _INDICATOR_CONSTRAINT_SUPPORT = False
    _label = "a constraint"

    @property
    def primal(self) -> float | None:
        return self.problem and self.problem.value_of("activities", self.name)  # type: ignore[no-any-return]

    @property
    def dual(self) -> float | None:
        return self.problem and self.problem.value_of("shadow_prices", self.name)  # type: ignore[no-any-return]


class Objective(_Linear, interface.Objective):  # type: ignore[misc]
    _label = "the objective"

    def _canonicalize(self, expression: Any) -> Any:
        """optlang's would multiply it by the float 1."""
        return expression

    @property
    def value(self) -> float | None:
        return self.problem and self.problem.objective_value  # type: ignore[no-any-return]


class Configuration(interface.MathematicalProgrammingConfiguration):  # type: ignore[misc]
    """`timeout`, `floats` and `gap` act. COBRApy sets the rest, to no effect."""

    timeout: float | None = None
    floats: Floats = "decimal"
    gap: object = 0
    verbosity = 0
    presolve = False

    def __init__(self, problem: Any = None, tolerances: Any = (), **_: Any) -> None:
        self._tolerances = dict.fromkeys(("feasibility", "optimality", "integrality"), 1e-7)
        self._tolerances.update(tolerances)
        super().__init__(problem)

    def _tolerance_functions(self) -> dict[str, Any]:
        """They are kept for the model's next solver, which inherits them."""
        kept = self._tolerances
        return {key: (partial(kept.get, key), partial(kept.__setitem__, key)) for key in kept}


class Model(interface.Model):  # type: ignore[misc]
    """`result` is the last checked result, or at the time limit None, with `bounds` instead."""

    result: Outcome | None = None
    bounds: Bounds | None = None
    objective_value: float | None = None
    _answer: Answer | None = None

    def _optimize(self) -> str:
        settings = self.configuration
        assembly = Assembly(settings.floats, Control(settings.timeout))
        try:
            problem = translate(self, assembly, self.name or "", {})
            answer = Answer(solved(problem, assembly, settings.gap, start=self.result))
        except LimitReached as stop:
            answer = Answer(stop)
        self._answer, self.result, self.bounds = answer, answer.result, answer.bounds
        self.objective_value = attainable(answer, assembly.floats)
        return STATUSES[answer.status]  # type: ignore[no-any-return]

    def value_of(self, part: str, name: str) -> float | None:
        """An entry of the last answer. It is NaN, which COBRApy can subtract, if there is none."""
        if self._answer is None:
            return None
        if (values := getattr(self._answer, part)) is None or self._answer.proven is None:
            return math.nan
        problem = self._answer.proven.problem
        index = problem.column_index if part in ("point", "reduced_costs") else problem.row_index
        return nearest_double(values[index[name]]) if name in index else math.nan

    def __getstate__(self) -> Any:
        settings = {key: getattr(self.configuration, key) for key in ("timeout", "floats", "gap")}
        return self.to_json(), settings

    def __setstate__(self, state: Any) -> None:
        super().__setstate__(state[0])
        for key, value in state[1].items():
            setattr(self.configuration, key, value)

    def _remove_variables(self, variables: list[Any]) -> None:
        gone = set(variables)
        for item in (*self._constraints, self.objective):
            for variable in gone & item.terms.keys():
                del item.terms[variable]
        for variable in variables:
            self._variables_to_constraints_mapping[variable.name] = set()
        super()._remove_variables(variables)
