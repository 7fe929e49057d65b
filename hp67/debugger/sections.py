"""A program as its labels divide it, for saying where the time goes."""

from functools import lru_cache
from typing import NamedTuple

from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.state import State


class Section(NamedTuple):
    """The steps from a label up to the next. Those before the first label have the `label` ""."""

    # The program's title, because a history can span several cards.
    card: str
    step: int
    label: str


# Where time goes that passed while the calculator was used directly.
OUTSIDE = Section("", 0, "")


def section_at(m: State, step: int) -> Section:
    return _sections(m.program.title, m.program.steps)[(step or 1) - 1]


@lru_cache(maxsize=16)
def _sections(card: str, memory: bytes) -> list[Section]:
    sections, section = [], Section(card, 1, "")
    for step, byte in enumerate(memory, 1):
        if INSTRUCTIONS[byte].family == "LBL":
            section = Section(card, step, INSTRUCTIONS[byte].operand)
        sections.append(section)
    return sections
