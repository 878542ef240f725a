"""The gallery: small problems on which something worth seeing happens."""

from __future__ import annotations

import re
import textwrap
from dataclasses import dataclass, replace
from typing import NamedTuple, overload

from exactlp.formats.models.files import from_text, to_text
from exactlp.model.errors import InputError
from exactlp.model.problem import Problem

_OURS = "Made for this gallery."
_ABOUT_THE_PAPER = (
    "Made for this gallery, after P. Chrétienne, RAIRO Recherche opérationnelle 9 (V1), 1975."
)
_CUBE = re.compile(r"klee-minty(?:-([0-9]+))?")
_LARGEST_CUBE = 999


@dataclass(frozen=True, repr=False)
class Example:
    """A problem of the gallery. The notes describe a trace with the default options."""

    name: str
    title: str
    notes: str
    credit: str
    problem: Problem
    method: str | None = None
    """The method that the notes describe, if it takes more than ordinary simplex pivots."""

    def __str__(self) -> str:
        """An LP file, with the notes as comments."""
        texts = (self.title, self.notes, self.credit)
        paragraphs = [textwrap.fill(text, 77, break_on_hyphens=False) for text in texts]
        comments = [f"\\ {line}".rstrip() for line in "\n\n".join(paragraphs).split("\n")]
        return "\n".join([*comments, to_text(self.problem)])

    def __repr__(self) -> str:
        return f"<Example {self.name!r}: {self.title}>"

    def _repr_html_(self) -> str:
        from exactlp.teach.render import jupyter

        return jupyter.described(self.title, self.notes, self.problem, self.credit)


class _Entry(NamedTuple):
    title: str
    credit: str
    notes: str
    objective: str
    rows: tuple[str, ...]
    method: str | None = None


_BEALE_ROWS = (
    "r1: 1/4 x1 - 60 x2 - 1/25 x3 + 9 x4 <= 0",
    "r2: 1/2 x1 - 90 x2 - 1/50 x3 + 3 x4 <= 0",
    "r3: x3 <= 1",
)
_ENTRIES = {
    "beale": _Entry(
        "Beale's cycle",
        "E. M. L. Beale, Cycling in the dual simplex algorithm, Naval Research Logistics "
        "Quarterly 2 (1955).",
        "Dantzig's rule makes six degenerate pivots and is back at the slack basis. Watch the "
        "ties in steps 1, 3 and 5. Bland's rule then makes the same first four pivots, takes x1 "
        "in the fifth, and reaches -1/20. Lexicographic ties avoid the cycle from the first step.",
        "min -3/4 x1 + 150 x2 - 1/50 x3 + 6 x4",
        _BEALE_ROWS,
    ),
    "kuhn": _Entry(
        "Kuhn's cycle",
        "H. W. Kuhn, as given by M. L. Balinski and A. W. Tucker, SIAM Review 11 (1969).",
        "Six degenerate pivots again, on the way to an optimum of -2. Kuhn's cycle needs one tie "
        "to go to a slack, which the order used here puts after the columns. So his problem is "
        "written from the second basis of the cycle: s2 is the slack of his second row, and "
        "s(r2) is his x2. The tableau of step 6 is his first, with costs -2, -3, 1 and 12.",
        "min - x1 + 0 x3 + 6 x4 + 3 s2",
        (
            "r1: x1 - 2 x3 - 9 x4 + 9 s2 <= 0",
            "r2: 1/3 x1 - 1/3 x3 - 2 x4 + s2 <= 0",
            "r3: x1 - 6 x4 - 3 s2 <= 2",
        ),
    ),
    "marshall-suurballe": _Entry(
        "Marshall and Suurballe's cycle",
        "After K. T. Marshall and J. W. Suurballe (1969), in the form known from V. Chvátal, "
        "Linear Programming (1983).",
        "Two rows that pass through the origin are enough for a cycle of six pivots; the slack of "
        "r3 is basic all the way round. Bland's rule follows the cycle for five pivots and then "
        "leaves it, to reach 1.",
        "max 10 x1 - 57 x2 - 9 x3 - 24 x4",
        (
            "r1: 1/2 x1 - 11/2 x2 - 5/2 x3 + 9 x4 <= 0",
            "r2: 1/2 x1 - 3/2 x2 - 1/2 x3 + x4 <= 0",
            "r3: x1 <= 1",
        ),
    ),
    "dual-cycle": _Entry(
        "A cycle of the dual simplex method",
        "Made for this gallery, as the dual of Beale's example (1955).",
        "The costs of y1 and y2 are 0, so under the method dual-simplex every ratio that wins is "
        "0: the point moves, but the objective does not. After six such pivots the slack basis is "
        "back. Bland's rule then leads out, to 1/20.",
        "min 0 y1 + 0 y2 + y3",
        (
            "r1: 1/4 y1 + 1/2 y2 >= 3/4",
            "r2: - 60 y1 - 90 y2 >= -150",
            "r3: - 1/25 y1 - 1/50 y2 + y3 >= 1/50",
            "r4: 9 y1 + 3 y2 >= -6",
        ),
        "dual-simplex",
    ),
    "infeasible-cycle": _Entry(
        "A cycle while still infeasible",
        "Made for this gallery, from Beale's example (1955).",
        "Beale's objective has become the constraint goal, which the origin violates. Raising its "
        "slack is an ordinary simplex run, so it goes round the same six bases with goal still in "
        "C⁻. The search for a first feasible point needs anti-cycling too.",
        "min 0 x1",
        (*_BEALE_ROWS, "goal: 3/4 x1 - 150 x2 + 1/50 x3 - 6 x4 >= 1/25"),
        "chretienne",
    ),
    "degenerate-vertex": _Entry(
        "A degenerate vertex in the plane",
        _OURS,
        "Three lines meet at (3, 0), where two would fix the point. So step 1 has a tie, the "
        "slack that loses it stays basic at 0, and step 2 changes the basis without moving. "
        "Only then can the method go on, to (3, 3).",
        "max 2 x + y",
        ("slant: x - y <= 3", "wall: x <= 3", "roof: x + 2 y <= 9"),
    ),
    "pyramid": _Entry(
        "Four planes through one vertex",
        _OURS,
        "The apex (0, 0, 4) of this pyramid lies on four faces, where three would fix it, and so "
        "it has four bases. In the plane such a vertex has a redundant constraint; here none is. "
        "Step 1 climbs to the apex with a tie, step 2 changes the basis there without moving, and "
        "step 3 goes down to (4, 4, 0).",
        "max 2 x1 + 2 x2 + 3 x3",
        ("front: x1 + x3 <= 4", "flank: x2 + x3 <= 4"),
    ),
    "many-optima": _Entry(
        "Many optima",
        _OURS,
        "The objective is parallel to the constraint edge, so every point from (2, 4) to (6, 2) is "
        "worth 20. The last tableau shows it: the slack of top is nonbasic with reduced cost 0.",
        "max 2 x + 4 y",
        ("edge: x + 2 y <= 10", "top: y <= 4", "wall: x <= 6"),
    ),
    "both-infeasible": _Entry(
        "Primal and dual both infeasible",
        _OURS,
        "The two constraints contradict each other, and so do the dual's. Run it on the dual: that "
        "proves the dual infeasible, which leaves open whether the problem is unbounded, and a "
        "second run is needed to show that it is infeasible.",
        "max 2 x - y",
        ("above: x - y <= 1", "below: x - y >= 2"),
    ),
    "s1": _Entry(
        "Exit S1: one row at a time",
        _ABOUT_THE_PAPER,
        "The origin violates protein and fibre. Each in turn becomes p, is carried past its bound "
        "by a step that only C⁺ may block, and joins C⁺ for good. Then the objective takes the "
        "place of p, and the same loop goes on to (5, 6).",
        "max x + 2 y",
        (
            "protein: 2 x - y >= 4",
            "fibre: - x + 3 y >= 1",
            "balance: x - y <= 3",
            "budget: x + y <= 11",
        ),
        "chretienne",
    ),
    "s2": _Entry(
        "Exit S2: three rows in one pivot",
        _ABOUT_THE_PAPER,
        "The origin violates near, mid and far, and no row of C⁺ blocks x. So the pivot is on "
        "the largest ratio, not the least, and all three rows join C⁺ at once.",
        "min 2 x + 3 y",
        ("near: x + y >= 2", "mid: 2 x + y >= 6", "far: x + 3 y >= 5", "roof: y <= 4"),
        "chretienne",
    ),
    "s3": _Entry(
        "Exit S3: a proof of infeasibility",
        _ABOUT_THE_PAPER,
        "The constraint cap stops the slack of need at -1, and then no column can raise it. That "
        "row of the tableau holds the proof: twice cap, less need, less y ≥ 0, is 0 ≤ -1.",
        "max x + y",
        ("cap: x + y <= 2", "need: 2 x + y >= 5"),
        "chretienne",
    ),
    "s2-trap": _Entry(
        "The case that S2 as printed gets wrong",
        _ABOUT_THE_PAPER,
        "Nothing blocks x, it raises the objective, and it harms no row of C⁻. The paper stops "
        "there and says unbounded. But x does nothing for need, which contradicts cap: the "
        "problem is infeasible. A ray proves nothing until there is a feasible point.",
        "max x",
        ("cap: y <= 1", "far: x >= 3", "need: y >= 2"),
        "chretienne",
    ),
    "unbounded": _Entry(
        "An unbounded problem",
        _OURS,
        "One pivot finds the feasible point (3, 0). From there y can rise for ever along the "
        "constraint right: no entry of its column blocks. The point and that ray are the proof.",
        "max x + y",
        ("need: x + y >= 2", "left: y - x <= 2", "right: x - 2 y <= 3"),
        "chretienne",
    ),
}
NAMES = (*list(_ENTRIES)[:5], "klee-minty", *list(_ENTRIES)[5:])


@overload
def gallery() -> list[Example]: ...
@overload
def gallery(name: str) -> Example: ...
def gallery(name: str | None = None) -> Example | list[Example]:
    """The example of this name, or all of them. `klee-minty-N` is the cube in N dimensions."""
    if name is None:
        return [gallery(name) for name in NAMES]
    if not is_in_gallery(name):
        raise InputError(f"the gallery has no {name!r}; it has {', '.join(NAMES)} and klee-minty-N")
    if cube := _CUBE.fullmatch(name):
        digits = cube[1] or "3"
        if len(digits) > 9 or not 1 <= int(digits) <= _LARGEST_CUBE:
            raise InputError(f"a Klee-Minty cube has from 1 to {_LARGEST_CUBE} dimensions here")
        return _klee_minty(name, int(digits))
    title, credit, notes, objective, rows, method = _ENTRIES[name]
    problem = from_text("\n".join([objective.replace(" ", "\n", 1), "subject to", *rows, "end"]))
    problem = replace(problem, name=name.replace("-", "_"))
    return Example(name, title, notes, credit, problem, method)


def is_in_gallery(name: object) -> bool:
    return isinstance(name, str) and (name in _ENTRIES or bool(_CUBE.fullmatch(name)))


def _klee_minty(name: str, size: int) -> Example:
    problem = Problem.build(
        name=f"klee_minty_{size}",
        maximize={f"x{j}": 2 ** (size - j) for j in range(1, size + 1)},
        rows={
            f"r{i}": ({f"x{j}": 2 ** (i - j + 1) for j in range(1, i)} | {f"x{i}": 1}, "<=", 5**i)
            for i in range(1, size + 1)
        },
    )
    return Example(
        name,
        f"The Klee-Minty cube in dimension {size}",
        "Dantzig's rule visits every vertex of this squashed cube: 2^n - 1 pivots in n dimensions, "
        "none of them degenerate. The largest-improvement and steepest-edge rules each need one. "
        "For another dimension, ask for klee-minty-2, klee-minty-10 and so on.",
        "After V. Klee and G. J. Minty, How good is the simplex algorithm?, in Inequalities III "
        "(1972).",
        problem,
    )
