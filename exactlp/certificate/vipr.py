"""Certificates in VIPR 1.0, the format of Cheung, Gleixner and Steffy, for their `viprchk`.

VIPR knows only constraints with one side. So each finite side of a column or row is a constraint,
and the proof is one sum of them, weighted by the duals and the reduced costs.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from exactlp.certificate.checking import check_proof, model_of
from exactlp.certificate.document import Certificate
from exactlp.certificate.proofs import CrossedProof, FarkasProof, OptimalProof, UnboundedProof
from exactlp.checker import reduced_costs
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, Rational, exact, fraction_text
from exactlp.model.problem import Problem


class _Constraint(NamedTuple):
    variable: int
    relation: str
    side: Rational


def vipr_text(certificate: Certificate) -> str:
    """The VIPR file for an optimal or infeasible certificate."""
    problem, proof = certificate.problem, certificate.proof
    if isinstance(proof, UnboundedProof):
        raise InputError("VIPR cannot state that a problem is unbounded; keep the JSON certificate")
    check_proof(problem, proof)
    assert isinstance(proof, (OptimalProof, FarkasProof, CrossedProof))
    point: list[Rational] = list(proof.primal) if isinstance(proof, OptimalProof) else []
    if isinstance(proof, OptimalProof) and (problem.offset or not any(problem.costs)):
        point.append(problem.offset)
        problem = _with_constant_column(problem)
    constraints = list(_constraints(problem))
    weights = _weights(problem, proof, constraints)
    if isinstance(proof, OptimalProof):
        value = fraction_text(proof.objective)
        claim = [f"RTP range {value} {value}", "SOL 1", f"optimum {_vector(enumerate(point))}"]
        derived = f"bound {'G' if problem.sense == 'min' else 'L'} {value} OBJ"
    else:
        gap = sum(weight * constraint.side for weight, constraint in zip(weights, constraints))
        claim = ["RTP infeas", "SOL 0"]
        derived = f"contradiction G {fraction_text(gap)} 0"
    derivation = f"{derived} {{ lin {_vector(enumerate(weights))} }} -1"
    return "\n".join([*_problem_lines(problem, constraints), *claim, "DER 1", derivation, ""])


def _with_constant_column(problem: Problem) -> Problem:
    """The constant as a fixed column. `viprchk` needs one for an empty objective, too."""
    name = "constant"
    while name in problem.column_index:
        name += "_"
    fixed = problem.offset
    return replace(
        problem,
        offset=exact(0),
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


def _weights(
    problem: Problem,
    proof: OptimalProof | FarkasProof | CrossedProof,
    constraints: Sequence[_Constraint],
) -> list[Rational]:
    """The multiplier of each constraint in the sum that gives the bound or the contradiction."""
    if isinstance(proof, CrossedProof):
        crossed = proof.index + (problem.column_count if proof.kind == "row" else 0)
        return [(1 if c.relation == "G" else -1) * (c.variable == crossed) for c in constraints]
    if isinstance(proof, OptimalProof):
        rows, scale, sense = proof.dual, proof.dual.denominator, problem.sense
    else:
        rows, scale, sense = proof.farkas, 0, "min"
    columns = reduced_costs(model_of(problem), rows.values, scale)
    weights = [exact(value) / rows.denominator for value in (*columns, *rows.values)]
    unused = ["L" if (weight > 0) == (sense == "min") else "G" for weight in weights]
    return [0 if c.relation == unused[c.variable] else weights[c.variable] for c in constraints]


def _problem_lines(problem: Problem, constraints: Sequence[_Constraint]) -> Iterator[str]:
    n = problem.column_count
    yield from ("VER 1.0", f"VAR {n}", *_tokens(problem.column_names), "INT 0")
    yield from (f"OBJ {problem.sense}", _vector(enumerate(problem.costs)))
    yield f"CON {len(constraints)} {sum(c.variable < n for c in constraints)}"
    endings = {"E": "", "G": "_lower", "L": "_upper"}
    labels = _tokens(problem.variable_name(c.variable) + endings[c.relation] for c in constraints)
    for label, (variable, relation, side) in zip(labels, constraints):
        terms: Mapping[int, Rational] = (
            {variable: ONE} if variable < n else problem.row_terms[variable - n]
        )
        yield f"{label} {relation} {fraction_text(side)} {_vector(sorted(terms.items()))}"


def _vector(entries: Iterable[tuple[int, Rational]]) -> str:
    pairs = [f"{index} {fraction_text(value)}" for index, value in entries if value]
    return "  ".join([str(len(pairs)), *pairs])


def _tokens(names: Iterable[str]) -> Iterator[str]:
    """Distinct names with no blank, nothing unprintable and no `%`, which starts a comment."""
    taken: set[str] = set()
    for number, name in enumerate(names):
        token = "".join(c if c.isprintable() and c not in " %" else "_" for c in name)
        while not token or token in taken:
            token += f"#{number}"
        taken.add(token)
        yield token
