"""This module reads length distributions, however their classes are written."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from seasonal_growth.arrays import Array, Indices
from seasonal_growth.datafiles.cells import MISSING, Column, is_number, is_text, is_value, quoted
from seasonal_growth.datafiles.conditions import Where
from seasonal_growth.datafiles.dates import looks_like_date, names_a_time
from seasonal_growth.datafiles.headings import AGE, COUNT, GROUP, LOWER, MIDLENGTH, UPPER, ColumnRole, names_a_total
from seasonal_growth.datafiles.length_units import BareLengths, lengths_in_one_unit
from seasonal_growth.datafiles.limits import HEAD_ROWS
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.datafiles.questions import asking_once
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.suspects import check_class_width, check_single_fish
from seasonal_growth.datafiles.table import Choice, ChosenRows, DataTable, is_none
from seasonal_growth.datafiles.units import check_unit_columns
from seasonal_growth.errors import GrowthError, Question, caution, named_rows
from seasonal_growth.progress import Progress, silent
from seasonal_growth.provenance import Provenance
from seasonal_growth.samples import CLASS_TOLERANCE, LengthFrequency, Sample, check_class_count, checked_width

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
MAX_SAMPLES = 200

_FEW_ROWS = 6
"""Fewer rows cannot show that a column merely numbers them."""
_MOST = 0.7
"""This share of even steps makes a series, which leaves room for the gaps of empty classes or lost fish."""
_USUAL_CLASSES = 50
_SAME = 1e-9


@dataclass(frozen=True)
class FrequencySamples:
    """These are the length distributions of one file, such as those of several dates."""

    samples: dict[str, LengthFrequency]
    failures: dict[str, str]
    """These samples make no distribution, for the reasons given."""
    source: str
    read: Provenance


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
    """Read a length distribution: counts by midlength or by class limits, or single fish with a `class_width`.

    `count="none"` says that each row is one fish, whatever the other columns are called.
    """
    found = read_distributions(
        source,
        length=length,
        count=count,
        lower=lower,
        upper=upper,
        class_width=class_width,
        where=where,
        sheet=sheet,
        separator=separator,
        decimal=decimal,
        keep_summary_rows=keep_summary_rows,
        progress=progress,
    )
    if isinstance(found, FrequencySamples):
        raise GrowthError(
            f"{found.source}: has a column for each sample. Choose one with --count, or call fit_mixtures."
        )
    return found


@asking_once
def read_distributions(
    source: Source,
    *,
    length: Choice = None,
    count: Choice = None,
    lower: Choice = None,
    upper: Choice = None,
    class_width: float | None = None,
    by: Choice = None,
    where: Where = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    keep_summary_rows: bool = False,
    progress: Progress = silent,
) -> LengthFrequency | FrequencySamples:
    """Read as `read_frequencies` does, but give a distribution for each group of `by` or each column of counts."""
    choices = {MIDLENGTH: length, COUNT: None if is_none(count) else count, LOWER: lower, UPPER: upper, GROUP: by}
    table = DataTable(source, choices, where, sheet, separator)
    wide = _sample_columns(table, class_width) if count is None and by is None else []
    roles = [MIDLENGTH] if is_none(count) else _roles(table, class_width, wide)
    chosen = table.select(roles, progress, decimal, keep_summary_rows=keep_summary_rows)
    if wide:
        chosen = _without_footnotes(chosen, roles[0])
    check_unit_columns(chosen)
    measures = [role for role in roles if role is not COUNT]
    bare = lengths_in_one_unit([chosen[role] for role in measures])
    read = chosen.provenance()
    makers: dict[str, Callable[[str], LengthFrequency]]
    if wide:
        columns = _counts_by_column(chosen, [table.heading(at) for at in wide])
        classes = _LengthClasses(measures, bare, columns, class_width, decimal)
        everything = np.arange(len(chosen.rows))
        classes.warn_of_repeats([everything])
        makers = {each.heading: partial(classes.sample, everything, at) for at, each in enumerate(columns)}
        read = replace(read, columns={**read.columns, "count": ",".join(makers)})
    elif COUNT in roles:
        classes, groups = _LengthClasses(measures, bare, [chosen[COUNT]], class_width, decimal), _groups(chosen)
        classes.warn_of_repeats(groups.values())
        makers = {name: partial(classes.sample, places, 0) for name, places in groups.items()}
    else:
        lengths = read_numbers(bare.columns, decimal)[0] * bare.factors[0]
        width = _width_for_single_fish(table, chosen, lengths, class_width, is_sure=is_none(count))
        makers = {name: partial(_single_fish, lengths[places], width) for name, places in _groups(chosen).items()}
    return _samples(makers, bare, read)


def _samples(
    makers: dict[str, Callable[[str], LengthFrequency]], bare: BareLengths, read: Provenance
) -> LengthFrequency | FrequencySamples:
    """Make each sample, under a name for messages. One that fails does not take the others with it."""
    if len(makers) == 1:
        data = next(iter(makers.values()))(read.source)
        data.read = read
        bare.describe(data)
        return data
    if len(makers) > MAX_SAMPLES:
        raise GrowthError(f"{read.source}: has {len(makers)} samples, and the limit is {MAX_SAMPLES}. Check --by.")
    samples, failures = {}, {}
    for name, make in makers.items():
        try:
            samples[name] = make(f"{read.source}, sample {name!r}")
            bare.describe(samples[name])
        except GrowthError as error:
            failures[name] = str(error)
    return FrequencySamples(samples, failures, read.source, read)


def _sample_name(text: str) -> str:
    # A workbook's dates come with a time of day.
    return re.sub(r"[ T]00:00(:00)?(\.0+)?$", "", text)


def _groups(chosen: ChosenRows) -> dict[str, Indices]:
    """Return the places of each group's rows. Dates and numbers are put in order, and other names stay as they come."""
    places = defaultdict(list)
    for place, name in enumerate(chosen.groups or [""] * len(chosen.rows)):
        places[name].append(place)
    names = list(places)
    if all(map(is_number, names)):
        names.sort(key=float)
    elif all(re.match(r"\d{4}-\d\d", name) for name in names):
        names.sort()
    return {_sample_name(name): np.array(places[name]) for name in names}


def _sample_columns(table: DataTable, class_width: float | None) -> list[int]:
    """Return the columns of a table that has the counts of one sample in each, or none if it is no such table."""
    headings, claimed = table.headings or [], set()
    for role in (MIDLENGTH, LOWER, UPPER):
        claimed |= set(table.locate(role) if table.choices[role] is not None else table.candidates(role)[:1])
    counts = [
        at
        for at, heading in enumerate(headings)
        if heading and at not in claimed and not names_a_total(heading) and not _holds_text(table, at)
    ]
    dated = [at for at in counts if names_a_time(headings[at])]
    if len(dated) > 1:
        first, has_limits = table.filled_columns()[0], table.has(LOWER) or table.has(UPPER)
        if claimed <= {first} and first < dated[0] and not has_limits:
            # The lengths stand in the margin, whose corner is often empty or says something else.
            table.choices[MIDLENGTH] = first + 1
        return dated
    counts = [at for at in counts if all(map(str.isdigit, table.first_cells(at))) and table.first_cells(at)]
    counts = [at for at in counts if not (_numbers_rows(table.first_cells(at)) or AGE.match(headings[at]))]
    if (
        class_width
        or table.has(COUNT)
        or len(counts) < 2
        or not any(_are_classes(table.first_cells(at)) for at in claimed)
    ):
        return []
    listed = ", ".join(quoted(headings[at]) for at in counts)
    caution(f"{table.source}: each of {listed} was taken as the counts of a sample. To split only one, give --count.")
    return counts


def _holds_text(table: DataTable, at: int) -> bool:
    cells = table.first_cells(at)
    return 2 * sum(map(is_text, cells)) > len(cells)


def _without_footnotes(chosen: ChosenRows, role: ColumnRole) -> ChosenRows:
    """Leave out the rows that have words for a length, and no number in any column."""
    has_number = np.logical_or.reduce([column.rows_where(is_value) for column in chosen.unused])
    notes = ~has_number & np.array([is_text(cell) for cell in chosen[role].cells])
    if notes.any():
        caution(f"{chosen.source}: left out the text in {named_rows(np.asarray(chosen.rows)[notes])}.")
    return chosen.without(notes, "text")


def _counts_by_column(chosen: ChosenRows, headings: list[str]) -> list[Column]:
    """Return the columns of a table of samples, in which an empty cell means no fish."""
    if twice := [heading for heading, times in Counter(map(_sample_name, headings)).items() if times > 1]:
        raise GrowthError(f"{chosen.source}: has several columns called {quoted(twice[0])}. Give each its own heading.")
    return [
        Column(
            chosen.source, _sample_name(each.heading), ["0" if c in MISSING else c for c in each.cells()], chosen.rows
        )
        for each in chosen.unused
        if each.heading in headings
    ]


def _width_for_single_fish(
    table: DataTable, chosen: ChosenRows, lengths: Array, width: float | None, *, is_sure: bool
) -> float:
    could_be_classes = not is_sure and bool(chosen.unused) and _are_classes(chosen[MIDLENGTH].cells[:HEAD_ROWS])
    if width is None:
        message = (
            f"{table.source}: has no column of counts. Choose it with --count, or if each row is one fish, "
            "give --class-width."
        )
        counts = [
            each.heading for each in chosen.unused if (each.numbers() >= 0).all() and not _numbers_rows(each.cells())
        ]
        raise Question(
            message, {"count": counts[0]} if could_be_classes and counts else {"class_width": _round_width(lengths)}
        )
    if could_be_classes:
        caution(f"{table.source}: each row was taken as one fish. If the rows are classes, choose --count.")
    for column in chosen.unused:
        dates = set(column.cells()) - MISSING
        if not chosen.groups and 1 < len(dates) <= MAX_SAMPLES and all(map(looks_like_date, dates)):
            caution(
                f"{table.source}: the fish of {len(dates)} dates were taken as one sample. To split each, give "
                f"--by={column.heading!r}."
            )
    check_single_fish(Sample(lengths, table.source, chosen.rows), lengths)
    check_class_width(lengths, checked_width(width), table.source)
    return width


def _round_width(lengths: Array) -> float:
    """Return a width such as 0.5, 1 or 2 that makes a usual number of classes, none finer than the measurements."""
    distinct = np.unique(lengths[np.isfinite(lengths)])
    least = max(np.ptp(distinct) / _USUAL_CLASSES, np.diff(distinct).min()) if len(distinct) > 1 else 1
    power = math.floor(math.log10(least))
    return next(width for digit in (1, 2, 5, 10) if (width := float(f"{digit}e{power}")) >= least * (1 - _SAME))


def _single_fish(lengths: Array, width: float, source: str) -> LengthFrequency:
    return LengthFrequency.from_lengths(lengths, width, source=source)


def _roles(table: DataTable, class_width: float | None, wide: list[int]) -> list[ColumnRole]:
    """Return the columns that this table has. `wide` are its columns of samples, which stand in for the counts."""
    chosen = [role for role in (MIDLENGTH, LOWER, UPPER) if table.choices[role] is not None]
    if table.headings is None and not chosen:
        filled = table.filled_columns()
        if len(filled) == 2 and class_width and _numbers_rows(table.first_cells(filled[0])):
            raise Question(
                f"{table.source}: has no header, and its first column may only number the rows. "
                "Give --length=2 if each row is one fish, or else --length=1 --count=2.",
                {"length": 2},
            )
        return {2: [MIDLENGTH, COUNT], 3: [LOWER, UPPER, COUNT]}.get(len(filled), [MIDLENGTH])
    limits = [role for role in (LOWER, UPPER) if table.has(role)]
    if MIDLENGTH not in chosen and (chosen or len(limits) == 2 or (limits and not table.has(MIDLENGTH))):
        return limits if wide else [*limits, COUNT]
    return [MIDLENGTH, COUNT] if not wide and _has_counts(table) else [MIDLENGTH]


def _has_counts(table: DataTable) -> bool:
    """Say whether a column called `fish`, `n` or `number` counts the fish. It may only tell them apart."""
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
        raise Question(
            f"{table.source}: {quoted(heading)} never repeats, so it may name the fish and not count them. "
            f"Give --count=none if each row is one fish, or else --count={quoted(heading)}.",
            {"count": "none"},
        )
    return True


def _are_classes(cells: Sequence[str]) -> bool:
    """Say whether lengths rise in even steps with few gaps, as those of single fish hardly would."""
    starts = [found[0].replace(",", ".") for cell in cells if (found := re.search(r"[0-9]{1,9}([.,][0-9]+)?", cell))]
    steps = np.diff(np.array(starts, dtype=float))
    return len(steps) >= _FEW_ROWS and bool(np.mean(np.isclose(steps, np.median(steps)) & (steps != 0)) > _MOST)


def _numbers_rows(cells: list[str]) -> bool:
    """Say whether most values are one more than the last, in the order given or once sorted."""
    if len(cells) < _FEW_ROWS or not all(re.fullmatch(r"[0-9]{1,15}", cell) for cell in cells):
        return False
    numbers = np.array(cells, dtype=np.int64)
    return bool(np.mean(np.diff(numbers) == 1) > _MOST or (np.diff(np.sort(numbers)) == 1).all())


class _LengthClasses:
    """These are the classes of a whole file, so that every sample in it has the same widths."""

    def __init__(
        self, roles: list[ColumnRole], bare: BareLengths, counts: list[Column], width: float | None, decimal: str | None
    ) -> None:
        columns, factors, self._source = bare.columns, bare.factors, counts[0].source
        if MIDLENGTH in roles and any(_CLASSES[0].fullmatch(cell) or cell[0] in "[(" for cell in columns[0].cells):
            roles, columns, factors = [LOWER, UPPER], _split_classes(columns[0]), factors * 2
        numbers = read_numbers([*columns, *counts], decimal)
        limits = [values * factor for values, factor in zip(numbers, factors, strict=False)]
        self._counts, given = numbers[len(columns) :], Sample(limits[0], self._source, counts[0].rows)
        for each in self._counts:
            given.refuse(each < 0, each, "the count {} is negative. Correct it, or write NA if it is missing.")
        classes, first, which = np.unique(np.column_stack(limits), axis=0, return_index=True, return_inverse=True)
        check_class_count(len(classes), self._source)
        self._which, self._rows, ends = which.ravel(), given.rows[first], classes[:, 0]
        self._width, self._midlengths = width, None
        if roles[0] is MIDLENGTH:
            given.refuse(
                np.isinf(limits[0]), limits[0], "{} is no midlength. Choose class limits with --lower or --upper."
            )
            self._midlengths = ends
            if width is None and len(ends) > 1:
                self._width = float(np.diff(ends).min())
        elif len(limits) == 2:
            self._low, self._high = ends, _exclusive(ends, classes[:, 1], self._source)
        elif roles[0] is UPPER:
            self._low, self._high = _lower_limits(ends, width, given), ends
        else:
            self._low, self._high = ends, -_lower_limits(-ends[::-1], width, given)[::-1]

    def warn_of_repeats(self, groups: Iterable[Indices]) -> None:
        if any(len(np.unique(self._which[places])) < len(places) for places in groups):
            caution(
                f"{self._source}: added up the rows that have the same class. To split each sample, give --by. "
                "To split only one, give --where."
            )

    def sample(self, places: Indices, column: int, source: str) -> LengthFrequency:
        """Return the distribution of some rows, with the counts of one column."""
        present, which = np.unique(self._which[places], return_inverse=True)
        counts, rows = np.bincount(which, self._counts[column][places]).astype(float), self._rows[present].tolist()
        if self._midlengths is not None:
            return LengthFrequency.from_midlengths(
                self._midlengths[present], counts, self._width, source=source, rows=rows
            )
        return LengthFrequency(
            self._low[present], self._high[present], counts, source=source, rows=rows
        ).with_empty_classes()


def _split_classes(column: Column) -> list[Column]:
    """Return the lower and upper limits in cells such as `10-12`, `[10, 12)`, `<10` and `30+`."""
    limits = {}
    for cell in dict.fromkeys(column.cells):
        found = next(filter(None, (pattern.fullmatch(cell) for pattern in _CLASSES)), None)
        if found is None:
            raise column.error(cell, "is not a class like the others. Write it as 10-12, <10 or 30+.")
        limits[cell] = {"low": "-inf", "high": "inf"} | found.groupdict()
    return [replace(column, cells=[limits[cell][end] for cell in column.cells]) for end in ("low", "high")]


@np.errstate(invalid="ignore")
def _exclusive(low: Array, high: Array, source: str) -> Array:
    """Return the upper limits, with classes such as 100–109 and 110–119 widened to meet."""
    gaps = np.round(low[1:] - high[:-1], 9)
    inner = gaps[np.isfinite(low[:-1]) & np.isfinite(high[1:])]
    step = float(inner.min(initial=math.inf))
    if not 0 < step < math.inf:
        return high
    usual = np.median((high - low)[np.isfinite(high - low)])
    if step > usual * (1 + _SAME) > 0 or (math.isclose(step, usual) and np.mean(inner == step) < 1 / 2):
        return high
    widened: Array = np.minimum(high + step, np.append(low[1:], math.inf))
    caution(
        f"{source}: each class was taken to include its upper limit, so that {low[1]:g}–{high[1]:g} runs up to "
        f"{widened[1]:g}."
    )
    return widened


def _lower_limits(upper: Array, width: float | None, given: Sample) -> Array:
    """Infer lower limits from sorted upper ones. If the last class is open, so is the first, as in R's mixdist."""
    steps = np.diff(upper[np.isfinite(upper)])
    if not len(steps):
        raise given.error("has only one length class.")
    width = width or float(steps.min())
    if np.isinf(upper[-1]):
        return np.append(-math.inf, upper[:-1])
    even = np.allclose(steps / width, np.round(steps / width), atol=CLASS_TOLERANCE)
    return (
        np.maximum(upper - width, np.append(-math.inf, upper[:-1]))
        if even
        else np.append(upper[0] - steps[0], upper[:-1])
    )
