"""`hp67 growth cards` runs the data through cards I and II, beside numpy."""

from dataclasses import asdict
from decimal import Decimal
from pathlib import Path

import click

from hp67.arithmetic.numbers import round_at
from hp67.cli.calculator_options import digits_option, model_option
from hp67.cli.growth.options import given_linf, lengths_argument, linf_or_auto, save_plot
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import complain, json_option, progress
from hp67.cli.pictures import plot_option
from hp67.studies.cards import LABELS
from hp67.studies.cross_check import MANY_DIGITS, RIDGE, CardsVerdict, DifferenceCauses, compare_cards
from hp67.tables import table
from seasonal_growth import LengthAtAge
from seasonal_growth.wording import figure, winter_day, winter_words


@lengths_argument
@click.command("cards")
@click.option(
    "--linf",
    required=True,
    metavar="N|auto",
    callback=linf_or_auto,
    help="A length above every fish in DATA. With auto, the L∞ with the best R² is taken.",
)
@click.option("--explain", "explaining", is_flag=True, help="Split each difference into method and rounding.")
@digits_option
@model_option
@plot_option
@json_option
def command(
    data: LengthAtAge,
    linf: float | str,
    explaining: bool,
    digits: int | None,
    model: str | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Run Pauly and Gaschütz's cards, beside numpy.

    This keys the ages and lengths in DATA into card I, and then runs card II. It compares R², K, t0, ts and C with
    the same regression in numpy. DATA is a file, or pout, halfbeak, shiner or snipefish.

    The exit status is 1 if the two differ by more than 0.0001, or if the calculator ends in Error. It is 2 for data
    that the cards cannot take.

    \b
    Example:
      hp67 growth cards pout --linf 20
    """
    model = model or "97"
    with progress("Keying in") as advance:
        verdict = compare_cards(
            data, given_linf(linf), model=model, digits=digits, explain=explaining, progress=advance
        )
    machine = f"the HP-{model} with {digits} digits" if digits else f"the HP-{model}"
    report = GrowthReport(
        {"n": data.n, "linf": verdict.linf, "agree": verdict.agree, "emulator": dict.fromkeys(LABELS)}
        | {"reference": verdict.reference, "differences": None, "converted": None, "explain": None}
        | {"error": verdict.error, "winter_point": None, "winter_day": None},
        [f"Cards I and II on {machine}, for {data.extent()}, with L∞ = {verdict.linf:.10g}"],
        verdict.notes,
        [verdict.season_verdict] if verdict.season_verdict else [],
    )
    if verdict.emulator:
        _add_comparison(report, verdict, digits or 10)
    if verdict.error:
        report.show(data, as_json)
        complain(str(verdict))
        raise click.exceptions.Exit(1)
    if verdict.causes:
        _add_causes(report, verdict.causes)
    elif not verdict.agree:
        report.notes = [*report.notes, "Add --explain to see whether the cards' method or their rounding is the cause."]
    if (winter := verdict.curves[0].winter_point) is not None:
        report.values |= {"winter_point": winter, "winter_day": winter_day(winter, data.year_start)}
        if data.year_start is not None and not verdict.season_verdict:
            report.paragraphs.append(f"The cards give the {winter_words(winter, data.year_start)}.")
    looks = {"labels": ("cards I and II", "numpy"), "winter": not verdict.season_verdict}
    save_plot(plot, lambda plots: plots.plot_lengths(data, *verdict.curves, **looks))
    report.show(data, as_json)
    if not verdict.agree:
        raise click.exceptions.Exit(1)


def _add_comparison(report: GrowthReport, verdict: CardsVerdict, digits: int) -> None:
    shown, gaps = {name: _to_digits(value, digits) for name, value in verdict.emulator.items()}, verdict.differences
    report.values |= {"emulator": shown, "differences": gaps}
    rows = [
        [label, shown[name], figure(verdict.reference[name], 10), _gap(gaps[name])] for name, label in LABELS.items()
    ]
    report.paragraphs.append(table([["", "Emulator", "numpy", "Difference"], *rows], "<>>>"))
    if verdict.converted:
        converted = {name: _to_digits(value, digits) for name, value in verdict.converted.items()}
        report.values["converted"] = converted
        report.paragraphs.append(
            "C is negative. Converted as the paper says, C = {c} and ts = {ts}.".format(**converted)
        )
    if not verdict.error:
        report.paragraphs.append(str(verdict))


def _add_causes(report: GrowthReport, causes: dict[str, DifferenceCauses]) -> None:
    report.values["explain"] = {name: asdict(each) for name, each in causes.items()}
    rows = [[LABELS[name], _gap(each.starting_matrix), _gap(each.rounding)] for name, each in causes.items()]
    gap = max(abs(each.ridge_gap) for each in causes.values())
    report.paragraphs += [
        "Each difference has two causes:\n" + table([["", "Starting matrix", "Rounding"], *rows], "<>>"),
        f"Starting from 10⁵·I makes card I a ridge regression with λ = {RIDGE:g}.\n"
        f"With {MANY_DIGITS} digits, the cards are within {gap:.0e} of that regression in numpy.",
    ]


def _to_digits(value: Decimal, digits: int) -> str:
    """Write a number with the trailing zeros that the calculator holds."""
    return str(round_at(value, value.adjusted() - digits + 1)).lower() if value else "0"


def _gap(value: float) -> str:
    return f"{value:+.1e}"
