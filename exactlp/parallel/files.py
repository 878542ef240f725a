"""The files of a batch: models on their way to a worker, and the names of what is stored."""

from __future__ import annotations

import io
import os
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from exactlp.model.errors import InputError
from exactlp.model.files import content_suffix, source_name
from exactlp.model.limits import Limits


class Shipped(NamedTuple):
    """A file's name and bytes, for a worker that cannot see the disk that it is on."""

    name: str
    data: bytes

    @classmethod
    def load(cls, path: str, limits: Limits) -> Shipped:
        """The file as it is stored; `-` is standard input."""
        name, kept = source_name(path), io.BytesIO()
        try:
            with open(0 if path == "-" else path, "rb", closefd=path != "-") as stream:
                while block := stream.read(1 << 20):
                    kept.write(block)
                    if kept.tell() > limits.max_bytes:
                        raise InputError(limits.passed("max_bytes", "its size in bytes"), name)
        except OSError as error:
            raise InputError(f"cannot be read: {str(error.strerror).lower()}", name) from None
        return cls(name, kept.getvalue())


def opened(source: Any) -> Any:
    """A shipped file as the readers take it. Anything else stays as it is."""
    if not isinstance(source, Shipped):
        return source
    stream = io.BytesIO(source.data)
    stream.name = source.name
    return stream


def output_paths(target: str | None, models: Sequence[str], suffix: str) -> list[str | None]:
    """Where each model's output goes, for an option that names a file or a folder.

    With several models, or a name that is a folder's, it is a folder, which is made if need be.
    There `afiro.mps.gz` gives `afiro` and the suffix. Models that would share a name each get a
    mark made from their path, so that no name depends on the order of the models.
    """
    if target is None:
        return [None] * len(models)
    if len(models) == 1 and os.path.basename(target) and not os.path.isdir(target):
        return [target]
    if target == "-":
        raise InputError("the results of several models need a folder, not standard output")
    try:
        os.makedirs(target, exist_ok=True)
    except OSError as error:
        cause = "this is a file" if os.path.isfile(target) else error.strerror
        raise InputError(f"a folder is needed for the results: {cause}", target) from None
    namesakes = Counter(_stem(model).casefold() for model in models)
    names, used = [], set()
    for model in models:
        name = _stem(model)
        if namesakes[name.casefold()] > 1:
            import hashlib

            name += "-" + hashlib.sha256(os.fsencode(os.path.normpath(model))).hexdigest()[:8]
        while name.casefold() in used:  # The same path, given again.
            name += "+"
        used.add(name.casefold())
        names.append(name)
    return [os.path.join(target, name + suffix) for name in names]


def _stem(path: str) -> str:
    """A model's name without its folder and extensions."""
    if path == "-":
        return "stdin"
    stem, extension = os.path.splitext(os.path.basename(path))
    return stem if extension.lower() == content_suffix(path) else os.path.splitext(stem)[0]
