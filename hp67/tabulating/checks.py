"""This module holds a row's result to a printed value, or to the value of a formula."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT, all_digits, context, right_digits
from hp67.errors import InputError, InputWarning
from hp67.listings.numbers import parse_number
from hp67.machine.state import REGISTER_NAMES
from hp67.scripts.expectations import rounds_to

ONE_IN_A_MILLION = Decimal("1e-6")
# A formula's value is given to this many more digits than the calculator has.
_MORE_DIGITS = 5
# A, C or i alone is more likely a name that the user forgot to define than the register.
_REGISTERS = {
    **{spelling: name for name in REGISTER_NAMES for spelling in (name, name.lower()) if spelling != "i"},
    "RI": "I",
}


class RowCheck(NamedTuple):
    """This is what one row should be, and whether it is. A row with nothing to compare has None in each field."""

    expected: str | None = None
    verdict: str | None = None
    # Only a formula gives these: how many digits agree, and why it has no value.
    digits: int | None = None
    error: str | None = None


class ColumnChecker:
    """It holds each value to the digits that are printed in a column, or else to a tolerance."""

    def __init__(self, name: str, tolerance: Decimal | None) -> None:
        self.names = (name,)
        self.description = f"column {name}"
        self.tolerance = tolerance

    def check(self, value: Decimal | None, row: Mapping[str, str], registers: Sequence[Decimal]) -> RowCheck:
        if not (printed := row[self.names[0]]):
            return RowCheck()
        if value is None:
            return RowCheck(printed, "differs")
        number = parse_number(printed)
        agrees = rounds_to(value, number) if self.tolerance is None else _is_within(value, number, self.tolerance)
        return RowCheck(printed, "agrees" if agrees else "differs")


class FormulaChecker:
    """It holds each value to a formula in the inputs and the registers. `names` has the inputs that it uses."""

    description = "the formula"

    def __init__(
        self,
        text: str,
        tolerance: Decimal | None,
        inputs: Collection[str],
        named_registers: Mapping[str, str],
        digits: int,
    ) -> None:
        # It is imported here so that a table without a formula waits for neither Lark nor mpmath.
        from hp67.tabulating import equation

        self._equation, self._digits = equation.Equation(text), digits
        self.tolerance = ONE_IN_A_MILLION if tolerance is None else tolerance
        self.names = tuple(name for name in self._equation.names if name in inputs)
        registers = {**_REGISTERS, **named_registers}
        others = [name for name in self._equation.names if name not in inputs]
        self._registers = {name: REGISTER_NAMES.index(registers[name]) for name in others if name in registers}
        if unknown := [name for name in others if name not in registers and name not in equation.CONSTANTS]:
            known = ", ".join([*inputs, *(name for name in named_registers if " " not in name), "pi", "e"])
            kinds = (
                "a column, an input or a register" if self._equation.text == unknown[0] else "an input or a register"
            )
            raise InputError(
                f"'{unknown[0]}' is not {kinds}. A formula may use {known}, and registers R0-R9, S0-S9, RA-RE and I."
            )
        for name, number in self._registers.items():
            if name in equation.CONSTANTS or _REGISTERS.get(name, registers[name]) != registers[name]:
                usual = "the constant" if name in equation.CONSTANTS else f"register {_REGISTERS[name]}"
                message = f"{name} in the formula is the card's name for {REGISTER_NAMES[number]}, and not {usual}."
                warnings.warn(message, InputWarning, stacklevel=3)
        if "log" in self._equation.functions:
            message = "log in the formula is taken as the natural logarithm. Write ln for that, or log10 for LOG."
            warnings.warn(message, InputWarning, stacklevel=3)

    def check(self, value: Decimal | None, row: Mapping[str, str], registers: Sequence[Decimal]) -> RowCheck:
        # The program gets only ten digits of each input, and so does the formula.
        known = {name: TEN_DIGITS.round(parse_number(row[name])) for name in self.names}
        known |= {name: registers[number] for name, number in self._registers.items()}
        try:
            exact = self._equation.value(known, 2 * self._digits + _MORE_DIGITS)
        except ArithmeticError as reason:
            return RowCheck(None, "differs", 0, f"The formula has no value, because {reason}.")
        expected = all_digits(context(self._digits + _MORE_DIGITS).plus(exact))
        if value is None:
            return RowCheck(expected, "differs", 0)
        verdict = "agrees" if _is_within(value, exact, self.tolerance) else "differs"
        return RowCheck(expected, verdict, right_digits(value, exact, self._digits))

    def changed(self, before: Sequence[Decimal], after: Sequence[Decimal]) -> list[str]:
        """Returns the formula's names for the registers that a row has changed."""
        return [name for name, number in self._registers.items() if before[number] != after[number]]


def read_tolerance(tolerance: object) -> Decimal:
    """Reads a part of the expected value, such as 1e-4 or 0.01%."""
    text = str(tolerance).strip()
    try:
        number = parse_number(text.removesuffix("%").strip())
    except InputError:
        number = None
    if number is None or number < 0:
        raise InputError(f"The tolerance cannot be '{text[:60]}'. Give a part of the value, such as 1e-4 or 0.01%.")
    return EXACT.scaleb(number, -2) if text.endswith("%") else number


def _is_within(value: Decimal, expected: Decimal, tolerance: Decimal) -> bool:
    return EXACT.subtract(value, expected).copy_abs() <= EXACT.multiply(tolerance, expected.copy_abs())
