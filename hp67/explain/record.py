"""The record lists each thing that was done with a number, in order, with the numbers that went into it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from hp67.machine import quantities

# These are the stack, LAST x and the registers.
HOLDERS = tuple(name for name in quantities.NAMES if name not in quantities.FLAGS)

# These entries steer a program, and are named after their fields of `Arithmetic`.
TEST, ADDRESS = "holds", "address"
# No arithmetic sees these entries.
FLAG, OUTPUT = "flag", "output"


class StepPlace(NamedTuple):
    """This is a step of a card. Step 0 stands for the keyboard."""

    card: str
    step: int
    mnemonic: str = ""
    comment: str = ""

    def __str__(self) -> str:
        return f"step {self.step:03d} ({self.mnemonic}) of {self.card}" if self.step else "the keyboard"


KEYBOARD = StepPlace("keyboard", 0)


@dataclass(slots=True, eq=False)
class RecordEntry:
    index: int
    # This many instructions had begun, this one included.
    time: int
    place: StepPlace
    # This is a field of `Arithmetic`, FLAG or OUTPUT.
    operation: str
    operands: tuple[Decimal, ...]
    # These are the arguments that are not numbers, such as the angle mode or a test's relation.
    settings: tuple[Any, ...]
    # A test has the value 1 or 0.
    value: Decimal
    # If the function has two results, this says which one is meant.
    part: int | None = None
    # This is the first register that held it, with the step that put it there.
    stored: tuple[str, StepPlace] | None = None


class TracedNumber(Decimal):
    """It knows where it came from, wherever the machine moves it. A plain `Decimal` was keyed or read."""

    __slots__ = ("entry", "held_in")
    entry: RecordEntry | None
    # This is where it was when the latest run began, if it is that old.
    held_in: str


def traced(value: Decimal, entry: RecordEntry | None, held_in: str = "") -> TracedNumber:
    number = TracedNumber(value)
    number.entry, number.held_in = entry, held_in
    return number


def origin(number: Decimal) -> RecordEntry | None:
    return number.entry if isinstance(number, TracedNumber) else None


def holder(number: Decimal) -> str:
    return number.held_in if isinstance(number, TracedNumber) else ""


class RecordPosition(NamedTuple):
    """It says how far the record had come, what the HOLDERS held then, and what the card called them."""

    entries: int
    time: int
    numbers: tuple[Decimal, ...]
    register_names: Mapping[str, str]


@dataclass(slots=True)
class ProgramRun:
    """A run lasts from the key that starts a program, through any PAUSE, until the program stops."""

    # An example is "key A". It is empty for what was done by hand before any run.
    name: str
    start: RecordPosition
    end: RecordPosition
    # The key called this label, if it called one. The captions are those of all the card's keys.
    label: str = ""
    captions: Mapping[str, str] = field(default_factory=dict)
    # This is the Error or the overflow that stopped it, if one did.
    failure: str | None = None
    # If this is true, it is taken together with the calculations by hand that followed it.
    then_by_hand: bool = False


@dataclass(slots=True)
class Record:
    # The arithmetic had this many digits.
    digits: int
    entries: list[RecordEntry] = field(default_factory=list)
    # This lists every instruction that was carried out.
    path: list[StepPlace] = field(default_factory=list)
    runs: list[ProgramRun] = field(default_factory=list)
    # The instruction at this place is under way.
    place: StepPlace = KEYBOARD

    def add(
        self,
        operation: str,
        operands: tuple[Decimal, ...],
        settings: tuple[Any, ...],
        value: Decimal,
        part: int | None = None,
    ) -> RecordEntry:
        entry = RecordEntry(len(self.entries), len(self.path), self.place, operation, operands, settings, value, part)
        self.entries.append(entry)
        return entry

    def ancestry(self, numbers: Iterable[Decimal]) -> list[RecordEntry]:
        """Returns the entries that these numbers depend on, oldest first."""
        needed = {entry for number in numbers if (entry := origin(number))}
        for entry in reversed(self.entries):
            if entry in needed:
                needed.update(filter(None, map(origin, entry.operands)))
        return [entry for entry in self.entries if entry in needed]
