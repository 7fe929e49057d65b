"""This module fits a curve, and compares several."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Generic, overload

import numpy as np
from numpy.typing import ArrayLike

from seasonal_growth.curves import (
    CURVES,
    TAG_CURVES,
    AgeCurve,
    AnyCurve,
    Curve,
    PaulyGaschuetz,
    PitcherMacDonald,
    Somers,
    TagCurve,
    curve_named,
)
from seasonal_growth.datafiles.samples_from import growth_sample
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.errors import GrowthError, worded
from seasonal_growth.fitting import notes, statistics
from seasonal_growth.fitting.limits import AMPLITUDES, Bounds, is_fixed, limitable, limits_for, within
from seasonal_growth.fitting.problems import AgeProblem, LogAgeProblem, Problem, TagProblem
from seasonal_growth.fitting.results import Fit, Solution, draw_fits
from seasonal_growth.fitting.search import least_rss, search
from seasonal_growth.fitting.unused_columns import warn_of_unused_columns
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge, Tags
from seasonal_growth.seasons import default_curve, plain_curve, season_obstacle
from seasonal_growth.wording import figure, grouped_notes, in_a_line, number_table, with_notes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_AS_GOOD = 1 + 1e-9
"""An RSS within this factor of another differs only by the search's tolerance."""


@dataclass(frozen=True, repr=False)
class Comparison(Generic[AnyCurve]):
    """These are the fits of every curve to one sample. They print as their ranking."""

    fits: tuple[Fit[AnyCurve], ...]
    """The lowest AIC comes first."""
    failures: dict[str, str]
    """These are the curves that could not be fitted, and why."""

    @property
    def delta_aic(self) -> list[float]:
        best = self.fits[0].aic
        return [0.0 if each.aic == best else each.aic - best for each in self.fits]

    @property
    def notes(self) -> list[str]:
        failed = [(name, [f"Not fitted: {reason}"]) for name, reason in self.failures.items()]
        own = [(each.curve.name, [note for note in each.notes if note != each.season_verdict]) for each in self.fits]
        return [*self.season_verdicts, *grouped_notes([*failed, *own])]

    @property
    def season_verdicts(self) -> list[str]:
        """Return the notes on the curves whose season the data do not support."""
        return grouped_notes((each.curve.name, [each.season_verdict]) for each in self.fits if each.season_verdict)

    def plot(self, ax: "Axes | None" = None, *, level: float = 0.95, predicted: ArrayLike = ()) -> "Figure":
        """Draw the curves with their data, as `seasonal_growth.plots.plot_fit` does."""
        # All those whose season is undetermined would be drawn as the same plain curve.
        return draw_fits([each for each in self.fits if not each.undetermined] or self.fits[:1], level, predicted, ax)

    def paragraphs(self) -> list[str]:
        rows, parameters = [["Curve", "RSS", "AIC", "ΔAIC", "Season's p"]], ["Parameters"]
        for each, delta in zip(self.fits, self.delta_aic, strict=True):
            p = figure(each.season_test.p if each.season_test else None, 2)
            rows.append([each.curve.name, figure(each.rss), f"{each.aic:.2f}", f"{abs(delta):.2f}", p])
            parameters.append(in_a_line(each.parameters))
        lines = map("  ".join, zip(number_table(rows).split("\n"), parameters, strict=True))
        return [f"Curves {self.fits[0].heading()}, the lowest AIC first", "\n".join(lines)]

    def __repr__(self) -> str:
        return with_notes(self.paragraphs(), self.notes, first=self.season_verdicts)


@overload
def fit(
    data: LengthAtAge,
    curve: str | None = ...,
    *,
    fix: Mapping[str, float] | None = ...,
    bounds: Bounds | None = ...,
    variance: str = ...,
    progress: Progress = ...,
) -> Fit[AgeCurve]: ...
@overload
def fit(
    data: Tags,
    curve: str | None = ...,
    *,
    fix: Mapping[str, float] | None = ...,
    bounds: Bounds | None = ...,
    progress: Progress = ...,
) -> Fit[TagCurve]: ...
@overload
def fit(
    data: LengthAtAge | Tags | Source,
    curve: str | None = ...,
    *,
    fix: Mapping[str, float] | None = ...,
    bounds: Bounds | None = ...,
    variance: str = ...,
    progress: Progress = ...,
    **reader_options: Any,
) -> Fit[Any]: ...
def fit(
    data: LengthAtAge | Tags | Source,
    curve: str | None = None,
    *,
    fix: Mapping[str, float] | None = None,
    bounds: Bounds | None = None,
    variance: str = "constant",
    progress: Progress = silent,
    **reader_options: Any,
) -> Fit[Any]:
    """Fit a curve by least squares: on length for lengths at age, and on the gain for tags.

    `data` is a sample, or a DataFrame or anything else that a reader takes, with that reader's keywords. The curve is
    by default `somers`, or the one with no season if the data cannot show any.

    `fix={"linf": 20}` holds a parameter. `bounds={"c": (0, 1)}` replaces its default range, and None keeps that end.
    `variance` is `constant`, `sqrt-age`, `age`, or `cv` for a scatter in proportion to length.
    """
    sample, fix, bounds = _ungrouped(data, reader_options), fix or {}, bounds or {}
    name, reasons = chosen_curve([sample], curve, fix, bounds)
    found = _fit(sample, _pose(sample, name, fix, bounds, variance), variance, progress)
    warn_of_unused_columns(sample, found.residuals)
    return replace(found, notes=(*map(worded, reasons), *found.notes))


def _ungrouped(data: LengthAtAge | Tags | Source, reader_options: Mapping[str, Any]) -> LengthAtAge | Tags:
    if reader_options.get("by") is not None:
        raise GrowthError("this would fit all the groups as one. For a curve to each, call fit_groups with that by=.")
    return growth_sample(data, reader_options)


def chosen_curve(
    samples: Sequence[LengthAtAge | Tags], curve: str | None, fix: Collection[str], bounds: Collection[str]
) -> tuple[str, list[str]]:
    """Choose the curve, with any note on why. To limit a parameter of the season is to ask for one."""
    if curve is not None or any(name in fix or name in bounds for name in Somers.season_trials):
        return Somers.name if curve is None else curve, []
    return default_curve(samples, len(fix))


def compare(
    data: LengthAtAge | Tags | Source,
    *,
    fix: Mapping[str, float] | None = None,
    bounds: Bounds | None = None,
    variance: str = "constant",
    progress: Progress = silent,
    **reader_options: Any,
) -> Comparison[Any]:
    """Fit every curve for this kind of data, and rank them by AIC. A limit applies to each curve that can have it."""
    data = _ungrouped(data, reader_options)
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
            fits.append(_fit(data, problem, variance, silent))
        except GrowthError as error:
            failures[name] = str(error)
    if not fits:
        raise GrowthError(next(iter(failures.values())))
    warn_of_unused_columns(data, min(fits, key=lambda each: each.aic).residuals)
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
    limits, weights = limits_for(model, fix, bounds), statistics.weights_for(data, variance)
    if variance == "cv":
        return LogAgeProblem(model, limits, data.age, np.log(data.length), weights)
    return AgeProblem(model, limits, data.age, data.length, weights)


def searched_form(problem: Problem[Any]) -> Problem[Any]:
    """The default domain limits C and not A, so Pitcher & MacDonald's curve is sought in the form of 1979."""
    if problem.model is PitcherMacDonald and problem.limits["a"] == limits_for(PitcherMacDonald, {}, {})["a"]:
        return replace(problem, model=PaulyGaschuetz)
    return problem


def in_form(curve: Curve, model: type[AnyCurve]) -> Any:
    """Undo `searched_form`."""
    return curve.to_pitcher_macdonald() if isinstance(curve, PaulyGaschuetz) and model is PitcherMacDonald else curve


def _check_data(data: LengthAtAge | Tags, model: type[Curve], estimated: int) -> None:
    if min(data.n, len(data)) <= estimated:
        raise data.error(
            f"{model.name} has {estimated} parameters to estimate, so it needs at least {estimated + 1} rows, "
            f"and there are {min(data.n, len(data))}. Add data, choose a simpler curve, or use --fix."
        )
    if isinstance(data, Tags):
        if model.season_trials:
            data.require_dates()
        if not data.liberty.any():
            raise data.error("no fish spent any time at liberty. Check the columns of times.")
    elif (ages := len(np.unique(data.age))) < min(estimated, 3):
        raise data.error(f"a curve needs at least {min(estimated, 3)} different ages, and there are only {ages}.")


@np.errstate(all="ignore")
def _fit(data: LengthAtAge | Tags, posed: Problem[Any], variance: str, progress: Progress) -> Fit[Any]:
    """Return the best curve with its test of the season and its notes."""
    found = _best_curve(data, posed, variance, progress)
    if found.undetermined:
        found = _with_stand_in(found)
    elif posed.model.season_trials:
        found = replace(found, season_test=_season_test(found))
    return replace(found, notes=tuple(map(worded, _notes(found))))


def _best_curve(data: LengthAtAge | Tags, posed: Problem[Any], variance: str, progress: Progress) -> Fit[Any]:
    problem = searched_form(posed)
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
    # With C fixed, A moves with K, which only the form that was searched knows.
    varied = found if set(estimated) <= found.parameters.keys() else curve
    if free and not runaway:
        slopes = statistics.jacobian(problem.predict, varied, estimated)
        covariance = statistics.covariance(slopes * np.sqrt(problem.weights)[:, None], rss, data.n)
    loose = [name for name, spread in zip(estimated, np.diag(covariance), strict=True) if np.isnan(spread)]
    loose, hidden, remarks = [] if runaway else loose, [], [runaway] if runaway else []
    season = [name for name in estimated if name in posed.model.season_trials]
    if season and (obstacle := season_obstacle(data, len(free), phase_known=set(season) <= set(AMPLITUDES))):
        # K′ is the rate while growing, so it depends on the length of the pause.
        dependent = {*season, *loose, "t0"} | ({"k"} if "ngt" in season else set())
        hidden, loose = [name for name in estimated if name in dependent], []
        bounds = {name: end for name, end in bounds.items() if reported[name] not in hidden}
        unknown = np.isin(estimated, hidden)
        covariance[unknown] = covariance[:, unknown] = np.nan
        remarks.append(notes.no_season(obstacle, plain_curve(data)))
    mean = np.average(problem.observed, weights=problem.weights)
    aic = statistics.aic(rss, problem.weights, len(free), data.observations_by_row)
    if isinstance(data, LengthAtAge) and variance == "cv":
        # This term turns the likelihood of the logarithms into that of the lengths, as the other variances have it.
        aic += 2 * float(data.observations_by_row @ problem.observed)
        residuals = data.length - found.length(data.age)
    return Fit(
        curve=curve,
        n=data.n,
        rss=rss,
        aic=aic,
        r2=float(1 - rss / (problem.weights @ (problem.observed - mean) ** 2)),
        r2_uncentred=float(1 - rss / (problem.weights @ problem.observed**2)),
        estimated=estimated,
        covariance=covariance,
        residuals=residuals,
        status="no finite optimum" if runaway else "on a bound" if bounds else "interior",
        notes=(*remarks, *notes.on_limits(bounds, loose)),
        data=data,
        variance=variance,
        solution=Solution(posed, space, minima.points, varied),
        undetermined=tuple(hidden),
    )


def _plain_problem(found: Fit[Any]) -> Problem[Any]:
    """Return the problem with no season, within the same limits."""
    posed = found.solution.posed
    model = (TAG_CURVES if isinstance(found.data, Tags) else CURVES)[plain_curve(found.data)]
    shared = {name: posed.limits[name] for name in limitable(model) if name not in found.undetermined}
    return replace(posed, model=model, limits=limits_for(model, {}, {}) | shared)


def _season_test(found: Fit[Any]) -> statistics.FTest | None:
    """Test the season against none. There is nothing to test if the user fixed the whole season."""
    added = len(set(found.estimated) & found.curve.season_trials.keys())
    if not added:
        return None
    plain = least_rss(_plain_problem(found), found.curve.k)
    return statistics.f_test(plain, max(found.rss, found.rounding), (added, found.n - len(found.estimated)))


def _notes(found: Fit[Any]) -> Iterator[str]:
    data, problem = found.data, found.solution.posed
    if found.season_verdict:
        yield found.season_verdict
    yield from found.notes
    largest = (data.recapture_length if isinstance(data, Tags) else data.length).max()
    if loose := notes.loose_linf(found.curve.linf, found.standard_errors, found.n - len(found.estimated), largest):
        yield loose
    if found.curve.shrinks and not (found.undetermined or found.season_verdict):
        yield notes.SHRINKAGE
    if isinstance(data, LengthAtAge) and found.variance != "cv" and found.rss > found.rounding:
        errors = found.residuals * np.sqrt(problem.weights / data.observations_by_row)
        if notes.scatter_grows(data.length - found.residuals, errors, data.observations_by_row):
            yield notes.GROWING_SCATTER


def _with_stand_in(found: Fit[Any]) -> Fit[Any]:
    """Give a fit whose season is undetermined the plain fit to stand in for it."""
    posed, plain = found.solution.posed, _best_curve(found.data, _plain_problem(found), found.variance, silent)
    flat = dict.fromkeys(posed.model.season_trials, 0.0) | plain.curve.parameters
    if (
        flat.keys() & set(AMPLITUDES)
        and plain.rss <= found.rss * _AS_GOOD
        and within(posed.limits, posed.model(**flat))
    ):
        # Of all the curves that fit as well, the one with no season misleads least.
        found = replace(found, curve=posed.model(**flat))
    return replace(found, stand_in=plain)
