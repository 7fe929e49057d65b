"""These notes say what a fit's numbers alone would not tell its reader."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from seasonal_growth.arrays import Array
from seasonal_growth.curves import Curve
from seasonal_growth.descent import sum_of_squares
from seasonal_growth.fitting.limits import ANYWHERE, is_fixed
from seasonal_growth.fitting.problems import Problem, Shape
from seasonal_growth.fitting.search import SearchSpace

SHRINKAGE = (
    "C is above 1, so the curve has the fish shrink in winter. If they only stop growing, give --bound=c=0:1. "
    "For lengths at age you can also fit a pause, with --curve=pauly-1992."
)
GROWING_SCATTER = (
    "The scatter grows with length. So the intervals are too wide for small fish, and too narrow for large ones. "
    "To allow for that, give --variance=cv."
)

_LINE_K, _STEP_K = 1e-6, 5
"""If K times the span of the data is below the first, the curve is a line. Above the second it may be a step."""
_NO_WORSE = 1 + 1e-7
_ON_BOUND = 1e-9
_LOOSE_LINF = 0.4
"""L∞ is not determined if its 95% interval reaches further than this share of it, for the interval is then lopsided."""
_SCATTER_P, _SCATTER_RATIO = 0.01, 1.5
"""The scatter is said to grow if chance is this unlikely, and if that of large fish is so many times that of small."""


def no_season(obstacle: str, plain: str) -> str:
    return (
        f"These data cannot show a season, because {obstacle}. Whatever depends on the season is undetermined and is "
        f"not given. Plots and predictions use {plain}, which is the curve to fit."
    )


def unsupported_season(test: object, plain: str | None = None) -> str:
    """Return the note, which advises the `plain` curve if the method has one."""
    doubt = f"The season is not supported by the data ({test}). Its size and timing may be only chance."
    return f"{doubt} To fit the curve with no season, give --curve={plain}." if plain else doubt


def runaway(space: SearchSpace, problem: Problem[Any], shape: Shape) -> str | None:
    """Return the note on why there is no finite optimum, if there is none."""
    if "k" not in space.ranges:
        return None
    (low, high), k = problem.limits["k"], shape["k"]
    if low == 0 and k * space.span < _LINE_K:
        rate = k * problem.curve(shape).linf  # type: ignore[union-attr]
        return (
            "There is no finite optimum: growth does not slow with size in these data, so K tends to 0 and L∞ to "
            f"infinity. Only their product, a growth of {rate:.5g} a year, is determined. If L∞ is known, hold it with "
            "--fix=linf=N."
        )
    if high == np.inf and k * space.span > _STEP_K:
        here, beyond = (
            sum_of_squares((problem.fitted({**shape, "k": trial}) - problem.observed) * np.sqrt(problem.weights))
            for trial in (k, 2 * k)
        )
        if beyond <= here * _NO_WORSE:
            return "There is no finite optimum: K tends to infinity, and the curve to a step. Limit K with --bound."
    return None


def on_bounds(problem: Problem[Any], curve: Curve) -> dict[str, float]:
    return {
        name: end
        for name, value in curve.parameters.items()
        if not is_fixed(limit := problem.limits[name]) and limit != ANYWHERE
        for end in limit
        if np.isclose(value, end, rtol=_ON_BOUND, atol=0 if name in ("linf", "k") else _ON_BOUND)
    }


def on_limits(bounds: dict[str, float], undetermined: Sequence[str]) -> list[str]:
    notes = [
        f"The fit lies on the bound {name} = {end:g}, so its standard errors are only a rough guide."
        for name, end in bounds.items()
    ]
    if undetermined:
        notes.append(f"The data do not determine {', '.join(undetermined)}: other values fit as well.")
    return notes


def loose_linf(linf: float, errors: dict[str, float], df: int, largest: float) -> str | None:
    """Return a note if the standard errors show that the data hardly limit L∞."""
    if not stdtrit(df, 0.975) * errors.get("linf", 0) > _LOOSE_LINF * linf:
        return None
    return (
        f"{'L∞ and K are' if 'k' in errors else 'L∞ is'} not determined by these data. L∞ is {linf:.4g} ± "
        f"{errors['linf']:.4g}, and the largest fish is {largest:.4g}. If L∞ is known, hold it with --fix=linf=N."
    )


def scatter_grows(fitted: Array, errors: Array, observations: Array) -> bool:
    """Regress the size of the errors on the fitted values, as Glejser's test does."""
    (of_fitted, shared), (_, of_size) = np.cov(fitted, np.abs(errors), aweights=observations, ddof=0)
    df, correlation = observations.sum() - 2, shared / np.sqrt(of_fitted * of_size)
    p = stdtr(df, -correlation * np.sqrt(df / (1 - correlation**2)))
    ends = np.quantile(fitted, [0.1, 0.9]) - np.average(fitted, weights=observations)
    small, large = np.average(np.abs(errors), weights=observations) + shared / of_fitted * ends
    return bool(p < _SCATTER_P and large > _SCATTER_RATIO * small)
