"""This module runs the linearised fit as a whole: it chooses the curve and L∞, tests the season, and notes doubts."""

from dataclasses import dataclass

import numpy as np

from seasonal_growth.curves import CURVES, Pauly1992, VonBertalanffy
from seasonal_growth.errors import worded
from seasonal_growth.fitting.notes import unsupported_season
from seasonal_growth.fitting.statistics import SIGNIFICANCE, FTest
from seasonal_growth.fitting.unused_columns import warn_of_unused_columns
from seasonal_growth.linearised import SEASONAL_TERMS, Linearised, SeasonTest, best_linf, linearise, season_test
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge
from seasonal_growth.seasons import default_curve, season_obstacle

_R2_DIGITS = 12
"""Three of the curves are one family, and rounding beyond these digits must not shuffle them."""


@dataclass(frozen=True)
class Regressions:
    results: list[Linearised]
    """The highest R² comes first."""
    season_test: SeasonTest | None
    season_verdict: str | None
    """This is the note that the data do not support the season, if they do not."""
    notes: list[str]


def regress_curves(
    data: LengthAtAge, curve: str | None, linf: float | None, progress: Progress = silent
) -> Regressions:
    """Linearise one curve, the default one, or `all`. With no `linf`, each takes the L∞ with its best R²."""
    curve, notes = default_curve([data], fixed=1) if curve is None else (curve, [])
    names = [name for name in CURVES if name != Pauly1992.name] if curve == "all" else [curve]
    results = [
        linearise(data, best_linf(data, name, progress=progress) if linf is None else linf, name) for name in names
    ]
    results.sort(key=lambda each: -round(each.r2, _R2_DIGITS))
    best, verdict = results[0], None
    test = None if curve == VonBertalanffy.name else season_test(data, best.curve.linf)
    if test and (verdict := season_verdict(test, VonBertalanffy.name)):
        notes.insert(0, verdict)
    if best.k > 0 and best.curve.shrinks and not verdict:
        notes.append("C is above 1, so the curve has the fish shrink in winter. See --reset-c, and pauly-1992.")
    notes += regression_doubts(data, best)
    return Regressions(results, test, verdict, list(map(worded, notes)))


def season_verdict(test: SeasonTest, plain: str | None = None) -> str | None:
    """Return the note that the data do not support a regression's season, if they do not."""
    return worded(unsupported_season(FTest(test.f, test.df, test.p), plain)) if test.p >= SIGNIFICANCE else None


@np.errstate(all="ignore")
def regression_doubts(data: LengthAtAge, found: Linearised) -> list[str]:
    """Warn of unused columns that matter, and return the notes on a regression that may mean nothing."""
    warn_of_unused_columns(data, data.length - found.curve.length(data.age), takes_by=False)
    notes = []
    if found.k <= 0:
        notes.append("K is negative: these lengths fall with age. Check the columns.")
    if found.curve.season_trials and (obstacle := season_obstacle(data, SEASONAL_TERMS)):
        notes.append(worded(f"The season found here means nothing, because {obstacle}."))
    return notes
