"""This module checks Pauly & Gaschütz 1979. The numbers that came off the calculator are in the examples' scripts."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from hp67.calculator import Calculator
from hp67.cards import read_program
from hp67.studies.cards import FOLDER
from hp67.studies.ledger.common import sample
from hp67.studies.replay import PlayedScript, replay
from hp67.studies.verdicts import CheckedNumber, Excuse, agrees, judge, misprint
from seasonal_growth import (
    VonBertalanffy,
    best_linf,
    fit,
    linearise,
    linf_from_largest,
    linf_from_three,
    season_test,
)

PAPER = "Pauly & Gaschütz 1979"
CITATION = (
    "A simple method for fitting oscillating length growth data, with a program for pocket calculators. "
    "ICES C.M. 1979/G:24."
)
NEGATIVE_C = (
    "In Examples 2 and 4 the card gives a negative C. As the paper does, we changed its sign and added half a year "
    "to ts. That gives the same curve."
)
WHAT_IS_CHECKED = f"We keyed the data of the worked examples into the two cards, as the paper instructs. {NEGATIVE_C}"
SCRIPTS = [str(FOLDER / f"example-{number}.keys") for number in range(1, 6)]


class ExampleFit(NamedTuple):
    """This is a worked example's final fit. Example 3 makes several trials, each of which is a source of its own."""

    example: int
    fish: str
    linf: float
    trial: str = ""


FITS = (
    ExampleFit(1, "pout", 20),
    ExampleFit(2, "halfbeak", 32.5),
    ExampleFit(3, "shiner", 11.2, ", L∞ = 11.2"),
    ExampleFit(4, "snipefish", 20),
)
FITTED = ("R²", "K", "t0", "ts", "C")

_TRIALS = (10.0, 12.0, 11.0, 11.5, 11.2)
_BOTH_AGREE = "The cards and numpy agree on that."
# The key is the correction that a script records. The pins are what the original firmware gives.
_MISPRINTS = {
    "1.177": misprint("1.177", 1.176776795, _BOTH_AGREE),
    "0.095": misprint("0.095", 0.09461425205, _BOTH_AGREE),
}


def rows(model: str | None, max_steps: int) -> Iterator[CheckedNumber]:
    for number, example in enumerate((_pout, _halfbeak, _shiner, _snipefish, _made_up_fish), 1):
        source = f"{PAPER}, Example {number}"
        played = replay(SCRIPTS[number - 1], model, max_steps)
        if played.failure:
            yield CheckedNumber(
                source, "keystrokes", "run to the end", None, None, "differs", played.failure, "emulator"
            )
        yield from example(source, played)
    yield from _discussion(f"{PAPER}, Discussion")
    yield _running_time(f"{PAPER}, User instructions")


def fitted_rows(checked: Sequence[CheckedNumber], fit: ExampleFit) -> list[CheckedNumber]:
    """Returns the rows of one fit in the order of FITTED, or none if its script did not get that far."""
    found = {row.quantity: row for row in checked if row.source == f"{PAPER}, Example {fit.example}{fit.trial}"}
    return [found[quantity] for quantity in FITTED] if found.keys() >= set(FITTED) else []


def _regression(name: str, linf: float) -> dict[str, float]:
    """Returns numpy's results by the scripts' labels, with C made positive as the paper prints it."""
    line = linearise(sample(name), linf)
    _, k, t0, ts, c = line.curve.parameters.values()
    return {"n": line.n, "R²": line.r2, "K": k, "t0": t0, "ts": ts, "C": c}


def _beside(source: str, played: PlayedScript, reference: Mapping[str, float]) -> Iterator[CheckedNumber]:
    """Yields the script's outcomes for these quantities, each beside numpy's value."""
    for found in played.outcomes:
        if found.source == source and found.quantity in reference:
            value, excuse = reference[found.quantity], _MISPRINTS.get(found.correction or "")
            yield judge(source, "emulator", found.quantity, found.printed, value, excuse, emulator=found.emulator)


def _pout(source: str, played: PlayedScript) -> Iterator[CheckedNumber]:
    seasonal = _regression("pout", 20)
    yield from _beside(source, played, seasonal)
    check = partial(judge, source)
    plain, test = linearise(sample("pout"), 20, "von-bertalanffy"), season_test(sample("pout"), 20)
    yield check("data", "unseasonal R²", "0.932", plain.r2)
    yield check("data", "unseasonal K", "0.670", plain.k)
    yield check("data", "unseasonal t0", "-0.501", plain.t0)
    survives = agrees(test.p, "<0.001")
    why = "The paper's own formula gives that. The season is still significant at 0.1%."
    yield check("data", "F", "23.31", test.f, misprint("16.74", 16.73965, why, survives))

    # These follow from the printed ts, n, F and two R².
    follows = partial(check, "consistency")
    yield follows("winter point", "0.684", seasonal["ts"] + 0.5)
    yield follows("residual variance, unseasonal (%)", "6.8", 100 * (1 - test.r2_plain))
    yield follows("residual variance, seasonal (%)", "2.1", 100 * (1 - test.r2_seasonal))
    yield follows("share of it removed", "0.691", test.variance_removed)
    yield follows("share of it removed (%)", "69", 100 * test.variance_removed)
    yield follows("numerator degrees of freedom", "2", test.df[0])
    why = "Four coefficients are fitted to 19 points."
    yield follows("denominator degrees of freedom", "14", test.df[1], misprint("15", 15, why))
    yield follows("p value of F", "<0.001", test.p)


def _halfbeak(source: str, played: PlayedScript) -> Iterator[CheckedNumber]:
    yield from _beside(source, played, _regression("halfbeak", 32.5))
    roughly = Excuse("agrees", 32.63158, "The paper marks this value as approximate.")
    yield judge(source, "data", "Lmax/0.95", "32.5", linf_from_largest(31), roughly)


def _shiner(source: str, played: PlayedScript) -> Iterator[CheckedNumber]:
    trials = {linf: _regression("shiner", linf) for linf in _TRIALS}
    for linf, reference in trials.items():
        yield from _beside(f"{source}, L∞ = {linf}", played, reference)
    yield judge(
        source, "consistency", "best of the five trial L∞", "11.2", max(trials, key=lambda linf: trials[linf]["R²"])
    )


def _snipefish(source: str, played: PlayedScript) -> Iterator[CheckedNumber]:
    seasonal = _regression("snipefish", 20)
    yield from _beside(source, played, seasonal)
    check = partial(judge, source)
    plain = fit(sample("snipefish"), "von-bertalanffy").curve
    yield check("data", "Ehrich's unseasonal L∞", "16.5", plain.linf)
    yield check("data", "Ehrich's unseasonal K", "0.745", plain.k)
    yield check("data", "Ehrich's unseasonal t0", "-0.244", plain.t0)
    best = best_linf(sample("snipefish"))
    as_good = abs(_regression("snipefish", best)["R²"] - seasonal["R²"]) < 1e-5
    by_trial = Excuse(
        "agrees", 20.08601, "The authors tried a few values, and their R² is within 1e-5 of the best.", as_good
    )
    yield check("data", "improved L∞", "20.0", best, by_trial)
    yield check("data", "Lmax/0.95", "20.2", linf_from_largest(19.2))


def _made_up_fish(source: str, played: PlayedScript) -> Iterator[CheckedNumber]:
    data, curve = sample("example5"), VonBertalanffy(100, 0.2, 0)
    reference = {f"length at age {age:g}": float(curve.length(age)) for age in data.age}
    printed = dict(zip(data.age, data.length, strict=True))
    for ages in ((1, 5, 9), (1, 2, 3)):
        reference["L∞ from ages {}, {} and {}".format(*ages)] = linf_from_three(*(printed[age] for age in ages))
    yield from _beside(source, played, reference)


def _discussion(source: str) -> Iterator[CheckedNumber]:
    """The Discussion's table repeats the examples' C."""
    check = partial(judge, source, "consistency")
    yield check("C of the shiner", "1.39", _regression("shiner", 11.2)["C"])
    yield check("C of the pout", "1.00", _regression("pout", 20)["C"])
    yield check("C of the snipefish", "0.90", _regression("snipefish", 20)["C"])
    c = _regression("halfbeak", 32.5)["C"]
    yield check("C of the halfbeak", "0.67", c, misprint("0.69", 0.6862268, "Example 2 itself has 0.686."))


def _running_time(source: str) -> CheckedNumber:
    """Times card I on the pout. It takes the HP-67, because the faster model is the further from the printed time."""
    calculator, pout = Calculator("67"), sample("pout")
    calculator.load(read_program(FOLDER / "card-1.txt"))
    calculator.keys("10 ENTER 5 y^x f a")
    started = calculator.seconds
    for age, length in zip(pout.age, pout.length, strict=True):
        calculator.keys(f"{age} ENTER {length} ENTER 20 A")
    seconds = (calculator.seconds - started) / len(pout)
    why = "The paper says 'about', and the emulated running time is within 20% of it."
    roughly = Excuse("agrees", 13.6469, why, abs(seconds / 15 - 1) <= 0.2)
    return judge(source, "emulator", "seconds a point", "15", None, roughly, emulator=f"{seconds:.6g}")
