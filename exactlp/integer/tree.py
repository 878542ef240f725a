"""The search tree, which is also the proof, and the best point."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from exactlp.certificate.proofs import (
    BoundsProof,
    InfeasibleTree,
    OptimalTree,
    Proof,
)
from exactlp.integer.exact import NOTHING_PROVEN, Leaf
from exactlp.integer.formulation import Formulation
from exactlp.integer.steps import Split, Step
from exactlp.model.control import Control
from exactlp.model.errors import InputWarning
from exactlp.model.numbers import Rational, approximate_text
from exactlp.model.vector import Vector

_LONG = 1000
"""After so many nodes, the caller is told if the search might never end."""


@dataclass(eq=False, slots=True)
class Node:
    """Its steps, and then either a split with two subtrees or else its leaf.

    Until it is solved its leaf is its parent's, so that the tree is a proof at any moment.
    """

    leaf: Leaf = NOTHING_PROVEN
    steps: list[Step] = field(default_factory=list)
    children: tuple[Node, ...] = ()

    def split(self, column: int, most: int) -> tuple[Node, Node]:
        down, up = Node(self.leaf), Node(self.leaf)
        self.steps.append(Split({column: 1}, most))
        self.children, self.leaf = (down, up), NOTHING_PROVEN
        return down, up

    def improve(self, leaf: Leaf) -> None:
        if leaf.bound > self.leaf.bound:
            self.leaf = leaf

    def walk(self) -> Iterator[Node]:
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.children)


class Tree:
    """All that has been found and proven so far, with the objective as the formulation has it."""

    def __init__(self, formulation: Formulation, gap: Rational) -> None:
        self.formulation = formulation
        self.root = Node()
        self.nodes = 0
        self.point: Vector | None = None
        self.best: Any = math.inf
        self.target: Any = math.inf
        """A subtree is done with once its bound reaches this, or rounds up to it."""
        self._gap = min(gap, mpq(1, 2))

    def offer(self, point: Vector | None) -> bool:
        """Keep a feasible point if it is the best so far."""
        formulation = self.formulation
        if point is None:
            return False
        value = formulation.sign * point.dot(formulation.problem.costs)
        if value >= self.best:
            return False
        self.point, self.best = point, value
        allowed = self._gap * max(1, abs(formulation.stated(value)))
        self.target = formulation.rounded_up(value - allowed)
        formulation.cut_off_at(value)
        return True

    def is_done(self, bound: Rational | float) -> bool:
        step = self.formulation.step
        if step and self.point is not None:
            return bool(bound > self.target - step)
        return bool(bound >= self.target)

    def proof(self) -> Proof | None:
        """The most that the tree proves as it stands."""
        formulation, steps, least = self.formulation, [], self.best
        for node in self.root.walk():
            steps += node.steps
            if not node.children:
                least = min(least, node.leaf.bound)
                steps += [node.leaf.step] if node.leaf.step else []
        proof = formulation.proof(steps) if least > -math.inf else None
        attained = None if self.point is None else formulation.stated(self.best)
        if proof is None:
            bound = None
        elif least == math.inf:
            return InfeasibleTree(proof)
        else:
            bound = formulation.stated(formulation.rounded_up(mpq(least)))
            if self.point is not None and bound == attained:
                return OptimalTree(attained, self.point, proof)
        if bound is None and attained is None:
            return None
        lower, upper = (bound, attained)[:: formulation.sign]
        return BoundsProof(lower, upper, self.point, None, proof)

    def count_node(self, least: Rational | float, control: Control) -> None:
        """Note that another node is taken up, given the least bound of those that are open."""
        self.nodes += 1
        if self.nodes % 16 == 1:
            control.report(self._progress(least))
        if self.nodes == _LONG:
            self._warn_if_endless()

    def _warn_if_endless(self) -> None:
        formulation = self.formulation
        for j in sorted(formulation.problem.integers):
            if formulation.lower[j] is None or formulation.upper[j] is None:
                name = formulation.problem.column_names[j]
                advice = "give it bounds, or set --time-limit (in Python, time_limit=)"
                cause = f"integer column {name!r} is unbounded, so the search may not end; {advice}"
                warnings.warn(cause, InputWarning, stacklevel=2)
                return

    def _progress(self, least: Rational | float) -> str:
        formulation = self.formulation
        ends = [
            formulation.stated(mpq(end)) if -math.inf < end < math.inf else None
            for end in (min(least, self.best), self.best)
        ][:: formulation.sign]
        lower, upper = ("?" if end is None else approximate_text(end, 9) for end in ends)
        gap = ""
        if ends[0] is not None and ends[1] is not None:
            share = (ends[1] - ends[0]) / max(1, abs(ends[0]), abs(ends[1]))
            gap = f", gap {approximate_text(100 * share, 3)}%"
        return f"optimum from {lower} to {upper}{gap}, {self.nodes:,} nodes"
