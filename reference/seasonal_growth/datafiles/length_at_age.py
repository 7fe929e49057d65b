"""This module reads lengths at age, where an age may come from a date."""

import datetime
import re
from dataclasses import replace

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.animals import once_at_each_age
from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.conditions import Where
from seasonal_growth.datafiles.dates import looks_like_date, read_dates
from seasonal_growth.datafiles.headings import (
    AGE,
    COUNT,
    DATE,
    FISH,
    GROUP,
    LENGTH,
    WEIGHTS,
    ColumnRole,
    HeadingMatch,
    names_a_date,
)
from seasonal_growth.datafiles.length_units import lengths_in_one_unit
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.questions import asking_once
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.suspects import check_dates, check_lengths_at_age
from seasonal_growth.datafiles.table import Choice, ChosenRows, DataTable, is_none
from seasonal_growth.datafiles.units import check_unit_columns, with_unit
from seasonal_growth.errors import GrowthError, Question, caution, counted, named_rows
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge, Sample
from seasonal_growth.times import LONGEST_LIFE, per_year, since_birthday, time_of_year

_MOST_AGES = 0.8
"""The unit is judged by this quantile of the ages, which a few codes for a missing age cannot move."""
_PLUS = re.compile(r"(?:>=?|≥) ?(\d+)|(\d+) ?\++")


@asking_once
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
    count: Choice = None,
    weights: Choice = None,
    fish: Choice = None,
    by: Choice = None,
    where: Where = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    keep_summary_rows: bool = False,
    progress: Progress = silent,
) -> LengthAtAge:
    """Read lengths at age from a file or a mapping of columns. The result's `read` says what was taken.

    The unit of age is `age_unit`, or else the one in the heading, or else years. With `birthday="01-01"`, each whole
    age gains the part of a year from the last birthday to its `date`. With `born`, the `date` alone gives the age.

    A row stands for as many fish as its `count`, or is the mean of as many as its `weights`. `count="none"` says that
    each row is one fish. `fish` names each animal, which is then used once at each age.
    """
    _check_dating(age, age_unit, date, birthday, born)
    choices = {AGE: age, LENGTH: length, DATE: date, COUNT: None if is_none(count) else count, WEIGHTS: weights}
    roles = [AGE, LENGTH] if born is None else [DATE, LENGTH]
    if birthday is not None:
        roles.append(DATE)
    counting = [role for role in (COUNT, WEIGHTS) if choices[role] is not None]
    if counting and fish is not None:
        raise GrowthError(
            f"with --fish a row is one animal, so it has no --{counting[0].option}. Give only one of them."
        )
    wanted = {role: choices[role] for role in (*roles, *counting)} | {GROUP: by, FISH: fish}
    table = DataTable(source, wanted, where, sheet, separator)
    chosen = table.select([*roles, *counting], progress, decimal, date_order, keep_summary_rows=keep_summary_rows)
    unit: str | None = "years"
    if born is None:
        chosen.columns[AGE], unit = with_unit(chosen[AGE], AGE, age_unit, "age-unit")
        chosen = _without_pluses(chosen)
    for role in counting:
        chosen = _without_empty_rows(chosen, role, decimal)
    bare = lengths_in_one_unit([chosen[LENGTH]])
    numeric = counting if born is not None else [AGE, *counting]
    lengths, *others = read_numbers([*bare.columns, *(chosen[role] for role in numeric)], decimal)
    numbers, lengths = dict(zip(numeric, others, strict=True)), lengths * bare.factors[0]
    ages, year_start = numbers.get(AGE, lengths), None
    if born is not None:
        ages, year_start = _since_birth(chosen[DATE], born, date_order)
        _check_one_cohort(chosen, ages)
    elif birthday is not None:
        ages, year_start = _to_the_day(chosen, ages, unit, birthday, date_order)
    elif unit in (None, "years") and not (ages % 1).any():
        chosen = _pointed_to_dates(table, chosen)
    if fish is not None:
        chosen, ages, lengths = once_at_each_age(chosen, ages, lengths)
    data = LengthAtAge(
        ages,
        lengths,
        age_unit=unit or "years",
        count=numbers.get(COUNT),
        weights=numbers.get(WEIGHTS),
        group=chosen.groups,
        source=table.source,
        rows=chosen.rows,
    )
    data.year_start, data.rows_are_known = year_start, count is not None or weights is not None
    bare.describe(data)
    chosen.describe(data, unit or "years", assumed=unit is None)
    if unit is None and np.quantile(ages, _MOST_AGES) > LONGEST_LIFE / 2:
        caution(f"{table.source}: ages of up to {ages.max():g} were taken as years. If they are not, give --age-unit.")
    check_unit_columns(chosen, None if born else unit or "years", "age-unit")
    check_lengths_at_age(data)
    return data


def _check_dating(age: Choice, age_unit: str | None, date: Choice, birthday: str | None, born: object) -> None:
    if birthday is not None and born is not None:
        raise GrowthError("give --birthday for whole ages in a column, or --born for one cohort, but not both.")
    if born is not None and (age is not None or age_unit is not None):
        raise GrowthError("with --born the ages come from the dates alone. Leave out --age and --age-unit.")
    if date is not None and birthday is None and born is None:
        raise Question(
            "--date needs --birthday=MM-DD, if a column has whole ages, or --born=DATE, for one cohort.",
            {"birthday": "01-01"},
        )


def _without_empty_rows(chosen: ChosenRows, role: ColumnRole, decimal: str | None) -> ChosenRows:
    (fish,) = read_numbers([chosen[role]], decimal)
    if not fish.any():
        raise GrowthError(f"{chosen.source}: {quoted(chosen[role].heading)} is 0 in every row. Check --{role.option}.")
    if role is COUNT and (fish % 1).any():
        caution(
            f"{chosen.source}: some counts in {quoted(chosen[role].heading)} are not whole. The standard errors and "
            "tests hold only if the counts are of fish that were measured."
        )
    return chosen.without(fish == 0, "no fish")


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
    """Return the ages in years, and the time of year of the birth."""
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
    """Return the ages in years, and the time of year of the birthday."""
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


def _pointed_to_dates(table: DataTable, chosen: ChosenRows) -> ChosenRows:
    """Warn of dates that would refine whole ages. They need no second warning, so they leave the unused columns."""
    headings = table.headings or []
    years, months, days = DATE.date_parts(headings)
    found = [[headings[part[0]] for part in (years, months, days) if part]] if years and months else []
    for index in table.filled_columns():
        cells, heading = table.first_cells(index), headings[index] if index < len(headings) else ""
        if cells and (names_a_date(heading) or all(map(looks_like_date, cells))):
            found.insert(0, [heading or str(index + 1)])
    if not found:
        return chosen
    option = ",".join(found[0])
    caution(
        f"{table.source}: the ages are whole years, and the dates in {quoted(option)} were not used. For ages to "
        f"the day, which can show a season, add --date={option!r} --birthday=MM-DD."
    )
    pointed = {heading for parts in found for heading in parts}
    return replace(chosen, unused=[column for column in chosen.unused if column.heading not in pointed])
