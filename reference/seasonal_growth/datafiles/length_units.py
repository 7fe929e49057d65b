"""This module reads the unit of lengths, from their headings or from cells such as `17.3 cm`."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.cells import Column
from seasonal_growth.datafiles.headings import length_kind, length_unit, split_length_unit
from seasonal_growth.errors import caution
from seasonal_growth.samples import Sample

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "inches": 25.4, "feet": 304.8, "m": 1000.0}


@dataclass(frozen=True)
class BareLengths:
    columns: list[Column]
    """Their cells have lost their units."""
    factors: list[Array | float]
    """Each column's numbers are in `unit` once they are multiplied by these."""
    unit: str | None

    def describe(self, data: Sample) -> None:
        """Tell a sample what its lengths are, for the axes of its plots."""
        data.length_unit = self.unit
        data.length_kind = next(filter(None, (length_kind(column.heading) for column in self.columns)), None)


def lengths_in_one_unit(columns: Sequence[Column], *, quiet: bool = False) -> BareLengths:
    """Take the unit that a heading names, or else the commonest in the cells. Other units are converted to it."""
    headed = next(filter(None, (length_unit(column.heading) for column in columns)), None)
    if not any(re.search(r'[cmnthsCMN"″]', "".join(column.cells)) for column in columns):
        return BareLengths(list(columns), [1.0] * len(columns), headed)
    split = {cell: split_length_unit(cell) for column in columns for cell in set(column.cells)}
    written = Counter(unit for column in columns for cell in column.cells if (unit := split[cell][1]))
    if not written:
        return BareLengths(list(columns), [1.0] * len(columns), headed)
    unit = headed or written.most_common(1)[0][0]
    if others := sorted(written.keys() - {unit}):
        for column in columns:
            bare = next((cell for cell in column.cells if not split[cell][1]), None)
            if bare is not None and not headed:
                raise column.error(
                    bare, f"has no unit, among lengths in {' and '.join(sorted(written))}. Add its unit."
                )
        if not quiet:
            caution(f"{columns[0].source}: the lengths in {' and '.join(others)} were converted to {unit}.")
    factors = {cell: _MILLIMETRES[own or unit] / _MILLIMETRES[unit] for cell, (_, own) in split.items()}
    return BareLengths(
        [replace(column, cells=[split[cell][0] for cell in column.cells]) for column in columns],
        [np.array([factors[cell] for cell in column.cells]) for column in columns],
        unit,
    )
