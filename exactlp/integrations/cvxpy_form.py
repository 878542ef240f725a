"""CVXPY's compiled form of a model as a problem, and the values that the model holds in it."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np

from exactlp.integrations.assembly import Assembly
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side, exact
from exactlp.model.problem import Problem
from exactlp.result import Optimal
from exactlp.solver import solve


@dataclass(frozen=True)
class Form:
    """A problem, and where CVXPY's constraints are in it, by id.

    A constraint's rows read `left - right <= 0` or `= 0`, with `a >= b` turned into `b <= a`.
    The model's own rows come first, and then those that CVXPY added for atoms such as `abs`.
    """

    problem: Problem
    rows: dict[int, range]
    own_row_count: int
    as_bounds: dict[int, int]
    """The size of each added constraint of which some rows became bounds."""
    probed: dict[int, list[dict[int, Rational]]]
    """The terms of each probe, which is no part of the problem."""

    @property
    def dual_sign(self) -> int:
        """What turns our duals into CVXPY's, which are never negative on an inequality."""
        return 1 if self.problem.sense == "max" else -1


class Probe(NamedTuple):
    """An equation `part of a variable == 0`, which compiles to the columns of that part."""

    constraint: Any
    name: str
    values: Any


def is_linear(program: Any) -> bool:
    return all(isinstance(c, (cp.Zero, cp.NonNeg)) for c in program.constraints)


def compiled(program: Any, model: Any, assembly: Assembly, probes: Collection[int] = ()) -> Form:
    """The form of a formatted cone program. `model` is its source, or None if that is unknown."""
    costs, constant, matrix, sides = program.apply_parameters()
    pending = zip(assembly.matrix_rows(-matrix), sides.tolist())
    blocks = {
        c.id: [
            (side if isinstance(c, cp.Zero) else None, row, side)
            for row, side in islice(pending, c.size)
        ]
        for c in program.constraints
    }
    probed = {key: [line[1] for line in blocks.pop(key, ())] for key in probes}
    sources = program.constraints if model is None else model.constraints
    labels = {c.id: getattr(c, "label", None) or f"c{k}" for k, c in enumerate(sources) if c.size}
    # Where CVXPY has rewritten one of the model's constraints, any row may owe it a dual.
    are_all_kept = labels.keys() <= blocks.keys()
    lines: list[tuple[str, Any]] = []
    rows, as_bounds = {}, {}
    for constraint in program.constraints:
        if (key := constraint.id) in labels:
            rows[key] = range(len(lines), len(lines) + constraint.size)
            lines += zip(_names(labels[key], constraint.shape), blocks.pop(key))
    own = len(lines)
    bounds: list[list[Side]] = [[None, None] for _ in costs]
    for key, block in blocks.items():
        kept = [x for x in block if not (are_all_kept and _taken_as_bound(x, bounds, assembly))]
        if len(kept) == len(block):
            rows[key] = range(len(lines), len(lines) + len(block))
        else:
            as_bounds[key] = len(block)
        lines += [(f"added{k}", line) for k, line in enumerate(kept, len(lines) - own)]
    integers, binaries = (
        {int(index[0]) for index in indices}
        for indices in (program.x.integer_idx, program.x.boolean_idx)
    )
    for j, name in enumerate(_column_names(program, model)):
        lower, upper = bounds[j]
        assembly.add_column(name, lower, upper, j in integers, j in binaries)
    for name, line in lines:
        assembly.add_exact_row(name, *line)
    sign = -1 if model is not None and isinstance(model.objective, cp.Maximize) else 1
    objective = dict(enumerate((sign * costs).tolist())), sign * constant
    problem = assembly.problem("min" if sign > 0 else "max", *objective)
    return Form(problem, rows, own, as_bounds, probed)


def _column_names(program: Any, model: Any) -> Iterator[str]:
    """A variable with attributes is replaced by one that keeps either its id or its name."""
    sources = {} if model is None else {v.id: v for v in model.variables()}
    for variable in sorted(program.variables, key=lambda v: program.var_id_to_col[v.id]):
        source = sources.get(variable.id, variable)
        if source.shape != variable.shape and source.ndim == 2 and source.attributes["symmetric"]:
            yield from (
                f"{source.name()}[{i},{j}]" for i, j in zip(*np.triu_indices(source.shape[0]))
            )
        else:
            yield from _names(source.name(), variable.shape)


def _names(stem: str, shape: tuple[int, ...]) -> Iterator[str]:
    """In CVXPY's order, where the first index moves fastest."""
    for index in product(*map(range, reversed(shape))):
        yield f"{stem}[{','.join(map(str, reversed(index)))}]" if index else stem


def _taken_as_bound(line: Any, bounds: list[list[Side]], assembly: Assembly) -> bool:
    """Make a bound again of a row that CVXPY made of an attribute such as `nonneg`."""
    lower, terms, upper = line
    if lower is not None or len(terms) != 1:
        return False
    ((j, a),) = terms.items()
    if (limit := assembly.side(upper, 1, "the bound of a variable")) is not None:
        end, tighter = (1, min) if a > 0 else (0, max)
        known = bounds[j][end]
        bounds[j][end] = limit / a if known is None else tighter(known, limit / a)
    return True


def probes_of(model: Any) -> list[Probe]:
    """One for each real variable and two for each complex one, with the values that they hold."""
    probes = []
    for variable in model.variables():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # CVXPY would rather give a sparse variable sparsely.
            value = variable.value
        if value is None:
            raise InputError(f"variable {variable.name()!r} has no value; solve the model first")
        values = np.ravel(value.toarray() if hasattr(value, "toarray") else value, order="F")
        parts = [(variable, values)]
        if variable.is_complex():
            parts = [(cp.real(variable), values.real), (cp.imag(variable), values.imag)]
        probes += [Probe(part == 0, variable.name(), held) for part, held in parts]
    return probes


def held_values(form: Form, probes: list[Probe], assembly: Assembly) -> list[Rational]:
    """The point of the model's `value`s, with the best values for the columns that CVXPY added."""
    held = {}
    for constraint, name, values in probes:
        for terms, value in zip(form.probed[constraint.id], values.tolist()):
            for j, a in terms.items():
                held[j] = assembly.number(value, f"variable {name!r}") / a
    if len(held) < form.problem.column_count:
        # An added column lies above or below an atom, so the added rows can be met, unless they
        # stand for a constraint such as `FiniteSet`.
        for soft_rows in (form.own_row_count, form.problem.row_count):
            if point := _completed(form.problem, held, soft_rows, assembly.control):
                return point
        raise InputError("the model's atoms have no finite value at the values that it holds")
    return [held[j] for j in range(len(held))]


def held_duals(form: Form, model: Any) -> list[Any] | None:
    """The model's `dual_value`s. CVXPY keeps none for the rows that it added."""
    if form.problem.integers or any(
        c.args[0].is_complex() or c.args[-1].is_complex() for c in model.constraints
    ):
        return None
    duals: list[Any] = [None] * form.problem.row_count
    for constraint in model.constraints:
        if constraint.dual_value is not None:
            values = np.ravel(constraint.dual_value, order="F")
            for i, value in zip(form.rows.get(constraint.id, ()), values):
                duals[i] = form.dual_sign * value
    return None if None in duals else duals


def _completed(
    problem: Problem, held: dict[int, Rational], soft_rows: int, control: Control
) -> list[Rational]:
    """Choose the other columns to break only the first rows, and least; then for the objective.

    The point is empty if there is no such choice.
    """
    n = problem.column_count
    kept = [i for i, terms in enumerate(problem.row_terms) if terms.keys() - held.keys()]
    part = problem.restricted(kept, range(n))
    soft = [(k, -ONE) for k, i in enumerate(kept) if i < soft_rows]
    soft += [(k, ONE) for k, _ in soft if part.row_lower[k] is not None]
    terms = list(part.row_terms)
    for j, (k, direction) in enumerate(soft, n):
        terms[k] = {**terms[k], j: direction}
    elastic = replace(
        part,
        sense="min",
        integers=part.integers - held.keys(),
        row_terms=tuple(terms),
        column_names=tuple(map(str, range(n + len(soft)))),
        costs=(ZERO,) * n + (ONE,) * len(soft),
        column_lower=(*_fixed(part.column_lower, held), *[ZERO] * len(soft)),
        column_upper=(*_fixed(part.column_upper, held), *[None] * len(soft)),
    )
    if not (point := _optimal_point(elastic, control)):
        return []
    best = replace(
        elastic,
        sense=problem.sense,
        costs=problem.costs + (ZERO,) * len(soft),
        column_upper=(*elastic.column_upper[:n], *point[n:]),
    )
    return _optimal_point(best, control)[:n]


def _fixed(bounds: Sequence[Side], held: dict[int, Rational]) -> list[Side]:
    return [held.get(j, bound) for j, bound in enumerate(bounds)]


def _optimal_point(problem: Problem, control: Control) -> list[Rational]:
    result = solve(problem, control=control)
    return list(map(exact, result.primal.values())) if isinstance(result, Optimal) else []
