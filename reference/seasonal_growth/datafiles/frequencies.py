"""Reading a length distribution, however its classes are written."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.cells import Column, quoted
from seasonal_growth.datafiles.conditions import Where
from seasonal_growth.datafiles.headings import COUNT, LOWER, MIDLENGTH, UPPER, ColumnRole
from seasonal_growth.datafiles.limits import HEAD_ROWS
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.suspects import check_class_width, check_single_fish
from seasonal_growth.datafiles.table import Choice, ChosenRows, DataTable
from seasonal_growth.datafiles.units import check_unit_columns
from seasonal_growth.errors import GrowthError, caution
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthFrequency, Sample, check_class_count

_LIMIT = r"-?inf|\d+(?:[.,]\d+)?"
_CLASSES = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"(?P<low>{_LIMIT}) ?(?:[-–—]|to|bis) ?<?(?P<high>{_LIMIT})",
        rf"[\[(] ?(?P<low>{_LIMIT}) ?[,;] ?(?P<high>{_LIMIT}) ?[\])]",
        rf"(?:<=?|≤) ?(?P<high>{_LIMIT})",
        rf"(?:>=?|≥) ?(?P<low>{_LIMIT})",
        rf"(?P<low>{_LIMIT}) ?\+",
    )
]
_FEW_ROWS = 6
"""Fewer cannot show that a column merely numbers them."""


def read_frequencies(
    source: Source,
    *,
    length: Choice = None,
    count: Choice = None,
    lower: Choice = None,
    upper: Choice = None,
    class_width: float | None = None,
    where: Where = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    keep_summary_rows: bool = False,
    progress: Progress = silent,
) -> LengthFrequency:
    """A length distribution: counts by midlength or by class limits, or single fish with a `class_width`.

    `count="none"` says that each row is one fish, whatever the other columns are called.
    """
    single = str(count).lower() == "none" and count is not None
    choices = {MIDLENGTH: length, COUNT: None if single else count, LOWER: lower, UPPER: upper}
    table = DataTable(source, choices, where, sheet, separator)
    roles = [MIDLENGTH] if single else _roles(table, class_width)
    chosen = table.select(roles, progress, decimal, keep_summary_rows=keep_summary_rows)
    check_unit_columns(chosen)
    if COUNT in roles:
        data = _counted(chosen, roles, class_width, decimal)
    elif class_width is None:
        raise GrowthError(
            f"{table.source}: has no column of counts. Choose it with --count, or if each row is one fish, "
            "give --class-width."
        )
    else:
        (lengths,) = read_numbers([chosen[MIDLENGTH]], decimal)
        if not single and len(table.filled_columns()) > 1 and _are_classes(chosen[MIDLENGTH].cells[:HEAD_ROWS]):
            caution(f"{table.source}: each row was taken as one fish. If the rows are classes, choose --count.")
        check_single_fish(Sample(lengths, table.source, chosen.rows), lengths)
        data = LengthFrequency.from_lengths(lengths, class_width, source=table.source, rows=chosen.rows)
        check_class_width(lengths, class_width, table.source)
    data.read = chosen.provenance()
    return data


def _roles(table: DataTable, class_width: float | None) -> list[ColumnRole]:
    """Which columns this table has."""
    chosen = [role for role in (MIDLENGTH, LOWER, UPPER) if table.choices[role] is not None]
    if table.headings is None and not chosen:
        filled = table.filled_columns()
        if len(filled) == 2 and class_width and _numbers_rows(table.first_cells(filled[0])):
            raise GrowthError(
                f"{table.source}: has no header, and its first column may only number the rows. "
                "Give --length=2 if each row is one fish, or else --length=1 --count=2."
            )
        return {2: [MIDLENGTH, COUNT], 3: [LOWER, UPPER, COUNT]}.get(len(filled), [MIDLENGTH])
    limits = [role for role in (LOWER, UPPER) if table.has(role)]
    if MIDLENGTH not in chosen and (chosen or len(limits) == 2 or (limits and not table.has(MIDLENGTH))):
        return [*limits, COUNT]
    return [MIDLENGTH, COUNT] if _has_counts(table) else [MIDLENGTH]


def _has_counts(table: DataTable) -> bool:
    """A column called `fish`, `n` or `number` may count the fish, or only tell them apart."""
    if table.choices[COUNT] is not None or not table.has(COUNT):
        return table.has(COUNT)
    (place,) = table.locate(COUNT)
    heading, cells = (table.headings or [])[place], table.first_cells(place)
    if _are_classes(table.first_cells(table.locate(MIDLENGTH)[0])):
        return True
    if _numbers_rows(cells):
        caution(f"{table.source}: {quoted(heading)} was taken to number the fish. If it counts them, give --count.")
        return False
    if len(set(cells)) == len(cells) >= 2 * _FEW_ROWS:
        raise GrowthError(
            f"{table.source}: {quoted(heading)} never repeats, so it may name the fish and not count them. "
            f"Give --count=none if each row is one fish, or else --count={quoted(heading)}."
        )
    return True


def _are_classes(cells: Sequence[str]) -> bool:
    """Whether lengths rise in even steps with few gaps, as those of single fish hardly would."""
    starts = [found[0].replace(",", ".") for cell in cells if (found := re.search(r"[0-9]{1,9}([.,][0-9]+)?", cell))]
    steps = np.diff(np.array(starts, dtype=float))
    return len(steps) >= _FEW_ROWS and bool(np.mean(np.isclose(steps, np.median(steps)) & (steps != 0)) > 0.7)


def _numbers_rows(cells: list[str]) -> bool:
    """Whether most values are one more than the last, in the order given or once sorted."""
    if len(cells) < _FEW_ROWS or not all(re.fullmatch(r"[0-9]{1,15}", cell) for cell in cells):
        return False
    numbers = np.array(cells, dtype=np.int64)
    return bool(np.mean(np.diff(numbers) == 1) > 0.7 or (np.diff(np.sort(numbers)) == 1).all())


def _counted(chosen: ChosenRows, roles: list[ColumnRole], width: float | None, decimal: str | None) -> LengthFrequency:
    columns = [chosen[role] for role in roles]
    if MIDLENGTH in roles and any(_CLASSES[0].fullmatch(cell) or cell[0] in "[(" for cell in columns[0].cells):
        roles, columns = [LOWER, UPPER, COUNT], [*_split_classes(columns[0]), columns[1]]
    *limits, counts = read_numbers(columns, decimal)
    given = Sample(counts, chosen.source, chosen.rows)
    given.refuse(counts < 0, counts, "the count {} is negative. Correct it, or write NA if it is missing.")
    classes, first, which = np.unique(np.column_stack(limits), axis=0, return_index=True, return_inverse=True)
    check_class_count(len(classes), chosen.source)
    if len(classes) < len(counts):
        caution(f"{chosen.source}: added up the rows that have the same class. To split one sample, give --where.")
    counts, rows = np.bincount(which.ravel(), counts).astype(float), given.rows[first].tolist()
    if roles[0] is MIDLENGTH:
        given.refuse(np.isinf(limits[0]), limits[0], "{} is no midlength. Choose class limits with --lower or --upper.")
        return LengthFrequency.from_midlengths(classes[:, 0], counts, width, source=chosen.source, rows=rows)
    if len(limits) == 2:
        low, high = classes[:, 0], _exclusive(classes[:, 0], classes[:, 1], chosen.source)
    elif roles[0] is UPPER:
        low, high = _lower_limits(classes[:, 0], width, given), classes[:, 0]
    else:
        low, high = classes[:, 0], -_lower_limits(-classes[::-1, 0], width, given)[::-1]
    return LengthFrequency(low, high, counts, source=chosen.source, rows=rows).with_empty_classes()


def _split_classes(column: Column) -> list[Column]:
    """The lower and upper limits in cells such as `10-12`, `[10, 12)`, `<10` and `30+`."""
    limits = {}
    for cell in dict.fromkeys(column.cells):
        found = next(filter(None, (pattern.fullmatch(cell) for pattern in _CLASSES)), None)
        if found is None:
            raise column.error(cell, "is not a class like the others. Write it as 10-12, <10 or 30+.")
        limits[cell] = {"low": "-inf", "high": "inf"} | found.groupdict()
    return [replace(column, cells=[limits[cell][end] for cell in column.cells]) for end in ("low", "high")]


@np.errstate(invalid="ignore")
def _exclusive(low: Array, high: Array, source: str) -> Array:
    """The upper limits, with classes such as 100–109 and 110–119 widened to meet."""
    gaps = np.round(low[1:] - high[:-1], 9)
    inner = gaps[np.isfinite(low[:-1]) & np.isfinite(high[1:])]
    step = float(inner.min(initial=math.inf))
    if not 0 < step < math.inf:
        return high
    usual = np.median((high - low)[np.isfinite(high - low)])
    if step > usual * (1 + 1e-9) > 0 or (math.isclose(step, usual) and np.mean(inner == step) < 0.5):
        return high
    widened: Array = np.minimum(high + step, np.append(low[1:], math.inf))
    caution(
        f"{source}: each class was taken to include its upper limit, so that {low[1]:g}–{high[1]:g} runs up to "
        f"{widened[1]:g}."
    )
    return widened


def _lower_limits(upper: Array, width: float | None, given: Sample) -> Array:
    """From sorted upper limits alone. If the last class is open, so is the first, as in the R package mixdist."""
    steps = np.diff(upper[np.isfinite(upper)])
    if not len(steps):
        raise given.error("has only one length class.")
    width = width or float(steps.min())
    if np.isinf(upper[-1]):
        return np.append(-math.inf, upper[:-1])
    even = np.allclose(steps / width, np.round(steps / width), atol=0.02)
    return (
        np.maximum(upper - width, np.append(-math.inf, upper[:-1]))
        if even
        else np.append(upper[0] - steps[0], upper[:-1])
    )
