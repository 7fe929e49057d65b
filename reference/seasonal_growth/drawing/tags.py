"""This module draws the gains of tagged fish, and their growth through the year."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonal_growth.drawing import panels
from seasonal_growth.drawing.panels import GREY, PLAIN_STYLE, LegendEntry
from seasonal_growth.drawing.traces import CurveTrace
from seasonal_growth.samples import Tags
from seasonal_growth.times import per_year, time_of_year
from seasonal_growth.wording import MONTHS, winter_words


@np.errstate(all="ignore")
def draw_tags(tags: Tags, traces: Sequence[CurveTrace], ax: Axes | None, *, grouped: bool = False) -> Figure:
    """Draw the gains and residuals of each group, or else of the first curve, and the season of every curve."""
    figure = panels.figure_for(tags.source, "tag and recapture", ax, (9, 6.5))
    gains, *others = [ax] if ax else figure.subplots(2, 2, height_ratios=[2, 1]).flat
    unit = (tags.read and tags.read.unit) or "years"
    entries: list[LegendEntry] = []
    for index, trace in enumerate(traces if grouped else traces[:1]):
        own, style = trace.data, panels.series_style(index) if grouped else PLAIN_STYLE
        expected = trace.curve.increment(own.release_length, own.released, own.liberty)
        panels.scatter(gains, expected, own.increment, style, tags)
        entries.append(panels.series_entry(style, trace.label, with_line=False))
        if others:
            for axes, x in zip(others[1:], (own.release_length, own.liberty * per_year(unit)), strict=True):
                panels.residual_points(axes, x, own.increment - expected, style, tags)
    gains.axline((0, 0), slope=1, color="black", linewidth=0.8)
    gains.set(
        xlabel=panels.in_length_unit(f"Gain expected by {traces[0].curve.title}", tags),
        ylabel=panels.in_length_unit("Gain observed", tags),
    )
    if grouped:
        panels.legend(gains, entries)
    if others:
        season, by_length, by_liberty = others
        residual = panels.in_length_unit("Residual", tags)
        by_length.set(xlabel=panels.in_length_unit("Length at release", tags), ylabel=residual)
        by_liberty.set(xlabel=f"Time at liberty ({unit})", ylabel=residual)
        _seasons(season, tags, traces, marks_winter=not grouped)
    return figure


def _seasons(axes: Axes, tags: Tags, traces: Sequence[CurveTrace], *, marks_winter: bool) -> None:
    year = np.linspace(0, 1, 200)
    entries: list[LegendEntry] = []
    for index, trace in enumerate(traces):
        curve, style = trace.curve, panels.series_style(index)
        (line,) = axes.plot(year, curve.rate(0, year) / curve.linf, linestyle=style.dashes, color=style.colour)
        entries.append((line, panels.plain_text(trace.label)))
        if marks_winter and trace.marks_winter and curve.winter_point is not None:
            panels.upright_line(axes, curve.winter_point, winter_words(curve.winter_point, tags.year_start))
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(xlabel="Time of year (years)", ylabel="Growth coefficient (per year)", xlim=(0, 1))
    if tags.year_start == 0:
        axes.set_xticks([time_of_year(month, 1) for month in range(1, 13, 2)], MONTHS[::2])
        axes.set(xlabel="Time of year")
    panels.legend(axes, entries)
