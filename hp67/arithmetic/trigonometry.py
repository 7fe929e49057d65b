"""The calculator works out SIN, COS, TAN and →R by reducing the angle, rotating a vector, and taking its slope."""

from decimal import Decimal
from functools import lru_cache

from hp67.arithmetic.numbers import ONE, TOO_LARGE, ZERO
from hp67.arithmetic.wide import W, Wide, hypot, normal, product, quotient, rounded, widen

QUARTER_PI = 7853981633975  # times 10^13
HALF_PI = 1570796326795  # times 10^12
FORTY_FIVE = 4500000000000
# This is atan(10^-j)·10^(13+j)
ARCTANGENTS = {
    1: 9966865249116,
    2: 9999666686667,
    3: 9999996666669,
    4: 9999999966667,
    5: 9999999999667,
    6: 9999999999997,
}
_LEVELS = tuple((arctangent, 100**j) for j, arctangent in ARCTANGENTS.items())
# Below this exponent an angle in radians is its own sine and tangent.
_TINY = -7


def sin(x: Decimal, mode: str) -> Decimal:
    return _sine(x, mode, co=False)


def cos(x: Decimal, mode: str) -> Decimal:
    return _sine(x, mode, co=True)


def tan(x: Decimal, mode: str) -> Decimal:
    a, e, quadrant, folded = _reduce(x, mode)
    co = (quadrant % 2 == 1) != folded
    negative = (quadrant % 2 == 1) != (x < 0)
    if e < _TINY:
        return rounded(*(quotient(W, a, -e) if co else (a, e)), negative)
    slope = _slope(a, e, co)
    # At a right angle the real machine overflows upwards, whatever the sign.
    return TOO_LARGE if slope is None else rounded(*slope, negative)


def to_rectangular(angle: Decimal, radius: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    a, e, quadrant, folded = _reduce(angle, mode)
    co = (quadrant % 2 == 0) != folded
    r, er = widen(radius)
    if e < _TINY:
        short, long = rounded(*product(a, r, e + er)), radius.copy_abs()
        x, y = (long, short) if co else (short, long)
    elif (slope := _slope(a, e, co)) is None:
        x, y = radius.copy_abs(), ZERO
    else:
        t, et, h, eh = _triangle(*slope)
        q, eq = quotient(r, h, er - eh)
        x, y = rounded(*product(t, q, eq + et)), rounded(q, eq)
    return (
        x.copy_negate() if _cosine_is_negative(quadrant) != (radius < 0) else x,
        y.copy_negate() if _sine_is_negative(quadrant, angle) != (radius < 0) else y,
    )


def _sine(x: Decimal, mode: str, co: bool) -> Decimal:
    a, e, quadrant, folded = _reduce(x, mode)
    negative = _cosine_is_negative(quadrant) if co else _sine_is_negative(quadrant, x)
    co ^= (quadrant % 2 == 1) != folded
    if e < _TINY and not co:
        return rounded(a, e, negative)
    if e < _TINY or (slope := _slope(a, e, co)) is None:
        return ONE.copy_negate() if negative else ONE
    t, et, h, eh = _triangle(*slope)
    return rounded(*quotient(t, h, et - eh), negative)


def _cosine_is_negative(quadrant: int) -> bool:
    return quadrant in (1, 2)


def _sine_is_negative(quadrant: int, angle: Decimal) -> bool:
    return (quadrant > 1) != (angle < 0)


# A program that wants an angle's sine usually wants its cosine next, so this and `_rotate` keep their last answer.
@lru_cache(maxsize=1)
def _reduce(angle: Decimal, mode: str) -> tuple[int, int, int, bool]:
    """Returns |angle| as a wide 0 to π/4 radians, its quadrant from 0, and whether it counts back from the next."""
    a, e = widen(angle)
    radians = mode == "RAD"
    eighth = QUARTER_PI if radians else FORTY_FIVE
    if not radians:
        if mode == "GRD":
            a -= a // 10
        if e == 1:
            a, e = a // 10, 0
        else:
            e -= 2 if e > 1 else 1

    quadrant, folded = 0, False
    if e >= 0:
        a, e = a * 10**e % (8 * eighth // 10), 0
        quadrant, a = divmod(10 * a, 10 * HALF_PI if radians else 2 * eighth)
    elif radians:
        e += 1
    if e == 0:
        folded = a >= eighth
        a, e = normal(2 * eighth - a if folded else a, 0)
    if not radians:
        a, e = quotient(a, eighth, e)
        a, e = product(a, QUARTER_PI, e)
    return a, e - 1, quadrant, folded


def _slope(a: int, e: int, co: bool) -> Wide | None:
    """Returns the tangent of a reduced angle, or its cotangent, which is None for an angle of zero."""
    u, v, top = _rotate(a, e)
    if co:
        return quotient(u, v, top) if v else None
    return quotient(v, u, -top)


@lru_cache(maxsize=1)
def _rotate(a: int, e: int) -> tuple[int, int, int]:
    """Returns a vector (u, v·10^-top) at the reduced angle."""
    if e == -1:
        a *= 10
    first = max(1, -e - 1)
    rotations = []
    for arctangent, scale in _LEVELS[first - 1 :]:
        rotations.append((scale, a // arctangent))
        a = a % arctangent * 10
    while first < 6 and not rotations[0][1]:
        first += 1
        del rotations[0]

    u, v = W, a // 10
    for scale, count in reversed(rotations):
        v //= 10
        while count:
            u, v = u - v // scale, v + u
            count -= 1
    return u - 1, v, first


def _triangle(t: int, e: int) -> tuple[int, int, int, int]:
    """Returns the opposite side and the hypotenuse, both wide, of a right triangle with base 1 and slope t."""
    opposite = (t + 50) // 100 * 100
    if opposite >= 10 * W:
        # The real machine rounds in place, and the carry leaves these digits behind.
        t = W + 10 * (2 * (t // 10 % 10) % 10) + t % 10
        opposite, e = W, e + 1
    h, eh = hypot(t, e)
    return opposite, e, h, eh
