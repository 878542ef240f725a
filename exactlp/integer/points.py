"""Feasible points: HiGHS proposes the integer values, and the rest is solved exactly."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exactlp.certificate.proofs import OptimalProof
from exactlp.engine.algebra.scaling import Doubles
from exactlp.engine.highs import Highs, Refused
from exactlp.engine.highs_run import rounded_model
from exactlp.integer.exact import solved
from exactlp.model.basis import Basis
from exactlp.model.claim import Claim
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational, exact, nearest_double
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

_NODES = 300
"""HiGHS is stopped after so many nodes with no better point; it is not asked for a proof."""
_NODES_FOR_A_FIRST_POINT = 5000


def starting_values(problem: Problem, start: object) -> list[Rational] | None:
    """By column, the point in a mapping or an earlier result. A column left out is 0."""
    if start is None or isinstance(start, Basis):
        return None  # A basis is that of a relaxation, which the search changes.
    if hasattr(start, "problem"):
        known = getattr(start, "primal", None)
        return None if known is None else [exact(known.get(n, 0)) for n in problem.column_names]
    if not isinstance(start, Mapping):
        raise InputError(f"start must be a result or values by column, not {type(start).__name__}")
    return list(Claim(primal=start).fitted(problem).primal or ())


def with_integers_fixed(problem: Problem, values: Sequence[Rational | float]) -> Problem:
    """The linear program that is left when each integer column takes its value, rounded.

    The bounds of a column cross if that value is outside them.
    """
    lower, upper = list(problem.column_lower), list(problem.column_upper)
    for j in problem.integers:
        whole = mpq(round(values[j]))
        lower[j] = whole if lower[j] is None else max(lower[j], whole)
        upper[j] = whole if upper[j] is None else min(upper[j], whole)
    return replace(
        problem, column_lower=tuple(lower), column_upper=tuple(upper), integers=frozenset()
    )


def extended(
    problem: Problem, values: Sequence[Rational | float], control: Control
) -> Vector | None:
    """The best feasible point with these integer values, if there is a best."""
    fixed = with_integers_fixed(problem, values)
    if any(fixed.column_lower[j] != fixed.column_upper[j] for j in problem.integers):
        return None
    point = [fixed.column_lower[j] if j in problem.integers else ZERO for j in range(len(values))]
    columns = [j for j in range(len(point)) if j not in problem.integers]
    rows, lower, upper = [], [], []
    for i, (terms, low, high) in enumerate(zip(fixed.row_terms, fixed.row_lower, fixed.row_upper)):
        taken = sum([a * point[j] for j, a in terms.items() if point[j]])
        if not problem.integers.issuperset(terms):
            rows.append(i)
            lower.append(None if low is None else low - taken)
            upper.append(None if high is None else high - taken)
        elif (low is not None and taken < low) or (high is not None and taken > high):
            return None
    if columns:
        rest = fixed.restricted(rows, columns)
        proof = solved(replace(rest, row_lower=tuple(lower), row_upper=tuple(upper)), control)
        if not isinstance(proof, OptimalProof):
            return None
        for j, value in zip(columns, proof.primal):
            point[j] = value
    return Vector.of(point)


def proposed(
    problem: Problem, gap: Rational, control: Control, start: Vector | None
) -> Doubles | None:
    """The best point that HiGHS finds in a short search."""
    control.report("looking for a good point")
    options = {
        "mip_rel_gap": min(nearest_double(gap), 1.0) / 2,
        "mip_max_stall_nodes": _NODES,
        "mip_max_nodes": _NODES_FOR_A_FIRST_POINT,
    }
    model = rounded_model(problem)
    try:
        highs = Highs(model, options, integers=problem.integers, maximize=problem.sense == "max")
    except Refused:
        return None
    if start is not None:
        highs.suggest(np.array([nearest_double(value) for value in start]))
    highs.run(control, seconds=control.remaining / 2)
    point = highs.values()
    return point if point is not None and np.isfinite(point).all() else None
