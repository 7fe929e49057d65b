"""Opening a data file, or a bundled data set, and telling what kind it is."""

import os
from functools import partial
from itertools import islice
from pathlib import Path

from seasonal_growth.datafiles.cells import Grid
from seasonal_growth.datafiles.limits import MAX_BYTES, check_bytes
from seasonal_growth.datafiles.text import text_grid
from seasonal_growth.datafiles.workbook import workbook_grid
from seasonal_growth.datasets import DATASETS, dataset_path
from seasonal_growth.errors import GrowthError

Source = str | os.PathLike[str]
"""A file, or the name of a bundled data set. A file of that name comes first."""

_PIECE = 100_000


def open_grid(source: Source, sheet: str | None, separator: str | None) -> Grid:
    name = os.fspath(source)
    try:
        path = dataset_path(name) if name in DATASETS and not Path(name).is_file() else Path(name)
        with path.open("rb") as file:
            # In pieces, because one read would set aside the whole limit for the smallest file.
            data = b"".join(islice(iter(partial(file.read, _PIECE), b""), MAX_BYTES // _PIECE + 1))
    except (OSError, ValueError) as error:
        cause = str(getattr(error, "strerror", None) or error).lower()
        raise GrowthError(f"{name}: cannot be read ({cause}). Give a file, or one of {', '.join(DATASETS)}.") from None
    check_bytes(len(data), name)
    if data.startswith(b"PK\x03\x04"):
        return workbook_grid(data, name, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise GrowthError(f"{name}: is an old xls workbook, or has a password. Save it as plain xlsx or CSV.")
    if sheet is not None:
        raise GrowthError(f"{name}: is not a workbook, so it has no sheets. Leave out --sheet.")
    return text_grid(data, name, separator)
