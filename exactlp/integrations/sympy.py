"""Linear programs as SymPy relations: exact answers, and proofs as SymPy expressions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import sympy
from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError
from sympy.solvers.solveset import NonlinearError

from exactlp.explanation.derivation import Ray, argument
from exactlp.integrations.answers import solved, verdict_on
from exactlp.integrations.assembly import Assembly, not_linear
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Floats, Rational
from exactlp.model.problem import Problem, Sense
from exactlp.result import Optimal, Outcome, WithinGap
from exactlp.verification.verdict import Verdict

__all__ = ["certificate", "lpmax", "lpmin", "solve", "to_problem", "verify"]

_ERRORS = {"infeasible": InfeasibleLPError, "unbounded": UnboundedLPError}
_SIDES = {"<=": (None, 0), ">=": (0, None), "==": (0, 0)}


class _WrongKind(InputError, TypeError):
    """SymPy raises `TypeError` for a strict relation, and for a number that is not rational."""


class _Nonlinear(InputError, NonlinearError):  # type: ignore[misc]
    """Likewise."""


def lpmin(
    f: Any, constr: Iterable[Any], *, floats: Floats = "decimal", time_limit: float | None = None
) -> tuple[Any, dict[Any, Any]]:
    """The minimum of `f` and a point that attains it, as SymPy's `lpmin` returns them.

    Raises SymPy's `InfeasibleLPError` or `UnboundedLPError`, with the checked proof as `result`.
    """
    return _optimum(*_solved(f, constr, "min", floats, time_limit))


def lpmax(
    f: Any, constr: Iterable[Any], *, floats: Floats = "decimal", time_limit: float | None = None
) -> tuple[Any, dict[Any, Any]]:
    """Like `lpmin`, for the maximum."""
    return _optimum(*_solved(f, constr, "max", floats, time_limit))


def to_problem(
    f: Any, constr: Iterable[Any], sense: Sense = "min", *, floats: Floats = "decimal"
) -> Problem:
    """The problem with a column for each symbol, and rows r0, r1, ... for the relations."""
    return _translate(f, constr, sense, Assembly(floats))[0]


def solve(
    f: Any,
    constr: Iterable[Any],
    sense: Sense = "min",
    *,
    floats: Floats = "decimal",
    gap: object = 0,
    time_limit: float | None = None,
) -> Outcome:
    """The checked result, whichever it is."""
    assembly = Assembly(floats, Control(time_limit))
    return solved(_translate(f, constr, sense, assembly)[0], assembly, gap)


def certificate(
    f: Any,
    constr: Iterable[Any],
    sense: Sense = "min",
    *,
    floats: Floats = "decimal",
    time_limit: float | None = None,
) -> list[tuple[Any, Any]]:
    """The proof as pairs of a positive weight and an expression that a relation keeps >= 0.

    Their weighted sum is `f - minimum`, or `maximum - f`, or if nothing is feasible a negative
    number. An unbounded problem has no such proof, and raises `UnboundedLPError`.
    """
    assembly = Assembly(floats, Control(time_limit))
    problem, symbols = _translate(f, constr, sense, assembly)
    if problem.integers:
        name = problem.integer_names[0]
        raise InputError(f"the symbol {name} is an integer, so no sum of relations need be a proof")
    result = solved(problem, assembly, 0)
    assert not isinstance(result, WithinGap)
    proof = argument(result)
    if isinstance(proof, Ray):
        raise _no_optimum(result)
    pairs = []
    for step in proof.steps:
        terms = [_rational(a) * symbols[name] for name, a in step.terms.items()]
        excess = sympy.Add(*terms, -_rational(step.limit))
        pairs.append((_rational(step.weight / proof.scale), step.sign(">=") * excess))
    return pairs


def verify(
    answer: Any,
    f: Any,
    constr: Iterable[Any],
    sense: Sense = "min",
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    gap: object = 0,
    time_limit: float | None = None,
) -> Verdict:
    """The verdict on what SymPy's `lpmin` or `lpmax` returned, or on the error that it raised."""
    assembly = Assembly(floats, Control(time_limit))
    problem, symbols = _translate(f, constr, sense, assembly)
    match answer:
        case InfeasibleLPError():
            claim = Claim("infeasible")
        case UnboundedLPError():
            claim = Claim("unbounded")
        case [objective, Mapping() as point]:
            if strangers := point.keys() - set(symbols.values()):
                raise InputError(f"{min(map(str, strangers))} is no symbol of the problem")
            primal = [point.get(symbol, 0) for symbol in symbols.values()]
            claim = Claim(objective=objective, primal=primal, floats=floats)
        case _:
            raise InputError("verify takes (optimum, {symbol: value}) first, or SymPy's error")
    return verdict_on(problem, claim, assembly, tolerance, gap)


def _solved(
    f: Any, constr: Iterable[Any], sense: Sense, floats: Floats, time_limit: float | None
) -> tuple[Outcome, dict[str, Any]]:
    assembly = Assembly(floats, Control(time_limit))
    problem, symbols = _translate(f, constr, sense, assembly)
    return solved(problem, assembly, 0), symbols


def _optimum(result: Outcome, symbols: Mapping[str, Any]) -> tuple[Any, dict[Any, Any]]:
    if not isinstance(result, Optimal):
        raise _no_optimum(result)
    point = {symbols[name]: _rational(value) for name, value in result.primal.items()}
    return _rational(result.objective), point


def _no_optimum(result: Outcome) -> Exception:
    error = _ERRORS[result.status](f"the problem is {result.status}; .result holds the proof")
    error.result = result
    return error  # type: ignore[no-any-return]


def _rational(value: Fraction | Rational) -> Any:
    return sympy.Rational(int(value.numerator), int(value.denominator))


def _translate(
    f: Any, constr: Iterable[Any], sense: Sense, assembly: Assembly
) -> tuple[Problem, dict[str, Any]]:
    """The problem, and the symbol of each column."""
    costs = _linear(sympy.sympify(f), "the objective", assembly)
    relations = list(_each(constr))
    rows = []
    for i, relation in enumerate(relations):
        try:
            rows.append(_row(relation, f"relation {i}", assembly))
        except _Nonlinear:
            if not (row := _interval_row(relation, relations, f"relation {i}", assembly)):
                raise
            rows.append(row)
    used = set(costs).union(*(terms for _, terms in rows)) - {sympy.S.One}
    columns = {symbol: _add_column(symbol, assembly) for symbol in sympy.ordered(used)}

    def numbered(terms: Mapping[Any, Rational]) -> dict[int, Rational]:
        return {columns[symbol]: a for symbol, a in terms.items() if symbol in columns}

    for (lower, upper), terms in rows:
        assembly.add_row("", lower, numbered(terms), upper, terms.get(sympy.S.One, 0))
    problem = assembly.problem(sense, numbered(costs), costs.get(sympy.S.One, 0))
    return problem, dict(zip(problem.column_names, columns))


def _each(relations: Any) -> Iterator[Any]:
    if not isinstance(relations, Iterable) or isinstance(relations, str):
        relations = [relations]
    for relation in map(sympy.sympify, relations):
        yield from sympy.ordered(relation.args) if isinstance(relation, sympy.And) else [relation]


def _add_column(symbol: Any, assembly: Assembly) -> int:
    """SymPy turns a relation that follows from an assumption into True, so assumptions count."""
    if symbol.is_integer and any(
        (symbol.is_even, symbol.is_odd, symbol.is_prime, symbol.is_composite)
    ):
        raise not_linear(f"the symbol {symbol} is assumed to be even, odd, prime or composite")
    has_sign = symbol.is_positive or symbol.is_negative
    if symbol.is_zero is False and not (symbol.is_integer and has_sign):
        raise not_linear(f"the symbol {symbol} is assumed not to be zero, which is strict")
    lower = int(bool(has_sign)) if symbol.is_nonnegative else None
    upper = -int(bool(has_sign)) if symbol.is_nonpositive else None
    name = symbol.name if symbol.is_Symbol else str(symbol)
    return assembly.add_column(name, lower, upper, bool(symbol.is_integer))


def _interval_row(
    relation: Any, relations: list[Any], subject: str, assembly: Assembly
) -> tuple[Any, dict[Any, Rational]] | None:
    """A nonlinear relation in one symbol, if it and the others in that symbol leave an interval."""
    if len(symbols := relation.free_symbols) != 1:
        return None
    (symbol,), real = symbols, sympy.Dummy(real=True)
    allowed = sympy.Interval(
        0 if symbol.is_nonnegative else -sympy.oo, 0 if symbol.is_nonpositive else sympy.oo
    )
    for other in relations:
        if other.free_symbols == symbols and getattr(other, "rel_op", None) in _SIDES:
            assembly.control.tick()
            try:
                allowed &= _rationalised(other, subject, assembly).subs(symbol, real).as_set()
            except (NotImplementedError, TypeError, ValueError):
                return None
    if allowed.is_empty:
        return (1, None), {symbol: ZERO}
    is_point = isinstance(allowed, sympy.FiniteSet) and len(allowed) == 1
    if not (is_point or isinstance(allowed, sympy.Interval)):
        return None
    ends = [None if end.is_infinite else end for end in (allowed.inf, allowed.sup)]
    if not all(end is None or (end.is_Rational and end in allowed) for end in ends):
        raise _WrongKind(f"{subject} leaves {allowed}, which has an open or irrational end")
    return ends, {symbol: ONE}


def _rationalised(expression: Any, subject: str, assembly: Assembly) -> Any:
    floats = expression.atoms(sympy.Float)
    return expression.xreplace({x: _rational(assembly.number(x, subject)) for x in floats})


def _row(relation: Any, subject: str, assembly: Assembly) -> tuple[Any, dict[Any, Rational]]:
    """The limits within which the relation holds `lhs - rhs`, and the terms of that."""
    if isinstance(relation, (bool, sympy.logic.boolalg.BooleanAtom)):
        return _SIDES[">="], {sympy.S.One: 0 if relation else -1}
    operator = getattr(relation, "rel_op", None)
    if operator not in _SIDES:
        kind = "strict" if operator in ("<", ">") else "not written with <=, >= or Eq"
        raise _WrongKind(not_linear(f"{subject}, {relation}, is {kind}").cause)
    if operator != "==" and (relation.gts == sympy.oo or relation.lts == -sympy.oo):
        finite = relation.lts if relation.gts == sympy.oo else relation.gts
        return (None, None), _linear(finite, subject, assembly)
    terms = _linear(relation.lhs, subject, assembly)
    for symbol, a in _linear(relation.rhs, subject, assembly).items():
        terms[symbol] = terms.get(symbol, ZERO) - a
    return _SIDES[operator], terms


def _linear(expression: Any, subject: str, assembly: Assembly) -> dict[Any, Rational]:
    """The coefficient of each symbol, with the constant as that of 1."""
    assembly.control.tick()
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise InputError(f"{subject} must be a scalar expression, not {type(expression).__name__}")
    expression = _rationalised(expression, subject, assembly)
    terms: dict[Any, Rational] = {}
    for term in sympy.Add.make_args(sympy.expand_mul(expression)):
        coefficient, symbol = term.as_coeff_Mul()
        if not (symbol.is_symbol or symbol is sympy.S.One):
            if term.is_number or term.as_independent(*term.free_symbols)[1].is_symbol:
                raise _WrongKind(f"{subject}: the number in {term} is not rational")
            raise _Nonlinear(not_linear(f"{subject} has the nonlinear term {term}").cause)
        terms[symbol] = terms.get(symbol, ZERO) + assembly.number(coefficient, subject)
    return terms
