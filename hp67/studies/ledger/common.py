"""The checks of several papers share these functions."""

from seasonal_growth import AgeCurve, LengthAtAge, PaulyGaschuetz, read_lengths
from seasonal_growth.datasets import dataset_path


def sample(name: str) -> LengthAtAge:
    """Reads a data set by its path, so that a user's file of the same name cannot stand in for the paper's data."""
    return read_lengths(dataset_path(name))


def t0_shift(curve: AgeCurve) -> float:
    """Returns the percentage by which t0 changes when a curve of 1979 is written in Somers' form."""
    return 100 * abs(PaulyGaschuetz(**curve.parameters).to_somers().t0 / curve.t0 - 1)
