"""This module tests whether the months differ, and gives an interval for L∞, both by least squares on the gains.

The paper's regression is on a logarithm that magnifies the errors of large fish, and its best R² favours a large L∞.
An interval drawn from that R² often misses the truth, and the more often the more fish there are.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import fdtrc, fdtri

from seasonal_growth.arrays import Array
from seasonal_growth.samples import Tags

LEVEL = 0.95
"""This is the level of the interval for L∞, and of the test that the months differ."""

_FARTHEST = 1000
"""An L∞ of so many times the largest fish is as good as infinite."""
_MOST_STEPS = 40
_SETTLED, _EXACT_FIT, _TOLERANCE = 1e-11, 1e-14, 1e-9
"""These shares end the descent, stand for an RSS that is only rounding, and end the searches for L∞."""


@dataclass(frozen=True)
class MonthTest:
    """This is the F test of twelve K against one."""

    f: float
    df: tuple[int, int]
    p: float

    @property
    def months_differ(self) -> bool:
        return self.p < 1 - LEVEL


@np.errstate(all="ignore")
def uncertainty(tags: Tags, design: Array, df: int, linf: float | None) -> tuple[MonthTest, tuple[float, float] | None]:
    """`design` holds each fish's years at liberty in each month. With a given `linf` there is no interval."""
    twelve, one = _Gains(tags, design), _Gains(tags, design.sum(axis=1, keepdims=True))
    best, other = (each.best_inverse() if linf is None else 1 / linf for each in (twelve, one))
    least = twelve.rss(best)
    f = max(one.rss(other) - least, 0) / 11 / (least / df)
    test = MonthTest(f, (11, df), float(fdtrc(11, df, f)))
    return test, twelve.interval(best, least * (1 + fdtri(1, df, LEVEL) / df)) if linf is None else None


class _Gains:
    """This is the RSS with one K for each column, as a function of 1/L∞, in which an endless L∞ is an ordinary 0."""

    def __init__(self, tags: Tags, design: Array) -> None:
        self._tags, self._design = tags, design
        largest = float(max(tags.recapture_length.max(), tags.release_length.max()))
        self._ends = 1 / (_FARTHEST * largest), 1 / max(float(np.median(tags.release_length)), largest / 4)

    def rss(self, inverse: float) -> float:
        gain, room = self._tags.increment, 1 / inverse - self._tags.release_length
        k = step = np.zeros(self._design.shape[1])
        least = math.inf
        # This is Gauss–Newton, and halves any step that overshoots.
        for _ in range(_MOST_STEPS):
            grown = -np.expm1(-self._design @ (k + step))
            residuals = gain - room * grown
            rss = float(residuals @ residuals)
            if abs(rss - least) <= _SETTLED * rss < math.inf:
                break
            if rss < least:
                k, least, slopes = k + step, rss, self._design * (room * (1 - grown))[:, None]
                step = np.linalg.lstsq(slopes.T @ slopes, slopes.T @ residuals)[0]
            else:
                step = step / 2
        # What is left after an exact fit is rounding, which must not pass for a season.
        return max(least, _EXACT_FIT * float(gain @ gain))

    def best_inverse(self) -> float:
        trials = np.linspace(*self._ends, 9)
        at = int(np.argmin([self.rss(trial) for trial in trials]))
        bounds = trials[max(at - 1, 0)], trials[min(at + 1, len(trials) - 1)]
        return float(minimize_scalar(self.rss, bounds=bounds, options={"xatol": _TOLERANCE * bounds[1]}).x)

    def interval(self, best: float, limit: float) -> tuple[float, float]:
        """Return the L∞ whose RSS is below the limit."""

        def end(farthest: float, otherwise: float) -> float:
            if self.rss(farthest) <= limit:
                return otherwise
            return 1 / float(brentq(lambda inverse: self.rss(inverse) - limit, best, farthest, xtol=_TOLERANCE * best))

        return end(self._ends[1], 0.0), end(self._ends[0], math.inf)
