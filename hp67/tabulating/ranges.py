"""This module reads the values of one input from text such as `t=0:2:0.5` or `t=1,2,5`."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from hp67.arithmetic.numbers import EXACT, ONE, ZERO, all_digits
from hp67.errors import InputError, InputWarning
from hp67.listings.numbers import parse_number

# Nobody writes a value in a list as 000 or 05 after one with no such zero. So 1,000 and 0,05 are each one number.
_COMMA_WITHIN_A_NUMBER = re.compile(r"(?<![\d.])(?:0|[1-9]\d{0,2}),0\d+")


@dataclass(frozen=True)
class _Progression:
    """It stands for `count` numbers, so that a range can be refused for its size before it is made."""

    start: Decimal
    step: Decimal
    count: int


@dataclass(frozen=True)
class InputRange:
    """This is a name with its numbers, which are exact decimals."""

    name: str
    _parts: tuple[_Progression, ...]

    @property
    def count(self) -> int:
        return sum(part.count for part in self._parts)

    def __iter__(self) -> Iterator[str]:
        for part in self._parts:
            if part.step:
                yield from (all_digits(EXACT.fma(index, part.step, part.start)) for index in range(part.count))
            else:
                yield as_printed(part.start)


def read_range(text: str) -> InputRange:
    """Reads a name, an equals sign, and numbers or ranges with commas between them."""
    name, values = range_name(text), text.partition("=")[2]
    if not name or not values.strip():
        raise InputError(
            f"'{text[:60]}' needs a name and its values. Write a range as t=0:2:0.5, or a list as t=1,2,5."
        )
    if grouped := _COMMA_WITHIN_A_NUMBER.search(values):
        raise InputError(
            f"In '{text[:60]}': a comma separates two values, but {grouped[0]} looks like one number. "
            "Write numbers with no thousands mark, and with a decimal point."
        )
    try:
        return InputRange(name, tuple(_progression(part.strip()) for part in values.split(",")))
    except InputError as error:
        raise InputError(f"In '{text[:60]}': {error}") from None


def range_name(text: str) -> str:
    return text.partition("=")[0].strip().removeprefix("{").removesuffix("}").strip()


def as_printed(number: Decimal) -> str:
    """Writes a number with its trailing zeros, since they say to how many digits it was printed."""
    return EXACT.to_sci_string(number).replace("+", "")


def _progression(text: str) -> _Progression:
    numbers = [parse_number(field.strip()) for field in text.split(":")]
    if len(numbers) == 1:
        return _Progression(numbers[0], ZERO, 1)
    if len(numbers) > 3:
        raise InputError("a range has three parts. Write it as first:last:step, such as 0:2:0.5.")
    first, last, step = (*numbers, ONE)[:3]
    if not step:
        raise InputError("the step is 0. Write a range as first:last:step, such as 0:2:0.5.")
    distance = EXACT.subtract(last, first)
    if distance and (distance < 0) != (step < 0):
        cure = f"{all_digits(first)}:{all_digits(last)}:{all_digits(step.copy_negate())}"
        raise InputError(f"the step leads away from the last value. Write {cure}, in the order first:last:step.")
    steps, short_by = EXACT.divmod(distance, step)
    if short_by:
        warnings.warn(
            f"The range {text} ends at {all_digits(EXACT.subtract(last, short_by))}, because its steps do not land on "
            f"{all_digits(last)}. The order is first:last:step.",
            InputWarning,
            stacklevel=2,
        )
    return _Progression(first, step, int(steps) + 1)
