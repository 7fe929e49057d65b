"""This module reads numbers with a decimal point or comma, and with or without marks between thousands."""

import contextlib
import re
from collections.abc import Sequence

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.cells import Column
from seasonal_growth.errors import GrowthError

DECIMALS = {"point": ".", "comma": ","}

_OTHER = {".": ",", ",": "."}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
"""1,234 and 1.234 are each a thousand times more in one country than in another."""
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[-+]?\d+)?|[-+]?inf",
        re.I,
    )
    for mark, other in _OTHER.items()
}
_TIDY = str.maketrans(
    {"−": "-", "．": ".", "，": ",", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": None}
)
_DIGITS = {mark: str.maketrans(mark, ".", f"{other} '’") for mark, other in _OTHER.items()}
_LONGEST_NUMBER = 100


def read_numbers(columns: Sequence[Column], decimal: str | None) -> list[Array]:
    """Return the numbers of each column."""
    if decimal in (None, "point") and not any(
        re.search(r"[^-+\d.eE\n]", "\n".join(column.cells)) for column in columns
    ):
        # Most files hold nothing but plain numbers, and need no cell looked at twice.
        with contextlib.suppress(ValueError):
            return [np.array(column.cells, dtype=float) for column in columns]
    return [np.array(texts, dtype=float) for texts in plain_spellings(columns, decimal)]


def plain_spellings(columns: Sequence[Column], decimal: str | None) -> list[list[str]]:
    """Return each cell as `float` or `Decimal` would take it, with its digits as they were written.

    The columns are read together, as one may show which decimal mark the others use.
    """
    if decimal is not None and decimal not in DECIMALS:
        raise GrowthError(f"there is no decimal mark {decimal!r}. Choose from {', '.join(DECIMALS)}.")
    tidied = [{cell: cell.translate(_TIDY).lstrip("'") for cell in column.cells} for column in columns]
    shown = [_marks_shown(list(cells.values())) for cells in tidied]
    numbers = []
    for column, cells, own in zip(columns, tidied, shown, strict=True):
        marks = {DECIMALS[decimal]} if decimal else own or set().union(*shown)
        settled = len(marks) == 1 and bool(decimal or own)
        values = {cell: _number(column, cell, text, marks, settled, decimal) for cell, text in cells.items()}
        numbers.append([values[cell] for cell in column.cells])
    return numbers


def _marks_shown(cells: list[str]) -> set[str]:
    """Return the decimal marks of the cells that can be read in only one way."""
    return {
        mark
        for mark, spelling in _SPELLINGS.items()
        if any(mark in cell and spelling.fullmatch(cell) and not _EITHER.fullmatch(cell) for cell in cells)
    }


def _number(column: Column, cell: str, text: str, marks: set[str], settled: bool, decimal: str | None) -> str:
    """`settled` says that the user or the column itself gave the one mark. Other columns are weaker evidence."""
    possible = [DECIMALS[decimal]] if decimal else list(_OTHER)
    if either := _EITHER.fullmatch(text):
        if not (settled or marks == {either[1]} or (not marks and either[1] == ".")):
            complaint = "could have a decimal mark or a thousands mark. Give --decimal=point or --decimal=comma."
            raise column.error(cell, complaint, decimal="point" if either[1] == "." else "comma")
        possible = list(marks) or ["."]
    for mark in possible:
        if len(text) < _LONGEST_NUMBER and _SPELLINGS[mark].fullmatch(text):
            return text.translate(_DIGITS[mark])
    cure = f"Check --decimal={decimal}." if decimal else "Correct it, or write NA to leave the row out."
    raise column.error(cell, f"is not a number. {cure}")
