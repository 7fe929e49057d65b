"""Bootstrap intervals, as in Ogle 2017: refits to the fitted values plus resampled, centred residuals."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.errors import GrowthError
from seasonal_growth.fitting.least_squares import in_form
from seasonal_growth.fitting.notes import runaway
from seasonal_growth.fitting.results import Fit
from seasonal_growth.fitting.search import polish
from seasonal_growth.progress import Progress, silent

MAX_REFITS = 100_000


@dataclass(frozen=True, eq=False)
class Bootstrap:
    intervals: dict[str, tuple[float, float]]
    """Percentiles. A phase is kept within half a year of its estimate, so its interval may pass 0 or 1.

    A parameter that is fixed or undetermined has none.
    """
    level: float
    seed: int
    refits: int
    failed: int
    """Refits with no finite optimum, which the intervals leave out."""
    estimates: Array = field(repr=False)
    """A row for each good refit, and a column for each of `intervals`."""


@np.errstate(all="ignore")
def bootstrap(
    fit: Fit[Any], refits: int = 999, *, seed: int = 0, level: float = 0.95, progress: Progress = silent
) -> Bootstrap:
    """Each refit descends from the fit's own minimum and from its nearest rivals."""
    if not (2 <= refits <= MAX_REFITS and 0 < level < 1 and seed >= 0):
        raise GrowthError(f"a bootstrap needs 2 to {MAX_REFITS:,} refits, a level between 0 and 1 and a seed from 0.")
    if fit.status == "no finite optimum" or set(fit.estimated) <= set(fit.undetermined):
        raise GrowthError("this fit has no finite estimates to bootstrap. Fix or bound a parameter, or change curve.")
    space, problem = fit.solution.space, fit.solution.space.problem
    scale = np.sqrt(problem.weights)
    errors = fit.residuals * scale - np.mean(fit.residuals * scale)
    names = [name for name in fit.estimated if name not in fit.undetermined]
    generator = np.random.default_rng(seed)
    estimates = []
    for done in range(refits):
        observed = problem.observed - fit.residuals + generator.choice(errors, fit.n) / scale
        resample = replace(problem, observed=observed).stages()[-1]
        shape = space.shape_at(polish(space, resample, fit.solution.minima, 1e-10).points[0])
        curve = resample.curve(shape)
        if curve is not None and not runaway(space, resample, shape):
            parameters = in_form(curve, type(fit.curve)).canonical().with_phase_near(fit.curve).parameters
            estimates.append([parameters[name] for name in names])
        progress(done + 1, refits)
    if len(estimates) < 2:
        raise GrowthError(f"{refits - len(estimates)} of {refits} refits had no finite optimum. Fix or bound L∞.")
    low, high = np.quantile(estimates, [(1 - level) / 2, (1 + level) / 2], axis=0).tolist()
    intervals = dict(zip(names, zip(low, high, strict=True), strict=True))
    return Bootstrap(intervals, level, seed, refits, refits - len(estimates), np.array(estimates))
