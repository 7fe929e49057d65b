"""Dates in the usual spellings. Whether the day or the month comes first is never guessed."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from seasonal_growth.arrays import Dates
from seasonal_growth.datafiles.cells import Column, is_number
from seasonal_growth.datafiles.headings import names_a_date
from seasonal_growth.errors import GrowthError, caution

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = "january february march april may june july august september october november december"
_NUMBERS = {name[:size]: number for number, name in enumerate(_MONTHS.split(), start=1) for size in (3, 4, 9)}
_CLOCK = re.compile(r"[T ,]+\d\d?:\d\d.*")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", re.I)
_COMPACT = re.compile(r"((?:18|19|20)\d\d)([01]\d)([0-3]\d)")
_EPOCH = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30")
_SPREADSHEET_DAYS = (10_000, 80_000)
"""From 1927 to 2119, as a spreadsheet counts."""


def _parts(cell: str) -> list[str]:
    text = _WEEKDAY.sub("", _CLOCK.sub("", cell[:60]))
    if compact := _COMPACT.fullmatch(text):
        return list(compact.groups())
    return re.findall(r"[0-9]+|[^\W\d]{3,}", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.lower()))


def holds_dates(column: Column) -> bool:
    return any(len(_parts(cell)) == 3 and not re.search(r"\d[eE][-+]?\d", cell) for cell in column.cells[:20])


def looks_like_date(cell: str) -> bool:
    return bool(_readings(_parts(cell)))


def holds_day_numbers(column: Column) -> bool:
    """Whether these are a spreadsheet's dates that have lost their format."""
    low, high = _SPREADSHEET_DAYS
    return names_a_date(column.heading) and all(is_number(cell) and low < float(cell) < high for cell in column.cells)


def read_dates(columns: Sequence[Column], order: str | None) -> list[Dates]:
    """The columns are read together, as one date with a day above 12 settles the order for all."""
    if order is not None and order not in DATE_ORDERS:
        raise GrowthError(f"there is no date order {order!r}. Choose from {', '.join(DATE_ORDERS)}.")
    if all(map(holds_day_numbers, columns)) and columns[0].cells:
        caution(f"{columns[0].source}: the dates are numbers, and were read as a spreadsheet's days since 1900.")
        return [_SPREADSHEET_EPOCH + np.array(each.cells, dtype=float).astype("timedelta64[D]") for each in columns]
    orders = {order} if order else {"dmy", "mdy"}
    readings: dict[str, tuple[Column, dict[str, int]]] = {}
    for column in columns:
        for cell in dict.fromkeys(column.cells):
            days = _readings(_parts(cell))
            if not days:
                raise column.error(cell, "is not a date. Write it as 2008-06-30, or as NA to leave the row out.")
            if not orders & days.keys():
                cure = "Write dates as 2008-06-30, or check --date-order."
                raise column.error(cell, f"does not fit the order {' or '.join(sorted(orders))} of the dates. {cure}")
            orders &= days.keys()
            readings[cell] = column, days
    for cell, (column, days) in readings.items():
        if len({days[each] for each in orders}) > 1:
            raise column.error(
                cell, "could have the day or the month first. Give --date-order=dmy or --date-order=mdy."
            )
    chosen = min(orders)
    return [np.array([readings[cell][1][chosen] for cell in column.cells], dtype="datetime64[D]") for column in columns]


def _readings(parts: list[str]) -> dict[str, int]:
    """Days since 1970, under each order that makes a date of the parts."""
    if len(parts) != 3:
        return {}
    # A year of four digits or a month's name shows the order, whatever that of the other dates.
    own = "ymd" if len(parts[0]) == 4 and parts[0].isdigit() else "mdy" if parts[0] in _NUMBERS else None
    days = {}
    for order in DATE_ORDERS:
        used = own or ("dmy" if parts[1] in _NUMBERS and (order != "ymd" or len(parts[2]) == 4) else order)
        year, month, day = (parts[used.index(letter)] for letter in "ymd")
        try:
            if len(year) in (2, 4):
                century = 0 if len(year) == 4 else 2000 if int(year) < 50 else 1900
                days[order] = (
                    date(century + int(year), _NUMBERS.get(month) or int(month), int(day)).toordinal() - _EPOCH
                )
        except (ValueError, OverflowError):
            continue
    return days
