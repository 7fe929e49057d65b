"""The card reader reads, merges and writes cards."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from hp67.arithmetic.numbers import ZERO
from hp67.machine.card import SECONDARY_ORDER, SIDE_STEPS, Card, Side, SideKind, data_sides, program_sides
from hp67.machine.editor import splice
from hp67.machine.processor import show_error
from hp67.machine.program import STEPS, Program
from hp67.machine.state import INDEX, HalfRead, State

_NO_SECONDARY = dict.fromkeys(SECONDARY_ORDER, ZERO)


def program_card(m: State) -> Card:
    """Returns what a blank card fed in PRGM mode comes to hold."""
    program = replace(m.program, status=m.status)
    return Card(program, sides=tuple(program_sides(program)))


def data_card(m: State) -> Card:
    """Returns what a blank card fed after W/DATA comes to hold."""
    return Card(registers=tuple(m.registers), sides=tuple(data_sides(m.registers, m.status)))


def card_to_write(m: State) -> Card:
    """Returns what a blank card would come to hold now, on both its sides."""
    is_data = m.to_write and not m.to_write[0].holds_program
    return data_card(m) if is_data else program_card(m)


def write(m: State) -> Side:
    """Returns the next side that W/DATA or a long program is waiting to write, or else the program's first."""
    sides = m.to_write or program_card(m).sides
    m.to_write, m.lift = sides[1:], True
    return sides[0]


def read(m: State, side: Side) -> None:
    half = 1 if side.kind in (SideKind.DATA_1, SideKind.PROGRAM_1) else 2
    last_register = m.half_read.last_register if m.half_read else _last_register(m)
    # The real machine clears the second half for a side 1 that is bad or alone, unless it has just read a side 2.
    clears_second_half = half == 1 and (side.alone or not side.intact) and not _has_second_half(m)
    if side.holds_program:
        _read_program_side(m, side, half, clears_second_half)
    else:
        values = side.registers if side.intact or half == 1 else _NO_SECONDARY
        _store_registers(m, values | _NO_SECONDARY if clears_second_half else values, last_register)

    # The real machine only looks for the other half, and does not check that it is of the same card or kind.
    complete = side.alone or (m.half_read is not None and m.half_read.half != half)
    m.half_read = None if complete or not side.intact else HalfRead(half, last_register)
    m.merge = m.merge and not complete
    if side.intact:
        _end_good_read(m)
    else:
        show_error(m, "bad checksum on a card")


def load(m: State, card: Card) -> None:
    """Reads all that a file holds, as its card or cards would be read."""
    merge = m.merge
    # What would fit on one side is read as a one-sided card, which keeps a side 2 that has just been read.
    keeps_second_half = _has_second_half(m)
    if card.registers is not None and all(side.holds_program for side in card.sides):
        values = dict(enumerate(card.registers))
        if keeps_second_half and not any(values[number] for number in SECONDARY_ORDER):
            values = {number: value for number, value in values.items() if number not in SECONDARY_ORDER}
        _store_registers(m, values, _last_register(m))
        _end_good_read(m)
    if card.program is not None and not any(side.holds_program for side in card.sides):
        steps = card.program.memory
        if keeps_second_half and not any(steps[SIDE_STEPS:]):
            steps = steps[:SIDE_STEPS]
        _store_steps(m, replace(card.program, steps=steps), 0)
        _end_good_read(m)
    if not card.sides:
        m.merge, m.half_read = False, None
    elif sum(not side.alone for side in card.sides) > 1:
        # Or else its first side would answer an earlier `Crd`, and its second would ask for another.
        m.half_read = None
    for side in card.sides:
        read(m, side)
    if card.program is not None and not merge:
        m.program = replace(card.program, steps=m.program.steps, status=None)


def _read_program_side(m: State, side: Side, half: int, clears_second_half: bool) -> None:
    steps = side.steps if side.intact else bytes(SIDE_STEPS)
    if clears_second_half:
        steps = steps.ljust(STEPS, b"\0")
    _store_steps(m, Program(steps, side.status if side.intact else None), 0 if half == 1 else SIDE_STEPS)


def _store_steps(m: State, program: Program, offset: int) -> None:
    if m.merge:
        offset += m.step
    else:
        m.step, m.returns = 0, ()
        # Of what described the old program, only the comments of any steps that stay are still true.
        headings = {step: text for step, text in m.program.headings.items() if step > 1}
        m.program = Program(m.program.steps, comments=m.program.comments, headings=headings)
        if program.status:
            m.status = program.status
    splice(m, offset, offset + len(program.steps), program)
    if not m.merge:
        m.as_read = Program(m.program.steps, program.status)
    m.default_keys = False


def _store_registers(m: State, values: Mapping[int, Decimal], last_register: int) -> None:
    for number, value in values.items():
        if number <= last_register:
            m.registers[number] = value
    m.set_flag(3, True)
    m.swapped = m.swapped and m.merge


def _end_good_read(m: State) -> None:
    m.lift = True
    m.end_entry()


def _has_second_half(m: State) -> bool:
    return m.half_read is not None and m.half_read.half == 2


def _last_register(m: State) -> int:
    return abs(int(m.registers[INDEX])) if m.merge else INDEX
