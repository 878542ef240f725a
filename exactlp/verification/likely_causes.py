"""The likely causes of a refutation, for the person who has to act on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from exactlp.engine.vertex import Vertex
from exactlp.model.numbers import ONE, Rational, approximate_text, exact
from exactlp.model.vector import Vector
from exactlp.result import Optimal
from exactlp.verification.residuals import Gauge, Prices
from exactlp.verification.violations import Judgement

_SMALL = exact("1e-4")


def advice(found: Judgement, vertex: Vertex | None, gauge: Gauge) -> Iterator[str]:
    faults = [violation for violation in found.violations if violation.refutes]
    if not faults:
        return
    problem, claim, result = found.result.problem, found.claim, found.result
    parts = {violation.part for violation in faults}
    if _suits_other_sense(found, vertex, gauge):
        other = "maximize" if problem.sense == "min" else "minimize"
        yield f"The claim suits the opposite sense, which files can lose: try --{other}."
        return
    if isinstance(result, Optimal):
        fitted = claim.fitted(problem)
        if fitted.primal is not None and parts & {"primal", "activities"}:
            rows = [problem.row_index[v.name] for v in faults if v.kind == "row" and v.name]
            suspects = _common([problem.row_terms[i] for i in rows], problem.column_count)
            names = {j: f"column {problem.column_names[j]}" for j in suspects}
            yield from _furthest(names, fitted.primal, result.proof.primal)
        if fitted.dual is not None and parts & {"dual", "reduced_costs"}:
            named = [v.name for v in faults if v.kind == "reduced cost" and v.name]
            columns = [problem.column_terms[problem.column_index[name]] for name in named]
            suspects = _common(columns, problem.row_count)
            names = {i: f"the dual of row {problem.row_names[i]}" for i in suspects}
            yield from _furthest(names, fitted.dual, result.proof.dual)
        error, constant = exact(found.objective_error or 0), problem.offset
        is_constant = any(abs(error + k * constant) < abs(constant) * _SMALL for k in (1, 2))
        if parts == {"objective"} and is_constant:
            yield "The error matches the objective's constant, which some solvers drop or negate."
    is_partial = isinstance(claim.primal, Mapping) and len(claim.primal) < problem.column_count
    if "primal" in parts and is_partial:
        yield "The columns that the point leaves out were taken as 0."
    if claim.digits is None and all(exact(violation.relative) < _SMALL for violation in faults):
        yield "The errors are small. If the values were rounded, allow for it with --tolerance."


def _suits_other_sense(found: Judgement, vertex: Vertex | None, gauge: Gauge) -> bool:
    """Whether the claim is feasible, and its multipliers would show it optimal the other way."""
    problem = found.result.problem
    if any(v.refutes and v.kind in ("row", "bound") for v in found.violations):
        return False
    turned = replace(problem, sense="max" if problem.sense == "min" else "min")
    if vertex is not None:
        other = Vertex(turned, vertex.basis, gauge.control, factors=vertex.factors)
        return bool(vertex.dual_violations) and not other.dual_violations
    dual = found.claim.fitted(problem).dual
    if dual is None:
        return False

    def has_right_signs(prices: Prices) -> bool:
        return all(prices.relative(v) <= gauge.tolerance for v in prices.wrong_signs())

    stated, other_way = Prices(problem, dual, gauge), Prices(turned, dual, gauge)
    return has_right_signs(other_way) and not has_right_signs(stated)


def _common(failing: list[Mapping[int, Rational]], count: int) -> list[int]:
    """One wrong value is in every sum that fails. If none is in them all, any may be wrong."""
    return sorted(set(range(count)).intersection(*failing) or range(count))


def _furthest(suspects: Mapping[int, str], claimed: Vector, true: Vector) -> Iterator[str]:
    distances = {k: abs(claimed[k] - true[k]) / max(ONE, abs(true[k])) for k in suspects}
    if any(distances.values()):
        k = max(distances, key=distances.__getitem__)
        given, proven = (approximate_text(vector[k], 9) for vector in (claimed, true))
        yield f"Look first at {suspects[k]}: it is {given}, and {proven} in the proven optimum."
