"""Scripts and the debugger know the machine's numbers by these names."""

from decimal import Decimal

from hp67.errors import InputError
from hp67.machine.state import REGISTER_NAMES, State

_STACK = {"X": "x", "Y": "y", "Z": "z", "T": "t", "LASTX": "last_x"}
_REGISTERS = {name: number for number, name in enumerate(REGISTER_NAMES)}
FLAGS = ("F0", "F1", "F2", "F3")
NAMES = (*_STACK, *REGISTER_NAMES, *FLAGS)
CHOICES = "X, Y, Z, T, LASTX, R0-R9, S0-S9, RA-RE, I or F0-F3"

_ALIASES = {"LSTX": "LASTX", "LAST_X": "LASTX", "RI": "I", **{letter: f"R{letter}" for letter in "ABCDE"}}


def canonical(name: str) -> str:
    upper = name.upper()
    upper = _ALIASES.get(upper, upper)
    if upper not in NAMES:
        raise InputError(f"'{name}' is not a register or flag. Use {CHOICES}.")
    return upper


def read(m: State, name: str) -> Decimal:
    """A flag reads as 0 or 1."""
    if name in _REGISTERS:
        return m.registers[_REGISTERS[name]]
    value: Decimal = getattr(m, _STACK[name]) if name in _STACK else Decimal(m.flags[FLAGS.index(name)])
    return value


def write(m: State, name: str, value: Decimal) -> None:
    if name in _REGISTERS:
        m.registers[_REGISTERS[name]] = value
    elif name in _STACK:
        setattr(m, _STACK[name], value)
        if name == "X":
            m.end_entry()
    else:
        m.set_flag(FLAGS.index(name), bool(value))
