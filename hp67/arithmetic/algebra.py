"""The four operations and the square root, in the calculator's ten digits."""

from decimal import ROUND_DOWN, Decimal

from hp67.arithmetic.domains import check_divisor, check_root
from hp67.arithmetic.numbers import EXACT, ONE
from hp67.arithmetic.wide import TEN, quotient_digits, root, rounded, widen

# Cutting at 13 digits cannot change how a product rounds at 10, so `decimal` is exact here.
multiply = TEN.multiply

_rounded_sum = TEN.add


def add(y: Decimal, x: Decimal) -> Decimal:
    # The real machine drops the smaller number's digits beyond the larger one's 13th. There are none unless the
    # exponents are four apart, and they cannot change the rounding unless the signs differ.
    if -4 < y.adjusted() - x.adjusted() < 4 or y.is_signed() is x.is_signed() or not (x and y):
        return _rounded_sum(y, x)
    if y.adjusted() < x.adjusted():
        y, x = x, y
    return _rounded_sum(y, x.quantize(ONE.scaleb(y.adjusted() - 12, EXACT), ROUND_DOWN, EXACT))


def subtract(y: Decimal, x: Decimal) -> Decimal:
    return add(y, x.copy_negate())


def divide(y: Decimal, x: Decimal) -> Decimal:
    check_divisor(x)
    (a, ey), (b, ex) = widen(y), widen(x)
    return rounded(quotient_digits(a, b, ey - ex), ey - ex, y.is_signed() is not x.is_signed())


def sqrt(x: Decimal) -> Decimal:
    check_root(x)
    return rounded(*root(*widen(x)))
