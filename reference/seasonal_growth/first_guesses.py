"""This module makes every first guess at L∞, and says which could not be made."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasonal_growth.asymptote import ford_walford, linf_from_largest, linf_from_three, widest_three
from seasonal_growth.curves import PaulyGaschuetz, VonBertalanffy
from seasonal_growth.errors import GrowthError
from seasonal_growth.fitting.least_squares import fit
from seasonal_growth.fitting.unused_columns import warn_of_unused_columns
from seasonal_growth.linearised import SEASONAL_TERMS, best_linf, linearise
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LARGEST, LengthAtAge
from seasonal_growth.seasons import season_obstacle
from seasonal_growth.wording import figure

_Outcome = tuple[dict[str, Any], str]


@dataclass(frozen=True)
class LinfGuess:
    title: str
    values: dict[str, Any] | None
    """These are `linf` and what it came from, or None if the method cannot be used."""
    origin: str


@dataclass(frozen=True)
class LinfGuesses:
    by_method: dict[str, LinfGuess]
    notes: list[str]
    curve: str
    """This is the curve whose R² against L∞ is worth drawing."""

    @property
    def made(self) -> dict[str, float]:
        return {guess.title: guess.values["linf"] for guess in self.by_method.values() if guess.values}


def guess_linf(data: LengthAtAge, lmax: float | None = None, progress: Progress = silent) -> LinfGuesses:
    """Try each method. `lmax` is the largest fish known from the stock, if it is not in the data."""
    if lmax is not None and not 0 < lmax < LARGEST:
        raise GrowthError("--lmax must be a length above 0.")
    if data.unused:
        # The guesses leave no residuals, so the unused columns are judged by those of a plain fit.
        with contextlib.suppress(GrowthError):
            bare = data.part(np.ones(len(data), dtype=bool), "")
            warn_of_unused_columns(data, fit(bare, VonBertalanffy.name).residuals, takes_by=False)
    methods: dict[str, tuple[str, Callable[[], _Outcome]]] = {
        "largest": ("Lmax/0.95", lambda: _largest(lmax or float(data.length.max()))),
        "ford_walford": ("Ford–Walford", lambda: _ford_walford(data)),
        "equation_14": ("Equation 14", lambda: _equation_14(data)),
        "best_r2": ("Best R², seasonal", lambda: _best_r2(data, PaulyGaschuetz.name, progress)),
        "best_r2_plain": ("Best R², no season", lambda: _best_r2(data, VonBertalanffy.name, progress)),
    }
    guesses, notes = {}, []
    for key, (title, method) in methods.items():
        try:
            guesses[key] = LinfGuess(title, *method())
        except GrowthError as error:
            guesses[key] = LinfGuess(title, None, "see the note")
            notes.append(f"{title}: {str(error).removeprefix(f'{data.source}: ')}")
    if low := [each.title for each in guesses.values() if each.values and each.values["linf"] <= data.length.max()]:
        notes.append(f"{', '.join(low)}: not above the largest length, so of no use to the linearised fit.")
    return LinfGuesses(
        guesses, notes, (VonBertalanffy if season_obstacle(data, SEASONAL_TERMS) else PaulyGaschuetz).name
    )


def _largest(lmax: float) -> _Outcome:
    return {"linf": linf_from_largest(lmax), "lmax": lmax}, f"Lmax {lmax:g}; meant for fish of up to about 50 cm"


def _ford_walford(data: LengthAtAge) -> _Outcome:
    line = ford_walford(data)
    return {"linf": line.linf, "k": line.k, "pairs": line.pairs}, f"{line.pairs} pairs of ages; K {figure(line.k)}"


def _equation_14(data: LengthAtAge) -> _Outcome:
    ages, lengths = (values.tolist() for values in widest_three(data))
    origin = f"ages {', '.join(figure(age, 4) for age in ages)}"
    return {"linf": linf_from_three(*lengths), "ages": ages, "lengths": lengths}, origin


def _best_r2(data: LengthAtAge, curve: str, progress: Progress) -> _Outcome:
    if curve != VonBertalanffy.name and (obstacle := season_obstacle(data, SEASONAL_TERMS)):
        raise data.error(f"the data cannot show a season, because {obstacle}.")
    found = linearise(data, best_linf(data, curve, progress=progress), curve)
    return {"linf": found.curve.linf, "k": found.k, "r2": found.r2}, f"R² {figure(found.r2)}; K {figure(found.k)}"
