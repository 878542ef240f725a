"""Square a file's stated objective with its point: solvers negate it, or lose its constant."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from exactlp.formats.solutions.ordering import is_far
from exactlp.formats.solutions.sheet import Sheet
from exactlp.model.claim import Claim, Fitted
from exactlp.model.numbers import ONE, ZERO, approximate_text, exact
from exactlp.model.problem import Problem

_NEGATED = {
    "min": (
        "The file answers a maximum, and the model is a minimum with the costs negated, which is "
        "how CPLEX saves a maximum in MPS, and CBC in any format. So the claim was verified with "
        "its signs reversed. To verify the maximum itself, use a model file that keeps the sense, "
        "such as CPLEX's LP file."
    ),
    "max": (
        "The file answers the minimum of the negated costs, which is how some solvers maximise. "
        "So the claim was verified with its signs reversed."
    ),
}
_CUT = (
    "The file's values do not give its stated objective, so it may be cut short. "
    "The columns that it leaves out were taken as 0."
)


def in_the_models_terms(claim: Claim, problem: Problem, sheet: Sheet) -> Claim:
    """The claim with the model's sign and constant, if its own numbers show that it has others."""
    may_differ = sheet.may_negate or (sheet.may_lose_constant and problem.offset)
    if not may_differ or claim.objective is None or claim.primal is None:
        return claim
    fitted, offset = claim.fitted(problem), problem.offset
    assert fitted.primal is not None and fitted.objective is not None
    terms = [cost * x for cost, x in zip(problem.costs, fitted.primal) if cost]
    rounding = ONE / 10 ** (min(claim.digits or 9, 9) - 1)
    blur = rounding * (1 + abs(offset) + sum(map(abs, terms)))
    blur += exact(claim.resolution) * sum(map(abs, problem.costs))
    # Each reading is the sign of the costs, and how many times the constant was added.
    readings = [(1, 1), *[(1, 0), (1, -1)] * sheet.may_lose_constant]
    readings += [(-1, -1), (-1, 1), (-1, 0)] * sheet.may_negate
    total = sum(terms, ZERO)
    fits = [(s, k) for s, k in readings if abs(s * total + k * offset - fitted.objective) <= blur]
    signs = {sign for sign, _ in fits}
    changes: dict[str, Any] = {}
    dual_sign = 1
    if sheet.may_negate:
        dual_sign = _sign_of_duals(problem, fitted) or (min(signs) if len(signs) == 1 else 0)
    if dual_sign < 0:
        for part in ("dual", "reduced_costs"):
            if (vector := getattr(claim, part)) is not None:
                changes[part] = {name: -value for name, value in vector.items()}
    elif not dual_sign and claim.dual is None:
        changes["reduced_costs"] = None
    sign, times = fits[0] if fits else (dual_sign or 1, dual_sign or 1)
    changes["objective"] = sign * (fitted.objective - times * offset) + offset
    notes = []
    if min(sign, dual_sign) < 0:
        notes.append(_NEGATED[problem.sense])
    elif times != 1:
        notes.append(
            f"The solver {'negated' if times else 'left out'} the objective's constant, "
            f"{approximate_text(offset)}, so its objective was corrected for that."
        )
    return replace(claim, **changes, notes=(*notes, *claim.notes))


def doubted_if_cut(claim: Claim, problem: Problem, sheet: Sheet) -> Claim:
    """A list that does not add up to its objective may have lost the columns that would."""
    if not sheet.has_no_end or claim.objective is None or not isinstance(claim.primal, Mapping):
        return claim
    costs = dict(zip(problem.column_names, problem.costs))
    terms = [costs.pop(name) * exact(value) for name, value in claim.primal.items()]
    if any(costs.values()) and is_far(exact(claim.objective) - problem.offset, terms):
        return replace(claim, doubts=(*claim.doubts, _CUT))
    return claim


def _sign_of_duals(problem: Problem, fitted: Fitted) -> int:
    """The sign that the costs have in the stated reduced costs; 0 if these do not show it."""
    if (dual := fitted.dual) is None:
        return 0
    misses = {1: 0, -1: 0}
    for j, stated in fitted.reduced_costs.items():
        if cost := problem.costs[j]:
            terms = [-a * dual[i] for i, a in problem.column_terms[j].items()]
            for sign in misses:
                misses[sign] += is_far(stated, [sign * cost, *terms])
    return 0 if misses[1] == misses[-1] else -1 if not misses[-1] else 1
