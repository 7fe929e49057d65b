"""`hp67 growth mixture` finds the age groups in a length distribution."""

from pathlib import Path
from typing import Any

import click

from hp67.cli.growth.options import frequencies_argument, numbers, save_plot
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import json_option, progress
from hp67.cli.pictures import plot_option
from seasonal_growth import LengthFrequency, Mixture, MixtureFit, MixtureFits, fit_mixture, fit_mixtures
from seasonal_growth.datafiles.frequencies import FrequencySamples
from seasonal_growth.mixture import MAX_GROUPS, OBJECTIVES, SPREADS


@frequencies_argument
@click.command("mixture", short_help="Split a length distribution into age groups.")
@click.option("--groups", type=click.IntRange(1, MAX_GROUPS), metavar="N", help="How many groups there are.")
@click.option(
    "--objective",
    type=click.Choice(OBJECTIVES),
    default=OBJECTIVES[0],
    show_default=True,
    help="How to judge a split. Only likelihood gives standard errors, and groups that add up to the catch.",
)
@click.option(
    "--spread",
    type=click.Choice(SPREADS),
    default=SPREADS[0],
    show_default=True,
    help="Whether the groups' standard deviations are free, in proportion to their means, or equal.",
)
@click.option("--means", metavar="L1,L2,…", callback=numbers, help="Start from these mean lengths, with no search.")
@click.option("--by", metavar="COLUMN", help="Split each sample in this column, such as each date.")
@plot_option
@json_option
def command(
    data: LengthFrequency | FrequencySamples,
    groups: int | None,
    objective: str,
    spread: str,
    means: list[float] | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Split a length distribution into normal groups, which are often age groups.

    DATA has a column of lengths and a column of counts. The length of a class is its middle, or its lower and upper
    limit. With --class-width, each row may be one fish instead.

    If DATA has a column of counts for each date, each date is split on its own.

    \b
    Examples:
      hp67 growth mixture catch.csv --groups 5 --spread proportional --plot groups.png
      hp67 growth mixture fish.csv --groups 2 --class-width 1 --by date
    """
    settings: dict[str, Any] = {"groups": groups or len(means or ()), "objective": objective, "spread": spread}
    found: MixtureFit | MixtureFits
    with progress("Splitting") as report:
        if isinstance(data, FrequencySamples):
            found = fit_mixtures(data, means=means, progress=report, **settings)
            samples = {name: _values(each) for name, each in found.samples.items()}
            values = {"n": sum(each["n"] for each in samples.values()), "samples": samples, "failures": found.failures}
        else:
            found = fit_mixture(data, means=means, progress=report, **settings)
            values = _values(found)
    save_plot(plot, lambda plots: plots.plot_fit(found))
    GrowthReport(values, found.paragraphs(), found.notes).show(data, as_json)


def _values(found: MixtureFit) -> dict[str, Any]:
    groups = [group | {"cv": group["sd"] / group["mean"]} for group in _groups(found.mixture)]
    if found.standard_errors:
        for group, errors in zip(groups, _groups(found.standard_errors), strict=True):
            group["standard_errors"] = errors
    return {
        "n": float(found.data.count.sum()),
        "classes": len(found.data),
        "objective": found.objective,
        "spread": found.spread,
        "minimum": found.minimum,
        "df": found.df,
        "p": found.p,
        "expected": found.expected.tolist(),
        "groups": groups,
        "notes": found.notes,
    }


def _groups(mixture: Mixture) -> list[dict[str, Any]]:
    parts = zip(mixture.sizes, mixture.means, mixture.sds, strict=True)
    return [{"size": size, "mean": mean, "sd": sd} for size, mean, sd in parts]
