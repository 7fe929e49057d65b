"""To make trials fast, each run of instructions that only move and calculate numbers is compiled into one function.

The machine's own handlers write the code: they are run once on stand-ins for the numbers, with an arithmetic that notes
what it is asked. A block leaves the machine exactly as its steps would. If it meets anything unusual, such as an Error
or an overflow, it changes nothing and gives False, and the machine must take those steps itself.
"""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, cast

from hp67.arithmetic import TEN_DIGITS, Arithmetic
from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.numbers import clamp, overflows
from hp67.machine import processor
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.machine.state import State

Block = Callable[[State], bool]

_SLOW = ("sqrt", "ln", "log", "exp", "exp10", "power", "sin", "cos", "tan", "asin", "acos", "atan")
# Enough is kept for a full card with an example of a few dozen lines.
_CACHE_SIZE = 4096
# Most trials ask these for what the last one did.
_REMEMBERED: dict[str, Any] = {name: lru_cache(_CACHE_SIZE)(getattr(TEN_DIGITS, name)) for name in _SLOW}

_NOTED = (*_SLOW, "add", "subtract", "multiply", "divide", "negate", "absolute", "integer", "fraction")
_FAMILIES = ("digit", "LBL", "STO", "RCL", "ST+", "ST-", "ST×", "ST÷")
_OTHERS = ". CHS EEX ENT↑ CLX X⇄Y R↓ R↑ LSTX Pi X⇄I P⇄S CLRG + - × ÷ Yˣ 1/X X² √X LN eˣ LOG 10ˣ ABS INT FRC"
_NAMES = {*_OTHERS.split(), "SIN", "COS", "TAN", "SIN⁻¹", "COS⁻¹", "TAN⁻¹"}
PLAIN = bytes(
    each.byte for each in INSTRUCTIONS if (each.family in _FAMILIES and each.operand != "i") or each.mnemonic in _NAMES
)
_STACK = ("x", "y", "z", "t", "last_x")
# Fewer steps than this do not repay a call.
_SHORTEST = 3


class _StandIn:
    """A stand-in takes the place of a number, which the compiled code knows by this name."""

    def __init__(self, name: str, code: list[str]) -> None:
        self.name, self.code = name, code

    def adjusted(self) -> int:
        """Note a handler's range check, so that the compiled code makes it too."""
        self.code.append(f"if not -100 < {self.name}.adjusted() < 100: {self.name} = in_range({self.name})")
        return 0


class _BlockWriter:
    """A writer has a machine full of stand-ins, and writes the code for whatever is done to that machine."""

    def __init__(self, model: str, arithmetic: Arithmetic) -> None:
        self.code: list[str] = []
        self.names: dict[str, Any] = {name: getattr(arithmetic, name) for name in _NOTED}
        noting: dict[str, Any] = {name: self._noting(name) for name in _NOTED}
        m = self.machine = Machine(model, arithmetic=replace(TEN_DIGITS, **noting))
        for place in (*_STACK, "angle_mode"):
            setattr(m, place, _StandIn(place, self.code))
        m.registers = [cast(Any, _StandIn(f"r{number}", self.code)) for number in range(len(m.registers))]
        m.default_keys = False
        self.inputs = ", ".join(map(self._name, m.registers))

    def compiled(self) -> Block:
        m = self.machine
        places = (*_STACK, "lift", "entry", "unechoed", "merge", "overflow")
        lines = [
            "def block(m):",
            f"    {self.inputs} = m.registers",
            *(f"    {place} = m.{place}" for place in (*_STACK, "angle_mode")),
            "    try:",
            *(f"        {line}" for line in self.code or ["pass"]),
            "    except CalculatorError: return False",
            f"    m.registers[:] = {', '.join(map(self._name, m.registers))}",
            *(f"    m.{place} = {self._name(getattr(m, place))}" for place in places),
            f"    m.clock += {m.clock}",
        ]
        if m.swapped:
            lines.append("    m.swapped = not m.swapped")
        if m.flags[3]:
            lines.append("    m.set_flag(3, True)")
        lines.append("    return True")
        self.names |= {"CalculatorError": CalculatorError, "in_range": _in_range}
        # No text of the user's gets into the code: even a program's numbers go in by name.
        exec("\n".join(lines), self.names)
        return cast(Block, self.names["block"])

    def _noting(self, function: str) -> Callable[..., _StandIn]:
        def note(*arguments: object) -> _StandIn:
            result = _StandIn(f"v{len(self.code)}", self.code)
            self.code.append(f"{result.name} = {function}({', '.join(map(self._name, arguments))})")
            return result

        return note

    def _name(self, value: object) -> str:
        if isinstance(value, _StandIn):
            return value.name
        self.names[name := f"c{len(self.names)}"] = value
        return name


def _in_range(number: Decimal) -> Decimal:
    if overflows(number):
        raise CalculatorError("overflow")
    return clamp(number)


def is_at_rest(m: State) -> bool:
    """Return whether a block may begin: no number is being keyed, and the stack will lift."""
    return m.lift and not (m.entry or m.unechoed) and m.printer == "MAN"


class BlockCompiler:
    """A compiler makes the blocks of one arithmetic, each when it is first asked for."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.of_steps, self.of_keys = lru_cache(_CACHE_SIZE)(self._of_steps), lru_cache(_CACHE_SIZE)(self._of_keys)

    def _of_steps(self, steps: bytes, model: str) -> tuple[Block, int] | None:
        """Return the block with which these steps of a running program begin, and how many it takes."""
        count = len(steps) - len(steps.lstrip(PLAIN))
        if count < _SHORTEST:
            return None
        if count < len(steps):
            return self.of_steps(steps[:count], model)
        writer = _BlockWriter(model, self.arithmetic)
        m = writer.machine
        m.program, m.running = Program(steps), True
        for _ in steps:
            processor.run_step(m)
        return writer.compiled(), count

    def _of_keys(self, keys: tuple[int, ...], model: str) -> tuple[Block, int] | None:
        """Return the block with which these keys begin, on an idle machine with a program, and how many it takes."""
        writer = _BlockWriter(model, self.arithmetic)
        m, count = writer.machine, 0
        pending: tuple[int, ...] = ()
        for at, key in enumerate(keys, 1):
            pending, meaning = m.keyboard.decode(pending, key, False)
            if pending and meaning is None:
                continue
            if pending or not (isinstance(meaning, Instruction) and meaning.byte in PLAIN):
                break
            processor.key_instruction(m, meaning)
            count = at
        return (writer.compiled(), count) if count >= _SHORTEST else None


EXACT_BLOCKS = BlockCompiler(replace(TEN_DIGITS, **_REMEMBERED))
