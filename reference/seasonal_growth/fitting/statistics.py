"""The asymptotic statistics of a least-squares fit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AnyCurve
from seasonal_growth.errors import GrowthError
from seasonal_growth.samples import LengthAtAge

VARIANCES = {"constant": 0.0, "sqrt-age": 0.5, "age": 1.0}
"""Hoenig & Hanumara's assumptions σ², σ²√t and σ²t, as powers of age."""


def weights_for(data: LengthAtAge, variance: str) -> Array:
    if variance not in VARIANCES:
        raise GrowthError(f"there is no variance {variance!r}. Choose from {', '.join(VARIANCES)}.")
    if VARIANCES[variance]:
        cure = "Leave the row out, or use --variance=constant."
        data.refuse(data.age < 1e-12, data.age, f"a variance that grows with age needs ages above 0, not {{}}. {cure}")
    return data.age ** -VARIANCES[variance]


def aic(rss: float, weights: Array, estimated: int) -> float:
    """As R gives it. The weights' term makes fits under different variances comparable."""
    n = len(weights)
    if rss <= 0:
        return -math.inf
    return n * math.log(2 * math.pi * rss / n) + n + 2 * (estimated + 1) - float(np.log(weights).sum())


def jacobian(predict: Callable[[AnyCurve], Array], curve: AnyCurve, names: Sequence[str]) -> Array:
    """By central differences, a column for each name."""
    columns = []
    for name in names:
        value = curve.parameters[name]
        step = 1e-5 * (value if name in ("linf", "k") else 1 / max(curve.k, 1))
        above, below = (predict(replace(curve, **{name: value + sign * step})) for sign in (1, -1))
        # A difference that is all rounding means that the parameter has no effect.
        felt = np.abs(above - below).max() > 1e-13 * np.abs(above).max()
        columns.append((above - below) / (2 * step) * felt)
    return np.column_stack(columns)


def covariance(weighted_jacobian: Array, rss: float) -> Array:
    """RSS/(n − p)·(JᵀWJ)⁻¹, with NaN for the parameters that the data do not determine."""
    inverse, rank = inverse_information(weighted_jacobian)
    return rss / (len(weighted_jacobian) - rank) * inverse


def inverse_information(weighted_jacobian: Array) -> tuple[Array, int]:
    """(JᵀWJ)⁻¹ with NaN for what is undetermined, and the rank of J."""
    p = weighted_jacobian.shape[1]
    if not np.isfinite(weighted_jacobian).all() or len(weighted_jacobian) < p:
        return np.full((p, p), np.nan), 0
    norms = np.linalg.norm(weighted_jacobian, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(np.linalg.qr(weighted_jacobian / norms, mode="r"))
    seen = singular > 1e-7 * singular[0]
    root = directions[seen] / singular[seen, None] / norms
    root[:, np.linalg.norm(directions[~seen], axis=0) > 1e-3] = np.nan
    return root.T @ root if seen.any() else np.full((p, p), np.nan), int(seen.sum())
