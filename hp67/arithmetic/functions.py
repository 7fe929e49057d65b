"""What the machine asks of an arithmetic, and the functions that any arithmetic builds from its others."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from hp67.arithmetic.domains import CalculatorError, check_factorial
from hp67.arithmetic.numbers import EXACT, ONE, TOO_LARGE, clamp, overflows, whole_part

OfOne = Callable[[Decimal], Decimal]
OfTwo = Callable[[Decimal, Decimal], Decimal]
Angular = Callable[[Decimal, str], Decimal]
Coordinates = Callable[[Decimal, Decimal, str], tuple[Decimal, Decimal]]


@dataclass(frozen=True, slots=True)
class Arithmetic:
    """Functions of two numbers take (Y, X), and those with two results give (X, Y). Angles come with the angle mode.

    Results are rounded but not range-checked: the calculator does that once, on an instruction's final result.
    """

    pi: Decimal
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

    def absolute(self, x: Decimal) -> Decimal:
        return x.copy_abs()

    def integer(self, x: Decimal) -> Decimal:
        return whole_part(x)

    def fraction(self, x: Decimal) -> Decimal:
        return EXACT.subtract(x, whole_part(x))

    def square(self, x: Decimal) -> Decimal:
        return self.multiply(x, x)

    def reciprocal(self, x: Decimal) -> Decimal:
        return self.divide(ONE, x)

    def factorial(self, x: Decimal) -> Decimal:
        check_factorial(x)
        return self.round(Decimal(math.factorial(int(x)))) if x < 70 else TOO_LARGE

    def percent(self, y: Decimal, x: Decimal) -> Decimal:
        return self.multiply(EXACT.scaleb(y, -2), x)

    def percent_change(self, y: Decimal, x: Decimal) -> Decimal:
        if not y:
            raise CalculatorError("%CH from zero")
        return self.divide(EXACT.scaleb(self.subtract(x, y), 2), y)

    def add_hms(self, y: Decimal, x: Decimal) -> Decimal:
        hours = self.add(self.from_hms(y), self.from_hms(x))
        return hours if overflows(hours) else self.to_hms(clamp(hours))

    def mean(self, total: Decimal, n: Decimal) -> Decimal:
        if not n:
            raise CalculatorError("mean of no data")
        return self.divide(total, n)

    def deviation(self, total: Decimal, squares: Decimal, n: Decimal) -> Decimal:
        if n <= 1:
            raise CalculatorError("standard deviation of fewer than two points")
        spread = self.subtract(self.divide(self.square(total), n), squares)
        return self.sqrt(self.divide(spread, self.subtract(ONE, n)).copy_abs())
