"""The files that a command is given: models in, and the paths that results will go to."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from exactlp.cli import output
from exactlp.model.errors import InputError
from exactlp.model.files import check_writable
from exactlp.parallel.files import Shipped, opened

if TYPE_CHECKING:
    from exactlp.model.control import Control
    from exactlp.model.problem import Problem


def model_source(name: str) -> str | Shipped:
    """The path; or, if there is no such file, the gallery's example of that name."""
    if name == "-" or "." in name or os.path.isfile(name):
        return name
    from exactlp.teach.examples import gallery, is_in_gallery

    return Shipped(name, str(gallery(name)).encode()) if is_in_gallery(name) else name


def read_model(
    name: str,
    reading: Mapping[str, Any],
    control: Control,
    warn: Callable[[Any], None] = output.warn,
) -> Problem:
    """Read a model with the keywords from `options.reading`."""
    from exactlp.formats.models.files import read

    control.report("reading the model")
    return read(opened(model_source(name)), **reading, warn=warn, control=control)


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse, before any long work, paths that cannot be written or that would destroy something.

    None stands for an option that was not given.
    """
    # A table, since comparing each output with each input would be slow for a large batch.
    taken: dict[object, str] = {_identity(path): "an input" for path in inputs if path is not None}
    for path in outputs:
        if path is None or path == "-":
            continue
        check_writable(path)
        if os.path.exists(path) and not os.path.isfile(path):
            continue  # A device or a pipe holds nothing to destroy.
        if (identity := _identity(path)) in taken:
            raise InputError(f"it is {taken[identity]}, so it will not be overwritten", path)
        taken[identity] = "another output"
        if not os.access(os.path.dirname(os.path.realpath(path)), os.W_OK | os.X_OK):
            raise InputError("cannot be written: its folder is read-only", path)


def _identity(path: str) -> object:
    """What all the names and links of one file have in common."""
    try:
        status = os.fstat(0) if path == "-" else os.stat(path)
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino
