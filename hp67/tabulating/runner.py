"""This module presses key text with placeholders on a copy of a calculator, once for each set of inputs."""

import re
import warnings
from collections.abc import Generator, Iterable, Mapping, Sequence
from copy import copy
from decimal import Decimal
from threading import Lock
from typing import Protocol, TypeVar

from hp67.errors import InputError, InputWarning, ProgramError
from hp67.machine import quantities
from hp67.machine.machine import Machine
from hp67.scripts.actions import Switch
from hp67.scripts.card_stores import card_store
from hp67.scripts.expectations import checked_subject, observe
from hp67.scripts.limits import RUN_SLICE, limit_passed
from hp67.scripts.lost_keys import loss_from
from hp67.scripts.pause_loops import PauseLoop
from hp67.scripts.placeholders import KeyTemplate
from hp67.scripts.values import INDIRECT, addressed
from hp67.scripts.words import Word

# A number on the tape or in the display: its mantissa, any exponent, and any mark after it, such as ***.
_PRINTED = re.compile(r"(-?\d*\.\d*)(?: ?([-+]?\d\d))?(?: \S+)?")
_QUANTITIES = frozenset(quantities.NAMES)
# Threads that share a function share its calculator. There is one lock for all, since a lock cannot be copied.
_ONE_AT_A_TIME = Lock()

_Outcome = TypeVar("_Outcome")
# This is work that yields now and then, so that its caller can attend to something else, and returns its outcome.
Sliced = Generator[None, None, _Outcome]


def finished(work: Sliced[_Outcome]) -> _Outcome:
    """Does all the slices of some work at once."""
    try:
        while True:
            next(work)
    except StopIteration as end:
        outcome: _Outcome = end.value
        return outcome


class KeyedCalculator(Protocol):
    """This is what a runner needs of a `Calculator`."""

    machine: Machine
    max_steps: int


class RowRunner:
    """It works on its own copy of the calculator. Each row starts where the copy began, or where `carry` left it."""

    def __init__(self, calculator: KeyedCalculator, keys: str, of: str | Iterable[str]) -> None:
        self._calculator = copy(calculator)
        self._machine = m = self._calculator.machine
        _make_ready(m)
        self._template = KeyTemplate(keys, m.model)
        self._cards = {word: card_store().read(word.files, None) for word in self._template.fixed_words if word.files}
        for doubt in filter(None, (word.doubt for word in self._template.fixed_words)):
            warnings.warn(doubt, InputWarning, stacklevel=4)
        self.input_names = self._template.names
        # These are the registers by the names that the card gives them. A name's spaces may be written as _.
        self.named_registers = {
            spelling: register
            for register, name in m.program.register_names.items()
            for spelling in (name, name.replace(" ", "_"))
        }
        self._outputs = [self._output(name) for name in _listed(of)]
        self.output_names = tuple(name for name, _ in self._outputs)
        # The registers as the latest row's last program found them, or as the row did if it ran none.
        self.registers_before = tuple(m.registers)
        self.carry()

    @property
    def calculator(self) -> KeyedCalculator:
        """This is a calculator in the state from which the next row starts."""
        with _ONE_AT_A_TIME:
            self._machine.restore(self._start)
            return copy(self._calculator)

    @property
    def registers_after(self) -> Sequence[Decimal]:
        """These are the registers as the latest row left them."""
        return self._machine.registers

    def carry(self) -> None:
        """Makes the state that the latest row left the start of the next."""
        m = self._machine
        # A row must not run on from a number that is being keyed, or take an old line of the tape for its own.
        m.end_entry()
        m.tape, m.shown, m.overflow = [], [], None
        self._start = m.snapshot()

    def results(self, inputs: Mapping[str, str]) -> list[Decimal]:
        """Returns the outputs for these inputs, which are numbers as they are written, or raises `ProgramError`."""
        with _ONE_AT_A_TIME:
            return finished(self.results_in_slices(inputs, RUN_SLICE))

    def results_in_slices(self, inputs: Mapping[str, str], slice_steps: int) -> Sliced[list[Decimal]]:
        """Works out `results`, and yields after every `slice_steps` steps. It is for one thread only."""
        m = self._machine
        words = self._template.words(inputs)
        m.restore(self._start)
        self.registers_before = self._start.registers
        for word in words:
            if loss := self._press(word):
                raise self._failure(loss, inputs)
            if m.running and (limit := (yield from self._run(slice_steps))):
                raise self._failure(f"Stopped at step {m.step:03d}, at {limit}.", inputs)
            if m.error or m.overflow:
                raise self._failure(f"Error: {m.error}." if m.error else f"Stopped by an {m.overflow}.", inputs)
        if m.running:
            raise self._failure(f"The program waits for a card at step {m.step:03d}.", inputs)
        return [self._read(what, inputs) for _, what in self._outputs]

    def _press(self, word: Word) -> str | None:
        """Presses the keys of one word, or returns why they would be lost."""
        m = self._machine
        if word.files:
            m.load(self._cards[word])
        elif not word.keys:
            Switch(word.text, "", word.text.upper()).perform(m)
        elif m.wants_card and (loss := loss_from(m, word.keys[0], word.text)):
            return loss
        for key in word.keys:
            m.press(key)
        return None

    def _run(self, slice_steps: int) -> Sliced[str | None]:
        """Runs the program through its PAUSEs until it stops, or returns the limit that it has reached."""
        m, most = self._machine, self._calculator.max_steps
        self.registers_before = tuple(m.registers)
        lines_before, loop = m.output_length, None
        steps = m.run(min(most, slice_steps))
        while m.can_run:
            loop = loop or PauseLoop()
            if m.paused and loop.lap(m, most - steps):
                # It is back at a PAUSE with nothing changed, so it would go on until the limit.
                steps = most
            if limit := limit_passed(steps, m.output_length - lines_before, most):
                return limit
            yield
            steps += m.run(min(most - steps, slice_steps))
        return None

    def _read(self, what: str, inputs: Mapping[str, str]) -> Decimal:
        if what in _QUANTITIES:
            return quantities.read(self._machine, what)
        if what == INDIRECT and not (what := addressed(self._machine) or ""):
            raise self._failure("I is out of range, so (i) is no register.", inputs)
        value = observe(self._machine, what)
        if isinstance(value, Decimal):
            return value
        if printed := _PRINTED.fullmatch(value):
            return Decimal(f"{printed[1]}e{printed[2] or 0}")
        raise self._failure(f"{what} is no number, but {value or 'a blank line'}.", inputs)

    def _failure(self, reason: str, inputs: Mapping[str, str]) -> ProgramError:
        return ProgramError(reason, {name: inputs[name] for name in self.input_names}, self._machine.step)

    def _output(self, name: str) -> tuple[str, str]:
        """Returns the heading of an output, and what to read for it."""
        if name in self.named_registers and name not in _QUANTITIES:
            return name, self.named_registers[name]
        if name.lower() == INDIRECT:
            return INDIRECT, INDIRECT
        try:
            what = checked_subject(name, [])
        except InputError:
            choices = ["X", "Y", "a register such as R4", *self._machine.program.register_names.values()]
            raise InputError(
                f"'{name}' is not a result. Use {', '.join(choices)}, or TAPE for the last number printed."
            ) from None
        return what, what


def _listed(of: str | Iterable[str]) -> list[str]:
    texts = [of] if isinstance(of, str) else list(of)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError(f'A result is named by a string, such as "X" or "R4", and not by {of!r}.')
    names = [name.strip() for text in texts for name in text.split(",") if name.strip()]
    if not names:
        raise InputError("No result is named. Name one, such as X or R4.")
    return names


def _make_ready(m: Machine) -> None:
    """Clears whatever would swallow the first key of a row."""
    if m.running:
        raise InputError(f"A program is still running, at step {m.step:03d}. Let it finish first, or stop it.")
    if m.program_mode:
        raise InputError("The switch is at PRGM, so keys would be recorded and not carried out. Move it to RUN first.")
    if m.wants_card:
        raise InputError("The display reads Crd. Give the calculator its card first, or press CLX.")
    m.error, m.pending = None, ()
