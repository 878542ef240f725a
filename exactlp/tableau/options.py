"""The choices that the pivoting methods leave open."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from exactlp.model.errors import InputError
from exactlp.model.numbers import Rational, exact, short_text

Rule: TypeAlias = Literal["dantzig", "bland", "largest-improvement", "steepest-edge"]
Target: TypeAlias = Literal["most-violated", "least-violated", "first"]
OnDual: TypeAlias = Literal["never", "always", "auto"]

METHODS = ("chretienne", "two-phase", "composite", "self-dual", "dual-simplex", "big-m")
RULES: tuple[Rule, ...] = get_args(Rule)
TARGETS: tuple[Target, ...] = get_args(Target)
ON_DUAL: tuple[OnDual, ...] = get_args(OnDual)


def require_choice(subject: str, value: object, choices: tuple[str, ...]) -> None:
    """Refuse a value that is not among the choices, and list them."""
    if value not in choices:
        raise InputError(f"{subject} must be one of {', '.join(choices)}, not {value!r}")


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to pivot. Numbers may be given in any exact form, and are kept as `mpq`."""

    rule: Rule = "dantzig"
    """The entering rule, but for P2, composite and self-dual. In a dual simplex pivot it picks the
    row that leaves."""
    lexicographic: bool = False
    """Break ties in the ratio test lexicographically, instead of by lowest number."""
    alpha: Rational = "1/10"
    """P2 is used while at least this share of the rows is in C⁻, and P1 below it."""
    patience: int = 3
    """P2 may pass over a steeper column this often between promotions; then P1 takes over.

    With 0 there is no such limit, as in the paper.
    """
    count_objective: bool = True
    """P2 counts the objective as one more row to raise."""
    target: Target = "first"
    """Which variable of C⁻ becomes p."""
    dual: OnDual = "never"
    """Run on the dual problem; "auto" does so when its C⁻ starts smaller."""
    anti_cycling: bool = True
    """When a basis repeats, turn to Bland's rule. Without this, `CycleFound` is raised."""
    epsilon: Rational = "1/1000"
    """The weight of the objective in the composite method's prices."""

    def __post_init__(self) -> None:
        require_choice("the rule", self.rule, RULES)
        require_choice("the target", self.target, TARGETS)
        require_choice("dual", self.dual, ON_DUAL)
        for name in ("lexicographic", "count_objective", "anti_cycling"):
            if not isinstance(flag := getattr(self, name), bool):
                raise InputError(f"{name} must be True or False, not {flag!r}")
        if type(self.patience) is not int or self.patience < 0:
            raise InputError(f"patience must be a whole number, 0 or more, not {self.patience!r}")
        for name in ("alpha", "epsilon"):
            try:
                number = exact(getattr(self, name))
            except InputError as error:
                raise InputError(f"{name}: {error.cause}") from None
            if number < 0:
                raise InputError(f"{name} must be zero or more, not {short_text(number)}")
            object.__setattr__(self, name, number)


DEFAULT_OPTIONS = Options()
