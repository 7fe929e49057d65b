"""The three readers. Columns are recognised by their headings, or chosen by heading or number.

`where={"sex": "F"}` keeps only the rows with that text in that column.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles import headings as roles
from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.dates import holds_dates, read_dates
from seasonal_growth.datafiles.headings import length_unit, time_unit, words
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.table import Choice, Table, caution
from seasonal_growth.errors import GrowthError
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge, LengthFrequency, Tags
from seasonal_growth.times import per_year

_LONGEST_LIFE = 150
"""Years. Anything longer is more likely to be in another unit."""
_SPREADSHEET_DAYS = (10_000, 80_000)
"""From 1927 to 2119, as a spreadsheet counts."""


def read_lengths(
    source: Source,
    *,
    age: Choice = None,
    length: Choice = None,
    age_unit: str | None = None,
    where: Mapping[str, object] | None = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    progress: Progress = silent,
) -> LengthAtAge:
    """Lengths at age. The unit of age is `age_unit`, or else the one in the heading, or else years."""
    table = Table(source, {roles.AGE: age, roles.LENGTH: length}, where or {}, sheet, separator)
    columns = table.columns([roles.AGE, roles.LENGTH], progress)
    ages, lengths = read_numbers(columns, decimal)
    unit = _unit(columns[0], age_unit)
    data = LengthAtAge(ages, lengths, age_unit=unit or "years", source=table.source, rows=columns[0].rows)
    if unit is None and ages.max() > _LONGEST_LIFE:
        caution(f"{table.source}: ages of up to {ages.max():g} were taken as years. If they are not, give --age-unit.")
    if ages.min() < 0:
        caution(f"{table.source}, row {data.rows[ages.argmin()]}: the age {ages.min():g} is negative, and was used.")
    return data


def read_tags(
    source: Source,
    *,
    released: Choice = None,
    recaptured: Choice = None,
    liberty: Choice = None,
    release_length: Choice = None,
    recapture_length: Choice = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Mapping[str, object] | None = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    progress: Progress = silent,
) -> Tags:
    """Tagged fish. Times are dates or numbers, and the time at `liberty` may stand in for the time of recapture."""
    choices = {roles.RELEASED: released, roles.RECAPTURED: recaptured, roles.LIBERTY: liberty}
    lengths = {roles.RELEASE_LENGTH: release_length, roles.RECAPTURE_LENGTH: recapture_length}
    table = Table(source, choices | lengths, where or {}, sheet, separator)
    by_liberty = liberty is not None or (table.has(roles.LIBERTY) and not table.has(roles.RECAPTURED))
    if by_liberty:
        timing = [roles.RELEASED, roles.LIBERTY] if table.has(roles.RELEASED) else [roles.LIBERTY]
    else:
        timing = [roles.RELEASED, roles.RECAPTURED]
    columns = table.columns([*timing, *lengths], progress)
    if len({length_unit(column.heading) for column in columns[-2:]} - {None}) > 1:
        raise GrowthError(f"{table.source}: one length is in mm and the other in cm. Give both in one unit.")
    moments = columns[: len(timing) - by_liberty]
    dated = any(map(holds_dates, moments))
    *numbers, before, after = read_numbers(columns[len(moments) :] if dated else columns, decimal)
    times: list[Any] = read_dates(moments, date_order) if dated else _moments(moments, numbers, time_unit)
    if by_liberty:
        start = times[0] if times else None
        times = [start, _after(start, columns[-3], numbers[-1], time_unit)]
    tags = Tags(times[0], times[1], before, after, source=table.source, rows=columns[0].rows)
    if not dated and tags.liberty.max() > _LONGEST_LIFE / 3:
        caution(f"{table.source}: a fish was at liberty for {tags.liberty.max():g} years. Check --time-unit.")
    return tags


def read_frequencies(
    source: Source,
    *,
    length: Choice = None,
    count: Choice = None,
    lower: Choice = None,
    upper: Choice = None,
    class_width: float | None = None,
    where: Mapping[str, object] | None = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    progress: Progress = silent,
) -> LengthFrequency:
    """A length distribution: counts by midlength or by class limits, or single fish with a `class_width`."""
    choices = {roles.MIDLENGTH: length, roles.COUNT: count, roles.LOWER: lower, roles.UPPER: upper}
    table = Table(source, choices, where or {}, sheet, separator)
    unnamed = len(table.filled_columns()) if table.headings is None and length is None else 0
    if unnamed == 3 or (length is None and table.has(roles.LOWER) and table.has(roles.UPPER)):
        columns = table.columns([roles.LOWER, roles.UPPER, roles.COUNT], progress)
        low, high, counts = read_numbers(columns, decimal)
        return LengthFrequency(low, high, counts, source=table.source, rows=columns[0].rows)
    if unnamed == 2 or table.has(roles.COUNT):
        columns = table.columns([roles.MIDLENGTH, roles.COUNT], progress)
        middles, counts = read_numbers(columns, decimal)
        return LengthFrequency.from_midlengths(middles, counts, class_width, source=table.source, rows=columns[0].rows)
    columns = table.columns([roles.MIDLENGTH], progress)
    if class_width is None:
        raise GrowthError(
            f"{table.source}: has no column of counts. Choose it with --count, or if each row is one fish, "
            "give --class-width."
        )
    (lengths,) = read_numbers(columns, decimal)
    return LengthFrequency.from_lengths(lengths, class_width, source=table.source, rows=columns[0].rows)


def _unit(column: Column, given: str | None) -> str | None:
    named = time_unit(column.heading)
    if given and named and given != named:
        caution(f"{column.source}: the column {quoted(column.heading)} was read as {given}, as asked, not as {named}.")
    return given or named


def _moments(columns: list[Column], numbers: list[Array], unit: str | None) -> list[Any]:
    """Times given as numbers, in years; or as dates, if they are a spreadsheet's day numbers."""
    low, high = _SPREADSHEET_DAYS
    pairs = list(zip(columns, numbers, strict=False))
    if (
        pairs
        and not unit
        and all("date" in words(column.heading) and low < n.min() <= n.max() < high for column, n in pairs)
    ):
        caution(f"{columns[0].source}: the dates are numbers, and were read as a spreadsheet's days since 1900.")
        return [np.datetime64("1899-12-30") + days.astype("timedelta64[D]") for _, days in pairs]
    return [times / per_year(_unit(column, unit) or "years") for column, times in pairs]


def _after(released: Any, column: Column, liberty: Array, given: str | None) -> Any:
    unit = _unit(column, given)
    if unit is None:
        raise GrowthError(f"{column.source}: the column {quoted(column.heading)} names no unit. Give --time-unit.")
    years = liberty / per_year(unit)
    if (endless := ~(np.abs(years) < 10 * _LONGEST_LIFE)).any():
        raise column.error(column.cells[int(endless.argmax())], "is too long at liberty. Check --time-unit.")
    if released is None:
        return years
    if released.dtype.kind == "M":
        return released + np.round(years * per_year("days")).astype("timedelta64[D]")
    return released + years
