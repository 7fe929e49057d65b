"""This module finds the move that last wrote a register or flag."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, TypeVar

from hp67.debugger.history import History, state_at
from hp67.machine import quantities
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.state import INDEX, PRIMARY, REGISTER_NAMES, State, swap_secondary

_Item = TypeVar("_Item")


class Write(NamedTuple):
    moves_ago: int
    # This is the program step, or 0 if a person did it.
    step: int
    text: str
    # What the register was called at the time, which P⇄S may have changed since.
    name: str
    old: Decimal
    new: Decimal


def last_write(history: History, name: str) -> Write | None:
    """Follows the value back through P⇄S, which moves registers but writes none."""
    moments = history.backwards()
    moment = next(moments)
    after = state_at(moment)
    for moves_ago, earlier in enumerate(moments, 1):
        before, move = state_at(earlier), moment.move
        old, new = quantities.read(before, name), quantities.read(after, name)
        if _only_swapped(before, after) and name in REGISTER_NAMES:
            name = _swapped(REGISTER_NAMES)[REGISTER_NAMES.index(name)]
        elif old != new or (move.step and not after.error and name == _target(move.step, before)):
            return Write(moves_ago, move.step, move.text, name, old, new)
        moment, after = earlier, before
    return None


def _swapped(registers: Sequence[_Item]) -> list[_Item]:
    swap_secondary(copy := list(registers))
    return copy


def _only_swapped(before: State, after: State) -> bool:
    return before.swapped != after.swapped and after.registers == _swapped(before.registers)


def _target(step: int, before: State) -> str | None:
    """Names what a step stores into, which it writes even if the value stays the same."""
    instruction = INSTRUCTIONS[before.program.steps[step - 1]]
    if instruction.family in ("SF", "CF"):
        return f"F{instruction.operand}"
    if instruction.family.startswith("ST"):
        indirect = instruction.operand == "i"
        return REGISTER_NAMES[abs(int(before.registers[INDEX])) if indirect else PRIMARY[instruction.operand]]
    return None
