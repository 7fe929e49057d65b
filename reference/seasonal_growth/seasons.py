"""This module judges whether data could show a season, if there were one."""

from collections.abc import Sequence

import numpy as np

from seasonal_growth.arrays import Array
from seasonal_growth.curves import TAU, Fabens, Somers, VonBertalanffy
from seasonal_growth.samples import LengthAtAge, Tags

_LEAST_SPREAD = 0.002
"""The variance of a sine wave is 0.5 over the whole year, and this over about two months of it."""
_LEAST_TAG_SPREAD = 0.01
"""The wave's change at liberty has this variance for about a fortnight either side of a whole year."""
_LEAST_SPAN = 0.5
"""In fewer years than this, the slowing of a season cannot be told from that of age."""
_MANY_ROWS = 12
"""Fewer rows are likely to be means, of which each may well stand for its own time of year."""


def plain_curve(data: LengthAtAge | Tags) -> str:
    return Fabens.name if isinstance(data, Tags) else VonBertalanffy.name


def default_curve(samples: Sequence[LengthAtAge | Tags], fixed: int = 0) -> tuple[str, list[str]]:
    """Choose Somers' curve if every sample can show a season. Otherwise choose the plain one, with a note on why."""
    obstacles = [
        season_obstacle(data, (4 if isinstance(data, Tags) else 5) - fixed) or _lone_witness(data) for data in samples
    ]
    blocked = [(data, obstacle) for data, obstacle in zip(samples, obstacles, strict=True) if obstacle]
    if not blocked:
        return Somers.name, []
    (first, obstacle), name = blocked[0], plain_curve(samples[0])
    groups = [str(data.group[0]) for data, _ in blocked if data.group is not None and len(samples) > 1]
    place = f"in group {groups[0]!r} " if groups else ""
    note = f"No season was fitted, because {place}{obstacle}. The curve is {name}."
    if isinstance(first, LengthAtAge) and not (first.age % 1).any() and len(blocked) == len(samples):
        note += " If the dates of capture are known, --date and --birthday give ages that can show a season."
    if groups and len(blocked) < len(samples):
        conditions = " ".join(f"--where={f'{first.group_heading}!={group}'!r}" for group in groups)
        note += f" To fit the season of the other groups, give --curve=somers, or leave this out with {conditions}."
    return name, [note]


def season_obstacle(data: LengthAtAge | Tags, estimated: int, *, phase_known: bool = False) -> str | None:
    """Return why a seasonal curve with so many parameters to estimate would be undetermined."""
    needed = 1 if phase_known else 2
    if isinstance(data, Tags):
        if not data.dated:
            return "the times of release are not known (see --released)"
        if len(data) <= estimated:
            return f"{len(data)} fish are too few to show one"
        change = _wave(data.recaptured) - _wave(data.released)
        least = _LEAST_TAG_SPREAD * min(float(np.mean(data.liberty**2)), 1)
        if _directions(change, data.liberty, least) < needed:
            return "the fish were at liberty for whole years, or over too few different parts of the year"
        return None
    if _directions(_wave(data.age), np.ones(len(data)), _LEAST_SPREAD) < needed:
        if not (data.age % 1).any():
            return "the ages are whole years"
        return "the ages fall at fewer than three clearly different times of year"
    if np.ptp(data.age) < _LEAST_SPAN and not phase_known:
        return "the ages span less than half a year"
    ages = len(np.unique(data.age))
    if ages < estimated or len(data) <= estimated:
        return f"{ages} different ages are too few to show one"
    return None


def _lone_witness(data: LengthAtAge | Tags) -> str | None:
    """A season would pass exactly through a stray fractional age among many whole ones, and so be only its error."""
    if isinstance(data, Tags) or len(data) < _MANY_ROWS:
        return None
    wave = _wave(data.age)
    leverage = (np.linalg.qr(wave - wave.mean(axis=0))[0] ** 2).sum(axis=1)
    at = int(leverage.argmax())
    if _directions(np.delete(wave, at, axis=0), np.ones(len(data) - 1), _LEAST_SPREAD / 10) == 2:
        return None
    return f"it would rest on row {data.rows[at]} alone (to fit one all the same, give --curve=somers)"


def _wave(times: Array) -> Array:
    return np.column_stack([np.sin(TAU * times), np.cos(TAU * times)])


def _directions(wave: Array, plain: Array, least: float) -> int:
    """Say in how many of its two directions the wave varies, beyond what a curve with no season takes up."""
    left = wave - np.outer(plain, plain @ wave) / max(float(plain @ plain), 1e-300)
    return int(np.sum(np.linalg.eigvalsh(left.T @ left / len(wave)) > least))
