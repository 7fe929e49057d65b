"""This module makes rows of cells from a DataFrame or any other mapping of columns, with no need of pandas."""

from typing import Any

import numpy as np

from seasonal_growth.datafiles.cells import CellGrid
from seasonal_growth.datafiles.limits import check_rows
from seasonal_growth.errors import GrowthError, caution
from seasonal_growth.samples import missing
from seasonal_growth.times import are_durations, in_days


def frame_grid(frame: Any, source: str) -> CellGrid:
    """Return the cells of a frame, whose rows count from 1."""
    if getattr(frame, "ndim", None) == 1 and hasattr(frame, "to_frame"):
        frame = frame.to_frame()
    if any(getattr(getattr(frame, "index", None), "names", ())):
        # After a groupby, the ages are in the index.
        frame = frame.reset_index(allow_duplicates=True)
    if hasattr(frame, "items"):
        named = list(frame.items())
    elif names := list(getattr(getattr(frame, "dtype", None), "names", None) or getattr(frame, "columns", ())):
        named = [(name, frame[name]) for name in names]
    else:
        raise GrowthError(f"cannot read a {type(frame).__name__}. Give a file, a DataFrame or a mapping of columns.")
    columns = [_cells(values, name, source) for name, values in named]
    if len({len(column) for column in columns}) != 1:
        raise GrowthError(f"{source}: needs columns that are all of one length.")
    indexes = [values.index for _, values in named if hasattr(getattr(values, "index", None), "equals")]
    if not all(index.equals(indexes[0]) for index in indexes):
        caution(f"{source}: the columns' indexes differ, and rows were paired by position. A DataFrame aligns them.")
    headings = [str(name).strip() for name, _ in named]
    return CellGrid(
        lambda: enumerate(map(list, zip(*columns, strict=True)), start=1), len(columns[0]), headings=headings
    )


def _cells(column: Any, name: object, source: str) -> list[str]:
    # In a plain list, numpy would turn the numbers beside a text into text, and fail on ragged values.
    plain = isinstance(column, list | tuple)
    values = np.ma.asarray(np.fromiter(column, object) if plain else column)
    if values.ndim != 1:
        raise GrowthError(f"{source}: the column {name!r} must be a list or array of values.")
    check_rows(len(values), source)
    gaps = missing(values)
    present = values.data[~gaps]
    if are_durations(present):
        texts = [f"{days!r} days" for days in in_days(present).tolist()]
    else:
        texts = [str(value).strip().removesuffix(".0") for value in present]
    cells = np.full(len(values), "", dtype=object)
    cells[~gaps] = texts
    return list(cells)
