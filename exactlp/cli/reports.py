"""What `solve` tells people."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from exactlp.model.numbers import approximate_text, number_text, short_text
from exactlp.model.text import counted, printable
from exactlp.model.wording import bounds_text

if TYPE_CHECKING:
    from fractions import Fraction

_PROOFS = {
    "optimal": "the point is feasible, and {} that none is better",
    "infeasible": "a weighted sum of the constraints cannot hold within the bounds",
    "unbounded": "from a feasible point, a ray improves the objective without end",
}
_HEADINGS = {
    "primal": ("Values", "column"),
    "dual": ("Shadow prices (change in the objective per unit of right-hand side)", "row"),
    "farkas": ("Weights (positive on a constraint's lower limit, negative on its upper)", "row"),
    "ray": ("Ray (any multiple can be added to the point)", "column"),
}
_WIDEST_NAME = 32


def field(label: str, text: str) -> str:
    """One line of the page about a single model."""
    return f"{label + ':':<13}{printable(text)}"


def page(name: str, status: str, result: Any, seconds: float | None) -> str:
    """All about a model that was solved on its own, to the end or as far as its bounds."""
    problem = result.problem
    integer = f" ({len(problem.integers):,} integer)" if problem.integers else ""
    size = ", ".join(
        [
            f"{problem.sense}imize",
            counted(problem.row_count, "row"),
            counted(problem.column_count, "column") + integer,
            counted(problem.nonzero_count, "nonzero"),
        ]
    )
    lines = {"Model": f"{name} ({size})", "Status": status.replace("_", " ")}
    if result.status == "optimal":
        lines["Objective"] = number_text(result.objective)
    elif result.status not in _PROOFS:
        lines["Bounds"] = bounds_text(result)
    lines |= {"Checked": _proof(result), "Method": _effort(result, seconds)}
    return "\n".join(field(label, text) for label, text in lines.items())


def _proof(result: Any) -> str:
    by_tree = getattr(result.proposal.proof, "steps", None) is not None
    shows = "branch and cut shows" if by_tree else "the duals show"
    for kind, name in (getattr(result, "crossed", None) or {}).items():
        what = "bound" if kind == "column" else "limit"
        return f"the lower {what} of {kind} {name} is above its upper {what}"
    if by_tree and result.status == "infeasible":
        return "every branch of a branch-and-cut tree ends in a contradiction"
    if result.status in _PROOFS:
        return _PROOFS[result.status].format(shows)
    best, attained = ("lower", "upper") if result.problem.sense == "min" else ("upper", "lower")
    parts = {
        attained: f"a feasible point gives the {attained} bound",
        best: f"{shows} that no point beats the {best} bound",
    }
    return ", and ".join(text for end, text in parts.items() if getattr(result, end) is not None)


def line(name: str, outcome: str) -> str:
    """A model's line in a batch."""
    return f"{printable(name)}: {outcome}"


def summary_line(name: str, result: Any, seconds: float | None) -> str:
    """The line of a model that has an answer."""
    outcome = result.status
    if outcome == "optimal":
        outcome += f" {number_text(result.objective)}"
    elif outcome == "within_gap":
        outcome = f"within gap, {bounds_text(result)}"
    return line(name, f"{outcome}, checked [{_effort(result, seconds)}]")


def _effort(result: Any, seconds: float | None) -> str:
    is_search = result.problem.integers
    steps = counted(result.nodes, "node") if is_search else counted(result.pivots, "pivot")
    work = "stored certificate" if result.method == "stored" else f"{result.method}, {steps}"
    return work if seconds is None else f"{work}, {seconds:.2f} s"


def tables(status: str, vectors: Mapping[str, Mapping[str, Fraction]]) -> str:
    """Each vector by name, after a blank line."""
    lines = []
    for key, vector in vectors.items():
        title, kind = _HEADINGS[key]
        if key == "primal" and status != "optimal":
            title = "A feasible point"
        rows = [(kind, "decimal", "exact")]
        rows += [
            (printable(name), approximate_text(x), short_text(x)) for name, x in vector.items()
        ]
        names = min(_WIDEST_NAME, max(len(row[0]) for row in rows))
        decimals = max(len(row[1]) for row in rows)
        lines += ["", title]
        lines += [f"  {a:<{names}}  {b:>{decimals}}  {c}" for a, b, c in rows]
    return "".join(f"\n{text}" for text in lines)
