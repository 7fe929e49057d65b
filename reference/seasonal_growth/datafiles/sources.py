"""This module opens a data file, a bundled data set or columns in memory, and tells what kind it is."""

import os
import sys
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Protocol

from seasonal_growth.datafiles.cells import CellGrid
from seasonal_growth.datafiles.frames import frame_grid
from seasonal_growth.datafiles.limits import MAX_BYTES, check_bytes
from seasonal_growth.datafiles.text import text_grid
from seasonal_growth.datasets import DATASETS, dataset_path
from seasonal_growth.errors import GrowthError

_PIECE = 100_000


class Columns(Protocol):
    """This is a DataFrame, a dict of lists or arrays, or a structured array."""

    def __getitem__(self, heading: Any, /) -> Any: ...


@dataclass(frozen=True)
class FileContents:
    """This is a file that has been read, so that it can be tried again even if it was a pipe."""

    name: str
    data: bytes


Source = str | os.PathLike[str] | Columns | FileContents
"""This is a file, `-` for standard input, a bundled data set, or columns. A file comes before a data set."""


def read_once(source: Source) -> Columns | FileContents:
    if not isinstance(source, str | os.PathLike):
        return source
    return FileContents(source_name(source), _read(source_name(source), piped=source == "-"))


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else str(os.fspath(source))
    return source.name if isinstance(source, FileContents) else "the data"


def open_grid(source: Source, sheet: str | None, separator: str | None) -> CellGrid:
    name, contents = source_name(source), read_once(source)
    if not isinstance(contents, FileContents):
        return frame_grid(contents, name)
    data = contents.data
    # Only workbooks pay for importing their libraries.
    if data.startswith(b"PK\x03\x04"):
        from seasonal_growth.datafiles.ods import is_ods, ods_grid
        from seasonal_growth.datafiles.xlsx import xlsx_grid

        return (ods_grid if is_ods(data) else xlsx_grid)(data, name, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from seasonal_growth.datafiles.xls import xls_grid

        return xls_grid(data, name, sheet)
    if sheet is not None:
        raise GrowthError(f"{name}: is not a workbook, so it has no sheets. Leave out --sheet.")
    return text_grid(data, name, separator)


def _read(name: str, *, piped: bool) -> bytes:
    try:
        path = dataset_path(name) if name in DATASETS and not Path(name).is_file() else Path(name)
        with nullcontext(sys.stdin.buffer) if piped else path.open("rb") as file:
            # In pieces, because one read would set aside the whole limit for the smallest file.
            data = b"".join(islice(iter(partial(file.read, _PIECE), b""), MAX_BYTES // _PIECE + 1))
    except (OSError, ValueError) as error:
        cause = str(getattr(error, "strerror", None) or error).lower()
        raise GrowthError(f"{name}: cannot be read ({cause}). Give a file, or one of {', '.join(DATASETS)}.") from None
    check_bytes(len(data), name)
    return data
