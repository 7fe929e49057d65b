"""This module sets the cards' results beside the same regression in numpy, and finds why they differ."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT
from hp67.studies.cards import LABELS, CardRunError, results, run_cards
from hp67.studies.verdicts import TOLERANCE
from seasonal_growth import LengthAtAge, PaulyGaschuetz, best_linf, linearise, read_lengths, season_test
from seasonal_growth.datafiles.samples_from import sample_from
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.progress import Progress, silent
from seasonal_growth.regressions import regression_doubts, season_verdict

__all__ = ["CardsVerdict", "compare_cards"]

RIDGE = 1e-5
"""Starting card I from 10⁵·I is the same as penalising the coefficients by this much."""
MANY_DIGITS = 30
"""So many digits leave no rounding that double precision could see."""

_NO_SEASON = 1e-3
"""With a C below this, the cards' rounding can move ts by more than the tolerance."""


@dataclass(frozen=True)
class DifferenceCauses:
    """This is why one result of the cards is not that of least squares. The first two add up to the difference."""

    starting_matrix: float
    rounding: float
    ridge_gap: float
    """This is the cards with many digits, less numpy's ridge regression. It shows that there is no third cause."""


@dataclass(frozen=True)
class CardsVerdict:
    """These are R², K, t0, ts and C from the cards and from numpy, each signed as the card prints it."""

    linf: float
    emulator: dict[str, Decimal]
    """This is empty if the calculator ended in Error."""
    reference: dict[str, float]
    error: str | None = None
    causes: dict[str, DifferenceCauses] | None = None
    notes: tuple[str, ...] = ()
    season_verdict: str | None = None
    """This is the note that the data do not support the season, if they do not. It is the first of `notes`."""

    def __str__(self) -> str:
        if self.error:
            return f"Failed: {self.error}"
        if self.agree:
            return f"The cards and numpy agree to within {TOLERANCE}."
        apart = ", ".join(LABELS[name] for name in self.apart)
        return f"The cards and numpy do not agree: they differ by more than {TOLERANCE} in {apart}."

    @property
    def differences(self) -> dict[str, float]:
        return {name: float(value) - self.reference[name] for name, value in self.emulator.items()}

    @property
    def apart(self) -> list[str]:
        """Return the names of the results that differ by more than 0.0001."""
        return [name for name, difference in self.differences.items() if not abs(difference) <= TOLERANCE]

    @property
    def agree(self) -> bool:
        return self.error is None and not self.apart

    @property
    def converted(self) -> dict[str, Decimal] | None:
        """Return ts and C converted as the paper says, if the cards gave a negative C."""
        if not self.emulator or self.emulator["c"] >= 0:
            return None
        return {"ts": EXACT.add(self.emulator["ts"], Decimal("0.5")), "c": self.emulator["c"].copy_abs()}

    @property
    def curves(self) -> list[PaulyGaschuetz]:
        """Return the cards' curve, if they gave one, and then numpy's."""
        sides = [side for side in (self.emulator, self.reference) if side]
        return [PaulyGaschuetz(self.linf, *(float(side[name]) for name in ("k", "t0", "ts", "c"))) for side in sides]


def compare_cards(
    data: LengthAtAge | Source,
    linf: float | None = None,
    *,
    model: str = "97",
    digits: int | None = None,
    explain: bool = False,
    progress: Progress = silent,
) -> CardsVerdict:
    """Key the data into cards I and II, and judge their results against numpy's.

    `data` is a sample, or anything that `read_lengths` takes.
    With no `linf`, the one with the best R² is taken. With `explain`, the verdict has the causes of each difference.
    Data that the cards cannot take raise `seasonal_growth.GrowthError`.
    """
    data = sample_from(data, LengthAtAge, read_lengths, {})
    if linf is None:
        # Both sides must start from the same number, and the keyboard takes ten digits.
        linf = float(TEN_DIGITS.round(Decimal(best_linf(data, progress=progress))))
    verdict = CardsVerdict(linf, {}, regress(data, linf))
    try:
        cards = results(run_cards(data, linf, model, digits, progress))
        verdict = CardsVerdict(linf, cards, signed_like(cards, verdict.reference))
        causes = find_causes(cards, data, linf, progress) if explain else None
    except CardRunError as error:
        return replace(verdict, error=str(error))
    notes = regression_doubts(data, linearise(data, linf))
    if unsupported := season_verdict(season_test(data, linf)):
        notes.insert(0, unsupported)
    if abs(verdict.reference["c"]) < _NO_SEASON:
        notes.append("C is all but 0. Without a season, ts means nothing and need not agree.")
    return replace(verdict, causes=causes, notes=tuple(notes), season_verdict=unsupported)


def regress(data: LengthAtAge, linf: float, ridge: float = 0.0) -> dict[str, float]:
    """Return the cards' five numbers from numpy, which refuses the data that the cards cannot take."""
    line = linearise(data, linf, ridge=ridge)
    return dict(zip(LABELS, (line.r2, line.k, line.t0, line.raw_ts, line.raw_c), strict=True))


def signed_like(cards: dict[str, Decimal], reference: dict[str, float]) -> dict[str, float]:
    """Follow the cards across the arctangent's cut at ts = ±0.25, where the least rounding flips both ts and C."""
    ts = reference["ts"] - math.copysign(0.5, reference["ts"])
    flipped = abs(float(cards["ts"]) - ts) <= TOLERANCE
    return reference | {"ts": ts, "c": -reference["c"]} if flipped else reference


def find_causes(
    cards: dict[str, Decimal], data: LengthAtAge, linf: float, progress: Progress = silent
) -> dict[str, DifferenceCauses]:
    """Run the cards again with many digits, which takes away the rounding and leaves the method."""
    unrounded = results(run_cards(data, linf, digits=MANY_DIGITS, progress=progress))
    plain, ridge = (signed_like(cards, regress(data, linf, penalty)) for penalty in (0, RIDGE))
    method = signed_like(cards, {name: float(value) for name, value in unrounded.items()})
    return {
        name: DifferenceCauses(value - plain[name], float(cards[name]) - value, value - ridge[name])
        for name, value in method.items()
    }
