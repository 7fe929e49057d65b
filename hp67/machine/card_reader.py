"""The card reader: reading, merging and writing."""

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
    """What a blank card fed in PRGM mode comes to hold."""
    program = replace(m.program, status=m.status)
    return Card(program, sides=tuple(program_sides(program)))


def data_card(m: State) -> Card:
    """What a blank card fed after W/DATA comes to hold."""
    return Card(registers=tuple(m.registers), sides=tuple(data_sides(m.registers, m.status)))


def card_to_write(m: State) -> Card:
    """Returns what a blank card would come to hold now, on both its sides."""
    return program_card(m) if m.program_mode else data_card(m)


def write(m: State) -> Side:
    """The next side that W/DATA or a long program is waiting to write, or else the program's first."""
    sides = m.to_write or program_card(m).sides
    m.to_write = sides[1:]
    return sides[0]


def read(m: State, side: Side) -> None:
    half = 1 if side.kind in (SideKind.DATA_1, SideKind.PROGRAM_1) else 2
    last_register = m.half_read.last_register if m.half_read else _last_register(m)
    if side.holds_program:
        _read_program_side(m, side, half)
    else:
        _read_data_side(m, side, half, last_register)

    # The real machine only looks for the other half, and does not check that it is of the same card or kind.
    complete = side.alone or (m.half_read is not None and m.half_read.half != half)
    m.half_read = None if complete or not side.intact else HalfRead(half, last_register)
    m.merge = m.merge and not complete
    if not side.intact:
        show_error(m, "bad checksum on a card")


def load(m: State, card: Card) -> None:
    """Reads all that a file holds, as its card or cards would be read."""
    merge = m.merge
    if card.registers is not None and all(side.holds_program for side in card.sides):
        _store_registers(m, dict(enumerate(card.registers)), _last_register(m))
    if card.program is not None and not any(side.holds_program for side in card.sides):
        _store_steps(m, replace(card.program, steps=card.program.memory), 0)
    if not card.sides:
        m.merge, m.half_read = False, None
    for side in card.sides:
        read(m, side)
    if card.program is not None and not merge:
        m.program = replace(card.program, steps=m.program.steps, status=None)


def _read_program_side(m: State, side: Side, half: int) -> None:
    offset = 0 if half == 1 else SIDE_STEPS
    if not side.intact:
        _store_steps(m, Program(bytes(STEPS - offset)), offset)
        return
    steps = side.steps.ljust(STEPS, b"\0") if side.alone and half == 1 else side.steps
    _store_steps(m, Program(steps, side.status), offset)


def _store_steps(m: State, program: Program, offset: int) -> None:
    if m.merge:
        offset += m.step
    else:
        m.step, m.returns = 0, ()
        m.program = replace(m.program, title="", captions={})
        if program.status:
            m.status = program.status
    splice(m, offset, offset + len(program.steps), program)
    if not m.merge:
        m.as_read = Program(m.program.steps, program.status)
    m.default_keys, m.lift = False, True
    m.end_entry()


def _read_data_side(m: State, side: Side, half: int, last_register: int) -> None:
    if half == 2:
        values = side.registers if side.intact else _NO_SECONDARY
    else:
        values = side.registers | (_NO_SECONDARY if side.alone or not side.intact else {})
    _store_registers(m, values, last_register)


def _store_registers(m: State, values: Mapping[int, Decimal], last_register: int) -> None:
    for number, value in values.items():
        if number <= last_register:
            m.registers[number] = value
    m.set_flag(3, True)
    m.lift, m.swapped = True, m.swapped and m.merge
    m.end_entry()


def _last_register(m: State) -> int:
    return abs(int(m.registers[INDEX])) if m.merge else INDEX
