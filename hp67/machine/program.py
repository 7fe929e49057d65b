"""A program, and the status that a card records with it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import ClassVar

from hp67.errors import InputError

STEPS = 224
ANGLE_MODES = ("DEG", "RAD", "GRD")
DISPLAY_FORMATS = ("FIX", "SCI", "ENG")


@dataclass(frozen=True)
class Status:
    """A status is the flags and modes. The defaults are those of power-on."""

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
    """A program is up to 224 one-byte steps. The rest of memory is R/S.

    Only `steps` and `status` take part in comparisons. `print(program)` gives its listing.
    """

    steps: bytes = b""
    status: Status | None = None
    title: str = field(default="", compare=False)
    # These are keyed "A" to "E" and "a" to "e".
    captions: Mapping[str, str] = field(default_factory=dict, compare=False)
    # The comment beside a step, and the comment lines above it, are keyed by its number, from 1.
    comments: Mapping[int, str] = field(default_factory=dict, compare=False)
    headings: Mapping[int, str] = field(default_factory=dict, compare=False)
    # This is "67" or "97" if the listing has a `model:` line.
    model: str | None = field(default=None, compare=False)
    # The line `name R2: rate` gives {"R2": "rate"}.
    register_names: Mapping[str, str] = field(default_factory=dict, compare=False)
    # This is "67" or "97" if the listing's steps show whose keys or keycodes they are written in.
    notation: str | None = field(default=None, compare=False)
    # In memory, an R/S that ended the listing looks like those that fill the rest.
    ends_with_stop: bool = field(default=False, compare=False)
    # These are the 26 registers, if the program's own file gave any. Saving the program keeps them.
    data: tuple[Decimal, ...] | None = field(default=None, compare=False)

    # The writer of listings puts itself here, because the machine cannot import it.
    write_listing: ClassVar[Callable[["Program"], str]] = repr

    def __post_init__(self) -> None:
        if len(self.steps) > STEPS:
            raise InputError(f"The program has {len(self.steps)} steps and memory holds {STEPS}. Split it over cards.")
        object.__setattr__(self, "steps", bytes(self.steps))

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<Program{title}: {self._used} {'step' if self._used == 1 else 'steps'}>"

    def __str__(self) -> str:
        return Program.write_listing(self)

    @property
    def memory(self) -> bytes:
        """Returns all 224 steps."""
        return self.steps.ljust(STEPS, b"\0")

    @property
    def instructions(self) -> str:
        """Returns the comment lines above the first step, which tell how to use the card."""
        # Side 2, or a fragment, begins after the R/S that fill the steps before it.
        first = len(self.steps) - len(self.steps.lstrip(b"\0")) + 1
        return next((text for step, text in sorted(self.headings.items()) if step <= first), "")

    def as_listed(self) -> "Program":
        """Returns the program without the R/S that fill the memory, so that its listing gains no step."""
        length = self._used + 1 if self.ends_with_stop else self._used
        return replace(self, steps=self.steps[: max(length, *self.comments, 1)])

    @property
    def _used(self) -> int:
        return len(self.steps.rstrip(b"\0"))
