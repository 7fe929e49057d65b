"""One step as a listing states it: some of a number, a byte, a name and keycodes, in the order of the file."""

import re
from dataclasses import dataclass, field

from hp67.listings.keycodes import MAX_CODES, Codes, belong_to, valid
from hp67.listings.lines import Line
from hp67.listings.spellings import MAX_WORDS, lookup, meanings
from hp67.machine.instructions import INSTRUCTIONS, Instruction

# The fields that follow any step number. The earlier order wins when two fit a file equally well.
Order = tuple[str, ...]
NAME_FIRST: Order = ("name", "codes")
CODES_FIRST: Order = ("codes", "name")
ORDERS = (
    NAME_FIRST,
    CODES_FIRST,
    ("byte", "name", "codes"),
    ("byte", "codes", "name"),
    ("card", "byte", "name", "codes"),
    ("name", "byte", "codes"),
)

_STEP_NUMBER = re.compile(r"(\d{1,3})[-.:)]?", re.ASCII)
_BYTE = re.compile("(?:0x|\\$)?([0-9A-Fa-f]{2})")


@dataclass
class Entry:
    line: Line
    # Indexes of its first word, of the first after any step number, and of the first after the entry.
    start: int
    body: int
    end: int
    number: int | None = None
    byte: Instruction | None = None
    name: str = ""
    meanings: tuple[Instruction, ...] = ()
    # A program form may give both models' keycodes.
    codes: list[Codes] = field(default_factory=list)
    comment: str = ""
    heading: str = ""
    # The words that could not be read, if that is all there is to this entry.
    unread: str = ""

    @property
    def confirmations(self) -> int:
        """How many of the other fields say the same as the name, or as the byte."""
        stated = self.meanings or ((self.byte,) if self.byte else ())
        by_codes = sum(any(belong_to(codes, each) for each in stated) for codes in self.codes)
        return by_codes + (self.byte in self.meanings)

    @property
    def padded(self) -> bool:
        """Whether its step number is written like 007."""
        return self.number is not None and is_padded(self.line, self.start)

    @property
    def set_off(self) -> bool:
        """Whether whatever follows on the line is clearly no part of it."""
        return self.line.ends_cell(self.end) or self.line.words[self.end].text.startswith("(")

    @property
    def fit(self) -> float:
        """How well the words suit the fields that they were taken for."""
        if self.confirmations:
            return 1 + self.confirmations
        if self.byte:
            # Any two digits make a byte, so only a letter is evidence.
            return float(not self.meanings and not self.codes and not f"{self.byte.byte:02X}".isdigit())
        if not self.meanings:
            # A lone "41" may be a number.
            return all(map(valid, self.codes)) * (1 if self.number is not None or len(self.codes[0]) > 1 else 0.01)
        if self.codes:
            return 0.9 if all(map(valid, self.codes)) else 0.5
        return 1 if self.set_off else 0.6


def step_number(line: Line, index: int) -> int | None:
    found = _STEP_NUMBER.fullmatch(line.words[index].text) if index < len(line.words) else None
    return int(found[1]) if found else None


def is_padded(line: Line, index: int) -> bool:
    word = line.words[index]
    return word.kind == "STEP" and (word.text.startswith("0") or word.text.endswith(":")) and len(word.text) > 2


def best_entry(line: Line, start: int, order: Order, prefer_number: bool = False) -> Entry | None:
    """The entry at a word, with or without a step number, whichever fits better."""
    numbered = read_entry(line, start, order, numbered=True)
    if numbered and (prefer_number or line.words[start].kind == "STEP"):
        return numbered
    bare = read_entry(line, start, order, numbered=False)
    if prefer_number and bare and not bare.confirmations and step_number(line, start) is not None:
        # A step number before a bad name must not pass for a digit or a keycode.
        return bare if bare.end > start + 1 and bare.meanings else None
    return numbered if numbered and (not bare or numbered.fit > bare.fit) else bare


def read_entry(line: Line, start: int, order: Order, numbered: bool) -> Entry | None:
    entry = Entry(line, start, start + numbered, start + numbered)
    if numbered:
        entry.number = step_number(line, start)
    if entry.end >= len(line.words) or (numbered and entry.number is None):
        return None
    for part in order:
        word = line.words[entry.end].text if entry.end < len(line.words) else ""
        if part == "card":
            if word not in ("1", "2"):
                return None
            entry.end += 1
        elif part == "byte":
            if not (byte := _BYTE.fullmatch(word)):
                return None
            entry.byte = INSTRUCTIONS[int(byte[1], 16)]
            entry.end += 1
        elif part == "name":
            _take_name(entry)
        else:
            take_codes(entry)
    return entry if entry.meanings or entry.codes or entry.byte else None


def take_codes(entry: Entry) -> None:
    words = entry.line.words
    while len(entry.codes) < 2:
        run: list[int] = []
        for word in words[entry.end : entry.end + MAX_CODES + 1]:
            if word.kind != "CODE":
                break
            run.append(int(word.text))
        codes = _leading_codes(entry, tuple(run)) if run else ()
        if not codes:
            return
        entry.end += len(codes)
        # The HP-67 has no negative keycodes, so 31-25-11 is written with hyphens.
        unsigned = tuple(map(abs, codes))
        entry.codes.append(unsigned if len(codes) > 1 and not valid(codes) and _is_67(unsigned, entry) else codes)


def _is_67(codes: Codes, entry: Entry) -> bool:
    return any(codes == each.keycodes67 for each in entry.meanings)


def _leading_codes(entry: Entry, run: Codes) -> Codes:
    """As much of a run of two-digit numbers as is one step's keycodes."""
    line, start = entry.line, entry.end
    in_cell = next((count for count in range(1, len(run)) if line.ends_cell(start + count)), len(run))
    fills_cell = line.ends_cell(start + in_cell)
    for count in range(min(len(run), MAX_CODES), 0, -1):
        if any(belong_to(run[:count], each) for each in entry.meanings):
            rest = run[count:in_cell]
            if not rest or not fills_cell or any(belong_to(rest, each) for each in entry.meanings):
                return run[:count]
    if entry.codes:
        # A second set that does not match the name could as well be the next column's step number.
        second = run[:in_cell]
        return second if fills_cell and valid(second) and (in_cell > 1 or start + 1 == len(line.words)) else ()
    for count in range(min(len(run), MAX_CODES), in_cell, -1):
        if valid(run[:count]) or line.text[line.words[start + count - 1].start - 2 :].startswith(", "):
            return run[:count]
    # After a name, "12 months" is a comment.
    return run[:in_cell] if fills_cell or not entry.meanings or valid(run[:in_cell]) else ()


def _take_name(entry: Entry) -> None:
    line, start = entry.line, entry.end
    for end in range(min(start + MAX_WORDS, len(line.words)), start, -1):
        last = line.words[end - 1]
        # No name ends in a keycode, but for a digit written as one: "07", "STO 07".
        if last.kind == "STEP" or (last.kind == "CODE" and not last.text.startswith("0")):
            continue
        name = line.joined(start, end)
        if name.endswith(":") and "LBL" in name.upper():
            name = name[:-1]
        if (found := meanings(name)) and holds_together(line, start, end):
            if last.kind == "CODE" and end == start + 1 and _is_codes_alone(entry):
                return
            entry.name, entry.meanings, entry.end = name, tuple(found), end
            return


def _is_codes_alone(entry: Entry) -> bool:
    """Where keycodes have come already, or a byte, a further "07" is not a name."""
    return bool(entry.codes or entry.byte) and not (entry.byte and entry.byte.family == "digit")


def holds_together(line: Line, start: int, end: int) -> bool:
    """A name may reach across a gap, as in "STO  1", but not into a comment, as in "ISZ  i = i + 1"."""
    gap = next((index for index in range(start + 1, end) if line.words[index].opens_cell), None)
    if gap is None:
        return True
    before = lookup(line.joined(start, gap))
    if before is None or line.words[start].text in ("f", "g", "h"):
        return True
    complete = line.ends_cell(end) or line.words[end].kind == "CODE"
    return complete and before.family in ("ISZ", "DSZ")
