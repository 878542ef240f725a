"""Opening files within limits, and saving them whole or not at all."""

from __future__ import annotations

import io
import os
import re
import stat
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from typing import IO, Any, TypeAlias

from exactlp.model.control import Control
from exactlp.model.decoding import decode, plain_lines
from exactlp.model.errors import InputError
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.text import printable

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | IO[Any]
"""A path, "-" for standard input, or an open text or binary file."""

_CHUNK = 1 << 20
_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh[1-9](?:1AY|\x17rE))|(?P<lzma>\xfd7zXZ)"
    rb"|(?P<zip>PK\x03\x04)|(?P<zstd>\x28\xb5\x2f\xfd)|(?P<tar>.{257}ustar[\0 ][0 ][0\0])",
    re.DOTALL,
)
_BZ2_WEIGHT = 4
"""bz2 unpacks so slowly that an endless one must be refused sooner."""
_MOST_LAYERS = 2
"""Web servers sometimes compress an archive once more."""


def source_name(source: Source) -> str:
    """What to call the source in messages."""
    if isinstance(source, (str, os.PathLike)):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the open file"


def read_text(
    source: Source,
    limits: Limits = DEFAULT_LIMITS,
    *,
    encoding: str | None = None,
    warn: Callable[[str], None] | None = None,
    control: Control | None = None,
) -> str:
    """The whole text, decompressed and decoded, with `\\n` line ends.

    `warn` hears of it when the encoding had to be guessed. Every failure is an `InputError`.
    """
    name = source_name(source)
    control = control or Control()
    try:
        data = _contents(source, limits, control)
        if isinstance(data, str):
            return plain_lines(data)
        data = _unpacked(data, limits, control)
        guesses: list[str] = []
        text = plain_lines(decode(data, encoding, guesses.append))
    except InputError as error:
        raise InputError(error.cause, name, error.line) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {_reason(error)}", name) from None
    if guesses and warn:
        warn(printable(f"{name}, {guesses[0]}"))
    return text


def _contents(source: Source, limits: Limits, control: Control) -> bytearray | str:
    if source == "-":
        if sys.stdin is None:
            raise InputError("it is closed")
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            if os.fstat(file.fileno()).st_size > limits.max_bytes:
                raise InputError(limits.passed("max_bytes", "its size in bytes"))
            return _drain(file, limits, control)
    if not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not {type(source).__name__}")
    if isinstance(source.read(0), bytes):
        return _drain(source, limits, control)
    return _drain(source, limits, control).decode("utf-8", "surrogatepass")


def _drain(file: IO[Any], limits: Limits, control: Control, weight: int = 1) -> bytearray:
    """All that the file holds; text is gathered as UTF-8, so that the limit counts bytes."""
    data = bytearray()
    read = getattr(file, "read1", file.read)
    while chunk := read(_CHUNK):
        data += chunk.encode("utf-8", "surrogatepass") if isinstance(chunk, str) else chunk
        if weight * len(data) > limits.max_bytes:
            counted = f", which for bz2 counts {weight} times," if weight > 1 else ""
            raise InputError(limits.passed("max_bytes", f"its full size in bytes{counted}"))
        control.tick()
    return data


def _unpacked(data: bytearray, limits: Limits, control: Control) -> bytearray:
    layers = 0
    while magic := _MAGIC.match(data):
        kind = str(magic.lastgroup)
        layers += 1
        if kind not in _COMPRESSORS.values() or layers > _MOST_LAYERS:
            raise InputError(f"this is a {kind} archive: unpack it first")
        library = import_module(kind)
        try:
            with library.open(io.BytesIO(data)) as file:
                data = _drain(file, limits, control, _BZ2_WEIGHT if kind == "bz2" else 1)
        except EOFError:
            raise InputError("the archive is cut short") from None
        except (OSError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
            raise InputError(f"the archive is damaged: {error}") from None
    return data


def _reason(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]


def content_suffix(path: Path) -> str:
    """The extension in lower case, not counting compression: `.mps` for `A.MPS.gz`."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if suffix in _COMPRESSORS else suffix


def check_writable(path: Path, inputs: Iterable[Source] = ()) -> None:
    """Raise now what `write_whole` is sure to raise, before long work is spent on the content."""
    name = os.fspath(path)
    if name == "-":
        return
    existing = _status(name)
    if existing is None:
        if "\0" in name or not os.path.basename(name):
            raise InputError("cannot be written: it is not the name of a file", name)
        if not os.path.isdir(os.path.dirname(os.path.realpath(name))):
            raise InputError("cannot be written: its folder does not exist", name)
    elif stat.S_ISDIR(existing.st_mode):
        raise InputError("cannot be written: it is a folder", name)
    elif stat.S_ISREG(existing.st_mode):
        for source in [inputs] if isinstance(inputs, (str, os.PathLike)) else inputs:
            if (other := _status(source)) and os.path.samestat(existing, other):
                raise InputError("it is an input, so it will not be overwritten", name)
        if not os.access(name, os.W_OK):
            raise InputError("cannot be written: it is read-only", name)


def _status(source: Source) -> os.stat_result | None:
    try:
        if isinstance(source, (str, os.PathLike)):
            return os.fstat(0) if source == "-" else os.stat(source)
        return os.fstat(source.fileno())
    except (OSError, ValueError, AttributeError):
        return None


def write_whole(
    path: Path, data: str | bytes | Iterable[str], inputs: Iterable[Source] = ()
) -> None:
    """Save `data`, text as UTF-8, so that the file has either all of it or its old content.

    Text may come in pieces, which are written as they come.
    The name's ending .gz, .bz2 or .xz compresses it, and "-" is standard output. None of `inputs`
    is ever overwritten. A failure is an `InputError`, but a closed pipe is a `BrokenPipeError`.
    """
    name = os.fspath(path)
    check_writable(name, inputs)
    pieces = [data] if isinstance(data, str) else data
    blocks = _compressed(
        [pieces] if isinstance(pieces, bytes) else _encoded(pieces),
        _COMPRESSORS.get(os.path.splitext(name)[1].lower()),
    )
    try:
        existing = None if name == "-" else _status(name)
        if (descriptor := _own_stream(name, existing)) is not None:
            with suppress(AttributeError):
                (sys.stdout if descriptor == 1 else sys.stderr).flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.writelines(blocks)
        elif existing and not stat.S_ISREG(existing.st_mode):
            with open(name, "wb") as stream:
                stream.writelines(blocks)
        else:
            _replace(os.path.realpath(name), blocks, existing)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {_reason(error)}", name) from None


def _encoded(pieces: Iterable[str]) -> Iterator[bytes]:
    return (piece.encode("utf-8", "backslashreplace") for piece in pieces)


def _compressed(blocks: Iterable[bytes], library: str | None) -> Iterator[bytes]:
    if library is None:
        yield from blocks
        return
    if library == "gzip":
        # zlib's own gzip header holds no time or name, so the same data give the same bytes.
        packer = zlib.compressobj(6, wbits=31)
    else:
        packer = getattr(import_module(library), f"{library.upper()}Compressor")()
    yield from map(packer.compress, blocks)
    yield packer.flush()


def _own_stream(name: str, existing: os.stat_result | None) -> int | None:
    """1 or 2 if this is our standard output or error, which a rename would cut off."""
    if name == "-":
        return 1
    for descriptor in (1, 2):
        with suppress(OSError):
            if existing and existing.st_ino and os.path.samestat(existing, os.fstat(descriptor)):
                return descriptor
    return None


def _replace(target: str, blocks: Iterable[bytes], existing: os.stat_result | None) -> None:
    draft = os.path.join(os.path.dirname(target), f".exactlp-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if existing:
                with suppress(OSError, AttributeError):
                    os.chown(draft, existing.st_uid, existing.st_gid)
                with suppress(OSError):
                    os.chmod(draft, stat.S_IMODE(existing.st_mode))
            file.writelines(blocks)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.remove(draft)
        raise
