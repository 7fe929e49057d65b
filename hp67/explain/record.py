"""The record: each thing that was done with a number, in order, and the numbers that went into it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from hp67.machine import quantities

# The stack, LAST x and the registers.
HOLDERS = tuple(name for name in quantities.NAMES if name not in quantities.FLAGS)

# The entries that steer a program, named after their fields of `Arithmetic`.
TEST, ADDRESS = "holds", "address"
# The entries that no arithmetic sees.
FLAG, OUTPUT = "flag", "output"


class StepPlace(NamedTuple):
    """A step of a card, or step 0 for the keyboard."""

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
    # How many instructions had begun, this one included.
    time: int
    place: StepPlace
    # A field of `Arithmetic`, FLAG or OUTPUT.
    operation: str
    operands: tuple[Decimal, ...]
    # The arguments that are not numbers, such as the angle mode or a test's relation.
    settings: tuple[Any, ...]
    # For a test, 1 or 0.
    value: Decimal
    # Which result this is, of a function that has two.
    part: int | None = None
    # The first register that held it, and the step that put it there.
    stored: tuple[str, StepPlace] | None = None


class TracedNumber(Decimal):
    """A number that knows where it came from, wherever the machine moves it. A plain `Decimal` was keyed or read."""

    __slots__ = ("entry", "held_in")
    entry: RecordEntry | None
    # Where it was when the latest run began, if it is that old.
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
    """How far the record had come, and the numbers in the HOLDERS then."""

    entries: int
    time: int
    numbers: tuple[Decimal, ...]


@dataclass(slots=True)
class ProgramRun:
    """What one key set going, through any PAUSE, until it stopped."""

    # Such as "key A". Empty for what was done by hand before any run.
    name: str
    start: RecordPosition
    end: RecordPosition
    # What stopped it, if that was an Error or an overflow.
    failure: str | None = None
    # Whether it is taken together with the calculations by hand that followed it.
    then_by_hand: bool = False


@dataclass(slots=True)
class Record:
    # Of the arithmetic that was used.
    digits: int
    entries: list[RecordEntry] = field(default_factory=list)
    # Every instruction that was carried out.
    path: list[StepPlace] = field(default_factory=list)
    runs: list[ProgramRun] = field(default_factory=list)
    # Of the instruction that is under way.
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
        """The entries that these numbers depend on, oldest first."""
        needed = {entry for number in numbers if (entry := origin(number))}
        for entry in reversed(self.entries):
            if entry in needed:
                needed.update(filter(None, map(origin, entry.operands)))
        return [entry for entry in self.entries if entry in needed]
