"""Reading lengths at age, where an age may come from a date."""

import datetime
import re
from dataclasses import replace

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.conditions import Where
from seasonal_growth.datafiles.dates import looks_like_date, read_dates
from seasonal_growth.datafiles.headings import AGE, DATE, GROUP, LENGTH, HeadingMatch, names_a_date
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.suspects import check_dates, check_lengths_at_age
from seasonal_growth.datafiles.table import Choice, ChosenRows, DataTable
from seasonal_growth.datafiles.units import check_unit_columns, with_unit
from seasonal_growth.errors import GrowthError, caution, counted, named_rows
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge, Sample
from seasonal_growth.times import LONGEST_LIFE, per_year, since_birthday, time_of_year

_PLUS = re.compile(r"(?:>=?|≥) ?(\d+)|(\d+) ?\++")


def read_lengths(
    source: Source,
    *,
    age: Choice = None,
    length: Choice = None,
    age_unit: str | None = None,
    date: Choice = None,
    birthday: str | None = None,
    born: str | datetime.date | None = None,
    date_order: str | None = None,
    by: Choice = None,
    where: Where = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    keep_summary_rows: bool = False,
    progress: Progress = silent,
) -> LengthAtAge:
    """Lengths at age, from a file or a mapping of columns. The result's `read` says what was taken.

    The unit of age is `age_unit`, or else the one in the heading, or else years. With `birthday="01-01"`, each whole
    age gains the part of a year from the last birthday to its `date`. With `born`, the `date` alone gives the age.
    """
    if birthday is not None and born is not None:
        raise GrowthError("give --birthday for whole ages in a column, or --born for one cohort, but not both.")
    if born is not None and (age is not None or age_unit is not None):
        raise GrowthError("with --born the ages come from the dates alone. Leave out --age and --age-unit.")
    if date is not None and birthday is None and born is None:
        raise GrowthError("--date needs --birthday=MM-DD, if a column has whole ages, or --born=DATE, for one cohort.")
    roles = [DATE, LENGTH] if born is not None else [AGE, LENGTH] + [DATE] * (birthday is not None)
    choices = {AGE: age, LENGTH: length, DATE: date, GROUP: by}
    table = DataTable(source, {role: choices[role] for role in [*roles, GROUP]}, where, sheet, separator)
    chosen = table.select(roles, progress, decimal, date_order, keep_summary_rows=keep_summary_rows)
    unit: str | None = "years"
    year_start = None
    if born is not None:
        (lengths,) = read_numbers([chosen[LENGTH]], decimal)
        ages, year_start = _since_birth(chosen[DATE], born, date_order)
        _check_one_cohort(chosen, ages)
    else:
        chosen.columns[AGE], unit = with_unit(chosen[AGE], AGE, age_unit, "age-unit")
        chosen = _without_pluses(chosen)
        ages, lengths = read_numbers([chosen[AGE], chosen[LENGTH]], decimal)
        if birthday is not None:
            ages, year_start = _to_the_day(chosen, ages, unit, birthday, date_order)
        elif unit in (None, "years") and not (ages % 1).any():
            _point_to_dates(table)
    data = LengthAtAge(
        ages, lengths, age_unit=unit or "years", group=chosen.groups, source=table.source, rows=chosen.rows
    )
    data.read, data.year_start = chosen.provenance(unit or "years", assumed=unit is None), year_start
    if unit is None and np.quantile(ages, 0.8) > LONGEST_LIFE / 2:
        caution(f"{table.source}: ages of up to {ages.max():g} were taken as years. If they are not, give --age-unit.")
    check_unit_columns(chosen, None if born else unit or "years", "age-unit")
    check_lengths_at_age(data)
    return data


def _without_pluses(chosen: ChosenRows) -> ChosenRows:
    """`2+` is a fish in its third year. But if only the oldest age is marked so, it stands for any greater age."""
    column = chosen[AGE]
    cells = set(column.cells)
    marked = {cell: found[1] or found[2] for cell in cells if (found := _PLUS.fullmatch(cell))}
    if not marked:
        return chosen
    unmarked = [int(found[0]) for cell in cells - marked.keys() if (found := re.match(r"\d{1,9}", cell))]
    if unmarked and len(set(marked.values())) == 1 and float(min(marked.values())) >= max(unmarked):
        chosen = chosen.without(np.array([cell in marked for cell in column.cells]), "plus group")
        rows = chosen.left_out["plus group"]
        caution(
            f"{column.source}: left out the plus group {quoted(min(marked))}, whose true ages are unknown: "
            f"{counted(len(rows), 'row')} ({named_rows(rows)})."
        )
    else:
        bare = [marked.get(cell, cell) if cell.endswith("+") else cell for cell in column.cells]
        chosen.columns[AGE] = replace(column, cells=bare)
    return chosen


def _since_birth(dates: Column, born: str | datetime.date, order: str | None) -> tuple[Array, float]:
    """The ages in years, and the time of year of the birth."""
    text = str(born)
    if not re.match(r"\d{4}-\d\d-\d\d", text):
        raise GrowthError(f"--born={quoted(text)} should be a date with the year first, such as 2008-06-30.")
    try:
        birth = datetime.date.fromisoformat(text[:10])
    except ValueError:
        raise GrowthError(f"--born={quoted(text)} is no day of the calendar. Write it as 2008-06-30.") from None
    days = (read_dates([dates], order)[0] - np.datetime64(birth)).astype(float)
    if days.min() < 0:
        raise dates.error(
            dates.cells[int(days.argmin())], f"is before the birth on {birth}. Check --born and --date-order."
        )
    return days / per_year("days"), time_of_year(birth.month, birth.day)


def _to_the_day(
    chosen: ChosenRows, whole: Array, unit: str | None, birthday: str, order: str | None
) -> tuple[Array, float]:
    """The ages in years, and the time of year of the birthday."""
    try:
        # In a leap year, so that 02-29 will do.
        day = datetime.datetime.strptime(f"2000-{birthday}", "%Y-%m-%d")
    except ValueError:
        raise GrowthError(
            f"--birthday={quoted(str(birthday))} should be a month and day, such as 07-01 for 1 July."
        ) from None
    ages = chosen[AGE]
    if unit not in (None, "years"):
        raise GrowthError(
            f"{ages.source}: --birthday needs ages in whole years, and {quoted(ages.heading)} is in {unit}."
        )
    if (parted := whole % 1 != 0).any():
        raise ages.error(
            ages.cells[int(parted.argmax())], "is not a whole age. Choose another with --age, or drop --birthday."
        )
    (dates,) = read_dates([chosen[DATE]], order)
    check_dates(Sample(whole, chosen.source, chosen.rows), dates)
    return whole + since_birthday(dates, day.month, day.day), time_of_year(day.month, day.day)


def _check_one_cohort(chosen: ChosenRows, since_birth: Array) -> None:
    """In one cohort no fish is older than one that was caught with or after it, whatever the unit of the ages."""
    for column in chosen.unused:
        if AGE.match(heading := column.heading) < HeadingMatch.QUALIFIED:
            continue
        ages = replace(column, texts=[text.rstrip("+") for text in column.texts]).numbers()
        ages = ages[known := ~np.isnan(ages)]
        if (np.diff(ages[np.lexsort((-ages, since_birth[known]))]) < 0).any():
            caution(
                f"{chosen.source}: --born takes one cohort, but the ages in {quoted(heading)} show several. "
                "Give --birthday=MM-DD instead, or choose one cohort with --where."
            )
            return


def _point_to_dates(table: DataTable) -> None:
    headings = table.headings or []
    parts = DATE.date_parts(headings)
    found = [",".join(headings[part[0]] for part in parts)] if all(parts) else []
    for index in table.filled_columns():
        cells, heading = table.first_cells(index), headings[index] if index < len(headings) else ""
        if cells and (names_a_date(heading) or all(map(looks_like_date, cells))):
            found.insert(0, heading or str(index + 1))
    if found:
        caution(
            f"{table.source}: the ages are whole years, and the dates in {quoted(found[0])} were not used. For ages to "
            f"the day, which can show a season, add --date={quoted(found[0])} --birthday=MM-DD."
        )
