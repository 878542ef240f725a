"""What the command prints: results on standard output, and all else on standard error.

Every write is flushed, holds no terminal escape, and survives any encoding of the terminal.
"""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TextIO, TypeAlias

from exactlp.cli import progress
from exactlp.model.text import printable
from exactlp.parallel import supervisor

Warn: TypeAlias = Callable[[object], None]

_SPELLINGS = {
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "−": "-", "×": "*", "·": "*", "∞": "inf"},
    **{"→": "->", "←": "<-", "…": "...", "⁺": "+", "⁻": "-", "α": "alpha", "–": "-", "—": "--"},
    **{"─": "-", "│": "|", "┼": "+", "├": "+", "└": "+", **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789"))},
}


def say(text: str = "") -> None:
    """Print one or more lines of results. Pass names through `printable`, for their newlines."""
    with _results() as stream:
        stream.write(_safe(text) + "\n")


def say_json(record: Mapping[str, object]) -> None:
    """Print one JSON object on one line."""
    say(json_line(record))


def say_document(text: str) -> None:
    """Print a page or a source file in UTF-8, whatever the terminal's encoding."""
    with _results() as stream:
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.buffer.write(text.encode(errors="backslashreplace"))
        else:
            stream.write(_safe(text))


def note(text: str) -> None:
    """Print a message on standard error. Nothing is lost but the message if that fails."""
    with progress.paused(), suppress(OSError, AttributeError):
        try:
            sys.stderr.write(_safe(text) + "\n")
            sys.stderr.flush()
        except OSError:
            _discard(sys.stderr)


def warn(cause: object) -> None:
    note(f"exactlp: warning: {printable(str(cause))}")


def complain(cause: object) -> None:
    note(f"exactlp: {printable(str(cause))}")


def json_line(record: Mapping[str, object]) -> str:
    """A record as JSON, in ASCII."""
    import json

    return json.dumps(record, allow_nan=False)


def bounds_keys(proven: object) -> dict[str, object]:
    """`lower` and `upper`, of a result that has them."""
    from exactlp.model.wording import exact_text

    return {key: exact_text(getattr(proven, key, None)) for key in ("lower", "upper")}


def prepare_streams() -> None:
    """Have both streams spell out the characters that their encoding lacks."""
    codecs.register_error("exactlp.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exactlp.spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_SPELLINGS.get(c) or c.encode("unicode_escape").decode() for c in missing), (
        error.end
    )


def _safe(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


@contextmanager
def _results() -> Iterator[TextIO]:
    if sys.stdout is None:
        raise BrokenPipeError
    supervisor.withdraw_last_words()
    with progress.paused():
        try:
            yield sys.stdout
            sys.stdout.flush()
        except OSError as error:
            _discard(sys.stdout)
            error.filename = "standard output"
            raise


def _discard(stream: TextIO) -> None:
    """Send what is still buffered nowhere, lest Python try again at exit and complain."""
    with open(os.devnull, "wb") as nowhere, suppress(OSError):
        os.dup2(nowhere.fileno(), stream.fileno())
