"""The record worked through again without rounding, along the same path."""

from collections.abc import Sequence
from decimal import Decimal

from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.many_digits import many_digits
from hp67.arithmetic.numbers import EXACT, TOO_LARGE, ZERO, context
from hp67.explain.record import ADDRESS, TEST, RecordEntry, origin

NO_VALUE = Decimal("NaN")
# How many more digits than the calculator's an exact value is good to.
SURE_DIGITS = 20
# How many more are tried, until two tries agree. The second can add the smallest number to the largest.
_TRIES = (50, 230, 950)
# The last digits of a try, which its own rounding may have spoilt.
_DUST = 20
# A result beyond this power of ten has no value, and one below its negative is 0.
_RANGE = 999
# Those that give 0 by cancelling, and so may leave dust in its place.
_CANCELLING = frozenset({"add", "subtract", "fraction", "ln", "log", "sin", "cos", "tan", "to_rectangular"})
# Those that jump at numbers whose digits never end, such as 1 hour and 50 minutes.
_JUMPING = frozenset({"to_hms"})
# Those that give TOO_LARGE for a result that they cannot reach.
_UNBOUNDED = frozenset({"exp", "exp10", "power", "tan", "whole_factorial"})


class ExactValues:
    """The values of some entries, and of all that they depend on, with this many digits."""

    def __init__(self, entries: Sequence[RecordEntry], digits: int) -> None:
        self._arithmetic = many_digits(digits)
        self._without_dust = context(digits - _DUST)
        self._short = context(digits // 3)
        self._values: dict[RecordEntry | None, Decimal] = {}
        # Why an entry has no value.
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
        """The entry's function of these operands."""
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
            if result.adjusted() < largest - self._without_dust.prec:
                return ZERO
        # 1 ÷ 3 × 3 is 1, though any number of digits makes it 0.999…, and INT and the tests can tell.
        short = self._short.plus(result)
        return short if short == self._without_dust.plus(result) else result

    def _beyond_any_jump(self, name: str, operand: Decimal, result: Decimal) -> Decimal:
        """A number that only dust keeps short of a jump is on it: 1.8333…3 hours is 1.50, and not 1.4959…9."""
        dust = EXACT.scaleb(operand, -self._without_dust.prec - 2)
        beyond: Decimal = getattr(self._arithmetic, name)(EXACT.add(operand, dust))
        return beyond if EXACT.subtract(beyond, result).copy_abs() > EXACT.scaleb(dust, 2).copy_abs() else result

    def steers_alike(self, entry: RecordEntry) -> bool:
        """Whether a test or an address comes out as it did on the calculator."""
        operands = list(map(self.of, entry.operands))
        if any(operand.is_nan() for operand in operands):
            return False
        if entry.operation == ADDRESS:
            return self._arithmetic.address(operands[0]) == entry.value
        assert entry.operation == TEST
        return self._arithmetic.holds(entry.settings[0], *map(self._without_dust.plus, operands)) == entry.value

    def give_up(self, number: Decimal, reason: str) -> None:
        self._values[origin(number)], self.reasons[origin(number)] = NO_VALUE, reason


def exact_values(entries: Sequence[RecordEntry], results: Sequence[Decimal], digits: int) -> ExactValues:
    """With as many digits as the results need. A result that needs more than can be tried has no value."""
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
