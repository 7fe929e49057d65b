"""Least squares with the linear parameters solved for, so that only K and the season are left to search.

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
"""The parameters that are searched for, as numbers or as arrays whose last axis has length 1."""

_TINY = 1e-300


@dataclass(frozen=True)
class Problem(ABC, Generic[AnyCurve]):
    model: type[AnyCurve]
    limits: dict[str, Range]
    time: Array
    observed: Array
    weights: Array

    @property
    @abstractmethod
    def span(self) -> float:
        """The years over which the data see growth, which sets the scale of K."""

    @abstractmethod
    def predict(self, curve: AnyCurve) -> Array: ...

    @abstractmethod
    def fitted(self, shape: Shape) -> Array:
        """The values of the best curve of each shape."""

    @abstractmethod
    def curve(self, shape: Shape) -> AnyCurve | None:
        """The best curve of one shape, or None if no growth at all fits better."""

    @abstractmethod
    def stages(self) -> list[Self]:
        """Ever closer stand-ins for the problem. The last has the same minima."""


def _saturating(k: Array | float, x: Array) -> Array:
    values = np.multiply(-k, x)
    np.expm1(values, out=values)
    values *= -1 / k
    return values


@dataclass(frozen=True)
class AgeProblem(Problem[AgeCurve]):
    """L = start + rate·(1 − exp(−K·x))/K, with x the time on the curve's clock since its lowest reading."""

    @property
    def span(self) -> float:
        return max(float(np.ptp(self.time)), 1e-3)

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
        if not (rate > 1e-13 * abs(start) * min(unit.k, 1 / self.span) and linf > unit.least_length):
            return None
        curve = replace(unit, linf=float(np.clip(linf, *self.limits["linf"])))
        return curve if "t0" in shape else curve.with_origin(zero - float(np.log1p(start * unit.k / rate)) / unit.k)

    def _unit(self, shape: Shape) -> AgeCurve:
        return self.model(**{"linf": 1.0, "t0": 0.0, **shape})

    def _mean(self, values: Array) -> Array:
        return np.asarray(values @ self.weights / self.weights.sum())[..., None]

    def _solve(self, unit: AgeCurve, t0_given: bool) -> tuple[Array, Array, Array, Array | float]:
        k, y = unit.k, self.observed - unit.least_length
        low, high = (max(limit - unit.least_length, 0) for limit in self.limits["linf"])
        clock = unit.clock(self.time)
        zero = unit.origin if t0_given else clock.min(axis=-1, keepdims=True)
        h = _saturating(k, clock - zero)
        if t0_given:
            rate = np.clip(self._mean(h * y) / (self._mean(h * h) + _TINY), low * k, high * k)
            return h, np.zeros_like(rate), rate, zero
        mean_h, mean_y = self._mean(h), self._mean(y)
        centred = h - mean_h
        covariance = (centred @ (self.weights * (y - mean_y)))[..., None] / self.weights.sum()
        rate = np.maximum(covariance / (self._mean(np.square(centred, out=centred)) + _TINY), 0)
        start = mean_y - rate * mean_h
        if low > 0 or high < np.inf or unit.least_length:
            free = start + rate / k
            linf, left = np.clip(free, low, high), 1 - k * h
            gap = np.maximum(self._mean(left * (linf - y)) / self._mean(left * left), 0)
            start, rate = np.where(linf == free, start, linf - gap), np.where(linf == free, rate, gap * k)
        return h, start, rate, zero

    def stages(self) -> list[Self]:
        stages = [self.pooled(self.time)]
        for width, most in ((1 / 730, 20_000), (self.model.age_resolution, 1500)):
            rough = stages[0].pooled(np.floor(stages[0].time / width))
            if len(rough.time) > most:
                rough = rough.thinned(most)
            if 2 * len(rough.time) < len(stages[0].time) > 100:
                stages.insert(0, rough)
        return stages

    def pooled(self, keys: Array) -> Self:
        """One point for each key, at the weighted means. Pooling equal ages changes the RSS only by a constant."""
        group = np.unique(keys, return_inverse=True)[1]
        weights = np.bincount(group, self.weights).astype(float)
        time, observed = (np.bincount(group, self.weights * values) / weights for values in (self.time, self.observed))
        return replace(self, time=time, observed=observed, weights=weights)

    def thinned(self, most: int) -> Self:
        kept = _spread(len(self.time), most)
        return replace(self, time=self.time[kept], observed=self.observed[kept], weights=self.weights[kept])


@dataclass(frozen=True)
class TagProblem(Problem[TagCurve]):
    """Gain = (K·L∞ − K·L)·(1 − exp(−K·x))/K, with x the time at liberty on the curve's clock."""

    liberty: Array
    length: Array

    @property
    def span(self) -> float:
        return max(float(self.liberty.max()), 1e-3)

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
        pull = np.asarray(h @ self.observed)[..., None] + unit.k * np.asarray(squares @ self.length)[..., None]
        return h, np.clip(pull / (squares.sum(axis=-1, keepdims=True) + _TINY), low * unit.k, high * unit.k)

    def stages(self) -> list[Self]:
        return [*(self.thinned(most) for most in (1000, 20_000) if 2 * most < len(self.time)), self]

    def thinned(self, most: int) -> Self:
        kept = _spread(len(self.time), most)
        columns: Shape = {name: value[kept] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **columns)


def _spread(size: int, count: int) -> np.typing.NDArray[np.int64]:
    # Drawn at random, as an even step could keep time with the seasons or with the order of the file.
    return np.sort(np.random.default_rng(0).choice(size, count, replace=False))
