"""`hp67 growth linf` prints first guesses at L∞."""

from pathlib import Path

import click

from hp67.cli.growth.options import lengths_argument, save_plot
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import json_option, progress
from hp67.cli.pictures import plot_option
from hp67.tables import table
from seasonal_growth import LengthAtAge
from seasonal_growth.first_guesses import guess_linf
from seasonal_growth.wording import figure


@lengths_argument
@click.command("linf", short_help="Make first guesses at L∞ from lengths at age.")
@click.option("--lmax", type=float, metavar="N", help="The largest fish known from the stock, if it is not in DATA.")
@plot_option
@json_option
def command(data: LengthAtAge, lmax: float | None, plot: Path | None, as_json: bool) -> None:
    """Guess L∞, the length that fish approach as they grow old.

    The guesses come from the largest fish, from Ford and Walford's line, from equation 14 of Pauly and Gaschütz, and
    from the L∞ that fits best. The plot shows R² against L∞. DATA is as for `hp67 growth fit`.

    \b
    Example:
      hp67 growth linf shiner --plot r2.png
    """
    with progress("Searching for L∞") as advance:
        found = guess_linf(data, lmax, advance)
    values = {"n": data.n} | {key: guess.values for key, guess in found.by_method.items()}
    rows = [[guess.title, figure(found.made.get(guess.title)), guess.origin] for guess in found.by_method.values()]
    save_plot(plot, lambda plots: plots.plot_linf(data, found.made, found.curve))
    paragraphs = [f"L∞ guessed from {data.extent()}", table([["Method", "L∞", "From"], *rows], "<><")]
    GrowthReport(values, paragraphs, found.notes).show(data, as_json)
