"""This module makes rows of cells from an OpenDocument spreadsheet.

Its XML is streamed through defusedxml. The libraries for the format expand every repeated row and cell first, and a
file of a few hundred bytes can repeat them a thousand million times.
"""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from seasonal_growth.datafiles.cells import UNCALCULATED, CellGrid, NumberedCells
from seasonal_growth.datafiles.limits import HEAD_ROWS, MAX_BYTES, check_bytes, check_rows
from seasonal_growth.datafiles.sheets import MAX_COLUMNS, MergedRange, choose_sheet, filled_rows, parsing

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_MOST_SPACES = 20
"""A run of spaces is only a number in the file, so a small file could otherwise fill the memory."""


@dataclass
class _OdsSheet:
    runs: list[tuple[range, list[str]]] = field(default_factory=list)
    """These are the numbers of equal rows, with their cells."""
    merged: list[MergedRange] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)

    def rows(self) -> Iterator[NumberedCells]:
        return filled_rows(((number, list(cells)) for numbers, cells in self.runs for number in numbers), self.merged)


def is_ods(data: bytes) -> bool:
    return b"opendocument.spreadsheet" in data[:200] or (b"content.xml" in data and b"[Content_Types]" not in data)


def ods_grid(data: bytes, source: str, sheet: str | None) -> CellGrid:
    with parsing(source, "ods"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        size = archive.getinfo("content.xml").file_size
        check_bytes(size, source, state="once unpacked, is")
        sheets, hidden = _sheets(archive.open("content.xml").read(size + 1), source)
    heads = {title: list(islice(each.rows(), HEAD_ROWS)) for title, each in sheets.items()}
    chosen = sheets[choose_sheet(heads, hidden, sheet, source)]
    return CellGrid(chosen.rows, sum(len(numbers) for numbers, _ in chosen.runs), hidden=chosen.hidden)


def _sheets(xml: bytes, source: str) -> tuple[dict[str, _OdsSheet], list[str]]:
    """Each by its name, and the names of the hidden ones."""
    sheets, hidden, hiding_styles = {}, [], set()
    sheet, number, cell_count = _OdsSheet(), 1, 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table-row":
            numbers = range(number, number + _count(element, "number-rows-repeated"))
            if cells := _cells(element, number, sheet.merged):
                sheet.runs.append((numbers, cells))
                cell_count += len(numbers) * len(cells)
                check_rows(len(numbers), source)
                check_bytes(2 * cell_count, source, MAX_BYTES, "with its repeated cells written out, is")
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    sheet.hidden += numbers
                    check_rows(len(sheet.hidden), source)
            number = numbers.stop
            element.clear()
        elif element.tag == f"{_TABLE}table":
            name = element.get(f"{_TABLE}name", "")
            sheets[name], sheet, number = sheet, _OdsSheet(), 1
            if element.get(f"{_TABLE}style-name") in hiding_styles:
                hidden.append(name)
            element.clear()
        elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
            hiding_styles.add(element.get(f"{_STYLE}name"))
    return sheets, hidden


def _cells(row: Element, number: int, merged: list[MergedRange]) -> list[str]:
    cells: list[str] = []
    column = 0
    for cell in row:
        repeats = _count(cell, "number-columns-repeated")
        if column < MAX_COLUMNS and (text := _text(cell)):
            down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if down * across > 1:
                merged.append(MergedRange(number, number + down - 1, column, column + across - 1))
            cells += [""] * (column - len(cells)) + [text] * min(repeats, MAX_COLUMNS - column)
        column += repeats
    return cells


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(f"{_TABLE}{attribute}", 1)), 1)


def _text(cell: Element) -> str:
    shown = " ".join(map(_words, cell.findall(f"{_TEXT}p"))).strip()
    # A formula that fails shows #DIV/0! or Err:502, and keeps a value of 0.
    failed = shown.startswith(("#", "Err:")) and not shown.startswith("##")
    held = (cell.get(f"{_OFFICE}{name}") for name in ("value", "date-value", "boolean-value", "string-value"))
    text = shown if failed else next(filter(None, held), shown).strip()
    never_calculated = not text and cell.get(f"{_TABLE}formula") and cell.find(f"{_TEXT}p") is None
    return UNCALCULATED if never_calculated else text


def _words(element: Element) -> str:
    """Return the text of a paragraph, in which spaces, tabs and line breaks are elements of their own."""
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    inner = (("" if each.tag == f"{_OFFICE}annotation" else _words(each)) + (each.tail or "") for each in element)
    return (element.text or "") + "".join(inner)
