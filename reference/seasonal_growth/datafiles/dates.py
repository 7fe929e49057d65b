"""This module reads dates in the usual spellings. It never guesses whether the day or the month comes first."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from seasonal_growth.arrays import Dates
from seasonal_growth.datafiles.cells import Column, is_number, quoted
from seasonal_growth.datafiles.headings import names_a_date, words
from seasonal_growth.errors import GrowthError, caution

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = "january february march april may june july august september october november december"
_NUMBERS = {name[:size]: number for number, name in enumerate(_MONTHS.split(), start=1) for size in (3, 4, 9)}
_CLOCK = re.compile(r"[T ,]+\d\d?:\d\d.*")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", re.I)
_COMPACT = re.compile(r"((?:18|19|20)\d\d)([01]\d)([0-3]\d)")
_COMPACT_MONTH = r"(?P<year>(?:18|19|20)\d\d)(?P<month>0[1-9]|1[0-2])"
_MONTH_ONLY = [
    re.compile(r"(?P<year>(?:18|19|20)\d\d)[-/ m](?P<month>\d\d?|[a-z]{3,9})"),
    re.compile(r"(?P<month>\d\d?)[-/](?P<year>(?:18|19|20)\d\d)"),
    re.compile(r"(?P<month>[a-z]{3,9})\.?,?[-/ ]?(?P<year>\d{4})"),
    re.compile(r"(?P<month>[a-z]{3,9})(?:-| ')(?P<year>\d\d)"),  # Excel shows a month so.
]
_MONTH_ONLY_OR_NUMBER = [re.compile(_COMPACT_MONTH), re.compile(r"(?P<month>\d\d?)\.(?P<year>(?:18|19|20)\d\d)")]
_MIDDLE_OF_MONTH = 15
_FIRST_YEAR_OF_1900S = 50
_CELLS_TRIED, _LONGEST_DATE = 20, 60
_EPOCH = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30")
_SPREADSHEET_DAYS = (10_000, 80_000)
"""These are the years from 1927 to 2119, as a spreadsheet counts."""


def _parts(cell: str) -> list[str]:
    text = _WEEKDAY.sub("", _CLOCK.sub("", cell[:_LONGEST_DATE]))
    if compact := _COMPACT.fullmatch(text):
        return list(compact.groups())
    return re.findall(r"[0-9]+|[^\W\d]{3,}", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.lower()))


def _year_and_month(cell: str, *, surely_a_date: bool) -> list[str] | None:
    """Return the parts of a date that has no day, with the middle of the month for one."""
    for spelling in _MONTH_ONLY + (_MONTH_ONLY_OR_NUMBER if surely_a_date else []):
        if found := spelling.fullmatch(cell.lower()):
            year = found["year"] if len(found["year"]) == 4 else str(full_year(found["year"]))
            return [year, found["month"], str(_MIDDLE_OF_MONTH)]
    return None


def full_year(two_digits: str) -> int:
    return int(two_digits) + (2000 if int(two_digits) < _FIRST_YEAR_OF_1900S else 1900)


def holds_dates(column: Column) -> bool:
    head = column.cells[:_CELLS_TRIED]
    if any(len(_parts(cell)) == 3 and not re.search(r"\d[eE][-+]?\d", cell) for cell in head):
        return True
    return all(_readings(_year_and_month(cell, surely_a_date=False) or []) for cell in head) or (
        names_a_date(column.heading) and all(re.fullmatch(_COMPACT_MONTH, cell) for cell in head)
    )


def looks_like_date(cell: str) -> bool:
    return bool(_readings(_year_and_month(cell, surely_a_date=False) or _parts(cell)))


def names_a_time(heading: str) -> bool:
    """Say whether a heading is or holds a date, a month or a year, as those of a table of samples do."""
    is_day_number = is_number(heading) and _SPREADSHEET_DAYS[0] < float(heading) < _SPREADSHEET_DAYS[1]
    has_digits = re.search(r"(?<!\d)((19|20)\d\d|\d\d?[-/.]\d\d?[-/.]\d\d)(?!\d)", heading)
    return bool(is_day_number or has_digits or looks_like_date(heading) or words(heading) & _NUMBERS.keys())


def holds_day_numbers(column: Column) -> bool:
    """Say whether these are a spreadsheet's dates that have lost their format."""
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
    dayless = []
    for column in columns:
        for cell in dict.fromkeys(column.cells):
            month_only = _year_and_month(cell, surely_a_date=True)
            days = _readings(month_only or _parts(cell))
            if month_only:
                dayless.append(cell)
            if not days:
                raise column.error(cell, "is not a date. Write it as 2008-06-30, or as NA to leave the row out.")
            if not orders & days.keys():
                cure = "Write dates as 2008-06-30, or check --date-order."
                raise column.error(cell, f"does not fit the order {' or '.join(sorted(orders))} of the dates. {cure}")
            orders &= days.keys()
            readings[cell] = column, days
    for cell, (column, days) in readings.items():
        if len({days[each] for each in orders}) > 1:
            complaint = "could have the day or the month first. Give --date-order=dmy or --date-order=mdy."
            raise column.error(cell, complaint, date_order="dmy")
    chosen = min(orders)
    if dayless:
        taken = np.datetime64(readings[dayless[0]][1][chosen], "D")
        caution(
            f"{columns[0].source}: dates with only a year and a month were taken as the {_MIDDLE_OF_MONTH}th, "
            f"so {quoted(dayless[0])} is {taken}."
        )
    return [np.array([readings[cell][1][chosen] for cell in column.cells], dtype="datetime64[D]") for column in columns]


def _readings(parts: list[str]) -> dict[str, int]:
    """Return days since 1970, under each order that makes a date of the parts."""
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
                whole_year = int(year) if len(year) == 4 else full_year(year)
                days[order] = date(whole_year, _NUMBERS.get(month) or int(month), int(day)).toordinal() - _EPOCH
        except (ValueError, OverflowError):
            continue
    return days
