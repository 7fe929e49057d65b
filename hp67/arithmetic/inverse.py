"""The calculator works out SIN⁻¹, COS⁻¹, TAN⁻¹ and →P by finding a tangent, and rotating it down to zero."""

from decimal import Decimal

from hp67.arithmetic.domains import check_sine
from hp67.arithmetic.numbers import LARGEST, ZERO
from hp67.arithmetic.trigonometry import ARCTANGENTS, HALF_PI, QUARTER_PI
from hp67.arithmetic.wide import W, Wide, fixed, hypot, normal, product, quotient, quotient_digits, root, rounded, widen


def atan(x: Decimal, mode: str) -> Decimal:
    return _angle(widen(x), mode, negative=x < 0)


def asin(x: Decimal, mode: str) -> Decimal:
    check_sine("SIN⁻¹", x)
    tangent, flipped = _tangent_of_sine(x)
    return _angle(tangent, mode, co=flipped, negative=x < 0)


def acos(x: Decimal, mode: str) -> Decimal:
    check_sine("COS⁻¹", x)
    tangent, flipped = _tangent_of_sine(x)
    return _angle(tangent, mode, co=(x >= 0) != flipped, obtuse=x < 0)


def to_polar(y: Decimal, x: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    if not x and not y:
        return ZERO, ZERO
    (b, ey), (a, ex) = widen(y), widen(x)
    negative = y < 0
    if not x or (tangent := quotient(b, a, ey - ex))[1] > 99:
        radius, tangent = y.copy_abs(), widen(LARGEST)
    elif tangent[1] < -99:
        radius, tangent, negative = x.copy_abs(), (0, 0), False
    else:
        h, eh = hypot(*tangent)
        radius = rounded(*product(h, a, eh + ex))
    return radius, _angle(tangent, mode, co=x < 0, obtuse=x < 0, negative=negative)


def _tangent_of_sine(sine: Decimal) -> tuple[Wide, bool]:
    """Returns |x|/√(1 - x²), and whether that was infinite and its reciprocal is given instead."""
    x, ex = widen(sine)
    if ex == 0:
        return (0, 0), x == W
    if fraction := fixed(x, ex + 1):
        b, k = normal(10 * W - fraction, 0)
        b, k = product(W + fraction // 10, b, k)
        h, eh = root(b, k - 1)
    else:
        h, eh = W, 0
    return quotient(x, h, ex - eh), False


def _angle(tangent: Wide, mode: str, co: bool = False, obtuse: bool = False, negative: bool = False) -> Decimal:
    """Returns the angle of a tangent, taken from a right angle if `co`, and then added to one if `obtuse`."""
    a, e = tangent
    if not a:
        e = -1
    elif tangent == (W, 0):
        a, e = QUARTER_PI, -1
    else:
        if e >= 0:
            a, e = quotient(W, a, -e)
            co = not co
        if e > -7:
            a = _arctangent(a, e)

    if co:
        a, e = normal(HALF_PI - fixed(a, e), 0)
    if obtuse:
        a, e = fixed(a, e) + HALF_PI, 0
    if mode != "RAD":
        a, e = quotient(a, HALF_PI, e + 2)
    if mode == "DEG":
        a -= a // 10
    return rounded(a, e, negative)


def _arctangent(v: int, e: int) -> int:
    """Returns the mantissa of the angle, at the same exponent, for a tangent below 1."""
    u = W
    terms = []
    for j in range(-e, 7):
        term = 0
        while v >= u:
            u, v = u + v // 100**j, v - u
            term += ARCTANGENTS[j]
        terms.append(term)
        v *= 10
    a = quotient_digits(v, u, v // 10)
    for term in reversed(terms):
        a = (a + term) // 10
    return a
