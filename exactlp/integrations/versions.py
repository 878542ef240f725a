"""The releases of each library that its adapter works with."""

from __future__ import annotations

import re
from importlib import metadata

SUPPORTED = {
    "cobra": ("0.29", "1"),
    "cvxpy": ("1.6", "2"),
    "linopy": ("0.5", "1"),
    "optlang": ("1.8", "2"),
    "pulp": ("2.7", "5"),
    "pyomo": ("6.8", "7"),
}
"""The oldest release that works, and the first that is refused. The extras say the same."""


def require(library: str) -> None:
    """Refuse a release whose interface may differ: a misread model would pass the checker."""
    try:
        found = metadata.version(library)
    except metadata.PackageNotFoundError:
        return  # The import that follows says so, unless the library is a checkout on the path.
    oldest, refused = SUPPORTED[library]
    if not _numbers(oldest) <= _numbers(found) < _numbers(refused):
        raise ImportError(
            f"exactlp works with {library} from {oldest} and below {refused}, but {found} is "
            f"installed; run: pip install '{library}>={oldest},<{refused}'",
            name=library,
        )


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]
