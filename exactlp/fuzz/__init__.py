"""Test a solver on problems whose answers are proven.

The strategies need Hypothesis, which is imported when one of them is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

_HOMES = {
    "assert_correct": "faults",
    "campaign": "campaigns",
    "from_linprog": "solvers.libraries",
    "reduce": "reducing",
}

__all__ = [
    "assert_correct",
    "campaign",
    "dualised",
    "from_linprog",
    "permuted",
    "planted",
    "reduce",
    "scaled",
    "transformed",
    "with_redundant_row",
]

if TYPE_CHECKING:
    from exactlp.fuzz.campaigns import campaign
    from exactlp.fuzz.faults import assert_correct
    from exactlp.fuzz.reducing import reduce
    from exactlp.fuzz.solvers.libraries import from_linprog
    from exactlp.fuzz.strategies import (
        dualised,
        permuted,
        planted,
        scaled,
        transformed,
        with_redundant_row,
    )
else:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'exactlp.fuzz' has no attribute {name!r}")
        return getattr(import_module(f"exactlp.fuzz.{_HOMES.get(name, 'strategies')}"), name)
