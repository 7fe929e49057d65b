"""This module divides a program at its labels, to say where the time goes."""

from functools import lru_cache
from typing import NamedTuple

from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import STEPS, Program


class Section(NamedTuple):
    """A section is the steps from a label up to the next. Those before the first label have the `label` ""."""

    # The program's title, because a history can span several cards.
    card: str
    step: int
    label: str


# This takes the time that passed while the calculator was used directly.
OUTSIDE = Section("", 0, "")


class Tally:
    """Counts how often each step of one program has run, and for how long. Step 0 takes what is no step's."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.counts = [0] * (STEPS + 1)
        self.times = [0] * (STEPS + 1)


def section_at(program: Program, step: int) -> Section:
    return _sections(program.title, program.steps)[step]


@lru_cache(maxsize=16)
def _sections(card: str, memory: bytes) -> list[Section]:
    sections, section = [OUTSIDE], Section(card, 1, "")
    for step, byte in enumerate(memory, 1):
        if INSTRUCTIONS[byte].family == "LBL":
            section = Section(card, step, INSTRUCTIONS[byte].operand)
        sections.append(section)
    return sections
