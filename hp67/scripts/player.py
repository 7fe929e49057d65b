"""`Player` plays all key text and scripts. It decides what comes next: a key, an `on-pause` line or the program."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, Protocol

from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.machine import Machine
from hp67.scripts.actions import Action, OnPause, Press, WriteCard, located
from hp67.scripts.agenda import Agenda
from hp67.scripts.expectations import Expectation, Outcome
from hp67.scripts.lost_keys import loss_from
from hp67.scripts.safe_writing import WrittenFile


class RunsPrograms(Protocol):
    """This is what a player needs of a `Calculator`."""

    machine: Machine

    def run(self, steps: int | None = None) -> int: ...


class Move(NamedTuple):
    """A move is some program steps, or one thing that a person does: a word of key text, a card or a script's line."""

    # This is the first step that ran, or 0 if a person made the move.
    step: int
    # This is that step's mnemonic, or what the person did.
    text: str
    outcomes: tuple[Outcome, ...] = ()
    warnings: tuple[str, ...] = ()
    # This is what a person's move performed, so that it can be gone over again.
    actions: tuple[Action, ...] = ()

    @property
    def written(self) -> list[WrittenFile]:
        """A front end must tell the user of these files, which a script's line has written."""
        writes = [action for action in self.actions if isinstance(action, WriteCard) and action.folder is not None]
        return [change for write in writes for change in write.changes]


class Player:
    """An action that raises `InputError` has been taken off the agenda, so the user can do it by hand and go on."""

    def __init__(self, calculator: RunsPrograms, agenda: Agenda) -> None:
        self.calculator = calculator
        self.agenda = agenda

    @property
    def has_work(self) -> bool:
        return self.calculator.machine.can_run or self.agenda.has_keys

    def forward(self, steps: int | None) -> Move:
        """Makes the next move. If that is the program's, it runs as `Calculator.run(steps)` does."""
        m, agenda = self.calculator.machine, self.agenda
        if not m.can_run:
            return self.play_word()
        if m.paused:
            if agenda.typed_in_pause and agenda.typed:
                return self.play_word()
            if agenda.new_pause and agenda.for_pauses:
                line = agenda.for_pauses[0]
                self.agenda = agenda._replace(for_pauses=agenda.for_pauses[1:], new_pause=False)
                return self.perform(line.actions, line.text)
        return self.run(steps)

    def play_word(self) -> Move:
        """Plays the next word of key text or line of a script."""
        word = []
        while True:
            action, self.agenda = self.agenda.take()
            word.append(action)
            if not isinstance(action, Press) or action.last:
                return self.perform(word, action.text)

    def perform(self, actions: Sequence[Action], text: str) -> Move:
        """Performs some actions. If one starts the program, the others wait for it to stop, as a person would."""
        m = self.calculator.machine
        m.overflow = None
        outcomes, warnings, count = [], [], 0
        for count, action in enumerate(actions, 1):
            if isinstance(action, Press):
                noticed = loss_from(m, action.key, action.text), action.doubt
                warnings += [located(action.place, message) for message in noticed if message]
            if isinstance(action, OnPause):
                self.agenda = self.agenda._replace(for_pauses=(*self.agenda.for_pauses, action))
            elif isinstance(action, Expectation):
                outcomes.append(action.check(m))
                if doubt := action.doubt(outcomes[-1]):
                    warnings.append(located(action.place, doubt))
            else:
                action.perform(m)
            if m.can_run and not m.paused:
                self.agenda = self.agenda._replace(typed=self.agenda.typed.preceded_by(actions[count:]))
                break
        return Move(0, text, tuple(outcomes), tuple(warnings), tuple(actions[:count]))

    def run(self, steps: int | None) -> Move:
        """Makes the program's move, whatever keys are waiting."""
        m = self.calculator.machine
        step = m.next_step
        move = _running_from(step, m.program.steps[step - 1])
        if steps == 1:
            # The debugger takes Ctrl-C between its moves, and so needs no second snapshot to guard each step.
            m.run(1)
        else:
            self.calculator.run(steps)
        if self.agenda.typed_in_pause or self.agenda.new_pause != m.paused:
            self.agenda = self.agenda._replace(new_pause=m.paused, typed_in_pause=False)
        return move


@cache
def _running_from(step: int, byte: int) -> Move:
    return Move(step, INSTRUCTIONS[byte].mnemonic)
