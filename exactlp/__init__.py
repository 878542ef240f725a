"""Solve linear programs in exact rational arithmetic, and prove every answer.

Names are imported on first use, so that a command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

_HOMES = {
    "Basis": "model.basis",
    "Bounds": "result",
    "Certificate": "certificate.document",
    "Claim": "model.claim",
    "ExactLPError": "model.errors",
    "Explanation": "explanation.explain",
    "Infeasible": "result",
    "InputError": "model.errors",
    "InputWarning": "model.errors",
    "LimitReached": "model.errors",
    "Limits": "model.limits",
    "Optimal": "result",
    "Options": "tableau.options",
    "Problem": "model.problem",
    "Rejected": "checker",
    "Result": "result",
    "Unbounded": "result",
    "Unfinished": "explanation.explain",
    "Unverified": "verification.verdict",
    "Verdict": "verification.verdict",
    "WithinGap": "result",
    "check": "certificate.checking",
    "explain": "explanation.explain",
    "linprog": "integrations.scipy",
    "read": "formats.models.files",
    "solve": "solver",
    "verify": "verification.verify",
    "write": "formats.models.files",
}

__all__ = [
    "Basis",
    "Bounds",
    "Certificate",
    "Claim",
    "ExactLPError",
    "Explanation",
    "Infeasible",
    "InputError",
    "InputWarning",
    "LimitReached",
    "Limits",
    "Optimal",
    "Options",
    "Problem",
    "Rejected",
    "Result",
    "Unbounded",
    "Unfinished",
    "Unverified",
    "Verdict",
    "WithinGap",
    "check",
    "explain",
    "linprog",
    "read",
    "solve",
    "verify",
    "write",
]

if TYPE_CHECKING:
    from exactlp.certificate.checking import check
    from exactlp.certificate.document import Certificate
    from exactlp.checker import Rejected
    from exactlp.explanation.explain import Explanation, Unfinished, explain
    from exactlp.formats.models.files import read, write
    from exactlp.integrations.scipy import linprog
    from exactlp.model.basis import Basis
    from exactlp.model.claim import Claim
    from exactlp.model.errors import ExactLPError, InputError, InputWarning, LimitReached
    from exactlp.model.limits import Limits
    from exactlp.model.problem import Problem
    from exactlp.result import Bounds, Infeasible, Optimal, Result, Unbounded, WithinGap
    from exactlp.solver import solve
    from exactlp.tableau.options import Options
    from exactlp.verification.verdict import Unverified, Verdict
    from exactlp.verification.verify import verify
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactlp' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"exactlp.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
