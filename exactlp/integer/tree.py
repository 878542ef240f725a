"""The search tree, which is also the proof, and the best point."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Iterator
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
from exactlp.integer.steps import Close, Split, Step
from exactlp.model.control import Control
from exactlp.model.errors import InputWarning
from exactlp.model.numbers import Rational, approximate_text
from exactlp.model.vector import Vector

_CHECKING_SHARE = 0.25
"""Checking a tree takes about this share of the time to grow it, which a limit must leave."""
_LONG = 1000
"""After so many nodes, the caller is told if the search might never end."""


@dataclass(eq=False, slots=True)
class Node:
    """Its steps, and then either a split with two subtrees or else its leaf.

    Until it is solved its leaf is its parent's, so that the tree is a proof at any moment. It keeps
    its leaf when it is split, in case the subtree turns out not to be needed.
    """

    leaf: Leaf = NOTHING_PROVEN
    steps: list[Step] = field(default_factory=list)
    children: tuple[Node, ...] = ()

    def split(self, column: int, most: int) -> tuple[Node, Node]:
        down, up = Node(self.leaf), Node(self.leaf)
        self.steps.append(Split({column: 1}, most))
        self.children = down, up
        return down, up

    def improve(self, leaf: Leaf) -> None:
        if leaf.bound > self.leaf.bound:
            self.leaf = leaf

    def least_bound(self) -> Any:
        stack, least = [self], math.inf
        while stack:
            stack += (node := stack.pop()).children
            least = least if node.children else min(least, node.leaf.bound)
        return least

    def proof(self, is_enough: Callable[[Any], bool]) -> Iterator[Step]:
        """The steps down to the first nodes whose bounds are enough."""
        stack = [self]
        while stack:
            node = stack.pop()
            if node.children and not is_enough(node.leaf.bound):
                yield from node.steps
                stack += reversed(node.children)
            elif node.leaf.step is not None:
                yield from node.steps[: -1 if node.children else None]
                yield node.leaf.step


class Tree:
    """All that has been found and proven so far, with the objective as the formulation has it."""

    def __init__(
        self, formulation: Formulation, gap: Rational, announce: Callable[[Proof], None]
    ) -> None:
        """`announce` is given the bound that each better point attains."""
        self.formulation, self._announce = formulation, announce
        self.root = Node()
        self.nodes = 0
        self._start = 0.0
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
        lower, upper = (None, formulation.stated(value))[:: formulation.sign]
        self._announce(BoundsProof(lower, upper, point))
        return True

    def is_done(self, bound: Rational | float) -> bool:
        return self._reaches(bound, self.target)

    def _reaches(self, bound: Rational | float, goal: Rational | float) -> bool:
        step = self.formulation.step
        return bool(bound > goal - step if step and goal < math.inf else bound >= goal)

    def take_trivial_bound(self) -> None:
        """What the columns' bounds alone say of the objective."""
        lower, upper = self.formulation.lower, self.formulation.upper
        terms = [(c, lower[j] if c > 0 else upper[j]) for j, c in self.formulation.costs.items()]
        if all(bound is not None for _, bound in terms):
            self.root.improve(Leaf(sum([cost * bound for cost, bound in terms]), Close({}, 1)))

    def proof(self) -> Proof | None:
        """The most that the tree proves as it stands."""
        formulation, least = self.formulation, min(self.best, self.root.least_bound())
        attained = None if self.point is None else formulation.stated(self.best)
        bound = steps = None
        if least > -math.inf:
            least = least if least == math.inf else formulation.rounded_up(mpq(least))
            tree = [*self.root.proof(lambda found: self._reaches(found, least))]
            steps = formulation.proof(tree, least)
            if least == math.inf:
                return InfeasibleTree(steps)
            bound = formulation.stated(least)
            if self.point is not None and bound == attained:
                return OptimalTree(attained, self.point, steps)
        elif attained is None:
            return None
        lower, upper = (bound, attained)[:: formulation.sign]
        return BoundsProof(lower, upper, self.point, None, steps)

    def count_node(self, least: Rational | float, control: Control) -> None:
        """Note that another node is taken up, given the least bound of those that are open."""
        self._start = self._start or time.monotonic()
        self.nodes += 1
        if control.remaining < _CHECKING_SHARE * (time.monotonic() - self._start):
            raise control.out_of_time()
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
        return f"optimum from {lower} to {upper}{gap}, node {self.nodes:,}"
