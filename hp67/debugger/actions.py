"""What a person can do in the debugger, besides what a script can."""

from dataclasses import dataclass
from decimal import Decimal

from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.machine import Machine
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
