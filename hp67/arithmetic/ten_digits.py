"""The calculator's own arithmetic cuts at 13 digits and then rounds to 10. It is not always correctly rounded."""

from decimal import Decimal

from hp67.arithmetic import algebra, conversions, inverse, logarithms, trigonometry
from hp67.arithmetic.functions import Arithmetic
from hp67.arithmetic.wide import TEN

_PI = Decimal("3.141592654")


class _TenDigits(Arithmetic):
    __slots__ = ()

    def deviation(self, total: Decimal, squares: Decimal, n: Decimal) -> Decimal:
        result = super().deviation(total, squares, n)
        # The real machine loses the hundreds of this exponent, before the range check.
        exponent = result.adjusted() if result else 0
        return result if -100 <= exponent < 100 else self.shift(result, -100 if exponent > 0 else 100)


TEN_DIGITS: Arithmetic = _TenDigits(
    digits=10,
    pi=lambda: _PI,
    round=TEN.plus,
    add=algebra.add,
    subtract=algebra.subtract,
    multiply=algebra.multiply,
    divide=algebra.divide,
    sqrt=algebra.sqrt,
    ln=logarithms.ln,
    log=logarithms.log,
    exp=logarithms.exp,
    exp10=logarithms.exp10,
    power=logarithms.power,
    sin=trigonometry.sin,
    cos=trigonometry.cos,
    tan=trigonometry.tan,
    asin=inverse.asin,
    acos=inverse.acos,
    atan=inverse.atan,
    to_polar=inverse.to_polar,
    to_rectangular=trigonometry.to_rectangular,
    to_radians=conversions.to_radians,
    to_degrees=conversions.to_degrees,
    to_hms=conversions.to_hms,
    from_hms=conversions.from_hms,
)
