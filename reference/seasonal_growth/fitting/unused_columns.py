"""This module warns when a column that a fit did not use seems to matter.

A column matters if it counts the fish of each row, if it shows one animal in several rows, or if the residuals differ
between its values. Each is judged from the numbers, so it works in any language. A heading only adds to the evidence.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import bdtrc, fdtrc, stdtr

from seasonal_growth.arrays import Array, Indices, Mask
from seasonal_growth.coded_columns import CodedColumn
from seasonal_growth.datafiles.cells import MISSING, quoted
from seasonal_growth.datafiles.headings import (
    COUNT,
    HeadingMatch,
    date_part,
    may_name_a_count,
    names_a_date,
    names_an_animal,
    words,
)
from seasonal_growth.errors import caution, names_flags
from seasonal_growth.samples import LengthAtAge, Tags

_FALSE_ALARMS = 0.01
"""This is the chance that a file's residuals differ by chance in some column. It is shared among the columns."""
_SURE = 0.0005
"""Counts and repeated animals need a p below this in their column, because a file may have many columns."""
_LEAST_SHARE = 0.03
"""A difference must explain this share of the scatter. Among thousands of fish, any other is real but trivial."""
_LEAST_ROWS_OF_A_VALUE, _LEAST_ROWS_OF_A_LINE = 3, 5
_MOST_SDS = 3
"""A residual counts as at most so many standard deviations, so that one slip cannot accuse its group."""
_LEAST_SCALE = 0.3
"""No fish is expected to scatter less than this share of the average."""
_EXACT = 1e-9
_FEW_VALUES = 12
"""A column of numbers with no more values may be codes, as of sites or months."""
_FOLLOWS, _RESTATES = 0.5, 0.9
"""With these rank correlations, many numbers are another measure of the fish, and a few only restate age or length."""
_SAME_AGE, _FAR_APART = 1.1, 1.5
"""Ages within the first ratio are alike. One stock's fish of like age seldom differ in length by the second."""
_MEASURING_ERROR = 0.03
"""One animal may seem to shrink by this share, or to have lengths so far apart at one age."""
_MOSTLY = 0.85
_MOST_OLD_FISH = 2 / 3
"""An old animal hardly grows, so error makes it seem to shrink more often. Still, this share of its steps must not."""
_LEAST_ANIMALS = 5
"""Fewer series of lengths are more likely the means of sexes or sites than animals."""
_LEAST_STEPS = 6
_WIDE_RANGE = 3
"""The commonest age in a sample has at least so many times the fish of the rarest."""


@np.errstate(all="ignore")
def warn_of_unused_columns(data: LengthAtAge | Tags, residuals: Array, *, takes_by: bool = True) -> None:
    """Warn of each unused column that matters. A row that was not fitted has a residual of NaN.

    `takes_by` says whether the method can fit each group on its own, which is then advised.
    """
    fitted = np.isfinite(residuals)
    if data.unused and fitted.sum() >= 2 * _LEAST_ROWS_OF_A_VALUE:
        columns = [column.part(fitted) for column in data.unused]
        for message in _FittedRows(data.part(fitted, ""), residuals[fitted], data).doubts(columns, takes_by):
            caution(f"{data.source}: {message}")


@dataclass(frozen=True, eq=False)
class _UnusedColumn:
    coded: CodedColumn

    @cached_property
    def present(self) -> Mask:
        return ~self.coded.rows_where(MISSING.__contains__)

    @cached_property
    def sizes(self) -> Indices:
        """Return the number of rows that have each text, with 0 for a missing value."""
        return np.bincount(self.coded.codes[self.present], minlength=len(self.coded.texts))

    @cached_property
    def numbers(self) -> Array | None:
        """Return the number with which each cell begins, as in `160-169`, or None if some begin with none."""
        starts = [re.match(r"[<>≤≥(\[]?=? ?(-?\d*[.,]?\d+)|", text) for text in self.coded.texts]
        numbers = replace(self.coded, texts=[(found and found[1]) or "" for found in starts]).numbers()
        return None if np.isnan(numbers[self.present]).mean() > 1 - _MOSTLY else numbers

    def restates(self, other: "_UnusedColumn") -> bool:
        """Say whether two columns make the same groups, as a site's name and its number do."""
        pairs = np.unique(self.coded.codes.astype(np.int64) * len(other.sizes) + other.coded.codes)
        return len(pairs) == len(np.unique(self.coded.codes)) == len(np.unique(other.coded.codes))

    @cached_property
    def is_serial(self) -> bool:
        """Say whether the numbers go up one at a time down the file, as those given to fish do."""
        steps = np.diff(self.numbers[self.present]) if self.numbers is not None else np.zeros(0)
        steps = steps[steps != 0]
        return len(steps) >= _LEAST_STEPS and bool(np.mean(steps == 1) > _MOSTLY)


class _FittedRows:
    def __init__(self, data: LengthAtAge | Tags, residuals: Array, whole: LengthAtAge | Tags) -> None:
        self._data, self._tagged = data, isinstance(data, Tags)
        self._animals_known = bool(whole.read and "fish" in whole.read.columns) or (data.fish_by_row != 1).any()
        if isinstance(data, Tags):
            self._time, self._length, observed = data.released, data.release_length, data.increment
        else:
            self._time, self._length, observed = data.age, data.length, data.length
        self._residuals, self._fitted = residuals, observed - residuals
        self._is_exact = not np.abs(residuals).max() > _EXACT * np.abs(observed).max()
        self._scale = _smooth_scale(self._fitted, residuals * np.sqrt(self._precision)) / np.sqrt(self._precision)
        self._scores = (
            np.zeros_like(residuals) if self._is_exact else np.clip(residuals / self._scale, -_MOST_SDS, _MOST_SDS)
        )

    @property
    def _precision(self) -> Array:
        return np.ones(len(self._data)) if self._data.weights is None else self._data.weights

    def doubts(self, unused: list[CodedColumn], takes_by: bool) -> Iterator[str]:
        columns = [column for column in map(_UnusedColumn, unused) if column.present.any()]
        independent = np.ones(len(self._data), dtype=bool)
        if counts := next(filter(self._may_count, columns), None):
            columns.remove(counts)
            yield self._about_counts(counts.coded.heading)
        columns = [column for column in columns if np.count_nonzero(column.sizes) > 1 and column.sizes.max() > 1]
        repeating = [] if self._animals_known else list(filter(self._repeats_animals, columns))
        if repeating:
            names = max(repeating, key=lambda each: (names_an_animal(each.coded.heading), np.count_nonzero(each.sizes)))
            yield self._about_animals(names)
            # The other columns are judged on each animal's first row, as its later ones are no new evidence.
            independent = ~names.present
            independent[np.unique(names.coded.codes, return_index=True)[1]] = True
        columns = [column for column in columns if column not in repeating and not self._describes_size(column)]
        columns = [column for column in columns if not self._describes_time(column)]
        tests = [(column, test) for column in columns if (test := self._difference(column, independent))]
        reported: list[_UnusedColumn] = []
        for column, (p, share) in sorted(tests, key=lambda each: -each[1][1]):
            if p < _FALSE_ALARMS / len(tests) and share > _LEAST_SHARE and not any(map(column.restates, reported)):
                reported.append(column)
                yield self._about_groups(column, takes_by)

    def _may_count(self, column: _UnusedColumn) -> bool:
        if self._tagged or self._data.rows_are_known:
            return False
        values, heading = column.coded.numbers()[column.present], column.coded.heading
        if not ((values >= 0).all() and values.max() > 1) or column.is_serial:
            return False
        # A column called `fish` or `number` may only tell the fish apart, and then it never repeats.
        may_name = (names_an_animal(heading) or heading.lower() == "number") and self._has_single_fish
        if COUNT.match(heading) in (HeadingMatch.CLEAR, HeadingMatch.SHORT) and not may_name:
            return not (self._has_single_fish and column.sizes.max() == 1 and len(values) > _FEW_VALUES)
        if may_name_a_count(heading) and not (values % 1).any():
            return bool(self._are_means or values.min() <= 1 < column.sizes.max())
        if (values % 1).any() or names_an_animal(heading):
            return False
        if self._are_means and values.min() >= 1:
            # Fewer fish are caught at each greater age, whereas a count of rings or of eggs would rise.
            with_age = _correlation(_ranks(values), _ranks(self._time[column.present]))
            if COUNT.match(heading) or words(heading) == {"sample", "size"}:
                return with_age < _RESTATES
            return (
                with_age < -_FOLLOWS
                and values.max() > _WIDE_RANGE * values.min()
                and _chance(-with_age, len(values)) < _FALSE_ALARMS
            )
        if self._are_tallied and values.min() == 1 and np.mean(values == 1) > 1 / 2:
            return True
        return self._peaks_within_each_age(values, column.present)

    @cached_property
    def _are_tallied(self) -> bool:
        """Say whether no two rows have one age and length, although single fish would often have tied by chance."""
        ages, lengths = np.unique(np.column_stack([self._time, self._length]), axis=0).T
        steps = np.round(np.diff(lengths)[np.diff(ages) == 0], 9)
        if len(ages) < len(self._time) or not len(steps):
            return False
        # Chance gives one tie for every two pairs of fish that are one step of the ruler apart.
        return bool(np.exp(-np.count_nonzero(steps == steps.min()) / 2) < _SURE)

    @cached_property
    def _are_means(self) -> bool:
        """Say whether the ages go up in even steps with a row or two for each, as in a table of means by sex."""
        steps = np.round(np.diff(np.unique(self._time)), 2)
        groups = 1 if self._data.group is None else len(np.unique(self._data.group))
        return len(self._time) <= max(2, groups) * (len(steps) + 1) and bool(np.mean(steps == np.median(steps)) > 1 / 2)

    @cached_property
    def _has_single_fish(self) -> bool:
        return not (self._are_in_classes or self._are_means)

    @cached_property
    def _are_in_classes(self) -> bool:
        """Say whether the lengths of each age go up in even steps, as in an age-length key."""
        ages, lengths = np.unique(np.column_stack([self._time, self._length]), axis=0).T
        steps = np.round(np.diff(lengths)[np.diff(ages) == 0], 9)
        return len(steps) >= _LEAST_STEPS and bool(np.mean(steps == np.median(steps)) > 1 / 2)

    def _peaks_within_each_age(self, values: Array, present: Mask) -> bool:
        """Say whether the values are largest at the usual length of each age, as the counts of a key are."""
        if not self._are_in_classes:
            return False
        ages = np.unique(self._time[present], return_inverse=True)[1]

        def within_ages(each: Array) -> Array:
            return np.asarray(each - (np.bincount(ages, each) / np.bincount(ages))[ages])

        distance = within_ages(np.abs(within_ages(self._length[present])))
        correlation = -_correlation(within_ages(np.log1p(values)), distance)
        return correlation > _FOLLOWS and _chance(correlation, len(values) - ages.max() - 1) < _SURE

    def _repeats_animals(self, column: _UnusedColumn) -> bool:
        """Say whether the rows that share a value could be one animal, and are more alike than chance would have."""
        if np.count_nonzero(column.sizes) < _LEAST_ANIMALS:
            return False
        rows = np.flatnonzero(column.present)
        rows = rows[np.lexsort((self._length[rows], self._time[rows], column.coded.codes[rows]))]
        shared = np.diff(column.coded.codes[rows]) == 0
        first, second = rows[:-1][shared], rows[1:][shared]
        growth, is_later = self._length[second] - self._length[first], self._time[second] > self._time[first]
        error = _MEASURING_ERROR * self._length[first]
        # A table of recaptures repeats an animal harmfully only if it measures each from the same release.
        possible = (growth == 0) & ~is_later if self._tagged else np.where(is_later, growth >= -error, growth <= error)
        is_named = names_an_animal(column.coded.heading)
        if is_named and self._tagged:
            return bool(possible.any())
        if is_named and not self._starts_again(column):
            return bool(np.mean(possible | is_later) > _MOSTLY and possible.mean() > _MOST_OLD_FISH)
        # In a file that is sorted by length, the fish's numbers follow their size. Unlike a class, each has one length.
        numbers_fish = column.is_serial and not (growth.any() and self._is_length_class(column))
        if possible.mean() < _MOSTLY or (self._describes_size(column) and not numbers_fish):
            return False
        shares = np.unique(self._length, return_counts=True)[1] / len(self._length)
        same = int(np.count_nonzero(growth == 0))
        if same > len(growth) / 2:
            return bool(bdtrc(same - 1, len(growth), shares @ shares) < _SURE)
        alike = _correlation(self._scores[first], self._scores[second])
        is_many = np.count_nonzero(column.sizes > 1) >= _LEAST_ANIMALS and is_later.mean() > _MOSTLY
        return bool(is_many and _chance(alike, len(first)) < _SURE)

    def _starts_again(self, column: _UnusedColumn) -> bool:
        """Say whether a column counts 1, 2, 3 through fish of several ages, as numbers within each haul do."""
        if column.numbers is None:
            return False
        counting = np.diff(column.numbers) == 1
        return bool(counting.mean() > 1 / 2 and np.diff(self._time)[counting].any())

    def _describes_time(self, column: _UnusedColumn) -> bool:
        """Say whether a column is the day of capture that the times already hold, or a class of those times."""
        heading, times = column.coded.heading, self._time[column.present]
        if (names_a_date(heading) or date_part(heading) in (1, 2)) and (times % 1).any():
            return True
        return not self._tagged and column.numbers is not None and _are_classes(column, times)

    def _describes_size(self, column: _UnusedColumn) -> bool:
        """Say whether a column follows from a fish's size or age, as its weight, class or second reading does."""
        values = np.count_nonzero(column.sizes)
        if values <= _FEW_VALUES and self._parts_fish_of_one_age(column):
            return False
        sizes = [self._length, self._time]
        if isinstance(self._data, Tags):
            sizes = [self._length, self._data.increment, self._data.recapture_length, self._data.liberty]
        if column.numbers is not None and values > 2:
            known = ~np.isnan(column.numbers)
            ranks = _ranks(column.numbers[known])
            closest = max(abs(_correlation(ranks, _ranks(each[known]))) for each in sizes)
            has_fractions = bool((column.numbers[known] % 1).any())
            if closest > (_FOLLOWS if values > _FEW_VALUES else _RESTATES) or (values > _FEW_VALUES and has_fractions):
                return True
        return not self._tagged and self._is_length_class(column)

    def _is_length_class(self, column: _UnusedColumn) -> bool:
        """Say whether a column cuts the lengths into ranges that either meet or differ in age, unlike two stocks."""
        codes, lengths = column.coded.codes[column.present], self._length[column.present]
        if not _are_classes(column, lengths):
            return False
        means = (np.bincount(codes, lengths) / np.bincount(codes))[codes]
        order = np.argsort(lengths)
        gaps = np.diff(lengths[order])[np.diff(codes[order]) != 0]
        return bool(gaps.min() < np.std(lengths - means)) or _correlation(means, self._time[column.present]) > _FOLLOWS

    def _parts_fish_of_one_age(self, column: _UnusedColumn) -> bool:
        """Say whether fish of like age are far apart in length if their values differ, as sprat and cod are."""
        if self._tagged:
            return False
        rows = np.flatnonzero(column.present)
        rows = rows[np.argsort(self._time[rows], kind="stable")]
        ages = self._time[rows]
        across = (np.diff(column.coded.codes[rows]) != 0) & (ages[1:] <= _SAME_AGE * ages[:-1])
        steps = np.abs(np.diff(np.log(self._length[rows])))[across]
        return len(steps) > 1 and bool(np.median(steps) > np.log(_FAR_APART))

    def _difference(self, column: _UnusedColumn, independent: Mask) -> tuple[float, float] | None:
        """Return the p of an F test that each value has its own line of residuals, and the share that explains."""
        rows = column.present & independent
        rows &= (
            np.bincount(column.coded.codes[rows], minlength=len(column.sizes))[column.coded.codes]
            >= _LEAST_ROWS_OF_A_VALUE
        )
        values, groups = np.unique(column.coded.codes[rows], return_inverse=True)
        if len(values) < 2 or self._is_exact:
            return None
        scale, weights = self._scale[rows], self._data.observations_by_row[rows]
        line = self._fitted[rows], self._scores[rows] * scale, weights / scale**2
        (common, common_terms), (apart, terms) = _lines(np.zeros_like(groups), *line), _lines(groups, *line)
        added, df = terms - common_terms, weights.sum() - terms
        if df < 2 or added < 1:
            return None
        f = (common - apart) / added / max(apart / df, _EXACT * common)
        return float(fdtrc(added, df, f)), (common - apart - added * apart / df) / common

    def _about_counts(self, heading: str) -> str:
        cures = [
            f"If a row stands for that many fish, give --count={heading!r}.",
            f"If a row is the mean of that many, give --weights={heading!r}.",
        ]
        likeliest_first = " ".join(cures[::-1] if self._are_means else cures)
        doubt = f"{quoted(heading)} looks like numbers of fish, and was not used."
        return f"{doubt} {likeliest_first} If neither, give --count=none."

    def _about_animals(self, column: _UnusedColumn) -> str:
        heading, sizes = column.coded.heading, column.sizes
        cure = "To pair its successive captures" if self._tagged else "To use each animal once at each age"
        return (
            f"{quoted(heading)} seems to show the same animal in several rows: {sizes.sum()} rows have only "
            f"{np.count_nonzero(sizes)} values. Each row was taken as another fish. {cure}, give --fish={heading!r}."
        )

    def _about_groups(self, column: _UnusedColumn, takes_by: bool) -> str:
        heading = column.coded.heading
        pulls = np.bincount(column.coded.codes, self._scores * column.present, len(column.sizes))
        largest = column.coded.texts[int(np.nanargmax(pulls / np.sqrt(column.sizes)))]
        apart = f"give --by={heading!r}" if names_flags() else f"call fit_groups with --by={heading!r}"
        each = f"To fit each, {apart}. " if takes_by else ""
        return (
            f"growth differs between the values of {quoted(heading)}, which was not used, so one curve mixes them. "
            f"{each}To fit one, give a condition such as --where={f'{heading}={largest}'!r}."
        )


def _are_classes(column: _UnusedColumn, measure: Array) -> bool:
    """Say whether the column's values cut a measure into ranges that do not overlap."""
    codes = column.coded.codes[column.present]
    order = np.argsort(measure, kind="stable")
    changes = np.diff(codes[order]) != 0
    return bool(changes.sum() < np.count_nonzero(column.sizes) and np.diff(measure[order])[changes].all())


def _smooth_scale(fitted: Array, residuals: Array) -> Array:
    """Return the standard deviation at each fitted value, from a line through the sizes of the residuals."""
    sizes, centred = np.abs(residuals), fitted - fitted.mean()
    line = sizes.mean() + np.nan_to_num(centred @ sizes / (centred @ centred)) * centred
    return np.asarray(np.sqrt(np.pi / 2) * np.maximum(line, _LEAST_SCALE * sizes.mean()))


def _lines(groups: Indices, x: Array, y: Array, weights: Array) -> tuple[float, int]:
    """Fit a straight line in each group, and return the RSS and the number of terms."""
    total, rows = np.bincount(groups, weights), np.bincount(groups)
    x_scale = float(np.abs(x).max())
    x, y = (each - (np.bincount(groups, weights * each) / total)[groups] for each in (x, y))
    squares, products = np.bincount(groups, weights * x * x), np.bincount(groups, weights * x * y)
    # The small groups share one slope, as a line of their own would fit them too well.
    sharing = np.where(rows < _LEAST_ROWS_OF_A_LINE, len(total), np.arange(len(total)))
    squares, products = np.bincount(sharing, squares), np.bincount(sharing, products)
    sloping = squares > _EXACT * np.bincount(sharing, total) * x_scale**2
    return float(weights @ y**2 - np.sum(products[sloping] ** 2 / squares[sloping])), len(total) + int(sloping.sum())


def _ranks(values: Array) -> Array:
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - counts / 2)[which])


def _correlation(first: Array, second: Array) -> float:
    if len(first) < 2:
        return 0.0
    first, second = first - first.mean(), second - second.mean()
    return float(np.nan_to_num(first @ second / np.sqrt((first @ first) * (second @ second))))


def _chance(correlation: float, n: int) -> float:
    """Return the chance of so high a correlation among so many independent pairs."""
    return float(stdtr(n - 2, -correlation * np.sqrt((n - 2) / max(1 - correlation**2, _EXACT)))) if n > 2 else 1.0
