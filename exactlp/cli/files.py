"""The files that a command is given: models in, and the paths that results will go to."""

from __future__ import annotations

import io
import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from exactlp.cli import output
from exactlp.model.errors import InputError
from exactlp.model.files import check_writable, content_suffix, source_name
from exactlp.model.limits import Limits

if TYPE_CHECKING:
    from exactlp.model.control import Control
    from exactlp.model.problem import Problem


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

    def open(self) -> BinaryIO:
        """The file as any of the readers takes it."""
        stream = io.BytesIO(self.data)
        stream.name = self.name
        return stream


def opened(source: str | Shipped) -> str | BinaryIO:
    """A path or a shipped file, as the readers take them."""
    return source if isinstance(source, str) else source.open()


def read_model(
    source: str | Shipped,
    reading: Mapping[str, Any],
    control: Control,
    warn: Callable[[Any], None] = output.warn,
) -> Problem:
    """Read a model with the keywords from `options.reading`."""
    from exactlp.formats.models.files import read

    control.report("reading the model")
    return read(opened(source), **reading, warn=warn, control=control)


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


def output_paths(target: str | None, models: list[str], suffix: str) -> list[str | None]:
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
