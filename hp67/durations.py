"""This module writes running times. The real machine's clock drifted, so they get two digits and no more."""

from decimal import Decimal

# A larger unit is given from the point at which the smaller one would need three digits.
_MINUTES_FROM, _HOURS_FROM = 100, 100 * 60


def duration_text(seconds: float) -> str:
    """Returns text such as `0.45 s`, `13 s` or `250 s (4.2 min)`."""
    if seconds < _MINUTES_FROM:
        return f"{_two_digits(seconds)} s"
    unit, name = (60, "min") if seconds < _HOURS_FROM else (3600, "h")
    return f"{_two_digits(seconds)} s ({_two_digits(seconds / unit)} {name})"


def _two_digits(number: float) -> str:
    return f"{Decimal(f'{number:.1e}'):f}" if number else "0"
