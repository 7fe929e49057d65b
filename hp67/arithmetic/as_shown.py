"""The display, the printer and RND all round to a display setting in this one way."""

from decimal import Decimal

from hp67.arithmetic.numbers import clamp, overflows, round_at


def round_as_shown(number: Decimal, display_format: str, digits: int) -> Decimal:
    """Rounds a number as the display does. In FIX a number that is too small to show becomes 0."""
    if display_format == "FIX":
        return number if number.adjusted() > 9 else round_at(number, -fixed_decimals(number, digits))
    return clamp(round_at(number, number.adjusted() - digits_in_range(number, digits)))


def fixed_decimals(number: Decimal, wanted: int) -> int:
    """FIX gives up decimals to stay within ten digits."""
    return min(wanted, 9 - max(number.adjusted(), 0)) if number else wanted


def digits_in_range(number: Decimal, wanted: int) -> int:
    """In SCI and ENG the real machine adds one digit at a time, until rounding no longer passes 9.999999999e99."""
    while wanted < 9 and overflows(round_at(number, number.adjusted() - wanted)):
        wanted += 1
    return wanted
