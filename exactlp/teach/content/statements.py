"""A problem and a checked proof, written out."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import islice

from exactlp.explanation.derivation import Sum, argument
from exactlp.model.numbers import Side
from exactlp.model.problem import Problem
from exactlp.model.wording import TIMES, cut
from exactlp.result import Optimal, Result
from exactlp.teach.content.markup import Block, Listing, Section, linear, listed, name, number
from exactlp.teach.content.notation import sides_text

_MOST_LINES = 40


def statement(problem: Problem) -> Listing:
    """The objective, rows and bounds, a line each. A long list is cut."""
    names = list(map(name, problem.column_names))
    objective = linear(list(zip(names, problem.costs)), problem.offset)
    lines = [("maximise" if problem.sense == "max" else "minimise", objective)]
    for i in range(min(problem.row_count, _MOST_LINES)):
        terms = linear([(names[j], a) for j, a in sorted(problem.row_terms[i].items())])
        line = _between(problem.row_lower[i], terms, problem.row_upper[i])
        lines.append((name(problem.row_names[i]), line))
    lines += [("", more) for more in cut([], max(0, problem.row_count - _MOST_LINES))]
    alike: dict[tuple[Side, Side], list[str]] = {}
    for label, lower, upper in zip(names, problem.column_lower, problem.column_upper):
        alike.setdefault((lower, upper), []).append(label)
    bounds = [_between(low, listed(labels, ", "), high) for (low, high), labels in alike.items()]
    for k, line in enumerate(cut(bounds[:_MOST_LINES], len(bounds))):
        lines.append(("" if k else "bounds", line))
    return Listing(tuple(lines))


def _between(lower: Side, middle: str, upper: Side) -> str:
    if lower is None or upper is None or lower == upper:
        return f"{middle} {sides_text(lower, upper)}"
    return f"{number(lower)} ≤ {middle} ≤ {number(upper)}"


def proof_section(result: Result) -> Section:
    """The certificate as a short argument."""
    reasoning = argument(result)
    blocks: list[Block] = []
    if isinstance(result, Optimal):
        blocks.append(_optimum(result))
    if isinstance(reasoning, Sum) and reasoning.steps:
        blocks.append(_sum(reasoning))
    # The indented lines are the sum, which is set as a table here.
    blocks.append(" ".join([line for line in reasoning.lines() if not line.startswith(" ")]))
    blocks.append("The checker has accepted this proof.")
    return Section(f"Why it is {result.status}", tuple(blocks))


def _optimum(result: Optimal) -> str:
    names, primal = result.problem.column_names, result.proof.primal
    used = [j for j, value in enumerate(primal.values) if value]
    values = cut([f"{name(names[j])} = {number(primal[j])}" for j in used[:8]], len(used))
    if len(used) < len(names):
        values.append(f"every {'other ' * bool(used)}column at 0")
    point = f", with {listed(values)}" * bool(values)
    return f"The optimum is {number(result.proof.objective)}{point}."


def values_listing(heading: tuple[str, str], values: Mapping[str, Fraction]) -> Listing:
    """A vector by name. A long one is cut."""
    lines = [(name(key), number(values[key])) for key in islice(values, _MOST_LINES // 2)]
    return Listing((heading, *lines, *[("", more) for more in cut([], len(values) - len(lines))]))


def _sum(total: Sum) -> Listing:
    relation = "≤" if total.relation == "<=" else "≥"

    def inequality(terms: Mapping[str, Fraction], limit: Side, sign: Side = 1) -> str:
        left = linear([(name(column), sign * a) for column, a in terms.items()])
        return f"{left} {relation} {number(sign * limit)}"

    lines = [
        (
            f"{number(step.weight)} {TIMES}",
            name(step.name) if step.kind == "row" else "bound",
            inequality(step.terms, step.limit, step.sign(total.relation)),
        )
        for step in total.steps[:_MOST_LINES]
    ]
    lines += [("", "", more) for more in cut([], len(total.steps) - len(lines))]
    return Listing(tuple(lines), ("", "sum", inequality(total.terms, total.total)))
