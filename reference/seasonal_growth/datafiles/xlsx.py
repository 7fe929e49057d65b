"""This module makes rows of cells from an xlsx workbook, which is measured before any XML in it is parsed."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

from seasonal_growth.datafiles.cells import UNCALCULATED, CellGrid, NumberedCells, quoted
from seasonal_growth.datafiles.limits import HEAD_ROWS, MAX_ROWS, check_bytes, check_rows
from seasonal_growth.datafiles.sheets import MAX_COLUMNS, MergedRange, choose_sheet, filled_rows, parsing
from seasonal_growth.errors import GrowthError

_MAX_PARTS = 1000
_MAX_STRINGS_BYTES = 20_000_000
_MAX_PIECE_BYTES = 2_000_000
"""This limits the XML that is held in memory whole, such as the styles or one row."""
_LAST_ROW = 1_048_576
_ROW_START = re.compile(rb"<(?:\w{1,9}:)?row[ >/]")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""")
_FORMULA = re.compile(
    rb"<(?:\w{1,9}:)?c (?P<attributes>[^<>]*)>\s*<(?:\w{1,9}:)?f\b[^<>]*(?:/>|>[^<]*</[^<>]*>)\s*"
    rb"(?:<(?:\w{1,9}:)?v\b[^<>]*>(?P<value>[^<]*))?"
)
_PLACE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w{1,9}:)?row (?=[^<>]*\bhidden=["'](?:1|true))[^<>]*?\br=["'](\d{1,7})""")
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|0020)_")
_STALE = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


def xlsx_grid(data: bytes, source: str, sheet: str | None) -> CellGrid:
    # It parses through defusedxml, which refuses entities.
    from openpyxl.reader.excel import ExcelReader

    with parsing(source, "xlsx"):
        archive = _opened(data, source)
        count = _measure(archive, source)
        reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        reader.read()
        book = reader.wb
        parts = {each.name: link.target for each, link in reader.parser.find_sheets()}
        heads = {
            page.title: list(islice(filled_rows(_rows(page, MAX_COLUMNS, source, {})), HEAD_ROWS))
            for page in book.worksheets
        }
        hidden = [page.title for page in book.worksheets if page.sheet_state != "visible"]
        page: Any = book[choose_sheet(heads, hidden, sheet, source)]
        # Streaming, openpyxl tells of neither merged cells nor formulas.
        xml = archive.read(parts[page.title])
        stale = any(_STALE.search(archive.read(name)) for name in archive.namelist() if name.endswith("workbook.xml"))
        uncalculated = _uncalculated(xml, stale)
    merged = [
        MergedRange(int(top), int(bottom), _column(left), _column(right))
        for left, top, right, bottom in _MERGED.findall(xml)
    ]
    width = max((len(row) for _, row in heads[page.title]), default=1)
    unseen = list(map(int, _HIDDEN_ROW.findall(xml)))
    return CellGrid(lambda: filled_rows(_rows(page, width, source, uncalculated), merged), count, hidden=unseen)


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _uncalculated(xml: bytes, stale: bool) -> dict[int, list[int]]:
    """Find the uncalculated formulas of each row. Their writers store nothing, or 0 in a book marked stale."""
    places = defaultdict(list)
    for cell in _FORMULA.finditer(xml):
        value = (cell["value"] or b"").strip()
        is_text = b'"str"' in cell["attributes"]
        if ((not value and not is_text) or (stale and value == b"0")) and (place := _PLACE.search(cell["attributes"])):
            places[int(place[2])].append(_column(place[1]))
    return places


def _opened(data: bytes, source: str) -> zipfile.ZipFile:
    if data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise GrowthError(f"{source}: has more than the limit of {_MAX_PARTS:,} parts. Save the one sheet as CSV.")
    return zipfile.ZipFile(io.BytesIO(data))


def _measure(archive: zipfile.ZipFile, source: str) -> int:
    """Return the rows of the longest sheet."""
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


def _rows(page: Any, width: int, source: str, uncalculated: dict[int, list[int]]) -> Iterator[NumberedCells]:
    # The size that a sheet states for itself is often wrong.
    page.reset_dimensions()
    values = enumerate(islice(page.iter_rows(max_col=width, values_only=True), _LAST_ROW), start=1)
    while True:
        with parsing(source, "xlsx"):
            batch = list(islice(values, HEAD_ROWS))
        if not batch:
            return
        for number, row in batch:
            if row.count(None) < len(row) or number in uncalculated:
                cells = ["" if value is None else _unescaped(str(value)).strip() for value in row]
                for column in uncalculated.get(number, ()):
                    if column < len(cells):
                        cells[column] = UNCALCULATED
                yield number, cells


def _unescaped(text: str) -> str:
    """Restore the control characters that Excel writes as `_x000D_`. Text that only looks so is left alone."""
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text).replace("\r\n", "\n") if "_x" in text else text
