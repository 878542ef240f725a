"""One tableau of a worksheet, with the reply to everything that a student may do there."""

from __future__ import annotations

from dataclasses import dataclass, field

from exactlp.teach.content.blocks import Block, ByLayout, Section


@dataclass
class Position:
    """A move is a verdict, or the numbers of the entering and leaving variables, as in "0 3"."""

    question: tuple[Block | ByLayout, ...]
    flips: list[tuple[int, str]]
    """The nonbasic variables with another bound to go to, and their labels."""
    hint: Block = ""
    wrong: dict[str, str] = field(default_factory=dict)
    right: dict[str, tuple[Section, int | Section]] = field(default_factory=dict)
    """The step as a trace tells it, and then the next position's number, or the proof."""
