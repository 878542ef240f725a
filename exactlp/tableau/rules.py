"""The parts that every method is made of: candidates, entering rules and the ratio test."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence

from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.tableau.decisions import Candidate, Limit, RatioTest, Reason
from exactlp.tableau.dictionary import Dictionary, ticking
from exactlp.tableau.options import Rule


def improving(
    dictionary: Dictionary, rates: Mapping[int, Rational], sign: int = 1
) -> list[Candidate]:
    """The variables that are free to move so as to raise `sign` times a form, by number."""
    statuses, fixed = dictionary.statuses, dictionary.fixed
    ahead, behind = (AT_UPPER, AT_LOWER) if sign > 0 else (AT_LOWER, AT_UPPER)
    found = []
    for variable in sorted(rates.keys() - fixed):
        if (rate := rates[variable]) > 0:
            if statuses[variable] != ahead:
                found.append(Candidate(variable, sign, rate, rate))
        elif statuses[variable] != behind:
            found.append(Candidate(variable, -sign, -rate, -rate))
    return found


def contending(
    dictionary: Dictionary, rates: Mapping[int, Rational], rule: Rule, sign: int = 1
) -> list[Candidate]:
    """`improving`, but only the steepest where no other can win and no trace will list it."""
    if rule != "dantzig" or dictionary.is_stored:
        return improving(dictionary, rates, sign)
    statuses, fixed = dictionary.statuses, dictionary.fixed
    ahead, behind = (AT_UPPER, AT_LOWER) if sign > 0 else (AT_LOWER, AT_UPPER)
    high = low = 0
    leaders = {}
    for variable, rate in rates.items():
        if low < rate < high or variable in fixed:
            continue
        if statuses[variable] != (ahead if rate > 0 else behind):
            high = abs(rate)
            low, leaders[variable] = -high, rate
    return improving(dictionary, {v: a for v, a in leaders.items() if abs(a) == high}, sign)


def scored(
    dictionary: Dictionary,
    candidates: list[Candidate],
    rule: Rule,
    step: Callable[[Candidate], RatioTest],
) -> list[Candidate]:
    """The candidates with the scores that an entering rule gives them."""
    if rule in ("dantzig", "bland"):
        return candidates
    ranked = []
    for candidate in candidates:
        dictionary.control.tick()
        if rule == "steepest-edge":
            rates = ticking(dictionary.column(candidate.variable).values(), dictionary.control)
            length = sum((rate * rate for rate in rates), ONE)
            score = candidate.slope * abs(candidate.slope) / length
            m_score = candidate.m_slope**2 / length
        else:
            limit = step(candidate).chosen
            score = None if limit is None else candidate.slope * limit.ratio
            m_score = 0 if limit is None else candidate.m_slope * limit.ratio
        ranked.append(candidate._replace(score=score, m_score=m_score))
    return ranked


def best(candidates: Sequence[Candidate], rule: Rule) -> Candidate:
    """The winner among candidates that are scored and in order of number."""
    if rule == "bland":
        return candidates[0]
    return max(
        candidates, key=lambda c: (c.m_score, c.score is None, c.score or 0, c.m_slope, c.slope)
    )


def blocking(
    dictionary: Dictionary,
    entering: Candidate,
    ignored: Container[int],
    values: Sequence[Rational] | None = None,
) -> list[Limit]:
    """The sides met by basic variables, and by the entering one, from here or from `values`."""
    lower, upper, rises = dictionary.lower, dictionary.upper, entering.direction > 0
    if values is None:
        values, rates = dictionary.values, dictionary.contenders(entering.variable, rises, ignored)
    else:
        rates = dictionary.column(entering.variable).items()
    limits = []
    for variable, rate in ticking((*rates, (entering.variable, ONE)), dictionary.control):
        if variable not in ignored:
            rate = rate if rises else -rate
            status, side = (AT_UPPER, upper[variable]) if rate > 0 else (AT_LOWER, lower[variable])
            if side is not None:
                limits.append(Limit(variable, status, rate, (side - values[variable]) / rate))
    return limits


def mending(dictionary: Dictionary, entering: Candidate, among: Iterable[int]) -> list[Limit]:
    """Where these variables of C⁻ reach the side they violate, for those that move towards it."""
    column = dictionary.column(entering.variable)
    limits = []
    for variable in among:
        dictionary.control.tick()
        rate = entering.direction * column.get(variable, ZERO)
        if rate * dictionary.violated[variable] > 0:
            ratio = dictionary.shortfall(variable) / rate
            limits.append(Limit(variable, dictionary.violated_side(variable), rate, ratio))
    return limits


def ratio_test(
    dictionary: Dictionary,
    limits: list[Limit],
    rule: Rule,
    *,
    target: int | None = None,
    perturbation: Mapping[int, int] | None = None,
    largest: bool = False,
) -> RatioTest:
    """Choose the limit with the least ratio, or the largest.

    A tie goes to the target. Then, unless the rule is Bland's, it goes to a fixed variable, which
    never comes back, or is broken by the perturbation. At last it goes to the lowest number.
    """
    if not limits:
        return RatioTest()
    limits.sort()
    winning = (max if largest else min)([limit.ratio for limit in limits])
    tied = [limit for limit in limits if limit.ratio == winning]
    ties = tuple([limit.variable for limit in tied])
    chosen = tied[0]
    reason: Reason = "lowest"
    if len(tied) == 1:
        reason = "only"
    elif target in ties:
        chosen, reason = tied[ties.index(target)], "target"
    elif rule != "bland":
        if fixed := [limit for limit in tied if dictionary.is_fixed(limit.variable)]:
            chosen, reason = fixed[0], "fixed"
        elif perturbation is not None:
            chosen = min(tied, key=lambda limit: _perturbed(dictionary, limit, perturbation))
            reason = "lexicographic"
    return RatioTest(tuple(limits), ties, chosen, reason, largest)


def inward_perturbation(dictionary: Dictionary) -> dict[int, int]:
    """For each basic variable, the sign of a nudge off the side at which it may sit.

    The k-th is nudged by the k-th power of an infinitesimal, after which no ratios tie.
    """
    return {
        variable: -1 if dictionary.values[variable] == dictionary.upper[variable] else 1
        for variable, status in enumerate(dictionary.statuses)
        if status == BASIC
    }


def _perturbed(
    dictionary: Dictionary, limit: Limit, perturbation: Mapping[int, int]
) -> list[Rational]:
    """What each power of the infinitesimal adds to a limit's ratio."""
    if dictionary.statuses[limit.variable] != BASIC:
        return [ZERO] * len(perturbation)
    rates = dictionary.row(limit.variable).reduced(dictionary.control)
    rates[limit.variable] = -ONE
    return [
        sign * rates.get(variable, ZERO) / limit.rate for variable, sign in perturbation.items()
    ]


def endless_direction(dictionary: Dictionary, entering: Candidate) -> tuple[Rational, ...] | None:
    """By column, the entering variable's edge, if no variable has a side ahead of it there."""
    edge = {**dictionary.column(entering.variable), entering.variable: ONE}
    for variable, rate in edge.items():
        ahead = AT_UPPER if rate * entering.direction > 0 else AT_LOWER
        if dictionary.side(variable, ahead) is not None:
            return None
    columns = range(dictionary.problem.column_count)
    return tuple([entering.direction * edge.get(j, ZERO) for j in columns])
