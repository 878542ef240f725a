"""Feed the checker from a proof in memory or a stored certificate, with GMP's numbers."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from gmpy2 import mpq, mpz

from exactlp import checker
from exactlp.certificate.proofs import (
    BoundsProof,
    CrossedProof,
    FarkasProof,
    InfeasibleTree,
    OptimalProof,
    OptimalTree,
    Proof,
    Steps,
    UnboundedProof,
)
from exactlp.checker import Model, Rejected, quoted
from exactlp.model.errors import InputError
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.numbers import Rational, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.text import printable
from exactlp.model.vector import Vector

if TYPE_CHECKING:
    from exactlp.model.files import Path

_EXACT = frozenset({mpz, mpq, int, Fraction})
_MODEL_FIELDS = attrgetter(*Model._fields)


class _Pair(NamedTuple):
    claim: str
    objective: Fraction | None


class Accepted(_Pair):
    """What a certificate was found to prove. It unpacks as the claim and the objective."""

    lower: Fraction | None = None
    upper: Fraction | None = None


class Checked(NamedTuple):
    """An accepted document, with its parts as the checker read them."""

    accepted: Accepted
    model: Model
    evidence: dict[str, Any]


def check(
    document: Any, problem: Problem | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Accepted:
    """Check a certificate, given as a dict, a `Certificate`, JSON text or a path.

    With `problem`, it must also be about that model, in any order and under any title.
    Whatever keeps it from being accepted raises `Rejected`, even a missing file.
    """
    if hasattr(document, "problem") and hasattr(document, "proof"):
        if problem is not None:
            require_same(model_of(document.problem), model_of(problem))
        check_proof(document.problem, document.proof)
        return _accepted(document.proof.claim, vars(document.proof))
    if isinstance(document, str) and re.match(r'\s*\{\s*"', document):
        document = checker.read_json(document, limits.max_depth)
    elif isinstance(document, (str, os.PathLike)):
        try:
            document = read_document(document, limits)
        except InputError as error:
            raise Rejected(printable(str(error))) from None
    return check_document(document, problem, limits).accepted


def check_proof(problem: Problem, proof: Proof) -> None:
    """Raise `Rejected` unless the proof holds for the problem."""
    model = model_of(problem)
    if problem.integers and isinstance(proof, (OptimalProof, FarkasProof, CrossedProof)):
        raise Rejected("a proof about an integer program must have steps")
    if isinstance(proof, OptimalProof):
        primal, dual = _exact("primal", proof.primal), _exact("dual", proof.dual)
        checker.prove_optimal(model, _number("objective", proof.objective), primal, dual)
    elif isinstance(proof, OptimalTree):
        objective, primal = _number("objective", proof.objective), _exact("primal", proof.primal)
        checker.prove_optimal_by_steps(model, objective, primal, read_steps(proof.steps))
    elif isinstance(proof, InfeasibleTree):
        checker.prove_infeasible_by_steps(model, read_steps(proof.steps))
    elif isinstance(proof, BoundsProof):
        checker.prove_bounds(
            model,
            None if proof.lower is None else _number("lower bound", proof.lower),
            None if proof.upper is None else _number("upper bound", proof.upper),
            None if proof.primal is None else _exact("primal", proof.primal),
            None if proof.dual is None else _exact("dual", proof.dual),
            None if proof.steps is None else read_steps(proof.steps),
        )
    elif isinstance(proof, FarkasProof):
        checker.prove_farkas(model, _exact("farkas", proof.farkas))
    elif isinstance(proof, UnboundedProof):
        checker.prove_unbounded(model, _exact("primal", proof.primal), _exact("ray", proof.ray))
    elif isinstance(proof, CrossedProof) and proof.kind in ("column", "row"):
        checker.prove_crossed(model, proof.kind, proof.index)
    else:
        raise Rejected("the proof is of no known kind")


def read_steps(steps: Steps) -> checker.Steps:
    """The steps of a proof in memory, as the checker takes them."""
    return checker.Parser(sys.maxsize, mpz, mpq).steps(steps)


def read_document(path: Path, limits: Limits) -> Any:
    """The JSON in a file, or on standard input for "-", as the stand-alone checker reads it."""
    piped = path == "-"
    try:
        with open(0 if piped else path, "rb", closefd=not piped) as stream:
            text = checker.read_text(stream, limits.max_bytes)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {cause}", os.fsdecode(path)) from None
    return checker.read_json(text, limits.max_depth)


def check_document(document: Any, problem: Problem | None, limits: Limits) -> Checked:
    """Check a JSON document, or raise `Rejected`."""
    prove, model, evidence = checker.parse(document, checker.Parser(limits.max_digits, mpz, mpq))
    if problem is not None:
        require_same(model, model_of(problem))
    prove(model, **evidence)
    return Checked(_accepted(document["claim"], evidence), model, evidence)


def _accepted(claim: str, parts: Mapping[str, Any]) -> Accepted:
    def number(key: str) -> Fraction | None:
        value = parts.get(key, parts.get("objective"))
        return None if value is None else to_fraction(value)

    accepted = Accepted(claim, number("objective"))
    accepted.lower, accepted.upper = number("lower"), number("upper")
    return accepted


def model_of(problem: Problem) -> Model:
    """The problem as the checker takes it. Nothing is copied."""
    return Model._make(_MODEL_FIELDS(problem))


def _number(what: str, number: Rational) -> Rational:
    if type(number) not in _EXACT:
        raise Rejected(f"the {what} is not an exact number")
    return number


def _exact(what: str, vector: Vector) -> checker.Vector:
    if type(vector.denominator) not in _EXACT or not _EXACT.issuperset(map(type, vector.values)):
        raise Rejected(f"{what} holds a number that is not exact")
    return vector.values, vector.denominator


def require_same(stated: Model, given: Model) -> None:
    """Raise `Rejected` unless a certificate's model is the given one, in any order."""
    if difference := next(_differences(stated, given), None):
        raise Rejected(f"the certificate is about another model: {difference}")


def _differences(stated: Model, given: Model) -> Iterator[str]:
    """How a certificate's model differs from the given one, apart from order and title."""
    if stated.sense != given.sense:
        yield f"its sense is {stated.sense}, not {given.sense}"
    if stated.offset != given.offset:
        yield "its constant differs"
    for kind, body, by_name in (("column", "cost", _columns), ("row", "coefficients", _rows)):
        ours, theirs = by_name(stated), by_name(given)
        if ours == theirs:
            continue
        yield from (f"it lacks {kind} {quoted(name)}" for name in theirs if name not in ours)
        yield from (f"it has an extra {kind} {quoted(name)}" for name in ours if name not in theirs)
        for name, parts in ours.items():
            words = body, "lower side", "upper side", "integrality"
            for part, one, other in zip(words, parts, theirs[name]):
                if one != other:
                    yield f"{kind} {quoted(name)} differs in its {part}"


def _columns(model: Model) -> Mapping[str, Sequence[Any]]:
    is_integer = map(model.integers.__contains__, range(len(model.costs)))
    parts = zip(model.costs, model.column_lower, model.column_upper, is_integer)
    return dict(zip(model.column_names, parts))


def _rows(model: Model) -> Mapping[str, Sequence[Any]]:
    names = model.column_names
    terms: Iterator[dict[str, Rational]] = (
        {names[j]: a for j, a in row.items() if a} for row in model.row_terms
    )
    return dict(zip(model.row_names, zip(terms, model.row_lower, model.row_upper)))
