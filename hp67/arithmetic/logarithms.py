"""The calculator works out logarithms and powers by repeated multiplication by 1 + 10^-j."""

from decimal import Decimal

from hp67.arithmetic.domains import check_logarithm, check_power
from hp67.arithmetic.numbers import TOO_LARGE, ZERO
from hp67.arithmetic.wide import W, Wide, fixed, normal, quotient, quotient_digits, rounded, trim, widen

LN10 = 2302585092994
# This is ln(1 + 10^-j)·10^(12+j)
LOGARITHMS = (
    *(693147180560, 953101798043, 995033085317, 999500333084, 999950003333, 999995000033),
    *(W - 5 * 10 ** (11 - j) for j in range(6, 12)),
)
_LEVELS = tuple((10**j, logarithm) for j, logarithm in enumerate(LOGARITHMS))


def ln(x: Decimal) -> Decimal:
    check_logarithm("LN", x)
    a, e = _logarithm(*widen(x))
    return rounded(a, e, x.adjusted() < 0)


def log(x: Decimal) -> Decimal:
    check_logarithm("LOG", x)
    a, e = _logarithm(*widen(x))
    return rounded(*quotient(a, LN10, e), x.adjusted() < 0)


def exp(x: Decimal) -> Decimal:
    return _exponential(*widen(x), x < 0)


def exp10(x: Decimal) -> Decimal:
    a, e = widen(x)
    return _exponential(LN10 * a // W, e, x < 0)


def power(y: Decimal, x: Decimal) -> Decimal:
    check_power(y, x)
    if not y:
        return ZERO
    (a, e), (b, ex) = _logarithm(*widen(y)), widen(x)
    result = _exponential(a * b // W, e + ex, (y.adjusted() < 0) != (x < 0))
    return result.copy_negate() if y < 0 and int(x) % 2 else result


def _logarithm(x: int, ex: int) -> Wide:
    """Returns the magnitude of the natural logarithm."""
    if ex == 0:
        if x == W:
            return 0, 0
        a, shift = normal(x - W, 0)
        a, more = normal(quotient_digits(a, x, -shift), 0)
        first = -shift - more - 1
    elif ex == -1:
        a, shift = normal(10 * W - x, 0)
        first = -shift
    else:
        a, first = 10 * W - x, 0

    u = a // 10
    terms = []
    for scale, logarithm in _LEVELS[first : first + 7]:
        count = 0
        while (grown := u + u // scale) >= W:
            u = grown - W
            count += 1
        terms.append(count * logarithm)
        u *= 10
    for term in reversed(terms):
        u = u // 10 + term

    if ex in (0, -1):
        return normal(u, -first)
    decades, rest = (ex, LN10 - u) if ex > 0 else (-ex - 1, u)
    total = decades * LN10 + rest
    return trim(total, 0) if decades < 10 else trim(total // 10, 1)


def _exponential(a: int, e: int, negative: bool) -> Decimal:
    """Returns e to the power of a wide value, whose mantissa `a` may have 14 digits here."""
    if e < 0:
        a, e = trim(a, e)
    if e >= 0:
        decades, a = divmod(a * 10**e, LN10)
        if (decades >= 100 and e > 0) or e >= 100:
            return ZERO if negative else TOO_LARGE
    else:
        decades, a = 0, fixed(a, e)
    if negative:
        decades, a = -decades - 1, LN10 - a

    counts = []
    for scale, logarithm in _LEVELS[:7]:
        count, a = divmod(a, logarithm)
        counts.append((scale, count))
        a *= 10
    for scale, count in reversed(counts):
        a //= 10
        for _ in range(count):
            a += a // scale + W
    return rounded(a + W, decades)
