"""These limits say how much a data file may hold."""

from seasonal_growth.errors import GrowthError

MAX_ROWS = 1_000_000
MAX_BYTES = 100_000_000
"""This holds for a file, and for a workbook once unpacked."""
MAX_ROW_BYTES = 100_000
HEAD_ROWS = 100
"""The header must be among so many rows, and they show what the columns hold."""


def check_rows(count: int, source: str) -> None:
    if count > MAX_ROWS:
        raise GrowthError(f"{source}: has more than the limit of {MAX_ROWS:,} rows. Split it, or take a sample.")


def check_bytes(size: int, source: str, limit: int = MAX_BYTES, state: str = "is") -> None:
    if size > limit:
        raise GrowthError(
            f"{source}: {state} over the limit of {limit / 1e6:g} MB. Save only the rows and columns needed, as CSV."
        )
