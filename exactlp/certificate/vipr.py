"""Certificates in VIPR 1.0, the format of Cheung, Gleixner and Steffy, for their `viprchk`.

VIPR knows only constraints with one side, so each finite side of a column or row is a constraint.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from exactlp.certificate.checking import check_proof, model_of, read_steps
from exactlp.certificate.derivations import Derivations, constraint_text, vector_text
from exactlp.certificate.document import Certificate
from exactlp.certificate.proofs import BoundsProof, CrossedProof, Proof, UnboundedProof
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, fraction_text
from exactlp.model.problem import Problem


class _Constraint(NamedTuple):
    variable: int
    relation: str
    side: Rational


def vipr_text(certificate: Certificate) -> str:
    """The VIPR file for a certificate of an optimum, of bounds or of infeasibility."""
    stated, proof = certificate.problem, certificate.proof
    if isinstance(proof, UnboundedProof):
        raise InputError("VIPR cannot state that a problem is unbounded; keep the JSON certificate")
    check_proof(stated, proof)
    sign = 1 if stated.sense == "min" else -1
    objective = getattr(proof, "objective", None)
    ends = (proof.lower, proof.upper) if isinstance(proof, BoundsProof) else (objective, objective)
    best, attained = ends[::sign]
    is_infeasible = proof.claim == "infeasible"
    has_constant = not is_infeasible and bool(stated.offset or not any(stated.costs))
    problem = _with_constant_column(stated) if has_constant else stated
    constraints = list(_constraints(problem))
    lines = list(_constraint_lines(problem, constraints))
    numbers = {(c.variable, c.relation): k for k, c in enumerate(constraints)}
    steps = _steps(proof, sign) if is_infeasible or best is not None else []
    if any(kind in ("close", "tighten") and stated.row_count in y for kind, y, _ in steps):
        numbers[len(problem.lower), "L"] = len(lines)
        costs = {j: sign * cost for j, cost in enumerate(stated.costs)}
        lines.append(constraint_text("cutoff", "L", sign * (attained - stated.offset), costs))
    derivations = Derivations(
        model_of(stated), attained, best, numbers, len(lines), problem.column_count
    )
    if steps:
        derivations.follow(steps)
    claim = ["RTP infeas", "SOL 0"]
    if not is_infeasible:
        lower, upper = (
            infinite if end is None else fraction_text(end)
            for end, infinite in zip(ends, ("-inf", "inf"))
        )
        claim = [f"RTP range {lower} {upper}", f"SOL {int(attained is not None)}"]
        if attained is not None:
            point = [*vars(proof)["primal"], *[stated.offset] * has_constant]
            claim.append(f"point {vector_text(dict(enumerate(point)))}")
    n = problem.column_count
    return "\n".join(
        [
            *("VER 1.0", f"VAR {n}", *_tokens(problem.column_names)),
            " ".join(map(str, ["INT", len(problem.integers), *sorted(problem.integers)])),
            *(f"OBJ {problem.sense}", vector_text(dict(enumerate(problem.costs)))),
            *(f"CON {len(lines)} {sum(c.variable < n for c in constraints)}", *lines),
            *(*claim, f"DER {len(derivations.lines)}", *derivations.lines, ""),
        ]
    )


def _steps(proof: Proof, sign: int) -> list[Any]:
    """Any proof as steps. That of a linear program is a tree with one leaf."""
    parts = vars(proof)
    if parts.get("steps") is not None:
        return list(read_steps(parts["steps"]))
    if isinstance(proof, CrossedProof):
        return [("close", {}, 0)]
    if "farkas" in parts:
        return [("close", {i: y for i, y in enumerate(parts["farkas"]) if y}, 0)]
    dual = parts["dual"]
    return [("close", {i: sign * y for i, y in enumerate(dual.values) if y}, dual.denominator)]


def _with_constant_column(problem: Problem) -> Problem:
    """The constant as a fixed column. `viprchk` needs one for an empty objective, too."""
    name = "constant"
    while name in problem.column_index:
        name += "_"
    fixed = problem.offset
    return replace(
        problem,
        offset=ZERO,
        column_names=(*problem.column_names, name),
        costs=(*problem.costs, ONE),
        column_lower=(*problem.column_lower, fixed),
        column_upper=(*problem.column_upper, fixed),
    )


def _constraints(problem: Problem) -> Iterator[_Constraint]:
    """The finite sides, with those of the columns first."""
    for variable, (lower, upper) in enumerate(zip(problem.lower, problem.upper)):
        sides = {"E": lower} if lower == upper else {"G": lower, "L": upper}
        for relation, side in sides.items():
            if side is not None:
                yield _Constraint(variable, relation, side)


def _constraint_lines(problem: Problem, constraints: list[_Constraint]) -> Iterator[str]:
    n, endings = problem.column_count, {"E": "", "G": "_lower", "L": "_upper"}
    labels = _tokens(problem.variable_name(c.variable) + endings[c.relation] for c in constraints)
    for label, (variable, relation, side) in zip(labels, constraints):
        terms: Mapping[int, Rational] = (
            {variable: ONE} if variable < n else problem.row_terms[variable - n]
        )
        yield constraint_text(label, relation, side, terms)


def _tokens(names: Iterable[str]) -> Iterator[str]:
    """Distinct names with no blank, nothing unprintable and no `%`, which starts a comment."""
    taken: set[str] = set()
    for number, name in enumerate(names):
        token = "".join(c if c.isprintable() and c not in " %" else "_" for c in name)
        while not token or token in taken:
            token += f"#{number}"
        taken.add(token)
        yield token
