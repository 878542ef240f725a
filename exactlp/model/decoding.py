"""From the bytes that people save, and the characters that they paste, to plain text."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Callable
from contextlib import suppress

from exactlp.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = rb"""(?i)\s*(?:[\\*]\s*ENCODING=|<\?xml[^>]*encoding=["'])([\w.-]+)"""
_ADVICE = "name its encoding with --encoding"
_LP_COMMENT = rb"(?m)(?:\\(?<![\x80-\xff].)|//|^[ \t]*[#*])[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_MPS_COMMENT = rb"[*$](?<![^\s].)[^\r\n]*"


def decode(data: bytes | bytearray, encoding: str | None, warn: Callable[[str], None]) -> str:
    """The text of a file. A byte-order mark outranks `encoding`, which outranks any guess.

    Comments may be in any encoding.
    """
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding := marked or encoding or _wide_encoding(data[:4096]):
        return _decode_as(data, encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    code = _without_comments(data)
    declared = re.match(_DECLARED, data[:200])
    try:
        code.decode("ascii" if declared else "utf-8")
    except UnicodeDecodeError as error:
        line = _line_of(code[: error.start].decode("latin-1"))
    else:
        return _leniently(data, "utf-8")
    if declared:
        return _decode_as(data, declared[1].decode())
    # In East Asian code pages a letter's second byte can be a backslash, which starts a comment.
    if re.search(rb"[\x80-\xff]\\", code):
        raise InputError(f"the text is not UTF-8 and cannot be guessed; {_ADVICE}", line=line)
    guess = _code_page(code)
    warn(
        f"line {line}: the text is not UTF-8, so it is read as {guess}; if that is wrong, {_ADVICE}"
    )
    return codecs.charmap_decode(data, "strict", _letters(guess))[0]


def _without_comments(data: bytes | bytearray) -> bytes:
    """The same lines, less the comments of any of our formats."""
    unmarked = bytes(data).removeprefix(codecs.BOM_UTF8)
    is_mps = re.search(rb"(?i)[\r\n][ \t]*ROWS\s", data)
    comment = _MPS_COMMENT if is_mps else _LP_COMMENT
    return re.sub(comment, lambda found: b"\n" * found[0].count(b"\n"), unmarked)


def _code_page(data: bytes | bytearray) -> str:
    """Western words hold few accented letters in a row, and Cyrillic words hold nothing else."""
    return "Windows-1251" if re.search(rb"[\xc0-\xff]{4}", data) else "Windows-1252"


def _letters(code_page: str) -> str:
    """A few bytes have no letter; like Windows, keep them as control characters."""
    return "".join(bytes([byte]).decode(code_page, "ignore") or chr(byte) for byte in range(256))


def _leniently(data: bytes | bytearray, encoding: str) -> str:
    """For bad bytes in comments. They are guessed all the same, since one may name the model."""
    letters = _letters(_code_page(data))
    text = data.decode(encoding, "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda found: letters[ord(found[0]) & 0xFF], text)


def _wide_encoding(start: bytes | bytearray) -> str | None:
    """UTF-16 or UTF-32 with no mark, known by where the zero bytes of ASCII characters fall."""
    if b"\0" not in start:
        return None
    pattern = "".join("0" if 2 * start[k::4].count(0) > len(start[k::4]) else "x" for k in range(4))
    names = {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}
    return names.get(pattern)


def _decode_as(data: bytes | bytearray, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if b"\0" not in data:
            with suppress(UnicodeDecodeError):
                _without_comments(data).decode(encoding)
                return _leniently(data, encoding)
        line = _line_of(data[: error.start].decode("latin-1").replace("\0", ""))
        raise InputError(f"the text is not valid {encoding}: {error.reason}", line=line) from None
    except (LookupError, ValueError):
        raise InputError(f"the text cannot be read in the encoding {encoding!r}") from None


def _line_of(before: str) -> int:
    return before.count("\n") + before.count("\r") - before.count("\r\n") + 1


def plain_lines(text: str) -> str:
    """The text with `\\n` for every line end, and no byte-order mark or DOS end-of-file mark."""
    if "\0" in text:
        line = _line_of(text[: text.index("\0")])
        raise InputError("this is not a text file: it holds a zero byte", line=line)
    if "\r" in text:
        text = io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)
    return text.lstrip("\ufeff").rstrip("\x1a")


_BREAKS = "\x0b\x0c\u2028\u2029"
_BLANKS = "\xa0\u1680\u2000-\u200a\u202f\u205f\u3000"
_INVISIBLE = "\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff"
_DASHES = "\u2212\u2010-\u2014\ufe63\uff0d"
_RELATIONS = {**dict.fromkeys("≤⩽≦", "<="), **dict.fromkeys("≥⩾≧", ">=")}
_OPERATORS = {**_RELATIONS, "\u2212": "-", "∞": "inf", "×": "*", "⋅": "*"}


def unpasted(text: str, *, formulas: bool = False) -> str:
    """The text with the signs and spaces of a word processor turned into ASCII.

    Names are spared: a dash changes only as a number's sign, and ≤ or ≥ only between blanks.
    With `formulas`, where operators need no blanks, −, ≤ and ≥ change everywhere, and so does a
    dash at either end of a word. In JSON only the layout and the signs of numbers change.
    """
    if text.isascii() and "\x0b" not in text and "\x0c" not in text:
        return text
    if re.match(r"\s*\{", text):
        return re.sub(_JSON_PARTS, _unpasted_json, text)
    text = re.sub(f"[{_INVISIBLE}]", "", text)
    text = re.sub(f"[{_BLANKS}]", " ", text)
    text = re.sub(f"[{_BREAKS}]", "\n", text)
    # U+0085 ends every line or none: alone, it is a byte of a comment in some other encoding.
    text = text.replace("\x85", " " if "\n" in text.rstrip() else "\n")
    if formulas:
        for sign, plain in _OPERATORS.items():
            text = text.replace(sign, plain)
        text = re.sub(rf"[{_DASHES}](?:(?<![\w)\]].)|(?!\w))", "-", text)
    else:
        text = re.sub(r"(?<!\S)[≤⩽≦≥⩾≧](?!\S)", lambda found: _RELATIONS[found[0]], text)
    return re.sub(_SIGNED_NUMBER, lambda found: _plain_dashes(found[0]), text)


_SIGNED_NUMBER = (
    rf"(?<![\w.{_DASHES}])(?:[{_DASHES}]?[0-9.]+[eEdD][{_DASHES}][0-9]+"
    rf"|[{_DASHES}](?:[0-9.][0-9./eEdD+-]*|(?i:inf|infinity)))(?![\w{_DASHES}])"
)
_JSON_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"?'
_JSON_PARTS = (
    rf'(?P<number>"[{_DASHES}][0-9/]+"(?!\s*:))'
    rf'|(?:"(?:name|row|column)"\s*:\s*)?{_JSON_STRING}'
    rf"|(?P<blank>[{_BLANKS}{_INVISIBLE}{_BREAKS}\x85])"
)


def _unpasted_json(part: re.Match[str]) -> str:
    if part["number"]:
        return _plain_dashes(part[0])
    if part["blank"]:
        return " "
    # The blanks between a key and its name are layout too.
    return re.sub(r'\A("(?:name|row|column)")\s*:\s*', r"\1: ", part[0])


def _plain_dashes(text: str) -> str:
    return re.sub(f"[{_DASHES}]", "-", text)
