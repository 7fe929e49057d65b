"""This module has the three kinds of data, checked once so that no model need check them again."""

import copy
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seasonal_growth.arrays import Array, Mask
from seasonal_growth.coded_columns import CodedColumn
from seasonal_growth.errors import GrowthError, caution, counted, named_rows
from seasonal_growth.provenance import Provenance
from seasonal_growth.times import are_dates, are_durations, in_days, per_year, periods_since_1970

LARGEST = 1e12
"""No age, length or count is this large, and squares of it are far from overflow."""
MAX_CLASSES = 1000
CLASS_TOLERANCE = 0.02
"""Class limits are often printed rounded, so they may be out by this share of a class."""
_ROUNDING = 1e-9


class Sample:
    """These are rows of numbers that know where they came from."""

    read: Provenance | None = None
    """This is what the reader did, if the sample came from one."""
    group: NDArray[np.str_] | None = None
    """This is the name of each row's group."""
    group_heading = "group"
    """This is the heading of the column that the groups came from."""
    year_start: float | None = None
    """This is the time of the calendar year at which the sample's times are whole numbers, if that is known."""
    length_unit: str | None = None
    """This is `cm`, `mm` or the like, if the file says so. Plots show it."""
    length_kind: str | None = None
    """This is `total`, `fork` or `standard`, if the file says so."""

    def __init__(self, first: ArrayLike, source: str, rows: Sequence[int] | None) -> None:
        self.source = source
        """This is the file or data set, for messages."""
        self.rows = np.arange(1, np.size(first) + 1) if rows is None else np.asarray(rows)
        """Each value's row in the source, counted from 1."""
        if not len(self):
            raise self.error("there are no rows of data.")

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} rows of {self.source}>"

    def error(self, message: str) -> GrowthError:
        return GrowthError(f"{self.source}: {message}")

    def refuse(self, faulty: Mask, values: Array, message: str) -> None:
        """Raise for the first faulty row, if there is one. Its value fills the `{}` in the message."""
        if faulty.any():
            first = int(faulty.argmax())
            raise GrowthError(f"{self.source}, row {self.rows[first]}: {message.format(f'{values[first]:.10g}')}")

    def part(self, kept: Mask, name: str) -> Self:
        part = copy.copy(self)
        vars(part).update({key: value[kept] for key, value in vars(self).items() if isinstance(value, np.ndarray)})
        part.source, part.read = f"{self.source}, group {name!r}", None
        return part

    def complete_rows(self, *columns: ArrayLike | None) -> list[Any]:
        """Return the columns without the rows in which any is masked, NaN, NaT or None. An absent column stays None."""
        try:
            arrays: list[Any] = [None if column is None else np.ma.asarray(column) for column in columns]
        except ValueError:
            raise self.error("every column must be a plain list of values.") from None
        present = [array for array in arrays if array is not None]
        if any(array.shape != self.rows.shape for array in present):
            raise self.error(f"needs one value in every column for each of its {len(self)} rows.")
        gaps = np.logical_or.reduce([missing(array) for array in present])
        if gaps.all():
            raise self.error("no row has a value in every column.")
        if gaps.any():
            rows = self.rows[gaps]
            caution(f"{self.source}: left out {counted(len(rows), 'row')} with a missing value ({named_rows(rows)}).")
            self.rows = self.rows[~gaps]
        return [None if array is None else array.data[~gaps] for array in arrays]

    def checked_numbers(self, values: ArrayLike, what: str, *, signed: bool = False) -> Array:
        try:
            if np.asarray(values).dtype.kind in "mM":
                raise TypeError
            numbers = np.array(values, dtype=float)
        except (TypeError, ValueError):
            raise self.error(f"every {what} must be a number.") from None
        if numbers.shape != self.rows.shape:
            raise self.error(f"needs one {what} for each of its {len(self)} rows.")
        self.refuse(~(np.abs(numbers) < LARGEST), numbers, f"{{}} is not a usable {what}. Correct it or leave it out.")
        if not signed:
            self.refuse(numbers < 0, numbers, f"the {what} {{}} is negative. Correct it, or write NA if it is missing.")
        return numbers


class GrowthSample(Sample):
    """These are observations of growth, to which a curve can be fitted."""

    count: Array | None = None
    """Each row stands for this many fish that are alike. None means one."""
    weights: Array | None = None
    """Each row is the mean of this many fish. None means one."""
    rows_are_known = False
    """The user has said how many fish a row stands for, so no unused column need be doubted as counts."""
    unused: tuple[CodedColumn, ...] = ()
    """These are the other columns of the file."""
    rows_are = "rows"

    def part(self, kept: Mask, name: str) -> Self:
        part = super().part(kept, name)
        part.unused = ()
        return part

    @property
    def n(self) -> int:
        """Return the number of observations: the rows, or with `count` the fish."""
        return len(self) if self.count is None else round(self.count.sum())

    @property
    def observations_by_row(self) -> Array:
        return np.ones(len(self)) if self.count is None else self.count

    @property
    def fish_by_row(self) -> Array:
        return self.observations_by_row if self.weights is None else self.weights

    def extent(self) -> str:
        """Return the sample in words, such as `345 fish in 34 rows of catch.csv`."""
        rows = f"{len(self)} {self.rows_are} of {self.source}"
        if self.weights is not None:
            return f"the means of {self.weights.sum():.10g} fish in {rows}"
        return rows if self.count is None else f"{self.n} fish in {rows}"


class LengthAtAge(GrowthSample):
    """These are ages in years, with lengths. Ages may be durations. Rows with a NaN or a mask are left out.

    With `count`, a row stands for that many fish. With `weights`, a row is the mean of that many.
    """

    def __init__(
        self,
        age: ArrayLike,
        length: ArrayLike,
        *,
        age_unit: str = "years",
        count: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        group: ArrayLike | None = None,
        source: str = "the data",
        rows: Sequence[int] | None = None,
    ) -> None:
        super().__init__(age, source, rows)
        if count is not None and weights is not None:
            raise GrowthError(
                "give --count if a row stands for several fish, or --weights if it is their mean, not both."
            )
        ages, length, groups, count, weights = self.complete_rows(age, length, group, count, weights)
        age, age_unit = (in_days(ages), "days") if are_durations(ages) else (ages, age_unit)
        self.group = None if groups is None else groups.astype(str)
        self.age_unit = age_unit
        self.given_age = self.checked_numbers(age, "age", signed=True)
        """These are the ages as they were given, in `age_unit`."""
        self.age = self.given_age / per_year(age_unit)
        self.length = self.checked_numbers(length, "length")
        self.count, self.weights = self._numbers_of_fish(count), self._numbers_of_fish(weights)

    def _numbers_of_fish(self, given: ArrayLike | None) -> Array | None:
        if given is None:
            return None
        fish = self.checked_numbers(given, "number of fish")
        self.refuse(fish < 1 / LARGEST, fish, "the number of fish is {}. Leave the row out.")
        return fish


class Tags(GrowthSample):
    """These are fish measured at release and at recapture. Times are decimal years, or dates as `datetime64` or `date`.

    If only the years at liberty are known, give them as `recaptured`, and None as `released`. A duration as
    `recaptured` is always the time at liberty. Rows with a NaN or a mask are left out.
    """

    def __init__(
        self,
        released: ArrayLike | None,
        recaptured: ArrayLike,
        release_length: ArrayLike,
        recapture_length: ArrayLike,
        *,
        group: ArrayLike | None = None,
        source: str = "the data",
        rows: Sequence[int] | None = None,
    ) -> None:
        super().__init__(recaptured, source, rows)
        start, end, release_length, recapture_length, groups = self.complete_rows(
            released, recaptured, release_length, recapture_length, group
        )
        self.group = None if groups is None else groups.astype(str)
        self.dated = start is not None
        if not self.dated and are_dates(end):
            raise self.error("dates of recapture need dates of release. Give those, or the times at liberty.")
        start = start if self.dated else np.zeros(len(self))
        self.released, self.first_month = self._times(start, "time of release", day_ends=False)
        if are_durations(end) and are_dates(start):
            end = start.astype("datetime64[D]") + np.round(in_days(end)).astype("timedelta64[D]")
        elif are_durations(end):
            end = self.released + in_days(end) / per_year("days")
        self.recaptured, self.last_month = self._times(end, "time of recapture", day_ends=True)
        if are_dates(start):
            self.year_start = 0.0
        self.release_length = self.checked_numbers(release_length, "length at release")
        self.recapture_length = self.checked_numbers(recapture_length, "length at recapture")
        self.liberty = self.recaptured - self.released
        self.increment = self.recapture_length - self.release_length
        self.refuse(
            self.liberty < 0,
            np.round(-self.liberty, 4),
            "the recapture is {} years before the release. Correct the row, or check --date-order.",
        )

    def require_dates(self) -> None:
        if not self.dated:
            raise self.error("a season needs the times of release. Choose them with --released, or fit fabens.")

    def _times(self, given: NDArray[Any], what: str, *, day_ends: bool) -> tuple[Array, Array]:
        """Return times as years, and as months of 1/12 year in which both the first day and the last count."""
        if not are_dates(given):
            years = in_days(given) / per_year("days") if are_durations(given) else given
            years = self.checked_numbers(years, what, signed=True)
            return years, 12 * years
        days = given.astype("datetime64[D]")
        years = self.checked_numbers(1970 + periods_since_1970(days, "Y"), what, signed=True)
        return years, 12 * 1970 + periods_since_1970(days, "M", day_ends)


class LengthFrequency(Sample):
    """These are counts in length classes. The first class may start at −inf and the last may end at inf."""

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike,
        *,
        source: str = "the data",
        rows: Sequence[int] | None = None,
    ) -> None:
        super().__init__(count, source, rows)
        lower, upper, count = self.complete_rows(lower, upper, count)
        check_class_count(len(self), source)
        limits = [np.array(limit, dtype=float) for limit in (lower, upper)]
        for limit in limits:
            self.checked_numbers(np.where(np.isinf(limit), 0, limit), "class limit", signed=True)
        order = np.argsort(limits[0])
        self.count = self.checked_numbers(count, "count")[order]
        self.lower, self.upper, self.rows = limits[0][order], limits[1][order], self.rows[order]
        self.refuse(self.upper <= self.lower, self.lower, "the class from {} has no width. Correct its limits.")
        overlaps = np.append(False, self.lower[1:] < self.upper[:-1] - _ROUNDING * np.abs(self.lower[1:]))
        self.refuse(overlaps, self.lower, "the class from {} overlaps another. Give each class once.")
        self.open = np.isinf(self.upper - self.lower)
        if self.open.all():
            raise self.error("has no length class with two limits.")
        self.usual_width = float(np.median((self.upper - self.lower)[~self.open]))
        self.width = np.where(self.open, self.usual_width, self.upper - self.lower)
        """An open class is given the usual width, so that it has a midlength to be drawn at."""
        self.midlength = np.where(np.isinf(self.lower), self.upper - self.width / 2, self.lower + self.width / 2)

    def with_empty_classes(self) -> "LengthFrequency":
        """Fill the gaps between the classes with empty ones of about the usual width."""
        gaps = (self.lower[1:] - self.upper[:-1]) / self.usual_width
        check_class_count(len(self) + gaps.sum(), self.source)
        edges = [
            np.linspace(self.upper[at], self.lower[at + 1], max(round(gaps[at]), 1) + 1)
            for at in np.flatnonzero(gaps > CLASS_TOLERANCE)
        ]
        if not edges:
            return self
        lower = np.concatenate([self.lower, *(each[:-1] for each in edges)])
        upper = np.concatenate([self.upper, *(each[1:] for each in edges)])
        return LengthFrequency(lower, upper, np.pad(self.count, (0, len(lower) - len(self))), source=self.source)

    @classmethod
    def from_midlengths(
        cls,
        midlength: ArrayLike,
        count: ArrayLike,
        width: float | None = None,
        *,
        source: str = "the data",
        rows: Sequence[int] | None = None,
    ) -> "LengthFrequency":
        """Make classes of one width, by default the least step between them.

        Absent ones are empty, and repeats add up.
        """
        given = Sample(midlength, source, rows)
        midlength, count = given.complete_rows(midlength, count)
        middle, counts = given.checked_numbers(midlength, "length"), given.checked_numbers(count, "count")
        distinct = np.unique(middle)
        if len(distinct) < 2:
            raise given.error("has only one length class.")
        width = checked_width(float(np.diff(distinct).min()) if width is None else width)
        check_class_count(np.ptp(distinct) / width + 1, source)
        steps = (middle - distinct[0]) / width
        given.refuse(
            np.abs(steps - np.round(steps)) > CLASS_TOLERANCE,
            middle,
            f"{{}} does not fit classes {width:g} wide. Give --class-width, or columns of lower and upper limits.",
        )
        return cls.from_even_classes(
            distinct[0] - width / 2, width, np.bincount(np.round(steps).astype(int), counts), source
        )

    @classmethod
    def from_lengths(
        cls, length: ArrayLike, width: float, *, source: str = "the data", rows: Sequence[int] | None = None
    ) -> "LengthFrequency":
        """Count single fish into classes that start at multiples of `width`."""
        given = Sample(length, source, rows)
        lengths = given.checked_numbers(given.complete_rows(length)[0], "length")
        check_class_count(np.ptp(lengths) / checked_width(width) + 1, source)
        # The allowance keeps 0.3 in the class that starts at 3 × 0.1.
        steps = np.floor(lengths / width + _ROUNDING)
        return cls.from_even_classes(steps.min() * width, width, np.bincount((steps - steps.min()).astype(int)), source)

    @classmethod
    def from_even_classes(cls, start: float, width: float, count: ArrayLike, source: str) -> "LengthFrequency":
        edges = start + width * np.arange(np.size(count) + 1)
        return cls(edges[:-1], edges[1:], count, source=source)


def missing(values: "np.ma.MaskedArray[Any, Any]") -> Mask:
    """Find the values that are masked, or are NaN, NaT, None or pandas' NA."""
    data = values.data
    if data.dtype.kind == "O":
        absent = np.array([str(value) in ("None", "nan", "NaN", "NaT", "<NA>") for value in data], dtype=bool)
    else:
        absent = data != data
    return np.asarray(np.ma.getmaskarray(values) | absent)


def checked_width(width: float) -> float:
    if not 1 / LARGEST < width < LARGEST:
        raise GrowthError(f"{width:g} is not a usable width for a length class. Give a --class-width above 0.")
    return width


def check_class_count(classes: float, source: str) -> None:
    if classes > MAX_CLASSES:
        raise GrowthError(f"{source}: makes more than the limit of {MAX_CLASSES:,} length classes. Use wider classes.")
