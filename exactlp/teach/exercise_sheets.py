"""Made-up exercises in small whole numbers, each run to see that it has the feature asked for."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias, get_args, overload

from exactlp.model.control import Control
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.problem import Problem
from exactlp.result import Optimal, certify
from exactlp.tableau import events, methods, rules
from exactlp.tableau.decisions import Candidate
from exactlp.tableau.options import require_choice
from exactlp.tableau.simplex import Simplex
from exactlp.tableau.stored import Tableau
from exactlp.teach.content.blocks import Layout, Section
from exactlp.teach.content.document import METHOD_TITLES
from exactlp.teach.content.markup import number
from exactlp.teach.content.statements import point_text, statement
from exactlp.teach.tracing import Trace, trace

Feature: TypeAlias = Literal["plain", "tie", "cycle", "many-optima", "infeasible", "unbounded"]
FEATURES: tuple[Feature, ...] = get_args(Feature)
EXERCISE_METHODS = ("simplex", "two-phase", "big-m", "dual-simplex", "chretienne")
"""The plain simplex method is the two-phase one, on problems that need no first phase."""

_LARGEST = 6
"""The most rows, and the most columns."""
_TRIES = 20_000
_CYCLE = ((1, -3, -1, 4, 1, 1), (1, -1, 0, -3, -1, 2), (1, -2, 0, -2, 0, 1))
"""Two rows through the origin and the costs, on which Dantzig's rule cycles. Two such rows in whole
numbers need columns that stand in for their slacks, which is why there are six."""
_TASK = (
    "Solve each problem by {}. Choose by Dantzig's rule, and give a tie to the variable that comes "
    "first, with the slacks last. If a basis comes back, go on by Bland's rule until a step makes "
    "progress. Say whether the problem has one optimum or many, or is infeasible or unbounded, and "
    "show how the last tableau proves it."
)


class Exercise(NamedTuple):
    problem: Problem
    feature: Feature
    trace: Trace
    """The worked answer, with its checked result."""


@dataclass(frozen=True, repr=False)
class Exercises(Sequence[Exercise]):
    """A sheet of exercises. `exercises` makes one."""

    _items: tuple[Exercise, ...]
    _method: str
    _seed: int

    def __len__(self) -> int:
        return len(self._items)

    @overload
    def __getitem__(self, index: int) -> Exercise: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Exercise]: ...
    def __getitem__(self, index: int | slice) -> Exercise | Sequence[Exercise]:
        return self._items[index]

    def __repr__(self) -> str:
        return f"<Exercises: {', '.join(item.feature for item in self._items)}>"

    def latex(self, standalone: bool = True) -> str:
        """The problems alone, with no sign of their answers."""
        from exactlp.teach.render import latex

        usual = "the simplex method, with a first phase if one is needed"
        title = METHOD_TITLES.get(self._method, usual).replace("The", "the")
        sections = [
            Section(f"Exercise {k}", (statement(item.problem),))
            for k, item in enumerate(self._items, 1)
        ]
        lines = latex.part(f"Exercises, set {self._seed}", [_TASK.format(title)], sections, "full")
        return latex.source(lines, standalone)

    def answer_key(self, standalone: bool = True) -> str:
        """Each answer, then its tableaux and its proof."""
        from exactlp.teach.render import latex

        first = self._items[0].trace._document
        layout, guide = first.presentation.layout, first.guide
        answers = [Section(f"Exercise {k}", (_answer(x),)) for k, x in enumerate(self._items, 1)]
        answers.append(guide._replace(blocks=guide.blocks[:1]))
        lines = list(latex.part(f"Answers to set {self._seed}", [], answers, layout))
        for k, item in enumerate(self._items, 1):
            document = item.trace._document
            stated, guide, *steps = document.sections
            sections = [stated._replace(blocks=stated.blocks + guide.blocks[1:]), *steps]
            lines += latex.part(f"Exercise {k}, worked", [], sections, layout)
        return latex.source(lines, standalone)


def exercises(
    count: int = 6,
    features: str | Iterable[str] = "plain",
    *,
    seed: int = 0,
    method: str = "simplex",
    rows: int = 3,
    columns: int = 2,
    layout: Layout = "condensed",
    slacks: str | None = None,
    control: Control | None = None,
) -> Exercises:
    """So many different exercises, which share out the features in a shuffled order.

    The same arguments give the same exercises. One with a cycle has a size of its own.
    """
    is_one = isinstance(features, str) or not isinstance(features, Iterable)
    wanted: list[Any] = [features] if is_one else list(features)
    for feature in wanted or [""]:
        require_choice("a feature", feature, FEATURES)
    require_choice("the method", method, EXERCISE_METHODS)
    for name, value, least, most in (
        ("count", count, 1, 1000),
        ("seed", seed, 0, 10**18),
        ("rows", rows, 2, _LARGEST),
        ("columns", columns, 2, _LARGEST),
    ):
        if type(value) is not int or not least <= value <= most:
            raise InputError(
                f"{name} must be a whole number from {least} to {most:,}, not {value!r}"
            )
    chance = random.Random(seed)
    order = [wanted[k % len(wanted)] for k in range(count)]
    chance.shuffle(order)
    maker, items = _Maker(chance, method, rows, columns, control or Control()), []
    for feature in order:
        problem = maker.problem(feature)
        traced = trace(problem, maker.runs_as, layout=layout, slacks=slacks)
        items.append(Exercise(problem, feature, traced))
    return Exercises(tuple(items), method, seed)


def _answer(exercise: Exercise) -> str:
    problem, traced, result = exercise.problem, exercise.trace, exercise.trace.result
    if not isinstance(result, Optimal):
        return f"The problem is {traced.status}."
    text = f"The optimum is {number(result.objective)}, at {point_text(problem, result.primal)}."
    if (other := _neighbouring_optimum(result)) is not None:
        text += f" It is also attained at {point_text(problem, other.primal)}, and between the two."
    else:
        text += " It is the only optimal point."
    if exercise.feature == "tie":
        text += f" There is a tie in step {next(s.number for s in traced.steps if s.ties)}."
    return text + f" On the way, {len(traced.loop)} pivots form a cycle." * bool(traced.loop)


def _idle(result: Optimal) -> Iterator[tuple[Tableau, Candidate]]:
    """The nonbasic variables of an exercise whose reduced cost is 0, each moving off its bound."""
    tableau = Tableau(result.problem, result.basis)
    for variable in sorted(set(tableau.nonbasic) - set(tableau.gains().numerators)):
        for direction in (1, -1):
            for candidate in rules.improving(tableau, {variable: direction}):
                yield tableau, candidate


def _neighbouring_optimum(result: Optimal) -> Optimal | None:
    """Another checked optimum that is one pivot away, if there is one."""
    for tableau, candidate in _idle(result):
        limit = Simplex(tableau).ratio_test(candidate).chosen
        if limit is not None and limit.ratio:
            tableau.move(candidate.variable, limit.variable, limit.side)
            proposal = methods.run(result.problem, start=tableau.basis)
            other = certify(result.problem, proposal, result.method)
            return other if isinstance(other, Optimal) else None
    return None


class _Maker:
    """Draws problems until one has the feature, a few pivots and short fractions."""

    def __init__(
        self, chance: random.Random, method: str, rows: int, columns: int, control: Control
    ) -> None:
        self._chance, self._method, self._control = chance, method, control
        self._rows, self._columns = rows, columns
        self.runs_as = "two-phase" if method == "simplex" else method
        self._made: set[Problem] = set()

    def problem(self, feature: str) -> Problem:
        for attempt in range(_TRIES):
            self._control.tick()
            problem = self._cycling() if feature == "cycle" else self._drawn(feature)
            # The longer it takes, the longer the fractions that will do.
            if problem not in self._made and self._has(problem, feature, 6 + attempt // 40):
                self._made.add(problem)
                return problem
        raise LimitReached(f"no further exercise of this size with the feature {feature} was found")

    def _drawn(self, feature: str) -> Problem:
        chance, m, n = self._chance, self._rows, self._columns
        is_dual, is_open = self._method == "dual-simplex", feature in ("unbounded", "infeasible")
        entries = [-3, -2, -1, -1, 0, 1, 1, 2, 3] if is_open else [-1, 0, 1, 1, 1, 2, 2, 3, 4]
        matrix = [chance.choices(entries, k=n) for _ in range(m)]
        sides = [chance.randint(1, 12) for _ in range(m)]
        costs = [chance.randint(1, 6) for _ in range(n)]
        needs_start = self._method != "simplex" or feature == "infeasible"
        floors = chance.sample(range(m), chance.randint(1, m - 1) if needs_start else 0)
        if is_dual:
            floors = list(range(m - (feature == "infeasible")))
            costs[0] *= -1 if feature == "unbounded" else 1
        if feature == "many-optima":
            factor = chance.randint(1, 2)
            costs = [factor * (abs(a) if is_dual else a) for a in chance.choice(matrix)]
        relations = [">=" if i in floors else "<=" for i in range(m)]
        is_min = is_dual or (self._method != "simplex" and not is_open and chance.random() < 0.5)
        return _problem("min" if is_min else "max", costs, zip(matrix, relations, sides))

    def _cycling(self) -> Problem:
        """A few random changes to a cycle, with a row that bounds the problem."""
        chance, rows = self._chance, [list(row) for row in _CYCLE]
        for _ in range(chance.randint(2, 5)):
            chance.choice(rows)[chance.randrange(6)] += chance.choice((-1, 1))
        *matrix, costs = rows
        limit = ([chance.randint(1, 2) for _ in costs], "<=", chance.randint(1, 6))
        if self._method != "dual-simplex":
            return _problem("max", costs, [*[(row, "<=", 0) for row in matrix], limit])
        transposed = zip(*matrix, limit[0])
        return _problem("min", [0, 0, limit[2]], zip(transposed, [">="] * 6, costs))

    def _has(self, problem: Problem, feature: str, largest: int) -> bool:
        if not _looks_meant(problem, feature):
            return False
        most = 16 if feature == "cycle" else max(self._rows, self._columns) + 2
        with suppress(methods.BudgetSpent):
            outcome = methods.run(problem, self.runs_as, pivot_limit=most)
            status = feature if feature in ("infeasible", "unbounded") else "optimal"
            if outcome.proof.claim == status and outcome.pivots >= (1 + (status == "optimal")):
                result = certify(problem, outcome, self.runs_as)
                if isinstance(result, Optimal) and not _is_settled(result, feature):
                    return False
                return self._runs_well(problem, feature, 3 * largest if most == 16 else largest)
        return False

    def _runs_well(self, problem: Problem, feature: str, largest: int) -> bool:
        heard: list[events.Event] = []
        methods.run(problem, self.runs_as, listener=heard.append)
        steps = [event for event in heard if isinstance(event, events.Step)]
        rates = [rate for step in steps for row in step.after.rates for rate in row]
        if any(rate.denominator > largest for rate in rates):
            return False
        if feature == "cycle":
            return any(isinstance(event, events.BlandSwitched) for event in heard)
        has_tie = any(
            len(step.decision.ratio_test.ties) > 1 or step.decision.column_tie != "only"
            for step in steps
        )
        if self._method == "dual-simplex" and feature == "many-optima":
            return True  # Under that method, many optima show as a tie.
        return has_tie == (feature == "tie")


def _looks_meant(problem: Problem, feature: str) -> bool:
    """No row or column is empty, no row is settled by its signs, and no two are parallel."""
    if not all(problem.row_terms) or not all(problem.column_terms) or not any(problem.costs):
        return False
    if feature == "cycle":
        return True
    shapes = {
        frozenset([(j, a / terms[min(terms)]) for j, a in terms.items()])
        for terms in problem.row_terms
    }
    has_signs = all(max(terms.values()) > 0 for terms in problem.row_terms)
    return has_signs and len(shapes) == problem.row_count


def _is_settled(result: Optimal, feature: str) -> bool:
    """Whether the last tableau shows one optimum, or a second, as the feature asks."""
    if feature != "plain" and _neighbouring_optimum(result) is not None:
        return True
    return feature != "many-optima" and next(_idle(result), None) is None


def _problem(
    sense: str, costs: Sequence[int], rows: Iterable[tuple[Sequence[int], str, int]]
) -> Problem:
    names = [f"x{j}" for j in range(1, len(costs) + 1)]
    constraints = {
        f"c{i}": (dict(zip(names, row)), relation, side)
        for i, (row, relation, side) in enumerate(rows, 1)
    }
    objective = dict(zip(names, costs))
    if sense == "max":
        return Problem.build(maximize=objective, rows=constraints)
    return Problem.build(minimize=objective, rows=constraints)
