"""`Arithmetic` lists the functions that the machine needs, and builds some of them from the others."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from hp67.arithmetic.as_shown import round_as_shown
from hp67.arithmetic.domains import CalculatorError, check_factorial
from hp67.arithmetic.numbers import EXACT, ONE, TOO_LARGE, clamp, overflows, whole_part

OfOne = Callable[[Decimal], Decimal]
OfTwo = Callable[[Decimal, Decimal], Decimal]
Angular = Callable[[Decimal, str], Decimal]
Coordinates = Callable[[Decimal, Decimal, str], tuple[Decimal, Decimal]]
Relation = Callable[[Decimal, Decimal], bool]


def _fraction(x: Decimal) -> Decimal:
    return EXACT.subtract(x, whole_part(x))


def _whole_factorial(x: Decimal) -> Decimal:
    check_factorial(x)
    return Decimal(math.factorial(int(x))) if x < 70 else TOO_LARGE


@dataclass(frozen=True, slots=True)
class Arithmetic:
    """Functions of two numbers take (Y, X), and those with two results give (X, Y). Angles come with the angle mode.

    Results are rounded but not range-checked: the calculator does that once, on an instruction's final result.

    An instruction makes a number, or decides by one, only through these fields. So an arithmetic that wraps them sees
    all that a program does with its numbers, which is how `explain` and `mending` work. A new field needs a form in
    explain/notation.py.
    """

    digits: int
    pi: Callable[[], Decimal]
    round: OfOne
    add: OfTwo
    subtract: OfTwo
    multiply: OfTwo
    divide: OfTwo
    sqrt: OfOne
    ln: OfOne
    log: OfOne
    exp: OfOne
    exp10: OfOne
    power: OfTwo
    sin: Angular
    cos: Angular
    tan: Angular
    asin: Angular
    acos: Angular
    atan: Angular
    to_polar: Coordinates
    to_rectangular: Coordinates
    to_radians: OfOne
    to_degrees: OfOne
    to_hms: OfOne
    from_hms: OfOne

    # These need no rounding, and so are the same with any number of digits.
    negate: OfOne = Decimal.copy_negate
    absolute: OfOne = Decimal.copy_abs
    integer: OfOne = whole_part
    fraction: OfOne = _fraction
    whole_factorial: OfOne = _whole_factorial
    # This multiplies by a power of ten.
    shift: Callable[[Decimal, int], Decimal] = EXACT.scaleb
    round_as_shown: Callable[[Decimal, str, int], Decimal] = round_as_shown
    clamp: OfOne = clamp

    # A number steers a program in these two ways only.
    holds: Callable[[Relation, Decimal, Decimal], bool] = operator.call
    address: Callable[[Decimal], int] = int

    def square(self, x: Decimal) -> Decimal:
        return self.multiply(x, x)

    def reciprocal(self, x: Decimal) -> Decimal:
        return self.divide(ONE, x)

    def factorial(self, x: Decimal) -> Decimal:
        return self.round(self.whole_factorial(x))

    def percent(self, y: Decimal, x: Decimal) -> Decimal:
        return self.multiply(self.shift(y, -2), x)

    def percent_change(self, y: Decimal, x: Decimal) -> Decimal:
        if not y:
            raise CalculatorError("%CH from zero")
        return self.divide(self.shift(self.subtract(x, y), 2), y)

    def add_hms(self, y: Decimal, x: Decimal) -> Decimal:
        hours = self.add(self.from_hms(y), self.from_hms(x))
        return hours if overflows(hours) else self.to_hms(self.clamp(hours))

    def mean(self, total: Decimal, n: Decimal) -> Decimal:
        if not n:
            raise CalculatorError("mean of no data")
        return self.divide(total, n)

    def deviation(self, total: Decimal, squares: Decimal, n: Decimal) -> Decimal:
        if n <= 1:
            raise CalculatorError("standard deviation of fewer than two points")
        spread = self.subtract(self.divide(self.square(total), n), squares)
        return self.sqrt(self.absolute(self.divide(spread, self.subtract(ONE, n))))
