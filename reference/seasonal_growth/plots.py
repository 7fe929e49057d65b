"""These functions draw fits.

Each returns a matplotlib `Figure`, which needs no screen. Given `ax=`, it draws only its main panel there, and returns
the figure of those axes.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from seasonal_growth.curves import CURVES, AgeCurve, TagCurve, curve_named
from seasonal_growth.drawing import panels
from seasonal_growth.drawing.lengths import draw_lengths
from seasonal_growth.drawing.tags import draw_tags
from seasonal_growth.drawing.traces import CurveTrace
from seasonal_growth.errors import GrowthError
from seasonal_growth.fitting.groups import GroupFits
from seasonal_growth.fitting.least_squares import Comparison
from seasonal_growth.fitting.results import Fit
from seasonal_growth.linearised import r2_profile
from seasonal_growth.mixture import MixtureFit, MixtureFits
from seasonal_growth.monthly import MonthlyFit
from seasonal_growth.samples import LengthAtAge, LengthFrequency, Sample, Tags

__all__ = ["plot_fit", "plot_lengths", "plot_linf", "plot_mixture", "plot_monthly", "plot_tags"]

_LEAST_REACH = 0.3
"""The profile of R² runs at least this share beyond the largest fish."""

AnyResult = TypeVar("AnyResult")


def plot_fit(
    fit: Fit[Any] | Comparison[Any] | GroupFits | MonthlyFit | MixtureFit | MixtureFits,
    *,
    level: float = 0.95,
    predicted: ArrayLike = (),
    ax: Axes | None = None,
) -> Figure:
    """Draw any result with its data. Lengths at age get bands at this `level`, and a mark at each `predicted` age."""
    if isinstance(fit, Fit | Comparison | GroupFits):
        return fit.plot(ax, level=level, predicted=predicted)
    return fit.plot(ax)


def plot_lengths(
    data: LengthAtAge | Fit[Any],
    *curves: AgeCurve | Fit[Any],
    labels: Sequence[str] = (),
    level: float = 0.95,
    predicted: ArrayLike = (),
    winter: bool = True,
    ax: Axes | None = None,
) -> Figure:
    """Draw the data and the curves or fits, with the bands, winter points and residuals of the first.

    A fit may stand in for its data. The labels are by default the curves' names. `winter=False` leaves out the
    winter points.
    """
    traces = _traces(data, curves, LengthAtAge, level)
    traces[: len(labels)] = [replace(trace, label=label) for trace, label in zip(traces, labels, strict=False)]
    if not winter:
        traces[0] = replace(traces[0], marks_winter=False)
    return draw_lengths(traces[0].data, traces, predicted, ax)


def plot_tags(tags: Tags | Fit[Any], *curves: TagCurve | Fit[Any], ax: Axes | None = None) -> Figure:
    """Draw the first curve's gains and residuals, and every curve's growth coefficient through the year.

    A fit may stand in for its data, and for a curve.
    """
    traces = _traces(tags, curves, Tags)
    return draw_tags(traces[0].data, traces, ax)


def plot_linf(
    data: LengthAtAge, guesses: dict[str, float], curve: str = "pauly-gaschuetz", *, ax: Axes | None = None
) -> Figure:
    """Draw the R² of the linearised curve against L∞, and mark the named guesses."""
    figure = panels.figure_for(data.source, f"R² of {curve_named(curve, CURVES).title} against L∞", ax)
    axes = ax or figure.subplots()
    largest = float(data.length.max())
    reach = max([_LEAST_REACH * largest, *(1.5 * (linf - largest) for linf in guesses.values())])
    trials = largest + reach * np.linspace(0.1, 1, 120) ** 2
    axes.plot(trials, r2_profile(data, trials, curve), color=panels.GREY)
    for index, (name, linf) in enumerate(guesses.items()):
        if linf > largest:
            style, r2 = panels.series_style(index), r2_profile(data, [linf], curve)[0]
            axes.plot(linf, r2, style.marker, color=style.colour, label=f"{name}, {linf:.4g}")
    panels.upright_line(axes, largest, f"largest length, {largest:.4g}")
    axes.set(xlabel=panels.in_length_unit("L∞", data), ylabel="R²")
    axes.ticklabel_format(useOffset=False)
    panels.legend(axes)
    return figure


def plot_monthly(tags: Tags | MonthlyFit, fit: MonthlyFit | None = None, *, ax: Axes | None = None) -> Figure:
    """Draw K by month and, if it means anything, the population's curve. The fit alone will do."""
    found = _only(fit or tags, MonthlyFit)
    return (replace(found, data=tags) if isinstance(tags, Tags) else found).plot(ax)


def plot_mixture(
    data: LengthFrequency | MixtureFit, fit: MixtureFit | None = None, *, ax: Axes | None = None
) -> Figure:
    """Draw the histogram with its groups, and the residuals. The fit alone will do."""
    found = _only(fit or data, MixtureFit)
    return (replace(found, data=data) if isinstance(data, LengthFrequency) else found).plot(ax)


def _traces(data: Any, curves: tuple[Any, ...], kind: type[Sample], level: float = 0.95) -> list[CurveTrace]:
    sample, drawn = (data.data, (data, *curves)) if isinstance(data, Fit) else (data, curves)
    if not (isinstance(sample, kind) and drawn):
        raise GrowthError(f"this plot needs a fit to {kind.__name__}, or such data and a curve. Try plot_fit.")
    return [
        replace(each.trace(level), data=sample) if isinstance(each, Fit) else CurveTrace(each.title, each, sample)
        for each in drawn
    ]


def _only(fit: object, kind: type[AnyResult]) -> AnyResult:
    if not isinstance(fit, kind):
        raise GrowthError(f"this plot needs a {kind.__name__}. Try plot_fit.")
    return fit
