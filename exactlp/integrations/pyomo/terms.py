"""The coefficients of a Pyomo expression, multiplied out in exact arithmetic.

Pyomo's own routines do this in floats, which would make `0.1 * (3 * x + y)` another expression.
"""

from __future__ import annotations

import math
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

from pyomo.core import expr
from pyomo.core.expr.numeric_expr import MaxExpression, MinExpression
from pyomo.environ import value

from exactlp.integrations.assembly import Assembly, is_float, not_linear
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side, exact, nearest_double

Terms: TypeAlias = dict[Any, Rational]
"""Coefficients by column number, with the constant under None."""

_LARGEST_POWER = 1000
"""A higher power of a constant is left to Pyomo's floats."""


class Expander:
    """Makes a column of each free variable as it is met. A fixed variable is a constant."""

    def __init__(self, assembly: Assembly) -> None:
        self.variables: list[Any] = []
        self._assembly = assembly
        self._columns: dict[int, int] = {}
        self._subject = ""
        self._met_huge_float = False
        self._walker = expr.StreamBasedExpressionVisitor(
            initializeWalker=lambda root: self._leaf(None, root, 0),
            beforeChild=self._leaf,
            exitNode=self._combined,
        )

    def expand(self, expression: Any, subject: str) -> tuple[dict[int, Rational], Rational]:
        """The terms and the constant. `subject` is named in any complaint."""
        self._subject = subject
        terms = self._walker.walk_expression(expression)
        return terms, terms.pop(None, ZERO)

    def side(self, limit: Any, sign: int, subject: str) -> Side:
        """A lower (`sign` -1) or upper (+1) bound or right-hand side, or None for none."""
        if not hasattr(limit, "is_expression_type"):
            return self._assembly.side(limit, sign, subject)
        if isinstance(limit, MaxExpression if sign < 0 else MinExpression):
            parts = [self.side(part, sign, subject) for part in limit.args]
            return (max if sign < 0 else min)((p for p in parts if p is not None), default=None)
        self._met_huge_float = False
        try:
            number = self.expand(limit, subject)[1]
        except InputError:
            with suppress(ArithmeticError):
                if value(limit, exception=False) == sign * math.inf:
                    return None
            raise
        is_double = self._met_huge_float and sign * number >= self._assembly.infinity
        return self._assembly.side(nearest_double(number) if is_double else number, sign, subject)

    def _leaf(self, _parent: Any, node: Any, _place: int) -> tuple[bool, Terms | None]:
        """Whether to descend, and the terms if not."""
        if not hasattr(node, "is_expression_type"):
            return False, self._constant(node)
        if node.is_expression_type():
            return True, None
        if node.is_variable_type() and not node.fixed:
            return False, {self._column(node): ONE}
        return False, self._evaluated(node)

    @cached_property
    def _for_bounds(self) -> Expander:
        return Expander(self._assembly)

    def _column(self, variable: Any) -> int:
        if id(variable) not in self._columns:
            name, is_integer = variable.name, variable.is_integer()
            if not (is_integer or variable.is_continuous()):
                raise not_linear(f"variable {name!r} has the domain {variable.domain}")
            # A walk cannot start within another, and `variable.bounds` are worked out in floats.
            lower = self._for_bounds.side(variable.lower, -1, f"variable {name!r}")
            upper = self._for_bounds.side(variable.upper, 1, f"variable {name!r}")
            self._columns[id(variable)] = self._assembly.add_column(name, lower, upper, is_integer)
            self.variables.append(variable)
        return self._columns[id(variable)]

    def _evaluated(self, node: Any) -> Terms:
        if (number := value(node, exception=False)) is None:
            raise InputError(f"{self._subject}: {node} has no value")
        return self._constant(number)

    def _constant(self, number: Any) -> Terms:
        if is_float(number) and abs(number) >= self._assembly.infinity:
            self._met_huge_float = True
        return {None: self._assembly.number(number, self._subject)}

    def _combined(self, node: Any, parts: list[Terms]) -> Terms:
        if node.is_named_expression_type():
            return parts[0]
        if isinstance(node, expr.SumExpression):
            total: Terms = {}
            for part in parts:
                for j, a in part.items():
                    total[j] = total.get(j, ZERO) + a
            return total
        constants = list(map(_value, parts))
        match node, constants:
            case expr.NegationExpression(), _:
                return _scaled(parts[0], -ONE)
            case expr.ProductExpression(), [factor, _] if factor is not None:
                return _scaled(parts[1], factor)
            case expr.ProductExpression(), [_, factor] if factor is not None:
                return _scaled(parts[0], factor)
            case expr.DivisionExpression(), [_, divisor] if divisor is not None:
                if not divisor:
                    raise InputError(f"{self._subject}: {node} divides by zero")
                return _scaled(parts[0], 1 / divisor)
            case expr.PowExpression(), [_, power] if power in (0, 1):
                return parts[0] if power else {None: ONE}
            case expr.PowExpression(), [base, power] if base and _is_small_integer(power):
                return {None: base ** int(power)}
            case expr.Expr_ifExpression(), [condition, _, _] if condition is not None:
                return parts[1 if condition else 2]
        if None in constants or not node.is_fixed():
            raise not_linear(f"{self._subject} has the nonlinear term {node}")
        number = _exactly(node, constants)
        return self._evaluated(node) if number is None else {None: exact(number)}


def _exactly(node: Any, numbers: list[Rational]) -> Any:
    """The value of a function of constants, or None if it need not be rational."""
    if isinstance(node, (expr.InequalityExpression, expr.RangedExpression)):
        strict = node.strict if isinstance(node.strict, tuple) else (node.strict,)
        return all(a < b if s else a <= b for s, (a, b) in zip(strict, pairwise(numbers)))
    if isinstance(node, expr.EqualityExpression):
        return numbers[0] == numbers[1]
    if isinstance(node, (MaxExpression, MinExpression)):
        return max(numbers) if isinstance(node, MaxExpression) else min(numbers)
    if isinstance(node, expr.UnaryFunctionExpression):
        function: Any = {"abs": abs, "ceil": math.ceil, "floor": math.floor}.get(node.getname())
        return function and function(numbers[0])
    return None


def _value(terms: Terms) -> Rational:
    """The value of terms that have no variable, or else None."""
    return None if any(a for j, a in terms.items() if j is not None) else terms.get(None, ZERO)


def _scaled(terms: Terms, factor: Rational) -> Terms:
    return {j: a * factor for j, a in terms.items()}


def _is_small_integer(power: Rational | None) -> bool:
    return power is not None and power.denominator == 1 and abs(power) <= _LARGEST_POWER
