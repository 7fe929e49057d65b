"""This module makes rows of cells from an old Excel workbook, whose sheets have at most 65,536 rows of 256 cells."""

import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

import xlrd

from seasonal_growth.datafiles.cells import CellGrid, NumberedCells
from seasonal_growth.datafiles.limits import HEAD_ROWS
from seasonal_growth.datafiles.sheets import MergedRange, choose_sheet, filled_rows, parsing

_LAST_DAY = 1e6
"""A later day than this, in the year 4637, is no date, and xlrd could overflow on it."""


def xls_grid(data: bytes, source: str, sheet: str | None) -> CellGrid:
    with parsing(source, "xls"):
        # Merged cells count as formatting.
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        heads = {page.name: list(islice(_rows(page), HEAD_ROWS)) for page in book.sheets()}
        hidden = [page.name for page in book.sheets() if page.visibility]
        chosen = book.sheet_by_name(choose_sheet(heads, hidden, sheet, source))
        rows = list(_rows(chosen))
    return CellGrid(
        lambda: iter(rows), len(rows), hidden=[at + 1 for at, row in chosen.rowinfo_map.items() if row.hidden]
    )


def _rows(page: Any) -> Iterator[NumberedCells]:
    merged = [MergedRange(top + 1, below, left, beyond - 1) for top, below, left, beyond in page.merged_cells]
    texts = ([_text(cell, page.book.datemode) for cell in row] for row in page.get_rows())
    return filled_rows(enumerate(texts, start=1), merged)


def _text(cell: Any, date_mode: int) -> str:
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY:
        return str(xlrd.xldate_as_datetime(cell.value, date_mode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    return str(cell.value).strip() if cell.ctype == xlrd.XL_CELL_TEXT else str(cell.value).removesuffix(".0")
