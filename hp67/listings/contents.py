"""Every reader fills a `Contents` with what one file holds, and with all that is wrong with it."""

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
# A card has captions for these keys.
CAPTION_KEYS = "ABCDEabcde"
# A quotation of this many characters leaves room on a line for the file's name.
_LONGEST_QUOTE = 60
LAYOUTS = ("numbered", "file-order", "run-on", "commented", "columns")


class Choices(NamedTuple):
    """These are the user's answers to what a file leaves open."""

    keycodes: str | None = None
    layout: str | None = None
    side: int | None = None


class Weight(IntEnum):
    """A weight says what a finding leads to. Each has the effects of those before it."""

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
    NO_STEP = "no-step"
    MOVED = "moved"
    NO_STATUS = "no-status"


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
    # This is set where a finding weighs less than is usual for its kind.
    lightened: Weight | None = None

    @property
    def weight(self) -> Weight:
        return _USUAL_WEIGHTS[self.kind] if self.lightened is None else self.lightened

    @property
    def is_fault(self) -> bool:
        return self.weight >= Weight.FAULT

    def __str__(self) -> str:
        return placed(self.source, self.line, self.message)

    def as_dict(self) -> dict[str, object]:
        return {
            "kind": self.kind.value,
            "fault": self.is_fault,
            "file": self.source,
            "line": self.line,
            "message": self.message,
        }


class LineRole(StrEnum):
    """A role says what a line of a listing became."""

    STEPS = "steps"
    HEADER = "header"
    REGISTER = "register"
    STATE = "state"
    COMMENT = "comment"
    # It was taken for a title or prose, and is kept as a comment.
    LEFT_OUT = "left out"
    # It gives again steps that were read from other lines.
    COPY = "copy"
    # It is a rule, a table's heading or the like, and is not kept.
    IGNORED = "ignored"
    BLANK = "blank"


class StateLine(NamedTuple):
    """A line such as `#: X = 1.5` holds a part of a calculator's state that no card can."""

    line: int
    name: str
    value: str


class Step(NamedTuple):
    # This is None where the line could not be read.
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
    # When files are joined, these are the registers of those that hold the steps.
    registers_with_steps: dict[int, Decimal] = field(default_factory=dict)
    sides: list[Side] = field(default_factory=list)
    status: Status | None = None
    title: str = ""
    captions: dict[str, str] = field(default_factory=dict)
    register_names: dict[str, str] = field(default_factory=dict)
    # This is from a `model:` line.
    declared_model: str | None = None
    # A card format may have instructions of its own. They go above the first step, where a listing has them.
    instructions: str = ""
    # These are the comment lines after the last step.
    closing: str = ""
    findings: list[Finding] = field(default_factory=list)
    # This names the listing's layout, or the card format.
    layout: str = ""
    # This is the model whose keys or keycodes the steps are written in, if that shows.
    model: str | None = None
    # A text is imported if it is not in our own format, so that its layout had to be guessed.
    imported: bool = False
    # These three account for a text's lines, by their numbers. A card file has no text.
    text: str = ""
    roles: dict[int, LineRole] = field(default_factory=dict)
    left_out: list[int] = field(default_factory=list)
    # These are the texts of the lines to keep as comments, by their numbers.
    notes: dict[int, str] = field(default_factory=dict)
    # A state file's reader needs its marked lines, and where each header line is, such as (7, "data R4").
    state_lines: list[StateLine] = field(default_factory=list)
    fields: list[tuple[int, str]] = field(default_factory=list)

    def report(self, kind: Trouble, line: int | None, message: str, weight: Weight | None = None) -> None:
        self.findings.append(Finding(kind, self.source, line, message, weight))

    def error(self, message: object, line: int | None = None) -> InputError:
        """Returns the error to raise where reading cannot go on. It is kept as a finding too."""
        self.report(Trouble.UNREADABLE, line, str(message))
        return InputError(placed(self.source, line, message))

    def add_bytes(self, memory: bytes, first: int = 1) -> None:
        """Adds the steps of a memory image, without the R/S that fills it."""
        steps = memory.rstrip(b"\0") or b"\0"
        self.steps += [Step(INSTRUCTIONS[byte], self.source, number) for number, byte in enumerate(steps, first)]


def placed(source: str, line: int | None, message: object) -> str:
    return f"{source}, line {line}: {message}" if line else f"{source}: {message}"


def numbering_fault(stated: int, expected: int) -> str:
    if stated > expected:
        missing = f"step {expected:03d} is" if stated == expected + 1 else f"steps {expected:03d}-{stated - 1:03d} are"
        what = f"a gap in the step numbers: {missing} missing before {stated:03d}"
    else:
        what = f"step {stated:03d} is repeated or out of turn: {expected:03d} should come here"
    return f"{what}. Mend the listing, or take the steps as they stand with --layout file-order."


def quoted(text: str) -> str:
    """Returns a user's text for a message, cut to a length that can be read."""
    text = " ".join(text[: 4 * _LONGEST_QUOTE].split())
    return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[: _LONGEST_QUOTE - 3]}...'"


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count or 'no'} {noun}s"


def warn(message: object) -> None:
    warnings.warn(str(message), InputWarning, stacklevel=4)
