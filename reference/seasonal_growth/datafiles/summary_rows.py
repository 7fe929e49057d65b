"""This module finds the rows of means and totals that people put under and among their fish.

A label is never enough, for `n`, `SE` and `total` are also codes, places and ways of measuring. A summary also has a
place, at the end of the table or of a block, and a shape that the fish's rows do not have.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seasonal_growth.arrays import Array, Mask
from seasonal_growth.coded_columns import CodedColumn, as_number
from seasonal_growth.datafiles.cells import MISSING, is_text, is_value

_PLAIN = re.compile(
    r"\b(means?|averages?|avg|xbar|median|(sub|grand)?totals?|totale|sums?|stdev|stddev|st(d|andard)?\W*(dev|err)\w*|"
    r"variance|minimum|maximum|count|sample size|mittel(wert)?|summe|gesamt|moyenne|somme|promedio|suma|gemiddelde|"
    r"totaal)\b",
    re.I,
)
# These are also names of places, readers and stages of maturity.
_SHORT = re.compile(
    r"(n|s\.?d|s\.?e|sem|std|cv|var|min|max|mode|range|all|overall|pooled|combined|media|ø|x̄|σ|(9\d ?% ?)?ci)(?!\w)\W*"
    r"(\(.*\)|ages?|length|fish)?",
    re.I,
)
_LONGEST_LABEL, _MOST_WORDS = 40, 4
_MOST_CLOSING_ROWS = 30
_MOST_ROWS_JUDGED = 20
"""So many rows with one label are enough to show what the label means."""
_NEARLY_ALWAYS = 0.95
_FAR_OUT = 2
"""A number that is so many times the largest fish's, or that part of the least, is no fish's."""
_RUN_OF_MEANS, _RUN_OF_NAMES = 5, 3
"""So many rows together with one label are fish. The means of a few groups may come together, but other names not."""
_MOST_SHARE = 1 / 3
"""A label on more than this share of the rows is a kind of fish."""


@dataclass(frozen=True)
class SummaryRows:
    found: Mask
    doubtful: Mask
    """These rows open with a label such as `Mean`, but look like fish."""


def find_summary_rows(columns: Sequence[CodedColumn], numeric: Collection[int]) -> SummaryRows:
    """Judge every row of a table. `numeric` has the places of the columns that hold numbers."""
    return _SummarySearch(columns, numeric).result()


def _is_label(cell: str) -> bool:
    if not 0 < len(cell) < _LONGEST_LABEL or cell[-1].isdigit() or len(cell.split()) > _MOST_WORDS:
        return False
    return bool(_PLAIN.search(cell) or _SHORT.fullmatch(cell))


def _decimals(cell: str) -> int:
    found = re.fullmatch(r"[-+]?\d*[.,](\d*?)0*", cell)
    return len(found[1]) if found else 0


@dataclass(frozen=True)
class _SummaryLabel:
    column: int
    text: str
    places: list[int]

    @property
    def is_plain(self) -> bool:
        return bool(_PLAIN.search(self.text))

    def is_a_kind_of_fish(self, rows: int) -> bool:
        reach = (_RUN_OF_MEANS if _PLAIN.fullmatch(self.text) else _RUN_OF_NAMES) - 1
        in_a_run = any(last - first == reach for first, last in zip(self.places, self.places[reach:], strict=False))
        return in_a_run or len(self.places) > max(_MOST_SHARE * rows, 1)


class _SummarySearch:
    def __init__(self, columns: Sequence[CodedColumn], numeric: Collection[int]) -> None:
        self._columns, self._size = columns, len(columns[0].codes)
        self._numeric = [at for at in numeric if at < len(columns)]
        self._labels = [label for label in self._all_labels() if not label.is_a_kind_of_fish(self._size)]
        self._labelled = np.zeros(self._size, dtype=bool)
        for label in self._labels:
            self._labelled[label.places] = True

    def _all_labels(self) -> list[_SummaryLabel]:
        places = defaultdict(list)
        for at, column in enumerate(self._columns):
            for place in np.flatnonzero(column.rows_where(_is_label)).tolist():
                places[at, column.cell(place)].append(place)
        return [_SummaryLabel(at, text, own) for (at, text), own in places.items()]

    def result(self) -> SummaryRows:
        found, doubtful = np.zeros((2, self._size), dtype=bool)
        label_columns: dict[int, int] = {}
        for label in self._labels:
            if self._names_a_statistic(label):
                label_columns |= dict.fromkeys(label.places, label.column)
            elif label.is_plain and len(label.places) <= _MOST_ROWS_JUDGED:
                doubtful[[place for place in label.places if self._opens(label, place)]] = True
        if label_columns:
            self._add_neighbours(label_columns)
        found[list(label_columns)] = True
        return SummaryRows(found, doubtful & ~found)

    def _names_a_statistic(self, label: _SummaryLabel) -> bool:
        """Judge a label by the place and shape of its rows, without regard to their neighbours."""
        places = label.places[:_MOST_ROWS_JUDGED]
        closes = places[0] >= self._closing_start
        if not label.is_plain:
            return all(self._is_unlike_fish(label, at) if closes else self._sums_up(label, at) for at in places)
        opens = all(self._opens(label, place) for place in places)
        if label.column in self._numeric or (closes and opens and _PLAIN.fullmatch(label.text)):
            return True
        # In the middle of a table and of a row, a gap or a stray number may well be a fish's.
        test = self._is_unlike_fish if closes or opens else self._is_calculated
        return 2 * sum(test(label, place) for place in places) > len(places)

    def _add_neighbours(self, label_columns: dict[int, int]) -> None:
        """Add the rows that carry on a block of summaries, with their label in the same column."""
        blocks = len(label_columns)
        others = {(place, label.column): label for label in self._labels for place in label.places}
        for step in (1, -1):
            for start in list(label_columns):
                column, place = label_columns[start], start + step
                while 0 <= place < self._size and place not in label_columns:
                    if label := others.get((place, column)):
                        joins = len(label.places) <= blocks or self._is_unlike_fish(label, place)
                    else:
                        joins = step == 1 and place >= self._closing_start and self._is_lone_word(column, place)
                    if not joins:
                        break
                    label_columns[place] = column
                    place += step

    def _opens(self, label: _SummaryLabel, place: int) -> bool:
        return all(column.cell(place) in MISSING for column in self._columns[: label.column])

    def _is_lone_word(self, at: int, place: int) -> bool:
        """Say whether a cell is text that is neither a kind of fish nor a fish's number."""
        column = self._columns[at]
        cell = column.cell(place)
        is_word = is_text(cell) and not re.search(r"\d(?![\d ]*%)", cell)
        return is_word and np.count_nonzero(column.codes == column.codes[place]) == 1

    @cached_property
    def _closing_start(self) -> int:
        """Return the place from which every row has a label, a strange word or no number."""
        start = self._size
        while start > max(self._size - _MOST_CLOSING_ROWS, 0) and (
            self._labelled[start - 1]
            or not any(is_value(column.cell(start - 1)) for column in self._columns)
            or (self._labelled[: start - 1].any() and self._has_lone_word_under_a_label(start - 1))
        ):
            start -= 1
        return start

    def _has_lone_word_under_a_label(self, place: int) -> bool:
        columns = {label.column for label in self._labels if 0 < place - label.places[-1] < _MOST_CLOSING_ROWS}
        return any(self._is_lone_word(column, place) for column in columns)

    @cached_property
    def _fish(self) -> Mask:
        return np.asarray(~self._labelled & (np.arange(self._size) < self._closing_start))

    @cached_property
    def _numbers(self) -> dict[int, Array]:
        """Return the fish's numbers in each numeric column, with NaN in the other rows."""
        numbers = {at: np.where(self._fish, self._columns[at].numbers(), np.nan) for at in self._numeric}
        return {at: values for at, values in numbers.items() if not np.isnan(values).all()}

    @cached_property
    def _ranges(self) -> dict[int, tuple[float, float]]:
        return {at: (np.nanmin(values), np.nanmax(values)) for at, values in self._numbers.items()}

    @cached_property
    def _most_decimals(self) -> dict[int, int]:
        columns = {at: self._columns[at].part(self._fish) for at in self._numbers}
        return {at: max(_decimals(each.texts[code]) for code in np.unique(each.codes)) for at, each in columns.items()}

    @cached_property
    def _always_filled(self) -> list[CodedColumn]:
        least = _NEARLY_ALWAYS * self._fish.sum()
        return [each for each in self._columns if (~each.rows_where(MISSING.__contains__) & self._fish).sum() > least]

    @cached_property
    def _block_starts(self) -> Array:
        return np.flatnonzero(self._fish & ~np.append(False, self._fish[:-1])).astype(float)

    @cached_property
    def _table_statistics(self) -> dict[int, Array]:
        return {at: _statistics(values) for at, values in self._numbers.items()}

    def _row_numbers(self, place: int) -> dict[int, float]:
        values = {at: as_number(self._columns[at].cell(place)) for at in self._numbers}
        return {at: value for at, value in values.items() if not np.isnan(value)}

    def _is_unlike_fish(self, label: _SummaryLabel, place: int) -> bool:
        has_gap = any(column.cell(place) in MISSING for column in self._always_filled)
        is_far_out = any(
            value > _FAR_OUT * self._ranges[at][1] > 0 or 0 < value < self._ranges[at][0] / _FAR_OUT
            for at, value in self._row_numbers(place).items()
        )
        return has_gap or is_far_out or self._is_calculated(label, place)

    def _is_calculated(self, label: _SummaryLabel, place: int) -> bool:
        cells = {at: self._columns[at].cell(place) for at in self._row_numbers(place)}
        return any(_decimals(cell) > self._most_decimals[at] for at, cell in cells.items()) or self._sums_up(
            label, place
        )

    def _sums_up(self, label: _SummaryLabel, place: int) -> bool:
        """Say whether most of a row's numbers are one statistic of the block above, or of the whole table."""
        values = self._row_numbers(place)
        block = int(np.searchsorted(self._block_starts, place)) - 1
        start = int(self._block_starts[block]) if block >= 0 else 0
        # Any fish may be the oldest or the smallest, so only such a label is tried as an extreme.
        is_extreme = bool(re.match("min|max", label.text, re.I))
        tried, least = (_EXTREMES, 1) if is_extreme else (_AVERAGES, len(values) // 2 + 1)
        for statistics in ({at: _statistics(self._numbers[at][start:place]) for at in values}, self._table_statistics):
            matches = [
                np.abs(statistics[at][tried] - value) <= 0.501 * 10.0 ** -_decimals(self._columns[at].cell(place))
                for at, value in values.items()
            ]
            if matches and np.sum(matches, axis=0).max() >= least:
                return True
        return False


_EXTREMES, _AVERAGES = slice(0, 2), slice(2, None)


@np.errstate(all="ignore")
def _statistics(values: Array) -> Array:
    """Return the least, the most, and then the count, sum, mean, median, SD and SE. One fish has none."""
    values = values[~np.isnan(values)]
    if len(values) < 2:
        return np.full(8, np.nan)
    n, sd = len(values), values.std(ddof=1)
    return np.array([values.min(), values.max(), n, values.sum(), values.mean(), np.median(values), sd, sd / n**0.5])
