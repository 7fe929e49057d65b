"""This module puts a listing's entries in step order, by their numbers or down each column of each page."""

import re
from collections.abc import Sequence
from itertools import count, pairwise

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.importing.bounds import FoundListing, StepRow
from hp67.listings.importing.columns import column_places, columns_of
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.lines import TextLine
from hp67.listings.importing.prose import first_cell
from hp67.listings.importing.run_on import TWO_NUMBERS, has_decimal_comma, words_after
from hp67.listings.importing.step_parser import next_field, next_word, parse
from hp67.listings.spellings import meanings
from hp67.machine.card import SIDE_STEPS

Grid = list[list[StepEntry | None]]

# A step may stand this far from its column's usual place, where spaces and not tabs make the columns.
_SLACK = 3


def in_step_order(listing: FoundListing, option: str | None, contents: Contents) -> list[StepEntry]:
    """Returns the entries in order. A row or cell that cannot be read keeps its place, with an unknown name."""
    rows = [StepRow(line, entries or (_unreadable(line, 0, listing),)) for line, entries in listing.rows]
    entries = [entry for row in rows for entry in row.entries]
    width = max(len(row.entries) for row in rows)
    if listing.layout.names_alone:
        return _by_cell(rows) if option == "columns" else entries
    if width < 2:
        return entries
    if all(len({entry.number for entry in row.entries}) == 1 and row.entries[0].number for row in rows):
        return _one_of_the_copies(rows, contents)
    grid = _grid(rows, width, listing)
    entries = [entry for cells in grid for entry in cells if entry]
    if listing.layout.numbered and option != "file-order":
        return _by_number(entries, contents)
    parted = [left.set_off for row in rows for left in row.entries[:-1]]
    if (len(rows) == 1 and not rows[0].line.headed_columns) or not any(parted):
        return entries
    if not all(parted) and option != "columns":
        line = next(row.line for row in rows if not all(left.set_off for left in row.entries[:-1]))
        message = (
            "runs steps together, so each line was read across. If they are columns, say so with --layout columns."
        )
        contents.report(Trouble.TWO_READINGS, line.number, f"{quoted(line.text)} {message}")
        return entries
    headed = [index for index, row in enumerate(rows) if row.line.headed_columns]
    pages = _pages(grid, headed)
    shown = rows[0].line.headed_columns == width or any(entry.numeral for row in rows for entry in row.entries[1:])
    if not option and not (shown and all(map(_is_regular, pages))):
        line = next(row.line for row in rows if len(row.entries) == width)
        message = "has steps side by side, which were read down each column in turn. If that is right, say so"
        contents.report(Trouble.TWO_READINGS, line.number, f"{quoted(line.text)} {message} with --layout columns.")
    return [entry for page in pages for column in zip(*page, strict=True) for entry in column if entry]


def first_number(entries: Sequence[StepEntry | None]) -> int | None:
    """Returns the number of the first entry, counted back from the first that has one."""
    present = [entry for entry in entries if entry]
    return next((entry.number - above for above, entry in enumerate(present) if entry.number is not None), None)


def _unreadable(line: TextLine, start: int, listing: FoundListing) -> StepEntry:
    """Returns an entry whose name is the words at which reading stopped."""
    start = next_field(line, start)
    entry = StepEntry(line, start, start, start)
    name = re.split(r" -?\d\d\b(?= -?\d\d|$)(?<!^\d\d \d\d)", first_cell(line.plain[start:]))[0]
    if has_decimal_comma(line) and (number := re.search(r"\d+,\d+", line.plain)):
        name = number[0]
    elif (numbers := TWO_NUMBERS.search(line.plain)) and not start and all(words_after(entry, len(line.plain))):
        name = numbers[0]
    elif listing.layout.names_alone:
        words = list(words_after(entry, len(line.plain)))
        if words and words[0] and None in words and (last := words[words.index(None) - 1]):
            name = first_cell(line.plain[next_field(line, last.end) :]).split(" ")[0].strip(",")
    return entry._replace(name=name or line.text.strip(), end=len(line.plain), unreadable=True)


def _by_cell(rows: Sequence[StepRow]) -> list[StepEntry]:
    cells = {
        entry: sum(left.set_off for left in row.entries[:at]) for row in rows for at, entry in enumerate(row.entries)
    }
    return sorted(cells, key=cells.__getitem__)


def _one_of_the_copies(rows: Sequence[StepRow], contents: Contents) -> list[StepEntry]:
    """Returns the first of columns that have the same step numbers, as where a program is given for each model."""
    for line, (first, *others) in rows:
        if any(first.name and meanings(first.name).isdisjoint(meanings(other.name)) for other in others):
            message = f"{quoted(line.text)} shows two different programs side by side. Give each a file of its own."
            contents.report(Trouble.TWO_PROGRAMS, line.number, message)
            break
    return [row.entries[0] for row in rows]


def _by_number(entries: Sequence[StepEntry], contents: Contents) -> list[StepEntry]:
    """Sorts the entries by their numbers. One without a number takes the first that is free."""
    numbers = {entry.number for entry in entries if entry.number is not None}
    free = (number for number in count(min(numbers, default=1)) if number not in numbers)
    places = {entry: next(free) if entry.number is None else entry.number for entry in entries}
    for entry in entries:
        if entry.number is None:
            message = f"{quoted(entry.name)} has no step number, and was made step {places[entry]:03d}. Number it."
            contents.report(Trouble.TWO_READINGS, entry.line.number, f"in {quoted(entry.line.text)}, {message}")
    return sorted(entries, key=places.__getitem__)


def _place(entry: StepEntry) -> int:
    return entry.line.position(entry.body)


def _grid(rows: Sequence[StepRow], width: int, listing: FoundListing) -> Grid:
    places = column_places([list(map(_place, row.entries)) for row in rows], width)
    grid: Grid = []
    for row in rows:
        found = dict(zip(columns_of(list(map(_place, row.entries)), places), row.entries, strict=True))
        for column in range(1, width):
            if (
                column not in found
                and column - 1 in found
                and (cell := _spoilt(found[column - 1], places[column], listing))
            ):
                found[column - 1], found[column] = found[column - 1]._replace(stop=cell.start), cell
        grid.append([found.get(column) for column in range(width)])
    return grid


def _spoilt(left: StepEntry, place: float, listing: FoundListing) -> StepEntry | None:
    """Words that stand where a column has its steps are a step, however badly they read."""
    line = left.line
    slack = 0 if line.is_table else _SLACK
    before = at = next_field(line, left.end)
    while at < left.unmarked_stop:
        numbered = before < at and re.fullmatch(r"\d{1,3}\W*", line.plain[before:at])
        opens_cell = line.plain[at - 2 : at].isspace() or line.plain[at - 1] != " "
        if abs(line.position(at) - place) <= slack and (opens_cell or numbered):
            start = before if numbered else at
            entry = parse(listing.layout.rule, line, start) or parse("numbered" if numbered else "names", line, start)
            return (entry if entry and not entry.is_number else _unreadable(line, at, listing))._replace(stop=left.stop)
        before, at = at, next_word(line, at)
    return None


def _pages(grid: Grid, tops: Sequence[int]) -> list[Grid]:
    pages: list[Grid] = []
    top, number = 0, 1
    while top < len(grid):
        page = grid[top : next((row for row in tops if row > top), len(grid))]
        left, right = (first_number([cells[column] for cells in page]) for column in (0, 1))
        if not top and (left == SIDE_STEPS + 1 or (left is None and (right or 0) > SIDE_STEPS + 1)):
            number = SIDE_STEPS + 1
        # The left column ends where the right one begins, which tells where the next page starts.
        height = (right or 0) - number
        pages.append(page[:height] if 0 < height < len(page) - 2 else page)
        top += len(pages[-1])
        number += sum(entry is not None for cells in pages[-1] for entry in cells)
    return pages


def _is_regular(page: Grid) -> bool:
    """Returns whether each column is full before the next begins."""
    filled = [entry is not None for column in zip(*page, strict=True) for entry in column]
    return all(above or not below for above, below in pairwise(filled))
