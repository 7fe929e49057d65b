"""This module has the objectives of a split into normal groups, and the search for their least values."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, xlogy

from seasonal_growth.arrays import Array
from seasonal_growth.descent import descend
from seasonal_growth.fitting.statistics import inverse_information
from seasonal_growth.progress import Progress
from seasonal_growth.samples import LengthFrequency

_BATCHES = 8
_BATCH_VALUES = 100_000
"""So many densities are worked out for each step of a batch, which sets how many starts it has."""
_LEAST_STARTS, _MOST_STARTS = 4, 40
_STEPS, _TOLERANCE, _SPLITS_KEPT = 80, 1e-7, 4
"""The search's descents need only tell the minima apart, as the best is polished afterwards."""
_NEGLIGIBLE = 1e-6
"""A size, a gap or a distance from a bound of less than this share is none."""
_STEP = 1e-6
_NO_FISH, _UNDERFLOW, _TINY = 1e-12, 1e-30, 1e-300
"""These stand in for 0 in the information, in chi-square and in a logarithm."""


def normal_density(length: Array, means: Array, sds: Array) -> Array:
    return np.exp(-0.5 * ((length - means) / sds) ** 2) / (sds * math.sqrt(2 * math.pi))


class MixtureObjective:
    """A point is the groups' shares of the fish, their means as parts of the range, and the logarithms of spread."""

    narrowest = 0.5
    """This is the least σ, in classes.

    Below this, the density at the midlength no longer tells how many fish a class holds.
    """

    def __init__(self, data: LengthFrequency, groups: int, objective: str, spread: str) -> None:
        self.data, self.groups, self.objective, self.spread = data, groups, objective, spread
        self.spreads = groups if spread == "free" else 1
        if len(data) <= 2 * groups + self.spreads or np.count_nonzero(data.count) < max(2, groups):
            raise data.error(
                f"{len(data)} length classes, {np.count_nonzero(data.count)} with fish, are too few to estimate "
                f"{2 * groups + self.spreads} parameters. Use fewer --groups or narrower classes."
            )
        self.least_sd = data.usual_width * self.narrowest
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

    def estimates(self, point: Array) -> Array:
        """Return rows of sizes, means and σ."""
        return np.array(self.groups_at(point))[..., 0]

    def standard_errors(self, point: Array) -> Array | None:
        """Return the standard errors, laid out as `estimates`, if the objective has any."""
        return None

    def expected(self, points: Array) -> Array:
        sizes, means, sds = self.groups_at(points)
        shares = self.data.width * normal_density(self.data.midlength, means, sds)
        # An open class has no midlength, so it gets the whole tail.
        lower, upper = self.data.lower[self.data.open], self.data.upper[self.data.open]
        shares[..., self.data.open] = ndtr(np.minimum(upper - means, means - lower) / sds)
        return np.asarray((sizes * shares).sum(axis=-2))

    def residuals(self, points: Array) -> Array:
        expected = self.expected(points)
        # The addend keeps a class far out in the tails, where the density underflows, finite.
        return (expected - self.data.count) / (np.sqrt(expected + _UNDERFLOW) if self.objective == "chi-square" else 1)

    def start(self, means: Array, widths: Array) -> Array:
        """Each group gets the fish nearest to its mean, and a σ of `widths` times an even share of the range."""
        nearest = np.abs(self.data.midlength - means[..., None]).argmin(axis=1)
        shares = (nearest[:, None, :] == np.arange(self.groups)[:, None]) @ self.data.count / self.total
        sds = widths / self.groups * (self.low / means.mean() if self.spread == "proportional" else 1)
        return np.hstack([shares + 0.01, (means - self.low) / self.range, np.log(sds).repeat(self.spreads, axis=1)])

    def search(self, progress: Progress) -> Array:
        """Half the batches start afresh. The others move one group of the best splits so far."""
        generator = np.random.default_rng(0)
        size = int(
            np.clip(_BATCH_VALUES / (len(self.data) * self.groups * len(self.lower)), _LEAST_STARTS, _MOST_STARTS)
        )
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
                descend(self.residuals, np.vstack([best, starts]), self.lower, self.upper, _STEPS, _TOLERANCE)
                .distinct(_SPLITS_KEPT)
                .points
            )
        return best

    def notes(self, estimates: Array) -> list[str]:
        notes = []
        for number, (size, mean, sd) in enumerate(estimates.T.tolist(), start=1):
            if size < _NEGLIGIBLE * self.total:
                notes.append(f"Group {number} is empty. Try fewer --groups.")
            elif sd < self.least_sd * (1 + _NEGLIGIBLE):
                notes.append(
                    f"Group {number} lies on the bound σ = {sd:.4g}, {self.narrowest:g} of a class, and may be only a "
                    "bump in the counts. Try another --spread, or fewer --groups."
                )
            elif min(mean - self.low, self.high - mean) < _NEGLIGIBLE * self.range or sd > self.range * (
                1 - _NEGLIGIBLE
            ):
                notes.append(f"Group {number} lies on a bound, at the edge of the lengths, so it is poorly determined.")
        return notes


class LikelihoodObjective(MixtureObjective):
    """This is the Poisson deviance. At its minimum the groups add up to the catch, so it is the multinomial's too."""

    narrowest = 0.25

    def __init__(self, data: LengthFrequency, groups: int, objective: str, spread: str) -> None:
        super().__init__(data, groups, objective, spread)
        # That no fish lay below, between or above the classes is evidence too.
        starts, ends = np.append(-np.inf, data.upper), np.append(data.lower, np.inf)
        with np.errstate(invalid="ignore"):
            empty = ends - starts > _NEGLIGIBLE * data.usual_width
        self.limits = np.append(data.lower, starts[empty]), np.append(data.upper, ends[empty])
        self.count = np.pad(data.count, (0, int(empty.sum())))

    def expected(self, points: Array) -> Array:
        sizes, means, sds = self.groups_at(points)
        low, high = ((limit - means) / sds for limit in self.limits)
        # Mirrored into the lower tail, where a small difference keeps its digits.
        shares = ndtr(np.minimum(high, -low)) - ndtr(np.minimum(low, -high))
        return np.asarray((sizes * shares).sum(axis=-2))

    def residuals(self, points: Array) -> Array:
        expected = self.expected(points) + _TINY
        excess = expected - self.count
        ratio = excess / np.where(self.count > 0, self.count, np.inf)
        # log1p keeps the digits of a close fit, and the plain logarithm those of a class far out in the tails.
        logs = np.where(
            ratio > -1 / 2, self.count * np.log1p(ratio), xlogy(self.count, expected / np.maximum(self.count, _TINY))
        )
        return np.asarray(np.sign(excess) * np.sqrt(2 * np.maximum(excess - logs, 0)))

    @np.errstate(all="ignore")
    def standard_errors(self, point: Array) -> Array:
        """Return the standard errors from the expected information."""
        steps = _STEP * np.eye(len(point))

        def slopes(function: Callable[[Array], Array]) -> Array:
            return np.column_stack(
                [(function(point + step) - function(point - step)).ravel() / (2 * _STEP) for step in steps]
            )

        expected, values = self.expected(point), self.estimates(point)
        weighted = (slopes(self.expected) / np.sqrt(expected)[:, None])[expected > _NO_FISH]
        covariance, _ = inverse_information(weighted)
        unknown, outward = np.isnan(np.diag(covariance)), slopes(self.estimates)
        variances = ((outward @ np.nan_to_num(covariance)) * outward).sum(axis=1).reshape(values.shape)
        # Poisson counts let the catch itself vary, and that part is taken out again.
        variances[0] -= values[0] ** 2 / self.total
        variances[outward[:, unknown].any(axis=1).reshape(values.shape) | (values[0] < _NEGLIGIBLE * self.total)] = (
            np.nan
        )
        return np.asarray(np.sqrt(np.maximum(variances, 0)))
