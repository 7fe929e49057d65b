"""This module finds the header among a table's first rows."""

import statistics
from collections.abc import Callable
from functools import cached_property
from itertools import islice

from seasonal_growth.datafiles.cells import MISSING, CellGrid, counts_rows, is_text, is_value
from seasonal_growth.datafiles.dates import looks_like_date, names_a_time
from seasonal_growth.datafiles.headings import is_unit, words
from seasonal_growth.datafiles.limits import HEAD_ROWS
from seasonal_growth.errors import GrowthError, caution


class TableLayout:
    """This says where the data start, what heads them, and which columns hold numbers or dates.

    `named` says how many of the wanted columns a row names.
    """

    def __init__(self, grid: CellGrid, source: str, named: Callable[[list[str]], int]) -> None:
        self.grid, self.source = grid, source
        self._head = list(islice(grid.rows(), HEAD_ROWS))
        rows = [cells for _, cells in self._head]
        with_values = [cells for cells in rows if any(map(is_value, cells))] or (rows if grid.headings else [])
        if not with_values:
            raise GrowthError(f"{source}: has no rows of numbers. Check the file, or give --separator.")
        self.width = statistics.mode(map(len, reversed(with_values)))
        self._usual_values = statistics.mode(sum(map(is_value, cells)) for cells in reversed(with_values))
        self.numeric = [
            index
            for index in range(self.width)
            if sum(is_value(cells[index]) - is_text(cells[index]) for cells in with_values if index < len(cells)) > 0
        ]
        self._numbered = counts_rows([cells[0] for cells in rows[1:]])
        self.start, self.headings = (0, grid.headings) if grid.headings else self._find_header(rows, named)
        self.sample = rows[self.start :]

    def _in_numeric(self, cells: list[str], test: Callable[[str], bool]) -> int:
        return sum(test(cells[index]) for index in self.numeric if index < len(cells))

    def _is_data(self, cells: list[str]) -> bool:
        if len(cells) == self.width and sum(map(is_value, cells)) >= self._usual_values:
            return True
        return self._in_numeric(cells, is_value) > 1 and not self._in_numeric(cells, is_text)

    def _heads_samples(self, cells: list[str], named: Callable[[list[str]], int]) -> bool:
        """Say whether a row is a corner and then a date for each column, which makes it look much like data."""
        corner, *others = cells
        if is_value(corner) or sum(map(names_a_time, others)) < max(2, len(others) - 1):
            return False
        return bool(named([corner])) or (self._has_dates(cells) and self._rows_of_dates == 1)

    def _has_dates(self, cells: list[str]) -> bool:
        return sum(map(looks_like_date, cells[1:])) > 1

    @cached_property
    def _rows_of_dates(self) -> int:
        return sum(self._has_dates(cells) for _, cells in self._head)

    def _could_head(self, cells: list[str]) -> bool:
        """Say whether a row has words where those under it have numbers. R and pandas leave its first cell empty."""
        if self._heads_samples(cells, lambda _: 0):
            return True
        filled = sum(map(bool, cells)) + (not cells[0] if len(cells) == self.width else self._numbered)
        if filled < min(2, self.width) or (self.grid.separator == " " and len(cells) > self.width):
            return False
        texts = self._in_numeric(cells, is_text)
        # Headings may be years, as in "age, 2018, 2019", but then the first is a word.
        if self._in_numeric(cells, is_value) > texts:
            return is_text(cells[self.numeric[0]])
        return len(cells) < self.width or texts > 0

    def _find_header(self, rows: list[list[str]], named: Callable[[list[str]], int]) -> tuple[int, list[str] | None]:
        """Return how many rows come before the data, and the headings if there are any."""
        data = [*(self._is_data(cells) and not self._heads_samples(cells, named) for cells in rows), True]
        # One row of numbers may be a title's date or sample size, but two are the table.
        end = next(index for index in range(len(rows) + 1) if all(data[index : index + 2]))
        names = [named(cells) if self._could_head(cells) and not data[at] else 0 for at, cells in enumerate(rows[:end])]
        names = [count or int(self._heads_samples(cells, named)) for count, cells in zip(names, rows, strict=False)]
        texts = [self._in_numeric(cells, is_text) if self._could_head(cells) else 0 for cells in rows]
        if any(names):
            at = max(range(end), key=lambda index: (names[index], texts[index], index))
        else:
            opening = [is_value(next(filter(None, cells), "")) for cells in rows]
            start = next((index for index in range(len(rows)) if data[index] or opening[index]), 0)
            while start and self._has_only_gaps(rows[start - 1]):
                start -= 1
            if start == 0:
                return 0, None
            at = max(range(start), key=lambda index: (self._spans(rows[index]), texts[index], index))
            if not self._spans(rows[at]):
                row = self._head[start - 1][0]
                caution(f"{self.source}: row {row} was taken as a title, and the columns as having no header.")
                return start, None
        headings = rows[at]
        below = rows[at + 1] if at + 1 < len(rows) else []
        # A heading that is merged with the cell under it stands in both rows.
        units = ["" if cell in headings else cell for cell in below]
        if any(map(words, units)) and all(map(is_unit, units)):
            padded = units + [""] * len(headings)
            headings = [f"{name} {unit}".strip() for name, unit in zip(headings, padded, strict=False)]
            at += 1
        return at + 1, self._aligned(headings, rows[at + 1 :])

    def _has_only_gaps(self, cells: list[str]) -> bool:
        """Say whether this is a row of data whose numbers are missing."""
        return (
            len(cells) == self.width and not self._could_head(cells) and any(cell in MISSING - {""} for cell in cells)
        )

    def _spans(self, cells: list[str]) -> bool:
        """Say whether a row with unknown words is wide enough to be the header, and not a title."""
        filled = sum(map(bool, cells))
        widest = self.width + (self.grid.separator != " ")
        return (
            self._could_head(cells)
            and filled >= self.width - 1
            and len(cells) <= widest
            and (filled > 1 or not cells[0])
        )

    def _aligned(self, headings: list[str], body: list[list[str]]) -> list[str]:
        """R writes no heading over its row names."""
        names = [cells[0] for cells in body]
        wider = all(len(cells) == len(headings) + 1 for cells in body) and any(cells[-1] for cells in body)
        if not (wider and len(set(names)) == len(names) and not any("." in name or "," in name for name in names)):
            return headings
        if self.grid.separator == "," or not counts_rows(names):
            caution(f"{self.source}: the header is one cell short, so the first column was taken as row names.")
        return ["", *headings]
