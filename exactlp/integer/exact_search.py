"""Branch and bound with every node solved exactly: slow, but any numbers will do."""

from __future__ import annotations

import heapq
import math
from itertools import count

from gmpy2 import mpq

from exactlp.integer.exact import solved_node
from exactlp.integer.tree import Tree
from exactlp.model.control import Control
from exactlp.model.vector import Vector


def most_fractional(point: Vector, integers: frozenset[int]) -> tuple[int, int] | None:
    """An integer column that is furthest from whole, and its value rounded down."""
    parts = {j: point[j] % 1 for j in sorted(integers)}
    j = max(parts, key=lambda j: min(parts[j], 1 - parts[j]))
    return (j, int(point[j] // 1)) if parts[j] else None


def search(tree: Tree, control: Control) -> None:
    """Go on until every leaf is done with. The oldest of the nodes of least bound is next."""
    formulation, order = tree.formulation, count()
    ids = sorted(formulation.kept)
    waiting = [(-math.inf, next(order), tree.root, formulation.lower, formulation.upper)]
    while waiting:
        least, _, node, lower, upper = heapq.heappop(waiting)
        if tree.is_done(least):
            continue
        tree.count_node(least, control)
        node.leaf, point = solved_node(formulation, ids, (lower, upper), control)
        if point is None or tree.is_done(bound := node.leaf.bound):
            continue
        if (choice := most_fractional(point, formulation.problem.integers)) is None:
            tree.offer(point)
            continue
        j, most = choice
        down, up = node.split(j, most)
        below, above = list(upper), list(lower)
        below[j], above[j] = mpq(most), mpq(most + 1)
        heapq.heappush(waiting, (bound, next(order), down, lower, below))
        heapq.heappush(waiting, (bound, next(order), up, above, upper))
