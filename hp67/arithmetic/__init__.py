"""This package has the calculator's numbers and their functions. It knows nothing of stacks or keys."""

from hp67.arithmetic.functions import Arithmetic
from hp67.arithmetic.ten_digits import TEN_DIGITS
from hp67.errors import InputError

__all__ = ["MAX_DIGITS", "TEN_DIGITS", "Arithmetic", "with_digits"]

MAX_DIGITS = 1000


def with_digits(digits: int | None) -> Arithmetic:
    """Returns the calculator's own arithmetic for None, and otherwise that many correctly rounded digits."""
    if digits is None:
        return TEN_DIGITS
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"{digits} digits are out of range. Ask for 1 to {MAX_DIGITS}.")
    # It is imported here, because mpmath is slow to load and seldom wanted.
    from hp67.arithmetic.many_digits import many_digits

    return many_digits(digits)
