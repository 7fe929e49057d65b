"""`hp67 growth tags` fits a curve to the gains of tagged fish."""

from pathlib import Path
from typing import Any

import click

from hp67.cli.growth.least_squares import LeastSquares, least_squares_options
from hp67.cli.growth.options import by_option, save_plot, tags_argument
from hp67.cli.output import json_option
from hp67.cli.pictures import plot_option
from seasonal_growth import TAG_CURVES, Tags


@tags_argument
@click.command("tags", short_help="Fit a curve to tag and recapture data.")
@click.option(
    "--curve",
    type=click.Choice([*TAG_CURVES, "all"]),
    help="The curve to fit. The default is somers, or fabens if the data cannot show a season.",
)
@by_option
@least_squares_options
@plot_option
@json_option
def command(data: Tags, curve: str | None, plot: Path | None, as_json: bool, **settings: Any) -> None:
    """Fit a growth curve to fish that were measured, tagged and caught again.

    DATA may have a row for each recapture, with the time and length at release and at recapture. Its headings may be
    T1, T2, L1 and L2, or words such as tag_date and recapture_length. Times are dates or decimal years.

    DATA may instead have a row for each capture. Then --fish names the column of tags.

    \b
    Examples:
      hp67 growth tags stamatopoulos-caddy --curve all
      hp67 growth tags rig.csv --by sex
      hp67 growth tags captures.csv --fish tag
    """
    report, found = LeastSquares(**settings).run(data, curve)
    save_plot(plot, lambda plots: plots.plot_fit(found))
    report.show(data, as_json)
