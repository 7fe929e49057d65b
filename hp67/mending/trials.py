"""A trial plays a worked example on one changed program. Nothing is written, and every run has an end."""

import copy
import gc
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import compress, count, groupby, takewhile
from operator import ne
from pathlib import Path
from typing import NamedTuple

from hp67.calculator import MAX_STEPS
from hp67.errors import InputError
from hp67.files import StrPath
from hp67.machine import processor
from hp67.machine.card import Card
from hp67.machine.card_reader import card_to_write
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS, Program
from hp67.mending.compiled_steps import EXACT_BLOCKS, is_at_rest
from hp67.scripts.actions import Action, OnPause, Press, ReadCard, WriteCard
from hp67.scripts.agenda import Agenda
from hp67.scripts.expectations import Expectation
from hp67.scripts.player import Player
from hp67.scripts.script import Script, read_scripts

# This many steps, a few milliseconds of them, run between looks at the clock.
_SLICE = 5000
# A card that has this share of our steps is another copy of our program.
_SAME_PROGRAM = 0.6
# At the usual threshold of a few hundred objects, collecting would take much of the time.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


class TrialResult(NamedTuple):
    # This is empty if every expectation held.
    failure: str
    # This is the most steps that one line of the script took.
    longest: int
    # This is true if it was stopped for taking too many steps, or too long.
    endless: bool = False


class TrialMachine(Machine):
    """This machine keeps the cards of one trial in memory, so that no file is written."""

    __slots__ = ("cards", "changed", "ours_is_in")
    blocks = EXACT_BLOCKS

    def __init__(self, model: str, ours: Card, changed: int) -> None:
        super().__init__(model, arithmetic=self.blocks.arithmetic)
        # The first step that this trial has changed runs by itself, so that trials share the blocks around it.
        self.changed = changed
        # The program being mended, which is called ours here, has no path.
        self.cards: dict[Path | None, Card] = {None: ours}
        self.ours_is_in = False

    def run(self, limit: int) -> int:
        """Run by blocks, since the processor would take longer to decode each trial's program than to run it."""
        if limit == 1 or self.paused or self.wants_card:
            return super().run(1)
        memory, done = self.program.steps, 0
        changed = self.changed if self.ours_is_in else 0
        while self.running and done < limit and not (self.paused or self.to_write):
            step, singly = self.step or 1, 1
            if step != changed and is_at_rest(self):
                ahead = memory[step - 1 : changed - 1 if step < changed else STEPS]
                if (found := self.blocks.of_steps(ahead, self.model)) and found[0](self):
                    self.step, done = (step + found[1] - 1) % STEPS + 1, done + found[1]
                    continue
                singly = found[1] if found else 1
            while singly and self.running:
                processor.run_step(self)
                singly, done = singly - 1, done + 1
        self._follow_switch()
        return done

    def key_in(self, keys: tuple[int, ...]) -> int:
        """Press as many of these keys as a block can take, and return how many that was."""
        is_busy = self.running or self.error or self.pending or self.program_mode or self.wants_card
        if is_busy or self.default_keys or self.merge or not is_at_rest(self):
            return 0
        found = self.blocks.of_keys(keys, self.model)
        return found[1] if found and found[0](self) else 0


@dataclass(frozen=True, slots=True)
class _ReadTrialCard(Action):
    card: Card | Path | None

    def perform(self, m: Machine) -> None:
        assert isinstance(m, TrialMachine)
        card = self.card if isinstance(self.card, Card) else m.cards[self.card]
        m.ours_is_in = self.card is None or (m.ours_is_in and (card.program is None or m.merge))
        m.load(card)


@dataclass(frozen=True, slots=True)
class _WriteTrialCard(Action):
    path: Path

    def perform(self, m: Machine) -> None:
        assert isinstance(m, TrialMachine)
        if not m.would_write:
            raise self.fault("there is nothing to write.")
        m.cards[self.path] = card_to_write(m)
        m.finish_writing()


class _TrialStopped(Exception):
    pass


class _TrialRunner:
    """A player drives this in place of a calculator. It notes our steps as they run, if it is given a list for them."""

    def __init__(self, machine: TrialMachine, deadline: float, path: list[int] | None) -> None:
        self.machine: Machine = machine
        self.trial_machine, self.deadline, self.path = machine, deadline, path
        self.left = 0

    def run(self, steps: int | None = None) -> int:
        m = self.trial_machine
        if self.left <= 0 or time.monotonic() > self.deadline:
            raise _TrialStopped
        if self.path is None or not m.ours_is_in:
            done = m.run(min(self.left, _SLICE))
        else:
            self.path.append(m.next_step)
            done = m.run(1)
        self.left -= done or 1
        return done


class WorkedExample:
    """This is a script in which our program takes the place of the opening card, or else is loaded first."""

    def __init__(self, script: Script, card: Card) -> None:
        self.model, self.card = script.model, card
        self.replaced = _our_card(script.actions, card)
        self._written: set[Path] = set()
        actions = [self._in_memory(action) for action in script.actions]
        if self.replaced is None:
            actions.insert(0, _ReadTrialCard("", "", None))
        self.take_lines([list(line) for _, line in groupby(actions, lambda action: action.place)])
        expectations = [each for each in _flat(actions) if isinstance(each, Expectation)]
        self.reads_output = any(each.what.startswith(("DISPLAY", "TAPE", "SHOWN")) for each in expectations)
        self._wants_error = any(each.printed.lower() == "error" for each in expectations)

    @property
    def program(self) -> Program:
        """Return our program as it stands."""
        return self.card.program or Program()

    def take_lines(self, lines: Sequence[Sequence[Action]]) -> None:
        self.lines = lines
        self._opening_keys = [_opening_keys(line) for line in lines]
        self.expectations = sum(isinstance(action, Expectation) for line in lines for action in _flat(line))

    def replacing_expectations(self, replacement: Callable[[Expectation], Action]) -> "WorkedExample":
        """Return a copy that has another action in place of each expectation."""

        def replaced(action: Action) -> Action:
            if isinstance(action, OnPause):
                return replace(action, actions=tuple(map(replaced, action.actions)))
            return replacement(action) if isinstance(action, Expectation) else action

        other = copy.copy(self)
        other.take_lines([list(map(replaced, line)) for line in self.lines])
        return other

    def play(
        self, program: Program, deadline: float, most: int = MAX_STEPS, path: list[int] | None = None
    ) -> TrialResult:
        """Play the example on a program, up to its first failure. `most` bounds the steps for one line."""
        changed = next(compress(count(1), map(ne, self.program.steps, program.steps)), 0)
        return self.play_on(TrialMachine(self.model, Card(program, self.card.registers), changed), deadline, most, path)

    def play_on(self, m: TrialMachine, deadline: float, most: int, path: list[int] | None = None) -> TrialResult:
        runner = _TrialRunner(m, deadline, path)
        player = Player(runner, Agenda())
        checked = longest = 0
        for line, keys in zip(self.lines, self._opening_keys, strict=True):
            runner.left = most
            try:
                outcomes = list(player.perform(line[m.key_in(keys) :], "").outcomes)
                while player.has_work:
                    outcomes += player.forward(None).outcomes
            except _TrialStopped:
                return TrialResult(f"{line[0].place}: the program does not stop.", longest, endless=True)
            except InputError as error:
                return TrialResult(str(error), longest)
            checked, longest = checked + len(outcomes), max(longest, most - runner.left)
            if m.error and not self._wants_error:
                return TrialResult(f"{line[0].place}: the calculator shows Error: {m.error}.", longest)
            for outcome in outcomes:
                if outcome.verdict == "differs":
                    return TrialResult(outcome.complaint, longest)
        return TrialResult("no PAUSE came for an expectation." if checked < self.expectations else "", longest)

    def _in_memory(self, action: Action) -> Action:
        if isinstance(action, OnPause):
            return replace(action, actions=tuple(map(self._in_memory, action.actions)))
        if isinstance(action, WriteCard):
            self._written.add(action.path)
            return _WriteTrialCard(action.text, action.place, action.path)
        if not isinstance(action, ReadCard):
            return action
        if (path := (action.folder or Path()) / action.names[0]) in self._written:
            return _ReadTrialCard(action.text, action.place, path)
        is_ours = self.replaced is not None and action.names == self.replaced.names
        return _ReadTrialCard(action.text, action.place, None if is_ours else action.read())


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Hold the garbage collector back, since each trial makes thousands of short-lived objects."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def checked_script(path: StrPath, usual_model: str = "97") -> Script:
    """Return a script that expects something. It is played on `usual_model` unless it names its own."""
    script = read_scripts([path], usual_model=usual_model)
    if not any(isinstance(action, Expectation) for action in _flat(script.actions)):
        raise InputError(f"{path}: expects nothing, so it can check nothing. Add a line such as 'expect X 1.25'.")
    return script


def _opening_keys(line: Sequence[Action]) -> tuple[int, ...]:
    presses = takewhile(lambda action: isinstance(action, Press), line)
    return tuple(press.key for press in presses if isinstance(press, Press))


def _flat(actions: Sequence[Action]) -> Iterator[Action]:
    for action in actions:
        yield from action.actions if isinstance(action, OnPause) else [action]


def _our_card(actions: Sequence[Action], ours: Card) -> ReadCard | None:
    """Return the program card that the script opens with, unless ours is plainly one of its later cards."""
    opening = list(takewhile(lambda action: not isinstance(action, Press), actions))
    likeness: dict[ReadCard, float] = {}
    for action in _flat(actions):
        if isinstance(action, ReadCard):
            try:
                theirs = action.peek().program
            except InputError:
                # This is the listing that is being repaired, or the file that will be made of it.
                theirs = Program()
            if theirs is not None and ours.program is not None:
                one, other = (each.steps.rstrip(b"\0") for each in (theirs, ours.program))
                likeness[action] = SequenceMatcher(None, one, other, autojunk=False).ratio()
    first = next((action for action in likeness if action in opening), None)
    if first and likeness[first] > _SAME_PROGRAM:
        return first
    return next((action for action, share in likeness.items() if share > _SAME_PROGRAM), first)
