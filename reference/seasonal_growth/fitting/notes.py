"""What a fit's numbers alone would not tell its reader."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from seasonal_growth.curves import Curve
from seasonal_growth.descent import sum_of_squares
from seasonal_growth.fitting.limits import ANYWHERE, is_fixed
from seasonal_growth.fitting.problems import Problem, Shape
from seasonal_growth.fitting.search import SearchSpace

SHRINKAGE = (
    "C is above 1, so the curve has the fish shrink in winter. If they only stop growing, "
    "bound C with --bound=c=0:1 or fit a pause (pauly-1992, for lengths at age)."
)


def no_season(obstacle: str, plain: str) -> str:
    return (
        f"These data cannot show a season, because {obstacle}. Whatever depends on the season is undetermined and is "
        f"not given. Plots and predictions use {plain}, which is the curve to fit."
    )


def runaway(space: SearchSpace, problem: Problem[Any], shape: Shape) -> str | None:
    """Why there is no finite optimum, if there is none."""
    if "k" not in space.ranges:
        return None
    (low, high), k = problem.limits["k"], shape["k"]
    if low == 0 and k * space.span < 1e-6:
        rate = k * problem.curve(shape).linf  # type: ignore[union-attr]
        return (
            "There is no finite optimum: growth does not slow with size in these data, so K tends to 0 and L∞ to "
            f"infinity. Only their product, a growth of {rate:.5g} a year, is determined. If L∞ is known, use --fix."
        )
    if high == np.inf and k * space.span > 5:
        here, beyond = (
            sum_of_squares((problem.fitted({**shape, "k": trial}) - problem.observed) * np.sqrt(problem.weights))
            for trial in (k, 2 * k)
        )
        if beyond <= here * (1 + 1e-7):
            return "There is no finite optimum: K tends to infinity, and the curve to a step. Limit K with --bound."
    return None


def on_bounds(problem: Problem[Any], curve: Curve) -> dict[str, float]:
    return {
        name: end
        for name, value in curve.parameters.items()
        if not is_fixed(limit := problem.limits[name]) and limit != ANYWHERE
        for end in limit
        if np.isclose(value, end, rtol=1e-9, atol=0 if name in ("linf", "k") else 1e-9)
    }


def cautions(bounds: dict[str, float], undetermined: Sequence[str], shrinks: bool) -> list[str]:
    notes = [
        f"The fit lies on the bound {name} = {end:g}, so its standard errors are only a rough guide."
        for name, end in bounds.items()
    ]
    if undetermined:
        notes.append(f"The data do not determine {', '.join(undetermined)}: other values fit as well.")
    if shrinks:
        notes.append(SHRINKAGE)
    return notes
