"""The front door: a calculator whose keys return when it has finished."""

import warnings
from collections import deque
from dataclasses import replace
from decimal import Decimal

from hp67.arithmetic import with_digits
from hp67.arithmetic.numbers import tidy
from hp67.errors import InputError, InputWarning, StepLimitWarning
from hp67.files import StrPath
from hp67.machine import timing
from hp67.machine.card import Card, Side
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.scripts.actions import Action, OnPause, Press, located
from hp67.scripts.expectations import Expectation, Outcome
from hp67.scripts.keytext import KeyText
from hp67.scripts.script import Script, read_script

# More than a day on the real machine.
MAX_STEPS = 2_000_000
# Lines printed or shown for one key press. A loop over PRINT REG would otherwise fill the memory.
MAX_LINES = 1_000_000
# Steps between the moments to which Ctrl-C can go back.
_SLICE = 5000


class Calculator:
    """An HP-67 or HP-97 at power-on.

    `digits` replaces the calculator's arithmetic by that many correctly rounded digits. A program that runs for more
    than `max_steps` after one key press is stopped, with a `StepLimitWarning`.
    """

    def __init__(
        self, model: str = "97", printer: str = "MAN", *, digits: int | None = None, max_steps: int = MAX_STEPS
    ) -> None:
        if max_steps < 1:
            raise InputError(f"max_steps is {max_steps}. Allow at least one step.")
        self._machine = Machine(str(model), printer, with_digits(digits))
        self._max_steps = max_steps
        self._limit_reached: str | None = None
        self._for_pauses: deque[OnPause] = deque()
        self._outcomes: list[Outcome] = []

    def load(self, program: Program | Card) -> None:
        """Reads a program, or all that a card holds, as the card reader would."""
        if not isinstance(program, Program | Card):
            raise TypeError(f"load takes a Program or a Card, not {program!r}. For a file, use read_program(path).")
        self._machine.load(program if isinstance(program, Card) else Card(program))

    def feed(self, side: Side | None = None) -> Side | None:
        """Passes one side of a card, or a blank one, through the slot. Returns what was written on it, if anything."""
        written = self._machine.feed(side)
        self._finish()
        return written

    def press(self, key: int) -> None:
        """One physical key by its keycode; the digit keys are 0 to 9."""
        m, self._limit_reached = self._machine, None
        m.press(key)
        if m.running:
            self._finish()

    def keys(self, text: str) -> None:
        """Presses the keys of some key text. Bad text presses none, and the step limit drops the rest."""
        m, self._limit_reached = self._machine, None
        for word in KeyText(m.model).words(text):
            if not word.keys:
                m.slide(word.text.upper())
            for key in word.keys:
                m.press(key)
                if m.running:
                    self._finish()
                    if self._limit_reached:
                        return

    def play(self, script: StrPath | Script) -> list[Outcome]:
        """Plays a keystroke script, and returns what its expectations found.

        Unlike `keys`, it warns of an Error that the next key clears, because nobody is there to see it.
        """
        m, self._outcomes, self._limit_reached = self._machine, [], None
        try:
            for action in (script if isinstance(script, Script) else read_script(script, m.model)).actions:
                if m.error and isinstance(action, Press):
                    message = f"Error ({m.error}). The first key of '{action.text}' only cleared it."
                    warnings.warn(located(action.place, message), InputWarning, stacklevel=2)
                self._perform(action)
                self._finish()
                if self._limit_reached:
                    return self._outcomes
            for unused in self._for_pauses:
                warnings.warn(located(unused.place, "no PAUSE came for this line."), InputWarning, stacklevel=2)
            return self._outcomes
        finally:
            self._for_pauses.clear()

    @property
    def model(self) -> str:
        return self._machine.model

    @property
    def program_mode(self) -> bool:
        """The PRGM/RUN switch."""
        return self._machine.program_mode

    @program_mode.setter
    def program_mode(self, on: bool) -> None:
        self._machine.set_program_mode(bool(on))

    @property
    def printer(self) -> str:
        """The MAN/TRACE/NORM switch."""
        return self._machine.printer

    @printer.setter
    def printer(self, mode: str) -> None:
        self._machine.set_printer(mode)

    @property
    def x(self) -> Decimal:
        return tidy(self._machine.x)

    @property
    def y(self) -> Decimal:
        return tidy(self._machine.y)

    @property
    def z(self) -> Decimal:
        return tidy(self._machine.z)

    @property
    def t(self) -> Decimal:
        return tidy(self._machine.t)

    @property
    def last_x(self) -> Decimal:
        return tidy(self._machine.last_x)

    @property
    def registers(self) -> tuple[Decimal, ...]:
        """R0 to R9, S0 to S9, A to E and I."""
        return tuple(map(tidy, self._machine.registers))

    @property
    def flags(self) -> tuple[bool, ...]:
        return self._machine.flags

    @property
    def angle_mode(self) -> str:
        return self._machine.angle_mode

    @property
    def step(self) -> int:
        return self._machine.step

    @property
    def program(self) -> Program:
        """All 224 steps, with the present status, as a card would record them."""
        return replace(self._machine.program, status=self._machine.status)

    @property
    def display(self) -> str:
        """All 15 positions."""
        return self._machine.display

    @property
    def tape(self) -> list[str]:
        """The lines printed so far."""
        return list(self._machine.tape)

    @property
    def shown(self) -> list[str]:
        """The displays flashed so far by PAUSE and, on the HP-67, by -x-, STK and REG."""
        return list(self._machine.shown)

    @property
    def seconds(self) -> float:
        """How long the real machine would have spent running programs since power-on."""
        return float(timing.seconds(self._machine.clock))

    @property
    def error(self) -> str | None:
        """Why the display reads `Error`, and at which step."""
        return self._machine.error

    @property
    def limit_reached(self) -> str | None:
        """Why the latest key press was cut short, if it was."""
        return self._limit_reached

    def _perform(self, action: Action) -> None:
        if isinstance(action, OnPause):
            self._for_pauses.append(action)
        elif isinstance(action, Expectation):
            self._outcomes.append(action.check(self._machine))
        else:
            action.perform(self._machine)

    def _finish(self) -> None:
        """Lets any program that has been started run to its end."""
        self._limit_reached = None
        m = self._machine
        if not m.running:
            return
        steps, lines = self._max_steps, len(m.tape) + len(m.shown) + MAX_LINES
        while m.can_run:
            if not steps or len(m.tape) + len(m.shown) > lines:
                self._cut_short(f"{MAX_LINES:,} lines of output" if steps else f"{self._max_steps:,} steps")
                return
            between_steps = m.snapshot()
            try:
                steps -= m.run(min(steps, _SLICE))
            except KeyboardInterrupt:
                # Ctrl-C may land inside an instruction, and a key only ever stops a program between two.
                m.restore(between_steps)
                m.halt()
                raise
            if m.paused and self._for_pauses:
                for action in self._for_pauses.popleft().actions:
                    self._perform(action)

    def _cut_short(self, limit: str) -> None:
        self._machine.halt()
        self._limit_reached = f"Stopped at step {self.step:03d}, at the limit of {limit} for one key press."
        warnings.warn(self._limit_reached, StepLimitWarning, stacklevel=4)
