"""This module changes and lists program memory. A step's comments move with it."""

from collections.abc import Mapping
from dataclasses import replace

from hp67.machine import printer
from hp67.machine.control import wrapped
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.program import STEPS, Program, Status
from hp67.machine.state import EMPTY_MEMORY, State


def insert(m: State, instruction: Instruction) -> None:
    if m.step < STEPS:
        m.default_keys = False
        _edit(m, m.step, m.step, Program(bytes([instruction.byte])))
        m.step += 1


def delete(m: State) -> None:
    if m.step:
        m.step -= 1
        _edit(m, m.step, m.step + 1, Program())


def clear(m: State) -> None:
    m.program, m.step, m.returns, m.default_keys = EMPTY_MEMORY, 0, (), True
    m.status, m.as_read, m.lift = Status(), EMPTY_MEMORY, True


def _edit(m: State, start: int, end: int, new: Program) -> None:
    """Splices, and loses no comment lines. Those above step 001 or above a deleted step stay where they are."""
    headings, place = dict(m.program.headings), start + 1
    staying = headings.pop(place, "") if place == 1 or end > start else ""
    m.program = replace(m.program, headings=headings)
    splice(m, start, end, new)
    if staying:
        text = "\n".join(filter(None, (staying, m.program.headings.get(place))))
        m.program = replace(m.program, headings={**m.program.headings, place: text})


def splice(m: State, start: int, end: int, new: Program) -> None:
    """Keeps the first `start` steps and those after step `end`, with the new ones between. Step 224 is the last."""
    old = m.program
    shift = start + len(new.steps) - end

    def moved(kept: Mapping[int, str], added: Mapping[int, str]) -> dict[int, str]:
        notes = {step: text for step, text in kept.items() if step <= start}
        notes |= {step + shift: text for step, text in kept.items() if step > end}
        notes |= {start + step: text for step, text in added.items()}
        return {step: text for step, text in notes.items() if step <= STEPS}

    m.program = replace(
        old,
        steps=(old.steps[:start] + new.steps + old.steps[end:])[:STEPS].ljust(STEPS, b"\0"),
        comments=moved(old.comments, new.comments),
        headings=moved(old.headings, new.headings),
    )


def print_program(m: State, after_stop: bool) -> None:
    """PRINT PRGM lists from the pointer to the second of two R/S in a row, or through step 224."""
    line = printer.listing_line if m.printer == "MAN" else printer.traced_line
    previous = 0 if after_stop else None
    for step in range(m.step or 1, STEPS + 1):
        byte = m.program.steps[step - 1]
        if byte == previous == 0:
            m.step = step
            return
        m.tape.append(line(step, INSTRUCTIONS[byte]).rstrip())
        m.step, previous = wrapped(step + 1), byte
