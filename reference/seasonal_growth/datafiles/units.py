"""The unit of a column of times."""

import re
from dataclasses import replace

from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.headings import Role
from seasonal_growth.errors import GrowthError, caution

_WITH_UNIT = re.compile(r"(.*[\d+]) ?([^\W\d]{1,9})\.?")


def with_unit(column: Column, role: Role, given: str | None, option: str) -> tuple[Column, str | None]:
    """The bare numbers, and the unit that was given, or that the cells or the heading clearly state."""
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
        raise GrowthError(
            f"{column.source}: the column {quoted(column.heading)} may be in {' or '.join(named)}, but does not "
            f"clearly say so. Give --{option}."
        )
    return column, None
