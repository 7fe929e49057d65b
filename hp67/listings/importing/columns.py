"""This module finds where columns stand on a page, and which one a thing is in. Scans use it too."""

from collections.abc import Sequence
from statistics import median_low


def column_places(rows: Sequence[Sequence[float]], width: int) -> list[float]:
    """Returns the usual place of each column, from those rows of places that have something in all of them."""
    return [median_low(column) for column in zip(*(row for row in rows if len(row) == width), strict=True)]


def columns_of(row: Sequence[float], places: Sequence[float], skipped: Sequence[bool] = ()) -> list[int]:
    """Returns the nearest column for each place in a row, from left to right and no two alike.

    `skipped` says before which of them a column is known to have been passed.
    """
    columns: list[int] = []
    for count, place in enumerate(row):
        free = range(columns[-1] + 1 if columns else 0, len(places) - len(row) + count + 1)
        if len(free) > 1 and skipped and skipped[count]:
            free = free[1:]
        columns.append(min(free, key=lambda column: abs(places[column] - place)))
    return columns
