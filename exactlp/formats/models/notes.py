"""The comments by which our readers restore what a file format cannot say.

A note is `exactlp: KIND WORD...`, and `exactlp+ ...` continues it. Each one is checked against
the file, and none can change the optimum, so a note that an edit has outdated does no harm.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

_START, _MORE = "exactlp: ", "exactlp+ "
_WIDTH = 68


class Notes:
    """Notes by kind, each with its line (0 while writing) and its words."""

    def __init__(self) -> None:
        self._texts: dict[str, list[tuple[int, list[str]]]] = {}
        self._last: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._texts)

    def collect(self, comment: str, line: int) -> None:
        """Keep this comment if it is a note."""
        comment = comment.strip()
        if comment.startswith(_START):
            kind, _, rest = comment[len(_START) :].strip().replace("\t", " ").partition(" ")
            self._last = [rest]
            self._texts.setdefault(kind, []).append((line, self._last))
        elif comment.startswith(_MORE):
            self._last.append(comment[len(_MORE) :].strip().removeprefix("|"))

    def add(self, kind: str, *words: str) -> None:
        """Make a note. A word may hold any characters, but cannot be empty."""
        from urllib.parse import quote

        spelled = (quote(word, safe="()[],#@$&+=<>!?'/:", errors="surrogatepass") for word in words)
        self._texts.setdefault(kind, []).append((0, [" ".join(spelled)]))

    def of(self, kind: str) -> list[tuple[int, list[str]]]:
        """The line and words of each note of this kind."""
        return [
            (line, [_unquoted(word) for word in "".join(parts).split()])
            for line, parts in self._texts.get(kind, ())
        ]

    def lines(self) -> Iterator[str]:
        """The notes as comment texts, short enough for every reader."""
        for kind, notes in self._texts.items():
            for _, (words,) in notes:
                text, start = f"{kind} {words}".rstrip(), _START
                while text:
                    part = text[:_WIDTH].rstrip()
                    yield start + part
                    text, start = text[len(part) :], _MORE + "|"


def _unquoted(word: str) -> str:
    if "%" not in word:
        return word
    from urllib.parse import unquote

    try:
        return unquote(word, errors="surrogatepass")
    except UnicodeError:
        return word


class UniqueNames:
    """Makes names that differ from those given and from each other."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._counts: dict[str, int] = {}

    def make(self, wanted: str, longest: int | None = None) -> str:
        """`wanted`, cut to length, with a number after it if need be."""
        name = stem = wanted[:longest]
        while name in self._taken:
            self._counts[stem] = count = self._counts.get(stem, 1) + 1
            suffix = f"_{count}"
            name = stem[: None if longest is None else longest - len(suffix)] + suffix
        self._taken.add(name)
        return name
