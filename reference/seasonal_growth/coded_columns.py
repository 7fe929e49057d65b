"""This module holds a column of text compactly, with each different cell stored once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seasonal_growth.arrays import Array, Indices, Mask


@dataclass(frozen=True, eq=False)
class CodedColumn:
    heading: str
    """A column with no heading has its number, from 1."""
    texts: Sequence[str]
    codes: Indices
    """Each row has the place of its cell among the texts."""

    def part(self, kept: Mask | Indices) -> "CodedColumn":
        return replace(self, codes=self.codes[kept])

    def cell(self, place: int) -> str:
        return self.texts[int(self.codes[place])]

    def cells(self) -> list[str]:
        return [self.texts[code] for code in self.codes.tolist()]

    def rows_where(self, test: Callable[[str], bool]) -> Mask:
        return np.array([test(text) for text in self.texts], dtype=bool)[self.codes]

    def numbers(self) -> Array:
        """Return the cells as numbers, with a point or a comma. Any other cell is NaN."""
        return np.array([as_number(text) for text in self.texts], dtype=float)[self.codes]


def as_number(text: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan
