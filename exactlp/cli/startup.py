"""Shortens the start of the real command, which takes longer than most solves."""

from __future__ import annotations

import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from importlib.machinery import PathFinder
from types import ModuleType
from typing import Any

_METADATA = "importlib.metadata"


def hasten(command: str) -> None:
    # Start-up and reading make many objects and no cycles, so frequent collection only costs.
    gc.set_threshold(100_000)
    if command not in ("fuzz", "reduce"):  # A solver under test gets the environment as it is.
        # Our matrices are sparse, so OpenBLAS would start a thread for each core in vain.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if _METADATA not in sys.modules:
        _import_gmpy2()


def _import_gmpy2() -> None:
    """To learn its own version it loads `importlib.metadata`, and so `email` and `zipfile`.

    A stand-in answers that one question from the name of its folder, and hands on any other.
    """

    def real(name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        withdraw()
        return getattr(import_module(_METADATA), name)

    def withdraw() -> None:
        if sys.modules.get(_METADATA) is stand_in:
            del sys.modules[_METADATA]

    def version(package: str) -> str:
        names = []
        if (spec := PathFinder.find_spec(package)) and spec.origin:
            with suppress(OSError):
                names = os.listdir(os.path.dirname(os.path.dirname(spec.origin)))
        found = [n for n in names if n.startswith(f"{package}-") and n.endswith(".dist-info")]
        if len(found) != 1:
            return str(real("version")(package))
        return found[0].removeprefix(f"{package}-").removesuffix(".dist-info")

    stand_in = sys.modules[_METADATA] = ModuleType(_METADATA)
    vars(stand_in).update(version=version, __getattr__=real)
    try:
        import_module("gmpy2")
    finally:
        withdraw()
