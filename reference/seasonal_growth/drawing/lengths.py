"""This module draws lengths at age. Ages are shown in the unit of the data."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from seasonal_growth.arrays import Array
from seasonal_growth.drawing import panels
from seasonal_growth.drawing.panels import PLAIN_STYLE, LegendEntry, SeriesStyle
from seasonal_growth.drawing.traces import CurveTrace
from seasonal_growth.samples import LengthAtAge
from seasonal_growth.times import in_years, per_year
from seasonal_growth.wording import winter_words

_MOST_WINTERS = 8
"""More lines than this make a thicket, so the winter point is then given only in the legend."""
_CURVE_POINTS = 1500
_AGE_MARGIN, _LENGTH_MARGIN = 0.03, 0.15
"""These are the shares of the data's range that are left free on each side."""


@np.errstate(all="ignore")
def draw_lengths(data: LengthAtAge, traces: Sequence[CurveTrace], predicted: ArrayLike, ax: Axes | None) -> Figure:
    """Draw the data and every curve, with the bands, winter points, predictions and residuals of the first."""
    figure, above, below = panels.with_residual_panel(data, "length at age", ax)
    first, marked = traces[0], in_years(predicted).ravel()
    ages = _ages_to_draw(data, marked)
    panels.scatter(above, _in_unit(data, data.age), data.length, PLAIN_STYLE, data, data.fish_by_row)
    for index, trace in enumerate(traces):
        _curve(above, trace, ages, panels.series_style(index)).set(label=trace.label)
    _bands(above, first, ages, panels.series_style(0), alone=True)
    if first.marks_winter and first.curve.winter_point is not None:
        _winters(above, below, first, ages)
    shown = _predictions(above, first, marked, "predicted")
    if below:
        residuals = data.length - first.curve.length(data.age)
        panels.residual_points(below, _in_unit(data, data.age), residuals, PLAIN_STYLE, data, data.fish_by_row)
    _label_axes(above, below, data, shown)
    panels.legend(above)
    return figure


@np.errstate(all="ignore")
def draw_length_groups(
    data: LengthAtAge, traces: Sequence[CurveTrace], predicted: ArrayLike, ax: Axes | None
) -> Figure:
    """Draw each group's fish and curve in a style of their own."""
    figure, above, below = panels.with_residual_panel(data, f"{traces[0].curve.title} by group", ax)
    marked, shown = in_years(predicted).ravel(), []
    entries: list[LegendEntry] = []
    for index, trace in enumerate(traces):
        own, style, ages = trace.data, panels.series_style(index), _ages_to_draw(trace.data, marked)
        panels.scatter(above, _in_unit(own, own.age), own.length, style, data, own.fish_by_row)
        _curve(above, trace, ages, style)
        entries.append(panels.series_entry(style, trace.label))
        _bands(above, trace, ages, style, alone=False)
        shown += _predictions(above, trace, marked, "" if index else "predicted")
        if below:
            residuals = own.length - trace.curve.length(own.age)
            panels.residual_points(below, _in_unit(own, own.age), residuals, style, data, own.fish_by_row)
    _label_axes(above, below, data, shown)
    panels.legend(above, entries, f"Bands of {100 * traces[0].level:g}% confidence")
    return figure


def _in_unit(data: LengthAtAge, years: Array) -> Array:
    return years * per_year(data.age_unit)


def _ages_to_draw(data: LengthAtAge, marked: Array) -> Array:
    ages = np.append(data.age, marked)
    margin = _AGE_MARGIN * np.ptp(ages)
    return np.linspace(max(ages.min() - margin, min(ages.min(), 0)), ages.max() + margin, _CURVE_POINTS)


def _curve(axes: Axes, trace: CurveTrace, ages: Array, style: SeriesStyle) -> Any:
    lengths = trace.curve.length(ages)
    real = lengths >= 0
    # The line is broken where it dips below 0 between two drawn parts, and is cut off at either end.
    inner = np.maximum.accumulate(real) & np.maximum.accumulate(real[::-1])[::-1]
    x, y = _in_unit(trace.data, ages[inner]), np.where(real, lengths, np.nan)[inner]
    return axes.plot(x, y, linestyle=style.dashes, color=style.colour, zorder=9)[0]


def _bands(axes: Axes, trace: CurveTrace, ages: Array, style: SeriesStyle, *, alone: bool) -> None:
    if trace.intervals is None:
        return
    confidence, prediction = trace.intervals(ages)
    bands = [("confidence", confidence, 0.3)]
    if alone:  # Among several groups, the wide bands of prediction would hide each other.
        bands.append(("prediction", prediction, 0.1))
    for name, band, alpha in bands:
        if np.isfinite(band).any():
            label = f"{100 * trace.level:g}% {name}" if alone else ""
            low, high = np.maximum(band, 0).T
            x = _in_unit(trace.data, ages)
            axes.fill_between(x, low, high, color=style.colour, alpha=alpha, linewidth=0, label=label)


def _winters(above: Axes, below: Axes | None, trace: CurveTrace, ages: Array) -> None:
    winter = trace.curve.winter_point
    words = winter_words(winter, trace.data.year_start)
    if np.ptp(ages) > _MOST_WINTERS:
        above.plot([], [], " ", label=words)
        return
    for index, age in enumerate(_in_unit(trace.data, np.arange(np.ceil(ages[0] - winter) + winter, ages[-1]))):
        panels.upright_line(above, age, "" if index else words)
        if below:
            panels.upright_line(below, age)


def _predictions(axes: Axes, trace: CurveTrace, ages: Array, label: str) -> list[float]:
    """Mark the predicted ages on the curve, and return their lengths. A negative length is marked at 0."""
    lengths = np.maximum(np.nan_to_num(trace.curve.length(ages), nan=0, posinf=0, neginf=0), 0)
    if len(ages):
        looks: dict[str, Any] = {"ms": 9, "mfc": "white", "mec": "black", "zorder": 10, "clip_on": False}
        axes.plot(_in_unit(trace.data, ages), lengths, PLAIN_STYLE.marker, label=label, **looks)
    return list(lengths)


def _label_axes(above: Axes, below: Axes | None, data: LengthAtAge, predicted: list[float]) -> None:
    # The limits come from the data, because a curve may plunge between the ages that were sampled.
    lengths = np.append(data.length, predicted)
    room = _LENGTH_MARGIN * np.ptp(lengths) or 1
    above.set(ylabel=panels.length_label(data), ylim=(max(lengths.min() - room, 0), lengths.max() + room))
    (below or above).set(xlabel=f"Age ({data.age_unit})")
    if below:
        below.set(ylabel=panels.in_length_unit("Residual", data))
