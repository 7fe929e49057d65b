"""Fitting a curve, and comparing several."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Generic, overload

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.curves import (
    CURVES,
    TAG_CURVES,
    AgeCurve,
    AnyCurve,
    Curve,
    PaulyGaschuetz,
    PitcherMacDonald,
    TagCurve,
    curve_named,
)
from seasonal_growth.errors import GrowthError
from seasonal_growth.fitting import notes, statistics
from seasonal_growth.fitting.limits import Bounds, is_fixed, limitable, limits_for, within
from seasonal_growth.fitting.problems import AgeProblem, Problem, TagProblem
from seasonal_growth.fitting.search import Space, search
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge, Tags


@dataclass(frozen=True, eq=False)
class Fit(Generic[AnyCurve]):
    """A curve in canonical form, with its statistics."""

    curve: AnyCurve
    n: int
    rss: float
    """Weighted, unless the variance is constant."""
    aic: float
    r2: float
    r2_uncentred: float
    """1 − RSS/ΣL², as Hoenig & Hanumara print it."""
    estimated: tuple[str, ...]
    """The parameters that were not fixed, in the order of `covariance` and `correlations`."""
    covariance: Array = field(repr=False)
    residuals: Array = field(repr=False)
    """Observed less fitted."""
    status: str
    """`interior`, `on a bound` or `no finite optimum`."""
    notes: tuple[str, ...]
    _space: Space = field(repr=False)
    _minima: Array = field(repr=False)

    @property
    def parameters(self) -> dict[str, float]:
        return self.curve.parameters

    @property
    def standard_errors(self) -> dict[str, float]:
        """NaN where the data do not determine the parameter."""
        return dict(zip(self.estimated, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @property
    def correlations(self) -> Array:
        errors = np.sqrt(np.diag(self.covariance))
        with np.errstate(all="ignore"):
            return np.asarray(self.covariance / np.outer(errors, errors))


@dataclass(frozen=True)
class Comparison(Generic[AnyCurve]):
    fits: tuple[Fit[AnyCurve], ...]
    """The lowest AIC first."""
    failures: dict[str, str]
    """The curves that could not be fitted, and why."""

    @property
    def delta_aic(self) -> list[float]:
        best = self.fits[0].aic
        return [0.0 if each.aic == best else each.aic - best for each in self.fits]


@overload
def fit(
    data: LengthAtAge,
    curve: str = ...,
    *,
    fix: Mapping[str, float] | None = ...,
    bounds: Bounds | None = ...,
    variance: str = ...,
    progress: Progress = ...,
) -> Fit[AgeCurve]: ...
@overload
def fit(
    data: Tags,
    curve: str = ...,
    *,
    fix: Mapping[str, float] | None = ...,
    bounds: Bounds | None = ...,
    progress: Progress = ...,
) -> Fit[TagCurve]: ...
def fit(
    data: LengthAtAge | Tags,
    curve: str = "somers",
    *,
    fix: Mapping[str, float] | None = None,
    bounds: Bounds | None = None,
    variance: str = "constant",
    progress: Progress = silent,
) -> Fit[Any]:
    """The least-squares curve: on length for lengths at age, and on the gain in length for tags.

    `fix={"linf": 20}` holds a parameter. `bounds={"c": (0, 1)}` replaces its default range, and None keeps that end.
    `variance` is `constant`, `sqrt-age` or `age`.
    """
    return _fit(data, _pose(data, curve, fix or {}, bounds or {}, variance), progress)


def compare(
    data: LengthAtAge | Tags,
    *,
    fix: Mapping[str, float] | None = None,
    bounds: Bounds | None = None,
    variance: str = "constant",
    progress: Progress = silent,
) -> Comparison[Any]:
    """Every curve for this kind of data, ranked by AIC. A limit applies to the curves that have that parameter."""
    models: Mapping[str, type[Curve]] = TAG_CURVES if isinstance(data, Tags) else CURVES
    fix, bounds = fix or {}, bounds or {}
    if unknown := {*fix, *bounds}.difference(*map(limitable, models.values())):
        raise GrowthError(f"none of the curves has a parameter {min(unknown)!r}.")
    fits, failures = [], {}
    for done, (name, model) in enumerate(models.items()):
        progress(done, len(models))
        own = limitable(model)
        limits = {key: fix[key] for key in own if key in fix}, {key: bounds[key] for key in own if key in bounds}
        problem = _pose(data, name, *limits, variance)
        try:
            fits.append(_fit(data, problem, silent))
        except GrowthError as error:
            failures[name] = str(error)
    if not fits:
        raise GrowthError(next(iter(failures.values())))
    # Three of the curves are one family, and rounding must not shuffle them.
    return Comparison(tuple(sorted(fits, key=lambda each: round(each.aic, 4))), failures)


def _pose(data: LengthAtAge | Tags, name: str, fix: Mapping[str, float], bounds: Bounds, variance: str) -> Problem[Any]:
    if isinstance(data, Tags):
        if variance != "constant":
            raise GrowthError("tagged fish have no ages, so their variance can only be constant.")
        by_tags = curve_named(name, TAG_CURVES)
        limits, weights = limits_for(by_tags, fix, bounds), np.ones(len(data))
        return TagProblem(by_tags, limits, data.released, data.increment, weights, data.liberty, data.release_length)
    model = curve_named(name, CURVES)
    return AgeProblem(
        model, limits_for(model, fix, bounds), data.age, data.length, statistics.weights_for(data, variance)
    )


def _searched(problem: Problem[Any]) -> Problem[Any]:
    """The default domain limits C and not A, so Pitcher & MacDonald's curve is sought in the form of 1979."""
    if problem.model is PitcherMacDonald and problem.limits["a"] == limits_for(PitcherMacDonald, {}, {})["a"]:
        return replace(problem, model=PaulyGaschuetz)
    return problem


def in_form(curve: Curve, model: type[AnyCurve]) -> Any:
    """Undo `_searched`."""
    return curve.to_pitcher_macdonald() if isinstance(curve, PaulyGaschuetz) and model is PitcherMacDonald else curve


def _check_data(data: LengthAtAge | Tags, model: type[Curve], estimated: int) -> None:
    if len(data) <= estimated:
        raise data.error(
            f"{model.name} has {estimated} parameters to estimate, so it needs at least {estimated + 1} rows, "
            f"and there are {len(data)}. Add data, choose a simpler curve, or use --fix."
        )
    if isinstance(data, Tags):
        if model._trials:
            data.require_dates()
        if not data.liberty.any():
            raise data.error("no fish spent any time at liberty. Check the columns of times.")
    elif (ages := len(np.unique(data.age))) < min(estimated, 3):
        raise data.error(f"a curve needs at least {min(estimated, 3)} different ages, and there are only {ages}.")


@np.errstate(all="ignore")
def _fit(data: LengthAtAge | Tags, posed: Problem[Any], progress: Progress) -> Fit[Any]:
    problem = _searched(posed)
    free = [each.name for each in fields(problem.model) if not is_fixed(problem.limits[each.name])]
    _check_data(data, posed.model, len(free))
    space, minima = search(problem, progress)
    shape = space.shape_at(minima.points[0])
    found = problem.curve(shape) if np.isfinite(minima.costs[0]) else None
    residuals = problem.observed - (problem.predict(found) if found else np.nan)
    rss = float(problem.weights @ residuals**2)
    if found is None or not np.isfinite(rss):
        raise data.error(
            f"no {posed.model.name} curve fits, because the lengths do not grow with time within the parameters' "
            "limits. Check the columns, and any --fix or --bound."
        )
    if within(problem.limits, found.canonical()):
        found = found.canonical()
    curve = in_form(found, posed.model)
    reported = dict(zip(found.parameters, curve.parameters, strict=True))
    estimated = tuple(reported[name] for name in free)

    runaway, bounds = notes.runaway(space, problem, shape), notes.on_bounds(problem, found)
    covariance = np.full((len(free), len(free)), np.nan)
    if free and not runaway:
        # With C fixed, A moves with K, which only the form that was searched knows.
        varied = found if set(estimated) <= found.parameters.keys() else curve
        slopes = statistics.jacobian(problem.predict, varied, estimated)
        covariance = statistics.covariance(slopes * np.sqrt(problem.weights)[:, None], rss)
    undetermined = [name for name, spread in zip(estimated, np.diag(covariance), strict=True) if np.isnan(spread)]
    cautions = notes.cautions(problem, found, bounds, [] if runaway else undetermined)
    mean = np.average(problem.observed, weights=problem.weights)
    return Fit(
        curve=curve,
        n=len(data),
        rss=rss,
        aic=statistics.aic(rss, problem.weights, len(free)),
        r2=float(1 - rss / (problem.weights @ (problem.observed - mean) ** 2)),
        r2_uncentred=float(1 - rss / (problem.weights @ problem.observed**2)),
        estimated=estimated,
        covariance=covariance,
        residuals=residuals,
        status="no finite optimum" if runaway else "on a bound" if bounds else "interior",
        notes=(runaway, *cautions) if runaway else tuple(cautions),
        _space=space,
        _minima=minima.points,
    )
