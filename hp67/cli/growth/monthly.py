"""`hp67 growth monthly` estimates twelve monthly K from tagged fish."""

from dataclasses import asdict
from pathlib import Path

import click
import numpy as np

from hp67.cli.growth.options import number, save_plot, tags_argument
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import json_option, progress
from hp67.cli.pictures import plot_option
from hp67.tables import table
from seasonal_growth import MonthlyGrowth, Tags, fit_monthly
from seasonal_growth.wording import MONTHS, figure

_MOST_TRIALS = 10_000
_OLDEST_MONTHS = 1200


def _trials(_context: click.Context, _option: click.Parameter, text: str) -> list[float] | None:
    if text.lower() == "auto":
        return None
    parts = [number(part) for part in text.split(":")]
    if len(parts) == 1:
        return parts
    low, high, step = [*parts, 1][:3]
    if not (len(parts) <= 3 and step > 0 and 0 <= (high - low) / step < _MOST_TRIALS):
        raise click.BadParameter(f"{text!r} should look like 90:110:1, and give at most {_MOST_TRIALS:,} values.")
    return [low, *(low + step * index for index in range(1, int((high - low) / step + 1e-9) + 1))]


@tags_argument
@click.command("monthly", short_help="Estimate twelve monthly K from tag and recapture data.")
@click.option(
    "--linf",
    metavar="N|LOW:HIGH:STEP|auto",
    default="auto",
    show_default=True,
    callback=_trials,
    help="L∞, or the values among which to find the best R².",
)
@click.option("--ages", is_flag=True, help="List each fish's ages, and the month in which its length was 0.")
@plot_option
@json_option
def command(data: Tags, linf: list[float] | None, ages: bool, plot: Path | None, as_json: bool) -> None:
    """Estimate a growth rate K for each month from tagged fish, as Stamatopoulos and Caddy did in 2010.

    This also estimates L∞, the age of each fish, and the growth curve of the population.

    DATA is as for `hp67 growth tags`. A month is 1/12 year, and the days of release and recapture both count.

    \b
    Example:
      hp67 growth monthly stamatopoulos-caddy --linf 90:110:1 --plot k.png
    """
    with progress("Searching for L∞") as searched:
        found = fit_monthly(data, linf, progress=searched)
    curve, meaningful = found.curve, found.population_doubt is None
    report = GrowthReport(
        {"n": found.n, "df": found.df, "linf": curve.linf, "linf_interval": found.linf_interval, "r2": found.r2}
        | {"annual_k": curve.annual_k, "k": curve.k, "standard_errors": found.standard_errors.tolist()}
        | {"month_test": asdict(found.month_test), "months_differ": found.month_test.months_differ}
        | {"population_curve_meaningful": meaningful},
        found.paragraphs(),
        found.notes,
    )
    if curve.has_ages and (meaningful or ages or as_json):
        _add_ages(report, data, curve, listed=ages, each=as_json)
    save_plot(plot, lambda plots: plots.plot_monthly(found))
    report.show(data, as_json)


def _add_ages(report: GrowthReport, data: Tags, curve: MonthlyGrowth, *, listed: bool, each: bool) -> None:
    found = curve.ages(data)
    starts = np.bincount(found.start_month, minlength=13)[1:].tolist()
    months = np.arange(min(12 * np.ceil(found.at_recapture.max()), _OLDEST_MONTHS) + 1)
    lengths = curve.population_length(months / 12, found.start_month).tolist()
    report.values["start_months"] = starts
    report.values["population_curve"] = [{"age": age / 12, "length": length} for age, length in enumerate(lengths)]
    counted = ", ".join(f"{month} {count}" for month, count in zip(MONTHS, starts, strict=True) if count)
    halves = [[f"{index / 2:g}", figure(length, 4)] for index, length in enumerate(lengths[:121:6])][1:]
    report.paragraphs += [f"Fish by starting month: {counted}", table([["Age", "Population's length"], *halves], ">>")]
    columns = (data.rows, found.at_release, found.at_recapture, found.start_month)
    fish = zip(*(column.tolist() for column in columns), strict=True)
    if each:
        keys = ("row", "age_at_release", "age_at_recapture", "start_month")
        report.values["fish"] = [dict(zip(keys, values, strict=True)) for values in fish]
    elif listed:
        rows = [[str(row), f"{first:.3f}", f"{last:.3f}", MONTHS[month - 1]] for row, first, last, month in fish]
        report.paragraphs.append(table([["Row", "Age at release", "At recapture", "Start"], *rows], ">>><"))
