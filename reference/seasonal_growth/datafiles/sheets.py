"""This module has what all workbooks share: the choice of a sheet, merged cells, and clear failures."""

import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from seasonal_growth.datafiles.cells import NumberedCells, is_number, is_value, quoted
from seasonal_growth.errors import GrowthError, Question

MAX_COLUMNS = 1000


class MergedRange(NamedTuple):
    """Rows count from 1 and columns from 0, and both ends belong to the range."""

    top: int
    bottom: int
    left: int
    right: int


def choose_sheet(
    heads: Mapping[str, list[NumberedCells]], hidden: Collection[str], sheet: str | None, source: str
) -> str:
    """Return the one asked for, or else the only visible one whose first rows hold data."""
    if sheet is None:
        filled = [title for title, head in heads.items() if sum(any(map(is_value, row)) for _, row in head) > 1]
        visible = [title for title in filled if title not in hidden]
        if len(visible) > 1 or (filled and not visible):
            titles = ", ".join(map(quoted, visible or filled))
            raise Question(
                f"{source}: has data on {'' if visible else 'hidden '}sheets {titles}. Choose with --sheet.",
                {"sheet": (visible or filled)[0]},
            )
        sheet = next(iter(visible or heads), "")
    if sheet not in heads:
        raise GrowthError(
            f"{source}: has no sheet {quoted(sheet)}. Give --sheet one of {', '.join(map(quoted, heads))}."
        )
    return sheet


def filled_rows(rows: Iterable[NumberedCells], merged: Iterable[MergedRange] = ()) -> Iterator[NumberedCells]:
    """Return the rows that are not blank, with no blanks at their ends, and with each merged cell's value in its range.

    Only numbers spread sideways: a title or heading that did so would seem to name every column under it.
    """
    starting = defaultdict(list)
    for each in merged:
        starting[each.top].append(each)
    running: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        for each in starting.get(number, ()):
            if each.left < len(cells) and (value := cells[each.left]):
                last = min(each.right, MAX_COLUMNS) if is_number(value) else each.left
                running |= dict.fromkeys(range(each.left, last + 1), (each.bottom, value))
        if running and any(cells):
            running = {column: filling for column, filling in running.items() if filling[0] >= number}
            cells = cells + [""] * (max(running, default=0) + 1 - len(cells))
            for column, (_, value) in running.items():
                cells[column] = value
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


@contextmanager
def parsing(source: str, kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # They concern styles and extensions, never values.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except GrowthError:
        raise
    except Exception as error:  # The libraries let through whatever a damaged part happens to raise.
        cause = f"is not a sound {kind} workbook" + (", or has a password" if kind == "xls" else "")
        raise GrowthError(f"{source}: {cause}. Save it again as plain xlsx or CSV.") from error
