"""This arithmetic has any number of correctly rounded digits, to tell errors of rounding from those of method."""

from dataclasses import MISSING, fields
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath

from hp67.arithmetic import domains
from hp67.arithmetic.functions import Arithmetic
from hp67.arithmetic.numbers import EXACT, TOO_LARGE, ZERO, context

# A result is first found to this many more digits, so that an exact tie is seen as one.
_GUARD_DIGITS = 30
# An angle of 1e99 radians loses its first hundred digits in reduction.
_ANGLE_DIGITS = 110
# About 1e999: far enough beyond the range to show what an overflow has lost.
_LARGEST_LOGARITHM = 2300
_HALF_TURNS = {"DEG": 180, "GRD": 200}


@cache
def many_digits(digits: int) -> Arithmetic:
    functions = _CorrectlyRounded(digits)
    rounding = (field.name for field in fields(Arithmetic) if field.default is MISSING)
    return Arithmetic(**{name: getattr(functions, name) for name in rounding})


class _CorrectlyRounded:
    """This uses `decimal` where it rounds correctly, fractions for a rational result, and mpmath for the rest."""

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self._context = context(digits)
        self._mp = mpmath.mp.clone()
        self._mp.dps = 2 * digits + _GUARD_DIGITS + _ANGLE_DIGITS
        self.round = self._context.plus
        self.add = self._context.add
        self.subtract = self._context.subtract
        self.multiply = self._context.multiply
        self._pi = self._rounded(self._mp.pi)

    def pi(self) -> Decimal:
        return self._pi

    def divide(self, y: Decimal, x: Decimal) -> Decimal:
        domains.check_divisor(x)
        return self._context.divide(y, x)

    def sqrt(self, x: Decimal) -> Decimal:
        domains.check_root(x)
        return self._rounded(self._mp.sqrt(self._real(x)))

    def ln(self, x: Decimal) -> Decimal:
        domains.check_logarithm("LN", x)
        return self._rounded(self._mp.ln(self._real(x)))

    def log(self, x: Decimal) -> Decimal:
        domains.check_logarithm("LOG", x)
        return self._rounded(self._mp.log10(self._real(x)))

    def exp(self, x: Decimal) -> Decimal:
        return self._exponential(self._real(x))

    def exp10(self, x: Decimal) -> Decimal:
        return self.power(Decimal(10), x)

    def power(self, y: Decimal, x: Decimal) -> Decimal:
        domains.check_power(y, x)
        if not y:
            return ZERO
        result = self._exponential(self._real(x) * self._mp.ln(abs(self._real(y))))
        return result.copy_negate() if y < 0 and int(x) % 2 else result

    def sin(self, x: Decimal, mode: str) -> Decimal:
        return self._rounded(self._direction(x, mode)[1])

    def cos(self, x: Decimal, mode: str) -> Decimal:
        return self._rounded(self._direction(x, mode)[0])

    def tan(self, x: Decimal, mode: str) -> Decimal:
        cosine, sine = self._direction(x, mode)
        return self._rounded(sine / cosine) if cosine else TOO_LARGE

    def asin(self, x: Decimal, mode: str) -> Decimal:
        domains.check_sine("SIN⁻¹", x)
        return self._angle(self._mp.asin(self._real(x)), mode)

    def acos(self, x: Decimal, mode: str) -> Decimal:
        domains.check_sine("COS⁻¹", x)
        return self._angle(self._mp.acos(self._real(x)), mode)

    def atan(self, x: Decimal, mode: str) -> Decimal:
        return self._angle(self._mp.atan(self._real(x)), mode)

    def to_polar(self, y: Decimal, x: Decimal, mode: str) -> tuple[Decimal, Decimal]:
        sides = self._real(y), self._real(x)
        return self._rounded(self._mp.hypot(*sides)), self._angle(self._mp.atan2(*sides), mode)

    def to_rectangular(self, angle: Decimal, radius: Decimal, mode: str) -> tuple[Decimal, Decimal]:
        cosine, sine = self._direction(angle, mode)
        return self._rounded(self._real(radius) * cosine), self._rounded(self._real(radius) * sine)

    def to_radians(self, x: Decimal) -> Decimal:
        return self._rounded(self._mp.radians(self._real(x)))

    def to_degrees(self, x: Decimal) -> Decimal:
        return self._angle(self._real(x), "DEG")

    def to_hms(self, x: Decimal) -> Decimal:
        """Seconds that round up to 60 are carried into the minutes, as they are on the calculator."""
        result = self._rebase(x, 60, 100)
        hours, minutes = divmod(int(abs(Fraction(x)) * 60), 60)
        if abs(Fraction(result)) < hours + Fraction(minutes, 100) + Fraction(60, 10_000):
            return result
        hours, minutes = divmod(hours * 60 + minutes + 1, 60)
        return self._context.divide(hours * 100 + minutes, 100).copy_sign(x)

    def from_hms(self, x: Decimal) -> Decimal:
        return self._rebase(x, 100, 60)

    def _rebase(self, x: Decimal, old: int, new: int) -> Decimal:
        """Reads minutes and seconds in one base and writes them in the other."""
        hours, rest = divmod(abs(Fraction(x)), 1)
        minutes, rest = divmod(rest * old, 1)
        result = hours + (minutes + rest * old / new) / new
        return self._context.divide(result.numerator, result.denominator).copy_sign(x)

    def _exponential(self, exponent: Any) -> Decimal:
        if abs(exponent) > _LARGEST_LOGARITHM:
            return TOO_LARGE if exponent > 0 else ZERO
        return self._rounded(self._mp.exp(exponent))

    def _direction(self, angle: Decimal, mode: str) -> tuple[Any, Any]:
        """Returns the cosine and the sine, which are exactly zero at the multiples of 90°."""
        if mode == "RAD":
            return self._mp.cos(self._real(angle)), self._mp.sin(self._real(angle))
        half_turn = _HALF_TURNS[mode]
        half_turns = self._real(EXACT.remainder(angle, 2 * half_turn)) / half_turn
        return self._mp.cospi(half_turns), self._mp.sinpi(half_turns)

    def _angle(self, radians: Any, mode: str) -> Decimal:
        return self._rounded(radians if mode == "RAD" else radians * _HALF_TURNS[mode] / self._mp.pi)

    def _real(self, x: Decimal) -> Any:
        numerator, denominator = x.as_integer_ratio()
        return self._mp.mpf(numerator) / denominator

    def _rounded(self, real: Any) -> Decimal:
        return self.round(Decimal(self._mp.nstr(+real, self._context.prec + _GUARD_DIGITS)))
