"""This module converts between degrees and radians, and between hours and H.MS."""

from decimal import Decimal

from hp67.arithmetic.trigonometry import FORTY_FIVE, QUARTER_PI
from hp67.arithmetic.wide import product, quotient, rounded, trim, widen


def to_radians(x: Decimal) -> Decimal:
    return _rescale(x, FORTY_FIVE, QUARTER_PI, -2)


def to_degrees(x: Decimal) -> Decimal:
    return _rescale(x, QUARTER_PI, FORTY_FIVE, 2)


def to_hms(x: Decimal) -> Decimal:
    a, e = widen(x)
    if e >= 9:
        return x
    for field in _fields(e):
        a -= 4 * (a % field // 10)
        a = (a + 500) // 1000 * 1000
    return rounded(a, e, x < 0)


def from_hms(x: Decimal) -> Decimal:
    a, e = widen(x)
    if e >= 9:
        return x
    converted = 0
    for field in reversed(_fields(e)):
        part = a % field
        a -= part
        converted += part // 10
        # Times 5/3, as the real machine does it: add 0.6, 0.06, 0.006 and so on of itself.
        term = converted - 4 * (converted // 10)
        while term:
            converted += term
            term //= 10
    return rounded(*trim(a + 10 * converted, e), x < 0)


def _rescale(x: Decimal, old_unit: int, new_unit: int, shift: int) -> Decimal:
    a, e = widen(x)
    a, e = quotient(a, old_unit, e + shift)
    return rounded(*product(a, new_unit, e), x < 0)


def _fields(e: int) -> tuple[int, int]:
    """Returns the powers of ten below which a wide mantissa holds the minutes and the seconds."""
    minutes, seconds = (12 - e, 10 - e) if e >= -2 else (14, 13)
    return 10**minutes, 10**seconds
