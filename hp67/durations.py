"""This module writes running times. The real machine's clock drifted, so they get two digits and no more."""

from decimal import Decimal


def duration_text(seconds: float) -> str:
    """Returns text such as `0.45 s`, `13 s` or `250 s (4.2 min)`."""
    if seconds < 100:
        return f"{_two_digits(seconds)} s"
    unit, name = (60, "min") if seconds < 6000 else (3600, "h")
    return f"{_two_digits(seconds)} s ({_two_digits(seconds / unit)} {name})"


def _two_digits(number: float) -> str:
    return f"{Decimal(f'{number:.1e}'):f}" if number else "0"
