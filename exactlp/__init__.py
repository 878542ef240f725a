"""Solve linear and integer programs in exact rational arithmetic, and prove every answer.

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
    "Control": "model.control",
    "ExactLPError": "model.errors",
    "Explanation": "explanation.explain",
    "Finished": "parallel.jobs",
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
    "Run": "comparison",
    "SizeWarning": "model.errors",
    "Unbounded": "result",
    "Unfinished": "explanation.explain",
    "Unverified": "verification.verdict",
    "Verdict": "verification.verdict",
    "WithinGap": "result",
    "check": "certificate.checking",
    "compare": "comparison",
    "explain": "explanation.explain",
    "linprog": "integrations.scipy",
    "milp": "integrations.scipy",
    "read": "formats.models.files",
    "solve": "solver",
    "solve_many": "parallel.batches",
    "verify": "verification.verify",
    "verify_many": "parallel.batches",
    "write": "formats.models.files",
}

__all__ = [
    "Basis",
    "Bounds",
    "Certificate",
    "Claim",
    "Control",
    "ExactLPError",
    "Explanation",
    "Finished",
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
    "Run",
    "SizeWarning",
    "Unbounded",
    "Unfinished",
    "Unverified",
    "Verdict",
    "WithinGap",
    "check",
    "compare",
    "explain",
    "linprog",
    "milp",
    "read",
    "solve",
    "solve_many",
    "verify",
    "verify_many",
    "write",
]

if TYPE_CHECKING:
    from exactlp.certificate.checking import check
    from exactlp.certificate.document import Certificate
    from exactlp.checker import Rejected
    from exactlp.comparison import Run, compare
    from exactlp.explanation.explain import Explanation, Unfinished, explain
    from exactlp.formats.models.files import read, write
    from exactlp.integrations.scipy import linprog, milp
    from exactlp.model.basis import Basis
    from exactlp.model.claim import Claim
    from exactlp.model.control import Control
    from exactlp.model.errors import (
        ExactLPError,
        InputError,
        InputWarning,
        LimitReached,
        SizeWarning,
    )
    from exactlp.model.limits import Limits
    from exactlp.model.problem import Problem
    from exactlp.parallel.batches import solve_many, verify_many
    from exactlp.parallel.jobs import Finished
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
