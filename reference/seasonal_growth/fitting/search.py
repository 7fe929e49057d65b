"""The global search is a grid over K and the season, descents from its best nodes, and a final polish.

L∞ and t0 are solved for at each node. A phase is never bounded unless the user asks, as that would make false minima.
"""

import math
from functools import partial
from typing import Any

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AgeCurve, Pauly1992
from seasonal_growth.descent import Minima, descend, sum_of_squares
from seasonal_growth.fitting.limits import AMPLITUDES, ANYWHERE, PHASES, Range, is_fixed
from seasonal_growth.fitting.problems import Problem, Shape
from seasonal_growth.progress import Progress, silent

POLISHING_STEPS = 300

# These are K times the span of the data. Below the first the curve is its limiting line; above the second it is a step.
_LEAST_K, _MOST_K = 1e-9, 1e6
_CHUNK = 30_000
"""So many values are worked out at a time on the grid, few enough to stay in the processor's cache."""
_FEW_POINTS = 60
"""Up to here a finer search costs little, and it is here that false minima abound."""
_LEAST_STARTS, _MOST_STARTS = 12, 250
_ROUGH_STEPS, _ROUGH_TOLERANCE, _TOLERANCE = 40, 1e-7, 1e-14
"""The first descents need only tell the minima apart. The last goes on to the machine's precision."""
_FINEST, _RSS_TOLERANCE = 4, 1e-11
"""With K alone, a fine grid costs less than several descents. An RSS settles long before its parameters do."""
_RIVALS, _RIVALS_OF_MANY, _RIVALS_KEPT, _MANY_POINTS = 12, 2, 4, 50_000
"""So many minima go on to a closer stand-in, fewer if it has many points, and so many are kept for a bootstrap."""
_LAG, _LAG_IN_POINTS = 1.003, 10
"""A minimum can still win if its RSS is within this factor of the best, plus what so many points could add."""
_LARGEST_K_TRIED = 60
_BEFORE_NEW_YEAR = 1 - 1e-12


class SearchSpace:
    """These are the parameters to search, in the coordinates that the descent moves in."""

    def __init__(self, problem: Problem[Any], *, with_t0: bool) -> None:
        self.problem, self.span, self.with_t0 = problem, problem.span, with_t0
        model, limits = problem.model, dict(problem.limits)
        searched = ["k", *model.season_trials, *(["t0"] if with_t0 else []), *limits.keys() & {"lmin"}]
        if with_t0 and model is Pauly1992 and limits["ts"] == ANYWHERE:
            # There t0 has a meaning only once the year of ts is settled.
            limits["ts"] = (0.0, _BEFORE_NEW_YEAR)
        self.fixed = {name: limits[name][0] for name in searched if is_fixed(limits[name])}
        self.ranges = {name: limits[name] for name in searched if name not in self.fixed}
        if "k" in self.ranges:
            low, high = limits["k"]
            self.ranges["k"] = (min(max(low, _LEAST_K / self.span), high), max(min(high, _MOST_K / self.span), low))
        self.lower, self.upper = np.array([self._box(name) for name in self.ranges]).reshape(-1, 2).T

    def _box(self, name: str) -> Range:
        low, high = self.ranges[name]
        if name in AMPLITUDES and low == 0 and self.ranges.get("ts") == ANYWHERE:
            # A negative amplitude is the opposite phase, and passing through 0 avoids being trapped there.
            return -high, high
        return (math.log1p(low * self.span), math.log1p(high * self.span)) if name == "k" else (low, high)

    def _shape(self, coordinates: list[Array]) -> dict[str, Any]:
        shape: dict[str, Any] = dict(zip(self.ranges, coordinates, strict=True))
        if "k" in shape:
            shape["k"] = np.expm1(shape["k"]) / self.span
        return shape | self.fixed

    def shape_at(self, point: Array) -> Shape:
        shape = {name: float(value) for name, value in self._shape(list(point)).items()}
        if "k" in self.ranges:
            # The round trip through the logarithm must not move K off its bound.
            ends = {float(self.lower[0]): self.ranges["k"][0], float(self.upper[0]): self.ranges["k"][1]}
            shape["k"] = ends.get(float(point[0]), shape["k"])
        return shape

    def residuals(self, stage: Problem[Any], points: Array) -> Array:
        values = self._residuals(stage, [points[..., index, None] for index in range(points.shape[-1])])
        return values.reshape(*points.shape[:-1], -1) if self.ranges else np.tile(values, (*points.shape[:-1], 1))

    def _residuals(self, stage: Problem[Any], coordinates: list[Array]) -> Array:
        values = stage.fitted(self._shape(coordinates))
        values -= stage.observed
        values *= np.sqrt(stage.weights)
        return values

    def axes(self, fineness: int) -> list[Array]:
        return [self._axis(name, fineness) for name in self.ranges]

    def _axis(self, name: str, fineness: int) -> Array:
        low, high = self.ranges[name]
        if name == "k":
            top = min(high, max(_LARGEST_K_TRIED, _LARGEST_K_TRIED / self.span, 10 * low))
            return np.linspace(self.lower[0], math.log1p(top * self.span), 14 * fineness)
        if name == "t0":
            back = self.span * np.array([3, 1, 0.5, 0.25, 0.12, 0.06, 0.03, 0, -0.05])
            ends = [end for end in (low, high) if math.isfinite(end)]
            return np.unique(np.clip([*(self.problem.time.min() - back), *ends], low, high))
        trials = self.problem.model.season_trials[name]
        count = len(trials) * fineness
        if name in PHASES:
            return np.arange(count) / count if (low, high) == ANYWHERE else np.linspace(low, high, count)
        finer = np.interp(np.linspace(0, 1, count), np.linspace(0, 1, len(trials)), trials)
        stretch = max(1, high / trials[-1]) if high < math.inf else 1
        return np.asarray(low + finer * min((high - low) / trials[-1], stretch))

    def grid_costs(self, stage: Problem[Any], axes: list[Array]) -> Array:
        """The clock does not depend on K, so each season is worked out once for all of them."""
        first, *others = axes
        seasons = np.array(np.meshgrid(*others, indexing="ij")).reshape(len(others), -1) if others else np.empty((0, 1))
        pieces = math.ceil(seasons.shape[1] / max(1, _CHUNK // (len(first) * len(stage.time))))
        costs = [
            sum_of_squares(self._residuals(stage, [first[:, None, None], *piece[:, :, None]]))
            for piece in np.array_split(seasons, pieces, axis=1)
        ]
        return np.concatenate(costs, axis=1).reshape([len(axis) for axis in axes])


@np.errstate(all="ignore")
def search(problem: Problem[Any], progress: Progress) -> tuple[SearchSpace, Minima]:
    """Return the lowest minima within the problem's limits."""
    low, high = problem.limits.get("t0", ANYWHERE)
    if low < high:
        # t0 costs a dimension only when its bounds turn out to matter.
        space = SearchSpace(problem, with_t0=False)
        minima = _explore(space, progress)
        if (low, high) == ANYWHERE:
            return space, minima
        curve = problem.curve(space.shape_at(minima.points[0]))
        if isinstance(curve, AgeCurve) and low <= curve.t0 <= high and low <= curve.canonical().t0 <= high:
            return space, minima
    space = SearchSpace(problem, with_t0=True)
    return space, _explore(space, progress)


@np.errstate(all="ignore")
def least_rss(problem: Problem[Any], near_k: float) -> float:
    """Return the least RSS of a curve with no season, whose K is likely to be near the one given."""
    space = SearchSpace(problem, with_t0=False)
    if list(space.ranges) == ["k"] and problem.limits.get("t0", ANYWHERE) == ANYWHERE:
        stages = problem.stages()
        grid = np.append(space.axes(_FINEST)[0], math.log1p(np.clip(near_k, *space.ranges["k"]) * space.span))
        point = grid[space.grid_costs(stages[0], [grid]).argmin(), None]
        for stage in stages[1:] or stages:
            point = polish(space, stage, point[None], _RSS_TOLERANCE).points[0]
    else:
        space, minima = search(problem, silent)
        point = minima.points[0]
    return float(sum_of_squares(space.residuals(problem, point)))


def polish(space: SearchSpace, stage: Problem[Any], starts: Array, tolerance: float = _TOLERANCE) -> Minima:
    return descend(partial(space.residuals, stage), starts, space.lower, space.upper, POLISHING_STEPS, tolerance)


def _explore(space: SearchSpace, progress: Progress) -> Minima:
    stages = space.problem.stages()
    rough, size = stages[0], len(stages[0].time)
    starts = np.empty((1, 0))
    progress(0, len(stages) + 1)
    if space.ranges:
        axes = space.axes(2 if size <= _FEW_POINTS else 1)
        costs = space.grid_costs(rough, axes)
        wanted = int(np.clip(2 * costs.size / size, _LEAST_STARTS, _MOST_STARTS))
        starts = np.column_stack([axis[nodes] for axis, nodes in zip(axes, _promising(costs, wanted), strict=True)])
    minima = descend(partial(space.residuals, rough), starts, space.lower, space.upper, _ROUGH_STEPS, _ROUGH_TOLERANCE)
    for done, stage in enumerate(stages[1:] or stages, start=1):
        progress(done, len(stages) + 1)
        points = minima.distinct(_RIVALS if len(stage.time) < _MANY_POINTS else _RIVALS_OF_MANY).points
        costs = np.array([sum_of_squares(space.residuals(stage, point)) for point in points])
        # A rival far behind on the closer stand-in will not catch up.
        minima = polish(space, stage, points[costs <= costs.min() * (_LAG + _LAG_IN_POINTS / len(stage.time))])
    progress(len(stages) + 1, len(stages) + 1)
    return minima.distinct(_RIVALS_KEPT)


def _promising(costs: Array, wanted: int) -> tuple[np.typing.NDArray[np.intp], ...]:
    """Return the hollows of the grid, the best node of each slice, and the lowest that are best along a line."""
    dips = np.zeros(costs.shape, dtype=int)
    leaders = np.zeros(costs.shape, dtype=bool)
    for axis in range(costs.ndim):
        along, count = np.moveaxis(costs, axis, 0), np.moveaxis(dips, axis, 0)
        wall = np.full_like(along[:1], np.inf)
        # The test is strict on one side, so that a level stretch counts once.
        count += (along < np.concatenate([wall, along[:-1]])) & (along <= np.concatenate([along[1:], wall]))
        best = along.reshape(len(along), -1).argmin(axis=1)
        lead = np.arange(along[0].size) == best[:, None]
        np.moveaxis(leaders, axis, 0)[...] |= lead.reshape(along.shape)
    by_cost = np.argsort(costs, axis=None, kind="stable")
    kinds = (dips == costs.ndim, leaders, dips >= costs.ndim - 1)
    chosen = [by_cost[kind.ravel()[by_cost]][: wanted // 2] for kind in kinds]
    return np.unravel_index(np.unique(np.concatenate(chosen)), costs.shape)
