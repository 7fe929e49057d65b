"""The range of a calculator number, and what is exact in any arithmetic."""

from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
LARGEST = Decimal("9.999999999e99")
# What a function gives when it overflows too far to be computed.
TOO_LARGE = Decimal("1e100")


def context(digits: int, rounding: str = ROUND_HALF_UP) -> Context:
    """Has no range, whatever the caller's own `decimal` settings are."""
    return Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX, capitals=0, clamp=0, traps=[])


EXACT = context(MAX_PREC)


def overflows(number: Decimal) -> bool:
    return number.adjusted() > 99 and bool(number)


def clamp(number: Decimal) -> Decimal:
    """The range check that ends every calculation."""
    if not number or number.adjusted() < -99:
        return ZERO
    return LARGEST.copy_sign(number) if number.adjusted() > 99 else number


def whole_part(number: Decimal) -> Decimal:
    return number.to_integral_value(ROUND_DOWN, EXACT)


def is_whole(number: Decimal) -> bool:
    return number == whole_part(number)


def round_at(number: Decimal, exponent: int) -> Decimal:
    """Rounded half up to a multiple of 10**exponent."""
    return EXACT.quantize(number, EXACT.scaleb(ONE, exponent))


def all_digits(number: Decimal) -> str:
    """Every significant digit and no more: `120`, `0.0625`, `1.5e-12`."""
    if not number:
        return "0"
    reduced = EXACT.normalize(number)
    return f"{reduced:f}" if -5 < reduced.adjusted() < 10 else f"{reduced:e}".replace("+", "")


def tidy(number: Decimal) -> Decimal:
    """The same value without the trailing zeros or negative zero that a calculation may leave."""
    return Decimal(all_digits(number))
