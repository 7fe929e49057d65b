"""`hp67 growth cards`: the data through cards I and II, beside numpy."""

from dataclasses import asdict, astuple
from decimal import Decimal
from pathlib import Path

import click

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT, round_at
from hp67.cli.calculator_options import digits_option, model_option
from hp67.cli.growth.options import lengths_argument, linf_or_auto, save_plot, settle_linf
from hp67.cli.growth.report import NEGATIVE_K, GrowthReport, doubtful_season
from hp67.cli.output import complain, json_option, progress
from hp67.cli.pictures import plot_option
from hp67.studies.cards import LABELS, CardRunError, results, run_cards
from hp67.studies.cross_check import MANY_DIGITS, RIDGE, DifferenceCauses, explain, regress, signed_like
from hp67.studies.verdicts import TOLERANCE
from hp67.tables import table
from seasonal_growth import LengthAtAge, PaulyGaschuetz
from seasonal_growth.wording import figure, winter_day, winter_words


@lengths_argument
@click.command("cards")
@click.option(
    "--linf",
    required=True,
    metavar="N|auto",
    callback=linf_or_auto,
    help="L∞, above every length; or auto, for the L∞ with the best R².",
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

    Keys the ages and lengths in DATA into card I, runs card II, and compares R², K, t0, ts and C with the same
    regression in numpy. DATA is a file, or pout, halfbeak, shiner or snipefish.

    The status is 1 if the two differ by more than 0.0001 or the calculator ends in Error, and 2 for data that the
    cards cannot take.
    """
    if linf == "auto":
        # Both sides must start from the same number, and the keyboard takes ten digits.
        linf = float(TEN_DIGITS.round(Decimal(settle_linf(data, linf))))
    linf, model = float(linf), model or "97"
    reference = regress(data, linf)
    machine = f"the HP-{model}" + (f" with {digits} digits" if digits else "")
    report = GrowthReport(
        {"n": len(data), "linf": linf, "agree": False, "emulator": dict.fromkeys(LABELS), "reference": reference},
        [f"Cards I and II on {machine}, for {len(data)} rows of {data.source}, with L∞ = {linf:.10g}"],
    )
    report.values |= dict.fromkeys(("differences", "converted", "explain", "error", "winter_point", "winter_day"))
    try:
        with progress("Keying in") as advance:
            cards = results(run_cards(data, linf, model, digits, advance))
        reference = signed_like(cards, reference)
        _compare(report, cards, reference, digits or 10)
        if explaining:
            with progress(f"Keying in with {MANY_DIGITS} digits") as advance:
                _add_causes(report, explain(cards, data, linf, advance))
    except CardRunError as error:
        report.values["error"] = str(error)
        report.show(data, as_json)
        complain(f"Failed: {error}")
        raise click.exceptions.Exit(1) from None
    report.notes = _notes(reference, suggest_explain=not (report.values["agree"] or explaining)) + doubtful_season(data)
    curves = [
        PaulyGaschuetz(linf, *(float(found[name]) for name in ("k", "t0", "ts", "c"))) for found in (cards, reference)
    ]
    if (winter := curves[0].winter_point) is not None:
        report.values |= {"winter_point": winter, "winter_day": winter_day(winter, data.year_start)}
        if data.year_start is not None:
            report.paragraphs.append(f"The cards give the {winter_words(winter, data.year_start)}.")
    save_plot(plot, lambda plots: plots.plot_lengths(data, *curves, labels=("cards I and II", "numpy")))
    report.show(data, as_json)
    if not report.values["agree"]:
        raise click.exceptions.Exit(1)


def _compare(report: GrowthReport, cards: dict[str, Decimal], reference: dict[str, float], digits: int) -> None:
    shown = {name: _to_digits(value, digits) for name, value in cards.items()}
    gaps = {name: float(cards[name]) - reference[name] for name in LABELS}
    apart = [label for name, label in LABELS.items() if not abs(gaps[name]) <= TOLERANCE]
    report.values |= {"agree": not apart, "emulator": shown, "reference": reference, "differences": gaps}
    rows = [[label, shown[name], figure(reference[name], 10), _gap(gaps[name])] for name, label in LABELS.items()]
    report.paragraphs.append(table([["", "Emulator", "numpy", "Difference"], *rows], "<>>>"))
    if cards["c"] < 0:
        ts, c = (_to_digits(value, digits) for value in (EXACT.add(cards["ts"], Decimal("0.5")), cards["c"].copy_abs()))
        report.values["converted"] = {"ts": ts, "c": c}
        report.paragraphs.append(f"C is negative. Converted as the paper says, C = {c} and ts = {ts}.")
    report.paragraphs.append(
        f"The cards and numpy do not agree: they differ by more than {TOLERANCE} in {', '.join(apart)}."
        if apart
        else f"The cards and numpy agree to within {TOLERANCE}."
    )


def _add_causes(report: GrowthReport, splits: dict[str, DifferenceCauses]) -> None:
    report.values["explain"] = {name: asdict(split) for name, split in splits.items()}
    rows = [[LABELS[name], *map(_gap, astuple(split)[:2])] for name, split in splits.items()]
    gap = max(abs(split.ridge_gap) for split in splits.values())
    report.paragraphs += [
        "Each difference has two causes:\n" + table([["", "Starting matrix", "Rounding"], *rows], "<>>"),
        f"Starting from 10⁵·I makes card I a ridge regression with λ = {RIDGE:g}.\n"
        f"With {MANY_DIGITS} digits, the cards are within {gap:.0e} of that regression in numpy.",
    ]


def _notes(reference: dict[str, float], suggest_explain: bool) -> list[str]:
    notes = {
        NEGATIVE_K: reference["k"] < 0,
        "C is all but 0. Without a season, ts means nothing and need not agree.": abs(reference["c"]) < 1e-3,
        "Add --explain to see whether the cards' method or their rounding is the cause.": suggest_explain,
    }
    return [note for note, applies in notes.items() if applies]


def _to_digits(value: Decimal, digits: int) -> str:
    """With the trailing zeros that the calculator holds."""
    return str(round_at(value, value.adjusted() - digits + 1)).lower() if value else "0"


def _gap(value: float) -> str:
    return f"{value:+.1e}"
