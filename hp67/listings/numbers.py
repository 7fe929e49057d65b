"""How a number is written, in listings, data lines, key text and expectations alike."""

import re
from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT
from hp67.errors import InputError

# 1.5e-3, or 1.5-03 as the calculator shows and prints it. That form needs its point, or "16-55" would be a number.
NUMBER = re.compile(r"[-−+]?(?:(?:\d+\.\d*|\.\d+)[-−+]\d\d|(?:\d+\.?\d*|\.\d+)(?:[eE][-−+]?\d+)?)", re.ASCII)
_PARTS = re.compile(r"([-+]?)([\d.]+)[eE]?([-+]?)(\d*)")


class WrittenNumber(NamedTuple):
    negative: bool
    mantissa: str
    negative_exponent: bool
    exponent: str

    def key_names(self) -> list[str]:
        """The exponent's sign goes first, or 100e-99 would overflow on the way."""
        exponent = ["EEX", *["CHS"] * self.negative_exponent, *self.exponent] if self.exponent else []
        return [*self.mantissa, *["CHS"] * self.negative, *exponent]


def written_number(text: str) -> WrittenNumber | None:
    parts = _PARTS.fullmatch(text.replace("−", "-")) if NUMBER.fullmatch(text) else None
    return WrittenNumber(parts[1] == "-", parts[2], parts[3] == "-", parts[4]) if parts else None


def parse_number(text: str) -> Decimal:
    """With the digits that were written. It must be within the calculator's range."""
    number = written_number(text)
    if not number:
        raise InputError(f"'{text[:60]}' is not a number. Write it like 7.3, -0.5 or 1.5e-3.")
    plain = f"{'-' * number.negative}{number.mantissa}e{'-' * number.negative_exponent}{number.exponent or 0}"
    value = EXACT.create_decimal(plain) if len(number.exponent) < 10 else None
    if value is None or not -100 < TEN_DIGITS.round(value).adjusted() * bool(value) < 100:
        raise InputError(f"'{text[:60]}' is outside the calculator's range. Keep within 1e-99 to 9.999999999e99.")
    return value
