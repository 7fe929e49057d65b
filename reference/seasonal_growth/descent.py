"""This module descends by Levenberg–Marquardt within bounds, from many starts at once.

scipy's solvers take one start a call and spend most of a small problem's time outside the model. Here one array
operation serves every start, which is what makes a search from hundreds of them affordable.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from seasonal_growth.arrays import Array, Indices

Residuals = Callable[[Array], Array]
"""This maps points (…, parameters) to their residuals (…, observations). Parameters should be of order 1."""

_DIFFERENCE = 2e-8
"""A forward difference is most exact with a step near the square root of the machine's precision."""
_LEAST_DAMPING, _FIRST_DAMPING, _MOST_DAMPING = 1e-12, 1e-3, 1e10
"""Marquardt's usual start lies between a pure Gauss–Newton step and one too short to matter."""
_LEAST_SCALE = 1e-4
_SAME_COST = 1e-6
"""Two descents whose costs differ by less than this share have reached one minimum."""


class Minima(NamedTuple):
    """These are the ends of the descents, the lowest first."""

    points: Array
    costs: Array

    def distinct(self, most: int) -> "Minima":
        """Leave out the repeats of a minimum that several starts reached."""
        new = np.append(True, self.costs[1:] > self.costs[:-1] * (1 + _SAME_COST))
        return Minima(self.points[new][:most], self.costs[new][:most])


def sum_of_squares(residuals: Array) -> Array:
    costs = np.einsum("...i,...i", residuals, residuals)
    return np.where(np.isfinite(costs), costs, np.inf)


def descend(residuals: Residuals, starts: Array, lower: Array, upper: Array, steps: int, tolerance: float) -> Minima:
    """Descend from each start, until a step promises less than `tolerance` of the cost."""
    points, costs = descend_each(lambda points, _: residuals(points), starts, lower, upper, steps, tolerance)
    order = np.argsort(costs, kind="stable")
    return Minima(points[order], costs[order])


@np.errstate(all="ignore")
def descend_each(
    residuals: Callable[[Array, Indices], Array],
    starts: Array,
    lower: Array,
    upper: Array,
    steps: int,
    tolerance: float,
) -> tuple[Array, Array]:
    """Return each start's end and its cost. `residuals` is also told which starts its points came from."""
    size = starts.shape[1]
    identity = np.eye(size)
    probes = np.vstack([np.zeros(size), _DIFFERENCE * identity])

    def survey(points: Array, which: Indices) -> tuple[Array, Array, Array]:
        values = residuals(points[:, None, :] + probes, which)
        values[:, 1:] -= values[:, :1]
        products = values @ values.transpose(0, 2, 1)
        usable = np.isfinite(products).all(axis=(1, 2))
        products[~usable] = 0
        costs = np.where(usable, products[:, 0, 0], np.inf)
        return costs, products[:, 1:, 0] / _DIFFERENCE, products[:, 1:, 1:] / _DIFFERENCE**2

    points = np.clip(starts, lower, upper)
    costs, slopes, curvatures = survey(points, np.arange(len(points)))
    damping = np.full(len(points), _FIRST_DAMPING)
    live = np.flatnonzero(np.isfinite(costs) & (size > 0))
    for _ in range(steps):
        if not len(live):
            break
        here, slope, curvature = points[live], slopes[live], curvatures[live]
        free = ~(((here <= lower) & (slope > 0)) | ((here >= upper) & (slope < 0)))
        scale = np.einsum("mii->mi", curvature)
        # The floor stops a parameter that hardly matters here from being thrown far away.
        scale = scale + _LEAST_SCALE * scale.max(axis=1, keepdims=True) + 1e-200
        system = curvature * (free[:, :, None] & free[:, None, :]) + (damping[live, None] * scale)[:, None] * identity
        step = -np.linalg.solve(system, (slope * free)[:, :, None])[:, :, 0]
        hopeful = -(slope * step).sum(axis=1) > tolerance * costs[live]
        trial = np.clip(here + step, lower, upper)
        step = trial - here
        promised = -(step * (2 * slope + (curvature @ step[:, :, None])[:, :, 0])).sum(axis=1)
        cost, slope, curvature = survey(trial, live)
        gain = costs[live] - cost
        better = gain > 0
        moved = live[better]
        points[moved], costs[moved] = trial[better], cost[better]
        slopes[moved], curvatures[moved] = slope[better], curvature[better]
        # This is Nielsen's rule, which also damps the zigzag of a fit with large residuals.
        easing = np.fmin(np.fmax(0.1, 1 - (2 * gain / promised - 1) ** 3), 2)
        damping[live] = np.maximum(damping[live] * np.where(better, easing, 8), _LEAST_DAMPING)
        gaining = better & (damping[live] > _FIRST_DAMPING) & (gain > tolerance * cost)
        live = live[(hopeful | gaining) & (damping[live] < _MOST_DAMPING)]
    return points, costs
