"""This module has the asymptotic statistics of a least-squares fit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import fdtrc

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AgeCurve, AnyCurve
from seasonal_growth.errors import GrowthError
from seasonal_growth.samples import LARGEST, LengthAtAge
from seasonal_growth.wording import figure

VARIANCES = {"constant": 0.0, "sqrt-age": 0.5, "age": 1.0, "cv": 0.0}
"""Each variance is this power of age. The first three are Hoenig & Hanumara's, and `cv` is constant in log length."""
SIGNIFICANCE = 0.05
"""A test supports a difference if its p is below this."""
EXACT_FIT = 1e-18
"""An RSS below this share of the data's own sum of squares is only rounding."""

_STEP = 1e-5
"""A central difference is most exact with a step near the cube root of the machine's precision."""
_ROUNDING = 1e-13
_LEAST_SINGULAR = 1e-7
"""A direction with a smaller share of the largest singular value is lost in the error of the differences."""
_MOST_UNSEEN = 1e-3
"""A parameter that has more than this part in such a direction is undetermined."""


@dataclass(frozen=True)
class FTest:
    """This is the F test of a curve against a simpler one."""

    f: float
    df: tuple[int, int]
    p: float

    def __str__(self) -> str:
        return f"F = {figure(self.f, 4)} on {self.df[0]} and {self.df[1]} degrees of freedom, p = {figure(self.p, 3)}"


def f_test(simpler_rss: float, rss: float, df: tuple[int, int]) -> FTest:
    f = max(simpler_rss - rss, 0) / df[0] / (rss / df[1])
    return FTest(f, df, float(fdtrc(*df, f)))


def weights_for(data: LengthAtAge, variance: str) -> Array:
    """Return each row's weight in the sum of squares."""
    if variance not in VARIANCES:
        raise GrowthError(f"there is no variance {variance!r}. Choose from {', '.join(VARIANCES)}.")
    cure = "Leave the row out, or use --variance=constant."
    if VARIANCES[variance]:
        complaint = f"a variance that grows with age needs ages above 0, not {{}}. {cure}"
        data.refuse(data.age < 1 / LARGEST, data.age, complaint)
    if variance == "cv":
        data.refuse(data.length < 1 / LARGEST, data.length, f"the length {{}} has no logarithm. {cure}")
    return data.fish_by_row * data.age ** -VARIANCES[variance]


@np.errstate(all="ignore")
def length_rss(data: LengthAtAge, curve: AgeCurve) -> float:
    return float(data.fish_by_row @ (data.length - curve.length(data.age)) ** 2)


def aic(rss: float, weights: Array, estimated: int, observations: Array | None = None) -> float:
    """Return the AIC as R gives it. The weights' term makes fits under different variances comparable.

    A row may hold several `observations`, which then share its weight.
    """
    observations = np.ones(len(weights)) if observations is None else observations
    n = float(observations.sum())
    if rss <= 0:
        return -math.inf
    of_weights = float(observations @ np.log(weights / observations))
    return n * math.log(2 * math.pi * rss / n) + n + 2 * (estimated + 1) - of_weights


def jacobian(predict: Callable[[AnyCurve], Array], curve: AnyCurve, names: Sequence[str]) -> Array:
    """Return the slopes by central differences, with a column for each name."""
    columns = []
    for name in names:
        value = curve.parameters[name]
        step = _STEP * (value if name in ("linf", "k") else 1 / max(curve.k, 1))
        above, below = (predict(replace(curve, **{name: value + sign * step})) for sign in (1, -1))
        # A difference that is all rounding means that the parameter has no effect.
        finite = np.isfinite(above - below)
        felt = np.abs(above - below)[finite].max(initial=0) > _ROUNDING * np.abs(above)[finite].max(initial=0)
        columns.append((above - below) / (2 * step) if felt else np.where(finite, 0.0, np.nan))
    return np.column_stack(columns)


def covariance(weighted_jacobian: Array, rss: float, n: int | None = None) -> Array:
    """Return RSS/(n − p)·(JᵀWJ)⁻¹, with NaN for what the data do not determine. By default n counts the rows."""
    inverse, rank = inverse_information(weighted_jacobian)
    return rss / ((n or len(weighted_jacobian)) - rank) * inverse


def inverse_information(weighted_jacobian: Array) -> tuple[Array, int]:
    """Return (JᵀWJ)⁻¹ with NaN for what is undetermined, and the rank of J."""
    p = weighted_jacobian.shape[1]
    if not np.isfinite(weighted_jacobian).all() or len(weighted_jacobian) < p:
        return np.full((p, p), np.nan), 0
    norms = np.linalg.norm(weighted_jacobian, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(np.linalg.qr(weighted_jacobian / norms, mode="r"))
    seen = singular > _LEAST_SINGULAR * singular[0]
    root = directions[seen] / singular[seen, None] / norms
    root[:, np.linalg.norm(directions[~seen], axis=0) > _MOST_UNSEEN] = np.nan
    return root.T @ root if seen.any() else np.full((p, p), np.nan), int(seen.sum())
