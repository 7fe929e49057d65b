"""The short cuts through `decimal`, against the 13-digit methods that they stand in for."""

import decimal
import random
from decimal import Decimal

from hp67 import Calculator
from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.wide import product, quotient, rounded, widen


def pairs(count):
    """Rich in nines, zeros and fives, which is where carries and ties are."""
    choose = random.Random(67)
    for _ in range(count):
        digits = choose.choice(["0123456789", "09", "059", "00005", "49"])
        yield [
            Decimal(f"{choose.choice('+-')}{''.join(choose.choices(digits, k=10))}e{choose.randint(-8, 8)}")
            for _ in range(2)
        ]


def wide_sum(y, x):
    if not (x and y):
        return x or y
    large, small = sorted((x, y), key=Decimal.copy_abs, reverse=True)
    (a, e), (b, f) = widen(large), widen(small)
    b //= 10 ** (e - f)
    return rounded(a + b if (x < 0) == (y < 0) else a - b, e, large < 0)


def test_the_four_operations_follow_the_wide_methods():
    for y, x in pairs(30_000):
        (a, ey), (b, ex), negative = widen(y), widen(x), (y < 0) != (x < 0)
        assert TEN_DIGITS.add(y, x) == wide_sum(y, x)
        assert TEN_DIGITS.subtract(y, x) == wide_sum(y, -x)
        assert TEN_DIGITS.multiply(y, x) == rounded(*product(a, b, ey + ex), negative)
        assert not x or TEN_DIGITS.divide(y, x) == rounded(*quotient(a, b, ey - ex), negative)


def test_division_follows_the_wide_method_just_below_a_tie():
    choose, differing = random.Random(97), 0
    for _ in range(2000):
        divisor = 10 * choose.randrange(10**8, 4 * 10**8) + choose.choice([1, 3, 7, 9])
        # After ten digits of the quotient, this leaves a remainder a hair under half the divisor.
        y = Decimal(divisor + divisor // 2 * pow(10**9, -1, divisor) % divisor)
        x = Decimal(divisor).scaleb(choose.randint(-20, 20))
        (a, ey), (b, ex) = widen(y), widen(x)
        result = TEN_DIGITS.divide(y, x)
        assert result == rounded(*quotient(a, b, ey - ex))
        differing += result != TEN_DIGITS.round(y / x)
    assert differing, "the real machine rounds some of these up"


def test_the_callers_decimal_context_has_no_say():
    def results():
        calc = Calculator(printer="TRACE")
        calc.keys("1.234567891 STO 0 SIN 3 / 7.5 y^x CHS ABS FRAC 1e-9 - ENG DSP 7 RND HMS-> STO + 0 ISZ Sig+ RCL 0 %")
        return calc.x, calc.registers, calc.tape

    with decimal.localcontext(decimal.Context(prec=2, rounding=decimal.ROUND_UP, traps=[decimal.Inexact])):
        odd = results()
    assert odd == results()
