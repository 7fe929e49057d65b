"""The cards' results against the same regression in numpy, and the causes of the distance between them."""

import math
from dataclasses import dataclass
from decimal import Decimal

from hp67.studies.cards import LABELS, results, run_cards
from hp67.studies.verdicts import TOLERANCE
from seasonal_growth import LengthAtAge, linearise
from seasonal_growth.progress import Progress, silent

# Starting card I from 10⁵·I is the same as penalising the coefficients by this much.
RIDGE = 1e-5
# So many digits leave no rounding that double precision could see.
MANY_DIGITS = 30


@dataclass(frozen=True)
class DifferenceCauses:
    """Why one result of the cards is not that of least squares. The first two add up to the whole distance."""

    starting_matrix: float
    rounding: float
    # The cards with many digits, less numpy's ridge regression. It is all but 0 if the starting matrix is the cause.
    ridge_gap: float


def regress(data: LengthAtAge, linf: float, ridge: float = 0.0) -> dict[str, float]:
    """The cards' five numbers, from numpy. Refuses the data that the cards cannot take."""
    line = linearise(data, linf, ridge=ridge)
    return dict(zip(LABELS, (line.r2, line.k, line.t0, line.raw_ts, line.raw_c), strict=True))


def signed_like(cards: dict[str, Decimal], reference: dict[str, float]) -> dict[str, float]:
    """At the arctangent's cut, ts = ±0.25, the least rounding flips both ts and C and leaves the curve as it was."""
    ts = reference["ts"] - math.copysign(0.5, reference["ts"])
    flipped = abs(float(cards["ts"]) - ts) <= TOLERANCE
    return reference | {"ts": ts, "c": -reference["c"]} if flipped else reference


def explain(
    cards: dict[str, Decimal], data: LengthAtAge, linf: float, progress: Progress = silent
) -> dict[str, DifferenceCauses]:
    """Runs the cards again with many digits, which takes away the rounding and leaves the method."""
    unrounded = results(run_cards(data, linf, digits=MANY_DIGITS, progress=progress))
    plain, ridge = (signed_like(cards, regress(data, linf, penalty)) for penalty in (0, RIDGE))
    method = signed_like(cards, {name: float(value) for name, value in unrounded.items()})
    return {
        name: DifferenceCauses(value - plain[name], float(cards[name]) - value, value - ridge[name])
        for name, value in method.items()
    }
