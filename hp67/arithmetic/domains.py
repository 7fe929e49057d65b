"""These checks find the arguments that give `Error`, and say why."""

from decimal import Decimal

from hp67.arithmetic.numbers import is_whole


class CalculatorError(Exception):
    """Ends an instruction with `Error`. The machine catches it and keeps the reason."""


def check_divisor(x: Decimal) -> None:
    if not x:
        raise CalculatorError("division by zero")


def check_root(x: Decimal) -> None:
    if x < 0:
        raise CalculatorError("square root of a negative number")


def check_logarithm(name: str, x: Decimal) -> None:
    if x <= 0:
        raise CalculatorError(f"{name} of {'a negative number' if x else 'zero'}")


def check_power(y: Decimal, x: Decimal) -> None:
    if not y and x <= 0:
        raise CalculatorError("zero to a power that is not positive")
    if y < 0 and not is_whole(x):
        raise CalculatorError("a negative number to a fractional power")


def check_factorial(x: Decimal) -> None:
    if x < 0 or not is_whole(x):
        raise CalculatorError(f"N! of {'a negative number' if x < 0 else 'a fraction'}")


def check_sine(name: str, x: Decimal) -> None:
    if x.copy_abs() > 1:
        raise CalculatorError(f"{name} of a number outside -1 to 1")
