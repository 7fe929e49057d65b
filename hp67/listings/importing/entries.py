"""An entry is one step as a listing states it, with some of a number, a byte, a name and keycodes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hp67.listings.importing.lines import TextLine
from hp67.listings.keycodes import Codes, belong_to, valid
from hp67.listings.spellings import lookup, meanings, readings
from hp67.machine.instructions import Instruction

# A run of spaces, or some punctuation, clearly ends a field.
GAP = re.compile(r'\s*$| ?[\t,|\[\]{}"`;]|  | ?//| #| \((?![iI]\))| :|(?<=\d\d)\)|:\s*(?:$|-?\d\d)')
MARKED_COMMENT = re.compile(r"(?:;|//|(?<!\S)#) ?")
_JUMP_TARGET = re.compile(r"^\s*\[\d{1,3}\]")


class StepEntry(NamedTuple):
    line: TextLine
    # These are the offsets of its first field, of the first after any step number, and of its end.
    start: int
    body: int
    end: int
    # This is the step number as it is written, such as "007:".
    numeral: str = ""
    byte: Instruction | None = None
    name: str = ""
    # The name may be a number to key, such as 35.
    is_number: bool = False
    codes: tuple[Codes, ...] = ()
    # Its comment ends here, if another step follows on the line.
    stop: int | None = None
    # An unreadable entry only holds the place of text that no rule reads.
    unreadable: bool = False

    @property
    def number(self) -> int | None:
        return int(self.numeral.rstrip(".:)-")) if self.numeral else None

    @property
    def padded(self) -> bool:
        """Returns whether its step number is written like 007 or 107:, as no count or quantity is."""
        return len(self.numeral) > 2 and (self.numeral[0] == "0" or self.numeral[-1] == ":")

    @property
    def plainly_numbered(self) -> bool:
        """Returns whether its step number cannot be digits to key."""
        return self.padded or self.numeral[-1:] in tuple(".:)-")

    @property
    def known(self) -> bool:
        """Returns whether it has a name that stands for something."""
        return self.is_number or bool(self.name and (readings(self.name) or self.confirmations))

    @property
    def sound(self) -> bool:
        """Returns whether it can be read as it stands."""
        if self.name:
            return self.known
        return bool(self.byte) or (bool(self.codes) and all(map(valid, self.codes)))

    @property
    def confirmations(self) -> int:
        """Counts the other fields that say the same as the name, or as the byte."""
        stated = meanings(self.name) if self.name else [self.byte] if self.byte else []
        by_codes = sum(any(belong_to(codes, each) for each in stated) for codes in self.codes)
        return by_codes + (bool(self.name) and self.byte in stated)

    @property
    def only_digits(self) -> bool:
        """Returns whether it could as well be a number in a table, or a year."""
        if self.name:
            return self.is_number or self.name.isdecimal()
        if self.byte:
            return f"{self.byte.byte:02X}".isdecimal()
        return all(len(codes) == 1 and codes[0] >= 0 for codes in self.codes)

    @property
    def instruction(self) -> Instruction | None:
        """Returns the instruction that its name alone gives."""
        return lookup(self.name)

    @property
    def is_label(self) -> bool:
        return self.instruction is not None and self.instruction.family == "LBL"

    @property
    def ends_routine(self) -> bool:
        step = self.instruction
        return step is not None and (step.family == "GTO" or step.mnemonic in ("RTN", "R/S"))

    @property
    def set_off(self) -> bool:
        """Returns whether whatever follows on the line is clearly no part of it."""
        return bool(GAP.match(self.line.plain, self.end))

    @property
    def unmarked_stop(self) -> int:
        """Returns the offset at which the text after it gives way to a marked comment, or ends."""
        stop = len(self.line.plain) if self.stop is None else self.stop
        marked = MARKED_COMMENT.search(self.line.plain, self.end, stop)
        return marked.start() if marked else stop

    @property
    def unmarked_comment(self) -> str:
        text = self.line.text[self.end : self.unmarked_stop].lstrip("]}):")
        return _JUMP_TARGET.sub("", text).strip(' \t\xa0,|"`')

    @property
    def comment(self) -> str:
        marked = MARKED_COMMENT.sub("", self.line.text[self.unmarked_stop : self.stop], count=1)
        return f"{self.unmarked_comment} {marked}".strip()


# These are the entries on one line, from left to right. There are none if it cannot be read as steps.
Entries = tuple[StepEntry, ...]
# Each doubt is an entry, and the rest of a sentence about its line.
Doubts = Iterator[tuple[StepEntry, str]]
