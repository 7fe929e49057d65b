"""What one file holds, before it is put together with the others of its card."""

import warnings
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum, StrEnum
from typing import NamedTuple

from hp67.errors import InputError, InputWarning
from hp67.machine.card import Side
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.program import Status

REGISTERS = 26
# The keys that a card has captions for.
CAPTION_KEYS = "ABCDEabcde"
LAYOUTS = ("numbered", "file-order", "run-on", "commented", "columns")


class Choices(NamedTuple):
    """The user's answers to what a file leaves open."""

    keycodes: str | None = None
    layout: str | None = None
    side: int | None = None


class Weight(IntEnum):
    """What a finding leads to. Each has the effects of those before it."""

    # Only `check` mentions it.
    NOTE = 0
    # Loading warns of it.
    WARNING = 1
    # It fails a check.
    FAULT = 2
    # The file does not load.
    REFUSAL = 3


class Trouble(StrEnum):
    OTHER_CALCULATOR = "other-calculator"
    TWO_PROGRAMS = "two-programs"
    UNREADABLE = "unreadable"
    NUMBERING = "numbering"
    TOO_LONG = "too-long"
    DISAGREEMENT = "disagreement"
    MISSING_LABEL = "missing-label"
    PASSED_OVER = "passed-over"
    TWO_READINGS = "two-readings"
    INCOMPLETE = "incomplete"
    UNREACHABLE = "unreachable"
    NESTING = "nesting"
    UNUSED_BYTE = "unused-byte"


_USUAL_WEIGHTS = {
    **dict.fromkeys(Trouble, Weight.WARNING),
    **dict.fromkeys((Trouble.DISAGREEMENT, Trouble.MISSING_LABEL), Weight.FAULT),
    **dict.fromkeys((Trouble.OTHER_CALCULATOR, Trouble.TWO_PROGRAMS), Weight.REFUSAL),
    **dict.fromkeys((Trouble.UNREADABLE, Trouble.NUMBERING, Trouble.TOO_LONG), Weight.REFUSAL),
}


class Finding(NamedTuple):
    kind: Trouble
    source: str
    line: int | None
    message: str
    # Where this one weighs less than is usual for its kind.
    lightened: Weight | None = None

    @property
    def weight(self) -> Weight:
        return _USUAL_WEIGHTS[self.kind] if self.lightened is None else self.lightened

    @property
    def is_fault(self) -> bool:
        return self.weight >= Weight.FAULT

    def __str__(self) -> str:
        return placed(self.source, self.line, self.message)


class Step(NamedTuple):
    # None where the line could not be read.
    instruction: Instruction | None
    source: str
    number: int
    line: int | None = None
    comment: str = ""
    heading: str = ""


@dataclass
class Contents:
    source: str
    steps: list[Step] = field(default_factory=list)
    registers: dict[int, Decimal] = field(default_factory=dict)
    sides: list[Side] = field(default_factory=list)
    status: Status | None = None
    title: str = ""
    captions: dict[str, str] = field(default_factory=dict)
    # The comment lines after the last step.
    closing: str = ""
    findings: list[Finding] = field(default_factory=list)
    # How it was read: a rule of the grammar or a card format, whose keys it has if that shows, and the lines not used.
    layout: str = ""
    model: str | None = None
    left_out: list[int] = field(default_factory=list)

    def report(self, kind: Trouble, line: int | None, message: str, weight: Weight | None = None) -> None:
        self.findings.append(Finding(kind, self.source, line, message, weight))

    def error(self, message: object, line: int | None = None) -> InputError:
        return InputError(placed(self.source, line, message))

    def add_bytes(self, memory: bytes, first: int = 1) -> None:
        """Steps from a memory image, without the R/S that fills it."""
        steps = memory.rstrip(b"\0") or b"\0"
        self.steps += [Step(INSTRUCTIONS[byte], self.source, number) for number, byte in enumerate(steps, first)]


def placed(source: str, line: int | None, message: object) -> str:
    return f"{source}, line {line}: {message}" if line else f"{source}: {message}"


def quoted(text: str) -> str:
    """A user's text in a message, cut to a length that can be read."""
    text = " ".join(text[:200].split())
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def warn(message: object) -> None:
    warnings.warn(str(message), InputWarning, stacklevel=4)
