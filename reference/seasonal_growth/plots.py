"""Figures of fits. Each function returns a matplotlib `Figure`, which needs no screen."""

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonal_growth.arrays import Array
from seasonal_growth.curves import AgeCurve, TagCurve
from seasonal_growth.linearised import r2_profile
from seasonal_growth.mixture import MixtureFit
from seasonal_growth.monthly import MONTHS, MonthlyFit
from seasonal_growth.samples import LengthAtAge, LengthFrequency, Sample, Tags

__all__ = ["plot_lengths", "plot_linf", "plot_mixture", "plot_monthly", "plot_tags"]

_MOST_POINTS = 20_000
"""More would only hide each other, and swell an SVG or PDF."""
_STYLES = ("-", "--", ":", "-.")
_GREY = "0.35"


def plot_lengths(data: LengthAtAge, *curves: AgeCurve, labels: Sequence[str] = ()) -> Figure:
    """The data and the curves, with the winter points and residuals of the first. Labels default to names."""
    figure = _figure(data, "length at age")
    above, below = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    first, margin = curves[0], 0.03 * np.ptp(data.age)
    ages = np.linspace(data.age.min() - margin, data.age.max() + margin, 1500)
    _scatter(above, data.age, data.length)
    with np.errstate(all="ignore"):
        for index, curve in enumerate(curves):
            label = labels[index] if labels else curve.name
            above.plot(ages, curve.length(ages), _STYLES[index % 4], label=label, zorder=9 - index)
    if first.winter_point is not None and np.ptp(ages) < 60:
        winters = np.arange(np.ceil(ages[0] - first.winter_point) + first.winter_point, ages[-1])
        for index, winter in enumerate(winters):
            _mark(above, winter, "" if index else f"winter point, {first.winter_point:.2f}")
            _mark(below, winter)
    # A curve may plunge between the ages that were sampled.
    room = 0.15 * np.ptp(data.length) or 1
    above.set(ylabel="Length", ylim=(data.length.min() - room, data.length.max() + room))
    above.legend(loc="lower right")
    _residuals(below, data.age, data.length - first.length(data.age), "Age (years)")
    return figure


def plot_tags(tags: Tags, *curves: TagCurve) -> Figure:
    """The first curve's gains and residuals, and every curve's growth coefficient through the year."""
    figure = _figure(tags, "tag and recapture")
    gains, season, by_length, by_time = figure.subplots(2, 2, height_ratios=[2, 1]).flat
    expected = curves[0].increment(tags.release_length, tags.released, tags.liberty)
    _scatter(gains, expected, tags.increment)
    gains.axline((0, 0), slope=1)
    gains.set(xlabel=f"Gain expected ({curves[0].name})", ylabel="Gain observed")
    year = np.linspace(0, 1, 200)
    for index, curve in enumerate(curves):
        season.plot(year, curve.rate(0, year) / curve.linf, _STYLES[index % 4], label=curve.name)
    for winter in filter(None, (curve.winter_point for curve in curves)):
        _mark(season, winter, f"winter point, {winter:.2f}")
    season.axhline(0, color=_GREY, linewidth=0.8)
    season.set(xlabel="Time of year", ylabel="Growth coefficient (a year)")
    season.legend()
    _residuals(by_length, tags.release_length, tags.increment - expected, "Length at release")
    _residuals(by_time, tags.liberty, tags.increment - expected, "Years at liberty")
    return figure


def plot_linf(data: LengthAtAge, guesses: dict[str, float], curve: str = "pauly-gaschuetz") -> Figure:
    """R² of the linearised curve against L∞, with named guesses marked."""
    figure = _figure(data, f"R² of {curve} against L∞")
    axes = figure.subplots()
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


def plot_monthly(tags: Tags, fit: MonthlyFit) -> Figure:
    """K by month and, if the fish can be aged, their growth beside the population's curve."""
    figure, curve = _figure(tags, f"monthly K, with L∞ = {fit.curve.linf:.4g}"), fit.curve
    months = figure.add_subplot(2 if curve.has_ages else 1, 1, 1)
    months.bar(MONTHS, curve.k, yerr=fit.standard_errors, color="C0", ecolor=_GREY, label="K ± standard error")
    months.axhline(curve.annual_k, color="C1", linestyle="--", label=f"mean, {curve.annual_k:.3g}")
    months.axhline(0, color=_GREY, linewidth=0.8)
    months.set(ylabel="K (a year)")
    months.legend(loc="upper left")
    if curve.has_ages:
        growth, found = figure.add_subplot(2, 1, 2), curve.ages(tags)
        ages = np.linspace(0, 1.05 * found.at_recapture.max(), 600)
        _scatter(growth, found.at_recapture, tags.recapture_length, "recaptures")
        growth.plot(ages, curve.population_length(ages, found.start_month), label="population curve")
        growth.set(xlabel="Estimated age (years)", ylabel="Length")
        growth.legend(loc="lower right")
    return figure


def plot_mixture(data: LengthFrequency, fit: MixtureFit) -> Figure:
    """The histogram with its groups, and the residuals."""
    figure = _figure(data, "length groups")
    above, below = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    # Heights are for a class of the usual width, so that uneven classes compare fairly.
    heights = data.count * data.usual_width / data.width
    above.bar(data.midlength, heights, data.width, color="0.85", edgecolor="white", linewidth=0.5)
    lengths = np.linspace(data.midlength[0] - data.width[0], data.midlength[-1] + data.width[-1], 800)
    groups = fit.mixture.by_group(lengths, data.usual_width)
    for counts, size, mean in zip(groups, fit.mixture.sizes, fit.mixture.means, strict=True):
        above.plot(lengths, counts, label=f"{size:.0f} fish about {mean:.4g}")
    above.plot(lengths, groups.sum(axis=0), "--", color="black", linewidth=1, label="all groups")
    above.set(ylabel=f"Fish in a class {data.usual_width:g} wide")
    above.legend(loc="upper right")
    _residuals(below, data.midlength, data.count - fit.expected, "Length")
    return figure


def _figure(data: Sample, subject: str) -> Figure:
    figure = Figure(figsize=(8, 6), layout="constrained")
    name = re.split(r"[/\\]", data.source)[-1][-50:]
    # A file's name is text, even if it holds $ signs or characters that XML forbids.
    figure.suptitle(f"{''.join(c if c.isprintable() else '?' for c in name)}: {subject}", parse_math=False)
    return figure


def _scatter(axes: Axes, x: Array, y: Array, label: str = "") -> None:
    if len(x) > _MOST_POINTS:
        x, y = np.random.default_rng(0).choice(np.column_stack([x, y]), _MOST_POINTS, replace=False).T
    crowded = len(x) > 200
    size, alpha = (3, 0.35) if crowded else (5, 1)
    axes.plot(x, y, "o", color=_GREY, ms=size, alpha=alpha, mew=0, label=label, rasterized=len(x) > 5000)


def _residuals(axes: Axes, x: Array, residuals: Array, label: str) -> None:
    axes.axhline(0)
    _scatter(axes, x, residuals)
    axes.set(xlabel=label, ylabel="Residual")


def _mark(axes: Axes, x: float, label: str = "") -> None:
    axes.axvline(x, color="0.6", linestyle=":", linewidth=1, label=label)
