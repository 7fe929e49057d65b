"""A person can do these things in the debugger, besides all that a script can do."""

from copy import copy
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal

from hp67.machine import quantities
from hp67.machine.card import Card, Side
from hp67.machine.machine import Machine
from hp67.machine.state import EMPTY_MEMORY, State
from hp67.scripts.actions import Action


@dataclass(frozen=True, slots=True)
class Assign(Action):
    name: str
    value: Decimal

    def perform(self, m: Machine) -> None:
        quantities.write(m, self.name, self.value)


@dataclass(frozen=True, slots=True)
class Load(Action):
    card: Card
    # This is False for a program that is in no file, which then counts as edited.
    saved: bool = True

    def perform(self, m: Machine) -> None:
        m.load(self.card)
        if self.card.program and not self.saved:
            m.as_read = replace(m.as_read, steps=EMPTY_MEMORY.steps)


@dataclass(frozen=True, slots=True)
class Feed(Action):
    # This is None for a blank side.
    side: Side | None
    written: list[Side | None] = field(default_factory=list, compare=False)

    def perform(self, m: Machine) -> None:
        self.written[:] = [m.feed(self.side)]


@dataclass(frozen=True, slots=True)
class AdvancePaper(Action):
    def perform(self, m: Machine) -> None:
        m.advance_paper()


# A restart leaves alone the machine itself, its output and the program.
_LASTING = ("model", "arithmetic", "printer", "tape", "shown", "clock", "program", "as_read", "default_keys")


@dataclass(frozen=True, slots=True)
class Restart(Action):
    beginning: State

    def perform(self, m: Machine) -> None:
        for each in fields(State):
            if each.name not in _LASTING:
                setattr(m, each.name, copy(getattr(self.beginning, each.name)))
        if m.as_read != self.beginning.as_read:
            # Another card has been read since, and starts as it did then.
            m.status, m.step, m.returns = m.as_read.status or m.status, 0, ()
