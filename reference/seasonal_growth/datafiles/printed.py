"""This module reads any table of numbers with the digits as they were printed, for a caller who knows no fish."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from seasonal_growth.datafiles.cells import MISSING, UNCALCULATED, Column, is_value, quoted
from seasonal_growth.datafiles.headings import ColumnRole, words
from seasonal_growth.datafiles.numbers import plain_spellings
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.summary_rows import find_summary_rows
from seasonal_growth.datafiles.table import DataTable
from seasonal_growth.errors import GrowthError, caution, counted, named_rows
from seasonal_growth.progress import silent

_UNIT_AFTER_NAME = re.compile(r"\s*([(\[].*[)\]]|[/,].*)$")


@dataclass(frozen=True)
class PrintedColumns:
    """These are the columns that were asked for, in that order. An optional column that is absent is None."""

    source: str
    headings: list[str | None]
    rows: list[int]
    """These are the numbers of the rows in the file."""
    cells: list[list[str | None] | None]
    """A cell is text that `Decimal` takes, with its trailing zeros, or None if it is empty, NA or a dash."""
    all_headings: list[str] | None


def read_printed_columns(
    source: Source,
    names: Sequence[str],
    *,
    optional: Collection[str] = (),
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> PrintedColumns:
    """Read the columns that have these headings or numbers. With no header, the names take the columns in order.

    Rows with gaps are kept. Summary rows are left out with a warning, and so are notes under the table.
    """
    table = DataTable(source, {ColumnRole(name): name for name in names}, None, sheet, separator)
    places = _places(table, names, optional)
    wanted = sorted({place for place in places if place is not None})
    if not wanted:
        raise GrowthError(f"{table.source}: none of its columns was asked for.")
    rows, coded = table.gather(wanted[-1] + 1, silent)
    whole = {place: Column(table.source, coded[place].heading, coded[place].cells(), rows) for place in wanted}
    summaries = find_summary_rows(coded, table.layout.numeric).found
    last = max((at for at in range(len(rows)) if any(is_value(whole[each].cells[at]) for each in wanted)), default=-1)
    kept = [at for at in range(last + 1) if not summaries[at]]
    for what, dropped in (
        ("summary row", [row for row, is_summary in zip(rows, summaries, strict=True) if is_summary]),
        ("closing row", [rows[at] for at in range(last + 1, len(rows)) if not summaries[at]]),
    ):
        if dropped:
            caution(f"{table.source}: left out {counted(len(dropped), what)} ({named_rows(dropped)}).")
    columns = [whole[place].part(kept) for place in wanted]
    cells = dict(zip(wanted, _spelt_plainly(columns, decimal), strict=True))
    return PrintedColumns(
        table.source,
        [None if place is None else whole[place].heading for place in places],
        list(columns[0].rows),
        [None if place is None else cells[place] for place in places],
        table.headings,
    )


def _places(table: DataTable, names: Sequence[str], optional: Collection[str]) -> list[int | None]:
    filled = table.filled_columns()
    if table.headings is None and not any(name.isdigit() for name in names):
        for takers in (list(dict.fromkeys(names)), [name for name in dict.fromkeys(names) if name not in optional]):
            if len(takers) == len(filled):
                return [filled[takers.index(name)] if name in takers else None for name in names]
        raise GrowthError(
            f"{table.source}: has no header, and {counted(len(filled), 'column')} for {', '.join(names)}. "
            "Add a first row that names the columns."
        )
    places = [_place(table.headings or [], filled, name, table.source) for name in names]
    for name, place in zip(names, places, strict=True):
        if place is None and name not in optional:
            held = ", ".join(map(quoted, table.headings or [])) or f"1 to {filled[-1] + 1}"
            raise GrowthError(f"{table.source}: has no column {quoted(name)}. Its columns are {held}.")
    return places


def _place(headings: list[str], filled: list[int], name: str, source: str) -> int | None:
    """Find a name's column. The closest spelling wins, because `t` and `T` may both be there."""
    bare = [_UNIT_AFTER_NAME.sub("", heading) for heading in headings]
    # A name with an operator in it may be a formula, which must not pass for a heading of the same words.
    is_plain = bool(re.fullmatch(r"[\w .]+", name)) and not name.isdigit()
    for matches in (
        [heading == name for heading in headings],
        [heading == name for heading in bare],
        [is_plain and words(heading) == words(name) for heading in headings],
        [is_plain and words(heading) == words(name) for heading in bare],
    ):
        if sum(matches) > 1:
            raise GrowthError(f"{source}: has {sum(matches)} columns called {quoted(name)}. Rename all but one.")
        if any(matches):
            return matches.index(True)
    return next((place for place in filled if str(place + 1) == name), None)


def _spelt_plainly(columns: list[Column], decimal: str | None) -> list[list[str | None]]:
    for column in columns:
        if UNCALCULATED in column.cells:
            raise column.error(UNCALCULATED, "is a formula that was never calculated. Open the workbook and save it.")
    present = [column.part([at for at, cell in enumerate(column.cells) if cell not in MISSING]) for column in columns]
    spelt = [
        dict(zip(column.cells, texts, strict=True))
        for column, texts in zip(present, plain_spellings(present, decimal), strict=True)
    ]
    return [[texts.get(cell) for cell in column.cells] for column, texts in zip(columns, spelt, strict=True)]
