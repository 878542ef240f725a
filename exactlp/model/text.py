"""Small pieces of text for people: names made safe to show, and counts."""

from collections.abc import Iterable


def printable(text: str) -> str:
    """The text with control and other unprintable characters spelled out, as in `\\x1b`."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def counted(count: int, noun: str) -> str:
    """`1 row` or `2,000 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def distinct_names(names: Iterable[str]) -> tuple[str, ...]:
    """The names, with primes added to any that came up before."""
    taken: dict[str, None] = {}
    for name in names:
        while name in taken:
            name += "'"
        taken[name] = None
    return tuple(taken)
