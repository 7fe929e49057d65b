"""This module works through the record again without rounding, along the same path."""

from collections.abc import Sequence
from decimal import Decimal

from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.many_digits import many_digits
from hp67.arithmetic.numbers import EXACT, TOO_LARGE, ZERO, context
from hp67.explain.record import ADDRESS, TEST, RecordEntry, origin

NO_VALUE = Decimal("NaN")
# Errors and slopes are only ever shown to three digits, so twenty are plenty to work with.
ROUGH = context(20)
# An exact value is good to this many more digits than the calculator has.
SURE_DIGITS = 20
# This many more digits are tried in turn, until two tries agree. The second can add the smallest number to the largest.
_TRIES = (50, 230, 950)
# A try's own rounding may have spoilt this many of its last digits.
_UNSURE_DIGITS = 20
# A result beyond this power of ten has no value, and one below its negative is 0.
_RANGE = 999
# These can give 0 by cancelling, and so may leave only rounding errors in its place.
_CANCELLING = frozenset({"add", "subtract", "fraction", "ln", "log", "sin", "cos", "tan", "to_rectangular"})
# These jump at numbers whose digits never end, such as 1 hour and 50 minutes.
_JUMPING = frozenset({"to_hms"})
# These give TOO_LARGE for a result that they cannot reach.
_UNBOUNDED = frozenset({"exp", "exp10", "power", "tan", "whole_factorial"})


class ExactValues:
    """It holds the values of some entries, and of all that they depend on, with so many digits."""

    def __init__(self, entries: Sequence[RecordEntry], digits: int) -> None:
        self._arithmetic = many_digits(digits)
        self._sure = context(digits - _UNSURE_DIGITS)
        self._short = context(digits // 3)
        self._values: dict[RecordEntry | None, Decimal] = {}
        # These say why an entry has no value.
        self.reasons: dict[RecordEntry | None, str] = {}
        for entry in entries:
            operands = list(map(self.of, entry.operands))
            self._values[entry] = NO_VALUE
            if reason := next(filter(None, (self.reasons.get(origin(number)) for number in entry.operands)), None):
                self.reasons[entry] = reason
                continue
            try:
                self._values[entry] = self.apply(entry, operands)
            except CalculatorError as error:
                self.reasons[entry] = f"exact arithmetic meets {error} at {entry.place}"

    def of(self, number: Decimal) -> Decimal:
        return self._values.get(origin(number), number)

    def at(self, entry: RecordEntry) -> Decimal:
        return self._values[entry]

    def apply(self, entry: RecordEntry, operands: Sequence[Decimal]) -> Decimal:
        """Applies the entry's function to these operands."""
        name = entry.operation
        if name in ("round", "clamp"):
            return operands[0]
        result: Decimal = getattr(self._arithmetic, name)(*operands, *entry.settings)
        if isinstance(result, tuple):
            result = result[entry.part or 0]
        if name in _JUMPING:
            result = self._beyond_any_jump(name, operands[0], result)
        if not result or result.adjusted() < -_RANGE:
            return ZERO
        if result.adjusted() > _RANGE or (name in _UNBOUNDED and result.copy_abs() == TOO_LARGE):
            raise CalculatorError("a number too large to follow")
        if name in _CANCELLING:
            largest = max((operand.adjusted() for operand in operands if operand), default=0)
            if result.adjusted() < largest - self._sure.prec:
                return ZERO
        # 1 ÷ 3 × 3 is 1, though any number of digits makes it 0.999…, and INT and the tests can tell.
        short = self._short.plus(result)
        return short if short == self._sure.plus(result) else result

    def _beyond_any_jump(self, name: str, operand: Decimal, result: Decimal) -> Decimal:
        """A number that only rounding keeps short of a jump is on it: 1.8333…3 hours is 1.50, and not 1.4959…9."""
        margin = EXACT.scaleb(operand, -self._sure.prec - 2)
        beyond: Decimal = getattr(self._arithmetic, name)(EXACT.add(operand, margin))
        return beyond if EXACT.subtract(beyond, result).copy_abs() > EXACT.scaleb(margin, 2).copy_abs() else result

    def steers_alike(self, entry: RecordEntry) -> bool:
        """Says whether a test or an address comes out as it did on the calculator."""
        operands = list(map(self.of, entry.operands))
        if any(operand.is_nan() for operand in operands):
            return False
        if entry.operation == ADDRESS:
            return self._arithmetic.address(operands[0]) == entry.value
        assert entry.operation == TEST
        return self._arithmetic.holds(entry.settings[0], *map(self._sure.plus, operands)) == entry.value

    def give_up(self, number: Decimal, reason: str) -> None:
        self._values[origin(number)], self.reasons[origin(number)] = NO_VALUE, reason


def exact_values(entries: Sequence[RecordEntry], results: Sequence[Decimal], digits: int) -> ExactValues:
    """Works with as many digits as the results need. A result that needs more than can be tried has no value."""
    exact = ExactValues(entries, digits + _TRIES[0])
    for more in _TRIES[1:]:
        rough, exact = exact, ExactValues(entries, digits + more)
        unsettled = [number for number in results if not _agree(rough.of(number), exact.of(number), digits)]
        if not unsettled:
            break
    for number in unsettled:
        exact.give_up(number, f"it still changes between {digits + _TRIES[-2]} and {digits + _TRIES[-1]} digits")
    return exact


def _agree(rough: Decimal, fine: Decimal, digits: int) -> bool:
    if rough.is_nan() or fine.is_nan():
        return rough.is_nan() and fine.is_nan()
    return EXACT.subtract(rough, fine).copy_abs() <= EXACT.scaleb(fine.copy_abs(), -digits - SURE_DIGITS - 1)
