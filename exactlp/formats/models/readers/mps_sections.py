"""Walking through the sections of an MPS file, and what it says apart from its numbers."""

from __future__ import annotations

import re

from exactlp.formats.models.readers.mps_layout import OTHER_SECTIONS, SECTIONS, pieces
from exactlp.formats.models.reading import Reader, Switches, not_linear, quoted
from exactlp.model.errors import InputError
from exactlp.model.problem import Sense

_SENSES: dict[str, Sense] = {
    **dict.fromkeys(["MIN", "MINIMIZE", "MINIMISE"], "min"),
    **dict.fromkeys(["MAX", "MAXIMIZE", "MAXIMISE"], "max"),
}
_REMARK = re.compile(r"(?:\s\s|\s\().*|(?:^|\s)FREE$")
"""What may follow the model's name: a description, or Clp's mark of the free format."""
_SENSE_COMMENT = re.compile(r"\*\s*SENSE:\s*MAX", re.IGNORECASE)


class MpsSections(Reader):
    """`place` is a line number. A subclass takes the indented lines."""

    def __init__(self, text: str, switches: Switches, fixed: bool) -> None:
        super().__init__(text, switches)
        self.fixed = fixed
        self.section = ""
        self.seen: set[str] = set()
        self.name = ""
        self.sense: Sense | None = None
        self.sense_comment = 0
        self.objective: str | None = None
        self.objective_line = 0

    def line(self) -> int:
        return self.place

    def gather(self) -> None:
        """Take in the whole text."""
        line = 0
        for head, blocks in pieces(self.text):
            self.tick()
            self.place = line
            line += 1
            if head.startswith("*"):
                self._comment(head)
            elif head and not self._header(head[:72] if self.fixed else head):
                self._data(head, self.place)
            for block in blocks:
                line += self._data(block, line)
                self.tick()
        self.finished = True
        if "ENDATA" not in self.seen:
            self.place = self.text.rstrip().count("\n") + 1
            raise InputError("the file ends without ENDATA, so it may have been cut short")

    def _comment(self, text: str) -> None:
        if _SENSE_COMMENT.match(text):
            self.sense_comment = self.place
        self.notes.collect(text[1:], self.place)

    def _header(self, text: str) -> bool:
        """Enter the section that this unindented line names. False if it is data after all."""
        words = text.split(None, 3)
        word = words[0].upper()
        if word in OTHER_SECTIONS:
            raise not_linear(f"the section {word} holds {OTHER_SECTIONS[word]}")
        if "ENDATA" in self.seen:
            if word in SECTIONS:
                raise InputError(f"a {word} section follows ENDATA; a file holds one model")
            return False
        if word not in SECTIONS and word != "ENDATA":
            if self.section == "OBJSENSE" and word in _SENSES:
                return False
            if self.section == "OBJNAME" and self.objective is None:
                return False
            if len(words) > 1 and "ROWS" in self.seen:
                return False
            raise InputError(f"{quoted(text.strip())} is not a section of a linear program in MPS")
        if len(words) > 2 and "COLUMNS" in self.seen:
            return False
        self._enter("OBJSENSE" if word == "OBJSENS" else word, text[len(word) :].strip())
        return True

    def _enter(self, section: str, rest: str) -> None:
        if section in self.seen and section not in ("RHS", "RANGES", "BOUNDS"):
            raise InputError(f"this is a second {section} section")
        if section in ("COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA") and "ROWS" not in self.seen:
            raise InputError(f"{section} comes before any ROWS section")
        if self.section == "OBJSENSE" and self.sense is None:
            raise InputError("OBJSENSE is not followed by MAX or MIN")
        self.section = section
        self.seen.add(section)
        if section == "NAME":
            self.name = _REMARK.sub("", rest)
        elif rest and section in ("OBJSENSE", "OBJNAME"):
            self._setting(rest)
        elif rest and rest[0] not in "$*" and not rest.isidentifier():
            raise InputError(f"{quoted(rest)} follows {section}, which should stand alone")

    def _data(self, block: str, first: int) -> int:
        """Take the indented lines that start on line `first`, and return their count."""
        raise NotImplementedError

    def _setting(self, text: str) -> None:
        """A line that is in none of the sections that hold the numbers."""
        if self.section == "OBJSENSE" and self.sense is None:
            if text.upper() not in _SENSES:
                raise InputError(f"the sense must be MAX or MIN, not {quoted(text)}")
            self.sense = _SENSES[text.upper()]
        elif self.section == "OBJNAME" and self.objective is None:
            self.objective, self.objective_line = text, self.place
        elif self.section == "ENDATA":
            self.warn("text after ENDATA", f"{quoted(text)} follows ENDATA and is ignored")
        else:
            raise InputError(f"{quoted(text)} is in no section; headers start in column 1")
