"""Python and the debugger read and set registers and flags by name."""

import re
from decimal import Decimal

from hp67.arithmetic.numbers import clamp, tidy
from hp67.errors import InputError
from hp67.listings.numbers import parse_number
from hp67.machine import quantities
from hp67.machine.state import INDEX, REGISTER_NAMES, State

INDIRECT = "(i)"

Value = Decimal | float | str


def checked_name(name: str) -> str:
    """Returns a canonical name, or `(i)`, whose register is only known when it is used."""
    if not isinstance(name, str):
        raise TypeError(f'A register is named by a string, such as "R4", "RA" or "X", and not by {name!r}.')
    return INDIRECT if re.fullmatch(r"R?\(I\)", name.upper()) else quantities.canonical(name)


def addressed(m: State) -> str | None:
    """Returns the register that (i) stands for, if I is in range."""
    number = abs(int(m.registers[INDEX]))
    return REGISTER_NAMES[number] if number < len(REGISTER_NAMES) else None


def present_name(m: State, name: str) -> str:
    if (name := checked_name(name)) != INDIRECT:
        return name
    if register := addressed(m):
        return register
    raise InputError(f"(i) is no register while I is {tidy(m.registers[INDEX])}. Set I to 0 to {INDEX}.")


def read_value(m: State, name: str) -> Decimal:
    return tidy(quantities.read(m, present_name(m, name)))


def held_value(m: State, name: str, value: Value) -> Decimal:
    """Returns `value` as the register or flag would hold it. A float counts as the digits that Python prints."""
    number = parse_number(str(int(value) if isinstance(value, bool) else value).strip())
    if name in quantities.FLAGS and number not in (0, 1):
        raise InputError(f"{name} is a flag. Set it to 0 or 1.")
    return clamp(m.arithmetic.round(number))
