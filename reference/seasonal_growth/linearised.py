"""This module regresses ln(1 − L/L∞) on age for a given L∞, by equations 8 to 12 of Pauly & Gaschütz 1979."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from seasonal_growth.arrays import Array
from seasonal_growth.asymptote import check_above, search_linf
from seasonal_growth.curves import (
    CURVES,
    TAU,
    AgeCurve,
    CloernNichols,
    Pauly1992,
    PaulyGaschuetz,
    PitcherMacDonald,
    Somers,
    VonBertalanffy,
    curve_named,
)
from seasonal_growth.errors import GrowthError
from seasonal_growth.fitting.statistics import covariance, f_test, jacobian, length_rss
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge
from seasonal_growth.times import times_of_year

SEASONAL_TERMS = 4

_ROUNDING = 1e-12
"""A change of less than this share is only rounding."""
_SINGULAR = 1e-10
_PHASES_TRIED = 48


@dataclass(frozen=True)
class Linearised:
    """This is the regression y = a + b1·t + b2·sin 2πt + b3·cos 2πt, with y = ln(1 − L/L∞)."""

    curve: AgeCurve
    """The curve is in canonical form."""
    n: int
    r2: float
    """It is centred, and on y."""
    coefficients: tuple[float, float, float, float]
    rss: float
    """It is on length, where the regression does not make it least."""
    standard_errors: dict[str, float]
    """These are those of the regression, which takes L∞ as known."""

    @property
    def k(self) -> float:
        return -self.coefficients[1]

    @property
    def t0(self) -> float:
        """Return t0 in the form of 1979, whichever the curve."""
        return self.coefficients[0] / self.k

    @property
    def raw_ts(self) -> float:
        """Return ts as card II prints it. The paper's plain arctangent keeps it within ±0.25."""
        _, _, b2, b3 = self.coefficients
        return math.atan2(-b3 * math.copysign(1, b2), abs(b2)) / TAU

    @property
    def raw_c(self) -> float:
        """Return C as card II prints it, with the sign that goes with `raw_ts`."""
        _, _, b2, b3 = self.coefficients
        return -TAU * math.copysign(math.hypot(b2, b3), b2) / self.k


@dataclass(frozen=True)
class SeasonTest:
    """This is the F test of the seasonal regression against the plain one."""

    f: float
    df: tuple[int, int]
    p: float
    r2_plain: float
    r2_seasonal: float
    variance_removed: float
    """This is the share of the plain regression's residual variance that the season explains."""


def linearise(data: LengthAtAge, linf: float, curve: str = "pauly-gaschuetz", *, ridge: float = 0.0) -> Linearised:
    """Fit a curve by linear regression, for a given L∞.

    `ridge` penalises every coefficient, the intercept too; the cards behave as 1e-5. R² is then the cards'
    (bᵀXᵀy − n·ȳ²)/SST, which for a ridge of 0 is the usual one.
    """
    regression = _Regression(data, curve, ridge)
    coefficients, unexplained = regression.solve(linf)
    a, b1, b2, b3 = map(float, coefficients)
    if abs(b1) * np.ptp(data.age) <= _ROUNDING / 10 * abs(a):
        raise data.error("the lengths do not change with age, so K is 0 and there is no curve.")
    sine = PaulyGaschuetz(linf, -b1, -a / b1, math.atan2(b3, -b2) / TAU, -TAU * math.hypot(b2, b3) / b1).canonical()
    fitted = _in_form(sine, regression.model)
    names = [name for name in fitted.parameters if name not in ("linf", "lmin")]
    with np.errstate(all="ignore"):
        slopes = jacobian(lambda each: each.exponent(data.age), fitted, names) * np.sqrt(data.fish_by_row)[:, None]
        spread = covariance(slopes, unexplained * _centred_squares(data, np.log1p(-data.length / linf)), data.n)
    errors = dict(zip(names, np.sqrt(np.diag(spread)).tolist(), strict=True))
    return Linearised(fitted, data.n, 1 - unexplained, (a, b1, b2, b3), length_rss(data, fitted), errors)


def best_linf(data: LengthAtAge, curve: str = "pauly-gaschuetz", *, progress: Progress = silent) -> float:
    """Return the L∞ at which `linearise` has the highest R²."""
    regression = _Regression(data, curve)
    return search_linf(data, float(data.length.max()), lambda linf: regression.solve(linf)[1], progress)


def r2_profile(data: LengthAtAge, linfs: Iterable[float], curve: str = "pauly-gaschuetz") -> Array:
    """Return the R² of `linearise` at each trial L∞."""
    regression = _Regression(data, curve)
    return np.array([1 - regression.solve(linf)[1] for linf in linfs])


def season_test(data: LengthAtAge, linf: float) -> SeasonTest:
    """Test whether the season improves the regression by more than chance would."""
    seasonal, plain = (_Regression(data, model.name).solve(linf)[1] for model in (PaulyGaschuetz, VonBertalanffy))
    # What is left after an exact fit is rounding, which must not pass for a season.
    seasonal, plain = max(seasonal, _ROUNDING**2), max(plain, seasonal, _ROUNDING**2)
    test = f_test(plain, seasonal, (2, data.n - SEASONAL_TERMS))
    return SeasonTest(test.f, test.df, test.p, 1 - plain, 1 - seasonal, 1 - seasonal / plain)


class _Regression:
    """This is the ages' side of the regression, factorised once for any number of trial L∞."""

    def __init__(self, data: LengthAtAge, curve: str, ridge: float = 0.0) -> None:
        self.data = data
        self.model = curve_named(curve, CURVES)
        if self.model is Pauly1992:
            raise GrowthError("pauly-1992 has no linearised form. Fit it on length, with --fix=linf=N if L∞ is known.")
        if not 0 <= ridge < math.inf:
            raise GrowthError(f"the ridge must be 0 or more, not {ridge:g}.")
        t = data.age
        columns = [np.ones_like(t), t]
        if self.model is not VonBertalanffy:
            columns += [np.sin(TAU * t), np.cos(TAU * t)]
        design = np.column_stack(columns)
        self._check(design)
        self._scale = np.sqrt(data.fish_by_row)
        self.q, self.r = np.linalg.qr(
            np.vstack([design * self._scale[:, None], math.sqrt(ridge) * np.eye(len(columns))])
        )

    def _check(self, design: Array) -> None:
        data, terms = self.data, design.shape[1]
        if min(len(data), data.n) <= terms:
            raise data.error(f"the regression needs at least {terms + 1} points, and there are {len(data)}.")
        if terms > 2 and times_of_year(data.age) < 3:
            raise data.error(
                "the ages fall at fewer than three times of year, which makes the seasonal regression singular. "
                "Check --age-unit, or fit von-bertalanffy."
            )
        if np.linalg.matrix_rank(design, rtol=_SINGULAR) < terms:
            raise data.error(f"the regression is singular. It needs at least {terms} clearly different ages.")
        if np.ptp(data.length) <= _ROUNDING * max(data.length.max(), _ROUNDING):
            raise data.error("all the lengths are the same, so there is no growth to fit.")

    def solve(self, linf: float) -> tuple[Array, float]:
        """Return the four coefficients, and 1 − R²."""
        check_above(self.data, self.data.length, linf)
        y = np.log1p(-self.data.length / linf)
        # The ridge's rows ask each coefficient to be 0, and their residuals are what the cards' R² loses.
        target = np.append(y * self._scale, np.zeros(len(self.r)))
        rotated = self.q.T @ target
        rss = float(np.sum((target - self.q @ rotated) ** 2))
        if self.model is CloernNichols:
            coefficients = _with_unit_amplitude(self.r, rotated)
            rss += float(np.sum((rotated - self.r @ coefficients) ** 2))
        else:
            coefficients = np.linalg.solve(self.r, rotated).astype(float)
        return np.pad(coefficients, (0, 4 - len(coefficients))), rss / _centred_squares(self.data, y)


def _centred_squares(data: LengthAtAge, y: Array) -> float:
    return float(data.fish_by_row @ (y - np.average(y, weights=data.fish_by_row)) ** 2)


def _with_unit_amplitude(r: Array, rotated: Array) -> Array:
    """Solve under Cloern & Nichols' constraint, hypot(b2, b3) = K/2π. For a given phase that leaves a straight line."""

    def solve(ts: float) -> tuple[float, Array]:
        tie = np.array([[1, 0], [0, 1], [0, math.cos(TAU * ts) / TAU], [0, -math.sin(TAU * ts) / TAU]])
        coefficients = tie @ np.linalg.lstsq(r @ tie, rotated)[0]
        return float(np.sum((rotated - r @ coefficients) ** 2)), coefficients

    step = 1 / _PHASES_TRIED
    start = min((step * index for index in range(_PHASES_TRIED)), key=lambda ts: solve(ts)[0])
    shift = minimize_scalar(lambda shift: solve(start + shift)[0], bounds=(-step, step), options={"xatol": 1e-11}).x
    return solve(start + shift)[1]


def _in_form(sine: PaulyGaschuetz, model: type[AgeCurve]) -> AgeCurve:
    if model is VonBertalanffy:
        return VonBertalanffy(sine.linf, sine.k, sine.t0)
    if model is Somers:
        return sine.to_somers()
    if model is PitcherMacDonald:
        return sine.to_pitcher_macdonald().canonical()
    if model is CloernNichols:
        return CloernNichols(sine.linf, sine.k, 0.0, 0.25 - sine.ts).with_origin(sine.t0).canonical()
    return sine
