"""What a trace, a board or a worksheet is about: a problem, a method, a start and a notation."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from exactlp.certificate.proofs import CrossedProof, Proposal
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.model.errors import InputError, LimitReached
from exactlp.model.problem import Problem
from exactlp.model.text import counted
from exactlp.model.vector import Vector
from exactlp.result import Infeasible, Optimal, Result, Unbounded, certify
from exactlp.tableau.options import DEFAULT_OPTIONS, METHODS, Options, require_choice
from exactlp.tableau.stored import Tableau
from exactlp.teach.content.blocks import LAYOUTS, Layout
from exactlp.teach.content.document import Presentation
from exactlp.teach.content.layouts import tableau_size
from exactlp.teach.content.markup import listed, name, plain, subscripted
from exactlp.teach.content.notation import labelled, variable_names
from exactlp.teach.content.scenes import Storyteller
from exactlp.teach.examples import Example, gallery

Subject: TypeAlias = Problem | Example | str
Start: TypeAlias = Basis | Result | Iterable[str]

_MOST_HELD = 30_000_000
"""The most entries in a tableau of which even a part is shown: each event holds them all."""


@dataclass(frozen=True)
class Lesson:
    """`problem` is `given`, with its numbered names in their natural order."""

    given: Problem
    problem: Problem
    method: str
    options: Options
    start: Basis | None
    slacks: str | None
    presentation: Presentation

    @classmethod
    def of(
        cls,
        subject: Subject,
        method: str,
        options: Options | None,
        layout: Layout,
        slacks: str | None,
        start: Start | None,
    ) -> Lesson:
        """From a caller's arguments, any of which may be wrong."""
        require_choice("the method", method, METHODS)
        require_choice("the layout", layout, LAYOUTS)
        if options is not None and not isinstance(options, Options):
            raise InputError(f"options must be an Options, not {type(options).__name__}")
        if slacks is not None and not re.fullmatch("[A-Za-z]", str(slacks)):
            raise InputError(f"the slacks are named by one letter, such as x or s, not {slacks!r}")
        given, title, notes = _introduced(subject, method)
        if tableau_size(given) > _MOST_HELD:
            raise LimitReached(
                f"with {size_text(given)}, the model is too big for a stored tableau; "
                "solve it instead"
            )
        problem = given.restricted(natural(given.row_names), natural(given.column_names))
        names = variable_names(problem, slacks)
        return cls(
            given,
            problem,
            method,
            options or DEFAULT_OPTIONS,
            None if start is None else _basis(start, given, problem, names),
            slacks,
            Presentation(title, notes, layout, tuple(labelled(names))),
        )

    def teller(self) -> Storyteller:
        return Storyteller(self.problem, self.slacks, self.start is not None)

    def certify(self, proposal: Proposal) -> Result:
        """The checked result for `given`, from a proposal for `problem`."""
        given, problem, proof = self.given, self.problem, proposal.proof
        columns = [problem.column_index[column] for column in given.column_names]
        rows = [problem.row_index[row] for row in given.row_names]
        changes: dict[str, Any] = {}
        for key in ("primal", "ray", "dual", "farkas"):
            if (vector := getattr(proof, key, None)) is not None:
                places = columns if key in ("primal", "ray") else rows
                changes[key] = Vector(tuple([vector.values[k] for k in places]), vector.denominator)
        if isinstance(proof, CrossedProof):
            changes["index"] = (rows if proof.kind == "row" else columns).index(proof.index)
        basis = proposal.basis and proposal.basis.carried(problem, given)
        restored = replace(proposal, proof=replace(proof, **changes), basis=basis)
        return certify(given, restored, self.method)


def size_text(problem: Problem) -> str:
    return f"{counted(problem.row_count, 'row')} and {counted(problem.column_count, 'column')}"


def natural(names: Sequence[str]) -> list[int]:
    """The places of the names, with x2 before x10. If they are in such an order, it stays."""
    families: dict[tuple[str, ...], list[tuple[list[tuple[int, str]], int]]] = {}
    for place, text in enumerate(names):
        parts = re.split("([0-9]+)", text)
        numbers = [(len(digits.lstrip("0")), digits.lstrip("0")) for digits in parts[1::2]]
        families.setdefault(tuple(parts[::2]), []).append((numbers, place))
    if all(members == sorted(members) for members in families.values()):
        return list(range(len(names)))
    return [place for members in families.values() for _, place in sorted(members)]


def variables_named(text: str, problem: Problem, names: Sequence[str]) -> list[int]:
    """The variables that a name may mean. A row's name will do for its slack."""
    labels = labelled(names)
    found = [variable for variable, known in enumerate(names) if known == text]
    if isinstance(text, str) and text in problem.row_index:
        found.append(problem.column_count + problem.row_index[text])
    found = found or [v for v, label in enumerate(labels) if subscripted(label) == text]
    if not found:
        raise InputError(
            f"there is no variable {text!r}; the variables are {plain(listed(labels))}"
        )
    return found


def _introduced(subject: object, method: str) -> tuple[Problem, str, tuple[str, ...]]:
    """The problem, its title and its notes."""
    subject = gallery(subject) if isinstance(subject, str) else subject
    if isinstance(subject, Example):
        notes = subject.notes
        if subject.method not in (None, method):
            notes = f"To see what this example is for, use the method {subject.method}."
        return subject.problem, subject.title, (notes, subject.credit)
    if not isinstance(subject, Problem):
        kind = type(subject).__name__
        raise InputError(f"a Problem or a gallery name is needed, not {kind}; see exactlp.read")
    return subject, name(subject.name) if subject.name else "A trace", ()


def _basis(start: Start, given: Problem, problem: Problem, names: Sequence[str]) -> Basis:
    if isinstance(start, Basis):
        return start.fitted(given).carried(given, problem)
    if isinstance(start, (Optimal, Infeasible, Unbounded)):
        if start.basis is None:
            raise InputError("this result did not end at a basis, so it cannot be a start")
        return start.basis.carried(start.problem, problem)
    if isinstance(start, str) or not isinstance(start, Iterable):
        kind = type(start).__name__
        raise InputError(f"a start is a result, a Basis or a list of basic variables, not {kind}")
    basic = [variables_named(text, problem, names)[0] for text in start]
    named = len(basic)
    # The rows that were added last need not be named.
    basic += range(problem.column_count + named, len(names))
    if not len(basic) == len(set(basic)) == problem.row_count:
        raise InputError(
            f"a basis has {counted(problem.row_count, 'different variable')} here, one for each "
            f"row, but the start names {len(set(basic[:named]))}"
        )
    basis = Basis.of(problem, [BASIC if v in basic else AT_LOWER for v in range(len(names))])
    if set(Tableau(problem, basis).basic) != set(basic):
        members = plain(listed(labelled([names[variable] for variable in basic])))
        raise InputError(f"{members} are no basis: their columns are linearly dependent")
    return basis
