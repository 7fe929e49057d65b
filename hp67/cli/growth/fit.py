"""`hp67 growth fit` fits a curve to lengths at age."""

from pathlib import Path
from typing import Any

import click

from hp67.cli.growth.least_squares import LeastSquares, least_squares_options
from hp67.cli.growth.options import by_option, lengths_argument, linf_or_auto, numbers, save_plot
from hp67.cli.growth.predictions import add_predictions
from hp67.cli.growth.regression import regress
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import json_option
from hp67.cli.pictures import plot_option
from seasonal_growth import CURVES, Comparison, Fit, LengthAtAge, PaulyGaschuetz, Somers
from seasonal_growth.fitting.statistics import VARIANCES, length_rss
from seasonal_growth.wording import figure


@lengths_argument
@click.command("fit", short_help="Fit a curve to lengths at age, or compare them all.")
@click.option(
    "--curve",
    type=click.Choice([*CURVES, "all"]),
    help="The curve to fit. The default is somers, or von-bertalanffy if the data cannot show a season.",
)
@by_option
@click.option(
    "--predict", "ages", metavar="AGE,AGE…", callback=numbers, help="Predict the lengths at these ages, in years."
)
@least_squares_options
@click.option(
    "--variance",
    type=click.Choice(list(VARIANCES)),
    default="constant",
    show_default=True,
    help="How the scatter of lengths grows. With cv it is in proportion to length, and the fit is on log length.",
)
@click.option(
    "--linf",
    metavar="N|auto",
    callback=linf_or_auto,
    help="Use the 1979 paper's linear regression, with this L∞. With auto, the L∞ with the best R² is taken.",
)
@click.option("--reset-c", is_flag=True, help="If C is above 1, also give the curve with C set to 1.")
@plot_option
@json_option
def command(
    data: LengthAtAge,
    curve: str | None,
    ages: list[float] | None,
    variance: str,
    linf: float | str | None,
    reset_c: bool,
    plot: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Fit a growth curve to lengths at age. No starting values are needed.

    DATA is a text file or workbook with a column of ages and a column of lengths. It may also be one of the papers'
    data sets: pout, halfbeak, shiner, snipefish or example5. A COLUMN is given by its heading or its number.

    In the results, linf is the length that old fish approach, and k is how fast they approach it. c is the strength of
    the season, and ts is the time of year of the fastest growth.

    \b
    Examples:
      hp67 growth fit shiner --curve all --plot shiner.png
      hp67 growth fit fish.csv --curve somers --bound c=0:1 --bootstrap 999
      hp67 growth fit fish.csv --by sex --predict 1,2,5
      hp67 growth fit fish.csv --date caught --birthday 01-01
      hp67 growth fit pout --curve pauly-gaschuetz --linf 20
    """
    method = LeastSquares(**settings)
    if reset_c and (
        (curve := curve or Somers.name) not in (PaulyGaschuetz.name, Somers.name) or data.group is not None
    ):
        raise click.UsageError("--reset-c is for one fit of a curve that has a C: pauly-gaschuetz or somers.")
    if ages and curve == "all":
        raise click.UsageError("--predict is for one curve. Name it with --curve.")
    found = None
    drawn: list[Any]
    if linf is None:
        report, found = method.run(data, curve, variance)
        drawn = [found]
        if ages and not isinstance(found, Comparison):
            add_predictions(report, found, ages, method.level)
    elif method.fix or method.bounds or method.refits or variance != "constant" or ages or data.group is not None:
        raise click.UsageError(
            "--linf asks for the linearised fit, which takes no --fix, --bound, --bootstrap, --variance, --by or "
            "--predict. To hold L∞ in a fit on length, use --fix linf=N."
        )
    else:
        report, drawn = regress(data, curve, linf)
    labels: tuple[str, ...] = ()
    if reset_c and not (isinstance(found, Fit) and found.undetermined):
        first: Any = found.curve if isinstance(found, Fit) else drawn[0]
        drawn.append(_reset(data, first, report))
        labels = (first.title, "with C reset to 1")
    if found and not labels:
        save_plot(plot, lambda plots: plots.plot_fit(found, level=method.level, predicted=ages or ()))
    else:
        # What a report says first is that the season is not supported.
        looks = {"labels": labels, "level": method.level, "predicted": ages or (), "winter": not report.first}
        save_plot(plot, lambda plots: plots.plot_lengths(data, *drawn, **looks))
    report.show(data, as_json)


def _reset(data: LengthAtAge, curve: PaulyGaschuetz | Somers, report: GrowthReport) -> PaulyGaschuetz | Somers:
    reset = curve.without_shrinkage()
    rss = length_rss(data, reset)
    report.values["reset"] = {"parameters": reset.parameters, "rss": rss}
    report.paragraphs.append(
        f"With C reset to 1 and the rest kept, the RSS on length is {figure(rss, 8)}."
        if curve.shrinks
        else "C is not above 1, so there is nothing to reset."
    )
    return reset
