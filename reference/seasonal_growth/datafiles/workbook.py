"""Rows of cells from an xlsx workbook, which is measured before any XML in it is parsed."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from seasonal_growth.datafiles.cells import Grid, NumberedCells, is_value, quoted
from seasonal_growth.datafiles.limits import HEAD_ROWS, MAX_ROWS, check_bytes, check_rows
from seasonal_growth.errors import GrowthError

_MAX_PARTS = 1000
_MAX_STRINGS_BYTES = 20_000_000
_MAX_PIECE_BYTES = 2_000_000
"""Of XML that is held in memory whole: the styles, say, or one row."""
_MAX_COLUMNS = 1000
_LAST_ROW = 1_048_576
_ROW_START = re.compile(rb"<(?:\w{1,9}:)?row[ >/]")


def workbook_grid(data: bytes, source: str, sheet: str | None) -> Grid:
    # Only workbooks pay for importing it. It parses through defusedxml, which refuses entities.
    import openpyxl

    with _reading(source):
        count = _measure(data, source)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        heads = {page.title: list(islice(_rows(page, _MAX_COLUMNS, source), HEAD_ROWS)) for page in book.worksheets}
    if sheet is None:
        filled = [title for title, head in heads.items() if sum(any(map(is_value, row)) for _, row in head) > 1]
        if len(filled) > 1:
            raise GrowthError(f"{source}: has data on sheets {', '.join(map(quoted, filled))}. Choose with --sheet.")
        sheet = next(iter(filled or heads), "")
    if sheet not in heads:
        raise GrowthError(
            f"{source}: has no sheet {quoted(sheet)}. Give --sheet one of {', '.join(map(quoted, heads))}."
        )
    width, page = max((len(row) for _, row in heads[sheet]), default=1), book[sheet]
    return Grid(lambda: _rows(page, width, source), count)


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # They concern styles and extensions, never values.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except GrowthError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part happens to raise.
        raise GrowthError(f"{source}: is not a sound xlsx workbook. Save it again as xlsx or CSV.") from error


def _measure(data: bytes, source: str) -> int:
    """The rows of the longest sheet."""
    if data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise GrowthError(f"{source}: has more than the limit of {_MAX_PARTS:,} parts. Save the one sheet as CSV.")
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_bytes(sum(part.file_size for part in archive.infolist()), source, state="once unpacked, is")
    count = 0
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        # Asking for the stated size keeps a part that lies about it from being unpacked any further.
        xml = archive.open(part).read(part.file_size + 1)
        if not xml.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
            continue
        if b"<!DOCTYPE" in xml or b"<!ENTITY" in xml:
            raise GrowthError(f"{source}: declares XML entities, which are never loaded. Save it again as xlsx or CSV.")
        if re.search(rb"<(\w+:)?sst\b", xml[:2000]):
            check_bytes(len(xml), source, _MAX_STRINGS_BYTES, "its text is")
            continue
        is_sheet = re.search(rb"<(\w+:)?worksheet\b", xml[:2000])
        pieces = _ROW_START.split(xml, MAX_ROWS + HEAD_ROWS + 1) if is_sheet else [xml]
        check_rows(len(pieces) - 1 - HEAD_ROWS, source)
        if "calcChain" not in part.filename:
            check_bytes(max(map(len, pieces)), source, _MAX_PIECE_BYTES, f"a piece of {quoted(part.filename)} is")
        count = max(count, len(pieces) - 1)
    return count


def _rows(page: Any, width: int, source: str) -> Iterator[NumberedCells]:
    # The size that a sheet states for itself is often wrong.
    page.reset_dimensions()
    values = enumerate(islice(page.iter_rows(max_col=width, values_only=True), _LAST_ROW), start=1)
    while True:
        with _reading(source):
            batch = list(islice(values, HEAD_ROWS))
        if not batch:
            return
        for number, row in batch:
            if row.count(None) < len(row):
                cells = ["" if value is None else str(value).strip() for value in row]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield number, cells
