"""Moving the machine forwards one move at a time, and recording each."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from hp67.debugger.agenda import Agenda, Queue
from hp67.debugger.history import History
from hp67.errors import InputError
from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.machine import Machine
from hp67.scripts.actions import Action, OnPause, Press
from hp67.scripts.expectations import Expectation, Outcome


@dataclass(frozen=True, slots=True)
class Assign(Action):
    name: str
    value: Decimal

    def perform(self, m: Machine) -> None:
        quantities.write(m, self.name, self.value)


@dataclass(frozen=True, slots=True)
class Load(Action):
    card: Card

    def perform(self, m: Machine) -> None:
        m.load(self.card)


class Player:
    def __init__(self, machine: Machine, max_moves: int) -> None:
        self.machine = machine
        self.history = History(machine, max_moves)

    @property
    def agenda(self) -> Agenda:
        return self.history.now.agenda

    @property
    def has_work(self) -> bool:
        """Whether anything would happen without being asked: a running program, or keys still to press."""
        if self.machine.can_run:
            return True
        upcoming = self.history.upcoming
        return not upcoming.step if upcoming else bool(self.agenda.typed or self.agenda.script)

    def forward(self) -> None:
        """One move: an undone one, else the running program's next step, else the next key, else the next step."""
        m, agenda = self.machine, self.agenda
        if self.history.upcoming:
            self.history.redo()
        elif m.paused and agenda.for_pauses and self.history.now.step:
            self._play_pause(agenda)
        elif not m.can_run and (agenda.typed or agenda.script):
            self.play_word()
        else:
            self._run_step()

    def perform(self, actions: Sequence[Action], text: str) -> None:
        """Some actions at once, as one move, even in the middle of a program."""
        self._play(actions, self.agenda, text)

    def type_ahead(self, actions: Sequence[Action]) -> None:
        self.history.plan(self.agenda._replace(typed=Queue(actions)))

    def play_word(self) -> None:
        m, agenda = self.machine, self.agenda
        # A program that the debugger is holding counts as stopped, or the first key would do no more than stop it.
        if m.can_run and not m.paused:
            m.halt()
        word = []
        while True:
            action, agenda = agenda.take()
            word.append(action)
            if not isinstance(action, Press) or action.last:
                break
        self._play(word, agenda, action.text)

    def catch_up(self) -> None:
        """Takes in whatever was done to the calculator behind the debugger's back, as one move."""
        if self.machine.snapshot() != self.history.now.snapshot:
            self.history.record(self.agenda, 0, "a change outside the debugger")

    def _play_pause(self, agenda: Agenda) -> None:
        line = agenda.for_pauses[0]
        self._play(line.actions, agenda._replace(for_pauses=agenda.for_pauses[1:]), line.text)

    def _play(self, actions: Sequence[Action], agenda: Agenda, text: str) -> None:
        m = self.machine
        outcomes: list[Outcome] = []
        m.overflow = None
        try:
            for action in actions:
                if isinstance(action, OnPause):
                    agenda = agenda._replace(for_pauses=(*agenda.for_pauses, action))
                elif isinstance(action, Expectation):
                    outcomes.append(action.check(m))
                else:
                    action.perform(m)
        finally:
            # A line that cannot be played is passed, so that the user can do it by hand and go on.
            self.history.record(agenda, 0, text, tuple(outcomes))

    def _run_step(self) -> None:
        m = self.machine
        if not m.can_run:
            if m.program_mode:
                raise InputError("The switch is at PRGM, where nothing runs. Move it with 'keys RUN'.")
            if m.wants_card:
                raise InputError("The calculator is waiting at Crd. Give it a card, or cancel with any key.")
            m.running, m.error, m.step, m.pending = True, None, m.step or 1, ()
        step, mnemonic = m.step or 1, m.instruction.mnemonic
        m.run(1)
        self.history.record(self.agenda, step, mnemonic)
