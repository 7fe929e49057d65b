"""A number is written in the same way in listings, data lines, key text and expectations."""

import re
from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT
from hp67.errors import InputError

# A number is like 1.5e-3, or like 1.5-03 as the calculator shows it. That needs its point, or 16-55 would be one.
NUMBER = re.compile(r"[-−+]?(?:(?:\d+\.\d*|\.\d+)[-−+]\d\d|(?:\d+\.?\d*|\.\d+)(?:[eE][-−+]?\d+)?)", re.ASCII)
_LARGEST_EXPONENT = 99
# The decimal module cannot hold an exponent with many more digits.
_LONGEST_EXPONENT = 9
_PARTS = re.compile(r"([-+]?)([\d.]+)[eE]?([-+]?)(\d*)")


class WrittenNumber(NamedTuple):
    negative: bool
    mantissa: str
    negative_exponent: bool
    exponent: str

    def key_names(self) -> list[str]:
        """Returns the keys to press. The exponent's sign goes first, or 100e-99 would overflow on the way."""
        keys = [*self.mantissa, "CHS"] if self.negative else [*self.mantissa]
        if self.exponent:
            keys += ["EEX", "CHS", *self.exponent] if self.negative_exponent else ["EEX", *self.exponent]
        return keys


def written_number(text: str) -> WrittenNumber | None:
    parts = _PARTS.fullmatch(text.replace("−", "-")) if NUMBER.fullmatch(text) else None
    return WrittenNumber(parts[1] == "-", parts[2], parts[3] == "-", parts[4]) if parts else None


def parse_number(text: str) -> Decimal:
    """Returns the number with the digits that were written. It must be within the calculator's range."""
    number = written_number(text)
    if not number:
        raise InputError(f"'{text[:60]}' is not a number. Write it like 7.3, -0.5 or 1.5e-3.")
    sign, exponent_sign = ("-" if negative else "" for negative in (number.negative, number.negative_exponent))
    plain = f"{sign}{number.mantissa}e{exponent_sign}{number.exponent or 0}"
    value = EXACT.create_decimal(plain) if len(number.exponent) <= _LONGEST_EXPONENT else None
    if value is None or (value and abs(TEN_DIGITS.round(value).adjusted()) > _LARGEST_EXPONENT):
        raise InputError(f"'{text[:60]}' is outside the calculator's range. Keep within 1e-99 to 9.999999999e99.")
    return value
