"""A problem and a checked proof, written out."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import islice

from exactlp.explanation.derivation import Ray, Sum, argument
from exactlp.model.numbers import Side
from exactlp.model.problem import Problem
from exactlp.model.wording import TIMES, cut
from exactlp.result import Optimal, Result
from exactlp.teach.content.blocks import Block, Listing, Section
from exactlp.teach.content.markup import linear, listed, name, number, variables
from exactlp.teach.content.notation import between

_MOST_LINES = 40
_ACCEPTED = "The checker has accepted this proof."


def statement(problem: Problem) -> Listing:
    """The objective, constraints and bounds, a line each. A long list is cut."""
    names = variables(problem.column_names)
    objective = linear(list(zip(names, problem.costs)), problem.offset)
    lines = [("maximise" if problem.sense == "max" else "minimise", objective)]
    for i in range(min(problem.row_count, _MOST_LINES)):
        terms = linear([(names[j], a) for j, a in sorted(problem.row_terms[i].items())])
        line = between(problem.row_lower[i], terms, problem.row_upper[i])
        lines.append((name(problem.row_names[i]), line))
    lines += [("", more) for more in cut([], max(0, problem.row_count - _MOST_LINES))]
    alike: dict[tuple[Side, Side], list[str]] = {}
    for label, lower, upper in zip(names, problem.column_lower, problem.column_upper):
        alike.setdefault((lower, upper), []).append(label)
    bounds = [between(low, listed(labels, ", "), high) for (low, high), labels in alike.items()]
    for k, line in enumerate(cut(bounds[:_MOST_LINES], len(bounds))):
        lines.append(("" if k else "bounds", line))
    if problem.integers:
        lines.append(("integer", listed([names[j] for j in sorted(problem.integers)], ", ")))
    return Listing(tuple(lines))


def point_text(problem: Problem, point: Mapping[str, Fraction]) -> str:
    """The columns' values. Of many columns, only those that are not 0 are named."""
    pairs = zip(variables(problem.column_names), (point.get(x, 0) for x in problem.column_names))
    named = [(label, value) for label, value in pairs if value or problem.column_count <= 4]
    values = cut([f"{label} = {number(value)}" for label, value in named[:8]], len(named))
    if len(named) < problem.column_count:
        values.append(f"every {'other ' * bool(named)}column at 0")
    return listed(values) or "no columns"


def values_listing(heading: tuple[str, str], values: Mapping[str, Fraction]) -> Listing:
    """A vector by name. A long one is cut."""
    lines = [(name(key), number(values[key])) for key in islice(values, _MOST_LINES // 2)]
    return Listing((heading, *lines, *[("", more) for more in cut([], len(values) - len(lines))]))


def proof_section(result: Result, ordered: Problem | None = None) -> Section:
    """The certificate as a short argument, with the columns in the order of `ordered`."""
    problem = ordered or result.problem
    blocks: list[Block] = []
    if isinstance(result, Optimal):
        point = point_text(problem, result.primal)
        blocks.append(f"The optimum is {number(result.objective)}, with {point}.")
    if problem.integers and result.status != "unbounded":
        kind = "better" if isinstance(result, Optimal) else "feasible"
        blocks.append(
            f"The branches leave out no integer point, and no leaf of the tree holds a {kind} one. "
            "At each leaf, a weighted sum of the constraints shows that."
        )
    elif isinstance(reasoning := argument(result), Ray):
        blocks.append(_ray(problem, reasoning))
    elif isinstance(result, Optimal):
        blocks += _optimality(problem, result, reasoning)
    else:
        blocks.append(_sum(problem, reasoning))
        blocks.append(f"{_turning(reasoning)}The sum is false, so no point is feasible.")
    return Section(f"Why it is {result.status}", (*blocks, _ACCEPTED))


def _ray(problem: Problem, ray: Ray) -> str:
    clauses = []
    labels = dict(zip(problem.column_names, variables(problem.column_names)))
    for verb, sign in (("raise", 1), ("lower", -1)):
        moved = [x for x in labels if sign * ray.moves.get(x, 0) > 0]
        if parts := [f"{labels[x]} by {number(abs(ray.moves[x]))}" for x in moved]:
            clauses.append(f"{verb} {listed(parts)}")
    return (
        f"Start from the feasible point with {point_text(problem, ray.point)}. Then "
        f"{', and '.join(clauses)}: the objective {'rises' if ray.sense == 'max' else 'falls'} by "
        f"{number(ray.gain)}. No constraint or bound ever stops that move, so it can be repeated "
        "without end."
    )


def _optimality(problem: Problem, result: Optimal, total: Sum) -> list[Block]:
    if not total.steps:
        return ["The objective is constant, so every feasible point is optimal."]
    blocks: list[Block] = []
    weights = ["each bound by its column's reduced cost"] * any(
        step.kind == "column" for step in total.steps
    )
    if problem.row_count:
        dual = result.dual
        rows = [row for row in problem.row_names if problem.row_count <= 6 or dual[row]]
        prices = [f"{number(dual[row])} for {name(row)}" for row in rows]
        if len(rows) < problem.row_count:
            prices = [
                *cut(prices[:8], len(prices)),
                f"0 for every {'other ' * bool(rows)}constraint",
            ]
        blocks.append(
            "The shadow prices, each the change in the objective per unit of a right-hand side, "
            f"are {listed(prices)}."
        )
        weights.insert(0, "each constraint by its shadow price")
    better = "above" if problem.sense == "max" else "below"
    constant = ", without its constant" * bool(problem.offset)
    return [
        *blocks,
        f"Multiply {' and '.join(weights)}, and add:",
        _sum(problem, total),
        f"{_turning(total)}On the left is the objective{constant}, so no feasible point "
        f"has a value {better} {number(result.objective)}, and the point found attains it.",
    ]


def _turning(total: Sum) -> str:
    turned = any(s.sign(total.relation) < 0 and s.other != s.limit for s in total.steps)
    return "A negative weight turns its inequality round. " * turned


def _sum(problem: Problem, total: Sum) -> Listing:
    """The constraints as the model has them, under weights that are not scaled."""
    labels, index = variables(problem.column_names), problem.column_index

    def written(
        terms: Mapping[str, Fraction], relation: str, side: Fraction, unit: Side = 1
    ) -> str:
        pairs = sorted([(index[column], a / unit) for column, a in terms.items()])
        return f"{linear([(labels[j], a) for j, a in pairs])} {relation} {number(side / unit)}"

    lines = []
    for step in total.steps[:_MOST_LINES]:
        relation = "≥" if step.side == "lower" else "≤"
        relation = "=" if step.other == step.limit else relation
        weight = number(step.sign(total.relation) * step.weight / total.scale)
        label = name(step.name) if step.kind == "row" else "bound"
        lines.append((f"{weight} {TIMES}", label, written(step.terms, relation, step.limit)))
    lines += [("", "", more) for more in cut([], len(total.steps) - len(lines))]
    relation = "≤" if total.relation == "<=" else "≥"
    return Listing(
        tuple(lines), ("", "sum", written(total.terms, relation, total.total, total.scale))
    )
