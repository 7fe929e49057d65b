"""The three kinds of data, checked once so that no model need check them again."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seasonal_growth.arrays import Array
from seasonal_growth.errors import GrowthError

LARGEST = 1e12
"""No age, length or count is this large, and squares of it are far from overflow."""
MAX_CLASSES = 1000
PER_YEAR = {"years": 1.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25}


class Sample:
    """Rows of numbers that know where they came from."""

    def __init__(self, first: ArrayLike, source: str, rows: Sequence[int] | None) -> None:
        self.source = source
        """The file or data set, for messages."""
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

    def refuse(self, faulty: NDArray[np.bool_], values: Array, message: str) -> None:
        """Raise for the first faulty row, if there is one. Its value fills the `{}` in the message."""
        if faulty.any():
            first = int(faulty.argmax())
            raise GrowthError(f"{self.source}, row {self.rows[first]}: {message.format(f'{values[first]:.10g}')}")

    def _numbers(self, values: ArrayLike, what: str, *, signed: bool = False) -> Array:
        try:
            numbers = np.array(values, dtype=float)
        except (TypeError, ValueError):
            raise self.error(f"every {what} must be a number.") from None
        if numbers.shape != self.rows.shape:
            raise self.error(f"needs one {what} for each of its {len(self)} rows.")
        self.refuse(~(np.abs(numbers) < LARGEST), numbers, f"{{}} is not a usable {what}. Correct it or leave it out.")
        if not signed:
            self.refuse(numbers < 0, numbers, f"the {what} {{}} is negative. Correct it, or write NA if it is missing.")
        return numbers


class LengthAtAge(Sample):
    """Ages in years, and lengths."""

    def __init__(
        self,
        age: ArrayLike,
        length: ArrayLike,
        *,
        age_unit: str = "years",
        source: str = "the data",
        rows: Sequence[int] | None = None,
    ) -> None:
        super().__init__(age, source, rows)
        self.age_unit = age_unit
        self.given_age = self._numbers(age, "age", signed=True)
        """The ages as they were given, in `age_unit`."""
        self.age = self.given_age / per_year(age_unit)
        self.length = self._numbers(length, "length")


class Tags(Sample):
    """Fish measured at release and at recapture. Times are decimal years, or dates as `datetime64` or `date`.

    If only the years at liberty are known, give them as `recaptured`, and None as `released`.
    """

    def __init__(
        self,
        released: ArrayLike | None,
        recaptured: ArrayLike,
        release_length: ArrayLike,
        recapture_length: ArrayLike,
        *,
        source: str = "the data",
        rows: Sequence[int] | None = None,
    ) -> None:
        super().__init__(recaptured, source, rows)
        self.dated = released is not None
        released = np.zeros(len(self)) if released is None else released
        self.released, self.first_month = self._times(released, "time of release", day_ends=False)
        self.recaptured, self.last_month = self._times(recaptured, "time of recapture", day_ends=True)
        self.release_length = self._numbers(release_length, "length at release")
        self.recapture_length = self._numbers(recapture_length, "length at recapture")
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

    def _times(self, values: ArrayLike, what: str, *, day_ends: bool) -> tuple[Array, Array]:
        """As years, and as months of 1/12 year in which both the first day and the last count."""
        given = np.asarray(values)
        if given.dtype.kind != "M" and not hasattr(given.flat[0] if given.size else None, "year"):
            years = self._numbers(given, what, signed=True)
            return years, 12 * years
        days = given.astype("datetime64[D]")
        return self._numbers(1970 + _periods(days, "Y", 0), what, signed=True), 12 * 1970 + _periods(
            days, "M", day_ends
        )


class LengthFrequency(Sample):
    """Counts in length classes. The first class may start at −inf and the last may end at inf."""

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
        _check_class_count(len(self), source)
        limits = [np.array(limit, dtype=float) for limit in (lower, upper)]
        for limit in limits:
            self._numbers(np.where(np.isinf(limit), 0, limit), "class limit", signed=True)
        order = np.argsort(limits[0])
        self.count = self._numbers(count, "count")[order]
        self.lower, self.upper, self.rows = limits[0][order], limits[1][order], self.rows[order]
        self.refuse(self.upper <= self.lower, self.lower, "the class from {} has no width. Correct its limits.")
        overlaps = np.append(False, self.lower[1:] < self.upper[:-1] - 1e-9 * np.abs(self.lower[1:]))
        self.refuse(overlaps, self.lower, "the class from {} overlaps another. Give each class once.")
        self.open = np.isinf(self.upper - self.lower)
        if self.open.all():
            raise self.error("has no length class with two limits.")
        self.usual_width = float(np.median((self.upper - self.lower)[~self.open]))
        self.width = np.where(self.open, self.usual_width, self.upper - self.lower)
        """An open class is given the usual width, so that it has a midlength to be drawn at."""
        self.midlength = np.where(np.isinf(self.lower), self.upper - self.width / 2, self.lower + self.width / 2)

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
        """Classes of one width, by default the least step between them. Classes that are left out count as empty."""
        given = Sample(midlength, source, rows)
        middle, counts = given._numbers(midlength, "length"), given._numbers(count, "count")
        distinct, first = np.unique(middle, return_index=True)
        repeated = ~np.isin(np.arange(len(given)), first)
        given.refuse(repeated, middle, "the class {} is given twice. Give one sample, with one row a class.")
        if len(distinct) < 2:
            raise given.error("has only one length class.")
        width = _checked_width(float(np.diff(distinct).min()) if width is None else width)
        _check_class_count(np.ptp(distinct) / width + 1, source)
        steps = (middle - distinct[0]) / width
        given.refuse(
            np.abs(steps - np.round(steps)) > 0.02,
            middle,
            f"{{}} does not fit classes {width:g} wide. Give --class-width, or columns of lower and upper limits.",
        )
        return cls._even(distinct[0] - width / 2, width, np.bincount(np.round(steps).astype(int), counts), source)

    @classmethod
    def from_lengths(
        cls, length: ArrayLike, width: float, *, source: str = "the data", rows: Sequence[int] | None = None
    ) -> "LengthFrequency":
        """Single fish, counted into classes that start at multiples of `width`."""
        lengths = Sample(length, source, rows)._numbers(length, "length")
        _check_class_count(np.ptp(lengths) / _checked_width(width) + 1, source)
        # The allowance keeps 0.3 in the class that starts at 3 × 0.1.
        steps = np.floor(lengths / width + 1e-9)
        return cls._even(steps.min() * width, width, np.bincount((steps - steps.min()).astype(int)), source)

    @classmethod
    def _even(cls, start: float, width: float, count: ArrayLike, source: str) -> "LengthFrequency":
        edges = start + width * np.arange(np.size(count) + 1)
        return cls(edges[:-1], edges[1:], count, source=source)


def per_year(unit: str) -> float:
    if unit not in PER_YEAR:
        raise GrowthError(f"{unit!r} is not a unit of time. Choose from {', '.join(PER_YEAR)}.")
    return PER_YEAR[unit]


def times_of_year(times: Array) -> int:
    """How many different times of year there are, taking those within an hour as one."""
    return len(np.unique(np.round(times % 1, 4) % 1))


def _periods(days: NDArray[np.datetime64], unit: str, extra_days: int) -> Array:
    """Years or months since 1970, the part of each measured by its own length."""
    whole = days.astype(f"datetime64[{unit}]")
    start, end = whole.astype(days.dtype), (whole + 1).astype(days.dtype)
    return np.asarray(whole.astype(np.int64) + (days + int(extra_days) - start) / (end - start), dtype=float)


def _checked_width(width: float) -> float:
    if not 1 / LARGEST < width < LARGEST:
        raise GrowthError(f"{width:g} is not a usable width for a length class. Give a --class-width above 0.")
    return width


def _check_class_count(classes: float, source: str) -> None:
    if classes > MAX_CLASSES:
        raise GrowthError(f"{source}: makes more than the limit of {MAX_CLASSES:,} length classes. Use wider classes.")
