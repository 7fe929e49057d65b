"""This module makes rows of cells from CSV, TSV and space-separated text, in any usual encoding."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice

from seasonal_growth.datafiles.cells import CellGrid, NumberedCells, counts_rows, is_value
from seasonal_growth.datafiles.limits import HEAD_ROWS, MAX_ROW_BYTES, MAX_ROWS, check_rows
from seasonal_growth.errors import GrowthError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}
_BLANK = ' \t,;|"\xa0\x1a'
_WORD = re.compile(r'"(?!\s|$)([^"]*)"|(\S*\d (?:[cm]m|in)\b(?!\S)|\S+(?: [(\[][^\W\d][^()\[\]]{0,20}[)\]])?)')
_COMMENT = re.compile(r"#(?![A-Z]+[/!?])")
_DECIMAL_COMMA = re.compile(r"[-+−]?[\d.]*,\d+([eE][-+]?\d+)?")
_FEW_LINES = 5
"""No more lines than this can show that a first column numbers them."""
_FIRST_BYTES = 200


def text_grid(data: bytes, source: str, separator: str | None) -> CellGrid:
    if separator is not None and separator not in SEPARATORS:
        raise GrowthError(f"there is no separator {separator!r}. Choose from {', '.join(SEPARATORS)}.")
    text = _decode(data, source)
    # Room for a blank line after every row, and no more: splitting is what costs memory.
    check_rows(text.count("\n") // 2 - HEAD_ROWS, source)
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_ROW_BYTES:
        row = 1 + lines.index(max(lines, key=len))
        raise GrowthError(f"{source}, row {row}: is over the limit of {MAX_ROW_BYTES:,} characters. Is this a table?")
    filled = (line for line in lines if line.strip(_BLANK))
    head = list(islice(filled, HEAD_ROWS))
    count = len(head) + sum(1 for _ in filled) if len(lines) > MAX_ROWS else len(lines)
    mark = SEPARATORS[separator] if separator else _separator(head)
    return CellGrid(lambda: _rows(lines, mark, source), count, mark)


def _decode(data: bytes, source: str) -> str:
    encoding = next((name for name, marks in _MARKS.items() if data.startswith(marks)), None)
    if encoding is None and data[:_FIRST_BYTES].count(0) > len(data[:_FIRST_BYTES]) // 4:
        encoding = "utf-16-le" if data[1:_FIRST_BYTES:2].count(0) > data[:_FIRST_BYTES:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        # Code pages agree on digits and separators, so a wrong one can only misspell a heading.
        text = data.decode("cp1252", "replace")
    if "\0" in text.rstrip("\0"):
        raise GrowthError(f"{source}: is neither text nor a workbook. Save it as CSV or xlsx.")
    return text.rstrip("\0\x1a").replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")


def _separator(head: list[str]) -> str:
    lines = [re.sub(r'"[^"]*"', "0", line) for line in head if re.search(r"\d", line) and not _COMMENT.match(line)]
    # Titles come first, so the later lines are the better witnesses.
    lines = lines[len(lines) // 2 :]

    def mostly(verdicts: Iterator[bool]) -> bool:
        return 2 * sum(verdicts) > len(lines)

    for mark in "\t;|":
        if mostly(_parted_by(mark, line) for line in lines):
            return mark
    # In "10 to 11,25" the comma could be a decimal mark, but not under a header that it parts in the same way.
    header = next((line for line in reversed(head) if line.strip() and not re.search(r"\d", line)), "")
    if "," in header and mostly(
        line.count(",") == header.count(",") and len(line.split()) != len(header.split()) for line in lines
    ):
        return ","
    if mostly(_spaced(line.split()) for line in lines):
        return " "
    headings = [line for line in head if not is_value(line.strip())]
    lone = len(headings) == 1 and not re.search("[,;]", headings[0]) and re.search("len|l[aä]ng", headings[0], re.I)
    # Under one heading, 20,5 is one length and not two cells.
    numbered = len(head) > _FEW_LINES and counts_rows([line.partition(",")[0].strip('"') for line in head[1:]])
    return ";" if lone and not numbered and len(headings[0].split()) <= 3 else ","


def _parted_by(mark: str, line: str) -> bool:
    cells = [cell.strip() for cell in line.strip().split(mark)]
    return len(cells) > 1 and any(map(is_value, cells)) and not any(cell.endswith(",") for cell in cells)


def _spaced(words: list[str]) -> bool:
    return len(words) > 1 and all("," not in word or _DECIMAL_COMMA.fullmatch(word) for word in words)


def _rows(lines: list[str], separator: str, source: str) -> Iterator[NumberedCells]:
    started = False
    for number, cells in _split(lines, separator, source):
        if not any(cells):
            continue
        if (
            cells[0].startswith("#")
            and _COMMENT.match(cells[0])
            and (separator == " " or not any(map(is_value, cells[1:])))
        ):
            if started:
                continue
            # numpy and gnuplot write the header as a comment.
            cells = cells[1:] if separator == " " and cells[0] == "#" else cells
        else:
            started = started or any(map(is_value, cells))
        if cells:
            yield number, cells


def _split(lines: list[str], separator: str, source: str) -> Iterator[NumberedCells]:
    if separator == " ":
        yield from enumerate(map(_words, lines), start=1)
        return
    number, width = 1, 0

    def with_dittos_quoted() -> Iterator[str]:
        for index, line in enumerate(lines, start=1):
            # A line that goes on with an open cell may well begin with its closing mark.
            yield _quote_dittos(line, separator, width) if '"' in line and index == number else line

    reader = csv.reader(with_dittos_quoted(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if reader.line_num > number and not _closes(lines[number - 1 : reader.line_num], separator, width):
                raise csv.Error
            yield number, [cell.strip() for cell in cells]
            number, width = reader.line_num + 1, len(cells) or width
    except csv.Error:
        raise GrowthError(f"{source}, row {number}: a quotation mark is never closed. Close it or remove it.") from None


def _quote_dittos(line: str, separator: str, width: int) -> str:
    """A quotation mark alone in its cell is a ditto, if that leaves the row as wide as the one above."""
    cells = line.split(separator)
    lone = [cell.strip() == '"' for cell in cells]
    paired = all(is_lone or cell.count('"') % 2 == 0 for cell, is_lone in zip(cells, lone, strict=True))
    if not (len(cells) == width and paired):
        return line
    return separator.join('""""' if is_lone else cell for cell, is_lone in zip(cells, lone, strict=True))


def _closes(lines: list[str], separator: str, width: int) -> bool:
    """Say whether these lines are one row with a line break in a cell, and not rows that a stray quote swallowed."""
    split = (line.split(separator) for line in lines)
    whole_rows = sum(len(cells) == width > 1 and any(map(is_value, cells)) for cells in split)
    closed = re.search(f'"\\s*($|[{separator}])', lines[-1]) and "".join(lines).count('"') % 2 == 0
    return bool(closed) and whole_rows < 2


def _words(line: str) -> list[str]:
    if not re.search(r"\d", line) and len(wide := re.split(r"\s{2,}", line.strip())) > 1 and '"' not in line:
        # Aligned headings may hold single spaces, as in "Total length".
        return [
            word for cell in wide for word in ([cell] if re.search(r"\w (length|\()", cell, re.I) else cell.split())
        ]
    return [inside or word for inside, word in _WORD.findall(line)]
