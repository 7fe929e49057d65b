"""This module has what the growth commands share: the DATA argument with its reader's options, --linf and --plot."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hp67.cli.output import complain, progress
from hp67.cli.pictures import save_picture
from seasonal_growth import read_lengths, read_tags
from seasonal_growth.datafiles.dates import DATE_ORDERS
from seasonal_growth.datafiles.frequencies import read_distributions
from seasonal_growth.datafiles.numbers import DECIMALS
from seasonal_growth.datafiles.text import SEPARATORS
from seasonal_growth.errors import Question
from seasonal_growth.times import PER_YEAR

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _column(flag: str, holds: str) -> click.Option:
    return click.Option([flag], metavar="COLUMN", help=f"The column of {holds}.")


def _choice(*flags: str, among: Any, help: str) -> click.Option:
    return click.Option(flags, type=click.Choice(list(among)), help=help)


def _data_argument(
    reader: Callable[..., object],
    *own: click.Option,
    unanswered: Callable[[dict[str, Any]], Question | None] = lambda _: None,
) -> Callable[[click.Command], click.Command]:
    """Return a decorator that hands a command `data` in place of the file's name and these options.

    It goes above `@click.command`. `unanswered` gives any question of the command's own, to ask with the reader's.
    """
    options = [
        *own,
        click.Option(
            ["--where"], metavar="CONDITION", multiple=True, help="Use only some rows, as in sex=F or 'age>=2'."
        ),
        click.Option(["--keep-summary-rows"], is_flag=True, help="Keep the rows that look like means or totals."),
        click.Option(["--sheet"], metavar="NAME", help="The sheet to read, if a workbook has several."),
        _choice("--separator", among=SEPARATORS, help="What stands between cells, if the file leaves a doubt."),
        _choice("--decimal", among=DECIMALS, help="The decimal mark, if the file leaves a doubt."),
    ]

    def decorate(command: click.Command) -> click.Command:
        run: Any = command.callback

        def load_and_run(data: str, **values: Any) -> None:
            settings = {str(option.name): values.pop(str(option.name)) for option in options}
            if "by" in values:
                settings["by"] = values.pop("by")
            own_question = unanswered(values)
            try:
                with progress("Reading") as report:
                    loaded = reader(data, progress=report, **settings)
            except Question as question:
                raise question.joined_with(own_question) from None
            if own_question:
                raise own_question
            run(data=loaded, **values)

        command.params = [click.Argument(["data"]), *command.params, *options]
        command.callback = load_and_run
        return command

    return decorate


def assignments(texts: tuple[str, ...], example: str) -> dict[str, str]:
    """Read an option that is given once for each NAME=VALUE."""
    pairs = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise click.BadParameter(f"{text!r} should look like {example}.")
        if name in pairs:
            raise click.BadParameter(f"{name!r} is given twice.")
        pairs[name] = value
    return pairs


def _how_many_groups(values: dict[str, Any]) -> Question | None:
    if values["groups"] or values["means"]:
        return None
    return Question("the method cannot tell how many groups there are. Give --groups=N.", {"groups": 2})


_date_order = _choice(
    "--date-order", among=DATE_ORDERS, help="The order of day, month and year in dates such as 01/02/2008."
)
lengths_argument = _data_argument(
    read_lengths,
    _column("--age", "ages"),
    _column("--length", "lengths"),
    _choice("--age-unit", among=PER_YEAR, help="The unit of the ages. The default is the heading's, or else years."),
    _column("--date", "dates of capture, for --birthday or --born. Several are given as year,month,day"),
    click.Option(["--birthday"], metavar="MM-DD", help="The day on which the whole ages in DATA go up by one."),
    click.Option(["--born"], metavar="DATE", help="The date on which all the fish hatched, such as 2008-06-30."),
    _date_order,
    _column("--count", "counts, if a row stands for that many fish"),
    _column("--weights", "counts, if a row is the mean of that many fish"),
    _column("--fish", "the animals' tags or names. Each animal is then used once at each age"),
)
tags_argument = _data_argument(
    read_tags,
    _column("--released", "dates or times of release"),
    _column("--recaptured", "dates or times of recapture"),
    _column("--liberty", "times at liberty, in place of --recaptured"),
    _column("--release-length", "lengths at release"),
    _column("--recapture-length", "lengths at recapture"),
    _column("--fish", "the animals' tags or names. The successive captures of each animal are then paired"),
    _column("--date", "dates or times, if there is a row for each capture"),
    _column("--length", "lengths, if there is a row for each capture"),
    _choice("--time-unit", "--age-unit", among=PER_YEAR, help="The unit of times that are not dates."),
    _date_order,
)
frequencies_argument = _data_argument(
    read_distributions,
    _column("--length", "lengths. Each is the middle of a class, or one fish"),
    _column("--count", "counts. Give none if each row is one fish"),
    _column("--lower", "lower class limits"),
    _column("--upper", "upper class limits"),
    click.Option(
        ["--class-width"], type=float, metavar="WIDTH", help="The width of the classes, if each row is one fish."
    ),
    unanswered=_how_many_groups,
)


by_option = click.option("--by", metavar="COLUMN", help="Fit each group in this column, and test whether they differ.")
"""The reader takes it, and the command finds the groups in its data."""


def numbers(_context: click.Context, _option: click.Parameter, text: str | None) -> list[float] | None:
    """Read an option that takes several numbers, with commas between."""
    return None if text is None else [number(part) for part in text.split(",")]


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        raise click.BadParameter(f"{text!r} is not a number. Write it with a decimal point, as in 11.2.")
    return value


def linf_or_auto(_context: click.Context, _option: click.Parameter, text: str | None) -> float | str | None:
    """Read a --linf option."""
    return None if text is None else "auto" if text.lower() == "auto" else number(text)


def given_linf(linf: float | str) -> float | None:
    """Return the number that was given, or None for `auto`."""
    return None if isinstance(linf, str) else linf


def save_plot(path: Path | None, draw: Callable[[Any], "Figure"]) -> None:
    """If a plot was asked for, call `draw` with `seasonal_growth.plots`. Only then is matplotlib loaded."""
    if path is None:
        return
    from seasonal_growth import plots

    save_picture(path, lambda: draw(plots))
    complain(f"Wrote {path}.")
