"""A breakpoint says where to stop, and on what condition."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from hp67.debugger.conditions import Test, parse_condition
from hp67.errors import InputError
from hp67.machine.control import LABELS
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS
from hp67.machine.state import State

_LABEL = re.compile(r"(?i:\*?LBL|label)? ?([0-9A-Ea-e])")


class Place(NamedTuple):
    """A place is a step, or every step that holds a label, wherever editing moves it."""

    step: int | None
    label: str | None

    def __str__(self) -> str:
        return f"LBL {self.label}" if self.label else f"{self.step:03d}"

    def is_on(self, m: State, step: int) -> bool:
        return m.program.steps[step - 1] == LABELS[self.label] if self.label else step == self.step

    def first_step(self, m: State) -> int:
        for step in range(1, STEPS + 1):
            if self.is_on(m, step):
                return step
        raise InputError(f"The program has no {self}.")


def parse_place(where: int | str) -> Place:
    """A number is a step; a letter, or `LBL` and a digit, is a label."""
    text = str(where).strip()
    if re.fullmatch(r"\.?[0-9]{1,9}", text):
        step = int(text.lstrip("."))
        if not 1 <= step <= STEPS:
            raise InputError(f"There is no step {text}. Steps run from 1 to {STEPS}.")
        return Place(step, None)
    if label := _LABEL.fullmatch(text):
        return Place(None, label[1])
    raise InputError(f"'{text}' is neither a step nor a label. Write it like 120, A or LBL 1.")


@dataclass(eq=False)
class Breakpoint:
    number: int
    # This is None for one that stops wherever its condition becomes true.
    place: Place | None
    condition: str
    holds: Test
    temporary: bool
    enabled: bool = True
    hits: int = 0
    # This many hits are still to be let pass.
    ignore: int = 0

    def __str__(self) -> str:
        where = str(self.place or "any step")
        return f"{where} if {self.condition}" if self.condition else where

    def is_met(self, m: Machine, earlier: Callable[[], State]) -> bool:
        """Says whether the program has hit this breakpoint. `earlier` gives the machine one move ago."""
        if self.place:
            return self.place.is_on(m, m.next_step) and self.holds(m)
        return self.holds(m) and not ((before := earlier()).running and self.holds(before))


class Breakpoints:
    def __init__(self) -> None:
        self.all: list[Breakpoint] = []
        self._numbers_given = 0

    def add(self, where: int | str | None, condition: str, temporary: bool) -> Breakpoint:
        """Sets a breakpoint, or enables it if it has been set before."""
        if where is None and not condition.strip():
            raise InputError("A breakpoint needs a step, a label or a condition, as in: break 120, or break if X < 0")
        place, holds = None if where is None else parse_place(where), parse_condition(condition)
        for point in self.all:
            if (point.place, point.condition) == (place, condition):
                point.enabled, point.temporary = True, point.temporary and temporary
                return point
        self._numbers_given += 1
        self.all.append(Breakpoint(self._numbers_given, place, condition, holds, temporary))
        return self.all[-1]

    def at(self, place: Place) -> list[Breakpoint]:
        return [point for point in self.all if point.place == place]

    def remove(self, points: list[Breakpoint]) -> None:
        self.all = [point for point in self.all if point not in points]

    def stopping(self, m: Machine, earlier: Callable[[], State], forwards: bool) -> Breakpoint | None:
        """Returns the first breakpoint that stops here. Hits are counted, and ignored, only going forwards."""
        stops = []
        for point in self.all:
            if point.enabled and point.is_met(m, earlier):
                if forwards:
                    point.hits += 1
                if forwards and point.ignore:
                    point.ignore -= 1
                else:
                    stops.append(point)
        if not stops:
            return None
        self.remove([point for point in stops if point.temporary])
        return stops[0]
