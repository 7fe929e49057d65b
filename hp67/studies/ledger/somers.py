"""Somers 1988 prints one number and makes several claims that can be put in numbers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from scipy.optimize import brentq, least_squares

from hp67.studies.ledger.common import sample, t0_shift
from hp67.studies.verdicts import CheckedNumber, Excuse, agrees, judge, misprint
from seasonal_growth import PaulyGaschuetz, Somers, SomersIncrement, fit, linearise

PAPER = "Somers 1988"
CITATION = "On a seasonally oscillating growth function. Fishbyte 6(1): 8-11."
WHAT_IS_CHECKED = "The paper prints one result, a change of 9% in t0. We put five of its other claims into numbers."


def rows() -> Iterator[CheckedNumber]:
    curve = PaulyGaschuetz(**linearise(sample("pout"), 20).curve.parameters)
    yield from _equations(partial(judge, f"{PAPER}, equations 4 to 6"), curve)
    yield from _refit(partial(judge, f"{PAPER}, the pout refitted"), curve)


def _equations(check: partial[CheckedNumber], curve: PaulyGaschuetz) -> Iterator[CheckedNumber]:
    yield check("data", "length at t0 in the form of 1979", "not 0", abs(float(curve.length(curve.t0))), means=">0.05")

    next_zero = brentq(lambda t0: replace(curve, t0=t0).length(t0), curve.ts + 0.01, curve.ts + 0.99)
    slip = misprint("0.5", 0.5, "The text says that only t0 = ts + N will do, but the sine is 0 every half year.")
    yield check("data", "years between the t0 that give length 0", "1", next_zero - curve.ts, slip)

    revised, released, liberty = curve.to_somers(), 0.3, 0.5
    before, after = revised.length([released, released + liberty])
    gain = SomersIncrement(curve.linf, curve.k, curve.ts, curve.c).increment(before, released, liberty)
    yield check(
        "consistency", "equation 6 less the gain by equation 5", "0", abs(float(gain - (after - before))), means="<1e-9"
    )


def _refit(check: partial[CheckedNumber], curve: PaulyGaschuetz) -> Iterator[CheckedNumber]:
    pout = sample("pout")
    old = fit(pout, "pauly-gaschuetz")
    # The library fits Somers' form by converting that of 1979, which would assume both claims. So search it afresh.
    start = list(curve.parameters.values())
    new = least_squares(lambda point: Somers(*point).length(pout.age) - pout.length, start, "3-point", ftol=1e-14)
    yield check("data", "new RSS over old", "no improvement", 2 * new.cost / old.rss, means="1.000000")
    change = max(
        abs(value - old.parameters[name]) for name, value in zip(curve.parameters, new.x, strict=True) if name != "t0"
    )
    yield check("data", "largest change in L∞, K, ts or C", "only t0 changes", change, means="<1e-5")

    on_length, halfbeak = (
        t0_shift(old.curve),
        t0_shift(fit(sample("halfbeak"), "pauly-gaschuetz", fix={"linf": 32.5}).curve),
    )
    excuse = Excuse(
        "not-reproducible",
        41.16938,
        "A fit on length gives 74%. As a guess, he used Example 2, where it gives 8.9%.",
        agrees(on_length, "74") and agrees(halfbeak, "8.9"),
    )
    yield check("data", "change in t0 (%)", "9", t0_shift(curve), excuse)
