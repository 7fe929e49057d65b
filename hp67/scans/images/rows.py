"""This module counts the rows of one column by their spacing, and finds where the column ends.

Evenly spaced rows show that no step was lost between them. What stands under a listing, such as the boxes for
registers on HP's form, is out of step with them, or lies beyond a rule or a heading.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import mean, median
from typing import NamedTuple

from hp67.scans.images.words import Box

# This many rows in a run may show nothing like a step before a column is taken to have ended.
LONGEST_GAP = 4
# A row is in step if it is within this share of the spacing from where it is due. Handwriting needs nearly all of it.
_IN_STEP = 0.3
# Where a row is due is judged from this many rows before it, so that one badly placed row does not mislead.
_ROWS_BEFORE = 3
# The spacing at a row is taken from this many gaps nearby, because it changes down a page that was seen at a slant.
_GAPS_NEARBY = 15
# Rows may be missed, but at least this share of the gaps are single ones. Those differ by less than the second share.
_SINGLE_GAPS, _SAME_GAP = 0.3, 0.25
# In heights of a line: rows are never closer than the first, and the second is supposed where there is only one row.
_LEAST_SPACING, _USUAL_SPACING = 0.6, 1.2
# The engine may have seen no word in the first or last rows, so this many more are looked at beyond each end.
_SPARE_ROWS = 2


class SeenRow(NamedTuple):
    """A row in which the words look like a step."""

    level: float
    # Whether its step is plain to see.
    is_sure: bool


class CountedRow(NamedTuple):
    level: float
    # Whether it lies beyond where the column seems to end. It is then a step only if it plainly reads as one.
    is_outside: bool = False


class Spacing:
    """The distance from one row of a column to the next."""

    def __init__(self, levels: Sequence[float], line_height: float) -> None:
        gaps = [(below - above, above) for above, below in pairwise(levels)]
        gaps = sorted(gap for gap in gaps if gap[0] > _LEAST_SPACING * line_height)
        single = gaps[int(_SINGLE_GAPS * len(gaps))][0] if len(gaps) > 1 else _USUAL_SPACING * line_height
        self._gaps = [gap for gap in gaps if abs(gap[0] / single - 1) < _SAME_GAP] or [(single, 0)]

    def at(self, level: float) -> float:
        nearby = sorted(self._gaps, key=lambda gap: abs(gap[1] - level))[:_GAPS_NEARBY]
        return (median(size for size, _ in nearby) + mean(size for size, _ in nearby)) / 2

    def rows_between(self, above: float, below: float) -> float:
        return (below - above) / self.at((above + below) / 2)


def runs_in_step(rows: Sequence[SeenRow], spacing: Spacing, borders: Sequence[Box]) -> list[list[SeenRow]]:
    """Sorts rows, given from the top, into runs that are evenly spaced. `borders` are closing rules and headings."""
    runs: list[list[SeenRow]] = []
    for row in rows:
        if fitting := [run for run in runs if _continues(run, row, spacing, borders)]:
            max(fitting, key=len).append(row)
        else:
            runs.append([row])
    return runs


def counted(runs: Sequence[Sequence[SeenRow]], spacing: Spacing, borders: Sequence[Box]) -> Iterator[list[CountedRow]]:
    """Yields the columns that the runs make, with a row at every spacing, whether or not a word was seen there."""
    columns: list[list[float]] = []
    for level in sorted(row.level for run in runs for row in run):
        count = round(spacing.rows_between(columns[-1][-1], level)) if columns else None
        if count is None or count > LONGEST_GAP + 1:
            columns.append([level])
        else:
            last = columns[-1][-1]
            columns[-1] += [last + (level - last) * row / count for row in range(1, count + 1)]
    for levels in columns:
        above = _spare_rows(levels[0], -spacing.at(levels[0]), borders)
        below = _spare_rows(levels[-1], spacing.at(levels[-1]), borders)
        yield [*reversed(above), *map(CountedRow, levels), *below]


def _continues(run: Sequence[SeenRow], row: SeenRow, spacing: Spacing, borders: Sequence[Box]) -> bool:
    distance = spacing.rows_between(run[-1].level, row.level)
    count = round(distance)
    if not 1 <= count <= LONGEST_GAP + 1:
        return False
    earlier = [spacing.rows_between(each.level, run[-1].level) for each in run[-_ROWS_BEFORE:]]
    error = distance - count + mean(each - round(each) for each in earlier)
    # Pasted tape may run on over the form's closing rule.
    runs_on = count == 1 and row.is_sure
    return abs(error) < _IN_STEP and (runs_on or not _is_parted(run[-1].level, row.level, borders))


def _spare_rows(end: float, stride: float, borders: Sequence[Box]) -> list[CountedRow]:
    levels = [end + count * stride for count in range(1, _SPARE_ROWS + 1)]
    return [CountedRow(level, level != levels[0] or _is_parted(end, level, borders)) for level in levels]


def _is_parted(level: float, other: float, borders: Sequence[Box]) -> bool:
    return any(min(level, other) < border.bottom and border.top < max(level, other) for border in borders)
