"""This module reads the file of `hp67 table --rows` with the data reader, and says what was read."""

import warnings
from collections.abc import Collection, Sequence
from typing import Any

from hp67.cli.output import complain
from hp67.errors import InputError
from hp67.tabulating.equation import Equation
from seasonal_growth.datafiles.printed import read_printed_columns
from seasonal_growth.errors import GrowthError, GrowthWarning, counted, naming_flags


def read_columns(
    source: str, placeholders: Sequence[str], against: str | None, ranged: Collection[str], **options: Any
) -> dict[str, list[str | None]]:
    """Returns the columns that the keys and `against` name. The names in `ranged` have their values already."""
    required = [name for name in placeholders if name not in ranged]
    in_formula = _names_in(against)
    optional = [name for name in dict.fromkeys([against, *in_formula]) if name and name not in (*required, *ranged)]
    if not required and not optional:
        raise InputError(f"The keys use no column of {source}. Write a column's heading in braces, as in {{t}}.")
    warnings.simplefilter("always", GrowthWarning)
    try:
        with naming_flags():
            read = read_printed_columns(source, [*required, *optional], optional=optional, **options)
    except GrowthError as error:
        raise InputError(str(error)) from None

    columns, described = {}, []
    for name, heading, cells in zip([*required, *optional], read.headings, read.cells, strict=True):
        if cells is None:
            continue
        # A name within a formula may be a register's, so only a heading that is spelt just so can take it.
        if name in optional and name != against and heading != name:
            continue
        if name == against and read.all_headings is None and in_formula not in ((), (name,)):
            continue
        columns[name] = cells
        described.append(f"{name} = column {heading if read.all_headings is None else repr(heading)}")
    complain(f"Read {read.source}: {', '.join(described)}; {counted(len(read.rows), 'row')}.")
    if against and against not in (*columns, *ranged):
        headings = ", ".join(map(repr, read.all_headings or [])) or "not named"
        _check_formula(against, f"{read.source}: has no column '{against}'. The columns are {headings}.")
    return columns


def _check_formula(text: str, no_column: str) -> None:
    """Refuses a text that was more likely meant as a column than as a formula."""
    try:
        names = Equation(text).names
    except InputError as error:
        raise InputError(f"{no_column} Nor is that a formula. {error}") from None
    if names == (text.strip(),):
        raise InputError(f"{no_column} If you mean a register or a constant, write it in brackets: ({text}).")


def _names_in(text: str | None) -> tuple[str, ...]:
    """Returns the names that the text uses, if it is a formula."""
    try:
        return Equation(text).names if text else ()
    except InputError:
        return ()
