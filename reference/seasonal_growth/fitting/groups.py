"""This module has one curve for each group of fish, and the likelihood-ratio tests of Kimura 1980."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar
from scipy.special import chdtrc

from seasonal_growth.arrays import Array
from seasonal_growth.datafiles.cells import is_number
from seasonal_growth.datafiles.samples_from import growth_sample
from seasonal_growth.datafiles.sources import Source
from seasonal_growth.descent import sum_of_squares
from seasonal_growth.errors import GrowthError, worded
from seasonal_growth.fitting.least_squares import chosen_curve, fit, searched_form
from seasonal_growth.fitting.limits import ANYWHERE, PHASES, Bounds
from seasonal_growth.fitting.problems import Problem
from seasonal_growth.fitting.results import Fit
from seasonal_growth.fitting.search import SearchSpace, polish, search
from seasonal_growth.fitting.unused_columns import warn_of_unused_columns
from seasonal_growth.progress import Progress, silent
from seasonal_growth.samples import LengthAtAge, Tags
from seasonal_growth.wording import figure, grouped_notes, number_table, winter_words, with_notes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_GROUPS = 50

_TRIALS = 6
"""So many common values are tried between the groups' own estimates, each with a full search in every group."""
_SEASONAL_ROWS = 6
"""A seasonal curve has five parameters, so a smaller group cannot be fitted with one anyway."""
_BETTER = 1 - 1e-6
"""An RSS must fall by this factor to show that another parameter did any work."""
_COMMON_TOLERANCE, _TOLERANCE = 1e-5, 1e-11
"""The RSS is flat at its least, so the common value needs only half the digits of each group's own descent."""


@dataclass(frozen=True)
class LikelihoodRatio:
    """The statistic is χ² = N·ln(RSS with something in common / RSS with nothing in common)."""

    common: str
    """This is a parameter, or `all` for one curve."""
    chi_square: float
    df: int
    p: float
    rss: float


@dataclass(frozen=True, eq=False, repr=False)
class GroupFits:
    """These are the fits of several groups, with the tests between them. They print as their tables."""

    groups: dict[str, Fit[Any]]
    tests: tuple[LikelihoodRatio, ...]
    failures: dict[str, str]
    """These are the groups that could not be fitted, and why. The tests leave them out."""
    notes: tuple[str, ...]
    data: LengthAtAge | Tags

    @property
    def n(self) -> int:
        return sum(each.n for each in self.groups.values())

    @property
    def rss(self) -> float:
        return sum(each.rss for each in self.groups.values())

    @property
    def season_verdicts(self) -> list[str]:
        """Return the notes on the groups whose data do not support a season."""
        return [f"{name}: {each.season_verdict}" for name, each in self.groups.items() if each.season_verdict]

    def plot(self, ax: "Axes | None" = None, *, level: float = 0.95, predicted: ArrayLike = ()) -> "Figure":
        """Draw the groups together, as `seasonal_growth.plots.plot_fit` does."""
        from seasonal_growth.drawing.lengths import draw_length_groups
        from seasonal_growth.drawing.tags import draw_tags

        traces = [replace(each.trace(level), label=name) for name, each in self.groups.items()]
        if isinstance(self.data, Tags):
            return draw_tags(self.data, traces, ax, grouped=True)
        return draw_length_groups(self.data, traces, predicted, ax)

    def paragraphs(self) -> list[str]:
        first = next(iter(self.groups.values()))
        rows = [["Group", "n", *(f"{name} (std. error)" for name in first.parameters), "RSS"]]
        seasons = []
        for name, each in self.groups.items():
            errors = {key: figure(error, 3) for key, error in each.standard_errors.items()}
            cells = [f"{figure(value, 5)} ({errors.get(key, 'fixed')})" for key, value in each.parameters.items()]
            rows.append([name, str(each.n), *cells, figure(each.rss)])
            if each.winter_point is not None and not each.season_verdict:
                seasons.append(f"{name}: {winter_words(each.winter_point, each.data.year_start)}")
            if each.season_test:
                seasons.append(f"{name}: test for a season: {each.season_test}")
        extent = f"{self.n} {self.data.rows_are if self.data.count is None else 'fish'} of {self.data.source}"
        tests = [["In common", "RSS", "χ²", "df", "p"]]
        tests += [
            [test.common, figure(test.rss), f"{test.chi_square:.4f}", str(test.df), figure(test.p, 2)]
            for test in self.tests
        ]
        return [
            f"{first.curve.name} fitted to each of {len(self.groups)} groups, in {extent}",
            number_table(rows),
            *filter(None, ["\n".join(seasons)]),
            f"Likelihood-ratio tests against separate curves, whose RSS is {figure(self.rss)}. A small p says that the "
            f"groups differ.\n{number_table(tests)}",
        ]

    def __repr__(self) -> str:
        return with_notes(self.paragraphs(), self.notes, read=self.data.read, first=self.season_verdicts)


def fit_groups(
    data: LengthAtAge | Tags | Source,
    curve: str | None = None,
    *,
    fix: Mapping[str, float] | None = None,
    bounds: Bounds | None = None,
    variance: str = "constant",
    progress: Progress = silent,
    **reader_options: Any,
) -> GroupFits:
    """Fit each group, as `fit` does, and test each parameter in common and then one curve for all.

    The groups are a sample's own, from a reader's `by=`, or for a DataFrame those of `by=` here.
    """
    sample = growth_sample(data, reader_options)
    parts, notes = _parts(sample)
    # A few fish of unknown sex should not cost the others their season.
    large = [part for part in parts.values() if len(part) >= _SEASONAL_ROWS]
    name, reasons = chosen_curve(large if len(large) > 1 else list(parts.values()), curve, fix or {}, bounds or {})
    settings: dict[str, Any] = {"fix": fix, "bounds": bounds, "variance": variance}
    groups, failures = {}, {}
    for label, part in parts.items():
        try:
            groups[label] = fit(part, name, **settings)
        except GrowthError as error:
            failures[label] = str(error)
    if len(groups) < 2:
        raise GrowthError(next(iter(failures.values())))
    together = fit(sample.part(np.isin(np.asarray(sample.group), list(groups)), "all"), name, **settings)
    residuals = np.full(len(sample), np.nan)
    for label, each in groups.items():
        residuals[sample.group == label] = each.residuals
    warn_of_unused_columns(sample, residuals)
    tests = _tests(list(groups.values()), together, progress)
    notes += reasons + [f"Left out of the tests: {reason}" for reason in failures.values()]
    notes += grouped_notes(
        (label, [note for note in each.notes if note != each.season_verdict]) for label, each in groups.items()
    )
    if any(each.status != "interior" for each in groups.values()):
        notes.append("Where a fit lies on a bound or has no finite optimum, the tests' p is only a rough guide.")
    found = GroupFits(groups, tests, failures, (), sample)
    return replace(found, notes=(*found.season_verdicts, *map(worded, notes)))


def _parts(data: LengthAtAge | Tags) -> tuple[dict[str, LengthAtAge | Tags], list[str]]:
    """Each group's sample, and any note on their names."""
    if data.group is None:
        raise data.error("has no groups. Choose their column with --by.")
    labels = sorted(np.unique(data.group).tolist(), key=lambda label: (_padded(label), len(label)))
    if not 2 <= len(labels) <= MAX_GROUPS:
        raise data.error(f"--by needs from 2 to {MAX_GROUPS} groups, and there are {len(labels)}. Check its column.")
    folded = [float(label) if is_number(label) else label.casefold() for label in labels]
    alike = [repr(label) for label, key in zip(labels, folded, strict=True) if folded.count(key) > 1]
    notes = [f"{', '.join(alike)} differ only in spelling, and were kept as separate groups."] if alike else []
    return {label: data.part(data.group == label, label) for label in labels}, notes


def _padded(label: str) -> str:
    """Pad the whole numbers in a name, so that site 2 comes before site 10."""
    return re.sub(r"(?<![\d.])\d+", lambda number: number[0].zfill(20), label)


def _tests(fits: list[Fit[Any]], together: Fit[Any], progress: Progress) -> tuple[LikelihoodRatio, ...]:
    n, separate = sum(each.n for each in fits), sum(each.rss for each in fits)
    floor = sum(each.rounding for each in fits)

    def test(common: str, rss: float, df: int) -> LikelihoodRatio:
        chi_square = n * math.log(max(rss, separate, floor) / max(separate, floor))
        return LikelihoodRatio(common, chi_square, df, float(chdtrc(df, chi_square)), rss)

    tests = []
    for done, name in enumerate(together.estimated):
        progress(done, len(together.estimated))
        concerned = [each for each in fits if name not in each.undetermined]
        if len(concerned) > 1:
            others = separate - sum(each.rss for each in concerned)
            # One curve for all has this parameter in common too.
            rss = min(others + _least_with_common(name, concerned, together), together.rss)
            tests.append(test(name, rss, len(concerned) - 1))
    df = sum(map(_freedom, fits)) - _freedom(together)
    return (*tests, test("all", together.rss, max(df, 1)))


def _freedom(found: Fit[Any]) -> int:
    """Return how many parameters the data can tell apart. Two times of year are worth one of the season's two."""
    if found.stand_in is None:
        return len(found.estimated)
    return len(found.stand_in.estimated) + (found.rss < found.stand_in.rss * _BETTER)


@np.errstate(all="ignore")
def _least_with_common(name: str, fits: list[Fit[Any]], together: Fit[Any]) -> float:
    """Return the least total RSS. For a given common value the groups are separate fits, so only that is sought."""

    def flip(value: float) -> float:
        # 1/L∞ stays near for a group whose L∞ has run away.
        return 1 / value if name == "linf" else value

    own = np.array([flip(each.curve.parameters[name]) for each in (*fits, together)])
    low, high = fits[0].solution.posed.limits[name]
    if name in PHASES and (low, high) == ANYWHERE:
        trials = own[-1] + np.linspace(-0.5, 0.5, 2 * _TRIALS + 1)
    else:
        trials = np.unique([*np.quantile(own, np.linspace(0, 1, 3)), *np.linspace(own.min(), own.max(), _TRIALS)])
        # Where t0 or the season has several minima, the best common value can lie outside the groups' own.
        beyond = [trials[0] - np.ptp(own) / 2, trials[-1] + np.ptp(own) / 2]
        trials = np.unique([*trials, *(value for value in beyond if value and low < flip(value) < high)])
    held = [_HeldParameter(each.solution.posed, name) for each in fits]
    totals = [sum(each.search(flip(value)) for each in held) for value in trials]
    best = int(np.argmin(totals))
    ends = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    if ends[0] == ends[1] or not math.isfinite(totals[best]):
        return float(totals[best])
    near = [flip(value) for value in (*ends, trials[best])]
    found = minimize_scalar(
        lambda value: sum(each.descend(flip(value), near) for each in held),
        bounds=ends,
        options={"xatol": _COMMON_TOLERANCE * (ends[1] - ends[0])},
    )
    return float(min(totals[best], found.fun, sum(each.search(flip(found.x)) for each in held)))


class _HeldParameter:
    """This is one group's RSS with a parameter held at trial values."""

    def __init__(self, posed: Problem[Any], name: str) -> None:
        self._posed, self._name = posed, name
        self._pooled = posed.compacted()
        self._found: dict[float, tuple[SearchSpace, Array]] = {}

    def search(self, value: float) -> float:
        space, minima = search(self._at(self._posed, value), silent)
        self._found[value] = space, minima.points
        return self._rss(space, minima.points[0])

    def descend(self, value: float, near: list[float]) -> float:
        """Descend from the minima that `search` found for some values nearby."""
        with_t0 = self._found[near[-1]][0].with_t0
        starts = [points for space, points in map(self._found.__getitem__, near) if space.with_t0 == with_t0]
        space = SearchSpace(self._at(self._posed, value), with_t0=with_t0)
        point = polish(space, self._at(self._pooled, value), np.vstack(starts), _TOLERANCE).points[0]
        curve, (low, high) = space.problem.curve(space.shape_at(point)), space.problem.limits.get("t0", ANYWHERE)
        strays = curve is not None and not with_t0 and not low <= curve.parameters.get("t0", 0) <= high
        return self.search(value) if strays else self._rss(space, point)

    def _at(self, problem: Problem[Any], value: float) -> Problem[Any]:
        return searched_form(replace(problem, limits=problem.limits | {self._name: (float(value), float(value))}))

    def _rss(self, space: SearchSpace, point: Array) -> float:
        return float(sum_of_squares(space.residuals(space.problem, point)))
