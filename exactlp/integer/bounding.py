"""Finite bounds for columns that have none.

Rounded duals leave each basic column a tiny reduced cost of either sign, and prove nothing unless
the column has both bounds. How far off those are hardly matters.
"""

from __future__ import annotations

import math
from dataclasses import replace

from gmpy2 import mpq

from exactlp.certificate.proofs import OptimalProof, UnboundedProof
from exactlp.integer.exact import by_id, solved
from exactlp.integer.formulation import Formulation
from exactlp.integer.presolve import propagate
from exactlp.integer.steps import Tighten
from exactlp.model.control import Control
from exactlp.model.numbers import ONE, ZERO

_WORK = 400_000
"""The linear programs that are solved may have so many non-zeros between them."""
_LARGEST_BOUND = 2**50


def bound_columns(formulation: Formulation, control: Control) -> None:
    """One linear program bounds all columns that lack one bound. A free column takes its own."""
    hopeless: set[tuple[int, int]] = set()
    for _ in range(4 + _WORK // (formulation.problem.nonzero_count + 2000)):
        lower, upper = formulation.lower, formulation.upper
        missing = [(j, 1) for j, bound in enumerate(upper) if bound is None]
        missing += [(j, -1) for j, bound in enumerate(lower) if bound is None]
        missing = [pair for pair in missing if pair not in hopeless]
        ways = {j: way for j, way in missing if (lower if way > 0 else upper)[j] is not None}
        if not (ways := ways or dict(missing[:1])):
            return
        control.report("bounding the columns")
        if failed := _bound(formulation, ways, control):
            hopeless.update((j, ways[j]) for j in failed)
        else:
            propagate(formulation, control)


def _bound(formulation: Formulation, ways: dict[int, int], control: Control) -> list[int]:
    """Bound each column in its direction, by the most that they can move together.

    Gives those for which that is no use.
    """
    ids = [*sorted(formulation.kept), formulation.cutoff]
    lower, upper = formulation.lower, formulation.upper
    costs = tuple([-ways[j] * ONE if j in ways else ZERO for j in range(len(lower))])
    problem = replace(formulation.restricted(ids, lower, upper), costs=costs)
    proof = solved(problem, control)
    if isinstance(proof, UnboundedProof):
        return [j for j in ways if proof.ray.values[j]]
    if not isinstance(proof, OptimalProof):
        return list(ways)
    # The rows' sum has a weight of at least 1 on each, so none can move further than all can.
    starts = {j: (lower if way > 0 else upper)[j] or ZERO for j, way in ways.items()}
    room = -proof.objective - sum([way * starts[j] for j, way in ways.items()])
    most = {j: mpq(math.ceil(way * starts[j] + room)) for j, way in ways.items()}
    if any(abs(value) > _LARGEST_BOUND for value in most.values()):
        return list(ways)
    bounds = {j: ways[j] * value for j, value in most.items()}
    formulation.facts.append([Tighten(by_id(ids, proof.dual), bounds)])
    for j, bound in bounds.items():
        (upper if ways[j] > 0 else lower)[j] = bound
    return []
