"""This module has what every figure shares: its panels, legend, points and styles."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from seasonal_growth.arrays import Array
from seasonal_growth.samples import GrowthSample, Sample

GREY = "0.35"

# These are Okabe and Ito's colours, which readers who are colour-blind can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">", "*", "p")
_DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (9, 3)))

_MOST_POINTS = 20_000
"""More points would only hide each other, and swell an SVG or PDF."""
_CROWD, _RASTER_CROWD = 200, 5000
"""Above so many points they are drawn small and faint, and above so many as one bitmap."""
_LEAST_AREA, _LARGEST_AREA = 4, 130
"""The area of a point, in square points, is in proportion to its number of fish, within these limits."""
_MOST_ENTRIES_ABOVE = 9
"""A longer legend stands beside its panel, because above it would leave the panel too low."""
_ENTRIES_IN_A_COLUMN = 18
_CHARACTERS_ACROSS = 100
"""About so many characters of a legend fit across a figure."""
_HANDLE_CHARACTERS = 9
_LONGEST_NAME = 50

LegendEntry = tuple[Any, str]
"""This is an artist with its label."""


@dataclass(frozen=True)
class SeriesStyle:
    colour: str = GREY
    marker: str = "o"
    dashes: Any = "-"


PLAIN_STYLE = SeriesStyle()


def series_style(index: int) -> SeriesStyle:
    """Return a style that stands apart even in black and white: no marker and line come together twice in 66."""
    return SeriesStyle(_COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)], _DASHES[index % len(_DASHES)])


class _NotebookFigure(Figure):
    def _repr_png_(self) -> bytes:
        """Draw the figure for a notebook, which without pyplot would show only its name."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def figure_for(source: str, subject: str, ax: Axes | None, size: tuple[float, float] = (8, 6)) -> Figure:
    """Return a new figure with a title, or the one that holds the caller's axes."""
    if ax:
        owner: Any = ax.figure
        # The axes may be in a subfigure, whose own figure is the whole.
        return cast(Figure, owner.figure)
    figure = _NotebookFigure(figsize=size, layout="constrained")
    name = re.split(r"[/\\]", source)[-1][-_LONGEST_NAME:]
    figure.suptitle(f"{plain_text(name)}: {subject}")
    return figure


def with_residual_panel(data: Sample, subject: str, ax: Axes | None) -> tuple[Figure, Axes, Axes | None]:
    """Return the figure, its main panel, and a panel for residuals unless the caller gave the axes."""
    figure = figure_for(data.source, subject, ax)
    if ax:
        return figure, ax, None
    above, below = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    return figure, above, below


def plain_text(text: str) -> str:
    """Keep a user's name as text, even if it holds $ signs or characters that XML forbids."""
    return "".join(c if c.isprintable() else "?" for c in text).replace("$", r"\$")


def in_length_unit(quantity: str, data: Sample) -> str:
    return f"{quantity} ({data.length_unit})" if data.length_unit else quantity


def length_label(data: Sample) -> str:
    return in_length_unit(f"{data.length_kind.capitalize()} length" if data.length_kind else "Length", data)


def legend(axes: Axes, more: Sequence[LegendEntry] = (), title: str | None = None) -> None:
    """Put the legend outside the panel, where it covers nothing. The entries in `more` come first."""
    entries = [*more, *zip(*axes.get_legend_handles_labels(), strict=True)]
    handles, labels = [handle for handle, _ in entries], [label for _, label in entries]
    place: dict[str, Any]
    if len(entries) > _MOST_ENTRIES_ABOVE:
        place = {"loc": "upper left", "bbox_to_anchor": (1, 1), "ncols": 1 + (len(entries) - 1) // _ENTRIES_IN_A_COLUMN}
    else:
        across = _CHARACTERS_ACROSS * axes.get_position().width / 0.775  # That is the width of a lone panel.
        columns = max(1, int(across // (max(map(len, labels)) + _HANDLE_CHARACTERS)))
        place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "ncols": columns}
    small: dict[str, Any] = {"fontsize": "small", "title_fontsize": "small"}
    shown = axes.legend(
        handles, ["label"] * len(labels), title=title, alignment="left", frameon=False, handlelength=3, **small, **place
    )
    # Some versions of matplotlib drop a label that begins with an underscore, as a group's name may.
    for text, label in zip(shown.get_texts(), labels, strict=True):
        text.set_text(label)


def scatter(
    axes: Axes,
    x: Array,
    y: Array,
    style: SeriesStyle = PLAIN_STYLE,
    whole: GrowthSample | None = None,
    fish: Array | None = None,
) -> Any:
    """Draw points, and return their artist. They may be a part of a `whole`, and each may stand for several `fish`."""
    among, shown = len(whole) if whole else len(x), np.arange(len(x))
    if among > _MOST_POINTS:
        shown = np.random.default_rng(0).choice(shown, max(1, len(x) * _MOST_POINTS // among), replace=False)
    size, alpha = (3, 0.35) if among > _CROWD else (5, 1)
    looks: dict[str, Any] = {"color": style.colour, "marker": style.marker, "rasterized": among > _RASTER_CROWD}
    if whole and fish is not None and np.ptp(whole.fish_by_row):
        areas = np.maximum(_LARGEST_AREA * fish[shown] / whole.fish_by_row.max(), _LEAST_AREA)
        return axes.scatter(x[shown], y[shown], areas, alpha=min(alpha, 0.7), linewidths=0, zorder=2, **looks)
    return axes.plot(x[shown], y[shown], linestyle="none", ms=size, alpha=alpha, mew=0, **looks)[0]


def residual_points(axes: Axes, x: Array, residuals: Array, *looks: Any) -> None:
    """Draw a line at 0, and the residuals as `scatter` does."""
    axes.axhline(0, color="black", linewidth=0.8)
    scatter(axes, x, residuals, *looks)


def series_entry(style: SeriesStyle, name: str, *, with_line: bool = True) -> LegendEntry:
    """Return a group's entry for the legend, which is at full strength however faint its points are."""
    dashes: Any = style.dashes if with_line else "none"
    return Line2D([], [], color=style.colour, marker=style.marker, linestyle=dashes, ms=5), plain_text(name)


def upright_line(axes: Axes, x: float, label: str = "") -> None:
    axes.axvline(x, color="0.6", linestyle=":", linewidth=1, label=label)
