"""This module has what `fit` and `tags` share: the options of a least-squares fit, and its report."""

from dataclasses import asdict, dataclass
from typing import Any

import click

from hp67.cli.growth.options import assignments, number
from hp67.cli.growth.report import GrowthReport
from hp67.cli.output import progress
from hp67.cli.reading import together
from seasonal_growth import (
    Bootstrap,
    Comparison,
    Fit,
    GroupFits,
    LengthAtAge,
    Tags,
    bootstrap,
    compare,
    fit,
    fit_groups,
)
from seasonal_growth.fitting.limits import Bounds
from seasonal_growth.fitting.resampling import MAX_REFITS
from seasonal_growth.wording import estimate_rows, figure, grouped_notes, number_table


def _fixed(_context: click.Context, _option: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    return {name.lower(): number(value) for name, value in assignments(texts, "linf=20").items()}


def _bounded(_context: click.Context, _option: click.Parameter, texts: tuple[str, ...]) -> Bounds:
    bounds = {}
    for name, value in assignments(texts, "c=0:1").items():
        low, colon, high = value.partition(":")
        if not colon:
            raise click.BadParameter(f"{value!r} should look like 0:1, or like :1 to keep one end as it is.")
        bounds[name.lower()] = (number(low) if low else None, number(high) if high else None)
    return bounds


least_squares_options = together(
    click.option(
        "--fix", metavar="NAME=VALUE", multiple=True, callback=_fixed, help="Hold a parameter, as in linf=20."
    ),
    click.option(
        "--bound",
        "bounds",
        metavar="NAME=LOW:HIGH",
        multiple=True,
        callback=_bounded,
        help="Keep a parameter within a range, as in c=0:1.",
    ),
    click.option(
        "--bootstrap",
        "refits",
        type=click.IntRange(2, MAX_REFITS),
        metavar="N",
        help="Find each parameter's interval by fitting N resamples. 999 is usual.",
    ),
    click.option(
        "--seed",
        type=click.IntRange(0),
        default=0,
        show_default=True,
        metavar="N",
        help="The seed of the bootstrap's random numbers.",
    ),
    click.option(
        "--level",
        type=click.FloatRange(0, 1, min_open=True, max_open=True),
        default=0.95,
        show_default=True,
        metavar="P",
        help="The confidence level of the intervals.",
    ),
)


@dataclass(frozen=True)
class LeastSquares:
    """These are the values of `least_squares_options`."""

    fix: dict[str, float]
    bounds: Bounds
    refits: int | None
    seed: int
    level: float

    def run(
        self, data: LengthAtAge | Tags, curve: str | None, variance: str = "constant"
    ) -> tuple[GrowthReport, Fit[Any] | Comparison[Any] | GroupFits]:
        """Return the report, and what it is of."""
        settings: dict[str, Any] = {"fix": self.fix, "bounds": self.bounds, "variance": variance}
        if curve == "all":
            if self.refits or data.group is not None:
                raise click.UsageError(
                    f"{'--bootstrap' if self.refits else '--by'} is for one curve. Name it with --curve."
                )
            with progress("Fitting") as advance:
                ranked = compare(data, progress=advance, **settings)
            return _ranking(ranked), ranked
        if data.group is not None:
            with progress("Fitting") as advance:
                groups = fit_groups(data, curve, progress=advance, **settings)
            return self._by_group(groups), groups
        with progress("Fitting") as advance:
            found = fit(data, curve, progress=advance, **settings)
        return _single(found, self._resampled(found)), found

    def _resampled(self, found: Fit[Any]) -> Bootstrap | None:
        if not self.refits:
            return None
        with progress("Bootstrapping") as advance:
            return bootstrap(found, self.refits, seed=self.seed, level=self.level, progress=advance)

    def _by_group(self, found: GroupFits) -> GrowthReport:
        resampled = {name: self._resampled(each) for name, each in found.groups.items()}
        singles = {name: _single(each, resampled[name]) for name, each in found.groups.items()}
        values = {"curve": next(iter(found.groups.values())).curve.name, "n": found.n, "rss": found.rss}
        values["groups"] = {name: single.values for name, single in singles.items()}
        values |= {"tests": [asdict(test) for test in found.tests], "failures": found.failures}
        details = [paragraph for single in singles.values() for paragraph in single.paragraphs] if self.refits else []
        of_bootstraps = grouped_notes((name, each.notes) for name, each in resampled.items() if each)
        return GrowthReport(values, found.paragraphs() + details, [*found.notes, *of_bootstraps], found.season_verdicts)


def _values(found: Fit[Any]) -> dict[str, Any]:
    rows = zip(found.estimated, found.correlations.tolist(), strict=True)
    values = {
        "curve": found.curve.name,
        "n": found.n,
        "rss": found.rss,
        "aic": found.aic,
        "parameters": found.parameters,
        "standard_errors": {name: found.standard_errors.get(name) for name in found.parameters},
        "correlations": {name: dict(zip(found.estimated, row, strict=True)) for name, row in rows},
        "r2": found.r2,
        "r2_uncentred": found.r2_uncentred,
        "winter_point": found.winter_point,
        "winter_day": found.winter_day,
        "status": found.status,
        "notes": found.notes,
    }
    if found.curve.season_trials:
        values["season_test"] = asdict(found.season_test) if found.season_test else None
    return values


def _single(found: Fit[Any], resampled: Bootstrap | None) -> GrowthReport:
    values: dict[str, Any] = _values(found) | {"variance": found.variance}
    rows, closing = estimate_rows(found.parameters, found.standard_errors), [found.summary()]
    if resampled:
        rows[0] += [f"{50 * (1 + sign * resampled.level):g}%" for sign in (-1, 1)]
        for row in rows[1:]:
            row += [figure(end, 5) for end in resampled.intervals.get(row[0], (None, None))]
        closing.append(f"Bootstrap of {resampled.refits} refits with seed {resampled.seed}: {resampled.failed} failed.")
        values["bootstrap"] = {key: getattr(resampled, key) for key in ("level", "seed", "refits", "failed")}
        values["bootstrap"]["intervals"] = {name: resampled.intervals.get(name) for name in found.estimated}
    paragraphs = [f"{found.curve.name} {found.heading()}", number_table(rows), *closing]
    if len(found.estimated) > 1 and found.status != "no finite optimum" and not found.undetermined:
        paragraphs.append(_correlations(found))
    first = [found.season_verdict] if found.season_verdict else []
    return GrowthReport(values, paragraphs, found.notes + resampled.notes if resampled else found.notes, first)


def _correlations(found: Fit[Any]) -> str:
    names, matrix = found.estimated, found.correlations
    rows = [["Correlation", *names[:-1]]]
    for row in range(1, len(names)):
        cells = [f"{value:.3f}".replace("nan", "-") for value in matrix[row, :row]]
        rows.append([names[row], *cells, *[""] * (len(names) - 1 - row)])
    return number_table(rows)


def _ranking(ranked: Comparison[Any]) -> GrowthReport:
    fits = [_values(each) | {"delta_aic": delta} for each, delta in zip(ranked.fits, ranked.delta_aic, strict=True)]
    values = {"n": ranked.fits[0].n, "best": ranked.fits[0].curve.name, "fits": fits, "failures": ranked.failures}
    return GrowthReport(values, ranked.paragraphs(), ranked.notes, ranked.season_verdicts)
