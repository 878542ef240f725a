"""Why a problem is infeasible or unbounded, and how firm its optimum is."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Protocol

from exactlp.engine.margins import Margin
from exactlp.engine.rounding import Fragility, fragility, hair
from exactlp.explanation.active_set import basic_position
from exactlp.explanation.binding_constraints import Optimum, optimum
from exactlp.explanation.feasibility_relaxation import LeastChange, NoChangeHelps, least_change
from exactlp.explanation.iis import Subset, irreducible_subset, shorter_subset, without_objective
from exactlp.explanation.integer_programs import IntegerOptimum, RelaxedSubset, integer_subset
from exactlp.explanation.sensitivity_ranging import Ranging, basis_ranges, true_ranges
from exactlp.explanation.shadow_prices import Rates, true_rates
from exactlp.explanation.unbounded_ray import Escape, escape
from exactlp.explanation.uniqueness import Uniqueness, uniqueness
from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.numbers import number_text
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.wording import MOST, exact_text, table
from exactlp.result import Bounds, Infeasible, Optimal, Result, Unbounded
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

    def require_fit(self, problem: Problem) -> None:
        """Refuse a question that cannot be put to this problem."""
        for is_asked, what in (
            (self.ranging, "sensitivity analysis (--ranging)"),
            (self.true_ranges, "sensitivity analysis (--true-ranges)"),
            (self.rates, "a shadow price (--rates)"),
            (self.unique, "the proof of uniqueness (--unique)"),
        ):
            if is_asked:
                problem.require_continuous(what)
        for row in self.rates:
            if row not in problem.row_index:
                raise InputError(f"--rates names {row!r}, but no constraint has that name")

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


class Rounding(NamedTuple):
    """Signs that the answer is owed to rounded data, as `verify` gives them."""

    fragile: Fragility | None
    margin: Margin | None

    def to_dict(self) -> dict[str, Any]:
        return {key: sign and sign.to_dict() for key, sign in self._asdict().items()}

    def lines(self, most: int | None) -> list[str]:
        sign = self.fragile or self.margin
        return [] if sign is None else [f"Warning: {printable(str(sign))}."]


@dataclass(frozen=True, repr=False)
class Explanation:
    """A checked result and what was found out about it.

    A part is None if it was not asked for or does not apply to the status.
    """

    result: Result
    iis: Subset | None = None
    least_change: LeastChange | NoChangeHelps | None = None
    escape: Escape | None = None
    optimum: Optimum | IntegerOptimum | None = None
    uniqueness: Uniqueness | None = None
    rates: Rates | None = None
    ranging: Ranging | None = None
    rounding: Rounding | None = None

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
        paragraphs = [*[part.lines(most) for part in self._parts()], self.advice()]
        return "\n\n".join([headline(self.result), *map("\n".join, filter(None, paragraphs))])

    def advice(self, used: Container[str] = ()) -> list[str]:
        """The flags that would tell more, but for those that were `used` already."""
        offers = [(flag, what) for flag, what in self._offers() if flag.split()[0] not in used]
        return ["To learn more:", *table(offers)] if offers else []

    def _offers(self) -> Iterator[tuple[str, str]]:
        if self.iis and len(self.iis.rows) + len(self.iis.bounds) > MOST:
            yield "--subset FILE", "writes the IIS as a model"
            if not self.iis.problem.integers:
                yield "--shorter", "looks for a smaller IIS"
        if self.iis and self.least_change is None:
            yield "--least-change", "finds the least change that makes the model feasible"
        if isinstance(self.optimum, IntegerOptimum):
            yield "--relax", "gives the shadow prices and sensitivity analysis of the LP relaxation"
        elif self.optimum:
            if self.optimum.doubtful_duals and self.rates is None:
                yield "--rates ROW", "finds a constraint's true shadow price in each direction"
            if self.optimum.dual_degenerate and self.uniqueness is None:
                yield "--unique", "finds a second optimum, or proves that there is none"
            if self.ranging is None:
                yield "--ranging", "gives the sensitivity analysis of costs and right-hand sides"

    def with_part(self, name: str, part: Part) -> Explanation:
        """With one more of the `findings`. An optimum may bring its own basis, and so its point."""
        changes: dict[str, Any] = {name: part}
        if isinstance(part, Optimum):
            changes["result"] = part.result
        return replace(self, **changes)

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

    An infeasible problem gets an IIS, an unbounded one its ray, and an optimum its binding
    constraints and degeneracy. The keywords ask for more; `rates` names rows. After `time_limit`
    seconds this raises `LimitReached`, which is an `Unfinished` once the status is proven.
    """
    problem = subject.problem if isinstance(subject, Result) else subject
    if not isinstance(problem, Problem):
        if isinstance(subject, Bounds):
            raise InputError("explain needs an exact answer, not bounds; solve with no gap")
        kind = type(subject).__name__
        raise InputError(f"explain takes a Problem or a result, not {kind}; see exactlp.read")
    rows = (rates,) if isinstance(rates, str) else tuple(rates)
    questions = Questions(shorter, least_change, unique, rows, ranging, true_ranges)
    questions.require_fit(problem)
    control = Control(time_limit)
    result = subject if isinstance(subject, Result) else solve(problem, control=control)
    found = Explanation(result)
    try:
        for name, part in findings(result, questions, control):
            found = found.with_part(name, part)
    except LimitReached as error:
        raise Unfinished(str(error), found) from None
    return found


def findings(result: Result, questions: Questions, control: Control) -> Iterator[tuple[str, Part]]:
    """Each part with its field's name, as soon as it is proven; the cheaper come first."""
    if isinstance(result, Infeasible):
        yield "iis", _iis(result, questions.shorter, control)
        if questions.least_change:
            yield "least_change", least_change(result.problem, control)
    elif isinstance(result, Unbounded):
        yield "escape", escape(result, control)
    elif result.problem.integers:
        yield "optimum", IntegerOptimum(result)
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
    with suppress(LimitReached):
        yield "rounding", Rounding(fragility(result, control), hair(result, control))


def _iis(result: Infeasible, shorter: bool, control: Control) -> Subset:
    problem = result.problem
    if problem.integers:
        relaxed = solve(without_objective(problem.relaxed()), control=control)
        if not isinstance(relaxed, Infeasible):
            return integer_subset(problem, control)
        return RelaxedSubset(_iis(relaxed, shorter, control).result)
    subset = irreducible_subset(result, control)
    return shorter_subset(problem, subset, control) if shorter else subset


def headline(result: Result) -> str:
    """The proven status as a sentence."""
    if isinstance(result, Optimal):
        return f"The model is optimal, with objective {number_text(result.objective)}."
    return f"The model is {result.status}."
