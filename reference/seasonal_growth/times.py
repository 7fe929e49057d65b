"""This module has units of time, durations and dates, as years."""

import datetime
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seasonal_growth.arrays import Array, Dates
from seasonal_growth.errors import GrowthError

PER_YEAR = {"years": 1.0, "quarters": 4.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25}
LONGEST_LIFE = 150
"""A life of more years than this is more likely to be in another unit."""

_COMMON_YEAR = 2001


def per_year(unit: str) -> float:
    if unit not in PER_YEAR:
        raise GrowthError(f"{unit!r} is not a unit of time. Choose from {', '.join(PER_YEAR)}.")
    return PER_YEAR[unit]


def are_dates(values: NDArray[Any]) -> bool:
    return values.dtype.kind == "M" or (values.size > 0 and isinstance(values.flat[0], datetime.date))


def are_durations(values: NDArray[Any]) -> bool:
    kinds = datetime.timedelta | np.timedelta64
    return values.dtype.kind == "m" or (values.size > 0 and isinstance(values.flat[0], kinds))


def in_days(durations: ArrayLike) -> Array:
    return np.asarray(np.asarray(durations).astype("timedelta64[ms]") / np.timedelta64(1, "D"), dtype=float)


def in_years(times: ArrayLike) -> Array:
    """Return numbers as they are, durations and dates as years, and NaN under a mask."""
    values = np.asarray(times)
    if are_durations(values):
        values = in_days(values) / PER_YEAR["days"]
    elif are_dates(values):
        days = values.astype("datetime64[D]")
        values = np.where(np.isnat(days), np.nan, 1970 + periods_since_1970(days, "Y"))
    values = np.asarray(values, dtype=float)
    return np.where(times.mask, np.nan, values) if isinstance(times, np.ma.MaskedArray) else values


def periods_since_1970(days: Dates, unit: Literal["Y", "M"], extra_days: int = 0) -> Array:
    """Return years (`Y`) or months (`M`), with the part of each measured by its own length."""
    whole = days.astype(f"datetime64[{unit}]")
    start, end = whole.astype(days.dtype), (whole + np.timedelta64(1, unit)).astype(days.dtype)
    passed = days + np.timedelta64(int(extra_days), "D") - start
    return np.asarray(whole.astype(np.int64) + passed / (end - start), dtype=float)


def since_birthday(days: Dates, month: int, day: int) -> Array:
    """Return the part of a year that has passed since the last birthday."""

    def birthday(years: Dates) -> Dates:
        months = years.astype("datetime64[M]") + np.timedelta64(month - 1, "M")
        return np.asarray(months.astype("datetime64[D]") + np.timedelta64(day - 1, "D"))

    years, one_year = days.astype("datetime64[Y]"), np.timedelta64(1, "Y")
    years = years - (days < birthday(years)).astype(int) * one_year
    return np.asarray((days - birthday(years)) / (birthday(years + one_year) - birthday(years)), dtype=float)


def time_of_year(month: int, day: int) -> float:
    """Return the time from 0 on 1 January, in a year of 365 days."""
    return ((datetime.date(_COMMON_YEAR, month, 1) - datetime.date(_COMMON_YEAR, 1, 1)).days + day - 1) / 365


def day_of_year(time: float) -> int:
    """Return the day from 1 to 365 whose start is nearest, as a date stands for the start of its day."""
    return round(time % 1 * 365) % 365 + 1


def calendar_day(day: int) -> datetime.date:
    """Return the month and day of a day of the year."""
    return datetime.date(_COMMON_YEAR, 1, 1) + datetime.timedelta(day - 1)


def times_of_year(times: Array) -> int:
    """Return how many different times of year there are, taking those within an hour as one."""
    return len(np.unique(np.round(times % 1, 4) % 1))
