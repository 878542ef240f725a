"""Takes a model's answer from the certificate that an earlier run stored."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from exactlp import checker
from exactlp.certificate.checking import check
from exactlp.certificate.document import Certificate
from exactlp.certificate.proofs import BoundsProof, CrossedProof, Proof, Proposal, is_within
from exactlp.model.limits import Limits
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.model.vector import Vector
from exactlp.result import Bounds, Result, certify_within


def stored_answer(data: bytes, problem: Problem, gap: Rational, limits: Limits) -> Result | Bounds:
    """What a certificate proves of this model, whose rows and columns may be in another order.

    Raises `Rejected` if it is damaged, false, or about another model.
    """
    text = checker.read_text(io.BufferedReader(io.BytesIO(data)), limits.max_bytes)
    kept = Certificate.from_dict(checker.read_json(text, limits.max_depth), limits=limits)
    stated, proof = kept.problem, kept.proof
    if replace(stated, name=problem.name) != problem:
        check(kept, problem)
        rows = [stated.row_index[name] for name in problem.row_names]
        proof = reordered(proof, rows, [stated.column_index[name] for name in problem.column_names])
    if isinstance(proof, BoundsProof) and not is_within(proof.lower, proof.upper, gap):
        return Bounds(problem, Proposal(proof), "stored")
    return certify_within(problem, Proposal(proof), "stored", gap)


def reordered(proof: Proof, rows: Sequence[int], columns: Sequence[int]) -> Proof:
    """The proof for `problem.restricted(rows, columns)`, where that leaves nothing out."""
    if isinstance(proof, CrossedProof):
        return replace(proof, index=(rows if proof.kind == "row" else columns).index(proof.index))
    row_places, column_places = (
        {old: new for new, old in enumerate(order)} for order in (rows, columns)
    )

    def moved(pairs: str, places: dict[int, int]) -> str:
        """Rows that the proof itself adds come after the model's, and keep their numbers."""
        split = (pair.partition(":") for pair in pairs.split())
        return " ".join(f"{places.get(int(k), k)}:{number}" for k, _, number in split)

    changes: dict[str, Any] = {}
    for key, part in vars(proof).items():
        if isinstance(part, Vector):
            order = columns if key in ("primal", "ray") else rows
            changes[key] = Vector(tuple([part.values[k] for k in order]), part.denominator)
        elif key == "steps" and part is not None:
            changes[key] = tuple(
                (
                    kind,
                    moved(first, row_places if kind in ("tighten", "close") else column_places),
                    moved(second, column_places) if kind == "tighten" else second,
                )
                for kind, first, second in part
            )
    return replace(proof, **changes)
