"""This module has the range of a calculator number, and the operations that are exact in any arithmetic."""

from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
LARGEST = Decimal("9.999999999e99")
# This is what a function gives when it overflows too far to be computed.
TOO_LARGE = Decimal("1e100")


def context(digits: int, rounding: str = ROUND_HALF_UP) -> Context:
    """Returns a context that has no limit of range, whatever the caller's own `decimal` settings are."""
    return Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX, capitals=0, clamp=0, traps=[])


EXACT = context(MAX_PREC)


def overflows(number: Decimal) -> bool:
    return number.adjusted() > 99 and bool(number)


def clamp(number: Decimal) -> Decimal:
    """Brings a number into the calculator's range, as the end of every calculation does."""
    if not number or number.adjusted() < -99:
        return ZERO
    return LARGEST.copy_sign(number) if number.adjusted() > 99 else number


def whole_part(number: Decimal) -> Decimal:
    return number.to_integral_value(ROUND_DOWN, EXACT)


def is_whole(number: Decimal) -> bool:
    return number == whole_part(number)


def round_at(number: Decimal, exponent: int) -> Decimal:
    """Rounds half up to a multiple of 10**exponent."""
    return EXACT.quantize(number, EXACT.scaleb(ONE, exponent))


def all_digits(number: Decimal) -> str:
    """Writes every significant digit and no more: `120`, `0.0625`, `1.5e-12`."""
    if not number:
        return "0"
    reduced = EXACT.normalize(number)
    return f"{reduced:f}" if -5 < reduced.adjusted() < 10 else f"{reduced:e}".replace("+", "")


def right_digits(value: Decimal, exact: Decimal, most: int) -> int:
    """Returns the most digits for which the error is within half a unit of the last."""
    if value == exact:
        return most
    if exact.is_nan() or not exact:
        return 0
    error = EXACT.subtract(value, exact).copy_abs()
    return sum(error <= EXACT.scaleb(5, exact.adjusted() - digit) for digit in range(1, most + 1))


def tidy(number: Decimal) -> Decimal:
    """Returns the same value without the trailing zeros or negative zero that a calculation may leave."""
    return Decimal(all_digits(number))
