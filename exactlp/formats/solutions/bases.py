"""The basis that a file gives, for starting from."""

from __future__ import annotations

from exactlp.formats.solutions.files import read_claim
from exactlp.model.basis import Basis
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.files import Source, source_name
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.problem import Problem


def read_basis(
    source: Source,
    problem: Problem,
    *,
    limits: Limits = DEFAULT_LIMITS,
    control: Control | None = None,
) -> Basis:
    """The basis in a basis file, or in a solution file that has one."""
    claim = read_claim(source, problem.relaxed(), limits=limits, control=control)
    if claim.basis is None:
        raise InputError("the file holds no basis", source_name(source))
    return claim.basis
