"""A program, and the status that a card records with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hp67.errors import InputError

STEPS = 224
ANGLE_MODES = ("DEG", "RAD", "GRD")
DISPLAY_FORMATS = ("FIX", "SCI", "ENG")


@dataclass(frozen=True)
class Status:
    """Flags and modes. The defaults are those of power-on."""

    flags: tuple[bool, ...] = (False, False, False, False)
    angle_mode: str = "DEG"
    display_format: str = "FIX"
    display_digits: int = 2

    def __post_init__(self) -> None:
        if (
            len(self.flags) != 4
            or self.angle_mode not in ANGLE_MODES
            or self.display_format not in DISPLAY_FORMATS
            or self.display_digits not in range(10)
        ):
            raise InputError(f"{self} needs four flags; DEG, RAD or GRD; FIX, SCI or ENG; and 0 to 9 digits.")


@dataclass(frozen=True)
class Program:
    """Up to 224 one-byte steps; the rest of memory is R/S.

    `captions` are keyed "A" to "E" and "a" to "e". `comments` (beside a step) and `headings` (the comment lines above
    a step, joined by newlines) are keyed by step number, from 1. None of these takes part in comparisons.
    """

    steps: bytes = b""
    status: Status | None = None
    title: str = field(default="", compare=False)
    captions: Mapping[str, str] = field(default_factory=dict, compare=False)
    comments: Mapping[int, str] = field(default_factory=dict, compare=False)
    headings: Mapping[int, str] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        if len(self.steps) > STEPS:
            raise InputError(f"The program has {len(self.steps)} steps and memory holds {STEPS}. Split it over cards.")
        object.__setattr__(self, "steps", bytes(self.steps))

    def __repr__(self) -> str:
        title, used = f" {self.title!r}" * bool(self.title), len(self.steps.rstrip(b"\0"))
        return f"<Program{title}: {used} step{'s' * (used != 1)}>"

    @property
    def memory(self) -> bytes:
        """All 224 steps."""
        return self.steps.ljust(STEPS, b"\0")
