"""This module reads the times and lengths of tagged fish."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.animals import animal_numbers, successive_captures
from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.conditions import Where
from seasonal_growth.datafiles.dates import holds_dates, holds_day_numbers, read_dates
from seasonal_growth.datafiles.headings import (
    AGE,
    CAPTURED,
    FISH,
    GROUP,
    LENGTH,
    LIBERTY,
    RECAPTURE_LENGTH,
    RECAPTURED,
    RELEASE_LENGTH,
    RELEASED,
    ColumnRole,
    length_kind,
    length_unit,
    names_an_animal,
)
from seasonal_growth.datafiles.length_units import lengths_in_one_unit
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.questions import asking_once
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.suspects import check_tags
from seasonal_growth.datafiles.table import Choice, ChosenRows, DataTable
from seasonal_growth.datafiles.units import check_unit_columns, with_unit
from seasonal_growth.errors import GrowthError, Question, caution, counted, named_rows
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import Tags
from seasonal_growth.times import LONGEST_LIFE, per_year

_CALENDAR_YEARS = (1800, 2200)
_PARTS_OF_A_DATE = {"days": ("day of a month", 31), "months": ("month of a year", 12)}
_LONG_LIBERTY = 10
"""Beyond so many years, a time at liberty with no unit is more likely to be in months or days."""


@asking_once
def read_tags(
    source: Source,
    *,
    released: Choice = None,
    recaptured: Choice = None,
    liberty: Choice = None,
    release_length: Choice = None,
    recapture_length: Choice = None,
    fish: Choice = None,
    date: Choice = None,
    length: Choice = None,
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
    """Read tagged fish from a file or a mapping of columns. The result's `read` says what was taken.

    Times are dates or numbers, and the time at `liberty` may stand in for the time of recapture. `fish` names each
    animal, whose successive captures are then paired. The file may then have a `date` and a `length` for each capture.
    """
    # In a file of recaptures, a plain date or length is that of the release.
    released, length = released if date is None else date, release_length if length is None else length
    choices = {RELEASED: released, RECAPTURED: recaptured, LIBERTY: liberty, GROUP: by, FISH: fish}
    choices |= {RELEASE_LENGTH: length, RECAPTURE_LENGTH: recapture_length}
    choices |= {CAPTURED: released, LENGTH: length}
    table = DataTable(source, choices, where, sheet, separator)
    timing, measures = _roles(table)
    by_capture = timing == [CAPTURED]
    roles = [FISH, *timing, *measures] if by_capture else [*timing, *measures]
    chosen = table.select(roles, progress, decimal, date_order, keep_summary_rows=keep_summary_rows)
    _check_alike(chosen[measures[0]], chosen[measures[-1]])
    bare = lengths_in_one_unit([chosen[role] for role in measures])
    moments = [role for role in timing if role is not LIBERTY]
    dated = any(holds_dates(chosen[role]) for role in moments) or (
        bool(moments)
        and (LIBERTY in timing or not time_unit)
        and all(holds_day_numbers(chosen[role]) for role in moments)
    )
    units: dict[ColumnRole, str | None] = {}
    for role in timing:
        if role is LIBERTY or not dated:
            chosen.columns[role], units[role] = with_unit(chosen[role], role, time_unit, "time-unit")
    numbers = read_numbers([*(chosen[role] for role in units), *bare.columns], decimal)
    lengths = [values * factor for values, factor in zip(numbers[len(units) :], bare.factors, strict=True)]
    times: dict[ColumnRole, Any] = {}
    if dated:
        times = dict(zip(moments, read_dates([chosen[role] for role in moments], date_order), strict=True))
    for (role, unit), values in zip(units.items(), numbers, strict=False):
        if role is LIBERTY:
            _check_liberty(chosen[role], values, unit)
        elif (choices[role] is None or by_capture) and time_unit is None:
            _check_moment(chosen[role], role, values, unit)
            if LIBERTY in timing and unit is None:
                _check_lone_release(chosen[role], values)
        times[role] = values / per_year(unit or "years")
    start = times[moments[0]] if moments else None
    calendar = start is not None and not dated and _are_calendar_years(start)
    if calendar and LIBERTY in timing and not (np.asarray(start) % 1).any():
        caution(f"{table.source}: {quoted(chosen[RELEASED].heading)} has only the year of release, and was not used.")
        del chosen.columns[RELEASED], units[RELEASED]
        start, calendar = None, False
    if by_capture:
        chosen, tags = _paired(chosen, [start], lengths)
    else:
        end = _after(start, times[LIBERTY]) if LIBERTY in timing else times[RECAPTURED]
        tags = Tags(start, end, lengths[0], lengths[1], group=chosen.groups, source=table.source, rows=chosen.rows)
        if fish is not None and start is None:
            raise tags.error("--fish needs the times of release, to put the captures in order. Choose --released.")
        if fish is not None:
            chosen, tags = _paired(chosen, [start, end], lengths)
    unit = [*units.values()][-1] if units else "years"
    bare.describe(tags)
    chosen.describe(tags, unit or "years", assumed=None in units.values() and unit in (None, "years"))
    if calendar:
        tags.year_start = 0.0
    if not dated and tags.liberty.max() > LONGEST_LIFE / 3:
        caution(f"{table.source}: a fish was at liberty for {tags.liberty.max():g} years. Check --time-unit.")
    check_unit_columns(chosen, (unit or "years") if units else None, "time-unit")
    check_tags(tags)
    return tags


def _roles(table: DataTable) -> tuple[list[ColumnRole], list[ColumnRole]]:
    """Return the columns of times and of lengths that this table has."""
    has_pairs = table.has(RECAPTURE_LENGTH) or table.choices[RECAPTURED] is not None
    if not has_pairs and table.choices[FISH] is not None:
        return [CAPTURED], [LENGTH]
    if not has_pairs and (animals := _naming_columns(table)):
        # A file of captures may also flag its recaptures, or give the days since the last one.
        names = table.first_cells(animals[0])
        repeats = names_an_animal(table.heading(animals[0])) and len(set(names)) < len(names)
        if (repeats and not table.has(RELEASE_LENGTH)) or not (table.has(RECAPTURED) or table.has(LIBERTY)):
            trouble = "seems to have a row for each capture, so one column must name the animal"
            raise table.question(FISH, trouble, animals)
    timing = [RELEASED, RECAPTURED]
    if table.choices[LIBERTY] is not None or (table.has(LIBERTY) and not table.has(RECAPTURED)):
        timing = [RELEASED, LIBERTY] if table.has(RELEASED) else [LIBERTY]
    return timing, [RELEASE_LENGTH, RECAPTURE_LENGTH]


def _naming_columns(table: DataTable) -> list[int]:
    """Return the columns that could name the animals of a table of captures, the likeliest first."""
    taken = {*table.candidates(CAPTURED), *table.candidates(LENGTH), *chain(*CAPTURED.date_parts(table.headings or []))}
    others = [at for at in table.filled_columns() if at not in taken]
    others.sort(key=lambda at: -len(set(table.first_cells(at))))
    named = [at for at in others if names_an_animal(table.heading(at))]
    # With no such heading, an ordinary table of lengths at age must not be taken for captures.
    is_dated = table.has(CAPTURED) and not any(AGE.match(table.heading(at)) for at in table.candidates(CAPTURED))
    return named or (others if is_dated and table.has(LENGTH) else [])


def _paired(chosen: ChosenRows, times: list[Any], lengths: list[Array]) -> tuple[ChosenRows, Tags]:
    """Pair each animal's successive captures. A row has as many captures as there are columns of times."""
    assert chosen.fish is not None
    places = np.tile(np.arange(len(chosen.rows)), len(times))
    when, length, rows = np.concatenate(times), np.concatenate(lengths), np.asarray(chosen.rows)[places]
    earlier, later, repeats = successive_captures(animal_numbers(chosen.fish)[places], when)
    if not len(later):
        raise GrowthError(
            f"{chosen.source}: no animal in {quoted(chosen.fish.heading)} was caught twice. Check --fish."
        )
    groups = None if chosen.groups is None else np.asarray(chosen.groups)[places[later]]
    if groups is not None and (moved := groups != np.asarray(chosen.groups)[places[earlier]]).any():
        caution(
            f"{chosen.source}, {named_rows(rows[later][moved])}: the animal was in another group at its last capture, "
            "and its gain counts in the later one. If the groups reuse names, fit each alone with --where."
        )
    pairs = when[earlier], when[later], length[earlier], length[later]
    tags = Tags(*pairs, group=groups, source=chosen.source, rows=rows[later].tolist())
    tags.rows_are = "pairs"
    unused = [column.part(places[later]) for column in chosen.unused]
    used, repeated = (
        np.isin(np.arange(len(chosen.rows)), places[each]) for each in (np.append(earlier, later), repeats)
    )
    if (repeated := repeated & ~used).any():
        caution(
            f"{chosen.source}: left out {counted(int(repeated.sum()), 'row')} with an animal and a time that another "
            f"row has too ({named_rows(np.asarray(chosen.rows)[repeated])})."
        )
    chosen = chosen.without(repeated, "repeated").without(~used[~repeated], "caught once")
    return replace(chosen, unused=unused), tags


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
        message = f"{column.source}: {quoted(column.heading)} spans too long to be in years. Give --time-unit."
        raise Question(message, {"time_unit": "days"})
    part, last = _PARTS_OF_A_DATE.get(unit or "", ("", 0))
    if role is not RECAPTURED and values.min() >= 1 and 1 < values.max() <= last and not (values % 1).any():
        raise Question(
            f"{column.source}: {quoted(column.heading)} may be only the {part}. Choose a date with --{role.option}, or "
            f"its parts as in --{role.option}=year,month,day. If it counts {unit} from one start, give --time-unit.",
            {"time_unit": unit},
        )


def _check_lone_release(column: Column, values: Array) -> None:
    """Taken as years, an hour or the number of a batch would put every release on 1 January."""
    if np.ptp(values) and not (values % 1).any() and not _are_calendar_years(values):
        raise Question(
            f"{column.source}: {quoted(column.heading)} has whole numbers with no unit, and may not be the time of "
            "release. Choose that with --released, or give --time-unit.",
            {"time_unit": "days"},
        )


def _check_liberty(column: Column, values: Array, unit: str | None) -> None:
    if unit is None and (values.max() > _LONG_LIBERTY or not (values % 1).any()):
        likeliest = next(
            (name for name in ("years", "months") if values.max() <= _LONG_LIBERTY * per_year(name)), "days"
        )
        message = f"{column.source}: the column {quoted(column.heading)} names no unit. Give --time-unit."
        raise Question(message, {"time_unit": likeliest})
    if (endless := ~(np.abs(values) < 10 * LONGEST_LIFE * per_year(unit or "years"))).any():
        raise column.error(column.cells[int(endless.argmax())], "is too long at liberty. Check --time-unit.")


def _after(released: Any, years: Array) -> Any:
    if released is None:
        return years
    if released.dtype.kind == "M":
        return released + np.round(years * per_year("days")).astype("timedelta64[D]")
    return released + years
