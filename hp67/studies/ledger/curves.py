"""This module draws the picture of each paper's curves, for the HTML report."""

import io
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hp67.studies.ledger import hoenig_hanumara, ogle, pauly_gaschuetz, somers, stamatopoulos_caddy
from hp67.studies.ledger.common import sample
from hp67.studies.ledger.hoenig_hanumara_tables import MODELS, SHINER, PrintedFit
from hp67.studies.verdicts import CheckedNumber
from seasonal_growth import AgeCurve, PaulyGaschuetz, PitcherMacDonald, fit, linearise
from seasonal_growth.monthly import MONTHS

# These are from Okabe and Ito's palette, which suits colour-blind readers.
_BLUE, _ORANGE, _GREEN, _PINK = "#0072b2", "#d55e00", "#009e73", "#cc79a7"
_POINTS_OF_A_CURVE = 300
_INCHES = (10.5, 3.4)
# The salt makes the same picture come out as the same bytes.
_STYLE: dict[Any, Any] = {"svg.hashsalt": "hp67", "text.usetex": False, "font.size": 9, "legend.frameon": False}

Rows = Sequence[CheckedNumber]


def picture_of(paper: str, rows: Rows) -> tuple[bytes, str]:
    """Returns the SVG picture of a paper whose checked numbers are `rows`, and its caption."""
    with rc_context(_STYLE):
        figure, picture = Figure(_INCHES, layout="constrained"), io.BytesIO()
        caption = _DRAWINGS[paper](figure, rows)
        for axes in figure.axes:
            axes.spines[["top", "right"]].set_visible(False)
            axes.legend()
        figure.savefig(picture, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return picture.getvalue(), caption


def _lengths(axes: Axes, fish: str, title: str) -> tuple[float, float]:
    """Draws a data set, and returns its range of ages."""
    data = sample(fish)
    axes.plot(data.age, data.length, "o", color="black", markersize=3.5, label="data", zorder=3)
    axes.set(title=title, xlabel="age (years)", ylabel="length (cm)")
    return float(data.age.min()), float(data.age.max())


def _curve(axes: Axes, curve: AgeCurve, span: tuple[float, float], label: str, colour: str, line: str = "-") -> None:
    ages = np.linspace(*span, _POINTS_OF_A_CURVE)
    axes.plot(ages, curve.length(ages), line, color=colour, label=label)


def _pauly_gaschuetz(figure: Figure, rows: Rows) -> str:
    for number, each in enumerate(pauly_gaschuetz.FITS, 1):
        axes = figure.add_subplot(1, len(pauly_gaschuetz.FITS), number)
        span = _lengths(axes, each.fish, f"Example {each.example}: {each.fish}")
        # The first row is R², and the others are the curve's parameters in order.
        if parameters := pauly_gaschuetz.fitted_rows(rows, each)[1:]:
            by_cards = PaulyGaschuetz(each.linf, *(float(row.emulator or "nan") for row in parameters))
            as_printed = PaulyGaschuetz(each.linf, *(float(row.printed) for row in parameters))
            _curve(axes, by_cards, span, "cards", _BLUE)
            _curve(axes, as_printed, span, "paper", _ORANGE, "--")
    return (
        "Each example's data, with the curve that the cards fit. The curve of the printed estimates lies on top of it."
    )


def _somers(figure: Figure, rows: Rows) -> str:
    old = PaulyGaschuetz(**linearise(sample("pout"), 20).curve.parameters)
    new = old.to_somers()
    whole, start = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    _, oldest = _lengths(whole, "pout", "The pout")
    start.set(title="Where the curve begins", xlabel="age (years)", ylabel="length (cm)")
    start.axhline(0, color="grey", linewidth=0.6)
    youngest = min(old.t0, new.t0) - 0.1
    for axes, span in ((whole, (new.t0, oldest)), (start, (youngest, 0))):
        _curve(axes, old, span, "the form of 1979", _BLUE)
        _curve(axes, new, span, "Somers' form", _ORANGE, "--")
    start.plot(old.t0, old.length(old.t0), "s", color=_BLUE, label=f"t0 of 1979, {old.t0:.3f}")
    start.plot(new.t0, new.length(new.t0), "o", color=_ORANGE, label=f"Somers' t0, {new.t0:.3f}")
    return "The two forms give one curve. Only in Somers' form is t0 the age at which the length is 0."


def _hoenig_hanumara(figure: Figure, rows: Rows) -> str:
    fits = {model: fit(sample("shiner"), model).curve for model in MODELS}
    all_models, stalled = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    span = _lengths(all_models, "shiner", "The four models, fitted to the shiner")
    styles = ((_BLUE, "-"), (_ORANGE, "--"), (_PINK, ":"), (_GREEN, "-."))
    for (model, curve), style in zip(fits.items(), styles, strict=True):
        _curve(all_models, curve, span, MODELS[model], *style)
    _lengths(stalled, "shiner", "Pitcher–MacDonald")
    printed = PitcherMacDonald(**PrintedFit("pitcher-macdonald", SHINER["pitcher-macdonald"]).estimates)
    _curve(stalled, fits["pitcher-macdonald"], span, "least squares", _BLUE)
    _curve(stalled, printed, span, "paper", _ORANGE, "--")
    return (
        "Left: our fits of Table 1. Three of the models are forms of one curve. "
        "Right: the printed Pitcher–MacDonald estimates fit less well than the least-squares ones."
    )


def _stamatopoulos_caddy(figure: Figure, rows: Rows) -> str:
    growth = stamatopoulos_caddy.fitted_growth()
    by_month, curves = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    by_month.bar(MONTHS, growth.k, color=_BLUE, alpha=0.5, label="computed")
    printed = {month: float(k) for month, k in zip(MONTHS, stamatopoulos_caddy.PRINTED_K, strict=True) if k}
    by_month.plot(list(printed), list(printed.values()), "o", color=_ORANGE, label="paper")
    by_month.set(title="K by month", ylabel="K (a year)")
    fish = stamatopoulos_caddy.lengths_at_age()
    for start, colour in zip(sorted({each.start_month for each in fish}), (_BLUE, _ORANGE, _GREEN), strict=True):
        ages = np.linspace(0, max(each.age for each in fish), _POINTS_OF_A_CURVE)
        curves.plot(ages, growth.length(ages, start), color=colour, label=f"starting in {MONTHS[start - 1]}")
        own = [each for each in fish if each.start_month == start]
        curves.plot([each.age for each in own], [each.length for each in own], "o", color=colour, markersize=3.5)
    curves.set(title="The tagged fish", xlabel="age (years)", ylabel="length (cm)")
    return (
        "Left: the growth coefficient K of each month. May's is missing from the scan. "
        "Right: the curves that those give, with the lengths of Table 1 at tagging and at recapture."
    )


def _ogle(figure: Figure, rows: Rows) -> str:
    curve, span = ogle.CURVE, (0.0, 3.5)
    time, length = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    ages = np.linspace(*span, _POINTS_OF_A_CURVE)
    time.plot(ages, curve.growing_time(ages), color=_BLUE, label="computed")
    time.plot(*zip(*ogle.printed_growing_times(), strict=True), "o", color=_ORANGE, label="paper")
    time.set(title="Time spent growing", xlabel="age (years)", ylabel="t′ (years)")
    _curve(length, curve, span, f"L∞ = {curve.linf:g}, K = {curve.k:g}", _BLUE)
    length.set(title="The curve of Figure 2", xlabel="age (years)", ylabel="length")
    return "The worked example, in which growth stops for 0.3 of each year. The paper's fits are not drawn."


_DRAWINGS: dict[str, Callable[[Figure, Rows], str]] = {
    pauly_gaschuetz.PAPER: _pauly_gaschuetz,
    somers.PAPER: _somers,
    hoenig_hanumara.PAPER: _hoenig_hanumara,
    stamatopoulos_caddy.PAPER: _stamatopoulos_caddy,
    ogle.PAPER: _ogle,
}
