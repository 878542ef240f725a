"""What lies behind a verdict, for the person who has to act on it.

A refutation accuses a solver. So whatever else could explain it is looked for, and said first.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from exactlp.engine.rounding import Fragility
from exactlp.engine.vertex import Vertex
from exactlp.model.claim import Claim
from exactlp.model.errors import LimitReached
from exactlp.model.numbers import ONE, Rational, approximate_text, decimal_text, exact
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.model.vector import Vector
from exactlp.result import Optimal, WithinGap
from exactlp.solver import solve
from exactlp.verification.effort import SMALL, Rationed
from exactlp.verification.evidence import Evidence, Truth
from exactlp.verification.judging import Judge
from exactlp.verification.residuals import SOLVERS_GAP, VISIBLE, Prices, gain
from exactlp.verification.violations import WORST, Judgement, short

_SLIGHT = exact("1e-3")
_TRIAL_NONZEROS = 100_000
"""No larger model is solved just because the claim might be about it."""


class Advice(NamedTuple):
    doubts: tuple[str, ...] = ()
    """What could explain a refutation with no fault of the solver's."""
    notes: tuple[str, ...] = ()


def advice(
    found: Judgement, evidence: Evidence, vertex: Vertex | None, fragile: Fragility | None = None
) -> Advice:
    """As much as the time limit leaves room for."""
    search = _Search(found, evidence, vertex, fragile)
    doubts = list(found.claim.doubts) * found.refuted
    notes: list[str] = []
    with suppress(LimitReached, MemoryError):
        if found.refuted:
            doubts.extend(search.doubts())
    with suppress(LimitReached, MemoryError):
        if evidence.problem.integers:
            notes.extend(search.better_point())
        if len(doubts) <= len(found.claim.doubts):
            notes.extend(search.notes())
    return Advice(tuple(doubts), tuple(notes))


def vertex_note(found: Judgement) -> Iterator[str]:
    """For an exact verdict on a point that is itself visibly off."""
    errors = [v for v in found.violations if v.part == "primal" and exact(v.amount) > VISIBLE]
    if errors and isinstance(found.result, Optimal):
        source = "it" if found.claim.basis is None else "its basis"
        yield (
            f"The point itself is not exact: {errors[0]}. "
            f"What was judged is the vertex that {source} identifies."
        )


class _Search:
    def __init__(
        self, found: Judgement, evidence: Evidence, vertex: Vertex | None, fragile: Fragility | None
    ) -> None:
        self._found, self._evidence, self._vertex, self._fragile = found, evidence, vertex, fragile
        self._problem, self._gauge, self._fitted = evidence.problem, evidence.gauge, evidence.fitted
        self._truth = Truth.of(found.result)
        self._faults = [violation for violation in found.violations if violation.refutes]
        self._parts = {violation.part for violation in self._faults}
        self._broken = {v.kind for v in self._faults if v.part in ("primal", "basis")} - {
            "objective"
        }

    def doubts(self) -> Iterator[str]:
        margin = self._found.margin
        if self._suits_unrounded_data():
            yield (
                "The model's answer hinges on the rounding of its data, in digits that no "
                "floating-point solver can see. The claim may well be the answer that was meant."
            )
        elif margin and margin.is_hair and "status" in self._parts and not self._broken:
            yield (
                f"The model is {margin.status} by less than the tolerance, "
                "so its rounded data may be at fault."
            )
        elif not self._broken and self._suits_other_sense():
            other = "maximize" if self._problem.sense == "min" else "minimize"
            yield f"The claim suits the opposite sense, which files can lose: try --{other}."
        elif "integrality" in self._broken and self._suits_relaxation():
            yield "The claim suits the LP relaxation, which the solver may have had: try --relax."
        else:
            if "objective" in self._parts:
                yield from self._other_objective()
            if self._parts & {"dual", "reduced_costs"} and self._suits_negated_duals():
                yield (
                    "The shadow prices hold with the opposite sign. Some solvers state them so, or "
                    "state those of the model with its costs negated."
                )
            yield from self._few_digits()
            yield from self._wider_gap()

    def notes(self) -> Iterator[str]:
        claim, problem, parts = self._found.claim, self._problem, self._parts
        if not problem.integers and isinstance(self._found.result, (Optimal, WithinGap)):
            yield from self._first_suspects()
        is_partial = isinstance(claim.primal, Mapping) and len(claim.primal) < problem.column_count
        if (
            self._broken & {"row", "bound"}
            and "primal" in parts
            and is_partial
            and not claim.doubts
        ):
            yield "The columns that the point leaves out were taken as 0."
        if 0 < (worst := max((exact(v.relative) for v in self._faults), default=0)) < _SLIGHT:
            yield (
                "The errors are small, as from rounded values or a solver with loose tolerances: "
                f"--tolerance {short(2 * worst, 1)} would allow them."
            )

    def _is_near(self, value: Rational, other: Rational) -> bool:
        size = self._evidence.objective_size(other, value)
        return bool(abs(value - other) <= self._gauge.objective_tolerance * size)

    def _suits_unrounded_data(self) -> bool:
        fragile, value, attained = self._fragile, self._evidence.value, self._truth.attained
        if not fragile or any(v.part == "primal" and v.kind != "objective" for v in self._faults):
            return False
        if fragile.optimum is None or value is None:
            return True
        other = exact(fragile.optimum)
        is_between = attained is not None and min(attained, other) <= value <= max(attained, other)
        return is_between or self._is_near(value, other)

    def _is_optimum_of(self, other: Problem) -> bool:
        """For a large integer program, it is enough to be far nearer its relaxation's optimum."""
        value, attained = self._evidence.value, self._truth.attained
        if value is None or other.nonzero_count > _TRIAL_NONZEROS:
            return False
        is_relaxed = bool(other.integers) and other.nonzero_count > SMALL
        control = Rationed(self._gauge.control)
        control.ration()
        try:
            control.report("looking for a model that the claim suits")
            gap = self._gauge.objective_tolerance / 2
            result = solve(other.relaxed() if is_relaxed else other, gap=gap, control=control)
        except LimitReached:
            return False
        if (best := Truth.of(result).best) is None:
            return False
        if is_relaxed and attained is not None:
            return bool(2 * abs(value - best) <= abs(value - attained))
        return self._is_near(value, best)

    def _suits_other_sense(self) -> bool:
        """Whether the claim, which is feasible, would be optimal the other way."""
        problem, gauge, vertex = self._problem, self._gauge, self._vertex
        turned = replace(problem, sense="max" if problem.sense == "min" else "min")
        if vertex is not None:
            other = Vertex(turned, vertex.basis, gauge.control, factors=vertex.factors)
            return bool(vertex.dual_violations) and not other.dual_violations
        value, attained = self._evidence.value, self._truth.attained
        is_poor = "optimal" not in self._truth.statuses and "unbounded" in self._truth.statuses
        if value is not None and attained is not None:
            is_poor = not self._is_near(value, attained) and gain(problem, attained - value) > 0
        if (stated := self._evidence.prices) is None or (value is not None and not is_poor):
            return is_poor and self._is_optimum_of(turned)

        def has_right_signs(prices: Prices) -> bool:
            return all(prices.relative(v) <= gauge.tolerance for v in prices.wrong_signs())

        if has_right_signs(Prices(turned, stated.vector, gauge)) and not has_right_signs(stated):
            return True
        return is_poor and self._is_optimum_of(turned)

    def _suits_relaxation(self) -> bool:
        return not self._broken & {"row", "bound"} and self._is_optimum_of(self._problem.relaxed())

    def _other_objective(self) -> Iterator[str]:
        """The stated objective may be that of the model as the solver holds it."""
        stated, constant = self._fitted.objective, self._problem.offset
        true = self._evidence.point.objective if self._evidence.point else self._truth.attained
        if stated is None or true is None or self._is_near(stated, true):
            return
        if any(self._is_near(stated + k * constant, true) for k in (1, 2)):
            yield (
                "The error matches the objective's constant, which some solvers drop, and some "
                "negate: for an MPS file, see --objective-rhs."
            )
        elif any(self._is_near(k * constant - stated, true) for k in (0, 1, 2)):
            yield (
                "The stated objective has the opposite sign. Some tools turn a maximum into a "
                "minimum by negating the costs, as CPLEX does in an MPS file. Verify against a "
                "model that keeps its sense, or reverse the signs of the objective and the duals."
            )
        elif not constant and self._evidence.point and self._parts == {"objective"}:
            yield (
                "Only the stated objective is wrong. The solver's model may have had a constant, "
                "which some tools leave out of the files that they save."
            )

    def _wider_gap(self) -> Iterator[str]:
        """Most files call a point optimal whatever gap their solver was allowed."""
        claim, value, attained = self._found.claim, self._evidence.value, self._truth.attained
        is_stated = claim.gap is not None or claim.bound is not None
        if not self._problem.integers or is_stated or self._gauge.shortfall != SOLVERS_GAP:
            return
        if value is None or attained is None or gain(self._problem, attained - value) <= 0:
            return
        stated = self._fitted.objective
        if claim.status != "optimal" or not (stated is None or self._is_near(stated, value)):
            return
        if all(violation.kind == "objective" for violation in self._faults):
            yield (
                "The claim does not say at what gap the solver stopped. If it was allowed a wider "
                "one, or reached a limit, give that gap with --gap."
            )

    def _suits_negated_duals(self) -> bool:
        dual, gauge = self._fitted.dual, self._gauge
        if (
            dual is None
            or self._truth.best is None
            or self._parts - {"dual", "reduced_costs", "objective"}
        ):
            return False
        negated = Evidence(self._problem, Claim(dual=-dual), gauge.tolerance, gauge.control)
        negated.measure()
        return not Judge(negated, self._found.result).judgement().refuted

    def _few_digits(self) -> Iterator[str]:
        """Values that were printed coarsely, by a writer that does not say so."""
        vectors = [vector for vector in (self._fitted.primal, self._fitted.dual) if vector]
        digits = places = 0
        for value in (x for vector in vectors for x in vector if x.denominator != 1):
            if (text := decimal_text(abs(value))) is None or len(text) > 20:
                return
            digits = max(digits, len(text.replace(".", "").strip("0")))
            places = max(places, len(text.partition(".")[2]))
        coarse = [ONE / 10 ** (digits - 1)] * (digits > 2) + [ONE / 10**places] * (places > 1)
        worst = max(exact(violation.relative) for violation in self._faults)
        enough = [level for level in coarse if level >= worst]
        if enough and self._found.claim.digits is None:
            yield (
                f"The values have at most {counted(digits, 'digit')}, and rounding to so few could "
                f"cause these errors: print more, or give --tolerance {short(min(enough))}."
            )

    def _first_suspects(self) -> Iterator[str]:
        problem, fitted, truth, faults = self._problem, self._fitted, self._truth, self._faults
        if fitted.primal and truth.point and self._parts & {"primal", "activities"}:
            rows = [problem.row_index[v.name] for v in faults if v.kind == "row" and v.name]
            suspects = _common([problem.row_terms[i] for i in rows], problem.column_count)
            names = {j: f"column {problem.column_names[j]}" for j in suspects}
            yield from _furthest(names, fitted.primal, truth.point)
        if fitted.dual and truth.dual and self._parts & {"dual", "reduced_costs"}:
            named = [v.name for v in faults if v.kind == "reduced cost" and v.name]
            columns = [problem.column_terms[problem.column_index[name]] for name in named]
            suspects = _common(columns, problem.row_count)
            names = {i: f"the shadow price of {problem.row_names[i]}" for i in suspects}
            yield from _furthest(names, fitted.dual, truth.dual)

    def better_point(self) -> Iterator[str]:
        problem, claimed, better = self._problem, self._fitted.primal, self._truth.point
        if (
            not claimed
            or not better
            or self._broken
            or not self._evidence.is_beaten_by(self._found.result)
        ):
            return
        moved = [j for j in sorted(problem.integers) if abs(claimed[j] - better[j]) * 2 > 1]
        if not moved:
            yield "A better point has the same integer values, and other continuous ones."
            return
        changes = [
            f"{problem.column_names[j]} = {better[j]} (not {short(claimed[j], 9)})"
            for j in moved[:WORST]
        ]
        more = f", and {len(moved) - WORST:,} more (see --json)" * (len(moved) > WORST)
        yield f"A better point has {', '.join(changes)}{more}."


def _common(failing: list[Mapping[int, Rational]], count: int) -> list[int]:
    """One wrong value is in every sum that fails. If none is in them all, any may be wrong."""
    return sorted(set(range(count)).intersection(*failing) or range(count))


def _furthest(suspects: Mapping[int, str], claimed: Vector, true: Vector) -> Iterator[str]:
    distances = {k: abs(claimed[k] - true[k]) / max(ONE, abs(true[k])) for k in suspects}
    if any(distances.values()):
        k = max(distances, key=distances.__getitem__)
        given, proven = (approximate_text(vector[k], 9) for vector in (claimed, true))
        yield f"Look first at {suspects[k]}: it is {given}, and {proven} in the proven answer."
