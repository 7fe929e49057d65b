"""Splitting a length distribution into normal groups, after Lassen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from seasonal_growth.arrays import Array
from seasonal_growth.descent import descend
from seasonal_growth.errors import GrowthError
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthFrequency

OBJECTIVES = ("chi-square", "least-squares")
SPREADS = ("free", "proportional", "equal")
MAX_GROUPS = 12

_BATCHES = 8
_BATCH_VALUES = 100_000
"""Densities worked out for each step of a batch, which sets how many starts it has."""


@dataclass(frozen=True)
class Mixture:
    """The number of fish, mean length and standard deviation of each group."""

    sizes: Sequence[float]
    means: Sequence[float]
    sds: Sequence[float]

    def by_group(self, midlength: ArrayLike, width: ArrayLike) -> Array:
        """The expected count of each group (rows) in each class (columns)."""
        sizes, means, sds = (np.asarray(values, dtype=float)[:, None] for values in (self.sizes, self.means, self.sds))
        return np.asarray(sizes * np.asarray(width) * _density(np.asarray(midlength, dtype=float), means, sds))

    def expected(self, midlength: ArrayLike, width: ArrayLike) -> Array:
        return np.asarray(self.by_group(midlength, width).sum(axis=0))


@dataclass(frozen=True, eq=False)
class MixtureFit:
    mixture: Mixture
    """With its groups in order of mean length."""
    minimum: float
    """The chi-square or the sum of squares."""
    df: int
    expected: Array = field(repr=False)
    """For each class of the data."""
    notes: tuple[str, ...]


def fit_mixture(
    data: LengthFrequency,
    groups: int,
    *,
    objective: str = "chi-square",
    spread: str = "free",
    means: Sequence[float] | None = None,
    progress: Progress = silent,
) -> MixtureFit:
    """The best split found from many starts, or with `means`, the one that lies downhill from them.

    `spread` leaves each group's σ `free`, as Lassen does, makes it `proportional` to the mean, or `equal` for all.
    """
    if objective not in OBJECTIVES or spread not in SPREADS:
        raise GrowthError(f"the objective is one of {', '.join(OBJECTIVES)}, and the spread of {', '.join(SPREADS)}.")
    if not 1 <= groups <= MAX_GROUPS:
        raise GrowthError(f"the number of groups must be from 1 to {MAX_GROUPS}, not {groups}.")
    split = _Split(data, groups, objective, spread)
    if means is None:
        best = split.search(progress)
    elif len(means) == groups and all(split.low <= mean <= split.high for mean in means):
        best = split.start(np.array([means], dtype=float), np.array([[0.3]]))
    else:
        raise GrowthError(f"--means needs one length from {split.low:g} to {split.high:g} for each of {groups} groups.")
    minima = descend(split.residuals, best, split.lower, split.upper, 1000, 1e-13)
    point = minima.points[0]
    sizes, centres, sds = (values[:, 0] for values in split.groups_at(point))
    order = np.argsort(centres)
    mixture = Mixture(*(tuple(values[order].tolist()) for values in (sizes, centres, sds)))
    df = len(data) - len(point)
    return MixtureFit(mixture, float(minima.costs[0]), df, split.expected(point), tuple(split.notes(mixture)))


def _density(length: Array, means: Array, sds: Array) -> Array:
    return np.exp(-0.5 * ((length - means) / sds) ** 2) / (sds * math.sqrt(2 * math.pi))


class _Split:
    """A point is the groups' shares of the fish, their means as parts of the range, and the logarithms of spread."""

    def __init__(self, data: LengthFrequency, groups: int, objective: str, spread: str) -> None:
        self.data, self.groups, self.objective, self.spread = data, groups, objective, spread
        self.spreads = groups if spread == "free" else 1
        if len(data) <= 2 * groups + self.spreads or np.count_nonzero(data.count) < max(2, groups):
            raise data.error(
                f"{len(data)} length classes, {np.count_nonzero(data.count)} with fish, are too few to estimate "
                f"{2 * groups + self.spreads} parameters. Use fewer --groups or narrower classes."
            )
        # Below half a class, the density at the midlength no longer tells how many fish the class holds.
        self.least_sd = data.usual_width / 2
        self.total = float(data.count.sum())
        self.low = max(float(data.midlength[0] - data.width[0] / 2), self.least_sd)
        self.high = float(data.midlength[-1] + data.width[-1] / 2)
        self.range = self.high - self.low
        if self.range <= 0:
            raise data.error("the length classes must lie above 0.")
        least = self.least_sd / (self.high / self.low if spread == "proportional" else 1)
        counts = [groups, groups, self.spreads]
        self.lower = np.repeat([0, 0, math.log(least / self.range)], counts)
        self.upper = np.repeat([10.0, 1, 0], counts)

    def groups_at(self, points: Array) -> tuple[Array, Array, Array]:
        shares, places, logs = np.split(points[..., None], [self.groups, 2 * self.groups], axis=-2)
        means, sds = self.low + self.range * places, self.range * np.exp(logs)
        if self.spread == "proportional":
            sds = np.maximum(sds * means / self.low, self.least_sd)
        return self.total * shares, means, np.broadcast_to(sds, means.shape)

    def expected(self, points: Array) -> Array:
        sizes, means, sds = self.groups_at(points)
        shares = self.data.width * _density(self.data.midlength, means, sds)
        # An open class has no midlength, so it gets the whole tail.
        lower, upper = self.data.lower[self.data.open], self.data.upper[self.data.open]
        shares[..., self.data.open] = ndtr(np.minimum(upper - means, means - lower) / sds)
        return np.asarray((sizes * shares).sum(axis=-2))

    def residuals(self, points: Array) -> Array:
        expected = self.expected(points)
        # The addend keeps a class far out in the tails, where the density underflows, finite.
        return (expected - self.data.count) / (np.sqrt(expected + 1e-30) if self.objective == "chi-square" else 1)

    def start(self, means: Array, widths: Array) -> Array:
        """Each group gets the fish nearest to its mean, and a σ of `widths` times an even share of the range."""
        nearest = np.abs(self.data.midlength - means[..., None]).argmin(axis=1)
        shares = (nearest[:, None, :] == np.arange(self.groups)[:, None]) @ self.data.count / self.total
        sds = widths / self.groups * (self.low / means.mean() if self.spread == "proportional" else 1)
        return np.hstack([shares + 0.01, (means - self.low) / self.range, np.log(sds).repeat(self.spreads, axis=1)])

    def search(self, progress: Progress) -> Array:
        """Half the batches start afresh. The others move one group of the best splits so far."""
        generator = np.random.default_rng(0)
        size = int(np.clip(_BATCH_VALUES / (len(self.data) * self.groups * len(self.lower)), 4, 40))
        best = np.empty((0, len(self.lower)))
        for batch in range(_BATCHES):
            progress(batch, _BATCHES)
            odds = self.data.count ** (1, 0.5, 0.1)[batch % 3]
            means = generator.choice(self.data.midlength, (size, self.groups), p=odds / odds.sum())
            means += generator.uniform(-1, 1, means.shape) * self.least_sd
            starts = self.start(np.clip(means, self.low, self.high), generator.uniform(0.1, 0.6, (size, 1)))
            if 2 * batch >= _BATCHES:
                moved = generator.integers(self.groups, size=(size, 1)) == np.arange(self.groups)
                changed = np.hstack([moved, moved, moved[:, : self.spreads] & (self.spread == "free")])
                starts = np.where(changed, starts, best[generator.integers(len(best), size=size)])
            best = (
                descend(self.residuals, np.vstack([best, starts]), self.lower, self.upper, 80, 1e-7).distinct(4).points
            )
        return best

    def notes(self, mixture: Mixture) -> list[str]:
        notes = []
        for number, (size, mean, sd) in enumerate(zip(mixture.sizes, mixture.means, mixture.sds, strict=True), start=1):
            if size < 1e-6 * self.total:
                notes.append(f"Group {number} is empty. Try fewer --groups.")
            elif sd < self.least_sd * (1 + 1e-6):
                notes.append(
                    f"Group {number} lies on the bound σ = {sd:.4g}, half a class, and may be only a bump in the "
                    "counts. Try another --spread, or fewer --groups."
                )
            elif min(mean - self.low, self.high - mean) < 1e-6 * self.range or sd > self.range * (1 - 1e-6):
                notes.append(f"Group {number} lies on a bound, at the edge of the lengths, so it is poorly determined.")
        return notes
