"""`Calculator` is the public face of the machine. It runs each program to its end, or lets its caller drive."""

import warnings
from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from hp67.arithmetic import with_digits
from hp67.arithmetic.numbers import tidy
from hp67.errors import InputError, InputWarning, StepLimitWarning
from hp67.files import StrPath
from hp67.machine import quantities, timing
from hp67.machine.card import Card, Side
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.machine.state import State
from hp67.scripts.actions import Switch, located
from hp67.scripts.agenda import Agenda, Queue
from hp67.scripts.card_stores import card_store
from hp67.scripts.expectations import Outcome
from hp67.scripts.keytext import KeyText
from hp67.scripts.limits import MAX_LINES, MAX_STEPS, RUN_SLICE, limit_passed
from hp67.scripts.lost_keys import LABEL_NAMES, loss_from, loss_to_a_run
from hp67.scripts.pause_loops import PauseLoop
from hp67.scripts.player import Player
from hp67.scripts.script import Script, read_script
from hp67.scripts.values import Value, held_value, present_name, read_value

if TYPE_CHECKING:
    from hp67.tabulating.function import KeyFunction

__all__ = ["MAX_LINES", "MAX_STEPS", "Calculator"]


@dataclass(slots=True)
class _RunAllowance:
    """This is what the latest key press or card may still use, over all the PAUSEs of its program."""

    steps: int
    # This is how long the tape and the flashed displays were at first.
    output_before: int
    reached: str | None = None


class Calculator:
    """This is an HP-67 or HP-97 at power-on.

    `digits` replaces the calculator's arithmetic by that many correctly rounded digits. A program that runs for more
    than `max_steps` after one key press is stopped, with a `StepLimitWarning`. Without `auto_run`, a key or a card only
    starts a program, and `run` moves it on.
    """

    def __init__(
        self,
        model: str = "97",
        printer: str = "MAN",
        *,
        digits: int | None = None,
        max_steps: int = MAX_STEPS,
        auto_run: bool = True,
    ) -> None:
        if max_steps < 1:
            raise InputError(f"max_steps is {max_steps}. Allow at least one step.")
        # The package's own tools, such as the debugger, use this. What is in it is not public.
        self.machine = Machine(str(model), printer, with_digits(digits))
        self.max_steps = max_steps
        self._auto_run = auto_run
        self._digits = digits
        self._allowance: _RunAllowance | None = None
        self._watch: Callable[[], None] | None = None

    def __repr__(self) -> str:
        title = f" {self.machine.program.title!r}" if self.machine.program.title else ""
        return f"<Calculator HP-{self.model} [{' '.join(self.display.split())}]{title}>"

    def __getitem__(self, name: str) -> Decimal:
        """Returns X, Y, Z, T, LASTX, a register such as R4, S0, RA, I or (i), or a flag F0 to F3 as 0 or 1."""
        return read_value(self.machine, name)

    def __setitem__(self, name: str, value: Value) -> None:
        """Changes that value alone, rounded to the calculator's digits. Setting X does not lift the stack."""
        name = present_name(self.machine, name)
        quantities.write(self.machine, name, held_value(self.machine, name, value))

    # Without this, Python would try calc[0], calc[1] and so on.
    __iter__ = None

    def __getstate__(self) -> dict[str, Any]:
        """Serves `copy` and `pickle`. The keyboard and the arithmetic are functions, and are made afresh."""
        held = {field.name: getattr(self.machine, field.name) for field in fields(State) if field.name != "arithmetic"}
        return vars(self) | {"machine": held, "_watch": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _allowance=copy(state["_allowance"]))
        self.machine = Machine(state["machine"]["model"], arithmetic=with_digits(self._digits))
        for name, value in state["machine"].items():
            setattr(self.machine, name, copy(value))

    def load(self, program: Program | Card) -> None:
        """Reads a program, or all that a card holds, as the card reader would."""
        if not isinstance(program, Program | Card):
            raise TypeError(f"load takes a Program or a Card, not {program!r}. For a file, use read_program(path).")
        self._allowance = None
        self.machine.load(program if isinstance(program, Card) else Card(program))
        self._run_if_automatic()

    def feed(self, side: Side | None = None) -> Side | None:
        """Passes one side of a card, or a blank one, through the slot. Returns what was written on it, if anything."""
        self._allowance = None
        written = self.machine.feed(side)
        self._run_if_automatic()
        return written

    def press(self, key: int) -> None:
        """Presses one physical key by its keycode. The digit keys are 0 to 9."""
        m, self._allowance = self.machine, None
        m.press(key)
        if m.running:
            self._run_if_automatic()

    def keys(self, text: str) -> None:
        """Presses the keys of some key text. Bad text presses none, and the step limit drops the rest.

        A key that is lost, as to an Error, and text that surely means something else give an `InputWarning`.
        """
        m, self._allowance = self.machine, None
        words = KeyText.typed_at(m).words(text)
        cards = {word: card_store().read(word.files, None) for word in words if word.files}
        for word in words:
            if word.doubt:
                warnings.warn(word.doubt, InputWarning, stacklevel=2)
            if word.files:
                self.load(cards[word])
                if self.limit_reached:
                    return
            elif not word.keys:
                Switch(word.text, "", word.text.upper()).perform(m)
            may_lose = m.error or m.program_mode or m.to_write or m.half_read or m.running
            may_lose = may_lose or word.meaning in LABEL_NAMES
            for key in word.keys:
                if may_lose and (loss := loss_to_a_run(m, key, word.text) or loss_from(m, key, word.text)):
                    warnings.warn(loss, InputWarning, stacklevel=2)
                m.press(key)
                if m.running:
                    self._run_if_automatic()
                    if self.limit_reached:
                        return
                    self._allowance = None

    def function(self, keys: str, of: str | Iterable[str] = "X", *, errors: str = "raise") -> "KeyFunction":
        """Returns key text with placeholders, such as "{t} C", as a function of numbers or arrays.

        Every call starts from a copy of the calculator as it is now, and returns what `of` names. An Error, an overflow
        or the step limit raises `ProgramError`, or gives NaN with errors="nan".
        """
        # It is imported only now, so that `hp67 run` does not wait for it.
        from hp67.tabulating.function import KeyFunction

        return KeyFunction(self, keys, of, errors)

    def run(self, steps: int | None = None) -> int:
        """Ends any PAUSE, and runs until a stop, the next PAUSE or `Crd`, or for that many steps.

        Without a number, only the step limit bounds it. Returns the steps that ran.
        """
        if steps is None:
            return self._run_within_limits()
        if steps < 0:
            raise InputError(f"run was asked for {steps} steps. Give 0 or more; only the debugger can go back.")
        done = self._run_slice(steps)
        while done < steps and self.machine.can_run and not self.paused:
            done += self._run_slice(steps - done)
        return done

    def play(
        self,
        script: StrPath | Script,
        *,
        watch: Callable[[], None] | None = None,
        on_write: Callable[[str], None] | None = None,
    ) -> list[Outcome]:
        """Plays a keystroke script, with the programs that it starts, and returns what its expectations found.

        `watch` is called after each word, at each PAUSE and every few thousand steps, to show the output as it comes.
        `on_write` is given a line of text about each file that the script writes. Without it, only a file outside the
        script's own folder is reported, by an `InputWarning`.
        """
        actions = (script if isinstance(script, Script) else read_script(script, self.model)).actions
        self._allowance, self._watch = None, watch
        try:
            return self._play(Player(self, Agenda(script=Queue(actions))), on_write)
        finally:
            self._watch = None

    @property
    def running(self) -> bool:
        """Tells whether a program has started and not stopped. One that waits in a PAUSE or at `Crd` counts."""
        return self.machine.running

    @property
    def paused(self) -> bool:
        """Tells whether a program is waiting in a PAUSE, where it takes keys and cards."""
        return self.machine.paused

    @property
    def wants_card(self) -> bool:
        """Tells whether the display reads `Crd`. Nothing runs until a card or a key comes."""
        return self.machine.wants_card

    @property
    def model(self) -> str:
        return self.machine.model

    @property
    def program_mode(self) -> bool:
        """Tells whether the switch is at PRGM. A move waits for the end of a run, or of `Crd`, to take effect."""
        return self.machine.switch_at_prgm

    @program_mode.setter
    def program_mode(self, on: bool) -> None:
        self.machine.set_program_mode(bool(on))

    @property
    def printer(self) -> str:
        """Returns the position of the MAN/TRACE/NORM switch."""
        return self.machine.printer

    @printer.setter
    def printer(self, mode: str) -> None:
        self.machine.set_printer(mode)

    @property
    def x(self) -> Decimal:
        return tidy(self.machine.x)

    @property
    def y(self) -> Decimal:
        return tidy(self.machine.y)

    @property
    def z(self) -> Decimal:
        return tidy(self.machine.z)

    @property
    def t(self) -> Decimal:
        return tidy(self.machine.t)

    @property
    def stack(self) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        """Returns X, Y, Z and T."""
        return self.x, self.y, self.z, self.t

    @property
    def last_x(self) -> Decimal:
        return tidy(self.machine.last_x)

    @property
    def registers(self) -> tuple[Decimal, ...]:
        """Returns R0 to R9, S0 to S9, A to E and I."""
        return tuple(map(tidy, self.machine.registers))

    @property
    def flags(self) -> tuple[bool, ...]:
        return self.machine.flags

    @property
    def angle_mode(self) -> str:
        return self.machine.angle_mode

    @property
    def step(self) -> int:
        return self.machine.step

    @property
    def program(self) -> Program:
        """Returns all 224 steps, with the present status, as a card would record them."""
        return replace(self.machine.program, status=self.machine.status)

    @property
    def display(self) -> str:
        """Returns all 15 positions of the display."""
        return self.machine.display

    @property
    def tape(self) -> list[str]:
        """Returns the lines printed so far."""
        return list(self.machine.tape)

    @property
    def shown(self) -> list[str]:
        """Returns the displays flashed so far by PAUSE and, on the HP-67, by -x-, STK and REG."""
        return list(self.machine.shown)

    @property
    def seconds(self) -> float:
        """Returns how long the real machine would have spent running programs since power-on."""
        return float(timing.seconds(self.machine.clock))

    @property
    def error(self) -> str | None:
        """Tells why the display reads `Error`, and at which step."""
        return self.machine.error

    @property
    def limit_reached(self) -> str | None:
        """Tells why the latest key press was cut short, if it was."""
        return self._allowance.reached if self._allowance else None

    def _play(self, player: Player, on_write: Callable[[str], None] | None) -> list[Outcome]:
        outcomes: list[Outcome] = []
        loop = PauseLoop()
        while player.has_work:
            move = player.forward(steps=None)
            if self.limit_reached:
                return outcomes
            outcomes += move.outcomes
            for message in move.warnings:
                warnings.warn(message, InputWarning, stacklevel=3)
            for file in move.written:
                if on_write:
                    on_write(str(file))
                elif file.outside:
                    warnings.warn(str(file), InputWarning, stacklevel=3)
            if move.step:
                self._skip_laps(loop)
            else:
                self._allowance, loop = None, PauseLoop()
                if self._watch:
                    self._watch()
        for unused in player.agenda.for_pauses:
            warnings.warn(located(unused.place, "no PAUSE came for this line."), InputWarning, stacklevel=3)
        return outcomes

    def _run_if_automatic(self) -> None:
        loop = PauseLoop()
        while self._auto_run and self.machine.can_run:
            self._run_within_limits()
            self._skip_laps(loop)

    def _skip_laps(self, loop: PauseLoop) -> None:
        m, allowance = self.machine, self._allowance
        if m.paused and allowance and (lap := loop.lap(m, allowance.steps)):
            allowance.steps -= lap.skip(m, allowance.steps, allowance.output_before + MAX_LINES - m.output_length)

    def _run_within_limits(self) -> int:
        m = self.machine
        if not m.can_run:
            return 0
        allowance = self._allowance = self._allowance or _RunAllowance(self.max_steps, m.output_length)
        before = allowance.steps
        while True:
            allowance.steps -= self._run_slice(allowance.steps)
            if self._watch:
                self._watch()
            steps, lines = self.max_steps - allowance.steps, m.output_length - allowance.output_before
            if m.can_run and (limit := limit_passed(steps, lines, self.max_steps)):
                m.stop()
                allowance.reached = f"Stopped at step {m.step:03d}, at {limit}."
                warnings.warn(allowance.reached, StepLimitWarning, stacklevel=4 if self._auto_run else 3)
            if m.paused or not m.can_run:
                return before - allowance.steps

    def _run_slice(self, steps: int) -> int:
        m = self.machine
        between_steps = m.snapshot()
        try:
            return m.run(min(steps, RUN_SLICE))
        except KeyboardInterrupt:
            # Ctrl-C may land inside an instruction, and a key only ever stops a program between two.
            m.restore(between_steps)
            m.stop()
            raise
