"""`State` is everything that the calculator remembers. A handler changes it, and may return a `StepEnding`."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from decimal import Decimal
from enum import Enum, auto
from operator import attrgetter
from typing import Any, NamedTuple

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.functions import Arithmetic
from hp67.arithmetic.numbers import ZERO
from hp67.machine.card import Side
from hp67.machine.program import STEPS, Program, Status

# These are in the order of indirect addressing. S0 to S9 are whichever ten P⇄S has put aside.
REGISTER_NAMES = (*(f"R{n}" for n in range(10)), *(f"S{n}" for n in range(10)), "RA", "RB", "RC", "RD", "RE", "I")
INDEX = 25
# This is what REG shows and CL REG clears, by the name on the tape.
PRIMARY = dict(zip("0123456789ABCDEI", (*range(10), *range(20, 26)), strict=True))
EMPTY_MEMORY = Program(bytes(STEPS))


def swap_secondary(registers: list[Any]) -> None:
    """Does P⇄S to the 26 registers or to their names. It works in place, because programs do it often."""
    registers[:0] = registers[10:20]
    del registers[20:30]


class StepEnding(Enum):
    """This tells how an instruction ended, when there is more to do than go on to the next step."""

    SKIP = auto()
    JUMP = auto()
    CALL = auto()
    RETURN = auto()
    STOP = auto()
    PAUSE = auto()
    MERGE = auto()
    CARD = auto()
    OVERFLOW = auto()


class HalfRead(NamedTuple):
    """One side of a two-sided card has been read."""

    half: int
    # This is fixed when the card starts, because side 1 may load I itself.
    last_register: int


class Snapshot(NamedTuple):
    values: tuple[Any, ...]
    registers: tuple[Decimal, ...]
    tape_length: int
    shown_length: int


@dataclass(slots=True, eq=False)
class State:
    """The defaults are those of power-on."""

    model: str = "97"
    arithmetic: Arithmetic = TEN_DIGITS
    printer: str = "MAN"
    program_mode: bool = False
    # This is where the PRGM/RUN switch stands. The mode waits for the end of a run, an Error or `Crd` before it
    # follows.
    switch_at_prgm: bool = False

    x: Decimal = ZERO
    y: Decimal = ZERO
    z: Decimal = ZERO
    t: Decimal = ZERO
    last_x: Decimal = ZERO
    registers: list[Decimal] = field(default_factory=lambda: [ZERO] * len(REGISTER_NAMES))
    # This says whether P⇄S has run an odd number of times. The real machine cannot tell, but a person debugging wants
    # to.
    swapped: bool = False
    flags: tuple[bool, ...] = Status.flags
    angle_mode: str = Status.angle_mode
    display_format: str = Status.display_format
    display_digits: int = Status.display_digits

    lift: bool = True
    # This is the number being keyed, such as "-1.5e-07". It is empty when there is none.
    entry: str = ""
    # Entry was ended by CLx or by leaving the range, and the printer has echoed nothing since. A new number does
    # not change that on the real machine.
    unechoed: bool = False
    # This is the keys of an unfinished sequence.
    pending: tuple[int, ...] = ()
    # The HP-67's keys A to E still stand for 1/x, √x, yˣ, R↓ and x⇄y.
    default_keys: bool = True

    # The program always has 224 steps, and no status.
    program: Program = EMPTY_MEMORY
    # These are the steps and status that the last card gave, which tell a front end whether memory has been edited
    # since.
    as_read: Program = EMPTY_MEMORY
    step: int = 0
    returns: tuple[int, ...] = ()
    # A program that waits in a PAUSE or at `Crd` is still running.
    running: bool = False
    # The pointer is still on the PAUSE, and moves on when the PAUSE ends.
    paused: bool = False
    # SST started the run on a GSB, or was pressed in a PAUSE, so the first RTN ends it.
    until_return: bool = False
    error: str | None = None
    # This is what overflowed, if the latest instruction did.
    overflow: str | None = None
    # This is how long programs have run, in the hundredths of a cycle that `timing` counts.
    clock: int = 0

    merge: bool = False
    half_read: HalfRead | None = None
    to_write: tuple[Side, ...] = ()

    tape: list[str] = field(default_factory=list)
    shown: list[str] = field(default_factory=list)
    # This is the instruction that last added to `shown`, which tells a front end how long to show it.
    flashed_by: str = ""

    @property
    def status(self) -> Status:
        return Status(self.flags, self.angle_mode, self.display_format, self.display_digits)

    @status.setter
    def status(self, status: Status) -> None:
        self.flags = tuple(status.flags)
        self.angle_mode = status.angle_mode
        self.display_format = status.display_format
        self.display_digits = status.display_digits

    @property
    def wants_card(self) -> bool:
        """Tells whether the display reads `Crd`."""
        return bool(self.to_write or self.half_read)

    @property
    def output_length(self) -> int:
        """Counts the lines printed and the displays flashed, together."""
        return len(self.tape) + len(self.shown)

    def flash(self, mnemonic: str, *displays: str) -> None:
        self.shown += displays
        self.flashed_by = mnemonic

    def carry_out(self, handler: "Handler", byte: int, step: int | None) -> StepEnding | None:
        """Each instruction that is keyed or run singly comes through here, for a subclass that keeps a record.

        The figures of a keyed number do not, and nor does a program that is run many steps at a time.
        """
        return handler(self)

    def note_output(self, *numbers: Decimal) -> None:
        """Tells such a subclass which numbers an instruction has printed or flashed."""

    def set_flag(self, number: int, on: bool) -> None:
        if self.flags[number] != on:
            self.flags = (*self.flags[:number], on, *self.flags[number + 1 :])

    def end_entry(self) -> None:
        self.entry = ""
        self.unechoed = False

    def interrupt_entry(self) -> None:
        """Ends digit entry as the switch or BST does. The real HP-97 still echoes a number that was waiting for it."""
        self.entry = ""

    def halt(self) -> None:
        self.running = self.paused = self.until_return = False

    def snapshot(self, previous: Snapshot | None = None) -> Snapshot:
        """Shares its registers with `previous` where it can, which keeps a long history small."""
        registers = tuple(self.registers)
        if previous and registers == previous.registers:
            registers = previous.registers
        return Snapshot(_immutable_values(self), registers, len(self.tape), len(self.shown))

    def restore(self, snapshot: Snapshot) -> None:
        """Goes back to an earlier moment. The tape only ever grows, so cutting it restores it."""
        _set_immutable_values(self, snapshot.values)
        self.registers = list(snapshot.registers)
        del self.tape[snapshot.tape_length :]
        del self.shown[snapshot.shown_length :]


# A handler does one instruction's own work. Other code runs the handlers on stand-ins for numbers:
#   explain/recorder.py          on numbers that remember where they came from
#   mending/compiled_steps.py    on names, to compile a run of steps into one function
#   mending/float_filter.py      on floats, and on arrays of them
# So a handler may move numbers about, and may range-check a result by its `adjusted()`. It must make, compare and
# convert numbers in no other way than through `m.arithmetic`. It must raise CalculatorError before it changes anything.
# If it sets a new field of State, compiled_steps.py has to copy that field too. The tests of those modules check this.
Handler = Callable[[State], StepEnding | None]


def _setter(names: tuple[str, ...]) -> Callable[[State, tuple[Any, ...]], None]:
    """Returns the opposite of `attrgetter`. A table restores the state for each row, and `setattr` was too slow."""
    made: dict[str, Callable[[State, tuple[Any, ...]], None]] = {}
    exec(f"def assign(state, values): {', '.join(f'state.{name}' for name in names)} = values", made)
    return made["assign"]


_IMMUTABLE = tuple(field.name for field in fields(State) if field.name not in ("registers", "tape", "shown"))
_immutable_values = attrgetter(*_IMMUTABLE)
_set_immutable_values = _setter(_IMMUTABLE)
