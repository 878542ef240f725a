"""Why a problem is infeasible or unbounded, and how firm its optimum is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Protocol

from exactlp.explanation.active_set import basic_position
from exactlp.explanation.binding_constraints import Optimum, optimum
from exactlp.explanation.feasibility_relaxation import LeastChange, NoChangeHelps, least_change
from exactlp.explanation.iis import Subset, irreducible_subset, shorter_subset
from exactlp.explanation.sensitivity_ranging import Ranging, basis_ranges, true_ranges
from exactlp.explanation.shadow_prices import Rates, true_rates
from exactlp.explanation.unbounded_ray import Escape, escape
from exactlp.explanation.uniqueness import Uniqueness, uniqueness
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.problem import Problem
from exactlp.model.wording import MOST, exact_text, number
from exactlp.result import Infeasible, Optimal, Result, Unbounded
from exactlp.solver import solve


class Part(Protocol):
    """One finding, for programs and for people."""

    def to_dict(self) -> dict[str, Any]:
        """Its keys of the JSON object, whole."""

    def lines(self, most: int | None) -> list[str]:
        """Its text, with lists cut after `most` items."""


class Questions(NamedTuple):
    """The costly parts that are wanted."""

    shorter: bool = False
    least_change: bool = False
    unique: bool = False
    rates: tuple[str, ...] = ()
    ranging: bool = False
    true_ranges: bool = False

    def require_rows_of(self, problem: Problem) -> None:
        for row in self.rates:
            if row not in problem.row_index:
                raise InputError(f"rates were asked for {row!r}, but no row has that name")

    def parts(self, status: str) -> list[str]:
        """The fields of `Explanation` that get filled in for a status, in that order."""
        wanted = {
            "infeasible": {"iis": True, "least_change": self.least_change},
            "unbounded": {"escape": True},
            "optimal": {
                "optimum": True,
                "uniqueness": self.unique,
                "rates": bool(self.rates),
                "ranging": self.ranging or self.true_ranges,
            },
        }
        return [name for name, is_wanted in wanted[status].items() if is_wanted]


@dataclass(frozen=True, repr=False)
class Explanation:
    """A checked result and what was found out about it.

    A part is None if it was not asked for or does not apply to the status.
    """

    result: Result
    iis: Subset | None = None
    least_change: LeastChange | NoChangeHelps | None = None
    escape: Escape | None = None
    optimum: Optimum | None = None
    uniqueness: Uniqueness | None = None
    rates: Rates | None = None
    ranging: Ranging | None = None

    @property
    def status(self) -> str:
        return self.result.status

    @property
    def unique(self) -> bool | None:
        """Whether the optimum is the only one, if that was asked."""
        return None if self.uniqueness is None else self.uniqueness.second is None

    def to_dict(self) -> dict[str, Any]:
        """Everything, as `exactlp explain --json` has it."""
        objective = exact_text(getattr(self.result, "objective", None))
        record = {"status": self.status, "objective": objective}
        for part in self._parts():
            record |= part.to_dict()
        return record

    def text(self, most: int | None = MOST) -> str:
        """The explanation for people, with lists cut after `most` items."""
        paragraphs = ["\n".join(part.lines(most)) for part in self._parts()]
        return "\n\n".join([headline(self.result), *paragraphs])

    def _parts(self) -> list[Part]:
        parts = (getattr(self, field.name) for field in fields(self)[1:])
        return [part for part in parts if part is not None]

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Explanation of {self.result!r}>"


class Unfinished(LimitReached):
    """The time ran out after the status was proven. `explanation` holds the finished parts."""

    def __init__(self, cause: str, explanation: Explanation) -> None:
        super().__init__(cause, explanation)
        self.explanation = explanation

    def __str__(self) -> str:
        return f"{self.args[0]}; the problem is {self.explanation.status}"


def explain(
    subject: Problem | Result,
    *,
    time_limit: float | None = None,
    shorter: bool = False,
    least_change: bool = False,
    unique: bool = False,
    rates: str | Iterable[str] = (),
    ranging: bool = False,
    true_ranges: bool = False,
) -> Explanation:
    """Explain a result, or solve a problem and explain its answer.

    An infeasible problem gets an irreducible subset, an unbounded one its ray, and an optimum its
    binding rows and degeneracy. The keywords ask for more; `rates` names rows. After `time_limit`
    seconds this raises `LimitReached`, which is an `Unfinished` once the status is proven.
    """
    problem = subject.problem if isinstance(subject, Result) else subject
    if not isinstance(problem, Problem):
        kind = type(subject).__name__
        raise InputError(f"explain takes a Problem or a result, not {kind}; see exactlp.read")
    rows = (rates,) if isinstance(rates, str) else tuple(rates)
    questions = Questions(shorter, least_change, unique, rows, ranging, true_ranges)
    questions.require_rows_of(problem)
    control = Control(time_limit)
    result = subject if isinstance(subject, Result) else solve(problem, control=control)
    found = Explanation(result)
    try:
        for name, part in findings(result, questions, control):
            changes: dict[str, Any] = {name: part}
            if isinstance(part, Optimum):
                changes["result"] = part.result
            found = replace(found, **changes)
    except LimitReached as error:
        raise Unfinished(str(error), found) from None
    return found


def findings(result: Result, questions: Questions, control: Control) -> Iterator[tuple[str, Part]]:
    """Each part with its field's name, as soon as it is proven; the cheaper come first."""
    if isinstance(result, Infeasible):
        subset = irreducible_subset(result, control)
        yield (
            "iis",
            shorter_subset(result.problem, subset, control) if questions.shorter else subset,
        )
        if questions.least_change:
            yield "least_change", least_change(result.problem, control)
    elif isinstance(result, Unbounded):
        yield "escape", escape(result, control)
    else:
        position = basic_position(result, control)
        yield "optimum", optimum(position)
        if questions.unique:
            yield "uniqueness", uniqueness(position)
        if questions.rates:
            yield "rates", true_rates(position, questions.rates)
        if questions.ranging or questions.true_ranges:
            ranges = basis_ranges(position)
            yield "ranging", true_ranges(position, ranges) if questions.true_ranges else ranges


def headline(result: Result) -> str:
    """The proven status as a sentence."""
    if isinstance(result, Optimal):
        return f"The model is optimal, with objective {number(result.objective)}."
    return f"The model is {result.status}."
