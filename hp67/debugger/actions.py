"""What a person can do in the debugger, besides what a script can."""

from copy import copy
from dataclasses import dataclass, fields
from decimal import Decimal

from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.machine import Machine
from hp67.machine.state import State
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

    def perform(self, m: Machine) -> None:
        m.load(self.card)


@dataclass(frozen=True, slots=True)
class AdvancePaper(Action):
    def perform(self, m: Machine) -> None:
        m.advance_paper()


# What a restart leaves alone: the machine itself, its output, and the program.
_LASTING = ("model", "arithmetic", "printer", "tape", "shown", "clock", "program", "as_read", "default_keys")


@dataclass(frozen=True, slots=True)
class Restart(Action):
    beginning: State

    def perform(self, m: Machine) -> None:
        for field in fields(State):
            if field.name not in _LASTING:
                setattr(m, field.name, copy(getattr(self.beginning, field.name)))
        if m.as_read != self.beginning.as_read:
            # Another card has been read since, and starts as it did then.
            m.status, m.step, m.returns = m.as_read.status or m.status, 0, ()
