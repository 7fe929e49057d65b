"""This module has the four operations and the square root, in the calculator's ten digits."""

from decimal import ROUND_DOWN, ROUND_HALF_DOWN, Decimal
from functools import cache

from hp67.arithmetic.domains import check_divisor, check_root
from hp67.arithmetic.numbers import EXACT, ONE, context
from hp67.arithmetic.wide import TEN, quotient_digits, root, rounded, widen

# Cutting at 13 digits cannot change how a product rounds at 10, so `decimal` is exact here.
multiply = TEN.multiply

_rounded_sum, _rounded_difference = TEN.add, TEN.subtract
_fifteen_digit_quotient = context(15).divide
_tie_up, _tie_down = TEN.plus, context(10, ROUND_HALF_DOWN).plus


def add(y: Decimal, x: Decimal) -> Decimal:
    # The real machine drops the smaller number's digits beyond the larger one's 13th. There are none unless the
    # exponents are four apart, and they cannot change the rounding unless the signs differ.
    if -4 < (gap := y.adjusted() - x.adjusted()) < 4 or y.is_signed() is x.is_signed() or not (x and y):
        return _rounded_sum(y, x)
    if gap < 0:
        y, x = x, y
    return _rounded_sum(y, x.quantize(_thirteenth_digit(y.adjusted()), ROUND_DOWN, EXACT))


@cache
def _thirteenth_digit(exponent: int) -> Decimal:
    return ONE.scaleb(exponent - 12, EXACT)


def subtract(y: Decimal, x: Decimal) -> Decimal:
    return _rounded_difference(y, x) if -4 < y.adjusted() - x.adjusted() < 4 else add(y, x.copy_negate())


def divide(y: Decimal, x: Decimal) -> Decimal:
    check_divisor(x)
    # The real machine's disturbed divisor moves the quotient by less than 1e-16 of itself, which only matters at a tie.
    close = _fifteen_digit_quotient(y, x)
    if (result := _tie_up(close)) == _tie_down(close):
        return result
    (a, ey), (b, ex) = widen(y), widen(x)
    return rounded(quotient_digits(a, b, ey - ex), ey - ex, y.is_signed() is not x.is_signed())


def sqrt(x: Decimal) -> Decimal:
    check_root(x)
    return rounded(*root(*widen(x)))
