"""This module reads the unit of a column of times, and checks the columns that give each row's unit."""

import re
from dataclasses import replace

from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.headings import ColumnRole, length_unit, time_unit
from seasonal_growth.datafiles.table import ChosenRows
from seasonal_growth.errors import Question, caution

_WITH_UNIT = re.compile(r"(.*[\d+]) ?([^\W\d]{1,9})\.?")


def with_unit(column: Column, role: ColumnRole, given: str | None, option: str) -> tuple[Column, str | None]:
    """Return the bare numbers, and the unit that was given, or that the cells or the heading clearly state."""
    label = column.heading
    if (first := _WITH_UNIT.fullmatch(column.cells[0])) and role.time_units(first[2])[0]:
        # As in `130 days`. A cell with another unit keeps it, and is then refused as no number.
        label, ending = first[2], re.compile(rf" ?{first[2].removesuffix('s')}s?\.?$")
        column = replace(column, cells=[ending.sub("", cell) for cell in column.cells])
    named, clear = role.time_units(label)
    if given and clear and given != named[0]:
        caution(
            f"{column.source}: the column {quoted(column.heading)} was read as {given}, as asked, not as {named[0]}."
        )
    if given or clear:
        return column, given or named[0]
    if named and (named != ["years"] or "half" in label.lower()):
        raise Question(
            f"{column.source}: the column {quoted(column.heading)} may be in {' or '.join(named)}, but does not "
            f"clearly say so. Give --{option}.",
            {option.replace("-", "_"): named[0]},
        )
    return column, None


def check_unit_columns(chosen: ChosenRows, taken: str | None = None, option: str = "") -> None:
    """Warn of columns of units, which convert nothing as they may be of another column. `taken` is the unit of time."""
    for heading, cells in chosen.units.items():
        times = {unit for cell in cells if taken and (unit := time_unit(cell))}
        lengths = {unit for cell in cells if (unit := length_unit(cell))}
        if mixed := next((units for units in (times, lengths) if len(units) > 1), None):
            caution(
                f"{chosen.source}: {quoted(heading)} has {' and '.join(sorted(mixed))}, and nothing was converted. "
                "Give the data in one unit, or choose one with --where."
            )
        elif times - {taken}:
            caution(
                f"{chosen.source}: {quoted(heading)} says {min(times)}, but time was taken in {taken}. "
                f"If that is wrong, give --{option}={min(times)}."
            )
