"""This module estimates twelve monthly K from tagging, after Stamatopoulos & Caddy 2010.

A month is 1/12 year, and with dates both the day of release and the day of recapture count.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seasonal_growth.arrays import Array
from seasonal_growth.asymptote import check_above, search_linf
from seasonal_growth.datafiles.samples_from import sample_from
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.datafiles.tagged_fish import read_tags
from seasonal_growth.errors import GrowthError, names_flags, worded
from seasonal_growth.fitting.unused_columns import warn_of_unused_columns
from seasonal_growth.monthly_uncertainty import LEVEL, MonthTest, uncertainty
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import Tags
from seasonal_growth.times import in_years
from seasonal_growth.wording import MONTHS, figure, number_table, with_notes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["MONTHS", "MonthlyFit", "MonthlyGrowth", "TagAges", "fit_monthly", "month_counts"]

_MOST_SHRINKAGE = 0.15
"""This share is more than hungry fish lose in a winter."""
_ON_BOUNDARY = 1e-9
"""This allowance in 12·Q keeps a fish that starts on the first of a month out of the month before."""
_NEGLIGIBLE = 1e-9
"""A K, a time or a gain below this is only rounding."""
_SAME_LINF = 1e-6


@dataclass(frozen=True, eq=False)
class TagAges:
    """These are each fish's ages in years, and the month, 1 to 12, in which its length was 0."""

    at_release: Array
    at_recapture: Array
    start_month: NDArray[np.int64]


@dataclass(frozen=True)
class MonthlyGrowth:
    """This is L∞ with the K of each month from January. Each K is per year, and may have any sign."""

    linf: float
    k: Sequence[float]

    def __post_init__(self) -> None:
        if len(self.k) != 12:
            raise GrowthError(f"needs twelve monthly K, not {len(self.k)}.")

    @property
    def annual_k(self) -> float:
        return float(np.mean(self.k))

    @property
    def has_ages(self) -> bool:
        """Only a fish that grows over the year can be traced back to a length of 0."""
        return self.annual_k > _NEGLIGIBLE

    def mean_k(self, age: ArrayLike, start_month: int) -> Array:
        """Return K(0,t), the mean since the first day of the starting month."""
        years = in_years(age)
        first = np.full_like(years, self.k[(start_month - 1) % 12])
        return np.asarray(np.divide(self._exponent(years, start_month), years, out=first, where=years != 0))

    def length(self, age: ArrayLike, start_month: int) -> Array:
        """Return the length of a fish that had length 0 on the first day of the starting month."""
        return -self.linf * np.expm1(-self._exponent(age, start_month))

    def rate(self, age: ArrayLike, start_month: int) -> Array:
        """Return dL/dt of a fish that had length 0 on the first day of the starting month."""
        month = np.floor(12 * in_years(age) + start_month - 1).astype(int) % 12
        return np.asarray(np.asarray(self.k)[month] * (self.linf - self.length(age, start_month)))

    def population_length(self, age: ArrayLike, start_months: ArrayLike) -> Array:
        """Return the mean of the curves that start in each month, weighted by how often it occurs in `start_months`."""
        months, counts = np.unique(np.asarray(start_months), return_counts=True)
        return np.asarray(np.average([self.length(age, int(month)) for month in months], axis=0, weights=counts))

    def recapture_length(self, tags: Tags) -> Array:
        """Return what each fish should have grown to."""
        exponent: Array = month_counts(tags) @ np.asarray(self.k) / 12
        return self.linf - (self.linf - tags.release_length) * np.exp(-exponent)

    def ages(self, tags: Tags) -> TagAges:
        """Walk each fish back from its length at release to the last instant at which its length was 0.

        The paper reaches the start of the walk through the gain at liberty. For exact data that is the same, but it
        divides by a gain that may be all error.
        """
        if not self.has_ages:
            raise tags.error(f"ages need a mean K above 0, and it is {self.annual_k:.4g}.")
        check_above(tags, tags.release_length, self.linf)
        k, yearly, opening = np.asarray(self.k), sum(self.k), self._total(np.arange(12.0))
        now = tags.first_month % 12
        target = self._total(now) + 12 * np.log1p(-tags.release_length / self.linf)
        # Find for each month of the year the last time before the release that it opened at or below the target.
        last = np.full(len(tags), -np.inf)
        for month in range(12):
            years = np.minimum(np.floor((target + _ON_BOUNDARY - opening[month]) / yearly), (now - month) // 12)
            last = np.maximum(last, month + 12 * years)
        index = (last % 12).astype(np.int64)
        into = np.divide(target - self._total(last), k[index], out=np.zeros(len(tags)), where=k[index] > 0)
        age = np.maximum(now - last - np.clip(into, 0, 1), 0) / 12
        return TagAges(age, age + (tags.last_month - tags.first_month) / 12, index + 1)

    def _total(self, months: Array) -> Array:
        """Return 12·Q, from the start of January in year 0."""
        sums = np.cumsum([0, *self.k])
        return np.asarray(months // 12 * sums[-1] + np.interp(months % 12, np.arange(13), sums))

    def _exponent(self, age: ArrayLike, start_month: int) -> Array:
        start = np.array(start_month - 1.0)
        return (self._total(start + 12 * in_years(age)) - self._total(start)) / 12


@dataclass(frozen=True, eq=False, repr=False)
class MonthlyFit:
    """This is a fit of twelve monthly K. It prints as its table."""

    curve: MonthlyGrowth
    n: int
    df: int
    """This is n − 13, or n − 12 if L∞ was given."""
    r2: float
    """It is uncentred, as the regression has no intercept."""
    standard_errors: Array
    """These are the errors of the twelve K, taking L∞ as known."""
    data: Tags
    month_test: MonthTest
    linf_interval: tuple[float, float] | None
    """This is at 95%, or None if L∞ was given. An end that the data do not set is 0 or infinity."""
    linf_on_bound: bool = False
    """The best of the trial values of L∞ was the first or the last."""

    @property
    def population_doubt(self) -> str | None:
        """Return why the ages, starting months and population curve mean nothing, if that is so."""
        if not self.curve.has_ages:
            return "the mean K is not above 0"
        if not self.month_test.months_differ:
            return "they are traced back through twelve K that differ only by chance"
        if self.linf_interval and math.isinf(self.linf_interval[1]):
            return "the data set no upper limit to L∞, on which every age depends"
        if _deepest_fall(self.curve.k) > _MOST_SHRINKAGE:
            return f"its negative K would shrink a half-grown fish by over {_MOST_SHRINKAGE:.0%} every year"
        return None

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(worded, self._notes()))

    def _notes(self) -> Iterator[str]:
        if self.linf_on_bound:
            yield "The best L∞ lies on a bound of the values tried. Widen them, or leave out --linf."
        if not self.month_test.months_differ:
            command = "`hp67 growth tags --curve fabens`" if names_flags() else "fit(tags, 'fabens')"
            yield (
                f"The months do not differ by more than chance (p = {figure(self.month_test.p, 2)}), so the twelve K "
                f"show no season. Fit one K instead, with {command}."
            )
        low, high = self.linf_interval or (0, math.inf)
        if not low * (1 - _SAME_LINF) <= self.curve.linf <= high * (1 + _SAME_LINF):
            yield (
                "The L∞ with the best R² lies outside the interval, which comes from least squares on the gains. "
                "Error in the lengths biases the first, so try a value from the interval with --linf."
            )
        if shrinking := [month for month, k in zip(MONTHS, self.curve.k, strict=True) if k < 0]:
            yield f"K is negative in {', '.join(shrinking)}: shrinkage, or only error in the lengths."
        if doubt := self.population_doubt:
            yield f"The population curve means nothing here, and nor do the fish's ages, because {doubt}."

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw K by month and, if it means anything, the population's curve."""
        from seasonal_growth.drawing.months import PopulationTrace, draw_months

        curve, test, population = self.curve, self.month_test, None
        if self.population_doubt is None:
            ages = curve.ages(self.data)
            population = PopulationTrace(ages.at_recapture, lambda age: curve.population_length(age, ages.start_month))
        remark = None if test.months_differ else f"The months do not differ (p = {test.p:.2g})"
        return draw_months(self.data, curve.linf, curve.k, self.standard_errors, remark, population, ax)

    def paragraphs(self) -> list[str]:
        curve, test = self.curve, self.month_test
        months = zip(MONTHS, curve.k, self.standard_errors.tolist(), strict=True)
        rows = [[month, figure(k, 4), figure(error, 3)] for month, k, error in months]
        lines = [
            f"L∞ {figure(curve.linf)}   mean K {figure(curve.annual_k)}   R² {figure(self.r2, 8)} (uncentred)   "
            f"{self.df} degrees of freedom",
            f"Test that the months differ: F = {figure(test.f, 4)} on {test.df[0]} and {test.df[1]} degrees of "
            f"freedom, p = {figure(test.p, 2)}",
        ]
        if self.linf_interval:
            low, high = (figure(end, 5).replace("inf", "infinity") for end in self.linf_interval)
            lines.insert(1, f"{LEVEL:.0%} interval for L∞: {low} to {high}")
        return [
            f"Monthly K fitted to {self.data.extent()}",
            number_table([["Month", "K", "Std. error"], *rows]),
            "\n".join(lines),
        ]

    def __repr__(self) -> str:
        return with_notes(self.paragraphs(), self.notes, read=self.data.read)


def _deepest_fall(k: Sequence[float]) -> float:
    """Return the largest share of its length that a fish of L∞/2 loses over any run of months."""
    totals = np.cumsum([0, *k, *k]) / 12
    return math.expm1(min(float((np.maximum.accumulate(totals) - totals).max()), 1))


def month_counts(tags: Tags) -> Array:
    """Return the months that each fish spent at liberty in each month of the year: the paper's X, times 12."""

    def before(months: Array) -> Array:
        return months[:, None] // 12 + np.clip(months[:, None] % 12 - np.arange(12), 0, 1)

    tags.require_dates()
    return before(tags.last_month) - before(tags.first_month)


def fit_monthly(
    tags: Tags | Source,
    linf: float | Sequence[float] | None = None,
    *,
    progress: Progress = silent,
    **reader_options: Any,
) -> MonthlyFit:
    """Regress −ln((L∞ − Lb)/(L∞ − La)) on the time spent in each month.

    `linf` is a value, or trial values of which the one with the best R² is kept; by default any value is tried.
    `tags` is a sample, or whatever `read_tags` takes, with its keywords.
    """
    tags = sample_from(tags, Tags, read_tags, reader_options)
    trials = None if linf is None else np.atleast_1d(np.asarray(linf, dtype=float))
    sought = trials is None or len(trials) > 1
    df = len(tags) - 12 - sought
    design = month_counts(tags) / 12
    _check_design(tags, design, df)
    q, r = np.linalg.qr(design)
    longer = np.maximum(tags.release_length, tags.recapture_length)

    def response(linf: float) -> Array:
        check_above(tags, longer, linf)
        return np.log1p(tags.increment / (linf - tags.recapture_length))

    def unexplained(linf: float) -> float:
        y = response(linf)
        return float(np.sum((y - q @ (q.T @ y)) ** 2) / (y @ y))

    if trials is None:
        best = search_linf(tags, float(longer.max()), unexplained, progress)
    elif len(trials):
        best = float(min(trials, key=unexplained))
    else:
        raise GrowthError("there are no trial values of L∞.")
    y, inverse, share = response(best), np.linalg.inv(r), unexplained(best)
    errors = np.sqrt(share * (y @ y) / df * (inverse**2).sum(axis=1))
    curve = MonthlyGrowth(best, tuple((inverse @ (q.T @ y)).tolist()))
    warn_of_unused_columns(tags, tags.recapture_length - curve.recapture_length(tags), takes_by=False)
    test, interval = uncertainty(tags, design, df, None if sought else best)
    on_bound = trials is not None and len(trials) > 1 and best in (trials.min(), trials.max())
    return MonthlyFit(curve, len(tags), df, 1 - share, errors, tags, test, interval, on_bound)


def _check_design(tags: Tags, design: Array, df: int) -> None:
    simpler = "Add fish, or fit the smooth season of Somers to the tags."
    if df < 1:
        raise tags.error(f"twelve monthly K need at least {len(tags) - df + 1} fish, not {len(tags)}. {simpler}")
    if unseen := [name for name, time in zip(MONTHS, design.sum(axis=0), strict=True) if time < _NEGLIGIBLE]:
        raise tags.error(f"no fish was at liberty in {', '.join(unseen)}, so K is unknown there. {simpler}")
    if (rank := np.linalg.matrix_rank(design, rtol=_NEGLIGIBLE)) < 12:
        raise tags.error(f"the times at liberty cannot tell the twelve months apart (their rank is {rank}). {simpler}")
    if np.abs(tags.increment).max() < _NEGLIGIBLE:
        raise tags.error("no fish changed in length. Check the columns of lengths.")
