"""Finding the header among a file's first rows, and taking the wanted columns from the rest."""

import os
import statistics
import warnings
from collections.abc import Mapping, Sequence
from itertools import islice

from seasonal_growth.datafiles.cells import MISSING, Column, NumberedCells, is_value, quoted
from seasonal_growth.datafiles.headings import WHERE, Role, is_unit, words
from seasonal_growth.datafiles.limits import HEAD_ROWS, check_rows
from seasonal_growth.datafiles.sources import Source, open_grid
from seasonal_growth.errors import GrowthError, GrowthWarning
from seasonal_growth.progress import Progress

Choice = str | int | None
"""A column's heading or its number from 1. None leaves it to be recognised."""


def caution(message: str) -> None:
    warnings.warn(message, GrowthWarning, stacklevel=4)


class Table:
    def __init__(
        self,
        source: Source,
        choices: Mapping[Role, Choice],
        where: Mapping[str, object],
        sheet: str | None,
        separator: str | None,
    ) -> None:
        self.source, self.choices = os.fspath(source), choices
        self.grid = open_grid(source, sheet, separator)
        head = list(islice(self.grid.rows(), HEAD_ROWS))
        numeric = [cells for _, cells in head if any(map(is_value, cells))]
        if not numeric:
            raise GrowthError(f"{self.source}: has no rows of numbers. Check the file, or give --separator.")
        self.width = statistics.mode(map(len, reversed(numeric)))
        self.values = statistics.mode(sum(map(is_value, cells)) for cells in reversed(numeric))
        self.start, self.headings = self._find_header(head)
        self.sample = [cells for _, cells in head[self.start :]]
        check_rows(self.grid.count - self.start, self.source)
        self.where = {self._locate(WHERE, name): str(text) for name, text in where.items()}

    def _is_data(self, cells: list[str]) -> bool:
        return len(cells) == self.width and sum(map(is_value, cells)) >= self.values

    def _named(self, cells: list[str]) -> int:
        """How many of the wanted columns a row names, if it could be the header at all."""
        filled = sum(map(bool, cells))
        if filled < min(2, self.width) or sum(map(is_value, cells)) >= min(self.values, filled / 2):
            return 0
        if self.grid.separator == " " and len(cells) > self.width:
            return 0
        return sum(any(_answers(cell, role, choice) for cell in cells) for role, choice in self.choices.items())

    def _find_header(self, head: list[NumberedCells]) -> tuple[int, list[str] | None]:
        """How many rows come before the data, and the headings if there are any."""
        rows = [cells for _, cells in head]
        data = [*map(self._is_data, rows), True]
        # One row of numbers may be a title's date or sample size, but two are the table.
        end = next(index for index in range(len(rows) + 1) if all(data[index : index + 2]))
        named = [self._named(cells) for cells in rows[:end]]
        if any(named):
            at = max(range(end), key=lambda index: (named[index], index))
        else:
            opening = [is_value(next(filter(None, cells), "")) for cells in rows]
            start = next((index for index in range(len(rows)) if data[index] or opening[index]), 0)
            if start == 0:
                return 0, None
            at = start - 1
            if (
                not max(2, self.width - 1)
                <= sum(map(bool, rows[at]))
                <= len(rows[at])
                <= self.width + (self.grid.separator != " ")
            ):
                caution(f"{self.source}: row {head[at][0]} was taken as a title, and the columns as having no header.")
                return start, None
        headings, below = rows[at], rows[at + 1] if at + 1 < len(rows) else []
        if any(map(words, below)) and all(map(is_unit, below)):
            headings = [
                f"{name} {unit}".strip() for name, unit in zip(headings, below + [""] * len(headings), strict=False)
            ]
            at += 1
        return at + 1, self._aligned(headings, rows[at + 1 :])

    def _aligned(self, headings: list[str], body: list[list[str]]) -> list[str]:
        """R writes no heading over its row names."""
        names = [cells[0] for cells in body]
        wider = all(len(cells) == len(headings) + 1 for cells in body) and any(cells[-1] for cells in body)
        if not (wider and len(set(names)) == len(names) and not any("." in name or "," in name for name in names)):
            return headings
        if self.grid.separator == "," or names != [str(number + 1) for number in range(len(names))]:
            caution(f"{self.source}: the header is one cell short, so the first column was taken as row names.")
        return ["", *headings]

    def has(self, role: Role) -> bool:
        return self.choices[role] is not None or any(map(role.match, self.headings or []))

    def filled_columns(self) -> list[int]:
        return sorted({index for cells in self.sample for index, cell in enumerate(cells) if cell})

    def _locate(self, role: Role, choice: Choice, roles: Sequence[Role] = ()) -> int:
        headings, filled = self.headings or [], self.filled_columns()
        if choice is not None:
            found = [index for index, name in enumerate(headings) if name == str(choice).strip()]
            found = found or [index for index, name in enumerate(headings) if _answers(name, role, choice)]
            if not found and str(choice) in map(str, range(1, max(self.width, len(headings)) + 1)):
                return int(choice) - 1
            trouble = f"has no column {quoted(str(choice))}"
        elif self.headings is None:
            if len(filled) == len(roles):
                return filled[roles.index(role)]
            found, trouble = [], f"has no header, and {len(filled)} columns where {len(roles)} are needed"
        else:
            best = max(1, *map(role.match, headings))
            found = [index for index, name in enumerate(headings) if role.match(name) == best]
            found = [index for index in found if self._holds_values(index)] or found
            trouble = f"has no column that is clearly the {role.option.replace('-', ' ')}"
        if len(found) == 1:
            return found[0]
        if found:
            trouble = f"has {len(found)} columns that could be the {role.option.replace('-', ' ')}"
        shown = found or range(min(len(headings), 20))
        listed = f" ({', '.join(f'{index + 1}: {quoted(headings[index])}' for index in shown[:20])})" if shown else ""
        raise GrowthError(f"{self.source}: {trouble}{listed}. Choose with --{role.option}, by heading or number.")

    def _holds_values(self, index: int) -> bool:
        return any(is_value(cells[index]) for cells in self.sample if index < len(cells))

    def columns(self, roles: Sequence[Role], progress: Progress) -> list[Column]:
        """The cells of the rows that have a value for every role."""
        places = [self._locate(role, self.choices[role], roles) for role in roles]
        if len(set(places)) < len(places):
            options = ", ".join(f"--{role.option}" for role in roles)
            raise GrowthError(f"{self.source}: one column cannot serve twice. Choose different ones with {options}.")
        width = max(len(self.headings) if self.headings else self.width, max([*places, *self.where]) + 1)
        names = self.headings or []
        picked: list[str] = []
        kept: list[int] = []
        gaps: list[NumberedCells] = []
        for done, (number, cells) in enumerate(islice(self.grid.rows(), self.start, None)):
            if len(cells) != width:
                cells = self._evened(number, cells, width)
            if not done % 20_000:
                progress(done, self.grid.count)
            if self.where and any(cells[place] != text for place, text in self.where.items()):
                continue
            wanted = [cells[place] for place in places]
            if not MISSING.isdisjoint(wanted):
                gaps.append((number, wanted))
            elif cells != names:  # Files joined end to end repeat their header.
                picked += wanted
                kept.append(number)
        check_rows(len(kept) + len(gaps), self.source)
        headings = [names[place] if place < len(names) and names[place] else str(place + 1) for place in places]
        self._report(gaps, kept, headings)
        return [Column(self.source, name, picked[at :: len(places)], kept) for at, name in enumerate(headings)]

    def _evened(self, number: int, cells: list[str], width: int) -> list[str]:
        """A row of another width is safe to read only if its cells cannot have moved."""
        separator = self.grid.separator
        spilt = (
            separator is not None and any(cells[width:]) and (separator in ", " or any(map(is_value, cells[width:])))
        )
        if spilt or (separator == " " and 1 < len(cells) < width and any(map(is_value, cells))):
            raise GrowthError(
                f"{self.source}, row {number}: {quoted((separator or ' ').join(cells))} has {len(cells)} cells where "
                f"{width} are expected. Quote cells that hold the separator, write NA in gaps, or give --separator."
            )
        return cells + [""] * (width - len(cells))

    def _report(self, gaps: list[NumberedCells], kept: list[int], headings: list[str]) -> None:
        if self.where and not (kept or gaps):
            raise GrowthError(
                f"{self.source}: no row has {' and '.join(map(quoted, self.where.values()))}. Check --where."
            )
        if not kept:
            raise GrowthError(f"{self.source}: no row has a value in each of {', '.join(map(quoted, headings))}.")
        for number, cells in gaps:
            for heading, cell in zip(headings, cells, strict=True):
                # Below the table, text is a footnote. Within it, it may be a row with the wrong separator.
                if number < kept[-1] and cell not in MISSING and not is_value(cell):
                    raise Column(self.source, heading, [cell], [number]).error(cell, "cannot be read. Correct the row.")
        if gaps:
            rows = ", ".join(str(number) for number, _ in gaps[:5]) + (", …" if len(gaps) > 5 else "")
            noun = "row" if len(gaps) == 1 else "rows"
            caution(f"{self.source}: left out {len(gaps)} {noun} with an empty or NA cell ({noun} {rows}).")


def _answers(heading: str, role: Role, choice: Choice) -> bool:
    """Whether this is the heading that was asked for, or if none was, one that suits the role."""
    if choice is None:
        return role.match(heading) > 0
    return heading == choice or bool(
        words(heading) and words(heading) == words(str(choice)) and not str(choice).isdigit()
    )
