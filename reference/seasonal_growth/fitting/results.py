"""This module has a fitted curve with its statistics, its predictions and its table."""

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AgeCurve, AnyCurve, Curve
from seasonal_growth.drawing.traces import CurveTrace
from seasonal_growth.errors import GrowthError, worded
from seasonal_growth.fitting import statistics
from seasonal_growth.fitting.notes import unsupported_season
from seasonal_growth.fitting.problems import Problem
from seasonal_growth.fitting.search import SearchSpace
from seasonal_growth.samples import LARGEST, LengthAtAge, Tags
from seasonal_growth.seasons import plain_curve
from seasonal_growth.times import are_durations, in_years
from seasonal_growth.wording import estimate_rows, figure, number_table, winter_day, winter_words, with_notes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_AGES_NAMED = 10


@dataclass(frozen=True, eq=False, repr=False)
class Prediction:
    """These are lengths at some ages.

    Each interval has a last axis of two, low and high, and is NaN if undetermined.
    """

    age: Array
    length: Array
    confidence: Array
    """This interval is for the mean length at that age."""
    prediction: Array
    """This interval is for the length of one more fish."""
    level: float
    notes: tuple[str, ...] = ()
    """These warn of ages outside the data, and of intervals that could not be found."""

    def __repr__(self) -> str:
        return with_notes([self.table()], self.notes)

    def table(self) -> str:
        share = f"{100 * self.level:g}%"
        rows = [["Age (years)", "Length", f"{share} confidence", f"{share} prediction"]]
        intervals = (each.reshape(-1, 2) for each in (self.confidence, self.prediction))
        for age, length, *ends in zip(self.age.flat, self.length.flat, *intervals, strict=True):
            spans = ["-" if np.isnan(low) else f"{figure(low, 5)} to {figure(high, 5)}" for low, high in ends]
            rows.append([figure(age), figure(length, 5), *spans])
        return number_table(rows)


@dataclass(frozen=True, eq=False)
class Solution:
    """This is what the search left behind, from which a bootstrap and the tests between groups go on."""

    posed: Problem[Any]
    space: SearchSpace
    minima: Array
    varied: Curve
    """This is the curve in the form that the fit's `covariance` is for."""


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Generic[AnyCurve]):
    """This is a curve in canonical form, with its statistics. It prints as its table."""

    curve: AnyCurve
    """If some parameters are `undetermined`, this is just one of the many curves that fit as well."""
    n: int
    rss: float
    """It is weighted unless the variance is constant, and with `cv` it is on log length."""
    aic: float
    r2: float
    r2_uncentred: float
    """This is 1 − RSS/ΣL², as Hoenig & Hanumara print it."""
    estimated: tuple[str, ...]
    """These are the parameters that were not fixed, in the order of `covariance` and `correlations`."""
    covariance: Array
    residuals: Array
    """These are the observed lengths or gains, less the fitted ones."""
    status: str
    """This is `interior`, `on a bound` or `no finite optimum`."""
    notes: tuple[str, ...]
    data: LengthAtAge | Tags
    variance: str
    solution: Solution
    undetermined: tuple[str, ...] = ()
    """If the data cannot show a season, these are the parameters that depend on it."""
    stand_in: "Fit[AnyCurve] | None" = None
    """In that case this is the fit with no season, which is what is drawn and predicted from."""
    season_test: statistics.FTest | None = None
    """This tests a seasonal curve against the one with no season."""

    @property
    def season_verdict(self) -> str | None:
        """Return the note that the data do not support the season, if they do not."""
        if self.season_test is None or self.season_test.p < statistics.SIGNIFICANCE:
            return None
        return worded(unsupported_season(self.season_test, plain_curve(self.data)))

    @property
    def rounding(self) -> float:
        """Return the RSS that rounding leaves after an exact fit, which must not pass for scatter."""
        posed = self.solution.posed
        return statistics.EXACT_FIT * float(posed.weights @ posed.observed**2) + sys.float_info.min

    @property
    def parameters(self) -> dict[str, float]:
        """Return the parameters by name, with NaN for the `undetermined`."""
        return self.curve.parameters | dict.fromkeys(self.undetermined, math.nan)

    @property
    def standard_errors(self) -> dict[str, float]:
        """Return the standard errors by name, with NaN where the data do not determine the parameter."""
        return dict(zip(self.estimated, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @property
    def correlations(self) -> Array:
        errors = np.sqrt(np.diag(self.covariance))
        with np.errstate(all="ignore"):
            return np.asarray(self.covariance / np.outer(errors, errors))

    @property
    def winter_point(self) -> float | None:
        """Return the curve's winter point, or None if it has no season or the data cannot show one."""
        return None if self.undetermined else self.curve.winter_point

    @property
    def winter_day(self) -> int | None:
        """Return the winter point as a day of the year, if the times came from dates."""
        return winter_day(self.winter_point, self.data.year_start)

    @np.errstate(all="ignore")
    def predict(self, age: ArrayLike, level: float = 0.95) -> Prediction:
        """Return lengths at these ages in years, with intervals by the delta method and Student's t."""
        if self.stand_in:
            return self.stand_in.predict(age, level)
        curve = self.solution.varied
        if not isinstance(curve, AgeCurve):
            raise GrowthError("tagged fish have no ages. For the gain of a fish, use the curve's increment().")
        given = np.asarray(age)
        ages = in_years(age) if given.dtype.kind in "iuf" or are_durations(given) else np.array(np.nan)
        if not ((np.abs(ages) < LARGEST).all() and 0 < level < 1):
            raise GrowthError("a prediction needs ages that are ordinary numbers, and a level between 0 and 1.")
        df = self.n - len(self.estimated)
        on_logs = self.variance == "cv"

        def fitted(each: AgeCurve) -> Array:
            return np.log(each.length(ages)) if on_logs else each.length(ages)

        of_mean = np.zeros(ages.shape)
        if self.estimated and ages.size:
            slopes = statistics.jacobian(lambda each: fitted(each).ravel(), curve, self.estimated)
            # With no amplitude the phase is undetermined, but does not matter either.
            felt = slopes.any(axis=0)
            spread = self.covariance[np.ix_(felt, felt)]
            of_mean = np.maximum(((slopes[:, felt] @ spread) * slopes[:, felt]).sum(axis=1), 0).reshape(ages.shape)
        power = statistics.VARIANCES[self.variance]
        of_one = of_mean + self.rss / df * (np.where(ages > 0, ages, np.nan) ** power if power else 1)
        reach = stdtrit(df, (1 + level) / 2) * np.array([-1, 1])
        ends = [fitted(curve)[..., None] + np.sqrt(each)[..., None] * reach for each in (of_mean, of_one)]
        confidence, prediction = np.exp(ends) if on_logs else ends
        lengths = curve.length(ages)
        return Prediction(ages, lengths, confidence, prediction, level, tuple(self._doubts(ages, lengths, confidence)))

    def _doubts(self, ages: Array, lengths: Array, confidence: Array) -> Iterator[str]:
        assert isinstance(self.data, LengthAtAge)
        low, high = self.data.age.min(), self.data.age.max()
        if len(beyond := ages[(ages < low) | (ages > high)]):
            span = f"{low:.4g} to {high:.4g} years"
            yield f"The data run from {span}, so the length at {_some(beyond)} is an extrapolation."
        if len(unborn := ages[lengths < 0]):
            yield f"The curve is below 0 at {_some(unborn)}, so it says nothing of fish so young."
        if np.isnan(confidence[~(lengths <= 0)]).any():
            yield "The predictions have no intervals, because the data do not determine every parameter."
        if self.data.age_unit != "years":
            yield f"The ages of the predictions are in years, although those of the data are in {self.data.age_unit}."

    def plot(self, ax: "Axes | None" = None, *, level: float = 0.95, predicted: ArrayLike = ()) -> "Figure":
        """Draw the fit with its data, as `seasonal_growth.plots.plot_fit` does."""
        return draw_fits([self], level, predicted, ax)

    def trace(self, level: float) -> CurveTrace:
        """Describe the curve for a plot. A season that the data cannot show is never drawn."""

        def intervals(ages: Array) -> tuple[Array, Array]:
            found = self.predict(ages, level)
            return found.confidence, found.prediction

        curve = (self.stand_in or self).curve
        return CurveTrace(curve.title, curve, self.data, intervals, level, marks_winter=not self.season_verdict)

    def heading(self) -> str:
        scatter = {"constant": "", "cv": ", on log length"}.get(self.variance, f", variance ∝ {self.variance}")
        return f"fitted to {self.data.extent()}{scatter}"

    def summary(self) -> str:
        parts = [f"RSS {figure(self.rss, 8)}", f"AIC {self.aic:.2f}", f"R² {figure(self.r2)}"]
        if self.winter_point is not None and not self.season_verdict:
            parts.append(winter_words(self.winter_point, self.data.year_start))
        line = "   ".join(parts)
        return f"{line}\nTest for a season: {self.season_test}." if self.season_test else line

    def __repr__(self) -> str:
        table = number_table(estimate_rows(self.parameters, self.standard_errors))
        first = [self.season_verdict] if self.season_verdict else []
        paragraphs = [f"{self.curve.name} {self.heading()}", table, self.summary()]
        return with_notes(paragraphs, self.notes, read=self.data.read, first=first)


def _some(ages: Array) -> str:
    listed = ", ".join(f"{age:g}" for age in ages[:_MOST_AGES_NAMED])
    return listed if len(ages) <= _MOST_AGES_NAMED else f"{listed} and {len(ages) - _MOST_AGES_NAMED} more ages"


def draw_fits(fits: Sequence[Fit[Any]], level: float, predicted: ArrayLike, ax: "Axes | None") -> "Figure":
    """Draw several fits to one sample. Only this call loads matplotlib."""
    from seasonal_growth.drawing.lengths import draw_lengths
    from seasonal_growth.drawing.tags import draw_tags

    data, traces = fits[0].data, [each.trace(level) for each in fits]
    return draw_tags(data, traces, ax) if isinstance(data, Tags) else draw_lengths(data, traces, predicted, ax)
