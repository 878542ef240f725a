"""Takes a model's answer from the certificate that an earlier run stored."""

from __future__ import annotations

import io

from exactlp import checker
from exactlp.certificate.document import proof_for
from exactlp.certificate.proofs import BoundsProof, Proposal, is_within
from exactlp.model.limits import Limits
from exactlp.model.numbers import Rational
from exactlp.model.problem import Problem
from exactlp.result import Bounds, Result, certify_within


def stored_answer(data: bytes, problem: Problem, gap: Rational, limits: Limits) -> Result | Bounds:
    """What a certificate proves of this model, whose rows and columns may be in another order.

    Raises `Rejected` if it is damaged, false, or about another model.
    """
    text = checker.read_text(io.BufferedReader(io.BytesIO(data)), limits.max_bytes)
    proof = proof_for(checker.read_json(text, limits.max_depth), problem, limits)
    if isinstance(proof, BoundsProof) and not is_within(proof.lower, proof.upper, gap):
        return Bounds(problem, Proposal(proof), "stored")
    return certify_within(problem, Proposal(proof), "stored", gap)
