"""Figures of fits.

Each function returns a matplotlib `Figure`, which needs no screen. Given `ax=`, it draws only its main panel there, and
returns that axes' figure.
"""

import io
import re
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AgeCurve, TagCurve
from seasonal_growth.errors import GrowthError
from seasonal_growth.fitting.groups import GroupFits
from seasonal_growth.fitting.least_squares import Comparison
from seasonal_growth.fitting.results import Fit
from seasonal_growth.linearised import r2_profile
from seasonal_growth.mixture import MixtureFit
from seasonal_growth.monthly import MonthlyFit
from seasonal_growth.samples import LengthAtAge, LengthFrequency, Sample, Tags
from seasonal_growth.wording import MONTHS, winter_words

__all__ = ["plot_fit", "plot_lengths", "plot_linf", "plot_mixture", "plot_monthly", "plot_tags"]

_MOST_POINTS = 20_000
"""More would only hide each other, and swell an SVG or PDF."""
_STYLES = ("-", "--", ":", "-.")
_GREY = "0.35"

AnyResult = TypeVar("AnyResult")


class _NotebookFigure(Figure):
    def _repr_png_(self) -> bytes:
        """Without pyplot, a notebook would show only the figure's name."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def plot_fit(
    fit: Fit[Any] | Comparison[Any] | GroupFits | MonthlyFit | MixtureFit,
    *,
    level: float = 0.95,
    ax: Axes | None = None,
) -> Figure:
    """Any result with its data. Lengths at age get their bands at this `level`, and groups are drawn together."""
    if isinstance(fit, MonthlyFit):
        return plot_monthly(fit, ax=ax)
    if isinstance(fit, MixtureFit):
        return plot_mixture(fit, ax=ax)
    if isinstance(fit, GroupFits):
        return _plot_groups(fit, level, ax)
    fits = fit.fits if isinstance(fit, Comparison) else (fit,)
    # All those whose season is undetermined would be drawn as the same plain curve.
    fits = tuple(each for each in fits if not each.undetermined) or fits[:1]
    data = fits[0].data
    return plot_tags(data, *fits, ax=ax) if isinstance(data, Tags) else plot_lengths(data, *fits, level=level, ax=ax)


def plot_lengths(
    data: LengthAtAge | Fit[Any],
    *curves: AgeCurve | Fit[Any],
    labels: Sequence[str] = (),
    level: float = 0.95,
    ax: Axes | None = None,
) -> Figure:
    """The data and the curves or fits, with the bands, winter points and residuals of the first.

    A fit may stand in for its data. Labels default to names.
    """
    sample, drawn = _unpacked(data, curves, LengthAtAge)
    figure, above, below = _panels(sample, "length at age", ax)
    first, ages = _curve(drawn[0]), _ages(sample)
    _scatter(above, sample.age, sample.length)
    with np.errstate(all="ignore"):
        for index, curve in enumerate(map(_curve, drawn)):
            label = labels[index] if labels else curve.name
            above.plot(ages, curve.length(ages), _STYLES[index % 4], color=f"C{index}", label=label, zorder=9 - index)
    if isinstance(drawn[0], Fit):
        _bands(above, drawn[0], ages, level, "C0", alone=True)
    if first.winter_point is not None and np.ptp(ages) < 60:
        winters = np.arange(np.ceil(ages[0] - first.winter_point) + first.winter_point, ages[-1])
        for index, winter in enumerate(winters):
            _mark(above, winter, "" if index else winter_words(first.winter_point, sample.year_start))
            if below:
                _mark(below, winter)
    _finish_lengths(above, below, sample)
    if below:
        _residuals(below, sample.age, sample.length - first.length(sample.age), "Age (years)")
    return figure


def plot_tags(tags: Tags | Fit[Any], *curves: TagCurve | Fit[Any], ax: Axes | None = None) -> Figure:
    """The first curve's gains and residuals, and every curve's growth coefficient through the year.

    A fit may stand in for its data, and for a curve.
    """
    sample, drawn = _unpacked(tags, curves, Tags)
    shown = [_curve(each) for each in drawn]
    return _plot_tags(sample, [(sample, shown[0], "")], [(curve.name, curve) for curve in shown], ax)


def plot_linf(
    data: LengthAtAge, guesses: dict[str, float], curve: str = "pauly-gaschuetz", *, ax: Axes | None = None
) -> Figure:
    """R² of the linearised curve against L∞, with named guesses marked."""
    figure = _figure(data, f"R² of {curve} against L∞", ax)
    axes = ax or figure.subplots()
    largest = float(data.length.max())
    reach = max([0.3 * largest, *(1.5 * (linf - largest) for linf in guesses.values())])
    trials = largest + reach * np.linspace(0.1, 1, 120) ** 2
    axes.plot(trials, r2_profile(data, trials, curve), color=_GREY)
    for (name, linf), marker in zip(guesses.items(), "os^Dv" * len(guesses), strict=False):
        if linf > largest:
            axes.plot(linf, r2_profile(data, [linf], curve)[0], marker, label=f"{name}, {linf:.4g}")
    _mark(axes, largest, f"largest length, {largest:.4g}")
    axes.set(xlabel="L∞", ylabel="R²")
    axes.ticklabel_format(useOffset=False)
    axes.legend(loc="lower right")
    return figure


def plot_monthly(tags: Tags | MonthlyFit, fit: MonthlyFit | None = None, *, ax: Axes | None = None) -> Figure:
    """K by month and, if it means anything, the population's curve. The fit alone will do."""
    fit = _only(fit or tags, MonthlyFit)
    tags, curve = tags if isinstance(tags, Tags) else fit.data, fit.curve
    figure = _figure(tags, f"monthly K, with L∞ = {curve.linf:.4g}", ax)
    aged = ax is None and fit.population_doubt is None
    months = ax or figure.add_subplot(1 + aged, 1, 1)
    months.bar(MONTHS, curve.k, yerr=fit.standard_errors, color="C0", ecolor=_GREY, label="K ± standard error")
    months.axhline(curve.annual_k, color="C1", linestyle="--", label=f"mean, {curve.annual_k:.3g}")
    months.axhline(0, color=_GREY, linewidth=0.8)
    months.set(ylabel="K (a year)")
    months.legend(
        title="" if fit.month_test.months_differ else f"The months do not differ (p = {fit.month_test.p:.2g})"
    )
    if aged:
        growth, found = figure.add_subplot(2, 1, 2), curve.ages(tags)
        ages = np.linspace(0, 1.05 * found.at_recapture.max(), 600)
        _scatter(growth, found.at_recapture, tags.recapture_length, "recaptures")
        growth.plot(ages, curve.population_length(ages, found.start_month), label="population curve")
        growth.set(xlabel="Estimated age (years)", ylabel="Length")
        growth.legend(loc="lower right")
    return figure


def plot_mixture(
    data: LengthFrequency | MixtureFit, fit: MixtureFit | None = None, *, ax: Axes | None = None
) -> Figure:
    """The histogram with its groups, and the residuals. The fit alone will do."""
    fit = _only(fit or data, MixtureFit)
    data = data if isinstance(data, LengthFrequency) else fit.data
    figure, above, below = _panels(data, "length groups", ax)
    # Heights are for a class of the usual width, so that uneven classes compare fairly.
    heights = data.count * data.usual_width / data.width
    above.bar(data.midlength, heights, data.width, color="0.85", edgecolor="white", linewidth=0.5)
    lengths = np.linspace(data.midlength[0] - data.width[0], data.midlength[-1] + data.width[-1], 800)
    groups = fit.mixture.by_group(lengths, data.usual_width)
    for counts, size, mean in zip(groups, fit.mixture.sizes, fit.mixture.means, strict=True):
        above.plot(lengths, counts, label=f"{size:.0f} fish about {mean:.4g}")
    above.plot(lengths, groups.sum(axis=0), "--", color="black", linewidth=1, label="all groups")
    above.set(ylabel=f"Fish in a class {data.usual_width:g} wide", xlabel="" if below else "Length")
    above.legend(loc="upper right")
    if below:
        _residuals(below, data.midlength, data.count - fit.expected, "Length")
    return figure


def _plot_groups(found: GroupFits, level: float, ax: Axes | None) -> Figure:
    fits: dict[str, Any] = {_plain_text(name).lstrip("_"): each for name, each in found.groups.items()}
    if isinstance(found.data, Tags):
        parts = [(each.data, _curve(each), name) for name, each in fits.items()]
        return _plot_tags(found.data, parts, [(name, curve) for _, curve, name in parts], ax)
    figure, above, below = _panels(found.data, f"{_curve(next(iter(fits.values()))).name} by group", ax)
    for index, (name, each) in enumerate(fits.items()):
        data, curve, colour, ages = each.data, _curve(each), f"C{index}", _ages(each.data)
        _scatter(above, data.age, data.length, colour=colour, among=found.n)
        above.plot(ages, curve.length(ages), _STYLES[index // 10 % 4], color=colour, label=name, zorder=9)
        _bands(above, each, ages, level, colour, alone=False)
        if below:
            _residuals(below, data.age, data.length - curve.length(data.age), "Age (years)", colour, found.n)
    _finish_lengths(above, below, found.data, f"with {100 * level:g}% confidence")
    return figure


def _plot_tags(
    whole: Tags, parts: list[tuple[Tags, TagCurve, str]], curves: list[tuple[str, TagCurve]], ax: Axes | None
) -> Figure:
    """Each part is some fish with their own curve, and their label if there are several."""
    figure = _figure(whole, "tag and recapture", ax)
    gains, *others = [ax] if ax else figure.subplots(2, 2, height_ratios=[2, 1]).flat
    for index, (tags, curve, label) in enumerate(parts):
        colour = f"C{index}" if len(parts) > 1 else _GREY
        expected = curve.increment(tags.release_length, tags.released, tags.liberty)
        _scatter(gains, expected, tags.increment, label, colour, len(whole))
        if others:
            _residuals(
                others[1], tags.release_length, tags.increment - expected, "Length at release", colour, len(whole)
            )
            _residuals(others[2], tags.liberty, tags.increment - expected, "Years at liberty", colour, len(whole))
    gains.axline((0, 0), slope=1, color="black", linewidth=0.8)
    gains.set(xlabel=f"Gain expected ({parts[0][1].name})", ylabel="Gain observed")
    if len(parts) > 1:
        gains.legend()
    if others:
        season, year = others[0], np.linspace(0, 1, 200)
        for index, (label, curve) in enumerate(curves):
            season.plot(year, curve.rate(0, year) / curve.linf, _STYLES[index % 4], label=label)
            if curve.winter_point is not None and len(parts) == 1:
                _mark(season, curve.winter_point, winter_words(curve.winter_point, whole.year_start))
        season.axhline(0, color=_GREY, linewidth=0.8)
        season.set(xlabel="Time of year", ylabel="Growth coefficient (a year)")
        season.legend(fontsize="small")
    return figure


def _unpacked(data: Any, curves: tuple[Any, ...], kind: type[Sample]) -> tuple[Any, tuple[Any, ...]]:
    sample, drawn = (data.data, (data, *curves)) if isinstance(data, Fit) else (data, curves)
    if not (isinstance(sample, kind) and drawn):
        raise GrowthError(f"this plot needs a fit to {kind.__name__}, or such data and a curve. Try plot_fit.")
    return sample, drawn


def _only(fit: object, kind: type[AnyResult]) -> AnyResult:
    if not isinstance(fit, kind):
        raise GrowthError(f"this plot needs a {kind.__name__}. Try plot_fit.")
    return fit


def _curve(drawn: Any) -> Any:
    """A season that the data cannot show is never drawn."""
    return (drawn.stand_in or drawn).curve if isinstance(drawn, Fit) else drawn


def _ages(data: LengthAtAge) -> Array:
    margin = 0.03 * np.ptp(data.age)
    return np.linspace(data.age.min() - margin, data.age.max() + margin, 1500)


def _bands(axes: Axes, fit: Fit[Any], ages: Array, level: float, colour: str, *, alone: bool) -> None:
    """Among several groups, the wide bands of prediction would hide each other."""
    found = fit.predict(ages, level)
    bands = {"confidence": (found.confidence, 0.3)} | ({"prediction": (found.prediction, 0.1)} if alone else {})
    for name, (band, alpha) in bands.items():
        if np.isfinite(band).any():
            label = f"{100 * level:g}% {name}" if alone else ""
            axes.fill_between(ages, band[:, 0], band[:, 1], color=colour, alpha=alpha, linewidth=0, label=label)


def _finish_lengths(above: Axes, below: Axes | None, data: LengthAtAge, legend: str = "") -> None:
    # A curve may plunge between the ages that were sampled.
    room = 0.15 * np.ptp(data.length) or 1
    above.set(ylabel="Length", ylim=(data.length.min() - room, data.length.max() + room))
    above.set(xlabel="" if below else "Age (years)")
    above.legend(loc="lower right", title=legend, ncols=1 + len(above.get_legend_handles_labels()[1]) // 10)


def _panels(data: Sample, subject: str, ax: Axes | None) -> tuple[Figure, Axes, Axes | None]:
    """The figure, its main panel, and that for residuals unless the caller gave the axes."""
    figure = _figure(data, subject, ax)
    above, below = (ax, None) if ax else figure.subplots(2, sharex=True, height_ratios=[3, 1])
    return figure, above, below


def _figure(data: Sample, subject: str, ax: Axes | None) -> Figure:
    if ax:
        owner: Any = ax.figure
        # The axes may be in a subfigure, whose own figure is the whole.
        return cast(Figure, owner.figure)
    figure = _NotebookFigure(figsize=(8, 6), layout="constrained")
    name = re.split(r"[/\\]", data.source)[-1][-50:]
    figure.suptitle(f"{_plain_text(name)}: {subject}")
    return figure


def _plain_text(text: str) -> str:
    """A user's name is text, even if it holds $ signs or characters that XML forbids."""
    return "".join(c if c.isprintable() else "?" for c in text).replace("$", r"\$")


def _scatter(axes: Axes, x: Array, y: Array, label: str = "", colour: str = _GREY, among: int = 0) -> None:
    """`among` is the number of points in the panel, if these are only some."""
    among = among or len(x)
    if among > _MOST_POINTS:
        count = max(1, len(x) * _MOST_POINTS // among)
        x, y = np.random.default_rng(0).choice(np.column_stack([x, y]), count, replace=False).T
    size, alpha = (3, 0.35) if among > 200 else (5, 1)
    axes.plot(x, y, "o", color=colour, ms=size, alpha=alpha, mew=0, label=label, rasterized=among > 5000)


def _residuals(axes: Axes, x: Array, residuals: Array, label: str, colour: str = _GREY, among: int = 0) -> None:
    axes.axhline(0, color="black", linewidth=0.8)
    _scatter(axes, x, residuals, colour=colour, among=among)
    axes.set(xlabel=label, ylabel="Residual")


def _mark(axes: Axes, x: float, label: str = "") -> None:
    axes.axvline(x, color="0.6", linestyle=":", linewidth=1, label=label)
