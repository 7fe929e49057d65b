"""This module describes a curve that is to be drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from seasonal_growth.arrays import Array
from seasonal_growth.samples import LengthFrequency


@dataclass(frozen=True)
class CurveTrace:
    """This is one curve with its label, and the sample that it describes."""

    label: str
    curve: Any
    data: Any
    intervals: Callable[[Array], tuple[Array, Array]] | None = None
    """This gives the intervals of confidence and of prediction at some ages."""
    level: float = 0.95
    marks_winter: bool = True
    """This is false if the data do not support the curve's season."""


@dataclass(frozen=True)
class MixtureTrace:
    """These are the normal groups of one length distribution, with a label for each."""

    data: LengthFrequency
    by_group: Callable[[Array, float], Array]
    """This gives each group's count at some lengths, for classes of some width."""
    labels: Sequence[str]
