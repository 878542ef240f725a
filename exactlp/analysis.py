"""The names under which version 0.1.0 pickled verdicts and explanations. Only pickle needs them."""

# ruff: noqa: F401
import sys

from exactlp.engine.margins import Margin
from exactlp.explanation.binding_constraints import Members, Optimum
from exactlp.explanation.derivation import Ray, Step, Sum
from exactlp.explanation.explain import Explanation, Unfinished, explain
from exactlp.explanation.feasibility_relaxation import Change, LeastChange, NoChangeHelps
from exactlp.explanation.iis import Bound, Subset
from exactlp.explanation.sensitivity_ranging import Range, Ranging
from exactlp.explanation.shadow_prices import Rates, RowRates
from exactlp.explanation.unbounded_ray import Escape, MissingSide
from exactlp.explanation.uniqueness import Uniqueness
from exactlp.verification.verdict import Repair, Verdict
from exactlp.verification.verify import verify
from exactlp.verification.violations import Violation

for _module in (
    *("argument", "escape", "explanation", "judgement", "least_change", "margins", "optimum"),
    *("ranging", "rates", "subset", "uniqueness", "verdict", "verification"),
):
    sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
