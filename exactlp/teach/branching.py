"""Branch and bound as a textbook does it. The tree that is shown is the proof that is checked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.certificate.proofs import (
    FarkasProof,
    InfeasibleTree,
    OptimalProof,
    OptimalTree,
    Proof,
    Proposal,
    UnboundedProof,
)
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.numbers import ZERO, Rational, approximate_text, decimal_text, fraction_text
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.model.vector import Vector
from exactlp.model.wording import ABOUT, MINUS
from exactlp.result import Optimal, Result, Unbounded, certify
from exactlp.tableau import methods
from exactlp.teach.content.blocks import Branch, Fact, Section, Tree
from exactlp.teach.content.document import Document, unfinished
from exactlp.teach.content.markup import listed, number, plain
from exactlp.teach.content.notation import unused_symbol
from exactlp.teach.content.scenes import Scene
from exactlp.teach.content.statements import point_text, proof_section, statement
from exactlp.teach.lesson import Lesson

Fate: TypeAlias = Literal["branched", "integer", "infeasible", "pruned"]

_GUIDE = Section(
    "How to read the tree",
    (
        "Each node is a subproblem. Its relaxation, which drops the demand for whole numbers, is "
        "solved exactly, and no integer point of the node can beat that. A node is split on the "
        "first column that should be whole and is not. The search is depth first, and takes the "
        "≤ branch first. The incumbent is the best integer point so far.",
    ),
)


class Node(NamedTuple):
    """A subproblem of branch and bound, with the optimum of its relaxation if there is one."""

    number: int
    parent: int | None
    branch: str | None
    """What it adds to its parent, such as `x1 <= 3`."""
    outcome: Fate
    objective: Fraction | None
    point: Mapping[str, Fraction] | None


class _Open(NamedTuple):
    """A subproblem that is waiting, with its branches from the root down."""

    relaxation: Problem
    start: Basis | None
    parent: int | None = None
    path: tuple[str, ...] = ()


def branch_and_bound(
    lesson: Lesson, most: int, control: Control
) -> tuple[Document, tuple[Node, ...]]:
    """The search through at most so many nodes. If that finishes it, there is a checked result."""
    search = _Search(lesson, control)
    start = lesson.start and lesson.start.carried(lesson.problem, lesson.given)
    search.waiting.append(_Open(lesson.given.relaxed(), start))
    while search.waiting and len(search.nodes) < most:
        search.visit(search.waiting.pop())
    result = None if search.waiting else search.result()
    made = counted(len(search.nodes), "node")
    ending = f"{result.status} after {made}" if result else f"the first {made}"
    document = Document(
        problem=lesson.problem,
        result=result,
        presentation=lesson.presentation,
        subtitle=f"Branch and bound: {ending}.",
        statements=(Section("The problem", (statement(lesson.problem),)),),
        guide=_GUIDE,
        scenes=tuple(search.scenes),
        conclusion=proof_section(result, lesson.problem) if result else unfinished(made),
        tree=search.tree(is_proven=result is not None),
    )
    return document, tuple(search.nodes)


def _with_decimal(value: Fraction) -> str:
    """Bounds are compared with each other, which is hard to do with fractions alone."""
    if value.denominator == 1:
        return number(value)
    decimal = approximate_text(value, max(4, len(fraction_text(abs(value) // 1)[:12]) + 2))
    return f"{number(value)} {'=' if decimal == decimal_text(value) else ABOUT} {decimal}".replace(
        "-", MINUS
    )


@dataclass
class _Search:
    lesson: Lesson
    control: Control
    waiting: list[_Open] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    scenes: list[Scene] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    steps: list[tuple[str, str, str]] = field(default_factory=list)
    pivots: int = 0
    incumbent: tuple[int, Optimal] | None = None
    ray: Vector | None = None
    """The relaxation is unbounded along this, so any integer point settles the problem."""

    def __post_init__(self) -> None:
        problem = self.lesson.problem
        self._labels = dict(zip(problem.column_names, self.lesson.presentation.labels))
        self._z = unused_symbol(problem.column_names, "z", "Z")
        self._sign = 1 if problem.sense == "min" else -1

    def _solve(self, relaxation: Problem, start: Basis | None) -> Result:
        method, options = self.lesson.method, self.lesson.options
        proposal = methods.run(relaxation, method, options, self.control, start=start)
        self.pivots += proposal.pivots
        return certify(relaxation, proposal, method)

    def visit(self, node: _Open) -> None:
        solved, facts = self._solve(node.relaxation, node.start), []
        if node.path:
            facts.append(Fact("Subproblem", f"The problem with {listed(node.path)}."))
        if isinstance(solved, Unbounded):
            self.ray = solved.proof.ray
            costless = replace(node.relaxation, costs=(ZERO,) * node.relaxation.column_count)
            node, solved = node._replace(relaxation=costless), self._solve(costless, solved.basis)
            text = "The relaxation is unbounded, so the problem is too if it has any integer point."
            facts.append(Fact("Start", f"{text} The search looks only for one."))
        if isinstance(solved, Optimal):
            found = f"Its optimum is {self._z} = {_with_decimal(solved.objective)}, at"
            found = found if self.ray is None else "It has the point"
            point = point_text(self.lesson.problem, solved.primal)
            facts.append(Fact("Relaxation", f"{found} {point}."))
            fate, fact = self._judge(node, solved)
        else:
            proof = solved.proposal.proof
            self._close(proof.farkas if isinstance(proof, FarkasProof) else (), scale=0)
            fact = Fact("Relaxation", "It is infeasible, so the node is closed.")
            fate = "infeasible"
        self._record(node, solved, fate, (*facts, fact))

    def _judge(self, node: _Open, solved: Optimal) -> tuple[Fate, Fact]:
        problem, primal = self.lesson.problem, solved.primal
        best = None if self.incumbent is None else self.incumbent[1].objective
        integers = [problem.column_names[j] for j in sorted(problem.integers)]
        fractional = [column for column in integers if primal[column].denominator != 1]
        is_beaten = best is not None and self._sign * (solved.objective - best) >= 0
        if fractional and not is_beaten:
            return "branched", self._split(node, solved, fractional[0])
        self._close([self._sign * price for price in solved.proof.dual], scale=1)
        if best is not None and is_beaten:
            text = f"That cannot beat the incumbent's {number(best)}, so the node is pruned."
            return "pruned", Fact("Bound", text)
        self.incumbent = (len(self.nodes), solved)
        if self.ray is not None:
            self.waiting.clear()
            return "integer", Fact("Integer", "That is an integer point, so the search is over.")
        rival = "the first found" if best is None else f"better than {number(best)}"
        text = f"That is an integer point, and {rival}, so it becomes the incumbent."
        return "integer", Fact("Integer", text)

    def _split(self, node: _Open, solved: Optimal, column: str) -> Fact:
        relaxation, label, value = node.relaxation, self._labels[column], solved.primal[column]
        floor, (_, lower, upper) = value // 1, relaxation.column(column)
        self.steps.append(("split", f"{relaxation.column_index[column]}:1", fraction_text(floor)))
        down, up = f"{label} ≤ {number(floor)}", f"{label} ≥ {number(floor + 1)}"
        for words, bounds in ((up, (floor + 1, upper)), (down, (lower, floor))):
            child = relaxation.changed(bounds={column: bounds})
            self.waiting.append(_Open(child, solved.basis, len(self.nodes), (*node.path, words)))
        return Fact("Branch", f"{label} = {number(value)} is not whole, so either {down} or {up}.")

    def _close(self, multipliers: Iterable[Rational], scale: int) -> None:
        pairs = [f"{i}:{fraction_text(weight)}" for i, weight in enumerate(multipliers) if weight]
        self.steps.append(("close", " ".join(pairs), str(scale)))

    def _record(self, node: _Open, solved: Result, fate: Fate, facts: tuple[Fact, ...]) -> None:
        problem, count = self.lesson.problem, len(self.nodes) + 1
        edge, lines = node.path[-1] if node.path else "", [f"Node {count}"]
        objective, primal, point = None, None, []
        if isinstance(solved, Optimal):
            primal = {column: solved.primal[column] for column in problem.column_names}
            if problem.column_count <= 3:
                point = [solved.proof.primal[solved.problem.column_index[x]] for x in primal]
                lines.append(f"({', '.join(map(number, point))})")
            if self.ray is None:
                objective = solved.objective
                lines.append(f"{self._z} = {number(objective)}")
        lines += [fate] * (fate != "branched")
        self.branches.append(Branch(node.parent, edge, tuple(lines), fate))
        typed = plain(edge).replace("≤", "<=").replace("≥", ">=").replace("−", "-") or None
        parent = None if node.parent is None else node.parent + 1
        self.nodes.append(Node(count, parent, typed, fate, objective, primal))
        places = [node.relaxation.column_index[column] for column in problem.column_names]
        rows = [node.relaxation.row_index[row] for row in problem.row_names]
        section = Section(f"Node {count}: {edge or 'the whole problem'}", (facts,))
        subproblem = node.relaxation.restricted(rows, places)
        self.scenes.append(Scene(section, ZERO, 0, tuple(point), subproblem=subproblem))

    def tree(self, is_proven: bool) -> Tree | None:
        branches = list(self.branches)
        if is_proven and self.incumbent is not None and self.ray is None:
            best = branches[self.incumbent[0]]
            lines = (*best.lines[:-1], "optimal")
            branches[self.incumbent[0]] = best._replace(lines=lines, kind="best")
        return Tree(tuple(branches)) if branches else None

    def result(self) -> Result:
        proof: Proof = InfeasibleTree(tuple(self.steps))
        if self.incumbent is not None:
            best: OptimalProof = self.incumbent[1].proof
            proof = OptimalTree(best.objective, best.primal, tuple(self.steps))
            if self.ray is not None:
                proof = UnboundedProof(best.primal, self.ray)
        proposal = Proposal(proof, pivots=self.pivots, nodes=len(self.nodes))
        return certify(self.lesson.given, proposal, self.lesson.method)
