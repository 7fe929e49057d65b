"""The calculator works with 13-digit values between rounding one result and the next.

A wide value (a, e) is worth a·10^(e-12); its sign is carried separately. Every operation cuts off what does not fit.
"""

from decimal import Decimal
from math import isqrt

from hp67.arithmetic.numbers import EXACT, context

Wide = tuple[int, int]

W = 10**12
_CARRY = 10 * W
TEN = context(10)


def widen(number: Decimal) -> Wide:
    if not number:
        return 0, 0
    e = number.adjusted()
    return abs(int(number.scaleb(12 - e, EXACT))), e


def rounded(a: int, e: int, negative: bool = False) -> Decimal:
    """Rounds back to ten digits, half up."""
    return Decimal(-a if negative else a).scaleb(e - 12, TEN)


def normal(a: int, e: int) -> Wide:
    """Shifts left until the first of the 13 digits is not zero."""
    if not a:
        return 0, 0
    while a < W:
        a *= 10
        e -= 1
    return a, e


def trim(a: int, e: int) -> Wide:
    """Shifts right after a carry into a 14th digit."""
    return (a // 10, e + 1) if a >= _CARRY else (a, e)


def fixed(a: int, e: int) -> int:
    """Returns the mantissa at exponent 0, for e ≤ 0."""
    scale: int = 10**-e
    return a // scale


def product(a: int, b: int, e: int) -> Wide:
    return trim(a * b // W, e)


def quotient_digits(a: int, b: int, tag: int) -> int:
    """Returns thirteen digits of a/b.

    The real machine finds the last three with a divisor whose low digits it has overwritten, usually with the exponent.
    """
    q, r = divmod(a * 10**9, b)
    disturbed = b - b % 1000 + tag % 1000
    r += 1000
    while r >= disturbed:
        r -= 1000
    return 1000 * q + 1000 * r // disturbed


def quotient(a: int, b: int, e: int) -> Wide:
    q = quotient_digits(a, b, e)
    return (q, e) if q >= W else normal(q, e)


def root(a: int, e: int) -> Wide:
    radicand = a * 10**11 if e % 2 else (a - a % 2) * 10**10
    return 10 * isqrt(radicand), e // 2


def hypot(t: int, e: int) -> Wide:
    """Returns √(1 + t²)."""
    a, k = trim(t * t // W, 2 * e)
    if k < 0:
        a, k = fixed(a, k) + W, 0
    elif k < 12:
        a += 10 ** (12 - k)
    return root(*trim(a, k))
