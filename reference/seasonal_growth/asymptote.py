"""This module has first guesses at L∞, and the search for the L∞ that straightens a regression best."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from seasonal_growth.arrays import Array
from seasonal_growth.errors import GrowthError
from seasonal_growth.progress import Progress
from seasonal_growth.samples import LARGEST, LengthAtAge, Sample

_SAME_AGE = 0.002
"""Ages within this many years are the same, so that ages printed to three decimals still pair up."""
_LEAST_EXCESS, _MOST_EXCESS, _EXCESSES_TRIED = 1e-6, 1e3, 84
"""L∞ is tried from the first share above the largest fish to the second, about nine times in each power of ten."""
_TOLERANCE, _ROUNDING = 1e-10, 1e-12
_MOST_YEARS = 200


@dataclass(frozen=True)
class FordWalford:
    """This is the line L(t + 1) = intercept + slope·L(t), through so many pairs of mean lengths."""

    intercept: float
    slope: float
    pairs: int

    @property
    def linf(self) -> float:
        return self.intercept / (1 - self.slope)

    @property
    def k(self) -> float:
        return -math.log(self.slope)


def linf_from_largest(largest: float) -> float:
    """Return Lmax/0.95, which is meant for fish of up to about 50 cm."""
    return largest / 0.95


def linf_from_three(first: float, middle: float, last: float) -> float:
    """Solve equation 14 of Pauly & Gaschütz, from lengths at equally spaced ages. A season needs whole years."""
    if not 0 < last - middle < middle - first:
        raise GrowthError(f"equation 14 needs lengths that rise ever more slowly, not {first:g}, {middle:g}, {last:g}.")
    return middle + (middle - first) * (last - middle) / (2 * middle - first - last)


def widest_three(data: LengthAtAge) -> tuple[Array, Array]:
    """Return the three ages and mean lengths for equation 14, the greatest whole number of years apart."""
    ages, means = _mean_lengths(data)
    for years in range(min(int(np.ptp(ages) / 2 + _SAME_AGE), _MOST_YEARS), 0, -1):
        middle, last = _later(ages, years), _later(ages, 2 * years)
        found = np.flatnonzero((middle >= 0) & (last >= 0))
        if len(found):
            first = found[len(found) // 2]
            three = [first, middle[first], last[first]]
            return ages[three], means[three]
    raise data.error("equation 14 needs three ages that are equal whole numbers of years apart.")


def ford_walford(data: LengthAtAge) -> FordWalford:
    """Regress the mean length at each age on the mean length a year before."""
    ages, means = _mean_lengths(data)
    later = _later(ages, 1)
    before, after = means[later >= 0], means[later[later >= 0]]
    if len(before) < 2 or not before.var():
        raise data.error("Ford–Walford needs at least two different pairs of ages a year apart.")
    slope = float(np.mean((before - before.mean()) * after) / before.var())
    if not 0 < slope < 1 - _ROUNDING:
        raise data.error(f"Ford–Walford needs a slope between 0 and 1, and here it is {slope:.4g}.")
    return FordWalford(float(after.mean() - slope * before.mean()), slope, len(before))


def check_above(data: Sample, lengths: Array, linf: float) -> None:
    if not 0 < linf < LARGEST:
        raise GrowthError(f"{linf:g} is not a usable L∞. Give a length above the largest, {lengths.max():.10g}.")
    cure = f"Give an L∞ above the largest length, {lengths.max():.10g}."
    data.refuse(lengths >= linf, lengths, f"the length {{}} is not below L∞ = {linf:.10g}. {cure}")


def search_linf(data: Sample, largest: float, unexplained: Callable[[float], float], progress: Progress) -> float:
    """Return the L∞ above `largest` with the least 1 − R², which keeps its digits where R² is all but 1."""

    def linf(position: float) -> float:
        return largest * (1 + math.exp(position))

    positions = np.linspace(math.log(_LEAST_EXCESS), math.log(_MOST_EXCESS), _EXCESSES_TRIED)
    values = np.empty_like(positions)
    for index, position in enumerate(positions):
        values[index] = unexplained(linf(position))
        progress(index + 1, len(positions))
    # Just above the largest fish, that one point swamps the rest, so the lower end is never a fair answer.
    dips = [index for index in range(1, len(values) - 1) if values[index - 1] > values[index] <= values[index + 1]]
    if not dips or values[-1] < values[dips].min():
        trend = "grows without limit" if values[-1] < values[-2] else "falls to the largest length"
        raise data.error(f"no L∞ is best, because R² keeps rising as L∞ {trend}. Give a number with --linf.")
    best = min(dips, key=lambda index: values[index])
    found = minimize_scalar(
        lambda step: unexplained(linf(positions[best] + step)),
        bounds=(positions[0] - positions[1], positions[1] - positions[0]),
        options={"xatol": _TOLERANCE},
    )
    return linf(positions[best] + found.x)


def _mean_lengths(data: LengthAtAge) -> tuple[Array, Array]:
    ages, group = np.unique(data.age, return_inverse=True)
    return ages, np.bincount(group, data.fish_by_row * data.length) / np.bincount(group, data.fish_by_row)


def _later(ages: Array, years: int) -> np.typing.NDArray[np.intp]:
    """Return for each of the sorted ages the index of the one so many years on, or −1."""
    nearest = np.searchsorted((ages[1:] + ages[:-1]) / 2, ages + years)
    return np.where(np.abs(ages[nearest] - ages - years) <= _SAME_AGE, nearest, -1)
