"""This module draws twelve monthly K, and the population's curve that follows from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonal_growth.arrays import Array
from seasonal_growth.drawing import panels
from seasonal_growth.drawing.panels import GREY
from seasonal_growth.samples import Tags
from seasonal_growth.wording import MONTHS


@dataclass(frozen=True)
class PopulationTrace:
    ages_at_recapture: Array
    length_at: Callable[[Array], Array]


def draw_months(
    tags: Tags,
    linf: float,
    k: Sequence[float],
    errors: Array,
    remark: str | None,
    population: PopulationTrace | None,
    ax: Axes | None,
) -> Figure:
    """Draw K by month under a remark, and in a figure of our own the population's curve too."""
    figure = panels.figure_for(tags.source, f"monthly K, with L∞ = {linf:.4g} {tags.length_unit or ''}".strip(), ax)
    population = None if ax else population
    months = ax or figure.add_subplot(2 if population else 1, 1, 1)
    first, second = panels.series_style(0), panels.series_style(1)
    months.bar(MONTHS, k, yerr=errors, color=first.colour, ecolor=GREY, label="K ± standard error")
    months.axhline(float(np.mean(k)), color=second.colour, linestyle=second.dashes, label=f"mean, {np.mean(k):.3g}")
    months.axhline(0, color=GREY, linewidth=0.8)
    months.set(ylabel="K (per year)")
    panels.legend(months, title=remark)
    if population:
        growth = figure.add_subplot(2, 1, 2)
        ages = np.linspace(0, 1.05 * population.ages_at_recapture.max(), 600)
        lengths = population.length_at(ages)
        panels.scatter(growth, population.ages_at_recapture, tags.recapture_length).set(label="recaptures")
        growth.plot(ages, np.where(lengths >= 0, lengths, np.nan), color=first.colour, label="population curve")
        growth.set(xlabel="Estimated age (years)", ylabel=panels.length_label(tags))
        growth.set_ylim(bottom=0)
        panels.legend(growth)
    return figure
