"""`hp67 growth mixture`: the age groups in a length distribution."""

from pathlib import Path

import click

from hp67.cli.growth.options import frequencies_argument, number, plot_option, save_plot
from hp67.cli.growth.report import Report, figure
from hp67.cli.output import json_option, progress
from hp67.tables import table
from seasonal_growth import LengthFrequency, fit_mixture
from seasonal_growth.mixture import MAX_GROUPS, OBJECTIVES, SPREADS


def _lengths(_context: click.Context, _option: click.Parameter, text: str | None) -> list[float] | None:
    return None if text is None else [number(part) for part in text.split(",")]


@frequencies_argument
@click.command("mixture", short_help="Split a length distribution into age groups.")
@click.option("--groups", type=click.IntRange(1, MAX_GROUPS), metavar="N", help="How many groups there are.")
@click.option(
    "--objective",
    type=click.Choice(OBJECTIVES),
    default=OBJECTIVES[0],
    show_default=True,
    help="What to minimise. Least squares neglects small peaks.",
)
@click.option(
    "--spread",
    type=click.Choice(SPREADS),
    default=SPREADS[0],
    show_default=True,
    help="Each group's σ: its own, a common fraction (cv) of its mean, or the same for all.",
)
@click.option("--means", metavar="L1,L2,…", callback=_lengths, help="Start from these mean lengths, with no search.")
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
    """Split a length distribution into normal groups, after Lassen.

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
    parts = list(zip(found.mixture.sizes, found.mixture.means, found.mixture.sds, strict=True))
    rows = [
        [str(index), f"{size:.1f}", figure(mean, 5), figure(sd, 4), f"{sd / mean:.4f}"]
        for index, (size, mean, sd) in enumerate(parts, start=1)
    ]
    total = float(data.count.sum())
    values = {"n": total, "classes": len(data), "objective": objective, "spread": spread, "minimum": found.minimum}
    values |= {"df": found.df, "expected": found.expected.tolist()}
    values["groups"] = [{"size": size, "mean": mean, "sd": sd, "cv": sd / mean} for size, mean, sd in parts]
    paragraphs = [
        f"{total:.10g} fish in {len(data)} classes of {data.source}, split by {objective} with {spread} spread",
        table([["Group", "Fish", "Mean", "σ", "cv"], *rows], "<>>>>"),
        f"Minimum {figure(found.minimum, 8)}   {found.df} degrees of freedom",
    ]
    save_plot(plot, lambda plots: plots.plot_mixture(data, found))
    Report(values, paragraphs, found.notes).show(as_json)
