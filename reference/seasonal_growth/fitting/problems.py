"""These problems solve for the linear parameters, so that only K and the season are left to search.

Both problems are written in terms of (1 − exp(−K·x))/K, which tends to x as K tends to 0. Data that do not level off
therefore lead to a plain bound on K, and not down an endless valley towards L∞ = ∞.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, Self

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AgeCurve, AnyCurve, TagCurve
from seasonal_growth.fitting.limits import Range

Shape = Mapping[str, Any]
"""These are the parameters that are searched for, as numbers or as arrays whose last axis has length 1."""

_TINY = 1e-300
_LEAST_SPAN = 1e-3
"""This many years keep the scale of K finite for data that span no time."""
_LEAST_GROWTH = 1e-13
"""A rise of less than this share of the length is only rounding."""
_HALF_A_DAY = 1 / 730
_MOST_FINE_POINTS, _MOST_ROUGH_POINTS, _MOST_ROUGH_TAGS = 20_000, 1500, 1000
"""The stand-ins for a large problem have at most so many points, which keeps a search within a second or so."""
_FEW_POINTS = 100
"""A problem of this size is quick enough without a stand-in."""
_LOG_ROUNDS = 6
"""Each round of Gauss–Newton on log length gains about a digit, and the RSS gains two."""
_LEAST_TANGENT = 0.05
"""The logarithm is never linearised below this share of a fish's length, where a poor curve may be negative."""


@dataclass(frozen=True)
class Problem(ABC, Generic[AnyCurve]):
    """This is a weighted sum of squares. `observed` may have leading axes, for many data sets at the same times."""

    model: type[AnyCurve]
    limits: dict[str, Range]
    time: Array
    observed: Array
    weights: Array

    @property
    @abstractmethod
    def span(self) -> float:
        """Return the years over which the data see growth, which set the scale of K."""

    @abstractmethod
    def predict(self, curve: AnyCurve) -> Array:
        """Return a curve's values, on the scale of `observed`."""

    @abstractmethod
    def fitted(self, shape: Shape) -> Array:
        """Return the values of the best curve of each shape."""

    @abstractmethod
    def curve(self, shape: Shape) -> AnyCurve | None:
        """Return the best curve of one shape, or None if no growth at all fits better."""

    @abstractmethod
    def stages(self) -> list[Self]:
        """Return ever closer stand-ins for the problem. The last is `compacted`."""

    def compacted(self) -> Self:
        """Return the smallest problem that has the same minima."""
        return self

    def thinned(self, most: int) -> Self:
        # The rows are drawn at random, as an even step could keep time with the seasons or with the order of the file.
        kept = np.sort(np.random.default_rng(0).choice(len(self.time), most, replace=False))
        columns: Shape = {name: value[kept] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **columns)


def _dot(values: Array, factors: Array) -> Array:
    """Return the sums of products along the last axis, which stays with a length of 1."""
    return np.asarray(values @ factors if factors.ndim == 1 else np.vecdot(values, factors))[..., None]


def _saturating(k: Array | float, x: Array) -> Array:
    values = np.multiply(-k, x)
    np.expm1(values, out=values)
    values *= -1 / k
    return values


@dataclass(frozen=True)
class AgeProblem(Problem[AgeCurve]):
    """The length is start + rate·(1 − exp(−K·x))/K, with x the time on the curve's clock since its lowest reading."""

    @property
    def span(self) -> float:
        return max(float(np.ptp(self.time)), _LEAST_SPAN)

    def predict(self, curve: AgeCurve) -> Array:
        return curve.length(self.time)

    def fitted(self, shape: Shape) -> Array:
        unit = self._unit(shape)
        values, start, rate, _ = self._solve(unit, "t0" in shape)
        values *= rate
        values += start + unit.least_length
        return np.asarray(values)

    def curve(self, shape: Shape) -> AgeCurve | None:
        unit = self._unit(shape)
        start, rate, zero = (np.asarray(part).item() for part in self._solve(unit, "t0" in shape)[1:])
        linf = unit.least_length + start + rate / unit.k
        if not (rate > _LEAST_GROWTH * abs(start) * min(unit.k, 1 / self.span) and linf > unit.least_length):
            return None
        curve = replace(unit, linf=float(np.clip(linf, *self.limits["linf"])))
        return curve if "t0" in shape else curve.with_origin(zero - float(np.log1p(start * unit.k / rate)) / unit.k)

    def _unit(self, shape: Shape) -> AgeCurve:
        return self.model(**{"linf": 1.0, "t0": 0.0, **shape})

    def _solve(self, unit: AgeCurve, t0_given: bool) -> tuple[Array, Array, Array, Array | float]:
        clock = unit.clock(self.time)
        zero = unit.origin if t0_given else clock.min(axis=-1, keepdims=True)
        h = _saturating(unit.k, clock - zero)
        return h, *self._start_and_rate(unit, h, t0_given), zero

    def _start_and_rate(self, unit: AgeCurve, h: Array, t0_given: bool) -> tuple[Array, Array]:
        return self._line(unit, h, self.observed, self.weights, t0_given)

    def _line(self, unit: AgeCurve, h: Array, lengths: Array, weights: Array, t0_given: bool) -> tuple[Array, Array]:
        """Regress the lengths on h, with L∞ within its limits."""
        k, y, total = unit.k, lengths - unit.least_length, weights.sum(axis=-1, keepdims=True)
        low, high = (max(limit - unit.least_length, 0) for limit in self.limits["linf"])

        def mean(values: Array) -> Array:
            return np.asarray(_dot(values, weights) / total)

        if t0_given:
            rate = np.clip(mean(h * y) / (mean(h * h) + _TINY), low * k, high * k)
            return np.zeros_like(rate), rate
        mean_h, mean_y = mean(h), mean(y)
        centred = h - mean_h
        covariance = _dot(centred, weights * (y - mean_y)) / total
        rate = np.maximum(covariance / (mean(np.square(centred, out=centred)) + _TINY), 0)
        start = mean_y - rate * mean_h
        if low > 0 or high < np.inf or unit.least_length:
            free = start + rate / k
            linf, left = np.clip(free, low, high), 1 - k * h
            gap = np.maximum(mean(left * (linf - y)) / mean(left * left), 0)
            start, rate = np.where(linf == free, start, linf - gap), np.where(linf == free, rate, gap * k)
        return start, rate

    def compacted(self) -> Self:
        return self.pooled(self.time)

    def stages(self) -> list[Self]:
        stages = [self.compacted()]
        for width, most in ((_HALF_A_DAY, _MOST_FINE_POINTS), (self.model.age_resolution, _MOST_ROUGH_POINTS)):
            rough = stages[0].pooled(np.floor(stages[0].time / width))
            if len(rough.time) > most:
                rough = rough.thinned(most)
            if 2 * len(rough.time) < len(stages[0].time) > _FEW_POINTS:
                stages.insert(0, rough)
        return stages

    def pooled(self, keys: Array) -> Self:
        """Return one point for each key, at the weighted means. Pooling equal ages changes the RSS by a constant."""
        group = np.unique(keys, return_inverse=True)[1]
        weights = np.bincount(group, self.weights).astype(float)
        time, observed = (np.bincount(group, self.weights * values) / weights for values in (self.time, self.observed))
        return replace(self, time=time, observed=observed, weights=weights)


@dataclass(frozen=True)
class LogAgeProblem(AgeProblem):
    """This is the same curve, fitted to the logarithms of the lengths, which are what `observed` holds."""

    def predict(self, curve: AgeCurve) -> Array:
        return np.log(curve.length(self.time))

    def fitted(self, shape: Shape) -> Array:
        return np.log(super().fitted(shape))

    def _start_and_rate(self, unit: AgeCurve, h: Array, t0_given: bool) -> tuple[Array, Array]:
        # The number of rounds is fixed, so that the result is a smooth function of the shape.
        tangent = lengths = np.exp(self.observed)
        for _ in range(_LOG_ROUNDS):
            working = tangent * (1 + self.observed - np.log(tangent))
            start, rate = self._line(unit, h, working, self.weights / tangent**2, t0_given)
            tangent = np.maximum(unit.least_length + start + rate * h, _LEAST_TANGENT * lengths)
        return start, rate


@dataclass(frozen=True)
class TagProblem(Problem[TagCurve]):
    """The gain is (K·L∞ − K·L)·(1 − exp(−K·x))/K, with x the time at liberty on the curve's clock."""

    liberty: Array
    length: Array

    @property
    def span(self) -> float:
        return max(float(self.liberty.max()), _LEAST_SPAN)

    def predict(self, curve: TagCurve) -> Array:
        return curve.increment(self.length, self.time, self.liberty)

    def fitted(self, shape: Shape) -> Array:
        h, rate = self._solve(shape)
        return np.asarray(h * (rate - shape["k"] * self.length))

    def curve(self, shape: Shape) -> TagCurve | None:
        linf = self._solve(shape)[1].item() / shape["k"]
        return self.model(linf=float(np.clip(linf, *self.limits["linf"])), **shape) if linf > 0 else None

    def _solve(self, shape: Shape) -> tuple[Array, Array]:
        unit, (low, high) = self.model(linf=1.0, **shape), self.limits["linf"]
        h = _saturating(unit.k, unit.clock(self.time + self.liberty) - unit.clock(self.time))
        squares = h * h
        pull = _dot(h, self.observed) + unit.k * _dot(squares, self.length)
        return h, np.clip(pull / (squares.sum(axis=-1, keepdims=True) + _TINY), low * unit.k, high * unit.k)

    def stages(self) -> list[Self]:
        sizes = (_MOST_ROUGH_TAGS, _MOST_FINE_POINTS)
        return [*(self.thinned(most) for most in sizes if 2 * most < len(self.time)), self]
