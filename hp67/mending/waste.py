"""A right program uses what it computes. A slip mostly leaves a number unused, or uses a stale one, and so shows where.

This only puts the trials in order. What each instruction reads and writes is found by trying it on the machine.
"""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from hp67.machine import processor
from hp67.machine.instruction_record import Effect
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.machine import Machine

# The places are X, Y, Z and T, and then the registers.
_STACK, _PLACES = 4, 30
_UNUSED, _STALE = 5.0, 1.0
# Stands in a path for a stop, at which a person reads X and keys more numbers.
STOP = 0


class Use(NamedTuple):
    reads: tuple[int, ...]
    # Each place with the one whose number it gets, or None for a new number.
    writes: tuple[tuple[int, int | None], ...]
    then: Effect


class _Ledger:
    """Numbers are known by serial numbers. Those that were there before need not be used."""

    def __init__(self) -> None:
        self.held = list(range(_PLACES))
        self.count, self.stale = _PLACES, 0
        self.unused: set[int] = set()
        self.used: set[int] = set()
        self.last = Effect.ENABLES

    def copy(self) -> "_Ledger":
        other = _Ledger()
        vars(other).update(vars(self), held=self.held[:], unused=set(self.unused), used=set(self.used))
        return other

    def follow(self, path: Sequence[int | None]) -> None:
        """Bytes, with None for a stop."""
        held, unused, used = self.held, self.unused, self.used
        for byte in path:
            if byte is None:
                unused.discard(held[0])
                held[:_STACK], self.last = range(self.count, self.count + _STACK), Effect.ENABLES
                self.count += _STACK
                continue
            reads, writes, self.last = use_of(byte, self.last is Effect.DISABLES, self.last is Effect.CONTINUES)
            for place in reads:
                number = held[place]
                self.stale += 0 < place < _STACK and number in used
                used.add(number)
                unused.discard(number)
            before = held[:]
            for place, source in writes:
                if source is None:
                    held[place], self.count = self.count, self.count + 1
                    unused.add(held[place])
                else:
                    held[place] = before[source]

    @property
    def waste(self) -> float:
        return _UNUSED * len(self.unused - set(self.held[_STACK:])) + _STALE * self.stale


class Waste:
    """Along the path of step numbers that a program took."""

    def __init__(self, steps: bytes, path: Sequence[int]) -> None:
        self._path = [*path, STOP]
        self._bytes = [None, *steps.ljust(max(self._path), b"\0")]
        self._before: dict[int, tuple[int, _Ledger]] = {}
        ledger = _Ledger()
        for at, step in enumerate(self._path):
            if step not in self._before:
                self._before[step] = at, ledger.copy()
            ledger.follow([self._bytes[step]])
        self._usual = ledger.waste
        self._known: dict[object, float] = {}

    def added_by(self, step: int, new: bytes) -> float:
        """How much more there is with these bytes in place of one step. It is below zero if there is less."""
        if step not in self._before:
            return 0
        key = step, *(use_of(byte, False, False) for byte in new)
        if key not in self._known:
            start, before = self._before[step]
            ledger = before.copy()
            ledger.follow(
                [byte for each in self._path[start:] for byte in (new if each == step else [self._bytes[each]])]
            )
            self._known[key] = ledger.waste - self._usual
        return self._known[key]


@cache
def use_of(byte: int, lift_is_off: bool, in_a_number: bool) -> Use:
    instruction = INSTRUCTIONS[byte]
    usual = Effect.DISABLES if lift_is_off else Effect.ENABLES
    if in_a_number and (instruction.effect is Effect.CONTINUES or instruction.mnemonic == "CHS"):
        return Use((), (), Effect.CONTINUES)
    then = usual if instruction.effect is Effect.KEEPS or instruction.mnemonic == "CHS" else instruction.effect
    if instruction.skips and not instruction.family:
        return Use((0, 1) if "Y" in instruction.mnemonic else (0,), (), then)
    values = [round(Decimal(11 + 2 * place).sqrt() / 9, 6) for place in range(_PLACES)]
    after = _outcome(byte, values, lift_is_off)
    writes = []
    for place in (place for place in range(_PLACES) if after[place] != values[place]):
        source = next((at for at, value in enumerate(values) if value == after[place]), None)
        # Between the stack and a register, a copy is a use of one number and the making of another.
        writes.append((place, source if source is not None and (source < _STACK) == (place < _STACK) else None))
    made = [*(place for place, source in writes if source is None), _PLACES]
    others = (_outcome(byte, [*values[:at], values[at] + 1, *values[at + 1 :]], lift_is_off) for at in range(_PLACES))
    reads = (place for place, other in enumerate(others) if any(other[each] != after[each] for each in made))
    return Use(tuple(reads), tuple(writes), then)


def _outcome(byte: int, values: Sequence[Decimal], lift_is_off: bool) -> list[object]:
    """What the places hold after an instruction, and last what it printed or showed."""
    m = Machine()
    m.x, m.y, m.z, m.t, *m.registers = values
    m.lift, m.last_x = not lift_is_off, Decimal(7)
    processor.key_instruction(m, INSTRUCTIONS[byte])
    return [m.x, m.y, m.z, m.t, *m.registers, m.tape + m.shown]
