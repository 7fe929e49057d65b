"""Table 1 of Hoenig & Hanumara 1990 is refitted. Table 2's data were never printed, so it is held to itself."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from hp67.studies.ledger.common import sample, t0_shift
from hp67.studies.ledger.hoenig_hanumara_tables import MODELS, PITCHER_MACDONALD_OPTIMUM, SHINER, SOLE, PrintedFit
from hp67.studies.verdicts import Basis, CheckedNumber, Excuse, agrees, judge, misprint
from seasonal_growth import AgeCurve, Fit, PitcherMacDonald, Somers, fit
from seasonal_growth.fitting.statistics import covariance, jacobian

PAPER = "Hoenig & Hanumara 1990"
CITATION = "An empirical comparison of seasonal growth models. Fishbyte 8(1): 32-34."
WHAT_IS_CHECKED = (
    "We refitted the four models of Table 1. As printed, the Cloern–Nichols equation makes the fish shrink, so we "
    "corrected it first. The data of Table 2 were not printed, so we could only compare that table with itself."
)

_SHINER_LM = 12.010595
# Table 2 prints four decimals, so a value found from its other cells can be off by one in the last.
_LAST_DECIMAL = 1e-4

FitsByModel = Mapping[str, Fit[AgeCurve]]


def rows() -> Iterator[CheckedNumber]:
    fitted = {fish: {model: fit(sample(fish), model) for model in MODELS} for fish in ("shiner", "pout", "halfbeak")}
    yield from _table_1(fitted["shiner"])
    yield from _table_2()
    check = partial(judge, f"{PAPER}, text")
    cloern_nichols = fitted["shiner"]["cloern-nichols"]
    slip = Excuse("misprint", _SHINER_LM, "The text must mean Lm, the least length: both tables estimate LM.")
    yield check("consistency", "LM of the shiner, said to be set to zero", "0", cloern_nichols.curve.linf, slip)
    yield check("data", "n of the shiner", "16", cloern_nichols.n)
    # Three of these fits are of the mended Cloern–Nichols curve.
    yield check(
        "mended-data",
        "lowest R²",
        ">0.99",
        min(each.r2_uncentred for fish in fitted.values() for each in fish.values()),
    )
    largest_shift = max(t0_shift(fish["pauly-gaschuetz"].curve) for fish in fitted.values())
    # It is the shiner's, which Table 1 already shows.
    yield check("consistency", "largest change in t0 (%)", ">100", largest_shift)


def _table_1(fitted: FitsByModel) -> Iterator[CheckedNumber]:
    valley = fitted["cloern-nichols"]
    flat = abs(valley.curve.linf - 12.0107) < 1e-4 * valley.standard_errors["linf"]
    last_digit = "The gap is under a ten-thousandth of the standard error, as an iterative fit may leave."
    excuses = {
        "pauly-gaschuetz": {
            "correlation of t0 and ts": misprint("-0.6557", -0.6557079, "A digit is doubled, in print or scan.")
        },
        "pitcher-macdonald": _not_a_minimum(fitted["pitcher-macdonald"]),
        "cloern-nichols": {"LM": Excuse("agrees", _SHINER_LM, last_digit, flat)},
    }
    for model, text in SHINER.items():
        block, check = PrintedFit(model, text), partial(judge, f"{PAPER}, Table 1, {MODELS[model]}")
        computed = block.computed(fitted[model])
        for quantity, printed in block.printed.items():
            yield check(
                _basis(model, quantity), quantity, printed, computed[quantity], excuses.get(model, {}).get(quantity)
            )


def _basis(model: str, quantity: str) -> Basis:
    quotient = quantity.startswith("CV")
    # The new model is the Pauly–Gaschütz curve with another t0, so its other cells are that block over again.
    repeated = model == "somers" and "t0" not in quantity.split()
    if quotient or repeated:
        return "consistency"
    # As printed, this curve shrinks from LM, and has LM = 0.
    return "mended-data" if model == "cloern-nichols" else "data"


def _not_a_minimum(best: Fit[AgeCurve]) -> dict[str, Excuse]:
    """Excuses a cell only if the printed estimates do give it, and if our own is that of the known optimum."""
    block = PrintedFit("pitcher-macdonald", SHINER["pitcher-macdonald"])
    optimum = PrintedFit("pitcher-macdonald", PITCHER_MACDONALD_OPTIMUM)
    stalled = _moved_to(best, PitcherMacDonald(**block.estimates))
    explanation = (
        "The printed fit is not a minimum: its RSS is 0.465, and the least is 0.252. "
        "Its statistics are those of the printed estimates, but with the sign of every correlation with ts reversed. "
        "As a guess, a wrong sign in ∂L/∂ts stalled the search."
    )
    excuses = {}
    for quantity, value in block.computed(stalled).items():
        sign = -1 if quantity.startswith("correlation") and "ts" in quantity.split() else 1
        # Rounding the estimates to four decimals moves their standard errors by up to 0.25%.
        given = math.isclose(sign * value, float(block.printed[quantity]), rel_tol=2.5e-3, abs_tol=5e-5)
        evidence = given and agrees(stalled.rss, "0.465") and agrees(best.rss, "0.252")
        excuses[quantity] = Excuse("not-reproducible", float(optimum.printed[quantity]), explanation, evidence)
    return excuses


def _moved_to(result: Fit[AgeCurve], curve: AgeCurve) -> Fit[AgeCurve]:
    """Returns the shiner's statistics as a search that stopped at this curve would report them."""
    data = sample("shiner")
    residuals = data.length - curve.length(data.age)
    rss = float(residuals @ residuals)
    spread = covariance(jacobian(lambda trial: trial.length(data.age), curve, result.estimated), rss)
    uncentred = 1 - rss / float(data.length @ data.length)
    return replace(result, curve=curve, rss=rss, covariance=spread, r2_uncentred=uncentred)


def _table_2() -> Iterator[CheckedNumber]:
    blocks = {model: PrintedFit(model, text) for model, text in SOLE.items()}
    old, new = blocks["pauly-gaschuetz"], blocks["somers"]
    t0, meant = Somers(**new.estimates).to_pauly_gaschuetz().t0, 0.0767
    implied = float(old.printed["SE of t0"]) / float(old.printed["CV of t0"])
    why = f"It should read {meant}, as both the new model's estimates and its own SE and CV imply."
    slip = Excuse("misprint", 0.07662528, why, abs(t0 - meant) < _LAST_DECIMAL and agrees(implied, str(meant)))
    yield judge(f"{PAPER}, Table 2, {MODELS['pauly-gaschuetz']}", "consistency", "t0", old.printed["t0"], t0, slip)
    old.estimates["t0"] = meant
    by_definition = misprint("1.0000", 1, "That holds by definition.")
    yield judge(
        f"{PAPER}, Table 2, {MODELS['somers']}",
        "consistency",
        "correlation of t0 with itself",
        "1.0010",
        1,
        by_definition,
    )

    mismatch = "The printed SE and estimate do not give this CV. As a guess, {}."
    excuses = {
        "A1": Excuse(
            "misprint", 0.05988328, mismatch.format("the SE should read 0.0239"), agrees(0.0239 / 0.3941, "0.0606")
        ),
        "θ": Excuse("misprint", 0.01855943, mismatch.format("θ should read 1.8404"), agrees(0.0336 / 1.8404, "0.0183")),
    }
    for model, block in blocks.items():
        check = partial(judge, f"{PAPER}, Table 2, {MODELS[model]}", "consistency")
        for symbol, name in block.names.items():
            cv = float(block.printed[f"SE of {symbol}"]) / block.estimates[name]
            yield check(f"CV of {symbol}", block.printed[f"CV of {symbol}"], cv, excuses.get(symbol))
