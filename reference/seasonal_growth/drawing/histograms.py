"""This module draws length distributions with their normal groups."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonal_growth.arrays import Array
from seasonal_growth.drawing import panels
from seasonal_growth.drawing.traces import MixtureTrace
from seasonal_growth.samples import LengthFrequency

_MOST_IN_A_COLUMN = 8


def draw_mixture(trace: MixtureTrace, residuals: Array, ax: Axes | None) -> Figure:
    data = trace.data
    figure, above, below = panels.with_residual_panel(data, "length groups", ax)
    _histogram(above, trace)
    above.set(ylabel=_count_label(data))
    panels.legend(above)
    (below or above).set(xlabel=panels.length_label(data))
    if below:
        panels.residual_points(below, data.midlength, residuals)
        below.set(ylabel="Residual (fish)")
    return figure


def draw_mixtures(traces: Mapping[str, MixtureTrace], source: str) -> Figure:
    """Draw the samples one under another on one scale of length, so that a group can be followed as it grows."""
    columns = math.ceil(len(traces) / _MOST_IN_A_COLUMN)
    rows = math.ceil(len(traces) / columns)
    figure = panels.figure_for(source, "length groups by sample", None, (4 + 4 * columns, 1.5 + 1.2 * rows))
    first = None
    for index, (name, trace) in enumerate(traces.items()):
        column, row = divmod(index, rows)
        axes = figure.add_subplot(rows, columns, row * columns + column + 1, sharex=first)
        first = first or axes
        _histogram(axes, trace)
        axes.set_title(panels.plain_text(name), fontsize="small", loc="left", pad=2)
        axes.tick_params(labelbottom=row == rows - 1 or index == len(traces) - 1)
    data = next(iter(traces.values())).data
    figure.supxlabel(panels.length_label(data), fontsize="medium")
    figure.supylabel(_count_label(data), fontsize="medium")
    return figure


def _count_label(data: LengthFrequency) -> str:
    width = f"{data.usual_width:g} {data.length_unit or ''}".strip()
    return f"Fish in a class {width} wide"


def _histogram(axes: Axes, trace: MixtureTrace) -> None:
    data = trace.data
    # Heights are for a class of the usual width, so that uneven classes compare fairly.
    heights = data.count * data.usual_width / data.width
    axes.bar(data.midlength, heights, data.width, color="0.85", edgecolor="white", linewidth=0.5)
    lengths = np.linspace(max(data.midlength[0] - data.width[0], 0), data.midlength[-1] + data.width[-1], 800)
    groups = trace.by_group(lengths, data.usual_width)
    for index, (counts, label) in enumerate(zip(groups, trace.labels, strict=True)):
        style = panels.series_style(index)
        peak = [int(counts.argmax())]
        axes.plot(
            lengths, counts, ls=style.dashes, color=style.colour, marker=style.marker, markevery=peak, label=label
        )
    axes.plot(lengths, groups.sum(axis=0), color="black", linewidth=0.7, label="all groups")
