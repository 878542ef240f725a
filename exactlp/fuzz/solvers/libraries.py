"""Solvers that are called in Python."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from operator import attrgetter
from types import ModuleType
from typing import Any

from exactlp import __version__
from exactlp.fuzz.faults import Fault, as_claim
from exactlp.fuzz.solvers.base import UNREADABLE, Recipe, Reply, Solver
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.files import read_text
from exactlp.model.limits import DEFAULT_LIMITS
from exactlp.model.numbers import (
    ZERO,
    Rational,
    Side,
    exact,
    fraction_text,
    nearest_double,
    to_fraction,
)
from exactlp.model.problem import Problem
from exactlp.solver import METHODS, solve

_LINPROG_STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}


class _LinprogForm:
    """A problem as `linprog` takes it: minimised, with no constant, and rows that are <= or =."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._sign = 1 if problem.sense == "min" else -1
        self._rows: dict[str, list[tuple[int, int, Rational]]] = {"ub": [], "eq": []}
        """For each kind, the rows' numbers, signs and sides."""
        for i, (lower, upper) in enumerate(zip(problem.row_lower, problem.row_upper)):
            if lower is not None and lower == upper:
                self._rows["eq"].append((i, 1, lower))
            else:
                sides = ((i, 1, upper), (i, -1, lower))
                self._rows["ub"] += [side for side in sides if side[2] is not None]

    def keywords(self, number: Callable[[Rational], object]) -> dict[str, Any]:
        """SciPy's arguments, as plain lists. Those that would be empty or default are left out."""
        problem = self._problem
        keywords: dict[str, Any] = {"c": [number(self._sign * cost) for cost in problem.costs]}
        columns = range(problem.column_count)
        for kind, rows in self._rows.items():
            if rows:
                keywords[f"A_{kind}"] = [
                    [number(sign * problem.row_terms[i].get(j, ZERO)) for j in columns]
                    for i, sign, _ in rows
                ]
                keywords[f"b_{kind}"] = [number(sign * side) for _, sign, side in rows]
        bounds = list(zip(problem.column_lower, problem.column_upper))
        if any(pair != (0, None) for pair in bounds):
            keywords["bounds"] = [
                tuple(None if side is None else number(side) for side in pair) for pair in bounds
            ]
        if problem.integers:
            keywords["integrality"] = [int(j in problem.integers) for j in columns]
        return keywords

    def optimum(self, minimum: Any, point: Any, marginals: dict[str, Any] | None = None) -> Claim:
        """The claim about the problem itself."""
        duals = None
        if marginals is not None and not self._problem.integers:
            duals = [ZERO] * self._problem.row_count
            for kind, rows in self._rows.items():
                for (i, sign, _), value in zip(rows, marginals[kind], strict=True):
                    duals[i] += self._sign * sign * exact(value)
        objective = self._sign * exact(minimum) + self._problem.offset
        return Claim("optimal", objective=objective, primal=point, dual=duals)


def from_linprog(linprog: Callable[..., Any], *, exact: bool = False) -> Callable[[Problem], Claim]:
    """A solver of problems, made from a function with the call and the result of SciPy's `linprog`.

    The function gets lists of floats, or with `exact` of `Fraction`s. Of its result, `status`,
    `fun` and `x` are used, and the marginals of `ineqlin` and `eqlin` if it has them. For an
    integer program it also gets `integrality`.
    """

    def solver(problem: Problem) -> Claim:
        form = _LinprogForm(problem)
        keywords = form.keywords(to_fraction if exact else nearest_double)
        found = linprog(keywords.pop("c"), **keywords)
        if (status := _LINPROG_STATUSES.get(found.status, "unknown")) != "optimal":
            return Claim(status)
        marginals = {
            kind: getattr(getattr(found, part, None), "marginals", None)
            for kind, part in (("ub", "ineqlin"), ("eq", "eqlin"))
        }
        has_duals = all(values is not None for values in marginals.values())
        return form.optimum(found.fun, found.x, marginals if has_duals else None)

    return solver


def _imported(module: str, package: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(f"{error}; install it with: pip install --upgrade {package}") from None


class _Source(str):
    """Python source that stays as it is inside the `repr` of a list."""

    def __repr__(self) -> str:
        return str(self)


def _script(*lines: str) -> Recipe:
    return Recipe("python repeat.py", {"repeat.py": "\n".join([*lines, ""])})


def _printed_call(keywords: dict[str, Any]) -> Iterator[str]:
    yield "answer = linprog("
    yield from (f"    {name}={value!r}," for name, value in keywords.items())
    yield from (")", "print(answer)")


def _float_source(value: Side, missing: str = "") -> _Source:
    return _Source(missing if value is None else repr(nearest_double(value)))


class SciPy(Solver):
    name = "scipy"

    def load(self) -> str:
        self._solve = from_linprog(_imported("scipy.optimize", "scipy").linprog)
        return f"SciPy {sys.modules['scipy'].__version__}"

    def ask(self, problem: Problem) -> Reply:
        return Reply(self._solve(problem))

    def recipe(self, problem: Problem) -> Recipe:
        call = _printed_call(_LinprogForm(problem).keywords(_float_source))
        return _script("from scipy.optimize import linprog", "", *call)


class SymPy(Solver):
    name = "sympy"
    takes_integers = False
    is_exact = True

    def load(self) -> str:
        self._simplex = _imported("sympy.solvers.simplex", "sympy")
        return f"SymPy {sys.modules['sympy'].__version__}"

    @staticmethod
    def _keywords(form: _LinprogForm, number: Callable[[Rational], object]) -> dict[str, Any]:
        return {name.removesuffix("_ub"): value for name, value in form.keywords(number).items()}

    def ask(self, problem: Problem) -> Reply:
        form, rational = _LinprogForm(problem), sys.modules["sympy"].Rational
        keywords = self._keywords(form, lambda v: rational(int(v.numerator), int(v.denominator)))
        try:
            return Reply(form.optimum(*self._simplex.linprog(**keywords)))
        except self._simplex.InfeasibleLPError:
            return Reply(Claim("infeasible"))
        except self._simplex.UnboundedLPError:
            return Reply(Claim("unbounded"))

    def recipe(self, problem: Problem) -> Recipe:
        def source(value: Rational) -> _Source:
            text = fraction_text(value)
            return _Source(f"Rational({text.replace('/', ', ')})" if "/" in text else text)

        call = list(_printed_call(self._keywords(_LinprogForm(problem), source)))
        imports = ["from sympy import Rational"] * any("Rational" in line for line in call)
        return _script(*imports, "from sympy.solvers.simplex import linprog", "", *call)


class Highs(Solver):
    name = "highs"

    def load(self) -> str:
        version = _imported("highspy", "highspy").Highs().version()
        self._claim = import_module("exactlp.engine.highs_run").highs_claim
        return f"HiGHS {version}"

    def ask(self, problem: Problem) -> Reply:
        return Reply(self._claim(problem, Control()))

    def recipe(self, problem: Problem) -> Recipe:
        def sides(variable: int) -> str:
            lower, upper = problem.lower[variable], problem.upper[variable]
            return f"{_float_source(lower, '-inf')}, {_float_source(upper, 'inf')}"

        lines = ["from math import inf", "", "import highspy", "", "highs = highspy.Highs()"]
        for j, cost in enumerate(problem.costs):
            lines.append(f"highs.addCol({_float_source(cost)}, {sides(j)}, 0, [], [])")
        for variable, terms in enumerate(problem.row_terms, problem.column_count):
            entries = f"{len(terms)}, {list(terms)}, {list(map(_float_source, terms.values()))}"
            lines.append(f"highs.addRow({sides(variable)}, {entries})")
        for j in sorted(problem.integers):
            lines.append(f"highs.changeColIntegrality({j}, highspy.HighsVarType.kInteger)")
        if problem.sense == "max":
            lines.append("highs.changeObjectiveSense(highspy.ObjSense.kMaximize)")
        if problem.offset:
            lines.append(f"highs.changeObjectiveOffset({_float_source(problem.offset)})")
        shown = "highs.getModelStatus(), highs.getObjectiveValue(), highs.getSolution().col_value"
        return _script(*lines, "highs.run()", f"print({shown})")


class OurMethods(Solver):
    """The pivoting methods and the engine. They must all end, with proofs, and agree.

    An integer program goes to branch and cut.
    """

    name = "exactlp"
    is_exact = True

    def load(self) -> str:
        for module in ("engine.search", "integer.search"):
            import_module(f"exactlp.{module}")
        return f"exactlp {__version__}"

    def ask(self, problem: Problem) -> Reply:
        if problem.integers:
            return Reply(as_claim(solve(problem)))
        first, *others = [solve(problem, method) for method in METHODS if method != "auto"]
        for other in others:
            if len({(r.status, getattr(r, "objective", None)) for r in (first, other)}) > 1:
                text = f"{first.method} gives {first!r}, but {other.method} gives {other!r}"
                return Reply(Fault("methods-disagree", text))
        return Reply(as_claim(first))


class Function(Solver):
    """A function, `module:function`, or `file.py:function`. Its code travels with this object."""

    def __init__(self, given: str | Callable[[Problem], Any]) -> None:
        self._pickled = self._source = None
        if isinstance(given, str):
            self.name = given
            self._home, _, self._attribute = given.rpartition(":")
            if self._home.endswith(".py"):
                self._source = read_text(self._home, DEFAULT_LIMITS)
            return
        import cloudpickle  # Unlike pickle, it takes a closure, and a function in a notebook.

        home = getattr(given, "__module__", None)
        if home == "__main__":
            home = getattr(sys.modules[home], "__file__", home)
        self.name = f"{home}:{getattr(given, '__qualname__', type(given).__name__)}"
        try:
            self._pickled = cloudpickle.dumps(given)
        except Exception as error:
            raise InputError(f"cannot be sent to another process: {error}", self.name) from None

    def load(self) -> str:
        try:
            if self._pickled is not None:
                self._function = pickle.loads(self._pickled)
                return self.name
            module = self._module()
            self._function = attrgetter(self._attribute)(module)
        except (Exception, SystemExit) as error:
            cause = f"cannot be loaded: {type(error).__name__}: {error}"
            raise InputError(cause, self.name) from None
        if not callable(self._function):
            raise InputError("it is not a function", self.name)
        return f"{self.name} {getattr(module, '__version__', '')}".rstrip()

    def require_able(self, problem: Problem) -> None:
        """It is given the problem itself."""

    def _module(self) -> ModuleType:
        """Imports look where they would if the user ran Python on the file, or in this folder."""
        if self._source is None:
            sys.path.insert(0, os.getcwd())
            return import_module(self._home)
        sys.path.insert(0, os.path.dirname(os.path.abspath(self._home)))
        module = sys.modules["solver_under_test"] = ModuleType("solver_under_test")
        module.__file__ = self._home
        exec(compile(self._source, self._home, "exec", dont_inherit=True), vars(module))
        return module

    def ask(self, problem: Problem) -> Reply:
        answer = self._function(problem)
        try:
            return Reply(as_claim(answer))
        except InputError as error:
            return Reply(Fault(UNREADABLE, str(error)))
