"""This module splits a length distribution into normal groups, after Lassen or by maximum likelihood."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.frequencies import FrequencySamples, read_distributions, read_frequencies
from seasonal_growth.datafiles.samples_from import sample_from
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.descent import descend
from seasonal_growth.drawing.traces import MixtureTrace
from seasonal_growth.errors import GrowthError, worded
from seasonal_growth.fitting.statistics import SIGNIFICANCE
from seasonal_growth.mixture_search import LikelihoodObjective, MixtureObjective, normal_density
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthFrequency
from seasonal_growth.wording import figure, grouped_notes, number_table, with_notes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

OBJECTIVES = ("chi-square", "least-squares", "likelihood")
SPREADS = ("free", "proportional", "equal")
MAX_GROUPS = 12

_MOST_SURPLUS = 0.02
"""The groups may add up to this share more or fewer fish than were caught, before that is worth a note."""
_MOST_SPARSE = 0.2
"""Cochran's rule for a test of fit allows this share of the classes to be nearly empty."""
_STARTING_WIDTH = 0.3
"""A group that starts from a given mean has a σ of this part of its share of the range."""
_LAST_STEPS, _LAST_TOLERANCE = 1000, 1e-13


@dataclass(frozen=True)
class Mixture:
    """This is the number of fish, mean length and standard deviation of each group."""

    sizes: Sequence[float]
    means: Sequence[float]
    sds: Sequence[float]

    def by_group(self, midlength: ArrayLike, width: ArrayLike) -> Array:
        """Return the expected count of each group (rows) in each class (columns)."""
        sizes, means, sds = (np.asarray(values, dtype=float)[:, None] for values in (self.sizes, self.means, self.sds))
        return np.asarray(sizes * np.asarray(width) * normal_density(np.asarray(midlength, dtype=float), means, sds))

    def expected(self, midlength: ArrayLike, width: ArrayLike) -> Array:
        return np.asarray(self.by_group(midlength, width).sum(axis=0))


@dataclass(frozen=True, eq=False, repr=False)
class MixtureFit:
    """This is the split of one sample. It prints as its table."""

    mixture: Mixture
    """Its groups are in order of mean length."""
    minimum: float
    """This is the chi-square, the sum of squares or the deviance."""
    df: int
    expected: Array
    """These are the counts expected in each class of the data."""
    notes: tuple[str, ...]
    data: LengthFrequency
    objective: str
    spread: str
    standard_errors: Mixture | None
    """A fit by likelihood has one for each size, mean and σ. They take the number of fish caught as given."""

    @property
    def p(self) -> float | None:
        """Return the test of fit: the chance of so large a chi-square or deviance. A sum of squares has none."""
        return None if self.objective == "least-squares" else float(chdtrc(self.df, self.minimum))

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the histogram with its groups, and the residuals."""
        from seasonal_growth.drawing.histograms import draw_mixture

        return draw_mixture(self.trace(), self.data.count - self.expected, ax)

    def trace(self) -> MixtureTrace:
        """Describe the groups for a plot."""
        groups, unit = zip(self.mixture.sizes, self.mixture.means, strict=True), self.data.length_unit or ""
        labels = [f"{size:.0f} fish about {mean:.4g} {unit}".strip() for size, mean in groups]
        return MixtureTrace(self.data, self.mixture.by_group, labels)

    def paragraphs(self) -> list[str]:
        found, errors, data = self.mixture, self.standard_errors, self.data
        rows = [["Group", *(f"{name} (std. error)" if errors else name for name in ("Fish", "Mean", "σ")), "cv"]]
        for at, (size, mean, sd) in enumerate(zip(found.sizes, found.means, found.sds, strict=True)):
            cells = [f"{size:.1f}", figure(mean, 5), figure(sd, 4)]
            if errors:
                own = errors.sizes[at], errors.means[at], errors.sds[at]
                cells = [f"{cell} ({figure(error, 3)})" for cell, error in zip(cells, own, strict=True)]
            rows.append([str(at + 1), *cells, f"{sd / mean:.4f}"])
        return [
            f"{data.count.sum():.10g} fish in {len(data)} classes of {data.source}, split by {self.objective} with "
            f"{self.spread} spread",
            number_table(rows),
            f"{'Deviance' if errors else 'Minimum'} {figure(self.minimum, 8)}   {self.df} degrees of freedom"
            + ("" if self.p is None else f"   test of fit: p = {figure(self.p, 2)}"),
        ]

    def __repr__(self) -> str:
        return with_notes(self.paragraphs(), self.notes, read=self.data.read)


def fit_mixture(
    data: LengthFrequency | Source,
    groups: int,
    *,
    objective: str = "chi-square",
    spread: str = "free",
    means: Sequence[float] | None = None,
    progress: Progress = silent,
    **reader_options: Any,
) -> MixtureFit:
    """Return the best split found from many starts, or with `means`, the one that lies downhill from them.

    `data` is a sample, or whatever `read_frequencies` takes, with its keywords.
    `spread` leaves each group's σ `free`, as Lassen does, makes it `proportional` to the mean, or `equal` for all.
    """
    _check_settings(groups, objective, spread)
    data = sample_from(data, LengthFrequency, read_frequencies, reader_options)
    split = (LikelihoodObjective if objective == "likelihood" else MixtureObjective)(data, groups, objective, spread)
    if means is None:
        best = split.search(progress)
    elif len(means) == groups and all(split.low <= mean <= split.high for mean in means):
        best = split.start(np.array([means], dtype=float), np.array([[_STARTING_WIDTH]]))
    else:
        raise GrowthError(f"--means needs one length from {split.low:g} to {split.high:g} for each of {groups} groups.")
    minima = descend(split.residuals, best, split.lower, split.upper, _LAST_STEPS, _LAST_TOLERANCE)
    point = minima.points[0]
    values, errors = split.estimates(point), split.standard_errors(point)
    order = np.argsort(values[1])
    mixture = Mixture(*map(tuple, values[:, order].tolist()))
    found = MixtureFit(
        mixture=mixture,
        minimum=float(minima.costs[0]),
        df=len(data) - len(point),
        expected=split.expected(point)[: len(data)],
        notes=tuple(split.notes(values[:, order])),
        data=data,
        objective=objective,
        spread=spread,
        standard_errors=None if errors is None else Mixture(*map(tuple, errors[:, order].tolist())),
    )
    return replace(found, notes=tuple(map(worded, (*found.notes, *_notes_on_fit(found)))))


@dataclass(frozen=True, eq=False, repr=False)
class MixtureFits:
    """These are the splits of several samples. They print as their tables."""

    samples: dict[str, MixtureFit]
    failures: dict[str, str]
    """These samples could not be split, for the reasons given."""
    data: FrequencySamples

    @property
    def notes(self) -> list[str]:
        failed = [f"Not split: {reason}" for reason in self.failures.values()]
        return failed + grouped_notes((name, each.notes) for name, each in self.samples.items())

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the samples one under another."""
        from seasonal_growth.drawing.histograms import draw_mixtures

        if ax:
            raise GrowthError("several samples need a panel each. Draw one of `samples` on each of your axes.")
        return draw_mixtures({name: each.trace() for name, each in self.samples.items()}, self.data.source)

    def paragraphs(self) -> list[str]:
        return [paragraph for each in self.samples.values() for paragraph in each.paragraphs()]

    def __repr__(self) -> str:
        return with_notes(self.paragraphs(), self.notes, read=self.data.read)


def fit_mixtures(
    data: FrequencySamples | Source,
    groups: int,
    *,
    objective: str = "chi-square",
    spread: str = "free",
    means: Sequence[float] | None = None,
    progress: Progress = silent,
    **reader_options: Any,
) -> MixtureFits:
    """Split each sample as `fit_mixture` does. The samples are the groups of `by=`, or a column for each date."""
    _check_settings(groups, objective, spread)
    read = data if isinstance(data, FrequencySamples) else read_distributions(data, **reader_options)
    if not isinstance(read, FrequencySamples):
        raise read.error("has only one sample. Choose the samples with --by, or call fit_mixture.")
    fits, failures = {}, dict(read.failures)
    for done, (name, sample) in enumerate(read.samples.items()):
        progress(done, len(read.samples))
        try:
            fits[name] = fit_mixture(sample, groups, objective=objective, spread=spread, means=means)
        except GrowthError as error:
            failures[name] = str(error)
    if not fits:
        raise GrowthError(next(iter(failures.values())))
    return MixtureFits(fits, failures, read)


def _check_settings(groups: int, objective: str, spread: str) -> None:
    if objective not in OBJECTIVES or spread not in SPREADS:
        raise GrowthError(f"the objective is one of {', '.join(OBJECTIVES)}, and the spread of {', '.join(SPREADS)}.")
    if not 1 <= groups <= MAX_GROUPS:
        raise GrowthError(f"the number of groups must be from 1 to {MAX_GROUPS}, not {groups}.")


def _notes_on_fit(found: MixtureFit) -> Iterator[str]:
    total, caught = sum(found.mixture.sizes), float(found.data.count.sum())
    if abs(total / caught - 1) > _MOST_SURPLUS:
        surplus = f"{abs(total / caught - 1):.1%} {'more' if total > caught else 'fewer'}"
        yield (
            f"The groups add up to {total:.0f} fish, {surplus} than the {caught:.10g} caught. That is a bias of "
            f"{found.objective}. With --objective=likelihood they add up to the catch."
        )
    if found.objective != "likelihood":
        return
    if (found.data.count % 1).any():
        yield "Some counts are not whole. The standard errors and the test of fit hold only for the fish measured."
    if (sparse := int((found.expected < 1).sum())) > _MOST_SPARSE * len(found.data):
        yield f"{sparse} classes expect less than one fish, so the test of fit is only a rough guide."
    elif found.p is not None and found.p < SIGNIFICANCE:
        yield "These groups do not fit the counts well. Try other --groups, or another --spread."
