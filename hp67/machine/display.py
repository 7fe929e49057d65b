"""The display has 15 positions. The printer shares its way of writing a number."""

from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic.as_shown import digits_in_range, fixed_decimals, round_as_shown
from hp67.arithmetic.numbers import EXACT, ZERO, clamp, round_at
from hp67.machine import entry
from hp67.machine.instruction_record import Instruction
from hp67.machine.state import State

POSITIONS = 15


class Figures(NamedTuple):
    """This is a number as the calculator writes it. The exponent is "", "07" or "-07"."""

    negative: bool
    mantissa: str
    exponent: str


def figures(m: State, number: Decimal) -> Figures:
    size = number.copy_abs() or ZERO
    rounded = round_as_shown(size, m.display_format, m.display_digits)
    if m.display_format == "FIX":
        if rounded.adjusted() <= 9 and (rounded or not size):
            return Figures(number < 0, _with_point(rounded, fixed_decimals(rounded, m.display_digits)), "")
        rounded, digits = _ten_digits(size), 9
    else:
        digits = digits_in_range(size, m.display_digits)
    exponent = rounded.adjusted() if rounded else 0
    shift = exponent % 3 if m.display_format == "ENG" else 0
    exponent -= shift
    mantissa = _with_point(EXACT.scaleb(rounded, -exponent), max(digits - shift, 0))
    return Figures(number < 0, mantissa, f"{exponent:03d}" if exponent < 0 else f"{exponent:02d}")


def number_text(m: State, number: Decimal) -> str:
    return _positions(figures(m, number))


def x_text(m: State) -> str:
    """Returns the display of X, which is the number as keyed while entry is under way."""
    return _positions(Figures(*entry.parts(m.entry))) if m.entry else number_text(m, m.x)


def keycodes_text(instruction: Instruction, model: str) -> str:
    return codes_text(instruction.keycodes(model))


def codes_text(codes: tuple[int, ...]) -> str:
    """Returns text such as `31 25 11` or `35-24 00`, where a minus sign takes the place of the space."""
    return "".join(f"{code: 03d}" for code in codes).lstrip()


def step_text(step: int, keycodes: str) -> str:
    return f" {step:03d}{keycodes:>11}"


def _positions(number: Figures) -> str:
    return f"{'-' if number.negative else ' '}{number.mantissa:<11}{number.exponent:>3}"


def _ten_digits(number: Decimal) -> Decimal:
    return clamp(round_at(number, number.adjusted() - 9))


def _with_point(number: Decimal, decimals: int) -> str:
    return f"{number:.{decimals}f}" if decimals else f"{number:.0f}."
