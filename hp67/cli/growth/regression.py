"""This module has the report of `hp67 growth fit --linf`, the linearised fit."""

from dataclasses import asdict
from typing import Any

from hp67.cli.growth.options import given_linf
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import progress
from hp67.tables import table
from seasonal_growth import (
    AgeCurve,
    LengthAtAge,
    Linearised,
)
from seasonal_growth.regressions import regress_curves
from seasonal_growth.wording import estimate_rows, figure, in_a_line, winter_day, winter_words


def regress(data: LengthAtAge, curve: str | None, linf: float | str) -> tuple[GrowthReport, list[AgeCurve]]:
    """Return the report, and the curves to draw with the best first."""
    with progress("Searching for L∞") as advance:
        found = regress_curves(data, curve, given_linf(linf), advance)
    results, heading = found.results, f"linearised for {data.extent()}"
    if curve == "all":
        report = _ranking(results, heading, data)
    else:
        report = _single(results[0], heading, data, shows_winter=not found.season_verdict)
    report.notes, report.first = found.notes, [found.season_verdict] if found.season_verdict else []
    if test := found.season_test:
        report.values["season_test"] = asdict(test)
        report.paragraphs.append(
            f"Test for a season: F = {figure(test.f, 4)} on {test.df[0]} and {test.df[1]} degrees of freedom, "
            f"p = {figure(test.p, 2)}.\nThe season raises R² from {figure(test.r2_plain)} to "
            f"{figure(test.r2_seasonal)}, and removes {test.variance_removed:.0%} of the residual variance."
        )
    return report, [each.curve for each in results]


def _values(found: Linearised, data: LengthAtAge) -> dict[str, Any]:
    return {
        "curve": found.curve.name,
        "n": found.n,
        "rss": found.rss,
        # The fit is not the best on length, so an AIC beside those of the other fits would mislead.
        "aic": None,
        "parameters": found.curve.parameters,
        "standard_errors": {name: found.standard_errors.get(name) for name in found.curve.parameters},
        "r2": found.r2,
        "winter_point": found.curve.winter_point,
        "winter_day": winter_day(found.curve.winter_point, data.year_start),
    }


def _single(found: Linearised, heading: str, data: LengthAtAge, *, shows_winter: bool) -> GrowthReport:
    winter = found.curve.winter_point if shows_winter else None
    summary = f"R² {figure(found.r2)} on ln(1 − L/L∞)   RSS {figure(found.rss, 8)} on length"
    paragraphs = [
        f"{found.curve.name} {heading}",
        table(estimate_rows(found.curve.parameters, found.standard_errors), "<>>"),
        summary + ("" if winter is None else f"   {winter_words(winter, data.year_start)}"),
    ]
    return GrowthReport(_values(found, data), paragraphs)


def _ranking(results: list[Linearised], heading: str, data: LengthAtAge) -> GrowthReport:
    rows = [["Curve", "R²", "RSS", "Parameters"]]
    for each in results:
        rows.append([each.curve.name, figure(each.r2), figure(each.rss), in_a_line(each.curve.parameters)])
    values = {"n": results[0].n, "best": results[0].curve.name, "fits": [_values(each, data) for each in results]}
    return GrowthReport(values, [f"Curves {heading}, the highest R² first", table(rows, "<>><")])
