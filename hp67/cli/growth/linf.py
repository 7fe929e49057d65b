"""`hp67 growth linf`: first guesses at L∞."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hp67.cli.growth.options import lengths_argument, save_plot, settle_linf
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import json_option
from hp67.cli.pictures import plot_option
from hp67.tables import table
from seasonal_growth import (
    GrowthError,
    LengthAtAge,
    PaulyGaschuetz,
    VonBertalanffy,
    ford_walford,
    linearise,
    linf_from_largest,
    linf_from_three,
    widest_three,
)
from seasonal_growth.samples import LARGEST
from seasonal_growth.seasons import season_obstacle
from seasonal_growth.wording import figure

Guess = tuple[dict[str, Any], str]
"""The JSON values, with `linf` among them, and a line on where they came from."""


@lengths_argument
@click.command("linf", short_help="Make first guesses at L∞ from lengths at age.")
@click.option("--lmax", type=float, metavar="N", help="The largest fish known from the stock, if not in DATA.")
@plot_option
@json_option
def command(data: LengthAtAge, lmax: float | None, plot: Path | None, as_json: bool) -> None:
    """Guess L∞ from the largest fish, by Ford–Walford, by equation 14 of Pauly & Gaschütz, and by the best R².

    DATA is as for `hp67 growth fit`. The plot shows R² against L∞.

    \b
    hp67 growth linf shiner --plot r2.png
    """
    if lmax is not None and not 0 < lmax < LARGEST:
        raise click.BadParameter("must be a length above 0.", param_hint="--lmax")
    methods: dict[str, tuple[str, Callable[[], Guess]]] = {
        "largest": ("Lmax/0.95", lambda: _largest(lmax or float(data.length.max()))),
        "ford_walford": ("Ford–Walford", lambda: _ford_walford(data)),
        "equation_14": ("Equation 14", lambda: _equation_14(data)),
        "best_r2": ("Best R², seasonal", lambda: _best_r2(data, PaulyGaschuetz.name)),
        "best_r2_plain": ("Best R², no season", lambda: _best_r2(data, VonBertalanffy.name)),
    }
    values: dict[str, Any] = {"n": len(data)}
    rows, notes, guesses = [["Method", "L∞", "From"]], [], {}
    for key, (name, method) in methods.items():
        try:
            values[key], origin = method()
        except GrowthError as error:
            values[key], origin = None, "see the note"
            notes.append(f"{name}: {str(error).removeprefix(f'{data.source}: ')}")
        else:
            guesses[name] = values[key]["linf"]
        rows.append([name, figure(guesses.get(name)), origin])
    if low := [name for name, linf in guesses.items() if linf <= data.length.max()]:
        notes.append(f"{', '.join(low)}: not above the largest length, so of no use to the linearised fit.")
    save_plot(
        plot,
        lambda plots: plots.plot_linf(
            data, guesses, VonBertalanffy.name if season_obstacle(data, 4) else PaulyGaschuetz.name
        ),
    )
    GrowthReport(values, [f"L∞ guessed from {len(data)} rows of {data.source}", table(rows, "<><")], notes).show(
        data, as_json
    )


def _largest(lmax: float) -> Guess:
    return {"linf": linf_from_largest(lmax), "lmax": lmax}, f"Lmax {lmax:g}; meant for fish of up to about 50 cm"


def _ford_walford(data: LengthAtAge) -> Guess:
    line = ford_walford(data)
    return {"linf": line.linf, "k": line.k, "pairs": line.pairs}, f"{line.pairs} pairs of ages; K {figure(line.k)}"


def _equation_14(data: LengthAtAge) -> Guess:
    ages, lengths = (values.tolist() for values in widest_three(data))
    origin = f"ages {', '.join(figure(age, 4) for age in ages)}"
    return {"linf": linf_from_three(*lengths), "ages": ages, "lengths": lengths}, origin


def _best_r2(data: LengthAtAge, curve: str) -> Guess:
    if curve != VonBertalanffy.name and (obstacle := season_obstacle(data, 4)):
        raise data.error(f"the data cannot show a season, because {obstacle}.")
    found = linearise(data, settle_linf(data, "auto", curve), curve)
    return {"linf": found.curve.linf, "k": found.k, "r2": found.r2}, f"R² {figure(found.r2)}; K {figure(found.k)}"
