"""This module has cells of text, and what they look like before they are read."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from seasonal_growth.datafiles.headings import split_length_unit
from seasonal_growth.errors import GrowthError, Question

NumberedCells = tuple[int, list[str]]
"""This is a row's number in the file, from 1, and its cells without surrounding spaces."""

_MISSING = ["", "NA", "N/A", "N.A.", "#N/A", "<NA>", "NaN", "NaT", "NULL", "None", "ND", "-", "--", "–", "—", ".", "?"]
MISSING = frozenset(spelling for word in _MISSING for spelling in (word, word.lower(), word.upper()))
DITTO = frozenset(['"', "''", "〃", "”", "“", "„", "″", '-"-', "do.", "ditto", "Ditto", "dito", "idem"])
UNCALCULATED = "=…"
"""This stands for a formula whose result the workbook does not hold."""

_LONGEST_VALUE, _LONGEST_QUOTED = 50, 40
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_VALUE = re.compile(
    r"(?:[-+−'(\[]|[<>≤≥]=? ?)?[.,]?\d[-+−–\d.,:/'’ eETZ)\]\xa0\u202f]*|[-+]?inf|=…"
    r"|(\d\d?[- ])?[a-z]{3,9}\.?[- ][\d, ]{2,8}",
    re.I,
)
_MONTH = re.compile("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|inf", re.I)


def is_value(cell: str) -> bool:
    """Say whether a cell looks like a number, a length with its unit, or a date."""
    if len(cell) >= _LONGEST_VALUE:
        return False
    if _VALUE.fullmatch(cell):
        return not re.search("[a-z]{3}", cell, re.I) or bool(_MONTH.search(cell))
    number, unit = split_length_unit(cell)
    return bool(unit and _VALUE.fullmatch(number))


def is_number(cell: str) -> bool:
    """Say whether `float` would take a cell as it stands."""
    return len(cell) < _LONGEST_VALUE and bool(_NUMBER.fullmatch(cell))


def is_text(cell: str) -> bool:
    return cell not in MISSING and cell not in DITTO and not is_value(cell)


def counts_rows(cells: list[str]) -> bool:
    """Say whether they run 1, 2, 3 as R's row names do."""
    return cells == [str(number + 1) for number in range(len(cells))]


def quoted(text: str) -> str:
    """Return a user's text, short and harmless enough for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 1] + "…")


@dataclass(frozen=True)
class CellGrid:
    """This is a text file, a sheet, or columns in memory."""

    rows: Callable[[], Iterator[NumberedCells]]
    """This yields the rows that are not blank."""
    count: int
    """This is the number of rows, which is known without reading them."""
    separator: str | None = None
    headings: list[str] | None = None
    """The headings are here if they are known without a search, and so are not among the rows."""
    hidden: Sequence[int] = ()
    """These are the numbers of the rows that a spreadsheet program would not show."""


@dataclass(frozen=True)
class Column:
    source: str
    heading: str
    cells: Sequence[str]
    rows: Sequence[int]

    def part(self, kept: Sequence[int]) -> "Column":
        return replace(self, cells=[self.cells[at] for at in kept], rows=[self.rows[at] for at in kept])

    def error(self, cell: str, complaint: str, **guess: str) -> GrowthError:
        """Return the error about the first cell that has this text. With a guess at an option, it is a question."""
        row = self.rows[self.cells.index(cell)]
        message = f"{self.source}, row {row}, column {quoted(self.heading)}: {quoted(cell)} {complaint}"
        return Question(message, guess) if guess else GrowthError(message)
