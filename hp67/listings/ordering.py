"""Entries in step order: by their numbers, or down each column of each page."""

from collections.abc import Sequence

from hp67.listings.entries import Entry, best_entry, step_number
from hp67.listings.layout import Layout
from hp67.listings.rows import Row, unread_words
from hp67.machine.card import SIDE_STEPS

Grid = list[list[Entry | None]]


def in_step_order(rows: Sequence[Row], layout: Layout, choice: str | None) -> list[Entry]:
    """A row or a cell that cannot be read keeps its place, as an entry that says so."""
    for row in rows:
        row.entries = row.entries or [_unread(row, 0, layout, row.unread)]
        row.entries[0].heading = "\n".join(row.heading)
    width = max((len(row.entries) for row in rows), default=0)
    entries = [entry for row in rows for entry in row.entries]
    if layout.bare and choice == "columns":
        return sorted(entries, key=lambda entry: sum(word.opens_cell for word in entry.line.words[: entry.start + 1]))
    if width < 2 or layout.bare:
        return entries
    grid = _grid(rows, width, layout)
    entries = [entry for cells in grid for entry in cells if entry]
    if all(entry.number is not None for entry in entries) and choice != "file-order":
        return sorted(entries, key=lambda entry: entry.number or 0)
    return _down_the_columns(grid, [index for index, row in enumerate(rows) if row.opens_page])


def first_number(entries: Sequence[Entry | None]) -> int | None:
    """The number of the first entry, counted back from the first that has one."""
    present = [entry for entry in entries if entry]
    return next((entry.number - count for count, entry in enumerate(present) if entry.number is not None), None)


def _unread(row: Row, start: int, layout: Layout, words: str = "") -> Entry:
    line = row.line
    number = step_number(line, start) if layout.some_numbers and start + 1 < len(line.words) else None
    if number is not None and not layout.numbered and line.words[start].kind == "CODE":
        number = None
    body = start + (number is not None)
    return Entry(line, start, body, len(line.words), number, unread=words or unread_words(line, body))


def _grid(rows: Sequence[Row], width: int, layout: Layout) -> Grid:
    full = [row.entries for row in rows if len(row.entries) == width]
    places = [sorted(_place(entries[column]) for entries in full)[len(full) // 2] for column in range(width)]
    grid: Grid = []
    for row in rows:
        cells: list[Entry | None] = list(row.entries)
        if len(cells) < width:
            cells = [None] * width
            column = -1
            for count, entry in enumerate(row.entries):
                free = range(column + 1, width - len(row.entries) + count + 1)
                column = min(free, key=lambda column: abs(places[column] - _place(entry)))
                cells[column] = entry
            _fill_holes(row, cells, places, layout)
        grid.append(cells)
    return grid


def _place(entry: Entry) -> int:
    return entry.line.position(entry.body) if entry.body < len(entry.line.words) else 0


def _fill_holes(row: Row, cells: list[Entry | None], places: Sequence[int], layout: Layout) -> None:
    """Words that stand where a column has its steps are a step, however badly they read."""
    line = row.line
    slack = 0 if "\t" in line.text or "|" in line.text else 3
    for column in range(1, len(cells)):
        before = cells[column - 1]
        if cells[column] or not before or before.unread:
            continue
        stop = min((entry.start for entry in cells[column:] if entry), default=len(line.words))
        for index in range(before.end, stop):
            near = 0 <= line.position(index) - places[column] + slack <= 2 * slack + 1
            if near and (line.words[index].opens_cell or step_number(line, index - 1)):
                start = index - (index > before.end and step_number(line, index - 1) is not None)
                entry = best_entry(line, start, layout.order, prefer_number=start < index)
                cells[column] = entry if entry and entry.set_off else _unread(row, start, layout)
                before.comment = line.between(before.end, start)
                break


def _down_the_columns(grid: Grid, page_tops: Sequence[int]) -> list[Entry]:
    entries: list[Entry] = []
    top, first = 0, 1
    while top < len(grid):
        page = grid[top : next((row for row in page_tops if row > top), len(grid))]
        left, right = (first_number([cells[column] for cells in page]) for column in (0, 1))
        if not top and (left == SIDE_STEPS + 1 or (left is None and (right or 0) > SIDE_STEPS + 1)):
            first = SIDE_STEPS + 1
        # The left column ends where the right one begins, which tells where the next page starts.
        height = (right or 0) - first - len(entries)
        if 0 < height < len(page) - 2:
            page = page[:height]
        entries += [entry for column in zip(*page, strict=True) for entry in column if entry]
        top += len(page)
    return entries
