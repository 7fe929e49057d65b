"""This module says where each parameter may lie: in the default domain, as the user has changed it."""

import math
from collections.abc import Mapping
from dataclasses import fields

from seasonal_growth.curves import Curve, Pauly1992, PitcherMacDonald
from seasonal_growth.errors import GrowthError
from seasonal_growth.samples import LARGEST

Range = tuple[float, float]
Bounds = Mapping[str, tuple[float | None, float | None]]

ANYWHERE = (-math.inf, math.inf)
PHASES = ("ts", "theta")
AMPLITUDES = ("c", "a")

_POSITIVE = (0.0, math.inf)
_POSSIBLE = {"linf": _POSITIVE, "k": _POSITIVE, "c": _POSITIVE, "a": _POSITIVE, "lmin": _POSITIVE, "ngt": (0.0, 0.999)}
_USUAL = _POSSIBLE | {"c": (0.0, 10.0), "ngt": (0.0, 0.95), "lmin": (0.0, 0.0)}
# With few distinct ages a staircase of huge K′ has the lowest RSS, and says nothing about growth.
_USUAL_K_PRIME = (0.0, 20.0)


def limitable(model: type[Curve]) -> list[str]:
    """Return the names that `fix` and `bounds` may use. Pitcher & MacDonald's amplitude can be limited as C too."""
    return [field.name for field in fields(model)] + (["c"] if model is PitcherMacDonald else [])


def limits_for(model: type[Curve], fix: Mapping[str, float], bounds: Bounds) -> dict[str, Range]:
    """Return a range for each of the model's parameters. That of a fixed one has no width."""
    names = limitable(model)
    limits = {name: _USUAL.get(name, ANYWHERE) for name in names}
    if model is Pauly1992:
        limits["k"] = _USUAL_K_PRIME
    if both := fix.keys() & bounds.keys():
        raise GrowthError(f"{min(both)} is both fixed and bounded. Choose one.")
    if set(AMPLITUDES) <= {*fix, *bounds} & set(names):
        raise GrowthError("a and c are the same amplitude on two scales. Limit only one.")
    for name, (low, high) in {**bounds, **{name: (value, value) for name, value in fix.items()}}.items():
        if name not in names:
            raise GrowthError(f"{model.name} has no parameter {name!r}. It has {', '.join(names)}.")
        usual = limits[name]
        limits[name] = _checked(name, usual[0] if low is None else low, usual[1] if high is None else high)
    if limits["linf"][1] <= limits.get("lmin", _POSITIVE)[0]:
        raise GrowthError("linf must be above lmin.")
    return limits


def is_fixed(limit: Range) -> bool:
    return limit[0] == limit[1]


def within(limits: dict[str, Range], curve: Curve) -> bool:
    return all(limits[name][0] <= value <= limits[name][1] for name, value in curve.parameters.items())


def _checked(name: str, low: float, high: float) -> Range:
    least, most = _POSSIBLE.get(name, ANYWHERE)
    if not (low <= high and low < LARGEST and high > -LARGEST):
        raise GrowthError(f"{name} cannot run from {low:g} to {high:g}. Give ordinary numbers, the lower first.")
    if low < least or high > most:
        raise GrowthError(f"{name} must lie between {least:g} and {most:g}.")
    if name in ("linf", "k") and high < 1 / LARGEST:
        raise GrowthError(f"{name} must be above 0.")
    if name == "lmin" and low != high:
        raise GrowthError("lmin cannot be estimated together with t0. Give it one value with --fix.")
    if name in PHASES and high - low >= 1:
        if math.isinf(low) != math.isinf(high):
            raise GrowthError(f"{name} is a time of year, so it needs both bounds, as in {name}=0.1:0.4.")
        return ANYWHERE
    return float(low), float(high)
