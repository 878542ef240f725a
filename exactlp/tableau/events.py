"""What a listener is told, as immutable values.

A run is `Started`, then `Step` and `BlandSwitched` events, then `Ended` or `Cycled`. If the dual
proves infeasible, a second run on the problem itself follows. Crossed sides need no run at all.
The last event is `Finished`, unless there was a cycle or a limit.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from exactlp.certificate.proofs import Proof
from exactlp.model.display import Displayed
from exactlp.model.numbers import Rational, Side
from exactlp.model.problem import Problem
from exactlp.tableau.decisions import Decision, Exit
from exactlp.tableau.options import Options

Role: TypeAlias = Literal["primal", "dual", "feasibility"]
Loop: TypeAlias = tuple[tuple[int, ...], ...]
"""Bases, each as its sorted basic variables. One more pivot leads from the last to the first."""


class Variable(NamedTuple):
    """Who a variable is. A row's variable is its activity, not its slack."""

    name: str
    kind: Literal["column", "row", "artificial"]


class Auxiliary(NamedTuple):
    """A second objective row, in the problem's own sense.

    Under Big-M it holds the multiples of M in the objective and in the reduced costs. Under the
    dual simplex it is the stand-in objective, which is 0 at the start.
    """

    objective: Rational
    reduced_costs: tuple[Rational, ...]


@dataclass(frozen=True, repr=False)
class Snapshot(Displayed):
    """A tableau: variable `basic[i]` is the sum of `rates[i][j]` times variable `nonbasic[j]`.

    A pivot swaps two variables' places and leaves the others where they were.
    """

    problem: Problem
    """The problem that is pivoted on, and that numbers the variables: perhaps the dual, and with
    any artificial variables as its last columns."""
    basic: tuple[int, ...]
    nonbasic: tuple[int, ...]
    rates: tuple[tuple[Rational, ...], ...]
    reduced_costs: tuple[Rational, ...]
    """The stated objective's rates, in the order of `nonbasic`."""
    values: tuple[Rational, ...]
    """By variable, as are `statuses`, `lower` and `upper`."""
    statuses: tuple[int, ...]
    lower: tuple[Side, ...]
    upper: tuple[Side, ...]
    violated: tuple[int, ...]
    """C⁻: the basic variables outside their sides."""
    objective: Rational
    point: tuple[Rational, ...]
    """By column of the caller's own problem; on the dual, the complementary point."""
    artificials: range = range(0)
    auxiliary: Auxiliary | None = None

    @property
    def satisfied(self) -> tuple[int, ...]:
        """C⁺: the basic variables within their sides."""
        violated = set(self.violated)
        return tuple([variable for variable in self.basic if variable not in violated])

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """The name and kind of each variable, by number."""
        columns = [
            Variable(name, "artificial" if j in self.artificials else "column")
            for j, name in enumerate(self.problem.column_names)
        ]
        return (*columns, *[Variable(name, "row") for name in self.problem.row_names])


@dataclass(frozen=True)
class Started:
    """A run begins."""

    method: str
    options: Options
    role: Role
    """"feasibility" is the run that settles between unbounded and infeasible after the dual."""
    case: int
    """1 if C⁻ is empty, 2 if C⁺ is, and otherwise 3, before any artificial variable is added."""
    snapshot: Snapshot


@dataclass(frozen=True)
class Step:
    """A pivot or a bound flip."""

    number: int
    """From 1, counted over all runs."""
    decision: Decision
    before: Snapshot
    after: Snapshot
    entering: int
    leaving: int
    degenerate: bool
    """No progress was made: the point, and the self-dual method's parameter, stayed put. In a
    dual simplex pivot the point always moves, and this says that the objective did not."""
    promoted: tuple[int, ...]
    """The variables that left C⁻."""
    exit: Exit | None
    """S1 if this step mended p, or S2 if it was the largest-ratio pivot."""

    @property
    def is_flip(self) -> bool:
        return self.entering == self.leaving


@dataclass(frozen=True)
class BlandSwitched:
    """Bland's rule comes in because of this loop, or goes out after a step that made progress."""

    on: bool
    loop: Loop = ()


@dataclass(frozen=True)
class Cycled:
    """A basis came back with anti-cycling off. `CycleFound` is raised next."""

    loop: Loop


@dataclass(frozen=True)
class Ended:
    """A run has no move left; `decision.exit` says why."""

    decision: Decision
    snapshot: Snapshot


@dataclass(frozen=True)
class Finished:
    """The proof for the caller's own problem, not yet checked."""

    proof: Proof
    pivots: int
    pivots_to_feasible: int | None


Event: TypeAlias = Started | Step | BlandSwitched | Cycled | Ended | Finished
Listener: TypeAlias = Callable[[Event], object]
