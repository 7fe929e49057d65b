"""This module gives bootstrap intervals, from refits to the fitted values plus resampled residuals as in Ogle 2017.

Plain percentiles are too narrow for few fish, for two reasons. Residuals are smaller than the true errors, so they are
scaled up by √(n/(n − p)). And the scatter is itself only estimated, so each interval is widened by the ratio of
Student's t to the normal quantile.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtrit

from seasonal_growth.arrays import Array, Indices
from seasonal_growth.descent import descend_each
from seasonal_growth.errors import GrowthError, worded
from seasonal_growth.fitting.least_squares import in_form
from seasonal_growth.fitting.limits import ANYWHERE
from seasonal_growth.fitting.notes import runaway
from seasonal_growth.fitting.problems import Problem
from seasonal_growth.fitting.results import Fit
from seasonal_growth.fitting.search import POLISHING_STEPS, SearchSpace
from seasonal_growth.progress import Progress, silent

MAX_REFITS = 100_000

_BATCH_VALUES = 20_000
"""The refits of a batch have about so many rows in all, few enough to stay in the processor's cache."""
_TOLERANCE = 1e-10


@dataclass(frozen=True, eq=False)
class Bootstrap:
    intervals: dict[str, tuple[float, float]]
    """A phase is kept within half a year of its estimate, so its interval may pass 0 or 1.

    A parameter that is fixed or undetermined has no interval.
    """
    level: float
    seed: int
    refits: int
    failed: int
    """So many refits had no finite optimum. The intervals leave them out."""
    estimates: Array = field(repr=False)
    """There is a row for each good refit, and a column for each of `intervals`."""
    notes: tuple[str, ...] = ()


@np.errstate(all="ignore")
def bootstrap(
    fit: Fit[Any], refits: int = 999, *, seed: int = 0, level: float = 0.95, progress: Progress = silent
) -> Bootstrap:
    """Return an interval for each parameter. Each refit descends from the fit's own minimum and its nearest rivals."""
    if not (2 <= refits <= MAX_REFITS and 0 < level < 1 and seed >= 0):
        raise GrowthError(f"a bootstrap needs 2 to {MAX_REFITS:,} refits, a level between 0 and 1 and a seed from 0.")
    if fit.status == "no finite optimum" or set(fit.estimated) <= set(fit.undetermined):
        raise GrowthError("this fit has no finite estimates to bootstrap. Fix or bound a parameter, or change curve.")
    space, names = fit.solution.space, [name for name in fit.estimated if name not in fit.undetermined]
    resamples, batch_size = _resamples(fit, seed), max(1, _BATCH_VALUES // len(fit.data))
    estimates = []
    for done in range(0, refits, batch_size):
        batch = [next(resamples) for _ in range(min(batch_size, refits - done))]
        for resample, point in zip(batch, _refitted(space, batch, fit.solution.minima), strict=True):
            shape = space.shape_at(point)
            curve = resample.curve(shape)
            if curve is not None and not runaway(space, resample, shape):
                parameters = in_form(curve, type(fit.curve)).canonical().with_phase_near(fit.curve).parameters
                estimates.append([parameters[name] for name in names])
        progress(done + len(batch), refits)
    failed = refits - len(estimates)
    if len(estimates) < 2:
        raise GrowthError(f"{failed} of {refits} refits had no finite optimum. Fix or bound L∞.")
    table = np.array(estimates)
    intervals = {name: _interval(fit, name, column, level) for name, column in zip(names, table.T, strict=True)}
    notes = []
    if failed > refits * (1 - level) / 2:
        notes.append(
            f"{failed} of {refits} refits had no finite optimum, so the true intervals are wider than those given. "
            "If L∞ is known, hold it with --fix=linf=N."
        )
    return Bootstrap(intervals, level, seed, refits, failed, table, tuple(map(worded, notes)))


def _resamples(fit: Fit[Any], seed: int) -> Iterator[Problem[Any]]:
    """Yield the problem again and again with new errors. A row of several fish gets the scatter of their mean."""
    problem, observations = fit.solution.space.problem, fit.data.observations_by_row
    fitted = problem.predict(fit.solution.varied)
    errors = (problem.observed - fitted) * np.sqrt(problem.weights / observations)
    errors = (errors - np.average(errors, weights=observations)) * np.sqrt(fit.n / (fit.n - len(fit.estimated)))
    odds = None if fit.data.count is None else observations / observations.sum()
    generator, scale = np.random.default_rng(seed), np.sqrt(problem.weights)
    while True:
        yield replace(problem, observed=fitted + generator.choice(errors, len(errors), p=odds) / scale).compacted()


def _refitted(space: SearchSpace, batch: list[Problem[Any]], starts: Array) -> Array:
    """Return the best point for each problem. They all descend at once, which is several times quicker."""
    if not space.ranges:
        return np.empty((len(batch), 0))
    observed = np.repeat([each.observed for each in batch], len(starts), axis=0)[:, None, :]

    def residuals(points: Array, which: Indices) -> Array:
        return space.residuals(replace(batch[0], observed=observed[which]), points)

    all_starts = np.tile(starts, (len(batch), 1))
    points, costs = descend_each(residuals, all_starts, space.lower, space.upper, POLISHING_STEPS, _TOLERANCE)
    best = costs.reshape(len(batch), -1).argmin(axis=1)
    return np.asarray(points[np.arange(len(batch)) * len(starts) + best])


def _interval(fit: Fit[Any], name: str, estimates: Array, level: float) -> tuple[float, float]:
    # Of B refits, the k-th smallest stands for the share k/(B + 1), which numpy calls Weibull's method.
    ends = np.quantile(estimates, [(1 - level) / 2, (1 + level) / 2], method="weibull")
    widening = stdtrit(fit.n - len(fit.estimated), (1 + level) / 2) / ndtri((1 + level) / 2)
    centre = np.clip(fit.curve.parameters[name], *ends)
    # L∞ and K are widened by ratios, which keeps them above 0.
    ends = centre * (ends / centre) ** widening if name in ("linf", "k") else centre + (ends - centre) * widening
    low, high = np.clip(ends, *fit.solution.posed.limits.get(name, ANYWHERE)).tolist()
    return low, high
