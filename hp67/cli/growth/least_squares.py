"""What `fit` and `tags` share: the options of a least-squares fit, and its report."""

from dataclasses import dataclass
from typing import Any

import click

from hp67.cli.growth.options import assignments, number
from hp67.cli.growth.report import Report, estimate_rows, figure, in_a_line
from hp67.cli.output import progress
from hp67.cli.reading import together
from hp67.tables import table
from seasonal_growth import Bootstrap, Comparison, Fit, LengthAtAge, Tags, bootstrap, compare, fit
from seasonal_growth.fitting.limits import Bounds
from seasonal_growth.fitting.resampling import MAX_REFITS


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
    click.option("--fix", metavar="NAME=VALUE", multiple=True, callback=_fixed, help="Hold a parameter: linf=20."),
    click.option(
        "--bound",
        "bounds",
        metavar="NAME=LOW:HIGH",
        multiple=True,
        callback=_bounded,
        help="Change a parameter's range: c=0:1. By default c ≤ 10, and for pauly-1992 k ≤ 20 and ngt ≤ 0.95.",
    ),
    click.option(
        "--bootstrap",
        "refits",
        type=click.IntRange(2, MAX_REFITS),
        metavar="N",
        help="Intervals from N refits, say 999.",
    ),
    click.option("--seed", type=click.IntRange(0), default=0, show_default=True, metavar="N", help="Of the bootstrap."),
    click.option(
        "--level",
        type=click.FloatRange(0, 1, min_open=True, max_open=True),
        default=0.95,
        show_default=True,
        metavar="P",
        help="Of the intervals.",
    ),
)


@dataclass(frozen=True)
class LeastSquares:
    """The values of `least_squares_options`."""

    fix: dict[str, float]
    bounds: Bounds
    refits: int | None
    seed: int
    level: float

    def run(self, data: LengthAtAge | Tags, curve: str, variance: str = "constant") -> tuple[Report, list[Any]]:
        """The report, and the curves to draw with the best first."""
        settings: dict[str, Any] = {"fix": self.fix, "bounds": self.bounds, "variance": variance}
        heading = f"{len(data)} rows of {data.source}" + ("" if variance == "constant" else f", variance ∝ {variance}")
        if curve == "all":
            if self.refits:
                raise click.UsageError("--bootstrap is for one curve. Name it with --curve.")
            with progress("Fitting") as report:
                ranked = compare(data, progress=report, **settings)
            return _ranking(ranked, heading), [each.curve for each in ranked.fits]
        with progress("Fitting") as report:
            found = fit(data, curve, progress=report, **settings)
        resampled = None
        if self.refits:
            with progress("Bootstrapping") as report:
                resampled = bootstrap(found, self.refits, seed=self.seed, level=self.level, progress=report)
        result = _single(found, resampled, heading)
        result.values["variance"] = variance
        return result, [found.curve]


def _values(found: Fit[Any]) -> dict[str, Any]:
    rows = zip(found.estimated, found.correlations.tolist(), strict=True)
    return {
        "curve": found.curve.name,
        "n": found.n,
        "rss": found.rss,
        "aic": found.aic,
        "parameters": found.parameters,
        "standard_errors": {name: found.standard_errors.get(name) for name in found.parameters},
        "correlations": {name: dict(zip(found.estimated, row, strict=True)) for name, row in rows},
        "r2": found.r2,
        "r2_uncentred": found.r2_uncentred,
        "winter_point": found.curve.winter_point,
        "status": found.status,
        "notes": found.notes,
    }


def _single(found: Fit[Any], resampled: Bootstrap | None, heading: str) -> Report:
    values, rows = _values(found), estimate_rows(found.parameters, found.standard_errors)
    summary = [f"RSS {figure(found.rss, 8)}", f"AIC {found.aic:.2f}", f"R² {figure(found.r2)}"]
    if found.curve.winter_point is not None:
        summary.append(f"winter point {found.curve.winter_point:.3f}")
    closing = ["   ".join(summary)]
    if resampled:
        rows[0] += [f"{50 * (1 + sign * resampled.level):g}%" for sign in (-1, 1)]
        for row in rows[1:]:
            row += [figure(end, 5) for end in resampled.intervals.get(row[0], (None, None))]
        closing.append(f"Bootstrap of {resampled.refits} refits with seed {resampled.seed}: {resampled.failed} failed.")
        values["bootstrap"] = {
            key: getattr(resampled, key) for key in ("intervals", "level", "seed", "refits", "failed")
        }
    paragraphs = [f"{found.curve.name} fitted to {heading}", table(rows, "<" + ">" * (len(rows[0]) - 1)), *closing]
    if len(found.estimated) > 1 and found.status != "no finite optimum":
        paragraphs.append(_correlations(found))
    return Report(values, paragraphs, found.notes)


def _correlations(found: Fit[Any]) -> str:
    names, matrix = found.estimated, found.correlations
    rows = [["Correlation", *names[:-1]]]
    for row in range(1, len(names)):
        cells = [f"{value:.3f}".replace("nan", "-") for value in matrix[row, :row]]
        rows.append([names[row], *cells, *[""] * (len(names) - 1 - row)])
    return table(rows, "<" + ">" * (len(names) - 1))


def _ranking(ranked: Comparison[Any], heading: str) -> Report:
    rows = [["Curve", "RSS", "AIC", "ΔAIC", "Parameters"]]
    fits = []
    remarks: dict[str, list[str]] = {}
    for name, reason in ranked.failures.items():
        remarks.setdefault(f"Not fitted: {reason}", []).append(name)
    for each, delta in zip(ranked.fits, ranked.delta_aic, strict=True):
        parameters = in_a_line(each.parameters)
        rows.append([each.curve.name, figure(each.rss), f"{each.aic:.2f}", f"{abs(delta):.2f}", parameters])
        fits.append(_values(each) | {"delta_aic": delta})
        for note in each.notes:
            remarks.setdefault(note, []).append(each.curve.name)
    values = {"n": ranked.fits[0].n, "best": ranked.fits[0].curve.name, "fits": fits, "failures": ranked.failures}
    notes = [f"{', '.join(names)}: {note}" for note, names in remarks.items()]
    return Report(values, [f"Curves fitted to {heading}, the lowest AIC first", table(rows, "<>>><")], notes)
