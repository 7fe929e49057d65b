"""Reading the times and lengths of tagged fish."""

from typing import Any

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.conditions import Where
from seasonal_growth.datafiles.dates import holds_dates, holds_day_numbers, read_dates
from seasonal_growth.datafiles.headings import (
    GROUP,
    LIBERTY,
    RECAPTURE_LENGTH,
    RECAPTURED,
    RELEASE_LENGTH,
    RELEASED,
    ColumnRole,
    length_kind,
    length_unit,
)
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.suspects import check_tags
from seasonal_growth.datafiles.table import Choice, DataTable
from seasonal_growth.datafiles.units import check_unit_columns, with_unit
from seasonal_growth.errors import GrowthError, caution
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import Tags
from seasonal_growth.times import LONGEST_LIFE, per_year

_CALENDAR_YEARS = (1800, 2200)
_PARTS_OF_A_DATE = {"days": ("day of a month", 31), "months": ("month of a year", 12)}
_LONG_LIBERTY = 10
"""Years. Beyond this, a time at liberty with no unit is more likely to be in months or days."""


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
    by: Choice = None,
    where: Where = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    keep_summary_rows: bool = False,
    progress: Progress = silent,
) -> Tags:
    """Tagged fish, from a file or a mapping of columns. The result's `read` says what was taken.

    Times are dates or numbers, and the time at `liberty` may stand in for the time of recapture.
    """
    choices = {RELEASED: released, RECAPTURED: recaptured, LIBERTY: liberty, GROUP: by}
    choices |= {RELEASE_LENGTH: release_length, RECAPTURE_LENGTH: recapture_length}
    table = DataTable(source, choices, where, sheet, separator)
    by_liberty = liberty is not None or (table.has(LIBERTY) and not table.has(RECAPTURED))
    moments = [RELEASED] * table.has(RELEASED) if by_liberty else [RELEASED, RECAPTURED]
    timing = moments + [LIBERTY] * by_liberty
    chosen = table.select(
        [*timing, RELEASE_LENGTH, RECAPTURE_LENGTH], progress, decimal, date_order, keep_summary_rows=keep_summary_rows
    )
    _check_alike(chosen[RELEASE_LENGTH], chosen[RECAPTURE_LENGTH])
    dated = any(holds_dates(chosen[role]) for role in moments) or (
        bool(moments) and (by_liberty or not time_unit) and all(holds_day_numbers(chosen[role]) for role in moments)
    )
    units: dict[ColumnRole, str | None] = {}
    for role in timing[len(moments) * dated :]:
        chosen.columns[role], units[role] = with_unit(chosen[role], role, time_unit, "time-unit")
    *numbers, before, after = read_numbers(
        [chosen[role] for role in (*units, RELEASE_LENGTH, RECAPTURE_LENGTH)], decimal
    )
    times: dict[ColumnRole, Any] = {}
    if dated:
        times = dict(zip(moments, read_dates([chosen[role] for role in moments], date_order), strict=True))
    for (role, unit), values in zip(units.items(), numbers, strict=True):
        if role is LIBERTY:
            _check_liberty(chosen[role], values, unit)
        elif choices[role] is None and time_unit is None:
            _check_moment(chosen[role], role, values, unit)
            if by_liberty and unit is None:
                _check_lone_release(chosen[role], values)
        times[role] = values / per_year(unit or "years")
    start = times.get(RELEASED)
    calendar = start is not None and not dated and _are_calendar_years(start)
    if calendar and by_liberty and not (np.asarray(start) % 1).any():
        caution(f"{table.source}: {quoted(chosen[RELEASED].heading)} has only the year of release, and was not used.")
        del chosen.columns[RELEASED], units[RELEASED]
        start, calendar = None, False
    end = _after(start, times[LIBERTY]) if by_liberty else times[RECAPTURED]
    tags = Tags(start, end, before, after, group=chosen.groups, source=table.source, rows=chosen.rows)
    unit = [*units.values()][-1] if units else "years"
    tags.read = chosen.provenance(unit or "years", assumed=None in units.values() and unit in (None, "years"))
    if calendar:
        tags.year_start = 0.0
    if not dated and tags.liberty.max() > LONGEST_LIFE / 3:
        caution(f"{table.source}: a fish was at liberty for {tags.liberty.max():g} years. Check --time-unit.")
    check_unit_columns(chosen, (unit or "years") if units else None, "time-unit")
    check_tags(tags)
    return tags


def _check_alike(before: Column, after: Column) -> None:
    """Only lengths that were measured in one way can be subtracted."""
    units, kinds = ([tell(column.heading) for column in (before, after)] for tell in (length_unit, length_kind))
    if all(units) and units[0] != units[1]:
        raise GrowthError(
            f"{before.source}: one length is in {units[0]} and the other in {units[1]}. Give both in one unit."
        )
    if all(kinds) and kinds[0] != kinds[1]:
        caution(f"{before.source}: the gains are of {kinds[1]} length over {kinds[0]} length. Convert one of them.")


def _are_calendar_years(years: Array) -> bool:
    return bool(_CALENDAR_YEARS[0] < years.min() <= years.max() < _CALENDAR_YEARS[1])


def _check_moment(column: Column, role: ColumnRole, values: Array, unit: str | None) -> None:
    if unit is None and np.ptp(values) > LONGEST_LIFE:
        raise GrowthError(f"{column.source}: {quoted(column.heading)} spans too long to be in years. Give --time-unit.")
    part, last = _PARTS_OF_A_DATE.get(unit or "", ("", 0))
    if role is RELEASED and values.min() >= 1 and 1 < values.max() <= last and not (values % 1).any():
        raise GrowthError(
            f"{column.source}: {quoted(column.heading)} may be only the {part}. Choose a date with --{role.option}, or "
            f"its parts as in --{role.option}=year,month,day. If it does count {unit} from one start, give --time-unit."
        )


def _check_lone_release(column: Column, values: Array) -> None:
    """Taken as years, an hour or the number of a batch would put every release on 1 January."""
    if np.ptp(values) and not (values % 1).any() and not _are_calendar_years(values):
        raise GrowthError(
            f"{column.source}: {quoted(column.heading)} has whole numbers with no unit, and may not be the time of "
            "release. Choose that with --released, or give --time-unit."
        )


def _check_liberty(column: Column, values: Array, unit: str | None) -> None:
    if unit is None and (values.max() > _LONG_LIBERTY or not (values % 1).any()):
        raise GrowthError(f"{column.source}: the column {quoted(column.heading)} names no unit. Give --time-unit.")
    if (endless := ~(np.abs(values) < 10 * LONGEST_LIFE * per_year(unit or "years"))).any():
        raise column.error(column.cells[int(endless.argmax())], "is too long at liberty. Check --time-unit.")


def _after(released: Any, years: Array) -> Any:
    if released is None:
        return years
    if released.dtype.kind == "M":
        return released + np.round(years * per_year("days")).astype("timedelta64[D]")
    return released + years
