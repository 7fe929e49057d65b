"""Ogle 2017 has a worked example of t′. Its Table 1 is held to itself, because the data may not be shipped."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from hp67.studies.verdicts import CheckedNumber, judge, misprint
from seasonal_growth import Pauly1992

PAPER = "Ogle 2017"
CITATION = (
    "An algorithm for the von Bertalanffy seasonal cessation in growth function of Pauly et al. (1992). "
    "Fisheries Research, doi 10.1016/j.fishres.2016.09.020."
)
WHAT_IS_CHECKED = (
    "We followed the worked example, and compared the AIC values of Table 1 with each other. "
    "That table's data may not be shipped with hp67, so its fits are not repeated here."
)

_TS, _NGT = Fraction("0.05"), Fraction("0.3")
CURVE = Pauly1992(linf=30, k=0.35, t0=-0.1, ts=float(_TS), ngt=float(_NGT))
# For each age, these are the results of the algorithm's six steps.
_STEPS = {"1.4": "1.0 0.0 -0.3 0 0.7 1.1", "3.0": "2.6 0.6 0.3 0.3 1.7 2.1"}
# For equations 1 to 3, these are AIC and ΔAIC. The best of the three has no ΔAIC.
_AIC = {
    "bonito": (("1444.3", "8.9"), ("1435.9", "0.05"), ("1435.4", "")),
    "mosquitofish, site 2": (("4355.8", "196.4"), ("4159.4", ""), ("4175.4", "16.0")),
    "mosquitofish, site 4": (("4198.5", "138.6"), ("4070.6", "10.7"), ("4059.9", "")),
    "mosquitofish, site 9": (("5031.5", "35.7"), ("4995.8", ""), ("5018.4", "22.6")),
}
_EXCUSES = {("bonito", 2): misprint("0.5", 0.5, "That is the difference of the table's own AIC values.")}


def rows() -> Iterator[CheckedNumber]:
    yield from _worked_example()
    for fish, columns in _AIC.items():
        best = min(float(aic) for aic, _ in columns)
        for equation, (aic, delta) in enumerate(columns, 1):
            if delta:
                quantity, excuse = f"ΔAIC of equation {equation}", _EXCUSES.get((fish, equation))
                yield judge(f"{PAPER}, Table 1, {fish}", "consistency", quantity, delta, float(aic) - best, excuse)


def printed_growing_times() -> list[tuple[float, float]]:
    """Returns each age of the worked example with its t′."""
    return [(float(age), float(steps.split()[-1])) for age, steps in _STEPS.items()]


def _worked_example() -> Iterator[CheckedNumber]:
    check = partial(judge, f"{PAPER}, section 2.1")
    pause = _TS + (1 - _NGT) / 2
    yield check("data", "winter point", "0.55", CURVE.winter_point)
    yield check("consistency", "start of no growth", "0.4", float(pause))
    for age, printed in _STEPS.items():
        # This needs fractions, as 1.4 − 0.4 is just under 1 in binary. That would change these steps, though not t′.
        since = Fraction(age) - pause
        years, part = divmod(since, 1)
        growing = max(part - _NGT, Fraction(0))
        steps = (since, part, part - _NGT, growing, growing + years * (1 - _NGT))
        *working, result = printed.split()
        for step, (text, value) in enumerate(zip(working, steps, strict=True), 1):
            yield check("consistency", f"t = {age}, step {step}", text, float(value))
        # Only t′ itself comes from the library.
        yield check("data", f"t = {age}, step 6", result, float(CURVE.growing_time(float(age))))
