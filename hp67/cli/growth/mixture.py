"""`hp67 growth mixture`: the age groups in a length distribution."""

from pathlib import Path
from typing import Any

import click

from hp67.cli.growth.options import frequencies_argument, numbers, plot_option, save_plot
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import json_option, progress
from seasonal_growth import LengthFrequency, Mixture, fit_mixture
from seasonal_growth.mixture import MAX_GROUPS, OBJECTIVES, SPREADS


@frequencies_argument
@click.command("mixture", short_help="Split a length distribution into age groups.")
@click.option("--groups", type=click.IntRange(1, MAX_GROUPS), metavar="N", help="How many groups there are.")
@click.option(
    "--objective",
    type=click.Choice(OBJECTIVES),
    default=OBJECTIVES[0],
    show_default=True,
    help="What to minimise. Least squares neglects small peaks. Likelihood keeps the catch, and has standard errors.",
)
@click.option(
    "--spread",
    type=click.Choice(SPREADS),
    default=SPREADS[0],
    show_default=True,
    help="Each group's σ: its own, a common fraction (cv) of its mean, or the same for all.",
)
@click.option("--means", metavar="L1,L2,…", callback=numbers, help="Start from these mean lengths, with no search.")
@plot_option
@json_option
def command(
    data: LengthFrequency,
    groups: int | None,
    objective: str,
    spread: str,
    means: list[float] | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Split a length distribution into normal groups, after Lassen or by maximum likelihood.

    DATA has columns of midlength and count; or of lower limit, upper limit and count; or, with --class-width, the
    length of each fish.

    \b
    hp67 growth mixture catch.csv --groups 5 --spread proportional --plot groups.png
    """
    groups = groups or len(means or ())
    if not groups:
        raise click.UsageError("the method cannot tell how many groups there are. Give --groups N.")
    with progress("Splitting") as report:
        found = fit_mixture(data, groups, objective=objective, spread=spread, means=means, progress=report)
    values: dict[str, Any] = {
        "n": float(data.count.sum()),
        "classes": len(data),
        "objective": objective,
        "spread": spread,
    }
    values |= {"minimum": found.minimum, "df": found.df, "p": found.p, "expected": found.expected.tolist()}
    values["groups"] = [group | {"cv": group["sd"] / group["mean"]} for group in _groups(found.mixture)]
    if found.standard_errors:
        for group, errors in zip(values["groups"], _groups(found.standard_errors), strict=True):
            group["standard_errors"] = errors
    save_plot(plot, lambda plots: plots.plot_mixture(found))
    GrowthReport(values, found.paragraphs(), found.notes).show(data, as_json)


def _groups(mixture: Mixture) -> list[dict[str, Any]]:
    parts = zip(mixture.sizes, mixture.means, mixture.sds, strict=True)
    return [{"size": size, "mean": mean, "sd": sd} for size, mean, sd in parts]
