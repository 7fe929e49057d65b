"""The calculator's own arithmetic: 13 digits cut short, then rounded to 10. It is not always correctly rounded."""

from decimal import Decimal

from hp67.arithmetic import algebra, conversions, inverse, logarithms, trigonometry
from hp67.arithmetic.functions import Arithmetic
from hp67.arithmetic.wide import TEN

TEN_DIGITS = Arithmetic(
    pi=Decimal("3.141592654"),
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
