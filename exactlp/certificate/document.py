"""A proof together with its problem, to and from the JSON format."""

from __future__ import annotations

import json
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import TYPE_CHECKING, Any, NamedTuple

from gmpy2 import mpq, mpz

from exactlp import checker
from exactlp.certificate.checking import check_document, model_of, read_document, require_same
from exactlp.certificate.proofs import (
    BoundsProof,
    CrossedProof,
    FarkasProof,
    InfeasibleTree,
    OptimalProof,
    OptimalTree,
    Proof,
    UnboundedProof,
    pairs_text,
)
from exactlp.model.errors import InputWarning
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.numbers import Side, fraction_text
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector

if TYPE_CHECKING:
    from exactlp.model.files import Path

_encode = json.JSONEncoder(check_circular=False).encode
_KINDS: dict[str, tuple[Callable[..., Proof], ...]] = {
    "optimal": (OptimalProof, OptimalTree),
    "infeasible": (FarkasProof, InfeasibleTree),
    "unbounded": (UnboundedProof, UnboundedProof),
    "bounds": (BoundsProof, BoundsProof),
}
"""The class of each claim's proof, by version."""


@dataclass(frozen=True, repr=False)
class Certificate:
    """All that a checker needs. Get one from a result, or from `load` or `from_dict`."""

    problem: Problem
    proof: Proof

    @property
    def claim(self) -> str:
        """What it proves: "optimal", "infeasible", "unbounded" or "bounds"."""
        return self.proof.claim

    @property
    def version(self) -> int:
        """The oldest version of the format that can hold it."""
        is_new = isinstance(self.proof, (BoundsProof, OptimalTree, InfeasibleTree))
        return 2 if is_new or self.problem.integers else 1

    def to_dict(self) -> dict[str, Any]:
        """The document as plain dicts, lists and strings, which the caller may change."""
        return dict(_gathered(self._document()))

    def lines(self) -> Iterator[str]:
        """The text of `to_json` in pieces, each made only when it is asked for."""
        yield from _laid_out(self._document(), "")
        yield "\n"

    def to_json(self) -> str:
        """The document as ASCII text, with a line for each column, row, value and step."""
        return "".join(self.lines())

    def save(self, path: Path, inputs: Iterable[Path] = ()) -> None:
        """Write the JSON whole, gzipped if the name ends in `.gz`, and never over any `inputs`."""
        save_lines(path, self.lines(), inputs)

    def _document(self) -> _Object:
        envelope = {"format": checker.FORMAT, "version": self.version, "claim": self.claim}
        parts = {"problem": _problem_object(self.problem)} | _evidence(self.problem, self.proof)
        return _Object((envelope | parts).items())

    @classmethod
    def load(cls, path: Path, *, limits: Limits = DEFAULT_LIMITS) -> Certificate:
        """Read and check a stored certificate. Raises `Rejected` if it proves nothing."""
        return cls.from_dict(read_document(path, limits), limits=limits)

    @classmethod
    def from_dict(cls, document: Any, *, limits: Limits = DEFAULT_LIMITS) -> Certificate:
        """Check a JSON document and take it in. Raises `Rejected` if it proves nothing."""
        _, model, evidence = check_document(document, None, limits)
        return cls(_problem_from(model), _proof_from(document, evidence))

    def __repr__(self) -> str:
        return f"<Certificate: {self.claim}, of {self.problem!r}>"


def proof_for(document: Any, problem: Problem, limits: Limits = DEFAULT_LIMITS) -> Proof:
    """A document's proof, not yet checked, renumbered for the same model in another order."""
    _, model, evidence = checker.parse(document, checker.Parser(limits.max_digits, mpz, mpq))
    require_same(model, model_of(problem))
    columns = [problem.column_index[name] for name in model.column_names]
    rows = [problem.row_index[name] for name in model.row_names]
    if "kind" in evidence:
        evidence["index"] = (rows if evidence["kind"] == "row" else columns)[evidence["index"]]
    for key, value in evidence.items():
        if isinstance(value, tuple):
            places = columns if key in ("primal", "ray") else rows
            evidence[key] = [x for _, x in sorted(zip(places, value[0]))], value[1]
    if "proof" in evidence and (columns != sorted(columns) or rows != sorted(rows)):
        steps = _renumbered(evidence["proof"], dict(enumerate(columns)), dict(enumerate(rows)))
        document = {**document, "proof": steps}
    return _proof_from(document, evidence)


def _renumbered(
    steps: checker.Steps, columns: dict[int, int], rows: dict[int, int]
) -> Iterator[tuple[str, str, str]]:
    def text(pairs: checker.Terms, places: dict[int, int]) -> str:
        return pairs_text((places.get(k, k), fraction_text(value)) for k, value in pairs.items())

    for kind, first, second in steps:
        last = text(second, columns) if kind == "tighten" else fraction_text(second)
        yield kind, text(first, columns if kind in ("split", "lemma") else rows), last


def save_lines(
    path: Path,
    lines: Iterable[str],
    inputs: Iterable[Path] = (),
    warn: Callable[[str], None] | None = None,
) -> None:
    """Write a certificate's text, with a warning if checking it will need a limit raised."""
    from exactlp.model.files import write_whole

    size = digits = 0

    def measured() -> Iterator[str]:
        nonlocal size, digits
        for line in lines:
            size += len(line)
            if len(line) > DEFAULT_LIMITS.max_digits:
                digits = max([digits, *map(len, re.findall("[-/0-9]+", line))])
            yield line

    write_whole(path, measured(), inputs)
    weight = 4 if os.fspath(path).lower().endswith(".bz2") else 1
    needed = {"max_bytes": weight * size, "max_digits": digits}
    flags = [
        f"--{name.replace('_', '-')} {least}"
        for name, least in needed.items()
        if least > getattr(DEFAULT_LIMITS, name)
    ]
    if flags:
        advice = f"{path}: this is past the default limits, so check it with {' '.join(flags)}"
        if warn is None:
            warnings.warn(advice, InputWarning, stacklevel=3)
        else:
            warn(advice)


class _Object(NamedTuple):
    """A JSON object whose members are made as they are written. An iterator is such an array."""

    members: Iterable[tuple[str, Any]]


def _gathered(value: Any) -> Any:
    if isinstance(value, _Object):
        return {key: _gathered(member) for key, member in value.members}
    return list(value) if isinstance(value, Iterator) else value


def _laid_out(value: Any, indent: str) -> Iterator[str]:
    opening, closing = "{}" if isinstance(value, _Object) else "[]"
    lead = f"{opening}\n{indent} "
    for key, member in value.members if closing == "}" else zip(repeat(None), value):
        label = lead if key is None else f"{lead}{_encode(key)}: "
        if isinstance(member, (str, dict)) or not isinstance(member, (_Object, Iterator)):
            yield label + _encode(member)
        else:
            yield label
            yield from _laid_out(member, indent + " ")
        lead = f",\n{indent} "
    yield f"\n{indent}{closing}" if lead[0] == "," else opening + closing


def _side_text(side: Side) -> str | None:
    return None if side is None else fraction_text(side)


def _problem_object(problem: Problem) -> _Object:
    names = problem.column_names
    columns = zip(names, problem.costs, problem.column_lower, problem.column_upper)
    rows = zip(problem.row_names, problem.row_terms, problem.row_lower, problem.row_upper)
    members = {
        "name": problem.name,
        "sense": problem.sense,
        "constant": fraction_text(problem.offset),
        "columns": (
            {
                "name": name,
                "cost": fraction_text(cost),
                "lower": _side_text(lower),
                "upper": _side_text(upper),
                **({"integer": True} if j in problem.integers else {}),
            }
            for j, (name, cost, lower, upper) in enumerate(columns)
        ),
        "rows": (
            {
                "name": name,
                "lower": _side_text(lower),
                "upper": _side_text(upper),
                "terms": {names[j]: fraction_text(terms[j]) for j in sorted(terms)},
            }
            for name, terms, lower, upper in rows
        ),
    }
    return _Object(members.items())


def _vector_object(names: Sequence[str], vector: Vector) -> _Object:
    pairs = zip(names, vector.values)
    values = "values", _Object((name, fraction_text(value)) for name, value in pairs if value)
    if vector.denominator == 1:
        return _Object([values])
    return _Object([("denominator", fraction_text(vector.denominator)), values])


def _evidence(problem: Problem, proof: Proof) -> dict[str, Any]:
    """The keys that state a proof, which are its fields."""
    columns, rows = problem.column_names, problem.row_names
    if isinstance(proof, CrossedProof):
        name = (rows if proof.kind == "row" else columns)[proof.index]
        return {"crossed": _Object([(proof.kind, name)])}
    keys: dict[str, Any] = {}
    for key, value in vars(proof).items():
        if key in ("objective", "lower", "upper"):
            keys[key] = _side_text(value)
        elif isinstance(value, Vector):
            keys[key] = _vector_object(columns if key in ("primal", "ray") else rows, value)
        elif value is not None:
            keys["proof"] = map(list, value)
    return keys


def _problem_from(model: checker.Model) -> Problem:
    fields = model._asdict()
    for key in ("costs", "column_lower", "column_upper", "row_lower", "row_upper"):
        fields[key] = tuple([None if value is None else mpq(value) for value in fields[key]])
    fields["offset"] = mpq(model.offset)
    fields["row_terms"] = tuple({j: mpq(a) for j, a in row.items() if a} for row in model.row_terms)
    return Problem(**fields)


def _vector_from(vector: checker.Vector) -> Vector:
    values, denominator = vector
    factor = mpz(denominator.denominator)
    return Vector(tuple([value * factor for value in values]), denominator.numerator)


def _proof_from(document: Any, evidence: dict[str, Any]) -> Proof:
    if "kind" in evidence:
        return CrossedProof(**evidence)
    parts: dict[str, Any] = {}
    for key, value in evidence.items():
        if key == "proof":
            # Steps beside a null bound were not followed, and may be anything.
            best = "lower" if document["problem"]["sense"] == "min" else "upper"
            if document.get(best, "") is not None:
                parts["steps"] = tuple(map(tuple, document[key]))
        elif isinstance(value, tuple):
            parts[key] = _vector_from(value)
        else:
            parts[key] = None if value is None else mpq(value)
    version: int = document["version"]
    return _KINDS[document["claim"]][version - 1](**parts)
