"""This module has the growth curves. Time is in years.

Every one is von Bertalanffy's curve read off a *clock* that runs fast in summer and slow in winter:
L = L∞·(1 − exp(−K·(clock(t) − origin))). A curve need only describe its clock, and the rest of the library works on
it. The methods broadcast over parameters as well as ages, which is how the search tries thousands of curves at once.
"""

import math
from dataclasses import dataclass, fields, replace
from typing import ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from seasonal_growth.arrays import Array
from seasonal_growth.errors import GrowthError
from seasonal_growth.times import in_years

TAU = 2 * math.pi

_AMPLITUDES = np.array([0.0, 0.3, 0.7, 1.1, 1.7, 3.0, 5.5, 10.0])
"""A search starts from these values of C, which lie closest where real fish have them."""

# Far before t0 a length overflows, and −inf says so well enough.
_to_infinity = np.errstate(over="ignore", invalid="ignore")


def _times_of_year(count: int) -> Array:
    return np.arange(count, dtype=float) / count


def _floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def _wrapped(time: float) -> float:
    # The second remainder catches a tiny negative time, which the first rounds up to 1.
    return time % 1 % 1


def _wave(t: Array | float, ts: float, c: float, period: float = 1.0) -> Array:
    return np.asarray(t + c * period / TAU * np.sin(TAU / period * (t - ts)))


def _last_time(reading: float, ts: float, c: float, period: float = 1.0) -> float:
    """Return the largest t at which `_wave` has this reading. Above C = 1 there can be several."""
    if c < 0:
        ts, c = ts + period / 2, -c
    trough = ts + period * (0.5 + math.acos(1 / max(c, 1)) / TAU)
    trough += period * math.floor((reading - _wave(trough, ts, c, period)) / period)

    def excess(t: float) -> float:
        return float(_wave(t, ts, c, period)) - reading

    # Rounding can leave the root a hair outside the year between two troughs.
    if excess(trough) >= 0:
        return trough
    if excess(trough + period) <= 0:
        return trough + period
    return float(brentq(excess, trough, trough + period, xtol=1e-15, maxiter=500, disp=False))


@dataclass(frozen=True)
class Curve:
    """This is what all the curves share."""

    linf: float
    k: float

    name: ClassVar[str]
    title: ClassVar[str]
    """This is the name as a paper would print it."""
    season_trials: ClassVar[dict[str, Array]] = {}
    """These are values of the season's parameters, from which a search starts."""
    age_resolution: ClassVar[float] = 1 / 24
    """Ages this close together look alike to the curve."""

    @property
    def parameters(self) -> dict[str, float]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def winter_point(self) -> float | None:
        """Return the time of year of the slowest growth, or None if there is no season."""
        return None

    @property
    def shrinks(self) -> bool:
        """Say whether length falls in winter."""
        return False

    def canonical(self) -> Self:
        """Return the same curve, with an amplitude of 0 or more and a phase from 0 up to 1."""
        return self

    def clock(self, t: Array) -> Array:
        return t

    def _pace(self, t: Array) -> Array:
        """Return the derivative of the clock."""
        return np.ones_like(t)

    def with_phase_near(self, other: Self) -> Self:
        """Return the same curve, with its phase within half a year of the other's."""
        return self


@dataclass(frozen=True)
class AgeCurve(Curve):
    """This curve gives length against age."""

    t0: float

    @_to_infinity
    def length(self, age: ArrayLike) -> Array:
        return self.least_length - (self.linf - self.least_length) * np.expm1(-self.exponent(in_years(age)))

    @_to_infinity
    def rate(self, age: ArrayLike) -> Array:
        """Return dL/dt, in length a year."""
        t = in_years(age)
        return self.k * self._pace(t) * (self.linf - self.least_length) * np.exp(-self.exponent(t))

    def exponent(self, t: Array) -> Array:
        return self.k * (self.clock(t) - self.origin)

    @property
    def least_length(self) -> float:
        """Return the length at the clock's origin."""
        return 0.0

    @property
    def origin(self) -> Array | float:
        return self.t0

    def with_origin(self, origin: float) -> Self:
        return replace(self, t0=origin)


@dataclass(frozen=True)
class TagCurve(Curve):
    """This curve gives the gain in length between release and recapture. Time is calendar time."""

    @_to_infinity
    def increment(self, length: ArrayLike, released: ArrayLike, liberty: ArrayLike) -> Array:
        """Return the gain of a fish of this length, released at this time and free for so many years."""
        start = in_years(released)
        elapsed = self.clock(start + in_years(liberty)) - self.clock(start)
        return (_floats(length) - self.linf) * np.expm1(-self.k * elapsed)

    def rate(self, length: ArrayLike, time: ArrayLike) -> Array:
        """Return dL/dt of a fish of this length at this time."""
        return self.k * self._pace(in_years(time)) * (self.linf - _floats(length))


@dataclass(frozen=True)
class _Sine(Curve):
    """This curve has a growth coefficient of K·(1 + C·cos 2π(t − ts))."""

    @property
    def _season(self) -> tuple[float, float]:
        """Return ts and C."""
        raise NotImplementedError

    @property
    def winter_point(self) -> float | None:
        ts, c = self._season
        return _wrapped(ts + 0.5 if c > 0 else ts) if c else None

    @property
    def shrinks(self) -> bool:
        return abs(self._season[1]) > 1

    def clock(self, t: Array) -> Array:
        return _wave(t, *self._season)

    def _pace(self, t: Array) -> Array:
        ts, c = self._season
        return 1 + c * np.cos(TAU * (t - ts))


@dataclass(frozen=True)
class _PhasedSine(_Sine):
    ts: float

    def with_phase_near(self, other: Self) -> Self:
        return replace(self, ts=self.ts + round(other.ts - self.ts))


@dataclass(frozen=True)
class _FreeSine(_PhasedSine):
    c: float

    season_trials: ClassVar = {"ts": _times_of_year(12), "c": _AMPLITUDES}

    @property
    def _season(self) -> tuple[float, float]:
        return self.ts, self.c

    def canonical(self) -> Self:
        return replace(self, ts=_wrapped(self.ts + 0.5 if self.c < 0 else self.ts), c=abs(self.c))

    def without_shrinkage(self) -> Self:
        """Reset C to 1 if it is above, and keep the rest, as in Pauly & Gaschütz's Example 3. This is no refit."""
        curve = self.canonical()
        return replace(curve, c=min(curve.c, 1.0))


@dataclass(frozen=True)
class _SineByAge(_Sine, AgeCurve):
    def to_pauly_gaschuetz(self) -> "PaulyGaschuetz":
        """Return the same curve in the form of 1979."""
        if self.least_length:
            raise GrowthError("only a Cloern–Nichols curve with lmin = 0 has the form of Pauly & Gaschütz.")
        return PaulyGaschuetz(self.linf, self.k, float(self.origin), *self._season).canonical()


@dataclass(frozen=True)
class _SineFromT0(_SineByAge):
    """This is a sine curve whose clock starts at t0, so that t0 is truly the age at the least length."""

    @property
    def origin(self) -> Array:
        return _wave(self.t0, *self._season)

    def with_origin(self, origin: float) -> Self:
        return replace(self, t0=_last_time(origin, *self._season))


@dataclass(frozen=True)
class VonBertalanffy(AgeCurve):
    """`VonBertalanffy(linf, k, t0)` is growth with no season."""

    name: ClassVar = "von-bertalanffy"
    title: ClassVar = "von Bertalanffy"


@dataclass(frozen=True)
class PaulyGaschuetz(_FreeSine, _SineByAge):
    """`PaulyGaschuetz(linf, k, t0, ts, c)` is the curve of Pauly & Gaschütz 1979. Its length at t0 is not 0."""

    name: ClassVar = "pauly-gaschuetz"
    title: ClassVar = "Pauly & Gaschütz"

    def to_somers(self) -> "Somers":
        """Return the same curve. If C > 1 lets length be 0 at several ages, t0 is the last."""
        return Somers(**self.parameters).with_origin(self.t0)

    def to_pitcher_macdonald(self) -> "PitcherMacDonald":
        return PitcherMacDonald(self.linf, self.k, self.t0, self.ts, self.c * self.k / TAU)


@dataclass(frozen=True)
class Somers(_FreeSine, _SineFromT0):
    """`Somers(linf, k, t0, ts, c)` is the curve of Somers 1988, and the new model of Hoenig & Hanumara 1990."""

    name: ClassVar = "somers"
    title: ClassVar = "Somers"


@dataclass(frozen=True)
class PitcherMacDonald(_PhasedSine, _SineByAge):
    """`PitcherMacDonald(linf, k, t0, ts, a)` has the amplitude `a`, which is C·K/2π and which the papers call C."""

    a: float

    name: ClassVar = "pitcher-macdonald"
    title: ClassVar = "Pitcher & MacDonald"
    season_trials: ClassVar = {"ts": _times_of_year(12), "a": _AMPLITUDES / TAU}

    @property
    def _season(self) -> tuple[float, float]:
        return self.ts, TAU * self.a / self.k

    def canonical(self) -> Self:
        return replace(self, ts=_wrapped(self.ts + 0.5 if self.a < 0 else self.ts), a=abs(self.a))


@dataclass(frozen=True)
class CloernNichols(_SineFromT0):
    """`CloernNichols(linf, k, t0, theta, lmin=0)` has `linf` for their LM, `k` for A1 and `lmin` for Lm."""

    theta: float
    lmin: float = 0.0

    name: ClassVar = "cloern-nichols"
    title: ClassVar = "Cloern & Nichols"
    season_trials: ClassVar = {"theta": _times_of_year(24)}

    @property
    def _season(self) -> tuple[float, float]:
        return 0.25 - self.theta, 1.0

    @property
    def least_length(self) -> float:
        return self.lmin

    def canonical(self) -> Self:
        return replace(self, theta=_wrapped(self.theta))

    def with_phase_near(self, other: Self) -> Self:
        return replace(self, theta=self.theta + round(other.theta - self.theta))


@dataclass(frozen=True)
class Pauly1992(AgeCurve):
    """`Pauly1992(linf, k, t0, ts, ngt)` does not grow for `ngt` of each year.

    `k` is K′, and t0 is on the scale of t′.
    """

    ts: float
    ngt: float

    name: ClassVar = "pauly-1992"
    title: ClassVar = "Pauly et al. 1992"
    season_trials: ClassVar = {"ts": _times_of_year(36), "ngt": np.linspace(0, 0.95, 12)}
    age_resolution: ClassVar = 1 / 60

    def growing_time(self, age: ArrayLike) -> Array:
        """Return Ogle's t′, which is the age less the time spent in pauses."""
        season = 1 - self.ngt
        pause = self.ts + season / 2
        since = in_years(age) - pause
        years = np.floor(since)
        return np.asarray(pause + years * season + np.maximum(since - years - self.ngt, 0))

    @property
    def winter_point(self) -> float:
        return _wrapped(self.ts + 0.5)

    def canonical(self) -> Self:
        ts = _wrapped(self.ts)
        return replace(self._shifted(round(ts - self.ts)), ts=ts)

    def with_phase_near(self, other: Self) -> Self:
        return self._shifted(round(other.ts - self.ts))

    def _shifted(self, years: int) -> Self:
        # t′ counts the pauses from ts, so moving ts by a year moves t0 by one pause.
        return replace(self, ts=self.ts + years, t0=self.t0 + years * self.ngt)

    def clock(self, t: Array) -> Array:
        return _wave(self.growing_time(t), self.ts, 1.0, 1 - self.ngt)

    def _pace(self, t: Array) -> Array:
        return 1 + np.cos(TAU * (self.growing_time(t) - self.ts) / (1 - self.ngt))

    @property
    def origin(self) -> Array:
        return _wave(self.t0, self.ts, 1.0, 1 - self.ngt)

    def with_origin(self, origin: float) -> Self:
        return replace(self, t0=_last_time(origin, self.ts, 1.0, 1 - self.ngt))


@dataclass(frozen=True)
class Fabens(TagCurve):
    """`Fabens(linf, k)` is the tag and recapture model with no season."""

    name: ClassVar = "fabens"
    title: ClassVar = "Fabens"


@dataclass(frozen=True)
class SomersIncrement(_FreeSine, TagCurve):
    """`SomersIncrement(linf, k, ts, c)` is the seasonal tag and recapture model of Somers 1988."""

    name: ClassVar = "somers"
    title: ClassVar = "Somers"


CURVES: dict[str, type[AgeCurve]] = {
    curve.name: curve for curve in (VonBertalanffy, PaulyGaschuetz, Somers, PitcherMacDonald, CloernNichols, Pauly1992)
}
TAG_CURVES: dict[str, type[TagCurve]] = {curve.name: curve for curve in (Fabens, SomersIncrement)}

AnyCurve = TypeVar("AnyCurve", bound=Curve)


def curve_named(name: str, among: dict[str, type[AnyCurve]]) -> type[AnyCurve]:
    if name not in among:
        raise GrowthError(f"there is no curve {name!r} for these data. Choose from {', '.join(among)}.")
    return among[name]
